//! What the search and the printer know of each hole.

use std::rc::Rc;

use synbit_runtime::program::{Filling, Hole};

use super::{Binding, Sketch};
use crate::core_lang::{Expr, TypeId};

pub struct HoleInfo<'a> {
    pub kind: HoleKind,
    pub default: Filling<'a>,
    /// What `HOBIT` calls it.
    pub label: String,
    /// For a choice: each way with its name, in the order that the search tries them.
    pub ways: Vec<(u32, String)>,
    /// A way that waits until no short term has fitted.
    pub last_resort: Option<u32>,
    /// It lies in a recursive function.
    pub is_recursive: bool,
    /// For a reconciler: the seeds of the texts that the guards of its `case` read.
    pub guarded_texts: Vec<Hole>,
}

#[derive(Clone)]
pub enum HoleKind {
    /// The user or the sketch has filled it.
    Settled,
    Choice,
    /// Lets hidden data go, or stay behind. `HOBIT` mentions it only where an example has done so.
    Waiver,
    Reconciler,
    Direction,
    Exit {
        context: Rc<Context>,
        /// The exit conditions of all arms of its `case`.
        siblings: Rc<[Hole]>,
        /// What the arm gives, if that is a constant or a place apart from the scrutinee.
        special: Option<Expr>,
    },
    /// Parts of a new value of the type `ty`. `old` is the value that it replaces, if one could carry over.
    Seeds {
        context: Rc<Context>,
        ty: TypeId,
        old: Option<Binding>,
    },
}

/// What a filling can read.
pub struct Context {
    pub scope: Vec<Binding>,
    pub view: TypeId,
}

/// The holes of one node of the core.
pub enum Note {
    Arms(Vec<ArmHoles>),
    Holes(Vec<Hole>),
    /// The instance that is called.
    Call(usize),
}

pub struct ArmHoles {
    pub with: Hole,
    pub by: Hole,
    /// The seeds of its new values. The last arm also has the other holes of the whole `case`.
    pub fresh: Vec<Hole>,
}

impl<'a> HoleInfo<'a> {
    pub(super) fn settled(default: Filling<'a>) -> Self {
        Self {
            kind: HoleKind::Settled,
            default,
            label: String::new(),
            ways: Vec::new(),
            last_resort: None,
            is_recursive: false,
            guarded_texts: Vec::new(),
        }
    }
}

impl<'a> Sketch<'_, 'a> {
    pub fn info(&self, hole: Hole) -> &HoleInfo<'a> {
        &self.holes[hole.0 as usize]
    }

    pub(super) fn hole(
        &mut self,
        kind: HoleKind,
        label: &str,
        default: Filling<'a>,
        ways: Vec<(u32, String)>,
    ) -> Hole {
        if self.frame.plain {
            return Hole::NONE;
        }
        let is_recursive = self
            .instances
            .get(self.frame.instance)
            .is_some_and(|instance| self.graph.is_recursive(instance.id));
        self.holes.push(HoleInfo {
            kind,
            label: label.into(),
            ways,
            is_recursive,
            ..HoleInfo::settled(default)
        });
        Hole(self.holes.len() as u32 - 1)
    }

    /// A hole whose ways are numbered as `names` lists them. An empty name marks one that does not apply, or a
    /// default that `HOBIT` does not mention.
    pub(super) fn choice(&mut self, kind: HoleKind, label: &str, names: &[&str], default: u32) -> Hole {
        let ways =
            (0..).zip(names).filter(|(_, name)| !name.is_empty()).map(|(way, name)| (way, (*name).into()));
        self.hole(kind, label, Filling::Way(default), ways.collect())
    }

    pub(super) fn waiver(&mut self, ways: &[&str]) -> Hole {
        self.choice(HoleKind::Waiver, "hidden data", ways, 0)
    }

    pub(super) fn context(&self, view: TypeId) -> Rc<Context> {
        Rc::new(Context { scope: if self.frame.plain { Vec::new() } else { self.frame.scope.clone() }, view })
    }

    pub(super) fn seeds(
        &mut self,
        label: &str,
        ty: TypeId,
        context: &Rc<Context>,
        old: Option<Binding>,
    ) -> Hole {
        self.hole(HoleKind::Seeds { context: context.clone(), ty, old }, label, Filling::Way(0), Vec::new())
    }

    pub(super) fn note(&mut self, expr: &Expr, note: Note) {
        if !self.frame.plain {
            self.notes.insert((self.frame.instance, expr), note);
        }
    }

    /// Notes a hole that wraps whatever `expr` has compiled to.
    pub(super) fn note_wrapper(&mut self, expr: &Expr, hole: Hole) {
        self.wrappers.insert((self.frame.instance, expr), hole);
    }
}
