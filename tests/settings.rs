//! Runs the example's tests, as Cargo only builds examples.

#[expect(dead_code, reason = "nothing here calls its `main`")]
#[path = "../examples/settings.rs"]
mod settings;
