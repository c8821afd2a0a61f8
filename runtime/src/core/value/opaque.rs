//! Values that the evaluator moves and compares, and never looks into.

use std::any::Any;
use std::cell::OnceCell;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::Value;
use crate::memory::{Arena, SeededHasher};

pub trait Opaque {
    fn as_any(&self) -> &dyn Any;
    fn equals(&self, other: &dyn Opaque) -> bool;
    fn hash(&self, _: &mut SeededHasher) {}

    /// Where the user's value lies, if it cannot be copied from there.
    fn anchor(&self) -> Option<usize> {
        None
    }

    /// The value once more, if an expression has made it.
    fn remade(&self) -> Option<Box<dyn Any>> {
        None
    }
}

impl<T: Any + PartialEq> Opaque for T {
    fn as_any(&self) -> &dyn Any {
        self
    }

    fn equals(&self, other: &dyn Opaque) -> bool {
        other.as_any().downcast_ref() == Some(self)
    }

    fn hash(&self, hasher: &mut SeededHasher) {
        hash_known(self, hasher);
    }
}

/// Something that the generated code supplies: the value of an opaque expression, or a compiled function.
pub trait Supply {
    /// The value, unless computing it panics.
    fn value(&self) -> Option<&dyn Opaque>;

    /// The result of the function, unless it panics.
    fn call<'a>(&'a self, _arguments: &[Value<'a>], _arena: &'a Arena) -> Option<Value<'a>> {
        None
    }

    /// Tells a function whether to shun arguments that `put` has made up. Says whether it has shunned any.
    fn set_wary(&self, _is_wary: bool) -> bool {
        false
    }

    /// Whether it is not to be called with the made-up arguments at hand.
    fn shuns(&self) -> bool {
        false
    }

    /// A first argument for which the function gives `view`, or the reason that there is none. That argument is
    /// open if it is new.
    fn reverse<'a>(
        &'a self,
        _arguments: &[Value<'a>],
        _view: Value<'a>,
        _arena: &'a Arena,
    ) -> Result<Value<'a>, String> {
        Err(String::new())
    }
}

/// Compares two values of one opaque type.
pub struct Order(fn(&dyn Any, &dyn Any) -> Option<Ordering>);

impl Order {
    /// The function names the type.
    pub fn of<T: PartialOrd + 'static>(_: fn(T) -> T) -> Self {
        Self(|a, b| a.downcast_ref::<T>()?.partial_cmp(b.downcast_ref()?))
    }
}

impl PartialEq for Order {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

pub(super) fn compare(a: &dyn Opaque, b: &dyn Opaque, order: Value<'_>) -> Option<Ordering> {
    let Value::Opaque(order) = order else { return None };
    (order.as_any().downcast_ref::<Order>()?.0)(a.as_any(), b.as_any())
}

/// An expression that runs only if the evaluator reaches it.
pub struct Deferred<T> {
    make: fn() -> T,
    made: OnceCell<Option<T>>,
}

impl<T> Deferred<T> {
    pub fn new(make: fn() -> T) -> Self {
        Self { make, made: OnceCell::new() }
    }
}

impl<T: Opaque> Supply for Deferred<T> {
    fn value(&self) -> Option<&dyn Opaque> {
        Some(self.made.get_or_init(|| catch_unwind(AssertUnwindSafe(self.make)).ok()).as_ref()?)
    }
}

/// An opaque type need not be `Hash`. The usual keys are, and hashing them keeps alignment linear.
fn hash_known(value: &dyn Any, hasher: &mut SeededHasher) {
    macro_rules! known {
        ($($ty:ty),*) => {$(
            if let Some(value) = value.downcast_ref::<$ty>() {
                return Hash::hash(value, hasher);
            }
        )*};
    }
    known!(String, std::path::PathBuf, std::time::Duration, std::time::SystemTime, std::ffi::OsString);
    known!(std::sync::Arc<str>, std::rc::Rc<str>, &str, [u8; 16]);
    known!(std::net::IpAddr, std::net::Ipv4Addr, std::net::Ipv6Addr, std::net::SocketAddr);
    known!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, char);
    hasher.write_u8(0);
}
