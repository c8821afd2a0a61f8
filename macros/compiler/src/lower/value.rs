//! Expressions without effects.

use proc_macro2::Span;
use synbit_synth::core_lang::{Expr, ExprKind, FloatType, Literal, Pattern, Traversal, TypeId, Types};

use super::env::{Env, Operand};
use super::{Lowerer, build};
use crate::check::tree::{Kind, Local, Node, Operation};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;
use crate::scope::{DataId, Head};

/// The std methods that clone what their receiver holds.
const CLONING: [&str; 9] =
    ["clone", "to_owned", "to_vec", "cloned", "extend_from_slice", "concat", "join", "repeat", "repeat_n"];

impl Lowerer<'_> {
    /// Reads past an error, so that one build shows them all.
    pub(super) fn value(&mut self, node: &Node, env: &Env) -> Result<Expr> {
        self.step(node.span)?;
        let ty = self.type_of(node)?;
        self.faultless(node, ty, env).or_else(|error| {
            if self.tables.errors.len() >= limits::ERRORS || self.steps > limits::EXPRESSIONS {
                return Err(error);
            }
            // An earlier error leaves types unknown, and those have become `()`.
            let mut is_untyped = ty == Types::UNIT;
            node.children(&mut |child, _| {
                is_untyped |=
                    self.type_ids.get(&self.tables.types.representative(child.ty)) == Some(&Types::UNIT)
            });
            self.tables.errors.push(if is_untyped { error.maybe_a_consequence() } else { error });
            Ok(build::unreachable(ty))
        })
    }

    fn faultless(&mut self, node: &Node, ty: TypeId, env: &Env) -> Result<Expr> {
        let kind = match &node.kind {
            Kind::Literal(literal) => ExprKind::Literal(literal.clone()),
            Kind::Float(digits) => ExprKind::Literal(Literal::Float(match self.head(node.ty) {
                Head::Float(FloatType::F32) => digits.parse::<f32>().map_or(f64::NAN, f64::from),
                _ => digits.parse().unwrap_or(f64::NAN),
            })),
            Kind::Opaque(tokens) => return self.opaque(tokens.clone(), node.ty, node.span),
            Kind::Outside(path) => return self.outside_constant(path, node),
            Kind::Faulty => return Ok(build::unreachable(ty)),
            Kind::Local(local) => return self.read(*local, env, node.span),
            Kind::Panic(message) => ExprKind::Panic(message.clone()),
            Kind::Apply(operation, nodes) => {
                let operands =
                    nodes.iter().map(|operand| self.operand(operand, env)).collect::<Result<_>>()?;
                return self.operate(node, operation, nodes, operands);
            }
            _ => return self.body(node, env.clone()),
        };
        Ok(Expr { kind, ty })
    }

    pub(super) fn step(&mut self, span: Span) -> Result<()> {
        self.steps += 1;
        if self.steps > limits::EXPRESSIONS { Err(Diagnostic::too_large(span)) } else { Ok(()) }
    }

    pub(super) fn operand(&mut self, node: &Node, env: &Env) -> Result<Operand> {
        match &node.kind {
            Kind::Closure(closure) => Ok(Operand::Closure(closure.clone(), env.clone())),
            Kind::Local(local) if let Some(closure @ Operand::Closure(..)) = env.get(*local) => {
                Ok(closure.clone())
            }
            _ => self.value(node, env).map(Operand::Value),
        }
    }

    pub(super) fn read(&mut self, local: Local, env: &Env, span: Span) -> Result<Expr> {
        match env.get(local) {
            Some(Operand::Value(value)) => Ok(value.clone()),
            _ => {
                let construct =
                    format!("`{}`, which has no value on some path,", self.tables.locals[local.0].name);
                Err(Diagnostic::unsupported(span, construct, "give it a value in its `let`"))
            }
        }
    }

    /// Applies an operation to the lowered `operands` of `nodes`.
    pub(super) fn operate(
        &mut self,
        node: &Node,
        operation: &Operation,
        nodes: &[Node],
        mut operands: Vec<Operand>,
    ) -> Result<Expr> {
        let (ty, span) = (self.type_of(node)?, node.span);
        match operation {
            Operation::Call(id, generics) => return self.call(*id, generics, node, nodes, operands),
            Operation::Std(method, ..)
                if matches!(method.name, "from" | "into")
                    && let [Operand::Value(value)] = &operands[..] =>
            {
                return self.convert(value.clone(), &nodes[0], node);
            }
            Operation::Std(method, part, generics) => {
                if CLONING.contains(&method.name)
                    && let Some(cloned) = nodes.first()
                {
                    self.assume_derived_clone(cloned.ty, span)?;
                }
                return self.inline_std(method, *part, generics, node, nodes, operands);
            }
            Operation::CallClosure => {
                let callee = operands.remove(0);
                return self.call_closure(&callee, operands, span);
            }
            Operation::Traverse(traversal) => {
                if let [Operand::Value(list), closure] = &mut operands[..] {
                    let list = std::mem::replace(list, build::unit());
                    return self.traverse(*traversal, list, closure, &nodes[1], ty);
                }
            }
            _ => {}
        }
        let mut values = Vec::with_capacity(operands.len());
        for (operand, node) in operands.into_iter().zip(nodes) {
            match operand {
                Operand::Value(value) => values.push(value),
                _ => return self.value(node, &Env::default()),
            }
        }
        let mut next = || Box::new(values.remove(0));
        let kind = match operation {
            Operation::Construct(tag) => ExprKind::Construct(*tag, values),
            Operation::List => ExprKind::List(values),
            Operation::Field(index) => ExprKind::Field(next(), *index),
            Operation::And => ExprKind::And(next(), next()),
            Operation::Or => ExprKind::Or(next(), next()),
            Operation::ReadOnly => ExprKind::ReadOnly(next()),
            Operation::Lazy => ExprKind::Lazy(next()),
            Operation::Primitive(name) => return self.primitive(name, values, node, nodes),
            Operation::Convert => return self.convert(*next(), &nodes[0], node),
            Operation::Cast => return self.cast(*next(), &nodes[0], node),
            Operation::Show => return self.show(*next(), &nodes[0], node),
            Operation::Default => return self.default(node.ty, span, 0),
            Operation::UnreadError => return Ok(self.unread_error(ty)),
            Operation::ConcatAll => return Ok(self.concat_all(*next(), ty)),
            Operation::Repeat => {
                self.assume_derived_clone(node.ty, span)?;
                return Ok(build::repeat(*next(), *next(), ty));
            }
            Operation::AddMagnitude => return Ok(self.add_magnitude(*next(), *next())),
            Operation::ArrayLength => {
                ExprKind::Literal(Literal::Int(self.array_length(nodes[0].ty, span)? as i128))
            }
            Operation::IsNarrow => {
                let is_narrow =
                    matches!(self.head(nodes[0].ty), Head::Int(int) if int.max <= u16::MAX.into());
                ExprKind::Construct(is_narrow.into(), Vec::new())
            }
            Operation::Panic => ExprKind::Panic(match next().kind {
                ExprKind::Literal(Literal::Text(message)) => message,
                _ => "called `expect` on a missing value".into(),
            }),
            Operation::Call(..) | Operation::Std(..) | Operation::CallClosure | Operation::Traverse(_) => {
                unreachable!("calls take closures, and are lowered above")
            }
        };
        Ok(Expr { kind, ty })
    }

    fn traverse(
        &mut self,
        mut traversal: Traversal,
        list: Expr,
        closure: &Operand,
        node: &Node,
        ty: TypeId,
    ) -> Result<Expr> {
        let types = self.tables.types.arguments(node.ty);
        let item_type = self.type_id(types[0], node.span)?;
        let item = self.fresh("item", false, item_type);
        let mut body = self.call_closure(closure, vec![Operand::Value(item.clone())], node.span)?;
        match (traversal, self.head(types[1])) {
            (Traversal::SortByKey, _) => body = self.ordered(body, types[1], node.span)?,
            (Traversal::FlatMap, Head::Map | Head::Set) => body = self.items_of(body, ty),
            (Traversal::FlatMap, Head::Data(wrapper)) => {
                traversal = Traversal::FilterMap;
                if wrapper == DataId::RESULT {
                    body = self.ok(body);
                }
            }
            _ => {}
        }
        Ok(self.traversal(traversal, list, &item, body, ty))
    }

    pub(super) fn traversal(
        &self,
        traversal: Traversal,
        list: Expr,
        item: &Expr,
        body: Expr,
        ty: TypeId,
    ) -> Expr {
        Expr { kind: ExprKind::Traverse(traversal, Box::new(list), self.binder(item), Box::new(body)), ty }
    }

    /// `result.ok()`.
    fn ok(&mut self, result: Expr) -> Expr {
        let value = self.fresh("value", false, self.types.variants(result.ty)[0].fields[0].ty);
        let ty = self.types.option(value.ty);
        let arms = vec![
            build::arm(
                Pattern::Construct(0, vec![self.binding(&value)]),
                build::construct(1, vec![value], ty),
            ),
            build::arm(Pattern::Construct(1, vec![Pattern::Any]), build::construct(0, Vec::new(), ty)),
        ];
        build::choice(result, arms, ty)
    }

    fn concat_all(&mut self, lists: Expr, ty: TypeId) -> Expr {
        if let ExprKind::List(lists) = lists.kind {
            return lists
                .into_iter()
                .rfold(build::list(Vec::new(), ty), |back, front| build::concat(front, back));
        }
        let item = self.fresh("items", false, ty);
        self.traversal(Traversal::FlatMap, lists, &item, item.clone(), ty)
    }
}
