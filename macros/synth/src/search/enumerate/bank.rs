//! Typed terms, made bottom-up in the order of their price. Of those that agree in every row, only the first is
//! built upon.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use synbit_runtime::value::Value;
use synbit_runtime::{Evaluator, Limits, program as rt};

use super::operators::{Operand, Operator, Purpose, marks, operators};
use super::price::{Literals, NEAR};
use crate::core_lang::{Expr, ExprKind, Literal, Type, TypeId, Types, VarId, Variable};
use crate::limits::EXAMPLE;
use crate::search::Search;
use crate::search::terms::{Column, Table};
use crate::sketch::Binding;
use crate::values::constant;

/// The literals of each type, from the code and from the punctuation of the rows.
const LITERALS: usize = 6;

pub struct Entry<'s> {
    pub ty: TypeId,
    pub price: usize,
    pub values: Vec<Option<Value<'s>>>,
    /// It reads no variable.
    pub is_closed: bool,
    /// An earlier entry agrees with it in every row.
    pub is_twin: bool,
    is_near: bool,
    make: Make,
}

enum Make {
    Given(Expr),
    Applied(usize, Vec<usize>),
}

struct Tool<'a> {
    operator: Operator,
    price: usize,
    /// Its term and the size of its frame, made on first use.
    compiled: Option<(&'a rt::Expr<'a>, u16)>,
}

