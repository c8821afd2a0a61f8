//! After a switch between arms: did the new arm overwrite anything that the old one hid?

use super::loss::{is_blank, refuse_loss, waives};
use super::survey::{Shown, Survey, survey};
use super::variants::shared_fields;
use crate::core::value::Value;
use crate::core::{Leaving, Library, Mask, Outcome, Want};
use crate::library::primitives::{Role, is_flag_test};
use crate::library::terms::{Arm, Case, Constant, Demand, Expr, Lifted, Place, Step, Type, TypeId};
use crate::library::{Machine, Mark};
use crate::memory::with_stack;

struct Audit<'a> {
    case: &'a Case<'a>,
    old_arm: &'a Arm<'a>,
    /// The form of the view calls for this switch, as `Some` in place of `None` does. Such an edit takes the
    /// old variant out of the view, and states the values that it brings in. Any other switch is only a way
    /// around a refusal, and has to be free.
    is_asked: bool,
    /// The old arm showed nothing, and the new one shows data, as where `None` becomes `Some(x)`.
    is_switched_on: bool,
    is_recursive: bool,
    view: Value<'a>,
    /// What the new arm shows, once that is known.
    new_view: Option<Survey<'a>>,
    /// The place at hand.
    slot: u16,
    path: Vec<Step>,
}

/// A hidden value that is gone, and the field that it was in.
struct Loss<'a> {
    value: Value<'a>,
    is_item: bool,
    field: Option<&'a str>,
}

/// Fails if the switch to the arm `to`, which began at `mark`, has lost hidden data.
#[inline(never)]
pub(crate) fn audit<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    (from, to): (Leaving, usize),
    mark: Mark<'a>,
    want: &Want<'a>,
) -> Outcome {
    let (old_arm, new_arm) = (&case.arms[from.arm as usize], &case.arms[to]);
    let is_asked =
        from.is_ruled_out || lacks_literals(&old_arm.body, want.value) || is_constant(&new_arm.body);
    let is_switched_on = is_constant(&old_arm.body) && !is_constant(&new_arm.body);
    let is_recursive = case.arms.iter().any(|arm| arm.recurses);
    let (view, path) = (want.value, Vec::new());
    let mut audit =
        Audit { case, old_arm, is_asked, is_switched_on, is_recursive, view, new_view: None, slot: 0, path };
    let mut old_view = None;
    for used in case.uses {
        let (Some(old), Ok(new)) = (machine.read_at(mark, used.place), machine.read(used.place)) else {
            continue;
        };
        // The further steps of a recursion answer for the rest of its list.
        let is_rest =
            old_arm.recurses && new_arm.recurses && matches!(used.place.1.last(), Some(Step::Between(..)));
        if is_rest || old.is(new, 0) || is_blank(old) {
            continue;
        }
        // A recursion never brings a hidden item into view: the view's item is another one.
        let is_item = new_arm.recurses && used.place.1.iter().any(|step| !matches!(step, Step::Field(..)));
        (audit.is_asked, audit.slot, audit.path) =
            (is_asked && !is_item, used.place.0, used.place.1.to_vec());
        // Most switches lose nothing even if all was hidden, and need no survey.
        if old_view.is_none() && loss(machine, &mut audit, [old, new], used.ty, Shown::Nothing).is_some() {
            old_view = Some(survey_old_arm(machine, old_arm, mark, want)?);
            audit.new_view =
                Some(survey(machine, machine.frame(), &new_arm.body, Shown::Whole, new_arm.recurses)?);
        }
        let Some(shown) = old_view.as_ref().map(|survey| survey.at(used.place)) else { continue };
        match loss(machine, &mut audit, [old, new], used.ty, shown) {
            Some(loss) if !waives(machine, case.waiver, loss.value) => {
                let name = loss.field.unwrap_or(used.name);
                let what = if loss.is_item { format!("an item of `{name}`") } else { format!("`{name}`") };
                return Err(refuse_loss(machine, want.at(), &what, loss.value));
            }
            _ => {}
        }
    }
    Ok(())
}

fn survey_old_arm<'a>(
    machine: &mut Machine<'a>,
    arm: &'a Arm<'a>,
    mark: Mark<'a>,
    want: &Want<'a>,
) -> Outcome<Survey<'a>> {
    let demand = if let Mask::Vacated(_, note) = want.mask {
        machine.library.vacated[note as usize]
    } else {
        Shown::Whole
    };
    survey(machine, &machine.frame_at(mark), &arm.body, demand, arm.recurses)
}

