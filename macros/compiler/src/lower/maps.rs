//! Maps and sets. In the core, each is a list of pairs with a type of its own, and a set's values are `()`.

use synbit_synth::core_lang::{Expr, ExprKind, Traversal, Type, TypeId, Types};

use super::{Lowerer, build};
use crate::scope::Order;

impl Lowerer<'_> {
    pub(super) fn map_type(&mut self, order: Order, entry: TypeId) -> TypeId {
        let entries = self.types.intern(Type::List(entry));
        *self.map_ids.entry((order, entries)).or_insert_with(|| self.types.map(entries))
    }

    /// The order of a map, and the type of the list of its entries. Other types have none.
    pub(super) fn as_map(&self, ty: TypeId) -> Option<(Order, TypeId)> {
        self.map_ids.iter().find(|(_, id)| **id == ty).map(|(key, _)| *key)
    }

    fn entries(&self, map: Expr) -> Expr {
        match self.as_map(map.ty) {
            Some((_, entries)) if build::is_nothing(&map) => build::list(Vec::new(), entries),
            Some((Order::Sorted, entries)) => build::primitive("sorted_entries", vec![map], entries),
            Some((Order::Hashed, entries)) => build::primitive("entries", vec![map], entries),
            Some((Order::Listed, entries)) => build::primitive("entries_as_listed", vec![map], entries),
            None => map,
        }
    }

    /// What iterating over a map or a set gives, which is of the type `list`.
    pub(super) fn items_of(&mut self, table: Expr, list: TypeId) -> Expr {
        let entries = self.entries(table);
        self.each_as(entries, list, |entry, key| Expr { kind: ExprKind::Field(Box::new(entry), 0), ty: key })
    }

    /// The map or the set of the type `ty` with the items of a list.
    pub(super) fn collected(&mut self, items: Expr, ty: TypeId) -> Expr {
        self.extended(build::list(Vec::new(), ty), items)
    }

    /// `table`, with more entries or keys, or with more items in the lists under its keys.
    pub(super) fn extended(&mut self, table: Expr, added: Expr) -> Expr {
        let ty = table.ty;
        let Some((order, entries)) = self.as_map(ty) else { return build::concat(table, added) };
        let [collect, group] = if order == Order::Listed {
            ["collect_as_listed", "group_as_listed"]
        } else {
            ["collect_map", "group"]
        };
        let is_set = self
            .types
            .item(entries)
            .is_some_and(|entry| self.types.variants(entry)[0].fields[1].ty == Types::UNIT);
        if added.ty != entries && !is_set {
            return build::primitive(group, vec![table, added], ty);
        }
        let added =
            self.each_as(added, entries, |key, entry| build::construct(0, vec![key, build::unit()], entry));
        build::primitive(collect, vec![build::concat(self.entries(table), added)], ty)
    }

    /// `items` as a `list`. If that is another type, `convert` makes each item of its item type.
    fn each_as(&mut self, items: Expr, list: TypeId, convert: fn(Expr, TypeId) -> Expr) -> Expr {
        let (Some(from), Some(to), false) =
            (self.types.item(items.ty), self.types.item(list), items.ty == list)
        else {
            return items;
        };
        if let ExprKind::List(items) = items.kind {
            return build::list(items.into_iter().map(|item| convert(item, to)).collect(), list);
        }
        let (item, option) = (self.fresh("item", false, from), self.types.option(to));
        let body = build::construct(1, vec![convert(item.clone(), to)], option);
        self.traversal(Traversal::FilterMap, items, &item, body, list)
    }
}
