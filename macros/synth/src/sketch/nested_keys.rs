//! Finds the key of an item deep in its view, as in `(flag, Row { id, .. })`. Only the item's own key counts: the `id`
//! of a record that it refers to is a field like any other.

use synbit_runtime::program::Step;

use super::Sketch;
use super::keys::key_field;
use crate::core_lang::{DataKind, Expr, ExprKind, Pattern, Type, TypeId, VarId, Variable};

/// The variables that stand for the item, for its key, or for a tuple that holds the item.
#[derive(Clone, Default)]
struct Aliases {
    wholes: Vec<VarId>,
    keys: Vec<VarId>,
}

#[derive(Clone, Copy, PartialEq)]
enum Alias {
    Whole,
    Key,
}

impl Sketch<'_, '_> {
    /// The path to the key in the view that `body` gives of `item`, unless that is a field of the view itself.
    pub(super) fn nested_key(&self, item: &Variable, body: &Expr) -> Option<Vec<Step>> {
        let path = self.path_to_key(body, &Aliases { wholes: vec![item.id], keys: Vec::new() })?;
        // The first step leads into the `Some`.
        (path.len() > 2 && path[0] == Step::Field(1, 0)).then(|| path[1..].to_vec())
    }

    fn path_to_key(&self, expr: &Expr, aliases: &Aliases) -> Option<Vec<Step>> {
        if self.alias(expr, aliases) == Some(Alias::Whole) {
            return key_field(self.task, expr.ty, 0).map(|field| vec![Step::Field(0, field as u32)]);
        }
        let mut inner = aliases.clone();
        match &expr.kind {
            ExprKind::Construct(tag, fields) => (0..).zip(fields).find_map(|(index, field)| {
                let is_key = key_field(self.task, expr.ty, *tag) == Some(index as usize)
                    && self.alias(field, aliases) == Some(Alias::Key);
                let is_record = self.types.variants(field.ty).len() == 1;
                let below = if is_key {
                    Vec::new()
                } else {
                    self.path_to_key(field, aliases).filter(|_| is_record)?
                };
                Some([vec![Step::Field(*tag, index)], below].concat())
            }),
            ExprKind::Let(variable, bound, body) => {
                inner.add(variable.id, self.alias(bound, aliases));
                self.path_to_key(body, &inner)
            }
            ExprKind::Match(scrutinee, arms) => arms.iter().find_map(|arm| {
                self.bind(&arm.pattern, scrutinee.ty, self.alias(scrutinee, aliases), &mut inner);
                self.path_to_key(&arm.body, &inner)
            }),
            ExprKind::Call(callee, arguments) if !self.graph.is_recursive(*callee) => {
                let (function, mut inner) = (self.function(*callee), Aliases::default());
                for (param, argument) in function.params.iter().zip(arguments) {
                    inner.add(param.id, self.alias(argument, aliases));
                }
                self.path_to_key(&function.body, &inner)
            }
            _ => None,
        }
    }

    fn alias(&self, expr: &Expr, aliases: &Aliases) -> Option<Alias> {
        match &expr.kind {
            ExprKind::Var(id) if aliases.keys.contains(id) => Some(Alias::Key),
            ExprKind::Var(id) => aliases.wholes.contains(id).then_some(Alias::Whole),
            ExprKind::Field(whole, index) => {
                self.alias_of_field(whole.ty, self.alias(whole, aliases), *index)
            }
            _ => None,
        }
    }

    fn alias_of_field(&self, ty: TypeId, whole: Option<Alias>, index: usize) -> Option<Alias> {
        let Type::Data(data) = &self.types[ty] else { return None };
        match whole? {
            // `enumerate` and a loop with state put the item last.
            Alias::Whole if data.kind == DataKind::Tuple => {
                (index + 1 == data.variants[0].fields.len()).then_some(Alias::Whole)
            }
            Alias::Whole => (key_field(self.task, ty, 0) == Some(index)).then_some(Alias::Key),
            Alias::Key => None,
        }
    }

    fn bind(&self, pattern: &Pattern, ty: TypeId, alias: Option<Alias>, aliases: &mut Aliases) {
        match pattern {
            Pattern::Bind(variable, _) => aliases.add(variable.id, alias),
            Pattern::Construct(0, parts) => {
                for (index, (part, field)) in parts.iter().zip(&self.types.variants(ty)[0].fields).enumerate()
                {
                    self.bind(part, field.ty, self.alias_of_field(ty, alias, index), aliases);
                }
            }
            _ => {}
        }
    }
}

impl Aliases {
    fn add(&mut self, id: VarId, alias: Option<Alias>) {
        match alias {
            Some(Alias::Whole) => self.wholes.push(id),
            Some(Alias::Key) => self.keys.push(id),
            None => {}
        }
    }
}
