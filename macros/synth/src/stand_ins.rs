//! The macro cannot run compiled code. An opaque expression stands for itself, and a compiled helper gives
//! whatever the examples need of it.

use std::cell::Cell;
use std::hash::{DefaultHasher, Hash, Hasher};

use synbit_runtime::Arena;
use synbit_runtime::value::{self, Supply, Value};

use crate::core_lang::{Expr, ExprKind, Traversal};

/// The value of the opaque expression with this index.
#[derive(PartialEq)]
pub struct Token(pub usize);

/// How many different calls of helpers the examples may need a guess for.
const MOST_CALLS: usize = 256;

/// The tag of a call whose result is not known yet. Its fields are the helper's index and the arguments.
pub const PENDING: u32 = u32::MAX - 2;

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
    /// What it may give, if its result does not go straight into the view.
    results: Cell<&'a [Value<'a>]>,
    guesses: &'a Guesses,
}

/// The result that each call of such a helper is taken to give, by its index among the helper's `results`.
pub struct Guesses {
    /// The hash of each call so far, the number of its possible results, and the chosen one.
    calls: [Cell<(u64, usize, usize)>; MOST_CALLS],
    len: Cell<usize>,
}

impl Guesses {
    /// The choice for a call. A new one takes the first result, while guesses are being made.
    fn choice(&self, call: u64, count: usize, is_learning: bool) -> Option<usize> {
        let known = self.calls[..self.len.get()].iter().map(Cell::get).find(|(own, ..)| *own == call);
        known.map(|(.., choice)| choice).or_else(|| {
            self.calls.get(self.len.get()).filter(|_| is_learning)?.set((call, count, 0));
            self.len.set(self.len.get() + 1);
            Some(0)
        })
    }

    /// How many results each call may have.
    pub fn counts(&self) -> Vec<usize> {
        self.calls[..self.len.get()].iter().map(|call| call.get().1).collect()
    }

    /// Takes these results for the first calls, and the first result for any other.
    pub fn choose(&self, choices: &[usize]) {
        for (index, call) in self.calls[..self.len.get()].iter().enumerate() {
            call.update(|(hash, count, _)| (hash, count, choices.get(index).copied().unwrap_or(0)));
        }
    }
}

fn hash_into(value: Value<'_>, hasher: &mut DefaultHasher) {
    match value.settled() {
        Value::Float(number) => number.to_bits().hash(hasher),
        Value::Opaque(own) => {
            (own.as_any().downcast_ref().map(|Token(index)| *index), own.as_any().downcast_ref::<usize>())
                .hash(hasher)
        }
        other => (other.data().map(|(tag, _)| tag), other.int(), other.unsigned(), other.text(), other.len())
            .hash(hasher),
    }
    synbit_runtime::with_stack(|| {
        value.fields().iter().copied().chain(value.iter()).for_each(|part| hash_into(part, hasher))
    });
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
    fn value(&self) -> Option<&dyn value::Opaque> {
        Some(&self.token)
    }

    fn call<'a>(&'a self, arguments: &[Value<'a>], arena: &'a Arena) -> Option<Value<'a>> {
        if let results @ [_, ..] = self.results.get() {
            let mut hasher = DefaultHasher::new();
            self.token.0.hash(&mut hasher);
            hash_into(Value::Data(0, arguments), &mut hasher);
            return self
                .guesses
                .choice(hasher.finish(), results.len(), self.is_learning.get())
                .map(|index| results[index]);
        }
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
    pub guesses: &'a Guesses,
    pub supplies: &'a [&'a dyn Supply],
}

impl<'a> StandIns<'a> {
    pub fn new(count: usize, arena: &'a Arena) -> Self {
        let is_learning = &*arena.alloc(Cell::new(false));
        let guesses =
            &*arena.alloc(Guesses { calls: std::array::from_fn(|_| Cell::default()), len: Cell::new(0) });
        let all = &*arena.alloc_slice_fill_with(count, |index| StandIn {
            token: Token(index),
            known: Cell::new(None),
            is_learning,
            results: Cell::new(&[]),
            guesses,
        });
        Self {
            all,
            is_learning,
            guesses,
            supplies: arena.alloc_slice_fill_iter(all.iter().map(|own| own as &dyn Supply)),
        }
    }

    /// Has the helper with this index give one of `results` for each call.
    pub fn guess_among(&self, index: usize, results: &'a [Value<'a>]) {
        self.all[index].results.set(results);
    }

    /// What `get` gives while calls that are not known yet are let through.
    pub fn tentatively<T>(&self, get: impl FnOnce() -> T) -> T {
        self.is_learning.set(true);
        let result = get();
        self.is_learning.set(false);
        result
    }

    /// Takes each call whose result lands in the view that `get` gives to give the part of `wanted` there. Without
    /// such a part, it gives a value that equals no other.
    pub fn learn(
        &self,
        get: impl FnOnce() -> Option<Value<'a>>,
        wanted: Option<Value<'a>>,
        arena: &'a Arena,
    ) {
        let mut pending = Vec::from_iter(self.tentatively(get).map(|view| (view, wanted)));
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

/// Adds the uses of compiled code in `expr` whose results do not go straight into the view, as that of `expr` does if
/// it `is_shown`.
pub fn blind_spots<'e>(expr: &'e Expr, is_shown: bool, found: &mut Vec<&'e Expr>) {
    let is_order = matches!(expr.kind, ExprKind::Primitive("by_order", _));
    found.extend((is_order || is_compiled(expr) && !is_shown).then_some(expr));
    let shown: Vec<&Expr> = match &expr.kind {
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
        expr.children().into_iter().for_each(|child| blind_spots(child, is_shown(child), found))
    });
}
