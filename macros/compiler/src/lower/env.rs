//! What each variable stands for at one point of a body. An assignment makes a new binding.

use std::rc::Rc;

use synbit_synth::core_lang::Expr;

use crate::check::tree::{Closure, Local};

#[derive(Clone)]
pub enum Operand {
    Value(Expr),
    /// Closures exist only while lowering: each call is inlined.
    Closure(Rc<Closure>, Env),
    /// After `let name;`.
    Unset,
}

#[derive(Clone, Default)]
pub struct Env(Option<Rc<(Local, Operand, Env)>>);

impl Env {
    pub fn with(&self, local: Local, operand: Operand) -> Self {
        Self(Some(Rc::new((local, operand, self.clone()))))
    }

    pub fn get(&self, local: Local) -> Option<&Operand> {
        let mut env = self;
        loop {
            let (known, operand, outer) = &**env.0.as_ref()?;
            if *known == local {
                return Some(operand);
            }
            env = outer;
        }
    }
}
