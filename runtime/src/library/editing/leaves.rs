//! Patches that write a text or a number over the stretch that it was read from.

use super::draft::Draft;
use super::patches::{Patch, Splice};
use crate::core::value::Value;
use crate::library::origins::{Alignment, Notation, Numeral, Outline, Span};
use crate::library::terms::{FloatType, Type};

/// How a leaf of that type is written out.
pub(super) fn printed(leaf: Value<'_>, ty: Type<'_>) -> Option<Vec<u8>> {
    Some(match (leaf.settled(), ty) {
        (Value::Text(text), _) => text.into(),
        (_, Type::Char) => leaf.char()?.to_string().into(),
        (Value::Float(number), Type::Float(FloatType::F32)) => (number as f32).to_string().into(),
        (Value::Float(number), _) => number.to_string().into(),
        (_, Type::Int(_)) => leaf.int()?.to_string().into(),
        (_, Type::List(_)) => {
            leaf.iter().map(|byte| u8::try_from(byte.int()?).ok()).collect::<Option<_>>()?
        }
        _ => return None,
    })
}

/// `value` in the notation of `numeral`. It keeps its width if it has leading zeros, or `is_fixed`.
pub(super) fn spelled(
    outline: &Outline<'_>,
    numeral: Numeral,
    value: i128,
    is_fixed: bool,
) -> Option<Vec<u8>> {
    let old = outline.bytes(numeral.span);
    let width = if is_fixed || old.len() > 1 && old[0] == b'0' { old.len() } else { 0 };
    let text = match numeral.notation {
        Notation::Digits(10) => format!("{value:0width$}"),
        _ if value < 0 => return None,
        Notation::Digits(2) => format!("{value:0width$b}"),
        Notation::Digits(8) => format!("{value:0width$o}"),
        Notation::Digits(_) if old.iter().any(u8::is_ascii_uppercase) => format!("{value:0width$X}"),
        Notation::Digits(_) => format!("{value:0width$x}"),
        Notation::BigEndian | Notation::LittleEndian => {
            let all = value.to_le_bytes();
            let mut bytes = all
                .split_at_checked(old.len())
                .filter(|(_, high)| high.iter().all(|own| *own == 0))?
                .0
                .to_vec();
            if numeral.notation == Notation::BigEndian {
                bytes.reverse();
            }
            return Some(bytes);
        }
    };
    Some(text.into())
}

/// `text` as it is, and in the usual forms that keep it from being read as structure.
fn escapings(text: &[u8]) -> Vec<Vec<u8>> {
    let escaped = |escape: &dyn Fn(u8) -> Option<[u8; 2]>| {
        text.iter().flat_map(|&byte| escape(byte).map_or(vec![byte], Vec::from)).collect::<Vec<_>>()
    };
    let control = |byte| b"\n\r\t".iter().position(|own| *own == byte).map(|at| [b'\\', b"nrt"[at]]);
    let mut forms = vec![
        text.to_vec(),
        escaped(&|byte| (byte == b'"').then_some([byte; 2])),
        escaped(&|byte| b"\"\\".contains(&byte).then_some([b'\\', byte]).or(control(byte))),
        escaped(&|byte| (byte.is_ascii_punctuation() || byte == b' ').then_some([b'\\', byte])),
    ];
    forms.dedup();
    forms
}

fn overwriting(span: Span, bytes: impl Into<Vec<u8>>) -> Splice {
    Splice { is_due: false, ..Splice::new(span, bytes) }
}

