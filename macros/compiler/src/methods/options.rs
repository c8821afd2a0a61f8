//! Methods of `Option` and `Result`. Each is a `match`.

use super::Table;

pub const OPTION: Table = table! {
    as_deref | cloned | copied | as_mut | as_deref_mut(self) -> Self { self };
    _store_as_mut | _store_as_deref_mut(self, new: Self) -> Self { new };
    _store_iter_mut(self: Option<A>, new: Vec<A>) -> Self { new.first() };
    _store_unwrap(self: Option<A>, new: A) -> Self { Some(new) };
    iter | into_iter | as_slice | iter_mut(self: Option<A>) -> Vec<A> { match self { Some(value) => [value], None => [] } };
    from_iter(items: Vec<Option<A>>) -> Option<B> {
        if items.iter().all(|item| item.is_some()) { Some(B::from_iter(items.flatten())) } else { None }
    };

    is_some(self) -> bool { match self { Some(_) => true, None => false } };
    is_none(self) -> bool { match self { Some(_) => false, None => true } };
    is_some_and(self: Option<A>, f: fn(A) -> bool) -> bool { match self { Some(value) => f(value), None => false } };
    is_none_or(self: Option<A>, f: fn(A) -> bool) -> bool { match self { Some(value) => f(value), None => true } };

    unwrap(self: Option<A>) -> A {
        match self { Some(value) => value, None => panic!("called `unwrap()` on `None`") }
    };
    expect(self: Option<A>, message: String) -> A {
        match self { Some(value) => value, None => intrinsic::panic(message) }
    };
    unwrap_or | or_insert | get_or_insert(self: Option<A>, other: A) -> A { match self { Some(value) => value, None => other } };
    unwrap_or_else | or_insert_with | get_or_insert_with(self: Option<A>, f: fn() -> A) -> A { match self { Some(value) => value, None => f() } };
    unwrap_or_default | or_default | get_or_insert_default(self: Option<A>) -> A { match self { Some(value) => value, None => intrinsic::default() } };

    map(self: Option<A>, f: fn(A) -> B) -> Option<B> { match self { Some(value) => Some(f(value)), None => None } };
    map_or(self: Option<A>, other: B, f: fn(A) -> B) -> B { match self { Some(value) => f(value), None => other } };
    map_or_else(self: Option<A>, other: fn() -> B, f: fn(A) -> B) -> B {
        match self { Some(value) => f(value), None => other() }
    };
    and_then(self: Option<A>, f: fn(A) -> Option<B>) -> Option<B> {
        match self { Some(value) => f(value), None => None }
    };
    filter(self: Option<A>, f: fn(A) -> bool) -> Option<A> {
        match self { Some(value) if f(value) => Some(value), _ => None }
    };
    flatten(self: Option<Option<A>>) -> Option<A> { match self { Some(value) => value, None => None } };

    and(self, other: Option<B>) -> Option<B> { match self { Some(_) => other, None => None } };
    or(self, other: Self) -> Self { match self { Some(value) => Some(value), None => other } };
    or_else(self, f: fn() -> Self) -> Self { match self { Some(value) => Some(value), None => f() } };
    xor(self, other: Self) -> Self {
        match (self, other) { (Some(value), None) | (None, Some(value)) => Some(value), _ => None }
    };
    zip(self: Option<A>, other: Option<B>) -> Option<(A, B)> {
        match (self, other) { (Some(left), Some(right)) => Some((left, right)), _ => None }
    };
    unzip(self: Option<(A, B)>) -> (Option<A>, Option<B>) {
        match self { Some((left, right)) => (Some(left), Some(right)), None => (None, None) }
    };

    ok_or(self: Option<A>, error: E) -> Result<A, E> { match self { Some(value) => Ok(value), None => Err(error) } };
    ok_or_else(self: Option<A>, f: fn() -> E) -> Result<A, E> {
        match self { Some(value) => Ok(value), None => Err(f()) }
    };
    transpose(self: Option<Result<A, E>>) -> Result<Option<A>, E> {
        match self { Some(Ok(value)) => Ok(Some(value)), Some(Err(error)) => Err(error), None => Ok(None) }
    };

    take(self) -> Self { self } becomes { None };
    replace(self: Option<A>, value: A) -> Self { self } becomes { Some(value) };
};

