#![allow(warnings)]

synbit::bx! {
    #[lens]
    fn mismatch(n: u8) -> String { n }
}

synbit::bx! {
    #[lens]
    fn half_typed(items: &[u8]) -> Vec<u8> { items.iter(). }
}

fn main() {
    let _ = (MismatchLens::new().get(&1), HalfTypedLens::new().get(&vec![]));
}
