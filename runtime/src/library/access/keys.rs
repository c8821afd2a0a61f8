//! `confined`: no item takes the key of another, shown or hidden.

use super::refusal;
use crate::core::value::Value;
use crate::error::Error;
use crate::library::maps::Keys;
use crate::library::terms::{Type, TypeId};
use crate::library::views::{Census, Views};
use crate::memory::with_stack;

pub(super) fn check_keys<'a>(
    views: Views<'a>,
    sources: [Value<'a>; 2],
    old_and_edited: [Value<'a>; 2],
) -> Result<(), Error> {
    let [before, after] = sources.map(|source| Records::of(source, views));
    let [old, edited] = old_and_edited.map(|view| Census::of(view, views));
    let key = doubled(&before, &after).or_else(|| taken_over([&before, &after], [&old, &edited]));
    let Some(key) = key else { return Ok(()) };
    let has_key = |row, ty| views.key_of(row, ty).is_some_and(|own| own.equals(key));
    let rows = edited.all().iter().find(|rows| has_key(rows.first, rows.ty));
    Err(refusal(rows.map_or("view", |rows| &rows.place), "has the key of another item"))
}

/// A key that the new source has more often than the old one has, and more than once.
fn doubled<'a>(before: &Records<'a>, after: &Records<'a>) -> Option<Value<'a>> {
    let mut known = before.doubles.clone();
    let is_new = |name: &&Value<'a>| {
        known.iter().position(|own| own.equals(**name)).map(|at| known.swap_remove(at)).is_none()
    };
    after.doubles.iter().find(is_new).map(|name| name.half(1))
}

/// The key of a hidden record that a new row has claimed, and so has changed.
fn taken_over<'a>([before, after]: [&Records<'a>; 2], censuses: [&Census<'a>; 2]) -> Option<Value<'a>> {
    let views = before.views;
    let [seen, sent] = censuses.map(|census| {
        let mut keys = Keys::default();
        census
            .all()
            .iter()
            .filter_map(|rows| views.key_of(rows.first, rows.ty))
            .for_each(|key| _ = keys.number(key));
        keys
    });
    // A record whose list has gained the row may have the same key by chance.
    let own_data = |&(name, record): &(Value<'a>, Value<'a>)| {
        let key = name.half(1);
        (seen.find(key).is_none() && sent.find(key).is_some()).then_some(())?;
        let fields = record.fields().iter().map(|own| if own.is_list() { Value::NONE } else { *own });
        let data = Value::Data(record.data()?.0, views.arena.alloc_slice_fill_iter(fields));
        Some(Value::pair(name, data, views.arena))
    };
    let mut kept = Keys::default();
    after.all.iter().filter_map(own_data).for_each(|data| _ = kept.number(data));
    before
        .all
        .iter()
        .filter_map(own_data)
        .find(|data| kept.find(*data).is_none())
        .map(|data| data.half(0).half(1))
}

/// Whether rows of the view have lists of their own, as orders have lines. Each such list may count its keys anew.
fn nests_keyed_rows(views: Views<'_>) -> bool {
    let types = views.program.types;
    let is_keyed = |ty: &Type<'_>| matches!(*ty, Type::List(row) if views.key_step(row).is_some());
    let holders = views.program.holders(&types.iter().map(is_keyed).collect::<Vec<_>>());
    let nests = |ty: &Type<'_>| matches!(ty, Type::List(row) if holders[row.0 as usize]);
    views.program.holders(&types.iter().map(nests).collect::<Vec<_>>())[views.ty().0 as usize]
}

/// The items of a source that have a key. Each goes by the pair of its type and its key.
struct Records<'a> {
    views: Views<'a>,
    is_per_list: bool,
    seen: Keys<'a>,
    all: Vec<(Value<'a>, Value<'a>)>,
    /// The name of each item that an earlier one has too.
    doubles: Vec<Value<'a>>,
}

impl<'a> Records<'a> {
    fn of(source: Value<'a>, views: Views<'a>) -> Self {
        let (seen, all, doubles) = Default::default();
        let mut records = Self { views, is_per_list: nests_keyed_rows(views), seen, all, doubles };
        views.program.source_parts(source).into_iter().for_each(|(part, ty)| records.visit(part, ty));
        records
    }

    fn visit(&mut self, value: Value<'a>, ty: TypeId) {
        let views = self.views;
        with_stack(|| match (views.program.ty(ty), value.data()) {
            _ if value.is_carried() => {}
            (Type::List(item), _) if matches!(views.program.ty(item), Type::Data(..) | Type::List(_)) => {
                let outer = self.is_per_list.then(|| std::mem::take(&mut self.seen));
                for own in views.rows(value).iter() {
                    if let Some(key) = self.key(own, item) {
                        let name = Value::pair(Value::from_int(item.0.into()), key, views.arena);
                        self.all.push((name, own));
                        self.doubles.extend(self.seen.find(name).map(|_| name));
                        self.seen.number(name);
                    }
                    self.visit(own, item);
                }
                outer.into_iter().for_each(|outer| self.seen = outer);
            }
            (own, Some((tag, parts))) => {
                parts.iter().zip(own.fields(tag)).for_each(|(part, field)| self.visit(*part, field.1));
            }
            _ => {}
        })
    }

    /// Each variant of an enum has its key in a place of its own.
    fn key(&self, record: Value<'a>, ty: TypeId) -> Option<Value<'a>> {
        let Views { program, arena } = self.views;
        let path = program.key_path(ty).into_iter();
        path.filter_map(|path| path.iter().try_fold(record, |whole, &step| whole.part(step, arena)))
            .next()
            .or_else(|| {
                let (tag, fields) = record.data()?;
                Some(
                    fields[program
                        .ty(ty)
                        .fields(tag)
                        .iter()
                        .position(|field| field.0 == program.library.key)?],
                )
            })
    }
}
