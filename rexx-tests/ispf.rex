-- The ISPF services that need no screen.

--- variables go to the pools and come back
address ispexec; a = 'one  '; b = 'two'; 'VPUT (A) SHARED'; 'VPUT B PROFILE'; drop a b
'VGET (A,B,C)'; say rc a'|' || b'|'c'|'; 'VGET B SHARED'; say rc; 'VERASE (A B)'; say rc; 'VGET A'; say rc
call putenv 'REXX_SYSUID=ANN'; address tso 'ISPEXEC VGET (ZUSER ZSTDYEAR)'; say zuser (zstdyear > 2000)
--> 8 one|two||
--> 8
--> 0
--> 8
--> ANN 1

--- the profile lasts if it has a library
--< prof/
call putenv 'DD_ISPPROF=prof'; pet = 'cat'; address ispexec 'VPUT PET PROFILE'
call SysFileTree 'prof/*', 'f.', 'O'; say f.0 filespec('N', f.1); 'rexx -e "address ispexec VGET ''PET''; say pet"'
--> 1 ISRPROF
--> cat

--- a service that needs a screen fails, and CONTROL ERRORS says what follows
address ispexec; 'CONTROL DISPLAY REFRESH'; say rc; 'DISPLAY PANEL(MAIN)'; say rc zerrlm
'CONTROL ERRORS RETURN'; 'TBTOP NONE'; say rc zerrlm; 'CONTROL ERRORS CANCEL'; 'TBTOP NONE'; say 'not reached'
--> 0
--> 20 DISPLAY: a service that needs a screen is not supported
--> 12 TBTOP: the table NONE is not open
--! 48

--- messages come from variables or from a library
--< MSGS/
call lineout 'MSGS/APP01', "APP012A 'No &THING' .ALARM=YES"; call lineout 'MSGS/APP01', "'It isn''t ' +"
call lineout 'MSGS/APP01', "'there.'"; thing = 'cat'; zedsmsg = 'Short'; zedlmsg = 'Long'; id = 'APP012A'
address ispexec; call outtrap 'm.'; 'SETMSG MSG(ISRZ001)'; "LIBDEF ISPMLIB DATASET ID('MSGS') STACK"; 'SETMSG MSG(&ID)'
'LIBDEF ISPMLIB'; 'SETMSG MSG(APP012A)'; say rc m.1 '/' m.2
--> 12 Short: Long / No cat: It isn't there.

--- a table with keys finds, changes and deletes rows by them
address ispexec; 'TBCREATE T KEYS(K) NAMES(V) NOWRITE'; 'TBCREATE T NAMES(X) NOWRITE'; say rc
do k = 1 to 3; v = k * 10; 'TBADD T'; end; k = 2; 'TBADD T'; say rc
v = 'new'; note = 'extra'; 'TBMOD T SAVE(NOTE)'; k = 4; 'TBMOD T'; say rc; k = 1; 'TBDELETE T'; 'TBEXIST T'; say rc
k = 2; drop v note; 'TBGET T POSITION(AT) SAVENAME(S)'; say v note at s; k = 3; 'TBPUT T'; say rc
'TBQUERY T ROWNUM(N) KEYS(KS)'; say n ks; 'TBEND T'; 'TBEND T'; say rc
--> 8
--> 8
--> 8
--> 8
--> new extra 00000001 (NOTE)
--> 8
--> 00000003 (K)
--> 12

--- a table is sorted, kept in order, walked and searched
address ispexec; 'TBCREATE T NAMES(NAME AGE) NOWRITE'; data = 'ann 9 bob 30 abe 100'
do 3; parse var data name age data; 'TBADD T'; end; 'TBSORT T FIELDS(AGE,N,D)'; name = 'cy'; age = 10; 'TBADD T ORDER'
'TBTOP T'; all = ''; do forever; 'TBSKIP T'; if rc <> 0 then leave; all = all name; end; say strip(all)
name = 'a*'; 'TBSCAN T ARGLIST(NAME) PREVIOUS'; say name
'TBVCLEAR T'; age = 30; 'TBSARG T NAMECOND(AGE,LT)'; 'TBTOP T'; 'TBSCAN T'; say name; 'TBBOTTOM T'; 'TBSKIP T NUMBER(-2)'; say name
--> abe bob cy ann
--> ann
--> abe
--> bob

