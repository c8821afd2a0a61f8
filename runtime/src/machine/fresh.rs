//! New parts of the source. They start open, and what the view leaves open reads as a zero or a seed.

use super::{At, Birth, Machine, Outcome, Want};
use crate::program::{Expr, Filling, Hole, Seed, Step, Type, TypeId};
use crate::value::{Hold, Open, Path, Value};

impl<'a> Machine<'a> {
    pub fn zero(&mut self, id: TypeId) -> Value<'a> {
        match self.program.ty(id) {
            Type::Int(_) | Type::Char => Value::from_int(0),
            Type::Float(_) => Value::Float(0.0),
            Type::Text => Value::Text(""),
            Type::List(_) => Value::EMPTY,
            Type::Opaque(_) => {
                self.zeros.resize(self.program.types.len(), None);
                *self.zeros[id.0 as usize].insert(Value::Absent(id))
            }
            Type::Data(_, tag, _) => {
                self.zeros.resize(self.program.types.len(), None);
                let zero = self.zeros[id.0 as usize].unwrap_or_else(|| self.blank(id, tag));
                *self.zeros[id.0 as usize].insert(zero)
            }
        }
    }

    /// Whether a value without a zero was called for.
    pub(super) fn may_lack_a_value(&self) -> bool {
        self.zeros.iter().any(|zero| matches!(zero, Some(Value::Absent(_))))
    }

    /// The constructor with this tag, and zeros for its fields.
    pub(crate) fn blank(&mut self, ty: TypeId, tag: u32) -> Value<'a> {
        let (fields, arena) = (self.program.ty(ty).fields(tag), self.arena);
        Value::Data(tag, arena.alloc_slice_fill_iter(fields.iter().map(|field| self.zero(field.1))))
    }

    /// An open value of the type `ty`, for the sake of `want`.
    pub(crate) fn fresh(&mut self, hole: Hole, ty: TypeId, want: Want<'a>) -> Outcome<Value<'a>> {
        let zero = self.zero(ty);
        self.fresh_from(zero, hole, ty, want)
    }

    /// An open value that falls back on `blank`, with the seeds of `hole` in it.
    pub(crate) fn fresh_from(
        &mut self,
        blank: Value<'a>,
        hole: Hole,
        ty: TypeId,
        want: Want<'a>,
    ) -> Outcome<Value<'a>> {
        let mut fallback = blank;
        if let Filling::Seeds(seeds) = self.filling(hole) {
            for Seed { in_each_item, path, term } in seeds {
                let Some(seed) = self.get_filling(term, want.value)? else { continue };
                let plant = |whole| self.planted(whole, path, seed).unwrap_or(whole);
                fallback = match in_each_item {
                    true => Value::list(&fallback.iter().map(plant).collect::<Vec<_>>(), self.arena),
                    false => plant(fallback),
                };
            }
        }
        let frame = if self.log.is_some() { self.frame() } else { &[] };
        let birth = self.log.as_mut().map(|log| {
            log.births.push(Birth { hole, ty, blank, view: want.value, frame, replaced: None });
            log.births.len() as u32 - 1
        });
        Ok(Value::Open(self.arena.alloc(Open {
            ty,
            fallback,
            hold: Hold::Loose,
            birth,
            path: None,
            at: want.at(),
        })))
    }

    pub(crate) fn planted(&self, whole: Value<'a>, path: &[Step], seed: Value<'a>) -> Option<Value<'a>> {
        let Some((&step, path)) = path.split_first() else { return Some(seed) };
        Some(whole.with_part(step, self.planted(whole.part(step, self.arena)?, path, seed)?, self.arena))
    }

    /// The value of a filling for this view, or `None` if it has none.
    pub(super) fn get_filling(&mut self, term: &'a Expr<'a>, view: Value<'a>) -> Outcome<Option<Value<'a>>> {
        self.view = view;
        let value = self.get(term);
        self.optional(value)
    }

    /// The list with new items at its end, up to `len`. The items of a guess that is too short are all new.
    pub(crate) fn padded(
        &mut self,
        list: Value<'a>,
        len: usize,
        hole: Hole,
        ty: TypeId,
        want: Want<'a>,
    ) -> Outcome<Value<'a>> {
        if list.len() >= len {
            return Ok(self.unfolded(list));
        }
        let kept = if list.is_open() { Value::EMPTY } else { list };
        self.reserve_items(len - kept.len())?;
        let zero = self.zero(self.program.part_type(ty, Step::Item(0)));
        // Seeds go by position, for the columns of a row; only so many are ever told apart.
        const SEEDED: usize = 64;
        let blank = Value::List(self.arena.alloc_slice_fill_copy(len.min(SEEDED), zero));
        let fresh = self.fresh_from(blank, hole, ty, want)?;
        let item = |index: usize| self.part(fresh, Step::Item(index.min(SEEDED - 1) as u32)).unwrap_or(zero);
        Ok(kept.join(Value::List(self.arena.alloc_slice_fill_iter((kept.len()..len).map(item))), self.arena))
    }

    /// The old value of a term. It is open if it rests on an open value, or if the term has none.
    #[inline]
    pub(crate) fn old(&mut self, term: &'a Expr<'a>, ty: TypeId, at: At<'a>) -> Outcome<Value<'a>> {
        let (value, guessed) = self.watching_guesses(|machine| machine.get(term));
        match self.optional(value)? {
            Some(value) if !guessed || value.is_open() => Ok(value),
            value => Ok(self.guess(value, ty, at)),
        }
    }

    #[inline(never)]
    pub(crate) fn guess(&mut self, value: Option<Value<'a>>, ty: TypeId, at: At<'a>) -> Value<'a> {
        let fallback = value.unwrap_or_else(|| self.zero(ty));
        Value::Open(self.arena.alloc(Open { ty, fallback, hold: Hold::Loose, birth: None, path: None, at }))
    }

    /// The part of `whole` at `step`. A part of an open value is open.
    #[inline]
    pub(super) fn part(&self, whole: Value<'a>, step: Step) -> Option<Value<'a>> {
        let part = whole.part(step, self.arena)?;
        let (Value::Open(open), true) = (whole, whole.is_open() && !matches!(part, Value::Open(_))) else {
            return Some(part);
        };
        let path = open.birth.map(|_| &*self.arena.alloc(Path(step, open.path)));
        Some(Value::Open(self.arena.alloc(Open {
            ty: self.program.part_type(open.ty, step),
            fallback: part,
            path,
            ..*open
        })))
    }

    /// An open constructor or list as a closed one with open parts.
    #[inline]
    pub(crate) fn unfolded(&self, value: Value<'a>) -> Value<'a> {
        if !value.is_open() {
            return value;
        }
        let parts = |len: usize, step: &dyn Fn(u32) -> Step| {
            &*self
                .arena
                .alloc_slice_fill_with(len, |at| self.part(value, step(at as u32)).unwrap_or(Value::NONE))
        };
        match value.settled() {
            Value::Data(tag, fields) => Value::Data(tag, parts(fields.len(), &|at| Step::Field(tag, at))),
            // The items of a long guess are mostly old data, and stay closed.
            list if list.is_list() && list.len() <= 64 => Value::List(parts(list.len(), &Step::Item)),
            list if list.is_list() => list,
            _ => value,
        }
    }

    /// Whether `value` has an open part, so that being equal to the view is not enough.
    pub(crate) fn may_be_a_guess(&self, value: Value<'a>) -> bool {
        self.switched && value.has_open_part()
    }

    /// The value with its open fields pinned, if it has any.
    pub(super) fn relied_on(&self, value: Value<'a>) -> Option<Value<'a>> {
        if value.is_open() {
            return Some(self.pinned(value));
        }
        // A list or a tree is not searched, as a recursion would do that at each of its levels.
        let (tag, fields) = value.data().filter(|(_, fields)| fields.iter().any(|field| field.is_open()))?;
        Some(Value::Data(
            tag,
            self.arena.alloc_slice_fill_iter(fields.iter().map(|field| self.pinned(*field))),
        ))
    }

    /// The value, marked as relied on if it is open.
    pub(crate) fn pinned(&self, value: Value<'a>) -> Value<'a> {
        match value {
            Value::Open(open @ Open { hold: Hold::Loose | Hold::Renewed, .. }) => {
                Value::Open(self.arena.alloc(Open { hold: Hold::Pinned, ..*open }))
            }
            value => value,
        }
    }
}
