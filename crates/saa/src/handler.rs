//! The type in which C functions are stored.

/// A pointer to a C function, with its signature erased. It must be cast back to the signature
/// of the kind of handler that it was registered as before it is called.
pub(crate) type Handler = unsafe extern "C" fn();
