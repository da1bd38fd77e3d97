//! The counts and times that coverage and profiling collect.
//!
//! Counts are exact. Times are sampled, because reading the clock costs more than most clauses do.
//! A thread sets a flag at short intervals. When the next clause or call begins, or a call ends,
//! all the time since the previous sample is charged to the clause that was running, and to the
//! calls that led to it. So a long wait in a command is charged to that command in full.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use hashbrown::HashMap;
use rexx_streams::os;

use crate::ir::{Site, SiteId, Sites};

const SAMPLE_INTERVAL: Duration = Duration::from_micros(500);

/// The number of samples that are taken at every opportunity, without waiting for the flag. They
/// give a profile to a program that ends within a few intervals.
const EAGER_SAMPLES: u64 = 10_000;

/// The longest chain of calls that is recorded. A deeper call takes the place of the last one.
const LONGEST_CHAIN: usize = 128;

/// What has been measured in a session.
#[derive(Debug, Default)]
pub struct Measurements {
    /// Every clause and routine of each text that has been read, whether it has run or not.
    pub sites: Vec<Site>,
    /// Each chain of calls, as indexes into `sites` with the outermost first, and the time spent in
    /// its last routine. A routine that calls itself directly appears once.
    pub stacks: Vec<(Vec<usize>, Duration)>,
}

/// A routine that is running.
struct Frame {
    routine: SiteId,
    /// The clause that called it.
    caller: SiteId,
    /// Its index in [`CallTree::nodes`], once a sample has been taken in it. Invariant: the frames
    /// that have one come first.
    node: Option<usize>,
}

/// One chain of calls.
struct CallNode {
    parent: Option<usize>,
    routine: SiteId,
    depth: usize,
    time: Duration,
}

#[derive(Default)]
struct CallTree {
    nodes: Vec<CallNode>,
    children: HashMap<(Option<usize>, SiteId), usize>,
}

impl CallTree {
    /// Returns the node for a call of `routine` from the node `parent`.
    fn child(&mut self, mut parent: Option<usize>, routine: SiteId) -> usize {
        parent = parent.and_then(|index| match &self.nodes[index] {
            node if node.routine == routine || node.depth == LONGEST_CHAIN => node.parent,
            _ => Some(index),
        });
        *self.children.entry((parent, routine)).or_insert_with(|| {
            let depth = parent.map_or(0, |parent| self.nodes[parent].depth) + 1;
            self.nodes.push(CallNode { parent, routine, depth, time: Duration::ZERO });
            self.nodes.len() - 1
        })
    }

    fn stacks(&self) -> Vec<(Vec<usize>, Duration)> {
        let stack = |last: &CallNode| {
            let chain = std::iter::successors(Some(last), |node| Some(&self.nodes[node.parent?]));
            let mut routines: Vec<usize> = chain.map(|node| node.routine.index()).collect();
            routines.reverse();
            (routines, last.time)
        };
        self.nodes.iter().filter(|node| !node.time.is_zero()).map(stack).collect()
    }
}

/// The measuring of one machine.
pub(crate) struct Meter {
    sites: Rc<RefCell<Sites>>,
    /// The counts that have not yet been added to `sites`, indexed by [`SiteId`].
    counts: Vec<u64>,
    clause: SiteId,
    frames: Vec<Frame>,
    tree: CallTree,
    is_timed: bool,
    is_sample_due: Arc<AtomicBool>,
    eager_samples_left: u64,
    last_sample: Instant,
}

impl Meter {
    /// Makes a meter that counts, and that also samples the time if `is_timed`.
    pub fn new(is_timed: bool) -> Meter {
        let mut meter = Meter::counting_into(Rc::default());
        if is_timed {
            meter.is_timed = true;
            meter.is_sample_due.store(true, Ordering::Relaxed);
            let has_timer = start_timer(&meter.is_sample_due);
            meter.eager_samples_left = if has_timer { EAGER_SAMPLES } else { u64::MAX };
        }
        meter
    }

    /// Makes the meter of a machine that runs inside one of this machine's clauses. It only counts,
    /// because its time is charged to that clause.
    pub fn for_sibling(&self) -> Meter {
        Meter::counting_into(self.sites.clone())
    }

