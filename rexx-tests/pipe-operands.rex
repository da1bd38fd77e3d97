-- The operands of pipeline stages.

--- in ALL, AND comes before OR
'PIPE literal x y yz z| split | all /x/ ! /y/ & /z/| join * /,/ | console'
'PIPE literal x y yz z| split | all (/x/ ! /y/) & /z/| join * /,/ | console'
--> x,yz
--> yz

--- PAD MODULO leaves the remainder that is given
'PIPE literal a ab abc| split | pad 2 modulo 5 +| join * /,/ | console'
--> a+,ab,abc++++
