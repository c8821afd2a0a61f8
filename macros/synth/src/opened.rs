//! Which fields a function looks at. A lens carries the others without converting them.

use std::collections::BTreeSet;

use crate::call_graph::CallGraph;
use crate::core_lang::{Expr, ExprKind, Function, FunctionId, Pattern, Traversal, Type, TypeId, Types};

const COMPARING: [&str; 12] = [
    "eq",
    "ne",
    "lt",
    "le",
    "gt",
    "ge",
    "min",
    "max",
    "contains",
    "dedup",
    "list_starts_with",
    "list_ends_with",
];

/// The fields that are read, shown or compared.
pub struct Opened<'t> {
    types: &'t Types,
    fields: BTreeSet<(TypeId, usize, usize)>,
    /// The types that are used with all their parts.
    wholes: BTreeSet<TypeId>,
    /// Those of them that are compared, or shown elsewhere than in the error of a `Result`.
    compared: BTreeSet<TypeId>,
    /// The error of the result, if that is a `Result`.
    error: Option<TypeId>,
    /// The types that compiled helpers are given.
    copied: BTreeSet<TypeId>,
}

/// What a function needs of an opaque type, from the least to the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// Nothing, as it is only carried.
    Nothing,
    /// It is in the error of a result.
    Error,
    /// A compiled helper gets a copy.
    Copy,
    /// It is shown or compared.
    Equality,
}

impl<'t> Opened<'t> {
    /// What `entry` opens, with all that it calls.
    #[must_use]
    pub fn by(entry: FunctionId, functions: &[Function], types: &'t Types) -> Self {
        let graph = CallGraph::new(functions);
        let [wholes, compared, copied] = Default::default();
        let error = types_of_result(functions[entry.0].body.ty, types).map(|(_, error)| error);
        let mut opened = Self { types, fields: BTreeSet::new(), error, wholes, compared, copied };
        opened.result(functions[entry.0].body.ty);
        for (id, function) in (0..).map(FunctionId).zip(functions) {
            if id == entry || graph.reaches(entry, id) {
                function.body.each(|expr| opened.expr(expr));
            }
        }
        opened
    }

    /// Whether the field at `index` of the variant with this tag is one of them.
    #[must_use]
    pub fn has(&self, ty: TypeId, tag: usize, index: usize) -> bool {
        self.wholes.contains(&ty) || self.fields.contains(&(ty, tag, index))
    }

    /// What it needs of an opaque type or a type parameter.
    #[must_use]
    pub fn need(&self, ty: TypeId) -> Need {
        let needs =
            [(&self.compared, Need::Equality), (&self.copied, Need::Copy), (&self.wholes, Need::Error)];
        needs.into_iter().find(|(types, _)| types.contains(&ty)).map_or(Need::Nothing, |(_, need)| need)
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Field(whole, index) => self.fields.extend([(whole.ty, 0, *index)]),
            ExprKind::Match(scrutinee, arms) => {
                arms.iter().for_each(|arm| self.pattern(&arm.pattern, scrutinee.ty))
            }
            ExprKind::Primitive(name, operands) if COMPARING.contains(name) => self.whole(operands[0].ty),
            ExprKind::Primitive("call" | "call_and_put", operands) => {
                self.result(expr.ty);
                operands[1..].iter().for_each(|operand| add_parts(operand.ty, self.types, &mut self.copied));
            }
            ExprKind::Primitive("lookup" | "with_entry", operands) => self.whole(operands[1].ty),
            ExprKind::Primitive(name, _) if name.starts_with("collect_") || name.starts_with("group") => {
                self.whole(self.types.variants(self.types.item(expr.ty).unwrap_or(expr.ty))[0].fields[0].ty);
            }
            ExprKind::Traverse(Traversal::SortByKey, _, _, key) => self.whole(key.ty),
            _ => {}
        }
    }

    fn pattern(&mut self, pattern: &Pattern, ty: TypeId) {
        let types = self.types;
        match pattern {
            Pattern::Bind(_, inner) => self.pattern(inner, ty),
            Pattern::Construct(tag, parts) => {
                let fields =
                    types.variants(ty).get(*tag as usize).into_iter().flat_map(|variant| &variant.fields);
                for (index, (part, field)) in parts.iter().zip(fields).enumerate() {
                    self.fields.extend((*part != Pattern::Any).then_some((ty, *tag as usize, index)));
                    self.pattern(part, field.ty);
                }
            }
            Pattern::List { front, rest, back } => {
                front.iter().chain(back).for_each(|part| self.pattern(part, types.item(ty).unwrap_or(ty)));
                rest.iter().for_each(|rest| self.pattern(rest, ty));
            }
            Pattern::Any | Pattern::Literal(_) | Pattern::Range(..) => {}
        }
    }

    /// Whether the result has an opaque error.
    #[must_use]
    pub fn has_opaque_error(&self) -> bool {
        self.error.is_some_and(|error| matches!(self.types[error], Type::Opaque(_)))
    }

    fn result(&mut self, ty: TypeId) {
        add_parts(ty, self.types, &mut self.wholes);
        if self.error != Some(ty) {
            self.whole(types_of_result(ty, self.types).map_or(ty, |(ok, _)| ok));
        }
    }

    fn whole(&mut self, ty: TypeId) {
        add_parts(ty, self.types, &mut self.wholes);
        add_parts(ty, self.types, &mut self.compared);
    }
}

/// The content and the error of a `Result`.
fn types_of_result(ty: TypeId, types: &Types) -> Option<(TypeId, TypeId)> {
    let [ok, error] = types.variants(ty) else { return None };
    let is_result = types.name(ty).starts_with("Result<") && ok.name == "Ok";
    is_result.then_some((ok.fields.first()?.ty, error.fields.first()?.ty))
}

/// Adds `ty` and the types within it to `found`.
pub(crate) fn add_parts(ty: TypeId, types: &Types, found: &mut BTreeSet<TypeId>) {
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        if found.insert(ty) {
            let fields = types.variants(ty).iter().flat_map(|variant| &variant.fields);
            pending.extend(fields.map(|field| field.ty).chain(types.item(ty)));
        }
    }
}
