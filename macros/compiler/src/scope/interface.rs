//! The types that a lens shows to its user.

use super::{Bound, DefinitionId, Head, Scope, Written};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::LensDeclaration;
use crate::input::tokens::name_of;

/// The owned types of a `get`.
pub struct Interface<'a> {
    pub definition: DefinitionId,
    /// The type parameters of the struct, and the `where` clauses that may bound them.
    pub generics: Vec<&'a syn::TypeParam>,
    pub clauses: Vec<&'a syn::WherePredicate>,
    /// What each type parameter of the function stands for: itself, or what its bound makes it.
    pub arguments: Vec<(String, Written)>,
    /// Every parameter, in its order.
    pub parameters: Vec<Written>,
    pub fixed: Vec<Written>,
    pub source: Written,
    pub view: Written,
}

impl<'a> Interface<'a> {
    pub fn new(scope: &Scope<'a>, lens: &LensDeclaration<'a>, definition: DefinitionId) -> Self {
        let signature = scope.signature(definition);
        let bound_of =
            |name: &str| signature.bounds.iter().find(|(bounded, _)| bounded == name).map(|(_, bound)| bound);
        let own = |ty: &Written| owned(ty, &bound_of, signature.bounds.len());
        let parameters: Vec<_> = signature.parameters.iter().map(own).collect();
        let chosen = |is_fixed: bool| -> Vec<_> {
            parameters
                .iter()
                .zip(&lens.fixed)
                .filter(|(_, name)| name.is_some() == is_fixed)
                .map(|(ty, _)| ty.clone())
                .collect()
        };
        let lists = scope
            .definition(definition)
            .owner
            .map(|owner| &owner.generics)
            .into_iter()
            .chain([&lens.signature.generics]);
        let is_kept = |ident| bound_of(&name_of(ident)).is_none();
        let clauses = lists.clone().flat_map(|list| &list.where_clause).flat_map(|clause| &clause.predicates);
        Self {
            definition,
            generics: lists.flat_map(syn::Generics::type_params).filter(|generic| is_kept(&generic.ident)).collect(),
            clauses: clauses
                .filter(|clause| {
                    matches!(clause, syn::WherePredicate::Type(syn::PredicateType { bounded_ty: syn::Type::Path(ty), .. })
                        if ty.path.segments.first().is_some_and(|first| is_kept(&first.ident)))
                })
                .collect(),
            arguments: signature.generics.iter().map(|name| (name.clone(), own(&Written::Generic(name.clone())))).collect(),
            fixed: chosen(true),
            source: <[_; 1]>::try_from(chosen(false)).map_or_else(|all| Written::Known(Head::Tuple, all), |[only]| only),
            view: own(&signature.output),
            parameters,
        }
    }

    /// Refuses a signature that no struct can stand for.
    pub fn validate(&self, signature: &syn::Signature) -> Result<()> {
        if let Some(constant) = signature.generics.const_params().next() {
            let error =
                Diagnostic::new(constant.ident.span(), "a const parameter is not supported in a lens");
            return Err(error.help("use a `#[fixed]` parameter"));
        }
        let refuse = |tokens: &dyn quote::ToTokens| {
            Err(Diagnostic::over(tokens, "a lens cannot own a value of this type")
                .help("name a concrete type; only a helper function can take a closure"))
        };
        match signature.inputs.iter().zip(&self.parameters).find(|(_, ty)| ty.is_open()) {
            Some((input, _)) => refuse(input),
            None if self.view.is_open() => refuse(&signature.output),
            None => Ok(()),
        }
    }
}

/// The type that a lens holds in place of `ty`. `depth` stops at bounds that mention each other.
fn owned<'b>(ty: &Written, bound_of: &dyn Fn(&str) -> Option<&'b Written>, depth: usize) -> Written {
    ty.rewrite(&|part| match part {
        Written::Borrowed(_, inner) | Written::Bounded(Bound::Into, inner) => {
            Some(owned(inner, bound_of, depth))
        }
        Written::Bounded(Bound::IntoIterator, item) => Some(Written::list(owned(item, bound_of, depth))),
        Written::Alias(_, target) if target.contains(&mut |part| matches!(part, Written::Borrowed(..))) => {
            Some(owned(target, bound_of, depth))
        }
        Written::Generic(name) => bound_of(name)
            .map(|bound| if depth == 0 { Written::Inferred } else { owned(bound, bound_of, depth - 1) }),
        Written::Known(Head::Opaque(_), _) => Some(part.clone()),
        _ => None,
    })
}