pub const RESULT: Table = table! {
    as_deref | cloned | copied(self) -> Self { self };
    iter | into_iter(self: Result<A, E>) -> Vec<A> { match self { Ok(value) => [value], Err(_) => [] } };
    from_iter(items: Vec<Result<A, E>>) -> Result<B, E> {
        match items.iter().find_map(|item| item.err()) {
            Some(error) => Err(error),
            None => Ok(B::from_iter(items.filter_map(|item| item.ok()))),
        }
    };

    ok(self: Result<A, E>) -> Option<A> { match self { Ok(value) => Some(value), Err(_) => None } };
    err(self: Result<A, E>) -> Option<E> { match self { Ok(_) => None, Err(error) => Some(error) } };
    is_ok(self) -> bool { match self { Ok(_) => true, Err(_) => false } };
    is_err(self) -> bool { match self { Ok(_) => false, Err(_) => true } };
    is_ok_and(self: Result<A, E>, f: fn(A) -> bool) -> bool { match self { Ok(value) => f(value), Err(_) => false } };
    is_err_and(self: Result<A, E>, f: fn(E) -> bool) -> bool { match self { Ok(_) => false, Err(error) => f(error) } };

    unwrap(self: Result<A, E>) -> A {
        match self { Ok(value) => value, Err(_) => panic!("called `unwrap()` on an `Err`") }
    };
    expect(self: Result<A, E>, message: String) -> A {
        match self { Ok(value) => value, Err(_) => intrinsic::panic(message) }
    };
    unwrap_or(self: Result<A, E>, other: A) -> A { match self { Ok(value) => value, Err(_) => other } };
    unwrap_or_else(self: Result<A, E>, f: fn(E) -> A) -> A { match self { Ok(value) => value, Err(error) => f(error) } };
    unwrap_or_default(self: Result<A, E>) -> A { match self { Ok(value) => value, Err(_) => intrinsic::default() } };

    map(self: Result<A, E>, f: fn(A) -> B) -> Result<B, E> {
        match self { Ok(value) => Ok(f(value)), Err(error) => Err(error) }
    };
    map_err(self: Result<A, E>, f: fn(E) -> F) -> Result<A, F> {
        match self { Ok(value) => Ok(value), Err(error) => Err(f(error)) }
    };
    _or_error(self: Result<A, E>, error: F) -> Result<A, F> { self.map_err(|_| error) };
    map_or(self: Result<A, E>, other: B, f: fn(A) -> B) -> B { match self { Ok(value) => f(value), Err(_) => other } };
    map_or_else(self: Result<A, E>, other: fn(E) -> B, f: fn(A) -> B) -> B {
        match self { Ok(value) => f(value), Err(error) => other(error) }
    };
    and_then(self: Result<A, E>, f: fn(A) -> Result<B, E>) -> Result<B, E> {
        match self { Ok(value) => f(value), Err(error) => Err(error) }
    };
    or(self: Result<A, E>, other: Result<A, F>) -> Result<A, F> { match self { Ok(value) => Ok(value), Err(_) => other } };
    or_else(self: Result<A, E>, f: fn(E) -> Result<A, F>) -> Result<A, F> {
        match self { Ok(value) => Ok(value), Err(error) => f(error) }
    };
    transpose(self: Result<Option<A>, E>) -> Option<Result<A, E>> {
        match self { Ok(Some(value)) => Some(Ok(value)), Ok(None) => None, Err(error) => Some(Err(error)) }
    };
};
