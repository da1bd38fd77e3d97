//! The handlers that C has registered. They belong to the thread that registered them.

use std::cell::RefCell;
use std::ffi::{c_char, c_ulong, c_ushort};

use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::guarded;
use crate::libraries::{self, Missing};
use crate::strings::c_string;

const OK: c_ulong = 0;
const DUPLICATE: c_ulong = 10;
const NOT_REGISTERED: c_ulong = 30;

/// A C function. Its [`Kind`] says what its real type is.
pub type Handler = unsafe extern "C" fn();

/// What a client keeps with a handler.
type UserArea = [u8; 8];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Environment,
    Exit,
    Function,
}

impl Kind {
    /// `RXFUNC_BADTYPE` and its fellows.
    fn bad_argument(self) -> c_ulong {
        if self == Kind::Function { 70 } else { 1003 }
    }

    /// `RXFUNC_MODNOTFND`, `RXFUNC_ENTNOTFND`, `RXSUBCOM_LOADERR` and `RXSUBCOM_NOPROC`.
    fn not_loaded(self, missing: &Missing) -> c_ulong {
        match (self, missing) {
            (Kind::Function, Missing::Library(_)) => 40,
            (Kind::Function, Missing::Entry(_)) | (_, Missing::Library(_)) => 50,
            (_, Missing::Entry(_)) => 127,
        }
    }
}

/// By name in upper case.
type Table = HashMap<Box<[u8]>, (Handler, UserArea)>;

thread_local! {
    static TABLES: RefCell<[Option<Table>; 3]> = const { RefCell::new([None, None, None]) };
}

/// Uses a table and a name's key in it. `None` if the thread is ending.
#[inline]
fn with_table<T>(
    kind: Kind,
    name: &[u8],
    work: impl FnOnce(&mut Table, &[u8]) -> Option<T>,
) -> Option<T> {
    let folded;
    let key = if name.iter().any(u8::is_ascii_lowercase) {
        folded = name.iter().map(u8::to_ascii_uppercase).collect::<SmallVec<[u8; 64]>>();
        &folded[..]
    } else {
        name
    };
    TABLES
        .try_with(|tables| work(tables.borrow_mut()[kind as usize].get_or_insert_default(), key))
        .ok()?
}

#[inline]
fn entry(kind: Kind, name: &[u8]) -> Option<(Handler, UserArea)> {
    // A command can make a name of any length, and no handler has one so long.
    with_table(kind, Some(name).filter(|name| name.len() <= LONGEST_NAME)?, |table, key| {
        table.get(key).copied()
    })
}

/// `MAXENVNAMELEN`.
const LONGEST_NAME: usize = 32_767;

#[inline]
pub(crate) fn find(kind: Kind, name: &[u8]) -> Option<Handler> {
    entry(kind, name).map(|(handler, _)| handler)
}

/// Adds a handler, and tells whether its name was free.
pub(crate) fn add(kind: Kind, name: &[u8], handler: Handler, area: UserArea) -> bool {
    if kind == Kind::Function {
        rexx_eval::note_registration();
    }
    with_table(kind, name, |table, key| {
        table.try_insert(key.into(), (handler, area)).ok().map(drop)
    })
    .is_some()
}

/// Removes a handler, and tells whether there was one.
pub(crate) fn remove(kind: Kind, name: &[u8]) -> bool {
    with_table(kind, name, |table, key| table.remove(key)).is_some()
}

/// Forgets every handler of this thread.
pub(crate) fn clear() {
    _ = TABLES.try_with(|tables| tables.take());
}

/// Runs the body of a call whose first argument is a handler's name.
unsafe fn named(kind: Kind, name: *const c_char, body: impl FnOnce(&[u8]) -> c_ulong) -> c_ulong {
    // SAFETY: the interface's promise.
    let name = unsafe { c_string(name) }.filter(|name| (1..=LONGEST_NAME).contains(&name.len()));
    guarded(kind.bad_argument(), || name.map_or(kind.bad_argument(), body))
}

