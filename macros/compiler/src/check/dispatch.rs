//! Which of several methods of one name rustc would call.

use proc_macro2::Span;
use syn::Type;

use super::references::parameter_references;
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::last_name;
use crate::methods;
use crate::scope::{DefinitionId, Head, Origin, Syntax, Written};

/// Traits whose name can stand in for a type, as in `Default::default()`.
pub const STD_TRAITS: [&str; 14] = [
    "AsRef",
    "Clone",
    "Default",
    "Deref",
    "From",
    "Into",
    "IntoIterator",
    "Iterator",
    "Not",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "ToOwned",
    "ToString",
];

/// The methods that `String` and `Vec` have themselves, and not through `str` and slices.
const UNBORROWED: [&str; 6] = ["len", "is_empty", "as_str", "as_slice", "as_bytes", "into_bytes"];

/// How a call names its function.
#[derive(Clone)]
pub enum Route {
    /// `Type::name`.
    Type,
    /// `Trait::name` or `<Type as Trait>::name`.
    Trait(String),
    /// `receiver.name`, with the references around the receiver.
    Receiver(Option<u8>),
}

/// A method of the block, or else the one of std.
#[derive(Clone, Copy)]
struct Candidate {
    own: Option<DefinitionId>,
    is_inherent: bool,
    /// The references around its `self`; `None` if it fits any number.
    references: Option<u8>,
}

impl Checker<'_, '_> {
    /// The method that an `impl` in the block gives to a type, unless the one of std comes first. `From` is left
    /// to lowering, which knows both types.
    pub(super) fn own_method(
        &mut self,
        owner: Ty,
        name: &str,
        route: &Route,
        span: Span,
    ) -> Result<Option<DefinitionId>> {
        let Some(head) = self.tables.types.likely_head(owner).filter(|_| !self.in_table()) else {
            return Ok(None);
        };
        let trait_of = |id: &DefinitionId| self.scope.definition(*id).trait_name();
        let mut found = self.scope.associated(&head, name);
        found.retain(|id| match (trait_of(id), route) {
            (Some(own), _) if own == "From" => false,
            (own, Route::Trait(named)) => own.as_ref() == Some(named),
            _ => true,
        });
        let mut candidates: Vec<_> = found.iter().map(|&id| self.candidate(id)).collect();
        let is_std_trait = |id| trait_of(id).is_some_and(|own| STD_TRAITS.contains(&own.as_str()));
        if !found.is_empty() && !found.iter().any(is_std_trait) && !matches!(route, Route::Trait(_)) {
            candidates.extend(self.std_rival(&head, name, found[0], span));
        }
        if candidates.iter().any(|candidate| candidate.is_inherent) && self.is_type_argument(owner) {
            // A generic function sees only the traits of its bounds, whose default methods the macro does not.
            self.tables.guesses.assume();
            if candidates.len() > 1 {
                candidates.retain(|candidate| !candidate.is_inherent);
            }
        }
        let best = |references| first_in_line(&candidates, references);
        let chosen = match *route {
            Route::Receiver(None) if best(Some(0)) != best(Some(1)) => {
                self.doubt_choice(name, span);
                best(None)
            }
            Route::Receiver(references) => best(references.or(Some(0))),
            _ => best(None),
        };
        match chosen[..] {
            [] => Ok(None),
            [only] => Ok(only),
            _ => {
                let construct = format!("choosing among several `impl`s that define `{name}`");
                Err(Diagnostic::unsupported(span, construct, "name the trait, as in `Trait::method(value)`"))
            }
        }
    }

    /// Notes that a std method on a type of the user's may be one from an `impl` outside the block.
    pub(super) fn assume_std_method(&mut self, head: Option<&Head>, name: &str, span: Span) {
        let Some(&Head::Data(id)) = head.filter(|_| !self.in_table()) else { return };
        let data = self.scope.data(id);
        match (&data.origin, name) {
            (Origin::Std, _) | (_, "clone" | "into" | "from") => {}
            (Origin::Block(_), "min" | "max" | "cmp") if !data.derives("Ord") => {
                self.doubt_choice(name, span)
            }
            _ => self.tables.guesses.assume(),
        }
    }

