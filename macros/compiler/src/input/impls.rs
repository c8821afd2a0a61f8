//! Brings the `impl` of a trait into the subset: its associated types are written out, and `Display` makes a `String`.

use proc_macro2::{Ident, TokenTree};
use quote::quote_spanned;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, FnArg, ImplItem, ImplItemFn, Item, ItemImpl, Pat, Stmt, Type, parse_quote_spanned};

use super::tokens::{is_punct, last_name, segments};

/// The name of the method that stands for `Display::fmt`.
pub const DISPLAY: &str = "_displayed";

pub fn rewrite_impls(items: &mut [Item]) {
    for item in items {
        if let Item::Impl(block) = item {
            rewrite(block);
        }
    }
}

fn rewrite(block: &mut ItemImpl) {
    let Some((path, _)) = &block.trait_ else { return };
    let is_display = last_name(path) == "Display";
    let own = |item: &ImplItem| {
        if let ImplItem::Type(own) = item { Some((own.ident.to_string(), own.ty.clone())) } else { None }
    };
    let mut types = AssociatedTypes(block.items.iter().filter_map(own).collect());
    for item in &mut block.items {
        if let ImplItem::Fn(method) = item {
            types.visit_signature_mut(&mut method.sig);
            if is_display && let Some(displayed) = displayed(method) {
                *method = displayed;
            }
        }
    }
}

struct AssociatedTypes(Vec<(String, Type)>);

impl VisitMut for AssociatedTypes {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let names = if let Type::Path(path) = ty { segments(&path.path) } else { Vec::new() };
        match self.0.iter().find(|(name, _)| names == ["Self", name]) {
            Some((_, own)) => *ty = own.clone(),
            None => visit_mut::visit_type_mut(self, ty),
        }
    }
}

/// `fmt`, with a `String` for its formatter, and no results to pass on.
fn displayed(method: &ImplItemFn) -> Option<ImplItemFn> {
    let [receiver, FnArg::Typed(formatter)] = &Vec::from_iter(&method.sig.inputs)[..] else { return None };
    let Pat::Ident(syn::PatIdent { ident: out, .. }) = &*formatter.pat else { return None };
    let (mut body, name) = (method.block.clone(), Ident::new(DISPLAY, method.sig.ident.span()));
    Writes(out).visit_block_mut(&mut body);
    Some(parse_quote_spanned! {method.sig.ident.span()=>
        fn #name(#receiver) -> ::std::string::String {
            let mut #out = ::std::string::String::new();
            #body;
            #out
        }
    })
}

/// Turns each write to the formatter of this name into one to a `String`.
struct Writes<'w>(&'w Ident);

impl Writes<'_> {
    fn is_formatter(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Path(path) if path.path.is_ident(self.0))
    }

    fn written(&self, call: &syn::Macro) -> Option<Expr> {
        let (out, name, tokens) = (self.0, last_name(&call.path), Vec::from_iter(call.tokens.clone()));
        let is_own = matches!(tokens.first(), Some(TokenTree::Ident(own)) if own == out)
            && (tokens.len() == 1 || is_punct(tokens.get(1), ','));
        (is_own && matches!(name.as_str(), "write" | "writeln")).then_some(())?;
        let text = tokens
            .get(2..)
            .filter(|rest| !rest.is_empty())
            .map(|rest| quote_spanned!(call.span()=> #out.push_str(&::std::format!(#(#rest)*));));
        let ending = (name == "writeln").then(|| quote_spanned!(call.span()=> #out.push('\n');));
        Some(parse_quote_spanned!(call.span()=> { #text #ending }))
    }

    fn rewritten(&self, expr: &Expr) -> Option<Expr> {
        let (out, span) = (self.0, expr.span());
        Some(match expr {
            Expr::Macro(call) => self.written(&call.mac)?,
            Expr::MethodCall(call) => {
                match (call.method.to_string().as_str(), call.args.first()?, &call.receiver) {
                    ("write_str" | "pad", text, own) if self.is_formatter(own) => {
                        parse_quote_spanned!(span=> #out.push_str(#text))
                    }
                    ("write_char", letter, own) if self.is_formatter(own) => {
                        parse_quote_spanned!(span=> #out.push(#letter))
                    }
                    ("fmt", own, value) if self.is_formatter(own) => {
                        parse_quote_spanned!(span=> #out.push_str(&#value.to_string()))
                    }
                    _ => return None,
                }
            }
            Expr::Call(call) if let Expr::Path(function) = &*call.func => {
                match (&segments(&function.path)[..], &Vec::from_iter(&call.args)[..]) {
                    ([ok], [Expr::Tuple(unit)]) if ok == "Ok" && unit.elems.is_empty() => {
                        parse_quote_spanned!(span=> ())
                    }
                    ([.., owner, _], [value, own]) if owner == "Display" && self.is_formatter(own) => {
                        parse_quote_spanned!(span=> #out.push_str(&(#value).to_string()))
                    }
                    _ => return None,
                }
            }
            Expr::Try(passed) => (*passed.expr).clone(),
            Expr::Return(syn::ExprReturn { expr: Some(last), .. }) => {
                parse_quote_spanned!(span=> { #last; return #out; })
            }
            _ => return None,
        })
    }
}

impl VisitMut for Writes<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        // A `?` or a `return` in a closure is the closure's own.
        if !matches!(expr, Expr::Closure(_)) {
            visit_mut::visit_expr_mut(self, expr);
        }
        if let Some(rewritten) = self.rewritten(expr) {
            *expr = rewritten;
        }
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::Macro(call) if let Some(written) = self.written(&call.mac) => {
                *statement = Stmt::Expr(written, call.semi_token)
            }
            Stmt::Item(_) => {}
            _ => visit_mut::visit_stmt_mut(self, statement),
        }
    }
}
