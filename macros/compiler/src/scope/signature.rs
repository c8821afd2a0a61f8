//! The types of a function's parameters and result.

use std::rc::Rc;

use proc_macro2::Span;
use syn::{FnArg, Generics, ReceiverKind, Type, WherePredicate};

use super::{Context, DefinitionId, Scope, Syntax, Written};
use crate::input::tokens::name_of;

#[derive(Debug)]
pub struct Signature {
    /// The type parameters: those of the `impl`, then the function's own.
    pub generics: Vec<String>,
    /// How many of them belong to the `impl`.
    pub inherited: usize,
    /// What bounds such as `F: Fn(A) -> B` say about them.
    pub bounds: Vec<(String, Written)>,
    pub self_type: Option<Written>,
    pub parameters: Vec<Written>,
    pub output: Written,
    /// The parameters through which the function can change its caller's variables, each with its `mut`.
    pub mutable_borrows: Vec<(usize, Span)>,
}

impl Scope<'_> {
    pub fn signature(&self, id: DefinitionId) -> &Rc<Signature> {
        let definition = self.definition(id);
        definition.signature.get_or_init(|| {
            let context = Context { space: Some(definition.space), ..Context::default() };
            Rc::new(self.read_signature(definition.syntax, definition.owner, context))
        })
    }

    pub fn read_signature(
        &self,
        syntax: Syntax<'_>,
        owner: Option<&syn::ItemImpl>,
        context: Context<'_>,
    ) -> Signature {
        let own = match syntax {
            Syntax::Function(signature, _) => Some(&signature.generics),
            Syntax::Constant(..) => None,
        };
        let lists: Vec<&Generics> = owner.map(|owner| &owner.generics).into_iter().chain(own).collect();
        let generics: Vec<_> =
            lists.iter().flat_map(|list| list.type_params()).map(|known| name_of(&known.ident)).collect();
        let context = Context { generics: &generics, ..context };
        let self_type = match owner {
            Some(owner) => Some(self.resolve(&owner.self_ty, context)),
            None => context.in_table.then(|| Written::Generic("Self".into())),
        };
        let context = Context { self_type: self_type.as_ref(), ..context };
        let (parameters, output, mutable_borrows) = match syntax {
            Syntax::Constant(ty, _) => {
                (Vec::new(), self.resolve(ty, Context { in_body: true, ..context }), Vec::new())
            }
            Syntax::Function(signature, _) => (
                signature.inputs.iter().map(|input| self.parameter(input, context)).collect(),
                self.output(&signature.output, context),
                signature
                    .inputs
                    .iter()
                    .enumerate()
                    .filter_map(|(index, input)| Some((index, mutable_borrow(input)?)))
                    .collect(),
            ),
        };
        let bounds = lists.iter().flat_map(|list| self.bounds(list, context)).collect();
        let inherited = owner.map_or(0, |owner| owner.generics.type_params().count());
        Signature { generics, inherited, bounds, self_type, parameters, output, mutable_borrows }
    }

    fn parameter(&self, input: &FnArg, context: Context<'_>) -> Written {
        match input {
            FnArg::Typed(syn::PatType { ty, .. })
            | FnArg::Receiver(syn::Receiver { kind: ReceiverKind::Typed(_, ty), .. }) => {
                self.resolve(ty, context)
            }
            FnArg::Receiver(_) => context.self_type.cloned().unwrap_or(Written::Inferred),
        }
    }

    fn bounds(&self, generics: &Generics, context: Context<'_>) -> Vec<(String, Written)> {
        let inline = generics.type_params().map(|parameter| (&parameter.ident, &parameter.bounds));
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let apart = predicates.filter_map(|predicate| match predicate {
            WherePredicate::Type(syn::PredicateType { bounded_ty: Type::Path(ty), bounds, .. }) => {
                Some((ty.path.get_ident()?, bounds))
            }
            _ => None,
        });
        inline
            .chain(apart)
            .filter_map(|(ident, bounds)| Some((name_of(ident), self.bounded(bounds, context)?)))
            .collect()
    }
}

fn mutable_borrow(input: &FnArg) -> Option<Span> {
    match input {
        FnArg::Receiver(syn::Receiver { kind: ReceiverKind::Reference(_, _, Some(word)), .. }) => {
            Some(word.span)
        }
        FnArg::Typed(syn::PatType { ty, .. }) => match &**ty {
            Type::Reference(reference) => reference.mutability.map(|word| word.span),
            _ => None,
        },
        FnArg::Receiver(_) => None,
    }
}
