//! Valid inputs with tokens dropped, swapped and repeated, as an editor sends them while someone types.

use std::time::{Duration, Instant};

use fastrand::Rng;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

fn seeds() -> [TokenStream; 4] {
    [
        super::in_folder(),
        quote! {
            #[derive(Default, PartialEq)]
            enum Tree<T> { #[default] Empty, Fork(Box<Self>, T, Box<Tree<T>>) }
            use Tree::*;
            type Pair<T> = (T, u8);
            const START: Pair<char> = ('a', 1);
            impl<T: Clone> Tree<T> {
                fn map<U>(&self, f: &impl Fn(&T) -> U) -> Vec<U> {
                    match self {
                        #[with(|view| view.is_empty())]
                        Empty => vec![],
                        Fork(left, value, ..) => [left.map(f), vec![f(value)]].concat(),
                    }
                }
            }
            #[lens(name = Firsts, budget = 200)]
            fn firsts<T: Clone>(tree: &Tree<Pair<T>>) -> Vec<T> { tree.map(&|pair| pair.0.clone()) }
        },
        quote! {
            #[lens(key = 0, budget = 200)]
            #[example(source = "a=1", view = Some([("b", 2)]), updated = "b=2")]
            fn settings(text: &str) -> Option<Vec<(String, u8)>> {
                let mut found = Vec::new();
                for line in text.lines() {
                    if line.starts_with('#') { continue; }
                    let mut parts = line.split('=');
                    let Some(key) = parts.next() else { break };
                    found.push((format!("{key}"), parts.next()?.parse::<u8>().ok()?));
                }
                found.sort_by(|a, b| b.1.cmp(&a.1));
                Some(found)
            }
        },
        quote! {
            struct Point { x: i32, y: Vec<f32> }
            #[lens]
            fn sum(point: Point, bytes: &[u8]) -> (Point, bool) {
                let mut moved = Point { x: -point.x as i32, ..point };
                for (index, byte) in bytes[1..].iter().enumerate() { moved.x += i32::from(*byte) << index; }
                moved.y[0] = 1.5;
                (moved, matches!(bytes, [b'a'..=b'z' | 0, .., last] if (1..3).contains(last)))
            }
        },
    ]
}

fn count(tokens: &TokenStream) -> usize {
    let size = |token| if let TokenTree::Group(group) = token { 1 + count(&group.stream()) } else { 1 };
    tokens.clone().into_iter().map(size).sum()
}

/// Changes the token that has `before` others before it, at whatever depth.
fn mutate(tokens: TokenStream, before: &mut Option<usize>, rng: &mut Rng) -> TokenStream {
    let mut tokens = Vec::from_iter(tokens);
    for index in 0..tokens.len() {
        let Some(left) = *before else { break };
        *before = left.checked_sub(1);
        let other = rng.usize(..tokens.len());
        match (left, rng.u8(..4), &tokens[index]) {
            (0, 0, _) => drop(tokens.remove(index)),
            (0, 1, _) => tokens.swap(index, other),
            (0, 2, _) => tokens.insert(index, tokens[index].clone()),
            (0, ..) => tokens[index] = tokens[other].clone(),
            (_, _, TokenTree::Group(group)) => {
                tokens[index] = Group::new(group.delimiter(), mutate(group.stream(), before, rng)).into()
            }
            _ => {}
        }
    }
    tokens.into_iter().collect()
}

#[test]
fn no_mutation_panics_or_hangs() {
    let rounds = std::env::var("SYNBIT_MUTATIONS").map_or(150, |rounds| rounds.parse().unwrap());
    let mut rng = Rng::with_seed(7);
    for seed in seeds() {
        let output = super::expand(seed.clone()).to_string();
        assert!(!output.contains("did not compile"), "{output}");
        for _ in 0..rounds {
            let mut input = seed.clone();
            for _ in 0..rng.usize(1..3) {
                let mut before = Some(rng.usize(..count(&input)));
                input = mutate(input, &mut before, &mut rng);
            }
            let began = Instant::now();
            let output = super::expand(input.clone()).to_string();
            assert!(
                !output.contains("internal error") && began.elapsed() < Duration::from_secs(10),
                "{input}"
            );
        }
    }
}
