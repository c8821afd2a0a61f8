//! The struct of a lens and its `impl`s.

use heck::ToSnakeCase;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Visibility;
use synbit_synth::{Conduct, Solution};

use super::markers::Writer;
use super::types::{opaque_bounds, predicates, spell};
use super::{Codecs, allow_lints, local, runtime_path};
use crate::diagnostic::Result;
use crate::input::LensDeclaration;
use crate::input::tokens::{attributes, name_of};
use crate::lower::{Supplied, Supply};
use crate::scope::{Head, Interface, Naming, Origin, Scope, Written};

pub struct LensWriter<'w> {
    pub facade: &'w TokenStream,
    pub scope: &'w Scope<'w>,
    pub lens: &'w LensDeclaration<'w>,
    pub interface: &'w Interface<'w>,
}

/// How far the evaluator and the plain function can be relied on.
pub struct Trust {
    pub conduct: Conduct,
    /// The macro has guessed at a name.
    pub has_guessed: bool,
}

/// The parts in which a working lens differs from a stub.
struct Behaviour<'b> {
    hobit: &'b str,
    /// Items that `get` and `put` use.
    support: TokenStream,
    /// The body that calls the plain function.
    call: Option<&'b TokenStream>,
    get: TokenStream,
    put: TokenStream,
    preview: TokenStream,
    /// The methods of `Lens` that have a default.
    overrides: TokenStream,
}

