//! Learns how hidden fields change with an edit, from those in which a result differs from its example.

use synbit_runtime::Arena;
use synbit_runtime::program::slots::{GREATEST, NAMES, PARENT, PREVIOUS};
use synbit_runtime::program::{Fate, Step};
use synbit_runtime::value::Value;

use super::Search;
use super::enumerate::{Asked, FAR, Reach};
use super::replacements::is_example_data;
use super::rules::Material;
use super::sightings::{Field, Sighting};
use super::trial::Trial;
use crate::core_lang::{Expr, ExprKind, Types, VarId};
use crate::examples::Edit;
use crate::fillings::{Fill, Fillings, Rule};

/// What is known while the rule for one field is sought.
#[derive(Clone, Copy)]
pub(super) struct Lesson<'l, 's> {
    pub field: Field,
    /// The fields that have no rule yet, and so cannot be read.
    pub unknown: &'l [Field],
    pub arena: &'s Arena,
    with_rivals: bool,
}

impl<'a> Search<'_, 'a> {
    /// The candidate with a rule for each field that its results get wrong; `with_rivals`, also with each runner-up.
    pub(super) fn deduce_upkeep<'s>(
        &mut self,
        fillings: &Fillings<'a>,
        trial: &Trial<'s>,
        examples: &[Edit<'a>],
        arena: &'s Arena,
        with_rivals: bool,
    ) -> Option<Vec<Fillings<'a>>>
    where
        'a: 's,
    {
        let (task, hole) = (self.sketch.task, self.sketch.upkeep);
        fillings.get(hole).is_none().then_some(())?;
        let (mut fields, sightings) = self.sightings(trial, examples, arena)?;
        let (mut rules, mut rivals) = (Vec::new(), Vec::new());
        // One field may follow from another, which then has to come first.
        while !fields.is_empty() {
            let (field, found) = fields.iter().find_map(|&field| {
                Some((
                    field,
                    self.rules_for(Lesson { field, unknown: &fields, arena, with_rivals }, &sightings)?,
                ))
            })?;
            fields.retain(|other| *other != field);
            for mut alternatives in found {
                rules.push(alternatives.remove(0));
                rivals.extend(alternatives.into_iter().map(|rival| (rules.len() - 1, rival)));
            }
        }
        let with_rival = |(index, rival)| {
            let mut rules = rules.clone();
            rules[index] = rival;
            rules
        };
        let all = std::iter::once(rules.clone()).chain(rivals.into_iter().map(with_rival));
        Some(all.map(|rules| fillings.with(hole, Fill::Upkeep(task.source_type, rules))).collect())
    }

    /// The rules that together give the field in every sighting, each with its rivals.
    fn rules_for<'s>(
        &mut self,
        lesson: Lesson<'_, 's>,
        sightings: &[Sighting<'s>],
    ) -> Option<Vec<Vec<Rule<'a>>>>
    where
        'a: 's,
    {
        use Fate::{Edited, New, Same};
        let own = || sightings.iter().filter(|sighting| sighting.ty == lesson.field.0);
        let needs =
            |fate: Fate| own().any(|sighting| sighting.fate == fate && sighting.is_wrong(lesson.field));
        // What an edit does to a record it most likely does to a new one too, but not the other way round.
        let plans: &[&[&'static [Fate]]] = match (needs(New), needs(Edited), needs(Same)) {
            (_, false, false) => &[&[&[New]]],
            (false, true, false) => &[&[&[New, Edited]], &[&[Edited]]],
            (true, true, false) => &[&[&[New, Edited]], &[&[New], &[Edited]]],
            (_, _, true) => &[&[&[New, Edited, Same]]],
        };
        let mut rule = |fates: &'static [Fate]| {
            let rows: Vec<_> = own().filter(|sighting| fates.contains(&sighting.fate)).collect();
            if let Some(rule) = self.by_building_block(lesson, &rows, fates) {
                return Some(vec![rule]);
            }
            let (material, (record, field)) = (self.surroundings(lesson, &rows), lesson.field);
            let plain = self.terms_for(lesson, &rows, &material, |_| true).map(|exprs| {
                let rule = |expr| Rule {
                    record,
                    field,
                    fates,
                    term: self.filling(expr, &material.table),
                    trigger: None,
                };
                exprs.into_iter().map(rule).collect()
            });
            match rows.iter().all(|row| row.fate == Edited) {
                true => self.or_triggered(plain, lesson, &rows, &material),
                false => plain,
            }
        };
        plans.iter().find_map(|plan| plan.iter().map(|fates| rule(fates)).collect())
    }

    /// A function of the user's that takes a whole record, and gives the field.
    fn by_building_block<'s>(
        &mut self,
        lesson: Lesson<'_, 's>,
        rows: &[&Sighting<'s>],
        fates: &'static [Fate],
    ) -> Option<Rule<'a>>
    where
        'a: 's,
    {
        let (task, (record, field)) = (self.sketch.task, lesson.field);
        let ty = task.types.variants(record)[0].fields[field as usize].ty;
        let asked: Asked<'s> = rows.iter().map(|row| row.asked(lesson.field)).enumerate().collect();
        // Any test on a record may happen to give one flag.
        let is_one_flag =
            task.types.variants(ty).len() > 1 && asked.iter().all(|(_, own)| own.equals(asked[0].1));
        (!task.components.is_empty() && !is_one_flag).then_some(())?;
        let Material { near, table, .. } = self.whole_records(lesson, rows);
        let takes_a_record =
            |call: &Expr| call.mentions(|id| usize::from(table.atoms[id.0].slot) < NAMES.len());
        let calls = self.component_calls(&near, Some(ty), &table);
        let call = calls.into_iter().find(|call| call.gives(&asked, ty) && takes_a_record(&call.expr))?;
        Some(Rule { record, field, fates, term: self.filling(call.expr, &table), trigger: None })
    }

    /// Terms that give the field in the `rows` that count, the best first.
    pub(super) fn terms_for<'s>(
        &mut self,
        Lesson { field, with_rivals, .. }: Lesson<'_, 's>,
        rows: &[&Sighting<'s>],
        material: &Material<'s>,
        counts: impl Fn(&Sighting<'s>) -> bool,
    ) -> Option<Vec<Expr>>
    where
        'a: 's,
    {
        let ty = self.sketch.types.variants(field.0)[0].fields[field.1 as usize].ty;
        let counted = || rows.iter().enumerate().filter(|(_, row)| counts(row));
        let asked: Asked<'s> = counted().map(|(index, row)| (index, row.asked(field))).collect();
        let changed: Vec<_> = counted()
            .map(|(_, row)| row)
            .filter(|row| row.fate != Fate::New && row.is_wrong(field))
            .collect();
        let is_new = rows.iter().all(|row| row.fate == Fate::New);
        let constant = self.constant_rule(asked.first().map(|_| &asked)?, ty);
        let best = match &constant {
            Some(flag) if matches!(&flag.kind, ExprKind::Construct(_, parts) if parts.is_empty()) => {
                flag.clone()
            }
            // One changed number or text is more likely a slip in the example than a rule.
            _ if !is_new && changed.len() < 2 && asked.len() < 2 => return None,
            _ => {
                let rule = with_constants(
                    from_parent(self.rule(&asked, ty, material, true)?, &asked, material),
                    field,
                    material,
                );
                let is_borne_out = rule.mentions(|_| true)
                    && self.literals.example_values(&rule).is_empty()
                    && !is_case(&rule);
                (is_new || changed.len() > 1 || is_borne_out).then_some(())?;
                let is_relative =
                    is_new && rule.mentions(|id| material.table.prices[id.0] == FAR) && !rule.is_place();
                next_free(&asked, material)
                    .filter(|_| {
                        is_relative && !rule.mentions(|id| material.table.atoms[id.0].slot > GREATEST)
                    })
                    .unwrap_or(rule)
            }
        };
        let is_data =
            |row: &&&Sighting<'s>| is_example_data(row.given.fields()[field.1 as usize], row.asked(field));
        if Some(&best) == constant.as_ref() && changed.iter().any(is_data) {
            return None;
        }
        let mut rivals = Vec::new();
        if with_rivals && (best.mentions(|_| true) || is_new) {
            let reach = Reach::for_rivals_of(self.literals.price(&best, Some(&material.table)), ty);
            // A new record that has a number in common with its neighbour is no news.
            let mut atoms = material.atoms();
            atoms.retain(|atom| constant.is_none() || !atom.gives(&asked, ty) || ty == Types::USIZE);
            rivals = self.enumerate((&asked, ty), &atoms, &material.table, reach);
            rivals.retain(|rival| *rival != best);
        }
        Some([vec![best], rivals].concat())
    }
}

