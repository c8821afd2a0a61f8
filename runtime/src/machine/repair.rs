//! Making a condition hold. A condition only reads, so nothing but open values may give way.

use super::limits::REPAIRS;
use super::{FirstFailure, Machine, Mask, Outcome, Want};
use crate::program::Read;
use crate::value::{Open, Value};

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
                        pinned: true,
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
            Ok(Value::Open(open)) if !self.is_frozen(read.place) => {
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
            let is_closed = self.read(read.place).is_ok_and(|value| !value.is_open());
            if is_closed && matches!(self.written(read.place), Mask::Nothing) {
                let fresh = self.fresh(read.fresh, read.ty, *want)?;
                self.replace(read.place, want.derive(fresh, self.arena))?;
            }
        }
        Ok(())
    }
}
