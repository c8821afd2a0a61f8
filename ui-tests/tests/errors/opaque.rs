#![allow(warnings)]

use std::collections::HashSet;
use std::time::Duration;

#[derive(Clone, PartialEq)]
struct Person { name: String }

#[derive(Clone, PartialEq)]
enum Plan { Free, Paid(u8) }

type Id = u32;

synbit::bx! {
    #[lens] fn field(person: &Person) -> String { person.name.clone() }
    #[lens] fn build(name: String) -> Person { Person { name } }
    #[lens] fn pattern(plan: Plan) -> bool { matches!(plan, Plan::Paid(_)) }
    #[lens] fn method(wait: Duration) -> u64 { wait.as_secs() }
    #[lens] fn function(seconds: u64) -> bool { Duration::from_secs(seconds).is_zero() }
    #[lens] fn sum(wait: Duration) -> Duration { wait + wait }
    #[lens] fn order(a: Duration, b: Duration) -> bool { a < b }
    #[lens] fn array(colour: [u8; 3]) -> u8 { colour[0] }
    #[lens] fn alias(id: Id) -> u32 { id }
    #[lens] fn generic<T: ToString>(value: T) -> String { value.to_string() }
    #[lens] fn collected(items: Vec<u8>) -> HashSet<u8> { items.into_iter().collect() }
    #[lens] fn iterated(items: HashSet<u8>) -> u8 { for item in items { return item; } 0 }
}

fn main() {}
