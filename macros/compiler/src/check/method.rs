//! Method calls, and the functions associated with a type.

use std::rc::Rc;

use proc_macro2::Span;
use syn::{Expr, Lit};
use synbit_synth::core_lang::{FloatType, IntType};

use super::call::{Argument, Call};
use super::dispatch::Route;
use super::laziness::stops_early;
use super::operators::is_inclusive;
use super::tree::{Change, Node, Operation, Statement};
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{last_name, name_of, peeled};
use crate::methods::{self, Method, Part};
use crate::scope::{DefinitionId, Head, Holder, Origin, Syntax, Written};

impl Checker<'_, '_> {
    pub(super) fn method_call(&mut self, call: &syn::ExprMethodCall, expected: Ty) -> Result<Node> {
        let (name, span) = (name_of(&call.method), call.method.span());
        if let Some(node) = self.on_range(call, &name, expected)? {
            return Ok(node);
        }
        let receiver = self.infer(&call.receiver)?;
        let receiver = self.dereferenced_until(receiver, span, |checker, head| {
            let mut known = methods::names(methods::tables(Some(head)));
            !checker.scope.associated(head, &name).is_empty() || known.any(|known| known == name)
        })?;
        if name == "to_string" {
            self.read_as_text(&receiver);
        }
        let head = self.known_value(&receiver, span)?;
        // Behind a reference and one more layer, that layer is most likely a pointer, which lends its target.
        if name == "as_ref"
            && matches!(head, Head::Opaque(_))
            && receiver.references.is_some_and(|count| count > 1)
        {
            self.tables.guesses.assume();
            return self.call_function("_box", vec![Argument::Checked(receiver)], expected, span);
        }
        if let Some(node) = self.in_context(&receiver, &name, expected, span) {
            return node;
        } else if let Some(node) = self.on_groups(&receiver, call, &name, expected)? {
            return Ok(node);
        } else if let Some(node) = self.on_borrow(&receiver, call, &name, expected)? {
            return Ok(node);
        }
        if self.is_json(receiver.ty) && name == "pointer" {
            return self.json_pointer(receiver, call.args.first(), expected, span);
        }
        if head == Head::Map
            && name == "range"
            && let Some(Expr::Range(range)) = call.args.first().map(peeled)
        {
            return self.map_range(receiver, range, expected, span);
        }
        if head == Head::List && name.starts_with("sort_unstable_by") && !self.in_table() {
            let question = "where this sort puts items with equal keys";
            self.tables.guesses.doubt(span, question, "use `sort_by` or `sort_by_key`");
        }
        let is_iterator = head == Head::List && !self.in_table();
        if is_iterator && stops_early(&name) {
            self.read_in_part(&receiver);
        }
        if is_iterator && let Some(node) = self.stepped(&receiver, &name, expected, span)? {
            return Ok(node);
        } else if is_iterator && let Some(node) = self.on_list(&receiver, call, &name, expected)? {
            return Ok(self.consumer(node));
        }
        let mut arguments: Vec<_> = call.args.iter().map(Argument::Written).collect();
        let name = match (&head, call.args.first()) {
            (Head::List | Head::Text, Some(index))
                if matches!(name.as_str(), "insert" | "insert_str") && is_number(index, "0") =>
            {
                arguments.remove(0);
                "_insert_first".into()
            }
            (Head::List | Head::Text, Some(range))
                if name == "get"
                    && let Expr::Range(range) = peeled(range) =>
            {
                return self.slice_by(receiver, "_get_slice", range, expected, span);
            }
            (Head::List, _)
                if name == "remove" && self.tables.types.holder(receiver.ty) == Some(Holder::Deque) =>
            {
                "_take_out".into()
            }
            (Head::Text, Some(first)) if methods::takes_pattern(&name) => {
                let pattern = call.args.get(usize::from(name.ends_with("splitn"))).unwrap_or(first);
                match self.pattern_suffix(pattern) {
                    suffix @ ("_among" | "_where") if name == "splitn" && is_number(first, "2") => {
                        arguments.remove(0);
                        format!("_halves{suffix}")
                    }
                    suffix => format!("{name}{suffix}"),
                }
            }
            _ => name,
        };
        self.next_parameter = self.closure_references(&receiver, &name).filter(|_| head == Head::List);
        let (owner, route) = (receiver.ty, Route::Receiver(receiver.references));
        arguments.insert(0, Argument::Checked(receiver));
        let turbofish = call.turbofish.clone().map(syn::PathArguments::AngleBracketed);
        let explicit = self.turbofish(turbofish.as_ref(), span);
        let node = self.call_member(owner, &name, &route, Call { arguments, explicit, expected, span })?;
        self.next_parameter = None;
        self.note_borrow(&node);
        Ok(if is_iterator { self.consumer(node) } else { node })
    }

