//! `#[on_new(..)]` and `#[on_edit(..)]`.

use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Member, Token, Type};

use super::tokens::{last_name, member_name};
use crate::diagnostic::{Diagnostic, Result};

pub const RULES: [&str; 2] = ["on_new", "on_edit"];

pub struct Rule {
    pub is_for_new: bool,
    /// A type, or the path of a variant.
    pub record: Type,
    pub when: Option<Expr>,
    pub fields: Vec<Assignment>,
}

/// `field = value`, or `outer.field = value`.
pub struct Assignment {
    pub path: Punctuated<Member, Token![.]>,
    pub value: Expr,
}

impl Parse for Assignment {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let path = Punctuated::parse_separated_nonempty(input)?;
        input.parse::<Token![=]>()?;
        Ok(Self { path, value: input.parse()? })
    }
}

impl Assignment {
    pub fn name(&self) -> String {
        self.path.iter().map(member_name).collect::<Vec<_>>().join(".")
    }

    /// A field of that name is written `r#when`.
    fn is_condition(&self) -> bool {
        self.path.len() == 1 && matches!(&self.path[0], Member::Named(name) if name == "when")
    }
}

impl Rule {
    pub fn parse(attribute: &Attribute) -> Result<Self> {
        let kind = last_name(attribute.path());
        let form = format!(
            "write `#[{kind}(Type, field = value, ..)]`, and perhaps `when = condition` after the type"
        );
        let arguments = |input: ParseStream<'_>| {
            let (record, _) = (input.parse::<Type>()?, input.parse::<Token![,]>()?);
            Ok((record, Punctuated::<Assignment, Token![,]>::parse_terminated(input)?))
        };
        let (record, entries) =
            attribute.parse_args_with(arguments).map_err(|error| Diagnostic::from(error).help(&form))?;
        let entries: Vec<_> = entries.into_iter().collect();
        for (index, entry) in entries.iter().enumerate() {
            let is_same = |other: &Assignment| {
                other.name() == entry.name() && other.is_condition() == entry.is_condition()
            };
            if entries[..index].iter().any(is_same) {
                return Err(Diagnostic::over(&entry.path, format!("`{}` is given twice", entry.name()))
                    .help("remove one of them"));
            }
        }
        let (mut conditions, fields): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(Assignment::is_condition);
        if fields.is_empty() {
            return Err(Diagnostic::over(attribute, "this rule sets no field").help(form));
        }
        Ok(Self {
            is_for_new: kind == "on_new",
            record,
            when: conditions.pop().map(|entry| entry.value),
            fields,
        })
    }
}
