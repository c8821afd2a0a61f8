//! Errors for a look into a type that the macro was not shown, with the ways out that suit that type.

use proc_macro2::Span;

use super::{Tables, Ty};
use crate::diagnostic::{COMPILE_IT, Diagnostic};
use crate::scope::Head;

/// Types of std that stay opaque. No user can derive a trait for them.
const FROM_STD: [&str; 24] = [
    "Arc",
    "BinaryHeap",
    "Box",
    "CString",
    "Cell",
    "Cow",
    "Instant",
    "IpAddr",
    "Ipv4Addr",
    "Ipv6Addr",
    "LinkedList",
    "Mutex",
    "NonZero",
    "OsStr",
    "OsString",
    "Path",
    "PathBuf",
    "Range",
    "RangeInclusive",
    "Rc",
    "RefCell",
    "RwLock",
    "SocketAddr",
    "SystemTime",
];

impl Tables<'_> {
    /// The error for a look into an opaque type or a type parameter, if `ty` is one.
    pub fn opaque_error(&self, ty: Ty, span: Span, attempt: &str) -> Option<Diagnostic> {
        let error = |reason: String| Diagnostic::new(span, format!("cannot {attempt}: {reason}"));
        match self.types.head(ty)? {
            Head::Opaque(opaque) => {
                let mut error = error(format!("the macro was not shown the type `{}`", self.display(ty)));
                let (name, path) = (&opaque.name, syn::parse2::<syn::TypePath>(opaque.tokens.clone()).ok());
                let Some(steps) = path.map(|ty| ty.path.segments) else {
                    return Some(error.help(COMPILE_IT));
                };
                let is_from_std = steps[0].ident == "std" || FROM_STD.contains(&name.as_str());
                if steps.iter().any(|step| !step.arguments.is_none())
                    && (!is_from_std || name == "LinkedList")
                {
                    let help = format!(
                        "if it is a container, say so with `#[lens(types({name} as Vec))]`, `as HashMap` or `as HashSet`"
                    );
                    error = error.help(help);
                }
                if name == "Value" {
                    error = error.help("if it is that of `serde_json`, write `serde_json::Value`");
                }
                Some(if is_from_std {
                    error.help(COMPILE_IT)
                } else {
                    error.help(how_to_show(name)).or_compile_it()
                })
            }
            Head::Parameter(name) => Some(
                error(format!("`{name}` is a type parameter of the lens"))
                    .help("a generic lens can only move, clone and compare such values; use a concrete type"),
            ),
            Head::ParseError => Some(parse_error_used(span)),
            _ => None,
        }
    }
}

/// The help for code that needs to see the type of this name.
pub fn how_to_show(name: &str) -> String {
    if FROM_STD.contains(&name) {
        return "pass a value of it as a `#[fixed]` parameter".into();
    }
    format!(
        "if the type is your own, declare it inside the `bx!` block, or derive `synbit::Data` for it and add \
         `#[lens(types({name}))]` to the function"
    )
}

pub fn parse_error_used(span: Span) -> Diagnostic {
    let help = "drop it with `.ok()`, or replace it with `.map_err(|_| ..)`";
    Diagnostic::unsupported(span, "using the error of `parse` or `try_from`", help)
}

/// The help for code that needs to see the function or the constant at this path. `is_shared` says that the code
/// is itself in a shared item.
pub fn how_to_share(path: &str, is_shared: bool) -> String {
    let listing = match is_shared {
        true => format!("add `uses({path})` to the `#[synbit::share]` of the item that needs it"),
        false => format!("add `#[lens(uses({path}))]` to the lens"),
    };
    format!("if it is your own, put `#[synbit::share]` on it and {listing}; or move it into the `bx!` block")
}
