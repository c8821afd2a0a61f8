//! The struct of a lens and its `impl`s.

use std::collections::BTreeSet;

use heck::ToSnakeCase;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Visibility;
use synbit_synth::{Conduct, Solution};

use super::codecs::CodecSet;
use super::types::{opaque_bounds, predicates, spell, spell_at};
use super::{Codecs, allow_lints, in_place, local, runtime_path};
use crate::diagnostic::Result;
use crate::input::LensDeclaration;
use crate::input::tokens::{attributes, mentions, name_of};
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
    pub is_unsafe_to_call: bool,
    /// The macro has guessed at a name.
    pub has_guessed: bool,
}

/// The parts in which a working lens differs from a stub.
struct Behaviour<'b> {
    hobit: &'b str,
    /// Items that `get` and `put` use.
    support: TokenStream,
    /// The functions that call the plain function.
    call: TokenStream,
    /// The type parameters without bounds, and the methods that need none.
    in_place: Option<(&'b BTreeSet<String>, TokenStream)>,
    get: TokenStream,
    put: TokenStream,
    preview: TokenStream,
    /// The methods of `Lens` that have a default.
    overrides: TokenStream,
}

impl LensWriter<'_> {
    /// Of the `supplies`, the first `written` are those of the function, its rules and its examples.
    pub fn solved(
        &self,
        solution: &Solution<'_>,
        codecs: &Codecs<'_>,
        (supplies, written): (&[Supply], usize),
        trust: &Trust,
    ) -> Result<TokenStream> {
        let Codecs { copying, in_place, has_own_order, has_references } = codecs;
        let (runtime, CodecSet { writer, view, markers, .. }) = (runtime_path(self.facade), copying);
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
        let spare: Vec<_> = supplies[..written].iter().enumerate().filter_map(spare).collect();
        let spare = (!spare.is_empty()).then(|| quote!(fn __synbit_examples() { #(let _ = #spare;)* }));
        let mut test = TokenStream::new();
        if let Some((examples, opaques)) =
            solution.untried.as_ref().filter(|_| self.interface.generics.is_empty())
        {
            test = self.test(copying, &super::program::constant(examples, &runtime), &supplied(opaques)?);
        }
        let [arguments, run, bound, old, edited] = ["fixed", "run", "bound", "source", "view"].map(local);
        let Conduct { may_panic, may_multiply } = solution.conduct;
        let (is_needed, is_tame) = (trust.has_guessed, !may_panic && !may_multiply);
        let callable = |codecs: &CodecSet<'_>| codecs.call.clone().filter(|_| !trust.is_unsafe_to_call);
        // The function that calls the plain one, and the judge that holds it.
        let judged = |codecs: &CodecSet<'_>, name: TokenStream, lifetime: TokenStream| {
            let Some(call) = callable(codecs) else {
                return (TokenStream::new(), quote!(::core::option::Option::None));
            };
            let is_asked = if call.copies_lists && !is_needed {
                quote!(::core::cfg!(debug_assertions))
            } else {
                quote!(true)
            };
            let trust = quote!(#runtime::judge::Trust { is_needed: #is_needed, is_tame: #is_tame });
            let judge = quote!(#runtime::judge::Judge { call: Self::#name, trust: #trust });
            (self.caller(&name, &lifetime, &call.shown), quote!(#is_asked.then_some(#judge)))
        };
        let (call, judge) = judged(copying, quote!(__synbit_call), quote!('static));
        let (mentions, more_markers) =
            (writer.mention_items(), in_place.as_ref().map(|codecs| &codecs.markers));
        let support = quote! {
            #mentions
            #markers
            #more_markers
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
        let (codecs, review, facade) = (quote!(#copying, _, _), local("review"), self.facade);
        let mut get = quote!(__synbit_bind(&self.fixed, |#bound| #bound.get::<#codecs>(#old, #judge)));
        let plain =
            callable(in_place.as_ref().unwrap_or(copying)).filter(|call| is_tame && !call.copies_lists);
        let in_place = in_place.as_ref().and_then(|codecs| {
            let (call, judge) = judged(codecs, quote!(__synbit_call_in_place), quote!('_));
            get = quote!(__synbit_bind(&self.fixed, |#bound| #bound.get::<#codecs, _, _>(#old, #judge)));
            let types = (
                &spell_at(self.scope, &self.interface.source, &quote!('_)),
                &spell(self.scope, &self.interface.view),
            );
            let methods = in_place::methods(facade, codecs, &judge, types);
            Some((codecs.writer.unbounded.as_ref()?, quote!(#methods #call)))
        });
        if let Some(view) = plain.and_then(|call| call.view) {
            let deprecated = self.allow_deprecated();
            get = quote! {
                if #runtime::value::Shortcut::PlainGet.is_taken() {
                    #deprecated
                    return #runtime::judge::plainly(|| {
                        let #arguments = &self.fixed;
                        let _ = #arguments;
                        ::core::option::Option::Some(#view)
                    });
                }
                #get
            };
        }
        let put = if *has_references { quote!(put_into_copy) } else { quote!(put) };
        let put = quote!(__synbit_bind(&self.fixed, |#bound| #bound.#put::<#codecs>(#old, #edited, #judge)));
        let preview = quote!(__synbit_bind(&self.fixed, |#bound| #bound.preview::<#copying, _, <Self as #facade::Lens>::View>(#old, #judge)));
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
        let lens = self.write(Behaviour {
            hobit: &solution.hobit,
            support,
            call,
            in_place,
            get,
            put,
            preview,
            overrides,
        });
        Ok(quote!(#lens #test))
    }

    /// The function `name`, which shows the result of the plain function to a hearing.
    fn caller(&self, name: &TokenStream, lifetime: &TokenStream, call: &TokenStream) -> TokenStream {
        let (runtime, [fixed, source, hearing]) =
            (runtime_path(self.facade), ["fixed", "source", "hearing"].map(local));
        let fixed_types = self.interface.fixed.iter().map(|ty| spell(self.scope, ty));
        let source_type = spell_at(self.scope, &self.interface.source, lifetime);
        let deprecated = self.allow_deprecated();
        quote! {
            #deprecated
            fn #name(#fixed: &(#(#fixed_types,)*), #source: &#source_type, #hearing: #runtime::judge::Hearing<'_>) -> ::core::option::Option<()> {
                #call
            }
        }
    }

    fn allow_deprecated(&self) -> Option<TokenStream> {
        attributes(self.lens.attributes, "deprecated").next().map(|_| quote!(#[allow(deprecated)]))
    }

    /// A test that tries the examples, which the macro could not run. `examples` is the program that lists them.
    fn test(&self, codecs: &CodecSet<'_>, examples: &TokenStream, supplies: &[TokenStream]) -> TokenStream {
        let (mentions, markers) = (codecs.writer.mention_items(), &codecs.markers);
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
                #mentions
                #markers
                static __SYNBIT_EXAMPLES: #runtime::program::Program<'static> = #examples;
                #runtime::helper::replay::<#codecs, _, _, _>(&__SYNBIT_EXAMPLES, &[#(&#supplies),*], |(#(#arguments,)*), #old, #edited| {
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
            support: quote!(#[allow(unused_imports)] use #facade::__private::runtime::codec::Fallible as __SynbitFallible;), call: TokenStream::new(), in_place: None,
            get,
            overrides: TokenStream::new(),
            put,
            preview: quote!(let _ = #source; ::std::string::String::new()),
        })
    }

    fn write(
        &self,
        Behaviour { hobit, support, call, in_place, get, put, preview, overrides }: Behaviour<'_>,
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
        let (unbounded, in_place) = in_place.unzip();
        let lifetime = if unbounded.is_some() { quote!('_) } else { quote!('static) };
        let any_source = spell_at(scope, &interface.source, &lifetime);
        let (free, bounded): (Vec<_>, Vec<_>) = interface
            .generics
            .iter()
            .partition(|own| unbounded.is_some_and(|names| names.contains(&name_of(&own.ident))));
        let least = [
            predicates(free, [], &TokenStream::new()),
            predicates(bounded, interface.clauses.iter().copied(), &opaque_bounds()),
        ];
        let least = quote!(#(#least)*);
        let std_traits =
            self.std_traits(&quote!(impl<#(#generics),*>), &quote!(for #this where #least), &fixed_types);
        quote! {
            #docs
            #allow
            #visibility struct #this where #least {
                fixed: (#(#fixed_types,)*),
                generics: ::core::marker::PhantomData<fn() -> (#(#generics,)*)>,
            }

            #allow
            const _: () = {
                #support

                impl<#(#generics),*> #this where #least {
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
                    #[inline]
                    pub fn get(&self, #source: &#any_source) -> #result<#view_type, #facade::Error> {
                        #get
                    }

                    #in_place
                }

                impl<#(#generics),*> #this where #bounds {
                    /// A source like `source` whose view is `view`.
                    ///
                    /// # Errors
                    ///
                    /// If the lens finds no such source. The error names the place in the view and the reason.
                    #[inline]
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

                    #[inline]
                    fn get(&self, #source: &Self::Source) -> #result<Self::View, #facade::Error> {
                        Self::get(self, #source)
                    }

                    #[inline]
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
        // The function's code blocks would be tested twice, so the lens takes only the first paragraph.
        let line = |attribute: &&syn::Attribute| match &attribute.meta.require_name_value().ok()?.value {
            syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value()),
            _ => None,
        };
        let is_prose =
            |text: String| !text.trim().is_empty() && !text.contains("```") && !text.contains("~~~");
        let (texts, lists): (Vec<_>, Vec<_>) =
            attributes(self.lens.attributes, "doc").partition(|own| own.meta.require_name_value().is_ok());
        let own = texts.into_iter().take_while(|own| line(own).is_some_and(is_prose));
        let hidden =
            lists.into_iter().filter(|own| mentions(own.to_token_stream(), &|word| word == "hidden"));
        let summary = format!(" The lens whose `get` is the function `{}`.", self.lens.signature.ident);
        let fence =
            "`".repeat(hobit.split(|letter| letter != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
        let program: String = hobit.lines().map(|line| format!(" {line}\n")).collect();
        let program = format!(" # The synthesized program\n\n {fence}text\n{program} {fence}");
        // A link may rest on `Self`, or on a definition further down.
        let own: Vec<_> = own.collect();
        let has_own_link = own.iter().filter_map(line).any(|text| text.contains('['));
        let own = own.iter().filter(|_| !has_own_link);
        quote! {
            #(#hidden)* #(#own)* #[doc = ""] #[doc = #summary] #[doc = ""] #[doc = #program]
        }
    }

    /// The stated visibility, or else the function's, unless one of its types has less: an associated type may not
    /// expose that.
    fn visibility(&self) -> TokenStream {
        if let Some(stated) = &self.lens.options.vis {
            return stated.to_token_stream();
        }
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
