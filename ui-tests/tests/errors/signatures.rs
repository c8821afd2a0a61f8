#![allow(warnings)]

synbit::bx! {
    struct Label { text: &'static str }
    struct Row<const N: usize>(u8);
    struct Defaulted<T = u8>(T);
    struct Holder(Defaulted);

    #[lens] fn closure(n: u8, f: impl Fn(u8) -> u8) -> u8 { f(n) }
    #[lens] fn constant<const N: usize>(n: u8) -> u8 { n }
    #[lens] fn borrowed(label: Label) -> Label { label }
    #[lens] fn sized(row: (u8, Vec<Sized3>)) -> u8 { row.0 }
    struct Sized3(Row<3>);
    #[lens] fn open(holder: Holder) -> u8 { 0 }
    #[lens] fn wide(all: (u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8)) -> u8 { all.0 }
}

fn main() {}
