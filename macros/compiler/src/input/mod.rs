//! From tokens to items, lens declarations and examples.

mod conditions;
mod example;
mod facade;
mod files;
mod fragments;
mod impls;
mod items;
mod lens;
mod options;
mod request;
mod rule;
mod shared;
mod size;
mod strip;
pub mod tokens;

pub use example::Example;
pub use facade::facade_path;
pub use files::Files;
pub use fragments::parenthesized;
pub use impls::{DISPLAY, rewrite_impls};
pub use items::Block;
pub use lens::{LensDeclaration, declarations, with_options};
pub use options::{ActsAs, Options};
pub use request::Request;
pub use rule::{Assignment, Rule};
pub use shared::{Catalogue, Listed};
pub use size::check_size;
