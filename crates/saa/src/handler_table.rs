//! The handlers that C has registered. They belong to the thread that registered them.

use std::cell::RefCell;
use std::ffi::{c_char, c_ulong, c_ushort};

use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::guard::guarded;
use crate::handler::Handler;
use crate::libraries::{self, LoadError};
use crate::strings::c_string;

const OK: c_ulong = 0;
const DUPLICATE: c_ulong = 10;
const NOT_REGISTERED: c_ulong = 30;
const RXFUNC_MODNOTFND: c_ulong = 40;
const RXFUNC_ENTNOTFND: c_ulong = 50;
const RXFUNC_BADTYPE: c_ulong = 70;
const RXSUBCOM_LOADERR: c_ulong = 50;
const RXSUBCOM_NOPROC: c_ulong = 127;
const RXSUBCOM_BADTYPE: c_ulong = 1003;

/// The eight bytes that a client may store with a handler and read back.
type UserArea = [u8; 8];

/// The kinds of handler. Each has its own table of names and its own C signature.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum HandlerKind {
    Environment,
    Exit,
    Function,
}

impl HandlerKind {
    /// The return code for an invalid argument. Exits use the codes of environments.
    fn bad_argument(self) -> c_ulong {
        if self == HandlerKind::Function { RXFUNC_BADTYPE } else { RXSUBCOM_BADTYPE }
    }

    /// The return code for a handler that could not be loaded from a library.
    fn not_loaded(self, missing: &LoadError) -> c_ulong {
        match (self, missing) {
            (HandlerKind::Function, LoadError::Library(_)) => RXFUNC_MODNOTFND,
            (HandlerKind::Function, LoadError::Entry(_)) => RXFUNC_ENTNOTFND,
            (_, LoadError::Library(_)) => RXSUBCOM_LOADERR,
            (_, LoadError::Entry(_)) => RXSUBCOM_NOPROC,
        }
    }
}

/// The handlers of one kind, keyed by name in upper case.
type HandlerTable = HashMap<Box<[u8]>, (Handler, UserArea)>;

thread_local! {
    static TABLES: RefCell<[Option<HandlerTable>; 3]> = const { RefCell::new([None, None, None]) };
}

/// Calls `work` with a kind's table and a name's key. Returns `None` if the thread is ending.
#[inline]
fn with_table<T>(
    kind: HandlerKind,
    name: &[u8],
    work: impl FnOnce(&mut HandlerTable, &[u8]) -> Option<T>,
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
fn entry(kind: HandlerKind, name: &[u8]) -> Option<(Handler, UserArea)> {
    // A command can make a name of any length, and no handler has one so long.
    with_table(kind, Some(name).filter(|name| name.len() <= LONGEST_NAME)?, |table, key| {
        table.get(key).copied()
    })
}

/// The longest name of a handler, which the header calls `MAXENVNAMELEN`.
const LONGEST_NAME: usize = 32_767;

#[inline]
pub(crate) fn find(kind: HandlerKind, name: &[u8]) -> Option<Handler> {
    entry(kind, name).map(|(handler, _)| handler)
}

/// Adds a handler, and returns whether its name was free.
///
/// # Safety
///
/// `handler` must have the C signature for `kind`, since it will be called as that type.
pub(crate) unsafe fn add(kind: HandlerKind, name: &[u8], handler: Handler, area: UserArea) -> bool {
    if kind == HandlerKind::Function {
        rexx_eval::note_registration();
    }
    with_table(kind, name, |table, key| {
        table.try_insert(key.into(), (handler, area)).ok().map(drop)
    })
    .is_some()
}

/// Removes a handler, and returns whether there was one.
pub(crate) fn remove(kind: HandlerKind, name: &[u8]) -> bool {
    with_table(kind, name, |table, key| table.remove(key)).is_some()
}

/// Forgets every handler of this thread.
pub(crate) fn clear() {
    _ = TABLES.try_with(|tables| tables.take());
}

/// Runs the body of a call whose first argument is a handler's name.
///
/// # Safety
///
/// `name` must be null or a C string.
unsafe fn named(
    kind: HandlerKind,
    name: *const c_char,
    body: impl FnOnce(&[u8]) -> c_ulong,
) -> c_ulong {
    // SAFETY: the interface's promise.
    let name = unsafe { c_string(name) }.filter(|name| (1..=LONGEST_NAME).contains(&name.len()));
    guarded(kind.bad_argument(), || name.map_or(kind.bad_argument(), body))
}

/// Registers a handler by its address.
///
/// # Safety
///
/// `name` must be null or a C string. `area` must be null or readable, and `handler` must have the
/// C signature for `kind`.
unsafe fn register(
    kind: HandlerKind,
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

/// Registers a handler that a shared library exports.
///
/// # Safety
///
/// Each string must be null or a C string, and `area` must be null or readable. The entry point
/// must have the C signature for `kind`.
unsafe fn register_from(
    kind: HandlerKind,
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

/// Removes a handler, and returns the status for C.
///
/// # Safety
///
/// `name` must be null or a C string.
unsafe fn deregister(kind: HandlerKind, name: *const c_char) -> c_ulong {
    // SAFETY: the interface's promise.
    unsafe { named(kind, name, |name| if remove(kind, name) { OK } else { NOT_REGISTERED }) }
}

/// Reports whether a handler is registered, and copies out its user area.
///
/// # Safety
///
/// `name` must be null or a C string.
unsafe fn query(
    kind: HandlerKind,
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
        register(HandlerKind::Environment, name, handler, area);
    RexxRegisterSubcomDll(
        name: Name, library: Name, entry: Name, area: *const UserArea, _drop: c_ulong
    ) => register_from(HandlerKind::Environment, [name, library, entry], area);
    RexxDeregisterSubcom(name: Name, _library: Name) => deregister(HandlerKind::Environment, name);
    RexxQuerySubcom(name: Name, _library: Name, flag: *mut c_ushort, area: *mut UserArea) =>
        query(HandlerKind::Environment, name, flag.as_mut(), area.as_mut());

    RexxRegisterExitExe(name: Name, handler: Option<Handler>, area: *const UserArea) =>
        register(HandlerKind::Exit, name, handler, area);
    RexxRegisterExitDll(
        name: Name, library: Name, entry: Name, area: *const UserArea, _drop: c_ulong
    ) => register_from(HandlerKind::Exit, [name, library, entry], area);
    RexxDeregisterExit(name: Name, _library: Name) => deregister(HandlerKind::Exit, name);
    RexxQueryExit(name: Name, _library: Name, flag: *mut c_ushort, area: *mut UserArea) =>
        query(HandlerKind::Exit, name, flag.as_mut(), area.as_mut());

    RexxRegisterFunctionExe(name: Name, handler: Option<Handler>) =>
        register(HandlerKind::Function, name, handler, std::ptr::null());
    RexxRegisterFunctionDll(name: Name, library: Name, entry: Name) =>
        register_from(HandlerKind::Function, [name, library, entry], std::ptr::null());
    RexxDeregisterFunction(name: Name) => deregister(HandlerKind::Function, name);
    RexxQueryFunction(name: Name) => query(HandlerKind::Function, name, None, None);
}
