//! Name resolution and type inference: from a body's syntax to a typed tree.
//!
//! References and boxes are erased first, so no coercions remain and plain unification does all the work. A
//! generic function is checked anew at the types of each use, so a tree never holds a type parameter.

mod borrows;
mod bounds;
mod call;
mod closure;
mod comparator;
mod control;
mod dispatch;
mod errors;
mod expr;
mod format;
mod groups;
mod guesses;
mod inference;
mod json;
mod laziness;
mod literal;
mod loops;
mod macros;
mod method;
mod names;
mod operators;
mod outputs;
mod outside;
mod path;
mod pattern;
mod ranges;
mod record;
mod references;
mod roots;
pub mod tree;
mod unseen;
mod update;
mod whiles;
mod written_names;

use std::rc::Rc;

use proc_macro2::Span;

use self::borrows::Alias;
use self::bounds::Obligation;
use self::groups::Nesting;
pub use self::guesses::Guesses;
use self::inference::Family;
pub use self::inference::{Inference, Ty};
pub use self::outside::untyped_constant;
pub use self::references::written_references;
pub use self::roots::Usage;
use self::tree::{Kind, Local, Node, Operation};
use self::unseen::parse_error_used;
use crate::diagnostic::{Diagnostic, Result};
use crate::input::Files;
use crate::methods::{Method, Methods};
use crate::scope::{Context, Head, Scope, SpaceId, Written};

/// The types that an item's type parameters stand for.
pub type Generics = Rc<Vec<(String, Ty)>>;

/// What all the bodies of one lens share.
pub struct Tables<'a> {
    pub scope: &'a Scope<'a>,
    pub types: Inference,
    pub locals: Vec<Variable>,
    pub guesses: Guesses,
    /// The errors that the functions have been read past.
    pub errors: Vec<Diagnostic>,
    /// A `while`, a `loop`, a `&mut` parameter or the text of an outside type has been met. The search is offered no such
    /// function, and such a rule runs as compiled code.
    pub is_intricate: bool,
    /// The lens's opaque error type, if its values are left to the plain function.
    pub unread_error: Option<Head>,
    /// Statements that have the names in the examples, for an editor to find.
    pub names: Vec<proc_macro2::TokenStream>,
    files: &'a Files,
    methods: &'a Methods,
    closures: usize,
}

pub struct Variable {
    pub name: String,
    pub ty: Ty,
    /// Whether the user chose its name.
    pub is_written: bool,
    pub is_mutable: bool,
    span: Span,
    /// The references around its value, if that is known.
    references: Option<u8>,
    /// Its type as a parameter declares it.
    written: Option<Written>,
    /// It may be an iterator that is not read to its end.
    is_read_in_part: bool,
    /// It is bound inside the pattern `Reverse(..)`.
    is_reversed: bool,
    /// It is declared without a value.
    is_deferred: bool,
    /// How many blocks stand around it, in a body with a `while`.
    depth: usize,
    /// It is a `&mut` parameter.
    is_lent: bool,
    /// What it borrows mutably.
    alias: Option<Rc<Alias>>,
}

impl Variable {
    fn new(name: &str, ty: Ty) -> Self {
        Self {
            name: name.into(),
            ty,
            is_written: false,
            is_mutable: false,
            span: Span::call_site(),
            references: None,
            written: None,
            is_read_in_part: false,
            is_reversed: false,
            is_deferred: false,
            is_lent: false,
            depth: 0,
            alias: None,
        }
    }
}

/// What kind of code is being checked.
#[derive(Clone)]
enum Mode {
    /// A function or a constant, which rustc checks too.
    Item,
    /// The closure of a `#[with]` or a `#[by]`, or a stated rule.
    Hole,
    /// A value in an example.
    Example,
    /// An entry of the table of std methods, for a call at this span.
    Std(Rc<Method>, Span),
}

