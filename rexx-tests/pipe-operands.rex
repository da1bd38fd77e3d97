-- The operands of pipeline stages.

--- in ALL, AND comes before OR
'PIPE literal x y yz z| split | all /x/ ! /y/ & /z/| join * /,/ | console'
'PIPE literal x y yz z| split | all (/x/ ! /y/) & /z/| join * /,/ | console'
--> x,yz
--> yz
