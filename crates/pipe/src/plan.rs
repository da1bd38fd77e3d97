//! Makes the stages of a specification, and connects their streams.

use std::rc::Rc;

use rexx_mainframe::failure::{CommandFailure, CommandResult, fail};
use rexx_runtime::RunningProgram;
use rexx_streams::Side;

use super::arguments::StageOperands;
use super::code;
use super::code::CODES;
use super::dispatcher::{PipelineSet, StageGroup};
use super::link::{End, Link};
use super::port::{ConnectedStage, PRIMARY, Port, Stage, VariablePools};
use super::scan::{PipelineItem, scan};

/// A function that reads the text of a stage and makes the stage.
///
/// Stages can contain stages and start pipelines, so the function that knows every stage is
/// passed to them as an argument.
pub(super) type StageMaker = fn(&mut StageOperands) -> CommandResult<Stage>;

/// One position in a pipeline: a stream of a stage, or a connector.
#[derive(Clone, Copy)]
enum PipelineNode {
    Stream { stage: usize, stream: usize },
    Connector(Connector),
}

/// A connector (`*:`), which joins a pipeline to a stream of the stage that issued it.
#[derive(Clone, Copy)]
pub(super) struct Connector {
    /// The side of the issuing stage.
    pub side: Side,
    /// The stream of the issuing stage, or `None` for the one that it has selected.
    pub stream: Option<usize>,
    /// Whether records come from it, rather than go to it.
    pub is_first: bool,
}

/// A set of pipelines whose stages have been checked and made, but not started.
pub(super) struct Plan {
    stages: Vec<ConnectedStage>,
    pipelines: Vec<Vec<PipelineNode>>,
}

struct Definition {
    label: Option<String>,
    text: Vec<u8>,
    is_first: bool,
    streams: usize,
}

impl Plan {
    /// Parses a specification, and makes each of its stages with `make`.
    pub fn read(
        program: &mut dyn RunningProgram,
        specification: &[u8],
        make: StageMaker,
    ) -> CommandResult<Plan> {
        let (mut definitions, mut pipelines) = (Vec::new(), Vec::new());
        for mut items in scan(specification)? {
            if let [PipelineItem::Connector { .. }, PipelineItem::Connector { .. }] = items[..] {
                items.insert(1, PipelineItem::Stage { label: None, text: b"FANIN".into() });
            }
            let last = items.len() - 1;
            let places = items
                .into_iter()
                .enumerate()
                .map(|(index, item)| place(&mut definitions, item, index, last));
            pipelines.push(places.collect::<CommandResult<_>>()?);
        }
        let stages = definitions
            .iter()
            .map(|definition| definition.build(program, make))
            .collect::<CommandResult<_>>()?;
        Ok(Plan { stages, pipelines })
    }

    pub fn connectors(&self) -> impl Iterator<Item = Connector> {
        let places = self.pipelines.iter().flatten();
        places.filter_map(|place| {
            if let PipelineNode::Connector(connector) = place { Some(*connector) } else { None }
        })
    }

    /// Starts the pipelines of a PIPE command, which cannot have connectors.
    pub fn start_alone(self, net: &Rc<PipelineSet>) -> CommandResult {
        if self.connectors().next().is_some() {
            return fail(code::BAD_CONNECTOR, "only CALLPIPE and ADDPIPE can have a connector");
        }
        self.start(net, &net.outermost, VariablePools::new(), Vec::new());
        Ok(())
    }

    /// Connects and starts the stages. For each connector in order, `connections` holds the end
    /// that the adjacent stage gets.
    pub fn start(
        mut self,
        net: &Rc<PipelineSet>,
        group: &Rc<StageGroup>,
        pools: VariablePools,
        connections: Vec<Option<End>>,
    ) {
        let mut connections = connections.into_iter();
        for pair in self.pipelines.iter().flat_map(|places| places.windows(2)) {
            let (output, input) = match (pair[0], pair[1]) {
                (PipelineNode::Connector(_), _) => (None, connections.next().flatten()),
                (_, PipelineNode::Connector(_)) => (connections.next().flatten(), None),
                _ => {
                    let (output, input) = Link::ends(&net.ready);
                    (Some(output), Some(input))
                }
            };
            for (place, side, end) in [(pair[0], Side::Write, output), (pair[1], Side::Read, input)]
            {
                if let PipelineNode::Stream { stage, stream } = place {
                    self.stages[stage].ends[side as usize][stream] = end;
                }
            }
        }
        self.stages.into_iter().for_each(|joined| Port::start(net, joined, group, pools.clone()));
    }
}

/// Resolves the item at `index` in a pipeline. A stage is added to `definitions`, and a reference
/// to a label gives that stage one more stream.
fn place(
    definitions: &mut Vec<Definition>,
    item: PipelineItem,
    index: usize,
    last: usize,
) -> CommandResult<PipelineNode> {
    let labelled = |definitions: &[Definition], label: &String| {
        definitions.iter().position(|definition| definition.label.as_ref() == Some(label))
    };
    match item {
        PipelineItem::Stage { label: Some(label), .. }
            if labelled(definitions, &label).is_some() =>
        {
            fail(code::DUPLICATE_LABEL, format!("the label {label} is on two stages"))
        }
        PipelineItem::Stage { label, text } => {
            definitions.push(Definition { label, text, is_first: index == 0, streams: 1 });
            Ok(PipelineNode::Stream { stage: definitions.len() - 1, stream: PRIMARY })
        }
        PipelineItem::Reference(label) => {
            let Some(stage) = labelled(definitions, &label) else {
                return fail(
                    code::UNDEFINED_LABEL,
                    format!("no earlier stage has the label {label}"),
                );
            };
            definitions[stage].streams += 1;
            Ok(PipelineNode::Stream { stage, stream: definitions[stage].streams - 1 })
        }
        PipelineItem::Connector { .. } if (index == 0) == (index == last) => {
            fail(code::BAD_CONNECTOR, "a connector must be at one end of a pipeline")
        }
        PipelineItem::Connector { side, stream } => {
            let side = side.unwrap_or(if index == 0 { Side::Read } else { Side::Write });
            Ok(PipelineNode::Connector(Connector { side, stream, is_first: index == 0 }))
        }
    }
}

impl Definition {
    /// Makes the stage with its streams unconnected. The message of a failure names the stage.
    fn build(
        &self,
        program: &mut dyn RunningProgram,
        make: StageMaker,
    ) -> CommandResult<ConnectedStage> {
        let name: String =
            String::from_utf8_lossy(self.text.trim_ascii()).chars().take(40).collect();
        let made = make(&mut StageOperands::new(program, &self.text, self.is_first, self.streams));
        let stage = made.map_err(|failure| match failure {
            CommandFailure::Unsupported(what) => {
                CommandFailure::Unsupported(format!("\"{name}\": {what}"))
            }
            failure => match failure.explain(program, CODES) {
                // It may be valid on the mainframe, so the program cannot have meant to hide this.
                Ok((code @ (code::BAD_OPERAND | code::EXCESS), why)) => {
                    CommandFailure::PossiblyUnsupported(code, format!("\"{name}\": {why}"))
                }
                Ok((code, why)) => CommandFailure::Code(code, format!("\"{name}\": {why}")),
                Err(error) => CommandFailure::Raised(error),
            },
        })?;
        let unconnected = || (0..self.streams).map(|_| None).collect();
        Ok(ConnectedStage { name, stage, ends: [unconnected(), unconnected()] })
    }
}
