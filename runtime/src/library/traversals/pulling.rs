//! An edit of a window as one of the whole list, whose later items may move into it.

use std::ops::Range;

use crate::core::value::Value;
use crate::core::{Editor, Item, Origin, Outcome, Run, Want};
use crate::library::Machine;
use crate::library::terms::{Step, TypeId};
use crate::memory::{Arena, HashMap};

/// Wants `before`, then `want`, then `after`, where the stretch between had `old_len` items.
pub(crate) fn surrounded<'a>(
    before: Value<'a>,
    want: Want<'a>,
    old_len: usize,
    after: Value<'a>,
    arena: &'a Arena,
) -> Want<'a> {
    let (start, at) = (before.len(), want.at().shifted(-(before.len() as isize), arena));
    let Some(edit) = want.edit_of(old_len) else {
        return Want::all(before.join(want.value.join(after, arena), arena), at);
    };
    let mut editor = Editor::new(arena);
    editor.keep(0, before);
    edit.add_to(&mut editor, want.value, start);
    editor.keep(start + old_len, after);
    editor.finish(start + old_len + after.len(), at)
}

/// An item that has moved into a window from behind it.
pub(crate) struct Pulled {
    /// Its index in the window, and in the old list.
    position: usize,
    origin: usize,
}

/// `whole`, which has the edited `window` within the old list of `old_len` items, less the items that were
/// `pulled` from behind it.
pub(crate) fn with_pulled<'a>(
    whole: Want<'a>,
    pulled: &[Pulled],
    window: Range<usize>,
    old_len: usize,
    arena: &'a Arena,
) -> Want<'a> {
    if pulled.is_empty() {
        return whole;
    }
    let mut items: Vec<_> = whole.items(old_len, arena).map(Some).collect();
    let len = items.len();
    for &Pulled { position, origin } in pulled {
        items[len - (old_len - origin)] = None;
        if let Some(item) = &mut items[window.start + position] {
            *item = Item { want: item.want.whole(whole.at(), arena), origin: Origin::Kept(origin) };
        }
    }
    let edit = Want::edit(&items.into_iter().flatten().collect::<Vec<_>>(), old_len, whole.at(), arena);
    if whole.edit_of(old_len).is_some() { edit } else { Want::all(edit.value, whole.at()) }
}

/// The items of `want` whose keys lie behind `window` in the `old` list. No item can come from before the
/// window, as that would shift it.
pub(crate) fn pulled_in<'a>(
    machine: &mut Machine<'a>,
    want: Want<'a>,
    old: Value<'a>,
    list_type: TypeId,
    window: Range<usize>,
) -> Outcome<Vec<Pulled>> {
    let path = machine.program.key_path(machine.program.part_type(list_type, Step::Item(0)));
    let Some(path) = path.filter(|_| !old.is_open()) else { return Ok(Vec::new()) };
    let key = |item| machine.follow(item, &path).filter(|key| !key.is_open());
    let (start, end) = (window.start.min(old.len()), window.end.min(old.len()));
    let keeps_its_key = |(position, run): (usize, Run<'a>)| {
        let Run::One(_, origin) = run else { return true };
        let own = origin.index().and_then(|index| key(old.at(start + index)));
        own.zip(key(want.value.at(position))).is_some_and(|(own, new)| own.equals(new))
    };
    if want.edit_of(end - start).is_some_and(|edit| edit.placed_runs().all(keeps_its_key)) {
        return Ok(Vec::new());
    }
    let mut wanted = HashMap::<_, Vec<_>>::default();
    for (position, key) in want.value.iter().enumerate().filter_map(|(at, item)| Some((at, key(item)?))) {
        wanted.entry(key.digest()).or_default().push((position, key));
    }
    let (mut pulled, mut unclaimed) = (Vec::new(), wanted.values().map(Vec::len).sum::<usize>());
    for range in [start..end, end..old.len(), 0..start] {
        for (origin, item) in range.clone().zip(old.slice(range, machine.arena).iter()) {
            if unclaimed == 0 {
                break;
            }
            let claim = |key: Value<'a>| {
                let alike = wanted.get_mut(&key.digest())?;
                Some(alike.remove(alike.iter().position(|(_, own)| own.equals(key))?).0)
            };
            let Some(position) = key(item).and_then(claim) else { continue };
            unclaimed -= 1;
            if origin < start {
                let at = want.at().item(position, machine.arena);
                return Err(machine.refuse(at, "has the key of an item that lies before the ones shown"));
            }
            pulled.extend((origin >= end).then_some(Pulled { position, origin }));
        }
    }
    Ok(pulled)
}
