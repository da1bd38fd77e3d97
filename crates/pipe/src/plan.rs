//! Making the stages of a specification, and joining their streams.

use std::rc::Rc;

use rexx_mainframe::failure::{Done, Failure, fail};
use rexx_runtime::RunningProgram;
use rexx_streams::Side;

use super::arguments::Arguments;
use super::code;
use super::code::CODES;
use super::dispatcher::{Group, Net};
use super::link::{End, Link};
use super::port::{Joined, Pools, Port, Stage};
use super::scan::{Item, scan};

/// A function that reads the text of a stage and makes the stage.
///
/// Stages can contain stages and start pipelines, so the function that knows every stage is
/// passed to them as an argument.
pub(super) type Maker = fn(&mut Arguments) -> Done<Stage>;

/// One place in a pipeline.
#[derive(Clone, Copy)]
enum Place {
    Stream { stage: usize, stream: usize },
    Connector(Connector),
}

#[derive(Clone, Copy)]
pub(super) struct Connector {
    /// The side of the issuing stage.
    pub side: Side,
    /// Its stream, if not the one that is selected.
    pub stream: Option<usize>,
    /// Whether records come from it, rather than go to it.
    pub is_first: bool,
}

/// Stages whose operands are all valid. None has started.
pub(super) struct Plan {
    stages: Vec<Joined>,
    pipelines: Vec<Vec<Place>>,
}

struct Definition {
    label: Option<String>,
    text: Vec<u8>,
    is_first: bool,
    streams: usize,
}

impl Plan {
    pub fn read(program: &mut dyn RunningProgram, specification: &[u8], make: Maker) -> Done<Plan> {
        let (mut definitions, mut pipelines) = (Vec::new(), Vec::new());
        for mut items in scan(specification)? {
            if let [Item::Connector { .. }, Item::Connector { .. }] = items[..] {
                items.insert(1, Item::Stage { label: None, text: b"FANIN".into() });
            }
            let last = items.len() - 1;
            let places = items
                .into_iter()
                .enumerate()
                .map(|(index, item)| place(&mut definitions, item, index, last));
            pipelines.push(places.collect::<Done<_>>()?);
        }
        let stages = definitions
            .iter()
            .map(|definition| definition.build(program, make))
            .collect::<Done<_>>()?;
        Ok(Plan { stages, pipelines })
    }

    pub fn connectors(&self) -> impl Iterator<Item = Connector> {
        let places = self.pipelines.iter().flatten();
        places.filter_map(|place| {
            if let Place::Connector(connector) = place { Some(*connector) } else { None }
        })
    }

    pub fn start_alone(self, net: &Rc<Net>) -> Done {
        if self.connectors().next().is_some() {
            return fail(code::BAD_CONNECTOR, "only CALLPIPE and ADDPIPE can have a connector");
        }
        self.start(net, &net.outermost, Pools::new(), Vec::new());
        Ok(())
    }

    /// `connections` has, for each connector in order, the end that the stage beside it gets.
    pub fn start(
        mut self,
        net: &Rc<Net>,
        group: &Rc<Group>,
        pools: Pools,
        connections: Vec<Option<End>>,
    ) {
        let mut connections = connections.into_iter();
        for pair in self.pipelines.iter().flat_map(|places| places.windows(2)) {
            let (output, input) = match (pair[0], pair[1]) {
                (Place::Connector(_), _) => (None, connections.next().flatten()),
                (_, Place::Connector(_)) => (connections.next().flatten(), None),
                _ => {
                    let (output, input) = Link::ends(&net.ready);
                    (Some(output), Some(input))
                }
            };
            for (place, side, end) in [(pair[0], Side::Write, output), (pair[1], Side::Read, input)]
            {
                if let Place::Stream { stage, stream } = place {
                    self.stages[stage].ends[side as usize][stream] = end;
                }
            }
        }
        self.stages.into_iter().for_each(|joined| Port::start(net, joined, group, pools.clone()));
    }
}

fn place(definitions: &mut Vec<Definition>, item: Item, index: usize, last: usize) -> Done<Place> {
    let labelled = |definitions: &[Definition], label: &String| {
        definitions.iter().position(|definition| definition.label.as_ref() == Some(label))
    };
    match item {
        Item::Stage { label: Some(label), .. } if labelled(definitions, &label).is_some() => {
            fail(code::DUPLICATE_LABEL, format!("the label {label} is on two stages"))
        }
        Item::Stage { label, text } => {
            definitions.push(Definition { label, text, is_first: index == 0, streams: 1 });
            Ok(Place::Stream { stage: definitions.len() - 1, stream: 0 })
        }
        Item::Reference(label) => {
            let Some(stage) = labelled(definitions, &label) else {
                return fail(
                    code::UNDEFINED_LABEL,
                    format!("no earlier stage has the label {label}"),
                );
            };
            definitions[stage].streams += 1;
            Ok(Place::Stream { stage, stream: definitions[stage].streams - 1 })
        }
        Item::Connector { .. } if (index == 0) == (index == last) => {
            fail(code::BAD_CONNECTOR, "a connector must be at one end of a pipeline")
        }
        Item::Connector { side, stream } => {
            let side = side.unwrap_or(if index == 0 { Side::Read } else { Side::Write });
            Ok(Place::Connector(Connector { side, stream, is_first: index == 0 }))
        }
    }
}

impl Definition {
    fn build(&self, program: &mut dyn RunningProgram, make: Maker) -> Done<Joined> {
        let name: String =
            String::from_utf8_lossy(self.text.trim_ascii()).chars().take(40).collect();
        let made = make(&mut Arguments::new(program, &self.text, self.is_first, self.streams));
        let stage = made.map_err(|failure| match failure {
            Failure::Unsupported(what) => Failure::Unsupported(format!("\"{name}\": {what}")),
            failure => match failure.explain(program, CODES) {
                // It may be valid on the mainframe, so the program cannot have meant to hide this.
                Ok((code @ (code::BAD_OPERAND | code::EXCESS), why)) => {
                    Failure::Doubtful(code, format!("\"{name}\": {why}"))
                }
                Ok((code, why)) => Failure::Code(code, format!("\"{name}\": {why}")),
                Err(error) => Failure::Raised(error),
            },
        })?;
        let unconnected = || (0..self.streams).map(|_| None).collect();
        Ok(Joined { name, stage, ends: [unconnected(), unconnected()] })
    }
}
