//! Compiles traversals, with their holes for alignment, placement and new items.

use synbit_runtime::program::{self as rt, Align, Filling, Hole};
use synbit_runtime::traversals::{CATALOGUE, Walk};

use super::filters::Filter;
use super::keys::entry_keys;
use super::numbering::counter;
use super::uses::{Binding, Rank, Term};
use super::{HoleKind, Note, Sketch};
use crate::core_lang::{Expr, ExprKind, Traversal, TypeId, Types, VarId, Variable};
use crate::task::DEFAULT_KEY;

/// The names of [`rt::Placement`] and of [`rt::Resize`] for a kind of traversal.
fn choices(kind: Traversal) -> (&'static [&'static str], &'static [&'static str]) {
    const AMONG_HIDDEN: &[&str] = &[
        "before the next surviving item, or last",
        "after the previous surviving item, or first",
        "before the next surviving item, or after the last shown one",
        "into the shown places in order, then last",
        "among the shown items, and hidden ones come last",
        "before the next unmoved item, or last, and so do moved ones",
    ];
    const RESIZE: &[&str] = &[
        "adds and removes items",
        "refuses to remove items",
        "refuses to add items",
        "refuses to add or remove items",
        "adds items, and hides removed ones",
        "selects another item",
        "selects another item, or else edits",
    ];
    const WITH_HIDDEN: &[&str] = &[
        RESIZE[0],
        RESIZE[1],
        RESIZE[2],
        RESIZE[3],
        RESIZE[4],
        "",
        "",
        "removes items, and adds or brings back hidden ones by their key",
        "hides removed items, and adds or brings back hidden ones by their key",
        "removes items, and lays a new one out like the one before it",
    ];
    match kind {
        Traversal::FilterMap => (AMONG_HIDDEN, WITH_HIDDEN),
        Traversal::FlatMap => (&AMONG_HIDDEN[..4], &RESIZE[..4]),
        Traversal::FindMap => (&["last", "first"], RESIZE),
        Traversal::SortByKey => (
            &[
                "last",
                "first",
                "the source takes the order of the view",
                "",
                "",
                "last, and moved ones exchange their keys",
            ],
            &RESIZE[..4],
        ),
        Traversal::TakeWhile | Traversal::SkipWhile => (&[], &RESIZE[..4]),
        Traversal::Scan => (&[], &[]),
    }
}

