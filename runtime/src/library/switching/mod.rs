//! Switches between arms: a view that its arm cannot give goes in, and a source that takes another arm comes out.

mod confirm;
mod extending;
mod reconcile;
mod repair;
mod switch;

pub(crate) use confirm::{confirm, is_taken};
pub(crate) use extending::put_extending;
pub(crate) use repair::{put_read_only, reopen, repair};
pub(crate) use switch::{switch, switch_with_care};
