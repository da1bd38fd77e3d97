//! The lines and conditions at which the client wants the program stopped.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rexx_parser::ast::Condition;
use serde_json::{Value, json};

use super::protocol::{ResponseBody, SourceBreakpoint};
use super::source_map::SourceMap;

/// The filter for errors that no SYNTAX trap takes. The others are named for their conditions.
pub const UNTRAPPED: &str = "untrapped";

pub struct Breakpoint {
    pub id: u64,
    /// An expression that must be true.
    pub condition: Option<String>,
    /// The message of a log point, which is shown instead of stopping.
    pub message: Option<String>,
    line: usize,
    wanted_hits: HitCondition,
    hits: AtomicU64,
    real_path: PathBuf,
}

impl Breakpoint {
    /// Counts a hit, and tells whether it is one that is wanted.
    pub fn hit(&self) -> bool {
        let HitCondition { test, number } = self.wanted_hits;
        test(self.hits.fetch_add(1, Ordering::Relaxed) + 1, number)
    }
}

/// The hits at which a breakpoint takes effect.
struct HitCondition {
    /// Compares the number of hits so far with `number`.
    test: fn(u64, u64) -> bool,
    number: u64,
}

impl HitCondition {
    fn read(text: &str) -> Option<HitCondition> {
        let (sign, digits) = text.split_at(text.find(|next: char| next.is_ascii_digit())?);
        let test = match sign.trim() {
            "" | ">=" => |count, number| count >= number,
            "=" | "==" => |count, number| count == number,
            ">" => |count, number| count > number,
            "<" => |count, number| count < number,
            "<=" => |count, number| count <= number,
            "%" => u64::is_multiple_of,
            _ => return None,
        };
        Some(HitCondition { test, number: digits.trim().parse().ok()? })
    }
}

#[derive(Default)]
pub struct Breakpoints {
    on_lines: Vec<Arc<Breakpoint>>,
    last_id: u64,
    filters: Vec<String>,
}

/// The filters that a client can offer.
pub fn filters() -> Value {
    let of_condition = |condition: Condition| {
        let label = match condition {
            Condition::Syntax => "All errors (SYNTAX)".to_owned(),
            _ => condition.name().to_owned(),
        };
        json!({ "filter": condition.name(), "label": label })
    };
    let untrapped = json!({ "filter": UNTRAPPED, "label": "Untrapped errors", "default": true });
    std::iter::once(untrapped).chain(Condition::ALL.map(of_condition)).collect()
}

impl Breakpoints {
    pub fn at(&self, real_path: &Path, line: usize) -> Vec<Arc<Breakpoint>> {
        let is_here = |one: &&Arc<Breakpoint>| one.line == line && one.real_path == real_path;
        self.on_lines.iter().filter(is_here).cloned().collect()
    }

    /// Replaces the breakpoints of one file. `first_line` is the client's number for line 1.
    pub fn set(
        &mut self,
        file: &Result<SourceMap, String>,
        wanted: Vec<SourceBreakpoint>,
        first_line: usize,
    ) -> Value {
        if let Ok(source_map) = file {
            self.on_lines.retain(|breakpoint| breakpoint.real_path != source_map.real_path);
        }
        let add = |wanted: SourceBreakpoint| {
            let added = file
                .as_ref()
                .map_err(String::clone)
                .and_then(|source_map| self.add(source_map, wanted, first_line));
            added.unwrap_or_else(|reason| json!({ "verified": false, "message": reason }))
        };
        json!({ "breakpoints": wanted.into_iter().map(add).collect::<Value>() })
    }

    fn add(
        &mut self,
        source_map: &SourceMap,
        wanted: SourceBreakpoint,
        first_line: usize,
    ) -> ResponseBody {
        let given = |text: Option<String>| text.filter(|text| !text.trim().is_empty());
        let line = source_map.line_for(wanted.line as usize + 1 - first_line);
        let line = line.ok_or("No clause is on or after this line.")?;
        let wanted_hits = HitCondition::read(given(wanted.hit_condition).as_deref().unwrap_or("1"))
            .ok_or("A hit count is a whole number, perhaps after ==, >, >=, <, <= or %.")?;
        self.last_id += 1;
        self.on_lines.push(Arc::new(Breakpoint {
            id: self.last_id,
            condition: given(wanted.condition),
            message: given(wanted.log_message),
            line,
            wanted_hits,
            hits: AtomicU64::new(0),
            real_path: source_map.real_path.clone(),
        }));
        Ok(json!({ "id": self.last_id, "verified": true, "line": line - 1 + first_line }))
    }

    pub fn set_filters(&mut self, filters: Vec<String>) -> Value {
        let is_known = |filter: &String| {
            filter == UNTRAPPED || Condition::ALL.iter().any(|one| one.name() == filter)
        };
        let verdicts: Value =
            filters.iter().map(|filter| json!({ "verified": is_known(filter) })).collect();
        self.filters = filters;
        json!({ "breakpoints": verdicts })
    }

    pub fn has_filter(&self, filter: &str) -> bool {
        self.filters.iter().any(|known| known == filter)
    }
}
