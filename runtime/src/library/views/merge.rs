//! The three-way merge of a view that a user has edited with the one that the source has by now.

use super::{Census, Views};
use crate::core::value::Value;
use crate::error::{Error, ErrorKind};
use crate::library::maps::Keys;
use crate::library::terms::{Type, TypeId};
use crate::library::tolerance::is_placeholder;
use crate::memory::with_stack;

const CHANGED: &str = "was changed by someone else meanwhile";
const REMOVED: &str = "was removed by someone else meanwhile";

struct Merge<'a> {
    views: Views<'a>,
    conflicts: Vec<Error>,
}

/// A row on one side, with its index in the base.
type Row<'a> = (Value<'a>, Option<usize>);

impl<'a> Views<'a> {
    /// `current`, with what `edited` has changed since `base`.
    pub fn merged(&self, sides @ [base, edited, current]: [Value<'a>; 3]) -> Result<Value<'a>, Error> {
        let mut merge = Merge { views: *self, conflicts: Vec::new() };
        let merged = merge.values(sides, self.ty(), "view");
        if merge.conflicts.is_empty() && !base.equals(current) {
            merge.moves([base, edited, current, merged].map(|view| Census::of(view, *self)));
        }
        Error::of_all(merge.conflicts).map_or(Ok(merged), Err)
    }
}

impl<'a> Merge<'a> {
    fn conflict(&mut self, place: &str, reason: &str) {
        self.conflicts.push(Error::new(ErrorKind::Conflict, Some(place.into()), reason.into()));
    }

    fn values(
        &mut self,
        sides @ [base, edited, current]: [Value<'a>; 3],
        ty: TypeId,
        place: &str,
    ) -> Value<'a> {
        if base.equals(edited) || edited.equals(current) {
            return current;
        } else if base.equals(current) {
            return edited;
        }
        with_stack(|| match (self.views.program.ty(ty), sides.map(Value::data)) {
            (Type::List(row), _) => self.lists(sides, row, place),
            (_, [Some((tag, base)), Some((own, edited)), Some((other, current))])
                if [own, other] == [tag; 2] =>
            {
                let fields = self.views.fields(ty, tag, place).into_iter().enumerate();
                let merged: Vec<_> = fields
                    .map(|(at, (_, ty, place))| self.values([base[at], edited[at], current[at]], ty, &place))
                    .collect();
                Value::Data(tag, self.views.arena.alloc_slice_copy(&merged))
            }
            _ => {
                self.conflict(place, CHANGED);
                current
            }
        })
    }

    fn lists(&mut self, [base, edited, current]: [Value<'a>; 3], ty: TypeId, place: &str) -> Value<'a> {
        let (views, olds, is_map) = (self.views, self.views.rows(base), current.table().is_some());
        let [mut own, mut others] = [edited, current].map(|side| {
            views.rows(side).iter().zip(views.origins([base, side], ty)).collect::<Vec<Row<'a>>>()
        });
        let (in_own, in_others) = (indices(&own, olds.len()), indices(&others, olds.len()));
        let name = |row: Value<'a>| match is_map {
            true => row.half(0),
            false => views.key_of(row, ty).filter(|key| !is_placeholder(*key)).unwrap_or(row),
        };
        let (mut names, mut added) = (Keys::default(), Vec::new());
        for &(row, _) in others.iter().filter(|row| row.1.is_none()) {
            added.extend((names.number(name(row)) == added.len()).then_some(row));
        }
        let mut is_kept = Vec::new();
        for (index, (row, origin)) in own.iter_mut().enumerate() {
            let place = format!("{place}[{index}]");
            is_kept.push(match origin.map(|origin| (olds.at(origin), in_others[origin])) {
                Some((old, Some(other))) => {
                    *row = self.values([old, *row, others[other].0], ty, &place);
                    others[other].0 = *row;
                    true
                }
                Some((old, None)) => {
                    (!old.equals(*row)).then(|| self.conflict(&place, REMOVED));
                    false
                }
                None => {
                    let twin = names.find(name(*row)).map(|number| added[number]);
                    if twin.is_some_and(|twin| !twin.equals(*row)) {
                        self.conflict(&place, "has the key of an item that someone else added meanwhile");
                    }
                    twin.is_none()
                }
            });
        }
        let is_removed = |origin: usize| in_own[origin].is_none();
        if others
            .iter()
            .any(|&(row, origin)| origin.is_some_and(|own| is_removed(own) && !olds.at(own).equals(row)))
        {
            self.conflict(place, "lacks an item that someone else changed meanwhile");
        }
        others.retain(|row| !row.1.is_some_and(is_removed));
        let own: Vec<_> =
            own.into_iter().zip(is_kept).filter_map(|(row, is_kept)| is_kept.then_some(row)).collect();

        let order = |rows: &[Row<'a>]| rows.iter().filter_map(|row| row.1).collect::<Vec<_>>();
        let is_moved = !is_map && !order(&own).is_sorted();
        if is_moved && !order(&others).is_sorted() && order(&own) != order(&others) {
            self.conflict(place, "was put in another order by someone else meanwhile");
        }
        let (leading, following) = if is_moved { (own, others) } else { (others, own) };
        views.like(current, &interleaved(&leading, &following, olds.len()))
    }

    /// Each list is merged on its own, which would double a row that both sides have moved, or bring a removed one back.
    fn moves(&mut self, [base, edited, current, merged]: [Census<'a>; 4]) {
        for rows in edited.all().iter().filter(|rows| rows.count == 1) {
            match [&base, &current, &merged].map(|side| side.count(rows.first, rows.ty)) {
                [1, 0, 1] => self.conflict(&rows.place, REMOVED),
                [1, 1, 2] => self.conflict(&rows.place, "was moved elsewhere by someone else meanwhile"),
                _ => {}
            }
        }
        for rows in current.all().iter().filter(|rows| rows.count == 1) {
            if [&base, &edited, &merged].map(|side| side.count(rows.first, rows.ty)) == [1, 0, 1] {
                self.conflict("view", "lacks an item that someone else moved meanwhile");
            }
        }
    }
}

/// Where each row of the base is among `rows`.
fn indices(rows: &[Row<'_>], len: usize) -> Vec<Option<usize>> {
    let mut found = vec![None; len];
    for (index, origin) in rows.iter().enumerate().filter_map(|(index, row)| Some((index, row.1?))) {
        found[origin] = Some(index);
    }
    found
}

/// The `leading` rows, with each new one of the `following` before the old row that comes next there.
fn interleaved<'a>(leading: &[Row<'a>], following: &[Row<'a>], len: usize) -> Vec<Value<'a>> {
    let (mut before, mut waiting) = (vec![Vec::new(); len], Vec::new());
    for &(row, origin) in following {
        match origin {
            Some(origin) => before[origin] = std::mem::take(&mut waiting),
            None => waiting.push(row),
        }
    }
    let mut rows = Vec::new();
    for &(row, origin) in leading {
        rows.extend(origin.iter().flat_map(|&origin| &before[origin]));
        rows.push(row);
    }
    rows.extend(waiting);
    rows
}
