//! The compiled node for a PARSE template that has only constant positions, as is usual for
//! fixed-width records.

use std::ops::Range;

use rexx_error::Result;
use rexx_value::{Str, StringType, View};

use super::operands::Operand;
use super::templates::cut_line;
use crate::exec::{Machine, Perform, Step};
use crate::ir::{Clause, Expr, Template, Trigger, VariableRef};
use crate::semantics::templates::{self, Cursor};

/// The offsets are found by applying the template to a sample string of this length.
const SAMPLE_BYTES: usize = 1024;

/// A PARSE with precomputed offsets. They hold for any string of one-byte characters that reaches
/// the furthest position. Other strings take the general path.
pub(super) struct Columns {
    source: Operand,
    layout: ColumnLayout,
    template: Template,
}

/// The byte range that each variable of a template receives.
pub(super) struct ColumnLayout {
    /// A range that ends at `usize::MAX` runs to the end of the string.
    fields: Box<[(VariableRef, Range<usize>)]>,
    furthest: usize,
}

impl ColumnLayout {
    pub fn of(template: &Template) -> Option<ColumnLayout> {
        let is_fixed = |trigger: &Trigger| matches!(trigger, Trigger::End | Trigger::Position(..));
        if !template
            .sections
            .iter()
            .all(|section| section.words.is_empty() && is_fixed(&section.trigger))
        {
            return None;
        }
        let sample = Str::new(&[b' '; SAMPLE_BYTES], StringType::Bytes).ok()?;
        let (mut cursor, mut fields, mut furthest) = (Cursor::new(&sample), Vec::new(), 0);
        for section in &template.sections {
            let Range { start, end } = match &section.trigger {
                Trigger::Position(direction, position) => {
                    let Expr::Whole(whole) = position.expr else { return None };
                    cursor.move_to(*direction, templates::whole_distance(whole)?)
                }
                _ => cursor.rest(),
            };
            furthest = furthest.max(cursor.rest().start);
            let part = start..if end == SAMPLE_BYTES { usize::MAX } else { end };
            fields.extend(section.rest.clone().map(|target| (target, part)));
        }
        (furthest < SAMPLE_BYTES).then(|| ColumnLayout { fields: fields.into(), furthest })
    }

    #[inline(always)]
    fn cut<'a>(&self, machine: &mut Machine, string: impl View<'a>) -> Result<()> {
        for (target, part) in &self.fields {
            let field = string.slice(part.start..part.end.min(string.content().len()))?;
            machine.variables_mut().set(target, field.into())?;
        }
        Ok(())
    }
}

impl Columns {
    pub fn new(source: Operand, layout: ColumnLayout, template: &Template) -> Columns {
        Columns { source, layout, template: template.clone() }
    }
}

impl Perform for Columns {
    fn perform(&self, machine: &mut Machine, _: &Step, _: &Clause) -> Result<()> {
        let string = templates::cased(self.source.value(machine)?, &self.template.case)?;
        match string.narrow_view().filter(|view| view.count() >= self.layout.furthest) {
            Some(_) if let Some(padded) = string.as_padded_block() => {
                self.layout.cut(machine, padded)
            }
            Some(narrow) => self.layout.cut(machine, narrow),
            None => cut_line(machine, &self.template, &string),
        }
    }
}
