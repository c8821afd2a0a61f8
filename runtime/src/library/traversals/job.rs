//! What all traversals do on their way back.

use super::align::{Aligned, aligned};
use super::body::get_item;
use super::forward::{get_traversal, next_state};
use super::pulling::surrounded;
use crate::core::value::Value;
use crate::core::{Editor, FirstFailure, Item, Mask, Origin, Outcome, WOULD_PANIC, Want};
use crate::library::diff::changes;
use crate::library::fresh::fresh;
use crate::library::hidden::{Site, at_site};
use crate::library::terms::{Align, Expr, Resize, Traversal, Traverse};
use crate::library::tolerance::{Excuse, tolerates};
use crate::library::{Machine, linked};

/// A traversal on its way back.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub traverse: &'a Traverse<'a>,
    /// The list that it ran over. It is in its flat form, unless it is only searched.
    pub items: Value<'a>,
    pub want: Want<'a>,
    /// If the items are the pairs of a scan, the state that a new one meets.
    pub state: Option<Value<'a>>,
}

/// Gives the new list for a traversal's operand, unless it is the old one.
pub(crate) type Edits<'a> = fn(&mut Machine<'a>, Job<'a>) -> Outcome<Option<Want<'a>>>;

#[inline(never)]
pub(super) fn put_job<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    want: &Want<'a>,
    edits: Edits<'a>,
) -> Outcome {
    let list = machine.old(&traverse.list, traverse.list_type, want.at())?;
    let items = machine.unfolded(list);
    let is_searched = traverse.kind() == Traversal::FindMap && traverse.scan().is_none();
    let items = if is_searched { items.settled() } else { items.flat(machine.arena) };
    let mut job = Job { traverse, items, want: *want, state: None };
    let edited = match traverse.scan() {
        Some(_) => linked(machine, machine.program.library.parts.scans)?(machine, &mut job, edits),
        None => edits(machine, job),
    }?;
    // Each item has been checked on its own.
    tolerates(machine, want.at());
    let edited = edited.unwrap_or(Want::unchanged(list));
    if !(edited.value.is_empty() && matches!(traverse.kind(), Traversal::FilterMap | Traversal::FindMap))
        || edited.is_idle()
    {
        return put_traversed(machine, job, edited);
    }
    // Some lists cannot be empty, such as the pieces of a text. An item that does not show will do.
    let mut first = FirstFailure::default();
    let with_hidden_item = |machine: &mut Machine<'a>| {
        let nothing = want.derive(Value::NONE, machine.arena);
        let item = put_new_item(machine, job, nothing, nothing)?;
        put_traversed(machine, job, Want::edit(&[item], job.items.len(), want.at(), machine.arena))
    };
    let outcome = machine.attempt(&mut first, |machine| put_traversed(machine, job, edited))?;
    if outcome.is_some() || machine.attempt(&mut first, with_hidden_item)?.is_some() {
        return Ok(());
    }
    Err(machine.give_up(&first, want, ""))
}

/// Puts the edited list into the traversal's operand.
fn put_traversed<'a>(
    machine: &mut Machine<'a>,
    Job { traverse, want, .. }: Job<'a>,
    edited: Want<'a>,
) -> Outcome {
    // Whether the order of a map's entries matters shows only in the whole view.
    let reorderings = machine.library.reorderings;
    if machine.put_operand(&traverse.list, &edited)? || machine.library.reorderings != reorderings {
        return Ok(());
    }
    let actual = get_traversal(machine, traverse, false);
    let Some(actual) = machine.optional(actual)? else { return Err(machine.refuse(want.at(), WOULD_PANIC)) };
    machine.expect_again(
        want,
        actual,
        "would not read back the same, as the edit changes what a later step reads",
    )
}

/// The new list for the traversal's operand, unless it is the old one.
pub(super) fn edited<'a>(machine: &Machine<'a>, job: Job<'a>, editor: Editor<'a>) -> Option<Want<'a>> {
    let base = job.items.len();
    (!editor.is_idle(base)).then(|| editor.finish(base, job.want.at().derived(machine.arena)))
}

/// The items of the wanted list, each with the one of `old` that it continues.
pub(super) fn aligned_for<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    old: Value<'a>,
) -> Outcome<Aligned<'a>> {
    // Another part of the view has already said which items there are. Under a filter, it may have shown others.
    let is_decided = machine.is_decided(&job.traverse.list) && old.len() == job.want.value.len();
    let has_keys =
        |field: usize| old.iter().all(|view| view.fields().get(field).is_some_and(|key| !key.is_open()));
    let align = match Align::from_way(machine.way(job.traverse.align)) {
        Align::Key(field) if is_decided && job.traverse.may_hide && has_keys(field) => Align::Key(field),
        _ if is_decided => Align::Position,
        align => align,
    };
    let aligned = aligned(machine, job.want, old, align, Some(job.traverse));
    let kept = aligned.origins().flatten().count();
    if kept < old.len() && align != Align::Position && machine.program.library.parts.opaque_types.is_some() {
        refuse_indistinct(machine, job.want, old)?;
    }
    let first_new = || aligned.items().find(|item| matches!(item.origin, Origin::New)).map(|item| item.want);
    let added = if kept < job.want.value.len() { first_new() } else { None };
    allow_resize(machine, job, added, kept < old.len())?;
    Ok(aligned)
}

