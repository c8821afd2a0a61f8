//! What `put` tells the closing check of the old values that it has replaced, and what it is told to leave alone.

use std::hash::Hasher;
use std::ptr;

use super::loss::{refuse_loss, waives};
use crate::core::value::{At, Value};
use crate::core::{Fail, Outcome};
use crate::library::terms::{Case, Step};
use crate::library::{Machine, Mark};
use crate::memory::{HashMap, SeededHasher, new_hasher};

/// An old value that `put` has replaced, and did not edit.
#[derive(Clone, Copy)]
pub(crate) struct Overwrite<'a> {
    pub old: Value<'a>,
    pub new: Option<Value<'a>>,
    pub licence: Licence,
    pub switch: Option<&'a SwitchMade<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Licence {
    /// An example, the user's own code or the edit itself has let it go.
    Waived,
    /// The form of the view calls for the switch, as `Some` in place of `None` does. Such an edit takes the old variant
    /// out of the view, and states the values that it brings in.
    Stated,
    /// The switch is only a way around a refusal, and so may cost nothing.
    Unasked,
    /// It is a step of a recursion, and the value is its list or an item of that.
    Step,
}

pub(crate) struct SwitchMade<'a> {
    case: &'a Case<'a>,
    arm: usize,
    /// The variable that it has changed, and the part of the view for whose sake.
    name: &'a str,
    at: At<'a>,
}

/// A change of the source that has no cause.
#[derive(Clone, Copy)]
pub(crate) struct Loss<'a> {
    pub value: Value<'a>,
    /// The field that it was in, or of whose list it was an item.
    pub name: Option<&'a str>,
    pub is_item: bool,
    /// The part of the view that has been written over it, if one has.
    pub seen_at: Option<At<'a>>,
    /// The index of the overwrite that has made it.
    pub culprit: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Overwrites<'a> {
    /// Those of this run. An attempt that is undone takes its part back.
    pub made: Vec<Overwrite<'a>>,
    /// The switches that have lost data in an earlier run, each with that data.
    banned: HashMap<u64, Value<'a>>,
    banned_cases: Vec<*const Case<'a>>,
}

impl<'a> Overwrites<'a> {
    pub fn is_blank(&self) -> bool {
        self.made.is_empty() && self.banned.is_empty()
    }

    pub fn let_go(&mut self, old: Value<'a>) {
        self.made.push(Overwrite { old, new: None, licence: Licence::Waived, switch: None });
    }

    /// Keeps the next run from making the switch that has led to `loss`. It is `false` if that changes nothing.
    pub fn ban(&mut self, loss: &Loss<'a>) -> bool {
        let Some(Overwrite { old, switch: Some(switch), .. }) = loss.culprit.map(|number| self.made[number])
        else {
            return false;
        };
        self.banned_cases.extend(Some(ptr::from_ref(switch.case)).filter(|_| !self.has_banned(switch.case)));
        self.banned.insert(ban_key(switch.case, switch.arm, old), loss.value).is_none()
    }

    pub fn has_banned(&self, case: &Case<'a>) -> bool {
        self.banned_cases.contains(&ptr::from_ref(case))
    }
}

/// Notes what the switch to `arm`, which began at `mark`, has replaced. Fails if that has been banned.
#[inline(never)]
pub(crate) fn note_switch<'a>(
    machine: &mut Machine<'a>,
    (case, arm): (&'a Case<'a>, usize),
    licence: Licence,
    mark: Mark<'a>,
    at: At<'a>,
) -> Outcome {
    for used in case.uses {
        let (Some(old), Ok(new)) = (machine.read_at(mark, used.place), machine.read(used.place)) else {
            continue;
        };
        if old.is_open() || old.is(new.decided(), 0) {
            continue;
        }
        let overwrites = &machine.library.overwrites;
        let banned =
            overwrites.has_banned(case).then(|| overwrites.banned.get(&ban_key(case, arm, old)).copied());
        let is_item =
            case.arms[arm].recurses && used.place.1.iter().any(|step| !matches!(step, Step::Field(..)));
        let licence = match banned.flatten() {
            Some(lost) if !waives(machine, case.waiver, lost) => {
                return Err(refuse_loss(machine, at, "data", lost));
            }
            Some(_) => Licence::Waived,
            None if is_item && licence != Licence::Waived => Licence::Step,
            None if case.arms[arm].recurses && old.is_list() && licence == Licence::Unasked => Licence::Step,
            None => licence,
        };
        let switch = Some(&*machine.arena.alloc(SwitchMade { case, arm, name: used.name, at }));
        machine.library.overwrites.made.push(Overwrite { old, new: Some(new), licence, switch });
    }
    Ok(())
}

/// Refuses the edit that has led to `loss`.
pub(crate) fn refuse_change<'a>(machine: &mut Machine<'a>, loss: &Loss<'a>) -> Fail {
    let switch = loss.culprit.and_then(|number| machine.library.overwrites.made[number].switch);
    let what =
        match (loss.name.or(switch.map(|switch| switch.name)), loss.seen_at.filter(|_| switch.is_none())) {
            (_, Some(_)) => "the data that the rest of the edit selects".into(),
            (Some(name), _) if loss.is_item => format!("an item of `{name}`"),
            (Some(name), _) => format!("`{name}`"),
            (None, _) if loss.is_item => "an item of a list".into(),
            (None, _) => "a part of the source".into(),
        };
    refuse_loss(
        machine,
        switch.map(|switch| switch.at).or(loss.seen_at).unwrap_or(At::VIEW),
        &what,
        loss.value,
    )
}

/// The same in each run, though a run computes its values anew.
fn ban_key<'a>(case: &Case<'a>, arm: usize, old: Value<'a>) -> u64 {
    fn add(value: Value<'_>, depth: usize, hasher: &mut SeededHasher) {
        hasher.write_usize(value.len());
        match (value.data(), value.item(0)) {
            _ if value.is_carried() => {}
            (None, None) => hasher.write_u64(value.digest()),
            (data, first) => {
                hasher.write_u32(data.map_or(0, |data| data.0));
                let parts = value.fields().iter().copied().chain(first).filter(|_| depth > 0);
                parts.for_each(|part| add(part, depth - 1, hasher));
            }
        }
    }
    let mut hasher = new_hasher();
    hasher.write_usize(ptr::from_ref(case).addr());
    hasher.write_usize(arm);
    add(old, 3, &mut hasher);
    hasher.finish()
}
