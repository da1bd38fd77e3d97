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
