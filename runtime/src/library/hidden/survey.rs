//! Which parts of the variables a term shows.

use super::loss::is_blank;
use crate::core::Outcome;
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::primitives::{Shows, get_apply};
use crate::library::terms::{Apply, Expr, Lifted, Place, Step, Traversal, Traverse};
use crate::library::traversals::get_item;
use crate::memory::{Arena, with_stack};

/// How much of a value reaches the view.
#[derive(Clone, Copy)]
pub(crate) enum Shown<'a> {
    Nothing,
    /// Some of it, and the survey cannot say which.
    Partly,
    Whole,
    Fields(&'a [Shown<'a>]),
    /// The first items of a list, which a pattern takes, and whether the others are shown.
    Taken(&'a [Shown<'a>], bool),
    /// Which items pass a filter.
    Passed(&'a [bool]),
    /// All of a text but these remains.
    Except(Remains<'a>),
}

/// What the view hides of some pieces of text.
#[derive(Clone, Copy)]
pub(crate) struct Remains<'a> {
    /// The longest piece that it shows nothing of.
    pub text: &'a str,
    /// It hides nothing else but white space.
    pub is_all: bool,
}

impl<'a> Shown<'a> {
    pub fn field(self, index: usize) -> Self {
        match self {
            Self::Fields(fields) => fields.get(index).copied().unwrap_or(Self::Nothing),
            Self::Nothing | Self::Whole => self,
            _ => Self::Partly,
        }
    }

    pub fn item(self, index: usize) -> Self {
        match self {
            Self::Taken(front, has_rest) => {
                front.get(index).copied().unwrap_or(if has_rest { Self::Whole } else { Self::Nothing })
            }
            Self::Passed(items) if items.get(index) != Some(&true) => Self::Nothing,
            _ => self.field(index),
        }
    }

    pub fn has_every_item(self) -> bool {
        matches!(self, Self::Whole) || matches!(self, Self::Passed(items) if !items.contains(&false))
    }

    /// The same, for a part that cannot be told from the others.
    fn spread(self) -> Self {
        self.field(usize::MAX).or(Self::Partly)
    }

    fn or(self, other: Self) -> Self {
        if let Self::Nothing = self { other } else { self }
    }

    fn covers(self, value: Value<'a>) -> bool {
        match (self, value.data()) {
            (Self::Whole, _) | (_, Some((_, []))) => true,
            (Self::Fields(shown), Some((_, fields))) => {
                shown.iter().zip(fields).all(|(shown, field)| shown.covers(*field))
            }
            _ => false,
        }
    }

    /// Whether the view has seen `value`, well enough for an edit to drop it.
    pub fn accounts_for(self, value: Value<'a>) -> bool {
        match (self, value.settled()) {
            (Self::Fields(shown), Value::Data(_, fields)) => {
                shown.iter().zip(fields).all(|(shown, field)| is_blank(*field) || shown.accounts_for(*field))
            }
            (Self::Partly, Value::Int(_) | Value::Float(_)) => true,
            _ => self.covers(value),
        }
    }

