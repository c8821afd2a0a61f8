//! A traversal of indices, as in `(1..users.len()).map(|i| (users[i].name, scores[i]))`, becomes one of the items
//! that they stand for. By position, a record would keep its hidden fields while another's shown ones move in.

use crate::core_lang::{
    Arm, Expr, ExprKind, Function, Literal, Pattern, Traversal, Type, TypeId, Types, Variable,
};
use crate::task::{DEFAULT_KEY, Task};

/// The task with such traversals rewritten, if the `simplified` functions have any.
pub fn as_items(task: &Task, simplified: &[Option<Function>]) -> Option<Task> {
    let mut changed = None::<Task>;
    for (index, function) in simplified.iter().enumerate() {
        let has_one =
            |function: &&Function| function.body.any(&mut |expr| Walk::of(expr, &task.types).is_some());
        let Some(mut function) = function.as_ref().filter(has_one).cloned() else { continue };
        let Task { types, functions, .. } = changed.get_or_insert_with(|| task.clone());
        function.body.rewrite(&mut |expr| Some(Walk::of(expr, types)?.over_items(types)));
        functions[index] = function;
    }
    changed
}

/// A traversal of `from..to`.
struct Walk<'e> {
    whole: &'e Expr,
    from: &'e Expr,
    to: &'e Expr,
    is_reversed: bool,
    index: &'e Variable,
    body: &'e Expr,
    /// Those that the body reads at the index. The first decides how many items there are.
    lists: Vec<&'e Expr>,
    /// The body does more with the index.
    counts: bool,
}

impl<'e> Walk<'e> {
    fn of(whole: &'e Expr, types: &Types) -> Option<Self> {
        let ExprKind::Traverse(Traversal::FilterMap, indices, index, body) = &whole.kind else { return None };
        let (range, is_reversed) =
            operands(indices, "rev").map_or((&**indices, false), |list| (&list[0], true));
        let [from, to] = operands(range, "range")? else { return None };
        let (mut lists, mut other_uses, mut inner) = (Vec::new(), 0, Vec::new());
        body.each(|part| match &part.kind {
            ExprKind::Var(id) if *id == index.id => other_uses += 1,
            ExprKind::Let(variable, ..) | ExprKind::Traverse(_, _, variable, _) => inner.push(variable.id),
            ExprKind::Match(_, arms) => {
                inner.extend(arms.iter().flat_map(|arm| arm.pattern.variables()).map(|own| own.id));
            }
            _ if let Some(list) =
                indexed(part, index).filter(|list| !list.mentions(|id| inner.contains(&id))) =>
            {
                other_uses -= 1;
                lists.extend((!lists.contains(&list)).then_some(list));
            }
            _ => {}
        });
        // A fixed number of cells goes by position, unless they have keys.
        let is_counted = |list: &&Expr| to.any(&mut |part| *part == len(list));
        let has_key = |view: &Expr| {
            types.variants(view.ty).iter().flat_map(|own| &own.fields).any(|field| field.name == DEFAULT_KEY)
        };
        let first = lists.iter().position(is_counted).or_else(|| body.yielded().any(has_key).then_some(0))?;
        lists.get_mut(..=first)?.rotate_right(1);
        let is_plain = !body.has_written_hole() && from.is_total() && (other_uses == 0 || is_zero(from));
        (is_plain && lists.iter().any(|list| can_hide(list, body, types))).then_some(Self {
            whole,
            from,
            to,
            is_reversed,
            index,
            body,
            lists,
            counts: other_uses > 0,
        })
    }

