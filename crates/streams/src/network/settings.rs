//! A socket's options, by their names in C.

use std::io;
use std::time::Duration;

use socket2::Type;

use super::Socket;
use crate::os;

impl Socket {
    /// An option's value. Timeouts are in milliseconds, and SO_LINGER is `1 seconds` or `0 0`.
    pub fn option(&self, name: &str) -> io::Result<String> {
        let socket = &self.inner;
        let flag = |is_on: bool| u8::from(is_on).to_string();
        let seconds = |time: Option<Duration>| time.unwrap_or_default().as_secs_f64().to_string();
        let milliseconds =
            |time: Option<Duration>| time.unwrap_or_default().as_millis().to_string();
        Ok(match name {
            "SO_BROADCAST" => flag(socket.broadcast()?),
            "SO_ERROR" => {
                socket.take_error()?.map_or(0, |failure| os::error_number(&failure)).to_string()
            }
            "SO_KEEPALIVE" => flag(socket.keepalive()?),
            "SO_LINGER" => {
                socket.linger().map(|time| format!("{} {}", flag(time.is_some()), seconds(time)))?
            }
            "SO_OOBINLINE" => flag(socket.out_of_band_inline()?),
            "SO_RCVBUF" => socket.recv_buffer_size()?.to_string(),
            "SO_RCVTIMEO" => milliseconds(socket.read_timeout()?),
            "SO_REUSEADDR" => flag(socket.reuse_address()?),
            "SO_SNDBUF" => socket.send_buffer_size()?.to_string(),
            "SO_SNDTIMEO" => milliseconds(socket.write_timeout()?),
            "SO_TYPE" => if socket.r#type()? == Type::DGRAM { "DGRAM" } else { "STREAM" }.into(),
            "TCP_NODELAY" => flag(socket.tcp_nodelay()?),
            _ => return Err(os::socket_error("ENOPROTOOPT")),
        })
    }

    /// Sets an option to a value in the form that [`Socket::option`] gives.
    pub fn set_option(&self, name: &str, value: &str) -> io::Result<()> {
        let socket = &self.inner;
        let number = |index: usize| {
            let number = value.split_whitespace().nth(index).and_then(|word| word.parse().ok());
            number
                .filter(|number| (0.0..=f64::from(i32::MAX)).contains(number))
                .ok_or(io::ErrorKind::InvalidInput)
        };
        let is_on = || number(0).map(|number| number != 0.0);
        let timeout = || {
            number(0).map(|milliseconds: f64| {
                Some(Duration::from_millis(milliseconds.ceil() as u64))
                    .filter(|time| !time.is_zero())
            })
        };
        match name {
            "SO_BROADCAST" => socket.set_broadcast(is_on()?),
            "SO_KEEPALIVE" => socket.set_keepalive(is_on()?),
            "SO_LINGER" => socket
                .set_linger(is_on()?.then(|| number(1).map(Duration::from_secs_f64)).transpose()?),
            "SO_OOBINLINE" => socket.set_out_of_band_inline(is_on()?),
            "SO_RCVBUF" => socket.set_recv_buffer_size(number(0)? as usize),
            "SO_RCVTIMEO" => socket.set_read_timeout(timeout()?),
            "SO_REUSEADDR" => socket.set_reuse_address(is_on()?),
            "SO_SNDBUF" => socket.set_send_buffer_size(number(0)? as usize),
            "SO_SNDTIMEO" => socket.set_write_timeout(timeout()?),
            "TCP_NODELAY" => socket.set_tcp_nodelay(is_on()?),
            _ => Err(os::socket_error("ENOPROTOOPT")),
        }
    }
}
