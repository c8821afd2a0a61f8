//! Format specifications, such as `{:>8.2}` and `{:#04x}`.

use super::arithmetic::{bits, wrapped};
use super::bits::{low_bits, pattern_of};
use super::definition::{lens, table};
use super::notation::{parse, show};
use super::operands::{Fault, count};
use crate::core::value::Value;
use crate::library::terms::Type;

table! { STYLES:
    /// A value, the specification without its numbers, the width, and an `Option` of the precision.
    STYLED = lens(|x| {
        let (width, precision) = (x.count(2), x.values[3].option().map(count));
        if width.max(precision.unwrap_or(0)) > u16::MAX.into() {
            return Err(Fault::Panic("a width or a precision is out of range"));
        }
        x.string(&Style::of(x.text(1)).write(x.values[0], x.operand_type(0), width, precision))
    }, |op, want| {
        let (old, style, ty) = (op.old(0)?, Style::of(op.read(1)?.text()), op.operand_type(0));
        let candidates = style.readings(want.value.text(), ty);
        let nearest = || style.readings(want.value.text().trim(), ty).next();
        op.offer_or_nearest(0, std::iter::once(old).chain(candidates), nearest, "does not have the form that the format gives")
    }).partial();
}

/// `[[fill]align][+][#][0][type]`.
struct Style {
    fill: char,
    align: Option<char>,
    has_plus: bool,
    has_prefix: bool,
    has_zeros: bool,
    /// The letter of a radix other than ten.
    radix: Option<char>,
}

impl Style {
    fn of(text: &str) -> Self {
        let aligns = ['<', '^', '>'];
        let (fill, flags) = match text.chars().next().map(|first| (first, &text[first.len_utf8()..])) {
            Some((fill, rest)) if rest.starts_with(aligns) => (fill, rest),
            _ => (' ', text),
        };
        Self {
            fill,
            align: flags.chars().next().filter(|align| aligns.contains(align)),
            has_plus: flags.contains('+'),
            has_prefix: flags.contains('#'),
            has_zeros: flags.contains('0'),
            radix: flags.chars().find(char::is_ascii_alphabetic),
        }
    }

    fn prefix(&self) -> &'static str {
        match self.radix.filter(|_| self.has_prefix) {
            Some('b') => "0b",
            Some('o') => "0o",
            Some(_) => "0x",
            None => "",
        }
    }

    fn write(&self, value: Value<'_>, ty: Type<'_>, width: usize, precision: Option<usize>) -> String {
        let is_number = matches!(ty, Type::Int(_) | Type::Float(_));
        let pattern = (pattern_of(value) & low_bits(bits(ty))) as u128;
        let text = match (value, ty, self.radix, precision) {
            (_, _, Some('x'), _) => format!("{pattern:x}"),
            (_, _, Some('X'), _) => format!("{pattern:X}"),
            (_, _, Some('o'), _) => format!("{pattern:o}"),
            (_, _, Some(_), _) => format!("{pattern:b}"),
            (Value::Float(number), _, _, Some(digits)) => format!("{number:.digits$}"),
            (_, _, _, Some(letters)) if !is_number => show(value, ty).chars().take(letters).collect(),
            _ => show(value, ty),
        };
        let (sign, digits) = match text.strip_prefix('-') {
            Some(digits) if is_number => ("-", digits),
            _ => (if self.has_plus && is_number && text != "NaN" { "+" } else { "" }, &*text),
        };
        let missing = width.saturating_sub(sign.len() + self.prefix().len() + digits.chars().count());
        let (zeros, before, after) = match self.align.unwrap_or(if is_number { '>' } else { '<' }) {
            _ if self.has_zeros && is_number => (missing, 0, 0),
            '>' => (0, missing, 0),
            '^' => (0, missing / 2, missing - missing / 2),
            _ => (0, 0, missing),
        };
        let fill = |count| self.fill.to_string().repeat(count);
        [&fill(before), sign, self.prefix(), &"0".repeat(zeros), digits, &fill(after)].concat()
    }

    /// The values that `text` may stand for: without the fill on either side, on one, and on none.
    fn readings<'a>(&self, text: &'a str, ty: Type<'a>) -> impl Iterator<Item = Value<'a>> + use<'a> {
        let (fill, prefix, radix) = (self.fill, self.prefix(), self.radix);
        let start = text.trim_start_matches(fill);
        let last = text.char_indices().next_back().map_or("", |(at, _)| &text[at..]);
        [start.trim_end_matches(fill), start, text.trim_end_matches(fill), text, last].into_iter().filter_map(
            move |text| {
                let Some(radix) = radix else { return parse(text, ty) };
                let digits = text.trim_start_matches('+');
                let base = [('b', 2), ('o', 8)]
                    .into_iter()
                    .find(|(letter, _)| *letter == radix)
                    .map_or(16, |(_, base)| base);
                let pattern =
                    u128::from_str_radix(digits.strip_prefix(prefix).unwrap_or(digits), base).ok()? as i128;
                (pattern & !low_bits(bits(ty)) == 0).then(|| wrapped(ty, pattern))
            },
        )
    }
}

/// The number that a formatted text shows.
pub(crate) fn number_in(text: &str) -> Option<f64> {
    text.trim_matches(|letter: char| !letter.is_ascii_alphanumeric() && !"+-.".contains(letter)).parse().ok()
}
