//! Structs and enums.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Attribute, Expr, Generics, Lit, Member, Meta, UnOp, Visibility};
use synbit_synth::core_lang::IntType;

use super::written::DataId;
use super::{Head, Naming, OpaqueType, SpaceId, Written};
use crate::input::tokens::{attributes, member_name, mentions, name_of, peeled};

/// A field, by its type, its variant and its index.
pub type FieldId = (DataId, usize, usize);

/// Where a type is declared.
#[derive(Clone, PartialEq)]
pub enum Origin {
    Std,
    Block(SpaceId),
    /// Elsewhere; `types(..)` lists it by this path.
    Listed(Vec<String>),
}

pub struct Data<'a> {
    pub name: String,
    /// How code beside the lens names it.
    pub path: TokenStream,
    pub origin: Origin,
    /// Whether that path works. One that another item has brought along may work only beside that item.
    pub is_nameable: bool,
    /// The names that a listed type has brought along.
    pub space: Option<SpaceId>,
    pub is_enum: bool,
    /// The names of its type parameters.
    pub parameters: Vec<String>,
    pub variants: Vec<Variant<'a>>,
    /// `None` for a type from `std`.
    pub syntax: Option<DataSyntax<'a>>,
}

#[derive(Clone, Copy)]
pub struct DataSyntax<'a> {
    pub ident: &'a Ident,
    pub attributes: &'a [Attribute],
    pub visibility: &'a Visibility,
    pub generics: &'a Generics,
}

pub struct Variant<'a> {
    pub name: String,
    /// `None` for a struct.
    pub ident: Option<Ident>,
    pub fields: Vec<Field<'a>>,
    pub is_default: bool,
    /// `None` if it is given by more than a literal.
    pub discriminant: Option<i128>,
}

pub struct Field<'a> {
    pub name: String,
    pub member: Member,
    pub syntax: Option<&'a syn::Type>,
    pub ty: Written,
    /// It is marked `pub`.
    pub is_public: bool,
}

impl<'a> Data<'a> {
    /// The types from std, in the order of their ids.
    pub fn from_std() -> Vec<Self> {
        let declare = |name: &str, path, variants: &[(&str, Option<&str>)], first: i128| {
            let field = |parameter: &str| Field {
                name: "0".into(),
                member: Member::from(0),
                syntax: None,
                ty: Written::Generic(parameter.into()),
                is_public: true,
            };
            let variant = |(&(name, parameter), discriminant): (&(&str, Option<&str>), i128)| Variant {
                name: name.into(),
                ident: Some(quote::format_ident!("{name}")),
                fields: parameter.map(field).into_iter().collect(),
                is_default: name == "None",
                discriminant: Some(discriminant),
            };
            Self {
                name: name.into(),
                path,
                origin: Origin::Std,
                is_nameable: true,
                space: None,
                is_enum: true,
                parameters: variants
                    .iter()
                    .filter_map(|(_, parameter)| parameter.map(String::from))
                    .collect(),
                variants: variants.iter().zip(first..).map(variant).collect(),
                syntax: None,
            }
        };
        let record = |name: &str, path, types: Vec<Written>| {
            let field = |(index, ty): (usize, _)| Field {
                name: index.to_string(),
                member: index.into(),
                syntax: None,
                ty,
                is_public: true,
            };
            let fields = types.into_iter().enumerate().map(field).collect();
            let variant =
                Variant { name: name.into(), ident: None, fields, is_default: true, discriminant: None };
            Self { is_enum: false, variants: vec![variant], ..declare(name, path, &[], 0) }
        };
        let generic = |record| Self { parameters: vec!["T".into()], ..record };
        let item = || Written::Generic("T".into());
        let mut range = generic(record("Range", quote!(::core::ops::Range), vec![item(), item()]));
        for (field, name) in range.variants[0].fields.iter_mut().zip(["start", "end"]) {
            (field.name, field.member) = (name.into(), Member::Named(quote::format_ident!("{name}")));
        }
        let path = quote!(::std::path::PathBuf);
        let original = OpaqueType { name: "OsString".into(), tokens: path.clone(), naming: Naming::Direct };
        let original =
            Written::Known(Head::Data(DataId::OPTION), vec![Written::plain(Head::Opaque(original.into()))]);
        vec![
            declare("Option", quote!(::core::option::Option), &[("None", None), ("Some", Some("T"))], 0),
            declare("Result", quote!(::core::result::Result), &[("Ok", Some("T")), ("Err", Some("E"))], 0),
            declare(
                "Ordering",
                quote!(::core::cmp::Ordering),
                &[("Less", None), ("Equal", None), ("Greater", None)],
                -1,
            ),
            record("PathBuf", path, vec![Written::plain(Head::Text), original]),
            record(
                "Duration",
                quote!(::core::time::Duration),
                vec![Written::plain(Head::Int(IntType::U128))],
            ),
            generic(record("Wrapping", quote!(::core::num::Wrapping), vec![item()])),
            range,
            generic(record("NonZero", quote!(::core::num::NonZero), vec![item()])),
            Self::json(),
            Self::json_number(),
        ]
    }

