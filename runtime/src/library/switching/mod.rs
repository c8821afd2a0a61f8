//! Switches between arms: a view that its arm cannot give goes in, and a source that takes another arm comes out.

mod asking;
mod confirm;
mod extending;
mod fallbacks;
mod reconcile;
mod renewal;
mod repair;
mod switch;

pub(crate) use confirm::{confirm, is_taken};
pub(crate) use extending::put_extending;
pub(crate) use fallbacks::put_preferring;
pub(crate) use repair::{let_go, put_read_only, reopen, repair};
pub(crate) use switch::{switch, switch_with_care};
