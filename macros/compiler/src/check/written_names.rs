//! rustc never sees an example, so an editor could not follow the names in it. Each is noted here in a statement that
//! has the user's own tokens.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Member, Path};

use super::path::Target;
use super::{Checker, Mode, Ty};
use crate::input::tokens::mentions;
use crate::scope::{Data, Head, Origin, Syntax};

impl<'a> Checker<'_, 'a> {
    fn is_noting(&self) -> bool {
        matches!(self.mode, Mode::Example) && self.including.is_none()
    }

    fn declared_type(&self, ty: Ty) -> Option<&'a Data<'a>> {
        let &Head::Data(id) = self.head(ty).filter(|_| self.is_noting())? else { return None };
        Some(self.scope.data(id)).filter(|data| data.syntax.is_some())
    }

    /// A statement that rustc might refuse, as for a private field, is left to the editor alone.
    fn note(&mut self, statement: TokenStream, is_sound: bool) {
        let condition = (!is_sound).then(|| quote!(#[cfg(rust_analyzer)]));
        self.tables.names.push(quote!(#condition #statement));
    }

    fn note_pattern(&mut self, data: &Data<'_>, path: TokenStream, field: Option<&Member>, is_visible: bool) {
        let is_concrete = data.syntax.is_some_and(|syntax| syntax.generics.params.is_empty());
        let field = field.into_iter();
        self.note(
            quote!(let _ = |value| match value { #path { #(#field: _,)* .. } => {} _ => {} };),
            is_visible && is_concrete && data.is_nameable,
        );
    }

    pub(super) fn note_path(&mut self, path: &Path, target: &Target) {
        let idents: Vec<_> = path.segments.iter().map(|step| &step.ident).collect();
        match *target {
            Target::Constructor(ty, tag) if let Some(data) = self.declared_type(ty) => {
                // The example may name the type in a way that works only there.
                let Ok(mut own) = syn::parse2::<Path>(data.path.clone()) else { return };
                let written = idents.iter().rev().nth(usize::from(data.is_enum));
                own.segments
                    .last_mut()
                    .zip(written)
                    .into_iter()
                    .filter(|(last, ident)| last.ident == ***ident)
                    .for_each(|(last, ident)| last.ident = (*ident).clone());
                let variant = data.variants[tag]
                    .ident
                    .as_ref()
                    .map(|own| idents.last().copied().filter(|last| *last == own).unwrap_or(own))
                    .into_iter();
                self.note_pattern(data, quote!(#own #(::#variant)*), None, true);
            }
            Target::Definition(id, _) if self.is_noting() => {
                let definition = self.scope.definition(id);
                let is_generic = |own: &syn::Signature| {
                    !own.generics.params.is_empty()
                        || mentions(own.inputs.to_token_stream(), &|word| word == "impl")
                };
                let is_concrete = !matches!(definition.syntax, Syntax::Function(own, _) if is_generic(own));
                let is_at_hand = !definition.nested && definition.owner.is_none() && idents.len() == 1;
                self.note(quote!(let _ = #path;), is_concrete && is_at_hand);
            }
            _ => {}
        }
    }

    pub(super) fn note_field(&mut self, ty: Ty, (tag, index): (usize, usize), member: &Member) {
        let Some(data) = self.declared_type(ty) else { return };
        let (variant, path) = (&data.variants[tag], &data.path);
        let is_visible = data.is_enum
            || variant.fields[index].is_public
            || data.origin == Origin::Block(self.scope.root());
        let variant = variant.ident.iter();
        self.note_pattern(data, quote!(#path #(::#variant)*), Some(member), is_visible);
    }
}
