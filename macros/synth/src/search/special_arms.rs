//! A `match` with special arms and a general one, as a catch-all variant and an override have. An example can ask
//! that each view which a special arm gives goes to that arm, and every other to the general one.

use synbit_runtime::program::Hole;

use super::Search;
use super::enumerate::PLAIN_LITERAL;
use super::terms::view_binding;
use super::trial::Trial;
use crate::core_lang::{Expr, ExprKind, Types, VarId};
use crate::fillings::{Fill, Fillings};
use crate::sketch::HoleKind;

impl<'a> Search<'_, 'a> {
    /// Such candidates: those that have to go before a condition which names only an example's arm, and the others.
    pub(super) fn special_arms_first(
        &mut self,
        fillings: &Fillings<'a>,
        trial: &Trial<'_>,
    ) -> [Vec<Fillings<'a>>; 2] {
        let (mut moves, mut cases) = ([Vec::new(), Vec::new()], Vec::new());
        for hole in trial.suspects() {
            let HoleKind::Exit { siblings, .. } = self.sketch.info(hole).kind.clone() else { continue };
            if cases.contains(&siblings[0]) || siblings.iter().any(|&own| fillings.get(own).is_some()) {
                continue;
            }
            cases.push(siblings[0]);
            let specials: Vec<_> = siblings.iter().filter_map(|&own| self.special(own)).collect();
            let is_apt = specials.len() > 1 || specials.iter().any(Expr::is_place);
            if is_apt && specials.len() < siblings.len() {
                let filled =
                    siblings.iter().fold(fillings.clone(), |all, &own| self.with_exit(all, own, &specials));
                moves[usize::from(specials.len() == 1)].push(filled);
            }
        }
        moves
    }

    fn special(&self, exit: Hole) -> Option<Expr> {
        if let HoleKind::Exit { special, .. } = &self.sketch.info(exit).kind { special.clone() } else { None }
    }

    fn with_exit(&mut self, fillings: Fillings<'a>, exit: Hole, specials: &[Expr]) -> Fillings<'a> {
        let HoleKind::Exit { context, special, .. } = self.sketch.info(exit).kind.clone() else {
            return fillings;
        };
        let mut view = view_binding(context.view);
        view.variable.id = VarId(usize::MAX);
        let test = |name, other: &Expr| Expr::apply(name, [view.variable.expr(), other.clone()], Types::BOOL);
        let both = |left, right| ExprKind::And(Box::new(left), Box::new(right)).typed(Types::BOOL);
        let condition = match special {
            // A constant admits no other view anyway.
            Some(own) => own.is_place().then(|| test("eq", &own)),
            None => specials.iter().map(|other| test("ne", other)).reduce(both),
        };
        let scope = [&context.scope[..], std::slice::from_ref(&view)].concat();
        match condition {
            Some(condition) => {
                fillings.with(exit, Fill::Term(self.filling_over(condition, &scope, PLAIN_LITERAL)))
            }
            None => fillings,
        }
    }
}
