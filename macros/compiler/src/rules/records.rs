//! The records of a source, and their fields, by the names that a rule gives.

use proc_macro2::Span;
use quote::ToTokens;
use syn::Type;
use syn::spanned::Spanned;
use synbit_runtime::program::Step;
use synbit_synth::core_lang::TypeId;

use crate::check::Ty;
use crate::diagnostic::{Diagnostic, Result, listed};
use crate::input::tokens::{compact, name_of};
use crate::lower::Lowerer;
use crate::scope::{Context, Head, Interface, Written};

/// A type in each form that a rule needs.
#[derive(Clone)]
pub struct Typed {
    pub ty: Ty,
    pub id: TypeId,
    /// How compiled code spells it, if it can.
    pub written: Option<Written>,
}

/// The types within a source, its own first.
pub struct Records(pub Vec<Typed>);

impl Typed {
    pub fn new(lowerer: &mut Lowerer<'_>, ty: Ty, declared: Option<&Written>, span: Span) -> Result<Self> {
        let is_concrete = |own: &&Written| !own.contains(&mut |part| matches!(part, Written::Generic(_)));
        let written = declared.filter(is_concrete).cloned().or_else(|| lowerer.tables.types.written(ty));
        let is_spelt =
            |own: &Written| !own.contains(&mut |part| matches!(part.head(), Some(Head::Parameter(_))));
        Ok(Self { ty, id: lowerer.type_id(ty, span)?, written: written.filter(is_spelt) })
    }

    /// The field of this name in its variant `tag`.
    pub fn field(&self, lowerer: &mut Lowerer<'_>, tag: u32, name: &str, span: Span) -> Result<(Step, Self)> {
        let (scope, owner) = (lowerer.tables.scope, lowerer.tables.display(self.ty));
        let fields =
            lowerer.types.variants(self.id).get(tag as usize).map_or(&[][..], |variant| &variant.fields);
        let names: Vec<_> = fields.iter().map(|field| field.name.as_str()).collect();
        let Some(index) = names.iter().position(|own| *own == name) else {
            let help = match names.is_empty() {
                true => "the macro sees no fields in it".into(),
                false => format!("its fields are {}", listed(&names)),
            };
            return Err(
                Diagnostic::new(span, format!("`{owner}` has no field `{name}`")).suggest(name, names, help)
            );
        };
        let declared = match lowerer.tables.types.head(self.ty) {
            Some(&Head::Data(id)) => Some(&scope.data(id).variants[tag as usize].fields[index].ty),
            _ => None,
        };
        let ty = lowerer.tables.types.fields(scope, self.ty, tag as usize)[index];
        Ok((Step::Field(tag, index as u32), Self::new(lowerer, ty, declared, span)?))
    }
}

impl Records {
    pub fn of(lowerer: &mut Lowerer<'_>, interface: &Interface<'_>, span: Span) -> Result<Self> {
        let (scope, mut found) = (lowerer.tables.scope, Vec::<Typed>::new());
        let mut pending = vec![lowerer.tables.rigid(&interface.source)];
        while let Some(ty) = pending.pop() {
            let typed = Typed::new(lowerer, ty, None, span)?;
            if found.iter().any(|known| known.id == typed.id) {
                continue;
            }
            found.push(typed);
            match lowerer.tables.types.head(ty) {
                Some(&Head::Data(id)) => {
                    let tags = 0..scope.data(id).variants.len();
                    pending.extend(tags.flat_map(|tag| lowerer.tables.types.fields(scope, ty, tag)));
                }
                Some(Head::Opaque(_)) => {}
                _ => pending.extend(lowerer.tables.types.arguments(ty).iter()),
            }
        }
        Ok(Self(found))
    }

    /// The records that `named` stands for, each with its variant. An enum stands for its variants with this `field`.
    pub fn named(
        &self,
        lowerer: &mut Lowerer<'_>,
        named: &Type,
        field: &str,
        context: Context<'_>,
    ) -> Result<Vec<(Typed, u32)>> {
        let (scope, mut found) = (lowerer.tables.scope, Vec::new());
        let (written, variant) = match as_variant(named) {
            Some((owner, variant))
                if let written = scope.resolve(&owner, context)
                    && let Some(&Head::Data(id)) = written.head() =>
            {
                let (data, name) = (scope.data(id), name_of(variant));
                let names = data.variants.iter().map(|variant| variant.name.as_str());
                let missing =
                    || Diagnostic::new(variant.span(), format!("`{}` has no variant `{name}`", data.name));
                (
                    written,
                    Some(
                        data.tag_of(&name)
                            .ok_or_else(|| missing().suggest(&name, names, "name one that it has"))?,
                    ),
                )
            }
            _ => (scope.resolve(named, context), None),
        };
        let tuple = match written.head() {
            Some(Head::Tuple) => {
                let ty = lowerer.tables.rigid(&written);
                Some(lowerer.type_id(ty, named.span())?)
            }
            _ => None,
        };
        for own in &self.0 {
            let is_it = matches!(written.head(), Some(head @ Head::Data(_)) if lowerer.tables.types.head(own.ty) == Some(head));
            let variants =
                lowerer.types.variants(own.id).iter().enumerate().filter(|_| is_it || tuple == Some(own.id));
            let has_field =
                |tag: usize| lowerer.types.variants(own.id)[tag].fields.iter().any(|own| own.name == field);
            let tags: Vec<_> =
                variants.map(|(tag, _)| tag).filter(|&tag| variant.is_none_or(|own| own == tag)).collect();
            let fitting: Vec<_> = tags.iter().copied().filter(|&tag| has_field(tag)).collect();
            let chosen = if fitting.is_empty() { &tags[..tags.len().min(1)] } else { &fitting };
            found.extend(chosen.iter().map(|&tag| (own.clone(), tag as u32)));
        }
        if found.is_empty() { Err(self.lacks(lowerer, named)) } else { Ok(found) }
    }

    fn lacks(&self, lowerer: &Lowerer<'_>, named: &Type) -> Diagnostic {
        let (name, types) = (compact(&named.to_token_stream()), &lowerer.tables.types);
        let is_named = |own: &&Typed| lowerer.tables.display(own.ty) == name;
        if self.0.iter().find(is_named).is_some_and(|own| matches!(types.head(own.ty), Some(Head::Opaque(_))))
        {
            return Diagnostic::over(named, format!("cannot see the fields of `{name}`"))
                .help("move its declaration into the `bx!` block, or list it in `#[lens(types(..))]`");
        }
        let declared = self.0.iter().filter_map(|own| match types.head(own.ty) {
            Some(&Head::Data(id)) => Some(lowerer.tables.scope.data(id)).filter(|data| data.syntax.is_some()),
            _ => None,
        });
        Diagnostic::over(named, format!("the source of this lens holds no record of the type `{name}`"))
            .suggest(
                &name,
                declared.map(|data| data.name.as_str()),
                "name a struct, a variant or a tuple in the source, and not one of the view",
            )
    }
}

/// `Enum::Variant` as its two parts.
fn as_variant(named: &Type) -> Option<(Type, &syn::Ident)> {
    let Type::Path(path) = named else { return None };
    let mut owner = path.clone();
    owner.path.segments = path.path.segments.iter().take(path.path.segments.len() - 1).cloned().collect();
    (!owner.path.segments.is_empty()).then_some((Type::Path(owner), &path.path.segments.last()?.ident))
}
