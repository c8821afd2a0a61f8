//! Writing values into text, and reading them out.

use super::cuts::put_no_match;
use super::definition::{Role, lens, table};
use super::notation::{parse, parse_digits, put_digits, show};
use super::operation::{NO_WAY_BACK, Operation};
use super::styles::STYLED;
use crate::core::value::Value;
use crate::core::{Outcome, Want};
use crate::library::terms::{Expr, FloatType, Lifted, Type};
use crate::library::traversals::bare;

const MISFIT: &str = "does not have the form of the text that the function writes";

table! { FORMATTING:
    FORMAT = lens(|x| {
        x.reserve(x.values.iter().map(|part| part.text().len()).sum(), 1)?;
        x.string(&x.values.iter().map(|part| part.text()).collect::<String>())
    }, put_format)
        .acting(Role::Format)
        .ways(&["a part keeps its length", "an earlier part takes the most", "an earlier part takes the least", "the last part keeps its length"]);
    SHOW = lens(|x| x.string(&show(x.values[0], x.operand_type(0))), |op, want| {
        let (text, ty) = (want.value.text(), op.operand_type(0));
        let reason = match (ty, parse(text.trim(), ty)) {
            (Type::Float(_), None) => "is not a number",
            (Type::Int(_), None) if parse(text.trim(), Type::Float(FloatType::F64)).is_none() => "is not a number",
            (Type::Int(_), None) => "is not a whole number that its type can hold",
            _ => "is not how a value of its type is written",
        };
        op.offer_or_nearest(0, parse(text, ty), || parse(text.trim(), ty), reason)
    });
    PARSE = lens(|x| x.option(parse(x.text(0), x.content_type())), put_parsed)
        .ways(&["writes the shortest form", "keeps leading zeros", "writes the shortest form over any text"])
        .fresh(&["text for `None`"]);
    FROM_STR_RADIX = lens(|x| x.option(parse_digits(x.text(0), x.count(1) as u32, x.content_type())), put_digits);
}

fn put_parsed<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let Some(content) = want.value.option() else { return put_no_match(op) };
    let old = op.old(0)?;
    let text = show(content, op.content_type());
    let (own, unparsed) = (parse(old.text(), op.content_type()), old.text().trim());
    if own.is_none() && !old.is_open() && !unparsed.is_empty() && op.way() != 2 {
        if unparsed.contains('\n') {
            return op.offer_or_lose([], "the text that is there", old);
        }
        op.machine.library.texts.note_unparsed(unparsed);
    }
    if own.is_none() && !old.is_open() {
        op.machine.library.overwrites.let_go(old);
    }
    let has_zeros = old.text().len() > 1 && old.text().starts_with('0');
    let width = if has_zeros && op.way() == 1 { old.text().len() } else { 0 };
    let is_unchanged = own.is_some_and(|own| show(own, op.content_type()) == text);
    let candidates = [
        is_unchanged.then_some(old),
        Some(op.string(&["0".repeat(width.saturating_sub(text.len())).as_str(), &text])),
        Some(op.string(&[&text])),
        // A slice has room for just so many digits.
        (own.is_some() && text.len() < old.text().len())
            .then(|| op.string(&[&"0".repeat(old.text().len() - text.len()), &text])),
    ];
    op.offer(0, candidates.into_iter().flatten(), NO_WAY_BACK)
}

/// A text on its way back into the parts of a `format!`.
struct Layout<'a> {
    view: &'a str,
    olds: Vec<&'a str>,
    fixed: Vec<bool>,
    way: u32,
}

fn put_format<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let olds = (0..op.arity()).map(|index| op.old(index)).collect::<Outcome<Vec<_>>>()?;
    let (view, texts): (_, Vec<_>) = (want.value.text(), olds.iter().map(|old| old.text()).collect());
    if !olds.iter().any(|old| old.is_open()) && texts.concat() == view {
        return (0..olds.len()).try_for_each(|index| op.put_value(index, olds[index]));
    }
    let fixed: Vec<_> = (0..olds.len()).map(|index| op.is_fixed(index)).collect();
    let way = if fixed.iter().filter(|fixed| !**fixed).count() > 1 { op.way() } else { 0 };
    put_parts(op, &Layout { view, olds: texts, fixed, way }, 0, 0)
}

