//! The operations that enumerated terms are made of: the user's components, and some of std's.

use crate::core_lang::{Expr, ExprKind, Type, TypeId, Types, VarId};
use crate::task::Task;

/// What an operand has to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    Any,
    Literal,
    /// Made of the view, or of the record itself. What a neighbour's text is like only ever fits by chance.
    Near,
}

/// A term over the variables 0, 1 and so on, each of which it uses once.
pub struct Operator {
    pub template: Expr,
    pub operands: Vec<(TypeId, Operand)>,
    /// Swapping its two operands changes nothing.
    pub is_symmetric: bool,
}

/// Which operators are of use.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Values,
    Conditions,
    /// Only the tests on a text.
    TextTests,
}

impl Operator {
    fn new(operands: &[(TypeId, Operand)], make: impl FnOnce(Vec<Expr>) -> Expr) -> Self {
        let variables = (0..).zip(operands).map(|(id, (ty, _))| ExprKind::Var(VarId(id)).typed(*ty));
        Self { template: make(variables.collect()), operands: operands.to_vec(), is_symmetric: false }
    }

    fn primitive(name: &'static str, operands: &[TypeId], result: TypeId) -> Self {
        let operands: Vec<_> = operands.iter().map(|&ty| (ty, Operand::Any)).collect();
        let is_symmetric = matches!(name, "add" | "mul" | "min2" | "max2" | "eq");
        Self { is_symmetric, ..Self::new(&operands, |variables| Expr::apply(name, variables, result)) }
    }

    fn unary(operand: TypeId, make: impl FnOnce(Expr) -> Expr) -> Self {
        Self::new(&[(operand, Operand::Any)], |mut variables| make(variables.remove(0)))
    }

    pub fn applied(&self, operands: &[Expr]) -> Expr {
        fn filled(template: &Expr, operands: &[Expr]) -> Expr {
            let all = |parts: &[Expr]| parts.iter().map(|part| filled(part, operands)).collect();
            match &template.kind {
                ExprKind::Var(id) => return operands[id.0].clone(),
                ExprKind::Primitive(name, parts) => ExprKind::Primitive(name, all(parts)),
                ExprKind::Call(id, parts) => ExprKind::Call(*id, all(parts)),
                ExprKind::List(parts) => ExprKind::List(all(parts)),
                ExprKind::Or(left, right) | ExprKind::And(left, right) => {
                    let join =
                        if matches!(template.kind, ExprKind::Or(..)) { ExprKind::Or } else { ExprKind::And };
                    join(Box::new(filled(left, operands)), Box::new(filled(right, operands)))
                }
                kind => kind.clone(),
            }
            .typed(template.ty)
        }
        filled(&self.template, operands)
    }
}

/// The operators over the `known` types that can lead to a term of the type `goal`.
pub fn operators(task: &Task, known: &[TypeId], goal: TypeId, purpose: Purpose) -> Vec<Operator> {
    let mut all = Vec::new();
    if purpose != Purpose::Values {
        let pattern = [(Types::TEXT, Operand::Near), (Types::TEXT, Operand::Literal)];
        all.push(Operator::new(&pattern[..1], |own| Expr::apply("text_is_empty", own, Types::BOOL)));
        all.extend(
            ["starts_with", "ends_with", "text_contains"]
                .map(|name| Operator::new(&pattern, |variables| Expr::apply(name, variables, Types::BOOL))),
        );
    }
    if purpose == Purpose::TextTests {
        return all;
    }
    let mut known = [known, &[goal, Types::USIZE]].concat();
    for &id in task.components.iter().rev() {
        let function = &task.functions[id.0];
        let operands: Vec<_> = function.params.iter().map(|param| (param.ty, Operand::Any)).collect();
        all.insert(
            0,
            Operator::new(&operands, |variables| ExprKind::Call(id, variables).typed(function.body.ty)),
        );
        known.push(function.body.ty);
    }
    known.sort_unstable();
    known.dedup();
    for &ty in &known {
        all.extend(match &task.types[ty] {
            Type::Int(_) | Type::Float(_) => on_numbers(ty, goal, purpose, &task.types),
            Type::Text => on_text(goal, purpose),
            Type::List(item) => on_lists(ty, *item, goal, purpose, &task.types),
            _ if ty == Types::BOOL && purpose == Purpose::Conditions => on_flags(),
            Type::Data(data) if data.variants.len() > 1 && purpose == Purpose::Conditions => {
                vec![Operator::primitive("eq", &[ty, ty], Types::BOOL)]
            }
            _ => Vec::new(),
        });
    }
    all
}

/// `replace` of each mark that the `given` texts have and the `asked` ones lack, with each mark that those have.
pub fn replacements(given: &[&str], asked: &[&str]) -> Vec<Operator> {
    const MOST: usize = 3;
    let [given, asked] = [given, asked].map(|texts| {
        let mut marks: Vec<_> = texts.iter().flat_map(|text| marks(text)).collect();
        marks.sort_unstable();
        marks.dedup();
        marks
    });
    let replace = |old, new| {
        Operator::unary(Types::TEXT, |own| {
            Expr::apply("replace", [own, Expr::text(old), Expr::text(new)], Types::TEXT)
        })
    };
    let vanished = given.iter().filter(|mark| !asked.contains(mark)).take(MOST);
    vanished.flat_map(|old| asked.iter().take(MOST).chain([&""]).map(move |new| replace(old, new))).collect()
}

