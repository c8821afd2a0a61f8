//! The items from other files that the lenses of a block list, and those that these bring along.
//!
//! A declaration is `"crate" "id" { item } { options }`, and then a `{ declaration }` for each path in its options that
//! only its own module can resolve. A path from `crate` is asked about where the lens stands, so two items can list
//! each other that way.

use proc_macro2::{TokenStream, TokenTree};
use syn::{Item, Path};

use super::tokens::segments;
use super::{ActsAs, Options};

/// The answers so far, read in the order of the questions.
pub struct Catalogue {
    answers: std::vec::IntoIter<TokenStream>,
    entries: Vec<Entry>,
    /// Each path that was asked about, with the crate that wrote it, and its entry.
    found: Vec<(Question, Option<usize>)>,
}

type Question = (String, Path);

struct Entry {
    home: String,
    id: String,
    item: Item,
    foreign: Vec<ActsAs>,
    /// What it lists, with the entry if that came along.
    brings: Vec<(Path, Option<usize>)>,
}

/// An item that one lens sees.
pub struct Listed<'a> {
    pub item: &'a Item,
    /// The path by which the lens or another item lists it.
    pub path: &'a Path,
    /// The lens lists it itself.
    pub is_direct: bool,
    /// The path works where the lens stands.
    pub is_nameable: bool,
    /// A path that does, or is likely to.
    pub likely_path: Path,
    pub foreign: &'a [ActsAs],
    /// What it lists, by the index among the lens's items.
    pub brings: Vec<(&'a Path, usize)>,
}

impl Options {
    /// Whether a shared item leaves `path` to be resolved where the lens stands.
    pub fn is_absolute(path: &Path) -> bool {
        matches!(segments(path).first().map(String::as_str), Some("crate" | "$crate"))
    }
}

impl Catalogue {
    pub fn new(answers: &[TokenStream]) -> Self {
        Self { answers: Vec::from(answers).into_iter(), entries: Vec::new(), found: Vec::new() }
    }

    /// Reads the items behind `paths`, and all that they bring. An error has the paths to ask about first.
    pub fn add<'p>(&mut self, paths: impl IntoIterator<Item = &'p Path>) -> Result<(), Vec<Path>> {
        let mut wanted: Vec<Question> = paths.into_iter().map(|path| (String::new(), path.clone())).collect();
        loop {
            let mut questions: Vec<Question> = Vec::new();
            for question in wanted {
                if !questions.contains(&question) && self.found.iter().all(|(known, _)| *known != question) {
                    questions.push(question);
                }
            }
            if questions.is_empty() {
                return Ok(());
            } else if self.answers.len() < questions.len() {
                return Err(questions.into_iter().map(|(_, path)| path).collect());
            }
            for question in questions {
                let entry = self.answers.next().and_then(|answer| self.read(answer));
                self.found.push((question, entry));
            }
            let open = |entry: &Entry| {
                let paths = entry.brings.iter().filter(|(path, _)| Options::is_absolute(path));
                paths.map(|(path, _)| (entry.home.clone(), path.clone())).collect::<Vec<_>>()
            };
            wanted = self.entries.iter().flat_map(open).collect();
        }
    }

    fn read(&mut self, declaration: TokenStream) -> Option<usize> {
        let mut tokens = declaration.into_iter();
        let (home, id) = (tokens.next()?.to_string(), tokens.next()?.to_string());
        if let Some(known) = self.entries.iter().position(|own| own.home == home && own.id == id) {
            return Some(known);
        }
        let mut groups =
            tokens.filter_map(
                |token| if let TokenTree::Group(group) = token { Some(group.stream()) } else { None },
            );
        let (item, options) =
            (syn::parse2(groups.next()?).ok()?, Options::parse(groups.next(), &mut Vec::new()));
        let mut bring = |path: &Path| {
            (
                path.clone(),
                if Options::is_absolute(path) { None } else { self.read(groups.next().unwrap_or_default()) },
            )
        };
        let brings = options.listed().map(&mut bring).collect();
        self.entries.push(Entry { home, id, item, foreign: options.types.foreign, brings });
        Some(self.entries.len() - 1)
    }

    fn answer(&self, home: &str, path: &Path) -> Option<usize> {
        self.found.iter().find(|((own, known), _)| own == home && known == path)?.1
    }

    /// What a lens sees that lists `paths`.
    pub fn listed<'a>(&'a self, paths: impl IntoIterator<Item = &'a Path>) -> Vec<Listed<'a>> {
        let new = |entry: usize, path, bringer: Option<&Path>| {
            let is_direct = bringer.is_none();
            let likely_path = bringer
                .filter(|_| !Options::is_absolute(path))
                .map_or_else(|| path.clone(), |bringer| beside(bringer, path));
            let Entry { item, foreign, .. } = &self.entries[entry];
            (
                entry,
                Listed {
                    item,
                    path,
                    is_direct,
                    is_nameable: is_direct || Options::is_absolute(path),
                    likely_path,
                    foreign,
                    brings: Vec::new(),
                },
            )
        };
        let mut listed: Vec<(usize, Listed<'_>)> = Vec::new();
        for path in paths {
            let is_new = listed.iter().all(|(_, known)| known.path != path);
            listed.extend(self.answer("", path).filter(|_| is_new).map(|entry| new(entry, path, None)));
        }
        let mut next = 0;
        while let Some(Entry { home, brings, .. }) = listed.get(next).map(|(entry, _)| &self.entries[*entry])
        {
            for (path, entry) in brings {
                let Some(entry) = entry.or_else(|| self.answer(home, path)) else { continue };
                let index = listed.iter().position(|(known, _)| *known == entry).unwrap_or_else(|| {
                    listed.push(new(entry, path, Some(&listed[next].1.likely_path)));
                    listed.len() - 1
                });
                listed[next].1.brings.push((path, index));
            }
            next += 1;
        }
        listed.into_iter().map(|(_, listed)| listed).collect()
    }
}

/// `path`, which is written in the module of `item`, for the place from which that is named.
fn beside(item: &Path, path: &Path) -> Path {
    let mut steps: Vec<_> = item.segments.iter().cloned().collect();
    steps.pop();
    for step in path.segments.iter().filter(|step| step.ident != "self") {
        if step.ident != "super" || steps.pop().is_none() {
            steps.push(step.clone());
        }
    }
    Path { leading_colon: item.leading_colon, segments: steps.into_iter().collect() }
}
