//! Drops what a `#[cfg(..)]` turns off, once the compiler has said which predicates hold.

use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Expr, FnArg, ImplItem, Item, Meta, Stmt};

use super::Block;

impl Block {
    /// `answers` has one entry for each of the block's conditions.
    pub fn configure(&mut self, answers: &[bool]) {
        let conditions = self.findings.conditions.iter().zip(answers);
        let mut pruner =
            Pruner(conditions.filter(|(_, holds)| !**holds).map(|(test, _)| test.to_string()).collect());
        if !pruner.0.is_empty() {
            self.items.retain(|item| pruner.keeps(item_attributes(item)));
            self.items.iter_mut().for_each(|item| pruner.visit_item_mut(item));
        }
    }
}

/// Holds the predicates that are false.
struct Pruner(Vec<String>);

impl Pruner {
    fn keeps(&self, attributes: &[Attribute]) -> bool {
        !attributes.iter().any(|attribute| match &attribute.meta {
            Meta::List(list) => list.path.is_ident("cfg") && self.0.contains(&list.tokens.to_string()),
            _ => false,
        })
    }

    fn prune<T, P: Default>(&self, list: &mut Punctuated<T, P>, attributes: fn(&T) -> &[Attribute]) {
        *list = std::mem::take(list).into_iter().filter(|part| self.keeps(attributes(part))).collect();
    }
}

impl VisitMut for Pruner {
    fn visit_item_impl_mut(&mut self, node: &mut syn::ItemImpl) {
        node.items.retain(|item| match item {
            ImplItem::Fn(item) => self.keeps(&item.attrs),
            ImplItem::Const(item) => self.keeps(&item.attrs),
            _ => true,
        });
        visit_mut::visit_item_impl_mut(self, node);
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
            Expr::Match(node) => node.arms.retain(|arm| self.keeps(&arm.attrs)),
            Expr::Struct(node) => self.prune(&mut node.fields, |field| &field.attrs),
            Expr::Array(node) => self.prune(&mut node.elems, expr_attributes),
            Expr::Tuple(node) => self.prune(&mut node.elems, expr_attributes),
            Expr::Call(node) => self.prune(&mut node.args, expr_attributes),
            _ => {}
        }
        visit_mut::visit_expr_mut(self, node);
    }

    fn visit_pat_struct_mut(&mut self, node: &mut syn::PatStruct) {
        self.prune(&mut node.fields, |field| &field.attrs);
        visit_mut::visit_pat_struct_mut(self, node);
    }
}

macro_rules! attributes_of {
    ($node:expr, $kind:ident: $($variant:ident)*) => {
        match $node {
            $($kind::$variant(node) => &node.attrs,)*
            _ => &[],
        }
    };
}

fn item_attributes(item: &Item) -> &[Attribute] {
    attributes_of!(item, Item: Const Enum Fn Impl Static Struct Type Use)
}

fn expr_attributes(expr: &Expr) -> &[Attribute] {
    attributes_of!(expr, Expr: Array Assign Binary Block Break Call Continue Field ForLoop If Lit Macro Match
        MethodCall Paren Path Reference Return Struct Try Tuple Unary)
}
