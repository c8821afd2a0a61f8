//! The macro cannot run a stated rule that needs compiled code. It takes each such rule to give what the example has.

use synbit_runtime::program::{Fate, Step};
use synbit_runtime::upkeep::{Evaluate, Keeper, Situation, with_part_at};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Evaluator};

use super::Search;
use crate::core_lang::TypeId;
use crate::examples::Edit;
use crate::stated::Compiled;

struct Trust<'t, 's> {
    rules: &'t [Compiled<'s>],
    updated: Value<'s>,
    arena: &'s Arena,
}

impl<'s> Keeper<'s> for Trust<'_, 's> {
    fn keeps(&self, record: TypeId, _: Fate) -> bool {
        self.rules.iter().any(|own| own.is_untried && own.rule.record == record)
    }

    fn reads_lists(&self, _: TypeId) -> bool {
        false
    }

    fn keep(&mut self, situation: &Situation<'_, 's>, _: Evaluate<'_, 's>) -> Value<'s> {
        let rules = self.rules.iter().filter(|own| own.is_untried && own.rule.record == situation.ty);
        rules.flat_map(|own| own.rule.fields).fold(situation.frame[0], |record, field| {
            let mut path = situation.path.iter().chain(field.path);
            let asked = path.try_fold(self.updated, |whole, step: &Step| whole.part(*step, self.arena));
            asked.and_then(|asked| with_part_at(record, field.path, asked, self.arena)).unwrap_or(record)
        })
    }
}

impl<'a> Search<'_, 'a> {
    /// `result`, with the example's values in the fields of those rules.
    pub(super) fn with_untried_rules<'s>(
        &self,
        result: Value<'s>,
        edit: &Edit<'a>,
        evaluator: &mut Evaluator<'s>,
        arena: &'s Arena,
    ) -> Value<'s>
    where
        'a: 's,
    {
        let rules = &self.sketch.stated;
        let Some(updated) = edit.updated.filter(|_| rules.iter().any(|rule| rule.is_untried)) else {
            return result;
        };
        let mut trust = Trust { rules, updated, arena };
        evaluator.show_records(&mut trust, edit.source_type, [edit.source, result]).unwrap_or(result)
    }
}
