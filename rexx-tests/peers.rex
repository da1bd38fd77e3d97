--- RegUtil's mathematics takes decimal places
numeric digits 3
say SysPower(2, 10, 2) SysSqrt(10000.5, 2) SysPi(2) SysSqrt(2) SysSqrt(2, 0)
say SysSqrt(0) SysSin(-180) SysExp(-100) SysExp(-1e8, 1) SysSqrt(99.9999, 2) SysPower(10, 30, 1)
say SysExp(1e8)
--> 1024.00 100.00 3.14 1.414213562 1
--> 0 0 0.000000000 0.0 10.00 1000000000000000000000000000000.0
--! 40

