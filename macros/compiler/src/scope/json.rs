//! The types of `serde_json`, which the macro knows without depending on that crate.

use std::rc::Rc;

use quote::{format_ident, quote};
use syn::Type;
use synbit_synth::core_lang::{FloatType, IntType};

use super::data::Variant;
use super::{Container, Context, Data, DataId, Field, Head, Holder, Order, Origin, Reach, Scope, Written};

/// A `Map` is sorted or in the order of insertion, as the user's features have it.
fn members() -> Written {
    let entry = Written::Known(
        Head::Tuple,
        vec![Written::plain(Head::Text), Written::plain(Head::Data(DataId::JSON))],
    );
    Written::Known(Head::Map, vec![entry, Written::plain(Head::Order(Order::Hashed))])
}

impl Data<'_> {
    /// The tags are those of the runtime's `json_codecs!`.
    pub(super) fn json() -> Self {
        let plain = |head| Some(Written::plain(head));
        Self::enumeration(
            "Value",
            vec![
                // No value is this. It is what `put` makes where any other would do, and is stored as no member at all.
                ("Absent", None),
                ("Null", None),
                ("Bool", plain(Head::Bool)),
                ("Number", plain(Head::Data(DataId::JSON_NUMBER))),
                ("String", plain(Head::Text)),
                ("Array", plain(Head::Data(DataId::JSON)).map(Written::list)),
                ("Object", Some(members())),
            ],
        )
    }

    pub(super) fn json_number() -> Self {
        let whole = IntType::named("i128").map(|int| Written::plain(Head::Int(int)));
        Self::enumeration(
            "Number",
            vec![("Whole", whole), ("Float", Some(Written::plain(Head::Float(FloatType::F64))))],
        )
    }

    fn enumeration(name: &str, variants: Vec<(&str, Option<Written>)>) -> Self {
        let field = |ty| Field { name: "0".into(), member: 0.into(), syntax: None, ty, is_public: true };
        let variant = |(name, ty): (&str, Option<Written>)| Variant {
            name: name.into(),
            ident: Some(format_ident!("{name}")),
            fields: ty.map(field).into_iter().collect(),
            is_default: name == "Null",
            discriminant: None,
        };
        let ident = format_ident!("{name}");
        Self {
            name: name.into(),
            path: quote!(::serde_json::#ident),
            origin: Origin::Std,
            is_nameable: true,
            space: None,
            is_enum: true,
            parameters: Vec::new(),
            variants: variants.into_iter().map(variant).collect(),
            syntax: None,
        }
    }
}

impl Scope<'_> {
    /// The type of `serde_json` that `path` names with `count` type arguments, if the lens looks into those.
    pub(super) fn json_type(
        &self,
        path: &[String],
        count: Option<usize>,
        syntax: Option<&Type>,
        context: Context<'_>,
    ) -> Option<Written> {
        let (name, modules) = path.split_last()?;
        let is_named = modules.first().is_some_and(|first| first == "serde_json");
        let is_guessed = modules.is_empty() && self.opening.reach == Reach::Guesses && !context.in_table;
        let ty = match (name.as_str(), count.unwrap_or(0)) {
            ("Json", 0) if context.in_table => return Some(Written::plain(Head::Data(DataId::JSON))),
            ("Number", 0) if context.in_table => {
                return Some(Written::plain(Head::Data(DataId::JSON_NUMBER)));
            }
            ("Members", 0) if context.in_table => return Some(members()),
            _ if !is_named && !is_guessed => return None,
            ("Value" | "Json" | "JsonValue", 0) => Written::plain(Head::Data(DataId::JSON)),
            ("Number", 0) if is_named => Written::plain(Head::Data(DataId::JSON_NUMBER)),
            ("Map", 0 | 2) => {
                let container =
                    Container { holder: Holder::Foreign, syntax: syntax.cloned(), shows_content: false };
                Written::Held(Rc::new(container), Box::new(members()))
            }
            _ => return None,
        };
        self.reaches(&path.join("::"), context).then_some(ty)
    }
}
