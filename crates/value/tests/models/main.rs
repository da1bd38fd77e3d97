//! Values and stems, compared with plain models of them.

mod properties;
mod stems;
mod storage;
