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

--- an updated record of variable length keeps its length
address tso; trace o; call msg 'off'; 'ALLOC F(V) NEW RECFM(V) LRECL(40)'; 'PIPE literal ab cdefg| split | > V'
do 2; 'EXECIO 1 DISKRU V (SKIP'; push 'xyz'; 'EXECIO 1 DISKW V'; say rc; end
'EXECIO 0 DISKW V (FINIS'; 'PIPE < V | insert /./ after | console'
--> 1
--> 0
--> xy.
--> xyz  .
