//! Drops what a `#[cfg(..)]` turns off, once the compiler has said which predicates hold.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Expr, FnArg, ImplItem, Item, Meta, Stmt, Token, TraitItem};

use super::Block;
use super::tokens::{is_debug_assertion, is_punct, last_name, mentions, without_fragments};

macro_rules! attributes_of {
    ($node:expr, $kind:ident: $($variant:ident)*) => {
        match $node {
            $($kind::$variant(node) => &node.attrs,)*
            _ => &[],
        }
    };
}

impl Block {
    /// `answers` has one entry for each of the block's conditions.
    pub fn configure(&mut self, answers: &[bool]) {
        let conditions = self.findings.conditions.iter().zip(answers);
        let mut pruner = Pruner(conditions.map(|(test, holds)| (test.to_string(), *holds)).collect());
        if !pruner.0.is_empty() {
            self.items.retain(|item| pruner.keeps(item_attributes(item)));
            self.items.iter_mut().for_each(|item| pruner.visit_item_mut(item));
        }
    }
}

/// Holds the answer for each predicate.
struct Pruner(BTreeMap<String, bool>);

impl Pruner {
    fn holds(&self, predicate: &TokenStream) -> Option<bool> {
        self.0.get(&predicate.to_string()).copied()
    }

    fn keeps(&self, attributes: &[Attribute]) -> bool {
        !attributes.iter().flat_map(|attribute| self.in_force(attribute.meta.clone())).any(
            |meta| match meta {
                Meta::List(list) => list.path.is_ident("cfg") && self.holds(&list.tokens) == Some(false),
                _ => false,
            },
        )
    }

    /// What an attribute comes to once `cfg_attr` has been applied.
    fn in_force(&self, attribute: Meta) -> Vec<Meta> {
        let arguments = match &attribute {
            Meta::List(list) if list.path.is_ident("cfg_attr") => without_fragments(list.tokens.clone()),
            _ => return vec![attribute],
        };
        let mut parts =
            arguments.split(|token| is_punct(Some(token), ',')).map(|part| part.iter().cloned().collect());
        if parts.next().and_then(|predicate| self.holds(&predicate)) != Some(true) {
            return Vec::new();
        }
        parts.filter_map(|part| syn::parse2(part).ok()).flat_map(|inner| self.in_force(inner)).collect()
    }

    fn prune_operands(&mut self, tokens: &mut TokenStream) {
        if mentions(tokens.clone(), &|word| word.starts_with("cfg") || word.starts_with("debug_assert"))
            && let Ok(mut operands) = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(tokens.clone())
        {
            self.prune(&mut operands, expr_attributes);
            operands.iter_mut().for_each(|operand| self.visit_expr_mut(operand));
            *tokens = quote!(#operands);
        }
    }

    fn prune<T, P: Default>(&self, list: &mut Punctuated<T, P>, attributes: fn(&T) -> &[Attribute]) {
        *list = std::mem::take(list).into_iter().filter(|part| self.keeps(attributes(part))).collect();
    }
}

impl VisitMut for Pruner {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        let applied = |attribute: Attribute| {
            self.in_force(attribute.meta.clone())
                .into_iter()
                .map(move |meta| Attribute { meta, ..attribute.clone() })
        };
        *attributes = std::mem::take(attributes).into_iter().flat_map(applied).collect();
        for attribute in attributes {
            if let Meta::List(list) = &mut attribute.meta
                && ["example", "on_new", "on_edit"].contains(&last_name(&list.path).as_str())
            {
                self.prune_operands(&mut list.tokens);
            }
        }
    }

    fn visit_macro_mut(&mut self, node: &mut syn::Macro) {
        let Some(name) = node.path.segments.last_mut().map(|last| &mut last.ident) else { return };
        if is_debug_assertion(name) && self.holds(&quote!(debug_assertions)) == Some(false) {
            (*name, node.tokens) = (Ident::new("assert", name.span()), quote!(true));
        } else {
            self.prune_operands(&mut node.tokens);
        }
    }