    fn counting_into(sites: Rc<RefCell<Sites>>) -> Meter {
        Meter {
            sites,
            counts: Vec::new(),
            clause: SiteId::NONE,
            frames: Vec::new(),
            tree: CallTree::default(),
            is_timed: false,
            is_sample_due: Arc::default(),
            eager_samples_left: 0,
            last_sample: Instant::now(),
        }
    }

    pub fn sites(&self) -> &RefCell<Sites> {
        &self.sites
    }

    #[inline(always)]
    pub fn begin_clause(&mut self, clause: SiteId) {
        if clause != SiteId::NONE {
            self.sample_if_due();
            self.count(clause);
            self.clause = clause;
        }
    }

    /// Starts a main program, which is the outermost call.
    pub fn begin_program(&mut self, program: SiteId) {
        self.sample_if_due();
        self.frames.clear();
        self.begin_call(program);
    }

    #[inline]
    pub fn begin_call(&mut self, routine: SiteId) {
        self.sample_if_due();
        self.count(routine);
        self.frames.push(Frame { routine, caller: self.clause, node: None });
    }

    #[inline]
    pub fn end_call(&mut self) {
        self.sample_if_due();
        if let Some(frame) = self.frames.pop() {
            self.clause = frame.caller;
        }
    }

    #[inline(always)]
    fn count(&mut self, site: SiteId) {
        match self.counts.get_mut(site.index()) {
            Some(count) => *count += 1,
            None => self.count_new(site),
        }
    }

    #[cold]
    fn count_new(&mut self, site: SiteId) {
        if site != SiteId::NONE {
            self.counts.resize(site.index(), 0);
            self.counts.push(1);
        }
    }

    #[inline(always)]
    fn sample_if_due(&mut self) {
        if self.is_sample_due.load(Ordering::Relaxed) {
            self.sample();
        }
    }

    #[cold]
    #[inline(never)]
    fn sample(&mut self) {
        let elapsed = self.last_sample.elapsed();
        if let Some(clause) = self.sites.borrow_mut().all_mut().get_mut(self.clause.index()) {
            clause.time += elapsed;
        }
        let known = self.frames.iter().rposition(|frame| frame.node.is_some());
        let mut node = known.and_then(|index| self.frames[index].node);
        for frame in &mut self.frames[known.map_or(0, |index| index + 1)..] {
            // A program that was read by a session with no meter has no sites.
            if frame.routine != SiteId::NONE {
                node = Some(self.tree.child(node, frame.routine));
            }
            frame.node = node;
        }
        if let Some(node) = node {
            self.tree.nodes[node].time += elapsed;
        }
        self.eager_samples_left = self.eager_samples_left.saturating_sub(1);
        self.is_sample_due.store(self.eager_samples_left > 0, Ordering::Relaxed);
        self.last_sample = Instant::now();
    }

    /// Adds this machine's counts to the sites, which its siblings share.
    fn flush(&mut self) {
        let mut sites = self.sites.borrow_mut();
        for (site, count) in sites.all_mut().iter_mut().zip(&mut self.counts) {
            site.count += std::mem::take(count);
        }
    }

    /// Returns all that has been measured so far.
    pub fn measurements(&mut self) -> Measurements {
        if self.is_timed {
            self.sample();
        }
        self.flush();
        let sites = self.sites.borrow_mut().all_mut().to_vec();
        Measurements { sites, stacks: self.tree.stacks() }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.flush();
    }
}

/// Starts a thread that sets the flag at each interval, for as long as the flag exists. Returns
/// whether the thread could be started.
fn start_timer(flag: &Arc<AtomicBool>) -> bool {
    let flag = Arc::downgrade(flag);
    let tick = move || {
        while flag.upgrade().map(|flag| flag.store(true, Ordering::Relaxed)).is_some() {
            std::thread::sleep(SAMPLE_INTERVAL);
        }
    };
    os::prepare_for_thread() && std::thread::Builder::new().stack_size(64 << 10).spawn(tick).is_ok()
}