    /// What is hidden of the texts in `value`.
    pub fn remains(self, value: Value<'a>) -> Remains<'a> {
        let nothing = Remains { text: "", is_all: true };
        let both = |a: Remains<'a>, b: Remains<'a>| {
            let [long, short] = if a.text.trim().len() < b.text.trim().len() { [b, a] } else { [a, b] };
            Remains { text: long.text, is_all: a.is_all && b.is_all && short.text.trim().is_empty() }
        };
        match (self, value.settled()) {
            (Self::Whole, _) | (_, Value::Text("")) => nothing,
            (Self::Nothing, Value::Text(text)) => Remains { text, is_all: true },
            (Self::Except(remains), _) => remains,
            (_, Value::Data(_, fields)) => fields
                .iter()
                .enumerate()
                .map(|(index, field)| self.field(index).remains(*field))
                .fold(nothing, both),
            _ => Remains { is_all: false, ..nothing },
        }
    }

    fn join(self, other: Self, arena: &'a Arena) -> Self {
        match (self, other) {
            (Self::Nothing, shown) | (shown, Self::Nothing) => shown,
            (Self::Whole, _) | (_, Self::Whole) => Self::Whole,
            (Self::Fields(these), Self::Fields(those)) => Self::Fields(
                arena.alloc_slice_fill_iter(these.iter().zip(those).map(|(a, b)| a.join(*b, arena))),
            ),
            (Self::Taken(these, a), Self::Taken(those, b)) => {
                let item = |index| self.item(index).join(other.item(index), arena);
                Self::Taken(arena.alloc_slice_fill_with(these.len().max(those.len()), item), a || b)
            }
            (Self::Passed(these), Self::Passed(those)) => {
                Self::Passed(arena.alloc_slice_fill_iter(these.iter().zip(those).map(|(a, b)| a | b)))
            }
            (all, _) | (_, all) if all.has_every_item() => all,
            _ => Self::Partly,
        }
    }
}

/// What a term shows of each slot of its frame.
pub(crate) struct Survey<'a> {
    slots: Vec<Shown<'a>>,
    /// The term is a step of a recursion, whose further steps answer for what it passes on to them.
    recurses: bool,
    /// The recursive functions that it calls, with their arguments.
    pub calls: Vec<(u32, Vec<Value<'a>>)>,
}

impl<'a> Survey<'a> {
    pub fn at(&self, Place(slot, path): Place<'_>) -> Shown<'a> {
        path.iter().fold(self.slots[slot as usize], |shown, step| match (shown, *step) {
            (_, Step::Field(_, index)) => shown.field(index as usize),
            (_, Step::Item(index)) => shown.item(index as usize),
            (Shown::Taken(front, true), Step::Between(skipped, _)) if front.len() <= skipped as usize => {
                Shown::Whole
            }
            (Shown::Nothing | Shown::Whole, _) => shown,
            _ => Shown::Partly,
        })
    }
}

/// Surveys `term` over the values of `frame`, where the view shows `demand` of its result.
pub(crate) fn survey<'a>(
    machine: &mut Machine<'a>,
    frame: &[Value<'a>],
    term: &'a Expr<'a>,
    demand: Shown<'a>,
    recurses: bool,
) -> Outcome<Survey<'a>> {
    let mut survey = Survey { slots: vec![Shown::Nothing; frame.len()], recurses, calls: Vec::new() };
    let outcome = machine.in_frame(frame, |machine| show(machine, term, demand, &mut survey));
    machine.optional(outcome).map(|_| survey)
}

fn show<'a>(
    machine: &mut Machine<'a>,
    term: &'a Expr<'a>,
    demand: Shown<'a>,
    survey: &mut Survey<'a>,
) -> Outcome {
    if let Shown::Nothing = demand {
        return Ok(());
    }
    machine.charge(1);
    with_stack(|| match *term {
        Expr::Place(place) => show_place(machine, place, demand, survey),
        Expr::Construct(_, fields, _) => fields
            .iter()
            .enumerate()
            .try_for_each(|(at, field)| show(machine, field, demand.field(at), survey)),
        Expr::List(items, rest) => {
            items.iter().chain(rest).try_for_each(|part| show(machine, part, demand.spread(), survey))
        }
        Expr::Let(binding) => {
            let value = machine.get(&binding.bound)?;
            let shown = show_over(machine, binding.slot, value, &binding.body, demand, survey)?;
            show(machine, &binding.bound, shown, survey)
        }
        Expr::Case(case) => {
            machine.select(case).and_then(|index| show(machine, &case.arms[index].body, demand, survey))
        }
        Expr::Call(function, arguments) => show_call(machine, function, arguments, demand, survey),
        Expr::Lift(Lifted::Apply(apply)) => show_operands(machine, apply, demand, survey),
        Expr::Lift(Lifted::Traverse(traverse)) => show_items(machine, traverse, demand, survey),
        Expr::Lift(Lifted::ReadOnly(read_only)) => {
            read_only.reads.iter().try_for_each(|read| show_place(machine, read.place, Shown::Partly, survey))
        }
        Expr::Shared(_, term)
        | Expr::Lift(
            Lifted::Lazy(term)
            | Lifted::Solved(.., term)
            | Lifted::Wrapped(_, term)
            | Lifted::Step(.., term)
            | Lifted::Stateful(.., term),
        ) => show(machine, term, demand, survey),
        Expr::Lift(Lifted::Keyed(_, keyed)) => show(machine, &keyed.view, demand, survey),
        Expr::Constant(_) | Expr::Lift(Lifted::And(..) | Lifted::Or(..)) | Expr::Panic(_) => Ok(()),
    })
}

/// What `body` shows of a variable with this value.
fn show_over<'a>(
    machine: &mut Machine<'a>,
    slot: u16,
    value: Value<'a>,
    body: &'a Expr<'a>,
    demand: Shown<'a>,
    survey: &mut Survey<'a>,
) -> Outcome<Shown<'a>> {
    machine.assign(slot, value);
    survey.slots[slot as usize] = Shown::Nothing;
    show(machine, body, demand, survey)?;
    Ok(survey.slots[slot as usize])
}

