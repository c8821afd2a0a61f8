//! Float arithmetic backwards. Rounding makes each step's inverse inexact, so the whole term is solved at once, by
//! bisection over the values of its one variable. Of those that give the view, the plainest is taken.

use std::cmp::Ordering;

use super::Machine;
use super::fresh::planted;
use super::primitives::number_in;
use super::terms::{Expr, FloatType, IntType, Place, Type, TypeId};
use super::tolerance::tolerates;
use crate::core::value::{Shortcut, Value};
use crate::core::{Outcome, Want};

const NO_SOURCE: &str = "is not a number that the arithmetic can give";

/// The values of a number type, counted in their order.
#[derive(Clone, Copy)]
enum Scale {
    Int(IntType),
    Float(FloatType),
}

impl Scale {
    fn rank(self, value: Value<'_>) -> i128 {
        let signed = |magnitude: u64, number: f64| {
            if number < 0.0 { -i128::from(magnitude) } else { magnitude.into() }
        };
        match (self, value.settled()) {
            (_, Value::Float(number)) if number.is_nan() => 0,
            (Self::Float(FloatType::F32), Value::Float(number)) => {
                signed((number as f32).abs().to_bits().into(), number)
            }
            (_, Value::Float(number)) => signed(number.abs().to_bits(), number),
            _ => value.int().unwrap_or(i128::MAX),
        }
    }

    fn value<'a>(self, rank: i128) -> Value<'a> {
        let magnitude = match self {
            Self::Int(_) => return Value::from_int(rank),
            Self::Float(FloatType::F32) => f32::from_bits(rank.unsigned_abs() as u32).into(),
            Self::Float(FloatType::F64) => f64::from_bits(rank.unsigned_abs() as u64),
        };
        Value::Float(if rank < 0 { -magnitude } else { magnitude })
    }

    fn ends(self) -> [i128; 2] {
        match self {
            Self::Int(int) => [int.max, int.min],
            Self::Float(_) => [f64::INFINITY, f64::NEG_INFINITY].map(|end| self.rank(Value::Float(end))),
        }
    }

    /// The value between two ranks that has the fewest digits, and of those the nearest to the middle.
    fn plainest(self, near: i128, far: i128) -> i128 {
        let range = near.min(far)..=near.max(far);
        // A stretch that runs to the end of the type, as under a `clamp`, has no middle that anyone meant.
        let middle = if self.ends().contains(&far) { near } else { near.midpoint(far) };
        let rounded = |digits: usize| match self.value(middle) {
            Value::Float(number) => {
                Some(self.rank(Value::Float(format!("{number:.digits$e}").parse().ok()?)))
            }
            _ => {
                let unit = 10_i128.pow(middle.unsigned_abs().checked_ilog10()?.checked_sub(digits as u32)?);
                let below = middle - middle.rem_euclid(unit);
                let both = [below, below.saturating_add(unit)].into_iter().filter(|own| range.contains(own));
                both.min_by_key(|own| own.abs_diff(middle))
            }
        };
        let edge = |digits: usize| match self.value(near.min(far)) {
            Value::Float(number) => {
                Some(self.rank(Value::Float(format!("{number:.digits$e}").parse().ok()?)))
            }
            _ => None,
        };
        let candidates = (0..17).flat_map(|digits| [rounded(digits), edge(digits)]).flatten();
        std::iter::once(0).chain(candidates).find(|own| range.contains(own)).unwrap_or(middle)
    }
}

/// The last rank from `from` towards `end` up to which `holds`, as it does at `from`.
fn last_where(from: i128, end: i128, mut holds: impl FnMut(i128) -> Outcome<bool>) -> Outcome<i128> {
    let (mut good, mut step) = (from, 1_i128);
    let mut bad = loop {
        let next =
            if end > good { good.saturating_add(step).min(end) } else { good.saturating_sub(step).max(end) };
        if next == good {
            return Ok(good);
        } else if !holds(next)? {
            break next;
        }
        (good, step) = (next, step.saturating_mul(2));
    };
    while good.abs_diff(bad) > 1 {
        let middle = good.midpoint(bad);
        *(if holds(middle)? { &mut good } else { &mut bad }) = middle;
    }
    Ok(good)
}

