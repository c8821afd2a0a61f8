//! Write a `get` function and a few examples; get a lawful lens at compile time.
//!
//! A lens shows a *view* of some *source* data, and writes an edited view back. You write the showing half as
//! plain Rust. synbit synthesizes the other half, `put`, while your crate compiles.
//!
//! ```
//! synbit::bx! {
//!     #[derive(Debug, Clone, PartialEq)]
//!     pub struct Todo { id: u32, title: String, done: bool }
//!
//!     #[lens]
//!     pub fn open_titles(todos: &[Todo]) -> Vec<String> {
//!         todos.iter().filter(|todo| !todo.done).map(|todo| todo.title.clone()).collect()
//!     }
//! }
//!
//! let todo = |id, title: &str, done| Todo { id, title: title.into(), done };
//! let todos = vec![todo(1, "pack", true), todo(2, "move", false)];
//!
//! let lens = OpenTitlesLens::new();
//! assert_eq!(lens.get(&todos)?, ["move"]);
//! let updated = lens.put(&todos, &vec!["move house".into()])?;
//! assert_eq!(updated, [todo(1, "pack", true), todo(2, "move house", false)]);
//! # Ok::<(), synbit::Error>(())
//! ```
//!
//! # What always holds
//!
//! - `get` equals the plain function. Where that would panic or overflow, `get` returns an [`Error`].
//! - `put(s, get(s))` is `s`. If `put(s, v)` is `s2`, then `get(s2)` is `v`. Otherwise `put` returns an error.
//! - What the view hides survives every `put`, or `put` returns an error.
//! - Every example holds, or the build fails.
//!
//! # Where to go on
//!
//! | To | See |
//! |---|---|
//! | make a form, a filtered list, an API version or a config file editable | [the guide](manual::guide) |
//! | write lenses, with their types and helpers | [`bx!`] |
//! | add a lens to one function, `impl` or module | [`macro@lens`] |
//! | look into a type declared elsewhere | [`Data`] |
//! | read a helper declared elsewhere | [`macro@share`] |
//! | edit in place, serve a user interface, chain lenses, or write one by hand | [`Lens`] |
//!
//! With `SYNBIT_LOG=1` in the environment, the build prints the time that each lens took.

pub use synbit_runtime::{After, Error, ErrorKind, Lens, Then};

/// Emits its items as written, and a lens for each function that has `#[lens]`, `#[example]` or a rule.
///
/// The items may be functions, structs, enums, traits, `impl`s, constants, type aliases and `use`s. The macro sees
/// these, the collections and pointers of std, and what a lens lists. Any other type is *opaque*, which means that it is
/// only moved, cloned and compared. Written as `bx!( .. );`, the items are formatted by rustfmt.
///
/// ```
/// synbit::bx! {
///     #[derive(Debug, Clone, PartialEq)]
///     pub struct Note { folder: String, text: String, stars: u8 }
///
///     #[example(
///         folder = "work",
///         source = [],
///         view = ["call"],
///         updated = [Note { folder: "work", text: "call", stars: 1 }],
///     )]
///     pub fn in_folder(notes: &[Note], #[fixed] folder: &str) -> Vec<String> {
///         notes.iter().filter(|note| note.folder == folder).map(|note| note.text.clone()).collect()
///     }
/// }
///
/// let notes = InFolderLens::new("home".into()).put(&vec![], &vec!["cook".into()])?;
/// assert_eq!(notes, [Note { folder: "home".into(), text: "cook".into(), stars: 1 }]);
/// # Ok::<(), synbit::Error>(())
/// ```
///
/// # Attributes
///
/// | Attribute | On | Meaning |
/// |---|---|---|
/// | `#[example(source = S, view = V, updated = U)]` | a function | `put(S, V)` is `U`. With `rejected` in place of `updated = U`, it is an error. With `updated`, `view` may be left out; `source` is in scope in both. |
/// | `#[on_new(Type, field = value, ..)]` | a function | [A rule](manual::examples) that sets hidden fields of each record that an edit makes. |
/// | `#[on_edit(Type, when = test, field = value, ..)]` | a function | The same for each record that an edit changes. `when` is optional. |
/// | `#[lens(name = N, key = field, types(A, B), budget = n)]` | a function | All optional: the struct's name, the view field that identifies list items, the [`Data`] types to look into (`X as Vec`, `as HashMap` or `as HashSet` for a container from another crate), and how many candidates the search may try. |
/// | `#[lens(uses(f, g), vis = "pub(crate)")]` | a function | The [shared](macro@share) items that it reads, and the visibility of the struct. |
/// | `#[lens(read_only(a, b.c), write_only(..), local(..), confined)]` | a function | [What a client may write](manual::forms). |
/// | `#[fixed]` | a parameter | It is no part of the source, but an argument of `new`. Each example gives it as `name = value`. |
/// | `#[read_only]` | a helper | Its body is any Rust, and runs as compiled code. Its result cannot be edited. |
/// | `#[put(\|old, view\| ..)]` | a helper | The same, with a way back to its first parameter `P` from its result `R`: `Fn(Option<&P>, &R) -> Result<P, Box<dyn Error + Send + Sync>>`. `old` is `None` in a new item, and the other parameters are in scope. |
/// | `#[with(\|view\| ..)]` | an arm | Whether a view belongs to this arm. |
/// | `#[by(\|source, view\| ..)]` | an arm | A value that this arm matches, for when `put` switches to it. |
///
/// A value in an example is an expression, or `include!("file")` with a path relative to the source file. It may
/// be `"a"` for a `String`, `[..]` or `b".."` for a `Vec`, `[(key, value)]` for a map, a variant without its enum,
/// and a value without its `Box`. An expression of an opaque type stands for its value.
///
/// # What is generated
///
/// `fn in_folder` gives the struct `InFolderLens`, with the function's visibility, summary and type parameters. Its
/// source is the function's parameters, owned, as a tuple if there are several. Its view is the result, owned.
///
/// ```text
/// impl InFolderLens {
///     pub const HOBIT: &str;  // the synthesized program, as text
///     pub const fn new(folder: String) -> Self;
///     pub fn get(&self, source: &Vec<Note>) -> Result<Vec<String>, Error>;
///     pub fn put(&self, source: &Vec<Note>, view: &Vec<String>) -> Result<Vec<Note>, Error>;
///     pub fn preview(&self, source: &Vec<Note>) -> String;  // what the usual edits do
/// }
/// impl Lens for InFolderLens { .. }  // and Debug and Clone; Copy and Default without fixed parameters
/// ```
///
/// Constants, and functions that no lens calls, are offered to the search as building blocks.
#[macro_export]
macro_rules! bx {
    ($($items:tt)*) => {
        $crate::__private::block! { { $crate } $($items)* }
    };
}

