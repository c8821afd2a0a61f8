//! Struct expressions and field access.

use proc_macro2::Span;
use syn::{Expr, Member};

use super::expr::member_span;
use super::path::{Qualified, Target};
use super::tree::{Node, Operation};
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result, listed};
use crate::input::tokens::{last_name, member_name, peeled};
use crate::scope::Head;

impl Checker<'_, '_> {
    pub(super) fn record(&mut self, record: &syn::ExprStruct, expected: Ty, span: Span) -> Result<Node> {
        let tag = self.constructor(Qualified(record.qself.as_ref(), &record.path), expected, span)?;
        let types = self.tables.types.fields(self.scope, expected, tag);
        let mut given = Vec::new();
        for field in &record.fields {
            let index = self.field_index(expected, tag, &field.member)?;
            self.note_field(expected, (tag, index), &field.member);
            if given.iter().any(|(known, _)| *known == index) {
                let message = format!("the field `{}` is given twice", member_name(&field.member));
                return Err(self.invalid(Diagnostic::new(member_span(&field.member), message)));
            }
            given.push((index, self.expr(&field.expr, types[index])?));
        }
        let mut base = record.rest.as_ref().map(|base| self.expr(base, expected)).transpose()?;

        // Fields are evaluated as written but built as declared, which only effects can tell apart.
        let mut statements = Vec::new();
        if given.iter().map(|(_, value)| value).chain(&base).any(|value| value.has_effects) {
            given =
                given.into_iter().map(|(index, value)| (index, self.hold(value, &mut statements))).collect();
        }
        if let Some(value) = base.take_if(|base| base.place().is_none()) {
            base = Some(self.hold(value, &mut statements));
        }
        let mut values: Vec<_> = types.iter().map(|_| None).collect();
        given.into_iter().for_each(|(index, value)| values[index] = Some(value));
        for (index, value) in values.iter_mut().enumerate().filter(|(_, value)| value.is_none()) {
            *value = base
                .as_ref()
                .map(|base| self.apply(Operation::Field(index), vec![base.clone()], types[index], span));
        }
        if values.iter().any(Option::is_none) {
            let names = self.field_names(expected, tag);
            let missing =
                listed(names.iter().zip(&values).filter(|(_, value)| value.is_none()).map(|(name, _)| name));
            let error = Diagnostic::new(span, format!("this `{}` lacks {missing}", last_name(&record.path)));
            return Err(self.invalid(error.help("give every field a value, hidden ones too")));
        }
        let built = self.apply(
            Operation::Construct(tag as u32),
            values.into_iter().flatten().collect(),
            expected,
            span,
        );
        Ok(self.sequence(statements, built))
    }

    /// The tag of the struct or variant that `path` names, which has to make an `expected`.
    pub(super) fn constructor(&mut self, path: Qualified<'_>, expected: Ty, span: Span) -> Result<usize> {
        let name = last_name(path.1);
        let opaque = self.tables.opaque_error(expected, span, &format!("use `{name}`"));
        match self.target(path, expected, span) {
            Ok(Target::Constructor(ty, tag)) => self.expect(ty, expected, span).map(|()| tag),
            Ok(_) => Err(opaque.unwrap_or_else(|| {
                Diagnostic::new(span, format!("`{name}` is not a struct or a variant"))
                    .help("bind a name, and test it in a guard")
            })),
            Err(error) => Err(opaque.unwrap_or(error)),
        }
    }

    pub(super) fn field(&mut self, access: &syn::ExprField, expected: Ty, span: Span) -> Result<Node> {
        if let (Expr::Range(syn::ExprRange { start: Some(start), end: Some(end), .. }), Member::Named(name)) =
            (peeled(&access.base), &access.member)
        {
            let ends = vec![self.expr(start, expected)?, self.expr(end, expected)?];
            let pair = self.tables.types.make(Head::Tuple, &[expected, expected]);
            let pair = self.apply(Operation::Construct(0), ends, pair, span);
            return Ok(self.apply(Operation::Field(usize::from(name == "end")), vec![pair], expected, span));
        }
        let base = self.infer(&access.base)?;
        let base = self.dereferenced_until(base, span, |checker, head| {
            matches!(head, Head::Data(id) if checker.scope.data(*id).fields().any(|field| field.member == access.member))
        })?;
        let attempt = format!("read the field `{}`", member_name(&access.member));
        match self.known_value(&base, span)? {
            Head::Tuple => {}
            Head::Data(id) if !self.scope.data(id).is_enum => {}
            _ => {
                let error = Diagnostic::new(
                    span,
                    format!("cannot {attempt}: `{}` has no fields", self.tables.display(base.ty)),
                );
                return Err(self
                    .tables
                    .opaque_error(base.ty, span, &attempt)
                    .unwrap_or_else(|| error.help("a lens reads the fields of structs and tuples only")));
            }
        }
        let index = self.field_index(base.ty, 0, &access.member)?;
        self.note_field(base.ty, (0, index), &access.member);
        let ty = self.tables.types.fields(self.scope, base.ty, 0)[index];
        self.expect(ty, expected, span)?;
        Ok(self.apply(Operation::Field(index), vec![base], expected, span))
    }

    pub(super) fn field_index(&self, ty: Ty, tag: usize, member: &Member) -> Result<usize> {
        let (name, names) = (member_name(member), self.field_names(ty, tag));
        names.iter().position(|known| *known == name).ok_or_else(|| {
            let owner = match self.head(ty) {
                Some(&Head::Data(id)) => self.scope.data(id).variants[tag].name.clone(),
                _ => self.tables.display(ty),
            };
            let error = Diagnostic::new(member_span(member), format!("`{owner}` has no field `{name}`"));
            let named = names.iter().map(String::as_str).filter(|_| matches!(member, Member::Named(_)));
            error.suggest(&name, named, format!("its fields are {}", listed(&names)))
        })
    }

    fn field_names(&self, ty: Ty, tag: usize) -> Vec<String> {
        match self.head(ty) {
            Some(&Head::Data(id)) => {
                self.scope.data(id).variants[tag].fields.iter().map(|field| field.name.clone()).collect()
            }
            _ => (0..self.tables.types.arguments(ty).len()).map(|index| index.to_string()).collect(),
        }
    }
}
