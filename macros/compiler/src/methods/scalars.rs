//! Methods of numbers, `bool` and `Ordering`, those that every type has, and free functions.

use super::Table;

pub const ANY: Table = table! {
    clone | to_owned(self) -> Self { self };
    default() -> Self { intrinsic::default() };
    into(self) -> impl From<Self> { intrinsic::convert(self) };
    from(value: impl Into<Self>) -> Self { intrinsic::convert(value) };
    to_string(self) -> String { intrinsic::show(self) };
    eq(self, other: Self) -> bool { self == other };
    ne(self, other: Self) -> bool { self != other };
    lt(self, other: Self) -> bool { self < other };
    le(self, other: Self) -> bool { self <= other };
    gt(self, other: Self) -> bool { self > other };
    ge(self, other: Self) -> bool { self >= other };
    min(self, other: Self) -> Self { if other < self { other } else { self } };
    max(self, other: Self) -> Self { if other < self { self } else { other } };
    cmp(self, other: Self) -> Ordering {
        if self < other { Ordering::Less } else if self == other { Ordering::Equal } else { Ordering::Greater }
    };
};

/// Borrows that change nothing, which is not known of an opaque type.
pub const TRANSPARENT: Table = table! {
    as_ref | borrow | deref | into_owned(self) -> Self { self };
};

/// What needs no look into a path.
pub const OPAQUE_PATH: Table = table! {
    as_path | to_path_buf(self) -> Self { self };
};

pub const BOOL: Table = table! {
    not(self) -> bool { !self };
    then(self, f: fn() -> A) -> Option<A> { if self { Some(f()) } else { None } };
    then_some(self, value: A) -> Option<A> { if self { Some(value) } else { None } };
};

pub const ORDERING: Table = table! {
    is_lt(self) -> bool { matches!(self, Ordering::Less) };
    is_eq(self) -> bool { matches!(self, Ordering::Equal) };
    is_gt(self) -> bool { matches!(self, Ordering::Greater) };
    is_le(self) -> bool { !self.is_gt() };
    is_ne(self) -> bool { !self.is_eq() };
    is_ge(self) -> bool { !self.is_lt() };
};

pub const NUMBER: Table = table! {
    abs(self) -> Self { primitive::abs(self) };
    min(self, other: Self) -> Self { primitive::min2(self, other) };
    max(self, other: Self) -> Self { primitive::max2(self, other) };
    clamp(self, low: Self, high: Self) -> Self {
        assert!(low <= high, "the bounds of `clamp` are out of order");
        if self < low { low } else if self > high { high } else { self }
    };
};

pub const INT: Table = table! {
    pow(self, exponent: u32) -> Self { primitive::pow(self, exponent) };
    saturating_add(self, other: Self) -> Self { primitive::saturating_add(self, other) };
    saturating_sub(self, other: Self) -> Self { primitive::saturating_sub(self, other) };
    saturating_mul(self, other: Self) -> Self {
        self.checked_mul(other).unwrap_or(if (self < 0) == (other < 0) { Self::MAX } else { Self::MIN })
    };
    checked_add(self, other: Self) -> Option<Self> { primitive::checked_add(self, other) };
    checked_sub(self, other: Self) -> Option<Self> { primitive::checked_sub(self, other) };
    checked_mul(self, other: Self) -> Option<Self> { primitive::checked_mul(self, other) };
    checked_div(self, other: Self) -> Option<Self> { if self._divides_by(other) { Some(self / other) } else { None } };
    checked_rem(self, other: Self) -> Option<Self> { if self._divides_by(other) { Some(self % other) } else { None } };
    _divides_by(self, other: Self) -> bool { other != 0 && !(other < 0 && other + 1 == 0 && self == Self::MIN) };
    abs_diff(self, other: Self) -> Unsigned { primitive::abs_diff(self, other) };
    unsigned_abs(self) -> Unsigned { self.abs_diff(0) };
    div_ceil(self, other: Self) -> Self { if self % other > 0 { self / other + 1 } else { self / other } };
    rem_euclid(self, other: Self) -> Self {
        if self % other < 0 { intrinsic::add_magnitude(self % other, other) } else { self % other }
    };
    div_euclid(self, other: Self) -> Self {
        if self % other >= 0 { self / other } else if other > 0 { self / other - 1 } else { self / other + 1 }
    };
    is_power_of_two(self) -> bool { self.count_ones() == 1 };
    is_multiple_of(self, other: Self) -> bool { if other == 0 { self == 0 } else { self % other == 0 } };
    is_positive(self) -> bool { self > 0 };
    is_negative(self) -> bool { self < 0 };
    signum(self) -> Self { if self < 0 { 0 - 1 } else if self == 0 { 0 } else { 1 } };
    // The item of `self..` at `index`. That range has by then computed so many more, and a list can outrun a narrow type.
    _counted(self, index: usize, ahead: i64) -> Self {
        if intrinsic::is_narrow(self) {
            assert!(self as i64 + index as i64 + ahead <= Self::MAX as i64, "an open range overflows");
            (self as i64 + index as i64) as Self
        } else {
            index as Self + self
        }
    };
    from_str_radix(text: String, radix: u32) -> Result<Self, ParseError> {
        assert!(2 <= radix && radix <= 36, "the radix is not between 2 and 36");
        match primitive::from_str_radix(text, radix) { Some(value) => Ok(value), None => Err(intrinsic::parse_error()) }
    };
    from_be_bytes(bytes: Bytes) -> Self { primitive::from_be_bytes(bytes) };
    from_le_bytes(bytes: Bytes) -> Self { Self::from_be_bytes(bytes.rev()) };
    to_be_bytes(self) -> Bytes { primitive::to_be_bytes(self) };
    to_le_bytes(self) -> Bytes { self.to_be_bytes().rev() };
    swap_bytes(self) -> Self { Self::from_le_bytes(self.to_be_bytes()) };
    wrapping_add(self, other: Self) -> Self { primitive::wrapping_add(self, other) };
    wrapping_sub(self, other: Self) -> Self { self.wrapping_add(other.wrapping_neg()) };
    wrapping_neg(self) -> Self { (!self).wrapping_add(1) };
    count_ones(self) -> u32 { primitive::count_ones(self) };
    count_zeros(self) -> u32 { (!self).count_ones() };
    trailing_zeros(self) -> u32 { (!self & self.wrapping_sub(1)).count_ones() };
    leading_zeros(self) -> u32 { primitive::leading_zeros(self) };
    rotate_left(self, by: u32) -> Self { self._rotated(by % Self::BITS) };
    rotate_right(self, by: u32) -> Self { self._rotated((Self::BITS - by % Self::BITS) % Self::BITS) };
    _rotated(self, by: u32) -> Self { if by == 0 { self } else { self << by | (self as Unsigned >> (Self::BITS - by)) as Self } };
    try_into(self) -> Result<T, ParseError> { T::try_from(self) };
    try_from(value: A) -> Result<Self, ParseError> {
        match primitive::narrow(value) { Some(value) => Ok(value), None => Err(intrinsic::parse_error()) }
    };
};