impl<'a> Sketch<'_, 'a> {
    pub(super) fn traversal(
        &mut self,
        expr: &Expr,
        kind: Traversal,
        list: &Expr,
        item: &Variable,
        body: &Expr,
    ) -> Term<'a> {
        let filtering = std::mem::replace(&mut self.frame.filtering, false);
        let (list, start) = match &list.kind {
            ExprKind::Construct(_, operands) => (&operands[0], Some(self.plain(&operands[1]))),
            _ => (list, None),
        };
        let mut source = self.term(list);
        source.expr = self.aware_of_spaces(source.expr, item, body);
        let fixed = source.uses.is_empty() && start.as_ref().is_none_or(|start| start.uses.is_empty());
        let traversed = std::mem::replace(&mut self.frame.traversed, source.uses.first().cloned());
        let outer = (std::mem::take(&mut self.frame.decisive), std::mem::take(&mut self.frame.shown));
        let (slot, inner) = self.with_slot(|this, slot| {
            this.frame.scope.push(Binding::new(item, slot, fixed));
            this.frame.filtering = matches!(kind, Traversal::FilterMap | Traversal::FindMap);
            let inner = match kind {
                Traversal::TakeWhile if !this.frame.plain => {
                    this.read_only(body, Some("would end the `take_while`"))
                }
                Traversal::SkipWhile if !this.frame.plain => {
                    this.read_only(body, Some("would be skipped by the `skip_while`"))
                }
                _ => this.term(body),
            };
            (slot, inner.without(slot))
        });
        (self.frame.filtering, self.frame.traversed) = (filtering, traversed);
        let decisive = std::mem::replace(&mut self.frame.decisive, outer.0);
        let shown = std::mem::replace(&mut self.frame.shown, outer.1);
        let filter =
            Filter::new(self.arena.alloc(inner.expr), (slot, item.ty), self.frame.slots, decisive, &shown);
        let captured = if kind == Traversal::FindMap { self.reads(&inner.uses, &[], expr.ty) } else { &[] };

        let shown = self.types.item(expr.ty).filter(|_| kind != Traversal::Scan);
        let is_indexed = fixed || matches!(list.kind, ExprKind::Primitive("range", _));
        let align = shown.map_or(Hole::NONE, |shown| {
            self.alignment(
                shown,
                is_indexed.then_some(Align::Position).or_else(|| matches!(entry_keys(list, item, body), Some(keys) if !body.any(&mut |part| keys.contains(part))).then_some(Align::Seat)),
            )
        });
        let (placements, resizes) = choices(kind);
        let hides_nothing = kind == Traversal::FilterMap
            && body.tails().iter().all(|end| matches!(end.kind, ExprKind::Construct(1, _)));
        // The end of the list is likely to be in another state, or past a `break`.
        let has_state =
            kind == Traversal::FilterMap && matches!(list.kind, ExprKind::Traverse(Traversal::Scan, ..));
        let usual = if has_state { rt::Placement::AmongShown } else { rt::Placement::BeforeNext };
        let placement = match placements.is_empty() || hides_nothing {
            true => Hole::NONE,
            false => self.choice(HoleKind::Choice, "new items go", placements, usual as u32),
        };
        let resize =
            if resizes.is_empty() { Hole::NONE } else { self.choice(HoleKind::Choice, "put", resizes, 0) };
        if resize != Hole::NONE {
            // Only a text has a layout, and a constant one is the simpler rule.
            let (info, imitate) = (&mut self.holes[resize.0 as usize], rt::Resize::Imitate as u32);
            info.ways.retain(|(way, _)| *way != imitate || item.ty == Types::TEXT);
            info.last_resort = Some(imitate);
        }
        let seen = match kind {
            Traversal::FilterMap | Traversal::FindMap | Traversal::Scan => {
                Some(self.types.variants(body.ty)[1].fields[0].ty)
            }
            Traversal::FlatMap => Some(body.ty),
            _ => None,
        };
        let fresh = seen.map_or(Hole::NONE, |seen| {
            self.seeds(&format!("new {}", item.name), item.ty, &self.context(seen), None)
        });
        self.filters.extend(filter.map(|filter| (fresh, filter)));
        self.note(expr, Note::Holes(vec![align, resize, placement, fresh]));

        let kind = match kind {
            Traversal::FilterMap => rt::Traversal::FilterMap,
            Traversal::FlatMap if shows_only_inner_items(body, &mut vec![item.id]) => rt::Traversal::Flatten,
            Traversal::FlatMap => rt::Traversal::FlatMap,
            Traversal::FindMap => rt::Traversal::FindMap,
            Traversal::TakeWhile => rt::Traversal::TakeWhile,
            Traversal::SkipWhile => rt::Traversal::SkipWhile,
            Traversal::SortByKey => rt::Traversal::SortByKey,
            Traversal::Scan => rt::Traversal::Scan,
        };
        let is_of_scan = matches!(list.kind, ExprKind::Traverse(Traversal::Scan, ..));
        let is_rigid = if fixed { !inner.uses.is_empty() } else { matches!(list.kind, ExprKind::List(_)) };
        let is_catalogue = kind == rt::Traversal::FilterMap
            && is_rigid
            && !(hides_nothing || is_of_scan || can_cut_a_list(body));
        let traverse = rt::Traverse {
            walk: if is_catalogue { &CATALOGUE } else { Walk::of(kind, is_of_scan) },
            ty: expr.ty,
            list: source.expr,
            list_type: list.ty,
            item_type: item.ty,
            start: start.as_ref().map(|start| &*self.arena.alloc(start.expr)),
            slot,
            fixed,
            body: inner.expr,
            may_hide: !hides_nothing,
            captured,
            separators: self.separators(body),
            counter: counter(list, item, body, self.types),
            nested_key: self.arena.alloc_slice_copy(&self.nested_key(item, body).unwrap_or_default()),
            align,
            placement,
            resize,
            fresh,
        };
        // Every item reads what the body takes from outside.
        let shared = inner.uses.clone();
        let parts = [source, inner].into_iter().chain(start).collect();
        let rank = if self.types.item(expr.ty).is_some() { Rank::Structure } else { Rank::Computation };
        Term {
            rank,
            ..self.combine(
                rt::Expr::Lift(rt::Lifted::Traverse(self.arena.alloc(traverse))),
                parts,
                rank,
                shared,
            )
        }
    }

    fn separators(&self, body: &Expr) -> &'a [&'a str] {
        let format = body.yielded().find(|content| matches!(content.kind, ExprKind::Primitive("format", _)));
        let literals: Vec<_> =
            format.iter().flat_map(|format| format.children()).filter_map(Expr::as_text).collect();
        self.arena.alloc_slice_fill_iter(literals.into_iter().map(|text| self.arena.alloc_str(text)))
    }

    /// The hole that pairs old and new items of the type `item`.
    pub(super) fn alignment(&mut self, item: TypeId, usual: Option<Align>) -> Hole {
        let fields = match self.types.variants(item) {
            [only] if !self.frame.plain => &only.fields[..],
            _ => &[],
        };
        self.key_fields.extend(fields.iter().map(|field| field.name.as_str()));
        let named = |name: &str| fields.iter().position(|field| field.name == name).map(Align::Key);
        let describe = |align: Align| {
            let name = match align {
                Align::Likeness => "by likeness".into(),
                Align::Position => "by position".into(),
                Align::Seat => "by position, or by likeness if the length changes".into(),
                Align::Identity => "only if equal".into(),
                Align::Key(field) => format!("by the key `{}`", fields[field].name),
            };
            (align.way(), name)
        };
        let pinned = self.task.key.as_deref().and_then(named);
        self.has_key |= pinned.is_some();
        let all = [Align::Likeness, Align::Position]
            .into_iter()
            .chain((0..fields.len()).map(Align::Key))
            .chain([Align::Identity])
            .chain(usual.filter(|usual| *usual == Align::Seat));
        let ways = all.filter(|align| pinned.is_none_or(|pinned| pinned == *align)).map(describe).collect();
        let default = pinned
            .or(usual.filter(|usual| *usual != Align::Seat))
            .or(self
                .keys
                .of_entries
                .get(&item)
                .filter(|&&field| field < fields.len())
                .map(|&field| Align::Key(field)))
            .or(named(DEFAULT_KEY))
            .or(usual)
            .unwrap_or(Align::Likeness);
        self.hole(HoleKind::Choice, "items match", Filling::Way(default.way()), ways)
    }
}