/// An `Option` of text may stem from a cut, which has to be told what the old arm showed of its text.
#[inline(never)]
pub(crate) fn brief_cuts<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    from: Leaving,
    mark: Mark<'a>,
    want: &Want<'a>,
) -> Outcome {
    for read in case.tested.iter().filter(|read| machine.program.is_optional_text(read.ty)) {
        let (Some(old), Ok(new)) = (machine.read_at(mark, read.place), machine.read(read.place)) else {
            continue;
        };
        if old.is_open() || old.option().is_some() == new.option().is_some() {
            continue;
        }
        let shown = survey_old_arm(machine, &case.arms[from.arm as usize], mark, want)?.at(read.place);
        if new.option().is_none() {
            let mask = Mask::Vacated(
                machine.arena.alloc(want.at().derived(machine.arena)),
                machine.library.vacated.len() as u32,
            );
            machine.library.vacated.push(shown);
            machine.replace(read.place, Want { value: new, mask })?;
        }
    }
    Ok(())
}

fn loss<'a>(
    machine: &mut Machine<'a>,
    audit: &mut Audit<'a>,
    [old, new]: [Value<'a>; 2],
    ty: TypeId,
    shown: Shown<'a>,
) -> Option<Loss<'a>> {
    if matches!(shown, Shown::Whole) || old.is(new, 0) || is_blank(old) {
        return None;
    }
    machine.charge(1);
    let is_lost = match (old.settled(), machine.program.ty(ty)) {
        (Value::Data(..), _) => return with_stack(|| loss_in_fields(machine, audit, [old, new], ty, shown)),
        (_, Type::List(_)) => {
            machine.charge(if audit.is_recursive { 0 } else { old.len() / 8 });
            return audit.lost_item(old, new, shown).map(|value| Loss { value, is_item: true, field: None });
        }
        _ if old.equals(new) => false,
        // A number that a pattern tests is a flag. A text is also a name, which only the view may change.
        (value, _) if audit.tests(|_| true) && (audit.is_asked || value.int().is_some()) => false,
        (Value::Text(text), _) => {
            let remains = shown.remains(old);
            let is_kept = remains.is_all && new.text().contains(remains.text);
            let is_stated = matches!(shown, Shown::Nothing) && audit.is_asked && audit.states(new);
            !(is_kept || is_stated || new.text().contains(text.trim()))
        }
        _ => matches!(shown, Shown::Nothing) && !audit.is_asked && !audit.only_sets_flags(),
    };
    is_lost.then_some(Loss { value: old, is_item: false, field: None })
}

fn loss_in_fields<'a>(
    machine: &mut Machine<'a>,
    audit: &mut Audit<'a>,
    [old, new]: [Value<'a>; 2],
    ty: TypeId,
    shown: Shown<'a>,
) -> Option<Loss<'a>> {
    let ((tag, fields), (new_tag, _)) = (old.data()?, new.data()?);
    let shared = if tag == new_tag { Vec::new() } else { shared_fields(machine.program, ty, tag, new_tag) };
    let declared = machine.program.ty(ty).fields(tag);
    (0..).zip(fields).zip(declared).find_map(|((index, &field), &(name, field_type))| {
        let (step, shown) = (Step::Field(tag, index), shown.field(index as usize));
        let heir = shared.iter().find(|pair| pair.from[0] == step);
        let new = match heir {
            _ if tag == new_tag => new.part(step, machine.arena),
            None if audit.has_passed_over() && has_items(field) => None,
            _ if audit.is_asked && matches!(shown, Shown::Nothing) => return None,
            Some(pair) if pair.from.len() + pair.to.len() > 2 => return None,
            Some(pair) => new.part(pair.to[0], machine.arena),
            None if audit.is_asked => return None,
            None => None,
        };
        audit.path.push(step);
        let loss = match new {
            Some(new) => loss(machine, audit, [field, new], field_type, shown),
            None => (!is_blank(field) && !shown.accounts_for(field)).then_some(Loss {
                value: field,
                is_item: false,
                field: None,
            }),
        };
        audit.path.pop();
        loss.map(|loss| Loss { field: loss.field.or(name.parse::<u32>().is_err().then_some(name)), ..loss })
    })
}

impl<'a> Audit<'a> {
    fn is_here(&self, Place(slot, path): Place<'a>) -> bool {
        slot == self.slot && path == self.path
    }

