//! Values that the evaluator moves and compares, and never looks into.

use std::any::Any;
use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind};

use rustc_hash::FxHasher;

pub trait Opaque: Any {
    fn equals(&self, other: &dyn Opaque) -> bool;
}

impl<T: Any + PartialEq> Opaque for T {
    fn equals(&self, other: &dyn Opaque) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

/// Gives the value of an opaque expression, unless that panics.
pub trait Supply {
    fn value(&self) -> Option<&dyn Opaque>;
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
pub(super) fn hash(value: &dyn Opaque, hasher: &mut FxHasher) {
    macro_rules! known {
        ($($ty:ty),*) => {$(
            if let Some(value) = (value as &dyn Any).downcast_ref::<$ty>() {
                return value.hash(hasher);
            }
        )*};
    }
    known!(String, std::path::PathBuf, std::time::Duration, std::time::SystemTime, std::ffi::OsString);
    known!(std::sync::Arc<str>, std::rc::Rc<str>, &str, [u8; 16]);
    known!(std::net::IpAddr, std::net::Ipv4Addr, std::net::Ipv6Addr, std::net::SocketAddr);
    known!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, char);
    hasher.write_u8(0);
}
