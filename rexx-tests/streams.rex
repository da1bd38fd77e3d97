-- Files. `tables/streams-encoded.rex.tsv` has the encodings.

--- reading and writing have separate positions
call charout 'f', 'abcdef'; say charin('f', , 2); call charout 'f', 'gh'; call charout 'f', 'X', 4
say charin('f', , 6) stream('f', 'C', 'QUERY POSITION READ') stream('f', 'C', 'QUERY POSITION WRITE')
--> ab
--> cXefgh 9 5

--- a line ends at LF or CRLF, and a lone CR is data
call charout 'f', '610D0A 620D63 0A 640D'x; say lines('f', 'C') c2x(linein('f')) c2x(linein('f')) c2x(linein('f'))
--> 3 61 620D63 640D

--- a line written over others ends the file
do i = 1 to 4; call lineout 'f', 'line' i; end; call lineout 'f', 'X', 2; call lineout 'f', 'Y'
say lines('f', 'C') linein('f', 2) linein('f')
--> 3 X Y

--- SEEK counts from the start, the end or here
do i = 1 to 300; call lineout 'f', i; end
say stream('f', 'C', 'SEEK =200 READ LINE') linein('f') stream('f', 'C', 'POSITION -2 READ LINE') linein('f')
say stream('f', 'C', 'SEEK <1 READ LINE') linein('f') stream('f', 'C', 'SEEK <4 READ CHAR') charin('f', , 3)
say left(stream('f', 'C', 'SEEK 999 READ LINE'), 6)
--> 200 200 199 199
--> 300 300 1089 300
--> ERROR:

--- the count of lines follows reading and appending
do i = 1 to 3; call lineout 'f', i; call charout , lines('f', 'C'); end; call linein 'f'; say lines('f', 'C')
--> 1232

--- the state tells an end from a failure
say stream('f'); call lineout 'f', 'a'; say stream('f'); do 2; call linein 'f'; end; say stream('f') stream('f', 'D')
say stream('no/such', 'C', 'OPEN READ') stream('no/such') stream('no/such', 'D')
--> UNKNOWN
--> READY
--> NOTREADY EOF
--> ERROR:2 ERROR No such file or directory

--- a file opened for reading refuses writes
call lineout 'f', 'a'; call stream 'f', 'C', 'OPEN READ'; say lineout('f', 'b') charout('f', 'abc') stream('f', 'D')
--> 1 3 Not open for writing

--- a directory is not read as an empty file
signal on notready; say linein('.'); notready: say stream('.', 'D')
--> Is a directory

--- two names of one file are one stream
call lineout 'f', 'a'; call lineout './f', 'b'; say linein('f') linein(qualify('f'))
--> a b

--- QUERY sees what has just been written
call charout 'f', 'abc'
say stream('f', 'C', 'QUERY SIZE') (stream('f', 'C', 'QUERY EXISTS') = qualify('f')) stream('f', 'C', 'QUERY STREAMTYPE')
'touch -t 202003041506.07 f'; say stream('f', 'C', 'QUERY DATETIME') '/' stream('f', 'C', 'QUERY TIMESTAMP')
say '['stream('g', 'C', 'QUERY EXISTS') || stream('g', 'C', 'QUERY SIZE')']' stream('f', 'C', 'FLUSH') stream('f', 'C', 'CLOSE')
--> 3 1 PERSISTENT
--> 03-04-20 15:06:07 / 2020-03-04 15:06:07
--> [] READY UNKNOWN

--- the standard streams have several names
do i = 1 to 4; call charout word('STDOUT <stdout> stdout: /dev/stdout', i), i; end; say ''
--> 1234

--- a deleted file's name can be used again
call lineout 'f', 'old'; call SysFileDelete 'f'; call lineout 'f', 'new'; say SysIsFile('f') linein('f')
--> 1 new

--- a byte order mark is written once
do 2; call stream 'f', 'C', 'OPEN WRITE ENCODING UTF-16LE BOM'; call charout 'f', 'a'; call charout 'f'; end
say c2x(charin('f', 1, 6))
--> FFFE61006100

--- a file opened for writing can be read back
call stream 'f', 'C', 'OPEN WRITE REPLACE'; call lineout 'f', 'x'; say lines('f') linein('f', 1) stream('f')
--> 1 x READY

--- reading from beyond the end raises NOTREADY, and leaves the position
call lineout 'f', 'only'; call on notready
say '['linein('f', 5)']'; say '['charin('f', 50)']'; say '['bytein('f', 50)']'; say linein('f'); exit
notready: say stream('f'); return
--> []
--> NOTREADY
--> []
--> NOTREADY
--> []
--> NOTREADY
--> only

--- the words of a command may be cut short
call lineout 'f', 'one'; call lineout 'f', 'two'; say stream('f', 'c', 'cl') stream('f', 'c', 'q si') (stream('f', 'c', 'query exist') = qualify('f'))
say stream('f', 'c', 'o rea') stream('f', 'c', 'pos 2 rea li') linein('f') stream('f', 'c', 'q p r c')
say stream('f', 'c', 'op wr rep') stream('f', 'c', 'q size')
--> UNKNOWN 8 1
--> READY: 2 two 9
--> READY: 0

