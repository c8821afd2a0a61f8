//! Finds the containers that a lens has to look into, by trying. All others stay opaque, as a lens that only
//! carries one should ask nothing of what it holds.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::check::Tables;
use crate::input::{Files, LensDeclaration};
use crate::lower::Lowerer;
use crate::methods::Methods;
use crate::scope::{DataId, FieldId, Head, Interface, Opening, Reach, Scope, Written};
use crate::synthesis;

/// The scope for a lens that does not lower with every container closed. `None` if it names none.
pub fn scope<'a>(
    lens: &LensDeclaration<'a>,
    scope_with: impl Fn(Opening) -> Scope<'a>,
    (files, methods): (&Files, &Methods),
) -> Option<Scope<'a>> {
    let opened_fields = |scope: &Scope<'a>| opened_fields(lens, scope, (files, methods));
    let (mut found, mut faulty) = (None, None::<Scope<'a>>);
    let mut unread = None;
    for (reach, seals_error) in
        [(Reach::Std, false), (Reach::Paths, false), (Reach::Guesses, false), (Reach::Guesses, true)]
    {
        if seals_error && unread.is_none() {
            break;
        }
        let widest = scope_with(Opening {
            all: true,
            reach,
            unread: unread.filter(|_| seals_error),
            ..Opening::default()
        });
        unread = declared_error(lens, &widest);
        let (opened, names) = (opened_fields(&widest), widest.opening.met.borrow().clone());
        if let Some(opened) = opened {
            found = Some((widest, opened, names));
            break;
        }
        // The errors under a guess may be about a type that the user does not have.
        faulty = if names.is_empty() || reach == Reach::Guesses { faulty } else { Some(widest) };
    }
    let Some((widest, opened, mut names)) = found else { return faulty };
    let Opening { reach, unread, .. } = widest.opening.clone();

    let opening = |names: &BTreeSet<_>, sealed: &BTreeSet<_>| {
        scope_with(Opening {
            names: names.clone(),
            sealed: sealed.clone(),
            reach,
            unread: unread.clone(),
            ..Opening::default()
        })
    };
    let mut sealed = BTreeSet::new();
    for (id, data) in (0..).map(DataId).zip(&widest.data) {
        for (tag, variant) in data.variants.iter().enumerate() {
            sealed.extend(
                (0..variant.fields.len())
                    .map(|index| (id, tag, index))
                    .filter(|field| !opened.contains(field)),
            );
        }
    }
    if opened_fields(&opening(&names, &sealed)).is_none() {
        sealed.clear();
    }
    for name in names.clone() {
        names.remove(&name);
        if names.is_empty() || opened_fields(&opening(&names, &sealed)).is_none() {
            names.insert(name);
        }
    }
    Some(opening(&names, &sealed))
}

/// The name of the error in the lens's `Result`, if that is a struct or an enum that the macro sees.
fn declared_error(lens: &LensDeclaration<'_>, scope: &Scope<'_>) -> Option<String> {
    let output = scope.signature(scope.function_with(lens.signature)?).output.unaliased();
    let Written::Known(Head::Data(DataId::RESULT), parts) = output else { return None };
    let Written::Known(Head::Data(id), _) = parts.get(1)? else { return None };
    scope.data(*id).syntax.map(|_| scope.data(*id).name.clone())
}

/// Whether a lens in the `impl` of a trait cannot do without a look into its opaque `Self`.
pub fn needs_self<'a>(
    lens: &LensDeclaration<'a>,
    scope_with: impl Fn(Opening) -> Scope<'a>,
    tools: (&Files, &Methods),
) -> bool {
    let widest = scope_with(Opening { all: true, reach: Reach::Paths, ..Opening::default() });
    let own =
        widest.function_with(lens.signature).and_then(|id| widest.signature(id).self_type.as_ref()?.head());
    let lowers =
        |all| opened_fields(lens, &scope_with(Opening { all, ..Opening::default() }), tools).is_some();
    matches!(own, Some(Head::Opaque(_))) && !lowers(false) && !lowers(true)
}

/// The fields that the lens looks at, if it lowers in this scope.
fn opened_fields<'a>(
    lens: &LensDeclaration<'a>,
    scope: &Scope<'a>,
    (files, methods): (&Files, &Methods),
) -> Option<BTreeSet<FieldId>> {
    let interface = Interface::new(scope, lens, scope.function_with(lens.signature)?);
    let mut lowerer = Lowerer::new(Tables::new(scope, files, methods));
    let entry = catch_unwind(AssertUnwindSafe(|| synthesis::entry(&mut lowerer, &interface))).ok()?.ok()?;
    Some(lowerer.reading(entry).fields)
}
