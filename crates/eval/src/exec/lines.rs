//! Running some code for each line of an input.

use std::sync::Arc;

use rexx_error::{Result, Source};
use rexx_streams::Streams;
use rexx_value::{Coercion, Str, StringType, Value};

use super::blocks::Flow;
use super::conditions::{poll, resume_after};
use super::machine::Machine;
use super::{modules, programs};
use crate::lower::SourceKind;
use crate::state::TypeOptions;

/// A program that runs once for each line of an input, with optional code before and after. The
/// three parts share labels and variables.
pub struct LineProgram<'a> {
    /// The code that runs before the first line.
    pub begin: Option<Arc<Source>>,
    /// The code that runs for each line, with LINE and NR set. In it ITERATE goes to the next line,
    /// and LEAVE goes to `end`.
    pub each: Arc<Source>,
    /// The code that runs after the last line, unless the program has ended.
    pub end: Option<Arc<Source>>,
    /// Returns the next line, with the given string type if its bytes allow that.
    pub next_line: &'a mut dyn FnMut(&mut Streams, StringType) -> Result<Option<Str>>,
}

/// Runs the parts as the main program, and returns its result.
pub(crate) fn run_for_lines(machine: &mut Machine, program: LineProgram) -> Result<Option<Value>> {
    let mut read = |source: Option<&Arc<Source>>, text: SourceKind| {
        source.map(|source| modules::read_more(machine, source, text)).transpose()
    };
    let begin = read(program.begin.as_ref(), SourceKind::Part)?;
    let each = read(Some(&program.each), SourceKind::Repeated)?;
    let end = read(program.end.as_ref(), SourceKind::Part)?;
    let [line, number] =
        [&b"LINE"[..], b"NR"].map(|name| machine.variables.names().borrow_mut().simple(name));
    // One stray byte in the input must not stop a filter.
    let types = TypeOptions { coercion: Coercion::Preserve, ..machine.settings.types() };
    machine.settings.replace_types(types);
    programs::run_as_main(machine, |machine| {
        let run = |machine: &mut Machine, part: &Option<_>| {
            part.as_deref().map_or(Ok(Flow::Next), |entry| programs::run_entry(machine, entry))
        };
        machine.variables.set_simple(number, machine.settings.whole(0));
        let (mut flow, mut count) = (run(machine, &begin)?, 0);
        while !matches!(flow, Flow::Leave(_) | Flow::Exit(_)) {
            poll(machine)?;
            let default = machine.settings.default_type();
            match (program.next_line)(machine.shared.streams_mut(), default) {
                Ok(Some(text)) => machine.variables.set_simple(line, text.into()),
                Ok(None) => break,
                Err(fault) => {
                    resume_after(machine, fault, 0)?;
                    continue;
                }
            }
            count += 1;
            machine.variables.set_simple(number, machine.settings.whole(count));
            flow = run(machine, &each)?;
        }
        if let Flow::Exit(_) = flow { Ok(flow) } else { run(machine, &end) }
    })
}