    /// The struct or enum that `item` declares. The types of its fields are not resolved yet.
    pub fn declared(item: &'a syn::Item, origin: Origin) -> Option<Self> {
        let (syntax, variants) = match item {
            syn::Item::Struct(syn::ItemStruct { ident, attrs, vis, generics, fields, .. }) => {
                let variant = Variant { ident: None, is_default: true, ..Variant::new(ident, fields) };
                (DataSyntax { ident, attributes: attrs, visibility: vis, generics }, vec![variant])
            }
            syn::Item::Enum(syn::ItemEnum { ident, attrs, vis, generics, variants, .. }) => {
                let mut next = Some(0);
                let variant = |variant: &'a syn::Variant| {
                    let discriminant =
                        variant.discriminant.as_ref().map_or(next, |(_, value)| literal(value));
                    next = discriminant.and_then(|number| number.checked_add(1));
                    let is_default = attributes(&variant.attrs, "default").next().is_some();
                    Variant { is_default, discriminant, ..Variant::new(&variant.ident, &variant.fields) }
                };
                (
                    DataSyntax { ident, attributes: attrs, visibility: vis, generics },
                    variants.iter().map(variant).collect(),
                )
            }
            _ => return None,
        };
        let ident = syntax.ident;
        Some(Self {
            name: name_of(ident),
            path: quote!(#ident),
            origin,
            is_nameable: true,
            space: None,
            is_enum: matches!(item, syn::Item::Enum(_)),
            parameters: syntax.generics.type_params().map(|parameter| name_of(&parameter.ident)).collect(),
            variants,
            syntax: Some(syntax),
        })
    }

    pub fn tag_of(&self, variant: &str) -> Option<usize> {
        self.variants.iter().position(|known| self.is_enum && known.name == variant)
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    /// Whether it derives the trait. A derive macro is not shown its neighbours, so a listed type never says so.
    pub fn derives(&self, name: &str) -> bool {
        self.syntax.is_none() || self.has_attribute("derive", name)
    }

    pub fn has_lifetimes(&self) -> bool {
        self.syntax.is_some_and(|syntax| syntax.generics.lifetimes().next().is_some())
    }

    pub fn is_packed(&self) -> bool {
        self.has_attribute("repr", "packed")
    }

    fn has_attribute(&self, name: &str, word: &str) -> bool {
        self.syntax.iter().flat_map(|syntax| attributes(syntax.attributes, name)).any(|attribute| {
            matches!(&attribute.meta, Meta::List(list) if mentions(list.tokens.clone(), &|known| known == word))
        })
    }
}

impl<'a> Variant<'a> {
    fn new(ident: &Ident, fields: &'a syn::Fields) -> Self {
        let field = |(field, member): (&'a syn::Field, Member)| Field {
            name: member_name(&member),
            member,
            syntax: Some(&field.ty),
            ty: Written::Inferred,
            is_public: matches!(field.vis, Visibility::Public(_)),
        };
        Self {
            name: name_of(ident),
            ident: Some(ident.clone()),
            fields: fields.iter().zip(fields.members()).map(field).collect(),
            is_default: false,
            discriminant: Some(0),
        }
    }
}

fn literal(expr: &Expr) -> Option<i128> {
    match peeled(expr) {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse().ok(),
        Expr::Lit(syn::ExprLit { lit: Lit::Byte(byte), .. }) => Some(byte.value().into()),
        Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => literal(expr)?.checked_neg(),
        _ => None,
    }
}