    fn visit_item_impl_mut(&mut self, node: &mut syn::ItemImpl) {
        node.items.retain(|item| match item {
            ImplItem::Fn(item) => self.keeps(&item.attrs),
            ImplItem::Const(item) => self.keeps(&item.attrs),
            _ => true,
        });
        visit_mut::visit_item_impl_mut(self, node);
    }

    fn visit_item_trait_mut(&mut self, node: &mut syn::ItemTrait) {
        node.items.retain(|item| self.keeps(attributes_of!(item, TraitItem: Const Fn)));
        visit_mut::visit_item_trait_mut(self, node);
    }

    fn visit_item_mod_mut(&mut self, node: &mut syn::ItemMod) {
        node.content.iter_mut().for_each(|(_, items)| items.retain(|item| self.keeps(item_attributes(item))));
        visit_mut::visit_item_mod_mut(self, node);
    }

    fn visit_item_enum_mut(&mut self, node: &mut syn::ItemEnum) {
        self.prune(&mut node.variants, |variant| &variant.attrs);
        visit_mut::visit_item_enum_mut(self, node);
    }

    fn visit_fields_mut(&mut self, node: &mut syn::Fields) {
        match node {
            syn::Fields::Named(fields) => self.prune(&mut fields.named, |field| &field.attrs),
            syn::Fields::Unnamed(fields) => self.prune(&mut fields.unnamed, |field| &field.attrs),
            syn::Fields::Unit => {}
        }
    }

    fn visit_signature_mut(&mut self, node: &mut syn::Signature) {
        self.prune(&mut node.inputs, |input| match input {
            FnArg::Typed(input) => &input.attrs,
            FnArg::Receiver(input) => &input.attrs,
        });
    }

    fn visit_block_mut(&mut self, node: &mut syn::Block) {
        node.stmts.retain(|statement| {
            self.keeps(match statement {
                Stmt::Local(local) => &local.attrs,
                Stmt::Macro(call) => &call.attrs,
                Stmt::Item(item) => item_attributes(item),
                Stmt::Expr(expr, _) => expr_attributes(expr),
            })
        });
        visit_mut::visit_block_mut(self, node);
    }

    fn visit_expr_mut(&mut self, node: &mut Expr) {
        match node {
            Expr::Macro(call)
                if last_name(&call.mac.path) == "cfg"
                    && let Some(holds) = self.holds(&call.mac.tokens) =>
            {
                *node = syn::parse_quote!(#holds)
            }
            Expr::Match(node) => node.arms.retain(|arm| self.keeps(&arm.attrs)),
            Expr::Struct(node) => self.prune(&mut node.fields, |field| &field.attrs),
            Expr::Array(node) => self.prune(&mut node.elems, expr_attributes),
            Expr::Tuple(node) => self.prune(&mut node.elems, expr_attributes),
            Expr::Call(node) => self.prune(&mut node.args, expr_attributes),
            Expr::MethodCall(node) => self.prune(&mut node.args, expr_attributes),
            _ => {}
        }
        visit_mut::visit_expr_mut(self, node);
    }

    fn visit_pat_struct_mut(&mut self, node: &mut syn::PatStruct) {
        self.prune(&mut node.fields, |field| &field.attrs);
        visit_mut::visit_pat_struct_mut(self, node);
    }
}

fn item_attributes(item: &Item) -> &[Attribute] {
    attributes_of!(item, Item: Const Enum Fn Impl Macro Mod Static Struct Trait Type Use)
}

fn expr_attributes(expr: &Expr) -> &[Attribute] {
    attributes_of!(expr, Expr: Array Assign Binary Block Break Call Cast Closure Continue Field ForLoop If Index Lit Macro Match Repeat
        MethodCall Paren Path Reference Return Struct Try Tuple Unary)
}
