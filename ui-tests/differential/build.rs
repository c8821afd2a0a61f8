//! Writes one function for each seed in `SYNBIT_SEEDS`, from `grammar.txt`.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;

const SHORT_RUN: &str = "0..120";
const SIGNED: [&str; 6] = ["i8", "i16", "i32", "i64", "i128", "isize"];
const UNSIGNED: [&str; 6] = ["u8", "u16", "u32", "u64", "u128", "usize"];
/// Each parameter, with its type in the function and in the lens.
const PARAMETERS: [(&str, &str, &str); 12] = [
    ("n", "@N", "@N"),
    ("m", "@N", "@N"),
    ("i", "@I", "@I"),
    ("u", "@U", "@U"),
    ("f", "@F", "@F"),
    ("z", "usize", "usize"),
    ("b", "bool", "bool"),
    ("c", "char", "char"),
    ("s", "&str", "String"),
    ("v", "&[@N]", "Vec<@N>"),
    ("o", "Option<@N>", "Option<@N>"),
    ("t", "&BTreeMap<@N, @N>", "BTreeMap<@N, @N>"),
];

struct Sort<'g> {
    /// `None` if a function cannot return it.
    ty: Option<&'g str>,
    rules: Vec<&'g str>,
}

struct Grammar<'g>(BTreeMap<&'g str, Sort<'g>>);

impl<'g> Grammar<'g> {
    fn parse(text: &'g str) -> Self {
        let sort = |section: &'g str| {
            let mut lines = section.lines().filter(|line| !line.is_empty() && !line.starts_with("# "));
            let header = lines.next().expect("a sort has a header");
            let (name, ty) = header.split_once(": ").map_or((header, None), |(name, ty)| (name, Some(ty)));
            (name, Sort { ty, rules: lines.collect() })
        };
        Self(text.split("\n== ").skip(1).map(sort).collect())
    }

    /// An expression of a sort. At depth 0, only the sort's first rule and those without holes are left.
    fn derive(&self, sort: &str, depth: u32, rng: &mut Rng) -> String {
        let rules = &self.0[sort].rules;
        let is_open = |(index, rule): &(usize, &&str)| depth > 0 || *index == 0 || !rule.contains('$');
        let open: Vec<_> = rules.iter().enumerate().filter(is_open).collect();
        let rule = if depth == 0 && rng.bool() { &rules[0] } else { open[rng.usize(..open.len())].1 };
        self.fill(rule, depth, rng)
    }

    fn fill(&self, rule: &str, depth: u32, rng: &mut Rng) -> String {
        let mut pieces = rule.split('$');
        let mut code = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (sort, rest) =
                piece.split_at(piece.find(|c: char| !c.is_alphabetic()).unwrap_or(piece.len()));
            let depth = depth.saturating_sub(rng.u32(1..3));
            let _ = write!(code, "({}){rest}", self.derive(sort, depth, rng));
        }
        code
    }

    /// The seeds take each rule in turn as the outermost one, so that a long run leaves none out.
    fn function(&self, seed: u64, rng: &mut Rng) -> (&str, String) {
        let rules: Vec<_> =
            self.0.values().flat_map(|sort| sort.rules.iter().map(|rule| (sort.ty, *rule))).collect();
        /// A prime above the number of rules, so that a short run samples every sort.
        const STRIDE: u64 = 7919;
        let (ty, rule) = rules[(seed * STRIDE % rules.len() as u64) as usize];
        let body = loop {
            let body = self.fill(rule, rng.u32(1..5), rng);
            if !needs_a_judge(&body) || !WITHOUT_A_JUDGE.iter().any(|code| body.contains(code)) {
                break body;
            }
        };
        ty.map_or_else(|| ("Vec<@N>", format!("({body}).collect()")), |ty| (ty, body.clone()))
    }
}

/// What recurses or repeats, so that a lens never calls its plain function.
const WITHOUT_A_JUDGE: [&str; 5] = ["added(", "doubled(&", "repeat", ".resize(", ".fill("];

