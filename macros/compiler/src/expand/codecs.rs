//! The codecs of one lens: those of its fixed arguments, its source and its view.

use proc_macro2::TokenStream;

use super::judge;
use super::markers::Writer;
use crate::diagnostic::Result;
use crate::input::LensDeclaration;
use crate::lower::{OpenedFields, Supplied, Supply};
use crate::scope::{DataId, Head, Holder, Interface, Scope, Written};

pub struct Codecs {
    pub fixed: TokenStream,
    pub source: TokenStream,
    pub view: TokenStream,
    /// The marker types and their `impl`s.
    pub markers: TokenStream,
    /// The call of the plain function, if its signature allows one.
    pub call: Option<TokenStream>,
    /// The source holds a type that may store something else than it is given, as a map orders its entries.
    pub has_own_order: bool,
}

impl Codecs {
    pub fn new(
        facade: &TokenStream,
        scope: &Scope<'_>,
        interface: &Interface<'_>,
        lens: &LensDeclaration<'_>,
        opened: &OpenedFields,
        supplies: &[Supply],
    ) -> Result<Self> {
        let writer = Writer::new(facade, scope, lens);
        let fixed = Written::Known(Head::Tuple, interface.fixed.clone());
        let supplied = supplies.iter().flat_map(|supply| match &supply.what {
            Supplied::Helper(id) => {
                scope.signature(*id).parameters.iter().chain([&scope.signature(*id).output]).collect()
            }
            Supplied::Constant(_, ty) => vec![ty],
            _ => Vec::new(),
        });
        let reached =
            writer.reachable([&fixed, &interface.source, &interface.view].into_iter().chain(supplied));
        let in_source = writer.reachable([&interface.source]);
        let fields = in_source.iter().flat_map(|&id| scope.data(id).fields().map(|field| &field.ty));
        let has_own_order = |part: &Written| {
            matches!(part.head(), Some(Head::Map | Head::Set | &Head::Data(DataId::PATH)))
                || matches!(part, Written::Held(container, _) if container.holder == Holder::Foreign)
        };
        Ok(Self {
            fixed: writer.codec(&fixed, &[])?,
            source: writer.codec(&interface.source, &[])?,
            view: writer.codec(&interface.view, &[])?,
            markers: reached.into_iter().map(|id| writer.marker(id, opened)).collect::<Result<_>>()?,
            call: judge::call(&writer, lens, interface),
            has_own_order: { fields.chain([&interface.source]) }
                .any(|ty| ty.contains(&mut { has_own_order })),
        })
    }
}
