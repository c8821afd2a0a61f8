//! Hidden fields that change with an edit, such as a revision or a position. The old source and the one that `put`
//! has made go in, and the one to store comes out.

mod fate;
mod stated;
mod walk;

pub use stated::with_part_at;
pub(crate) use walk::walk;
pub use walk::{Evaluate, Keeper, Situation, parent_of};

use super::Machine;
pub use super::terms::Pass;
use super::terms::slots::{ADDED, GREATEST};
use super::terms::{Fate, Rule, Step, TypeId, Upkeep};
use crate::core::Outcome;
use crate::core::value::{At, Value};
use crate::memory::Arena;

pub static PASS: Pass = Pass(|machine, upkeep, fixed, [old, new]| {
    let mut rules = Rules { upkeep, fixed, arena: machine.arena, failed: None };
    let kept = walk(machine, &mut rules, upkeep.source, [old, new])?;
    let Some(field) = rules.failed else { return Ok(kept) };
    let reason = format!("leaves {field} without a value, as its rule would panic");
    Err(machine.refuse(At::VIEW, machine.arena.alloc_str(&reason)))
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
    upkeep: &'a Upkeep<'a>,
    fixed: &'r [Value<'a>],
    arena: &'a Arena,
    /// The first field whose rule has given no value.
    failed: Option<String>,
}

impl<'a> Keeper<'a> for Rules<'_, 'a> {
    fn keeps(&self, record: TypeId, fate: Fate) -> bool {
        self.upkeep.rules.iter().any(|rule| rule.record == record && rule.fates.contains(&fate))
            || self.upkeep.stated.iter().any(|rule| rule.record == record && rule.may_apply_to(fate))
    }

    fn reads_lists(&self, record: TypeId) -> bool {
        self.upkeep.rules.iter().any(|rule| rule.record == record && rule.reads_lists)
            || self
                .upkeep
                .stated
                .iter()
                .any(|rule| rule.record == record && rule.reads_any(&[GREATEST, ADDED]))
    }

    fn keep(&mut self, situation: &Situation<'_, 'a>, evaluate: Evaluate<'_, 'a>) -> Value<'a> {
        let mut frame = [&situation.frame[..], self.fixed].concat();
        for rule in self.upkeep.stated.iter().filter(|rule| rule.applies_in(situation, self.arena)) {
            if let Err(name) = rule.run(&mut frame, evaluate, self.arena) {
                self.failed.get_or_insert_with(|| format!("`{name}`"));
            }
        }
        let applies = |rule: &&Rule<'a>| {
            rule.record == situation.ty
                && rule.fates.contains(&situation.fate)
                && (situation.is_final || !rule.is_late)
        };
        for rule in self.upkeep.rules.iter().filter(applies) {
            let step = Step::Field(0, rule.field);
            let own = frame[0].part(step, self.arena).filter(|own| !own.is_open());
            match evaluate(&rule.term, &frame) {
                Some(value) if own.is_some_and(|own| own.is_exactly(value)) => {}
                Some(value) => frame[0] = frame[0].with_part(step, value.settled(), self.arena),
                None if situation.is_final => _ = self.failed.get_or_insert_with(|| "a hidden field".into()),
                None => {}
            }
        }
        frame[0]
    }
}
