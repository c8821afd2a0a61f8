//! Items that are gathered in groups: under a key, or under the heading before them.

use super::definition::{Role, lens, table};
use super::operands::count;
use super::operation::{NO_WAY_BACK, Operation};
use super::tables::by_keys;
use crate::core::value::Value;
use crate::core::{Editor, Item, Origin, Outcome, Want};
use crate::library::diff::{Identity, known, origins_by_headings, origins_in_groups};
use crate::library::maps::{Keys, indexed};
use crate::library::terms::Step;
use crate::library::traversals::{aligned, aligned_by};
use crate::memory::Arena;

table! { GROUPS:
    /// A map of lists, with each value of a list of pairs added under its key.
    GROUP = lens(|x| Ok(indexed(by_keys(grouped(x.values[0], x.walked(1)?, x.arena), x.arena), x.arena)), put_grouped)
        .aligning().acting(Role::Group);
    GROUP_AS_LISTED = lens(|x| Ok(indexed(grouped(x.values[0], x.walked(1)?, x.arena), x.arena)), put_grouped)
        .aligning().acting(Role::Group);
    /// Takes a list of `Ok(group)` and `Err(member)`, and adds each member to the last group. The second operand
    /// is the field that lists the members, unless the group is that list.
    NEST = lens(|x| Ok(nested(x.walked(0)?, field(x.values[1]), x.arena)), put_nested).aligning().acting(Role::Nest);
}

fn grouped<'a>(before: Value<'a>, pairs: Value<'a>, arena: &'a Arena) -> Value<'a> {
    let (mut keys, mut groups) = (Keys::default(), Vec::new());
    for entry in before.iter() {
        keys.number(entry.half(0));
        groups.push((entry.half(0), entry.half(1).iter().collect::<Vec<_>>()));
    }
    for pair in pairs.iter() {
        let number = keys.number(pair.half(0));
        groups.extend((number == groups.len()).then(|| (pair.half(0), Vec::new())));
        groups[number].1.push(pair.half(1));
    }
    Value::collected(
        groups.iter().map(|(key, members)| Value::pair(*key, Value::list(members, arena), arena)),
        arena,
    )
}

/// A member keeps its place among the pairs wherever it moves, as far as the order within its group allows.
fn put_grouped<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (before, old, arena) = (op.read(0)?, op.old(1)?.flat(op.arena), op.arena);
    let (mut keys, mut members, mut sizes) = (Keys::default(), Vec::new(), Vec::new());
    let groups = by_keys(want.value.entries(), arena).flat(arena);
    for entry in groups.iter() {
        let own = before.find(entry.half(0)).map(Value::len);
        if entry.half(1).is_empty() && own.is_none() && !op.tolerates() {
            return op.refuse("has an empty group, and a group is there only for its items");
        }
        keys.number(entry.half(0));
        members.extend(
            entry
                .half(1)
                .iter()
                .skip(own.unwrap_or(0))
                .map(|member| Value::pair(entry.half(0), member, arena)),
        );
        sizes.push(entry.half(1).len().saturating_sub(own.unwrap_or(0)));
    }
    let mut order: Vec<_> = old.iter().map(|pair| keys.number(pair.half(0))).zip(0..).collect();
    order.sort_unstable();
    let olds = Value::collected(order.iter().map(|&(_, index)| old.at(index)), arena);
    let identity = Identity::by(op.align());
    let origins = origins_in_groups(op.machine, [olds, Value::list(&members, arena)], identity);
    let aligned: Vec<_> = members
        .into_iter()
        .zip(origins.into_iter().map(|at| known(at).map(|at| order[at as usize].1)))
        .collect();
    let (mut placed, mut rest) = (Vec::new(), &aligned[..]);
    for size in sizes {
        let own = rest.split_off(..size).unwrap_or_default();
        let mut places: Vec<_> = own.iter().filter_map(|(_, origin)| *origin).collect();
        places.sort_unstable_by(|a, b| b.cmp(a));
        for &(pair, origin) in own {
            let place = if origin.is_some() { places.pop() } else { places.last().copied() };
            placed.push((place.unwrap_or(usize::MAX), continued(op, pair, origin, old)));
        }
    }
    placed.sort_by_key(|(place, _)| *place);
    let edit = Editor::of(placed.into_iter().map(|(_, item)| item), arena);
    op.put_want(1, &edit.finish(old.len(), want.at().derived(arena)))?;
    if before.is_empty() { Ok(()) } else { op.check(NO_WAY_BACK) }
}