    pub(super) fn call_method(
        &mut self,
        receiver: Node,
        name: &str,
        mut arguments: Vec<Argument<'_>>,
        expected: Ty,
        span: Span,
    ) -> Result<Node> {
        let owner = receiver.ty;
        arguments.insert(0, Argument::Checked(receiver));
        self.call_associated(owner, name, arguments, expected, span)
    }

    pub(super) fn call_associated(
        &mut self,
        owner: Ty,
        name: &str,
        arguments: Vec<Argument<'_>>,
        expected: Ty,
        span: Span,
    ) -> Result<Node> {
        self.call_member(owner, name, &Route::Type, Call::new(arguments, expected, span))
    }

    /// `Owner::name(arguments)`, where a receiver is the first argument.
    pub(super) fn call_member(
        &mut self,
        owner: Ty,
        name: &str,
        route: &Route,
        mut call: Call<'_>,
    ) -> Result<Node> {
        if self.tables.types.likely_head(owner).is_none() && !matches!(name, "default" | "from") {
            if let Some(first) = call.arguments.first_mut() {
                match first {
                    Argument::Written(expr) => *first = Argument::Checked(self.expr(expr, owner)?),
                    Argument::Checked(node) => self.expect(node.ty, owner, call.span)?,
                }
            }
            self.known(owner, call.span)?;
        }
        let head = self.tables.types.likely_head(owner);
        if let Some(id) = self.own_method(owner, name, route, call.span)? {
            return self.call_definition(id, Some(owner), call);
        }
        self.assume_std_method(head.as_ref(), name, call.span);
        match self.tables.methods.find(self.scope, methods::tables(head.as_ref()), name, call.arguments.len())
        {
            Some(method) => self.call_std(&method, Some(owner), call),
            None if let Some(id) = self.scope.blanket(name) => self.call_definition(id, Some(owner), call),
            None => Err(self.unknown_method(owner, name, call.span)),
        }
    }

