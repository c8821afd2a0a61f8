//! The change to a list: it edits the items that stay, and moves them to their new places without a copy.

use std::ops::{IndexMut, Range};
use std::ptr;

use super::{Change, Codec, Side, between};
use crate::core::value::Value;
use crate::memory::{HashMap, with_room_for};

/// How many records deep an item is searched for a part that cannot be copied.
const ANCHOR_DEPTH: usize = 6;

/// Two lists, of which the old one is the user's.
struct Lists<'a> {
    old: Value<'a>,
    /// The pieces of the new one, each with the index of its first item.
    pieces: Vec<(usize, Value<'a>)>,
}

impl<'a> Lists<'a> {
    /// The new items, with their indices, that are not the old ones `shift` places further on.
    fn differences(&self, shift: isize) -> impl DoubleEndedIterator<Item = (usize, Value<'a>)> {
        let is_in_place = move |(start, piece): &&(usize, Value<'a>)| {
            matches!((*piece, self.old), (Value::Stretch(own, from, _), Value::Stretch(loan, ..))
                if ptr::eq(own, loan) && from as usize == start.wrapping_add_signed(shift))
        };
        let pieces = self.pieces.iter().filter(move |piece| !is_in_place(piece));
        let items =
            pieces.flat_map(|&(start, piece)| (0..piece.len()).map(move |at| (start + at, piece.at(at))));
        items.filter(move |(index, item)| {
            self.old.item(index.wrapping_add_signed(shift)).is_none_or(|old| !item.decided().is(old, 0))
        })
    }

    fn new_items(&self, range: Range<usize>) -> Vec<Value<'a>> {
        let within = |&(start, piece): &(usize, Value<'a>)| {
            (range.start.max(start)..range.end.min(start + piece.len()))
                .map(move |index| piece.at(index - start))
        };
        self.pieces.iter().flat_map(within).collect()
    }
}

pub(super) fn of_list<'c, C: Codec<T>, T: 'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, Vec<T>>> {
    let (mut edits, mut spare) = (Vec::new(), Vec::new());
    let mut order = Rearrangement::between(old, new, &mut |origin, item| match origin {
        Some((index, old)) => {
            between::<C, T>(old, item).map(|edit| edits.extend((!edit.is_none()).then_some((index, edit))))
        }
        None => with_room_for::<T, _>(|| C::decode(item).map(|item| spare.push(item))),
    })?;
    Some(Change::new(move |items: &mut Vec<T>, side| {
        // The edits know their items by the old places.
        order.play(items, &mut spare, Side::Old);
        edits.iter_mut().for_each(|(index, edit)| edit.play(&mut items[*index], side));
        order.play(items, &mut spare, side);
    }))
}

/// The change to a sequence that can only be indexed: its items are edited where they lie, or it is made anew.
pub(super) fn of_items<'c, W: Codec<S>, C: Codec<T>, S: IndexMut<usize, Output = T> + 'c, T: 'c>(
    old: Value<'_>,
    new: Value<'_>,
) -> Option<Change<'c, S>> {
    let Plan { len: None, items, .. } = plan(old.settled(), new.settled()) else {
        return Change::whole::<W>(new);
    };
    let edit = |(item, origin): (_, Option<usize>)| Some((origin?, between::<C, T>(old.at(origin?), item)?));
    let mut edits = items.into_iter().map(edit).collect::<Option<Vec<_>>>()?;
    Some(Change::new(move |items: &mut S, side| {
        edits.iter_mut().for_each(|(index, edit)| edit.play(&mut items[*index], side))
    }))
}

struct Plan<'a> {
    /// The old items that are rearranged. Without a `len`, each item stays where it is.
    start: usize,
    len: Option<usize>,
    /// What takes their place, each with the index of the old item that it is made from.
    items: Vec<(Value<'a>, Option<usize>)>,
}

fn plan<'a>(old: Value<'a>, new: Value<'a>) -> Plan<'a> {
    let placed =
        |start: &mut usize, piece: Value<'a>| Some((std::mem::replace(start, *start + piece.len()), piece));
    let lists = Lists { old, pieces: new.pieces().scan(0, placed).collect() };
    if old.len() == new.len() {
        let (places, news): (Vec<_>, Vec<_>) = lists.differences(0).unzip();
        let origins = origins(old, &places, &news);
        if origins.iter().copied().eq(places.into_iter().map(Some)) {
            return Plan { start: 0, len: None, items: news.into_iter().zip(origins).collect() };
        }
    }
    let (shorter, shift) = (old.len().min(new.len()), old.len().wrapping_sub(new.len()) as isize);
    let start = lists.differences(0).next().map_or(shorter, |(index, _)| index);
    let end = lists
        .differences(shift)
        .next_back()
        .map_or(shorter, |(index, _)| new.len() - 1 - index)
        .min(shorter - start);
    let (places, news) = (Vec::from_iter(start..old.len() - end), lists.new_items(start..new.len() - end));
    let origins = origins(old, &places, &news);
    Plan { start, len: Some(places.len()), items: news.into_iter().zip(origins).collect() }
}

