//! The codecs of one lens: those of its fixed arguments, its source and its view.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::judge;
use super::markers::Writer;
use crate::diagnostic::{Diagnostic, Result};
use crate::input::LensDeclaration;
use crate::lower::{Reading, Supplied, Supply};
use crate::scope::{DataId, Head, Holder, Interface, Scope, Written};

pub struct Codecs<'w> {
    /// Those for `put`, which copies the source.
    pub copying: CodecSet<'w>,
    /// Those for a source with a lifetime, or with a type parameter that needs no bounds.
    pub(super) in_place: Option<CodecSet<'w>>,
    /// The source holds a type that may store something else than it is given, as a map orders its entries.
    pub(super) has_own_order: bool,
    /// The source holds a reference, and so cannot be made from its value alone.
    pub(super) has_references: bool,
}

pub struct CodecSet<'w> {
    pub(super) writer: Writer<'w>,
    pub(super) fixed: TokenStream,
    pub(super) source: TokenStream,
    pub(super) view: TokenStream,
    /// The marker types and their `impl`s.
    pub(super) markers: TokenStream,
    /// The call of the plain function, if its signature allows one.
    pub call: Option<judge::Call>,
}

impl ToTokens for CodecSet<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { fixed, source, view, .. } = self;
        tokens.extend(quote!(#fixed, #source, #view));
    }
}

impl<'w> Codecs<'w> {
    pub fn new(
        facade: &TokenStream,
        scope: &'w Scope<'w>,
        interface: &Interface<'_>,
        lens: &LensDeclaration<'_>,
        mut reading: Reading,
        supplies: &[Supply],
    ) -> Result<Self> {
        let output = scope.signature(interface.definition).output.unaliased();
        reading.has_unread_errors &= matches!(output.parts(), [_, Written::Known(Head::Opaque(_), _)]);
        let writer = Writer::new(facade, scope, lens, reading);
        let fixed = Written::Known(Head::Tuple, interface.fixed.clone());
        let supplied = supplies.iter().flat_map(|supply| match &supply.what {
            Supplied::Helper(id) => {
                scope.signature(*id).parameters.iter().chain([&scope.signature(*id).output]).collect()
            }
            Supplied::Constant(_, ty) | Supplied::Printed(ty) | Supplied::Parsed(ty) => vec![ty],
            _ => Vec::new(),
        });
        let (made, in_source) = (
            writer.reachable([&fixed, &interface.view].into_iter().chain(supplied)),
            writer.reachable([&interface.source]),
        );
        let fields = |id: &DataId| scope.data(*id).fields().map(|field| &field.ty);
        if let Some(span) = made.iter().flat_map(fields).find_map(reference) {
            let message = "a reference in a field of the view, or of a compiled helper's value, is not supported in a lens";
            let help =
                "let the field own its data, as a `String` or a `Vec`: the lens has to make new values of it";
            return Err(Diagnostic::new(span, message).help(help));
        }
        let has_own_order = |part: &Written| {
            matches!(part.head(), Some(Head::Map | Head::Set | &Head::Data(DataId::PATH | DataId::JSON)))
                || matches!(part, Written::Held(container, _) if container.holder == Holder::Foreign)
        };
        let has_own_order = in_source
            .iter()
            .flat_map(fields)
            .chain([&interface.source])
            .any(|ty| ty.contains(&mut { has_own_order }));
        let has_references = in_source.iter().flat_map(fields).find_map(reference).is_some();
        let set = |writer: Writer<'w>, markers: Vec<DataId>| -> Result<_> {
            Ok(CodecSet {
                fixed: writer.codec(&fixed)?,
                source: writer.codec(&interface.source)?,
                view: writer.codec(&interface.view)?,
                markers: markers.into_iter().map(|id| writer.marker(id)).collect::<Result<_>>()?,
                call: judge::call(&writer, lens, interface),
                writer,
            })
        };
        let copying = set(writer.clone(), made.union(&in_source).copied().collect())?;
        let is_generic =
            |id: &DataId| scope.data(*id).has_lifetimes() || !scope.data(*id).parameters.is_empty();
        let in_place = writer.in_place(lens, interface).and_then(|writer| {
            set(writer, made.union(&in_source).copied().filter(is_generic).collect()).ok()
        });
        let in_place = in_place.filter(|own| own.call.is_some() == copying.call.is_some());
        Ok(Self { copying, in_place, has_own_order, has_references })
    }
}

/// Where the type of a field has a reference.
fn reference(ty: &Written) -> Option<proc_macro2::Span> {
    match ty {
        Written::Borrowed(span, _) => Some(*span),
        Written::Known(Head::Opaque(_), _) => None,
        _ => ty.parts().iter().find_map(reference),
    }
}
