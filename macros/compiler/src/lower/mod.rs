//! From typed trees to the typed core: monomorphic, first-order, and free of mutation and early exits.

mod branch;
mod build;
mod capabilities;
mod compiled;
mod continuation;
mod conversion;
mod env;
mod flow;
mod gather;
mod instance;
mod maps;
mod pattern;
mod primitive;
mod recursion;
mod rules;
mod types;
mod value;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Span;
use synbit_synth::core_lang::{Expr, ExprKind, Function, FunctionId, Type, TypeId, Types, VarId, Variable};
use synbit_synth::{Need, Opened};

pub use self::compiled::{Supplied, Supply};
use self::env::Env;
use self::instance::Instance;
pub use self::rules::{CompiledRule, Input};
use crate::check::tree::Node;
use crate::check::{Tables, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::scope::{DataId, FieldId, Order};

/// Lowers the functions and the examples of one lens.
pub struct Lowerer<'a> {
    pub tables: Tables<'a>,
    pub types: Types,
    pub functions: Vec<Function>,
    pub supplies: Vec<Supply>,
    /// Where each `#[with]` and `#[by]` stands.
    pub holes: Vec<Span>,
    instances: BTreeMap<Instance, FunctionId>,
    type_ids: BTreeMap<Ty, TypeId>,
    data_ids: BTreeMap<(DataId, Vec<TypeId>), TypeId>,
    /// The type of each map, by its order and the list of its entries.
    map_ids: BTreeMap<(Order, TypeId), TypeId>,
    /// The name of each variable, and whether the user chose it.
    names: Vec<(String, bool)>,
    /// The function being lowered.
    current: Current,
    steps: usize,
}

#[derive(Default)]
struct Current {
    name: String,
    /// How often it has copied the code after a branch.
    copies: usize,
}

/// What a function does with the data that it is given.
pub struct Reading {
    /// The fields that it looks at.
    pub fields: BTreeSet<FieldId>,
    /// The opaque types and the type parameters of which it needs something, by their names.
    pub needs: BTreeMap<String, Need>,
    /// Compiled code makes its opaque errors, so only the plain function can hand one over.
    pub has_unread_errors: bool,
}

impl<'a> Lowerer<'a> {
    pub fn new(tables: Tables<'a>) -> Self {
        Self {
            tables,
            types: Types::default(),
            functions: Vec::new(),
            supplies: Vec::new(),
            holes: Vec::new(),
            instances: BTreeMap::new(),
            type_ids: BTreeMap::new(),
            data_ids: BTreeMap::new(),
            map_ids: BTreeMap::new(),
            names: Vec::new(),
            current: Current::default(),
            steps: 0,
        }
    }

    /// A value of an example.
    pub fn closed(&mut self, node: &Node) -> Result<Expr> {
        self.current = Current { name: "example".into(), copies: 0 };
        self.body(node, Env::default())
    }

    pub fn reading(&self, entry: FunctionId) -> Reading {
        let opened = Opened::by(entry, &self.functions, &self.types);
        let mut fields = BTreeSet::new();
        for (&(data, _), &ty) in &self.data_ids {
            for (tag, variant) in self.types.variants(ty).iter().enumerate() {
                let indices = (0..variant.fields.len()).filter(|&index| opened.has(ty, tag, index));
                fields.extend(indices.map(|index| (data, tag, index)));
            }
        }
        let need = |(id, ty): (_, &Type)| match ty {
            Type::Opaque(name) | Type::Parameter(name) => Some((name.clone(), opened.need(TypeId(id)))),
            _ => None,
        };
        let needs = (0..).zip(self.types.all()).filter_map(need).filter(|(_, need)| *need != Need::Nothing);
        let has_unread_errors = opened.has_opaque_error()
            && self
                .supplies
                .iter()
                .any(|own| matches!(own.what, Supplied::UnreadError | Supplied::Helper(_)));
        Reading { fields, needs: needs.collect(), has_unread_errors }
    }

    /// Runs `work`, and leaves no function behind if it fails.
    pub fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (functions, supplies) = (self.functions.len(), self.supplies.len());
        let outcome = work(self).map_err(|error| self.tables.errors.push(error)).ok();
        match (outcome, Diagnostic::joined(std::mem::take(&mut self.tables.errors))) {
            (Some(done), None) => Ok(done),
            (_, error) => {
                self.functions.truncate(functions);
                self.supplies.truncate(supplies);
                self.instances.retain(|_, id| id.0 < functions);
                Err(error.expect("work that fails leaves an error"))
            }
        }
    }

    /// A new variable, as an expression that reads it.
    fn fresh(&mut self, name: &str, is_written: bool, ty: TypeId) -> Expr {
        self.names.push((name.into(), is_written));
        Expr { kind: ExprKind::Var(VarId(self.names.len() - 1)), ty }
    }

    /// The binder of what [`Self::fresh`] made. It is asked for last, since the body may give it a better name.
    fn binder(&self, read: &Expr) -> Variable {
        let ExprKind::Var(id) = read.kind else { unreachable!("only a variable is bound") };
        Variable { id, name: self.names[id.0].0.clone(), ty: read.ty }
    }
}
