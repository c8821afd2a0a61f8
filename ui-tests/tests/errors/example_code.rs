#![allow(warnings)]

// In a function these mistakes are left to rustc. It never sees an example.
synbit::bx! {
    struct Pair(u8, u8);
    fn one() -> u8 { 1 }

    #[example(source = [None.unwrap().0, true.0, u8::MAX(), u8::from], view = [], updated = [])]
    #[example(source = [1?, break, one { }, vec![1 2].len() as u8], view = [], updated = [])]
    #[example(source = [{ let Pair(a) = Pair(1, 2); a }, { assert!(); 1 }, { write!(); 1 }], view = [], updated = [])]
    #[example(source = format!("{").into_bytes(), view = format!("{}").into_bytes(), updated = [])]
    fn same(numbers: Vec<u8>) -> Vec<u8> { numbers }
}

fn main() {}
