-- RegUtil's functions, and those of Regina and OS/2 on the process.

--- ENDLOCAL restores the directory and the environment, level by level
start = directory(); call putenv 'PET=cat'; call setlocal
call SysMkDir 'd'; call cd 'd'; call putenv 'PET=dog'; call setlocal; call putenv 'PET'; call cd '/'
say endlocal() getenv('PET') filespec('N', directory()); say endlocal() (directory() == start); 'echo $PET; ls'
--> 1 dog d
--> 1 1
--> cat
--> case.rex
--> d

--- stems are sorted together, and equal keys keep their order
names = 'xb ya zB'; do i = 1 to 3; a.i = word(names, i); n.i = i; end; a.0 = 3; n.0 = 3
call RegMultiStemSort 'D', 'I', 2, 2, 'a', 'n'; say a.1 a.2 a.3 n.1 n.2 n.3
n.0 = 2; signal on syntax; call RegMultiStemSort , , , , 'a', 'n'; syntax: say rc a.1 a.2 a.3
--> xb zB ya 1 3 2
--> 40 xb zB ya

--- a sorted stem is searched for its first match
items = 'a b b b c dd'; do i = 1 to 6; s.i = word(items, i); end; s.0 = 6
say RegStemSearch('B', 's', , 'ES') RegStemSearch('B', 's', , 'CES') RegStemSearch('b', 's', 3, 'ES') RegStemSearch('d', 's', , 'ES') RegStemSearch('d', 's', , 'S') RegStemSearch('a', 's', 9)
--> 2 0 3 0 6 0

--- what does not fit a code page becomes the default character
call SysToUnicode 'a€', 'UTF8', , 'w.'; say SysFromUnicode(w.!text, 437, , '*', 'n.') n.!text n.!useddefaultchar
say SysToUnicode('a', 'potato', , 'w.') SysToUnicode('a', , 'potato', 'w.') SysToUnicode('FF'x, , 'ERR_INVALID_CHARS', 'w.')
--> 0 a* *
--> 87 1004 1113

--- a mutex has one owner, and a process that dies releases it
name = 'test mutex' directory(); name = right(name, 30); mutex = SysCreateMutexSem(name)
say SysRequestMutexSem(mutex) SysRequestMutexSem(mutex) SysReleaseMutexSem(mutex)
job = spawn('exec rexx -e' shellquote("m = SysOpenMutexSem('"name"'); say SysRequestMutexSem(m, 10); say SysRequestMutexSem(m); pull"))
say linein(job) SysReleaseMutexSem(mutex) linein(job) SysRequestMutexSem(mutex, 0)
call spawnkill job, 'KILL'; say SysRequestMutexSem(mutex) SysCloseMutexSem(mutex) SysOpenMutexSem(name)
--> 0 0 0
--> 121 0 0 121
--> 0 0 0

--- an event releases another process, and no post is lost
name = right('test event' directory(), 30); there = SysCreateEventSem(name 1); back = SysCreateEventSem(name 2)
job = spawn('rexx -e' shellquote("t = SysOpenEventSem('"name "1'); b = SysOpenEventSem('"name "2'); do 20; call SysWaitEventSem t; call SysPostEventSem b; end"))
sum = 0; do 20; call SysPostEventSem there; sum = sum + SysWaitEventSem(back); end
say sum spawnwait(job) SysWaitEventSem(back, 0) SysCloseEventSem(there) SysCloseEventSem(back)
--> 0 0 121 0 0

--- a manual event stays posted until it is reset
e = SysCreateEventSem(, 1); call SysPostEventSem e
say SysWaitEventSem(e, 0) SysWaitEventSem(e, 0) SysResetEventSem(e) SysWaitEventSem(e, 0) SysRequestMutexSem(e)
--> 0 0 0 121 6

--- waiting for a FIFO leaves its data to be read
'mkfifo p'; job = spawn('echo hi > p'); say SysWaitNamedPipe('p', -1) linein('p') SysWaitNamedPipe('missing')
--> 0 hi 2
--- SysDumpVariables adds the routine's own variables to a file
hidden = 1; shared = 'it''s'; call lineout 'dump', 'first'; call list
do while lines('dump'); say linein('dump'); end; exit
list: procedure expose shared; s. = 0; s.k = 'a b'; say SysDumpVariables('dump') SysDumpVariables('no/dump'); return
--> 0 -1
--> first
--> Name=S., Value='0'
--> Name=S.K, Value='a b'
--> Name=SHARED, Value='it's'

--- VAR knows compound variables, constants and what is no symbol
i = 2; a.2 = ''; say var('a.i') var('a.j') var('a.') var(1) var('a b') var('')
--> 1 0 0 0 0 0

--- a compound variable that ends with a period gives its value as the stem's name
n = 1; want.n. = 'FRUIT.'; fruit.0 = 2; fruit.1 = 'plum'; fruit.2 = 'fig'
say SysStemSort(want.n.) fruit.1
any. = 'FRUIT.'; say SysStemSort(any.n., 'D') fruit.1
say inner()
exit
inner: procedure expose n want.n. fruit.
  return SysStemSort(want.n.) fruit.1
--> 0 fig
--> 0 plum
--> 0 fig

--- a compound variable that ends with a period and is unset names a part of its stem
--< one.dat
signal on novalue; i = 'a b'; call SysFileTree '*.dat', list.i., 'FO'; say list.i.0
zeros. = 0; call SysFileTree '*.dat', zeros.i., 'FO'; say zeros.i.0
do n = 1 to 4; interpret "call SysFileTree '*.dat', each."n"., 'FO'"; end; say each.1.0 each.4.0
--> 1
--> 1
--> 1 1

--- RegStemDoOver gives tails in the order of DO OVER
tails = 'B 10 -3 2 1.10 1.9 -20 007 99999999999999999999'; p = 'P'
do i = 1 to words(tails); t = word(tails, i); s.t = 1; r.p.t = 1; end
over = ''; do t over s.; over = over t; end
whole = ''; do while RegStemDoOver('s.', 't'); whole = whole t; end
part = ''; do while RegStemDoOver('r.p.', 't'); part = part t; end
say strip(over); say (whole == over) (part == over)
--> -20 -3 2 10 99999999999999999999 007 1.10 1.9 B
--> 1 1

--- RegStemDoOver keeps a separate place for each part of a stem
s.a.x = 1; s.a.y = 1; s.b.p = 1; s.b.q = 1
do while RegStemDoOver('s.a.', 'outer')
  do while RegStemDoOver('s.b.', 'inner'); say outer inner; end
end
--> X P
--> X Q
--> Y P
--> Y Q
