//! A text that did not have the part that an edit adds. It moves into the new text, beside that part.

use super::remains::Remains;
use crate::core::value::Value;
use crate::core::{Fail, FirstFailure, Outcome, Want};
use crate::library::stubs::put_found_stub;
use crate::library::terms::{Expr, Let, Lifted};
use crate::library::traversals::bare;
use crate::library::{Machine, Mark};
use crate::memory::HashSet;

/// What `put` has found out about pieces of the old texts, which it knows by their addresses.
#[derive(Default)]
pub(crate) struct Texts<'a> {
    shown: HashSet<(*const u8, usize)>,
    /// The last one that did not parse, and that a value is about to replace.
    unparsed: Option<*const u8>,
    /// Each `Some` of text that a switch has made `None`, with what its arm hid of it.
    pub removed: Vec<(Value<'a>, Remains<'a>)>,
}

impl Texts<'_> {
    pub fn is_blank(&self) -> bool {
        self.shown.is_empty() && self.unparsed.is_none() && self.removed.is_empty()
    }

    pub fn note_shown(&mut self, text: &str) {
        self.shown.insert((text.as_ptr(), text.len()));
    }

    pub fn is_shown(&self, text: &str) -> bool {
        self.shown.contains(&(text.as_ptr(), text.len()))
    }

    pub fn note_unparsed(&mut self, text: &str) {
        self.unparsed = Some(text.as_ptr());
    }

    /// Whether the `last` piece of a text is no value that has gone bad, but part of a text that lacks the value,
    /// as `//host` is where a port is looked for. After a separator of fields, the place is the value's own.
    pub fn lacks_last_value(&self, last: &str, separator: Option<&str>) -> bool {
        let is_field = separator
            .is_some_and(|separator| separator.contains([',', ';', '|', '\t', '=']) || separator == ": ");
        !is_field && self.unparsed.is_some_and(|start| last.as_bytes().as_ptr_range().contains(&start))
    }
}

/// Puts `want` into `term`, which is a `let`.
#[inline(never)]
pub(crate) fn put_lodging<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>, want: &Want<'a>) -> Outcome {
    let Expr::Let(binding) = term else { return machine.put(term, want) };
    let (start, mut first) = (machine.mark(), FirstFailure::default());
    let outcome = machine.put_let_body(binding, want).and_then(|variable| {
        let mark = machine.mark();
        machine
            .put_let_bound(term, binding, &variable, want)
            .or_else(|Fail| lodge_orphan(machine, term, binding, (variable, mark), want))
    });
    if outcome.is_ok() || !matches!(bare(&binding.bound), Expr::Lift(Lifted::Traverse(_))) {
        return outcome;
    }
    machine.retreat(start, &mut first)?;
    match machine
        .attempt(&mut FirstFailure::default(), |machine| put_found_stub(machine, term, binding, want))?
    {
        Some(()) => Ok(()),
        None => Err(machine.give_up(&first, want, "")),
    }
}

/// The variable of `binding` has become a `Some` that its term could not take. If that is for want of a
/// place for an old text, this tries each end of the texts in it, and the body says which it overlooks.
#[cold]
fn lodge_orphan<'a>(
    machine: &mut Machine<'a>,
    term: &'a Expr<'a>,
    binding: &'a Let<'a>,
    (variable, mark): (Want<'a>, Mark<'a>),
    want: &Want<'a>,
) -> Outcome {
    let (Some(&Value::Text(orphan)), Some(content)) = (machine.failure.lost, variable.value.option()) else {
        return Err(Fail);
    };
    let mut first = FirstFailure::default();
    machine.retreat(mark, &mut first)?;
    let pieces = if content.data().is_some() { content.fields() } else { std::slice::from_ref(&content) };
    for gap in ["", "\n"] {
        for (index, piece) in pieces.iter().enumerate() {
            let Value::Text(text) = piece.settled() else { continue };
            for parts in [[text, gap, orphan], [orphan, gap, text]] {
                let pieces = machine.arena.alloc_slice_copy(pieces);
                pieces[index] = Value::Text(machine.arena.alloc_str(&parts.concat()));
                let content = content.data().map_or(pieces[0], |(tag, _)| Value::Data(tag, pieces));
                let lodged = variable.derive(Value::from_option(Some(content), machine.arena), machine.arena);
                let lodge = |machine: &mut Machine<'a>| {
                    machine.charge_text(orphan);
                    machine.put(&binding.bound, &lodged)?;
                    machine.check(term, want, "")
                };
                if machine.attempt(&mut first, lodge)?.is_some() {
                    return Ok(());
                }
            }
        }
    }
    Err(machine.give_up(&first, want, ""))
}
