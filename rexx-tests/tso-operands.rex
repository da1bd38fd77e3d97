-- The defaults and operands of TSO commands.

--- an operand for space implies NEW
--< A.KEPT=x\n
address tso; trace o; call msg 'off'
"ALLOC DA('A.MADE') CYLINDERS"; say rc; "ALLOC DA('A.KEPT') BLOCK(80)"; say rc; "ALLOC DA('A.KEPT') OLD TRACKS"; say rc
--> 0
--> 12
--> 0
