#![allow(warnings)]

synbit::bx! {
    fn grow(items: &mut Vec<u8>) -> &mut Vec<u8> { items }

    #[lens] fn lent(n: &mut u8) -> u8 { *n }
    #[lens] fn bare_loop(n: u8) -> u8 { loop { break n; } }
    #[lens] fn labelled(n: u8) -> u8 { 'a: { n } }
    #[lens] fn outer(n: u8) -> u8 { 'a: for _ in 0..n { for _ in 0..n { break 'a; } } n }
    #[lens] fn by_reference(mut n: u8) -> u8 { let ref mut m = n; *m }
    #[lens] fn passed(mut items: Vec<u8>) -> Vec<u8> { grow(&mut items); items }
    #[lens] fn captured(items: Vec<u8>) -> Vec<u8> { let mut n = 0; items.iter().map(|_| { n += 1; n }).collect() }
    #[lens] fn each(items: Vec<u8>) { items.iter().for_each(|_| return) }
    #[lens] fn guard(n: Option<u8>) -> Option<u8> { match n { _ if n? > 1 => n, _ => None } }
    #[lens] fn inner_item(n: u8) -> u8 { { const ONE: u8 = 1; n + ONE } }
    #[lens] fn no_value(n: u8) -> u8 { let (a, b); a = n; b = n; a + b }
    #[lens] fn unset(items: Vec<u8>) -> u8 { let last; for item in &items { if *item > 1 { last = *item; return last; } } 0 }
    #[lens] fn kept(n: u8) -> u8 { let f = if n > 1 { |m: u8| m } else { |m: u8| m + 1 }; f(n) }
    #[lens] fn not_safe(n: u8) -> u8 { unsafe { n } }
    #[lens] async fn later(n: u8) -> u8 { n }
    #[lens] fn future(n: u8) -> u8 { let _ = async {}; n }
    #[lens] fn raw(n: u8) -> u8 { let _ = &raw const n; n }
}

fn main() {}