impl LensWriter<'_> {
    pub fn solved(
        &self,
        solution: &Solution<'_>,
        codecs: &Codecs,
        supplies: &[Supply],
        trust: &Trust,
    ) -> Result<TokenStream> {
        let Codecs { fixed, source, view, markers, call, has_own_order } = codecs;
        let (runtime, writer) = (runtime_path(self.facade), Writer::new(self.facade, self.scope, self.lens));
        let program = super::program::constant(&solution.program, &runtime);
        let supplied = |indices: &[usize]| {
            indices
                .iter()
                .map(|&index| writer.supply(self.facade, &supplies[index].what))
                .collect::<Result<Vec<_>>>()
        };
        let needed = supplied(&solution.opaques)?;
        // Naming the others too has rustc check them, and keeps the imports that they use from looking unused.
        let spare = |(index, supply): (usize, &Supply)| match &supply.what {
            Supplied::Value(tokens, ty)
                if !solution.opaques.contains(&index) && !matches!(ty.naming, Naming::Impossible) =>
            {
                Some(writer.typed(self.facade, tokens, ty))
            }
            _ => None,
        };
        let spare: Vec<_> = supplies.iter().enumerate().filter_map(spare).collect();
        let spare = (!spare.is_empty()).then(|| quote!(fn __synbit_examples() { #(let _ = #spare;)* }));
        let mut test = TokenStream::new();
        if let Some((examples, opaques)) =
            solution.untried.as_ref().filter(|_| self.interface.generics.is_empty())
        {
            test = self.test(codecs, &super::program::constant(examples, &runtime), &supplied(opaques)?);
        }
        let [arguments, run, bound, old, edited] = ["fixed", "run", "bound", "source", "view"].map(local);
        let Conduct { may_panic, may_multiply, is_unsafe_to_call } = trust.conduct;
        let call = call.as_ref().filter(|_| !is_unsafe_to_call);
        let (is_needed, is_tame) = (trust.has_guessed, !may_panic && !may_multiply);
        let judge = match call {
            Some(_) => {
                quote!(::core::option::Option::Some(#runtime::judge::Judge { call: Self::__synbit_call, is_needed: #is_needed, is_tame: #is_tame }))
            }
            None => quote!(::core::option::Option::None),
        };
        let support = quote! {
            #markers
            #spare
            static __SYNBIT_PROGRAM: #runtime::program::Program<'static> = #program;

            #[inline]
            fn __synbit_bind<__F, __R>(
                #arguments: &__F,
                #run: impl ::core::ops::FnOnce(&#runtime::Bound<'_, __F>) -> __R,
            ) -> __R {
                #run(&#runtime::Bound { program: &__SYNBIT_PROGRAM, fixed: #arguments, opaques: &[#(&#needed),*], may_multiply: #may_multiply, has_own_order: #has_own_order })
            }
        };
        let get = quote!(__synbit_bind(&self.fixed, |#bound| #bound.get::<#fixed, #source, #view, _, _>(#old, #judge)));
        let put = quote!(__synbit_bind(&self.fixed, |#bound| #bound.put::<#fixed, #source, #view, _, _>(#old, #edited, #judge)));
        let (codecs, review, facade) = (quote!(#fixed, #source, #view, _, _), local("review"), self.facade);
        let preview = quote!(__synbit_bind(&self.fixed, |#bound| #bound.preview::<#fixed, #source, #view, _, <Self as #facade::Lens>::View>(#old, #judge)));
        let result = quote!(::core::result::Result);
        let overrides = quote! {
            #[inline]
            fn __store(&self, #old: &mut Self::Source, #edited: &Self::View) -> #result<(), #facade::Error> {
                __synbit_bind(&self.fixed, |#bound| #bound.store::<#codecs>(#old, #edited, #judge))
            }

            #[inline]
            fn apply(&self, #old: &mut Self::Source, #edited: &Self::View) -> #result<Self::View, #facade::Error> {
                #runtime::applied(self, #old, #edited)
            }

            #[inline]
            fn __shape(&self) -> ::core::option::Option<#runtime::Shape<Self::View>> {
                ::core::option::Option::Some(#runtime::Shape::new::<#view>(&__SYNBIT_PROGRAM))
            }

            #[inline]
            fn __apply(&self, #old: &mut Self::Source, #edited: &Self::View, #review: #runtime::Review<'_, Self::View>) -> #result<Self::View, #facade::Error> {
                __synbit_bind(&self.fixed, |#bound| #bound.apply::<#codecs>(#old, #edited, #judge, #review))
            }

            #[inline]
            fn __are_same(&self, #old: &Self::View, #edited: &Self::View) -> ::core::option::Option<::core::primitive::bool> {
                ::core::option::Option::Some(#runtime::codec::are_same::<#view, _>(#old, #edited))
            }
        };
        let lens =
            self.write(Behaviour { hobit: &solution.hobit, support, call, get, put, preview, overrides });
        Ok(quote!(#lens #test))
    }

    /// A test that tries the examples, which the macro could not run. `examples` is the program that lists them.
    fn test(&self, codecs: &Codecs, examples: &TokenStream, supplies: &[TokenStream]) -> TokenStream {
        let Codecs { fixed, source, view, markers, .. } = codecs;
        let (runtime, allow, lens) = (runtime_path(self.facade), allow_lints(), &self.lens.name);
        let name = format_ident!("{}_holds_its_examples", name_of(lens).to_snake_case());
        let arguments: Vec<_> =
            (0..self.interface.fixed.len()).map(|index| local(&format!("fixed_{index}"))).collect();
        let [old, edited, error] = ["source", "view", "error"].map(local);
        quote! {
            #[cfg(test)]
            #[allow(unnameable_test_items)]
            #allow
            #[::core::prelude::v1::test]
            fn #name() {
                #markers
                static __SYNBIT_EXAMPLES: #runtime::program::Program<'static> = #examples;
                #runtime::helper::replay::<#fixed, #source, #view, _, _, _>(&__SYNBIT_EXAMPLES, &[#(&#supplies),*], |(#(#arguments,)*), #old, #edited| {
                    #lens::new(#(#arguments),*).put(#old, #edited)
                })
                .unwrap_or_else(|#error| ::core::panic!("{}", #error));
            }
        }
    }

    /// A lens of the right types for a build that fails anyway, so that the code that uses it adds no errors.
    pub fn stub(&self) -> TokenStream {
        let (facade, source, view) = (self.facade, local("source"), local("view"));
        let fail = quote!(::core::result::Result::Err(#facade::Error::custom("this lens did not compile")));
        let (get, put) = (quote!(let _ = #source; #fail), quote!(let _ = (#source, #view); #fail));
        self.write(Behaviour {
            hobit: "",
            support: TokenStream::new(),
            call: None,
            get,
            overrides: TokenStream::new(),
            put,
            preview: quote!(let _ = #source; ::std::string::String::new()),
        })
    }

    fn write(
        &self,
        Behaviour { hobit, support, call, get, put, preview, overrides }: Behaviour<'_>,
    ) -> TokenStream {
        let Self { facade, scope, lens, interface } = self;
        let (name, visibility, allow, docs) =
            (&lens.name, self.visibility(), allow_lints(), self.docs(hobit));
        let generics: Vec<_> = interface.generics.iter().map(|generic| &generic.ident).collect();
        let bounds = predicates(
            interface.generics.iter().copied(),
            interface.clauses.iter().copied(),
            &opaque_bounds(),
        );
        let (source_type, view_type) = (spell(scope, &interface.source), spell(scope, &interface.view));
        let fixed_names: Vec<_> = lens.fixed.iter().flatten().collect();
        let fixed_types: Vec<_> = interface.fixed.iter().map(|ty| spell(scope, ty)).collect();
        let (source, view, result) = (local("source"), local("view"), quote!(::core::result::Result));
        let this = quote!(#name<#(#generics),*>);
        let (fixed, hearing, runtime) = (local("fixed"), local("hearing"), runtime_path(facade));
        let deprecated =
            attributes(lens.attributes, "deprecated").next().map(|_| quote!(#[allow(deprecated)]));
        let call = call.map(|call| quote! {
            #deprecated
            fn __synbit_call(#fixed: &(#(#fixed_types,)*), #source: &#source_type, #hearing: #runtime::judge::Hearing<'_>) -> ::core::option::Option<()> {
                #call
            }
        });
        let std_traits =
            self.std_traits(&quote!(impl<#(#generics),*>), &quote!(for #this where #bounds), &fixed_types);
        quote! {
            #docs
            #allow
            #visibility struct #this where #bounds {
                fixed: (#(#fixed_types,)*),
                generics: ::core::marker::PhantomData<fn() -> (#(#generics,)*)>,
            }

            #allow
            const _: () = {
                #support

                impl<#(#generics),*> #this where #bounds {
                    /// The synthesized program, as text.
                    pub const HOBIT: &'static ::core::primitive::str = #hobit;

                    /// Makes the lens, from the values of any `#[fixed]` parameters.
                    #[must_use]
                    pub const fn new(#(#fixed_names: #fixed_types),*) -> Self {
                        Self { fixed: (#(#fixed_names,)*), generics: ::core::marker::PhantomData }
                    }

                    /// The view of `source`, equal to what the plain function returns.
                    ///
                    /// # Errors
                    ///
                    /// If the function would panic or overflow, or a limit is passed.
                    pub fn get(&self, #source: &#source_type) -> #result<#view_type, #facade::Error> {
                        #get
                    }

                    /// A source like `source` whose view is `view`.
                    ///
                    /// # Errors
                    ///
                    /// If the lens finds no such source. The error names the place in the view and the reason.
                    pub fn put(&self, #source: &#source_type, #view: &#view_type) -> #result<#source_type, #facade::Error> {
                        #put
                    }

                    /// The usual edits of the view of `source`, each with what `put` does for it. The text is for reading and
                    /// for snapshots, and shows hidden data.
                    #[must_use]
                    #[inline]
                    pub fn preview(&self, #source: &#source_type) -> ::std::string::String {
                        #preview
                    }

                    #call
                }

                impl<#(#generics),*> #facade::Lens for #this where #bounds {
                    type Source = #source_type;
                    type View = #view_type;

                    fn get(&self, #source: &Self::Source) -> #result<Self::View, #facade::Error> {
                        Self::get(self, #source)
                    }

                    fn put(&self, #source: &Self::Source, #view: &Self::View) -> #result<Self::Source, #facade::Error> {
                        Self::put(self, #source, #view)
                    }

                    #overrides
                }

                #std_traits
            };
        }
    }

    /// `Debug` always, `Clone` if the fixed values are, and `Copy` and `Default` if there are none.
    fn std_traits(&self, start: &TokenStream, end: &TokenStream, fixed: &[TokenStream]) -> TokenStream {
        let (name, out) = (name_of(&self.lens.name), local("out"));
        let stateless = fixed.is_empty().then(|| {
            quote! {
                #start ::core::marker::Copy #end {}

                #start ::core::default::Default #end {
                    fn default() -> Self {
                        Self::new()
                    }
                }
            }
        });
        quote! {
            #start ::core::fmt::Debug #end {
                fn fmt(&self, #out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #out.write_str(#name)
                }
            }

            // `for<'a>` lets a bound be false without an error.
            #start ::core::clone::Clone #end #(for<'a> #fixed: ::core::clone::Clone,)* {
                fn clone(&self) -> Self {
                    Self { fixed: ::core::clone::Clone::clone(&self.fixed), generics: self.generics }
                }
            }

            #stateless
        }
    }

    fn docs(&self, hobit: &str) -> TokenStream {
        let own: Vec<_> = attributes(self.lens.attributes, "doc").collect();
        let summary = format!(" The lens whose `get` is the function `{}`.", self.lens.signature.ident);
        let fence =
            "`".repeat(hobit.split(|letter| letter != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
        let program: String = hobit.lines().map(|line| format!(" {line}\n")).collect();
        let program = format!(" # The synthesized program\n\n {fence}text\n{program} {fence}");
        quote!(#(#own)* #[doc = ""] #[doc = #summary] #[doc = ""] #[doc = #program])
    }

    /// The function's visibility, unless one of its types has less: an associated type may not expose that.
    fn visibility(&self) -> TokenStream {
        let reach = |visibility: &Visibility| match visibility {
            Visibility::Inherited => 0,
            Visibility::Restricted(scope) if !scope.path.is_ident("crate") => 1,
            Visibility::Restricted(_) => 2,
            Visibility::Public(_) => 3,
        };
        let mut least = self.lens.visibility;
        for ty in self.interface.parameters.iter().chain([&self.interface.view]) {
            ty.contains(&mut |part| {
                if let Written::Known(Head::Data(id), _) = part
                    && let data = self.scope.data(*id)
                    && let Some(syntax) = data.syntax
                    && (matches!(data.origin, Origin::Block(_)) || reach(syntax.visibility) != 1)
                    && reach(syntax.visibility) < reach(least)
                {
                    least = syntax.visibility;
                }
                false
            });
        }
        least.to_token_stream()
    }
}
