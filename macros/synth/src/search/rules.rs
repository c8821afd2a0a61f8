//! Chooses the rule that gives a hidden value, from the value that the examples have in each row.

use synbit_runtime::value::Value;

use super::Search;
use super::enumerate::Asked;
use super::terms::{Column, Table};
use crate::core_lang::{Arm, Expr, ExprKind, Pattern, TypeId, Types};
use crate::sketch::zero;
use crate::values::{constant, parts};

/// What a rule can be made of.
pub struct Material<'s> {
    pub table: Table<'s>,
    /// Preferred to a constant, as the view and the fixed parameters are.
    pub near: Vec<Column<'s>>,
    /// The other variables.
    pub far: Vec<Column<'s>>,
}

impl<'s> Material<'s> {
    pub fn atoms(&self) -> Vec<Column<'s>> {
        [&self.near[..], &self.far].concat()
    }
}

impl<'a> Search<'_, 'a> {
    /// The one value that is asked for in every row.
    pub(super) fn constant_rule(&self, asked: &Asked<'_>, ty: TypeId) -> Option<Expr> {
        let is_constant = asked.iter().all(|(_, value)| value.equals(asked[0].1));
        is_constant.then(|| constant(asked[0].1, ty, self.sketch.types)).flatten()
    }

    /// The most preferred term of the type `ty` that gives what is asked.
    pub(super) fn rule<'s>(
        &mut self,
        asked: &Asked<'s>,
        ty: TypeId,
        material: &Material<'s>,
        may_branch: bool,
    ) -> Option<Expr>
    where
        'a: 's,
    {
        let Material { table, near, far } = material;
        let pick = |columns: &[Column<'s>]| {
            columns.iter().find(|column| column.gives(asked, ty)).map(|column| column.expr.clone())
        };
        let constant = self.constant_rule(asked, ty);
        if constant.is_some() && constant == zero(self.program.types, ty) {
            return constant;
        }
        let first = pick(near).or_else(|| pick(&self.component_calls(near, Some(ty), table)));
        let simple =
            first.or_else(|| self.constructor(asked, ty, material)).or(constant).or_else(|| pick(far));
        if simple.is_some() {
            return simple;
        }
        let atoms = material.atoms();
        let computed = self.enumerate((asked, ty), &atoms, table, self.reach).into_iter().next();
        computed.or_else(|| self.extension(asked, ty, material)).or_else(|| {
            atoms.iter().filter(|_| may_branch).find_map(|column| self.branches(column, asked, ty, material))
        })
    }

    /// One constructor, or one short list, with a rule for each of its parts.
    fn constructor<'s>(&mut self, asked: &Asked<'s>, ty: TypeId, material: &Material<'s>) -> Option<Expr>
    where
        'a: 's,
    {
        let (first, types) = (asked[0].1, self.sketch.types);
        let shape = |value: Value<'s>| (value.data().map(|(tag, _)| tag), value.len());
        let inside = parts(first, ty, types);
        if inside.is_empty()
            || crate::values::size(first) > 200
            || asked.iter().any(|(_, value)| shape(*value) != shape(first))
        {
            return None;
        }
        let part = |(step, _, ty)| {
            let asked = asked
                .iter()
                .map(|&(row, value)| Some((row, value.part(step, material.table.arena)?)))
                .collect::<Option<_>>()?;
            self.rule(&asked, ty, material, true)
        };
        let inside = inside.into_iter().map(part).collect::<Option<_>>()?;
        Some(match first.data() {
            Some((tag, _)) => ExprKind::Construct(tag, inside).typed(ty),
            None => ExprKind::List(inside).typed(ty),
        })
    }

    /// A list with one more item at one of its ends, as a history has.
    fn extension<'s>(&mut self, asked: &Asked<'s>, ty: TypeId, material: &Material<'s>) -> Option<Expr>
    where
        'a: 's,
    {
        let (item_type, arena) = (self.sketch.types.item(ty)?, material.table.arena);
        let lists = material.near.iter().filter(|column| column.expr.ty == ty);
        lists.flat_map(|list| [(list, false), (list, true)]).find_map(|(list, is_in_front)| {
            let added = |&(row, whole): &(usize, Value<'s>)| {
                let len = whole.len().checked_sub(1)?;
                let (at, rest) = if is_in_front { (0, 1..len + 1) } else { (len, 0..len) };
                list.values[row]?.equals(whole.slice(rest, arena)).then(|| (row, whole.at(at).settled()))
            };
            let item =
                self.rule(&asked.iter().map(added).collect::<Option<_>>()?, item_type, material, false)?;
            let mut halves = [list.expr.clone(), ExprKind::List(vec![item]).typed(ty)];
            halves.rotate_left(is_in_front.into());
            Some(Expr::apply("concat", halves, ty))
        })
    }

    /// A `match` on an atom's variant, with a rule for each.
    fn branches<'s>(
        &mut self,
        subject: &Column<'s>,
        asked: &Asked<'s>,
        ty: TypeId,
        material: &Material<'s>,
    ) -> Option<Expr>
    where
        'a: 's,
    {
        let tag_in = |row: usize| Some(subject.values[row]?.data()?.0);
        if !subject.expr.is_place() || asked.iter().any(|(row, _)| tag_in(*row).is_none()) {
            return None;
        }
        let mut arms = Vec::new();
        for (tag, variant) in (0..).zip(self.sketch.types.variants(subject.expr.ty)) {
            let own: Asked<'s> = asked.iter().copied().filter(|(row, _)| tag_in(*row) == Some(tag)).collect();
            if own.len() == asked.len() {
                return None;
            } else if !own.is_empty() {
                let pattern = Pattern::Construct(tag, vec![Pattern::Any; variant.fields.len()]);
                arms.push(Arm::plain(pattern, None, self.rule(&own, ty, material, false)?));
            }
        }
        Some(ExprKind::Match(Box::new(subject.expr.clone()), arms).typed(ty))
    }
}

/// Whether `term` has a table that lacks some variant.
pub fn is_partial(term: &Expr, types: &Types) -> bool {
    term.any(&mut |part| match &part.kind {
        ExprKind::Match(subject, arms) => arms.len() < types.variants(subject.ty).len(),
        _ => false,
    })
}
