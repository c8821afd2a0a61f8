//! Building and walking expressions.

use synbit_runtime::with_stack;

use super::{Arm, Expr, ExprKind, FunctionId, Literal, Pattern, Type, TypeId, Types, VarId, Variable};

impl ExprKind {
    pub(crate) fn typed(self, ty: TypeId) -> Expr {
        Expr { kind: self, ty }
    }
}

impl Variable {
    pub(crate) fn expr(&self) -> Expr {
        ExprKind::Var(self.id).typed(self.ty)
    }
}

impl Arm {
    pub(crate) fn plain(pattern: Pattern, guard: Option<Expr>, body: Expr) -> Self {
        Self { pattern, guard, body, with: None, by: None, is_written: false }
    }

    pub(crate) fn has_written_hole(&self) -> bool {
        self.with.is_some() || self.by.is_some()
    }
}

impl Expr {
    pub(crate) fn int(number: i128, ty: TypeId) -> Self {
        ExprKind::Literal(Literal::Int(number)).typed(ty)
    }

    pub(crate) fn text(text: &str) -> Self {
        ExprKind::Literal(Literal::Text(text.into())).typed(Types::TEXT)
    }

    /// A constructor without fields.
    pub(crate) fn tag(tag: u32, ty: TypeId) -> Self {
        ExprKind::Construct(tag, Vec::new()).typed(ty)
    }

    pub(crate) fn apply(name: &'static str, operands: impl Into<Vec<Self>>, ty: TypeId) -> Self {
        ExprKind::Primitive(name, operands.into()).typed(ty)
    }

    pub(crate) fn as_text(&self) -> Option<&str> {
        if let ExprKind::Literal(Literal::Text(text)) = &self.kind { Some(text) } else { None }
    }

    /// The text of a string or a `char` literal.
    pub(crate) fn literal_text(&self, types: &Types) -> Option<String> {
        match (&self.kind, &types[self.ty]) {
            (ExprKind::Literal(Literal::Int(code)), Type::Char) => {
                char::from_u32(*code as u32).map(String::from)
            }
            _ => self.as_text().map(String::from),
        }
    }

    /// The field at `index` of a struct or a tuple.
    pub(crate) fn field(self, index: usize, types: &Types) -> Self {
        let ty = types.variants(self.ty)[0].fields[index].ty;
        ExprKind::Field(Box::new(self), index).typed(ty)
    }

    /// A variable, or a field of one at any depth.
    pub(crate) fn is_place(&self) -> bool {
        match &self.kind {
            ExprKind::Field(whole, _) => whole.is_place(),
            kind => matches!(kind, ExprKind::Var(_)),
        }
    }

    /// The expressions directly inside, in the order of their evaluation.
    pub(crate) fn children(&self) -> Vec<&Self> {
        use ExprKind::*;
        match &self.kind {
            Literal(_) | Var(_) | Panic(_) => Vec::new(),
            Field(inner, _) | ReadOnly(inner) | Lazy(inner) => vec![inner],
            Construct(_, items) | List(items) | Call(_, items) | Primitive(_, items) => {
                items.iter().collect()
            }
            Let(_, a, b) | Traverse(_, a, _, b) | And(a, b) | Or(a, b) => vec![a, b],
            Match(scrutinee, arms) => {
                let mut children = vec![&**scrutinee];
                for arm in arms {
                    children.extend(&arm.guard);
                    children.push(&arm.body);
                    children.extend(arm.with.iter().chain(&arm.by).map(|hole| &hole.body));
                }
                children
            }
        }
    }