    pub(super) fn call_std(
        &mut self,
        method: &Rc<Method>,
        owner: Option<Ty>,
        call: Call<'_>,
    ) -> Result<Node> {
        let Call { expected, span, .. } = call;
        self.has_called_std = true;
        let mut generics = vec![("Output".into(), expected)];
        if let Some(owner) = owner {
            generics.push(("Self".into(), owner));
            if method.name == "from_iter" {
                self.expect(owner, expected, span)?;
            }
            let unsigned = match self.head(owner) {
                Some(Head::Int(int)) => IntType::named(&format!("u{}", &int.name[1..])),
                Some(Head::Float(float)) => {
                    IntType::named(if *float == FloatType::F32 { "u32" } else { "u64" })
                }
                _ => None,
            };
            if let Some(unsigned) = unsigned {
                let (bytes, byte) = (
                    unsigned.name[1..].parse().ok().map(|bits: usize| bits / 8),
                    self.plain(Head::Int(IntType::U8)),
                );
                generics.push(("Unsigned".into(), self.plain(Head::Int(unsigned))));
                generics.push(("Bytes".into(), self.tables.types.held(Holder::Array(bytes), byte)));
            }
        }
        if let Some(&explicit) = call.explicit.first() {
            if method
                .signature
                .output
                .contains(&mut |part| matches!(part, Written::Generic(name) if name == "T"))
            {
                generics.push(("T".into(), explicit));
            } else if matches!(method.name, "collect" | "sum" | "product" | "identity") {
                self.expect(explicit, expected, span)?;
            } else {
                // The type may decide the width of a literal.
                self.tables.guesses.assume();
            }
        }
        let (generics, mut operands) = self.invoke(&method.signature, generics, call)?;
        if methods::takes_pattern(method.name)
            && owner.is_some_and(|owner| self.head(owner) == Some(&Head::Text))
        {
            operands.iter().for_each(|operand| self.read_as_text(operand));
        }
        let part = |part| Operation::Std(method.clone(), part, generics.clone());
        let is_variable = operands.first().is_some_and(|receiver| self.is_changeable(receiver));
        let Some(effect) = method.entry.effect.filter(|_| is_variable || !method.entry.has_value) else {
            return Ok(self.apply(part(Part::Value), operands, expected, span));
        };
        let has_value =
            method.entry.has_value && !(effect == Part::Appends && self.discarded.contains(&expected));

        let receiver = operands[0].clone();
        let mut statements = Vec::new();
        if has_value {
            let held = operands.drain(1..).map(|operand| self.hold(operand, &mut statements));
            operands = std::iter::once(receiver.clone()).chain(held).collect();
        }
        let value = has_value.then(|| self.apply(part(Part::Value), operands.clone(), expected, span));
        let value = value.map(|value| self.hold(value, &mut statements));
        let change = if effect == Part::Appends { Change::Add } else { Change::Set };
        operands.drain(..usize::from(change == Change::Add));
        let added = match self.tables.types.item(receiver.ty).filter(|_| change == Change::Add) {
            Some(item) if self.head(receiver.ty) != Some(&Head::List) => self.list_of(item),
            _ => receiver.ty,
        };
        let after = self.apply(part(effect), operands, added, span);
        let update = self.update(&receiver, change, after, span)?;
        let Some(value) = value else { return Ok(update) };
        statements.push(Statement::Run(update));
        Ok(self.sequence(statements, value))
    }

    /// The methods of a range that do not list its items.
    fn on_range(&mut self, call: &syn::ExprMethodCall, name: &str, expected: Ty) -> Result<Option<Node>> {
        let (Expr::Range(range), Some(argument)) = (peeled(&call.receiver), call.args.first()) else {
            return Ok(None);
        };
        let span = call.method.span();
        Ok(Some(match (name, &range.start, &range.end) {
            ("contains", Some(start), Some(end)) => {
                let function = if is_inclusive(range) { "_within_through" } else { "_within" };
                self.call_function(
                    function,
                    [start, end, argument].map(Argument::Written).into(),
                    expected,
                    span,
                )?
            }
            ("zip", Some(start), None) => {
                let list = self.infer(argument)?;
                self.call_method(list, "_zip_onto", vec![Argument::Written(start)], expected, span)?
            }
            _ => return Ok(None),
        }))
    }

    /// `map.range(..)`, as a filter on its keys.
    fn map_range(&mut self, map: Node, range: &syn::ExprRange, expected: Ty, span: Span) -> Result<Node> {
        let through = if is_inclusive(range) { "_through" } else { "" };
        let name = match (&range.start, &range.end) {
            (Some(_), Some(_)) => format!("_range{through}"),
            (None, Some(_)) => format!("_range_to{through}"),
            (Some(_), None) => "_range_from".into(),
            (None, None) => "iter".into(),
        };
        // Whether ends in the wrong order panic depends on the map's history.
        self.tables.guesses.assume();
        let ends = range.start.iter().chain(&range.end).map(|end| Argument::Written(end)).collect();
        self.call_method(map, &name, ends, expected, span)
    }

