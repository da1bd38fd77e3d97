//! Running some code for each line of an input.

use std::sync::Arc;

use rexx_error::{Result, Source};
use rexx_value::{Coercion, Stem, Str, Value};

use super::blocks::Flow;
use super::compiled::EntryPoint;
use super::conditions::{poll, resume_after};
use super::context::Context;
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
    /// Where the lines come from.
    pub input: &'a mut dyn LineInput,
}

/// The input of a [`LineProgram`].
pub trait LineInput {
    /// Returns the next line. It may also fill `fields`, which is the stem `F.`. If a HALT
    /// interrupts it and the program goes on, it is called again.
    fn next_line(&mut self, context: &mut Context, fields: &mut Stem) -> Result<Option<Str>>;

    /// Called when the input has ended or LEAVE has left it, before the code that follows.
    fn finish(&mut self, context: &mut Context) -> Result<()>;

    /// Called in place of [`LineInput::finish`] when EXIT or an error is ending the program, before
    /// any CALL ON EXIT routine runs.
    fn break_off(&mut self, context: &mut Context);
}

/// Runs the parts as the main program, and returns its result.
pub(crate) fn run_for_lines(machine: &mut Machine, program: LineProgram) -> Result<Option<Value>> {
    let mut read = |source: Option<&Arc<Source>>, text: SourceKind| {
        source.map(|source| modules::read_more(machine, source, text)).transpose()
    };
    let begin = read(program.begin.as_ref(), SourceKind::Part)?;
    let each = read(Some(&program.each), SourceKind::Repeated)?;
    let end = read(program.end.as_ref(), SourceKind::Part)?;
    // One stray byte in the input must not stop a filter.
    let types = TypeOptions { coercion: Coercion::Preserve, ..machine.settings.types() };
    machine.settings.replace_types(types);
    programs::run_as_main(machine, |machine| {
        let outcome = run_to_last_line(machine, begin.as_deref(), each.as_deref(), program.input);
        if let Ok(Flow::Exit(_)) | Err(_) = outcome {
            program.input.break_off(&mut Context::new(machine));
            return outcome;
        }
        program.input.finish(&mut Context::new(machine))?;
        run_part(machine, end.as_deref())
    })
}

fn run_part(machine: &mut Machine, part: Option<&EntryPoint>) -> Result<Flow> {
    part.map_or(Ok(Flow::Next), |entry| programs::run_entry(machine, entry))
}

/// Runs `begin`, and then `each` for every line until LEAVE or EXIT.
fn run_to_last_line(
    machine: &mut Machine,
    begin: Option<&EntryPoint>,
    each: Option<&EntryPoint>,
    input: &mut dyn LineInput,
) -> Result<Flow> {
    let names = machine.variables.names().clone();
    let [line, number] = [&b"LINE"[..], b"NR"].map(|name| names.borrow_mut().simple(name));
    let fields = names.borrow_mut().stem(b"F.");
    machine.variables.set_simple(number, machine.settings.whole(0));
    let (mut flow, mut count) = (run_part(machine, begin)?, 0);
    while !matches!(flow, Flow::Leave(_) | Flow::Exit(_)) {
        poll(machine)?;
        let fields = machine.variables.ensure_stem(fields).clone();
        let next = input.next_line(&mut Context::new(machine), &mut fields.borrow_mut());
        match next {
            Ok(Some(text)) => machine.variables.set_simple(line, text.into()),
            Ok(None) => break,
            Err(fault) => {
                resume_after(machine, fault, 0)?;
                continue;
            }
        }
        count += 1;
        machine.variables.set_simple(number, machine.settings.whole(count));
        flow = run_part(machine, each)?;
    }
    Ok(flow)
}
