//! Closures, and the hand-written holes of an arm.

use std::rc::Rc;

use proc_macro2::Span;
use syn::{Attribute, Expr, ReturnType};

use super::tree::{Closure, Kind, Local, Node, Pattern};
use super::{Checker, Frame, Mode, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::attributes;
use crate::scope::Head;

impl Checker<'_, '_> {
    pub(super) fn closure(&mut self, closure: &syn::ExprClosure, expected: Ty, span: Span) -> Result<Node> {
        let references = self.next_parameter.take();
        self.closure_with(closure.inputs.len(), expected, span, |checker, types, output| {
            if let ReturnType::Type(_, annotation) = &closure.output {
                let annotated = checker.annotation(annotation, span);
                checker.expect(annotated, output, span)?;
            }
            let patterns = closure
                .inputs
                .iter()
                .zip(types)
                .map(|(input, &ty)| checker.pattern_around(input, ty, references));
            Ok((patterns.collect::<Result<_>>()?, checker.expr(&closure.body, output)?))
        })
    }

    /// A closure whose patterns and body `check` makes from the types of its parameters and its result.
    pub(super) fn closure_with(
        &mut self,
        arity: usize,
        expected: Ty,
        span: Span,
        check: impl FnOnce(&mut Self, &[Ty], Ty) -> Result<(Vec<Pattern>, Node)>,
    ) -> Result<Node> {
        let types = self.expect_shape(Head::Function, arity + 1, expected, span)?;
        let frame = Frame {
            returns: types[arity],
            first: Local(self.tables.locals.len()),
            loops: Vec::new(),
            outputs: None,
        };
        let (outer_frame, outer_names) = (std::mem::replace(&mut self.frame, frame), self.names.len());
        let checked = check(self, &types[..arity], types[arity]).map(|(patterns, body)| {
            self.close_over(patterns.into_iter().zip(types.iter().copied()).collect(), body)
        });
        self.frame = outer_frame;
        self.names.truncate(outer_names);
        Ok(self.node(Kind::Closure(Rc::new(checked?)), expected, span))
    }

    /// Ends the current frame's body.
    pub(super) fn close_over(&mut self, parameters: Vec<(Pattern, Ty)>, body: Node) -> Closure {
        let captures = body.reads().into_iter().filter(|&local| local < self.frame.first).collect();
        self.tables.closures += 1;
        Closure { id: self.tables.closures, parameters, body, captures }
    }

    /// The closure in the attribute `name`. `signature` has the types of its parameters and then of its result.
    pub(super) fn hole(
        &mut self,
        all: &[Attribute],
        name: &str,
        signature: &[Ty],
    ) -> Result<Option<Rc<Closure>>> {
        let mut written = attributes(all, name);
        let Some(attribute) = written.next() else { return Ok(None) };
        let form = match name {
            "with" => "write one `#[with(|view| ..)]`, which says whether a view belongs to this arm",
            _ => "write one `#[by(|source, view| ..)]`, which makes a value that this arm matches",
        };
        let malformed = |attribute| {
            Diagnostic::over(attribute, format!("this `#[{name}]` is not well formed")).help(form)
        };
        if let Some(second) = written.next() {
            return Err(malformed(second));
        }
        let expr: Expr = attribute.parse_args().map_err(|_| malformed(attribute))?;
        if matches!(&expr, Expr::Closure(closure) if closure.inputs.len() + 1 != signature.len()) {
            return Err(malformed(attribute));
        }
        let ty = self.tables.types.make(Head::Function, signature);
        let mode = std::mem::replace(&mut self.mode, Mode::Hole);
        let integers = self.integers.len();
        let checked = self.expr(&expr, ty).and_then(|node| {
            self.integers[integers..].iter().try_for_each(|literal| self.check_range(literal)).map(|()| node)
        });
        self.mode = mode;
        match checked?.kind {
            Kind::Closure(closure) => Ok(Some(closure)),
            _ => Err(malformed(attribute)),
        }
    }
}