impl<'a> Draft<'_, 'a> {
    pub fn rewritings(&self, leaf: usize, new: Value<'a>) -> Vec<Patch<'a>> {
        let (node, spans) = (&self.outline.nodes[leaf], self.outline.spans(leaf));
        let ty = self.views.program.ty(node.ty);
        match (Span::around(spans.iter().copied()), printed(node.value, ty).zip(printed(new, ty))) {
            _ if !node.numerals.is_empty() => Vec::from_iter(self.renumbering(leaf, new)),
            (Some(whole), Some((old, new))) => {
                self.retypings(whole, Alignment::of(&old, spans, &self.outline.documents), [&old, &new])
            }
            _ => Vec::new(),
        }
    }

    /// The numerals are the digits of one number, each of which carries over to the next.
    fn renumbering(&self, leaf: usize, new: Value<'a>) -> Option<Patch<'a>> {
        let node = &self.outline.nodes[leaf];
        let mut numerals = node.numerals.to_vec();
        numerals.sort_by_key(|own| std::cmp::Reverse(own.weight));
        let sum = numerals
            .iter()
            .try_fold(0_i128, |sum, own| sum.checked_add(own.value.checked_mul(own.weight)?))?;
        let mut rest = new.int()?.checked_sub(node.value.int()?)?.checked_add(sum)?;
        let is_positional = numerals.is_sorted_by(|a, b| a.weight > b.weight && b.weight > 0) && rest >= 0;
        (numerals.len() == 1 || is_positional).then_some(())?;
        let mut patch = Patch { knows_better: numerals.len() > 1, ..Patch::default() };
        for (index, numeral) in numerals.iter().enumerate() {
            // A unit behind each numeral tells them apart, and else their widths do.
            let is_fixed = index > 0 && !self.text(numeral.span).byte(numeral.span.end).is_ascii_alphabetic();
            let digit = rest.checked_div(numeral.weight)?;
            patch.splices.push(overwriting(numeral.span, spelled(&self.outline, *numeral, digit, is_fixed)?));
            rest %= numeral.weight;
        }
        (rest == 0).then_some(patch)
    }

    fn retypings(&self, whole: Span, alignment: Alignment, [old, new]: [&[u8]; 2]) -> Vec<Patch<'a>> {
        let (text, mut splices) = (self.text(whole), Vec::new());
        if self.outline.bytes(whole) != old {
            // What the edit has left alone keeps its case and its escapes.
            let is_boundary =
                |at: usize| old.get(at).is_none_or(|byte| !text.0.is_string || byte & 0xc0 != 0x80);
            let front = old.iter().zip(new).take_while(|(a, b)| a == b).count();
            let front = (0..=front).rfind(|&at| is_boundary(at)).unwrap_or(0);
            let back =
                old[front..].iter().rev().zip(new[front..].iter().rev()).take_while(|(a, b)| a == b).count();
            let back = (0..=back).rfind(|&len| is_boundary(old.len() - len)).unwrap_or(0);
            if let Some(span) = alignment.written(front..old.len() - back) {
                splices.extend(
                    escapings(&new[front..new.len() - back]).into_iter().map(|own| overwriting(span, own)),
                );
            }
        }
        let forms = if text.0.is_text { escapings(new) } else { vec![new.to_vec()] };
        let quoted = forms.iter().filter(|_| text.0.is_text).map(|own| [b"\"", &own[..], b"\""].concat());
        splices.extend(forms.iter().cloned().chain(quoted).map(|own| overwriting(whole, own)));
        if let Some((padded, is_likelier)) = self.padded(whole, new) {
            splices.insert(usize::from(!is_likelier), padded);
        }
        splices.into_iter().map(Patch::from).collect()
    }

    /// The same length in all, by way of the zeros or the spaces that follow, and whether those fill a buffer.
    fn padded(&self, span: Span, new: &[u8]) -> Option<(Splice, bool)> {
        let text = self.text(span);
        let filler = Some(text.byte(span.end)).filter(|own| b"\0 ".contains(own))?;
        let end = text.forward(span.end, text.len(), |byte| byte == filler);
        let mut bytes = new.to_vec();
        bytes.extend(std::iter::repeat_n(filler, (end - span.start).checked_sub(new.len())?));
        Some((
            Splice::new(span.at(span.start..end), bytes),
            filler == 0 && (end == text.len() || end > span.end + 1),
        ))
    }
}
