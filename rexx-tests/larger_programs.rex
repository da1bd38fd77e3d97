--- ::OPTIONS sets the main code and each routine, and the last value wins
say digits() fuzz() form()
numeric digits 5
call show
--> 30 2 ENGINEERING
--> 30 2 ENGINEERING
::options digits 20 fuzz 2 form engineering
::routine show
  say digits() fuzz() form()
::options digits '3e1'

--- NUMERIC with no value goes back to the file's option
numeric digits 5; numeric fuzz 1; numeric form scientific
numeric digits; numeric fuzz; numeric form
say digits() fuzz() form()
--> 20 2 ENGINEERING
::options digits 20 fuzz 2 form engineering

--- ::OPTIONS does not reach another file, in either direction
--< plain.rex=return digits(), wide.rex=return digits()\n::options digits 40\n
say plain() wide() digits()
--> 9 40 20
::options digits 20

--- NOVALUE SYNTAX makes an unset variable error 98
signal on syntax
call inner
syntax: say rc condition('D') value('unset')
--> 98 Error 98: Reference to unassigned variable "ROW.I" UNSET
exit
::routine inner
  return row.i
::options novalue syntax

--- SIGNAL ON and OFF override NOVALUE SYNTAX until the routine returns
call trapping
call ignoring
--> trapped
--> B
say c
--! 98
trapping: signal on novalue; say a
novalue: say 'trapped'; return
ignoring: signal off novalue; say b; return
::options novalue syntax

--- NOVALUE SYNTAX holds in the routine of CALL ON EXIT
call on exit name tidy
exit
tidy: say unset
--! 98
::options novalue syntax

--- NOVALUE CONDITION undoes NOVALUE SYNTAX
say a
--> A
::options novalue syntax
::options novalue condition

--- an option of ooRexx's that is not supported is refused
--! 99
::options trace r

--- an unknown option is refused
--! 25
::options colour

--- DIGITS must be a positive whole number
--! 26.5
::options digits 0

--- DIGITS must exceed FUZZ after each option
--! 33.1
::options fuzz 12 digits 20

--- no code can follow ::OPTIONS
--! 99
::options digits 12
say 1

--- ASSERTEQUAL names the first character that differs
call try 'café au lait', 'cafè au lait'
--> at character 4, expected "é" (U+00E9), found "è" (U+00E8)
call try 'a b', 'a' || '09'x || 'b'
--> at character 2, expected " " (U+0020), found "\t" (U+0009)
call try 'ab' || 'FF'x, 'ab'
--> at character 3, expected the byte 'FF'x, found the end
call try 12, 12.00
--> at character 3, expected the end, found "."
exit
try: signal on syntax
  call assertequal arg(1), arg(2)
syntax: parse value condition('D') with '; ' difference
  say difference
  return

--- ASSERTEQUAL shows only the part of a long value that is near the difference
signal on syntax
call assertequal copies('a', 500)'b'copies('c', 500), copies('a', 1001), 'rows'
syntax: parse value condition('D') with start '..."' expected '"...' . 'character' position ','
say start'|'length(expected) pos('b', expected) || position
--> Error 98: Assertion failed: rows: expected |120 61 501

--- ASSERT refuses a value that is not logical
call assert 'yes'
--! 40

--- ABORT passes SYNTAX traps, and runs each EXIT trap
call on exit name outer
signal on syntax
call deep
syntax: say 'not reached'
outer: say 'outer'; return
--> inner
--> outer
::routine deep
  call on exit name inner
  call abort 'stop', 0
inner: say 'inner'; return

--- ABORT refuses a status that does not fit
call abort 'stop', 256
--! 40

--- a program's own RAISE and ASSERT come first
--< assert.rex=/* REXX */ return 'file'
say raise() assert()
--> routine file
::routine raise
  return 'routine'