struct Equation<'a> {
    place: Place<'a>,
    term: &'a Expr<'a>,
    view: Value<'a>,
}

impl<'a> Equation<'a> {
    /// The number that the term gives with `value` in the place, unless it panics.
    fn result(&self, machine: &mut Machine<'a>, value: Value<'a>) -> Outcome<Option<Value<'a>>> {
        let (Place(slot, path), whole) = (self.place, machine.slot(self.place.0).value);
        machine.assign(slot, planted(machine, whole, path, value).unwrap_or(whole));
        let result = machine.get(self.term);
        machine.assign(slot, whole);
        Ok(machine.optional(result)?.and_then(number))
    }

    fn side(&self, machine: &mut Machine<'a>, value: Value<'a>) -> Outcome<Option<Ordering>> {
        Ok(self.result(machine, value)?.and_then(|result| result.compare(self.view)))
    }

    /// A rank just short of the solution as seen from `old`, and the end beyond it, if the term is a straight line.
    fn estimate(
        &self,
        machine: &mut Machine<'a>,
        scale: Scale,
        old: Value<'a>,
    ) -> Outcome<Option<[i128; 2]>> {
        /// What rounding can put between the estimate and the solution.
        const MARGIN: i128 = 16;
        let (Value::Float(start), Value::Float(view)) = (old.settled(), self.view) else { return Ok(None) };
        let mut miss = |number: f64| {
            let result = self.result(machine, scale.value(scale.rank(Value::Float(number))))?;
            Ok(if let Some(Value::Float(result)) = result { result - view } else { f64::NAN })
        };
        let (first, mut guess) = (miss(start)?, start + start.abs().max(1.0));
        for _ in 0..2 {
            guess = start + (guess - start) * first / (first - miss(guess)?);
        }
        let (rank, [high, low]) = (scale.rank(Value::Float(guess)), scale.ends());
        let (step, end) = if guess > start { (MARGIN, high) } else { (-MARGIN, low) };
        // Of several solutions, the search prefers one with the old sign, and then one nearer to zero.
        let is_usable = guess.is_normal()
            && guess * start >= 0.0
            && rank.abs_diff(scale.rank(old)) > MARGIN.unsigned_abs();
        let is_bracketed = is_usable
            && (guess.abs() < start.abs() || self.side(machine, scale.value(0))? == first.partial_cmp(&0.0))
            && [low, high].iter().all(|own| own.abs_diff(rank) > MARGIN.unsigned_abs())
            && self.side(machine, scale.value(rank - step))? == first.partial_cmp(&0.0)
            && self.side(machine, scale.value(rank + step))? == 0.0.partial_cmp(&first);
        Ok(is_bracketed.then_some([rank - step, end]))
    }

    /// Goes from `start`, whose result is on that `side` of the view, towards `end`.
    fn approach(
        &self,
        machine: &mut Machine<'a>,
        scale: Scale,
        [start, end]: [i128; 2],
        side: Ordering,
    ) -> Outcome<Result<i128, Option<[i128; 2]>>> {
        let mut reach = |from, side| {
            last_where(from, end, |rank| Ok(self.side(machine, scale.value(rank))? == Some(side)))
        };
        let before = reach(start, side)?;
        if before == end {
            return Ok(Err(None));
        }
        let near = if end > before { before + 1 } else { before - 1 };
        Ok(match self.side(machine, scale.value(near))? {
            Some(Ordering::Equal) => {
                let is_equal = |rank| Ok(self.side(machine, scale.value(rank))? == Some(Ordering::Equal));
                Ok(scale.plainest(near, last_where(near, end, is_equal)?))
            }
            other => Err(other.map(|_| [before, near])),
        })
    }

    /// The rank of a solution, or else the ranks on either side of where one would lie.
    fn solve(
        &self,
        machine: &mut Machine<'a>,
        scale: Scale,
        old: Value<'a>,
    ) -> Outcome<Result<i128, Option<[i128; 2]>>> {
        let mut around = None;
        for start in [old, Value::Float(1.0), Value::Float(-1.0)].map(|start| scale.rank(start)) {
            let start = if let (Scale::Int(int), true) = (scale, start != scale.rank(old)) {
                start.signum().max(int.min)
            } else {
                start
            };
            let Some(side) = self.side(machine, scale.value(start))? else { continue };
            if side.is_eq() {
                return Ok(Ok(start));
            }
            if Shortcut::Numeric.is_taken()
                && start == scale.rank(old)
                && let Some(stretch) = self.estimate(machine, scale, old)?
                && let Ok(rank) = self.approach(machine, scale, stretch, side)?
            {
                return Ok(Ok(rank));
            }
            // A function often turns round at zero, and a number keeps its sign if it can.
            let [high, low] = scale.ends();
            for end in if start < 0 { [0, low, high] } else { [0, high, low] } {
                match self.approach(machine, scale, [start, end], side)? {
                    Ok(rank) => return Ok(Ok(rank)),
                    Err(own) => around = around.or(own),
                }
            }
        }
        Ok(Err(around))
    }

    /// The solution for the nearer of the two results that the ranks `around` the view give.
    fn nearest(
        &self,
        machine: &mut Machine<'a>,
        scale: Scale,
        around: [i128; 2],
        old: Value<'a>,
    ) -> Outcome<Value<'a>> {
        let float = |number: Value<'_>| {
            if let Value::Float(number) = number { number } else { number.int().unwrap_or(0) as f64 }
        };
        let mut results = Vec::new();
        for rank in around {
            results.extend(self.result(machine, scale.value(rank))?);
        }
        let distance = |result: &Value<'a>| (float(*result) - float(self.view)).abs();
        let view =
            results.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(self.view);
        Ok(scale.value(Self { view, ..*self }.solve(machine, scale, old)?.unwrap_or(around[0])))
    }
}

