//! Sketch generation: from the core to a HOBiT program with holes.

mod cases;
mod directions;
mod filters;
mod holes;
mod inverses;
mod keys;
mod nested_keys;
mod numbering;
mod primitives;
mod reads;
mod switches;
mod terms;
mod traversals;
mod trimming;
mod types;
mod uses;

use std::collections::HashMap;
use std::rc::Rc;

pub use holes::{ArmHoles, Context, HoleInfo, HoleKind, Note};
use synbit_runtime::Arena;
use synbit_runtime::program::{self as rt, Filling, Hole, Place};
pub use types::{blank, runtime_types, zero};
pub use uses::Binding;

use self::filters::Filter;
use self::uses::Term;
use crate::call_graph::CallGraph;
use crate::core_lang::{Expr, Function, FunctionId, Types};
use crate::limits::INSTANCES;
use crate::showing::Showing;
use crate::stand_ins::StandIns;
use crate::stated;
use crate::task::Task;

/// A program under construction. It stays open, so that the search can compile fillings.
pub struct Sketch<'t, 'a> {
    pub task: &'t Task,
    pub types: &'t Types,
    pub arena: &'a Arena,
    pub stand_ins: StandIns<'a>,
    /// The hand-written holes that `put` can reach.
    pub heeded: Vec<usize>,
    /// The waiver for data that an edit brings into view itself.
    pub selection: rt::Hole,
    /// The hole for how hidden fields change with an edit.
    pub upkeep: rt::Hole,
    pub stated: Vec<stated::Compiled<'a>>,
    /// The field of their view by which the items of a written recursion go, if not by position.
    pub recursion_key: Option<u32>,
    /// How many fields could be that one.
    pub unkeyed_fields: usize,
    /// Some term computes with an item and with numbers from outside its list, and is solved for the item.
    pub has_scaled_items: bool,
    pub solves_for_items: bool,
    /// Each read-only term, as the user wrote it.
    pub read_only_texts: HashMap<*const rt::ReadOnly<'a>, String>,
    /// The conditions that a new item has to pass, by the hole for its seeds.
    pub filters: HashMap<Hole, Filter<'a>>,
    graph: &'t CallGraph,
    simplified: &'t [Option<Function>],
    runtime_types: &'a [rt::Type<'a>],
    pub instances: Vec<Instance<'t, 'a>>,
    /// How many of them the lens calls; the others are components.
    pub own_instances: usize,
    pub holes: Vec<HoleInfo<'a>>,
    /// The holes of each node, by its instance and its address, for the printer.
    pub notes: HashMap<(usize, *const Expr), Note>,
    pub wrappers: HashMap<(usize, *const Expr), Hole>,
    /// Some list has items with the field that `key = ..` names.
    pub has_key: bool,
    /// The fields that could have been named.
    pub key_fields: Vec<&'t str>,
    keys: keys::Keys<'a>,
    showing: Showing,
    frame: Frame<'a>,
}

/// A function, compiled for one use.
pub struct Instance<'t, 'a> {
    pub id: FunctionId,
    pub function: &'t Function,
    /// Which parameters are unidirectional. A function that only runs forwards has none of this.
    fixed: Option<Vec<bool>>,
    /// The first instance of the recursion that it belongs to.
    group: usize,
    pub compiled: rt::Function<'a>,
}

/// The state of the function being compiled.
#[derive(Default)]
struct Frame<'a> {
    instance: usize,
    /// The directions of the parameters throughout the recursion.
    directions: Rc<directions::Directions>,
    scope: Vec<Binding>,
    next_slot: u16,
    slots: u16,
    /// The term only runs forwards, so it needs no holes.
    plain: bool,
    /// The term decides whether a traversal shows an item.
    filtering: bool,
    /// What the conditions of that term read, and what its result shows.
    decisive: Vec<(Binding, rt::Read<'a>)>,
    shown: Vec<Binding>,
    /// The place that the list of the innermost traversal comes from.
    traversed: Option<Binding>,
}

const UNCOMPILED: rt::Function<'static> = rt::Function {
    params: &[],
    result: Types::UNIT,
    slots: 0,
    is_recursive: false,
    body: &rt::Expr::Construct(0, &[], &[]),
};

