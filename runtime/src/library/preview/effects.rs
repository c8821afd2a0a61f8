//! What an edit has done to a source, one line for each change.

use super::text::shown;
use crate::core::value::Value;
use crate::library::diff::{Identity, Pairing, unmoved};
use crate::library::origins::{Mark, Presence, Site};
use crate::library::primitives::by_keys;
use crate::library::terms::{Align, Machine, Step, Type};
use crate::library::views::field_place;
use crate::memory::with_stack;

pub(super) struct Effects<'e, 'a> {
    pub machine: &'e Machine<'a>,
    pub lines: Vec<String>,
}

impl<'a> Effects<'_, 'a> {
    /// Adds the changes from the value at `old`, whose view has been traced, to `new`.
    pub fn compare(&mut self, old: &'a Site<'a>, new: Value<'a>, place: &str) {
        let (program, ty) = (self.machine.program, self.machine.program.ty(old.ty));
        match (ty, old.value.data(), new.data()) {
            _ if old.value.equals(new) => {}
            (Type::List(_), ..) => with_stack(|| self.compare_lists(old, new, place)),
            (_, Some((tag, _)), Some((new_tag, fields))) if tag == new_tag => {
                for ((index, own), field) in (0..).zip(self.parts(old)).zip(fields) {
                    with_stack(|| self.compare(own, *field, &field_place(place, ty, tag, index)));
                }
            }
            (Type::Text, ..) if old.value.text().contains('\n') => {
                self.compare_lines([old.value.text(), new.text()], place)
            }
            _ => {
                let [before, after] = [old.value, new].map(|value| shown(program, value, old.ty));
                self.lines.push(format!("{place}: {before} -> {after}"));
            }
        }
    }

    fn parts(&self, site: &'a Site<'a>) -> &'a [Site<'a>] {
        site.parts(&Presence::default(), self.machine)
    }

    fn compare_lists(&mut self, old: &'a Site<'a>, new: Value<'a>, place: &str) {
        let (program, arena, is_map) =
            (self.machine.program, self.machine.arena, old.value.table().is_some());
        let (mut olds, ty) = (Vec::from_iter(self.parts(old)), program.part_type(old.ty, Step::Item(0)));
        let new = if is_map { by_keys(new.entries(), arena) } else { new }.flat(arena);
        if is_map {
            olds.sort_by(|a, b| {
                a.value.half(0).compare(b.value.half(0)).unwrap_or(std::cmp::Ordering::Equal)
            });
        }
        let at = |index: usize, item: Value<'a>| match is_map {
            true => {
                format!("{place}[{}]", shown(program, item.half(0), program.part_type(ty, Step::Field(0, 0))))
            }
            false => format!("{place}[{index}]"),
        };
        let content = |item: &'a Site<'a>| if is_map { &self.parts(item)[1] } else { item };
        let key =
            if is_map { Some(0) } else { program.ty(ty).fields(0).iter().position(|field| field.0 == "id") };
        let mut pairing =
            Pairing::new([Value::collected(olds.iter().map(|item| item.value), arena), new], arena);
        pairing.by_equality();
        pairing.in_full(Identity::by(key.map_or(Align::Likeness, Align::Key)), arena);
        let (origins, mut is_kept): (Vec<_>, _) = (pairing.origins().collect(), vec![false; olds.len()]);
        origins.iter().flatten().for_each(|&origin| is_kept[origin] = true);
        let contents: Vec<_> = olds.iter().map(|item| content(item)).collect();

        for index in (0..olds.len()).filter(|&index| !is_kept[index]) {
            let hidden = self.hidden_fields(contents[index]);
            let hidden = if hidden.is_empty() { hidden } else { format!(", with its hidden {hidden}") };
            self.lines.push(format!("{} is removed{hidden}", at(index, olds[index].value)));
        }
        for (index, item) in new.iter().enumerate() {
            let (own, own_type) =
                if is_map { (item.half(1), program.part_type(ty, Step::Field(0, 1))) } else { (item, ty) };
            match origins[index] {
                Some(origin) => self.compare(contents[origin], own, &at(origin, item)),
                None => {
                    self.lines.push(format!("{} is new: {}", at(index, item), shown(program, own, own_type)))
                }
            }
        }
        self.add_moves(&origins, |index| format!("{place}[{index}]"));
    }

    fn hidden_fields(&self, record: &'a Site<'a>) -> String {
        let program = self.machine.program;
        let names = program.ty(record.ty).fields(record.value.data().map_or(0, |data| data.0));
        let hidden = self
            .parts(record)
            .iter()
            .zip(names)
            .filter(|(own, _)| own.shown_whole().is_none() && !own.has(Mark::InView));
        let fields = hidden.map(|(own, field)| format!("{}: {}", field.0, shown(program, own.value, own.ty)));
        fields.collect::<Vec<_>>().join(", ")
    }

    fn add_moves(&mut self, origins: &[Option<usize>], at: impl Fn(usize) -> String) {
        let kept = || origins.iter().enumerate().filter_map(|(index, origin)| Some((index, (*origin)?)));
        if let [(first, second), (_, other)] =
            kept().filter(|(index, origin)| index != origin).take(3).collect::<Vec<_>>()[..]
            && first == other
        {
            return self.lines.push(format!("{} and {} change places", at(first), at(second)));
        }
        let staying = unmoved(kept().map(|(_, origin)| origin));
        let moved = kept().filter(|(_, origin)| staying.binary_search(origin).is_err());
        self.lines.extend(moved.map(|(index, origin)| format!("{} moves to {}", at(origin), at(index))));
    }

    fn compare_lines(&mut self, texts: [&'a str; 2], place: &str) {
        let (arena, known) = (self.machine.arena, self.lines.len());
        let [olds, news] =
            texts.map(|text| Value::collected(text.lines().map(Value::Text), arena).flat(arena));
        let mut pairing = Pairing::new([olds, news], arena);
        pairing.in_full(Identity::by(Align::Likeness), arena);
        let (origins, mut is_kept): (Vec<_>, _) = (pairing.origins().collect(), vec![false; olds.len()]);
        origins.iter().flatten().for_each(|&origin| is_kept[origin] = true);
        let at = |index: usize| format!("line {} of {place}", index + 1);
        let removed = (0..olds.len()).filter(|&index| !is_kept[index]);
        self.lines
            .extend(removed.map(|index| format!("{} is removed: {:?}", at(index), olds.at(index).text())));
        for (index, line) in news.iter().map(Value::text).enumerate() {
            match origins[index].map(|origin| (origin, olds.at(origin).text())) {
                Some((_, old)) if old == line => {}
                Some((origin, old)) => self.lines.push(format!("{}: {old:?} -> {line:?}", at(origin))),
                None => self.lines.push(format!("{} is new: {line:?}", at(index))),
            }
        }
        self.add_moves(&origins, at);
        self.lines.extend((self.lines.len() == known).then(|| format!("{place} has other line endings")));
    }
}
