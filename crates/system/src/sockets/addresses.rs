//! Addresses and hosts in variables. Given `a.!`, the port is in `a.!PORT`.

use std::net::{Ipv4Addr, SocketAddrV4};

use rexx_streams::network::HostEntry;
use rexx_streams::{StreamResult, os};
use rexx_value::Tail;

use super::state::set_error_variables;
use rexx_runtime::StemList;
use rexx_runtime::prelude::*;

/// The variables whose names start with an argument. Their tails are taken as they are written.
pub(super) struct Fields {
    list: StemList,
    prefix: Vec<u8>,
}

impl Fields {
    pub fn of(call: &mut Call, index: usize) -> Result<Fields> {
        call.require_stem(index)?;
        let name = call.arguments.keyword(index);
        let (stem, prefix) = name.split_once('.').unwrap_or((&name, ""));
        let list = StemList::named(call.program, stem.as_bytes(), call.default)?;
        Ok(Fields {
            list: list.ok_or_else(|| call.must_be(index, "the name of a stem"))?,
            prefix: prefix.into(),
        })
    }

    fn tail(&self, field: &str) -> Result<Tail> {
        Tail::of_bytes(&[&self.prefix, field.as_bytes()].concat())
    }

    pub fn get(&self, field: &str) -> Result<Option<Value>> {
        Ok(self.list.stem.borrow().get(&self.tail(field)?))
    }

    pub fn set(&self, call: &Call, field: &str, value: impl ToString) -> Result<()> {
        self.list.stem.borrow_mut().set(self.tail(field)?, call.text(value.to_string())?)
    }

    fn word(&self, field: &str) -> Result<Option<String>> {
        let word = |value: Value| {
            let string = value.into_str();
            let bytes = string.bytes().trim_ascii();
            String::from_utf8_lossy(&bytes[..bytes.len().min(64)]).to_ascii_uppercase()
        };
        Ok(self.get(field)?.map(word))
    }

    pub fn address(&self) -> StreamResult<SocketAddrV4> {
        if self.word("FAMILY")?.is_some_and(|family| !is_internet(&family)) {
            return Err(os::socket_error("EAFNOSUPPORT").into());
        }
        let host = self.word("ADDR")?.and_then(|host| {
            if host == "INADDR_ANY" { Some(Ipv4Addr::UNSPECIFIED) } else { host.parse().ok() }
        });
        let port = self.get("PORT")?.and_then(|port| port.whole(9)?.try_into().ok());
        let (host, port) = host.zip(port).ok_or_else(|| os::socket_error("EADDRNOTAVAIL"))?;
        Ok(SocketAddrV4::new(host, port))
    }

    pub fn set_address(&self, call: &Call, address: SocketAddrV4) -> Result<()> {
        self.set(call, "FAMILY", "AF_INET")?;
        self.set(call, "ADDR", address.ip())?;
        self.set(call, "PORT", address.port())
    }
}

pub(super) fn is_internet(family: &str) -> bool {
    matches!(family, "AF_INET" | "2")
}

pub(super) fn host_by_name(call: &mut Call) -> Result<Value> {
    look_up(call, HostEntry::named)
}

pub(super) fn host_by_address(call: &mut Call) -> Result<Value> {
    if call.arguments.has(2) && !is_internet(&call.arguments.keyword(2)) {
        return Err(call.must_be(2, "AF_INET"));
    }
    look_up(call, |address| HostEntry::at(address.parse().map_err(|_| "HOST_NOT_FOUND")?))
}

fn look_up(
    call: &mut Call,
    find: fn(&str) -> std::result::Result<HostEntry, &'static str>,
) -> Result<Value> {
    call.permit()?;
    let fields = Fields::of(call, 1)?;
    let name =
        str::from_utf8(call.arguments.bytes(0).trim_ascii()).ok().filter(|name| name.len() <= 255);
    let found = name.ok_or("HOST_NOT_FOUND").and_then(find);
    if let Ok(host) = &found {
        fields.set(call, "NAME", &host.name)?;
        fields.set(call, "ALIAS.0", 0)?;
        fields.set(call, "ADDRTYPE", "AF_INET")?;
        fields.set(call, "ADDR", host.addresses[0])?;
        fields.set(call, "ADDR.0", host.addresses.len())?;
        for (number, address) in (1..).zip(&host.addresses) {
            fields.set(call, &format!("ADDR.{number}"), address)?;
        }
    }
    set_error_variables(call, "0", found.as_ref().err().unwrap_or(&"0"))?;
    call.logical(found.is_ok())
}