/// An opaque value that holds a NaN equals nothing, not even its own copy. Fails if the edit removes some of the items
/// that are such values and keeps others, as nothing says which.
#[cold]
fn refuse_indistinct<'a>(machine: &mut Machine<'a>, want: Want<'a>, old: Value<'a>) -> Outcome {
    let is_indistinct = |item: &Value<'a>| matches!(item.settled(), Value::Opaque(own) if !own.equals(own));
    let [before, after] = [old, want.value].map(|list| list.iter().filter(is_indistinct).count());
    if (1..before).contains(&after) && want.edit_of(old.len()).is_none() {
        return Err(machine.refuse(want.at(), "lacks one of several items that `==` cannot tell apart"));
    }
    Ok(())
}

pub(super) fn allow_resize<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    added: Option<Want<'a>>,
    removes: bool,
) -> Outcome {
    if added.is_none() && !removes {
        return Ok(());
    }
    // An item that has left one list may have joined another, whose view knows nothing of that.
    if machine.library.tolerance.find(Excuse::Left).is_some() && !matches!(job.want.mask, Mask::Edit(_)) {
        return Err(machine.refuse(
            job.want.at(),
            "changes its items while another item leaves its list; apply one edit at a time",
        ));
    }
    match (machine.choice(job.traverse.resize, Resize::ALL), added) {
        (Resize::NoAddition | Resize::Neither, Some(added)) => {
            Err(machine.refuse(added.at(), "is new, and this lens adds no items"))
        }
        (Resize::NoRemoval | Resize::Neither, _) if removes => {
            Err(machine.refuse(job.want.at(), "lacks an item, and this lens removes none"))
        }
        _ => Ok(()),
    }
}

/// What an item has to become for the traversal's body to give `want`.
pub(super) fn put_item<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    item: Value<'a>,
    want: Want<'a>,
) -> Outcome<Want<'a>> {
    let Traverse { slot, fixed, body, .. } = job.traverse;
    machine.reserve(0)?;
    let item = item.unlent();
    if job.state.is_some() && !fixed {
        machine.bind_pair(*slot, item);
    } else {
        machine.bind(*slot, item, *fixed);
    }
    let want = if machine.library.tolerance.is_on { edited_parts(machine, body, item, want)? } else { want };
    let mark = machine.mark();
    let site = |machine: &mut Machine<'a>| {
        let (Traverse { fresh, item_type, align, .. }, kind) = (*job.traverse, job.traverse.kind());
        let is_optional = matches!(kind, Traversal::FilterMap | Traversal::FindMap);
        let shown = want.option(machine.arena).filter(|_| is_optional).unwrap_or(want);
        let align = Some(Align::from_way(machine.way(align)));
        Site { frame: machine.frame(), fresh, ty: item_type, shown, align }
    };
    let outcome = at_site(machine, site, |machine| machine.explore(body, &want));
    machine.release(mark, *slot);
    outcome.map(|()| machine.slot(*slot))
}

/// What `want` changes of the view that `body` has of an old item.
#[cold]
fn edited_parts<'a>(
    machine: &mut Machine<'a>,
    body: &'a Expr<'a>,
    item: Value<'a>,
    want: Want<'a>,
) -> Outcome<Want<'a>> {
    if machine.is_switched() || item.is_open() {
        return Ok(want);
    }
    let old = machine.get(body);
    Ok(machine.optional(old)?.map_or(want, |old| changes(want, old, machine)))
}

/// A new item for which the traversal's body gives `want`. Its seeds see `shown` as the view.
pub(super) fn put_new_item<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    want: Want<'a>,
    shown: Want<'a>,
) -> Outcome<Item<'a>> {
    let fresh = fresh(machine, job.traverse.fresh, job.traverse.item_type, shown)?;
    let fresh = job
        .state
        .map_or(fresh, |state| Value::pair(state, machine.unfolded(fresh).fields()[1], machine.arena));
    let was_adding = std::mem::replace(&mut machine.library.tolerance.is_adding, true);
    let item = machine.as_switched(|machine| put_item(machine, job, fresh, want));
    machine.library.tolerance.is_adding = was_adding;
    let item = item?;
    Ok(Item::new(if item.is_idle() || job.state.is_some() {
        shown.derive(item.value, machine.arena)
    } else {
        item
    }))
}

/// The `edits` of a traversal of a scan. The `job` is given its state.
pub(crate) fn edit_scanned<'a>(
    machine: &mut Machine<'a>,
    job: &mut Job<'a>,
    edits: Edits<'a>,
) -> Outcome<Option<Want<'a>>> {
    let breaker;
    (*job, breaker) = before_break(machine, *job)?;
    Ok(edits(machine, *job)?.map(|edited| match breaker.is_empty() {
        true => edited,
        false => surrounded(Value::EMPTY, edited, job.items.len(), breaker, machine.arena),
    }))
}

/// The job with its state, and less the last pair if that only stops the scan.
fn before_break<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<(Job<'a>, Value<'a>)> {
    let Some(scan) = job.traverse.scan() else { return Ok((job, Value::EMPTY)) };
    let Some(last) = job.items.last() else {
        let state = scan.start.map(|start| machine.get(start)).transpose()?;
        return Ok((Job { state, ..job }, Value::EMPTY));
    };
    if let state @ Some(_) = next_state(machine, scan, last)? {
        return Ok((Job { state, ..job }, Value::EMPTY));
    }
    let job = Job { state: Some(last.fields()[0]), ..job };
    let is_group = matches!(job.traverse.kind(), Traversal::Flatten | Traversal::FlatMap);
    let view = get_item(machine, job.traverse, last)?;
    Ok(match if is_group { view.is_empty() } else { view.option().is_none() } {
        true => (
            Job { items: job.items.slice(0..job.items.len() - 1, machine.arena), ..job },
            Value::list(&[last], machine.arena),
        ),
        false => (job, Value::EMPTY),
    })
}
