//! The traced `get` of the core's terms.

use std::cell::Cell;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ptr;

use super::marking::{Marker, Rival};
use super::origin::{Origin, RowKind, Splitter, Traced};
use super::reading::Reading;
use super::{Mark, Presence, Row, Site, TextMarks};
use crate::core::value::{At, Value};
use crate::core::{Fail, Outcome};
use crate::library::Machine;
use crate::library::diff::Identity;
use crate::library::maps::Keys;
use crate::library::terms::{Align, Case, Demand, Expr, Keyed, Lifted, Place, Step, TypeId};
use crate::memory::{HashMap, HashSet};

/// A source with the marks of its view. Items that the `other` source has too are left out.
pub(crate) struct Trace<'p, 'a> {
    pub other: &'p Presence<'a>,
    /// The parameters of the lens.
    pub roots: &'a [Site<'a>],
    /// `None` if the function panics. All that it has reached until then counts as shown.
    pub view: Option<Value<'a>>,
    pub texts: TextMarks<'a>,
    /// The items that have a row, and the records that can move.
    pub items: Vec<&'a Site<'a>>,
    pub records: Vec<&'a Site<'a>>,
    /// Some step takes rows by their position, and some step sorts them.
    pub is_positional: bool,
    pub is_sorted: bool,
    /// Some recursion hides items according to a state.
    pub has_state: bool,
    /// The terms that look for an item and have found none.
    pub(super) absences: HashSet<*const ()>,
    /// Those that have found one, each with an item that would be found once that is gone.
    pub(super) deniable: Vec<(*const (), Traced<'a>)>,
    /// Those of each map that has been looked into, by their keys.
    pub(super) changed_entries: HashMap<*const Site<'a>, (Keys<'a>, Vec<Traced<'a>>)>,
    /// The origins of the slots of all calls under way, and where the current frame starts.
    slots: Vec<Origin<'a>>,
    base: usize,
    shows_all_reached: bool,
    /// What a close reading notes besides.
    pub(super) reading: Option<Reading<'a>>,
}

/// What `term` shows of the texts in `frame`.
pub(crate) fn shown_texts<'a>(
    machine: &mut Machine<'a>,
    frame: &[Value<'a>],
    term: &'a Expr<'a>,
) -> Outcome<TextMarks<'a>> {
    let nothing = Presence::default();
    let mut trace = Trace::new(&nothing, &[]);
    trace.slots = vec![Origin::Slices(None); frame.len()];
    let result = machine.in_frame(frame, |machine| trace.trace(machine, term));
    machine.optional(result)?.into_iter().for_each(|result| trace.marker(machine).show(result));
    trace.texts.sort();
    Ok(trace.texts)
}