impl<'t, 'a> Sketch<'t, 'a> {
    /// A sketch with no function yet. `simplified` replaces those of the task that it has.
    pub fn new(
        task: &'t Task,
        graph: &'t CallGraph,
        simplified: &'t [Option<Function>],
        arena: &'a Arena,
    ) -> Self {
        Self {
            task,
            types: &task.types,
            arena,
            stand_ins: StandIns::new(task.opaques.len(), arena),
            heeded: Vec::new(),
            selection: rt::Hole::NONE,
            upkeep: rt::Hole::NONE,
            stated: Vec::new(),
            recursion_key: None,
            unkeyed_fields: 0,
            has_scaled_items: false,
            solves_for_items: false,
            read_only_texts: HashMap::new(),
            filters: HashMap::new(),
            graph,
            simplified,
            runtime_types: types::runtime_types(&task.types, arena),
            instances: Vec::new(),
            own_instances: 0,
            holes: vec![HoleInfo::settled(Filling::Way(0)), HoleInfo::settled(Filling::Way(1))],
            notes: HashMap::new(),
            wrappers: HashMap::new(),
            has_key: false,
            key_fields: Vec::new(),
            keys: keys::Keys::default(),
            showing: Showing::new(simplified),
            frame: Frame::default(),
        }
    }

    /// Compiles the lens as the first function, and the components after it.
    pub fn add_lens(&mut self) {
        let Task { entry, fixed, components, .. } = self.task;
        self.keys = keys::Keys::new(self.task, self.function(*entry));
        for function in self.simplified.iter().flatten() {
            function.body.each(|expr| self.keys.of_entries.extend(keys::shown_key(expr)));
        }
        let directions = Rc::new(self.directions(*entry, fixed.clone()));
        self.instantiate(*entry, Some(fixed.clone()), 0, directions);
        self.stated = stated::compile(self);
        self.own_instances = self.instances.len();
        self.selection = self.waiver(&["is kept", "may be replaced by the edit that selects it"]);
        self.upkeep = self.hole(HoleKind::Settled, "", Filling::Way(0), Vec::new());
        for &component in components {
            self.plain_instance(component);
        }
    }

    /// Compiles a term that only runs forwards, over `scope`. Its own variables take slots from `free` on.
    pub fn plain_term(&mut self, expr: &Expr, scope: &[Binding], free: u16) -> (&'a rt::Expr<'a>, u16) {
        let frame =
            Frame { scope: scope.to_vec(), next_slot: free, slots: free, plain: true, ..Frame::default() };
        let outer = std::mem::replace(&mut self.frame, frame);
        let term = self.term(expr).expr;
        (self.arena.alloc(term), std::mem::replace(&mut self.frame, outer).slots)
    }

