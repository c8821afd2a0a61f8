//! The few traits that steer inference. Each use of one waits until enough of its types are known.

use proc_macro2::Span;
use synbit_synth::core_lang::FloatType;

use super::{Checker, Family, Inference, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::scope::{Bound, DataId, Head, Written};

/// `subject: Bound<argument>`.
#[derive(Clone, Copy)]
pub struct Obligation {
    bound: Bound,
    subject: Ty,
    argument: Ty,
    span: Span,
}

impl Checker<'_, '_> {
    /// The type for `written`. A type parameter that `generics` lacks is added to it as an unknown.
    pub(super) fn instantiate(
        &mut self,
        written: &Written,
        generics: &mut Vec<(String, Ty)>,
        span: Span,
    ) -> Ty {
        let mut bounded = Vec::new();
        let mut open = |types: &mut Inference, part: &Written| {
            if let Written::Generic(name) = part
                && let Some((_, known)) = generics.iter().find(|(known, _)| known == name)
            {
                return *known;
            }
            let ty = types.unknown(Family::Any);
            match part {
                Written::Generic(name) => generics.push((name.clone(), ty)),
                Written::Bounded(bound, argument) => bounded.push((*bound, ty, argument.clone())),
                _ => {}
            }
            ty
        };
        let ty = self.tables.types.instantiate(written, &mut open);
        for (bound, subject, argument) in bounded {
            let argument = self.instantiate(&argument, generics, span);
            self.require(bound, subject, argument, span);
        }
        ty
    }

    pub(super) fn require(&mut self, bound: Bound, subject: Ty, argument: Ty, span: Span) {
        self.obligations.push(Obligation { bound, subject, argument, span: self.blame(span) });
    }

    /// Discharges every obligation that can be, without guessing.
    pub(super) fn solve(&mut self) -> Result<()> {
        loop {
            let mut progress = false;
            for obligation in std::mem::take(&mut self.obligations) {
                if self.discharge(obligation)? {
                    progress = true;
                } else {
                    self.obligations.push(obligation);
                }
            }
            if !progress {
                return Ok(());
            }
        }
    }

    /// Discharges the newest obligations, as far as they go. Trying all after each call would be quadratic.
    pub(super) fn solve_latest(&mut self) -> Result<()> {
        while let Some(obligation) = self.obligations.pop() {
            if !self.discharge(obligation)? {
                self.obligations.push(obligation);
                break;
            }
        }
        Ok(())
    }

    /// Finishes inference: guesses where nothing decides, as rustc's defaults would.
    pub(super) fn solve_all(&mut self) -> Result<()> {
        self.solve()?;
        while !self.obligations.is_empty() {
            self.guess(0)?;
        }
        self.tables.types.settle(self.mark);
        Ok(())
    }

    /// The head of `ty`, which the code at `span` depends on.
    pub(super) fn known(&mut self, ty: Ty, span: Span) -> Result<Head> {
        if self.head(ty).is_none() {
            self.solve()?;
        }
        while self.tables.types.likely_head(ty).is_none() {
            let is_it =
                |other| self.tables.types.representative(other) == self.tables.types.representative(ty);
            let Some(index) =
                self.obligations.iter().position(|open| is_it(open.subject) || is_it(open.argument))
            else {
                break;
            };
            self.guess(index)?;
        }
        self.tables.types.likely_head(ty).ok_or_else(|| {
            Diagnostic::new(span, "the type of this value is not known yet")
                .help("annotate the `let` or the closure parameter that it comes from")
                .maybe_a_consequence()
        })
    }

    fn guess(&mut self, index: usize) -> Result<()> {
        let Obligation { bound, subject, argument, .. } = self.obligations.remove(index);
        let guess = match bound {
            Bound::From | Bound::Into => argument,
            Bound::IntoIterator | Bound::FromIterator => self.tables.types.make(Head::List, &[argument]),
        };
        // A wrong guess leaves a conversion that lowering refuses with a better message.
        self.tables.types.unify(subject, guess);
        self.solve()
    }

    fn discharge(&mut self, Obligation { bound, subject, argument, span }: Obligation) -> Result<bool> {
        match bound {
            Bound::From => return Ok(self.converts(argument, subject)),
            Bound::Into => return Ok(self.converts(subject, argument)),
            _ if self.head(subject).is_none() => return Ok(false),
            _ => {}
        }
        let (head, parts) = (self.head(subject).cloned(), self.tables.types.arguments(subject));
        match (bound, head, self.tables.types.item(subject)) {
            (Bound::IntoIterator, _, Some(item))
            | (_, Some(Head::List | Head::Map | Head::Set), Some(item)) => {
                self.expect(item, argument, span)?
            }
            (Bound::FromIterator, Some(Head::Text | Head::Data(DataId::JSON)), _) => {}
            (Bound::FromIterator, Some(wrapper), Some(collection)) => {
                let inner = self.expect_shape(wrapper, parts.len(), argument, span)?;
                self.require(bound, collection, inner[0], span);
                if let (Some(&found), Some(&expected)) = (inner.get(1), parts.get(1)) {
                    self.expect(found, expected, span)?;
                }
            }
            _ => {
                let (verb, help) = match bound {
                    Bound::IntoIterator => (
                        "iterating over",
                        "iterate over a collection of std, or name this one in `#[lens(types(.. as Vec))]`",
                    ),
                    _ => (
                        "collecting into",
                        "collect into a `String` or a collection of std, or name this one in `#[lens(types(.. as Vec))]`",
                    ),
                };
                return Err(Diagnostic::unsupported(
                    span,
                    format!("{verb} `{}`", self.tables.display(subject)),
                    help,
                ));
            }
        }
        Ok(true)
    }

    /// Learns what it can from a conversion. Whether one exists is for lowering to say.
    fn converts(&mut self, from: Ty, to: Ty) -> bool {
        let types = &mut self.tables.types;
        let (Some(source), Some(target)) = (types.likely_head(from), types.head(to).cloned()) else {
            return false;
        };
        if types.head(from).is_none()
            && matches!((&source, &target), (Head::Float(_), Head::Float(FloatType::F64)))
        {
            // A float of unknown type may yet turn out to be an `f32`.
            return false;
        } else if source == target || matches!((&source, &target), (Head::Float(_), Head::Float(_))) {
            types.unify(from, to);
        } else if source == Head::List && matches!(target, Head::Map | Head::Set) {
            types.unify(types.arguments(from)[0], types.arguments(to)[0]);
        } else if target == Head::Data(DataId::OPTION) {
            types.unify(from, types.arguments(to)[0]);
        } else if let [only] = self.scope.conversions(&source, &target)[..] {
            // A lone `impl From` tells the type arguments on both sides.
            let signature = self.scope.signature(only);
            let (declared_from, declared_to) =
                (self.tables.rigid(&signature.parameters[0]), self.tables.rigid(&signature.output));
            self.tables.types.unify(from, declared_from);
            self.tables.types.unify(to, declared_to);
        } else if types.head(from).is_none() && matches!(target, Head::Int(_)) {
            // An integer of unknown type may yet turn out narrower than the target.
            return false;
        }
        true
    }
}