--- a word that could be READ or REPLACE is refused
call lineout 'f', 'kept'; signal on syntax; call stream 'f', 'c', 'open re'; syntax: say rc linein('f')
--> 40 kept

--- Regina's commands open a stream and describe it
say '['stream('f', 'c', 'create')']' lineout('f', 'abc') (stream('f', 'c', 'query handle') > 2) stream('f', 'c', 'status')
call stream 'f', 'c', 'append'; call lineout 'f', 'd'; call stream 'f', 'c', 'update'; say linein('f') stream('f', 'c', 'status')
'chmod 640 f; touch -t 197001020000 f'; parse value stream('f', 'c', 'fstat') with . . mode links . . rest
say mode links rest stream('f', 'c', 'query modifytime') stream('stdout', 'c', 'query handle')
do 2; call linein 'f'; end; say stream('f') stream('f', 'c', 'reset') stream('f')
call stream 'f', 'c', 'close'; say '['stream('f', 'c', 'status') || stream('f', 'c', 'q handle') || stream('g', 'c', 'fstat')']'
--> [] 0 1 WRITE READ: char=0 line=0 WRITE: char=5 line=2 PERSISTENT
--> abc READ/WRITE READ: char=5 line=2 WRITE: char=1 line=1 PERSISTENT
--> 640 1 6 RegularFile 86400 1
--> NOTREADY READY READY
--> []

--- records have a fixed length and no ends
say stream('f', 'C', 'OPEN BOTH BINARY RECLENGTH 4') lineout('f', 'ant') lineout('f', '0A0D'x) lineout('f', 'cow') lineout('f', 'horse')
say lines('f', 'C') c2x(linein('f', 2)) lineout('f', 'bee', 2) '['linein('f', 3)']' '['charin('f', 1, 12)']'
--> READY: 0 0 0 1
--> 3 0A0D2020 0 [cow ] [ant bee cow ]

--- records are padded in their encoding
call stream 'f', 'C', 'OPEN BINARY RECLENGTH 3 ENCODING IBM037'; call lineout 'f', 'A'; say '['linein('f')']' c2x(bytein('f', 1, 3))
--> [A  ] C14040

--- the current directory stays the same when it is renamed
'mkdir old; echo data > old/f'; call directory 'old'; 'mv ../old ../new; mkdir ../old'
say linein('f') filespec('N', directory()) lineout('g', 'out') SysMkDir('d') right(qualify('g'), 6); 'cat g ../new/g; ls ../old'
--> data new 0 0 /new/g
--> out
--> out

--- a name goes to the system as it was written
say lineout('missing/../f', 'a') lineout('f/', 'b') lineout('f', 'c') linein('f')
--> 1 1 0 c

--- a name that opened nothing is looked up again in another directory
--< d/f=found\n
call linein 'f'; call directory 'd'; say linein('f')
--> found

--- an open stream keeps its directory
call lineout 'f', 'here'; 'mkdir d'; call directory 'd'; say linein('f') SysFileExists('f')
--> here 0

--- a name that starts with ~/ is in the home directory
'mkdir home'; home = qualify('home'); call value 'HOME', home, 'ENVIRONMENT'
call lineout '~/a.txt', 'kept'; call SysFileTree '~/*.txt', 'f.', 'O'
say linein('home/a.txt') (qualify('~/a.txt') == f.1) SysFileCopy('~/a.txt', '~/b') SysIsFile('home/b') (directory('~') == home)
--> kept 1 0 1 1

--- every way of reading lines obeys a byte order mark under a Unicode default
call charout 'a', 'EFBBBF'x || 'id' || '0A'x; call charout 'b', 'FFFE 6900 6400 0A00'x
options 'defaultstring text'
call RegStemRead 'a', 'a.'; call RegStemRead 'b', 'b.'; call SysFileSearch 'id', 'b', 'c.'; say c2x(a.1 b.1 c.1)
--> 6964206964206964

--- a command with no shell has no comments
address path 'printf %s| issue #12 "a b"c '''' \# "\$\x"'; say ''
--> issue|#12|a bc||#|$\x|

--- names that opened nothing are forgotten in the end, and open streams never
call lineout 'f', 'a'; call lineout 'f', 'b'; call linein 'f'; do i = 1 to 3000; call linein 'missing'i; end
say stream('missing1') stream('missing3000') linein('f')
--> UNKNOWN ERROR b

--- what is added to a UTF-16 file is in the order of its mark
call charout 'f', 'FFFE 6100'x; call stream 'f', 'C', 'OPEN WRITE APPEND ENCODING UTF-16'
call charout 'f', 'b'; call stream 'f', 'C', 'CLOSE'
call stream 'f', 'C', 'OPEN READ'; say c2x(bytein('f', 1, 6))
--> FFFE61006200
