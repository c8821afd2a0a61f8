//! Deduces the hidden parts of new values. Where a result is open, the example says what belongs there.

use synbit_runtime::Arena;
use synbit_runtime::Evaluator;
use synbit_runtime::program::{Hole, Step};
use synbit_runtime::value::Value;

use super::Search;
use super::distance::Wish;
use super::terms::{Column, Row, Table, view_binding, with_parts};
use super::trial::{Run, Trial};
use crate::core_lang::{Arm, Expr, ExprKind, Pattern, Type, TypeId, Types};
use crate::examples::Edit;
use crate::fillings::{Fillings, Seed, Target};
use crate::limits::EXAMPLE;
use crate::sketch::{HoleKind, zero};
use crate::values::{constant, each_part, parts};

/// All that the examples have at one part of the values born at one hole.
struct Group<'s> {
    hole: Hole,
    target: Target,
    rows: Vec<Row<'s>>,
    wishes: Vec<Wish<'s>>,
    /// The new values take the place of old ones that a condition reads.
    is_replacing: bool,
}

/// What a seed can be made of.
struct Material<'s> {
    table: Table<'s>,
    /// Preferred to a constant: fixed parameters, the view, and what the new value replaces.
    near: Vec<Column<'s>>,
    /// The other variables.
    far: Vec<Column<'s>>,
}

/// The value that is asked for in each row, by the row's index.
type Asked<'s> = Vec<(usize, Value<'s>)>;

impl<'s> Column<'s> {
    fn gives(&self, asked: &Asked<'s>, ty: TypeId) -> bool {
        self.expr.ty == ty
            && asked.iter().all(|&(row, value)| self.values[row].is_some_and(|found| found.equals(value)))
    }
}

