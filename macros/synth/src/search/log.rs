//! What a run of the evaluator tells the search.

use std::cell::RefCell;
use std::rc::Rc;

use synbit_runtime::program::{Hole, Step};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Birth, Evaluator, Observer};

#[derive(Default)]
pub struct Log<'a> {
    /// The holes whose fillings were read, in the order of their first use.
    pub consulted: Vec<Hole>,
    seen: Vec<bool>,
    pub births: Vec<Birth<'a>>,
    /// For each birth, the old value that it takes the place of.
    pub replaced: Vec<Option<Value<'a>>>,
    traces: Vec<Trace>,
    /// The hidden values that a waiver has let go.
    pub waived: Vec<(Hole, Value<'a>)>,
    /// A probe was refused, as it would have lost hidden data.
    pub has_lost_data: bool,
    /// The branch trace, if it is asked for: the arms that `get` took, or those that `put` tried.
    pub visits: Option<Vec<Visit<'a>>>,
}

/// Where an open value comes from.
#[derive(Clone, Copy)]
enum Trace {
    Birth(usize),
    Part(u32, Step),
}

/// One pass through an arm.
#[derive(Clone, Copy)]
pub struct Visit<'a> {
    /// The arm, by its exit condition.
    pub with: Hole,
    pub view: Value<'a>,
    pub frame: &'a [Value<'a>],
}

impl<'a> Log<'a> {
    /// The result of `work`, and the log of what it did to `run`.
    pub fn of<T>(
        run: &mut Evaluator<'a>,
        with_visits: bool,
        arena: &'a Arena,
        work: impl FnOnce(&mut Evaluator<'a>) -> T,
    ) -> (T, Self) {
        let log = RefCell::new(Self { visits: with_visits.then(Vec::new), ..Self::default() });
        let recorder = Rc::new(Recorder { log, arena });
        run.report_to(Some(recorder.clone()));
        let result = work(run);
        run.report_to(None);
        (result, recorder.log.take())
    }

    /// The index of the birth that the value with this trace stems from, and its path in the value born there.
    pub fn origin(&self, mut trace: u32) -> (usize, Vec<Step>) {
        let mut path = Vec::new();
        loop {
            match self.traces[trace as usize] {
                Trace::Birth(birth) => return (birth, path),
                Trace::Part(whole, step) => {
                    path.insert(0, step);
                    trace = whole;
                }
            }
        }
    }

    fn add(&mut self, trace: Trace) -> u32 {
        self.traces.push(trace);
        self.traces.len() as u32 - 1
    }
}

struct Recorder<'a> {
    log: RefCell<Log<'a>>,
    arena: &'a Arena,
}

impl<'a> Observer<'a> for Recorder<'a> {
    fn consulted(&self, hole: Hole) {
        let (log, index) = (&mut *self.log.borrow_mut(), hole.0 as usize);
        if log.seen.len() <= index {
            log.seen.resize(index + 1, false);
        }
        if !std::mem::replace(&mut log.seen[index], true) {
            log.consulted.push(hole);
        }
    }

    fn visited(&self, with: Hole, view: Value<'a>, frame: &[Value<'a>]) {
        if let Some(visits) = &mut self.log.borrow_mut().visits {
            visits.push(Visit { with, view, frame: self.arena.alloc_slice_copy(frame) });
        }
    }

    fn born(&self, birth: Birth<'a>) -> u32 {
        let log = &mut *self.log.borrow_mut();
        log.births.push(birth);
        log.replaced.push(None);
        log.add(Trace::Birth(log.births.len() - 1))
    }

    fn part(&self, whole: u32, step: Step) -> u32 {
        self.log.borrow_mut().add(Trace::Part(whole, step))
    }

    fn replaced(&self, old: Value<'a>) {
        self.log.borrow_mut().replaced.last_mut().into_iter().for_each(|last| *last = Some(old));
    }

    fn waived(&self, hole: Hole, lost: Value<'a>) {
        self.log.borrow_mut().waived.push((hole, lost));
    }
}
