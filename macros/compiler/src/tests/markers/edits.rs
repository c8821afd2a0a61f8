//! Edits of a view that remove nothing: they change, add, reorder and move.

use synbit_runtime::Arena;
use synbit_runtime::program::{Program, Step, Type, TypeId};
use synbit_runtime::value::Value;

use super::{Names, sample};

/// A part of the view.
#[derive(Clone)]
struct Part<'a> {
    path: Vec<Step>,
    field: &'a str,
    ty: TypeId,
}

struct Editor<'e, 'a> {
    program: &'a Program<'a>,
    view: Value<'a>,
    names: &'e mut Names,
    arena: &'a Arena,
}

/// The view after a few edits, or after one if its items are `plain`.
pub fn edited<'a>(
    program: &'a Program<'a>,
    view: Value<'a>,
    is_plain: bool,
    names: &mut Names,
    arena: &'a Arena,
) -> Value<'a> {
    let wanted = if is_plain { 1 } else { names.rng.usize(1..4) };
    let mut editor = Editor { program, view, names, arena };
    (0..20).filter_map(|_| editor.edit()).take(wanted).for_each(drop);
    editor.view
}

impl<'a> Editor<'_, 'a> {
    fn edit(&mut self) -> Option<()> {
        match self.names.rng.usize(..6) {
            0 => self.change(),
            1 => self.switch(),
            2 => self.add(),
            3 => self.swap(),
            _ => self.relocate(),
        }
    }

    fn change(&mut self) -> Option<()> {
        let is_editable =
            |part: &Part<'_>, ty| matches!(ty, Type::Text) && !["key", "id"].contains(&part.field);
        let text = self.any_part(is_editable)?;
        let new = sample(self.program, ("", text.ty), 0, self.names, self.arena);
        self.set(&text.path, new)
    }

    /// Flips a flag, or fills a `None`.
    fn switch(&mut self) -> Option<()> {
        let choice = self.any_part(|_, ty| matches!(ty, Type::Data(_, _, [_, _])))?;
        let (tag @ (0 | 1), []) = self.at(&choice.path)?.data()? else { return None };
        let fields = self.program.ty(choice.ty).fields(1 - tag).iter();
        let fields: Vec<_> =
            fields.map(|&field| sample(self.program, field, 1, self.names, self.arena)).collect();
        self.set(&choice.path, Value::Data(1 - tag, self.arena.alloc_slice_copy(&fields)))
    }

    fn add(&mut self) -> Option<()> {
        let list = self.any_part(|_, ty| matches!(ty, Type::List(_)))?;
        let item = sample(
            self.program,
            ("", self.program.part_type(list.ty, Step::Item(0))),
            0,
            self.names,
            self.arena,
        );
        self.insert(&list.path, item)
    }

    /// Swaps two records with keys, or two items.
    fn swap(&mut self) -> Option<()> {
        let is_movable = |part: &Part<'_>, ty: Type<'_>| {
            matches!(part.path.last(), Some(Step::Item(_)))
                || ty.fields(0).first().is_some_and(|field| field.0 == "id")
        };
        let first = self.any_part(is_movable)?;
        let is_apart =
            |part: &Part<'_>| !part.path.starts_with(&first.path) && !first.path.starts_with(&part.path);
        let second =
            self.any_part(|part, ty| part.ty == first.ty && is_apart(part) && is_movable(part, ty))?;
        let [this, that] = [self.at(&first.path)?, self.at(&second.path)?];
        self.set(&first.path, that)?;
        self.set(&second.path, this)
    }

    /// Takes an item out of its list, and puts it into that or another.
    fn relocate(&mut self) -> Option<()> {
        let from = self.any_part(|_, ty| matches!(ty, Type::List(_)))?;
        let mut items: Vec<_> = self.at(&from.path)?.iter().collect();
        let index = self.names.rng.choice(0..items.len())?;
        let item = items.remove(index);
        self.set(&from.path, Value::list(&items, self.arena))?;
        let to = self.any_part(|part, _| part.ty == from.ty)?;
        self.insert(&to.path, item)
    }

    fn insert(&mut self, list: &[Step], item: Value<'a>) -> Option<()> {
        let mut items: Vec<_> = self.at(list)?.iter().collect();
        items.insert(self.names.rng.usize(..=items.len()), item);
        self.set(list, Value::list(&items, self.arena))
    }

    fn any_part(&mut self, is_fit: impl Fn(&Part<'a>, Type<'a>) -> bool) -> Option<Part<'a>> {
        let mut parts = vec![Part { path: Vec::new(), field: "", ty: self.program.functions[0].result }];
        let mut next = 0;
        while let Some(whole) = parts.get(next).cloned() {
            let value = self.at(&whole.path)?;
            let part = |step, field| Part {
                path: [&whole.path[..], &[step]].concat(),
                field,
                ty: self.program.part_type(whole.ty, step),
            };
            parts.extend((0..value.len() as u32).map(|index| part(Step::Item(index), "")));
            if let Some((tag, _)) = value.data() {
                let fields = (0..).zip(self.program.ty(whole.ty).fields(tag));
                parts.extend(fields.map(|(index, field)| part(Step::Field(tag, index), field.0)));
            }
            next += 1;
        }
        parts.retain(|part| is_fit(part, self.program.ty(part.ty)));
        self.names.rng.choice(parts)
    }

    fn at(&self, path: &[Step]) -> Option<Value<'a>> {
        path.iter().try_fold(self.view, |whole, &step| whole.part(step, self.arena))
    }

    fn set(&mut self, path: &[Step], value: Value<'a>) -> Option<()> {
        match path.split_last() {
            Some((&step, above)) => self.set(above, self.at(above)?.with_part(step, value, self.arena))?,
            None => self.view = value,
        }
        Some(())
    }
}
