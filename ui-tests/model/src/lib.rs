//! Another crate's types, in edition 2021, with synbit under another name.
#![deny(warnings, missing_docs, unreachable_pub, unused_qualifications, clippy::pedantic)]

use std::time::Duration;

/// A record with a private field, and one of a type that the user's crate does not import.
#[derive(Debug, Clone, PartialEq, optics::Data)]
pub struct Account {
    /// Who holds it.
    pub name: String,
    /// What they pay for.
    pub plan: Plan,
    /// Filled by `Default::default()`, whose type only the field can tell.
    pub history: std::collections::VecDeque<Duration>,
    secret: u32,
}

impl Account {
    /// An account on the free plan.
    #[must_use]
    pub fn new(name: &str, secret: u32) -> Self {
        Self { name: name.into(), plan: Plan::Free, history: [].into(), secret }
    }
}

/// What an account pays for.
#[derive(Debug, Clone, Default, PartialEq, optics::Data)]
pub enum Plan {
    /// Nothing.
    #[default]
    Free,
    /// Some seats.
    Paid(u32),
}

/// A generic and recursive type.
#[derive(Debug, PartialEq, optics::Data)]
pub enum Tree<T: std::fmt::Debug> {
    /// An end.
    Leaf(T),
    /// Two subtrees.
    Fork(Box<Self>, Box<Tree<T>>),
}

/// The first of two versions of a type.
pub mod v1 {
    /// A user.
    #[derive(Debug, PartialEq, optics::Data)]
    pub struct User(pub String, pub Tag);

    /// A tag.
    #[derive(Debug, PartialEq, optics::Data)]
    pub struct Tag(pub u8);
}

/// The second.
pub mod v2 {
    /// A user.
    #[derive(Debug, PartialEq, optics::Data)]
    pub struct User(pub Tag);

    /// A tag.
    #[derive(Debug, PartialEq, optics::Data)]
    pub struct Tag(pub u8);
}

optics::bx! {
    /// The first of two.
    #[lens]
    #[must_use]
    pub fn left(pair: (u8, u8)) -> u8 {
        pair.0
    }
}

/// The holder's name.
#[optics::lens(types(Account))]
#[must_use]
pub fn holder(account: &Account) -> String {
    account.name.clone()
}

/// Helpers for lenses in other crates.
pub mod billing {
    use crate::{Account, Plan};

    #[optics::share]
    const PRICE: u32 = 5;

    /// The seats of a plan.
    #[optics::share(types(crate::Plan))]
    #[must_use]
    pub fn seats(plan: &Plan) -> u32 {
        match plan {
            Plan::Free => 0,
            Plan::Paid(seats) => *seats,
        }
    }

    #[optics::share(Fees, types(Account), uses(PRICE, crate::billing::seats))]
    impl Account {
        /// What it pays.
        #[must_use]
        pub fn fee(&self) -> u32 {
            seats(&self.plan) * PRICE
        }
    }
}