    /// The program so far, with every hole's default filling.
    pub fn program(&self) -> rt::Program<'a> {
        rt::Program {
            types: self.runtime_types,
            functions: self
                .arena
                .alloc_slice_fill_iter(self.instances.iter().map(|instance| instance.compiled)),
            fixed: self.arena.alloc_slice_copy(&self.task.fixed),
            opaques: self.arena.alloc_slice_fill_with(self.task.opaques.len(), |index| index as u32),
            fillings: self.arena.alloc_slice_fill_iter(self.holes.iter().map(|hole| hole.default)),
            library: rt::Extras {
                key: self.arena.alloc_str(self.task.key_name()),
                keys: self.arena.alloc_slice_copy(&self.keys.paths),
                waiver: self.selection,
                upkeep: self.stated_upkeep(|rule| !rule.is_untried),
                access: crate::access::compile(self.task, self.arena),
                editing: rt::Editing::Never,
                literals: &[],
                parts: &rt::Parts::ALL,
            },
        }
    }

    /// The upkeep by the stated rules that are `chosen`, if there is any such rule.
    pub fn stated_upkeep(&self, is_chosen: fn(&stated::Compiled<'a>) -> bool) -> Option<&'a rt::Upkeep<'a>> {
        let rules: Vec<_> = self.stated.iter().filter(|own| is_chosen(own)).map(|own| own.rule).collect();
        let upkeep = || rt::Upkeep {
            pass: &rt::PASS,
            source: self.task.source_type,
            stated: self.arena.alloc_slice_copy(&rules),
            rules: &[],
        };
        (!rules.is_empty()).then(|| &*self.arena.alloc(upkeep()))
    }

    pub fn function(&self, id: FunctionId) -> &'t Function {
        self.simplified.get(id.0).and_then(Option::as_ref).unwrap_or(&self.task.functions[id.0])
    }

    fn plain_instance(&mut self, id: FunctionId) -> usize {
        let known = self.instances.iter().position(|instance| instance.id == id && instance.fixed.is_none());
        known.unwrap_or_else(|| self.instantiate(id, None, usize::MAX, Rc::default()))
    }

    /// The instance for a call whose arguments have these directions. Each recursion has holes of its own.
    fn instance_for(&mut self, id: FunctionId, arguments: Vec<bool>) -> usize {
        let caller = &self.instances[self.frame.instance];
        let (group, directions) = match self.graph.are_mutual(caller.id, id) {
            true => (caller.group, self.frame.directions.clone()),
            false => (self.instances.len(), Rc::new(self.directions(id, arguments))),
        };
        let (fixed, may_share) = (directions.get(&id).cloned(), self.instances.len() > INSTANCES);
        let fits = |instance: &Instance| {
            instance.id == id && instance.fixed == fixed && (may_share || instance.group == group)
        };
        self.instances.iter().position(fits).unwrap_or_else(|| self.instantiate(id, fixed, group, directions))
    }

    fn instantiate(
        &mut self,
        id: FunctionId,
        fixed: Option<Vec<bool>>,
        group: usize,
        directions: Rc<directions::Directions>,
    ) -> usize {
        let (index, function) = (self.instances.len(), self.function(id));
        let len = function.params.len() as u16;
        let is_fixed = |slot: usize| fixed.as_ref().is_some_and(|fixed| fixed[slot]);
        let bind = |(slot, param)| Binding::new(param, slot as u16, is_fixed(slot));
        let scope: Vec<_> = function.params.iter().enumerate().map(bind).collect();
        let has_choice = scope.iter().filter(|param| !param.fixed).count() > 1;
        let frame = Frame {
            instance: index,
            directions,
            scope,
            next_slot: len,
            slots: len,
            plain: fixed.is_none(),
            ..Frame::default()
        };
        let outer = std::mem::replace(&mut self.frame, frame);
        let mut params = Vec::new();
        for (slot, param) in function.params.iter().enumerate() {
            let direction = match (is_fixed(slot), has_choice) {
                (true, _) => Hole::SECOND,
                (false, true) => {
                    self.choice(HoleKind::Direction, &param.name, &["bidirectional", "unidirectional"], 0)
                }
                (false, false) => Hole::NONE,
            };
            params.push(rt::Param { ty: param.ty, direction });
        }
        self.instances.push(Instance { id, function, fixed, group, compiled: UNCOMPILED });
        let Term { expr: body, .. } = self.term(&function.body);
        let slots = std::mem::replace(&mut self.frame, outer).slots;
        let (params, body) = (self.arena.alloc_slice_copy(&params), &*self.arena.alloc(body));
        let body = match switches::carries_state(id, function, body, self.types) {
            true => self.arena.alloc(rt::Expr::Lift(rt::Lifted::Stateful(&rt::STATEFUL, index as u32, body))),
            false => body,
        };
        let is_recursive = self.graph.is_recursive(id);
        self.instances[index].compiled =
            rt::Function { params, result: function.body.ty, slots, is_recursive, body };
        index
    }

    /// Runs `work` with a new slot, and then takes it and whatever `work` has bound out of scope.
    fn with_slot<T>(&mut self, work: impl FnOnce(&mut Self, u16) -> T) -> T {
        let slot = self.frame.next_slot;
        self.frame.next_slot = slot.saturating_add(1).min(Place::VIEW - 1);
        self.frame.slots = self.frame.slots.max(self.frame.next_slot);
        let result = self.scoped(|this| work(this, slot));
        self.frame.next_slot = slot;
        result
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.frame.scope.len();
        let result = work(self);
        self.frame.scope.truncate(depth);
        result
    }

    /// Compiles a part that only runs forwards.
    fn plain(&mut self, expr: &Expr) -> Term<'a> {
        let before = std::mem::replace(&mut self.frame.plain, true);
        let term = self.term(expr);
        self.frame.plain = before;
        term
    }
}
