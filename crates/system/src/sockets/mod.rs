//! RxSock: TCP and UDP over IPv4.

mod addresses;
mod operations;
mod state;

use rexx_streams::network::{self, Socket};
use rexx_streams::os;

use addresses::{host_by_address, host_by_name};
use operations::*;
use rexx_runtime::prelude::*;
use state::state;

/// The level of IBM's RxSock whose functions are built in.
const VERSION: &str = "2.1";

const SOCKET: Parameter = whole("socket");
const ADDRESS: Parameter = stem("address");
const HOST: Parameter = stem("host");
const LEVEL: Parameter = plain("level");
const OPTION: Parameter = plain("option");
const VARIABLE: Parameter = plain("variable");
const LENGTH: Parameter = count("length");
const FLAGS: Parameter = plain("flags");

pub(crate) static FAMILY: Family = Family {
    title: "Sockets",
    reference: include_str!("../../reference/sockets.md"),
    functions: &[
        added("SockAccept", 1, &[SOCKET, ADDRESS], accept),
        added("SockBind", 2, &[SOCKET, ADDRESS], bind),
        added("SockClose", 1, &[SOCKET, plain("ignored")], close),
        added("SockConnect", 2, &[SOCKET, ADDRESS], connect),
        added("SockDropFuncs", 0, &[], |call| call.int(0)),
        added("SockGetHostByAddr", 2, &[plain("address"), HOST, plain("domain")], host_by_address),
        added("SockGetHostByName", 2, &[plain("name"), HOST], host_by_name),
        added("SockGetHostId", 0, &[], |call| call.text(network::own_address().to_string())),
        added("SockGetHostName", 0, &[], |call| call.text(&os::uname()[1])),
        added("SockGetPeerName", 2, &[SOCKET, ADDRESS], |call| {
            tell_address(call, Socket::peer_address)
        }),
        added("SockGetSockName", 2, &[SOCKET, ADDRESS], |call| {
            tell_address(call, Socket::own_address)
        }),
        added("SockGetSockOpt", 4, &[SOCKET, LEVEL, OPTION, VARIABLE], get_option),
        added("SockInit", 0, &[], |call| call.int(0)),
        added("SockIoctl", 3, &[SOCKET, plain("command"), plain("data")], control),
        added("SockListen", 2, &[SOCKET, whole("backlog")], listen),
        added("SockLoadFuncs", 0, &[plain("ignored")], |call| call.int(0)),
        added("SockPSock_Errno", 0, &[plain("prefix")], print_error),
        added("SockRecv", 3, &[SOCKET, VARIABLE, LENGTH, FLAGS], |call| receive(call, None)),
        added("SockRecvFrom", 3, &[SOCKET, VARIABLE, LENGTH, FLAGS, ADDRESS], receive_from),
        added(
            "SockSelect",
            0,
            &[plain("reads"), plain("writes"), plain("exceptions"), plain("seconds")],
            select,
        ),
        added("SockSend", 2, &[SOCKET, plain("data"), FLAGS], |call| send(call, None)),
        added("SockSendTo", 2, &[SOCKET, plain("data"), FLAGS, ADDRESS], send_to),
        added("SockSetSockOpt", 4, &[SOCKET, LEVEL, OPTION, plain("value")], set_option),
        added("SockShutDown", 2, &[SOCKET, count("how")], shut_down),
        added("SockSoClose", 1, &[SOCKET], close),
        added("SockSock_Errno", 0, &[], |call| {
            let number = state(call).last_error;
            call.int(number)
        }),
        added("SockSocket", 2, &[plain("domain"), plain("type"), plain("protocol")], new_socket),
        added("SockVersion", 0, &[], |call| call.text(VERSION)),
    ],
};
