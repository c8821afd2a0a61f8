//! From typed trees to the typed core: monomorphic, first-order, and free of mutation and early exits.

mod branch;
mod build;
mod capabilities;
mod conversion;
mod env;
mod flow;
mod gather;
mod instance;
mod pattern;
mod primitive;
mod recursion;
mod types;
mod value;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use proc_macro2::TokenStream;
use synbit_synth::Opened;
use synbit_synth::core_lang::{Expr, ExprKind, Function, FunctionId, TypeId, Types, VarId, Variable};

use self::env::Env;
use self::instance::Instance;
use crate::check::tree::Node;
use crate::check::{Tables, Ty};
use crate::diagnostic::Result;
use crate::scope::{DataId, OpaqueType};

/// Lowers the functions and the examples of one lens.
pub struct Lowerer<'a> {
    pub tables: Tables<'a>,
    pub types: Types,
    pub functions: Vec<Function>,
    pub opaques: Vec<OpaqueValue>,
    instances: BTreeMap<Instance, FunctionId>,
    type_ids: BTreeMap<Ty, TypeId>,
    data_ids: BTreeMap<(DataId, Vec<TypeId>), TypeId>,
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

pub type OpenedFields = BTreeSet<(DataId, usize, usize)>;

/// An expression that stands for its value.
pub struct OpaqueValue {
    pub tokens: TokenStream,
    pub text: String,
    pub ty: Rc<OpaqueType>,
    type_id: TypeId,
}

impl<'a> Lowerer<'a> {
    pub fn new(tables: Tables<'a>) -> Self {
        Self {
            tables,
            types: Types::default(),
            functions: Vec::new(),
            opaques: Vec::new(),
            instances: BTreeMap::new(),
            type_ids: BTreeMap::new(),
            data_ids: BTreeMap::new(),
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

    /// The fields that `entry` looks at, each by its type, its variant and its index.
    pub fn opened_fields(&self, entry: FunctionId) -> OpenedFields {
        let opened = Opened::by(entry, &self.functions, &self.types);
        let mut fields = OpenedFields::new();
        for (&(data, _), &ty) in &self.data_ids {
            for (tag, variant) in self.types.variants(ty).iter().enumerate() {
                let indices = (0..variant.fields.len()).filter(|&index| opened.has(ty, tag, index));
                fields.extend(indices.map(|index| (data, tag, index)));
            }
        }
        fields
    }

    /// Runs `work`, and leaves no function behind if it fails.
    pub fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (functions, opaques) = (self.functions.len(), self.opaques.len());
        work(self).inspect_err(|_| {
            self.functions.truncate(functions);
            self.opaques.truncate(opaques);
            self.instances.retain(|_, id| id.0 < functions);
        })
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
