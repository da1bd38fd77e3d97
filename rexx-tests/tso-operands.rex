-- The defaults and operands of TSO commands.

--- an operand for space implies NEW
--< A.KEPT=x\n
address tso; trace o; call msg 'off'
"ALLOC DA('A.MADE') CYLINDERS"; say rc; "ALLOC DA('A.KEPT') BLOCK(80)"; say rc; "ALLOC DA('A.KEPT') OLD TRACKS"; say rc
--> 0
--> 12
--> 0

--- a DD variable is listed until it is freed
--< A.IN=x\n
call putenv 'DD_CARDS=A.IN'; address tso; 'PIPE tso LISTALC STATUS | locate /CARDS/ | count lines | console'
'FREE F(CARDS)'; 'PIPE tso LISTALC STATUS | locate /CARDS/ | count lines | console'
--> 1
--> 0

--- a file stays open after an exec, but not after SELECT
--< A.IN=a\nb\n, LIB/
call lineout 'LIB/ONE', "'EXECIO 1 DISKR IN (SKIP'"; call lineout 'LIB/ONE'
address tso; "ALLOC F(SYSEXEC) DA('LIB') SHR"; "ALLOC F(IN) DA('A.IN') SHR"
'%ONE'; 'EXECIO 1 DISKR IN (STEM L. FINIS'; say l.1
'ISPEXEC SELECT CMD(%ONE)'; 'EXECIO 1 DISKR IN (STEM L. FINIS'; say l.1
--> b
--> a