/// Lets a lens look into a struct or an enum that is declared elsewhere, in this crate or another.
///
/// The lens lists the type in `types(..)`, by an imported name or by a path. The types of its fields stay opaque
/// unless they are listed too: by the lens, or in `#[synbit(types(..), uses(..))]` on this type.
///
/// ```
/// mod model {
///     #[derive(Debug, PartialEq, synbit::Data)]
///     pub struct Customer { pub name: String, pub credit: u32 }
/// }
/// use model::Customer;
///
/// #[synbit::lens(types(Customer))]
/// fn name(customer: &Customer) -> String {
///     customer.name.clone()
/// }
///
/// fn main() -> Result<(), synbit::Error> {
///     let renamed = NameLens::new().put(&Customer { name: "Ann".into(), credit: 7 }, &"Bo".into())?;
///     assert_eq!(renamed, Customer { name: "Bo".into(), credit: 7 });
///     Ok(())
/// }
/// ```
///
/// `put` builds values field by field, private fields too, so derive this only for a type whose fields may take
/// any values. A derive cannot see the type's other derives: a lens that clones, compares or defaults such
/// values takes those traits to be derived, and has the plain function check that.
///
/// The declaration travels in a hidden macro with the type's name, so no other macro of that name can be imported
/// into the type's module.
pub use synbit_macros::Data;
/// [`bx!`] as an attribute, on one function, an `impl` or an inline module.
///
/// On a function it takes the options of `#[lens(..)]`, and has to come before any `#[example]`. The macro then
/// sees that function alone.
///
/// ```
/// #[synbit::lens]
/// #[example(source = (1, 2), view = 5, updated = (5, 2))]
/// fn left(pair: &(u8, u8)) -> u8 {
///     pair.0
/// }
///
/// assert_eq!(LeftLens::new().put(&(3, 4), &9)?, (9, 4));
/// # Ok::<(), synbit::Error>(())
/// ```
///
/// On an `impl`, each method with `#[lens]` or `#[example]` gets a lens, and can use the other items of that `impl`.
/// The type has to derive [`Data`], and needs no listing. The `impl` may be that of a trait.
///
/// ```
/// #[derive(Debug, PartialEq, synbit::Data)]
/// struct Lamp { bits: u8 }
///
/// #[synbit::lens]
/// impl Lamp {
///     #[lens]
///     fn level(&self) -> u8 {
///         self.bits >> 4
///     }
/// }
///
/// fn main() {
///     assert_eq!(LevelLens::new().put(&Lamp { bits: 0x13 }, &7), Ok(Lamp { bits: 0x73 }));
/// }
/// ```
///
/// On a module it treats the items as `bx!` does. Its `key`, `types`, `uses`, `vis` and `budget` apply to every lens inside.
/// A path in `types(..)` has to work inside the module, or to be one that the module imports.
pub use synbit_macros::lens;

/// Lets a lens in another file or crate read a function, a constant, a type alias, a trait or an `impl`.
///
/// The lens lists the item in `uses(..)`. An `impl` has no name, so the attribute gives it one.
///
/// ```
/// mod units {
///     #[derive(Debug, PartialEq, synbit::Data)]
///     pub struct Mass { pub grams: u32 }
///
///     #[synbit::share]
///     const KILO: u32 = 1000;
///
///     #[synbit::share(MassMethods, types(Mass), uses(KILO))]
///     impl Mass {
///         pub fn kilos(&self) -> u32 {
///             self.grams / KILO
///         }
///     }
/// }
/// use units::Mass;
///
/// #[synbit::lens(uses(units::MassMethods))]
/// fn load(parcel: &(String, Mass)) -> u32 {
///     parcel.1.kilos()
/// }
///
/// fn main() {
///     let parcel = LoadLens::new().put(&("box".into(), Mass { grams: 2350 }), &4).unwrap();
///     assert_eq!(parcel.1, Mass { grams: 4350 });
/// }
/// ```
///
/// The item brings along what its own `types(..)` and `uses(..)` list. Where two items list each other, write both
/// paths from `crate`. Put this attribute above any [`macro@lens`] on the same item.
/// [The guide](manual::guide#a-crate-of-many-files) has the details.
pub use synbit_macros::share;

#[cfg(any(doc, doctest))]
pub mod manual;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// What generated code uses. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use synbit_macros::{block, resume};
    pub use synbit_runtime as runtime;

    use runtime::codec::Mentions;

    /// Gives `value` a type that only `Owner`'s module may be able to name.
    pub fn mentioned<Owner: Mentions<KEY, T>, const KEY: u64, T>(value: T) -> T {
        value
    }
}
