//! A whole program, and what the library asks of its types.

use super::lifted::Lifted;
use super::parts::Parts;
use super::rules::Upkeep;
use super::ways::Editing;
use crate::core::program::{self as core, Hole};
use crate::core::types::{DataKind, Step, Type, TypeId};
use crate::core::value::Value;
use crate::library::access::Access;

pub type Program<'a> = core::Program<'a, Lifted<'a>, Extras<'a>>;

/// What the library has to know of a program as a whole.
#[derive(Debug, Clone, Copy)]
pub struct Extras<'a> {
    /// The name of the field that identifies a row.
    pub key: &'a str,
    /// The types of records that have a key, each with the path to it.
    pub keys: &'a [Key<'a>],
    /// Whether an edit may replace the data that it brings into view itself.
    pub waiver: Hole,
    pub upkeep: Option<&'a Upkeep<'a>>,
    pub access: Option<&'a Access<'a>>,
    pub editing: Editing,
    /// The texts that the program spells out, of which markers are made.
    pub literals: &'a [&'a str],
    pub parts: &'a Parts,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Key<'a>(pub TypeId, pub &'a [Step]);

impl<'a> Program<'a> {
    /// The parameters that make up `source`, with their types.
    pub(crate) fn source_parts(&self, source: Value<'a>) -> Vec<(Value<'a>, TypeId)> {
        let params = self.functions[0].params.iter().zip(self.fixed);
        match &params.filter(|(_, is_fixed)| !**is_fixed).map(|(param, _)| param.ty).collect::<Vec<_>>()[..] {
            [only] => vec![(source, *only)],
            types => source.fields().iter().copied().zip(types.iter().copied()).collect(),
        }
    }

    /// For each type, whether its values can hold one of a type that `is_sought`.
    pub(crate) fn holders(&self, is_sought: &[bool]) -> Vec<bool> {
        let mut holders = is_sought.to_vec();
        let is_new_holder = |holders: &[bool], index: usize| {
            let holds = |part: TypeId| holders[part.0 as usize];
            !holders[index]
                && match self.types[index] {
                    Type::List(item) => holds(item),
                    Type::Data(_, _, variants) => {
                        variants.iter().flat_map(|variant| variant.1).any(|field| holds(field.1))
                    }
                    _ => false,
                }
        };
        while let Some(index) = (0..holders.len()).find(|&index| is_new_holder(&holders, index)) {
            holders[index] = true;
        }
        holders
    }

    /// The path to the key of a record, or of the record in a tuple such as `enumerate` makes.
    pub(crate) fn key_path(&self, ty: TypeId) -> Option<Vec<Step>> {
        let own = self.library.keys.iter().find(|key| key.0 == ty).map(|key| key.1.to_vec());
        own.or_else(|| {
            let Type::Data(DataKind::Tuple, ..) = self.ty(ty) else { return None };
            let mut fields = (0..).zip(self.ty(ty).fields(0));
            fields.find_map(|(index, field)| {
                Some([vec![Step::Field(0, index)], self.key_path(field.1)?].concat())
            })
        })
    }

    /// Whether the type is that of the pieces which a cut makes of a text.
    pub(crate) fn is_optional_text(&self, ty: TypeId) -> bool {
        let is_text = |ty| matches!(self.ty(ty), Type::Text);
        match (self.ty(ty).fields(0), self.ty(ty).fields(1)) {
            ([], &[(_, content)]) => {
                is_text(content)
                    || matches!(self.ty(content).fields(0), &[(_, a), (_, b)] if is_text(a) && is_text(b))
            }
            _ => false,
        }
    }
}