/// Whether std leaves the result open. The macro refuses such a function unless it can call it.
fn needs_a_judge(body: &str) -> bool {
    body.contains("sort_unstable_by")
}

fn mentions(code: &str, word: &str) -> bool {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').any(|known| known == word)
}

/// A module with the function, its lens, and a `check` that compares them.
fn module(grammar: &Grammar<'_>, items: &str, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (view, body) = grammar.function(seed, &mut rng);
    let used =
        || PARAMETERS.iter().filter(|(name, ..)| *name == "n" || *name == "m" || mentions(&body, name));
    let list = |part: fn(&(&str, &str, &str)) -> String| used().map(part).collect::<Vec<_>>().join(", ");
    let (parameters, source) = (list(|(name, ty, _)| format!("{name}: {ty}")), list(|(.., ty)| (*ty).into()));
    let names = list(|(name, ..)| (*name).into());
    let arguments = list(|(name, ty, _)| format!("{}{name}", if ty.starts_with('&') { "" } else { "*" }));
    // Each group of items starts with a comment that names what it declares.
    let is_used = |group: &&str| {
        group.lines().take(1).flat_map(str::split_whitespace).any(|name| mentions(&body, name))
    };
    let items: String = items.split("\n\n").filter(is_used).map(|group| format!("{group}\n")).collect();
    // A lens cannot lend a `&'static str`, so with one the plain function does not cover for the evaluator.
    let (fixed, given, lent) = if seed.is_multiple_of(10) || needs_a_judge(&body) {
        ("", "", "")
    } else {
        (", #[fixed] tag: &'static str", "String::new()", ", \"\"")
    };
    let (signed, unsigned) = (SIGNED[rng.usize(..6)], UNSIGNED[rng.usize(..6)]);
    format!(
        "mod seed_{seed} {{\nuse std::cmp::{{Ordering, Reverse}};\nuse std::fmt::Write;\nuse std::{{borrow::Borrow, ops::{{Deref, Not}}}};\n\
         use std::{{borrow::Cow, collections::*, path::*, rc::Rc, sync::Arc, time::Duration}};\nconst LIMIT: @N = 3;\n\
         synbit::bx! {{\n{items}#[lens] #[allow(deprecated)] fn get({parameters}{fixed}) -> {view} {{ {body} }}\n}}\n\
         pub fn check() -> Option<String> {{\n\
         let plain = |({names}): &({source})| get({arguments}{lent});\n\
         synbit_differential::disagreement(&GetLens::new({given}), plain, {seed})\
         .map(|fault| format!(\"seed {seed}, N @N, I @I, U @U, F @F: ({names}) {{}}\\n  {{fault}}\", r#\"{body}\"#))\n}}\n}}\n"
    )
    .replace("@N", if rng.bool() { signed } else { unsigned })
    .replace("@I", signed)
    .replace("@U", unsigned)
    .replace("@F", if rng.bool() { "f32" } else { "f64" })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=SYNBIT_SEEDS");
    println!("cargo::rerun-if-changed=build.rs");
    let seeds = std::env::var("SYNBIT_SEEDS").unwrap_or_else(|_| SHORT_RUN.into());
    let (first, end) = seeds.split_once("..").ok_or("write SYNBIT_SEEDS as `0..500`")?;
    let (seeds, grammar) = (first.parse()?..end.parse()?, Grammar::parse(include_str!("grammar.txt")));
    let modules: String =
        seeds.clone().map(|seed| module(&grammar, include_str!("items.txt"), seed)).collect();
    let checks: String = seeds.map(|seed| format!("seed_{seed}::check,")).collect();
    let code = format!("{modules}pub const CHECKS: &[fn() -> Option<String>] = &[{checks}];");
    Ok(std::fs::write(std::path::Path::new(&std::env::var("OUT_DIR")?).join("functions.rs"), code)?)
}
