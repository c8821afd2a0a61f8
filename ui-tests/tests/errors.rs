//! Every compile error, as rustc renders it. `TRYBUILD=overwrite` renews the `.stderr` files.

#[test]
fn errors_are_rendered_at_the_users_tokens() {
    let cases = trybuild::TestCases::new();
    // With a passing case, trybuild builds rather than checks, and only a build shows `errors/deferred.rs`.
    cases.pass("tests/passes/*.rs");
    cases.compile_fail("tests/errors/*.rs");
}
