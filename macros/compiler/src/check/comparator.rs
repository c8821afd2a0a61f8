//! Reads a comparator such as `|a, b| b.score.cmp(&a.score)` as the key that it sorts by.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Stmt, UnOp};

use super::tree::{Node, Operation};
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::peeled;
use crate::scope::Head;

/// One key, written in terms of the first parameter.
struct Key<'e> {
    expr: &'e Expr,
    descending: bool,
    /// Whether it is compared by `total_cmp`.
    total: bool,
    /// Whether it is computed only to break a tie.
    lazy: bool,
}

impl Checker<'_, '_> {
    /// A closure from an item to its key.
    pub(super) fn key_of(&mut self, comparator: &Expr, item: Ty, span: Span) -> Result<Node> {
        let read = || {
            let Expr::Closure(closure) = comparator else { return None };
            let [first, second] = closure.inputs.iter().collect::<Vec<_>>()[..] else { return None };
            let (left, right) = (words(first.to_token_stream()), words(second.to_token_stream()));
            let renaming: Vec<_> =
                left.into_iter().zip(right).filter(|(left, right)| left != right).collect();
            Some((first, keys(&closure.body, &renaming)?))
        };
        let Some((pattern, keys)) = read() else {
            let help =
                "compare one key of each item, as in `|a, b| a.key.cmp(&b.key)`, or use the `_by_key` method";
            return Err(Diagnostic::unsupported(span, "this comparison of items", help));
        };
        let key = self.fresh();
        let ty = self.tables.types.make(Head::Function, &[item, key]);
        self.closure_with(1, ty, span, |checker, _, output| {
            let pattern = checker.pattern(pattern, item)?;
            let mut parts = Vec::new();
            for Key { expr, descending, total, lazy } in keys {
                let mut part = checker.infer(expr)?;
                if total {
                    let ty = checker.fresh();
                    part = checker.call_method(part, "_total_order", Vec::new(), ty, span)?;
                }
                let ty = part.ty;
                if descending {
                    part = checker.apply(Operation::Primitive("descending"), vec![part], ty, span);
                }
                parts.push(if lazy { checker.apply(Operation::Lazy, vec![part], ty, span) } else { part });
            }
            let body = match <[Node; 1]>::try_from(parts) {
                Ok([only]) => only,
                Err(parts) => {
                    let ty = checker
                        .tables
                        .types
                        .make(Head::Tuple, &parts.iter().map(|part| part.ty).collect::<Vec<_>>());
                    checker.apply(Operation::Construct(0), parts, ty, span)
                }
            };
            checker.expect(body.ty, output, span)?;
            Ok((vec![pattern], body))
        })
    }
}

/// `renaming` pairs the names of the first parameter with those of the second.
fn keys<'e>(ordering: &'e Expr, renaming: &[(String, String)]) -> Option<Vec<Key<'e>>> {
    let call = match peeled(ordering) {
        Expr::MethodCall(call) => call,
        Expr::Closure(lazy) if lazy.inputs.is_empty() => {
            return Some(
                keys(&lazy.body, renaming)?.into_iter().map(|key| Key { lazy: true, ..key }).collect(),
            );
        }
        Expr::Block(block) => {
            let [Stmt::Expr(only, None)] = &block.block.stmts[..] else { return None };
            return keys(only, renaming);
        }
        _ => return None,
    };
    match call.method.to_string().as_str() {
        "unwrap" | "expect" | "unwrap_or" => keys(&call.receiver, renaming),
        "then" | "then_with" => Some(
            keys(&call.receiver, renaming)?.into_iter().chain(keys(call.args.first()?, renaming)?).collect(),
        ),
        "reverse" => Some(
            keys(&call.receiver, renaming)?
                .into_iter()
                .map(|key| Key { descending: !key.descending, ..key })
                .collect(),
        ),
        "cmp" | "partial_cmp" | "total_cmp" => {
            let (left, right) = (bare(&call.receiver), bare(call.args.first()?));
            let mut orders = [(left, right, false), (right, left, true)].into_iter();
            let (expr, _, descending) = orders.find(|(first, second, _)| mirrors(first, second, renaming))?;
            Some(vec![Key { expr, descending, total: call.method == "total_cmp", lazy: false }])
        }
        _ => None,
    }
}

/// Whether `second` is `first` with the second parameter in place of the first.
fn mirrors(first: &Expr, second: &Expr, renaming: &[(String, String)]) -> bool {
    let (first, second) = (words(first.to_token_stream()), words(second.to_token_stream()));
    let corresponds = |index: usize| {
        let (word, other) = (&first[index], &second[index]);
        let is_member = index > 0 && first[index - 1] == ".";
        match renaming.iter().find(|(left, right)| !is_member && (left == word || right == word)) {
            Some((left, right)) => left == word && right == other,
            None => word == other,
        }
    };
    first.len() == second.len() && (0..first.len()).all(corresponds)
}

fn bare(expr: &Expr) -> &Expr {
    match peeled(expr) {
        Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr, .. }) => bare(expr),
        expr => expr,
    }
}

fn words(tokens: TokenStream) -> Vec<String> {
    let split = |token| match token {
        TokenTree::Group(group) => {
            [vec![format!("{:?}", group.delimiter())], words(group.stream()), vec![")".into()]].concat()
        }
        token => vec![token.to_string()],
    };
    tokens.into_iter().flat_map(split).collect()
}
