//! A new text of which the view shows only a part, as with `line[2..]` behind `line.starts_with("- ")`. As a last
//! resort, `put` makes the least text that meets the condition, and then edits that stub as if it were old.

use super::Machine;
use super::switching::{is_taken, repair};
use super::terms::{Case, Expr, Let, Step, Type};
use crate::core::value::Value;
use crate::core::{IMPOSSIBLE, Outcome, Want};

const UNCLOSED: &str = "would leave a bracket or a quote open";
const GLUED: &str = "needs a new line, and the function does not say what stands before its bracket or quote";

/// The mark that closes what `text` opens at its end.
pub fn closing_mark(text: &str) -> Option<&'static str> {
    let pairs = [("(", ")"), ("[", "]"), ("{", "}"), ("<", ">"), ("\"", "\""), ("'", "'")];
    pairs.into_iter().find(|(opening, _)| text.ends_with(opening)).map(|(_, closing)| closing)
}

/// `text` with the closing mark that it lacks, if it has grown from a `stub` that calls for one. A word that runs
/// into an opening mark is refused: `name"a"` is lawful, but no file has such lines.
fn closed<'a>(
    machine: &mut Machine<'a>,
    stub: &str,
    text: Value<'a>,
    want: &Want<'a>,
) -> Outcome<Option<Value<'a>>> {
    let Some(rest) = text.text().strip_prefix(stub) else { return Ok(None) };
    if stub.ends_with(char::is_alphanumeric) && rest.get(..1).and_then(closing_mark).is_some() {
        return Err(machine.refuse(want.at(), GLUED));
    }
    let lacking = closing_mark(stub).filter(|mark| !rest.contains(mark));
    Ok(lacking.map(|mark| Value::Text(machine.arena.alloc_str(&[text.text(), mark].concat()))))
}

/// Runs `enter`, once stubs meet the guards of the arm with this index.
pub(super) fn with_stubs<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    index: usize,
    want: &Want<'a>,
    enter: impl FnOnce(&mut Machine<'a>) -> Outcome,
) -> Outcome {
    repair(machine, &[case.guarded], want, &|machine| is_taken(machine, case, index, want))?;
    let mut stubs = Vec::new();
    for read in case.guarded {
        if let Ok(stub) = machine.read(read.place)
            && stub.is_open()
            && !stub.text().is_empty()
        {
            machine.replace(read.place, want.derive(stub.settled(), machine.arena))?;
            stubs.push((read.place, stub.text()));
        }
    }
    enter(machine)?;
    for (place, stub) in stubs {
        let text = machine.read(place)?;
        if let Some(text) = closed(machine, stub, text, want)? {
            machine.replace(place, want.derive(text, machine.arena))?;
            is_taken(machine, case, index, want)?;
            machine.check_again(&case.arms[index].body, want, UNCLOSED)?;
        }
    }
    Ok(())
}

/// Puts `want` into `term`, which is `binding`, once the `find` that it binds has a stub to find.
#[cold]
pub(super) fn put_found_stub<'a>(
    machine: &mut Machine<'a>,
    term: &'a Expr<'a>,
    binding: &'a Let<'a>,
    want: &Want<'a>,
) -> Outcome {
    let found = |machine: &mut Machine<'a>| {
        machine.get(&binding.bound).map(|found| found.option().map(Value::settled))
    };
    let find = |machine: &mut Machine<'a>, text| {
        machine.put(&binding.bound, &want.derive(Value::from_option(text, machine.arena), machine.arena))
    };
    let content = machine.program.part_type(binding.ty, Step::Field(1, 0));
    if found(machine)?.is_some() || !matches!(machine.program.ty(content), Type::Text) {
        return Err(machine.refuse(want.at(), IMPOSSIBLE));
    }
    let (mark, any) = (machine.mark(), machine.guess(None, content, want.at()));
    find(machine, Some(any))?;
    let stub = found(machine)?;
    machine.undo(mark);
    find(machine, stub)?;
    machine.put(term, want)?;
    let Some((stub, text)) = stub.zip(found(machine)?) else { return Ok(()) };
    match closed(machine, stub.text(), text, want)? {
        None => Ok(()),
        text => find(machine, text).and_then(|()| machine.check_again(term, want, UNCLOSED)),
    }
}
