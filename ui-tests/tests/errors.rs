//! Every compile error, as rustc renders it. `TRYBUILD=overwrite` renews the `.stderr` files.

#[test]
fn errors_are_rendered_at_the_users_tokens() {
    let cases = trybuild::TestCases::new();
    // Without a passing case, trybuild only checks: each of these errors has to show in `cargo check`.
    cases.compile_fail("tests/errors/*.rs");
}