/// Checks one body.
struct Checker<'t, 'a> {
    tables: &'t mut Tables<'a>,
    scope: &'a Scope<'a>,
    mode: Mode,
    space: Option<SpaceId>,
    generics: Vec<(String, Ty)>,
    self_type: Option<Written>,
    /// Whether the body is that of a trait, which knows `Self` only by its bounds.
    is_provided: bool,
    /// The variables in sight, innermost last.
    names: Vec<(String, Local)>,
    frame: Frame,
    obligations: Vec<Obligation>,
    /// Integer literals, to be held against their types once those are known.
    integers: Vec<Node>,
    /// The errors that an example has been checked past.
    errors: Vec<Diagnostic>,
    /// The `include!` whose file is being checked; tokens from a file have no spans of their own.
    including: Option<syn::LitStr>,
    mark: Ty,
    /// Whether a std method has been called, which may be another one to rustc.
    has_called_std: bool,
    /// The references around the parameter of the closure that is checked next.
    next_parameter: Option<u8>,
    /// The mutable borrows that no change has been traced through yet.
    borrows: Vec<Node>,
    nesting: Option<Nesting>,
    /// The types of the statements being checked, whose values nothing reads.
    discarded: Vec<Ty>,
    /// In a body with a `while`, the code that may run after this point.
    later: Option<Vec<proc_macro2::TokenStream>>,
}

/// The innermost function or closure.
struct Frame {
    returns: Ty,
    /// Variables before this one are captured.
    first: Local,
    /// The loops around this point.
    loops: Vec<Pass>,
    /// The `&mut` parameters, whose last values it returns too.
    outputs: Option<outputs::Outputs>,
}

/// One pass of a loop.
struct Pass {
    label: Option<String>,
    /// What has to be done before it ends.
    epilogue: Option<Node>,
    /// It is one of a loop without a list.
    is_endless: bool,
    /// The variables before this one outlive it.
    first: Local,
}

impl<'a> Tables<'a> {
    pub fn new(scope: &'a Scope<'a>, files: &'a Files, methods: &'a Methods) -> Self {
        Self {
            scope,
            types: Inference::default(),
            locals: Vec::new(),
            guesses: Guesses { are_made: !scope.opening.foreign.is_empty(), doubt: None },
            errors: Vec::new(),
            is_intricate: false,
            unread_error: None,
            names: Vec::new(),
            files,
            methods,
            closures: 0,
        }
    }

    /// A variable that the user did not write.
    pub fn temporary(&mut self, name: &str, ty: Ty) -> Local {
        self.locals.push(Variable::new(name, ty));
        Local(self.locals.len() - 1)
    }

    /// An entry of [`crate::methods::FUNCTIONS`].
    pub fn function(&self, name: &str) -> Option<Rc<Method>> {
        self.methods.find(self.scope, crate::methods::FUNCTIONS, name, 0)
    }

    pub fn display(&self, ty: Ty) -> String {
        self.types.display(self.scope, ty, true)
    }
}

pub fn mutable_parameter(span: Span) -> Diagnostic {
    Diagnostic::new(span, "a `&mut` parameter is not supported here")
        .help("take the value by `&` or by value, and return the new one")
        .note("note: only a helper that the macro reads, and that returns no `&mut`, can have one")
}

impl<'t, 'a> Checker<'t, 'a> {
    fn new(tables: &'t mut Tables<'a>, mode: Mode, space: Option<SpaceId>) -> Self {
        let mark = tables.types.mark();
        let frame = Frame {
            returns: tables.types.unknown(Family::Any),
            first: Local(0),
            loops: Vec::new(),
            outputs: None,
        };
        Self {
            scope: tables.scope,
            tables,
            mode,
            space,
            generics: Vec::new(),
            self_type: None,
            is_provided: false,
            names: Vec::new(),
            frame,
            obligations: Vec::new(),
            integers: Vec::new(),
            errors: Vec::new(),
            including: None,
            mark,
            has_called_std: false,
            next_parameter: None,
            borrows: Vec::new(),
            nesting: None,
            discarded: Vec::new(),
            later: None,
        }
    }

    fn in_table(&self) -> bool {
        matches!(self.mode, Mode::Std(..))
    }

    /// The user's tokens that `span` is blamed on.
    fn blame(&self, span: Span) -> Span {
        match (&self.mode, &self.including) {
            (Mode::Std(_, call), _) => *call,
            (_, Some(file)) => file.span(),
            _ => span,
        }
    }

    fn node(&self, kind: Kind, ty: Ty, span: Span) -> Node {
        Node::new(kind, ty, self.blame(span))
    }

    fn apply(&self, operation: Operation, operands: Vec<Node>, ty: Ty, span: Span) -> Node {
        self.node(Kind::Apply(operation, operands), ty, span)
    }

