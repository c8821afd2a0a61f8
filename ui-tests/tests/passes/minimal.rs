#![deny(warnings)]

#[synbit::lens]
fn left(pair: (u8, u8)) -> u8 {
    pair.0
}

fn main() {
    assert_eq!(LeftLens::new().put(&(1, 2), &3).unwrap(), (3, 2));
}
