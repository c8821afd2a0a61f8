//! Small well-typed `get`s.

use fastrand::Rng;

use crate::Task;
use crate::core_lang::*;

const NUMBER: TypeId = TypeId(4);
const HELPER: FunctionId = FunctionId(1);

struct Generator<'r> {
    rng: &'r mut Rng,
    types: Types,
    /// The types that list items and options can have.
    items: Vec<TypeId>,
    /// The expressions in scope: variables, their fields, and the recursive call.
    scope: Vec<Expr>,
    next_id: usize,
    /// The parameters and the result of the recursive helper, where it may be called.
    helper: Option<([TypeId; 2], TypeId)>,
}

pub fn task(rng: &mut Rng) -> Task {
    let mut types = Types::default();
    assert_eq!(types.intern(Type::Int(if rng.bool() { IntType::U8 } else { IntType::I8 })), NUMBER);
    let numbers = types.intern(Type::List(NUMBER));
    let record = types.tuple(&[NUMBER, Types::TEXT, Types::BOOL, numbers]);
    let items = vec![NUMBER, NUMBER, Types::TEXT, Types::BOOL, types.tuple(&[NUMBER, Types::TEXT]), record];
    let mut generator = Generator { rng, types, items, scope: Vec::new(), next_id: 0, helper: None };
    let helper = generator.recursive_helper();
    let params = [helper.params[0].ty, generator.any_type()].map(|ty| generator.bind(ty));
    generator.helper = Some(([helper.params[0].ty, helper.params[1].ty], helper.body.ty));
    let result = if generator.rng.usize(..4) == 0 { helper.body.ty } else { generator.any_type() };
    let get = Function {
        name: "get".into(),
        body: generator.expr(result, 3),
        params: params.to_vec(),
        role: Role::Written,
    };
    Task {
        rules: Vec::new(),
        source_type: generator.types.tuple(&params.map(|param| param.ty)),
        types: generator.types,
        functions: vec![get, helper],
        entry: FunctionId(0),
        fixed: vec![false; 2],
        components: Vec::new(),
        opaques: Vec::new(),
        examples: Vec::new(),
        access: crate::Access::default(),
        key: None,
        budget: None,
    }
}

fn named(variable: Variable) -> Pattern {
    Pattern::Bind(variable, Box::new(Pattern::Any))
}

