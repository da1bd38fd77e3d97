//! The JSON functions, which `crates/data/reference/json.md` describes.
//!
//! All of them read JSON through `syntax`. The functions that take a path are in `query` and
//! `edit`, and use the index in `outline`. JSONPARSE is in `read`. JSONBUILD is in `write`, and sees
//! the stem as a `tree`, of which it holds one of the `records` at a time.

mod branches;
mod document;
mod edit;
mod leftovers;
mod outline;
mod path;
mod query;
mod quote;
mod read;
mod records;
mod shape;
mod syntax;
mod tree;
mod write;

use rexx_runtime::prelude::*;

const JSON: Parameter = main("json");
const STEPS: Parameter = any("step...");

pub(crate) static FAMILY: Family = Family {
    title: "JSON",
    reference: include_str!("../../reference/json.md"),
    functions: &[
        extra("JSONBUILD", 1, &[stem("stem"), count("indent"), plain("options")], write::build),
        added("JSONCOUNT", 1, &[JSON, STEPS], query::count).repeating(),
        editing("JSONDROP", 2, &[JSON, STEPS], edit::remove).repeating(),
        added("JSONGET", 1, &[JSON, STEPS], query::get).repeating(),
        added("JSONKEYS", 2, &[JSON, stem("stem"), STEPS], query::keys).repeating(),
        extra("JSONPARSE", 2, &[plain("json"), stem("stem")], read::parse),
        editing("JSONPUT", 2, &[JSON, STEPS, any("value")], edit::put).repeating(),
        extra("JSONQUOTE", 1, &[STRING], quote::quote),
        editing("JSONSET", 2, &[JSON, STEPS, any("string")], edit::set).repeating(),
        added("JSONTYPE", 1, &[JSON, STEPS], query::type_of).repeating(),
    ],
};
