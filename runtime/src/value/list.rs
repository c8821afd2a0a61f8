//! Lists are ropes of slices: length, cons, concatenation and the tail take constant time.

use std::ops::Range;

use super::Value;
use crate::Arena;

/// Two lists in a row, neither empty.
pub struct Joined<'a> {
    pub(super) left: Value<'a>,
    pub(super) right: Value<'a>,
    len: usize,
}

/// A cut that lies deeper in a rope than this flattens it, so that the next cuts are cheap.
const DEEPEST_CUT: usize = 24;

impl<'a> Value<'a> {
    /// The number of items; a value that is no list has none.
    #[inline]
    pub fn len(self) -> usize {
        match self.settled() {
            Self::List(items) => items.len(),
            Self::Joined(joined) => joined.len,
            _ => 0,
        }
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    pub fn is_list(self) -> bool {
        matches!(self.settled(), Self::List(_) | Self::Joined(_))
    }

    pub fn list(items: &[Self], arena: &'a Arena) -> Self {
        Self::List(arena.alloc_slice_copy(items))
    }

    pub fn item(self, mut index: usize) -> Option<Self> {
        let mut list = self.settled();
        while let Self::Joined(joined) = list {
            let left = joined.left.len();
            (list, index) = if index < left { (joined.left, index) } else { (joined.right, index - left) };
        }
        match list {
            Self::List(items) => items.get(index).copied(),
            _ => None,
        }
    }

    pub fn last(self) -> Option<Self> {
        self.item(self.len().checked_sub(1)?)
    }

    pub fn join(self, right: Self, arena: &'a Arena) -> Self {
        let (left, right) = (self.settled(), right.settled());
        match (left.len(), right.len()) {
            (0, _) => right,
            (_, 0) => left,
            (a, b) => Self::Joined(arena.alloc(Joined { left, right, len: a.saturating_add(b) })),
        }
    }

    /// The items in `range`, which has to lie within the list.
    pub fn slice(self, range: Range<usize>, arena: &'a Arena) -> Self {
        let list = self.settled();
        list.cut(range.clone(), DEEPEST_CUT, arena).unwrap_or_else(|| Self::List(&list.items(arena)[range]))
    }

    fn cut(self, range: Range<usize>, depth: usize, arena: &'a Arena) -> Option<Self> {
        let joined = match self {
            _ if range.is_empty() => return Some(Self::EMPTY),
            Self::List(items) => return Some(Self::List(&items[range])),
            Self::Joined(joined) if range.len() < joined.len => joined,
            _ => return Some(self),
        };
        let (middle, depth) = (joined.left.len(), depth.checked_sub(1)?);
        let left = joined.left.cut(range.start.min(middle)..range.end.min(middle), depth, arena)?;
        let rest = range.start.saturating_sub(middle)..range.end.saturating_sub(middle);
        Some(left.join(joined.right.cut(rest, depth, arena)?, arena))
    }

    /// The items in one slice. Only a rope is copied.
    pub fn items(self, arena: &'a Arena) -> &'a [Self] {
        match self.settled() {
            Self::List(items) => items,
            list => {
                let mut items = list.iter();
                arena.alloc_slice_fill_with(list.len(), |_| items.next().unwrap_or(Self::NONE))
            }
        }
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Self> {
        match self.settled() {
            Self::List(items) => Items { slice: items.iter(), later: Vec::new() },
            rope @ Self::Joined(_) => Items { slice: [].iter(), later: vec![rope] },
            _ => Items { slice: [].iter(), later: Vec::new() },
        }
    }
}

struct Items<'a> {
    slice: std::slice::Iter<'a, Value<'a>>,
    /// The parts of the rope that follow, the next one last.
    later: Vec<Value<'a>>,
}

impl<'a> Items<'a> {
    fn next_slice(&mut self) -> Option<Value<'a>> {
        loop {
            match self.later.pop()? {
                Value::Joined(joined) => self.later.extend([joined.right, joined.left]),
                Value::List([first, rest @ ..]) => {
                    self.slice = rest.iter();
                    return Some(*first);
                }
                _ => {}
            }
        }
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Value<'a>;

    #[inline]
    fn next(&mut self) -> Option<Value<'a>> {
        self.slice.next().copied().or_else(|| self.next_slice())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.slice.len(), self.later.is_empty().then_some(self.slice.len()))
    }
}
