//! Values and stems, compared with plain models of them.

mod editing;
mod properties;
mod stems;
mod storage;