--- a table is saved, opened again and erased
address tso "ALLOC F(TABS) DA('TABS') NEW DSORG(PO)"; address ispexec
'TBCREATE T KEYS(K) NAMES(V) LIBRARY(TABS)'; k = 'b'; v = 'x' || '09'x || 'y'; e = 1; 'TBADD T SAVE(E)'; 'TBSORT T FIELDS(K)'
'TBCLOSE T'; say rc; 'TBCLOSE T LIBRARY(TABS)'; 'TBCREATE T LIBRARY(TABS)'; say rc; 'TBOPEN T LIBRARY(TABS) NOWRITE'
k = 'a'; 'TBADD T ORDER'; drop v e; 'TBBOTTOM T'; say k c2x(v) e; 'TBCLOSE T'; 'TBERASE T LIBRARY(TABS)'; 'TBOPEN T LIBRARY(TABS)'; say rc
--> 16
--> 8
--> b 780979 1
--> 8

--- a skeleton is tailored
--< SKEL/
call putenv 'DD_ISPSLIB=SKEL'; call lineout 'SKEL/TAIL', '&JOB as it is'
text = ')CM a job;//&JOB.A JOB <CLASS=&CLASS|NOCLASS>,&&T;)TB 6;)SET N = 0;)DOT T;)SET N = &N + 1;)SEL &V GT 9 && &V NE 11 | &V = 1'
text = text';&N!&V;)ENDSEL;)ENDDOT;&NULL;)BLANK;)DO I = 3 TO 1 BY -2;)IF &I = 1 THEN )SET W = one;)ELSE;)SET W = many;&W;)ENDDO'
text = text';)IM TAIL NT;)IM NONE OPT;)DEFAULT )%?!<|>;%JOB &JOB'
do while text <> ''; parse var text line ';' text; call lineout 'SKEL/MAIN', line; end
address ispexec; job = 'PAY'; 'TBCREATE T NAMES(V) NOWRITE'; do v = 9 to 12; 'TBADD T'; end
'FTOPEN TEMP'; 'FTINCL MAIN'; 'FTCLOSE'; 'VGET (ZTEMPF)'; "PIPE < '"ztempf"' | specs /[/ 1 1-* n | console"
--> [//PAYA JOB NOCLASS,&T
--> [2    10
--> [4    12
--> [
--> [many
--> [one
--> [&JOB as it is
--> [PAY &JOB

--- tailoring writes a member, and refuses what it cannot do
--< OUT/, S/A=&X\n, S/B=)REXX X\n, S/C=)IM C\n, S/D=)SEL 1 = 1\n
address tso "ALLOC F(ISPSLIB) DA('S') SHR"; address tso "ALLOC F(ISPFILE) DA('OUT') OLD LRECL(3)"; address ispexec
x = 1; 'FTINCL A'; 'FTCLOSE NAME(M)'; x = 2; 'FTINCL A'; 'FTCLOSE NAME(M) NOREPL'; say rc; x = 'long'; 'FTINCL A'; 'FTCLOSE NAME(M)'; say rc
do i = 1 to 4; 'FTINCL' word('B C D E', i); call charout , rc';'; end; 'FTCLOSE NAME(M)'; say rc linein('OUT/M')
--> 4
--> 16
--> 20;20;20;8;20 1

--- members are written, listed and read through a data ID
--< LIB/OLD, SEQ
address ispexec; "LMINIT DATAID(ID) DATASET('LIB') ENQ(SHRW)"; 'LMOPEN DATAID(&ID) OPTION(OUTPUT)'
line = 'hello'; 'LMPUT DATAID(&ID) MODE(INVAR) DATALOC(LINE) DATALEN(4)'; 'LMMADD DATAID(&ID) MEMBER(OLD)'; say rc
'LMMADD DATAID(&ID) MEMBER(NEW)'; 'LMCLOSE DATAID(&ID)'; 'LMOPEN DATAID(&ID)'; m = ''
do until rc <> 0; 'LMMLIST DATAID(&ID) MEMBER(M)'; say rc strip(m); end
'LMMFIND DATAID(&ID) MEMBER(NEW)'; do 2; 'LMGET DATAID(&ID) MODE(INVAR) DATALOC(L) DATALEN(N) MAXLEN(80)'; say rc l n; end
'LMFREE DATAID(&ID)'; "LMINIT DATAID(ID) DATASET('SEQ')"; 'LMOPEN DATAID(&ID) OPTION(OUTPUT)'
'LMPUT DATAID(&ID) MODE(INVAR) DATALOC(LINE) DATALEN(80)'; 'LMFREE DATAID(&ID)'; say linein('SEQ')
--> 4
--> 0 NEW
--> 0 OLD
--> 8 OLD
--> 0 hell 4
--> 8 hell 4
--> hello

--- data sets are listed by level, and erased
--< A.X.DATA, A.Y.Z.DATA, A.Y.LIST, B.X.DATA
call putenv 'REXX_SYSPREF=ME'; address ispexec; 'CONTROL ERRORS RETURN'
'LMDINIT LISTID(ID) LEVEL(A.**.DATA)'; name = ''
do 3; 'LMDLIST LISTID(&ID) OPTION(LIST) DATASET(NAME)'; say rc name; end
trace o; "LMERASE DATASET('A.X.DATA')"; "LMERASE DATASET('A.X.DATA')"; say rc
'LMDLIST LISTID(&ID) OPTION(SAVE) GROUP(G)'; 'LMDFREE LISTID(&ID)'; 'LMDFREE LISTID(&ID)'; say rc linein('ME.G.DATASETS')
--> 0 A.X.DATA
--> 0 A.Y.Z.DATA
--> 8 A.Y.Z.DATA
--> 8
--> 10 A.Y.Z.DATA

--- a member is renamed, but not over another
--< LIB/A, LIB/B
address ispexec; "LMINIT DATAID(ID) DATASET('LIB')"; 'LMOPEN DATAID(&ID) OPTION(OUTPUT)'
do i = 1 to 3; 'LMMREN DATAID(&ID) MEMBER(A) NEWNAME('word('B C D', i)')'; say rc; end; say sysdsn("'LIB(C)'")
--> 4
--> 0
--> 8
--> OK

--- LMCOPY replaces a member, or cuts a record, only when it is asked to
--< OLD/A1=one\n, OLD/A2=three\n, OLD/B=x\n
address tso "ALLOC DA('NEW') NEW DIR(1) RECFM(F) LRECL(4)"
trace o; address ispexec; 'CONTROL ERRORS RETURN'; "LMINIT DATAID(I) DATASET('OLD')"; "LMINIT DATAID(O) DATASET('NEW')"
copy = 'LMCOPY FROMID(&I) TODATAID(&O)'
copy 'FROMMEM(A*)'; say rc; copy 'FROMMEM(A*) TRUNC'; say rc; copy 'FROMMEM(Z)'; say rc
copy 'FROMMEM(B) TOMEM(A1) REPLACE'; say rc '['linein('NEW/A1')'] ['linein('NEW/A2')']'
--> 16
--> 12
--> 8
--> 0 [x   ] [thre]

--- TBSTATS tells whether a table is stored and how it is open
--< LIB/
address ispexec; call status
"LIBDEF ISPTLIB DATASET ID('LIB')"; "LIBDEF ISPTABL DATASET ID('LIB')"; 'TBCREATE T NAMES(A)'; 'TBADD T'; call status
'TBCLOSE T'; call status; 'TBOPEN T NOWRITE'; call status; 'TBEND T'; 'TBOPEN T SHARE'; call status; exit
status: 'TBSTATS T STATUS1(S1) STATUS2(S2) STATUS3(S3) ROWCURR(N)'; say rc s1 s2 s3 '['n']'; return
--> 0 3 1 1 []
--> 0 2 3 1 [00000001]
--> 0 1 1 1 [00000001]
--> 0 1 2 1 [00000001]
--> 0 1 5 1 [00000001]
