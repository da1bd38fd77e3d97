//! Strings and memory as they cross the boundary.

use std::ffi::{CStr, c_char, c_ulong, c_void};
use std::mem::MaybeUninit;
use std::{ptr, slice};

use rexx_error::{Error, Result};
use rexx_value::{Str, StringType, Value};
use smallvec::SmallVec;

/// The size of the buffer that a handler gets for its result.
const REPLY_BYTES: usize = 256;

/// A counted string, `RXSTRING`. A null pointer means an omitted argument, or no result.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct RxString {
    pub(crate) length: c_ulong,
    pub(crate) start: *mut u8,
}

impl RxString {
    pub(crate) const NULL: RxString = RxString { length: 0, start: ptr::null_mut() };

    /// The bytes, unless the pointer is null.
    ///
    /// # Safety
    ///
    /// The pointer is null, or to so many bytes, which do not change while they are borrowed.
    pub(crate) unsafe fn bytes<'a>(self) -> Option<&'a [u8]> {
        // SAFETY: the caller's promise.
        (!self.start.is_null())
            .then(|| unsafe { slice::from_raw_parts(self.start, self.length as usize) })
    }

    /// A copy from `malloc`, with a NUL after it; `None` if there is no memory.
    pub(crate) fn allocated(bytes: &[u8]) -> Option<RxString> {
        let start = RexxAllocateMemory(bytes.len() as c_ulong + 1).cast::<u8>();
        let mut copy = RxString { length: 0, start: Some(start).filter(|start| !start.is_null())? };
        // SAFETY: the block has just been allocated with this size.
        unsafe { copy.overwrite(bytes, bytes.len() + 1) };
        Some(copy)
    }

    /// Copies as much as fits in `room`, then a NUL if that fits too. Tells whether all did.
    ///
    /// # Safety
    ///
    /// The pointer is to `room` bytes that may be written.
    pub(crate) unsafe fn overwrite(&mut self, bytes: &[u8], room: usize) -> bool {
        let length = bytes.len().min(room);
        // SAFETY: both writes are within `room`.
        unsafe {
            ptr::copy(bytes.as_ptr(), self.start, length);
            if length < room {
                self.start.add(length).write(0);
            }
        }
        self.length = length as c_ulong;
        length == bytes.len()
    }

    /// Gives the caller a result: in its own buffer if it fits, else in new memory.
    ///
    /// # Safety
    ///
    /// The pointer is null, or to so many bytes that may be written.
    pub(crate) unsafe fn deliver(&mut self, bytes: &[u8]) -> Result<()> {
        if self.start.is_null() || (self.length as usize) < bytes.len() {
            *self = RxString::allocated(bytes).ok_or_else(Error::out_of_memory)?;
        } else {
            // SAFETY: the caller's promise.
            unsafe { self.overwrite(bytes, self.length as usize) };
        }
        Ok(())
    }
}

/// The bytes of a C string, unless the pointer is null.
///
/// # Safety
///
/// The pointer is null, or to a string that ends in a NUL and outlives the borrow.
pub(crate) unsafe fn c_string<'a>(start: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: the caller's promise.
    (!start.is_null()).then(|| unsafe { CStr::from_ptr(start) }.to_bytes())
}

/// The values of some arguments, without any that are omitted at the end.
///
/// # Safety
///
/// Each is as [`RxString::bytes`] needs it.
pub(crate) unsafe fn values(
    strings: &[RxString],
    string_type: StringType,
) -> Result<Vec<Option<Value>>> {
    let given =
        strings.iter().rposition(|string| !string.start.is_null()).map_or(0, |last| last + 1);
    let value = |bytes| Str::unaltered(bytes, string_type).map(Value::from);
    // SAFETY: the caller's promise.
    strings[..given].iter().map(|string| unsafe { string.bytes() }.map(value).transpose()).collect()
}

/// Space on the stack for the strings of most calls.
pub(crate) type StackBuffer = [MaybeUninit<u8>; 512];

