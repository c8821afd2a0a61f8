//! Hidden fields that change with an edit, such as a revision or a position. The old source and the one that `put`
//! has made go in, and the one to store comes out.

mod fate;
mod walk;

pub(crate) use walk::walk;
pub use walk::{Evaluate, Keeper, Situation};

use super::Machine;
pub use super::terms::Pass;
use super::terms::{Fate, Rule, Step, TypeId, Upkeep};
use crate::core::Outcome;
use crate::core::value::{At, Value};
use crate::memory::Arena;

pub static PASS: Pass = Pass(|machine, upkeep, fixed, [old, new]| {
    let mut rules =
        Rules { rules: upkeep.rules, key: upkeep.key, fixed, arena: machine.arena, has_failed: false };
    let kept = walk(machine, &mut rules, upkeep.source, [old, new])?;
    if rules.has_failed {
        return Err(
            machine.refuse(At::VIEW, "leaves a hidden field without a value, as its rule would panic")
        );
    }
    Ok(kept)
});

impl std::fmt::Debug for Pass {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("PASS")
    }
}

impl<'a> Upkeep<'a> {
    pub(crate) fn run(
        &'a self,
        machine: &mut Machine<'a>,
        fixed: &[Value<'a>],
        sources: [Value<'a>; 2],
    ) -> Outcome<Value<'a>> {
        (self.pass.0)(machine, self, fixed, sources)
    }
}

struct Rules<'r, 'a> {
    rules: &'a [Rule<'a>],
    key: &'a str,
    fixed: &'r [Value<'a>],
    arena: &'a Arena,
    has_failed: bool,
}

impl<'a> Keeper<'a> for Rules<'_, 'a> {
    fn keeps(&self, record: TypeId, fate: Fate) -> bool {
        self.rules.iter().any(|rule| rule.record == record && rule.fates.contains(&fate))
    }

    fn key(&self) -> &str {
        self.key
    }

    fn reads_lists(&self, record: TypeId) -> bool {
        self.rules.iter().any(|rule| rule.record == record && rule.reads_lists)
    }

    fn keep(&mut self, situation: &Situation<'_, 'a>, evaluate: Evaluate<'_, 'a>) -> Value<'a> {
        let mut frame = [&situation.frame[..], self.fixed].concat();
        let applies = |rule: &&Rule<'a>| rule.record == situation.ty && rule.fates.contains(&situation.fate);
        for rule in self.rules.iter().filter(applies) {
            let step = Step::Field(0, rule.field);
            let own = frame[0].part(step, self.arena).filter(|own| !own.is_open());
            match evaluate(&rule.term, &frame) {
                Some(value) if own.is_some_and(|own| own.is_exactly(value)) => {}
                Some(value) => frame[0] = frame[0].with_part(step, value.settled(), self.arena),
                None => self.has_failed |= situation.is_final,
            }
        }
        frame[0]
    }
}
