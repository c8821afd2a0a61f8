//! A switch of variant keeps the fields that both variants have.

use super::loss::{is_blank, refuse_loss, waives};
use crate::core::value::{Hold, Open, Value};
use crate::core::{Outcome, Want};
use crate::library::terms::{Case, DataKind, Hole, Program, Step, Type, TypeId};
use crate::library::{Machine, Mark};

/// The paths to one field in the old variant and in the new one.
pub(crate) struct SharedField {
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
pub(crate) fn shared_fields(program: &Program<'_>, ty: TypeId, from: u32, to: u32) -> Vec<SharedField> {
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

/// The new variant with the fields of the `old` one, wherever no seed says otherwise.
#[inline(never)]
pub(crate) fn carried<'a>(
    machine: &mut Machine<'a>,
    old: Value<'a>,
    mut new: Value<'a>,
    ty: TypeId,
    waiver: Hole,
) -> Value<'a> {
    for (field, value) in heritage(machine, old, new, ty) {
        let zero = machine.zero(field.ty);
        let Some(seeded) = machine.follow(new, &field.to) else { continue };
        let is_unseeded = seeded.settled().is(zero, 0) || seeded.is_exactly(zero);
        if seeded.settled().is(value, 0) || (is_unseeded && !waives(machine, waiver, value)) {
            new = with_carried(machine, new, &field.to, value);
        } else if !is_unseeded {
            machine.library.overwrites.let_go(value);
        }
    }
    new
}

/// `new` with zeros for the fields that a switch from `old` would carry over anyway.
pub(crate) fn less_carried<'a>(
    machine: &mut Machine<'a>,
    old: Value<'a>,
    mut new: Value<'a>,
    ty: TypeId,
) -> Value<'a> {
    for (field, value) in heritage(machine, old, new, ty) {
        if machine.follow(new, &field.to).is_some_and(|own| own.equals(value)) {
            let zero = machine.zero(field.ty);
            new = with_carried(machine, new, &field.to, zero);
        }
    }
    new
}

fn heritage<'a>(
    machine: &Machine<'a>,
    old: Value<'a>,
    new: Value<'a>,
    ty: TypeId,
) -> Vec<(SharedField, Value<'a>)> {
    let (Some((from, [_, ..])), Some((to, [_, ..]))) = (old.data(), new.data()) else {
        return Vec::new();
    };
    let shared =
        if from == to || old.is_open() { Vec::new() } else { shared_fields(machine.program, ty, from, to) };
    let with_value = |field: SharedField| {
        let value = machine.follow(old, &field.from).filter(|value| !value.is_open())?.settled();
        (!is_blank(value) || value.data().is_some_and(|(tag, _)| tag > 0)).then_some((field, value))
    };
    shared.into_iter().filter_map(with_value).collect()
}

fn with_carried<'a>(machine: &Machine<'a>, whole: Value<'a>, path: &[Step], value: Value<'a>) -> Value<'a> {
    match (path.split_first(), whole) {
        // It keeps its birth, so that an example can ask for another value here.
        (None, Value::Open(open)) => {
            Value::Open(machine.arena.alloc(Open { fallback: value, hold: Hold::Carried, ..*open }))
        }
        (None, _) => value,
        (Some((&step, path)), _) => {
            let whole = machine.unfolded(whole);
            let part = whole.part(step, machine.arena).map(|part| with_carried(machine, part, path, value));
            part.map_or(whole, |part| whole.with_part(step, part, machine.arena))
        }
    }
}

/// Does the same for the variants that were only picked after the arm had run, since it takes any.
#[inline(never)]
pub(crate) fn carry_late<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    index: usize,
    mark: Mark<'a>,
    want: &Want<'a>,
) -> Outcome {
    for read in case.tested {
        let (Ok(Value::Open(open)), Some(old)) =
            (machine.read(read.place), machine.read_at(mark, read.place))
        else {
            continue;
        };
        let fallback = carried(machine, old, open.fallback.settled(), read.ty, case.waiver);
        if fallback.is(open.fallback.settled(), 0) {
            continue;
        }
        let new = Value::Open(machine.arena.alloc(Open { fallback, ..*open }));
        machine.replace(read.place, want.derive(new, machine.arena))?;
        let taken = machine.select(case);
        if machine.optional(taken)? != Some(index) {
            return Err(refuse_loss(machine, want.at(), "the fields of the old variant", old));
        }
    }
    Ok(())
}
