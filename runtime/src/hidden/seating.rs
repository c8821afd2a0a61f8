//! What stands in a place once a move has changed the record that belongs there.

use super::Site;
use crate::machine::{Machine, Outcome, Want};
use crate::program::{DataKind, Hole, Keyed, Type, TypeId};
use crate::value::{Hold, Open, Value};
use crate::with_stack;

impl<'a> Machine<'a> {
    /// The `old` record, switched to the variant that stands in the place of `keyed`.
    pub(super) fn in_variant_of(&mut self, keyed: &Keyed<'a>, old: Value<'a>) -> Outcome<Value<'a>> {
        let tag = self.read(keyed.record)?.data().map_or(0, |(tag, _)| tag);
        if old.data().is_none_or(|(own, _)| own == tag) {
            return Ok(old);
        }
        let blank = self.blank(keyed.ty, tag);
        Ok(self.carried(old, blank, keyed.ty, Hole::NONE))
    }

    /// The `old` record in its new place, whose filter may change the fields that it reads. Lists stay.
    pub(super) fn yielding(&self, old: Value<'a>, ty: TypeId, want: &Want<'a>) -> Value<'a> {
        let Some((tag, fields)) = old.data() else { return old };
        let field = |(value, &(_, ty)): (&Value<'a>, &(_, TypeId))| self.yielding_field(*value, ty, want);
        Value::Data(
            tag,
            self.arena.alloc_slice_fill_iter(fields.iter().zip(self.program.ty(ty).fields(tag)).map(field)),
        )
    }

    fn yielding_field(&self, old: Value<'a>, ty: TypeId, want: &Want<'a>) -> Value<'a> {
        match self.program.ty(ty) {
            Type::List(_) => old,
            Type::Data(DataKind::Struct | DataKind::Tuple, ..) => with_stack(|| self.yielding(old, ty, want)),
            _ => {
                let open =
                    Open { ty, fallback: old, hold: Hold::Moved, birth: None, path: None, at: want.at() };
                Value::Open(self.arena.alloc(open))
            }
        }
    }

    /// A `new` record, with the `old` one's values wherever `put` has not written yet.
    pub(super) fn filled_from(
        &self,
        new: Value<'a>,
        old: Value<'a>,
        ty: TypeId,
        want: &Want<'a>,
    ) -> Value<'a> {
        let (Some((tag, news)), Some((old_tag, olds))) = (new.data(), old.data()) else { return new };
        if new.is_open() {
            return self.yielding(old, ty, want);
        } else if tag != old_tag {
            return new;
        }
        let field = |((&new, &old), &(_, ty)): ((&Value<'a>, &Value<'a>), &(_, TypeId))| match new {
            _ if new.is_open() => self.yielding_field(old, ty, want),
            // A pattern has padded it.
            _ if new.iter().any(Value::is_open) && old.len() >= new.len() => old,
            _ => with_stack(|| self.filled_from(new, old, ty, want)),
        };
        let fields = news.iter().zip(olds).zip(self.program.ty(ty).fields(tag));
        Value::Data(tag, self.arena.alloc_slice_fill_iter(fields.map(field)))
    }

    /// A new record of the same variant as `record`, made as its list makes new items.
    pub(super) fn stranger(
        &mut self,
        record: Value<'a>,
        ty: TypeId,
        site: Option<&'a Site<'a>>,
        want: &Want<'a>,
    ) -> Outcome<Value<'a>> {
        let tag = record.data().map_or(0, |(tag, _)| tag);
        if let Some(site) = site {
            let new_item = |machine: &mut Self| match site.align {
                Some(_) => machine.fresh(site.fresh, ty, site.shown),
                None => {
                    let list = machine.padded(Value::EMPTY, 1, site.fresh, site.ty, site.shown)?;
                    Ok(list.item(0).unwrap_or(record))
                }
            };
            let item = self.in_frame(site.frame, new_item)?;
            if item.data().is_some_and(|(own, _)| own == tag) {
                return Ok(self.renewed(item));
            }
        }
        let blank = self.blank(ty, tag);
        self.fresh_from(blank, Hole::NONE, ty, *want).map(|fresh| self.renewed(fresh))
    }

    fn renewed(&self, fresh: Value<'a>) -> Value<'a> {
        let Value::Open(open) = fresh else { return fresh };
        self.unfolded(Value::Open(self.arena.alloc(Open { hold: Hold::Renewed, ..*open })))
    }
}
