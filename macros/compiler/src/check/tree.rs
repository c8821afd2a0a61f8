//! The typed tree: a body with its names resolved and its sugar gone, but with mutation and early exits.

use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use synbit_synth::core_lang::{Literal, Traversal};

use super::{Generics, Ty};
use crate::methods::{Method, Part};
use crate::scope::DefinitionId;

/// A variable. Later ones have higher numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Local(pub usize);

#[derive(Clone)]
pub struct Node {
    pub kind: Kind,
    pub ty: Ty,
    pub span: Span,
    /// Whether it holds an update or an exit, outside any closure.
    pub has_effects: bool,
    /// Whether it never yields a value.
    pub diverges: bool,
    /// How many nodes a walk over it visits.
    pub size: usize,
    /// The references that stand around its value in Rust, if that is known.
    pub references: Option<u8>,
}

#[derive(Clone)]
pub enum Kind {
    Literal(Literal),
    /// Its digits, since they round by its type.
    Float(String),
    /// An expression of an opaque type, which stands for its value.
    Opaque(TokenStream),
    /// The path of a constant from outside the block.
    Outside(TokenStream),
    /// What stands for an expression with an error.
    Faulty,
    Local(Local),
    Closure(Rc<Closure>),
    Apply(Operation, Vec<Node>),
    Block(Vec<Statement>, Box<Node>),
    Match(Box<Node>, Vec<Arm>),
    Update(Place, Change, Box<Node>),
    For(Box<Loop>),
    Exit(Exit, Box<Node>),
    Panic(String),
}

/// What is done with operands that are all evaluated first.
#[derive(Clone)]
pub enum Operation {
    Construct(u32),
    List,
    Field(usize),
    Call(DefinitionId, Generics),
    /// The first operand is the closure.
    CallClosure,
    Std(Rc<Method>, Part, Generics),
    Primitive(&'static str),
    Traverse(Traversal),
    /// `&&` and `||` evaluate their right side only if they must, so it has no effects.
    And,
    Or,
    ReadOnly,
    Lazy,
    /// The meaning of the rest depends on their types.
    Convert,
    Cast,
    Show,
    Default,
    ConcatAll,
    Repeat,
    /// Whether its operand is an integer of at most 16 bits.
    IsNarrow,
    /// The length of its operand's type, which is an array.
    ArrayLength,
    /// `a + b.abs()`, where `b` may be `MIN`.
    AddMagnitude,
    /// An error whose value only the plain function knows.
    UnreadError,
    /// Panics with its operand as the message.
    Panic,
}

impl Operation {
    /// What `intrinsic::name` means in the table of std methods.
    pub fn intrinsic(name: &str) -> Option<Self> {
        Some(match name {
            "filter_map" => Self::Traverse(Traversal::FilterMap),
            "flat_map" => Self::Traverse(Traversal::FlatMap),
            "find_map" => Self::Traverse(Traversal::FindMap),
            "take_while" => Self::Traverse(Traversal::TakeWhile),
            "skip_while" => Self::Traverse(Traversal::SkipWhile),
            "sort_by_key" => Self::Traverse(Traversal::SortByKey),
            "read_only" => Self::ReadOnly,
            "add_magnitude" => Self::AddMagnitude,
            "is_narrow" => Self::IsNarrow,
            "array_length" => Self::ArrayLength,
            "lazy" => Self::Lazy,
            "convert" => Self::Convert,
            "show" => Self::Show,
            "default" => Self::Default,
            "concat_all" => Self::ConcatAll,
            "panic" => Self::Panic,
            "parse_error" => Self::Construct(0),
            _ => return None,
        })
    }
}

/// A closure, or the parameters and the body of a function.
pub struct Closure {
    /// Tells it from every other closure of the lens.
    pub id: usize,
    pub parameters: Vec<(Pattern, Ty)>,
    pub body: Node,
    /// The variables from outside that it reads.
    pub captures: Vec<Local>,
}

#[derive(Clone)]
pub enum Statement {
    Let {
        pattern: Pattern,
        value: Node,
        otherwise: Option<Node>,
    },
    /// `let name;`.
    Declare(Local),
    Run(Node),
}

#[derive(Clone)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Node>,
    pub body: Rc<Node>,
    pub with: Option<Rc<Closure>>,
    pub by: Option<Rc<Closure>>,
    /// Where the user wrote it, if they did.
    pub span: Option<Span>,
}

impl Arm {
    pub fn new(pattern: Pattern, body: impl Into<Rc<Node>>) -> Self {
        Self { pattern, guard: None, body: body.into(), with: None, by: None, span: None }
    }
}

#[derive(Clone)]
pub enum Pattern {
    Any,
    Bind(Local, Box<Pattern>),
    /// A literal or a `const`.
    Constant(Box<Node>),
    Range {
        start: Option<Box<Node>>,
        end: Option<Box<Node>>,
        inclusive: bool,
    },
    Construct(u32, Vec<Pattern>),
    List {
        front: Vec<Pattern>,
        rest: Option<Box<Pattern>>,
        back: Vec<Pattern>,
    },
    Or(Vec<Pattern>),
}

impl Pattern {
    pub fn bind(local: Local) -> Self {
        Self::Bind(local, Box::new(Self::Any))
    }

    /// The variable, if the pattern is nothing more.
    pub fn as_variable(&self) -> Option<Local> {
        match self {
            Self::Bind(local, inner) if matches!(**inner, Self::Any) => Some(*local),
            _ => None,
        }
    }
}