    /// The methods of a list whose argument is not an ordinary value.
    fn on_list(
        &mut self,
        list: &Node,
        call: &syn::ExprMethodCall,
        name: &str,
        expected: Ty,
    ) -> Result<Option<Node>> {
        let span = call.method.span();
        Ok(Some(match (name, call.args.first().map(peeled)) {
            ("sort_by" | "sort_unstable_by" | "min_by" | "max_by", Some(comparator)) => {
                let key = self.key_of(comparator, self.tables.types.arguments(list.ty)[0], span)?;
                self.call_method(
                    list.clone(),
                    &if name.starts_with("sort") { "sort_by_key".into() } else { format!("_{name}") },
                    vec![Argument::Checked(key)],
                    expected,
                    span,
                )?
            }
            ("zip", Some(Expr::Range(syn::ExprRange { start: Some(start), end: None, .. }))) => {
                self.call_method(list.clone(), "_zip_from", vec![Argument::Written(start)], expected, span)?
            }
            ("append", Some(Expr::Reference(other))) => {
                let other = self.expr(&other.expr, list.ty)?;
                let moved = self.call_method(
                    list.clone(),
                    name,
                    vec![Argument::Checked(other.clone())],
                    expected,
                    span,
                )?;
                if !self.is_changeable(&other) {
                    return Ok(Some(moved));
                }
                let emptied = self.call_method(other, "clear", Vec::new(), expected, span)?;
                self.sequence(vec![Statement::Run(moved)], emptied)
            }
            ("for_each", Some(Expr::Closure(closure))) => {
                self.for_each(list.clone(), closure, expected, span)?
            }
            _ => return Ok(None),
        }))
    }

    /// What tells the entries for a predicate and for a list of characters from that for one pattern.
    fn pattern_suffix(&self, pattern: &Expr) -> &'static str {
        let head = match peeled(pattern) {
            Expr::Closure(_) => Some(Head::Function),
            Expr::Array(_) => Some(Head::List),
            Expr::Index(slice) if self.pattern_suffix(&slice.expr) == "_among" => Some(Head::List),
            Expr::Path(path) => {
                let name = last_name(&path.path);
                let is_constant = |own: &DefinitionId| {
                    self.scope.definition(*own).name == name
                        && matches!(self.scope.definition(*own).syntax, Syntax::Constant(..))
                };
                match self.lookup(&name).filter(|_| path.path.segments.len() == 1) {
                    Some(local) => self.head(self.tables.locals[local.0].ty).cloned(),
                    None if name.starts_with(char::is_lowercase) => Some(Head::Function),
                    None => self
                        .scope
                        .definition_ids()
                        .find(is_constant)
                        .and_then(|id| self.scope.signature(id).output.head().cloned()),
                }
            }
            _ => None,
        };
        match head {
            Some(Head::Function) => "_where",
            Some(Head::List) => "_among",
            _ => "",
        }
    }

    fn unknown_method(&self, owner: Ty, name: &str, span: Span) -> Diagnostic {
        if let Some(error) = self.tables.opaque_error(owner, span, &format!("call `{name}`")) {
            return error;
        }
        let (head, owner) = (self.tables.types.likely_head(owner), self.tables.display(owner));
        if let Some(plain) = name.strip_suffix("_where").or(name.strip_suffix("_among")) {
            return Diagnostic::unsupported(
                span,
                format!("`{plain}` with a closure or an array"),
                "pass a `char` or a string",
            );
        }
        let own = self.scope.definitions.iter().filter(|definition| definition.owner.is_some());
        let known = own.map(|definition| definition.name.as_str());
        let known: Vec<&str> = known
            .chain(methods::names(methods::tables(head.as_ref())).map(|name| -> &str { name }))
            .collect();
        if matches!(head, Some(Head::Data(id)) if self.scope.data(id).origin != Origin::Std) {
            let message = format!(
                "cannot find `{name}` for `{owner}`: the macro sees only its own block, and the shared `impl`s that are listed"
            );
            let methods = format!("{}Methods", owner.split('<').next().unwrap_or_default());
            let help = format!(
                "put `#[synbit::share({methods})]` on the `impl`, and add `#[lens(uses({methods}))]` to the lens"
            );
            return Diagnostic::new(span, message).suggest_and(name, known, help).or_compile_it();
        }
        let error =
            Diagnostic::new(span, format!("the method `{name}` of `{owner}` is not supported in a lens"));
        match methods::advice(name) {
            Some(advice) => error.help(advice),
            None => error.suggest(
                name,
                known,
                "write it as a function in the `bx!` block, from the supported methods",
            ),
        }
        .or_compile_it()
    }
}

fn is_number(expr: &Expr, digits: &str) -> bool {
    matches!(peeled(expr), Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) if number.base10_digits() == digits)
}