pub fn marks(text: &str) -> impl Iterator<Item = &str> {
    text.matches(|letter: char| letter.is_ascii() && !letter.is_alphanumeric()).take(16)
}

fn on_numbers(ty: TypeId, goal: TypeId, purpose: Purpose, types: &Types) -> Vec<Operator> {
    let is_integer = matches!(types[ty], Type::Int(_));
    let mut all = Vec::new();
    if ty != goal && matches!(types[goal], Type::Int(_) | Type::Float(_)) {
        all.push(Operator::primitive("cast", &[ty], goal));
    }
    if goal == Types::TEXT && is_integer {
        all.push(Operator::primitive("show", &[ty], goal));
    }
    // Arithmetic in a type that is neither sought nor compared would only be cast.
    if ty == goal || !matches!(types[goal], Type::Int(_) | Type::Float(_)) {
        let names = ["add", "mul", "sub", "max2", "min2", "div", "rem"];
        all.extend(names.map(|name| Operator::primitive(name, &[ty, ty], ty)));
    }
    if purpose == Purpose::Conditions {
        all.extend(["ge", "gt", "eq"].map(|name| Operator::primitive(name, &[ty, ty], Types::BOOL)));
    }
    all
}

fn on_text(goal: TypeId, purpose: Purpose) -> Vec<Operator> {
    // The lists in these terms have no type of their own in the task, and nothing asks for one.
    const LIST: TypeId = Types::UNIT;
    let (text, number) = (Types::TEXT, |number| Expr::int(number, Types::USIZE));
    let mut all = vec![
        Operator::new(&[(text, Operand::Near)], |own| Expr::apply("text_len", own, Types::USIZE)),
        Operator::new(&[(text, Operand::Near)], |own| {
            Expr::apply("len", [Expr::apply("split_whitespace", own, LIST)], Types::USIZE)
        }),
    ];
    all.extend(["to_lowercase", "to_uppercase", "trim"].map(|name| Operator::primitive(name, &[text], text)));
    if purpose == Purpose::Conditions {
        all.push(Operator::primitive("eq", &[text, text], Types::BOOL));
    }
    if goal == text {
        let pattern = [(text, Operand::Any), (text, Operand::Literal)];
        let first = |pieces| Expr::apply("index", [pieces, number(0)], text);
        all.extend([
            Operator::new(&pattern, |variables| first(Expr::apply("split", variables, LIST))),
            Operator::new(&pattern, |variables| {
                first(Expr::apply("rev", [Expr::apply("split", variables, LIST)], LIST))
            }),
            Operator::unary(text, |own| {
                let initial = Expr::apply("take", [Expr::apply("chars", [own], LIST), number(1)], LIST);
                Expr::apply("from_chars", [initial], text)
            }),
        ]);
    }
    all
}

fn on_lists(ty: TypeId, item: TypeId, goal: TypeId, purpose: Purpose, types: &Types) -> Vec<Operator> {
    let mut all = vec![Operator::primitive("len", &[ty], Types::USIZE)];
    let fields = match types.variants(item) {
        [record] => &record.fields[..],
        _ => &[],
    };
    for (index, part) in (0..).map(Some).zip(fields.iter().map(|field| field.ty)).chain([(None, item)]) {
        let summaries: &[_] = match types[part] {
            Type::Int(_) => &[("sum", part), ("max_or_zero", part)],
            Type::Float(_) => &[("sum", part)],
            _ if part == Types::BOOL => &[("count_true", Types::USIZE), ("any_true", Types::BOOL)],
            _ => &[],
        };
        all.extend(summaries.iter().map(|&(name, result)| {
            Operator::unary(ty, |list| {
                let column = index
                    .map(|index| Expr::apply("column", [list.clone(), Expr::int(index, Types::USIZE)], ty));
                Expr::apply(name, [column.unwrap_or(list)], result)
            })
        }));
    }
    let factors: Vec<_> = (0..)
        .zip(fields)
        .filter(|(_, field)| field.ty == goal)
        .map(|(index, _)| Expr::int(index, Types::USIZE))
        .collect();
    for (position, right) in
        factors.iter().enumerate().filter(|_| matches!(types[goal], Type::Int(_) | Type::Float(_)))
    {
        let sum = |left: &Expr| {
            Operator::unary(ty, |list| {
                Expr::apply("sum_of_products", [list, left.clone(), right.clone()], goal)
            })
        };
        all.extend(factors[..position].iter().map(sum));
    }
    if ty == goal {
        all.push(Operator::new(&[(ty, Operand::Any), (item, Operand::Any)], |mut variables| {
            let last = ExprKind::List(variables.split_off(1)).typed(ty);
            Expr::apply("concat", [variables.remove(0), last], ty)
        }));
    }
    if purpose == Purpose::Conditions {
        all.push(Operator::primitive("is_empty", &[ty], Types::BOOL));
        all.push(Operator::primitive("contains", &[ty, item], Types::BOOL));
    }
    all
}

fn on_flags() -> Vec<Operator> {
    let joined = |join: fn(Box<Expr>, Box<Expr>) -> ExprKind| Operator {
        is_symmetric: true,
        ..Operator::new(&[(Types::BOOL, Operand::Any); 2], |mut variables| {
            join(Box::new(variables.remove(0)), Box::new(variables.remove(0))).typed(Types::BOOL)
        })
    };
    vec![Operator::primitive("not", &[Types::BOOL], Types::BOOL), joined(ExprKind::And), joined(ExprKind::Or)]
}
