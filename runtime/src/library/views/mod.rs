//! Whole views side by side, by their type: merging them, and finding the fields that an error is about.

mod blame;
mod merge;

pub(crate) use blame::{Attempt, with_all_errors};
use std::cell::OnceCell;

use super::diff::{Identity, Pairing};
use super::maps::{Keys, indexed};
use super::terms::{Align, Program, Step, Type, TypeId};
use crate::core::value::Value;
use crate::memory::{Arena, with_stack};

#[derive(Clone, Copy)]
pub(crate) struct Views<'a> {
    pub program: &'a Program<'a>,
    pub arena: &'a Arena,
}

impl<'a> Views<'a> {
    pub fn ty(&self) -> TypeId {
        self.program.functions[0].result
    }

    /// The step from a row of that type to its key.
    pub fn key_step(&self, row: TypeId) -> Option<Step> {
        let Type::Data(_, _, [only]) = self.program.ty(row) else { return None };
        only.1
            .iter()
            .position(|field| field.0 == self.program.library.key)
            .map(|index| Step::Field(0, index as u32))
    }

    pub fn key_of(&self, row: Value<'a>, ty: TypeId) -> Option<Value<'a>> {
        row.part(self.key_step(ty)?, self.arena)
    }

    /// For each row of the second list, the index of the one of the first that it continues.
    pub fn origins(&self, lists: [Value<'a>; 2], row: TypeId) -> Vec<Option<usize>> {
        self.pairing(lists, row).origins().collect()
    }

    pub fn pairing(&self, lists: [Value<'a>; 2], row: TypeId) -> Pairing<'a> {
        let mut pairing = Pairing::new(lists.map(|list| self.rows(list)), self.arena);
        let is_map = lists.iter().any(|list| list.table().is_some());
        match if is_map { Some(Step::Field(0, 0)) } else { self.key_step(row) } {
            Some(key) => pairing.by_key(&[key], self.arena),
            None => pairing.in_full(Identity::by(Align::Likeness), self.arena),
        }
        pairing
    }

    /// A map has a type of its own, after that of the list of its entries.
    pub fn is_map(&self, ty: TypeId) -> bool {
        let item = |ty| if let Type::List(item) = self.program.ty(ty) { Some(item) } else { None };
        item(ty).is_some_and(|entry| (0..ty.0).any(|other| item(TypeId(other)) == Some(entry)))
    }

    /// The items of a list, or the entries of a map.
    pub fn rows(&self, list: Value<'a>) -> Value<'a> {
        list.entries().flat(self.arena)
    }

    /// A list of the `rows`, or a map if `model` is one.
    pub fn like(&self, model: Value<'a>, rows: &[Value<'a>]) -> Value<'a> {
        let list = Value::list(rows, self.arena);
        if model.table().is_some() { indexed(list, self.arena) } else { list }
    }

    /// The fields of a variant, each with its step, its type and its place.
    pub fn fields(&self, ty: TypeId, tag: u32, place: &str) -> Vec<(Step, TypeId, String)> {
        let ty = self.program.ty(ty);
        let field = |(index, field): (u32, &(&str, TypeId))| {
            (Step::Field(tag, index), field.1, field_place(place, ty, tag, index))
        };
        (0..).zip(ty.fields(tag)).map(field).collect()
    }
}

pub(crate) fn field_place(place: &str, ty: Type<'_>, tag: u32, index: u32) -> String {
    ty.field_name(tag, index).map_or_else(|| place.into(), |name| format!("{place}.{name}"))
}

/// The rows of a view that have a key, in whichever list. They are gathered for the first question.
pub(crate) struct Census<'a> {
    views: Views<'a>,
    view: Value<'a>,
    found: OnceCell<(Keys<'a>, Vec<Namesakes<'a>>)>,
}

/// The rows of one type with one key.
pub(crate) struct Namesakes<'a> {
    pub first: Value<'a>,
    pub ty: TypeId,
    /// That of the first.
    pub place: String,
    pub count: usize,
}

impl<'a> Census<'a> {
    pub fn of(view: Value<'a>, views: Views<'a>) -> Self {
        Self { views, view, found: OnceCell::new() }
    }

    pub fn all(&self) -> &[Namesakes<'a>] {
        &self.found().1
    }

    /// The rows that have the type and the key of `row`.
    pub fn namesakes(&self, row: Value<'a>, ty: TypeId) -> Option<&Namesakes<'a>> {
        let name = self.name(row, ty)?;
        Some(&self.all()[self.found().0.find(name)?])
    }

    pub fn count(&self, row: Value<'a>, ty: TypeId) -> usize {
        self.namesakes(row, ty).map_or(0, |rows| rows.count)
    }

    fn name(&self, row: Value<'a>, ty: TypeId) -> Option<Value<'a>> {
        Some(Value::pair(Value::from_int(ty.0.into()), self.views.key_of(row, ty)?, self.views.arena))
    }

    fn found(&self) -> &(Keys<'a>, Vec<Namesakes<'a>>) {
        self.found.get_or_init(|| {
            let mut found = Default::default();
            self.gather(self.view, self.views.ty(), "view", &mut found);
            found
        })
    }

    fn gather(&self, value: Value<'a>, ty: TypeId, place: &str, found: &mut (Keys<'a>, Vec<Namesakes<'a>>)) {
        with_stack(|| {
            if let Type::List(ty) = self.views.program.ty(ty) {
                for (index, row) in self.views.rows(value).iter().enumerate() {
                    let place = format!("{place}[{index}]");
                    match self.name(row, ty).map(|name| found.0.number(name)) {
                        Some(number) if number < found.1.len() => found.1[number].count += 1,
                        Some(_) => found.1.push(Namesakes { first: row, ty, place: place.clone(), count: 1 }),
                        None => {}
                    }
                    self.gather(row, ty, &place, found);
                }
            } else if let Some((tag, parts)) = value.data() {
                for (part, (_, ty, place)) in parts.iter().zip(self.views.fields(ty, tag, place)) {
                    self.gather(*part, ty, &place, found);
                }
            }
        })
    }
}
