#![allow(warnings)]

synbit::bx! {
    enum Nest<T> { End(T), More(Box<Nest<(T, T)>>) }

    fn wrap(n: u8, f: &dyn Fn(u8) -> u8) -> u8 { if n == 0 { f(n) } else { wrap(n - 1, &|m| f(m) + 1) } }

    #[lens] fn closures(n: u8) -> u8 { wrap(n, &|m| m) }
    #[lens] fn types(n: u8) -> u8 { let _ = None::<&Nest<u8>>; n }

    #[lens]
    fn alternatives(n: (u8, u8, u8, u8)) -> u8 {
        match n {
            (1 | 2 | 3 | 4 | 5, 1 | 2 | 3 | 4, 1 | 2 | 3 | 4, 1 | 2 | 3 | 4) => 1,
            _ => 0,
        }
    }
}

synbit::bx! {
    #[example(source = ((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((1)))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))), view = 1, updated = 1)]
    fn nested(n: u8) -> u8 { n }
}

fn main() {
    let _ = NestedLens::new().get(&1);
}
