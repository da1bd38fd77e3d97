-- READFILE, WRITEFILE, MAKEDIR and REMOVETREE. The refusals of REMOVETREE are tested in
-- tests/integration/whole_files.rs, which gives them a home directory of their own.

--- a byte order mark is obeyed only under a Unicode default type
call writefile 'a', 'EFBBBF780D0A0D79'x; call writefile 'b', 'FFFEE9000D000A00'x
say c2x(readfile('a')) stringtype(readfile('a'))
options 'defaultstring text'
say c2x(readfile('a')) c2x(readfile('b')) stringtype(readfile('b')) stringtype(readfile('b', 'binary'))
--> EFBBBF780A0D79 BYTES
--> 780A0D79 C3A90A TEXT BYTES

--- text that is read without an encoding is never altered
options 'defaultstring text'
call writefile 'a', '65CC81'x; call writefile 'b', 'E9'x; call writefile 'c', ''
say stringtype(readfile('a')) c2x(readfile('a')) stringtype(readfile('b')) length(readfile('c'))
--> GRAPHEMES 65CC81 BYTES 0

--- encodings convert both ways
call writefile 'a', 'é' || '0A'x, 'bom encoding utf-16le'; call writefile 'a', 'x', 'ENCODING UTF-16 BOM APPEND'
say c2x(readfile('a', 'BINARY')) c2x(readfile('a', 'ENCODING AUTO'))
call writefile 'b', 'A' || '0A'x || 'B', 'ENCODING IBM037'
say c2x(readfile('b', 'BINARY')) c2x(readfile('b', 'ENCODING IBM037'))
say readfile('b', 'ENCODING UTF-8')
--> FFFEE9000A007800 C3A90A78
--> C115C2 410A42
--! 23.1

--- a write that fails leaves the old content and no draft
--< a=old
signal on syntax
call writefile 'a', '€', 'ENCODING ASCII'
syntax: say rc
--> 23
--= a=old

--- the program's own streams are flushed first, and keep their positions
call charout 'a', 'one'; say readfile('a') charin('a') readfile('a') charin('a')
call writefile 'a', 'two', 'APPEND'; call charout 'a', '!'; say readfile('a')
call writefile 'a', 'new'; call charout 'a', '?'; say readfile('a')
--> one o one n
--> onetwo!
--> new?

--- the names of the standard streams are not files
call writefile 'stdout', 'a'; say 'b' length(readfile('stdin'))
--> ab 0

--- streams in a removed tree are closed
call makedir 'd/e/.'; call charout 'd/e/f', 'old'; call removetree 'd/'
call makedir 'd/e'; call charout 'd/e/f', 'new'; say readfile('d/e/f')
call removetree 'd/e/f'; call removetree 'd/e/f'; call removetree 'absent/f'
say SysFileExists('d/e/f') SysFileExists('d/e')
--> new
--> 0 1

--- a failure of the system is error 48, and a bad argument is error 40
--< file=x, folder/
say try("readfile('absent')") try("readfile('folder')") try("writefile('folder', '')") try("writefile('absent/a', '')"),
  try("writefile('file', '', 'APPEND NEW')") try("makedir('file')") try("filemode('absent')")
say try("readfile('')") try("makedir('')") try("readfile('file', 'APPEND')") try("readfile('file', 'BINARY ENCODING AUTO')"),
  try("writefile('file', '', 'ENCODING AUTO')") try("writefile('file', '', 'MODE')") try("filemode('file', 680)"),
  try("writefile('file', '', 'BOM')")
say readfile('file')
exit
try: signal on syntax; interpret 'return' arg(1)
syntax: return rc
--> 48 48 48 48 48 48 48
--> 40 40 40 40 40 40 40 40
--> x
