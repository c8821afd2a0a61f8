//! Evaluation over a source that `put` has partly made up. What rests on an open value is only a guess.

use super::{Machine, Outcome};
use crate::core::Library;
use crate::core::program::Expr;
use crate::core::types::{Step, Type, TypeId};
use crate::core::value::{At, Hold, Open, Value};

#[derive(Default)]
pub(super) struct Guesses<'a> {
    /// How often an open value was looked into.
    pub count: usize,
    /// The source at hand is not the user's own, but what a reconciler made of it.
    is_switched: bool,
    zeros: Vec<Option<Value<'a>>>,
}

impl<'a, L: Library<'a>> Machine<'a, L> {
    /// Looks into `value`, and notes if that is a guess.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn inspect(&mut self, value: Value<'a>) -> Value<'a> {
        if let Value::Open(_) | Value::Lent(..) = value {
            self.guesses.count += usize::from(value.is_open());
            return value.settled();
        }
        value
    }

    /// The result of `work`, and whether it rests on an open value.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn watching_guesses<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let before = self.guesses.count;
        (work(self), self.guesses.count != before)
    }

    /// Runs `work` on a source that a reconciler made.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn as_switched<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.guesses.is_switched, true);
        let result = work(self);
        self.guesses.is_switched = before;
        result
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn is_switched(&self) -> bool {
        self.guesses.is_switched
    }

    pub fn zero(&mut self, id: TypeId) -> Value<'a> {
        match self.program.ty(id) {
            Type::Int(_) | Type::Char => Value::from_int(0),
            Type::Float(_) => Value::Float(0.0),
            Type::Text => Value::Text(""),
            Type::List(_) => Value::EMPTY,
            Type::Opaque(_) => {
                self.guesses.zeros.resize(self.program.types.len(), None);
                *self.guesses.zeros[id.0 as usize].insert(Value::Absent(id))
            }
            Type::Data(_, tag, _) => {
                self.guesses.zeros.resize(self.program.types.len(), None);
                let zero = self.guesses.zeros[id.0 as usize].unwrap_or_else(|| self.blank(id, tag));
                *self.guesses.zeros[id.0 as usize].insert(zero)
            }
        }
    }

    /// Whether a value without a zero was called for.
    pub fn may_lack_a_value(&self) -> bool {
        self.guesses.zeros.iter().any(|zero| matches!(zero, Some(Value::Absent(_))))
    }

    /// The constructor with this tag, and zeros for its fields.
    pub fn blank(&mut self, ty: TypeId, tag: u32) -> Value<'a> {
        let (fields, arena) = (self.program.ty(ty).fields(tag), self.arena);
        Value::Data(tag, arena.alloc_slice_fill_iter(fields.iter().map(|field| self.zero(field.1))))
    }

    /// The old value of a term. It is open if it rests on an open value, or if the term has none.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn old(&mut self, term: &'a Expr<'a, L>, ty: TypeId, at: At<'a>) -> Outcome<Value<'a>> {
        let (value, guessed) = self.watching_guesses(|machine| machine.get(term));
        match self.optional(value)? {
            Some(value) if !guessed || value.is_open() => Ok(value),
            value => Ok(self.guess(value, ty, at)),
        }
    }

    #[inline(never)]
    pub fn guess(&mut self, value: Option<Value<'a>>, ty: TypeId, at: At<'a>) -> Value<'a> {
        let fallback = value.unwrap_or_else(|| self.zero(ty));
        Value::Open(self.arena.alloc(Open { ty, fallback, hold: Hold::Loose, depth: 0, trace: None, at }))
    }

    /// The part of `whole` at `step`. A part of an open value is open.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn part(&self, whole: Value<'a>, step: Step) -> Option<Value<'a>> {
        let part = whole.part(step, self.arena)?;
        let (Value::Open(open), true) = (whole, whole.is_open() && !matches!(part, Value::Open(_))) else {
            return Some(part);
        };
        let trace = open.trace.and_then(|whole| self.observe(|observer| observer.part(whole, step)));
        Some(Value::Open(self.arena.alloc(Open {
            ty: self.program.part_type(open.ty, step),
            fallback: part,
            depth: open.depth.saturating_add(1),
            trace,
            ..*open
        })))
    }

    /// An open constructor or list as a closed one with open parts.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn unfolded(&self, value: Value<'a>) -> Value<'a> {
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
    pub fn may_be_a_guess(&self, value: Value<'a>) -> bool {
        self.guesses.is_switched && value.has_open_part()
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
    pub fn pinned(&self, value: Value<'a>) -> Value<'a> {
        match value {
            Value::Open(open @ Open { hold: Hold::Loose | Hold::Renewed, .. }) => {
                Value::Open(self.arena.alloc(Open { hold: Hold::Pinned, ..*open }))
            }
            value => value,
        }
    }
}
