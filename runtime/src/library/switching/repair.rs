//! Making a condition hold. A condition only reads, so nothing but open values may give way.

use crate::core::value::{Hold, Open, Value};
use crate::core::{Fail, FirstFailure, Mask, Outcome, Want};
use crate::library::Machine;
use crate::library::fresh::fresh;
use crate::library::hidden::refuse_loss;
use crate::library::terms::{Expr, Filling, Hole, Read, ReadOnly, Rewrite};
use crate::library::tolerance::{is_placeholder, tolerates};

/// How many combinations of values are tried to make one condition hold.
const REPAIRS: usize = 2048;

/// An open place, and the values to try there.
struct Leeway<'a> {
    read: &'a Read<'a>,
    open: &'a Open<'a>,
    values: Vec<Value<'a>>,
}

/// Succeeds if `holds` does, if need be with other fallbacks for the open places among `reads`.
#[inline(never)]
pub(crate) fn repair<'a>(
    machine: &mut Machine<'a>,
    reads: &[&'a [Read<'a>]],
    want: &Want<'a>,
    holds: &dyn Fn(&mut Machine<'a>) -> Outcome,
) -> Outcome {
    let mut leeways = leeways(machine, reads);
    if leeways.is_empty() {
        return holds(machine);
    }
    let mut first = FirstFailure::default();
    let mut picks = vec![0; leeways.len()];
    for round in 0..REPAIRS {
        let try_picks = |machine: &mut Machine<'a>| {
            for (leeway, &pick) in leeways.iter().zip(&picks) {
                let open = machine.arena.alloc(Open {
                    fallback: leeway.values[pick],
                    hold: if leeway.open.hold == Hold::Moved { Hold::Moved } else { Hold::Pinned },
                    ..*leeway.open
                });
                // An earlier pick may have taken this part away.
                if machine.read(leeway.read.place).is_ok() {
                    machine.replace(leeway.read.place, want.derive(Value::Open(open), machine.arena))?;
                }
            }
            holds(machine)
        };
        if machine.attempt(&mut first, try_picks)?.is_some() {
            return Ok(());
        }
        if round == 0 {
            add_candidates(machine, &mut leeways, want)?;
        }
        let Some(next) = (0..picks.len()).rfind(|&at| picks[at] + 1 < leeways[at].values.len()) else {
            break;
        };
        picks[next] += 1;
        picks[next + 1..].fill(0);
    }
    Err(machine.give_up(&first, want, ""))
}

#[inline(never)]
pub(crate) fn put_read_only<'a>(
    machine: &mut Machine<'a>,
    read_only: &'a ReadOnly<'a>,
    want: &Want<'a>,
) -> Outcome {
    let ReadOnly { term, reads, rewrite, refusal, ways_back } = read_only;
    let (holds, mut first) =
        (|machine: &mut Machine<'a>| machine.check(term, want, refusal), FirstFailure::default());
    if !ways_back.is_empty()
        && let Some(way_back) =
            machine.way(*rewrite).checked_sub(Rewrite::Solve as u32).and_then(|at| ways_back.get(at as usize))
        && machine.attempt(&mut first, |machine| machine.put(way_back, want))?.is_some()
    {
        return Ok(());
    }
    let outcome = repair(machine, &[reads], want, &holds);
    if machine.optional(outcome)?.is_some()
        || machine.library.tolerance.is_adding && is_placeholder(want.value) && tolerates(machine, want.at())
    {
        return Ok(());
    }
    if machine.choice(*rewrite, Rewrite::ALL) != Rewrite::Replace {
        return Err(if first.is_none() { Fail } else { machine.give_up(&first, want, refusal) });
    }
    let_go(machine, reads);
    reopen(machine, reads, want)?;
    repair(machine, &[reads], want, &holds)
}

/// Notes that an example has said that the values at `reads` may be replaced.
pub(crate) fn let_go<'a>(machine: &mut Machine<'a>, reads: &'a [Read<'a>]) {
    for read in reads {
        machine.read(read.place).into_iter().for_each(|old| machine.library.overwrites.let_go(old));
    }
}

fn leeways<'a>(machine: &mut Machine<'a>, reads: &[&'a [Read<'a>]]) -> Vec<Leeway<'a>> {
    let leeway = |read: &'a Read<'a>| match machine.read(read.place) {
        Ok(Value::Open(open)) if open.hold != Hold::Carried && !machine.is_frozen(read.place) => {
            Some(Leeway { read, open, values: vec![open.fallback] })
        }
        _ => None,
    };
    reads.iter().copied().flatten().filter_map(leeway).collect()
}

fn add_candidates<'a>(machine: &mut Machine<'a>, leeways: &mut [Leeway<'a>], want: &Want<'a>) -> Outcome {
    for leeway in leeways {
        for candidate in leeway.read.candidates {
            let value = machine.get_filling(candidate, want.value)?.map(Value::settled);
            if let Some(value) = value.filter(|value| !leeway.values.iter().any(|known| known.equals(*value)))
            {
                leeway.values.push(value);
            }
        }
    }
    Ok(())
}

/// Replaces those of `reads` that the view has not decided by open values.
pub(crate) fn reopen<'a>(machine: &mut Machine<'a>, reads: &'a [Read<'a>], want: &Want<'a>) -> Outcome {
    for read in reads {
        let Some(old) = machine.read(read.place).ok().filter(|value| !value.is_open()) else { continue };
        if matches!(machine.written(read.place), Mask::Nothing) {
            let fresh = fresh(machine, read.fresh, read.ty, *want)?;
            machine.observe(|observer| observer.replaced(old));
            let fresh = in_place_of(machine, old, fresh, read.fresh, want)?;
            machine.replace(read.place, want.derive(fresh, machine.arena))?;
        }
    }
    Ok(())
}

/// The `fresh` value that `hole` has made to replace the `old` one. Examples speak only for a source on which
/// their seeds have a value, and a seed that keeps the old data is not to be repaired.
fn in_place_of<'a>(
    machine: &mut Machine<'a>,
    old: Value<'a>,
    fresh: Value<'a>,
    hole: Hole,
    want: &Want<'a>,
) -> Outcome<Value<'a>> {
    let (Filling::Seeds(seeds), Value::Open(open)) = (machine.filling(hole), fresh) else {
        return Ok(fresh);
    };
    for seed in seeds.iter().filter(|seed| matches!(seed.term, Expr::Case(case) if case.arms.len() == 1)) {
        if machine.get_filling(&seed.term, want.value)?.is_none() {
            return Err(refuse_loss(machine, want.at(), "the data that it is computed from", old));
        }
    }
    let is_kept =
        fresh.settled().is(old.settled(), 0) || (!old.text().is_empty() && fresh.text().contains(old.text()));
    Ok(if is_kept { Value::Open(machine.arena.alloc(Open { hold: Hold::Carried, ..*open })) } else { fresh })
}
