//! Equality, order and hashes. All read an open value as its fallback.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ptr;

use rustc_hash::FxHasher;

use super::{Value, opaque};
use crate::with_stack;

/// Hashes stop here, so that aligning a tree level by level does not hash it whole at each.
const HASH_DEPTH: usize = 5;

/// How much of a difference counts. Only floats and opaque values tell the three apart.
#[derive(Clone, Copy, PartialEq)]
enum Sameness {
    Rust,
    Reflexive,
    Exact,
}

impl Value<'_> {
    /// Whether two values read the same. A NaN is the same as a NaN.
    pub fn equals(self, other: Self) -> bool {
        self.equal(other, Sameness::Reflexive)
    }

    /// Rust's `==`, for which a NaN equals nothing.
    pub fn rust_equals(self, other: Self) -> bool {
        self.equal(other, Sameness::Rust)
    }

    /// Whether storing `other` in place of this value would surely change nothing. `==` cannot say that of
    /// `0.0` and `-0.0`, or of two opaque values such as the paths `a` and `a/`.
    pub fn is_exactly(self, other: Self) -> bool {
        self.equal(other, Sameness::Exact)
    }

    fn equal(self, other: Self, sameness: Sameness) -> bool {
        match (self.decided(), other.decided()) {
            (Self::Int(a), Self::Int(b)) => a.0 == { b.0 },
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Data(a, []), Self::Data(b, [])) => a == b,
            (a, b) if sameness != Sameness::Rust && a.is(b, 0) => true,
            (a @ Self::Lent(_), b) | (a, b @ Self::Lent(_)) => a.settled().equal(b.settled(), sameness),
            (Self::Huge(a), Self::Huge(b)) => a.0 == { b.0 },
            (Self::Float(_) | Self::Opaque(_), _) if sameness == Sameness::Exact => false,
            (Self::Float(a), Self::Float(b)) => {
                a == b || (sameness == Sameness::Reflexive && a.is_nan() && b.is_nan())
            }
            (Self::Opaque(a), Self::Opaque(b)) => {
                // A value that differs from itself holds a NaN.
                a.equals(b) || (sameness == Sameness::Reflexive && !a.equals(a) && !b.equals(b))
            }
            (Self::Data(a, these), Self::Data(b, those)) => {
                a == b && these.iter().zip(those).all(|(a, b)| a.equal_part(*b, sameness))
            }
            (a, b) => {
                let same_items = || a.iter().zip(b.iter()).all(|(a, b)| a.equal(b, sameness));
                a.is_list() && a.len() == b.len() && with_stack(same_items)
            }
        }
    }

    /// Most fields are numbers or texts, which need no call and no room on the stack.
    #[inline]
    fn equal_part(self, other: Self, sameness: Sameness) -> bool {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.0 == { b.0 },
            (Self::Text(a), Self::Text(b)) => a == b,
            _ => with_stack(|| self.equal(other, sameness)),
        }
    }

    /// The order that `#[derive(PartialOrd)]` gives.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        fn in_turn<'a>(pairs: impl Iterator<Item = (Value<'a>, Value<'a>)>) -> Option<Ordering> {
            let mut orders = pairs.map(|(a, b)| a.compare(b));
            with_stack(|| orders.find(|order| *order != Some(Ordering::Equal)))
                .unwrap_or(Some(Ordering::Equal))
        }
        match (self.settled(), other.settled()) {
            (Self::Int(a), Self::Int(b)) => Some({ a.0 }.cmp(&{ b.0 })),
            (Self::Huge(a), Self::Huge(b)) => Some({ a.0 }.cmp(&{ b.0 })),
            (Self::Int(_), Self::Huge(_)) => Some(Ordering::Less),
            (Self::Huge(_), Self::Int(_)) => Some(Ordering::Greater),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(&b),
            (Self::Text(a), Self::Text(b)) => Some(a.cmp(b)),
            (Self::Data(Self::DESCENDING, [a]), Self::Data(_, [b])) => b.compare(*a),
            (Self::Data(a, these), Self::Data(b, those)) if a == b => {
                in_turn(these.iter().copied().zip(those.iter().copied()))
            }
            (Self::Data(a, _), Self::Data(b, _)) => Some(a.cmp(&b)),
            (a, b) if a.is_list() => Some(in_turn(a.iter().zip(b.iter()))?.then(a.len().cmp(&b.len()))),
            _ => None,
        }
    }

    /// A hash that agrees with [`Self::equals`].
    pub fn digest(self) -> u64 {
        let mut hasher = FxHasher::default();
        self.hash_content(HASH_DEPTH, &mut hasher);
        hasher.finish()
    }

    fn hash_content(self, depth: usize, hasher: &mut FxHasher) {
        match self.settled() {
            Self::Int(number) => hasher.write_i128(number.0),
            Self::Huge(number) => hasher.write_u128(number.0),
            Self::Float(number) if !number.is_nan() => hasher.write_u64((number + 0.0).to_bits()),
            Self::Text(text) => text.hash(hasher),
            Self::Opaque(value) => opaque::hash(value, hasher),
            Self::Data(tag, fields) if depth > 0 => {
                hasher.write_u32(tag);
                fields.iter().for_each(|field| field.hash_content(depth - 1, hasher));
            }
            list if depth > 0 => list.iter().for_each(|item| item.hash_content(depth - 1, hasher)),
            _ => {}
        }
    }

    /// Whether two values are one object, or are built from the same objects within `depth` levels.
    /// It takes constant time, and implies [`Self::equals`].
    pub fn is(self, other: Self, depth: usize) -> bool {
        let all = |these: &[Self], those: &[Self]| {
            these.len() == those.len()
                && (these.is_empty()
                    || ptr::eq(these, those)
                    || (is_shallow(these, depth)
                        && these.iter().zip(those).all(|(a, b)| a.is(*b, depth - 1))))
        };
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.0 == { b.0 },
            (Self::Huge(a), Self::Huge(b)) => a.0 == { b.0 },
            (Self::Float(a), Self::Float(b)) => a.to_bits() == b.to_bits(),
            (Self::Text(a), Self::Text(b)) => ptr::eq(a, b),
            (Self::Data(a, these), Self::Data(b, those)) => a == b && all(these, those),
            (Self::List(these), Self::List(those)) => all(these, those),
            (Self::Joined(a), Self::Joined(b)) => {
                ptr::eq(a, b) || (depth > 0 && a.left.is(b.left, depth - 1) && a.right.is(b.right, depth - 1))
            }
            (Self::Opaque(a), Self::Opaque(b)) => ptr::addr_eq(a, b),
            (Self::Open(a), Self::Open(b)) => ptr::eq(a, b),
            (Self::Lent(a), Self::Lent(b)) => ptr::eq(a, b),
            _ => false,
        }
    }

    /// Feeds a hash that agrees with [`Self::is`].
    pub(crate) fn hash_identity(self, depth: usize, hasher: &mut FxHasher) {
        hasher.write_usize(match self {
            Self::Data(tag, _) => !(tag as usize),
            Self::Open(_) | Self::Lent(_) => 0,
            _ => self.len() + 1,
        });
        match self {
            Self::Int(number) => hasher.write_i128(number.0),
            Self::Text(text) => ptr::hash(text, hasher),
            Self::Data(_, []) | Self::List([]) => {}
            Self::Data(_, parts) | Self::List(parts) if is_shallow(parts, depth) => {
                parts.iter().for_each(|part| part.hash_identity(depth - 1, hasher));
            }
            Self::Data(_, parts) | Self::List(parts) => ptr::hash(parts, hasher),
            Self::Joined(joined) if depth > 0 => {
                joined.left.hash_identity(depth - 1, hasher);
                joined.right.hash_identity(depth - 1, hasher);
            }
            Self::Joined(joined) => ptr::hash(joined, hasher),
            Self::Open(open) => ptr::hash(open, hasher),
            Self::Lent(lent) => ptr::hash(lent, hasher),
            Self::Float(number) => hasher.write_u64(number.to_bits()),
            Self::Opaque(value) => ptr::hash(ptr::from_ref(value).cast::<()>(), hasher),
            Self::Huge(_) | Self::Absent(_) => {}
        }
    }
}

fn is_shallow(parts: &[Value<'_>], depth: usize) -> bool {
    depth > 0 && parts.len() <= 4
}
