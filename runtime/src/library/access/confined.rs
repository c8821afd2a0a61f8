//! `confined`: no item leaves the view by an edit.

use super::refusal;
use crate::core::value::Value;
use crate::error::Error;
use crate::library::terms::{Type, TypeId};
use crate::library::views::Views;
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