impl<'a> Search<'_, 'a> {
    /// The candidate with a seed for each unmet wish that follows a rule, and whether the old source holds
    /// one of the wished values.
    pub(super) fn deduce_seeds<'s>(
        &mut self,
        fillings: &Fillings<'a>,
        trial: &Trial<'s>,
        examples: &[Edit<'a>],
        arena: &'s Arena,
    ) -> Option<(Fillings<'a>, bool)>
    where
        'a: 's,
    {
        let (mut deduced, mut is_stolen) = (None::<Fillings<'a>>, false);
        let mut pending = self.groups(trial, arena);
        while let Some(group) = pending.pop() {
            let Some(unmet) = group.wishes.iter().find(|wish| !wish.is_met) else { continue };
            let Some(material) = self.material(&group, arena) else { continue };
            let asked = group.wishes.iter().map(|wish| wish.value).enumerate().collect();
            let Some(term) = self.rule(&asked, unmet.ty, &material, true) else {
                pending.extend(by_position(group));
                continue;
            };
            for edit in examples {
                each_part(edit.source, edit.source_type, self.sketch.types, |part, ty| {
                    is_stolen |= ty == unmet.ty && part.equals(unmet.value)
                });
            }
            let is_built =
                matches!(term.kind, ExprKind::Literal(_) | ExprKind::List(_) | ExprKind::Construct(..));
            // A value that several sources all turn into is the constant of a rule.
            let is_only_source =
                |old: &Value<'s>| group.wishes.iter().flat_map(|wish| wish.old).all(|own| own.equals(*old));
            let old = unmet.old.filter(|old| group.is_replacing && is_built && is_only_source(old));
            let seed = match old.and_then(|old| self.replacement(group.hole, &group.target, old, unmet.value))
            {
                Some(seed) => seed,
                None => Seed { target: group.target, term: self.filling(term, &material.table.atoms) },
            };
            deduced = Some(deduced.as_ref().unwrap_or(fillings).with_seed(group.hole, seed));
        }
        deduced.map(|deduced| (deduced, is_stolen))
    }

    /// The fit, with a seed that keeps the old value wherever all examples do. Otherwise a zero or a constant
    /// that happens to equal an example's old value would replace the user's.
    pub(super) fn keeping_old_values(&mut self, fit: Fillings<'a>, examples: &[Edit<'a>]) -> Fillings<'a> {
        if !self.has_met_old_values {
            return fit;
        }
        let (arena, mut keeping) = (Arena::new(), None::<Fillings<'a>>);
        let trial = self.trial(&fit, examples, &arena, false);
        for group in self.groups(&trial, &arena) {
            let HoleKind::Seeds { old: Some(old), .. } = &self.sketch.info(group.hole).kind else { continue };
            if !group.wishes.iter().all(|wish| wish.old.is_some_and(|old| old.equals(wish.value))) {
                continue;
            }
            let mut table = Table::new(group.rows, &arena);
            let near = table.add_atoms(with_parts(old, 2, self.sketch.types));
            let (asked, ty) =
                (group.wishes.iter().map(|wish| wish.value).enumerate().collect(), group.wishes[0].ty);
            let material = Material { table, near, far: Vec::new() };
            if let Some(column) = material.near.iter().find(|column| column.gives(&asked, ty)) {
                let seed = Seed {
                    target: group.target,
                    term: self.filling(column.expr.clone(), &material.table.atoms),
                };
                keeping = Some(keeping.as_ref().unwrap_or(&fit).with_seed(group.hole, seed));
            }
        }
        keeping.filter(|keeping| self.meets(keeping, examples)).unwrap_or(fit)
    }

    /// A wish for a value that replaces another, less the fields that a switch of variant carries over anyway.
    fn with_replaced<'s>(&self, wish: &Wish<'s>, run: &Run<'s>, arena: &'s Arena) -> Wish<'s>
    where
        'a: 's,
    {
        let replaced = run.log.replaced[wish.birth];
        let Some(old) =
            replaced.and_then(|old| wish.path.iter().try_fold(old, |old, &step| old.part(step, arena)))
        else {
            return wish.clone();
        };
        let value =
            Evaluator::new(self.program, self.opaques, arena, EXAMPLE).less_carried(old, wish.value, wish.ty);
        Wish { value, old: Some(old), ..wish.clone() }
    }

    fn groups<'s>(&self, trial: &Trial<'s>, arena: &'s Arena) -> Vec<Group<'s>>
    where
        'a: 's,
    {
        let mut groups = Vec::new();
        for run in trial.runs.iter().filter(|run| run.gap == 0) {
            let mut pending: Vec<_> =
                run.wishes.iter().map(|wish| self.with_replaced(wish, run, arena)).collect();
            while let Some(wish) = pending.pop() {
                if self.sketch.types.variants(wish.ty).len() == 1 {
                    pending.extend(
                        parts(wish.value, wish.ty, self.sketch.types)
                            .into_iter()
                            .zip(wish.fallback.fields())
                            .map(|((step, value, ty), &fallback)| Wish {
                                path: [&wish.path[..], &[step]].concat(),
                                ty,
                                value,
                                fallback,
                                is_met: value.equals(fallback),
                                old: wish.old.and_then(|old| old.part(step, arena)),
                                ..wish
                            }),
                    );
                    continue;
                }
                let birth = &run.log.births[wish.birth];
                let in_each_item = matches!(wish.path.first(), Some(Step::Item(_)));
                let target = Target { in_each_item, path: wish.path[usize::from(in_each_item)..].to_vec() };
                let row = Row { frame: birth.frame, view: birth.view };
                file(&mut groups, (birth.hole, run.log.replaced[wish.birth].is_some()), target, row, wish);
            }
        }
        groups
    }

    fn material<'s>(&self, group: &Group<'s>, arena: &'s Arena) -> Option<Material<'s>> {
        let HoleKind::Seeds { context, old, .. } = &self.sketch.info(group.hole).kind else { return None };
        let (types, mut table) = (self.sketch.types, Table::new(group.rows.clone(), arena));
        let variables = |fixed| {
            context
                .scope
                .iter()
                .rev()
                .filter(move |variable| variable.fixed == fixed)
                .flat_map(|variable| with_parts(variable, 2, types))
        };
        let replaced = old.iter().filter(|_| !group.is_replacing).flat_map(|old| with_parts(old, 2, types));
        let near = table.add_atoms(
            variables(true).chain(with_parts(&view_binding(context.view), 4, types)).chain(replaced),
        );
        // A list from the source is never copied into a new item.
        let far = table.add_atoms(variables(false).filter(|variable| types.item(variable.ty()).is_none()));
        Some(Material { table, near, far })
    }

    /// The most preferred term of the type `ty` that gives what is asked.
    fn rule<'s>(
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
        let is_constant = asked.iter().all(|(_, value)| value.equals(asked[0].1));
        let constant = is_constant.then(|| constant(asked[0].1, ty, self.sketch.types)).flatten();
        if constant.is_some() && constant == zero(self.program.types, ty) {
            return constant;
        }
        let first = pick(near).or_else(|| pick(&self.component_calls(near, Some(ty), table)));
        let simple =
            first.or_else(|| self.constructor(asked, ty, material)).or(constant).or_else(|| pick(far));
        if simple.is_some() {
            return simple;
        }
        let mut known = [&near[..], far].concat();
        known.extend(self.lengths(&known));
        known.extend(self.component_calls(&known, None, table));
        let conversions: Vec<_> =
            known.iter().flat_map(|column| conversions(column, asked, ty, self.sketch.types)).collect();
        let conversions: Vec<_> = conversions.into_iter().map(|expr| self.column(expr, table)).collect();
        let computed = pick(&known)
            .or_else(|| pick(&conversions))
            .or_else(|| pick(&self.component_calls(&known, Some(ty), table)));
        computed.or_else(|| {
            known.iter().filter(|_| may_branch).find_map(|column| self.branches(column, asked, ty, material))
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

fn file<'s>(
    groups: &mut Vec<Group<'s>>,
    (hole, is_replacing): (Hole, bool),
    target: Target,
    row: Row<'s>,
    wish: Wish<'s>,
) {
    match groups.iter_mut().find(|group| group.hole == hole && group.target == target) {
        Some(group) => {
            group.rows.push(row);
            group.wishes.push(wish);
        }
        None => groups.push(Group { hole, target, rows: vec![row], wishes: vec![wish], is_replacing }),
    }
}

/// A group over all items of a list, as one group an item, like the columns of a row. It is empty unless
/// they are few: a longer table of constants is no rule.
fn by_position(group: Group<'_>) -> Vec<Group<'_>> {
    const MOST_COLUMNS: usize = 4;
    let mut groups = Vec::new();
    for (row, wish) in group.rows.into_iter().zip(group.wishes).filter(|_| group.target.in_each_item) {
        file(
            &mut groups,
            (group.hole, group.is_replacing),
            Target { in_each_item: false, path: wish.path.clone() },
            row,
            wish,
        );
    }
    if groups.len() > MOST_COLUMNS { Vec::new() } else { groups }
}

/// Built-in ways from `column` to the type `ty`. A constant in one is read off the first asked value.
fn conversions(column: &Column<'_>, asked: &Asked<'_>, ty: TypeId, types: &Types) -> Vec<Expr> {
    let (Some(from), to, expr) = (column.values[asked[0].0], asked[0].1, &column.expr) else {
        return Vec::new();
    };
    let unary = |name| Expr::apply(name, [expr.clone()], ty);
    let framed = |inner: Expr, text: &str| {
        let (before, after) = to.text().split_once(text)?;
        Some(Expr::apply("format", [Expr::text(before), inner, Expr::text(after)], ty))
    };
    match (&types[expr.ty], &types[ty], from.int().zip(to.int())) {
        (Type::Int(_), Type::Int(int), Some((from, to))) => {
            let operand = if expr.ty == ty { expr.clone() } else { unary("cast") };
            let steps =
                [("add", to.checked_sub(from)), ("sub", from.checked_sub(to)), ("mul", to.checked_div(from))];
            let steps =
                steps.into_iter().filter_map(|(name, by)| Some((name, by.filter(|&by| int.holds(by))?)));
            let computed: Vec<_> =
                steps.map(|(name, by)| Expr::apply(name, [operand.clone(), Expr::int(by, ty)], ty)).collect();
            [vec![operand], computed].concat()
        }
        (Type::Int(_), Type::Text, _) => {
            framed(unary("show"), &from.int().unwrap_or(0).to_string()).into_iter().collect()
        }
        (Type::Text, Type::Text, _) => [unary("to_lowercase"), unary("to_uppercase")]
            .into_iter()
            .chain(framed(expr.clone(), from.text()))
            .collect(),
        _ if expr.ty == Types::BOOL && ty == Types::BOOL => vec![unary("not")],
        _ => Vec::new(),
    }
}
