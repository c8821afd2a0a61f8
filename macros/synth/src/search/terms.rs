//! Terms, each with its value in every situation at hand.

use std::rc::Rc;

use synbit_runtime::program::{Place, Step};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Evaluator, Limits};

use super::Search;
use crate::core_lang::{Expr, ExprKind, Type, TypeId, Types, VarId, Variable};
use crate::fillings::Term;
use crate::limits::{ATOMS, EXAMPLE, TERMS};
use crate::print;
use crate::sketch::Binding;

/// A situation in which a filling is evaluated.
#[derive(Clone, Copy)]
pub struct Row<'s> {
    pub frame: &'s [Value<'s>],
    pub view: Value<'s>,
}

/// A term, and its value in each row where it has one.
#[derive(Clone)]
pub struct Column<'s> {
    pub expr: Expr,
    pub values: Vec<Option<Value<'s>>>,
}

impl<'s> Column<'s> {
    pub fn gives(&self, asked: &[(usize, Value<'s>)], ty: TypeId) -> bool {
        self.expr.ty == ty
            && asked.iter().all(|&(row, value)| self.values[row].is_some_and(|found| found.equals(value)))
    }
}

/// The terms that are known over some rows.
#[derive(Clone)]
pub struct Table<'s> {
    pub rows: Vec<Row<'s>>,
    /// The places that terms can name, as variables numbered by their index.
    pub atoms: Vec<Binding>,
    pub prices: Vec<usize>,
    pub arena: &'s Arena,
}

pub fn view_binding(ty: TypeId) -> Binding {
    Binding::new(&Variable { id: VarId(0), name: "view".into(), ty }, Place::VIEW, false)
}

/// `root` and its parts down to `depth`, shallow ones first. Of a list, that is its first item.
pub fn with_parts(root: &Binding, depth: usize, types: &Types) -> Vec<Binding> {
    let mut found = vec![root.clone()];
    let mut next = 0;
    while let Some(whole) = found
        .get(next)
        .filter(|whole| whole.path.len() < root.path.len() + depth && found.len() < ATOMS)
        .cloned()
    {
        let fields = (0..).zip(types.variants(whole.ty())).flat_map(|(tag, variant)| {
            (0..variant.fields.len() as u32).map(move |index| Step::Field(tag, index))
        });
        found.extend(
            fields.chain(types.item(whole.ty()).map(|_| Step::Item(0))).map(|step| whole.part(step, types)),
        );
        next += 1;
    }
    found
}

impl<'s> Row<'s> {
    pub fn read(&self, place: &Binding, arena: &'s Arena) -> Option<Value<'s>> {
        let whole =
            if place.slot == Place::VIEW { &self.view } else { self.frame.get(usize::from(place.slot))? };
        place.path.iter().try_fold(*whole, |value, &step| value.part(step, arena)).map(Value::settled)
    }
}

impl<'s> Table<'s> {
    pub fn new(rows: Vec<Row<'s>>, arena: &'s Arena) -> Self {
        Self { rows, atoms: Vec::new(), prices: Vec::new(), arena }
    }

    /// Makes `places` atoms, and gives their columns.
    pub fn add_atoms(&mut self, places: impl IntoIterator<Item = Binding>, price: usize) -> Vec<Column<'s>> {
        let mut columns = Vec::new();
        for mut atom in places {
            let values: Vec<_> = self.rows.iter().map(|row| row.read(&atom, self.arena)).collect();
            if values.iter().any(Option::is_some) && !self.atoms.iter().any(|known| known.is_at(&atom)) {
                atom.variable.id = VarId(self.atoms.len());
                columns.push(Column { expr: atom.variable.expr(), values });
                self.atoms.push(atom);
                self.prices.push(price);
            }
        }
        columns
    }
}

impl<'a> Search<'_, 'a> {
    /// The term over the atoms of `table`, as a filling.
    pub(super) fn filling(&mut self, core: Expr, table: &Table<'_>) -> Rc<Term<'a>> {
        let price = self.literals.price(&core, Some(table));
        self.filling_over(core, &table.atoms, price)
    }

    pub(super) fn filling_over(&mut self, core: Expr, atoms: &[Binding], price: usize) -> Rc<Term<'a>> {
        let compiled = self.sketch.plain_term(&core, atoms, 0).0;
        let reads = atoms.iter().filter(|atom| core.mentions(|id| id == atom.variable.id)).cloned().collect();
        Rc::new(Term { text: print::term(&core, self.sketch.task, atoms), reads, core, compiled, price })
    }

    pub(super) fn column<'s>(&mut self, expr: Expr, table: &Table<'s>) -> Column<'s>
    where
        'a: 's,
    {
        let used: Vec<_> =
            table.atoms.iter().filter(|atom| expr.mentions(|id| id == atom.variable.id)).cloned().collect();
        let term = self.sketch.plain_term(&expr, &used, 0).0;
        let limits = Limits { steps: 200 * table.rows.len() + 2000, depth: 1000, ..EXAMPLE };
        let mut evaluator = Evaluator::new(self.program, self.opaques, table.arena, limits);
        let values = table
            .rows
            .iter()
            .map(|row| evaluator.get_term(term, row.frame, row.view).ok().map(Value::settled))
            .collect();
        self.steps += evaluator.steps() + table.rows.len();
        Column { expr, values }
    }

    /// The user's constants and functions, applied to `arguments` in every well-typed way.
    pub(super) fn component_calls<'s>(
        &mut self,
        arguments: &[Column<'s>],
        result: Option<TypeId>,
        table: &Table<'s>,
    ) -> Vec<Column<'s>>
    where
        'a: 's,
    {
        let task = self.sketch.task;
        let mut columns = Vec::new();
        for &id in
            task.components.iter().filter(|id| result.is_none_or(|ty| task.functions[id.0].body.ty == ty))
        {
            let mut calls = vec![Vec::new()];
            for param in &task.functions[id.0].params {
                let extended = |call: &'_ Vec<Expr>| {
                    let fitting = arguments.iter().filter(|column| column.expr.ty == param.ty);
                    fitting
                        .map(|column| [&call[..], std::slice::from_ref(&column.expr)].concat())
                        .collect::<Vec<_>>()
                };
                calls = calls.iter().flat_map(extended).take(TERMS / task.components.len() + 1).collect();
            }
            for call in calls {
                columns
                    .push(self.column(ExprKind::Call(id, call).typed(task.functions[id.0].body.ty), table));
            }
        }
        columns
    }

    /// The length of each list and text among `columns`.
    pub(super) fn lengths<'s>(&self, columns: &[Column<'s>]) -> Vec<Column<'s>> {
        let length = |column: &Column<'s>| {
            let name = match self.sketch.types[column.expr.ty] {
                Type::List(_) => "len",
                Type::Text => "text_len",
                _ => return None,
            };
            let values = column
                .values
                .iter()
                .map(|value| value.map(|value| Value::from_len(value.len() + value.text().len())));
            Some(Column {
                expr: Expr::apply(name, [column.expr.clone()], Types::USIZE),
                values: values.collect(),
            })
        };
        columns.iter().filter_map(length).collect()
    }
}