/// The item with this value, which continues the one at `origin` in the `old` list, if any.
fn continued<'a>(
    op: &Operation<'_, 'a>,
    value: Value<'a>,
    origin: Option<usize>,
    old: Value<'a>,
) -> Item<'a> {
    match origin {
        Some(index) if old.at(index).is_exactly(value) && !op.machine.is_switched() => {
            Item::untouched(index, old.at(index))
        }
        Some(index) => Item { want: op.wanting(value), origin: Origin::Kept(index) },
        None => Item::new(op.wanting(value)),
    }
}

fn field(index: Value<'_>) -> Option<Step> {
    index.option().map(|index| Step::Field(0, count(index) as u32))
}

fn members_of<'a>(group: Value<'a>, field: Option<Step>, arena: &'a Arena) -> Value<'a> {
    field.and_then(|field| group.part(field, arena)).unwrap_or(group)
}

fn with_members<'a>(
    group: Value<'a>,
    field: Option<Step>,
    members: Value<'a>,
    arena: &'a Arena,
) -> Value<'a> {
    field.map_or(members, |field| group.with_part(field, members, arena))
}

fn is_heading(event: Value<'_>) -> bool {
    event.data().is_some_and(|(tag, _)| tag == 0)
}

fn nested<'a>(events: Value<'a>, field: Option<Step>, arena: &'a Arena) -> Value<'a> {
    let groups =
        events.items(arena).chunk_by(|_, next| !is_heading(*next)).filter(|group| is_heading(group[0]));
    let group = |events: &[Value<'a>]| {
        let (heading, added) = (events[0].fields()[0], events[1..].iter().map(|member| member.fields()[0]));
        with_members(
            heading,
            field,
            Value::collected(members_of(heading, field, arena).iter().chain(added), arena),
            arena,
        )
    };
    Value::collected(groups.map(group), arena)
}

/// Headings are matched with headings, and members with the members of any group. A heading that brings its first
/// member along stems from the same item as that member, and so goes where the member goes.
fn put_nested<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (field, (old, old_groups), arena) = (field(op.read(1)?), op.old_and_result()?, op.arena);
    let (identity, heading) =
        (Identity::by(op.align()), |group| with_members(group, field, Value::EMPTY, arena));
    let origins = |machine: &mut _| origins_by_headings(machine, [old_groups, want.value], heading, identity);
    let (old, groups) = (old.flat(arena), aligned_by(op.machine, want, old_groups, origins).to_vec());
    let headings: Vec<_> = (0..old.len()).filter(|&index| is_heading(old.at(index))).collect();
    let brought_by = |index: usize| members_of(old.at(index).fields()[0], field, arena);
    let member_of = |index: usize| match is_heading(old.at(index)) {
        true => brought_by(index).item(0).filter(|_| brought_by(index).len() == 1),
        false => old.at(index).fields().first().copied(),
    };
    let (origins, olds): (Vec<_>, Vec<_>) =
        (0..old.len()).filter_map(|index| Some((index, member_of(index)?))).unzip();
    let program = op.machine.program;
    let align =
        op.key_of(program.part_type(program.part_type(op.first_type(), Step::Item(0)), Step::Field(1, 0)));
    op.split(NO_WAY_BACK, |op, usual| {
        // The members that a heading brings, and those that are matched on their own.
        let parts = |group: &Item<'a>| {
            let members = members_of(group.want.value, field, arena);
            let len =
                group.origin.index().map_or(usual, |at| brought_by(headings[at]).len()).min(members.len());
            [0..len, if len == 1 { 0 } else { len }..members.len()].map(|range| members.slice(range, arena))
        };
        let members = (usual < 2)
            .then(|| Value::collected(groups.iter().flat_map(|group| parts(group)[1].iter()), arena))?;
        let aligned = aligned(op.machine, op.wanting(members), Value::list(&olds, arena), align, None);
        let (mut members, mut editor) = (aligned.items(), Editor::new(arena));
        for group in &groups {
            let [brought, matched] = parts(group);
            let mut own = members
                .by_ref()
                .take(matched.len())
                .map(|member| (member.want.value, member.origin.index().map(|at| origins[at])));
            let origin = match brought.len() {
                1 => own.next().and_then(|(_, origin)| origin),
                _ => group.origin.index().map(|at| headings[at]).filter(|&index| member_of(index).is_none()),
            };
            let heading =
                Value::Data(0, arena.alloc([with_members(group.want.value, field, brought, arena)]));
            editor.push(continued(op, heading, origin, old));
            own.for_each(|(member, origin)| {
                editor.push(continued(op, Value::Data(1, arena.alloc([member])), origin, old))
            });
        }
        Some(op.put_want(0, &editor.finish(old.len(), want.at().derived(arena))))
    })
}
