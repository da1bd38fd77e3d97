-- The control statements of skeletons.

--- the connectors of a condition apply from left to right
--< SKELS/
call putenv 'DD_ISPSLIB=SKELS'; address ispexec; 'CONTROL ERRORS RETURN'
call lineout 'SKELS/S', ')SEL A = B && A = A | 7 > 2'
call lineout 'SKELS/S', 'first'
call lineout 'SKELS/S', ')ENDSEL'
call lineout 'SKELS/S', ')IF A = A | A = B && 7 < 2 THEN'
call lineout 'SKELS/S', 'second'
call lineout 'SKELS/S', ')ELSE'
call lineout 'SKELS/S', 'third'
call lineout 'SKELS/S'; address tso 'ALLOC F(ISPFILE) NEW'
'FTINCL S'; if rc \= 0 then say rc zerrlm; 'FTCLOSE'; 'PIPE < ISPFILE | console'
--> first
--> third

--- a comment is not a branch
--< SKELS/
call putenv 'DD_ISPSLIB=SKELS'; address ispexec; 'CONTROL ERRORS RETURN'
call lineout 'SKELS/S', ')IF 1 = 2 THEN )CM why'
call lineout 'SKELS/S', ')CM and more'
call lineout 'SKELS/S', 'yes'
call lineout 'SKELS/S', ')CM between'
call lineout 'SKELS/S', ')ELSE'
call lineout 'SKELS/S', ')CM why not'
call lineout 'SKELS/S', 'no'
call lineout 'SKELS/S', ')IF 1 = 1 THEN )NOP'
call lineout 'SKELS/S', ')ELSE'
call lineout 'SKELS/S', ')CM never'
call lineout 'SKELS/S', 'hidden'
call lineout 'SKELS/S'; address tso 'ALLOC F(ISPFILE) NEW'
'FTINCL S'; if rc \= 0 then say rc zerrlm; 'FTCLOSE'; 'PIPE < ISPFILE | console'
--> no

--- a branch cannot be missing
--< SKELS/
call putenv 'DD_ISPSLIB=SKELS'; address ispexec; 'CONTROL ERRORS RETURN'
call lineout 'SKELS/S', ')IF 1 = 1 THEN'
call lineout 'SKELS/S', ')CM nothing'
call lineout 'SKELS/S'; address tso 'ALLOC F(ISPFILE) NEW'
'FTINCL S'; if rc \= 0 then say rc zerrlm; 'FTCLOSE'; 'PIPE < ISPFILE | console'
--> 20 FTINCL: no statement follows THEN or )ELSE
