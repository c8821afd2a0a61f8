//! Making a condition hold. A condition only reads, so nothing but open values may give way.

use super::limits::REPAIRS;
use super::{FirstFailure, Machine, Mask, Outcome, Want};
use crate::program::{Expr, Filling, Hole, Read};
use crate::value::{Hold, Open, Value};

/// An open place, and the values to try there.
struct Leeway<'a> {
    read: &'a Read<'a>,
    open: &'a Open<'a>,
    values: Vec<Value<'a>>,
}

impl<'a> Machine<'a> {
    /// Succeeds if `holds` does, if need be with other fallbacks for the open places among `reads`.
    #[inline(never)]
    pub(crate) fn repair(
        &mut self,
        reads: &[&'a [Read<'a>]],
        want: &Want<'a>,
        holds: impl Fn(&mut Self) -> Outcome,
    ) -> Outcome {
        let mut leeways = self.leeways(reads);
        if leeways.is_empty() {
            return holds(self);
        }
        let mut first = FirstFailure::default();
        let mut picks = vec![0; leeways.len()];
        for round in 0..REPAIRS {
            let try_picks = |machine: &mut Self| {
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
            if self.attempt(&mut first, try_picks)?.is_some() {
                return Ok(());
            }
            if round == 0 {
                self.add_candidates(&mut leeways, want)?;
            }
            let Some(next) = (0..picks.len()).rfind(|&at| picks[at] + 1 < leeways[at].values.len()) else {
                break;
            };
            picks[next] += 1;
            picks[next + 1..].fill(0);
        }
        Err(self.give_up(&first, want, ""))
    }

    fn leeways(&mut self, reads: &[&'a [Read<'a>]]) -> Vec<Leeway<'a>> {
        let leeway = |read: &'a Read<'a>| match self.read(read.place) {
            Ok(Value::Open(open)) if open.hold != Hold::Carried && !self.is_frozen(read.place) => {
                Some(Leeway { read, open, values: vec![open.fallback] })
            }
            _ => None,
        };
        reads.iter().copied().flatten().filter_map(leeway).collect()
    }

    fn add_candidates(&mut self, leeways: &mut [Leeway<'a>], want: &Want<'a>) -> Outcome {
        for leeway in leeways {
            for candidate in leeway.read.candidates {
                let value = self.get_filling(candidate, want.value)?.map(Value::settled);
                if let Some(value) =
                    value.filter(|value| !leeway.values.iter().any(|known| known.equals(*value)))
                {
                    leeway.values.push(value);
                }
            }
        }
        Ok(())
    }

    /// Replaces those of `reads` that the view has not decided by open values.
    pub(crate) fn reopen(&mut self, reads: &'a [Read<'a>], want: &Want<'a>) -> Outcome {
        for read in reads {
            let Some(old) = self.read(read.place).ok().filter(|value| !value.is_open()) else { continue };
            if matches!(self.written(read.place), Mask::Nothing) {
                let fresh = self.fresh(read.fresh, read.ty, *want)?;
                if let Some(birth) = self.log.as_mut().and_then(|log| log.births.last_mut()) {
                    birth.replaced = Some(old);
                }
                let fresh = self.in_place_of(old, fresh, read.fresh, want)?;
                self.replace(read.place, want.derive(fresh, self.arena))?;
            }
        }
        Ok(())
    }

    /// The `fresh` value that `hole` has made to replace the `old` one. Examples speak only for a source on which
    /// their seeds have a value, and a seed that keeps the old data is not to be repaired.
    fn in_place_of(
        &mut self,
        old: Value<'a>,
        fresh: Value<'a>,
        hole: Hole,
        want: &Want<'a>,
    ) -> Outcome<Value<'a>> {
        let (Filling::Seeds(seeds), Value::Open(open)) = (self.filling(hole), fresh) else {
            return Ok(fresh);
        };
        for seed in seeds.iter().filter(|seed| matches!(seed.term, Expr::Case(case) if case.arms.len() == 1))
        {
            if self.get_filling(&seed.term, want.value)?.is_none() {
                return Err(self.refuse_loss(want.at(), "the data that it is computed from", old));
            }
        }
        let is_kept = fresh.settled().is(old.settled(), 0)
            || (!old.text().is_empty() && fresh.text().contains(old.text()));
        Ok(if is_kept { Value::Open(self.arena.alloc(Open { hold: Hold::Carried, ..*open })) } else { fresh })
    }
}
