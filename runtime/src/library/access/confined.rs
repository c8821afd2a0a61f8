//! `confined`: no item leaves the view by an edit, and none takes the key of another.

use super::refusal;
use crate::core::value::Value;
use crate::error::Error;
use crate::library::maps::Keys;
use crate::library::terms::{Type, TypeId};
use crate::library::views::{Census, Views};
use crate::memory::with_stack;

/// Fails unless each row that the edit has changed or added shows.
pub(super) fn check_rows<'a>(views: Views<'a>, [old, edited, shown]: [Value<'a>; 3]) -> Result<(), Error> {
    check_part(views, Some(old), [edited, shown], views.ty(), "view")
}

fn check_part<'a>(
    views: Views<'a>,
    old: Option<Value<'a>>,
    [edited, shown]: [Value<'a>; 2],
    ty: TypeId,
    place: &str,
) -> Result<(), Error> {
    const LEAVES: &str = "would no longer be in the view";
    let is_untouched = |old: Option<Value<'a>>, own| old.is_some_and(|old| old.equals(own));
    with_stack(|| match (views.program.ty(ty), edited.data(), shown.data()) {
        _ if is_untouched(old, edited) => Ok(()),
        (Type::List(row), ..) => {
            let (before, mut after) = (old.unwrap_or(Value::EMPTY), views.pairing([shown, edited], row));
            // A row without a key may read back in another form. One that has come into view does not stand for it.
            let entered = views.origins([before, shown], row);
            if views.key_step(row).is_none()
                && shown.len() == edited.len()
                && entered.iter().any(Option::is_none)
            {
                after.by_order();
            }
            let [olds, rows, news] = [before, edited, shown].map(|list| views.rows(list));
            let pairs = views.origins([before, edited], row).into_iter().zip(after.origins());
            pairs.enumerate().try_for_each(|(index, (old, new))| {
                let (own, old, place) =
                    (rows.at(index), old.map(|at| olds.at(at)), format!("{place}[{index}]"));
                match new {
                    Some(new) => check_part(views, old, [own, news.at(new)], row, &place),
                    None if is_untouched(old, own) => Ok(()),
                    None => Err(refusal(&place, LEAVES)),
                }
            })
        }
        (_, Some((tag, owns)), Some((new_tag, news))) if tag == new_tag => {
            views.fields(ty, tag, place).into_iter().enumerate().try_for_each(|(at, (step, ty, place))| {
                let old = old.and_then(|old| old.part(step, views.arena));
                check_part(views, old, [owns[at], news[at]], ty, &place)
            })
        }
        (_, Some((_, [_, ..])), Some((_, []))) => Err(refusal(place, LEAVES)),
        _ => Ok(()),
    })
}

/// Fails if a list of the new source has a key more often than any of the old one has, and more than once.
pub(super) fn check_keys<'a>(
    views: Views<'a>,
    sources: [Value<'a>; 2],
    edited: Value<'a>,
) -> Result<(), Error> {
    let doubles = |source| {
        let (parts, mut found) = (views.program.source_parts(source), Vec::new());
        parts.into_iter().for_each(|(part, ty)| gather_doubles(views, part, ty, &mut found));
        found
    };
    let new = doubles(sources[1]);
    let mut old = if new.is_empty() { Vec::new() } else { doubles(sources[0]) };
    for (ty, key) in new {
        let Some(known) = old.iter().position(|own| own.0 == ty && own.1.equals(key)) else {
            let census = Census::of(edited, views);
            let has_key = |row, ty| views.key_of(row, ty).is_some_and(|own| own.equals(key));
            let rows = census.all().iter().find(|rows| has_key(rows.first, rows.ty));
            return Err(refusal(rows.map_or("view", |rows| &rows.place), "has the key of another item"));
        };
        old.swap_remove(known);
    }
    Ok(())
}

/// Notes a key once for each further item of a list that has it.
fn gather_doubles<'a>(views: Views<'a>, value: Value<'a>, ty: TypeId, found: &mut Vec<(TypeId, Value<'a>)>) {
    with_stack(|| match (views.program.ty(ty), value.data()) {
        _ if value.is_carried() => {}
        (Type::List(item), _) if matches!(views.program.ty(item), Type::Data(..) | Type::List(_)) => {
            let path = views.program.key_path(item).or_else(|| Some(vec![views.key_step(item)?]));
            let mut keys = Keys::default();
            for own in views.rows(value).iter() {
                let key = path
                    .as_ref()
                    .and_then(|path| path.iter().try_fold(own, |whole, &step| whole.part(step, views.arena)));
                found.extend(key.filter(|key| keys.find(*key).is_some()).map(|key| (item, key)));
                key.into_iter().for_each(|key| _ = keys.number(key));
                gather_doubles(views, own, item, found);
            }
        }
        (own, Some((tag, parts))) => {
            parts
                .iter()
                .zip(own.fields(tag))
                .for_each(|(part, field)| gather_doubles(views, *part, field.1, found));
        }
        _ => {}
    })
}