pub const FLOAT: Table = table! {
    round(self) -> Self { primitive::round(self) };
    floor(self) -> Self { primitive::floor(self) };
    ceil(self) -> Self { primitive::ceil(self) };
    trunc(self) -> Self { primitive::trunc(self) };
    sqrt(self) -> Self { primitive::sqrt(self) };
    ln(self) -> Self { primitive::ln(self) };
    log2(self) -> Self { primitive::log2(self) };
    log10(self) -> Self { primitive::log10(self) };
    exp(self) -> Self { primitive::exp(self) };
    powf(self, power: Self) -> Self { primitive::powf(self, power) };
    powi(self, power: i32) -> Self { primitive::pow(self, power) };
    from_bits(bits: Unsigned) -> Self { primitive::from_bits(bits) };
    from_be_bytes(bytes: Bytes) -> Self { Self::from_bits(Unsigned::from_be_bytes(bytes)) };
    from_le_bytes(bytes: Bytes) -> Self { Self::from_bits(Unsigned::from_le_bytes(bytes)) };
    mul_add(self, factor: Self, added: Self) -> Self { primitive::mul_add(self, factor, added) };
    sin(self) -> Self { primitive::sin(self) };
    cos(self) -> Self { primitive::cos(self) };
    tan(self) -> Self { primitive::tan(self) };
    atan2(self, other: Self) -> Self { primitive::atan2(self, other) };
    hypot(self, other: Self) -> Self { primitive::hypot(self, other) };
    rem_euclid(self, other: Self) -> Self { if self % other < 0.0 { self % other + other.abs() } else { self % other } };
    signum(self) -> Self { if self.is_nan() { self } else if self < 0.0 || 1.0 / self < 0.0 { -1.0 } else { 1.0 } };
    is_infinite(self) -> bool { self.abs() == Self::INFINITY };
    recip(self) -> Self { 1.0 / self };
    to_degrees(self) -> Self { self * 57.295779513082320876798154814105 };
    to_radians(self) -> Self { self * 0.017453292519943295769236907684886 };
    fract(self) -> Self { self - self.trunc() };
    // A key that puts -0 before 0. The place of a NaN depends on its sign, which the evaluator cannot read.
    _total_order(self) -> (Self, bool) {
        assert!(!self.is_nan(), "a lens cannot order a NaN");
        (self, 1.0 / self > 0.0)
    };
    is_nan(self) -> bool { self != self };
    is_finite(self) -> bool { self.abs() < Self::INFINITY };
};

pub const FUNCTIONS: Table = table! {
    _box | _mut | identity(self) -> Self { self };
    _json(value: A) -> Json { value._to_json() };
    once(item: T) -> Vec<T> { [item] };
    empty() -> Vec<T> { [] };
    repeat_n(item: T, count: usize) -> Vec<T> { primitive::repeat(item, count) };
    from_fn(f: fn(usize) -> A) -> Vec<A> {
        let array: Output = [];
        (0..intrinsic::array_length(array)).map(f)
    };
    zip(left: impl IntoIterator<Item = A>, right: impl IntoIterator<Item = B>) -> Vec<(A, B)> {
        left.into_iter().zip(right)
    };
    min(left: T, right: T) -> T { left.min(right) };
    max(left: T, right: T) -> T { left.max(right) };
    Reverse(key: T) -> T { primitive::descending(key) };
    _range(from: A, to: A) -> Vec<A> { primitive::range(from, to) };
    _range_through(from: A, to: A) -> Vec<A> {
        if to < A::MAX { primitive::range(from, to + 1) } else { (from..to).chain([to]) }
    };
    _within(from: A, to: A, value: A) -> bool { from <= value && value < to };
    _within_through(from: A, to: A, value: A) -> bool { from <= value && value <= to };
};
