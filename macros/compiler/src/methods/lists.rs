//! Methods of iterators, vectors and slices, which are all lists.

use super::Table;

pub const ITERATOR: Table = table! {
    iter | into_iter | cloned | copied | peekable | fuse(self) -> Self { self };
    collect(self: Vec<A>) -> impl FromIterator<A> { Output::from_iter(self) };
    from_iter(items: impl IntoIterator<Item = A>) -> Vec<A> { items.into_iter() };

    filter_map(self: Vec<A>, f: fn(A) -> Option<B>) -> Vec<B> { intrinsic::filter_map(self, f) };
    map(self: Vec<A>, f: fn(A) -> B) -> Vec<B> { self.filter_map(|item| Some(f(item))) };
    filter(self: Vec<A>, f: fn(A) -> bool) -> Vec<A> {
        self.filter_map(|item| if f(item) { Some(item) } else { None })
    };
    flat_map(self: Vec<A>, f: fn(A) -> impl IntoIterator<Item = B>) -> Vec<B> {
        intrinsic::flat_map(self, f)
    };
    flatten(self: Vec<impl IntoIterator<Item = B>>) -> Vec<B> { self.flat_map(|item| item) };
    take_while(self: Vec<A>, f: fn(A) -> bool) -> Vec<A> { intrinsic::take_while(self, f) };
    skip_while(self: Vec<A>, f: fn(A) -> bool) -> Vec<A> { intrinsic::skip_while(self, f) };
    map_while(self: Vec<A>, f: fn(A) -> Option<B>) -> Vec<B> {
        self.take_while(|item| f(item).is_some()).filter_map(f)
    };
    partition(self: Vec<A>, f: fn(A) -> bool) -> (impl FromIterator<A>, impl FromIterator<A>) {
        (self.filter(f).collect(), self.filter(|item| !f(item)).collect())
    };
    unzip(self: Vec<(A, B)>) -> (impl FromIterator<A>, impl FromIterator<B>) {
        (self.map(|pair| pair.0).collect(), self.map(|pair| pair.1).collect())
    };

    chain(self: Vec<A>, more: impl IntoIterator<Item = A>) -> Vec<A> { primitive::concat(self, more.into_iter()) };
    zip(self: Vec<A>, other: impl IntoIterator<Item = B>) -> Vec<(A, B)> { primitive::zip(self, other.into_iter()) };
    _zip_from(self: Vec<A>, start: B) -> Vec<(A, B)> {
        self.enumerate().map(|(index, item)| (item, start._counted(index, 1)))
    };
    _zip_onto(self: Vec<A>, start: B) -> Vec<(B, A)> {
        self.enumerate().map(|(index, item)| (start._counted(index, 2), item))
    };
    enumerate(self: Vec<A>) -> Vec<(usize, A)> { primitive::enumerate(self) };
    rev(self) -> Self { primitive::rev(self) };
    skip(self, count: usize) -> Self { primitive::skip(self, count) };
    take(self, count: usize) -> Self { primitive::take(self, count) };
    step_by(self, step: usize) -> Self {
        assert!(step != 0, "the step is zero");
        self.enumerate().filter_map(|(index, item)| if index % step == 0 { Some(item) } else { None })
    };

    _store_enumerate(self: Vec<A>, new: Vec<(usize, A)>) -> Vec<A> { new.map(|pair| pair.1) };
    _store_rev(self, new: Self) -> Self { new.rev() };
    _store_skip(self, count: usize, new: Self) -> Self { self.take(count).chain(new) };
    _store_take(self, count: usize, new: Self) -> Self { new.chain(self.skip(count)) };
    _starting_with(self, front: Self) -> Self { front.chain(self.skip(front.len())) };
    _place_of(self: Vec<A>, f: fn(A) -> bool) -> usize { self.iter().position(f).unwrap_or(self.len()) };

    // These use up a part of an iterator, which shows when it is kept in a variable.
    next(self: Vec<A>) -> Option<A> { self.first() } becomes { self.skip(1) };
    next_back(self: Vec<A>) -> Option<A> { self.last() } becomes { self._without_last() };
    nth(self: Vec<A>, index: usize) -> Option<A> { self.get(index) } becomes { self.skip(index).skip(1) };
    next_if(self: Vec<A>, f: fn(A) -> bool) -> Option<A> { match self { [first, ..] if f(first) => Some(first), _ => None } }
        becomes { match self { [first, rest @ ..] if f(first) => rest, _ => self } };
    find_map(self: Vec<A>, f: fn(A) -> Option<B>) -> Option<B> { intrinsic::find_map(self, f) }
        becomes { self._after(|item| f(item).is_some()) };
    find(self: Vec<A>, f: fn(A) -> bool) -> Option<A> { self._find(f) } becomes { self._after(f) };
    rfind(self: Vec<A>, f: fn(A) -> bool) -> Option<A> { self.rev()._find(f) } becomes { self.rev()._after(f).rev() };
    any(self: Vec<A>, f: fn(A) -> bool) -> bool { intrinsic::read_only(self._find(f).is_some()) }
        becomes { self._after(f) };
    all(self: Vec<A>, f: fn(A) -> bool) -> bool { intrinsic::read_only(self._find(|item| !f(item)).is_none()) }
        becomes { self._after(|item| !f(item)) };
    position(self: Vec<A>, f: fn(A) -> bool) -> Option<usize> {
        intrinsic::read_only(self.enumerate().find_map(|(index, item)| if f(item) { Some(index) } else { None }))
    } becomes { self._after(f) };
    rposition(self: Vec<A>, f: fn(A) -> bool) -> Option<usize> {
        intrinsic::read_only(self.rev().position(f).map(|from_end| self.len() - 1 - from_end))
    } becomes { self.rev()._after(f).rev() };
    _find(self: Vec<A>, f: fn(A) -> bool) -> Option<A> {
        self.iter().find_map(|item| if f(item) { Some(item) } else { None })
    };
    _after(self: Vec<A>, f: fn(A) -> bool) -> Vec<A> { self.skip_while(|item| !f(item)).skip(1) };

    sum(self: Vec<A>) -> A { primitive::sum(self) };
    product(self: Vec<A>) -> A { primitive::product(self) };
    min(self: Vec<A>) -> Option<A> { primitive::min(self) };
    max(self: Vec<A>) -> Option<A> { primitive::max(self) };
    min_by_key(self: Vec<A>, f: fn(A) -> B) -> Option<A> { intrinsic::read_only(self._ranked(f).first()) };
    max_by_key(self: Vec<A>, f: fn(A) -> B) -> Option<A> { intrinsic::read_only(self._ranked(f).last()) };
    // An iterator computes the key of each item as it comes, also that of a lone one.
    _ranked(self: Vec<A>, f: fn(A) -> B) -> Vec<A> { intrinsic::lazy(self._sorted(f)) };
    _min_by(self: Vec<A>, f: fn(A) -> B) -> Option<A> { intrinsic::read_only(self._sorted(f).first()) };
    _max_by(self: Vec<A>, f: fn(A) -> B) -> Option<A> { intrinsic::read_only(self._sorted(f).last()) };
    fold(self: Vec<A>, start: B, f: fn(B, A) -> B) -> B {
        let mut total = start;
        for item in self {
            total = f(total, item);
        }
        total
    };
    reduce(self: Vec<A>, f: fn(A, A) -> A) -> Option<A> {
        match self {
            [] => None,
            [first, rest @ ..] => Some(rest.fold(first, f)),
        }
    };
};

