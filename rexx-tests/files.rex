-- The functions on files and directories.

--- a move keeps a file that is in the way, unless it is asked to replace it
call lineout 'a', 'first'; call lineout 'b', 'second'; 'mkdir d; echo third > d/a'
say SysFileMove('a', 'b') SysMoveObject('a', 'b') SysFileMove('a', 'd') linein('b') linein('d/a')
say SysFileMove('a', 'b', 'Replace') linein('b') SysFileExists('a')
--> 17 17 17 second third
--> 0 first 0

--- a copy has the time of its source, and shows no private file to everyone
'echo x > a; chmod 640 a; touch -t 200102030405.06 a; echo longer > b; chmod 666 b'
say SysFileCopy('a', 'b') SysGetFileDateTime('b') word(stream('b', 'C', 'FSTAT'), 3) chars('b')
say SysFileCopy('a', 'c') SysGetFileDateTime('c') word(stream('c', 'C', 'FSTAT'), 3)
'chmod 644 a; chmod 600 b; chmod 775 c'
say SysFileCopy('a', 'b') word(stream('b', 'C', 'FSTAT'), 3) SysFileCopy('a', 'c') word(stream('c', 'C', 'FSTAT'), 3)
--> 0 2001-02-03 04:05:06 640 2
--> 0 2001-02-03 04:05:06 640
--> 0 600 0 775

--- what cannot be copied leaves the target alone
call lineout 'b', 'kept'; 'mkfifo p'
say SysFileCopy('p', 'b') SysFileCopy('b', 'p') SysFileCopy('b', './b') SysFileCopy('missing', 'b') linein('b')
--> 22 22 22 2 kept

--- a directory's mode is in decimal
say SysMkDir('d', 448) word(stream('d', 'C', 'FSTAT'), 3)
--> 0 700

--- a file's date and time are set apart
call lineout 'f', ''; call SysSetFileDateTime 'f', '1960-02-03', '04:05:06'
say SysSetFileDateTime('f', , '23:00:00') SysGetFileDateTime('f') SysSetFileDateTime('f', '2020-02-29') SysGetFileDateTime('f', 'W')
say SysSetFileDateTime('f', '2021-02-29') SysSetFileDateTime('g') SysSetFileDateTime('f') (SysGetFileDateTime('f') >> '2021')
--> 0 1960-02-03 23:00:00 0 2020-02-29 23:00:00
--> -1 -1 0 1

--- a shadow is a link, and replaces nothing
call lineout 'f', 'a'; call SysMkDir 'd'
say SysCreateShadow('f', 'g') SysCreateShadow('f', 'g') SysCreateShadow('no', 'h') SysCreateShadow('d', 'e') SysIsFileLink('g') SysIsFileLink('e')
--> 0 17 2 0 0 1

--- SysFileTree takes a shell's patterns
'touch a1 a2 b1 ab "a[" "a*" "x]" é1'
patterns = 'a** [^a]1 [!a]? a[[:digit:]] a[ a\* ?[]] [a-b]1 ?1 [z-a]'
do i = 1 to words(patterns)
  call SysFileTree word(patterns, i), 'f.', 'O'; names = ''
  do j = 1 to f.0; names = names filespec('N', f.j); end
  say word(patterns, i) || names
end
--> a** a* a1 a2 a[ ab
--> [^a]1 b1 é1
--> [!a]? b1 x] é1
--> a[[:digit:]] a1 a2
--> a[ a[
--> a\* a*
--> ?[]] x]
--> [a-b]1 a1 b1
--> ?1 a1 b1 é1
--> [z-a]

--- SysFileTree takes patterns in directories too, but a directory's own name first
'mkdir -p p1/s p2 "p[12]"; touch p1/f p1/s/f p2/f p2/É "p[12]/f" p3'
call show 'p?/f', 'O'; call show 'p?/f', 'OS'; call show 'p[12]/f', 'O'; call show 'P*/é', 'OI'; call show 'no*/f', 'O'; exit
show: code = SysFileTree(arg(1), 'f.', arg(2)); do j = 1 to f.0; code = code substr(f.j, length(directory()) + 2); end; say code; return
--> 0 p1/f p2/f
--> 0 p1/f p1/s/f p2/f
--> 0 p[12]/f
--> 0 p2/É
--> 0
