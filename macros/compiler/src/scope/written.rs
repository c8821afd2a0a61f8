//! Types as the user wrote them, with their names resolved.

use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use syn::Type;
use synbit_synth::core_lang::{FloatType, IntType};

/// A type without its arguments.
#[derive(Debug, Clone, PartialEq)]
pub enum Head {
    Int(IntType),
    Float(FloatType),
    Bool,
    Char,
    Text,
    /// A `Vec`, a slice or an iterator.
    List,
    /// Its arguments are the pair of a key and a value, and a [`Self::Order`].
    Map,
    /// Its arguments are the key and a [`Self::Order`].
    Set,
    Order(Order),
    Tuple,
    /// Its arguments are the parameters and then the result.
    Function,
    Data(DataId),
    Opaque(Rc<OpaqueType>),
    /// A type parameter of the lens.
    Parameter(Rc<str>),
    /// The error of `parse` or `try_from`. No other type equals it, so its value cannot reach a view.
    ParseError,
}

impl Head {
    pub const USIZE: Self = Self::Int(IntType::USIZE);
}

/// A type that the macro was not shown.
#[derive(Debug)]
pub struct OpaqueType {
    /// The last name of its path, since `PathBuf` and `std::path::PathBuf` are one type.
    pub name: String,
    pub tokens: TokenStream,
    pub naming: Naming,
}

impl PartialEq for OpaqueType {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// How code beside the lens can name an opaque type.
#[derive(Debug)]
pub enum Naming {
    /// By its tokens.
    Direct,
    /// Through the listed type whose declaration mentions it; its own path may not be in scope.
    Through(TokenStream),
    /// Not at all, since it mentions a type parameter.
    Impossible,
}

/// A trait that tells inference something about a type.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Bound {
    IntoIterator,
    FromIterator,
    From,
    Into,
}

#[derive(Debug, Clone)]
pub enum Written {
    Known(Head, Vec<Written>),
    /// A type parameter of the item that mentions it.
    Generic(String),
    /// `_`, or an `impl Trait` that says nothing of use.
    Inferred,
    /// An `impl Trait<argument>`.
    Bounded(Bound, Box<Written>),
    Boxed(Box<Written>),
    Borrowed(Span, Box<Written>),
    /// A container that the lens opens, and what it holds.
    Held(Rc<Container>, Box<Written>),
    /// A generic alias as written, and what it stands for.
    Alias(TokenStream, Box<Written>),
}

impl Written {
    pub fn plain(head: Head) -> Self {
        Self::Known(head, Vec::new())
    }

    pub fn list(item: Self) -> Self {
        Self::Known(Head::List, vec![item])
    }

    /// What an alias stands for in the end. Any other type is itself.
    pub fn unaliased(&self) -> &Self {
        if let Self::Alias(_, target) = self { target.unaliased() } else { self }
    }

    /// What a box or another pointer points to.
    pub fn target(&self) -> Option<&Self> {
        match self {
            Self::Held(container, inner)
                if matches!(container.holder, Holder::Pointer | Holder::WidePointer) =>
            {
                Some(inner)
            }
            Self::Boxed(inner) => Some(inner),
            _ => None,
        }
    }

    /// The types directly inside this one.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Known(_, arguments) => arguments,
            Self::Generic(_) | Self::Inferred => &[],
            Self::Bounded(_, inner)
            | Self::Boxed(inner)
            | Self::Borrowed(_, inner)
            | Self::Held(_, inner)
            | Self::Alias(_, inner) => std::slice::from_ref(inner),
        }
    }

    /// Whether this type or one inside it passes `test`.
    pub fn contains(&self, test: &mut dyn FnMut(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.contains(test))
    }

    /// Whether a part of it is a closure, or is left to inference.
    pub fn is_open(&self) -> bool {
        match self {
            Self::Known(Head::Opaque(_), _) => false,
            Self::Known(Head::Function, _) | Self::Inferred | Self::Bounded(..) => true,
            _ => self.parts().iter().any(Self::is_open),
        }
    }

    pub fn head(&self) -> Option<&Head> {
        match self {
            Self::Known(head, _) => Some(head),
            Self::Boxed(inner) | Self::Borrowed(_, inner) | Self::Held(_, inner) | Self::Alias(_, inner) => {
                inner.head()
            }
            _ => None,
        }
    }

    /// This type without its references.
    pub fn owned(&self) -> Self {
        self.rewrite(&|part| match part {
            Self::Borrowed(_, inner) => Some(inner.owned()),
            Self::Known(Head::Opaque(_), _) => Some(part.clone()),
            _ => None,
        })
    }

    /// This type, with each outermost part for which `replace` has an answer replaced.
    pub fn rewrite(&self, replace: &dyn Fn(&Self) -> Option<Self>) -> Self {
        let inside = |inner: &Self| Box::new(inner.rewrite(replace));
        replace(self).unwrap_or_else(|| match self {
            Self::Known(head, parts) => {
                Self::Known(head.clone(), parts.iter().map(|part| part.rewrite(replace)).collect())
            }
            Self::Generic(_) | Self::Inferred => self.clone(),
            Self::Bounded(bound, inner) => Self::Bounded(*bound, inside(inner)),
            Self::Boxed(inner) => Self::Boxed(inside(inner)),
            Self::Borrowed(span, inner) => Self::Borrowed(*span, inside(inner)),
            Self::Held(container, inner) => Self::Held(container.clone(), inside(inner)),
            Self::Alias(tokens, inner) => Self::Alias(tokens.clone(), inside(inner)),
        })
    }
}

/// The order in which a map or a set gives its items.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Order {
    Sorted,
    Hashed,
    /// That of a type from another crate, which is taken to be the order of insertion.
    Listed,
}

/// How a Rust type holds a list, a map, a set or a single value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Holder {
    /// With its length, if that is a literal or a constant of the block that is one.
    Array(Option<usize>),
    Deque,
    Table,
    Foreign,
    Pointer,
    /// A pointer to a `str` or a slice.
    WidePointer,
}

#[derive(Debug)]
pub struct Container {
    pub holder: Holder,
    /// The type as it is written, unless it is the start of a path.
    pub syntax: Option<Type>,
    /// Whether the type arguments in `syntax` are those of the content.
    pub shows_content: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct DataId(pub usize);

impl DataId {
    pub const OPTION: Self = Self(0);
    pub const RESULT: Self = Self(1);
    pub const ORDERING: Self = Self(2);
    /// Its text, and the path itself if that is not Unicode.
    pub const PATH: Self = Self(3);
    /// Its nanoseconds.
    pub const DURATION: Self = Self(4);
    pub const WRAPPING: Self = Self(5);
    pub const RANGE: Self = Self(6);
    pub const NON_ZERO: Self = Self(7);
    /// `serde_json::Value` and `serde_json::Number`.
    pub const JSON: Self = Self(8);
    pub const JSON_NUMBER: Self = Self(9);
    /// The last of the types that the macro knows by itself.
    pub const LAST_OF_STD: Self = Self::JSON_NUMBER;
}
