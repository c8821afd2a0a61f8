#![allow(warnings)]

synbit::bx! {
    #[lens]
    #[lens]
    fn bytes(text: &str) -> usize { length(text.as_ref()) }

    fn length(bytes: &[u8]) -> usize { bytes.len() }
}

fn main() {}
