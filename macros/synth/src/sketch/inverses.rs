//! Computed values that can be solved for: bits under a mask, and float arithmetic.

use synbit_runtime::program as rt;

use super::Sketch;
use super::uses::{Binding, Term};
use crate::core_lang::{Expr, ExprKind, Literal, Type, VarId, Variable};

const ARITHMETIC: [&str; 18] = [
    "add", "sub", "mul", "div", "rem", "round", "floor", "ceil", "trunc", "sqrt", "pow", "powf", "exp", "ln",
    "log2", "log10", "abs", "mul_add",
];
const CONVERSIONS: [&str; 7] = ["cast", "widen", "neg", "min2", "max2", "show", "styled"];

/// The forms of a term that run backwards, each with what `HOBIT` says of it.
#[derive(Default)]
pub(super) struct WaysBack<'a> {
    pub forms: Vec<(rt::Expr<'a>, &'static str)>,
    /// Otherwise only an example selects the first.
    pub is_usual: bool,
}

impl<'a> WaysBack<'a> {
    fn usual(term: Term<'a>, name: &'static str) -> Self {
        Self { forms: vec![(term.expr, name)], is_usual: true }
    }
}

impl<'a> Sketch<'_, 'a> {
    pub(super) fn ways_back(&mut self, expr: &Expr) -> Option<WaysBack<'a>> {
        let ExprKind::Primitive(name, operands) = &expr.kind else { return None };
        let is_fixed = |index: usize| self.is_fixed(&operands[index]);
        let owns_bits = match *name {
            "bit_or" => true,
            "bit_and" | "bit_xor" => is_fixed(0) || is_fixed(1),
            "shl" | "shr" => is_fixed(0) || is_fixed(1),
            _ => self.flag_test(expr).is_some(),
        };
        if owns_bits && !self.is_fixed(expr) {
            return Some(WaysBack::usual(self.compile(expr), "keeps the other bits"));
        }
        if *name == "abs" && matches!(self.types[expr.ty], Type::Int(_)) && !self.is_fixed(expr) {
            let term = self.primitive(expr, "magnitude", operands);
            return Some(WaysBack { forms: vec![(term.expr, "keeps the sign")], is_usual: false });
        }
        let is_numeric = ARITHMETIC.contains(name) || CONVERSIONS.contains(name);
        (is_numeric && expr.any(&mut |part| self.rounds(part))).then_some(())?;
        if let Some(term) = self.solved(expr) {
            return Some(WaysBack::usual(term, "solves for the number"));
        }
        // As in `left + width / 2.0`. Which number an edit means is not for a default to guess.
        let is_free = |own: &Binding| !own.fixed && self.is_number(own.ty());
        let unknowns: Vec<_> =
            operands.iter().filter_map(|operand| self.locate(operand).filter(is_free)).collect();
        let names = ["solves for the first plain operand", "solves for the second plain operand"];
        let solve = |(unknown, name)| {
            let whole = self.plain(expr);
            (self.solved_for(unknown, whole).expr, name)
        };
        let forms: Vec<_> = unknowns.iter().zip(names).map(solve).collect();
        (!forms.is_empty()).then_some(WaysBack { forms, is_usual: false })
    }

    fn solved_for(&self, unknown: &Binding, term: Term<'a>) -> Term<'a> {
        let (place, whole) = (self.arena.alloc(self.place(unknown)), self.arena.alloc(term.expr));
        Term { expr: rt::Expr::Lift(rt::Lifted::Solved(&rt::SOLVED, place, unknown.ty(), whole)), ..term }
    }

    /// The primitive for a comparison of masked bits with a fixed value.
    pub(super) fn flag_test(&self, expr: &Expr) -> Option<&'static str> {
        let ExprKind::Primitive(name, operands) = &expr.kind else { return None };
        let [masked @ Expr { kind: ExprKind::Primitive("bit_and", parts), .. }, other] = &operands[..] else {
            return None;
        };
        let is_unsigned = matches!(self.types[masked.ty], Type::Int(int) if int.min == 0);
        let has_mask = self.is_fixed(&parts[1]) || !parts[0].mentions(|_| true);
        match *name {
            _ if !has_mask || !self.is_fixed(other) => None,
            "eq" => Some("bits_equal"),
            "ne" => Some("bits_differ"),
            "gt" if is_unsigned && other.kind == ExprKind::Literal(Literal::Int(0)) => Some("bits_differ"),
            _ => None,
        }
    }

    fn rounds(&self, expr: &Expr) -> bool {
        matches!((&expr.kind, &self.types[expr.ty]), (ExprKind::Primitive(name, _), Type::Float(_)) if ARITHMETIC.contains(name))
            && !self.is_fixed(expr)
    }

    fn is_number(&self, ty: crate::core_lang::TypeId) -> bool {
        matches!(self.types[ty], Type::Int(_) | Type::Float(_))
    }

    /// `expr`, solved for the one number that it reads, or else for the term that its arithmetic starts from.
    fn solved(&mut self, expr: &Expr) -> Option<Term<'a>> {
        let whole = self.plain(expr);
        if let [unknown] = &whole.uses.clone()[..]
            && self.is_number(unknown.ty())
        {
            return Some(self.solved_for(unknown, whole));
        }
        let parameters = self.instances[self.frame.instance].function.params.len();
        let mut items =
            whole.uses.iter().filter(|own| usize::from(own.slot) >= parameters && !own.is_computed);
        if let (Some(item), None) = (items.next().cloned(), items.next())
            && self.is_number(item.ty())
        {
            self.has_scaled_items = true;
            if self.solves_for_items {
                return Some(self.solved_for(&item, whole));
            }
        }
        let (mut start, mut rounds) = (expr, false);
        while let Some(operand) = self.only_variable(start) {
            (start, rounds) = (start.children()[operand], rounds || self.rounds(start));
        }
        let variable = Variable { id: VarId(usize::MAX - 1), name: "value".into(), ty: start.ty };
        let mut arithmetic = expr.clone();
        *self.start_of(&mut arithmetic) = variable.expr();
        (rounds && self.is_number(start.ty)).then(|| {
            self.located(start, "value", &mut |this, unknown| {
                this.frame.scope.push(Binding { variable: variable.clone(), ..unknown.clone() });
                let term = this.plain(&arithmetic);
                this.solved_for(&unknown, term)
            })
        })
    }

    /// The index of the one operand that depends on the source, if `expr` is a step of arithmetic.
    fn only_variable(&self, expr: &Expr) -> Option<usize> {
        let ExprKind::Primitive(name, operands) = &expr.kind else { return None };
        let mut variables = (0..operands.len()).filter(|&index| !self.is_fixed(&operands[index]));
        variables.next().filter(|_| {
            variables.next().is_none() && (ARITHMETIC.contains(name) || CONVERSIONS.contains(name))
        })
    }

    fn start_of<'e>(&self, expr: &'e mut Expr) -> &'e mut Expr {
        let Some(index) = self.only_variable(expr) else { return expr };
        let ExprKind::Primitive(_, operands) = &mut expr.kind else { unreachable!("a step is a primitive") };
        self.start_of(&mut operands[index])
    }
}