    fn doubt_choice(&mut self, name: &str, span: Span) {
        let help = "call it by its path, as in `Type::method(value)`, with its `impl` inside the `bx!` block";
        self.tables.guesses.doubt(span, &format!("which `{name}` this is"), help);
    }

    /// Whether this body knows the type only as a type parameter, or as an `impl Trait`.
    fn is_type_argument(&self, ty: Ty) -> bool {
        let types = &self.tables.types;
        let variables = self.names.iter().map(|(_, local)| &self.tables.locals[local.0]);
        let is_unnamed = |written: &Written| written.contains(&mut |part| matches!(part, Written::Inferred));
        let unnamed = variables.filter(|variable| variable.written.as_ref().is_some_and(is_unnamed));
        let unnamed = unnamed.map(|variable| types.item(variable.ty).unwrap_or(variable.ty));
        if self.is_provided && self.self_type.as_ref().and_then(Written::head) == types.head(ty) {
            return true;
        }
        let mut arguments = self.generics.iter().map(|(_, generic)| *generic).chain(unnamed);
        arguments.any(|argument| types.representative(argument) == types.representative(ty))
    }

    fn candidate(&self, id: DefinitionId) -> Candidate {
        let (definition, signature) = (self.scope.definition(id), self.scope.signature(id));
        let references = match definition.syntax {
            Syntax::Function(syntax, _) => {
                syntax.inputs.first().and_then(|input| parameter_references(input, &signature.parameters[0]))
            }
            Syntax::Constant(..) => None,
        };
        Candidate { own: Some(id), is_inherent: definition.trait_name().is_none(), references }
    }

    /// The std method that competes with `own`.
    fn std_rival(&mut self, head: &Head, name: &str, own: DefinitionId, span: Span) -> Option<Candidate> {
        if let Head::Data(id) = *head
            && let data = self.scope.data(id)
            && data.origin != Origin::Std
        {
            let (needs, references) = match name {
                "min" | "max" => ("Ord", None),
                "cmp" => ("Ord", Some(1)),
                "eq" | "ne" => ("PartialEq", Some(1)),
                "lt" | "le" | "gt" | "ge" => ("PartialOrd", Some(1)),
                "clone" | "to_owned" => ("Clone", Some(1)),
                _ => return None,
            };
            self.tables.guesses.assume();
            let applies = data.derives(needs)
                || self.scope.implementation(head, "Ord", "cmp").is_some() && needs == "Ord";
            return applies.then_some(Candidate { own: None, is_inherent: false, references });
        }
        methods::names(methods::tables(Some(head))).find(|known| *known == name)?;
        self.doubt_choice(name, span);
        let is_for_owned = matches!(&*self.scope.definition(own).owner?.self_ty, Type::Path(ty)
            if matches!(last_name(&ty.path).as_str(), "String" | "Vec"));
        let comes_first =
            if is_for_owned { UNBORROWED.contains(&name) } else { methods::is_inherent(head, name) };
        let references = matches!(head, Head::Text | Head::List).then_some(1);
        comes_first.then_some(Candidate { own: None, is_inherent: true, references })
    }
}

/// The candidates that tie for the first place. As rustc does, this tries the receiver as it is, then borrowed,
/// then with one reference less at a time; at each step an inherent method comes first.
fn first_in_line(candidates: &[Candidate], receiver: Option<u8>) -> Vec<Option<DefinitionId>> {
    let rank = |candidate: &Candidate| {
        let step = match receiver.zip(candidate.references) {
            Some((given, taken)) if taken >= given => taken - given,
            Some((given, taken)) => (given - taken).saturating_add(1),
            None => 0,
        };
        (step, !candidate.is_inherent)
    };
    let best = candidates.iter().map(rank).min();
    candidates
        .iter()
        .filter(|candidate| Some(rank(candidate)) == best)
        .map(|candidate| candidate.own)
        .collect()
}
