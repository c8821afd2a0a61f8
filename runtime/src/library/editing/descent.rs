//! Tries patches, and keeps those that bring the view closer to the edited one, until it is there.

use super::differences::{Difference, Kind, differences, total_cost};
use super::draft::Draft;
use super::patches::{Patch, Patches};
use super::{Edited, Request};
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::origins::Outline;
use crate::library::views::Views;
use crate::memory::Arena;

/// The work allowed: so many steps, and so many runs of `get` besides.
const FREE_STEPS: usize = 4_000_000;
const FREE_RUNS: usize = 96;
/// What an outline takes, in runs of `get`.
const RUNS_PER_OUTLINE: usize = 6;
/// How many patches are tried for one difference, and at least for each of many.
const MOST_PATCHES: usize = 1000;
const LEAST_PATCHES: usize = 6;

pub(super) struct Descent<'m, 'a> {
    machine: &'m mut Machine<'a>,
    request: Request<'a>,
    old: Value<'a>,
    /// The source so far, and its view.
    edited: Edited<'a>,
    view: Value<'a>,
    distance: Distance,
    steps_per_run: usize,
    steps_left: usize,
}

#[derive(Clone, Copy)]
struct Distance {
    /// From the view that is wanted.
    wanted: usize,
    /// From the edited view, in its texts and items. In `apply` only a guess has to leave those alone.
    exact: usize,
    /// How many items are missing or too many, in the lists down to each depth.
    items: [usize; 8],
}

/// The view that is wanted of a source that has `view`. In `apply`, what the user has left alone may have gone stale.
fn goal<'a>(views: Views<'a>, request: Request<'a>, [old, view]: [Value<'a>; 2]) -> Option<Value<'a>> {
    if request.is_partial { views.merged([old, request.edited, view]).ok() } else { Some(request.edited) }
}

fn distance<'a>(
    views: Views<'a>,
    request: Request<'a>,
    sides @ [_, view]: [Value<'a>; 2],
) -> Option<Distance> {
    let from = |goal| differences(views, [view, goal], views.ty(), false);
    let is_telling = |own: &Difference<'a>| {
        !matches!(own.kind, Kind::Replaced) || matches!(own.old.settled(), Value::Text(_))
    };
    let exact =
        if request.is_partial { from(request.edited).into_iter().filter(is_telling).count() } else { 0 };
    let all = from(goal(views, request, sides)?);
    let items = std::array::from_fn(|depth| {
        all.iter().filter(|own| own.is_of_an_item() && own.path.len() <= depth).count()
    });
    Some(Distance { wanted: total_cost(&all), exact, items })
}

impl<'m, 'a> Descent<'m, 'a> {
    pub fn new(machine: &'m mut Machine<'a>, request: Request<'a>) -> Option<Self> {
        let mut own = machine.twin(machine.program, machine.arena);
        let old = own.get_program(request.arguments).ok().filter(|_| own.deferred.is_none())?;
        let steps_per_run =
            own.steps() + request.arguments.iter().map(|own| own.text().len() / 8).sum::<usize>() + 100;
        Some(Self {
            distance: distance(Views { program: machine.program, arena: machine.arena }, request, [old; 2])?,
            machine,
            request,
            old,
            edited: Edited { arguments: request.arguments.to_vec(), ..Edited::default() },
            view: old,
            steps_per_run,
            steps_left: steps_per_run.saturating_mul(FREE_RUNS).saturating_add(FREE_STEPS),
        })
    }

