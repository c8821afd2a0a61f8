//! A lens adds no warning to its crate.

#![deny(warnings)]
#![forbid(unused_variables, irrefutable_let_patterns)]

#[synbit::lens]
fn left(pair: (u8, u8)) -> u8 {
    pair.0
}

#[test]
fn a_lone_function_gets_a_lens() {
    assert_eq!(LeftLens::new().put(&(1, 2), &3).unwrap(), (3, 2));
}

synbit::bx! {
    #[derive(Debug, PartialEq)]
    struct Only(u8);

    #[lens]
    #[deprecated]
    fn inner(only: &Only) -> u8 { only.0 }
}

#[test]
fn a_deprecated_function_gets_a_lens() {
    assert_eq!(InnerLens::new().put(&Only(1), &2), Ok(Only(2)));
}
