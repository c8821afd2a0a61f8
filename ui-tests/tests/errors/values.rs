#![allow(warnings)]

use std::num::ParseIntError;

macro_rules! one { () => { 1 }; }

impl PartialEq for Name { fn eq(&self, other: &Self) -> bool { self.0.eq_ignore_ascii_case(&other.0) } }
impl std::fmt::Display for Name { fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result { out.write_str(&self.0) } }
impl std::str::FromStr for Name { type Err = (); fn from_str(text: &str) -> Result<Self, ()> { Ok(Self(text.into())) } }
impl std::ops::Neg for Name { type Output = Self; fn neg(self) -> Self { self } }
impl std::ops::AddAssign for Name { fn add_assign(&mut self, _: Self) {} }

synbit::bx! {
    struct Name(String);
    #[derive(PartialEq, PartialOrd)]
    enum Level { High = 2, Low = 1 << 0 }
    const TWO: u8 = 1 + 1;

    #[lens] fn printed(n: u8) -> u8 { println!("{n}"); n }
    #[lens] fn own_macro(n: u8) -> u8 { n + one!() }
    #[lens] fn macro_pattern(n: u8) -> bool { matches!(n, one!()) }
    #[lens] fn debugged(n: u8) -> String { format!("{n:?}") }
    #[lens] fn template(n: u8) -> String { format!(concat!("{}", "!"), n) }
    #[lens] fn joined(n: u8) -> String { concat!("a", 1).into() }
    #[lens] fn c_string(n: u8) -> u8 { c"a"; n }
    #[lens] fn shown(name: Name) -> String { name.to_string() }
    #[lens] fn compared(a: Name, b: Name) -> bool { a == b }
    #[lens] fn ordered(a: Level, b: Level) -> bool { a < b }
    #[lens] fn cast(level: Level) -> u8 { level as u8 }
    #[lens] fn negated(name: Name) -> Name { -name }
    #[lens] fn added(mut a: Name, b: Name) -> Name { a += b; a }
    #[lens] fn computed(n: u8) -> bool { matches!(n, TWO) }
    #[lens] fn float_range(n: f32) -> bool { matches!(n, 0.0..1.0) }
    #[lens] fn endless(n: u8) -> Vec<u8> { (n..).take(2).collect() }
    #[lens] fn letters(n: char) -> String { ('a'..n).collect() }
    #[lens] fn parse_error(text: &str) -> Option<ParseIntError> { text.parse::<u8>().err() }
    #[lens] fn parsed(text: &str) -> Option<Name> { text.parse().ok() }
    #[lens] fn narrowed(letter: char) -> Option<u8> { u8::try_from(letter).ok() }
    #[lens] fn comparator(mut items: Vec<u8>) -> Vec<u8> { items.sort_by(|a, b| a.cmp(&(b / 2))); items }
    #[lens] fn glued(lists: Vec<Vec<u8>>) -> Vec<u8> { lists.join(&[0][..]) }
}

fn main() {}
