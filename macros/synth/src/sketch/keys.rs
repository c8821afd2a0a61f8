//! Marks the views of records that can move, so that `put` can send their hidden fields after them.

use std::collections::HashMap;

use synbit_runtime::program::{self as rt, Step};

use super::uses::{Binding, Term};
use super::{HoleKind, Sketch};
use crate::core_lang::{
    DataKind, Expr, ExprKind, Function, Pattern, Traversal, Type, TypeId, Types, Variable,
};
use crate::print::quoted;
use crate::task::{DEFAULT_KEY, Task};

#[derive(Default)]
pub(super) struct Keys<'a> {
    /// The lens shows records in more than one place, or only some of a list's.
    pub can_move: bool,
    /// For each type, whether the source holds it, and whether as an item or the content of a variant.
    is_held: Vec<bool>,
    is_item: Vec<bool>,
    pub paths: Vec<rt::Key<'a>>,
    /// A map's key is its items' key: the field that shows it, in each type that is made of entries.
    pub of_entries: HashMap<TypeId, usize>,
    columns: Vec<Column>,
}

/// The fields that identify the records of a list in the first view of it.
struct Column {
    instance: usize,
    list: Binding,
    fields: Vec<Vec<Step>>,
}

impl Keys<'_> {
    pub fn new(task: &Task, lens: &Function) -> Self {
        let (types, (mut traversals, mut records, mut is_partial)) = (&task.types, (0, 0, false));
        lens.body.each(|expr| match &expr.kind {
            ExprKind::Traverse(kind, ..) => {
                traversals += usize::from(matches!(
                    kind,
                    Traversal::FilterMap | Traversal::FlatMap | Traversal::FindMap
                ))
            }
            ExprKind::Construct(tag, _) => records += usize::from(key_field(task, expr.ty, *tag).is_some()),
            kind => {
                is_partial |= matches!(
                    kind,
                    ExprKind::Call(..) | ExprKind::Primitive("skip" | "take" | "slice" | "slice_from", _)
                )
            }
        });
        let (mut is_held, mut is_item) = (vec![false; types.all().len()], vec![false; types.all().len()]);
        let mut pending = vec![task.source_type];
        while let Some(ty) = pending.pop() {
            if std::mem::replace(&mut is_held[ty.0 as usize], true) {
                continue;
            }
            let (variants, start) = (types.variants(ty), pending.len());
            pending.extend(
                types
                    .item(ty)
                    .into_iter()
                    .chain(variants.iter().flat_map(|variant| &variant.fields).map(|field| field.ty)),
            );
            pending[start..].iter().for_each(|part| is_item[part.0 as usize] |= variants.len() != 1);
        }
        Self { can_move: traversals > 1 || records > 1 || is_partial, is_held, is_item, ..Self::default() }
    }
}

/// The terms by which `body` reads the key of `item`, if `list` is the entries of a map.
pub(super) fn entry_keys(list: &Expr, item: &Variable, body: &Expr) -> Option<Vec<Expr>> {
    matches!(list.kind, ExprKind::Primitive(name, _) if name.contains("entries")).then_some(())?;
    let mut keys = Vec::new();
    body.each(|expr| match &expr.kind {
        ExprKind::Match(pair, arms) if pair.kind == ExprKind::Var(item.id) => {
            keys.extend(arms.iter().filter_map(|arm| match &arm.pattern {
                Pattern::Construct(_, halves) if let Pattern::Bind(key, _) = &halves[0] => Some(key.expr()),
                _ => None,
            }));
        }
        ExprKind::Field(pair, 0) if pair.kind == ExprKind::Var(item.id) => keys.push(expr.clone()),
        _ => {}
    });
    keys.extend(body.yielded().any(|shown| shown.kind == ExprKind::Var(item.id)).then(|| item.expr()));
    Some(keys)
}

