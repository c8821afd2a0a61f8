//! Builds the task for one lens, and turns what the search reports into errors.

use std::collections::BTreeSet;
use std::rc::Rc;

use synbit_synth::core_lang::FunctionId;
use synbit_synth::{Anchor, Problem, StatedRule, Task};

use crate::diagnostic::{Diagnostic, Result};
use crate::input::{Example, LensDeclaration, Rule};
use crate::lower::{Lowerer, Supplied};
use crate::scope::{Context, DataId, DefinitionId, Head, Interface, Syntax, Written};

/// Lowers the `get`, with all that it calls.
pub fn entry(lowerer: &mut Lowerer<'_>, interface: &Interface<'_>) -> Result<FunctionId> {
    let tables = &mut lowerer.tables;
    let generics = interface.arguments.iter().map(|(name, ty)| (name.clone(), tables.rigid(ty))).collect();
    let parameters: Vec<_> = interface.parameters.iter().map(|ty| tables.rigid(ty)).collect();
    let output = tables.rigid(&interface.view);
    let error = tables.types.arguments(output).get(1).and_then(|&error| tables.types.head(error)).cloned();
    let is_result = tables.types.head(output) == Some(&Head::Data(DataId::RESULT));
    tables.unread_error = error.filter(|error| {
        is_result && matches!(error, Head::Opaque(_)) && tables.scope.reaches("Err", Context::default())
    });
    lowerer.attempt(|lowerer| lowerer.root(interface.definition, &Rc::new(generics), &parameters, output))
}

/// Lowers one example. Its faults are added to `errors`.
pub fn example(
    lowerer: &mut Lowerer<'_>,
    interface: &Interface<'_>,
    example: &Example<'_>,
    errors: &mut Vec<Diagnostic>,
) -> Option<synbit_synth::Example> {
    let mut values: Vec<_> = example.fixed.iter().zip(&interface.fixed).collect();
    // Under a generic function, only the checker knows the type of a view that is left out.
    let placeholder = syn::parse_quote!(unreachable!());
    values.extend([
        (&example.source, &interface.source),
        (example.view.as_ref().unwrap_or(&placeholder), &interface.view),
    ]);
    values.extend(example.updated.iter().map(|updated| (updated, &interface.source)));
    let nodes = lowerer.tables.check_example(&values).map_err(|found| errors.extend(found)).ok()?;
    let lowered =
        lowerer.attempt(|lowerer| nodes.iter().map(|node| lowerer.closed(node)).collect::<Result<Vec<_>>>());
    let mut fixed = lowered.map_err(|error| errors.push(error)).ok()?;
    let mut rest = fixed.split_off(example.fixed.len()).into_iter();
    let (source, view) = (rest.next()?, rest.next()?);
    let (view_type, view) = (view.ty, example.view.is_some().then_some(view));
    Some(synbit_synth::Example { fixed, source, view, view_type, updated: rest.next() })
}

/// The constants, and the functions that no lens calls, as far as they are monomorphic and in the subset.
fn components(lowerer: &mut Lowerer<'_>, called: &BTreeSet<DefinitionId>) -> Vec<FunctionId> {
    let (scope, own): (_, BTreeSet<_>) = (lowerer.tables.scope, lowerer.used().collect());
    let component = |id| {
        let definition = scope.definition(id);
        let is_offered = match definition.syntax {
            _ if definition.is_compiled() => false,
            Syntax::Constant(..) => !definition.nested && !definition.is_provided || own.contains(&id),
            Syntax::Function(..) => {
                !called.contains(&id) && !definition.nested && definition.trait_name().is_none()
            }
        };
        let signature =
            is_offered.then(|| scope.signature(id)).filter(|signature| signature.generics.is_empty())?;
        if signature.parameters.iter().chain([&signature.output]).any(Written::is_open) {
            return None;
        }
        let parameters: Vec<_> = signature.parameters.iter().map(|ty| lowerer.tables.rigid(ty)).collect();
        let output = lowerer.tables.rigid(&signature.output);
        // The search cannot run compiled code.
        let compiled = |lowerer: &Lowerer<'_>| {
            lowerer.supplies.iter().filter(|own| !matches!(own.what, Supplied::Value(..))).count()
        };
        let (before, supplies) = (compiled(lowerer), lowerer.supplies.len());
        // A doubtful reading may make up an expression that rustc would refuse.
        (lowerer.tables.guesses.doubt, lowerer.tables.is_intricate) = (None, false);
        let is_sure = |lowerer: &Lowerer<'_>| {
            !lowerer.tables.is_intricate
                && (lowerer.tables.guesses.doubt.is_none() || lowerer.supplies.len() == supplies)
        };
        let lower = |lowerer: &mut Lowerer<'_>| match lowerer.root(id, &Rc::default(), &parameters, output)? {
            function if compiled(lowerer) == before && is_sure(lowerer) => Ok(function),
            _ => Err(Diagnostic::new(definition.ident.span(), "this is no component")),
        };
        lowerer.attempt(lower).ok()
    };
    scope.definition_ids().filter_map(component).collect()
}

/// `called` holds what any lens of the block calls.
pub fn task(
    lowerer: &mut Lowerer<'_>,
    lens: &LensDeclaration<'_>,
    interface: &Interface<'_>,
    entry: FunctionId,
    (examples, rules): (Vec<synbit_synth::Example>, Vec<StatedRule>),
    called: &BTreeSet<DefinitionId>,
) -> Result<Task> {
    let source = lowerer.tables.rigid(&interface.source);
    let source_type = lowerer.type_id(source, lens.name.span())?;
    let components = components(lowerer, called);
    Ok(Task {
        types: std::mem::take(&mut lowerer.types),
        functions: std::mem::take(&mut lowerer.functions),
        entry,
        fixed: lens.fixed.iter().map(Option::is_some).collect(),
        source_type,
        components,
        opaques: lowerer.supplies.iter().map(|supply| supply.text.clone()).collect(),
        examples,
        rules,
        access: synbit_synth::Access {
            paths: lens.options.paths().map(|paths| {
                paths
                    .iter()
                    .map(|path| path.to_string().replace("r#", "").replace(char::is_whitespace, ""))
                    .collect()
            }),
            is_confined: lens.options.confined,
        },
        key: lens.options.key.as_ref().map(|key| key.field.clone()),
        budget: lens.options.budget,
    })
}

pub fn explain(
    problem: Problem,
    lens: &LensDeclaration<'_>,
    examples: &[Example<'_>],
    rules: &[&Rule],
) -> Diagnostic {
    let Problem { anchor, message, notes, help } = problem;
    let function = lens.signature.ident.span();
    let error = match anchor {
        Anchor::Function => Diagnostic::new(function, message),
        Anchor::Key => Diagnostic::new(lens.options.key.as_ref().map_or(function, |key| key.span), message),
        Anchor::Path(option, index) => Diagnostic::over(&lens.options.paths()[option][index], message),
        Anchor::RuleField(rule, field) => Diagnostic::over(&rules[rule].fields[field].path, message),
        Anchor::Source(index) => Diagnostic::over(&examples[index].source, message),
        Anchor::View(index) if let Some(view) = &examples[index].view => Diagnostic::over(view, message),
        Anchor::Updated(index) if let Some(updated) = &examples[index].updated => {
            Diagnostic::over(updated, message)
        }
        Anchor::Example(index) | Anchor::View(index) | Anchor::Updated(index) => {
            Diagnostic::over(examples[index].attribute, message)
        }
    };
    let error = notes.into_iter().fold(error, Diagnostic::note);
    if help.is_empty() { error } else { error.help(help) }
}
