//! New parts of the source. They start open, and what the view leaves open reads as a zero or a seed.

use super::Machine;
use super::terms::{Filling, Hole, Seed, Step, TypeId};
use crate::core::value::{Hold, Open, Value};
use crate::core::{Birth, Observer, Outcome, Want};

/// An open value of the type `ty`, for the sake of `want`.
pub(crate) fn fresh<'a>(
    machine: &mut Machine<'a>,
    hole: Hole,
    ty: TypeId,
    want: Want<'a>,
) -> Outcome<Value<'a>> {
    let zero = machine.zero(ty);
    fresh_from(machine, zero, hole, ty, want)
}

/// An open value that falls back on `blank`, with the seeds of `hole` in it.
pub(crate) fn fresh_from<'a>(
    machine: &mut Machine<'a>,
    blank: Value<'a>,
    hole: Hole,
    ty: TypeId,
    want: Want<'a>,
) -> Outcome<Value<'a>> {
    let fallback = match (machine.filling(hole), machine.program.library.parts.seeds) {
        (Filling::Seeds(seeds), Some(sown)) => sown(machine, blank, seeds, want.value)?,
        _ => blank,
    };
    let birth = |observer: &dyn Observer<'a>| {
        observer.born(Birth { hole, ty, blank, view: want.value, frame: machine.frame() })
    };
    let open =
        Open { ty, fallback, hold: Hold::Loose, depth: 0, trace: machine.observe(birth), at: want.at() };
    Ok(Value::Open(machine.arena.alloc(open)))
}

/// `value` with the `seeds` in it, which read `view`.
pub(super) fn sown<'a>(
    machine: &mut Machine<'a>,
    mut value: Value<'a>,
    seeds: &'a [Seed<'a>],
    view: Value<'a>,
) -> Outcome<Value<'a>> {
    for Seed { in_each_item, path, term } in seeds {
        let Some(seed) = machine.get_filling(term, view)? else { continue };
        let plant = |whole| planted(machine, whole, path, seed).unwrap_or(whole);
        value = match in_each_item {
            true => Value::list(&value.iter().map(plant).collect::<Vec<_>>(), machine.arena),
            false => plant(value),
        };
    }
    Ok(value)
}

pub(crate) fn planted<'a>(
    machine: &Machine<'a>,
    whole: Value<'a>,
    path: &[Step],
    seed: Value<'a>,
) -> Option<Value<'a>> {
    let Some((&step, path)) = path.split_first() else { return Some(seed) };
    Some(whole.with_part(
        step,
        planted(machine, whole.part(step, machine.arena)?, path, seed)?,
        machine.arena,
    ))
}

/// The list with new items at its end, up to `len`. The items of a guess that is too short are all new.
pub(crate) fn padded<'a>(
    machine: &mut Machine<'a>,
    list: Value<'a>,
    len: usize,
    hole: Hole,
    ty: TypeId,
    want: Want<'a>,
) -> Outcome<Value<'a>> {
    if list.len() >= len {
        return Ok(machine.unfolded(list));
    }
    let kept = if list.is_open() { Value::EMPTY } else { list };
    machine.reserve_items(len - kept.len())?;
    let zero = machine.zero(machine.program.part_type(ty, Step::Item(0)));
    // Seeds go by position, for the columns of a row; only so many are ever told apart.
    const SEEDED: usize = 64;
    let blank = Value::List(machine.arena.alloc_slice_fill_copy(len.min(SEEDED), zero));
    let mut fresh = fresh_from(machine, blank, hole, ty, want)?;
    // It stands in for the open list, as a part of whatever that was made with.
    if let (Value::Open(old), Value::Open(new), true) = (list, fresh, list.is_open()) {
        fresh = Value::Open(machine.arena.alloc(Open { depth: old.depth, ..*new }));
    }
    let item = |index: usize| machine.part(fresh, Step::Item(index.min(SEEDED - 1) as u32)).unwrap_or(zero);
    Ok(kept
        .join(Value::List(machine.arena.alloc_slice_fill_iter((kept.len()..len).map(item))), machine.arena))
}