fn is_case(term: &Expr) -> bool {
    matches!(term.kind, ExprKind::Match(..))
}

/// The first item of a list has no neighbour, so what both that and the parent would give comes from the parent.
fn from_parent(term: Expr, asked: &Asked<'_>, material: &Material<'_>) -> Expr {
    let reads =
        |term: &Expr, slot| matches!(term.kind, ExprKind::Var(id) if material.table.atoms[id.0].slot == slot);
    let parents = material.far.iter().filter(|column| reads(&term, PREVIOUS) && reads(&column.expr, PARENT));
    parents
        .into_iter()
        .find(|column| column.gives(asked, term.ty))
        .map_or(term.clone(), |column| column.expr.clone())
}

/// Another field that is 0 or 1 in every row only stands in for that number.
fn with_constants(term: Expr, (record, own): Field, material: &Material<'_>) -> Expr {
    let (atoms, rows) = (&material.table.atoms, material.table.rows.len());
    let stand_ins = material.near.iter().chain(&material.far).filter(|_| rows > 1 && !term.is_place());
    stand_ins.fold(term.clone(), |mut term, column| {
        let (ExprKind::Var(id), Some(number @ (0 | 1))) =
            (&column.expr.kind, column.values[0].and_then(Value::int))
        else {
            return term;
        };
        let (atom, is_same) =
            (&atoms[id.0], column.values.iter().all(|value| value.and_then(Value::int) == Some(number)));
        let is_other_field =
            !atom.path.is_empty() && (atom.slot_type, atom.path[0]) != (record, Step::Field(0, own));
        if is_same && is_other_field {
            term.substitute(&mut |part| (*part == column.expr).then(|| Expr::int(number, part.ty)));
        }
        term
    })
}

/// The greatest so far plus one constant, if that gives what is asked. In a list that rises, the item before or the
/// index would do as well, but only this never gives a number twice.
fn next_free(asked: &Asked<'_>, material: &Material<'_>) -> Option<Expr> {
    let is_greatest = |id: VarId| material.table.atoms[id.0].slot == GREATEST;
    let greatest = material.far.iter().find(|column| column.expr.mentions(is_greatest))?;
    let mut steps = asked.iter().map(|&(row, value)| value.int()?.checked_sub(greatest.values[row]?.int()?));
    let (step, ty) = (steps.next()??, greatest.expr.ty);
    (step > 0 && steps.all(|own| own == Some(step)))
        .then(|| Expr::apply("add", [greatest.expr.clone(), Expr::int(step, ty)], ty))
}
