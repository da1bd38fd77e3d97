--- the short forms for the queue
queue 'line'; 'lifo>cat'; say queued()
queue 'old'; 'echo new | rxqueue /clear'; say queued()
call value 'RXQUEUE', 'work', 'ENVIRONMENT'; 'echo a | rxqueue'; say queued()
call rxqueue 'Set', 'WORK'; say queued()
--> line
--> 0
--> 0
--> 0
--> 1