/// Puts the view from `start` on into the parts from `index` on.
fn put_parts<'a>(op: &mut Operation<'_, 'a>, layout: &Layout<'a>, index: usize, start: usize) -> Outcome {
    let rest = &layout.view[start..];
    if index == layout.olds.len() {
        return if rest.is_empty() { Ok(()) } else { op.refuse(MISFIT) };
    }
    op.machine.charge_text(rest);
    let mut lengths = layout.lengths(index, rest, op.is_decided(index));
    // Only their widths tell such numbers apart, so `apply` may not pad or trim one.
    let is_padded_at = |index: usize| index < op.arity() && is_padded(op, index);
    if op.machine.library.tolerance.is_on
        && is_padded_at(index)
        && (is_padded_at(index + 1) || is_padded_at(index.wrapping_sub(1)))
    {
        lengths.retain(|&len| len == layout.olds[index].len());
    }
    op.split(MISFIT, |op, candidate| {
        let len = *lengths.get(candidate)?;
        let part = if op.machine.library.tolerance.is_on {
            layout.completed(op, index, &rest[..len])
        } else {
            Value::Text(&rest[..len])
        };
        Some(op.put_value(index, part).and_then(|()| put_parts(op, layout, index + 1, start + len)))
    })
}

fn is_padded(op: &Operation<'_, '_>, index: usize) -> bool {
    matches!(bare(op.operand(index)), Expr::Lift(Lifted::Apply(own)) if std::ptr::eq(own.primitive, &STYLED))
}

impl<'a> Layout<'a> {
    /// The digits after a point lack their zeros at the end, and not at the start: "4.5" is not "4.05".
    fn completed(&self, op: &mut Operation<'_, 'a>, index: usize, part: &'a str) -> Value<'a> {
        let is_fraction = index > 0
            && self.olds[index - 1].ends_with('.')
            && part.bytes().all(|byte| byte.is_ascii_digit());
        match self.olds[index].len().saturating_sub(part.len()) {
            missing @ 1.. if is_fraction && is_padded(op, index) && op.tolerates() => {
                op.string(&[part, &"0".repeat(missing)])
            }
            _ => Value::Text(part),
        }
    }

    /// The lengths that the part at `index` can take of `rest`, the best first.
    fn lengths(&self, index: usize, rest: &str, is_decided: bool) -> Vec<usize> {
        let (old, later) = (self.olds[index], self.olds[index + 1..].concat());
        let anchored = self.fixed[index + 1..].iter().take_while(|fixed| **fixed).count();
        let anchor = self.olds[index + 1..][..anchored].concat();
        let is_last = index + 1 + anchored == self.olds.len();
        let fits = |&len: &usize| {
            let after = rest.get(len..);
            after.is_some_and(|after| if is_last { after == anchor } else { after.starts_with(&anchor) })
        };
        let unchanged = rest.starts_with(old).then_some(old.len());
        if self.fixed[index] || is_last {
            let only = if self.fixed[index] { unchanged } else { rest.len().checked_sub(anchor.len()) };
            return only.into_iter().filter(fits).collect();
        }
        let bounds = || rest.char_indices().map(|(at, _)| at).chain([rest.len()]);
        let (own_size, later_size) =
            (bounds().nth(old.chars().count()), bounds().nth_back(later.chars().count()));
        // Without a separator, the old size always fits, so a text that is too short goes to the first part.
        let own_size = own_size.or(anchor.is_empty().then_some(rest.len()));
        let preferred = match self.way {
            0 => [own_size, rest.ends_with(&later).then(|| rest.len() - later.len())],
            3 => [later_size, None],
            _ => [None, None],
        };
        let mut lengths: Vec<_> = unchanged
            .filter(|_| is_decided)
            .into_iter()
            .chain(preferred.into_iter().flatten())
            .filter(fits)
            .collect();
        lengths.dedup();
        let mut others: Vec<_> = bounds().filter(|len| fits(len) && !lengths.contains(len)).collect();
        if self.way == 1 {
            others.reverse();
        }
        lengths.extend(others);
        lengths
    }
}
