#![allow(warnings)]

synbit::bx! {
    #[lens] fn chosen(mut a: u8, mut b: u8) -> u8 { let r = if a > b { &mut a } else { &mut b }; *r = 0; a }
    #[lens] fn mapped(mut items: Vec<u8>) -> Vec<u8> { items.last_mut().map(|last| *last = 0); items }
    #[lens] fn kept(mut items: Vec<u8>) -> bool { let mut all = items.iter_mut(); all.next().is_some() }
}

fn main() {}
