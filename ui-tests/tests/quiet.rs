//! A lens adds no warning to its crate.

#![deny(warnings)]

#[synbit::lens]
fn left(pair: (u8, u8)) -> u8 {
    pair.0
}

#[test]
fn a_lone_function_gets_a_lens() {
    assert_eq!(LeftLens::new().put(&(1, 2), &3).unwrap(), (3, 2));
}
