-- RxSock, on sockets that each case makes on the loopback.

--- a client and a server exchange bytes until one shuts down
server = SockSocket('AF_INET', 'SOCK_STREAM', 'IPPROTO_TCP'); a.!family = 'AF_INET'; a.!addr = '127.0.0.1'; a.!port = 0
say SockBind(server, 'a.!') SockListen(server, 1) SockGetSockName(server, 'a.!') (a.!port > 0)
client = SockSocket('AF_INET', 'SOCK_STREAM', 0); say SockConnect(client, 'a.!') errno
peer = SockAccept(server, 'from'); call SockGetSockName client, 'own.'; say from.family from.addr (from.port = own.port)
say SockSend(client, 'hi' || '00FF'x) SockRecv(peer, 'data', 2, 'MSG_PEEK') data SockRecv(peer, 'data', 80) c2x(data)
say SockShutDown(client, 1) SockRecv(peer, 'data', 80) length(data) SockClose(peer)
--> 0 0 0 1
--> 0 0
--> AF_INET 127.0.0.1 1
--> 4 2 hi 4 686900FF
--> 0 0 0 0

--- a refused connection can be tried again, and a port is bound once
server = SockSocket('AF_INET', 'SOCK_STREAM', 0); a.addr = '127.0.0.1'; a.port = 0; call SockBind server, 'a.'; call SockGetSockName server, 'a.'
client = SockSocket('AF_INET', 'SOCK_STREAM', 0); say SockConnect(client, 'a.') errno (unixerror(SockSock_Errno()))
call SockListen server, 1; say SockConnect(client, 'a.') SockBind(SockSocket('AF_INET', 'SOCK_STREAM', 0), 'a.') errno
--> -1 ECONNREFUSED Connection refused
--> 0 -1 EADDRINUSE

--- a datagram comes with its sender, and SockSelect leaves the sockets that are ready
do i = 1 to 2; r.i = SockSocket('AF_INET', 'SOCK_DGRAM', 0); a.addr = '127.0.0.1'; a.port = 0; call SockBind r.i, 'a.'; end
r.0 = 2; first = r.1; second = r.2; call SockGetSockName first, 'one.'; call SockGetSockName second, 'two.'
say SockSelect('r.', '', '', 0.01) r.0 SockSendTo(first, 'ping', 'two.') SockSelect('r.') r.0 (r.1 = second)
say SockIoctl(second, 'FIONREAD', 'n') n SockRecvFrom(second, 'data', 80, '', 'from.') data (from.port = one.port)
--> 0 2 4 1 1 1
--> 0 4 4 ping 1

--- a timeout ends a wait, and an unknown option is refused
s = SockSocket('AF_INET', 'SOCK_DGRAM', 0); call SockSetSockOpt s, 'SOL_SOCKET', 'SO_RCVTIMEO', 20
say SockRecv(s, 'data', 80) errno SockSetSockOpt(s, 'SOL_SOCKET', 'SO_POTATO', 1) errno
say SockSetSockOpt(s, 'SOL_SOCKET', 'SO_LINGER', '1 5') SockGetSockOpt(s, 'SOL_SOCKET', 'SO_LINGER', 'v') v
--> -1 EWOULDBLOCK -1 ENOPROTOOPT
--> 0 0 1 5

--- a send waits until all has gone
server = SockSocket('AF_INET', 'SOCK_STREAM', 0); a.addr = '127.0.0.1'; a.port = 0; call SockBind server, 'a.'; call SockListen server, 1; call SockGetSockName server, 'a.'
job = spawn('rexx -e' shellquote("a.addr = '127.0.0.1'; a.port =" a.port"; s = SockSocket('AF_INET', 'SOCK_STREAM', 0); call SockConnect s, 'a.'; say SockSend(s, copies('x', 20000000))"))
peer = SockAccept(server); total = 0; do while SockRecv(peer, 'data', 100000) > 0; total = total + length(data); end
say total linein(job)
--> 20000000 20000000
