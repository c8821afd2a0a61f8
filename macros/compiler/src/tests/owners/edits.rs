//! Edits of a view that remove nothing: they change, add, reorder and move.

use synbit_runtime::Arena;
use synbit_runtime::program::{Program, Step, Type};
use synbit_runtime::value::Value;

use super::Lens;
use super::values::{Names, Part, parts, sample, with_item, with_part};

struct Editor<'e, 'a> {
    program: &'a Program<'a>,
    view: Value<'a>,
    names: &'e mut Names,
    arena: &'a Arena,
}

/// The view after a few edits, or after one if its items are `plain`.
pub fn edited<'a>(lens: &Lens<'a>, view: Value<'a>, names: &mut Names) -> Value<'a> {
    let wanted = if lens.subject.is_plain { 1 } else { names.rng.usize(1..4) };
    let mut editor = Editor { program: lens.program, view, names, arena: lens.arena };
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
        let is_editable = |part: &Part<'_>, ty| {
            matches!(ty, Type::Text | Type::Opaque(_)) && !["key", "id"].contains(&part.field)
        };
        let text = self.any_part(is_editable)?;
        let new = sample(self.program, ("", text.ty), 0, self.names, self.arena);
        self.set(&text.path, new)
    }

    /// Flips a flag, or fills a `None`.
    fn switch(&mut self) -> Option<()> {
        let choice = self.any_part(|_, ty| matches!(ty, Type::Data(_, _, [_, _])))?;
        let (tag @ (0 | 1), []) = choice.value.data()? else { return None };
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
        self.insert(&list, item)
    }

    /// Swaps two records with keys, or two items.
    fn swap(&mut self) -> Option<()> {
        let is_movable = |part: &Part<'_>, ty: Type<'_>| {
            part.is_item() || ty.fields(0).first().is_some_and(|field| field.0 == "id")
        };
        let first = self.any_part(is_movable)?;
        let is_apart = |part: &Part<'_>| !part.is_within(&first) && !first.is_within(part);
        let second =
            self.any_part(|part, ty| part.ty == first.ty && is_apart(part) && is_movable(part, ty))?;
        let [this, that] = [first.value, second.value];
        self.set(&first.path, that)?;
        self.set(&second.path, this)
    }

    /// Takes an item out of its list, and puts it into that or another.
    fn relocate(&mut self) -> Option<()> {
        let from = self.any_part(|_, ty| matches!(ty, Type::List(_)))?;
        let mut items: Vec<_> = from.value.iter().collect();
        let index = self.names.rng.choice(0..items.len())?;
        let item = items.remove(index);
        self.set(&from.path, Value::list(&items, self.arena))?;
        let to = self.any_part(|part, _| part.ty == from.ty)?;
        self.insert(&to, item)
    }

    fn insert(&mut self, list: &Part<'a>, item: Value<'a>) -> Option<()> {
        self.view = with_item(self.view, list, item, &mut self.names.rng, self.arena);
        Some(())
    }

    fn any_part(&mut self, is_fit: impl Fn(&Part<'a>, Type<'a>) -> bool) -> Option<Part<'a>> {
        let mut parts = parts(self.program, self.view, self.program.functions[0].result);
        parts.retain(|part| is_fit(part, self.program.ty(part.ty)));
        self.names.rng.choice(parts)
    }

    fn set(&mut self, path: &[Step], value: Value<'a>) -> Option<()> {
        self.view = with_part(self.view, path, value, self.arena);
        Some(())
    }
}
