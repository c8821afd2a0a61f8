#![allow(warnings)]

synbit::bx! {
    #[lens]
    #[lens]
    fn bytes(text: &str) -> usize { length(text.as_ref()) }

    fn length(bytes: &[u8]) -> usize { bytes.len() }
}

mod eu {
    pub const RATE: u32 = 20;
}

synbit::bx! {
    const RATE: u32 = 7;

    #[lens]
    fn taxed(n: u32) -> u32 { if n > 0 { use eu::RATE; n + RATE } else { 0 } }
}

synbit::bx! {
    macro_rules! vec { ($item:expr) => { Vec::from([$item, $item]) }; }

    #[lens]
    fn twice(n: u32) -> Vec<u32> { vec![n] }
}

impl Size {
    fn max(self, other: Size) -> Size { other }
}

synbit::bx! {
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    struct Size(u32);

    #[lens]
    fn largest(sizes: &[Size]) -> Size {
        match sizes { [] => Size(0), [first, rest @ ..] => first.max(largest(rest)) }
    }
}

fn main() {}
