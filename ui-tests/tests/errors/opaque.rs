#![allow(warnings)]

use std::collections::LinkedList;
use std::fmt::Display;
use std::net::Ipv4Addr;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

#[derive(Clone, PartialEq)]
struct Person { name: String }

#[derive(Clone, PartialEq)]
enum Plan { Free, Paid(u8) }

type Id = u32;

synbit::bx! {
    #[lens] fn field(person: &Person) -> String { person.name.clone() }
    #[lens] fn build(name: String) -> Person { Person { name } }
    #[lens] fn pattern(plan: Plan) -> bool { matches!(plan, Plan::Paid(_)) }
    #[lens] fn method(address: std::net::IpAddr) -> bool { address.is_ipv4() }
    #[lens] fn function(bits: u32) -> bool { Ipv4Addr::from_bits(bits).is_private() }
    #[lens] fn sum(when: SystemTime, wait: Duration) -> SystemTime { when + wait }
    #[lens] fn container(items: LinkedList<u8>) -> usize { items.len() }
    #[lens] fn collected(items: Vec<u8>) -> LinkedList<u8> { items.into_iter().collect() }
    #[lens] fn object(shown: Arc<dyn Display>) -> String { shown.to_string() }
    #[lens] fn shared(text: Arc<str>) -> usize { text.match_indices('a').count() }
    #[lens] fn alias(id: Id) -> u32 { id }
    #[lens] fn generic<T: ToString>(value: T) -> String { value.to_string() }
}

fn main() {}