pub(crate) const EMPTY_STACK_BUFFER: StackBuffer = [MaybeUninit::uninit(); _];

/// Copies of strings for C, each with a NUL after it. C may write on them.
pub(crate) struct CStrings<'a> {
    free: &'a mut [MaybeUninit<u8>],
    /// The copies that did not fit.
    long: Vec<Vec<u8>>,
    strings: SmallVec<[RxString; 8]>,
}

impl<'a> CStrings<'a> {
    #[inline(always)]
    pub fn new(room: &'a mut StackBuffer) -> CStrings<'a> {
        CStrings { free: room, long: Vec::new(), strings: SmallVec::new() }
    }

    /// Adds a string.
    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        let start = match self.free.split_off_mut(..=bytes.len()) {
            Some(copy) => {
                copy[..bytes.len()].write_copy_of_slice(bytes);
                copy[bytes.len()].write(0);
                copy.as_mut_ptr().cast()
            }
            None => self.copy_long(bytes)?,
        };
        self.strings.push(RxString { length: bytes.len() as c_ulong, start });
        Ok(())
    }

    fn copy_long(&mut self, bytes: &[u8]) -> Result<*mut u8> {
        let mut copy = Vec::new();
        copy.try_reserve_exact(bytes.len() + 1).map_err(|_| Error::out_of_memory())?;
        copy.extend_from_slice(bytes);
        copy.push(0);
        Ok(self.long.push_mut(copy).as_mut_ptr())
    }

    /// Adds a string that is not copied: an omitted argument, or the buffer for a reply.
    #[inline]
    pub fn push_own(&mut self, string: RxString) {
        self.strings.push(string);
    }

    /// Adds the arguments of a call.
    #[inline(always)]
    pub fn push_arguments(&mut self, arguments: &[Option<Value>]) -> Result<()> {
        for argument in arguments {
            match argument {
                Some(value) => self.push(value.to_str().bytes())?,
                None => self.push_own(RxString::NULL),
            }
        }
        Ok(())
    }

    /// The strings, in order. They hold for as long as this does.
    #[inline(always)]
    pub fn strings(&mut self) -> &mut [RxString] {
        &mut self.strings
    }
}

/// The buffer in which a handler may put its result.
pub(crate) struct ReplyBuffer([u8; REPLY_BYTES + 1]);

impl ReplyBuffer {
    pub fn new() -> ReplyBuffer {
        ReplyBuffer([0; _])
    }

    /// The string to give the handler.
    pub fn offer(&mut self) -> RxString {
        RxString { length: REPLY_BYTES as c_ulong, start: self.0.as_mut_ptr() }
    }

    /// Reads what the handler left in the string, then frees any memory that it swapped in.
    ///
    /// # Safety
    ///
    /// The string is null, or in this buffer, or so many bytes from `malloc`.
    pub unsafe fn take<T>(&self, string: RxString, read: impl FnOnce(Option<&[u8]>) -> T) -> T {
        let offset = string.start.addr().wrapping_sub(self.0.as_ptr().addr());
        if let Some(rest) = self.0[..REPLY_BYTES].get(offset..) {
            return read(Some(&rest[..rest.len().min(string.length as usize)]));
        }
        // SAFETY: the caller's promise.
        unsafe {
            let result = read(string.bytes());
            RexxFreeMemory(string.start.cast());
            result
        }
    }
}

/// Allocates memory. It must be plain `malloc`, because clients use the two interchangeably.
#[unsafe(no_mangle)]
pub extern "C" fn RexxAllocateMemory(size: c_ulong) -> *mut c_void {
    // SAFETY: `malloc` takes any size.
    unsafe { libc::malloc(size.max(1) as usize) }
}

/// Frees memory, as `free` does.
///
/// # Safety
///
/// The pointer is null, or to a block from `malloc` that is not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn RexxFreeMemory(block: *mut c_void) -> c_ulong {
    // SAFETY: the caller's promise.
    unsafe { libc::free(block) };
    0
}