    /// Whether `holds` is true of this expression or any inside it, outermost first.
    pub(crate) fn any<'e>(&'e self, holds: &mut impl FnMut(&'e Self) -> bool) -> bool {
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            if holds(expr) {
                return true;
            }
            pending.extend(expr.children().into_iter().rev());
        }
        false
    }

    pub(crate) fn each<'e>(&'e self, mut visit: impl FnMut(&'e Self)) {
        self.any(&mut |expr| {
            visit(expr);
            false
        });
    }

    pub(crate) fn mentions(&self, is_sought: impl Fn(VarId) -> bool) -> bool {
        self.any(&mut |expr| matches!(expr.kind, ExprKind::Var(id) if is_sought(id)))
    }

    /// The expressions that this one can end in, past every `let` and `match`.
    pub(crate) fn tails(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Let(_, _, body) => with_stack(|| body.tails()),
            ExprKind::Match(_, arms) => with_stack(|| arms.iter().flat_map(|arm| arm.body.tails()).collect()),
            _ => vec![self],
        }
    }

    /// The expressions that the content of an `Option` can end in, where a `Some` is written out.
    pub(crate) fn yielded(&self) -> impl Iterator<Item = &Self> {
        let somes = self.tails().into_iter().filter(|end| matches!(end.kind, ExprKind::Construct(1, _)));
        somes.flat_map(Self::children).flat_map(Self::tails)
    }

    /// The expression with each of its [`Self::tails`] changed to one of the type `ty`, but for a panic.
    pub(crate) fn map_tails(self, ty: TypeId, change: &mut impl FnMut(Self) -> Self) -> Self {
        let kind = match self.kind {
            ExprKind::Let(variable, bound, body) => {
                ExprKind::Let(variable, bound, Box::new(with_stack(|| body.map_tails(ty, change))))
            }
            ExprKind::Match(scrutinee, arms) => {
                let changed = |arm: Arm| Arm { body: with_stack(|| arm.body.map_tails(ty, change)), ..arm };
                ExprKind::Match(scrutinee, arms.into_iter().map(changed).collect())
            }
            ExprKind::Panic(_) => self.kind,
            _ => return change(self),
        };
        kind.typed(ty)
    }

    /// Replaces each expression that can reach the view, outermost first, and goes on inside what it has become.
    pub(crate) fn rewrite(&mut self, other: &mut impl FnMut(&Self) -> Option<Self>) {
        if let Some(other) = other(self) {
            *self = other;
        }
        self.parts_mut(false).into_iter().for_each(|part| with_stack(|| part.rewrite(other)));
    }

    /// Replaces the outermost expressions for which `other` has another, in conditions too.
    pub(crate) fn substitute(&mut self, other: &mut impl FnMut(&Self) -> Option<Self>) {
        match other(self) {
            Some(other) => *self = other,
            None => self.parts_mut(true).into_iter().for_each(|part| with_stack(|| part.substitute(other))),
        }
    }

    /// The children, but for written holes. Those that are only read count if `with_read`.
    pub(crate) fn parts_mut(&mut self, with_read: bool) -> Vec<&mut Self> {
        use ExprKind::*;
        match &mut self.kind {
            Construct(_, parts) | List(parts) | Call(_, parts) | Primitive(_, parts) => {
                parts.iter_mut().collect()
            }
            Let(_, a, b) | Traverse(_, a, _, b) => vec![a, b],
            Match(scrutinee, arms) => {
                let arms = arms.iter_mut().flat_map(|arm| {
                    arm.guard.as_mut().filter(|_| with_read).into_iter().chain([&mut arm.body])
                });
                std::iter::once(&mut **scrutinee).chain(arms).collect()
            }
            And(a, b) | Or(a, b) if with_read => vec![a, b],
            Field(inner, _) | ReadOnly(inner) | Lazy(inner) if with_read => vec![inner],
            _ => Vec::new(),
        }
    }

    pub(crate) fn callee(&self) -> Option<FunctionId> {
        if let ExprKind::Call(callee, _) = self.kind { Some(callee) } else { None }
    }

    pub(crate) fn has_call(&self) -> bool {
        self.any(&mut |expr| expr.callee().is_some())
    }

    /// Whether an arm within has a `#[with]` or a `#[by]`, whose view no rewrite may change.
    pub(crate) fn has_written_hole(&self) -> bool {
        self.any(&mut |expr| matches!(&expr.kind, ExprKind::Match(_, arms) if arms.iter().any(Arm::has_written_hole)))
    }

    /// The pattern that matches just this constant.
    pub(crate) fn as_pattern(&self) -> Option<Pattern> {
        let all = |items: &[Self]| items.iter().map(Self::as_pattern).collect::<Option<Vec<_>>>();
        match &self.kind {
            ExprKind::Literal(Literal::Float(_)) => None,
            ExprKind::Literal(literal) => Some(Pattern::Literal(literal.clone())),
            ExprKind::Construct(tag, fields) => Some(Pattern::Construct(*tag, all(fields)?)),
            ExprKind::List(items) => Some(Pattern::List { front: all(items)?, rest: None, back: Vec::new() }),
            _ => None,
        }
    }
}

impl Pattern {
    /// Adds the constants in a pattern for values of the type `ty`, each with its own type.
    pub(crate) fn literals(&self, ty: TypeId, types: &Types, found: &mut Vec<(Literal, TypeId)>) {
        match self {
            Self::Any => {}
            Self::Literal(literal) => found.push((literal.clone(), ty)),
            Self::Range(low, high) => found.extend([low, high].map(|end| (Literal::Int(*end), ty))),
            Self::Bind(_, inner) => inner.literals(ty, types, found),
            Self::Construct(tag, fields) => {
                let typed = fields.iter().zip(&types.variants(ty)[*tag as usize].fields);
                typed.for_each(|(pattern, field)| pattern.literals(field.ty, types, found));
            }
            Self::List { front, back, .. } => {
                front
                    .iter()
                    .chain(back)
                    .for_each(|item| item.literals(types.item(ty).unwrap_or(ty), types, found));
            }
        }
    }

    pub(crate) fn variables(&self) -> Vec<&Variable> {
        match self {
            Self::Any | Self::Literal(_) | Self::Range(..) => Vec::new(),
            Self::Bind(variable, inner) => std::iter::once(variable).chain(inner.variables()).collect(),
            Self::Construct(_, fields) => fields.iter().flat_map(Self::variables).collect(),
            Self::List { front, rest, back } => {
                front.iter().chain(rest.as_deref()).chain(back).flat_map(Self::variables).collect()
            }
        }
    }
}
