//! The macro cannot run compiled code. An opaque expression stands for itself, and a compiled helper gives
//! whatever the examples need of it.

use std::cell::Cell;

use synbit_runtime::Arena;
use synbit_runtime::value::{Opaque, Supply, Value};

use crate::core_lang::{Expr, ExprKind, Traversal};

/// The value of the opaque expression with this index.
#[derive(PartialEq)]
pub struct Token(pub usize);

/// The tag of a call whose result is not known yet. Its fields are the helper's index and the arguments.
const PENDING: u32 = u32::MAX - 2;

/// A call of a helper, and what it is taken to give.
struct Known<'a> {
    arguments: &'a [Value<'a>],
    result: Value<'a>,
    earlier: Option<&'a Self>,
}

struct StandIn<'a> {
    token: Token,
    known: Cell<Option<&'a Known<'a>>>,
    is_learning: &'a Cell<bool>,
}

impl<'a> StandIn<'a> {
    fn calls(&self) -> impl Iterator<Item = &'a Known<'a>> {
        std::iter::successors(self.known.get(), |known| known.earlier)
    }
}

fn are_same(these: &[Value<'_>], those: &[Value<'_>]) -> bool {
    Value::Data(0, these).equals(Value::Data(0, those))
}

impl Supply for StandIn<'_> {
    fn value(&self) -> Option<&dyn Opaque> {
        Some(&self.token)
    }

    fn call<'a>(&'a self, arguments: &[Value<'a>], arena: &'a Arena) -> Option<Value<'a>> {
        let pending = || {
            Value::Data(
                PENDING,
                arena.alloc_slice_copy(&[&[Value::from_len(self.token.0)], arguments].concat()),
            )
        };
        let known = self.calls().find(|known| are_same(known.arguments, arguments));
        known.map(|known| known.result).or_else(|| self.is_learning.get().then(pending))
    }

    fn reverse<'a>(
        &'a self,
        arguments: &[Value<'a>],
        view: Value<'a>,
        _: &'a Arena,
    ) -> Result<Value<'a>, String> {
        let fits = |known: &&Known<'_>| {
            known.result.equals(view) && are_same(&known.arguments[1..], &arguments[1..])
        };
        self.calls()
            .find(fits)
            .map(|known| known.arguments[0])
            .ok_or_else(|| "no example shows such a value".into())
    }
}

#[derive(Clone, Copy)]
pub struct StandIns<'a> {
    all: &'a [StandIn<'a>],
    is_learning: &'a Cell<bool>,
    pub supplies: &'a [&'a dyn Supply],
}

impl<'a> StandIns<'a> {
    pub fn new(count: usize, arena: &'a Arena) -> Self {
        let is_learning = &*arena.alloc(Cell::new(false));
        let all = &*arena.alloc_slice_fill_with(count, |index| StandIn {
            token: Token(index),
            known: Cell::new(None),
            is_learning,
        });
        Self {
            all,
            is_learning,
            supplies: arena.alloc_slice_fill_iter(all.iter().map(|own| own as &dyn Supply)),
        }
    }

    /// Takes each call whose result lands in the view that `get` gives to give the part of `wanted` there. Without
    /// such a part, it gives a value that equals no other.
    pub fn learn(
        &self,
        get: impl FnOnce() -> Option<Value<'a>>,
        wanted: Option<Value<'a>>,
        arena: &'a Arena,
    ) {
        self.is_learning.set(true);
        let mut pending = Vec::from_iter(get().map(|view| (view, wanted)));
        self.is_learning.set(false);
        while let Some((part, wanted)) = pending.pop() {
            if let Some((PENDING, [index, arguments @ ..])) = part.data() {
                let helper = &self.all[index.int().unwrap_or(0) as usize];
                if helper.calls().all(|known| !are_same(known.arguments, arguments)) {
                    let result =
                        wanted.unwrap_or_else(|| Value::Opaque(arena.alloc(arguments.as_ptr().addr())));
                    helper.known.set(Some(arena.alloc(Known {
                        arguments,
                        result,
                        earlier: helper.known.get(),
                    })));
                }
                continue;
            }
            let mut wanted =
                wanted.into_iter().flat_map(|whole| whole.fields().iter().copied().chain(whole.iter()));
            pending
                .extend(part.fields().iter().copied().chain(part.iter()).map(|part| (part, wanted.next())));
        }
    }
}

pub fn is_compiled(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Primitive("call" | "call_and_put" | "by_order", _))
}

/// A use of compiled code in `expr` whose result does not go straight into the view, as that of `expr` does if it
/// `is_shown`.
pub fn blind_spot(expr: &Expr, is_shown: bool) -> Option<&Expr> {
    let shown: Vec<&Expr> = match &expr.kind {
        ExprKind::Primitive("by_order", _) => return Some(expr),
        _ if is_compiled(expr) && !is_shown => return Some(expr),
        ExprKind::Construct(_, parts)
        | ExprKind::List(parts)
        | ExprKind::Primitive("concat" | "rev", parts) => parts.iter().collect(),
        ExprKind::Let(_, _, body) | ExprKind::ReadOnly(body) | ExprKind::Lazy(body) => vec![body],
        ExprKind::Traverse(Traversal::FilterMap | Traversal::FlatMap | Traversal::FindMap, _, _, body) => {
            vec![body]
        }
        ExprKind::Match(_, arms) => arms.iter().map(|arm| &arm.body).collect(),
        _ => Vec::new(),
    };
    let is_shown = |child| is_shown && shown.iter().any(|own| std::ptr::eq(*own, child));
    synbit_runtime::with_stack(|| {
        expr.children().into_iter().find_map(|child| blind_spot(child, is_shown(child)))
    })
}
