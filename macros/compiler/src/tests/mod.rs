//! Tests that run the pipeline itself, on more input than rustc could compile in time.

mod mutation;
mod owners;
mod plain_get;
mod teaching;

use proc_macro2::TokenStream;
use quote::quote;
use synbit_synth::Task;

use crate::check::Tables;
use crate::input::{self, Block, Files, Options};
use crate::lower::Lowerer;
use crate::methods::{self, Methods};
use crate::scope::{DataId, DefinitionId, Head, Interface, Opening, Scope};
use crate::{limits, pipeline, synthesis};

fn expand(items: TokenStream) -> TokenStream {
    limits::on_large_stack(|| pipeline::block(quote!({ ::synbit } #items)))
}

/// The task for the one lens in `code`.
fn task_of(code: &str) -> Task {
    let (block, mut errors) = (Block::parse(code.parse().unwrap()), Vec::new());
    let lens = input::declarations(&block.items, &Options::parse([], &mut errors), &mut errors).remove(0);
    let scope = Scope::opening(&block.items, &[], Opening { all: true, ..Opening::default() });
    let (files, methods) = (Files::default(), Methods::default());
    let interface = Interface::new(&scope, &lens, scope.function_with(lens.signature).unwrap());
    let mut lowerer = Lowerer::new(Tables::new(&scope, &files, &methods));
    let task = synthesis::entry(&mut lowerer, &interface).and_then(|entry| {
        let called = scope.definition_ids().collect();
        let lower = |example: crate::diagnostic::Result<_>| {
            synthesis::example(&mut lowerer, &interface, &example.ok()?, &mut errors)
        };
        let examples = lens.examples().filter_map(lower).collect();
        assert!(errors.is_empty(), "a faulty example:\n{code}");
        synthesis::task(&mut lowerer, &lens, &interface, entry, (examples, Vec::new()), &called)
    });
    task.unwrap_or_else(|error| panic!("{}\n{code}", quote!(#error)))
}

fn pretty(tokens: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(tokens).unwrap())
}

fn in_folder() -> TokenStream {
    quote! {
        pub struct Note { folder: String, text: String, age: Duration }

        /// The texts of one folder.
        #[example(folder = "a", source = [], view = ["x"], updated = [Note { folder: "a", text: "x", age: Duration::ZERO }])]
        pub fn in_folder(notes: &[Note], #[fixed] folder: &str) -> Vec<String> {
            notes.iter().filter(|note| note.folder == folder).map(|note| note.text.clone()).collect()
        }
    }
}

#[test]
fn a_whole_expansion() {
    insta::assert_snapshot!(pretty(expand(in_folder())));
}

#[test]
fn a_derive() {
    let item = quote!(
        /// Docs are not carried.
        pub enum Job {
            #[default]
            Idle,
            Run {
                script: Option<PathBuf>,
            },
        }
    );
    insta::assert_snapshot!(pretty(crate::expand::derive_data(&quote!(::synbit), item)));
}

#[test]
fn the_same_input_gives_the_same_tokens() {
    assert_eq!(expand(in_folder()).to_string(), expand(in_folder()).to_string());
}

#[test]
fn every_std_method_parses() {
    use synbit_synth::core_lang::FloatType;
    let (scope, methods) = (Scope::new(&[], &[]), Methods::default());
    let plain = [
        Head::List,
        Head::Text,
        Head::Char,
        Head::USIZE,
        Head::Float(FloatType::F64),
        Head::Bool,
        Head::Map,
        Head::Set,
    ];
    let heads = plain.into_iter().chain(
        [
            DataId::OPTION,
            DataId::RESULT,
            DataId::ORDERING,
            DataId::PATH,
            DataId::DURATION,
            DataId::RANGE,
            DataId::NON_ZERO,
            DataId::JSON,
            DataId::JSON_NUMBER,
        ]
        .map(Head::Data),
    );
    for tables in heads.map(|head| methods::tables(Some(&head))).chain([methods::FUNCTIONS]) {
        for name in methods::names(tables) {
            assert!(methods.find(&scope, tables, name, 0).is_some(), "{name}");
        }
    }
}

/// Inputs too large to keep in a file.
#[test]
fn each_limit_on_size_is_an_error_that_states_it() {
    let lens = |body: String| format!("#[lens] fn f(n: u8) -> u8 {{ {body} }}");
    let cases = [
        (lens(format!("{}n{}", "(".repeat(2000), ")".repeat(2000))), limits::NESTING),
        (lens(format!("{}n", "!".repeat(50_000))), limits::CHAIN),
        (lens(format!("n{}", " + 1".repeat(50_000))), limits::CHAIN),
        (lens(format!("{}n", "|a, b| ".repeat(20_000))), limits::CHAIN),
        (lens(format!("[{}][0]", "n,".repeat(limits::TOKENS))), limits::TOKENS),
        (lens(format!("{}n", "let n = n;".repeat(600))), limits::STATEMENTS),
        (lens(format!("{}{{ n }}", "if let 1 = n && let 2 = n { 0 } else ".repeat(40))), limits::EXPRESSIONS),
    ];
    for (source, limit) in cases {
        let output = expand(source.parse().unwrap()).to_string();
        assert!(output.contains(&format!("limit of {limit}")) && output.contains("FLens"), "{limit}");
    }
}

#[test]
fn branches_in_a_row_do_not_multiply() {
    let size = |count: usize| {
        let steps =
            "if n > 1 { if total == 9 { return 0; } total += 1; } if n > 2 { total *= 2; }".repeat(count);
        let items =
            [syn::parse_str(&format!("fn f(n: usize) -> usize {{ let mut total = n; {steps} total }}"))
                .unwrap()];
        let (scope, files, methods) = (Scope::new(&items, &[]), Files::default(), Methods::default());
        let mut lowerer = Lowerer::new(Tables::new(&scope, &files, &methods));
        let number = lowerer.tables.types.make(Head::USIZE, &[]);
        lowerer.root(DefinitionId(0), &Default::default(), &[number], number).unwrap();
        format!("{:?}", lowerer.functions).len()
    };
    limits::on_large_stack(|| assert!(size(40) < 3 * size(20)));
}
