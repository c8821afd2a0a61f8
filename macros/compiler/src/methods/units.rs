//! Methods of paths, durations, ranges and numbers that are not zero.

use super::Table;

/// A path is its text, and what that lacks if it is not Unicode.
pub const PATH: Table = table! {
    new() -> Self { Self::from("") };
    new(text: String) -> Self { Self::from(text) };
    as_path | to_path_buf | as_os_str | into_os_string(self) -> Self { self };
    display | to_string_lossy(self) -> String { self.0 };
    to_str(self) -> Option<String> { match self.1 { None => Some(self.0), Some(_) => None } };
    is_empty(self) -> bool { self.0.is_empty() };
    file_name(self) -> Option<Self> { Self::_part(primitive::file_name(self._unicode())) };
    file_stem(self) -> Option<Self> { Self::_part(primitive::file_stem(self._unicode())) };
    extension(self) -> Option<Self> { Self::_part(primitive::extension(self._unicode())) };
    parent(self) -> Option<Self> { Self::_part(primitive::parent(self._unicode())) };
    join(self, other: A) -> Self {
        let text: String = primitive::path_join(self._unicode(), Self::from(other)._unicode());
        Self::from(text)
    };
    _part(text: Option<String>) -> Option<Self> { text.map(|text| Self::from(text)) };
    _unicode(self) -> String { self.to_str().expect("a lens cannot take apart a path that is not Unicode") };
};

/// A duration is its nanoseconds.
pub const DURATION: Table = table! {
    as_nanos(self) -> u128 { self.0 };
    as_micros(self) -> u128 { self.0 / 1_000 };
    as_millis(self) -> u128 { self.0 / 1_000_000 };
    as_secs(self) -> u64 { (self.0 / 1_000_000_000) as u64 };
    subsec_nanos(self) -> u32 { (self.0 % 1_000_000_000) as u32 };
    subsec_micros(self) -> u32 { (self.0 / 1_000 % 1_000_000) as u32 };
    subsec_millis(self) -> u32 { (self.0 / 1_000_000 % 1_000) as u32 };
    as_secs_f64(self) -> f64 { self.as_secs() as f64 + self.subsec_nanos() as f64 / 1e9 };
    as_secs_f32(self) -> f32 { self.as_secs() as f32 + self.subsec_nanos() as f32 / 1e9 };
    is_zero(self) -> bool { self.0 == 0 };

    from_nanos(nanos: u64) -> Self { Duration(u128::from(nanos)) };
    from_micros(micros: u64) -> Self { Duration(u128::from(micros) * 1_000) };
    from_millis(millis: u64) -> Self { Duration(u128::from(millis) * 1_000_000) };
    from_secs(secs: u64) -> Self { Duration(u128::from(secs) * 1_000_000_000) };
    from_mins(mins: u64) -> Self { Self::from_secs(mins * 60) };
    from_hours(hours: u64) -> Self { Self::from_secs(hours * 3600) };
    from_secs_f64(secs: f64) -> Self { Duration(primitive::nanos_in(secs)) };
    from_secs_f32(secs: f32) -> Self { Duration(primitive::nanos_in(secs)) };
    new(secs: u64, nanos: u32) -> Self { Self::from_secs(secs) + Self::from_nanos(u64::from(nanos)) };
    _sub(self, other: Self) -> Self { Duration(self.0 - other.0) };
    _add(self, other: Self) -> Self { Self::_checked(self.0 + other.0) };
    _mul(self, factor: u32) -> Self { Self::_checked(self.0 * u128::from(factor)) };
    _div(self, divisor: u32) -> Self { Duration(self.0 / u128::from(divisor)) };
    _checked(nanos: u128) -> Self {
        assert!(nanos / 1_000_000_000 <= u128::from(u64::MAX), "the duration overflows");
        Duration(nanos)
    };
};

pub const RANGE: Table = table! {
    len | count(self: Range<A>) -> usize { (self.end as i128).saturating_sub(self.start as i128).clamp(0, u64::MAX as i128) as usize };
    is_empty(self: Range<A>) -> bool { !(self.start < self.end) };
    contains(self: Range<A>, value: A) -> bool { self.start <= value && value < self.end };
    into_iter(self: Range<A>) -> Vec<A> { self.start..self.end };
    _of(self: Range<usize>, whole: B) -> B { whole._slice(self.start, self.end) };
};

pub const NON_ZERO: Table = table! {
    get(self: NonZero<A>) -> A { match self.0 { 0 => panic!("the number is zero"), number => number } };
    new(number: A) -> Option<Self> { let made: Option<NonZero<A>> = match number { 0 => None, _ => Some(NonZero(number)) }; made };
};
