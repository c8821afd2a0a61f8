#![allow(warnings)]

const LIMIT: u8 = 3;

synbit::bx! {
    #[read_only] fn shown<T: ToString>(value: T) -> String { value.to_string() }
    #[lens] fn generic(n: u8) -> String { shown(n) }

    #[put(|_, view| Ok(*view))] fn seven() -> u8 { 7 }
    #[lens] fn no_parameter(n: u8) -> u8 { n + seven() }

    #[put] fn bare(n: u8) -> u8 { n }
    #[lens] fn no_closure(n: u8) -> u8 { bare(n) }

    #[lens] fn untyped(n: u32) -> u32 { n + LIMIT as u32 }

    #[read_only] fn is_odd(n: u8) -> bool { n % 2 == 1 }
    #[example(source = [1, 2], view = [5], updated = [3, 2])]
    fn blind(items: &[u8]) -> Vec<u8> { items.iter().copied().filter(|n| is_odd(*n)).collect() }

    #[lens(types(Ring as Stack))] fn unknown_model(n: u8) -> u8 { n }
}

fn main() {}
