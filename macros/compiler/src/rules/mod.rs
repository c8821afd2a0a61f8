//! Stated rules: from `#[on_new]` and `#[on_edit]` to the typed core.

mod reads;
mod records;

use proc_macro2::Span;
use quote::ToTokens;
use syn::spanned::Spanned;
use synbit_runtime::program::slots::{NAMES, NEW, OLD};
use synbit_synth::{RuleTerm, StatedRule, parent_of};

use self::reads::{Read, Reads};
use self::records::Records;
pub use self::records::Typed;
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{member_name, name_of};
use crate::input::{Assignment, LensDeclaration, Rule};
use crate::lower::{Input, Lowerer};
use crate::scope::{Context, Head, Interface, Written};

/// Lowers the `rules` of a lens. Each result comes with the rule that it stems from.
pub fn lower<'r>(
    lowerer: &mut Lowerer<'_>,
    lens: &LensDeclaration<'_>,
    interface: &Interface<'_>,
    rules: &'r [Rule],
    errors: &mut Vec<Diagnostic>,
) -> Result<Vec<(StatedRule, &'r Rule)>> {
    if rules.is_empty() {
        return Ok(Vec::new());
    }
    let (scope, mut lowered) = (lowerer.tables.scope, Vec::new());
    let (records, signature) =
        (Records::of(lowerer, interface, lens.name.span())?, scope.signature(interface.definition));
    let context = Context {
        space: Some(scope.root()),
        generics: &signature.generics,
        self_type: signature.self_type.as_ref(),
        ..Context::default()
    };
    for rule in rules {
        let named = records.named(lowerer, &rule.record, &member_name(&rule.fields[0].path[0]), context);
        for (record, variant) in named.map_err(|error| errors.push(error)).unwrap_or_default() {
            let slots = slots(lowerer, (lens, interface), &records, &record)?;
            let mut reader = Reader { lowerer, interface, rule, record, variant, slots };
            lowered
                .extend(reader.rule().map_err(|error| errors.push(error)).ok().map(|stated| (stated, rule)));
        }
    }
    Ok(lowered)
}

/// A name that a rule can read.
struct Slot {
    name: String,
    /// `None` for a `parent` that there is not.
    typed: Option<Typed>,
    is_record: bool,
    is_borrowed: bool,
}

/// The surroundings of a `record`, and then the fixed parameters.
fn slots(
    lowerer: &mut Lowerer<'_>,
    (lens, interface): (&LensDeclaration<'_>, &Interface<'_>),
    records: &Records,
    record: &Typed,
) -> Result<Vec<Slot>> {
    let parent = parent_of(&lowerer.types, record.id, records.0[0].id);
    let parent = records.0.iter().find(|own| Some(own.id) == parent);
    let declared = lowerer.tables.scope.signature(interface.definition);
    let mut typed = |written: &Written| {
        let ty = lowerer.tables.rigid(written);
        Typed::new(lowerer, ty, Some(written), lens.name.span())
    };
    let (count, flag) = (typed(&Written::plain(Head::USIZE))?, typed(&Written::plain(Head::Bool))?);
    let surrounding = |name: &str| {
        let (typed, is_record) = match name {
            "index" | "added" | "added_before" => (Some(&count), false),
            "is_alone" => (Some(&flag), false),
            "parent" | "old_parent" => (parent, true),
            _ => (Some(record), true),
        };
        Slot { name: name.into(), typed: typed.cloned(), is_record, is_borrowed: is_record }
    };
    let mut slots = Vec::from(NAMES.map(surrounding));
    for ((name, owned), declared) in lens.fixed.iter().zip(&interface.parameters).zip(&declared.parameters) {
        if let Some(name) = name {
            let is_borrowed = matches!(declared, Written::Borrowed(..));
            slots.push(Slot {
                name: name_of(name),
                typed: Some(typed(owned)?),
                is_record: false,
                is_borrowed,
            });
        }
    }
    Ok(slots)
}

/// Reads one rule, for one variant of one type.
struct Reader<'r, 'a> {
    lowerer: &'r mut Lowerer<'a>,
    interface: &'r Interface<'r>,
    rule: &'r Rule,
    record: Typed,
    variant: u32,
    slots: Vec<Slot>,
}

