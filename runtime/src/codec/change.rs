//! The difference between an old source and a new one, as something to play onto the old one in place.

use rustc_hash::FxHashMap;

use super::Codec;
use crate::value::Value;
use crate::with_room_for;

/// Owns all that it needs, so it outlives the values that it was made from. Playing it again undoes it.
pub struct Change<'c, T>(Option<Play<'c, T>>);

type Play<'c, T> = Box<dyn FnMut(&mut T) + 'c>;

impl<'c, T: 'c> Change<'c, T> {
    pub const NONE: Self = Self(None);

    pub fn new(play: impl FnMut(&mut T) + 'c) -> Self {
        Self(Some(Box::new(play)))
    }

    /// Swaps the whole value for `new`.
    pub fn whole<C: Codec<T> + ?Sized>(new: Value<'_>) -> Option<Self> {
        Self::swapping(|| C::decode(new))
    }

    /// Swaps the whole value for the one that `make` gives.
    pub fn swapping(make: impl FnOnce() -> Option<T>) -> Option<Self> {
        let mut other = with_room_for::<T, _>(|| make().map(Box::new))?;
        Some(Self::new(move |value| std::mem::swap(value, &mut other)))
    }

    #[inline]
    pub fn play(&mut self, value: &mut T) {
        if let Some(play) = &mut self.0 {
            play(value);
        }
    }
}

/// The change from `old`, which is the encoding of a `T`, to `new`. `None` if that is no `T`.
#[inline]
pub fn between<'c, C: Codec<T>, T: 'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, T>> {
    if new.decided().is(old, 0) { Some(Change::NONE) } else { C::change(old, new) }
}

/// Edits the items that stay, and moves them to their new places without a copy.
pub(super) fn of_list<'c, C: Codec<T>, T: 'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, Vec<T>>> {
    let Value::List(olds) = old else { return None };
    let joined: Vec<_>;
    let news = match new.settled() {
        Value::List(items) => items,
        rope => {
            joined = rope.iter().collect();
            &joined
        }
    };
    let is_same = |(old, new): &(&Value<'_>, &Value<'_>)| new.decided().is(**old, 0);
    let start = olds.iter().zip(news).take_while(is_same).count();
    let end = olds[start..].iter().rev().zip(news[start..].iter().rev()).take_while(is_same).count();
    let (olds, news) = (&olds[start..olds.len() - end], &news[start..news.len() - end]);

    let (mut edits, mut spare, mut sources) = (Vec::new(), Vec::new(), Vec::with_capacity(news.len()));
    for (&new, origin) in news.iter().zip(origins(olds, news)) {
        sources.push(origin.unwrap_or(olds.len() + spare.len()));
        match origin {
            Some(index) => {
                edits.extend(between::<C, T>(olds[index], new)?.0.map(|play| (start + index, play)))
            }
            None => with_room_for::<T, _>(|| C::decode(new).map(|item| spare.push(item)))?,
        }
    }
    let stays = sources.iter().copied().eq(0..olds.len());
    let mut order = (!stays).then_some(Rearrangement { start, len: olds.len(), sources, spare });
    let mut is_played = false;
    Some(Change::new(move |items: &mut Vec<T>| {
        // The edits know their items by the old places.
        order.iter_mut().filter(|_| is_played).for_each(|order| order.play(items));
        edits.iter_mut().for_each(|(index, play)| play(&mut items[*index]));
        order.iter_mut().filter(|_| !is_played).for_each(|order| order.play(items));
        is_played = !is_played;
    }))
}

/// The old item that each new one is made from. Any choice gives the right list; a good one copies little.
fn origins<'a>(olds: &[Value<'a>], news: &[Value<'a>]) -> Vec<Option<usize>> {
    let (mut is_taken, mut index, mut next) = (vec![false; olds.len()], None, 0);
    let mut origin = |&new: &Value<'a>| {
        let continues =
            |old: &Value<'a>| find_address(new, &mut |own| find_address(*old, &mut |known| known == own));
        let mut found =
            olds.get(next).filter(|old| new.decided().is(**old, 0) || continues(old)).map(|_| next);
        if found.is_none() {
            find_address(new, &mut |address| {
                found = index.get_or_insert_with(|| by_address(olds)).get(&address).copied();
                found.is_some()
            });
        }
        let found = found.filter(|&found| !std::mem::replace(&mut is_taken[found], true))?;
        next = found + 1;
        Some(found)
    };
    let mut origins: Vec<_> = news.iter().map(&mut origin).collect();
    for ((place, origin), _) in origins.iter_mut().enumerate().zip(is_taken).filter(|(_, is_taken)| !is_taken)
    {
        origin.get_or_insert(place);
    }
    origins
}

fn by_address(items: &[Value<'_>]) -> FxHashMap<*const (), usize> {
    let mut index = FxHashMap::default();
    for (place, &item) in items.iter().enumerate() {
        find_address(item, &mut |address| {
            index.insert(address, place);
            false
        });
    }
    index
}

/// Whether the address of `value`, or that of one of its fields, passes `test`.
fn find_address(value: Value<'_>, test: &mut dyn FnMut(*const ()) -> bool) -> bool {
    let address = |part: &Value<'_>| match part.decided() {
        Value::Text(text) if !text.is_empty() => Some(text.as_ptr().cast()),
        Value::Data(_, parts) | Value::List(parts) if !parts.is_empty() => Some(parts.as_ptr().cast()),
        Value::Lent(lent) => Some(lent.address()),
        _ => None,
    };
    std::iter::once(&value).chain(value.fields()).filter_map(address).any(test)
}

/// Replaces `len` items from `start` on. Each of `sources` is an index into those items followed by `spare`.
struct Rearrangement<T> {
    start: usize,
    len: usize,
    sources: Vec<usize>,
    spare: Vec<T>,
}

impl<T> Rearrangement<T> {
    /// Plays it, and turns it into its own inverse.
    fn play(&mut self, items: &mut Vec<T>) {
        with_room_for::<T, _>(|| {
            let window = items.drain(self.start..self.start + self.len);
            let mut pool: Vec<_> = window.chain(self.spare.drain(..)).map(Some).collect();
            let chosen: Vec<_> = self.sources.iter().filter_map(|&source| pool[source].take()).collect();
            items.splice(self.start..self.start, chosen);
            let left = (0..pool.len()).filter(|&index| pool[index].is_some());
            let mut inverse = vec![0; pool.len()];
            self.sources
                .iter()
                .copied()
                .chain(left)
                .enumerate()
                .for_each(|(place, source)| inverse[source] = place);
            inverse.truncate(self.len);
            (self.len, self.spare) = (self.sources.len(), pool.into_iter().flatten().collect());
            self.sources = inverse;
        });
    }
}
