//! Methods of strings and characters. A pattern `P` is a `char` or a string.

use super::Table;

pub const TEXT: Table = table! {
    new() -> Self { "" };
    with_capacity(capacity: usize) -> Self { "" };
    as_str | to_string | into_string | into_boxed_str(self) -> Self { self };
    from_iter(items: Vec<A>) -> Self { A::_gather(items) };
    _gather | _concat(parts: Vec<Self>) -> Self { parts.join("") };
    _join(parts: Vec<Self>, separator: Self) -> Self { primitive::join(parts, separator) };

    len(self) -> usize { primitive::text_len(self) };
    is_empty(self) -> bool { primitive::text_is_empty(self) };
    is_ascii(self) -> bool { self.chars().all(|letter| letter.is_ascii()) };
    chars(self) -> Vec<char> { primitive::chars(self) };
    char_indices(self) -> Vec<(usize, char)> {
        intrinsic::read_only((0..self.len()).filter(|index| self.is_char_boundary(index))).zip(self.chars())
    };
    bytes | as_bytes | into_bytes(self) -> Vec<u8> { primitive::bytes(self) };
    parse(self) -> Result<T, ParseError> {
        match primitive::parse(self) { Some(value) => Ok(value), None => Err(intrinsic::parse_error()) }
    };

    from_utf8(bytes: Vec<u8>) -> Result<Self, ParseError> {
        match primitive::from_utf8(bytes) { Some(text) => Ok(text), None => Err(intrinsic::parse_error()) }
    };
    from_utf8_lossy(bytes: Vec<u8>) -> Self { primitive::from_utf8_lossy(bytes) };

    lines(self) -> Vec<Self> { primitive::lines(self) };
    split_whitespace(self) -> Vec<Self> { primitive::split_whitespace(self) };
    split(self, pattern: P) -> Vec<Self> { primitive::split(self, pattern) };
    split_terminator(self, pattern: P) -> Vec<Self> { primitive::split_terminator(self, pattern) };
    splitn(self, count: usize, pattern: P) -> Vec<Self> { primitive::splitn(self, count, pattern) };
    split_inclusive(self, pattern: P) -> Vec<Self> { primitive::split_inclusive(self, pattern) };
    matches(self, pattern: P) -> Vec<Self> { intrinsic::read_only(self.split(pattern).skip(1).map(|_| pattern.to_string())) };
    split_ascii_whitespace(self) -> Vec<Self> { self.split_among([' ', '\t', '\n', '\x0c', '\r']).filter(|word| !word.is_empty()) };
    rsplitn(self, count: usize, pattern: P) -> Vec<Self> {
        self._backwards().splitn(count, pattern.to_string()._backwards()).map(|piece| piece._backwards())
    };
    rsplit(self, pattern: P) -> Vec<Self> { P::_rsplit(self, pattern) };
    // Matches of a string can overlap, so it matters from which end they are found.
    _rsplit(text: Self, pattern: Self) -> Vec<Self> {
        text._backwards().split(pattern._backwards()).map(|piece| piece._backwards())
    };
    _backwards(self) -> Self { self.chars().rev().collect() };
    split_once(self, pattern: P) -> Option<(Self, Self)> { primitive::split_once(self, pattern) };
    rsplit_once(self, pattern: P) -> Option<(Self, Self)> { primitive::rsplit_once(self, pattern) };

    // A test for a character stands for those of the text that pass it, and a list for the first one that is found.
    _passing(self, f: fn(char) -> bool) -> Vec<char> { intrinsic::read_only(self.chars().filter(f)) };
    _first_among(self, letters: Vec<char>) -> char { primitive::first_among(self, letters) };
    _last_among(self, letters: Vec<char>) -> char { primitive::last_among(self, letters) };
    split_among(self, letters: Vec<char>) -> Vec<Self> { primitive::split_among(self, letters) };
    split_where(self, f: fn(char) -> bool) -> Vec<Self> { self.split_among(self._passing(f)) };
    rsplit_among(self, letters: Vec<char>) -> Vec<Self> { self.split_among(letters).rev() };
    rsplit_where(self, f: fn(char) -> bool) -> Vec<Self> { self.split(f).rev() };
    split_once_among(self, letters: Vec<char>) -> Option<(Self, Self)> { self.split_once(self._first_among(letters)) };
    split_once_where(self, f: fn(char) -> bool) -> Option<(Self, Self)> { self.split_once_among(self._passing(f)) };
    _halves_among(self, letters: Vec<char>) -> Vec<Self> { self.splitn(2, self._first_among(letters)) };
    _halves_where(self, f: fn(char) -> bool) -> Vec<Self> { self._halves_among(self._passing(f)) };
    rsplit_once_among(self, letters: Vec<char>) -> Option<(Self, Self)> { self.rsplit_once(self._last_among(letters)) };
    rsplit_once_where(self, f: fn(char) -> bool) -> Option<(Self, Self)> { self.rsplit_once_among(self._passing(f)) };
    find_among(self, letters: Vec<char>) -> Option<usize> { self.find(self._first_among(letters)) };
    find_where(self, f: fn(char) -> bool) -> Option<usize> { self.find_among(self._passing(f)) };
    rfind_among(self, letters: Vec<char>) -> Option<usize> { self.rfind(self._last_among(letters)) };
    rfind_where(self, f: fn(char) -> bool) -> Option<usize> { self.rfind_among(self._passing(f)) };
    strip_prefix_among(self, letters: Vec<char>) -> Option<Self> { self.strip_prefix(self._first_among(letters)) };
    strip_prefix_where(self, f: fn(char) -> bool) -> Option<Self> { self.strip_prefix_among(self._passing(f)) };
    strip_suffix_among(self, letters: Vec<char>) -> Option<Self> { self.strip_suffix(self._last_among(letters)) };
    strip_suffix_where(self, f: fn(char) -> bool) -> Option<Self> { self.strip_suffix_among(self._passing(f)) };
    replace_among(self, letters: Vec<char>, other: Self) -> Self { self.split_among(letters).join(other) };
    replace_where(self, f: fn(char) -> bool, other: Self) -> Self { self.split(f).join(other) };
    trim_matches_among(self, letters: Vec<char>) -> Self { self.trim_matches(|own| letters.contains(own)) };
    trim_start_matches_among(self, letters: Vec<char>) -> Self { self.trim_start_matches(|own| letters.contains(own)) };
    trim_end_matches_among(self, letters: Vec<char>) -> Self { self.trim_end_matches(|own| letters.contains(own)) };
    starts_with_among(self, letters: Vec<char>) -> bool { self.starts_with(|own| letters.contains(own)) };
    ends_with_among(self, letters: Vec<char>) -> bool { self.ends_with(|own| letters.contains(own)) };
    contains_among(self, letters: Vec<char>) -> bool { self.contains(|own| letters.contains(own)) };

    find(self, pattern: P) -> Option<usize> { primitive::text_find(self, pattern) };
    rfind(self, pattern: P) -> Option<usize> { primitive::text_rfind(self, pattern) };
    is_char_boundary(self, index: usize) -> bool { primitive::is_char_boundary(self, index) };
    _slice(self, from: usize, to: usize) -> Self { primitive::text_slice(self, from, to) };
    _slice_from(self, from: usize) -> Self { primitive::text_slice_from(self, from) };
    _get_slice(self, from: usize, to: usize) -> Option<Self> {
        if from <= to && self.is_char_boundary(from) && self.is_char_boundary(to) { Some(self[from..to]) } else { None }
    };
    _get_slice_from(self, from: usize) -> Option<Self> { if self.is_char_boundary(from) { Some(self[from..]) } else { None } };
    split_at(self, index: usize) -> (Self, Self) { (self[..index], self[index..]) };
    truncate(self, count: usize) becomes { if count < self.len() { self[..count] } else { self } };

    trim(self) -> Self { primitive::trim(self) };
    trim_start(self) -> Self { primitive::trim_start(self) };
    trim_end(self) -> Self { primitive::trim_end(self) };
    trim_matches(self, pattern: P) -> Self { primitive::trim_matches(self, pattern) };
    trim_start_matches(self, pattern: P) -> Self { primitive::trim_start_matches(self, pattern) };
    trim_end_matches(self, pattern: P) -> Self { primitive::trim_end_matches(self, pattern) };
    trim_matches_where(self, f: fn(char) -> bool) -> Self { self.trim_start_matches(f).trim_end_matches(f) };
    trim_start_matches_where(self, f: fn(char) -> bool) -> Self { self.chars().skip_while(f).collect() };
    trim_end_matches_where(self, f: fn(char) -> bool) -> Self { self.chars().rev().skip_while(f).rev().collect() };
    strip_prefix(self, pattern: P) -> Option<Self> { primitive::strip_prefix(self, pattern) };
    strip_suffix(self, pattern: P) -> Option<Self> { primitive::strip_suffix(self, pattern) };

    starts_with(self, pattern: P) -> bool { primitive::starts_with(self, pattern) };
    ends_with(self, pattern: P) -> bool { primitive::ends_with(self, pattern) };
    contains(self, pattern: P) -> bool { primitive::text_contains(self, pattern) };
    starts_with_where(self, f: fn(char) -> bool) -> bool { intrinsic::read_only(self.chars().first().is_some_and(f)) };
    ends_with_where(self, f: fn(char) -> bool) -> bool { intrinsic::read_only(self.chars().last().is_some_and(f)) };
    contains_where(self, f: fn(char) -> bool) -> bool { self.chars().any(f) };
    eq_ignore_ascii_case(self, other: Self) -> bool { primitive::eq_ignore_ascii_case(self, other) };

    to_uppercase(self) -> Self { primitive::to_uppercase(self) };
    to_lowercase(self) -> Self { primitive::to_lowercase(self) };
    to_ascii_uppercase(self) -> Self { primitive::to_ascii_uppercase(self) };
    to_ascii_lowercase(self) -> Self { primitive::to_ascii_lowercase(self) };
    replace(self, pattern: P, other: Self) -> Self { primitive::replace(self, pattern, other) };
    replacen(self, pattern: P, other: Self, count: usize) -> Self { self.splitn(count.saturating_add(1), pattern).join(other) };
    repeat(self, count: usize) -> Self { primitive::text_repeat(self, count) };

    push_str(self, more: Self) appends { more };
    push(self, letter: char) appends { letter.to_string() };
    extend(self, more: impl IntoIterator<Item = A>) appends { String::from_iter(more.into_iter()) };
    insert | insert_str(self, index: usize, more: A) becomes { self[..index] + more.to_string() + self[index..] };
    _insert_first(self, front: A) becomes { front.to_string() + self };
    pop(self) -> Option<char> { self.chars().last() } becomes { self.chars()._without_last().collect() };
    retain(self, f: fn(char) -> bool) becomes { self.chars().filter(f).collect() };
    clear(self) becomes { "" };
    make_ascii_uppercase(self) becomes { self.to_ascii_uppercase() };
    make_ascii_lowercase(self) becomes { self.to_ascii_lowercase() };
    reserve(self, count: usize) -> () {};
};

