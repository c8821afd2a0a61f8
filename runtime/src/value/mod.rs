//! Values. They are `Copy` and live in an arena, so none is ever dropped, however deep.

mod compare;
mod lent;
mod list;
mod marks;
mod opaque;

pub use lent::Lent;
pub use list::Joined;
pub use opaque::{Deferred, Opaque, Supply};

use crate::Arena;
use crate::machine::At;
use crate::program::{Step, TypeId};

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
    Opaque(&'a dyn Opaque),
    Open(&'a Open<'a>),
    Lent(&'a Lent<'a>),
    /// A value that does not exist: the zero of an opaque type, or the item at which an iterator panics.
    Absent(TypeId),
}

/// Keeps a [`Value`] at three words.
#[derive(Clone, Copy)]
#[repr(Rust, packed(8))]
pub struct Packed<T>(pub T);

/// A new part of the source that the view has not decided yet. It reads as its fallback.
#[derive(Clone, Copy)]
pub struct Open<'a> {
    pub ty: TypeId,
    pub fallback: Value<'a>,
    pub hold: Hold,
    /// For the search: the index of its birth in the log, and the path from the value born there.
    pub birth: Option<u32>,
    pub path: Option<&'a Path<'a>>,
    /// The part of the view that called for it.
    pub at: At<'a>,
}

/// What binds an open value to its fallback.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hold {
    Loose,
    /// Nothing relies on it, but it has to be stored, as it stands in place of another record's data.
    Renewed,
    /// A condition relies on it.
    Pinned,
    /// It is old data, from a field of the variant before. Only the search tells it from a closed value.
    Carried,
    /// It is old data, from a record that has moved. It gives way only to a condition of the new place.
    Moved,
}

/// A path, from its last step back.
pub struct Path<'a>(pub Step, pub Option<&'a Path<'a>>);

impl<'a> Value<'a> {
    pub const NONE: Self = Self::Data(0, &[]);
    pub const EMPTY: Self = Self::List(&[]);
    /// The tag that turns the order of its one field around.
    pub const DESCENDING: u32 = u32::MAX;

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
    #[inline]
    pub fn settled(self) -> Self {
        if matches!(self, Self::Open(_) | Self::Lent(_)) { self.unwrapped() } else { self }
    }

    fn unwrapped(self) -> Self {
        match self.decided() {
            Self::Lent(lent) => lent.open(),
            plain => plain,
        }
    }

    /// The value itself, or its fallback if it is open.
    #[inline]
    pub(crate) fn decided(mut self) -> Self {
        while let Self::Open(open) = self {
            self = open.fallback;
        }
        self
    }

    #[inline]
    pub(crate) fn is_lent(self) -> bool {
        matches!(self.decided(), Self::Lent(_))
    }

    /// Whether the value is a guess, and none of the user's data.
    #[inline]
    pub fn is_open(self) -> bool {
        matches!(self, Self::Open(Open { hold: Hold::Loose | Hold::Renewed | Hold::Pinned, .. }))
    }

    pub(crate) fn has_open_part(self) -> bool {
        self.is_open()
            || !self.is_lent()
                && crate::with_stack(|| {
                    self.fields().iter().copied().chain(self.iter()).any(Self::has_open_part)
                })
    }

    /// Whether any other value would do as well.
    #[inline]
    pub fn is_loose(self) -> bool {
        matches!(self, Self::Open(Open { hold: Hold::Loose, .. }))
    }

    #[inline]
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
    #[inline]
    pub fn text(self) -> &'a str {
        match self.settled() {
            Self::Text(text) => text,
            _ => "",
        }
    }

    #[inline]
    pub fn data(self) -> Option<(u32, &'a [Self])> {
        match self.settled() {
            Self::Data(tag, fields) => Some((tag, fields)),
            _ => None,
        }
    }

    /// The fields of a constructor; other values have none.
    #[inline]
    pub fn fields(self) -> &'a [Self] {
        self.data().map_or(&[], |(_, fields)| fields)
    }

    pub fn is_true(self) -> bool {
        matches!(self.settled(), Self::Data(1, _))
    }

    /// The content of an `Option`.
    #[inline]
    pub fn option(self) -> Option<Self> {
        self.fields().first().copied()
    }

    /// The part that `step` leads to, if the value has that shape.
    #[inline]
    pub fn part(self, step: Step, arena: &'a Arena) -> Option<Self> {
        match step {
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
        let len = self.len();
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