pub const VECTOR: Table = table! {
    new() -> Self { [] };
    with_capacity(capacity: usize) -> Self { [] };
    to_vec | into_vec | as_slice | into_boxed_slice | iter_mut(self) -> Self { self };
    _store_iter_mut(self, new: Self) -> Self { new };
    try_into(self) -> Result<T, ParseError> { T::try_from(self) };
    try_from(items: Vec<A>) -> Result<Self, ParseError> {
        let array: Self = items;
        if array.len() == intrinsic::array_length(array) { Ok(array) } else { Err(intrinsic::parse_error()) }
    };

    len | count(self) -> usize { primitive::len(self) };
    is_empty(self) -> bool { primitive::is_empty(self) };
    first | peek | front | first_mut | front_mut(self: Vec<A>) -> Option<A> { primitive::first(self) };
    last | back | last_mut | back_mut(self: Vec<A>) -> Option<A> { primitive::last(self) };
    get | get_mut(self: Vec<A>, index: usize) -> Option<A> { primitive::get(self, index) };
    _index(self: Vec<A>, index: usize) -> A { primitive::index(self, index) };
    _slice(self, from: usize, to: usize) -> Self { primitive::slice(self, from, to) };
    _slice_from(self, from: usize) -> Self { self._slice(from, self.len()) };
    _get_slice(self, from: usize, to: usize) -> Option<Self> {
        if from <= to && to <= self.len() { Some(self._slice(from, to)) } else { None }
    };
    _get_slice_from(self, from: usize) -> Option<Self> { if from <= self.len() { Some(self._slice_from(from)) } else { None } };
    _store__index(self: Vec<A>, index: usize, item: A) -> Vec<A> {
        [self._slice(0, index), [item], self._slice_from(index + 1)].concat()
    };
    _store__slice(self, from: usize, to: usize, new: Self) -> Self { [self._slice(0, from), new, self._slice_from(to)].concat() };
    _store__slice_from(self, from: usize, new: Self) -> Self { self._slice(0, from).chain(new) };
    _store_get_mut(self: Vec<A>, index: usize, new: Option<A>) -> Vec<A> {
        match new { Some(item) => self._store__index(index, item), None => self }
    };
    _store_first_mut | _store_front_mut(self: Vec<A>, new: Option<A>) -> Vec<A> { new.into_iter().chain(self.skip(1)) };
    _store_last_mut | _store_back_mut(self: Vec<A>, new: Option<A>) -> Vec<A> { self._without_last().chain(new) };
    _headings(self: Vec<A>) -> Vec<Result<A, B>> { self.map(Ok) };
    split_at(self, index: usize) -> (Self, Self) { (self._slice(0, index), self._slice_from(index)) };
    chunks(self: Vec<A>, size: usize) -> Vec<Vec<A>> { primitive::chunks(self, size) };
    chunks_exact(self: Vec<A>, size: usize) -> Vec<Vec<A>> { primitive::whole_chunks(self, size) };
    split_first(self: Vec<A>) -> Option<(A, Vec<A>)> {
        match self {
            [first, rest @ ..] => Some((first, rest)),
            [] => None,
        }
    };
    split_last(self: Vec<A>) -> Option<(A, Vec<A>)> {
        match self {
            [rest @ .., last] => Some((last, rest)),
            [] => None,
        }
    };
    contains(self: Vec<A>, item: A) -> bool { primitive::contains(self, item) };
    binary_search(self: Vec<A>, item: A) -> Result<usize, usize> { self.binary_search_by_key(item, |own| own) };
    binary_search_by_key(self: Vec<A>, key: B, f: fn(A) -> B) -> Result<usize, usize> { self.binary_search_by(|item| f(item).cmp(key)) };
    binary_search_by(self: Vec<A>, f: fn(A) -> Ordering) -> Result<usize, usize> {
        let place: (bool, usize) = intrinsic::read_only(primitive::bisect(self.map(|item| f(item) as i8)));
        intrinsic::read_only(if place.0 { Ok(place.1) } else { Err(place.1) })
    };
    starts_with(self, front: Self) -> bool { primitive::list_starts_with(self, front) };
    ends_with(self, back: Self) -> bool { primitive::list_ends_with(self, back) };
    strip_prefix(self, front: Self) -> Option<Self> {
        if self.starts_with(front) { Some(self.skip(front.len())) } else { None }
    };
    strip_suffix(self, back: Self) -> Option<Self> {
        if self.ends_with(back) { Some(self.take(self.len() - back.len())) } else { None }
    };

    concat(self: Vec<A>) -> A { A::_concat(self) };
    _concat(lists: Vec<Self>) -> Self { intrinsic::concat_all(lists) };
    join(self: Vec<A>, separator: B) -> A { A::_join(self, separator) };
    repeat(self, count: usize) -> Self { vec![self; count].concat() };

    push | push_back(self: Vec<A>, item: A) appends { [item] };
    extend | extend_from_slice(self: Vec<A>, more: impl IntoIterator<Item = A>) appends { more.into_iter() };
    append(self, more: Self) appends { more };
    insert(self: Vec<A>, index: usize, item: A) becomes {
        [self._slice(0, index), [item], self._slice_from(index)].concat()
    };
    _insert_first | push_front(self: Vec<A>, item: A) becomes { [[item], self].concat() };
    pop | pop_back(self: Vec<A>) -> Option<A> { self.last() } becomes { self._without_last() };
    pop_front(self: Vec<A>) -> Option<A> { self.first() } becomes { self.skip(1) };
    _take_out(self: Vec<A>, index: usize) -> Option<A> { self.get(index) }
        becomes { [self.take(index), self.skip(index).skip(1)].concat() };
    _without_last(self) -> Self {
        match self {
            [rest @ .., _] => rest,
            [] => [],
        }
    };
    remove(self: Vec<A>, index: usize) -> A { self._index(index) }
        becomes { [self.take(index), self.skip(index + 1)].concat() };
    split_off(self, index: usize) -> Self { self._slice_from(index) } becomes { self.take(index) };
    copy_from_slice | clone_from_slice(self, other: Self) becomes {
        assert!(self.len() == other.len(), "the slices differ in length");
        other
    };
    fill(self: Vec<A>, item: A) becomes { primitive::repeat(item, self.len()) };
    swap(self, first: usize, second: usize) becomes {
        let (low, high) = (first.min(second), first.max(second));
        assert!(high < self.len(), "index out of bounds");
        if low == high { self } else { [self[..low], [self[high]], self[low + 1..high], [self[low]], self[high + 1..]].concat() }
    };
    resize(self: Vec<A>, count: usize, item: A) becomes {
        if self.len() < count { self.chain(vec![item; count - self.len()]) } else { self.take(count) }
    };
    clear(self) becomes { [] };
    truncate(self, count: usize) becomes { self.take(count) };
    retain(self: Vec<A>, f: fn(A) -> bool) becomes { self.filter(f) };
    reverse(self) becomes { self.rev() };
    dedup(self) becomes { primitive::dedup(self) };
    sort | sort_unstable(self) becomes { self._sorted(|item| item) };
    sort_by_key | sort_by_cached_key | sort_unstable_by_key(self: Vec<A>, f: fn(A) -> B) becomes { self._sorted(f) };
    _sorted(self: Vec<A>, f: fn(A) -> B) -> Vec<A> { intrinsic::sort_by_key(self, f) };
    reserve(self, count: usize) -> () {};
    shrink_to_fit(self) -> () {};
};
