//! Hosts' names and addresses, from the system's resolver.

use std::net::{IpAddr, Ipv4Addr};

use dns_lookup::{AddrFamily, AddrInfoHints, LookupErrorKind, SockType};

/// `AI_CANONNAME`, which asks the resolver for a host's canonical name. It has this value on every
/// system.
const CANONICAL_NAME: i32 = 2;

/// A host's name and addresses, like C's `hostent`.
#[derive(Clone, Debug)]
pub struct HostEntry {
    /// The host's canonical name.
    pub name: String,
    /// Its addresses: at least one.
    pub addresses: Vec<Ipv4Addr>,
}

impl HostEntry {
    /// Looks up a host by name. The error is the resolver's name for it, such as `HOST_NOT_FOUND`.
    pub fn named(name: &str) -> Result<HostEntry, &'static str> {
        let hints = AddrInfoHints {
            flags: CANONICAL_NAME,
            address: AddrFamily::Inet.into(),
            socktype: SockType::Stream.into(),
            protocol: 0,
        };
        let found =
            dns_lookup::getaddrinfo(Some(name), None, Some(hints)).map_err(
                |failure| match failure.kind() {
                    LookupErrorKind::Again => "TRY_AGAIN",
                    LookupErrorKind::Fail => "NO_RECOVERY",
                    LookupErrorKind::NoData => "NO_ADDRESS",
                    _ => "HOST_NOT_FOUND",
                },
            )?;
        let mut entry = HostEntry { name: name.into(), addresses: Vec::new() };
        for record in found.flatten() {
            entry.name = record.canonname.unwrap_or(entry.name);
            entry.addresses.extend(
                version_4(record.sockaddr.ip())
                    .filter(|address| !entry.addresses.contains(address)),
            );
        }
        if entry.addresses.is_empty() { Err("NO_ADDRESS") } else { Ok(entry) }
    }

    /// Looks up a host by address. The error is always `HOST_NOT_FOUND`.
    pub fn at(address: Ipv4Addr) -> Result<HostEntry, &'static str> {
        let name = dns_lookup::lookup_addr(&address.into())
            .ok()
            .filter(|name| *name != address.to_string());
        Ok(HostEntry { name: name.ok_or("HOST_NOT_FOUND")?, addresses: vec![address] })
    }
}

fn version_4(address: IpAddr) -> Option<Ipv4Addr> {
    if let IpAddr::V4(address) = address { Some(address) } else { None }
}

/// The address of this machine's first network interface, or else the loopback's.
pub fn own_address() -> Ipv4Addr {
    let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
    let mut addresses = interfaces.iter().filter_map(|interface| version_4(interface.ip()));
    addresses.find(|address| !address.is_loopback()).unwrap_or(Ipv4Addr::LOCALHOST)
}