    pub fn run(mut self) -> Option<Edited<'a>> {
        let views = Views { program: self.machine.program, arena: self.machine.arena };
        while self.distance.wanted > 0 {
            self.spend(RUNS_PER_OUTLINE)?;
            let goal = goal(views, self.request, [self.old, self.view])?;
            let all = differences(views, [self.view, goal], views.ty(), false);
            let draft = Draft::new(
                Outline::of(self.machine, &self.edited.arguments, self.view)?,
                views,
                self.request,
                &all,
            );
            let (patches, distance) = self.best_step(&draft, &all)?;
            self.take(&draft.outline, &patches)?;
            self.distance = distance;
        }
        Some(self.edited)
    }

    fn spend(&mut self, runs: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(self.steps_per_run.saturating_mul(runs))?;
        Some(())
    }

    /// Mends all differences at once if the first patches do that, or else those of one sort, or else some of them.
    fn best_step(
        &mut self,
        draft: &Draft<'_, 'a>,
        all: &[Difference<'a>],
    ) -> Option<(Patches<'a>, Distance)> {
        all.iter().all(|own| draft.may_mend(own)).then_some(())?;
        let mut sorts: Vec<Vec<&Difference<'a>>> = Vec::new();
        for difference in all {
            match sorts.iter_mut().find(|sort| sort[0].is_like(difference)) {
                Some(sort) => sort.push(difference),
                None => sorts.push(vec![difference]),
            }
        }
        sorts.sort_by_key(|sort| !matches!(sort[0].kind, Kind::Removed { .. }));
        if sorts.len() > 1
            && let Some(step) = self.attempt(draft, &sorts.concat(), 1, true)
        {
            return Some(step);
        }
        let halvings = (0..usize::BITS).take_while(|halvings| all.len() >> halvings > 0);
        halvings.flat_map(|halvings| sorts.iter().map(move |sort| &sort[..sort.len() >> halvings])).find_map(
            |some| self.attempt(draft, some, MOST_PATCHES.checked_div(some.len())?.max(LEAST_PATCHES), false),
        )
    }

    /// Tries the first patch of each difference together, then the second, and so on up to the `most`. Unless it
    /// `is_strict`, patches that mend only a part will do, but no guess that does.
    fn attempt(
        &mut self,
        draft: &Draft<'_, 'a>,
        differences: &[&Difference<'a>],
        most: usize,
        is_strict: bool,
    ) -> Option<(Patches<'a>, Distance)> {
        self.spend(1)?;
        let choices: Vec<Vec<Patch<'a>>> = differences.iter().map(|own| draft.patches(own, most)).collect();
        let (mut best, mut end) = (None::<(Patches<'a>, Distance)>, choices.iter().map(Vec::len).max()?);
        let may_guess = self.request.may_guess && !is_strict;
        for choice in 0.. {
            if choice >= end || self.spend(1).is_none() {
                break;
            }
            let (mut patches, mut mended) = (Patches::default(), 0);
            for (difference, own) in differences.iter().zip(&choices) {
                let is_added =
                    own.get(choice).is_some_and(|patch| (may_guess || !patch.is_guess) && patches.add(patch));
                mended += if is_added { difference.cost() } else { 0 };
            }
            patches.adjust_lengths(&draft.outline);
            let Some(distance) = self.measure(&draft.outline, &patches) else { continue };
            // An entry of a map may have hidden an earlier one with its key.
            let is_unveiling = choice == 0
                && distance.wanted == self.distance.wanted
                && differences
                    .iter()
                    .all(|own| matches!(own.kind, Kind::Removed { .. }) && draft.views.is_map(own.ty));
            // An item may be made roughly, but it has to come out as one item.
            let depth = differences[0].path.len().min(distance.items.len() - 1);
            let is_in_place =
                !differences[0].is_of_an_item() || distance.items[depth] < self.distance.items[depth];
            if distance.wanted + mended <= self.distance.wanted || is_unveiling {
                return Some((patches, distance));
            } else if is_in_place
                && !(is_strict || patches.has_guess)
                && distance.wanted < best.as_ref().map_or(self.distance, |best| best.1).wanted
            {
                end = end.min(choice + LEAST_PATCHES);
                best = Some((patches, distance));
            }
        }
        best
    }

    fn measure(&self, outline: &Outline<'a>, patches: &Patches<'a>) -> Option<Distance> {
        (!patches.is_empty()).then_some(())?;
        let scratch = Arena::new();
        let arguments = patches.applied(outline, &self.edited.arguments, &scratch)?;
        let mut own = self.machine.twin(self.machine.program, &scratch);
        let view = own.get_program(&arguments).ok().filter(|_| own.deferred.is_none())?;
        let distance =
            distance(Views { program: own.program, arena: &scratch }, self.request, [self.old, view])?;
        (!patches.has_guess || distance.exact <= self.distance.exact).then_some(distance)
    }

    fn take(&mut self, outline: &Outline<'a>, patches: &Patches<'a>) -> Option<()> {
        let (arena, mut place) = (self.machine.arena, 0);
        let sources = Value::list(self.request.arguments, arena);
        for splice in patches.splices().filter(|splice| splice.is_due && splice.span.len() > 0) {
            let (document, gone) = (&outline.documents[splice.span.document], outline.bytes(splice.span));
            if !document.is_string {
                self.edited.released.extend(gone.iter().map(|byte| Value::from_int((*byte).into())));
                continue;
            }
            // The check knows a piece by its address in the first source, where earlier patches may have shifted it.
            let first =
                document.path.iter().try_fold(sources, |whole, &step| whole.entries().part(step, arena));
            let (first, gone) = (first.map_or("", Value::text), str::from_utf8(gone).ok()?);
            let from = |start: usize| Some(start + first.get(start..)?.find(gone)?);
            let is_in_place = first.get(splice.span.range()) == Some(gone);
            let Some(start) =
                is_in_place.then_some(splice.span.start).or_else(|| from(place)).or_else(|| from(0))
            else {
                continue;
            };
            place = start + gone.len();
            self.edited.released.push(Value::Text(&first[start..place]));
        }
        self.edited.arguments = patches.applied(outline, &self.edited.arguments, arena)?;
        self.edited.knows_better |= patches.knows_better;
        self.edited.has_guess |= patches.has_guess;
        self.view =
            self.machine.twin(self.machine.program, arena).get_program(&self.edited.arguments).ok()?;
        Some(())
    }
}
