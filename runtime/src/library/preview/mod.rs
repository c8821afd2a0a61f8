//! `preview`: a source goes in, and the usual edits of its view come out as text, each with its effect.

mod edits;
mod effects;
mod text;

pub use edits::{UsualEdit, usual_edits};

use self::effects::Effects;
use super::Machine;
use super::origins::{Presence, Trace};
use crate::core::value::Value;
use crate::error::Error;

/// Gives the source for an edited view, unless that is no value of the view's type.
pub(crate) type Put<'p, 'a> = &'p dyn Fn(Value<'a>) -> Option<Result<Value<'a>, Error>>;

/// `view` is that of the `arguments`.
pub(crate) fn preview<'a>(
    machine: &mut Machine<'a>,
    arguments: &[Value<'a>],
    view: Value<'a>,
    put: Put<'_, 'a>,
) -> String {
    let (program, nothing) = (machine.program, Presence::default());
    let roots = Trace::of(machine, arguments, &nothing, None).roots.iter().zip(program.fixed);
    let roots: Vec<_> = roots.filter(|(_, is_fixed)| !**is_fixed).map(|(root, _)| root).collect();
    let mut text = String::new();
    for edit in usual_edits(program, view, machine.arena) {
        let mut effects = Effects { machine, lines: Vec::new() };
        match put(edit.view) {
            None => continue,
            Some(Err(error)) => effects.lines.push(format!("refused: {error}")),
            Some(Ok(updated)) => {
                for (index, (root, (new, _))) in roots.iter().zip(program.source_parts(updated)).enumerate() {
                    let place = if roots.len() == 1 { "source".into() } else { format!("source.{index}") };
                    effects.compare(root, new, &place);
                }
            }
        }
        text += &edit.name;
        text.extend(effects.lines.iter().map(|line| format!("\n    {line}")));
        text.push('\n');
    }
    text
}