/// A variable, or a field of one at any depth.
#[derive(Clone, PartialEq)]
pub struct Place {
    pub local: Local,
    pub fields: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Set,
    /// Appends to a list or a text, or adds to a number. To a map it adds a list of entries, or of the pairs of a
    /// key and an item for the list under it.
    Add,
}

#[derive(Clone)]
pub struct Loop {
    pub pattern: Pattern,
    pub item: Ty,
    pub list: Node,
    pub body: Node,
    /// It has no list, and runs until its body leaves it.
    pub is_endless: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Return,
    Break,
    Continue,
}

impl Node {
    pub fn new(kind: Kind, ty: Ty, span: Span) -> Self {
        let has_effects = matches!(kind, Kind::Update(..) | Kind::Exit(..));
        let diverges = matches!(kind, Kind::Exit(..) | Kind::Panic(_))
            || matches!(&kind, Kind::Match(_, arms) if arms.iter().all(|arm| arm.body.diverges));
        let mut node = Self { kind, ty, span, has_effects, diverges, size: 1, references: None };
        let is_closure = matches!(node.kind, Kind::Closure(_));
        let (mut has_effects, mut diverges, mut size) = (has_effects, diverges, 1_usize);
        node.children(&mut |child, once| {
            has_effects |= child.has_effects && !is_closure;
            diverges |= child.diverges && once;
            size = size.saturating_add(child.size);
        });
        (node.has_effects, node.diverges, node.size) = (has_effects, diverges, size);
        node
    }

    /// Visits each child, and says whether evaluating this node evaluates it exactly once.
    pub fn children(&self, visit: &mut dyn FnMut(&Self, bool)) {
        match &self.kind {
            Kind::Literal(_) | Kind::Float(_) | Kind::Opaque(_) | Kind::Outside(_) | Kind::Faulty => {}
            Kind::Local(_) | Kind::Panic(_) => {}
            Kind::Closure(closure) => visit(&closure.body, false),
            Kind::Apply(operation, operands) => {
                let short_circuits = matches!(operation, Operation::And | Operation::Or);
                for (index, operand) in operands.iter().enumerate() {
                    visit(operand, index == 0 || !short_circuits);
                }
            }
            Kind::Block(statements, tail) => {
                for statement in statements {
                    match statement {
                        Statement::Let { value, otherwise, .. } => {
                            visit(value, true);
                            otherwise.iter().for_each(|otherwise| visit(otherwise, false));
                        }
                        Statement::Declare(_) => {}
                        Statement::Run(node) => visit(node, true),
                    }
                }
                visit(tail, true);
            }
            Kind::Match(scrutinee, arms) => {
                visit(scrutinee, true);
                for arm in arms {
                    let holes = arm.with.iter().chain(&arm.by).map(|hole| &hole.body);
                    arm.guard.iter().chain([&*arm.body]).chain(holes).for_each(|part| visit(part, false));
                }
            }
            Kind::Update(_, _, value) | Kind::Exit(_, value) => visit(value, true),
            Kind::For(each) => {
                visit(&each.list, true);
                visit(&each.body, false);
            }
        }
    }

    /// The variables that it reads, in the order of their declaration.
    pub fn reads(&self) -> Vec<Local> {
        fn collect(node: &Node, found: &mut Vec<Local>) {
            match &node.kind {
                Kind::Local(local) => found.push(*local),
                Kind::Closure(closure) => found.extend(&closure.captures),
                _ => node.children(&mut |child, _| collect(child, found)),
            }
        }
        let mut found = Vec::new();
        collect(self, &mut found);
        found.sort();
        found.dedup();
        found
    }

    /// Whether it reads `local` once, and on every path.
    pub fn reads_once(&self, local: Local) -> bool {
        fn count(node: &Node, local: Local) -> usize {
            let mut total = usize::from(matches!(node.kind, Kind::Local(read) if read == local));
            node.children(&mut |child, once| total += count(child, local).min(2) * if once { 1 } else { 2 });
            total
        }
        count(self, local) == 1
    }

    /// The name of the std method whose value it is, and the operands.
    pub fn std_call(&self) -> Option<(&'static str, &[Self])> {
        match &self.kind {
            Kind::Apply(Operation::Std(method, Part::Value, _), operands) => Some((method.name, operands)),
            _ => None,
        }
    }

    /// The place that it reads, if it is one.
    pub fn place(&self) -> Option<Place> {
        match &self.kind {
            Kind::Local(local) => Some(Place { local: *local, fields: Vec::new() }),
            Kind::Apply(Operation::Field(index), operands) => {
                let mut place = operands.first()?.place()?;
                place.fields.push(*index);
                Some(place)
            }
            _ => None,
        }
    }
}

/// What a node does besides yielding a value.
#[derive(Default)]
pub struct Effects {
    /// Each place that it updates, with the type of the place.
    pub updates: Vec<(Place, Change, Ty)>,
    /// Its exits, less those that stay within a loop of its own.
    pub exits: Vec<Exit>,
}

impl Effects {
    pub fn of<'n>(nodes: impl IntoIterator<Item = &'n Node>) -> Self {
        let mut effects = Self::default();
        nodes.into_iter().for_each(|node| effects.collect(node, false));
        effects
    }

    fn collect(&mut self, node: &Node, in_loop: bool) {
        match &node.kind {
            _ if !node.has_effects => return,
            Kind::Update(place, change, value) => self.updates.push((place.clone(), *change, value.ty)),
            Kind::Exit(exit, _) if *exit == Exit::Return || !in_loop => self.exits.push(*exit),
            _ => {}
        }
        let is_loop = matches!(node.kind, Kind::For(_));
        node.children(&mut |child, once| self.collect(child, in_loop || is_loop && !once));
    }
}
