//! The ways back of the rarer terms. Each is a `static` that its term names, so a binary holds only those in use.

use super::terms::{Handler, Lifted};
use super::{descent, hidden, solving, switching};

macro_rules! handlers {
    ($($name:ident: |$machine:ident, $term:pat, $want:ident| $put:expr;)*) => {
        $(pub static $name: Handler = Handler(|$machine, term, $want| match *term {
            $term => $put,
            _ => super::check($machine, term, $want),
        });)*

        impl std::fmt::Debug for Handler {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let all = [$((stringify!($name), &$name)),*];
                out.write_str(all.iter().find(|(_, own)| std::ptr::eq(*own, self)).map_or("", |(name, _)| name))
            }
        }
    };
}

handlers! {
    SOLVED: |machine, Lifted::Solved(_, place, ty, term), want| solving::put_solved(machine, (*place, ty), term, want);
    KEYED: |machine, Lifted::Keyed(_, keyed), want| {
        hidden::seat_record(machine, keyed, want).and_then(|()| machine.put(&keyed.view, want))
    };
    LODGING: |machine, Lifted::Wrapped(_, term), want| hidden::put_lodging(machine, term, want);
    EXTENDING: |machine, Lifted::Wrapped(_, term), want| switching::put_extending(machine, term, want);
    PREFERRING: |machine, Lifted::Wrapped(_, term), want| switching::put_preferring(machine, term, want);
    STEP: |machine, Lifted::Step(_, fresh, ty, body), want| hidden::put_step(machine, fresh, ty, body, want);
    STATEFUL: |machine, Lifted::Stateful(_, function, body), want| descent::put_stateful_call(machine, function, body, want);
}