pub const CHAR: Table = table! {
    _gather(letters: Vec<char>) -> String { primitive::from_chars(letters) };
    _rsplit(text: String, pattern: char) -> Vec<String> { text.split(pattern).rev() };
    len_utf8(self) -> usize { self.to_string().len() };
    from_u32(code: u32) -> Option<char> { match code { 0..=0xd7ff | 0xe000..=0x10ffff => Some(primitive::widen(code)), _ => None } };
    from_digit(digit: u32, radix: u32) -> Option<char> {
        assert!(radix <= 36, "the radix is above 36");
        if digit >= radix { None } else if digit < 10 { Some((digit as u8 + 48) as char) } else { Some((digit as u8 + 87) as char) }
    };
    is_alphabetic(self) -> bool { primitive::is_alphabetic(self) };
    is_alphanumeric(self) -> bool { primitive::is_alphanumeric(self) };
    is_numeric(self) -> bool { primitive::is_numeric(self) };
    is_whitespace(self) -> bool { primitive::is_whitespace(self) };
    is_uppercase(self) -> bool { primitive::is_uppercase(self) };
    is_lowercase(self) -> bool { primitive::is_lowercase(self) };
    to_uppercase(self) -> Vec<char> { self.to_string().to_uppercase().chars() };
    to_lowercase(self) -> Vec<char> { self.to_string().to_lowercase().chars() };
    is_digit(self, radix: u32) -> bool { intrinsic::read_only(self.to_digit(radix).is_some()) };
    to_digit(self, radix: u32) -> Option<u32> {
        assert!(2 <= radix && radix <= 36, "the radix is not between 2 and 36");
        let digit = match self {
            '0'..='9' => Some(u32::from(self) - 48),
            'a'..='z' => Some(u32::from(self) - 87),
            'A'..='Z' => Some(u32::from(self) - 55),
            _ => None,
        };
        digit.filter(|digit| digit < radix)
    };
};

/// What `char` and `u8` share.
pub const ASCII: Table = table! {
    is_ascii(self) -> bool { (self as u32) < 128 };
    is_ascii_digit(self) -> bool { primitive::is_ascii_digit(self) };
    is_ascii_alphabetic(self) -> bool { primitive::is_ascii_alphabetic(self) };
    is_ascii_alphanumeric(self) -> bool { primitive::is_ascii_alphanumeric(self) };
    is_ascii_whitespace(self) -> bool { primitive::is_ascii_whitespace(self) };
    is_ascii_uppercase(self) -> bool { primitive::is_ascii_uppercase(self) };
    is_ascii_lowercase(self) -> bool { primitive::is_ascii_lowercase(self) };
    is_ascii_punctuation(self) -> bool { primitive::is_ascii_punctuation(self) };
    is_ascii_hexdigit(self) -> bool { primitive::is_ascii_hexdigit(self) };
    to_ascii_uppercase(self) -> Self { primitive::to_ascii_uppercase(self) };
    to_ascii_lowercase(self) -> Self { primitive::to_ascii_lowercase(self) };
    eq_ignore_ascii_case(self, other: Self) -> bool { self.to_ascii_lowercase() == other.to_ascii_lowercase() };
};