impl Generator<'_> {
    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())].clone()
    }

    fn item_type(&mut self) -> TypeId {
        self.pick(&self.items.clone())
    }

    fn list_of(&mut self, item: TypeId) -> TypeId {
        self.types.intern(Type::List(item))
    }

    fn any_type(&mut self) -> TypeId {
        let item = self.item_type();
        match self.rng.usize(..8) {
            0..3 => item,
            3..6 => self.list_of(item),
            6 => self.types.option(item),
            _ => {
                let parts = [self.any_type(), self.list_of(item)];
                self.types.tuple(&parts)
            }
        }
    }

    /// Mostly the type of something in scope, so that the source is used.
    fn likely_type(&mut self, is_fit: impl Fn(&Types, TypeId) -> bool, otherwise: TypeId) -> TypeId {
        let known: Vec<_> =
            self.scope.iter().map(|expr| expr.ty).filter(|&ty| is_fit(&self.types, ty)).collect();
        if known.is_empty() || self.rng.usize(..4) == 0 { otherwise } else { self.pick(&known) }
    }

    fn some_list(&mut self) -> (TypeId, TypeId) {
        let item = self.item_type();
        let otherwise = self.list_of(item);
        let list = self.likely_type(|types, ty| types.item(ty).is_some(), otherwise);
        (list, self.types.item(list).unwrap())
    }

    fn offer(&mut self, expr: Expr) {
        if let [only] = self.types.variants(expr.ty) {
            for (index, field) in only.fields.clone().into_iter().enumerate() {
                self.offer(ExprKind::Field(Box::new(expr.clone()), index).typed(field.ty));
            }
        }
        self.scope.push(expr);
    }

    fn bind(&mut self, ty: TypeId) -> Variable {
        self.next_id += 1;
        let variable = Variable { id: VarId(self.next_id), name: format!("v{}", self.next_id), ty };
        self.offer(variable.expr());
        variable
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.scope.len();
        let result = work(self);
        self.scope.truncate(depth);
        result
    }

    fn recursive_helper(&mut self) -> Function {
        let ((list, item), other, result) = (self.some_list(), self.any_type(), self.any_type());
        let other = if self.rng.bool() { result } else { other };
        self.scoped(|this| {
            let params = vec![this.bind(list), this.bind(other)];
            let empty = Pattern::List { front: Vec::new(), rest: None, back: Vec::new() };
            let mut arms = vec![Arm::plain(empty, None, this.expr(result, 1))];
            for is_guarded in [true, false].into_iter().skip(this.rng.usize(..2)) {
                arms.push(this.scoped(|this| {
                    let (first, rest) = (this.bind(item), this.bind(list));
                    let guard = is_guarded.then(|| this.expr(Types::BOOL, 1));
                    let call = ExprKind::Call(HELPER, vec![rest.expr(), this.expr(other, 1)]).typed(result);
                    let is_tail_call = other == result && this.rng.bool();
                    let call = match (is_tail_call, &this.types[result]) {
                        (true, kind @ (Type::List(_) | Type::Int(_))) => {
                            let operator = if let Type::List(_) = kind { "concat" } else { "add" };
                            let mut parts = [params[1].expr(), this.expr(result, 1)];
                            this.rng.shuffle(&mut parts);
                            ExprKind::Call(HELPER, vec![rest.expr(), Expr::apply(operator, parts, result)])
                                .typed(result)
                        }
                        _ => call,
                    };
                    let variable = this.bind(result);
                    let body = ExprKind::Let(
                        variable,
                        Box::new(call),
                        Box::new(this.expr(result, if is_tail_call { 0 } else { 2 })),
                    )
                    .typed(result);
                    Arm::plain(
                        Pattern::List {
                            front: vec![named(first)],
                            rest: Some(Box::new(named(rest))),
                            back: Vec::new(),
                        },
                        guard,
                        body,
                    )
                }));
            }
            let body = ExprKind::Match(Box::new(params[0].expr()), arms).typed(result);
            Function { name: "helper".into(), params, body, role: Role::Written }
        })
    }

    fn expr(&mut self, ty: TypeId, depth: usize) -> Expr {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        match (self.rng.usize(..12), self.helper) {
            (0..2, _) => self.leaf(ty),
            (2, _) => {
                let bound_type = self.any_type();
                let bound = self.expr(bound_type, depth);
                self.scoped(|this| {
                    ExprKind::Let(this.bind(bound_type), Box::new(bound), Box::new(this.expr(ty, depth + 1)))
                        .typed(ty)
                })
            }
            (3..5, _) => self.case(ty, depth),
            (5..9, Some((params, result))) if result == ty => {
                ExprKind::Call(HELPER, params.map(|ty| self.expr(ty, depth)).into()).typed(ty)
            }
            _ => self.operation(ty, depth),
        }
    }

    fn leaf(&mut self, ty: TypeId) -> Expr {
        let known: Vec<_> = self.scope.iter().filter(|expr| expr.ty == ty).cloned().collect();
        match self.types[ty] {
            _ if !known.is_empty() && self.rng.usize(..8) > 0 => {
                self.pick(&known[known.len().saturating_sub(3)..])
            }
            Type::Int(_) => Expr::int(self.rng.i128(0..4), ty),
            Type::Text => Expr::text(self.pick(&["", "a", ",", " "])),
            Type::List(item) => {
                ExprKind::List((0..self.rng.usize(..2)).map(|_| self.leaf(item)).collect()).typed(ty)
            }
            _ => self.construct(ty, 0),
        }
    }

    fn construct(&mut self, ty: TypeId, depth: usize) -> Expr {
        let variants = self.types.variants(ty).to_vec();
        let tag = self.rng.usize(..variants.len() + 1).min(variants.len() - 1);
        ExprKind::Construct(
            tag as u32,
            variants[tag].fields.iter().map(|field| self.expr(field.ty, depth)).collect(),
        )
        .typed(ty)
    }

    fn case(&mut self, ty: TypeId, depth: usize) -> Expr {
        let otherwise = if self.rng.bool() { Types::BOOL } else { self.any_type() };
        let subject = self.likely_type(|_, _| true, otherwise);
        let scrutinee = self.expr(subject, depth);
        let arm = |this: &mut Self| {
            let pattern = this.pattern(subject, 2);
            let guard = (this.rng.usize(..4) == 0).then(|| this.expr(Types::BOOL, 1));
            Arm::plain(pattern, guard, this.expr(ty, depth))
        };
        let mut arms: Vec<_> = (0..self.rng.usize(1..3)).map(|_| self.scoped(arm)).collect();
        let last = if self.rng.usize(..6) == 0 {
            ExprKind::Panic("no".into()).typed(ty)
        } else {
            self.expr(ty, depth)
        };
        arms.push(Arm::plain(Pattern::Any, None, last));
        ExprKind::Match(Box::new(scrutinee), arms).typed(ty)
    }

    fn pattern(&mut self, ty: TypeId, depth: usize) -> Pattern {
        if depth == 0 || (depth == 1 && self.rng.usize(..3) > 0) {
            return named(self.bind(ty));
        }
        match self.types[ty].clone() {
            Type::Int(_) if self.rng.bool() => Pattern::Range(1, 3),
            Type::Int(_) => Pattern::Literal(Literal::Int(self.rng.i128(0..2))),
            Type::List(item) => {
                let front = (0..self.rng.usize(..3)).map(|_| self.pattern(item, depth - 1)).collect();
                let rest = self.rng.bool().then(|| Box::new(self.pattern(ty, 0)));
                let back = (rest.is_some() && self.rng.usize(..4) == 0).then(|| self.pattern(item, 0));
                Pattern::List { front, rest, back: back.into_iter().collect() }
            }
            Type::Data(data) => {
                let tag = self.rng.usize(..data.variants.len());
                Pattern::Construct(
                    tag as u32,
                    data.variants[tag].fields.iter().map(|field| self.pattern(field.ty, depth - 1)).collect(),
                )
            }
            _ => Pattern::Literal(Literal::Text(self.pick(&["", "a"]).into())),
        }
    }

    fn traverse(&mut self, kind: Traversal, list: TypeId, body: TypeId, ty: TypeId, depth: usize) -> Expr {
        let (item, list) = (self.types.item(list).unwrap(), self.expr(list, depth));
        self.scoped(|this| {
            ExprKind::Traverse(kind, Box::new(list), this.bind(item), Box::new(this.expr(body, depth.max(1))))
                .typed(ty)
        })
    }

    /// A constructor, a traversal or a primitive with the result `ty`.
    fn operation(&mut self, ty: TypeId, depth: usize) -> Expr {
        const TEXT: TypeId = Types::TEXT;
        const COUNT: TypeId = Types::USIZE;
        let ((any_list, any_item), own_list, texts) =
            (self.some_list(), self.list_of(ty), self.list_of(TEXT));
        let mut entries: Vec<(&'static str, Vec<TypeId>)> = vec![("index", vec![own_list, COUNT])];
        let mut add = |names: &'static str, operands: &[TypeId]| {
            entries.extend(names.split(' ').map(|name| (name, operands.to_vec())))
        };
        match (self.types[ty].clone(), self.rng.usize(..8)) {
            (Type::List(item), 0..2) => {
                let body = self.types.option(item);
                return self.traverse(Traversal::FilterMap, any_list, body, ty, depth);
            }
            (Type::List(_), 2) => return self.traverse(Traversal::FlatMap, any_list, ty, ty, depth),
            (Type::List(_), 3) => {
                let (kind, body) = self.pick(&[
                    (Traversal::TakeWhile, Types::BOOL),
                    (Traversal::SkipWhile, Types::BOOL),
                    (Traversal::SortByKey, NUMBER),
                ]);
                return self.traverse(kind, ty, body, ty, depth);
            }
            (Type::List(item), _) => {
                add("concat concat concat", &[ty, ty]);
                add("rev dedup", &[ty]);
                add("skip take slice_from", &[ty, COUNT]);
                add("repeat", &[item, COUNT]);
                match self.types.variants(item).first().map(|variant| variant.fields.clone()).as_deref() {
                    _ if item == TEXT => ["lines split_whitespace", "split split_terminator"]
                        .into_iter()
                        .zip(1..)
                        .for_each(|(names, len)| add(names, &[TEXT; 2][..len])),
                    Some([a, b]) => add("zip", &[self.list_of(a.ty), self.list_of(b.ty)]),
                    _ => {}
                }
            }
            (Type::Int(_), _) if ty == COUNT => add("len", &[any_list]),
            (Type::Int(_), _) => {
                add("add add sub mul div rem saturating_sub max2", &[ty, ty]);
                add("sum", &[own_list]);
                add("cast", &[COUNT]);
            }
            (Type::Text, _) => {
                add("format trim_end_matches", &[TEXT, TEXT]);
                add("format replace", &[TEXT; 3]);
                add("trim trim_start to_uppercase", &[TEXT]);
                add("join", &[texts, TEXT]);
                add("show", &[NUMBER]);
            }
            (_, 0..2) if ty == Types::BOOL => {
                let [left, right] = [(); 2].map(|()| Box::new(self.expr(ty, depth)));
                return if self.rng.bool() { ExprKind::And(left, right) } else { ExprKind::Or(left, right) }
                    .typed(ty);
            }
            _ if ty == Types::BOOL => {
                add("eq ne", &[any_item, any_item]);
                add("lt ge gt", &[NUMBER, NUMBER]);
                add("not", &[ty]);
                add("is_empty", &[any_list]);
                add("starts_with", &[TEXT, TEXT]);
            }
            (Type::Data(data), 0..2) if data.kind == DataKind::Enum => {
                return self.traverse(Traversal::FindMap, any_list, ty, ty, depth);
            }
            (Type::Data(data), 2..5) if data.kind == DataKind::Enum => {
                let content = data.variants[1].fields[0].ty;
                let list = self.list_of(content);
                add("first last", &[list]);
                add("get", &[list, COUNT]);
                match content {
                    TEXT => add("strip_prefix strip_suffix", &[TEXT, TEXT]),
                    NUMBER => [("parse", &[TEXT][..]), ("checked_sub", &[NUMBER; 2])]
                        .into_iter()
                        .for_each(|(name, operands)| add(name, operands)),
                    _ => {}
                }
            }
            _ => return self.construct(ty, depth),
        }
        let (name, operands) = self.pick(&entries);
        Expr::apply(
            name,
            operands.into_iter().map(|operand| self.expr(operand, depth)).collect::<Vec<_>>(),
            ty,
        )
    }
}