/// A number, or the one that a text shows.
fn number(value: Value<'_>) -> Option<Value<'_>> {
    if let Value::Text(text) = value.settled() {
        number_in(text).map(Value::Float)
    } else {
        Some(value.settled())
    }
}

#[inline(never)]
pub(crate) fn put_solved<'a>(
    machine: &mut Machine<'a>,
    (place, ty): (Place<'a>, TypeId),
    term: &'a Expr<'a>,
    want: &Want<'a>,
) -> Outcome {
    let (old, shown) = (machine.read(place)?, machine.get(term));
    let scale = match machine.program.ty(ty) {
        Type::Int(int) => Scale::Int(int),
        Type::Float(float) => Scale::Float(float),
        _ => return Err(machine.refuse(want.at(), NO_SOURCE)),
    };
    let value = match (machine.optional(shown)?, number(want.value)) {
        (Some(shown), _) if shown.equals(want.value) => machine.pinned(old),
        (_, Some(nan @ Value::Float(view))) if view.is_nan() && matches!(scale, Scale::Float(_)) => nan,
        (_, Some(view)) => {
            let equation = Equation { place, term, view };
            match equation.solve(machine, scale, old)? {
                Ok(rank) => scale.value(rank),
                Err(Some(around)) if machine.library.tolerance.is_on => {
                    equation.nearest(machine, scale, around, old)?
                }
                Err(_) => return Err(machine.refuse(want.at(), NO_SOURCE)),
            }
        }
        (_, None) => return Err(machine.refuse(want.at(), "is not a number")),
    };
    machine.put(machine.arena.alloc(Expr::Place(place)), &want.derive(value, machine.arena))?;
    if tolerates(machine, want.at()) { Ok(()) } else { machine.check(term, want, NO_SOURCE) }
}