/// The type that `expr` makes of each entry of a map, and its field that shows the key.
pub(super) fn shown_key(expr: &Expr) -> Option<(TypeId, usize)> {
    let (list, item, body) = match &expr.kind {
        ExprKind::Traverse(Traversal::FilterMap, list, item, body) => (list, item, body),
        _ => return None,
    };
    let (keys, shown) = (entry_keys(list, item, body)?, body.yielded().next()?);
    match &shown.kind {
        ExprKind::Construct(_, fields) => {
            Some((shown.ty, fields.iter().position(|field| keys.contains(field))?))
        }
        _ => (*shown == item.expr()).then_some((shown.ty, 0)),
    }
}

/// The field of this constructor that is its key.
pub(super) fn key_field(task: &Task, ty: TypeId, tag: u32) -> Option<usize> {
    let fields = &task.types.variants(ty).get(tag as usize)?.fields;
    task.key
        .as_deref()
        .into_iter()
        .chain([DEFAULT_KEY])
        .find_map(|key| fields.iter().position(|field| field.name == key))
}

impl<'a> Sketch<'_, 'a> {
    /// `term`, marked if `expr` is a constructor with a key.
    pub(super) fn with_declared_key(&mut self, expr: &Expr, term: Term<'a>) -> Term<'a> {
        let ExprKind::Construct(tag, fields) = &expr.kind else { return term };
        let Some(field) =
            key_field(self.task, expr.ty, *tag).filter(|_| self.keys.can_move && !self.frame.plain)
        else {
            return term;
        };
        let key = self.plain(&fields[field]).uses;
        let Some(record) = self.record_of(&key, &term.uses) else { return term };
        self.has_key |=
            self.task.key.as_ref() == Some(&self.types.variants(expr.ty)[*tag as usize].fields[field].name);
        self.add_key_path(expr.ty, &[Step::Field(*tag, field as u32)]);
        self.keyed(expr, term, (&record, &key), Some(field as u32), true)
    }

    /// Compiles the view of one item. Without a key of its own, it goes by the key of its source if it shows
    /// that, and else, unless it `is_positional`, by all that it shows.
    pub(super) fn item_term(&mut self, expr: &Expr, is_positional: bool) -> Term<'a> {
        let term = self.term(expr);
        if !self.keys.can_move
            || self.frame.plain
            || key_field(self.task, expr.ty, 0).is_some()
            || matches!(term.expr, rt::Expr::Lift(rt::Lifted::Keyed(..)))
        {
            return term;
        }
        let parts = if let ExprKind::Construct(_, fields) = &expr.kind { &fields[..] } else { &[] };
        let parts = (0..).map(Some).zip(parts).chain([(None, expr)]);
        let shown_key = parts
            .filter_map(|(field, part)| Some((field, self.locate(part)?)))
            .find(|(_, place)| self.is_key(place));
        let (field, key) = match shown_key {
            Some((field, place)) => (field, vec![place]),
            None if is_positional && self.graph.is_recursive(self.instances[self.frame.instance].id) => {
                return self.step_of_recursion(expr, term);
            }
            // Two flags that change places are two edits.
            None if is_positional || is_flag(expr.ty, self.types) => return term,
            None => (None, term.uses.clone()),
        };
        match self.record_of(&key, &term.uses) {
            Some(record) if self.is_first_column(&record, &key) => {
                self.keyed(expr, term, (&record, &key), field, false)
            }
            _ => term,
        }
    }

    /// The view of one item in a written recursion, which goes by position unless the sketch is told a key.
    fn step_of_recursion(&mut self, expr: &Expr, term: Term<'a>) -> Term<'a> {
        let parts = if let ExprKind::Construct(_, fields) = &expr.kind { &fields[..] } else { &[] };
        if self.record_of(&term.uses, &term.uses).is_some() {
            self.unkeyed_fields = self.unkeyed_fields.max(parts.len().max(1));
        }
        let Some(field) = self.recursion_key else { return term };
        let part = parts.get(field as usize);
        let key = self.plain(part.unwrap_or(expr)).uses;
        let Some(record) = self.record_of(&key, &term.uses) else { return term };
        let way = format!(
            "follows {}",
            quoted(part.unwrap_or(expr), self.task, &self.frame.scope).unwrap_or("its key".into())
        );
        let term = self.keyed(expr, term, (&record, &key), part.map(|_| field), true);
        let hole = self.choice(HoleKind::Choice, "hidden data", &[&way], 0);
        self.note_wrapper(expr, hole);
        term
    }

    /// Of several views that show different fields of one list, as `unzip` makes, the first says which records
    /// there are.
    fn is_first_column(&mut self, record: &Binding, key: &[Binding]) -> bool {
        let Some(list) = self.frame.traversed.clone() else { return true };
        let fields: Vec<_> = key.iter().map(|place| place.path[record.path.len()..].to_vec()).collect();
        let is_same_list = |column: &&Column| {
            column.instance == self.frame.instance
                && column.list.is_at(&list)
                && column.list.ty() == list.ty()
        };
        match self.keys.columns.iter().find(is_same_list) {
            Some(first) => first.fields == fields,
            None => {
                self.keys.columns.push(Column { instance: self.frame.instance, list, fields });
                true
            }
        }
    }

    fn is_key(&self, place: &Binding) -> bool {
        let (Some(&Step::Field(tag, index)), Some(record)) = (place.path.last(), self.wholes(place).pop())
        else {
            return false;
        };
        key_field(self.task, record.ty(), tag) == Some(index as usize)
    }

    /// The places that `place` lies in, from its slot inwards.
    fn wholes(&self, place: &Binding) -> Vec<Binding> {
        let root = Binding {
            path: Vec::new(),
            variable: Variable { ty: place.slot_type, ..place.variable.clone() },
            ..*place
        };
        let mut wholes = vec![root];
        place
            .path
            .iter()
            .for_each(|&step| wholes.extend(wholes.last().map(|whole| whole.part(step, self.types))));
        wholes.pop();
        wholes
    }

    /// The record of the source that `key` identifies: the innermost item that holds it, or else the innermost
    /// value that also holds what else the view `uses` of that variable.
    fn record_of(&self, key: &[Binding], uses: &[Binding]) -> Option<Binding> {
        let mut wholes = self.wholes(key.first()?);
        wholes.retain(|whole| {
            let is_record = matches!(&self.types[whole.ty()], Type::Data(data) if data.kind != DataKind::Enum || key_field(self.task, whole.ty(), variant_at(whole, &key[0])).is_some());
            is_record && self.keys.is_held[whole.ty().0 as usize] && key.iter().all(|place| place.is_inside(whole))
        });
        let item = wholes.iter().rfind(|whole| self.keys.is_item[whole.ty().0 as usize]);
        let holder = || {
            wholes
                .iter()
                .rfind(|whole| uses.iter().all(|used| used.slot != whole.slot || used.is_inside(whole)))
        };
        item.or_else(holder).or(wholes.last()).cloned()
    }

    fn keyed(
        &mut self,
        expr: &Expr,
        term: Term<'a>,
        (record, key): (&Binding, &[Binding]),
        field: Option<u32>,
        is_declared: bool,
    ) -> Term<'a> {
        if let [place] = key
            && (is_declared || self.is_key(place))
        {
            self.add_key_path(record.ty(), &place.path[record.path.len()..]);
        }
        let in_place = self.waiver(&["follows its item", "stays in its place when an item moves"]);
        self.note_wrapper(expr, in_place);
        let keyed = rt::Keyed {
            view: term.expr,
            record: self.place(record),
            ty: record.ty(),
            key: field,
            is_declared,
            in_place,
        };
        Term { expr: rt::Expr::Lift(rt::Lifted::Keyed(&rt::KEYED, self.arena.alloc(keyed))), ..term }
    }

    fn add_key_path(&mut self, ty: TypeId, path: &[Step]) {
        if self.keys.paths.iter().all(|known| known.0 != ty) {
            self.keys.paths.push(rt::Key(ty, self.arena.alloc_slice_copy(path)));
        }
    }
}

/// The variant of `whole` that `part` lies in.
fn variant_at(whole: &Binding, part: &Binding) -> u32 {
    if let Some(&Step::Field(tag, _)) = part.path.get(whole.path.len()) { tag } else { 0 }
}

fn is_flag(ty: TypeId, types: &Types) -> bool {
    types.variants(ty).len() > 1 && types.variants(ty).iter().all(|variant| variant.fields.is_empty())
}