    /// Whether a pattern demands such a thing of the place at hand.
    fn tests(&self, is_sought: impl Fn(Demand<'a>) -> bool) -> bool {
        let mut tests = self.case.arms.iter().flat_map(|arm| arm.tests);
        tests.any(|test| self.is_here(test.place) && is_sought(test.demand))
    }

    /// Whether the number at hand is a word of flags to this `case`, which switch as a `bool` does.
    fn only_sets_flags(&self) -> bool {
        let shown = self.new_view.as_ref().map(|survey| survey.at(Place(self.slot, &self.path)));
        matches!(shown, Some(Shown::Nothing))
            && self.case.arms.iter().filter_map(|arm| arm.guard).all(is_flag_test)
            && self.case.guarded.iter().any(|read| self.is_here(read.place))
    }

    /// Whether a value is switched on in a place that the old arm did not even test. The edit then takes nothing
    /// there out of the view.
    fn has_passed_over(&self) -> bool {
        self.is_switched_on && !self.old_arm.tests.iter().any(|test| self.is_here(test.place))
    }

    /// Whether the edit states the text at hand: the new arm shows all of it. One that a guard turned down is
    /// some other kind of text, so only the view's own text may take its place.
    fn states(&self, text: Value<'a>) -> bool {
        fn holds<'a>(view: Value<'a>, text: Value<'a>) -> bool {
            view.equals(text) || with_stack(|| view.fields().iter().any(|field| holds(*field, text)))
        }
        let shown = self.new_view.as_ref().map(|survey| survey.at(Place(self.slot, &self.path)));
        let is_guarded = self.case.guarded.iter().any(|read| self.is_here(read.place));
        matches!(shown, Some(Shown::Whole)) && (!is_guarded || holds(self.view, text))
    }

    fn lost_item(&self, old: Value<'a>, new: Value<'a>, shown: Shown<'a>) -> Option<Value<'a>> {
        if self.tests(|demand| matches!(demand, Demand::Length(_) | Demand::MinLength(_))) {
            if self.is_recursive {
                // Each step answers for the first item, and the later steps for the others.
                let is_kept = |first: &Value<'a>| new.iter().any(|item| item.equals(*first));
                let is_skipped = self.old_arm.hides_first && self.old_arm.recurses;
                return old.item(0).filter(|first| is_skipped && !is_blank(*first) && !is_kept(first));
            } else if self.is_asked && !self.has_passed_over() {
                return None;
            }
        }
        let is_hidden = |index: usize| match shown {
            // The edit was one of the filtered list, and is no reason to stop filtering.
            Shown::Passed(_) if !self.is_asked => true,
            Shown::Passed(_) | Shown::Taken(..) => matches!(shown.item(index), Shown::Nothing),
            _ => true,
        };
        let (mut news, mut hidden) =
            (new.iter(), old.iter().enumerate().filter(|(index, _)| is_hidden(*index)));
        hidden.find(|(_, item)| !news.any(|new| new.equals(*item))).map(|(_, item)| item)
    }
}

fn has_items(value: Value<'_>) -> bool {
    !value.is_open() && (!value.is_empty() || with_stack(|| value.fields().iter().copied().any(has_items)))
}

/// Whether the term has one result, which shows no data.
fn is_constant(term: &Expr<'_>) -> bool {
    match *term {
        Expr::Construct(_, parts, _) | Expr::List(parts, None) => parts.iter().all(is_constant),
        Expr::Lift(Lifted::ReadOnly(read_only)) => read_only.reads.is_empty(),
        _ => matches!(term, Expr::Constant(_)),
    }
}

/// Whether the term writes a literal into a text that `view` does not have.
fn lacks_literals<'a>(term: &'a Expr<'a>, view: Value<'_>) -> bool {
    match *term {
        Expr::Lift(Lifted::Apply(apply)) if apply.primitive.role == Role::Format => {
            let lacks = |part: &Expr<'_>| matches!(part, Expr::Constant(Constant::Text(text)) if !view.text().contains(text));
            apply.operands.iter().any(lacks)
        }
        Expr::Construct(_, fields, _) => {
            fields.iter().zip(view.fields()).any(|(field, view)| lacks_literals(field, *view))
        }
        Expr::Shared(_, term) => lacks_literals(term, view),
        Expr::Let(binding) => lacks_literals(&binding.body, view),
        Expr::Lift(ref lifted) => lifted.shaped_as().is_some_and(|term| lacks_literals(term, view)),
        _ => false,
    }
}
