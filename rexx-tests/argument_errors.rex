--- stemsort names the unset item
signal on syntax
a.0 = 2; a.1 = 1; call stemsort 'a.'
exit
syntax: say condition('D')
--> Error 40: STEMSORT argument 1: A.2 is not set

--- csvout names the unset item
signal on syntax
a.0 = 1; call csvout 'f', 'a.'
exit
syntax: say condition('D')
--> Error 40: CSVOUT argument 2: A.1 is not set

--- regexreplace names the missing group
signal on syntax
say regexreplace('(a)', 'a', '$2')
exit
syntax: say condition('D')
--> Error 40: REGEXREPLACE argument 3: the pattern has no group 2

--- date names the format that has no separator
signal on syntax
say date('B', , , '-')
exit
syntax: say condition('D')
--> Error 40: DATE argument 4: format B does not take a separator

--- an unknown unicode action is reported before its extra argument
signal on syntax
say unicode('a', 'odd', 'x')
exit
syntax: say condition('D')
--> Error 40: UNICODE argument 2 must be an action such as toNFC, toCasefold, Width or Property; found "odd"

--- sysstemdelete gives the count
signal on syntax
a.0 = 2; call SysStemDelete 'a.', 5
exit
syntax: say condition('D')
--> Error 40: SYSSTEMDELETE argument 2 must be within the stem, whose count is 2; found "5"

--- systounicode asks for its omitted stem
signal on syntax
call SysToUnicode 'a'
exit
syntax: say condition('D')
--> Error 40: SYSTOUNICODE argument 4: the name of a stem is required

--- regmultistemsort asks for its omitted stem
signal on syntax
call RegMultiStemSort 'A'
exit
syntax: say condition('D')
--> Error 40: REGMULTISTEMSORT argument 5: the name of a stem is required

--- a file's date with a short year is refused and changes nothing
call lineout 'f', ''; call SysSetFileDateTime 'f', '2001-02-03', '04:05:06'
say SysSetFileDateTime('f', '01-02-03') SysGetFileDateTime('f')
--> -1 2001-02-03 04:05:06
