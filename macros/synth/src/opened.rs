//! Which fields a function looks at. A lens carries the others without converting them.

use std::collections::BTreeSet;

use crate::call_graph::CallGraph;
use crate::core_lang::{Expr, ExprKind, Function, FunctionId, Pattern, Traversal, TypeId, Types};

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
}

impl<'t> Opened<'t> {
    /// What `entry` opens, with all that it calls.
    #[must_use]
    pub fn by(entry: FunctionId, functions: &[Function], types: &'t Types) -> Self {
        let graph = CallGraph::new(functions);
        let mut opened = Self { types, fields: BTreeSet::new(), wholes: BTreeSet::new() };
        opened.whole(functions[entry.0].body.ty);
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

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Field(whole, index) => self.fields.extend([(whole.ty, 0, *index)]),
            ExprKind::Match(scrutinee, arms) => {
                arms.iter().for_each(|arm| self.pattern(&arm.pattern, scrutinee.ty))
            }
            ExprKind::Primitive(name, operands) if COMPARING.contains(name) => self.whole(operands[0].ty),
            ExprKind::Primitive("call" | "call_and_put", _) => self.whole(expr.ty),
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

    fn whole(&mut self, ty: TypeId) {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            if self.wholes.insert(ty) {
                let fields = self.types.variants(ty).iter().flat_map(|variant| &variant.fields);
                pending.extend(fields.map(|field| field.ty).chain(self.types.item(ty)));
            }
        }
    }
}
