//! `#[example(..)]`. Its keys depend on the function, since each fixed parameter is one.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Token};

use super::tokens::name_of;
use crate::diagnostic::{Diagnostic, Result, listed};

const FORM: &str =
    "write `#[example(source = .., view = .., updated = ..)]`, or `rejected` in place of `updated = ..`";

pub struct Example<'a> {
    pub attribute: &'a Attribute,
    /// The values of the fixed parameters, in their order.
    pub fixed: Vec<Expr>,
    pub source: Expr,
    pub view: Expr,
    /// `None` if the edit is `rejected`.
    pub updated: Option<Expr>,
}

struct Entry {
    key: Ident,
    value: Option<Expr>,
}

impl Parse for Entry {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let key = input.call(Ident::parse_any)?;
        let value = input.parse::<Option<Token![=]>>()?.map(|_| input.parse()).transpose()?;
        Ok(Self { key, value })
    }
}

impl<'a> Example<'a> {
    pub fn parse(attribute: &'a Attribute, fixed: &[String]) -> Result<Self> {
        let entries = attribute
            .parse_args_with(Punctuated::<Entry, Token![,]>::parse_terminated)
            .map_err(|error| Diagnostic::from(error).help(FORM))?;
        let mut keys = vec!["source", "view", "updated", "rejected"];
        keys.extend(fixed.iter().map(String::as_str));
        let mut given: Vec<(String, Option<Expr>)> = Vec::new();
        for Entry { key, value } in entries {
            let name = name_of(&key);
            let fail = |message: String| Diagnostic::new(key.span(), message);
            if !keys.contains(&name.as_str()) {
                let all = format!("its keys are {}", listed(&keys));
                return Err(fail(format!("an example has no key `{name}`")).suggest(&name, keys, all));
            } else if given.iter().any(|(known, _)| *known == name) {
                return Err(
                    fail(format!("`{name}` is given twice")).help("write one `#[example]` for each edit")
                );
            } else if value.is_some() == (name == "rejected") {
                let fault = if value.is_some() { "takes no value" } else { "needs a value" };
                return Err(fail(format!("`{name}` {fault}")).help(FORM));
            }
            given.push((name, value));
        }

        let rejected = given.iter().any(|(name, _)| name == "rejected");
        let mut take = |key: &str, help: &str| {
            let value = given.iter_mut().find(|(name, _)| name == key).and_then(|(_, value)| value.take());
            value.ok_or_else(|| Diagnostic::over(attribute, format!("this example lacks `{key}`")).help(help))
        };
        let (source, view) = (take("source", FORM)?, take("view", FORM)?);
        let updated = match take("updated", FORM) {
            Ok(updated) if rejected => {
                return Err(Diagnostic::over(updated, "an example cannot be both `updated` and `rejected`")
                    .help(FORM));
            }
            Err(_) if rejected => None,
            updated => Some(updated?),
        };
        let value_of =
            |name: &String| take(name, &format!("give each `#[fixed]` parameter a value: `{name} = ..`"));
        Ok(Self {
            attribute,
            fixed: fixed.iter().map(value_of).collect::<Result<_>>()?,
            source,
            view,
            updated,
        })
    }
}
