//! Drives one expansion from tokens to tokens.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;
use synbit_runtime::Arena;
use synbit_synth::Conduct;
use synbit_synth::core_lang::FunctionId;

use crate::check::{Guesses, Tables};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::{Codecs, LensWriter, Trust};
use crate::input::{self, Block, Catalogue, Files, LensDeclaration, Options, Request};
use crate::lower::Lowerer;
use crate::methods::Methods;
use crate::scope::{DefinitionId, Interface, Opening, Scope};
use crate::{opening, rules, sharing, synthesis};

/// `bx! { items }`, after the path of the facade in braces.
pub fn block(tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter();
    let facade = Request::decode(tokens.next().into_iter().collect()).facade;
    start(Request { facade, items: input::parenthesized(tokens.collect()), ..Request::default() })
}

/// `#[synbit::lens(options)] item`.
pub fn attribute(facade: TokenStream, options: TokenStream, item: TokenStream) -> TokenStream {
    let item = input::parenthesized(item);
    let mut tokens = input::tokens::without_fragments(item.clone());
    let has_word =
        |word| tokens.iter().any(|token| matches!(token, TokenTree::Ident(ident) if ident == word));
    let (is_module, is_function) = (has_word("mod"), has_word("fn") && !has_word("struct"));
    match tokens.pop() {
        Some(TokenTree::Group(body)) if is_module => {
            let content = start(Request { facade, options, items: body.stream(), ..Request::default() });
            let mut module = Group::new(Delimiter::Brace, content);
            module.set_span(body.span());
            quote!(#(#tokens)* #module)
        }
        Some(TokenTree::Group(_)) if let Ok(block) = syn::parse2::<syn::ItemImpl>(item.clone()) => {
            start(Request { facade, items: input::with_options(block, &options), ..Request::default() })
        }
        Some(TokenTree::Group(_)) if is_function && !input::tokens::takes_self(&tokens) => {
            start(Request { facade, items: quote!(#[lens(#options)] #item), ..Request::default() })
        }
        _ => {
            let error = Diagnostic::new(
                Span::call_site(),
                "`#[synbit::lens]` goes on a free function, an `impl` or an inline module",
            )
            .help("for a method, put `#[synbit::lens]` on its `impl` and `#[lens]` on the method");
            let plain = Block::parse(item).plain;
            // A macro call is allowed among the items of an `impl` too.
            quote!(#plain #error)
        }
    }
}

fn start(request: Request) -> TokenStream {
    let began = Instant::now();
    let mut block = Block::parse(request.items.clone());
    let mut output = std::mem::take(&mut block.plain);
    output.extend(lenses(&request, block, began));
    output
}

/// The items were emitted when the expansion started, so only the lenses remain.
pub fn resume(tokens: TokenStream) -> TokenStream {
    let (began, request) = (Instant::now(), Request::decode(tokens));
    if request.carrier.is_empty() {
        lenses(&request, Block::parse(request.items.clone()), began)
    } else {
        sharing::resume(&request)
    }
}

fn lenses(request: &Request, mut block: Block, began: Instant) -> TokenStream {
    if let Some(predicate) = block.findings.conditions.get(request.answers.len()) {
        return request.ask_condition(predicate);
    }
    block.configure(&request.answers);
    input::rewrite_impls(&mut block.items);
    let mut errors = block.findings.misplaced;
    let mut module = Options::parse([request.options.clone()], &mut errors);
    module
        .types
        .listed
        .iter_mut()
        .chain(&mut module.uses.0)
        .for_each(|path| *path = Scope::seen_from_inside(&block.items, path));
    errors.extend(module.name.iter().map(|name| {
        Diagnostic::new(name.span(), "a module has no lens to name")
            .help("put `#[lens(name = ..)]` on a function inside it")
    }));
    let mut declarations = input::declarations(&block.items, &module, &mut errors);
    let (files, methods) = (Files::default(), Methods::default());
    let catalogue = match read_listed(request, &block.items, &mut declarations, (&files, &methods)) {
        Ok(catalogue) => catalogue,
        Err(paths) => return request.ask_definitions(&paths),
    };
    let scope_of = |lens, opening| scope_of(&block.items, &catalogue, lens, opening);
    let scopes: Vec<_> =
        declarations.iter().map(|lens| (scope_of(lens, Opening::default()), OnceCell::new())).collect();

    let job = |(lens, (closed, opened)): (_, _)| {
        let mut job = Job::new(lens, Tables::new(closed, &files, &methods))?;
        let mut found = Vec::new();
        if block.fault.is_none() {
            job.stage(&mut found, Job::lower);
        }
        if block.fault.is_none()
            && job.entry.is_none()
            && let Some(scope) = opening::scope(lens, |opening| scope_of(lens, opening), (&files, &methods))
        {
            job = Job::new(lens, Tables::new(OnceCell::get_or_init(opened, || scope), &files, &methods))?;
            found.clear();
            job.stage(&mut found, Job::lower);
        }
        errors.extend(found);
        Some(job)
    };
    let mut jobs: Vec<_> = declarations
        .iter()
        .zip(scopes.iter().map(|(closed, opened)| (closed, opened)))
        .filter_map(job)
        .collect();
    let mut output = TokenStream::new();
    if let Some(fault) = block.fault {
        errors.push(fault);
    } else {
        let called =
            jobs.iter().flat_map(|job| job.lowerer.used().chain([job.interface.definition])).collect();
        for job in &mut jobs {
            job.stage(&mut errors, |job, errors| job.solve(&request.facade, &called, errors));
        }
    }
    errors.extend(idle_holes(&jobs));
    let errors: Vec<_> = errors.into_iter().flat_map(Diagnostic::apart).collect();
    for job in &mut jobs {
        output.extend(crate::expand::example_names(&job.lowerer.tables.names));
        output.extend(job.code.take().unwrap_or_else(|| job.writer(&request.facade).stub()));
    }
    for (index, error) in errors.iter().enumerate() {
        if !errors[..index].iter().any(|earlier| error.repeats(earlier)) {
            output.extend(quote!(#error));
        }
    }
    output.extend(files.dependencies());
    log(&jobs, began.elapsed());
    output
}

/// The items from elsewhere that the lenses list. An error has the paths to ask about first.
fn read_listed(
    request: &Request,
    items: &[syn::Item],
    lenses: &mut [LensDeclaration<'_>],
    tools: (&Files, &Methods),
) -> std::result::Result<Catalogue, Vec<syn::Path>> {
    let (mut catalogue, own) = (Catalogue::new(&request.definitions), OnceCell::new());
    let is_elsewhere = |path: &&syn::Path| !own.get_or_init(|| Scope::new(items, &[])).declares(path);
    catalogue.add(lenses.iter().flat_map(|lens| lens.options.listed()).filter(is_elsewhere))?;
    for lens in lenses {
        if let Some(path) = lens.implementor.clone()
            && opening::needs_self(lens, |opening| scope_of(items, &catalogue, lens, opening), tools)
        {
            catalogue.add([&path])?;
            lens.options.types.listed.push(path);
        }
    }
    Ok(catalogue)
}

fn scope_of<'a>(
    items: &'a [syn::Item],
    catalogue: &'a Catalogue,
    lens: &'a LensDeclaration<'_>,
    opening: Opening,
) -> Scope<'a> {
    let listed = catalogue.listed(lens.options.listed());
    let foreign =
        lens.options.types.foreign.iter().chain(listed.iter().flat_map(|own| own.foreign)).cloned().collect();
    Scope::opening(items, &listed, Opening { foreign, ..opening })
}

/// One lens on its way through the stages.
struct Job<'a> {
    lens: &'a LensDeclaration<'a>,
    interface: Interface<'a>,
    lowerer: Lowerer<'a>,
    entry: Option<FunctionId>,
    /// The expansion, once synthesis has succeeded.
    code: Option<TokenStream>,
    /// Where each `#[with]` and `#[by]` stands, and whether `put` can reach it.
    holes: Vec<(Span, bool)>,
    candidates: u64,
    time: Duration,
}

impl<'a> Job<'a> {
    fn new(lens: &'a LensDeclaration<'a>, tables: Tables<'a>) -> Option<Self> {
        let interface = Interface::new(tables.scope, lens, tables.scope.function_with(lens.signature)?);
        Some(Self {
            lens,
            interface,
            lowerer: Lowerer::new(tables),
            entry: None,
            code: None,
            holes: Vec::new(),
            candidates: 0,
            time: Duration::ZERO,
        })
    }

    fn writer<'w>(&'w self, facade: &'w TokenStream) -> LensWriter<'w> {
        LensWriter { facade, scope: self.lowerer.tables.scope, lens: self.lens, interface: &self.interface }
    }

    /// Times one stage. A bug in it costs this lens, not the user's items.
    fn stage(
        &mut self,
        errors: &mut Vec<Diagnostic>,
        work: impl FnOnce(&mut Self, &mut Vec<Diagnostic>) -> Result<()>,
    ) {
        let began = Instant::now();
        let outcome = catch_unwind(AssertUnwindSafe(|| work(self, errors))).unwrap_or_else(|_| {
            Err(Diagnostic::new(self.lens.signature.ident.span(), "internal error in synbit")
                .help("please report this function as a bug"))
        });
        errors.extend(outcome.err());
        self.time += began.elapsed();
    }

    fn lower(&mut self, errors: &mut Vec<Diagnostic>) -> Result<()> {
        errors.extend(self.lens.errors.iter().cloned());
        self.interface.validate(self.lens.signature)?;
        self.entry = Some(synthesis::entry(&mut self.lowerer, &self.interface)?);
        Ok(())
    }

    fn solve(
        &mut self,
        facade: &TokenStream,
        called: &BTreeSet<DefinitionId>,
        errors: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let known = errors.len();
        let written: Vec<_> = self
            .lens
            .examples()
            .filter_map(|example| example.map_err(|error| errors.push(error)).ok())
            .collect();
        let stated: Vec<_> =
            self.lens.rules().filter_map(|rule| rule.map_err(|error| errors.push(error)).ok()).collect();
        // The examples of a faulty function are likely to repeat its fault.
        let Some(entry) = self.entry else { return Ok(()) };
        let (rules, stated): (_, Vec<_>) =
            rules::lower(&mut self.lowerer, self.lens, &self.interface, &stated, errors)?.into_iter().unzip();
        let reading = self.lowerer.reading(entry);
        self.lowerer.tables.guesses.are_made |= reading.has_unread_errors;
        let codecs = Codecs::new(
            facade,
            self.lowerer.tables.scope,
            &self.interface,
            self.lens,
            reading,
            &self.lowerer.supplies,
        )?;
        let holes = self.lowerer.holes.clone();
        // What the examples and the components add is not the function's.
        let Guesses { are_made, doubt } = self.lowerer.tables.guesses.clone();
        let lower = |example| synthesis::example(&mut self.lowerer, &self.interface, example, errors);
        let examples = written.iter().filter_map(lower).collect();
        if errors.len() > known || !self.lens.errors.is_empty() {
            return Ok(());
        }
        let written_supplies = self.lowerer.supplies.len();
        let task =
            synthesis::task(&mut self.lowerer, self.lens, &self.interface, entry, (examples, rules), called)?;
        let trust = Trust { is_unsafe_to_call: Conduct::is_unsafe_to_call(&task), has_guessed: are_made };
        if let Some(doubt) = doubt.filter(|_| codecs.copying.call.is_none() || trust.is_unsafe_to_call) {
            return Err(doubt);
        }
        let arena = Arena::new();
        let outcome = synbit_synth::synthesize(&task, &arena);
        self.candidates = outcome.candidates;
        match outcome.result {
            Ok(mut solution) => {
                let warning = solution.warning.take().filter(|_| !self.lens.allows_warnings());
                errors.extend(
                    warning
                        .map(|warning| synthesis::explain(warning, self.lens, &written, &stated).warning()),
                );
                self.holes =
                    (0..).zip(holes).map(|(id, span)| (span, solution.heeded.contains(&id))).collect();
                let supplies = (&self.lowerer.supplies[..], written_supplies);
                self.code = Some(self.writer(facade).solved(&solution, &codecs, supplies, &trust)?);
            }
            Err(problems) => {
                errors.extend(
                    problems
                        .into_iter()
                        .map(|problem| synthesis::explain(problem, self.lens, &written, &stated)),
                );
            }
        }
        Ok(())
    }
}

/// A warning for each `#[with]` and `#[by]` that no lens of the block can reach.
fn idle_holes(jobs: &[Job<'_>]) -> Vec<Diagnostic> {
    let holes = || jobs.iter().flat_map(|job| &job.holes);
    let is_heeded =
        |span: &Span| holes().any(|(own, is_heeded)| *is_heeded && format!("{own:?}") == format!("{span:?}"));
    let warning = |(span, _): &(Span, _)| {
        Diagnostic::new(*span, "this `#[with]` or `#[by]` never takes effect, since `put` never chooses an arm of this `match`")
            .help("remove it; for a way back of your own, move the code into a helper with `#[put(|old, view| ..)]`")
            .warning()
    };
    holes().filter(|(span, _)| !is_heeded(span)).map(warning).collect()
}

/// The work that the lenses share is split evenly, so that their times add up to `total`.
fn log(jobs: &[Job<'_>], total: Duration) {
    if std::env::var_os("SYNBIT_LOG").is_none_or(|value| value.is_empty() || value == "0") {
        return;
    }
    let shared = total.saturating_sub(jobs.iter().map(|job| job.time).sum());
    for job in jobs {
        let milliseconds = (job.time + shared / jobs.len() as u32).as_secs_f64() * 1000.0;
        eprintln!("synbit: {}: {milliseconds:.2} ms, {} candidates", job.lens.name, job.candidates);
    }
}
