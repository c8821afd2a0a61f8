//! A switch of variant keeps the fields that both variants have.

use super::is_blank;
use crate::machine::{Machine, Mark, Outcome, Want};
use crate::program::{Case, DataKind, Hole, Program, Step, Type, TypeId};
use crate::value::{Hold, Open, Value};

/// The paths to one field in the old variant and in the new one.
pub(super) struct SharedField {
    pub from: Vec<Step>,
    pub to: Vec<Step>,
    ty: TypeId,
}

struct Field<'a> {
    name: &'a str,
    ty: TypeId,
    path: Vec<Step>,
}

/// Fields are the same if they have one type and one name. Those without names go by their position, or by
/// their type where that leaves no doubt. The fields of a struct that a variant wraps count as its own.
pub(super) fn shared_fields(program: &Program<'_>, ty: TypeId, from: u32, to: u32) -> Vec<SharedField> {
    let Type::Data(DataKind::Enum, _, variants) = program.ty(ty) else { return Vec::new() };
    // A value and an error may have one type, and are still not one thing.
    if matches!(variants, [ok, error] if (ok.0, error.0) == ("Ok", "Err")) {
        return Vec::new();
    }
    let [olds, news] = [from, to].map(|tag| fields(program, ty, tag, &[]));
    let pairs = paired(&olds, &news);
    if !pairs.is_empty() {
        return pairs;
    }
    let [olds, news] = [olds, news].map(|own| match &own[..] {
        [only] if only.name == "0" && matches!(program.ty(only.ty), Type::Data(DataKind::Struct, ..)) => {
            fields(program, only.ty, 0, &only.path).into_iter().filter(Field::is_named).collect()
        }
        _ => own,
    });
    paired(&olds, &news)
}

fn fields<'a>(program: &Program<'a>, ty: TypeId, tag: u32, prefix: &[Step]) -> Vec<Field<'a>> {
    let field =
        |(index, &(name, ty))| Field { name, ty, path: [prefix, &[Step::Field(tag, index)]].concat() };
    (0..).zip(program.ty(ty).fields(tag)).map(field).collect()
}

fn paired(olds: &[Field<'_>], news: &[Field<'_>]) -> Vec<SharedField> {
    let is_alone = |fields: &[Field<'_>], ty| fields.iter().filter(|field| field.ty == ty).count() == 1;
    let pair = |old: &Field<'_>| {
        let is_same = |new: &&Field<'_>| {
            let is_only_one =
                !old.is_named() && !new.is_named() && is_alone(olds, old.ty) && is_alone(news, old.ty);
            new.ty == old.ty && (new.name == old.name || is_only_one)
        };
        news.iter().find(is_same).map(|new| SharedField {
            from: old.path.clone(),
            to: new.path.clone(),
            ty: old.ty,
        })
    };
    olds.iter().filter_map(pair).collect()
}

impl Field<'_> {
    fn is_named(&self) -> bool {
        self.name.parse::<u32>().is_err()
    }
}

impl<'a> Machine<'a> {
    /// The new variant with the fields of the `old` one, wherever no seed says otherwise.
    #[inline(never)]
    pub(crate) fn carried(
        &mut self,
        old: Value<'a>,
        mut new: Value<'a>,
        ty: TypeId,
        waiver: Hole,
    ) -> Value<'a> {
        for (field, value) in self.heritage(old, new, ty) {
            let zero = self.zero(field.ty);
            let Some(seeded) = self.follow(new, &field.to) else { continue };
            let is_unseeded = seeded.settled().is(zero, 0) || seeded.is_exactly(zero);
            if seeded.settled().is(value, 0) || (is_unseeded && !self.waives(waiver, value)) {
                new = self.with_carried(new, &field.to, value);
            }
        }
        new
    }

    /// `new` with zeros for the fields that a switch from `old` would carry over anyway.
    pub fn less_carried(&mut self, old: Value<'a>, mut new: Value<'a>, ty: TypeId) -> Value<'a> {
        for (field, value) in self.heritage(old, new, ty) {
            if self.follow(new, &field.to).is_some_and(|own| own.equals(value)) {
                let zero = self.zero(field.ty);
                new = self.with_carried(new, &field.to, zero);
            }
        }
        new
    }

    fn heritage(&self, old: Value<'a>, new: Value<'a>, ty: TypeId) -> Vec<(SharedField, Value<'a>)> {
        let (Some((from, [_, ..])), Some((to, [_, ..]))) = (old.data(), new.data()) else {
            return Vec::new();
        };
        let shared =
            if from == to || old.is_open() { Vec::new() } else { shared_fields(self.program, ty, from, to) };
        let with_value = |field: SharedField| {
            let value = self.follow(old, &field.from).filter(|value| !value.is_open())?.settled();
            (!is_blank(value) || value.data().is_some_and(|(tag, _)| tag > 0)).then_some((field, value))
        };
        shared.into_iter().filter_map(with_value).collect()
    }

    fn with_carried(&self, whole: Value<'a>, path: &[Step], value: Value<'a>) -> Value<'a> {
        match (path.split_first(), whole) {
            // It keeps its birth, so that an example can ask for another value here.
            (None, Value::Open(open)) => {
                Value::Open(self.arena.alloc(Open { fallback: value, hold: Hold::Carried, ..*open }))
            }
            (None, _) => value,
            (Some((&step, path)), _) => {
                let whole = self.unfolded(whole);
                let part = whole.part(step, self.arena).map(|part| self.with_carried(part, path, value));
                part.map_or(whole, |part| whole.with_part(step, part, self.arena))
            }
        }
    }

    /// Does the same for the variants that were only picked after the arm had run, since it takes any.
    #[inline(never)]
    pub(crate) fn carry_late(
        &mut self,
        case: &'a Case<'a>,
        index: usize,
        mark: Mark,
        want: &Want<'a>,
    ) -> Outcome {
        for read in case.tested {
            let (Ok(Value::Open(open)), Some(old)) = (self.read(read.place), self.read_at(mark, read.place))
            else {
                continue;
            };
            let fallback = self.carried(old, open.fallback.settled(), read.ty, case.waiver);
            if fallback.is(open.fallback.settled(), 0) {
                continue;
            }
            let new = Value::Open(self.arena.alloc(Open { fallback, ..*open }));
            self.replace(read.place, want.derive(new, self.arena))?;
            let taken = self.select(case);
            if self.optional(taken)? != Some(index) {
                return Err(self.refuse_loss(want.at(), "the fields of the old variant", old));
            }
        }
        Ok(())
    }
}