    /// Where an index is out of bounds, the traversal stays as it was, and is read-only.
    fn over_items(&self, types: &mut Types) -> Expr {
        let items = self.items(types);
        let item = Variable { id: self.index.id, name: "items".into(), ty: item_of(&items, types) };
        let field = |pair: Expr, at: usize| pair.field(at, types);
        let mut body = Box::new(self.body.clone());
        body.substitute(&mut |part| {
            if *part == self.index.expr() {
                return Some(field(item.expr(), 0));
            }
            let list = indexed(part, self.index)?;
            let at = self.lists.iter().position(|own| *own == list)?;
            let zipped = if self.counts { field(item.expr(), 1) } else { item.expr() };
            let pair = (at + 1..self.lists.len()).fold(zipped, |pair, _| field(pair, 0));
            let own = if at == 0 { pair } else { field(pair, 1) };
            Some(if own.ty == part.ty { own } else { ExprKind::Construct(1, vec![own]).typed(part.ty) })
        });
        let ty = self.whole.ty;
        let traversal = ExprKind::Traverse(Traversal::FilterMap, Box::new(items), item, body).typed(ty);
        let short =
            self.lists.iter().filter(|list| *self.to != len(list)).map(|list| [len(list), self.to.clone()]);
        let crossed = (*self.to != len(self.lists[0]) && !is_zero(self.from))
            .then(|| [self.to.clone(), self.from.clone()]);
        let as_it_was = short.chain(crossed).map(|ends| {
            let body = ExprKind::ReadOnly(Box::new(self.whole.clone())).typed(ty);
            Arm::plain(Pattern::Any, Some(Expr::apply("lt", ends, Types::BOOL)), body)
        });
        let arms = as_it_was.chain([Arm::plain(Pattern::Any, None, traversal)]).collect();
        ExprKind::Match(Box::new(Expr::tag(0, Types::UNIT)), arms).typed(ty)
    }

    /// The windows of the lists, zipped.
    fn items(&self, types: &mut Types) -> Expr {
        let skipped = |list: Expr| match (is_zero(self.from), list.ty) {
            (true, _) => list,
            (_, ty) => Expr::apply("skip", [list, self.from.clone()], ty),
        };
        let (first, whole) = (self.lists[0].clone(), len(self.lists[0]));
        let most = match operands(self.to, "min2") {
            Some([own, other] | [other, own]) if *own == whole => other,
            _ => self.to,
        };
        let first =
            if *most == whole { first } else { Expr::apply("take", [first, most.clone()], self.lists[0].ty) };
        let mut items = self.lists[1..].iter().fold(skipped(first), |zipped, &list| {
            let pair = types.tuple(&[item_of(&zipped, types), item_of(list, types)]);
            Expr::apply("zip", [zipped, skipped(list.clone())], types.intern(Type::List(pair)))
        });
        if self.counts {
            let pair = types.tuple(&[Types::USIZE, item_of(&items, types)]);
            items = Expr::apply("enumerate", [items], types.intern(Type::List(pair)));
        }
        let ty = items.ty;
        if self.is_reversed { Expr::apply("rev", [items], ty) } else { items }
    }
}

fn operands<'e>(expr: &'e Expr, name: &str) -> Option<&'e [Expr]> {
    if let ExprKind::Primitive(own, operands) = &expr.kind
        && *own == name
    {
        Some(operands)
    } else {
        None
    }
}

/// The list, if `expr` is `list[index]` or `list.get(index)`.
fn indexed<'e>(expr: &'e Expr, index: &Variable) -> Option<&'e Expr> {
    let [list, at] = operands(expr, "index").or_else(|| operands(expr, "get"))? else { return None };
    (list.is_place() && *at == index.expr()).then_some(list)
}

/// Whether the list has records, or texts that `body` may cut.
fn can_hide(list: &Expr, body: &Expr, types: &Types) -> bool {
    let cuts = &mut |part: &Expr| {
        let is_of_text = matches!(&part.kind, ExprKind::Primitive(_, operands) if operands.first().is_some_and(|first| first.ty == Types::TEXT));
        is_of_text && (types.item(part.ty).is_some() || part.is_cut())
    };
    match item_of(list, types) {
        Types::TEXT => body.any(cuts),
        item => types.variants(item).iter().any(|variant| variant.fields.len() > 1),
    }
}

fn item_of(list: &Expr, types: &Types) -> TypeId {
    types.item(list.ty).unwrap_or(list.ty)
}

fn len(list: &Expr) -> Expr {
    Expr::apply("len", [list.clone()], Types::USIZE)
}

fn is_zero(number: &Expr) -> bool {
    number.kind == ExprKind::Literal(Literal::Int(0))
}
