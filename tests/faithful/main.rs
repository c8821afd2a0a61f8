//! A lens means what rustc makes of its function. `ui-tests/differential` compares generated functions; these
//! are the cases that a grammar of expressions does not reach.

mod layout;
mod laziness;
mod names;
mod order;
mod signatures;
mod traits;

use std::fmt::Debug;

use synbit::Lens;

/// `get` gives `view`, and putting that back changes nothing.
#[track_caller]
fn reads<L: Lens<Source: PartialEq + Debug, View: PartialEq + Debug>>(
    lens: L,
    source: L::Source,
    view: L::View,
) {
    assert_eq!(lens.get(&source).as_ref(), Ok(&view));
    assert_eq!(lens.put(&source, &view), Ok(source));
}
