//! Compiles expressions: whatever touches the source becomes bidirectional, and the rest is lifted.

use synbit_runtime::primitives::Entry;
use synbit_runtime::program::{self as rt, Constant, Step};
use synbit_runtime::with_stack;

use super::uses::{Binding, Rank, Term};
use super::{Note, Sketch};
use crate::core_lang::{Expr, ExprKind, IntType, Literal, Type, TypeId, VarId, Variable};

impl<'a> Sketch<'_, 'a> {
    pub(super) fn term(&mut self, expr: &Expr) -> Term<'a> {
        with_stack(|| {
            if self.frame.plain {
                return self.compile(expr);
            }
            match self.ways_back(expr) {
                None if !self.is_read_only(expr) => self.compile(expr),
                ways_back => self.computed(expr, None, ways_back.unwrap_or_default()),
            }
        })
    }

    fn is_read_only(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::And(..) | ExprKind::Or(..) | ExprKind::ReadOnly(_) => true,
            ExprKind::Primitive(name, _) => {
                let is_float_arithmetic = matches!(self.types[expr.ty], Type::Float(_))
                    && matches!(*name, "add" | "sub" | "mul" | "div" | "rem");
                is_float_arithmetic
                    || matches!(*name, "bit_and" | "bit_or" | "bit_xor" | "shl" | "shr")
                    || Entry::named(name).is_some_and(|entry| entry.primitive.is_read_only)
                    || self.is_fixed(expr)
            }
            ExprKind::Call(..) | ExprKind::Traverse(..) => self.is_fixed(expr),
            _ => false,
        }
    }

    /// Whether the expression does not depend on the source.
    pub(super) fn is_fixed(&self, expr: &Expr) -> bool {
        !expr.mentions(|id| self.lookup(id).is_some_and(|binding| !binding.fixed))
    }

    pub(super) fn lookup(&self, id: VarId) -> Option<&Binding> {
        self.frame.scope.iter().rfind(|binding| binding.variable.id == id)
    }

    /// Where the expression lies in the frame, if it is a place.
    pub(super) fn locate(&self, expr: &Expr) -> Option<Binding> {
        match &expr.kind {
            ExprKind::Var(id) => self.lookup(*id).cloned(),
            ExprKind::Field(whole, index) => {
                Some(self.locate(whole)?.part(Step::Field(0, *index as u32), self.types))
            }
            _ => None,
        }
    }

    pub(super) fn terms(&mut self, exprs: &[Expr]) -> Vec<Term<'a>> {
        exprs.iter().map(|expr| self.term(expr)).collect()
    }

    pub(super) fn place_term(&self, binding: Binding) -> Term<'a> {
        let term = Term::constant(rt::Expr::Place(self.place(&binding)));
        if binding.fixed { term } else { Term { uses: vec![binding], rank: Rank::Copy, ..term } }
    }

    pub(super) fn constant(&self, literal: &Literal, ty: TypeId) -> Constant<'a> {
        match literal {
            &Literal::Int(number) => match self.task.types[ty] {
                Type::Int(int @ IntType::USIZE) if number == int.max => Constant::UsizeMax,
                Type::Int(int @ IntType::ISIZE) if number == int.max => Constant::IsizeMax,
                Type::Int(int @ IntType::ISIZE) if number == int.min => Constant::IsizeMin,
                _ => Constant::Int(number),
            },
            Literal::Huge(number) => Constant::Huge(*number),
            Literal::Float(number) => Constant::Float(number.to_bits()),
            Literal::Text(text) => Constant::Text(self.arena.alloc_str(text)),
            Literal::Opaque(index) => Constant::Opaque(*index as u32),
        }
    }

    pub(super) fn compile(&mut self, expr: &Expr) -> Term<'a> {
        match &expr.kind {
            ExprKind::Literal(literal) => Term::constant(rt::Expr::Constant(self.constant(literal, expr.ty))),
            ExprKind::Panic(message) => Term::constant(rt::Expr::Panic(self.arena.alloc_str(message))),
            ExprKind::Var(_) => match self.locate(expr) {
                Some(binding) => self.place_term(binding),
                None => Term::constant(rt::Expr::Panic("a variable is out of scope")),
            },
            ExprKind::Field(whole, index) => self.located(whole, "value", &mut |this, whole| {
                this.place_term(whole.part(Step::Field(0, *index as u32), this.types))
            }),
            ExprKind::Construct(tag, fields) => {
                let term = self.construct(*tag, fields);
                self.with_declared_key(expr, term)
            }
            ExprKind::List(items) => self.list(items, None),
            ExprKind::Let(variable, bound, body) => {
                self.located(bound, &variable.name, &mut |this, binding| {
                    this.frame.scope.push(Binding { variable: variable.clone(), ..binding });
                    this.term(body)
                })
            }
            ExprKind::Match(scrutinee, arms) => self.case(expr, scrutinee, arms),
            ExprKind::Call(callee, arguments) => {
                let instance = match self.frame.plain {
                    true => self.plain_instance(*callee),
                    false => self.instance_for(
                        *callee,
                        arguments.iter().map(|argument| self.is_fixed(argument)).collect(),
                    ),
                };
                self.note(expr, Note::Call(instance));
                let arguments = self.terms(arguments);
                self.combine(
                    rt::Expr::Call(instance as u32, self.exprs(&arguments)),
                    arguments,
                    Rank::Structure,
                    Vec::new(),
                )
            }
            ExprKind::Primitive(name, operands) => match (*name, &operands[..]) {
                ("concat", [Expr { kind: ExprKind::List(items), .. }, rest]) => self.list(items, Some(rest)),
                _ => self.primitive(expr, self.flag_test(expr).unwrap_or(name), operands),
            },
            ExprKind::Traverse(kind, list, item, body) => self.traversal(expr, *kind, list, item, body),
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                let parts = vec![self.term(left), self.term(right)];
                let both = self.exprs(&parts);
                let join =
                    if matches!(expr.kind, ExprKind::And(..)) { rt::Lifted::And } else { rt::Lifted::Or };
                self.combine(rt::Expr::Lift(join(&both[0], &both[1])), parts, Rank::ReadOnly, Vec::new())
            }
            ExprKind::ReadOnly(inner) => self.term(inner),
            ExprKind::Lazy(inner) => {
                let inner = self.term(inner);
                Term { expr: rt::Expr::Lift(rt::Lifted::Lazy(self.arena.alloc(inner.expr))), ..inner }
            }
        }
    }

    /// Runs `then` with the place of `expr`, which gets a slot of its own unless it is a place already.
    pub(super) fn located(
        &mut self,
        expr: &Expr,
        name: &str,
        then: &mut dyn FnMut(&mut Self, Binding) -> Term<'a>,
    ) -> Term<'a> {
        if let Some(binding) = self.locate(expr) {
            return self.scoped(|this| then(this, binding));
        }
        let bound = self.term(expr);
        let (fixed, variable) =
            (bound.uses.is_empty(), Variable { id: VarId(usize::MAX), name: name.into(), ty: expr.ty });
        let is_chosen = expr.tails().len() > 1;
        let (slot, body) = self.with_slot(|this, slot| {
            (
                slot,
                then(this, Binding { is_computed: true, is_chosen, ..Binding::new(&variable, slot, fixed) })
                    .without(slot),
            )
        });
        let binding = rt::Let { slot, ty: expr.ty, fixed, bound: bound.expr, body: body.expr };
        let whole = self.lodging(rt::Expr::Let(self.arena.alloc(binding)), expr.ty);
        self.combine(whole, vec![bound, body], Rank::Constant, Vec::new())
    }

    fn construct(&mut self, tag: u32, fields: &[Expr]) -> Term<'a> {
        let filtering = std::mem::take(&mut self.frame.filtering);
        let fields = match fields {
            [content] if filtering && tag == 1 => vec![self.item_term(content, false)],
            _ => self.terms(fields),
        };
        self.frame.filtering = filtering;
        self.frame.shown.extend(fields.iter().filter(|_| filtering).flat_map(|field| field.uses.clone()));
        let order = self.arena.alloc_slice_fill_with(fields.len(), |index| index as u32);
        order.sort_by_key(|&index| fields[index as usize].rank);
        self.combine(rt::Expr::Construct(tag, self.exprs(&fields), order), fields, Rank::Constant, Vec::new())
    }

    fn list(&mut self, items: &[Expr], rest: Option<&Expr>) -> Term<'a> {
        let mut parts: Vec<_> = items.iter().map(|item| self.item_term(item, true)).collect();
        let items = self.exprs(&parts);
        let rest = rest.map(|rest| self.term(rest));
        let expr = rt::Expr::List(items, rest.as_ref().map(|rest| &*self.arena.alloc(rest.expr)));
        parts.extend(rest);
        self.combine(expr, parts, Rank::Constant, Vec::new())
    }
}