    fn read(&self, local: Local, span: Span) -> Node {
        let Variable { ty, is_reversed, .. } = self.tables.locals[local.0];
        let node = self.node(Kind::Local(local), ty, span);
        if is_reversed { self.apply(Operation::Primitive("ascending"), vec![node], ty, span) } else { node }
    }

    fn unit(&mut self, span: Span) -> Node {
        let ty = self.plain(Head::Tuple);
        self.apply(Operation::Construct(0), Vec::new(), ty, span)
    }

    fn boolean(&mut self, value: bool, span: Span) -> Node {
        let ty = self.plain(Head::Bool);
        self.apply(Operation::Construct(value.into()), Vec::new(), ty, span)
    }

    fn fresh(&mut self) -> Ty {
        self.tables.types.unknown(Family::Any)
    }

    fn plain(&mut self, head: Head) -> Ty {
        self.tables.types.make(head, &[])
    }

    fn list_of(&mut self, item: Ty) -> Ty {
        self.tables.types.make(Head::List, &[item])
    }

    fn head(&self, ty: Ty) -> Option<&Head> {
        self.tables.types.head(ty)
    }

    /// Runs `work` with the context that resolves a type written here.
    fn with_context<T>(&self, work: impl FnOnce(Context<'_>) -> T) -> T {
        let in_table = self.in_table();
        let generics: Vec<_> =
            self.generics.iter().filter(|_| !in_table).map(|(name, _)| name.clone()).collect();
        let self_type = self.self_type.as_ref();
        work(Context {
            space: self.space,
            generics: &generics,
            self_type,
            in_body: true,
            in_table,
            ..Context::default()
        })
    }

    fn annotation(&mut self, ty: &syn::Type, span: Span) -> Ty {
        let written = self.with_context(|context| self.scope.resolve(ty, context));
        self.own_type(&written, span)
    }

    /// The type for one that is written in this body.
    fn own_type(&mut self, written: &Written, span: Span) -> Ty {
        let mut generics = std::mem::take(&mut self.generics);
        let ty = self.instantiate(written, &mut generics, span);
        self.generics = generics;
        ty
    }

    /// Marks an error that rustc is sure to find too, wherever it sees the code.
    fn invalid(&self, error: Diagnostic) -> Diagnostic {
        if matches!(self.mode, Mode::Item) { error.yielding_to_rustc() } else { error }
    }

    fn expect(&mut self, found: Ty, expected: Ty, span: Span) -> Result<()> {
        if self.tables.types.unify(found, expected) {
            return Ok(());
        }
        let either = |test| [found, expected].iter().any(|&ty| self.tables.types.contains(ty, test));
        if either(|head| *head == Head::ParseError) {
            return Err(parse_error_used(span));
        }
        let (expected_name, found_name) = (self.tables.display(expected), self.tables.display(found));
        let error = Diagnostic::new(
            span,
            format!("mismatched types: expected `{expected_name}`, found `{found_name}`"),
        )
        .maybe_a_consequence();
        Err(if matches!(self.mode, Mode::Example | Mode::Hole) {
            error.help(format!("write a value of the type `{expected_name}` here"))
        } else if either(|head| matches!(head, Head::Opaque(_))) {
            error.help(
                "the macro knows a type from outside by its name alone: derive `synbit::Data` for it and list it in \
                 `#[lens(types(..))]`, or put `#[synbit::share]` on its alias and list that in `#[lens(uses(..))]`",
            ).or_compile_it()
        } else {
            let error =
                error.help("if rustc accepts this, it relies on a trait or an overload outside the subset");
            let may_convert = either(|head| matches!(head, Head::Data(_) | Head::List | Head::Function));
            if may_convert || self.has_called_std || self.tables.guesses.are_made {
                error.or_compile_it()
            } else {
                self.invalid(error)
            }
        })
    }

    /// Expects `head<..>` with `count` arguments, and gives those.
    fn expect_shape(&mut self, head: Head, count: usize, expected: Ty, span: Span) -> Result<Rc<[Ty]>> {
        if self.head(expected) != Some(&head) || self.tables.types.arguments(expected).len() != count {
            let arguments: Vec<_> = (0..count).map(|_| self.fresh()).collect();
            let found = self.tables.types.make(head, &arguments);
            self.expect(found, expected, span)?;
        }
        Ok(self.tables.types.arguments(expected))
    }
}
