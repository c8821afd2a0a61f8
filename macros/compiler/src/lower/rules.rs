//! The expression of a stated rule: a function if the macro can read it, and else compiled code.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::spanned::Spanned;
use synbit_runtime::program::Step;
use synbit_synth::core_lang::{Expr, ExprKind, FunctionId, Variable};
use synbit_synth::{RuleTerm, reaches_opaque};

use super::env::{Env, Operand};
use super::{Current, Lowerer, Supplied, build};
use crate::check::Usage;
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::spaced;
use crate::rules::Typed;
use crate::scope::{DefinitionId, Interface, Written};

/// A place that an expression reads.
pub struct Input {
    /// As the user wrote it, and as the rewritten expression says.
    pub name: String,
    pub variable: Ident,
    pub typed: Typed,
    pub slot: u16,
    pub step: Option<Step>,
    /// Compiled code gets a reference to it.
    pub is_borrowed: bool,
}

/// An expression that rustc compiles.
pub struct CompiledRule {
    pub tokens: TokenStream,
    /// Each variable with its type, and whether it is a reference to that.
    pub inputs: Vec<(Ident, Written, bool)>,
    pub result: Written,
    /// The function whose attribute it stands in.
    pub lens: DefinitionId,
}

impl Lowerer<'_> {
    /// `tokens` are the `written` expression, over the variables of the `inputs`.
    pub fn rule_term(
        &mut self,
        written: &syn::Expr,
        tokens: TokenStream,
        inputs: Vec<Input>,
        result: &Typed,
        interface: &Interface<'_>,
    ) -> Result<RuleTerm> {
        let mut arguments: Vec<_> =
            inputs.iter().map(|input| self.fresh(&input.name, true, input.typed.id)).collect();
        let reads = arguments
            .iter()
            .zip(&inputs)
            .map(|(own, input)| (self.binder(own), input.slot, input.step))
            .collect();
        let guesses = std::mem::take(&mut self.tables.guesses);
        self.tables.is_intricate = false;
        let read = self.attempt(|this| this.read_rule(&tokens, &inputs, result, interface));
        self.tables.guesses = guesses;
        let unread = match read {
            Ok(function) => {
                return Ok(RuleTerm {
                    call: Expr { kind: ExprKind::Call(function, arguments), ty: result.id },
                    reads,
                });
            }
            Err(error) => error,
        };
        let spelt = |input: Input| Some((input.variable, input.typed.written?, input.is_borrowed));
        let types = inputs.into_iter().map(spelt).collect::<Option<_>>().zip(result.written.clone());
        let (inputs, output) =
            types.ok_or_else(|| unread.note("a rule over a type parameter cannot run as compiled code"))?;
        let rule = CompiledRule { tokens, inputs, result: output, lens: interface.definition };
        let text = spaced(written.to_token_stream());
        arguments.insert(0, self.unshared_function(Supplied::Rule(rule), text, result.id));
        Ok(RuleTerm { call: build::primitive("call", arguments, result.id), reads })
    }

    fn read_rule(
        &mut self,
        tokens: &TokenStream,
        inputs: &[Input],
        result: &Typed,
        interface: &Interface<'_>,
    ) -> Result<FunctionId> {
        let (expr, span) = (syn::parse2::<syn::Expr>(tokens.clone())?, tokens.span());
        let generics = interface
            .arguments
            .iter()
            .map(|(name, ty)| (name.clone(), self.tables.rigid(ty)))
            .collect::<Vec<_>>();
        let (names, parameters): (Vec<_>, Vec<_>) =
            inputs.iter().map(|input| (&input.variable, input.typed.ty)).unzip();
        let usage = Usage { generics: &generics.into(), parameters: &parameters, output: result.ty };
        let checked = self.tables.check_rule(interface.definition, &names, &expr, &usage)?;
        let id = self.reserve("rule", span)?;
        let variables: Vec<_> =
            inputs.iter().map(|input| self.fresh(&input.name, true, input.typed.id)).collect();
        self.current = Current { name: self.functions[id.0].name.clone(), copies: 0 };
        let body = self.enter(
            &checked,
            Env::default(),
            variables.iter().cloned().map(Operand::Value).collect(),
            false,
        )?;
        self.define(id, &variables, body);
        for (Variable { name, .. }, input) in self.functions[id.0].params.iter_mut().zip(inputs) {
            name.clone_from(&input.name);
        }
        // An opaque expression would run once for all records, and nothing checks a guess in a rule.
        match self.tables.guesses.doubt.is_some()
            || self.tables.is_intricate && interface.generics.is_empty()
            || reaches_opaque(&self.functions, id)
        {
            true => Err(unread(span)),
            false => Ok(id),
        }
    }
}

fn unread(span: Span) -> Diagnostic {
    Diagnostic::new(span, "the macro cannot read this rule").help("use only what the function itself could")
}
