//! Values: the user's data goes in as a borrow, and parts, comparisons and changed copies come out.
//!
//! They are `Copy` and live in an arena, so none is ever dropped, however deep.

mod block;
mod collector;
mod compare;
mod lent;
mod list;
mod opaque;
mod open;
mod overlay;
mod shortcuts;
mod table;
mod view_place;

pub(crate) use collector::Collector;
pub use compare::Sameness;
pub(crate) use lent::LONGEST_LOAN;
pub use lent::{Lender, Loan, Table};
pub use list::{Items, Joined};
pub use opaque::{Deferred, Opaque, Order, Supply};
pub use open::{Hold, Open};
pub use overlay::Overlay;
pub use shortcuts::Shortcut;
pub use view_place::At;

use crate::core::types::{Step, TypeId};
use crate::memory::Arena;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    /// An integer or a `char`.
    Int(Packed<i128>),
    /// A `u128` above `i128::MAX`.
    Huge(Packed<u128>),
    Float(f64),
    Text(&'a str),
    /// A tuple, a struct or a variant, by its tag.
    Data(u32, &'a [Value<'a>]),
    List(&'a [Value<'a>]),
    /// A list in two parts.
    Joined(&'a Joined<'a>),
    /// A list of the items of a loan, by its start and its length, which is not zero.
    Stretch(&'a Loan<'a>, u32, u32),
    Opaque(&'a dyn Opaque),
    Open(&'a Open<'a>),
    /// The lender's item with this index, which is converted once something looks into it.
    Lent(&'a dyn Lender, u32),
    /// A value that does not exist: the zero of an opaque type, or the item at which an iterator panics.
    Absent(TypeId),
}

/// Keeps a [`Value`] at three words.
#[derive(Clone, Copy)]
#[repr(Rust, packed(8))]
pub struct Packed<T>(pub T);

impl<'a> Value<'a> {
    pub const NONE: Self = Self::Data(0, &[]);
    pub const EMPTY: Self = Self::List(&[]);
    /// The tag that turns the order of its one field around.
    pub const DESCENDING: u32 = u32::MAX;
    /// The tag of an opaque value with, as its second field, the [`Order`] of its type.
    pub const ORDERED: u32 = u32::MAX - 1;
    /// Marks an item of an iterator whose closure panics.
    pub(crate) const FAILED: Self = Self::Absent(TypeId(u32::MAX));
    /// Marks the rest of a range that is too long to hold.
    pub(crate) const CUT: Self = Self::Absent(TypeId(u32::MAX - 1));

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(crate) fn is_mark(&self) -> bool {
        matches!(self, Self::Absent(TypeId(id)) if *id >= u32::MAX - 1)
    }

    pub(crate) fn is_cut(&self) -> bool {
        matches!(self, Self::Absent(TypeId(id)) if *id == u32::MAX - 1)
    }

    pub fn from_int(number: i128) -> Self {
        Self::Int(Packed(number))
    }

    pub fn from_u128(number: u128) -> Self {
        i128::try_from(number).map_or(Self::Huge(Packed(number)), Self::from_int)
    }

    pub fn from_len(len: usize) -> Self {
        Self::from_int(len as i128)
    }

    pub fn from_char(letter: char) -> Self {
        Self::from_int(u32::from(letter).into())
    }

    pub fn from_bool(flag: bool) -> Self {
        Self::Data(flag.into(), &[])
    }

    pub fn from_option(option: Option<Self>, arena: &'a Arena) -> Self {
        option.map_or(Self::NONE, |value| Self::Data(1, arena.alloc([value])))
    }

    pub fn pair(first: Self, second: Self, arena: &'a Arena) -> Self {
        Self::Data(0, arena.alloc([first, second]))
    }

    /// The value in its plain form: its fallback if it is open, and its content if it is lent.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn settled(self) -> Self {
        if matches!(self, Self::Open(_) | Self::Lent(..)) { self.unwrapped() } else { self }
    }

    fn unwrapped(self) -> Self {
        match self.decided() {
            Self::Lent(lender, index) => lender.open(index as usize).settled(),
            plain => plain,
        }
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn int(self) -> Option<i128> {
        match self.settled() {
            Self::Int(number) => Some(number.0),
            _ => None,
        }
    }

    /// An integer that is not negative.
    pub fn unsigned(self) -> Option<u128> {
        match self.settled() {
            Self::Huge(number) => Some(number.0),
            other => other.int()?.try_into().ok(),
        }
    }

    /// The integer `steps` above this one, which its type has to hold.
    pub(crate) fn advanced(self, steps: usize) -> Self {
        match self.unsigned() {
            Some(number) => Self::from_u128(number.saturating_add(steps as u128)),
            None => Self::from_int(self.int().unwrap_or(0) + steps as i128),
        }
    }

    pub fn char(self) -> Option<char> {
        char::from_u32(self.int()?.try_into().ok()?)
    }

    /// The text of a string. Programs are typed, so the other values never get here.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn text(self) -> &'a str {
        match self.settled() {
            Self::Text(text) => text,
            _ => "",
        }
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    #[cfg_attr(target_family = "wasm", inline(never))]
    pub fn data(self) -> Option<(u32, &'a [Self])> {
        match self.settled() {
            Self::Data(tag, fields) => Some((tag, fields)),
            _ => None,
        }
    }

    /// The fields of a constructor; other values have none.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn fields(self) -> &'a [Self] {
        self.data().map_or(&[], |(_, fields)| fields)
    }

    pub fn is_true(self) -> bool {
        matches!(self.settled(), Self::Data(1, _))
    }

    /// The content of an `Option`.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn option(self) -> Option<Self> {
        self.fields().first().copied()
    }

    /// The part that `step` leads to, if the value has that shape.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn part(self, step: Step, arena: &'a Arena) -> Option<Self> {
        match step {
            Step::Field(..) if let Some(part) = self.peek(&[step]) => Some(part),
            Step::Field(tag, index) => match self.settled() {
                Self::Data(found, fields) if found == tag => fields.get(index as usize).copied(),
                _ => None,
            },
            Step::Item(index) => self.item(index as usize),
            Step::ItemFromEnd(index) => self.item(self.len().checked_sub(index as usize + 1)?),
            Step::Between(front, back) => {
                let end = self.len().checked_sub(back as usize).filter(|&end| end >= front as usize)?;
                Some(self.slice(front as usize..end, arena))
            }
        }
    }

    /// The value with another part at `step`, which [`Self::part`] has to have found.
    pub fn with_part(self, step: Step, part: Self, arena: &'a Arena) -> Self {
        let len = if let Step::Field(..) = step { 0 } else { self.len() };
        let one = || Self::List(arena.alloc([part]));
        let (range, middle) = match step {
            Step::Field(tag, index) => {
                let fields = arena.alloc_slice_copy(self.fields());
                fields[index as usize] = part;
                return Self::Data(tag, fields);
            }
            Step::Item(index) => (index as usize..index as usize + 1, one()),
            Step::ItemFromEnd(index) => (len - index as usize - 1..len - index as usize, one()),
            Step::Between(front, back) => (front as usize..len - back as usize, part),
        };
        let after = middle.join(self.slice(range.end..len, arena), arena);
        self.slice(0..range.start, arena).join(after, arena)
    }
}