fn show_place<'a>(
    machine: &mut Machine<'a>,
    place: Place<'a>,
    demand: Shown<'a>,
    survey: &mut Survey<'a>,
) -> Outcome {
    let Ok(value) = machine.read(place) else { return Ok(()) };
    if let (Shown::Whole, Value::Text(text)) = (demand, value.settled()) {
        machine.library.texts.note_shown(text);
    }
    let (Place(slot, path), mut shown) = (place, demand);
    for (depth, &step) in path.iter().enumerate().rev() {
        let whole = machine.read(Place(slot, &path[..depth]))?;
        let alone = |len: usize, index: usize| {
            &*machine.arena.alloc_slice_fill_with(len, |at| if at == index { shown } else { Shown::Nothing })
        };
        shown = match (step, shown) {
            (Step::Field(_, index), _) => Shown::Fields(alone(whole.fields().len(), index as usize)),
            (Step::Item(index), _) => Shown::Taken(alone(index as usize + 1, index as usize), false),
            (Step::Between(front, 0), Shown::Whole) => Shown::Taken(alone(front as usize, usize::MAX), true),
            // Naming the last item would take a recursion time for each one before it.
            _ if survey.recurses => Shown::Whole,
            (Step::ItemFromEnd(index), _) => {
                Shown::Taken(alone(whole.len(), whole.len() - 1 - index as usize), false)
            }
            (Step::Between(..), _) => Shown::Partly,
        };
    }
    survey.slots[slot as usize] = survey.slots[slot as usize].join(shown, machine.arena);
    Ok(())
}

fn show_call<'a>(
    machine: &mut Machine<'a>,
    index: u32,
    arguments: &'a [Expr<'a>],
    demand: Shown<'a>,
    survey: &mut Survey<'a>,
) -> Outcome {
    let function = &machine.program.functions[index as usize];
    let mut frame = arguments.iter().map(|argument| machine.get(argument)).collect::<Outcome<Vec<_>>>()?;
    let shown = if function.is_recursive {
        if machine.library.route.is_some() {
            let call = machine.arena.alloc(Expr::Call(index, arguments));
            machine.get(call).map(|result| note_route(machine, Value::from_len(result.len())))?;
        }
        survey.calls.push((index, frame));
        let passed_on = if survey.recurses { Shown::Whole } else { Shown::Partly };
        function.params.iter().map(|param| if param.is_shown { passed_on } else { Shown::Nothing }).collect()
    } else {
        frame.resize(function.slots.into(), Value::NONE);
        self::survey(machine, &frame, function.body, demand, false)?.slots
    };
    arguments.iter().zip(shown).try_for_each(|(argument, shown)| show(machine, argument, shown, survey))
}

fn show_operands<'a>(
    machine: &mut Machine<'a>,
    apply: &'a Apply<'a>,
    demand: Shown<'a>,
    survey: &mut Survey<'a>,
) -> Outcome {
    let result = get_apply(machine, apply)?;
    if machine.library.route.is_some() && apply.primitive.shows == Shows::Part {
        apply.operands[1..]
            .iter()
            .try_for_each(|operand| machine.get(operand).map(|pick| note_route(machine, pick)))?;
    }
    let shown = match (apply.primitive.shows, demand) {
        (Shows::Pieces, _) if result.option().is_none() => Shown::Nothing,
        (Shows::Part, _) => Shown::Partly,
        _ if demand.covers(result) => Shown::Whole,
        (Shows::Pieces, _) => Shown::Except(demand.remains(result)),
        (Shows::All, Shown::Except(_)) if apply.operands.len() == 1 => demand,
        (Shows::All, _) => Shown::Partly,
    };
    apply.operands.iter().try_for_each(|operand| show(machine, operand, shown, survey))
}

fn show_items<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    demand: Shown<'a>,
    survey: &mut Survey<'a>,
) -> Outcome {
    if machine.library.route.is_some() && traverse.may_hide {
        for (index, item) in machine.get(&traverse.list)?.iter().enumerate() {
            if is_blank(get_item(machine, traverse, item)?) {
                note_route(machine, Value::from_len(index));
            }
        }
    }
    let is_whole = matches!(demand, Shown::Whole);
    let shown = match traverse.kind() {
        Traversal::SortByKey => demand.spread(),
        Traversal::Scan if is_whole || matches!(demand, Shown::Passed(_)) => demand,
        Traversal::FilterMap | Traversal::Flatten | Traversal::FlatMap if is_whole => {
            let (mut passed, mut is_all) = (Vec::new(), !traverse.may_hide);
            for item in machine.get(&traverse.list)?.iter() {
                let shown = show_over(machine, traverse.slot, item, &traverse.body, demand, survey)?;
                let view = get_item(machine, traverse, item)?;
                is_all &= shown.covers(item);
                passed.push(view.option().is_some() || !view.is_empty());
            }
            if is_all { Shown::Whole } else { Shown::Passed(machine.arena.alloc_slice_copy(&passed)) }
        }
        _ => Shown::Partly,
    };
    show(machine, &traverse.list, shown, survey)
}

fn note_route(machine: &mut Machine<'_>, choice: Value<'_>) {
    machine.library.route =
        machine.library.route.map(|route| route.rotate_left(7).wrapping_add(1) ^ choice.digest());
}
