//! From inferred types to the core's table.

use proc_macro2::Span;
use synbit_synth::core_lang::{DataKind, Field, Type, TypeId, Types, Variant};

use super::Lowerer;
use crate::check::Ty;
use crate::check::tree::Node;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;
use crate::scope::{DataId, Head};

impl Lowerer<'_> {
    pub(super) fn type_of(&mut self, node: &Node) -> Result<TypeId> {
        self.type_id(node.ty, node.span)
    }

    pub fn type_id(&mut self, ty: Ty, span: Span) -> Result<TypeId> {
        let ty = self.tables.types.representative(ty);
        if let Some(&id) = self.type_ids.get(&ty) {
            return Ok(id);
        }
        let head = self.head(ty);
        let parts = if matches!(head, Head::Opaque(_)) { [].into() } else { self.tables.types.arguments(ty) };
        let parts = parts.iter().map(|&part| self.type_id(part, span)).collect::<Result<Vec<_>>>()?;
        let id = match head {
            Head::Bool => Types::BOOL,
            Head::Text => Types::TEXT,
            Head::ParseError | Head::Order(_) => Types::UNIT,
            Head::Map => self.map_type(self.tables.types.order(ty), parts[0]),
            Head::Set => {
                let entry = self.types.tuple(&[parts[0], Types::UNIT]);
                self.map_type(self.tables.types.order(ty), entry)
            }
            Head::Int(int) => self.types.intern(Type::Int(int)),
            Head::Float(float) => self.types.intern(Type::Float(float)),
            Head::Char => self.types.intern(Type::Char),
            Head::List => self.types.intern(Type::List(parts[0])),
            Head::Tuple => self.types.tuple(&parts),
            Head::Data(id) => self.data_id(ty, id, parts, span)?,
            Head::Opaque(_) => {
                self.types.intern(Type::Opaque(self.tables.types.display(self.tables.scope, ty, false)))
            }
            Head::Parameter(name) => self.types.intern(Type::Parameter(name.to_string())),
            Head::Function => {
                let help = "call the closure, or pass it straight to a function; choose between results, not closures";
                return Err(Diagnostic::unsupported(span, "keeping a closure in a value", help));
            }
        };
        self.type_ids.insert(ty, id);
        Ok(id)
    }

    pub(super) fn head(&self, ty: Ty) -> Head {
        self.tables.types.likely_head(ty).unwrap_or(Head::Tuple)
    }

    fn data_id(&mut self, ty: Ty, data: DataId, arguments: Vec<TypeId>, span: Span) -> Result<TypeId> {
        let key = (data, arguments);
        if let Some(&id) = self.data_ids.get(&key) {
            return Ok(id);
        }
        let (scope, name) = (self.tables.scope, self.tables.types.display(self.tables.scope, ty, false));
        let declared = scope.data(data);
        if name.len() > limits::TYPE_SIZE {
            let message = format!(
                "the type `{}` grows past the limit of {} characters",
                declared.name,
                limits::TYPE_SIZE
            );
            return Err(Diagnostic::new(span, message)
                .help("let a recursive type mention itself with the same arguments"));
        }
        let id = match data {
            DataId::OPTION => self.types.option(key.1[0]),
            DataId::RESULT => self.types.result(key.1[0], key.1[1]),
            _ => self.types.declare(name, if declared.is_enum { DataKind::Enum } else { DataKind::Struct }),
        };
        self.data_ids.insert(key, id);
        if self.types.variants(id).is_empty() {
            let mut variants = Vec::new();
            for (tag, variant) in declared.variants.iter().enumerate() {
                let types = self.tables.types.fields(scope, ty, tag);
                let fields = variant.fields.iter().zip(types);
                let fields = fields
                    .map(|(field, ty)| Ok(Field { name: field.name.clone(), ty: self.type_id(ty, span)? }));
                variants.push(Variant { name: variant.name.clone(), fields: fields.collect::<Result<_>>()? });
            }
            self.types.define(id, variants);
        }
        Ok(id)
    }
}
