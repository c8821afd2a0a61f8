//! Running a whole lens.

use super::{At, Failure, Machine, Outcome, Want};
use crate::program::{Expr, Type};
use crate::value::Value;
use crate::{Arena, Error, ErrorKind, with_stack};

impl<'a> Machine<'a> {
    /// The view of `source`.
    pub fn get_lens(&mut self, fixed: &[Value<'a>], source: Value<'a>) -> Result<Value<'a>, Error> {
        let view = self.run_get(fixed, source).map_err(|_| self.error())?;
        if self.deferred.is_some() { self.weigh(view).map(|()| view) } else { Ok(view) }
    }

    /// Fails unless every part of `view` exists, and all of them fit in memory once none is shared.
    pub(crate) fn weigh(&mut self, view: Value<'a>) -> Result<(), Error> {
        let mut room = self.meter.limits.memory;
        self.take_room(view, &mut room).map_err(|_| self.error())
    }

    fn take_room(&mut self, value: Value<'a>, room: &mut usize) -> Outcome {
        const BYTES_PER_PART: usize = 16;
        self.pull(value)?;
        let parts = value.fields().len().saturating_add(value.len());
        let bytes = parts.saturating_mul(BYTES_PER_PART).saturating_add(value.text().len());
        *room = room.checked_sub(bytes).ok_or_else(|| self.out_of_memory())?;
        if parts == 0 {
            return Ok(());
        }
        with_stack(|| {
            value.fields().iter().copied().chain(value.iter()).try_for_each(|part| self.take_room(part, room))
        })
    }

    fn run_get(&mut self, fixed: &[Value<'a>], source: Value<'a>) -> Outcome<Value<'a>> {
        self.load_arguments(fixed, source);
        self.memo.enabled = false;
        let view = self.call(0, 0)?;
        // A rope can be far longer than the memory that it takes.
        self.reserve(view.len())?;
        Ok(view)
    }

    /// The updated source, which may have open parts. [`Self::close`] has yet to check it.
    pub fn put_lens(
        &mut self,
        fixed: &[Value<'a>],
        source: Value<'a>,
        view: Value<'a>,
    ) -> Result<Value<'a>, Error> {
        self.choices.reserve();
        self.run_put(fixed, source, view)?;
        if self.moves.has_arrivals() {
            let types = self.source_slots().map(|slot| self.program.functions[0].params[slot].ty);
            let old: Vec<_> = self.source_parts(&source).iter().copied().zip(types).collect();
            let new: Vec<_> = self.source_slots().map(|slot| self.values[slot]).collect();
            if self.find_departures(&old, &new) {
                self.run_put(fixed, source, view)?;
            }
        }
        let mut parts = self.source_slots().map(|slot| self.values[slot]);
        Ok(match self.program.fixed.len() - fixed.len() {
            1 => parts.next().unwrap_or(Value::NONE),
            len => {
                Value::Data(0, self.arena.alloc_slice_fill_with(len, |_| parts.next().unwrap_or(Value::NONE)))
            }
        })
    }

    fn run_put(&mut self, fixed: &[Value<'a>], source: Value<'a>, view: Value<'a>) -> Result<(), Error> {
        self.load_arguments(fixed, source);
        (self.memo.enabled, self.is_checked) = (true, false);
        self.put_frame(0, 0, &Want::all(view, At::VIEW)).map_err(|_| self.error())
    }

    fn source_slots(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.program.fixed.iter().enumerate().filter(|(_, fixed)| !**fixed).map(|(slot, _)| slot)
    }

    /// The source as one value a parameter.
    fn source_parts<'s>(&self, source: &'s Value<'a>) -> &'s [Value<'a>] {
        if self.source_slots().count() == 1 { std::slice::from_ref(source) } else { source.fields() }
    }

    /// The closing check: `updated` lacks no value, and its view is `view`.
    pub fn close(&mut self, fixed: &[Value<'a>], updated: Value<'a>, view: Value<'a>) -> Result<(), Error> {
        self.check_whole(updated)?;
        if self.is_checked {
            return Ok(());
        }
        if self.arena.is_small() {
            return self.compare_view(fixed, updated, view);
        }
        // What the check of a large source computes is freed before the result is made.
        let scratch = Arena::new();
        let mut checker = Machine::new(self.program, self.opaques, &scratch, self.meter.limits);
        let outcome = checker.compare_view(fixed, updated, view);
        self.charge(checker.steps());
        outcome
    }

    /// Fails if `updated` lacks a value.
    pub(crate) fn check_whole(&mut self, updated: Value<'a>) -> Result<(), Error> {
        if self.may_lack_a_value() { self.find_absent(updated).map_err(|_| self.error()) } else { Ok(()) }
    }

    fn compare_view(&mut self, fixed: &[Value<'a>], source: Value<'a>, view: Value<'a>) -> Result<(), Error> {
        let actual = self.run_get(fixed, source);
        let outcome = actual.and_then(|actual| {
            self.expect(Want::all(view, At::VIEW), actual, "would not read back the same")
        });
        outcome.map_err(|_| self.error())
    }

    /// The value of a closed term, or of a filling in the frame that a log recorded.
    pub fn get_term(
        &mut self,
        term: &'a Expr<'a>,
        frame: &[Value<'a>],
        view: Value<'a>,
    ) -> Result<Value<'a>, Error> {
        self.values.clear();
        self.values.extend_from_slice(frame);
        (self.view, self.memo.enabled) = (view, false);
        self.get(term).map_err(|_| self.error())
    }

    fn load_arguments(&mut self, fixed: &[Value<'a>], source: Value<'a>) {
        let lens = &self.program.functions[0];
        self.masks.clear();
        self.values.clear();
        self.values.reserve(usize::from(lens.slots) + 4);
        let (mut fixed, mut parts) = (fixed.iter(), self.source_parts(&source).iter());
        let argument = |is_fixed: &bool| if *is_fixed { fixed.next() } else { parts.next() };
        self.values.extend(self.program.fixed.iter().filter_map(argument));
    }

    fn find_absent(&mut self, source: Value<'a>) -> Outcome {
        let types = self.source_slots().map(|slot| self.program.functions[0].params[slot].ty);
        let mut pending: Vec<_> = self
            .source_parts(&source)
            .iter()
            .zip(types)
            .map(|(&part, ty)| (part, ty, At::VIEW, ""))
            .collect();
        while let Some((value, id, at, field)) = pending.pop() {
            match (value, self.program.ty(id)) {
                (Value::Open(open), _) => pending.push((open.fallback, id, open.at, field)),
                (Value::Data(tag, fields), ty) => {
                    for (&value, &(name, ty)) in fields.iter().zip(ty.fields(tag)).rev() {
                        pending.push((value, ty, at, if name.parse::<u32>().is_ok() { field } else { name }));
                    }
                }
                (Value::Lent(_), _) => {}
                (Value::Absent(_), ty) => return Err(self.missing(ty, at, field)),
                (list, Type::List(ty)) => pending.extend(list.iter().map(|item| (item, ty, at, field))),
                _ => {}
            }
        }
        Ok(())
    }

    fn missing(&mut self, ty: Type<'a>, at: At<'a>, field: &str) -> super::Fail {
        let name = if let Type::Opaque(name) = ty { name } else { "value" };
        let part = if field.is_empty() { "a hidden part".to_owned() } else { format!("the field `{field}`") };
        let reason =
            format!("needs a new `{name}` for {part}; add an example that shows which value it takes");
        let reason = self.arena.alloc_str(&reason);
        self.failure = Failure { kind: ErrorKind::MissingValue, at: Some(at), reason, ..Failure::default() };
        super::Fail
    }
}
