//! Visits the fields of a view that a path names, each beside the same field of another view.

use crate::core::value::{At, Value};
use crate::error::Error;
use crate::library::terms::{Step, Type, TypeId};
use crate::library::views::{Census, Views};
use crate::memory::with_stack;

pub(super) struct Field<'a> {
    pub value: Value<'a>,
    /// `None` if the other view lacks the record.
    pub other: Option<Value<'a>>,
    pub ty: TypeId,
    pub at: At<'a>,
}

/// Gives the value that the field is to have.
type Visit<'v, 'a> = &'v mut dyn FnMut(Field<'a>) -> Result<Value<'a>, Error>;

pub(super) struct Walk<'a> {
    views: Views<'a>,
    sides: [Value<'a>; 2],
    censuses: [Census<'a>; 2],
    pairs_by_order: bool,
}

impl<'a> Walk<'a> {
    pub fn beside(views: Views<'a>, sides: [Value<'a>; 2]) -> Self {
        Self { views, sides, censuses: sides.map(|view| Census::of(view, views)), pairs_by_order: false }
    }

    /// Also pairs the rows that are left, as a new one is with what has been stored for it.
    pub fn by_order(self) -> Self {
        Self { pairs_by_order: true, ..self }
    }

    /// The first view, with what `visit` makes of each field.
    pub fn along(&self, paths: &[&str], visit: Visit<'_, 'a>) -> Result<Value<'a>, Error> {
        let paths: Vec<Vec<_>> = paths.iter().map(|path| path.split('.').collect()).collect();
        let [value, other] = self.sides;
        let whole = Field { value, other: Some(other), ty: self.views.ty(), at: At::VIEW };
        self.rewritten(whole, &paths.iter().map(Vec::as_slice).collect::<Vec<_>>(), visit)
    }

    fn rewritten(
        &self,
        field: Field<'a>,
        paths: &[&[&str]],
        visit: Visit<'_, 'a>,
    ) -> Result<Value<'a>, Error> {
        let (Field { mut value, other, ty, at }, views) = (field, self.views);
        if paths.is_empty() {
            return Ok(value);
        } else if paths.iter().any(|path| path.is_empty()) {
            return visit(Field { value, other, ty, at });
        }
        if let Type::List(row) = views.program.ty(ty) {
            return with_stack(|| {
                self.rewritten_rows(Field { value, other, ty: row, at }, views.is_map(ty), paths, visit)
            });
        }
        let Some((tag, parts)) = value.data() else { return Ok(value) };
        let data = views.program.ty(ty);
        for ((index, &part), &(_, ty)) in (0..).zip(parts).zip(data.fields(tag)) {
            let (step, at) = (Step::Field(tag, index), at.field(tag, index as usize, views.arena));
            let rests: Vec<_> = match data.field_name(tag, index) {
                Some(name) => paths.iter().filter_map(|path| path.strip_prefix(&[name])).collect(),
                None => paths.to_vec(),
            };
            let other = other.and_then(|other| other.part(step, views.arena));
            let new = with_stack(|| self.rewritten(Field { value: part, other, ty, at }, &rests, visit))?;
            if !new.is(part, 0) {
                value = value.with_part(step, new, views.arena);
            }
        }
        Ok(value)
    }

    /// The type of the `list` is that of its rows. A path leads through a map to its values.
    fn rewritten_rows(
        &self,
        list: Field<'a>,
        is_map: bool,
        paths: &[&[&str]],
        visit: Visit<'_, 'a>,
    ) -> Result<Value<'a>, Error> {
        let (views, other) = (self.views, list.other.unwrap_or(Value::EMPTY));
        let to_value = is_map.then_some(Step::Field(0, 1));
        let mut pairing = views.pairing([other, list.value], list.ty);
        if self.pairs_by_order {
            pairing.by_order();
        }
        let (others, mut rows) = (views.rows(other), Vec::new());
        for ((index, row), origin) in views.rows(list.value).iter().enumerate().zip(pairing.origins()) {
            let other = origin.map(|origin| others.at(origin)).or_else(|| self.moved(row, list.ty));
            let at = list.at.item(index, views.arena);
            rows.push(match to_value {
                Some(step) => {
                    let (ty, other) =
                        (views.program.part_type(list.ty, step), other.map(|entry| entry.half(1)));
                    let value = self.rewritten(
                        Field { value: row.half(1), other, ty, at: at.field(0, 1, views.arena) },
                        paths,
                        visit,
                    )?;
                    Value::pair(row.half(0), value, views.arena)
                }
                None => self.rewritten(Field { value: row, other, ty: list.ty, at }, paths, visit)?,
            });
        }
        Ok(views.like(list.value, &rows))
    }

    /// The same row in another list of the other view.
    fn moved(&self, row: Value<'a>, ty: TypeId) -> Option<Value<'a>> {
        let [own, other] = &self.censuses;
        other
            .namesakes(row, ty)
            .filter(|rows| rows.count == 1 && own.count(row, ty) == 1)
            .map(|rows| rows.first)
    }
}
