//! Terms that are finished from what is asked: the constant in `n + 7`, the frame of a text, or a threshold.

use synbit_runtime::value::Value;

use super::bank::Bank;
use super::price::{EXAMPLE_VALUE, FAR};
use crate::core_lang::{Expr, ExprKind, Literal, Type, TypeId, Types};
use crate::search::terms::Column;
use crate::values::constant;

/// The dearest terms that are pieces of a text, or are compared with a value of an example.
const SIMPLE: usize = 3;

/// Terms of the type `ty` that may turn the entry into what is `asked`. They have yet to be checked.
pub fn completions(
    bank: &Bank<'_, '_>,
    index: usize,
    asked: &[Value<'_>],
    ty: TypeId,
    types: &Types,
) -> Vec<Expr> {
    let entry = &bank.entries[index];
    let given = entry.values.iter().copied().collect::<Option<Vec<_>>>();
    let Some(given) = given.filter(|_| entry.ty == ty && !entry.is_closed && !entry.is_twin) else {
        return Vec::new();
    };
    let with = |name, literals: Vec<Expr>| Expr::apply(name, [vec![bank.expr(index)], literals].concat(), ty);
    match types[ty] {
        Type::Int(int) => {
            let pairs: Vec<_> =
                given.iter().zip(asked).filter_map(|(from, to)| from.int().zip(to.int())).collect();
            let Some(&(from, to)) = pairs.iter().max_by_key(|(from, _)| from.unsigned_abs()) else {
                return Vec::new();
            };
            type Step = fn(i128, i128) -> Option<i128>;
            let steps: [(_, _, Step); 4] = [
                ("add", to.checked_sub(from), i128::checked_add),
                ("sub", from.checked_sub(to), i128::checked_sub),
                ("mul", to.checked_div(from), i128::checked_mul),
                ("div", from.checked_div(to), i128::checked_div),
            ];
            let fitting = |(name, by, step): (_, Option<i128>, Step)| {
                let by = by.filter(|&by| {
                    int.holds(by) && pairs.iter().all(|&(from, to)| step(from, by) == Some(to))
                })?;
                Some(with(name, vec![Expr::int(by, ty)]))
            };
            let linear = || {
                let steps =
                    linear_steps(&pairs).filter(|steps| steps.iter().all(|&(_, by)| int.holds(by)))?;
                Some(steps.into_iter().fold(bank.expr(index), |term, (name, by)| {
                    Expr::apply(name, [term, Expr::int(by, ty)], ty)
                }))
            };
            steps.into_iter().find_map(fitting).or_else(linear).into_iter().collect()
        }
        Type::Float(_) if entry.price <= SIMPLE => {
            let float = |value: &Value<'_>| {
                if let Value::Float(number) = value.settled() { number } else { f64::NAN }
            };
            let mut pairs: Vec<_> = given.iter().map(float).zip(asked.iter().map(float)).collect();
            pairs.sort_by(|left, right| right.0.abs().total_cmp(&left.0.abs()));
            let (from, to) = pairs[0];
            let mut all = vec![vec![("add", to - from)], vec![("mul", to / from)], vec![("div", from / to)]];
            if let [_, _, .., (low, low_to)] = pairs[..] {
                let factor = (to - low_to) / (from - low);
                all.push(vec![("mul", factor), ("add", low_to - factor * low)]);
            }
            let step = |term, (name, by): (_, f64)| {
                let short = format!("{by:.4}").parse().ok().filter(|number: &f64| number.is_finite())?;
                Some(Expr::apply(name, [term, ExprKind::Literal(Literal::Float(short)).typed(ty)], ty))
            };
            all.into_iter().filter_map(|steps| steps.into_iter().try_fold(bank.expr(index), step)).collect()
        }
        Type::Text => {
            let swap = given.iter().zip(asked).find_map(|(from, to)| swapped_mark(from.text(), to.text()));
            let fits = |&(old, new): &(&str, &str)| {
                given.iter().zip(asked).all(|(from, to)| from.text().replace(old, new) == to.text())
            };
            let replace = |(old, new)| with("replace", vec![Expr::text(old), Expr::text(new)]);
            swap.into_iter().flatten().find(fits).map(replace).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

/// `n * a / b` or `n * a + b`, if it turns the first of each pair into the second, and a third pair bears that out.
fn linear_steps(pairs: &[(i128, i128)]) -> Option<[(&'static str, i128); 2]> {
    const DIVISORS: [i128; 8] = [2, 3, 4, 5, 8, 10, 100, 1000];
    let is_small = |number: i128| i64::try_from(number).is_ok();
    let mut pairs = pairs.to_vec();
    pairs.sort_unstable();
    pairs.dedup();
    let [(low, low_to), _, .., (high, high_to)] = pairs[..] else { return None };
    (low != high && high != 0 && pairs.iter().all(|&(from, to)| is_small(from) && is_small(to)))
        .then_some(())?;
    let fits = |term: &dyn Fn(i128) -> Option<i128>| pairs.iter().all(|&(from, to)| term(from) == Some(to));
    let factor = (high_to - low_to) / (high - low);
    let offset = low_to.checked_sub(factor.checked_mul(low)?)?;
    if fits(&|from| from.checked_mul(factor)?.checked_add(offset)) {
        return Some([("mul", factor), (if offset < 0 { "sub" } else { "add" }, offset.abs())]);
    }
    DIVISORS.into_iter().find_map(|divisor| {
        let factor = (high_to * divisor + high - 1) / high;
        fits(&|from| Some(from.checked_mul(factor)? / divisor)).then_some([("mul", factor), ("div", divisor)])
    })
}

/// The mark at which `from` first differs from `to`, with each thing that may stand for it there.
fn swapped_mark<'x>(from: &'x str, to: &'x str) -> Option<Vec<(&'x str, &'x str)>> {
    let (at, mark) = from
        .char_indices()
        .find(|&(at, letter)| !to.get(at..).is_some_and(|rest| rest.starts_with(letter)))?;
    let others = (0..=3).filter(|_| !mark.is_alphanumeric()).filter_map(|len| to.get(at..at + len));
    Some(others.map(|new| (&from[at..at + mark.len_utf8()], new)).collect())
}

/// The cheapest way to write the `asked` texts as terms of the bank between literals.
pub fn template(bank: &Bank<'_, '_>, asked: &[Value<'_>]) -> Option<Expr> {
    let pieces = (0..bank.entries.len()).filter(|&index| {
        let entry = &bank.entries[index];
        let is_within = |(own, whole): (&Option<Value<'_>>, &Value<'_>)| {
            own.is_some_and(|own| whole.text().contains(own.text()))
        };
        entry.ty == Types::TEXT
            && entry.price <= 2 * SIMPLE
            && !entry.is_closed
            && !entry.is_twin
            && entry.values.iter().zip(asked).all(is_within)
    });
    let mut search = Templates { bank, pieces: pieces.collect(), parts: Vec::new(), best: None, room: 4000 };
    search.extend(asked.iter().map(|text| text.text()).collect(), 0);
    let (mut operands, mut literal) = (Vec::new(), String::new());
    for part in search.best?.1 {
        match part {
            Part::Letter(letter) => literal.push(letter),
            Part::Piece(index) => {
                operands.extend([Expr::text(&std::mem::take(&mut literal)), bank.expr(index)])
            }
        }
    }
    operands.push(Expr::text(&literal));
    (operands.len() > 3
        || operands.len() == 3 && [0, 2].iter().any(|&end| operands[end].as_text() != Some("")))
    .then(|| Expr::apply("format", operands, Types::TEXT))
}

#[derive(Clone, Copy)]
enum Part {
    Letter(char),
    Piece(usize),
}

struct Templates<'t, 'b, 's> {
    bank: &'t Bank<'b, 's>,
    pieces: Vec<usize>,
    parts: Vec<Part>,
    best: Option<(usize, Vec<Part>)>,
    room: usize,
}

impl Templates<'_, '_, '_> {
    fn extend(&mut self, rests: Vec<&str>, price: usize) {
        const LONGEST: usize = 200;
        if self.room == 0
            || self.parts.len() > LONGEST
            || self.best.as_ref().is_some_and(|(best, _)| *best <= price)
        {
            return;
        } else if rests.iter().all(|rest| rest.is_empty()) {
            return self.best = Some((price, self.parts.clone()));
        }
        self.room -= 1;
        for part in
            self.pieces.clone().into_iter().map(Part::Piece).chain(rests[0].chars().next().map(Part::Letter))
        {
            let (after, more): (Option<Vec<_>>, _) = match part {
                Part::Letter(letter) => (rests.iter().map(|rest| rest.strip_prefix(letter)).collect(), 1),
                Part::Piece(index) => {
                    let entry = &self.bank.entries[index];
                    (
                        rests
                            .iter()
                            .zip(&entry.values)
                            .map(|(rest, own)| rest.strip_prefix((*own)?.text()))
                            .collect(),
                        entry.price,
                    )
                }
            };
            if let Some(after) = after.filter(|after| *after != rests) {
                self.parts.push(part);
                self.extend(after, price + more);
                self.parts.pop();
            }
        }
    }
}

/// Adds the tests of simple terms against values that only the examples have.
pub fn add_example_tests<'s>(bank: &mut Bank<'_, 's>, types: &Types) {
    const MOST: usize = 200;
    let mut tests = Vec::new();
    for (index, entry) in bank.entries.iter().enumerate() {
        if entry.price > SIMPLE || entry.is_closed || entry.is_twin || tests.len() > MOST {
            continue;
        }
        let mut test = |name, other: Value<'s>, holds: &dyn Fn(Value<'s>) -> bool| {
            let Some(other) = constant(other, entry.ty, types) else { return };
            let values: Vec<_> =
                entry.values.iter().map(|own| own.map(|own| Value::from_bool(holds(own)))).collect();
            // A word is a rule only if it recurs.
            if entry.ty != Types::TEXT || values.iter().flatten().filter(|value| value.is_true()).count() > 1
            {
                let expr = Expr::apply(name, [bank.expr(index), other], Types::BOOL);
                tests.push((entry.price + 1 + EXAMPLE_VALUE, Column { expr, values }));
            }
        };
        for &value in entry.values.iter().flatten() {
            if matches!(types[entry.ty], Type::Int(_) | Type::Float(_)) {
                let is = |sought: fn(std::cmp::Ordering) -> bool| {
                    move |own: Value<'s>| own.compare(value).is_some_and(sought)
                };
                test("ge", value, &is(|order| order.is_ge()));
                test("gt", value, &is(|order| order.is_gt()));
                test("lt", value, &is(|order| order.is_lt()));
                test("le", value, &is(|order| order.is_le()));
            }
            let words =
                || value.text().split(|letter: char| !letter.is_alphanumeric()).filter(|word| word.len() > 1);
            for word in words().take(1) {
                test("starts_with", Value::Text(word), &|own| own.text().starts_with(word));
            }
            for word in words().rev().take(1) {
                test("ends_with", Value::Text(word), &|own| own.text().ends_with(word));
            }
            for word in words().take(6) {
                test("text_contains", Value::Text(word), &|own| own.text().contains(word));
            }
        }
    }
    tests.sort_by_key(|(price, _)| *price);
    // Last, as the two numbers that show a threshold are an odd and an even one.
    for (index, entry) in
        bank.entries.iter().enumerate().filter(|(_, entry)| entry.price <= FAR && !entry.is_closed)
    {
        let (ty, is_even) = (entry.ty, |own: &Option<Value<'s>>| Some((*own)?.int()? % 2 == 0));
        if matches!(types[ty], Type::Int(_)) {
            let rest = Expr::apply("rem", [bank.expr(index), Expr::int(2, ty)], ty);
            for name in ["eq", "ne"] {
                let expr = Expr::apply(name, [rest.clone(), Expr::int(0, ty)], Types::BOOL);
                let holds = |own| is_even(own).map(|even| Value::from_bool(even == (name == "eq")));
                tests.push((
                    entry.price + 2 + EXAMPLE_VALUE,
                    Column { expr, values: entry.values.iter().map(holds).collect() },
                ));
            }
        }
    }
    tests.into_iter().for_each(|(price, column)| bank.give(price, column));
}