impl Reader<'_, '_> {
    fn rule(&mut self) -> Result<StatedRule> {
        let Rule { is_for_new, when, fields: written, .. } = self.rule;
        let flag = self.slots[NAMES.len() - 1].typed.clone();
        let when = when.as_ref().zip(flag).map(|(when, flag)| self.term(when, &flag, written)).transpose()?;
        let mut fields = Vec::new();
        for (index, Assignment { path, value }) in written.iter().enumerate() {
            let (mut steps, mut typed) = (Vec::new(), self.record.clone());
            for member in path {
                let tag =
                    if steps.is_empty() { self.variant } else { self.only_variant(&typed, member.span())? };
                let (step, field) = typed.field(self.lowerer, tag, &member_name(member), member.span())?;
                steps.push(step);
                typed = field;
            }
            fields.push((steps, self.term(value, &typed, &written[index + 1..])?));
        }
        Ok(StatedRule {
            record: self.record.id,
            variant: self.variant,
            is_for_new: *is_for_new,
            when,
            fields,
        })
    }

    fn only_variant(&self, typed: &Typed, span: Span) -> Result<u32> {
        let name = self.lowerer.tables.display(typed.ty);
        let error = Diagnostic::new(span, format!("a path cannot lead through `{name}`, which has variants"));
        (self.lowerer.types.variants(typed.id).len() < 2)
            .then_some(0)
            .ok_or_else(|| error.help("state the rule for the variant or the record that has this field"))
    }

    /// `value`, which is a `result`. The assignments that are `later` have not run yet.
    fn term(&mut self, value: &syn::Expr, result: &Typed, later: &[Assignment]) -> Result<RuleTerm> {
        // A fixed parameter hides a name of the surroundings.
        let is_hidden = |at: usize| self.slots[at + 1..].iter().any(|own| own.name == self.slots[at].name);
        let in_scope = (0..self.slots.len()).filter(|&at| !is_hidden(at)).map(|at| &self.slots[at]);
        let scope: Vec<_> = in_scope.map(|slot| (slot.name.clone(), slot.is_record)).collect();
        let mut reads = Reads { scope: &scope, found: Vec::new() };
        let tokens = reads.rewritten(value.to_token_stream());
        let inputs =
            reads.found.into_iter().map(|read| self.input(read, later)).collect::<Result<Vec<_>>>()?;
        self.lowerer.rule_term(value, tokens, inputs, result, self.interface)
    }

    fn input(&mut self, Read { name, field, variable }: Read, later: &[Assignment]) -> Result<Input> {
        let (at, span) =
            (self.slots.iter().rposition(|slot| slot.name == name).unwrap_or(0), variable.span());
        let (slot, Slot { typed, is_borrowed, .. }) = (at as u16, &self.slots[at]);
        let record = self.lowerer.tables.display(self.record.ty);
        let Some(typed) = typed else {
            return Err(Diagnostic::new(
                span,
                format!("no record of the source holds a `{record}`, so it has no `{name}`"),
            )
            .help("pass the value as a `#[fixed]` parameter"));
        };
        if self.rule.is_for_new && slot == OLD {
            return Err(Diagnostic::new(span, "a new record has no `old`")
                .help("use `new`, or write `#[on_edit(..)]`"));
        }
        let Some(field) = field else {
            return Ok(Input {
                name,
                variable,
                typed: typed.clone(),
                slot,
                step: None,
                is_borrowed: *is_borrowed,
            });
        };
        if self.rule.is_for_new && slot == NEW && later.iter().any(|own| own.name() == field) {
            return Err(Diagnostic::new(
                span,
                format!("`{field}` has no value yet, as this rule sets it later"),
            )
            .help("the fields are set from left to right; put that one first"));
        }
        let tag = if typed.id == self.record.id { self.variant } else { 0 };
        let (step, typed) = typed.field(self.lowerer, tag, &field, span)?;
        Ok(Input {
            name: format!("{name}.{field}"),
            variable,
            typed,
            slot,
            step: Some(step),
            is_borrowed: false,
        })
    }
}
