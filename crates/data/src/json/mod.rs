//! JSON to and from a stem. The entries for JSONPARSE and JSONBUILD in
//! `crates/data/reference/json.md` describe the layout of the stem.

mod leftovers;
mod path;
mod quote;
mod read;
mod shape;
mod tree;
mod write;

use rexx_runtime::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "JSON",
    reference: include_str!("../../reference/json.md"),
    functions: &[
        extra("JSONBUILD", 1, &[stem("stem"), count("indent"), plain("options")], write::build),
        extra("JSONPARSE", 2, &[plain("json"), stem("stem")], read::parse),
        extra("JSONQUOTE", 1, &[STRING], quote::quote),
    ],
};