/// The old item that each new one is made from, among those at `places`, which rise. Any choice gives the right
/// list; a good one copies little.
fn origins<'a>(old: Value<'a>, places: &[usize], news: &[Value<'a>]) -> Vec<Option<usize>> {
    let mut is_taken = vec![false; places.len()];
    let same = |new: &Value<'a>| match (new.decided(), old.borrowed_items()) {
        (Value::Lent(own, index), Some((lender, _))) if ptr::addr_eq(own, lender) => places
            .binary_search(&(index as usize))
            .ok()
            .filter(|&found| !std::mem::replace(&mut is_taken[found], true)),
        _ => None,
    };
    let mut origins: Vec<_> = news.iter().map(same).collect();
    let (mut index, mut next) = (None, 0);
    for (&new, origin) in news.iter().zip(&mut origins) {
        if origin.is_none() {
            let continues = |old: Value<'a>| {
                new.decided().is(old, 0)
                    || find_address(new, &mut |own| find_address(old, &mut |known| known == own))
            };
            let mut found =
                places.get(next).filter(|&&place| !is_taken[next] && continues(old.at(place))).map(|_| next);
            if found.is_none() {
                find_address(new, &mut |address| {
                    found = index
                        .get_or_insert_with(|| by_address(old, places, &is_taken))
                        .get(&address)
                        .copied();
                    found.is_some()
                });
            }
            *origin = found.filter(|&found| !std::mem::replace(&mut is_taken[found], true));
        }
        next = origin.map_or(next, |found| found + 1);
    }
    let or_in_place = |(place, origin): (usize, Option<usize>)| {
        origin.or((is_taken.get(place) == Some(&false)).then_some(place))
    };
    origins.into_iter().enumerate().map(or_in_place).map(|origin| origin.map(|found| places[found])).collect()
}

fn by_address(old: Value<'_>, places: &[usize], is_taken: &[bool]) -> HashMap<*const (), usize> {
    let mut index = HashMap::default();
    for (found, &place) in places.iter().enumerate().filter(|(found, _)| !is_taken[*found]) {
        find_address(old.at(place), &mut |address| {
            index.insert(address, found);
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
        Value::Stretch(loan, ..) => Some(ptr::from_ref(loan).cast()),
        Value::Lent(lender, _) if lender.is_carried() => Some(ptr::from_ref(lender).cast()),
        _ => None,
    };
    match anchor(value, ANCHOR_DEPTH) {
        Some(anchor) => test(ptr::without_provenance(anchor)),
        None => std::iter::once(&value.settled()).chain(value.fields()).filter_map(address).any(test),
    }
}

/// The address of a part that cannot be copied. An item that has one can be made only from the item that lies there.
fn anchor(value: Value<'_>, depth: usize) -> Option<usize> {
    match value.settled() {
        Value::Opaque(value) => value.anchor(),
        Value::Data(_, fields) if depth > 0 => {
            fields.iter().filter(|field| !field.is_carried()).find_map(|field| anchor(*field, depth - 1))
        }
        _ => None,
    }
}

/// Moves the items of a window by swaps alone, which take little code for each type. The spare items are added behind
/// the window first, and those that are left over there become the spare ones.
struct Rearrangement {
    swaps: Vec<[usize; 2]>,
    /// Where the window ends now, and where it will. `None` if every item stays in its place.
    ends: Option<[usize; 2]>,
    side: Side,
}

/// Takes a new item, after its old self with its index if it has one.
type Prepare<'p> = &'p mut dyn FnMut(Option<(usize, Value<'_>)>, Value<'_>) -> Option<()>;

impl Rearrangement {
    fn between(old: Value<'_>, new: Value<'_>, prepare: Prepare<'_>) -> Option<Self> {
        let Plan { start, len, items } = plan(old.settled(), new.settled());
        items
            .iter()
            .try_for_each(|&(item, origin)| prepare(origin.map(|index| (index, old.at(index))), item))?;
        let Some(len) = len else { return Some(Self { swaps: Vec::new(), ends: None, side: Side::Old }) };
        let (mut spare, mut swaps) = (len.., Vec::new());
        let sources = Vec::from_iter(
            items.iter().filter_map(|own| own.1.map(|index| index - start).or_else(|| spare.next())),
        );
        // Which item lies at each place of the window, and where each item lies.
        let [mut lying, mut places] = [(); 2].map(|()| Vec::from_iter(0..spare.start));
        for (place, source) in sources.into_iter().enumerate() {
            let from = places[source];
            swaps.extend((from != place).then_some([start + place, start + from]));
            (places[lying[place]], lying[from]) = (from, lying[place]);
        }
        Some(Self { swaps, ends: Some([start + len, start + items.len()]), side: Side::Old })
    }

    #[inline(never)]
    fn play<T>(&mut self, items: &mut Vec<T>, spare: &mut Vec<T>, side: Side) {
        let Some([end, new_end]) = self.ends.filter(|_| self.side != side) else { return };
        let mut back = items.split_off(end);
        items.append(spare);
        with_room_for::<T, _>(|| self.swaps.iter().for_each(|&[a, b]| items.swap(a, b)));
        *spare = items.split_off(new_end);
        items.append(&mut back);
        self.swaps.reverse();
        (self.ends, self.side) = (Some([new_end, end]), side);
    }
}