/// Whether the items of this list show nothing of the variables in `owners`, but come from a list in them.
fn shows_only_inner_items(list: &Expr, owners: &mut Vec<VarId>) -> bool {
    match &list.kind {
        ExprKind::Let(variable, _, body) => {
            owners.push(variable.id);
            shows_only_inner_items(body, owners)
        }
        ExprKind::Match(_, arms) => arms.iter().all(|arm| {
            owners.extend(arm.pattern.variables().iter().map(|variable| variable.id));
            shows_only_inner_items(&arm.body, owners)
        }),
        ExprKind::Traverse(Traversal::Scan, operands, ..) => {
            shows_only_inner_items(operands.children()[0], owners)
        }
        ExprKind::Traverse(_, source, _, body) => {
            !body.mentions(|id| owners.contains(&id)) && shows_only_inner_items(source, owners)
        }
        ExprKind::Primitive("split" | "split_whitespace" | "lines" | "chars", _) => true,
        ExprKind::List(items) => items.is_empty(),
        _ => list.is_place(),
    }
}

/// Whether `None` for `body` could take more than one item along.
fn can_cut_a_list(body: &Expr) -> bool {
    body.any(&mut |part| {
        matches!(part.kind, ExprKind::Call(..) | ExprKind::Primitive("first" | "last" | "get" | "len", _))
    })
}