pub struct Bank<'b, 's> {
    pub table: &'b Table<'s>,
    pub entries: Vec<Entry<'s>>,
    /// All terms up to this price have been made.
    pub level: usize,
    /// How many more terms may be evaluated.
    room: usize,
    tools: Vec<Tool<'s>>,
    /// The given terms that are dearer than the level.
    waiting: Vec<(usize, Column<'s>)>,
    by_price: HashMap<(usize, TypeId), Vec<usize>>,
    seen: HashSet<u64>,
}

impl<'b, 's> Bank<'b, 's> {
    pub fn new<'a: 's>(
        search: &mut Search<'_, 'a>,
        table: &'b Table<'s>,
        atoms: &[Column<'s>],
        (goal, purpose): (TypeId, Purpose),
        room: usize,
    ) -> Self {
        let mut known: Vec<_> = atoms.iter().map(|atom| atom.expr.ty).collect();
        known.sort_unstable();
        known.dedup();
        let operators = operators(search.sketch.task, &known, goal, purpose);
        known.extend([goal, Types::USIZE]);
        let given = literals(search, table, atoms, &known).into_iter().chain(atoms.iter().cloned());
        let waiting =
            given.map(|column| (search.literals.price(&column.expr, Some(table)), column)).collect();
        let (by_price, seen) = Default::default();
        let mut bank =
            Self { table, entries: Vec::new(), level: 0, room, tools: Vec::new(), waiting, by_price, seen };
        operators.into_iter().for_each(|operator| bank.add_operator(operator, &search.literals));
        bank
    }

    pub fn add_operator(&mut self, operator: Operator, literals: &Literals) {
        self.tools.push(Tool { price: literals.price(&operator.template, None), operator, compiled: None });
    }

    pub fn expr(&self, index: usize) -> Expr {
        match &self.entries[index].make {
            Make::Given(expr) => expr.clone(),
            Make::Applied(tool, operands) => {
                let operands: Vec<_> = operands.iter().map(|&operand| self.expr(operand)).collect();
                self.tools[*tool].operator.applied(&operands)
            }
        }
    }

    /// Whether the entry is a call of a component.
    pub fn is_call(&self, index: usize) -> bool {
        matches!(self.entries[index].make, Make::Applied(tool, _) if self.tools[tool].operator.template.callee().is_some())
    }

    /// Makes the terms of the next price, and gives their indices.
    pub fn grow<'a: 's>(&mut self, search: &mut Search<'_, 'a>) -> std::ops::Range<usize> {
        let start = self.entries.len();
        self.level += 1;
        let level = self.level;
        let due: Vec<_> = self.waiting.extract_if(.., |(price, _)| *price <= level).collect();
        due.into_iter().for_each(|(price, column)| self.give(price, column));
        for tool in 0..self.tools.len() {
            let Some(budget) = level.checked_sub(self.tools[tool].price) else { continue };
            let mut choices = Vec::new();
            self.choose(&self.tools[tool].operator, budget, &mut Vec::new(), &mut choices);
            for operands in choices.into_iter().take(self.room) {
                self.room -= 1;
                let values = self.evaluate(search, tool, &operands);
                let (ty, is_closed) = (self.tools[tool].operator.template.ty, operands.is_empty());
                let is_near = operands.iter().all(|&operand| self.entries[operand].is_near);
                let make = Make::Applied(tool, operands);
                self.add(Entry { ty, price: level, values, is_closed, is_twin: false, is_near, make });
            }
        }
        start..self.entries.len()
    }

    pub fn grow_to<'a: 's>(&mut self, price: usize, search: &mut Search<'_, 'a>) {
        while self.level < price {
            self.grow(search);
        }
    }

    /// Adds a term that was made elsewhere.
    pub fn give(&mut self, price: usize, Column { expr, values }: Column<'s>) {
        let (ty, is_closed) = (expr.ty, !expr.mentions(|_| true));
        let is_near = !expr.mentions(|id| self.table.prices[id.0] > NEAR);
        self.add(Entry { ty, price, values, is_closed, is_twin: false, is_near, make: Make::Given(expr) });
    }

    fn add(&mut self, mut entry: Entry<'s>) {
        if entry.values.iter().all(Option::is_none) {
            return;
        }
        let mut hasher = DefaultHasher::new();
        hasher.write_u32(entry.ty.0);
        entry.values.iter().for_each(|value| value.map(Value::digest).hash(&mut hasher));
        entry.is_twin = !self.seen.insert(hasher.finish());
        // Two variables that agree so far may be all that tells two rivals apart.
        if !entry.is_twin || matches!(entry.make, Make::Given(_)) {
            self.by_price.entry((entry.price, entry.ty)).or_default().push(self.entries.len());
        }
        self.entries.push(entry);
    }

    /// Each way to extend the `chosen` operands with others that cost `budget` together.
    fn choose(&self, operator: &Operator, budget: usize, chosen: &mut Vec<usize>, all: &mut Vec<Vec<usize>>) {
        let Some(&(ty, operand)) = operator.operands.get(chosen.len()) else {
            let is_idle = match chosen[..] {
                [] => false,
                _ if chosen.iter().all(|&index| self.entries[index].is_closed) => true,
                [left, right] if left == right => {
                    !matches!(operator.template.kind, ExprKind::Primitive("mul", _) | ExprKind::Call(..))
                }
                [left, right] => {
                    let order = |index: usize| (self.entries[index].is_closed, index);
                    operator.is_symmetric && order(left) > order(right)
                }
                _ => false,
            };
            return all.extend((budget == 0 && !is_idle).then(|| chosen.clone()));
        };
        let is_last = chosen.len() + 1 == operator.operands.len();
        for price in if is_last { budget..=budget } else { 1..=budget } {
            for &index in self.by_price.get(&(price, ty)).into_iter().flatten() {
                let fits = match operand {
                    Operand::Any => true,
                    Operand::Literal => self.entries[index].is_closed,
                    Operand::Near => self.entries[index].is_near,
                };
                if fits && all.len() < self.room {
                    chosen.push(index);
                    self.choose(operator, budget - price, chosen, all);
                    chosen.pop();
                }
            }
        }
    }

    fn evaluate<'a: 's>(
        &mut self,
        search: &mut Search<'_, 'a>,
        tool: usize,
        operands: &[usize],
    ) -> Vec<Option<Value<'s>>> {
        let Tool { operator, compiled, .. } = &mut self.tools[tool];
        let (term, slots) = *compiled.get_or_insert_with(|| {
            let bind = |(slot, &(ty, _)): (usize, &(TypeId, _))| {
                Binding::new(&Variable { id: VarId(slot), name: String::new(), ty }, slot as u16, false)
            };
            let scope: Vec<_> = operator.operands.iter().enumerate().map(bind).collect();
            search.sketch.plain_term(&operator.template, &scope, scope.len() as u16)
        });
        let rows = self.table.rows.len();
        let limits = Limits {
            steps: 200 * rows + 2000,
            depth: 1000,
            memory: self.table.arena.used_bytes() + (1 << 20),
            ..EXAMPLE
        };
        let mut evaluator = Evaluator::new(search.program, search.opaques, self.table.arena, limits);
        let mut frame = vec![Value::NONE; slots.into()];
        let value = |row: usize| {
            for (slot, &operand) in operands.iter().enumerate() {
                frame[slot] = self.entries[operand].values[row]?;
            }
            evaluator.try_term(term, &frame).map(Value::settled)
        };
        let values = (0..rows).map(value).collect();
        search.steps += evaluator.steps() / 4;
        values
    }
}

/// The literals that a term can use, each as a column.
fn literals<'s>(
    search: &Search<'_, '_>,
    table: &Table<'s>,
    atoms: &[Column<'s>],
    known: &[TypeId],
) -> Vec<Column<'s>> {
    let (types, mut columns) = (search.sketch.types, Vec::<Column<'s>>::new());
    let mut add = |value: Value<'s>, ty: TypeId, most: usize| {
        let own = || columns.iter().filter(|column| column.expr.ty == ty);
        if own().count() < most && !own().any(|column| column.values[0].is_some_and(|own| own.equals(value)))
        {
            let values = vec![Some(value); table.rows.len()];
            columns.extend(constant(value, ty, types).map(|expr| Column { expr, values }));
        }
    };
    for &ty in known.iter().filter(|_| !table.rows.is_empty()) {
        match &types[ty] {
            Type::Int(_) => [0, 1].into_iter().for_each(|number| add(Value::from_int(number), ty, LITERALS)),
            Type::Data(data) if ty != Types::BOOL && data.variants.len() > 1 => {
                let units = (0..).zip(&data.variants).filter(|(_, variant)| variant.fields.is_empty());
                units.for_each(|(tag, _)| add(Value::Data(tag, &[]), ty, LITERALS));
            }
            _ => {}
        }
    }
    for (literal, ty) in search.literals.0.iter().filter(|_| !table.rows.is_empty()) {
        match (literal, &types[*ty]) {
            (Literal::Int(code), Type::Char) => {
                let letter = String::from_iter(char::from_u32(*code as u32));
                add(Value::Text(table.arena.alloc_str(&letter)), Types::TEXT, LITERALS);
            }
            (Literal::Int(number), _) => add(Value::from_int(*number), *ty, LITERALS),
            (Literal::Float(number), _) => add(Value::Float(*number), *ty, LITERALS),
            (Literal::Text(text), _) if !text.is_empty() => {
                add(Value::Text(table.arena.alloc_str(text)), *ty, LITERALS)
            }
            _ => {}
        }
    }
    let texts = atoms.iter().flat_map(|atom| &atom.values).flatten().map(|value| value.text());
    for mark in texts.flat_map(marks) {
        add(Value::Text(mark), Types::TEXT, 2 * LITERALS);
    }
    columns
}