impl<'p, 'a> Trace<'p, 'a> {
    fn new(other: &'p Presence<'a>, roots: &'a [Site<'a>]) -> Self {
        Self {
            other,
            roots,
            view: None,
            texts: TextMarks::default(),
            items: Vec::new(),
            records: Vec::new(),
            is_positional: false,
            is_sorted: false,
            has_state: false,
            absences: HashSet::default(),
            deniable: Vec::new(),
            changed_entries: HashMap::default(),
            slots: Vec::new(),
            base: 0,
            shows_all_reached: false,
            reading: None,
        }
    }

    /// A trace that has yet to begin, and the `arguments` of the lens with their origins.
    pub(super) fn start(
        machine: &Machine<'a>,
        arguments: &[Value<'a>],
        other: &'p Presence<'a>,
    ) -> (Self, Vec<Traced<'a>>) {
        let (program, arena) = (machine.program, machine.arena);
        let root = |slot: usize| {
            Site::new(
                arguments[slot],
                program.functions[0].params[slot].ty,
                None,
                Step::Item(slot as u32),
                None,
            )
        };
        let trace = Self::new(other, arena.alloc_slice_fill_with(arguments.len(), root));
        let argument = |(root, &is_fixed): (&'a Site<'a>, _)| match is_fixed {
            true => Traced::untraced(root.value),
            false => Traced { value: root.value, origin: Origin::Copy(root, 0) },
        };
        let arguments = trace.roots.iter().zip(program.fixed).map(argument).collect();
        (trace, arguments)
    }

    /// Traces the lens on these `arguments`. `rival` is the view on the other side of the edit.
    pub fn of(
        machine: &mut Machine<'a>,
        arguments: &[Value<'a>],
        other: &'p Presence<'a>,
        rival: Option<Rival<'a>>,
    ) -> Self {
        let (mut trace, arguments) = Self::start(machine, arguments, other);
        if let Ok(view) = trace.call(machine, 0, &arguments) {
            trace.view = Some(view.value);
            trace.marker(machine).show_view(view, rival, At::VIEW);
        } else if !machine.failure.fatal {
            trace.shows_all_reached = true;
            let _ = trace.call(machine, 0, &arguments);
        }
        trace.texts.sort();
        trace
    }

    /// Marks the items that a term would have found next, where it finds none in the `new` source.
    pub fn deny(&mut self, new: &Trace<'_, 'a>, machine: &Machine<'a>) {
        for (term, item) in std::mem::take(&mut self.deniable) {
            if new.absences.contains(&term) {
                self.marker(machine).claim(item, None);
            }
        }
        self.texts.sort();
    }

    pub(super) fn splitter<'s>(&'s self, machine: &'s Machine<'a>) -> Splitter<'s, 'a> {
        Splitter { other: self.other, machine, is_close: self.reading.is_some() }
    }

    pub(super) fn marker<'s>(&'s mut self, machine: &'s Machine<'a>) -> Marker<'s, 'a> {
        let splitter = Splitter { other: self.other, machine, is_close: false };
        Marker {
            splitter,
            texts: &mut self.texts,
            items: &mut self.items,
            records: &mut self.records,
            at: At::VIEW,
            is_edited: true,
        }
    }

    #[inline(never)]
    pub(super) fn assign(&mut self, machine: &mut Machine<'a>, slot: u16, traced: Traced<'a>) {
        machine.assign(slot, traced.value);
        self.slots[self.base + usize::from(slot)] = traced.origin;
    }

    pub(super) fn has_origin(&self, slot: u16) -> bool {
        !matches!(self.slots.get(self.base + usize::from(slot)), None | Some(Origin::Nowhere))
    }

    pub(super) fn trace(&mut self, machine: &mut Machine<'a>, term: &'a Expr<'a>) -> Outcome<Traced<'a>> {
        match *term {
            Expr::Constant(_) | Expr::Panic(_) | Expr::Construct(_, [], _) | Expr::List([], None) => {
                self.leaf(machine, term)
            }
            Expr::Place(place) => self.read(machine, place),
            _ => machine.nested(|machine| self.trace_compound(machine, term)),
        }
    }

    #[inline(never)]
    fn leaf(&mut self, machine: &mut Machine<'a>, term: &'a Expr<'a>) -> Outcome<Traced<'a>> {
        machine.get(term).map(|value| self.constant(value))
    }

    /// The term that decides the value of `term`, past its `let`s and `case`s.
    #[inline(never)]
    fn tail(&mut self, machine: &mut Machine<'a>, mut term: &'a Expr<'a>) -> Outcome<&'a Expr<'a>> {
        loop {
            term = match *term {
                Expr::Let(binding) => {
                    let bound = self.trace(machine, &binding.bound)?;
                    self.assign(machine, binding.slot, bound);
                    &binding.body
                }
                Expr::Case(case) => self.select(machine, case)?,
                Expr::Shared(_, term) => term,
                Expr::Lift(Lifted::Stateful(.., body)) => {
                    self.has_state = true;
                    body
                }
                Expr::Lift(Lifted::Wrapped(_, term) | Lifted::Step(.., term)) => term,
                _ => return Ok(term),
            };
        }
    }

    /// A recursion has its frame on the stack many times, so each case is a function apart.
    #[inline(never)]
    fn trace_compound(&mut self, machine: &mut Machine<'a>, term: &'a Expr<'a>) -> Outcome<Traced<'a>> {
        let term = self.tail(machine, term)?;
        match *term {
            Expr::Construct(tag, fields @ [_, ..], _) => self.construct(machine, tag, fields),
            Expr::List(items @ [_, ..], rest) | Expr::List(items, rest @ Some(_)) => {
                self.list(machine, items, rest)
            }
            Expr::Call(function, arguments) => {
                let arguments = self.trace_all(machine, arguments)?;
                self.call(machine, function, &arguments)
            }
            Expr::Lift(Lifted::Apply(apply)) => self.apply(machine, apply),
            Expr::Lift(Lifted::Traverse(traverse)) => self.traverse(machine, traverse),
            Expr::Lift(Lifted::Keyed(_, keyed)) => self.keyed(machine, keyed),
            Expr::Lift(Lifted::Solved(_, place, _, term)) => {
                self.formula(machine, term, [*place].into_iter())
            }
            Expr::Lift(Lifted::ReadOnly(read_only)) => {
                self.formula(machine, &read_only.term, read_only.reads.iter().map(|read| read.place))
            }
            Expr::Lift(Lifted::Lazy(inner)) => self.lazily(machine, term, inner),
            Expr::Lift(Lifted::And(left, right)) => self.unless(machine, left, false, right),
            Expr::Lift(Lifted::Or(left, right)) => self.unless(machine, left, true, right),
            _ => self.trace(machine, term),
        }
    }

    /// Where one of the terms fails, the others are still reached.
    #[inline(never)]
    pub(super) fn trace_all(
        &mut self,
        machine: &mut Machine<'a>,
        terms: &'a [Expr<'a>],
    ) -> Outcome<Vec<Traced<'a>>> {
        let mut all = Vec::with_capacity(terms.len());
        for term in terms {
            match self.trace(machine, term) {
                Err(Fail) if self.shows_all_reached && !machine.failure.fatal => {}
                traced => all.push(traced?),
            }
        }
        if all.len() == terms.len() { Ok(all) } else { Err(Fail) }
    }

    #[inline(never)]
    fn read(&mut self, machine: &mut Machine<'a>, Place(slot, path): Place<'a>) -> Outcome<Traced<'a>> {
        if !self.has_origin(slot) {
            return machine.read(Place(slot, path)).map(Traced::untraced);
        }
        let origin = self.slots[self.base + usize::from(slot)];
        let mut traced = Traced { value: machine.read(Place(slot, &[]))?, origin };
        for (depth, &step) in path.iter().enumerate() {
            let part = machine.read(Place(slot, &path[..=depth]))?;
            traced = self.splitter(machine).part(traced, step, part);
            if matches!(step, Step::Item(_) | Step::ItemFromEnd(_)) {
                self.take_by_position(traced);
            }
        }
        if self.shows_all_reached && !traced.value.is_list() && traced.value.fields().is_empty() {
            self.marker(machine).show(traced);
        }
        Ok(traced)
    }

    pub(super) fn take_by_position(&mut self, item: Traced<'a>) {
        match (item.origin, item.value.decided()) {
            (Origin::Owned(_), _) => self.is_positional = true,
            (Origin::Slices(_), Value::Text(text)) => self.texts.rows.push((text, None)),
            _ => {}
        }
    }

    /// The body of the arm that is taken.
    #[inline(never)]
    fn select(&mut self, machine: &mut Machine<'a>, case: &'a Case<'a>) -> Outcome<&'a Expr<'a>> {
        let arm = &case.arms[machine.select(case)?];
        if self.reading.is_some() {
            let places = arm
                .tests
                .iter()
                .map(|test| test.place)
                .chain(case.tested.iter().chain(case.guarded).map(|read| read.place));
            let tested: Vec<_> = places.filter_map(|place| self.read(machine, place).ok()).collect();
            self.reading.iter_mut().for_each(|reading| reading.look_at(&tested, machine.arena));
            return Ok(&arm.body);
        }
        for test in arm.tests {
            let tested = self.read(machine, test.place)?;
            if let (Demand::Equal(_), Value::Text(text), true) =
                (test.demand, tested.value.decided(), tested.has_origin())
            {
                self.texts.syntax.push(text);
            }
            if let (Origin::Copy(site, _), Demand::Tag(_) | Demand::Equal(_)) =
                (tested.unowned().origin, test.demand)
            {
                site.mark(Mark::Matched);
                // The arm stands for the item that it spells out or counts, as a token does for its bytes.
                if site.is_item()
                    && !arm.hides_first
                    && (arm.recurses || matches!(test.demand, Demand::Equal(_)))
                {
                    site.arm.set(site.arm.get().or(Some(ptr::from_ref(arm).cast())));
                    self.marker(machine).claim(tested, None);
                }
            }
        }
        let lists = case.arms.iter().flat_map(|arm| arm.tests).filter(|test| test.place.1.is_empty());
        for test in lists.filter(|_| case.arms.iter().any(|arm| arm.recurses)) {
            let Some(list) = self.read(machine, test.place)?.site() else { continue };
            list.mark(Mark::Recursed);
            if case.arms.iter().any(|arm| arm.hides_first) {
                list.mark(Mark::Sifted);
            }
        }
        Ok(&arm.body)
    }

    #[inline(never)]
    fn construct(
        &mut self,
        machine: &mut Machine<'a>,
        tag: u32,
        fields: &'a [Expr<'a>],
    ) -> Outcome<Traced<'a>> {
        Ok(Traced::data(tag, &self.trace_all(machine, fields)?, machine.arena))
    }

    #[inline(never)]
    fn list(
        &mut self,
        machine: &mut Machine<'a>,
        items: &'a [Expr<'a>],
        rest: Option<&'a Expr<'a>>,
    ) -> Outcome<Traced<'a>> {
        let front = self.front(machine, items)?;
        let Some(rest) = rest else { return Ok(front) };
        Ok(front.join(self.trace(machine, rest)?, machine.arena))
    }

    #[inline(never)]
    fn front(&mut self, machine: &mut Machine<'a>, items: &'a [Expr<'a>]) -> Outcome<Traced<'a>> {
        let items = self.trace_all(machine, items)?;
        let value = Value::collected(items.iter().map(|item| item.value), machine.arena);
        Ok(Traced::list(value, items.into_iter().enumerate().collect(), machine.arena))
    }

    /// A call at the end of a body, or at the end of its list, takes no stack.
    #[inline(never)]
    pub(super) fn call(
        &mut self,
        machine: &mut Machine<'a>,
        function: u32,
        arguments: &[Traced<'a>],
    ) -> Outcome<Traced<'a>> {
        let (mut next, mut fronts) = ((function, arguments.to_vec()), Vec::new());
        loop {
            let function = &machine.program.functions[next.0 as usize];
            let (caller, has_origin) = self.open_frame(&next.1, function.slots);
            let end =
                machine.in_call(function, next.1.iter().map(|own| own.value), |machine| match has_origin {
                    true => self.function_body(machine, function.body, &mut fronts),
                    false => machine.get(function.body).map(|value| Break(Traced::untraced(value))),
                });
            self.slots.truncate(std::mem::replace(&mut self.base, caller));
            match end? {
                Continue(call) => next = call,
                Break(last) => {
                    return Ok(fronts.into_iter().rfold(last, |rest, front| front.join(rest, machine.arena)));
                }
            }
        }
    }

    /// The result behind the `fronts`, or the call that gives it.
    #[inline(never)]
    fn function_body(
        &mut self,
        machine: &mut Machine<'a>,
        mut term: &'a Expr<'a>,
        fronts: &mut Vec<Traced<'a>>,
    ) -> Outcome<ControlFlow<Traced<'a>, (u32, Vec<Traced<'a>>)>> {
        loop {
            term = match self.tail(machine, term)? {
                Expr::List(items, Some(rest)) => {
                    fronts.push(self.front(machine, items)?);
                    rest
                }
                Expr::Call(function, arguments) => {
                    return Ok(Continue((*function, self.trace_all(machine, arguments)?)));
                }
                last => return self.trace(machine, last).map(Break),
            };
        }
    }

    /// Gives the base of the caller's frame, and whether some argument has an origin.
    #[inline(never)]
    fn open_frame(&mut self, arguments: &[Traced<'a>], slots: u16) -> (usize, bool) {
        let caller = std::mem::replace(&mut self.base, self.slots.len());
        self.slots.extend(arguments.iter().map(|argument| argument.origin));
        self.slots.resize(self.base + usize::from(slots), Origin::Nowhere);
        (caller, arguments.iter().any(Traced::has_origin))
    }

    #[inline(never)]
    fn keyed(&mut self, machine: &mut Machine<'a>, keyed: &'a Keyed<'a>) -> Outcome<Traced<'a>> {
        let (view, record) = (self.trace(machine, &keyed.view)?, self.read(machine, keyed.record)?.unowned());
        self.is_positional |= machine.way(keyed.in_place) != 0;
        if !matches!(record.origin, Origin::Copy(..)) {
            return Ok(view);
        }
        let align = keyed.key.map_or(Align::Identity, |field| Align::Key(field as usize));
        let made = (ptr::from_ref(keyed).cast(), keyed.ty, Identity::by(align));
        Ok(owned(view, record, made, RowKind::Record, machine))
    }

    /// A term that runs backwards as a whole is computed from every number that it `reads`, as under a `clamp`.
    #[inline(never)]
    fn formula(
        &mut self,
        machine: &mut Machine<'a>,
        term: &'a Expr<'a>,
        reads: impl Iterator<Item = Place<'a>>,
    ) -> Outcome<Traced<'a>> {
        let result = self.trace(machine, term)?;
        if self.reading.is_some() {
            return Ok(result);
        }
        let is_number = |read: &Traced<'a>| matches!(read.value.decided(), Value::Int(_) | Value::Float(_));
        let mut operands: Vec<_> =
            reads.filter_map(|place| self.read(machine, place).ok().filter(is_number)).collect();
        operands.push(result);
        Ok(if is_number(&result) {
            Traced::computed(result.value, &operands, false, machine.arena)
        } else {
            result
        })
    }

    /// An item that fails unnoticed is left to `get`, and the result then comes from all the variables.
    #[inline(never)]
    fn lazily(
        &mut self,
        machine: &mut Machine<'a>,
        term: &'a Expr<'a>,
        inner: &'a Expr<'a>,
    ) -> Outcome<Traced<'a>> {
        self.trace(machine, inner).or_else(|Fail| {
            let value = machine.get(term)?;
            let frame = machine.frame().iter().zip(&self.slots[self.base..]);
            let variables: Vec<_> = frame.map(|(&value, &origin)| Traced { value, origin }).collect();
            Ok(Traced::computed(value, &variables, false, machine.arena))
        })
    }

    #[inline(never)]
    fn unless(
        &mut self,
        machine: &mut Machine<'a>,
        left: &'a Expr<'a>,
        decisive: bool,
        right: &'a Expr<'a>,
    ) -> Outcome<Traced<'a>> {
        let left = self.trace(machine, left)?;
        if left.value.is_true() == decisive {
            return Ok(left);
        }
        let right = self.trace(machine, right)?;
        Ok(Traced::computed(right.value, &[left, right], false, machine.arena))
    }
}

/// `view`, as the row that a term has made of `owner`.
pub(super) fn owned<'a>(
    view: Traced<'a>,
    owner: Traced<'a>,
    (maker, ty, identity): (*const (), TypeId, Identity<'a>),
    kind: RowKind,
    machine: &Machine<'a>,
) -> Traced<'a> {
    if !owner.has_origin() {
        return view;
    }
    let row = Row { owner, value: view.value, ty, identity, kind, maker, is_entered: Cell::new(false) };
    view.owned_by(machine.arena.alloc(row), machine.arena)
}