unsafe fn register(
    kind: Kind,
    name: *const c_char,
    handler: Option<Handler>,
    area: *const UserArea,
) -> c_ulong {
    let Some(handler) = handler else { return kind.bad_argument() };
    // SAFETY: the interface's promise.
    unsafe {
        let area = area.as_ref().copied().unwrap_or_default();
        named(kind, name, |name| if add(kind, name, handler, area) { OK } else { DUPLICATE })
    }
}

unsafe fn register_from(
    kind: Kind,
    [name, library, entry]: [*const c_char; 3],
    area: *const UserArea,
) -> c_ulong {
    // SAFETY: the interface's promise.
    unsafe {
        let (Some(library), Some(entry)) = (c_string(library), c_string(entry)) else {
            return kind.bad_argument();
        };
        named(kind, name, |_| match libraries::find(library, entry) {
            Ok(handler) => register(kind, name, Some(handler), area),
            Err(missing) => kind.not_loaded(&missing),
        })
    }
}

unsafe fn deregister(kind: Kind, name: *const c_char) -> c_ulong {
    // SAFETY: the interface's promise.
    unsafe { named(kind, name, |name| if remove(kind, name) { OK } else { NOT_REGISTERED }) }
}

unsafe fn query(
    kind: Kind,
    name: *const c_char,
    flag: Option<&mut c_ushort>,
    area: Option<&mut UserArea>,
) -> c_ulong {
    let answer = |name: &[u8]| {
        let found = entry(kind, name);
        flag.into_iter().for_each(|flag| *flag = found.is_some().into());
        let Some((_, kept)) = found else { return NOT_REGISTERED };
        area.into_iter().for_each(|area| *area = kept);
        OK
    };
    // SAFETY: the interface's promise.
    unsafe { named(kind, name, answer) }
}

/// Declares calls of the interface that only pass their arguments on.
macro_rules! calls {
    ($($name:ident($($parameter:ident: $type:ty),*) => $body:expr;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($parameter: $type),*) -> c_ulong {
            // SAFETY: the interface's promise.
            unsafe { $body }
        }
    )*};
}

type Name = *const c_char;

calls! {
    RexxRegisterSubcomExe(name: Name, handler: Option<Handler>, area: *const UserArea) =>
        register(Kind::Environment, name, handler, area);
    RexxRegisterSubcomDll(name: Name, library: Name, entry: Name, area: *const UserArea, _drop: c_ulong) =>
        register_from(Kind::Environment, [name, library, entry], area);
    RexxDeregisterSubcom(name: Name, _library: Name) => deregister(Kind::Environment, name);
    RexxQuerySubcom(name: Name, _library: Name, flag: *mut c_ushort, area: *mut UserArea) =>
        query(Kind::Environment, name, flag.as_mut(), area.as_mut());

    RexxRegisterExitExe(name: Name, handler: Option<Handler>, area: *const UserArea) =>
        register(Kind::Exit, name, handler, area);
    RexxRegisterExitDll(name: Name, library: Name, entry: Name, area: *const UserArea, _drop: c_ulong) =>
        register_from(Kind::Exit, [name, library, entry], area);
    RexxDeregisterExit(name: Name, _library: Name) => deregister(Kind::Exit, name);
    RexxQueryExit(name: Name, _library: Name, flag: *mut c_ushort, area: *mut UserArea) =>
        query(Kind::Exit, name, flag.as_mut(), area.as_mut());

    RexxRegisterFunctionExe(name: Name, handler: Option<Handler>) =>
        register(Kind::Function, name, handler, std::ptr::null());
    RexxRegisterFunctionDll(name: Name, library: Name, entry: Name) =>
        register_from(Kind::Function, [name, library, entry], std::ptr::null());
    RexxDeregisterFunction(name: Name) => deregister(Kind::Function, name);
    RexxQueryFunction(name: Name) => query(Kind::Function, name, None, None);
}
