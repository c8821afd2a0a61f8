//! The generated functions, and a check that the grammar leaves out no std method.

#[allow(warnings, unconditional_panic, arithmetic_overflow, clippy::all)]
mod functions {
    include!(concat!(env!("OUT_DIR"), "/functions.rs"));
}

#[test]
fn each_lens_agrees_with_its_function() {
    // The functions panic on purpose, thousands of times.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if panic
            .location()
            .is_some_and(|place| place.file().starts_with("runtime") || place.file() == file!())
        {
            report(panic);
        }
    }));
    let faults: Vec<_> = functions::CHECKS.iter().filter_map(|check| check()).collect();
    assert!(
        faults.is_empty(),
        "{} of {} differ:\n{}",
        faults.len(),
        functions::CHECKS.len(),
        faults.join("\n")
    );
}

#[test]
fn the_grammar_calls_every_method_of_the_tables() {
    /// Only a type of another crate has it.
    const FOREIGN: &str = "shift_remove";
    let tables = [
        include_str!("../../../macros/compiler/src/methods/lists.rs"),
        include_str!("../../../macros/compiler/src/methods/options.rs"),
        include_str!("../../../macros/compiler/src/methods/scalars.rs"),
        include_str!("../../../macros/compiler/src/methods/text.rs"),
        include_str!("../../../macros/compiler/src/methods/tables.rs"),
        include_str!("../../../macros/compiler/src/methods/units.rs"),
    ];
    let entries = tables.iter().flat_map(|table| table.lines()).filter_map(|line| line.strip_prefix("    "));
    let heads = entries
        .filter(|line| line.starts_with(char::is_alphabetic))
        .filter_map(|line| line.split('(').next());
    let names: Vec<_> = heads
        .flat_map(|head| head.split(" | "))
        .map(|name| name.trim_end_matches("_where").trim_end_matches("_among"))
        .collect();
    let words: Vec<_> =
        include_str!("../grammar.txt").split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let missing: Vec<_> = names
        .iter()
        .filter(|name| !name.starts_with('_') && !words.contains(name) && **name != FOREIGN)
        .collect();
    assert!(
        names.len() > 250 && missing.is_empty(),
        "of {} methods, these are missing: {missing:?}",
        names.len()
    );
}
