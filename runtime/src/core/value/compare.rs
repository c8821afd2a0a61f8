//! Equality, order and hashes. All read an open value as its fallback.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ptr;

use super::{Shortcut, Value, opaque};
use crate::memory::{Arena, SeededHasher, new_hasher, with_stack};

/// Hashes stop here, so that aligning a tree level by level does not hash it whole at each.
const HASH_DEPTH: usize = 5;

/// How much of a difference counts. Only floats and opaque values tell the three apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Sameness {
    Rust,
    Reflexive,
    Exact,
}

impl Value<'_> {
    /// Whether two values read the same. A NaN is the same as a NaN.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn equals(self, other: Self) -> bool {
        if let (Self::Int(a), Self::Int(b)) = (self, other) {
            a.0 == { b.0 }
        } else {
            self.equal(other, Sameness::Reflexive)
        }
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
            (lent @ Self::Lent(..), data @ Self::Data(..)) => lent.equal_lent(data, sameness),
            (a, b) if sameness != Sameness::Rust && a.is(b, 0) => true,
            (lent @ Self::Lent(..), other) => lent.equal_lent(other, sameness),
            (other, lent @ Self::Lent(..)) => lent.equal_lent(other, sameness),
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
            (a, b) => a.is_list() && a.len() == b.len() && with_stack(|| a.equal_items(b, sameness)),
        }
    }

    fn equal_items(self, other: Self, sameness: Sameness) -> bool {
        const PER_SCRATCH: usize = 256;
        if let Some((table, map)) =
            [(self, other), (other, self)].into_iter().find(|(map, _)| map.table().is_some())
        {
            return table.equal_entries(map, sameness);
        }
        if let (Some((this, these)), Some((that, those))) =
            (self.borrowed_items().filter(|_| Shortcut::Batches.is_taken()), other.borrowed_items())
            && let (Self::Lent(..), false) = (self.at(0), ptr::addr_eq(this, that))
        {
            let mut pairs = these.zip(those).peekable();
            while pairs.peek().is_some() {
                let scratch = Arena::new();
                let is_same = |(own, index): (u32, u32)| {
                    Self::Lent(this, own).equal_lent(that.glance(index as usize, &scratch), sameness)
                };
                if !pairs.by_ref().take(PER_SCRATCH).all(is_same) {
                    return false;
                }
            }
            return true;
        }
        let (mut these, mut those) = (self.iter(), other.iter());
        loop {
            let mut scratch = None;
            for _ in 0..PER_SCRATCH {
                while sameness != Sameness::Rust && these.skip_shared(&mut those) > 0 {}
                let is_same = match (these.next(), those.next()) {
                    (Some(a @ Self::Lent(..)), Some(b @ Self::Lent(..)))
                        if sameness == Sameness::Rust || !a.is(b, 0) =>
                    {
                        a.equal_lent(b.glance(scratch.get_or_insert_with(Arena::new)), sameness)
                    }
                    (Some(a), Some(b)) => a.equal_part(b, sameness),
                    _ => return true,
                };
                if !is_same {
                    return false;
                }
            }
        }
    }

    /// Comparing a lent value leaves nothing in the arena.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    fn equal_lent(self, other: Self, sameness: Sameness) -> bool {
        if let (Self::Lent(lender, index), Self::Data(tag, fields @ [_, ..])) = (self, other)
            && let Some(is_same) = lender.has_fields(index as usize, tag, fields, sameness)
        {
            return is_same;
        }
        let scratch = Arena::new();
        self.glance(&scratch).equal(other.glance(&scratch), sameness)
    }

    /// Most fields are numbers or texts, which need no call and no room on the stack.
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub(crate) fn equal_part(self, other: Self, sameness: Sameness) -> bool {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.0 == { b.0 },
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Data(a, []), Self::Data(b, [])) => a == b,
            _ => self.equal_with_room(other, sameness),
        }
    }

    #[inline(never)]
    fn equal_with_room(self, other: Self, sameness: Sameness) -> bool {
        with_stack(|| self.equal(other, sameness))
    }

    /// The order that `#[derive(PartialOrd)]` gives.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        self.compare_by(other, &[])
    }

    /// `orders` are those of the opaque types within.
    fn compare_by(self, other: Self, orders: &[Self]) -> Option<Ordering> {
        let in_turn = |pairs: &mut dyn Iterator<Item = (Self, Self)>| {
            let mut orders = pairs.map(|(a, b)| a.compare_by(b, orders));
            with_stack(|| orders.find(|order| *order != Some(Ordering::Equal)))
                .unwrap_or(Some(Ordering::Equal))
        };
        match (self.settled(), other.settled()) {
            (Self::Int(a), Self::Int(b)) => Some({ a.0 }.cmp(&{ b.0 })),
            (Self::Huge(a), Self::Huge(b)) => Some({ a.0 }.cmp(&{ b.0 })),
            (Self::Int(_), Self::Huge(_)) => Some(Ordering::Less),
            (Self::Huge(_), Self::Int(_)) => Some(Ordering::Greater),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(&b),
            (Self::Text(a), Self::Text(b)) => Some(a.cmp(b)),
            (Self::Opaque(a), Self::Opaque(b)) => {
                orders.iter().find_map(|order| opaque::compare(a, b, *order))
            }
            (Self::Data(Self::ORDERED, [a, orders @ ..]), Self::Data(_, [b, ..])) => a.compare_by(*b, orders),
            (Self::Data(Self::DESCENDING, [a]), Self::Data(_, [b])) => b.compare_by(*a, orders),
            (Self::Data(a, these), Self::Data(b, those)) if a == b => {
                in_turn(&mut these.iter().copied().zip(those.iter().copied()))
            }
            (Self::Data(a, _), Self::Data(b, _)) => Some(a.cmp(&b)),
            (a, b) if a.is_list() => Some(in_turn(&mut a.iter().zip(b.iter()))?.then(a.len().cmp(&b.len()))),
            _ => None,
        }
    }

    /// A hash that agrees with [`Self::equals`].
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn digest(self) -> u64 {
        let mut hasher = new_hasher();
        match self {
            Self::Int(number) => hasher.write_i128(number.0),
            _ => self.hash_content(HASH_DEPTH, &mut hasher),
        }
        hasher.finish()
    }

    fn hash_content(self, depth: usize, hasher: &mut SeededHasher) {
        match self.settled() {
            Self::Int(number) => hasher.write_i128(number.0),
            Self::Huge(number) => hasher.write_u128(number.0),
            Self::Float(number) if !number.is_nan() => hasher.write_u64((number + 0.0).to_bits()),
            Self::Text(text) => text.hash(hasher),
            Self::Opaque(value) => value.hash(hasher),
            Self::Data(tag, fields) if depth > 0 => {
                hasher.write_u32(tag);
                fields.iter().for_each(|field| field.hash_content(depth - 1, hasher));
            }
            // It may be a map, whose order does not count.
            list if depth > 0 && list.item(0).is_some_and(|first| first.fields().len() == 2) => {
                let digest = |entry: Self| {
                    let mut own = new_hasher();
                    entry.hash_content(depth - 1, &mut own);
                    own.finish()
                };
                hasher.write_u64(list.iter().map(digest).fold(0, u64::wrapping_add));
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
            (Self::Lent(a, this), Self::Lent(b, that)) => ptr::addr_eq(a, b) && this == that,
            (Self::Stretch(a, start, len), Self::Stretch(b, from, count)) => {
                ptr::eq(a, b) && (start, len) == (from, count)
            }
            _ => false,
        }
    }

    /// Feeds a hash that agrees with [`Self::is`].
    pub(crate) fn hash_identity(self, depth: usize, hasher: &mut SeededHasher) {
        hasher.write_usize(match self {
            Self::Data(tag, _) => !(tag as usize),
            Self::Open(_) | Self::Lent(..) => 0,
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
            Self::Lent(lender, index) => (ptr::from_ref(lender).cast::<()>(), index).hash(hasher),
            Self::Stretch(loan, start, _) => (ptr::from_ref(loan), start).hash(hasher),
            Self::Float(number) => hasher.write_u64(number.to_bits()),
            Self::Opaque(value) => ptr::hash(ptr::from_ref(value).cast::<()>(), hasher),
            Self::Huge(_) | Self::Absent(_) => {}
        }
    }
}

fn is_shallow(parts: &[Value<'_>], depth: usize) -> bool {
    depth > 0 && parts.len() <= 4
}
