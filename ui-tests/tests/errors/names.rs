#![allow(warnings)]

fn outside(n: u8) -> u8 { n }
const LIMIT: u8 = 3;

impl Person {
    fn greeting(&self) -> String { String::new() }
}

impl From<u8> for Person {
    fn from(age: u8) -> Self { Self { age } }
}

impl Default for Person {
    fn default() -> Self { Self { age: 18 } }
}

synbit::bx! {
    struct Person { age: u8 }
    struct Wrapper<T>(T);
    impl Wrapper<u8> { fn open(self) -> u8 { self.0 } }
    impl Wrapper<i8> { fn open(self) -> i8 { self.0 } }

    #[lens] fn function(n: u8) -> u8 { outside(n) }
    #[lens] fn constant(n: u8) -> bool { matches!(n, LIMIT) }
    #[lens] fn method(person: Person) -> String { person.greeting() }
    #[lens] fn conversion(n: u8) -> Person { n.into() }
    #[lens] fn default(n: Option<Person>) -> Person { n.unwrap_or_default() }
    #[lens] fn ambiguous(n: Wrapper<u8>) -> u8 { n.open() }
    #[lens] fn std_method(n: u8) -> u32 { n.ilog2() }
    #[lens] fn advised(n: Vec<u8>) -> usize { n.windows(2).count() }
}

fn main() {}
