//! `read_only`, `write_only`, `local` and `confined`: from the task's to the program's.

use synbit_runtime::Arena;
use synbit_runtime::program::{self as rt, Step};

use crate::core_lang::{Field, TypeId, Types};
use crate::task::{Anchor, Problem, Task};

/// What a client may write. Each path is as the user wrote it, such as `lines.price`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Access {
    /// The paths of `read_only`, of `write_only` and of `local`.
    pub paths: [Vec<String>; 3],
    /// `confined`.
    pub is_confined: bool,
}

const OPTIONS: [&str; 3] = ["read_only", "write_only", "local"];

pub fn compile<'a>(task: &Task, arena: &'a Arena) -> Option<&'a rt::Access<'a>> {
    let Access { paths, is_confined } = Some(&task.access).filter(|own| **own != Access::default())?;
    let [read_only, write_only, local] = paths
        .each_ref()
        .map(|paths| &*arena.alloc_slice_fill_iter(paths.iter().map(|path| arena.alloc_str(path))));
    Some(arena.alloc(rt::Access {
        guard: &rt::GUARD,
        read_only,
        write_only,
        local,
        is_confined: *is_confined,
    }))
}

/// The line of `HOBIT`, if there is anything to say.
pub fn describe(Access { paths, is_confined }: &Access) -> Option<String> {
    let lists = OPTIONS.iter().zip(paths).filter(|(_, paths)| !paths.is_empty());
    let lists = lists.map(|(name, paths)| format!("{name}({})", paths.join(", ")));
    let options: Vec<_> = lists.chain(is_confined.then(|| "confined".into())).collect();
    (!options.is_empty()).then(|| format!("#[lens({})]\n", options.join(", ")))
}

/// Each path has to name a field of the view, and only one option may name it.
pub fn check_paths(task: &Task) -> Result<(), Vec<Problem>> {
    let mut problems = Vec::new();
    for (option, paths) in task.access.paths.iter().enumerate() {
        for (index, path) in paths.iter().enumerate() {
            let rival = (0..option).find(|&earlier| task.access.paths[earlier].contains(path));
            let clash = rival.map(|rival| {
                (
                    format!("`{path}` is both `{}` and `{}`", OPTIONS[rival], OPTIONS[option]),
                    "keep one".into(),
                )
            });
            problems.extend(field_at(task, path).err().or(clash).map(|(message, help)| Problem {
                anchor: Anchor::Path(option, index),
                message,
                notes: Vec::new(),
                help,
            }));
        }
    }
    if problems.is_empty() { Ok(()) } else { Err(problems) }
}

/// Whether `read_only` names what shows this field of the source. Under another name, it goes by its type.
pub fn is_read_only(task: &Task, (record, step): (TypeId, Step)) -> bool {
    let Step::Field(tag, index) = step else { return false };
    let fields = &task.types.variants(record)[tag as usize].fields;
    let (own, shown) = (&fields[index as usize], task.access.paths[0].iter());
    shown.filter_map(|path| field_at(task, path).ok()).any(|shown| {
        shown.name == own.name || shown.ty == own.ty && fields.iter().all(|other| other.name != shown.name)
    })
}

/// The field at the end of `path`, or else an error and its help.
fn field_at<'t>(task: &'t Task, path: &str) -> Result<&'t Field, (String, String)> {
    let (types, mut found) = (&task.types, None::<&Field>);
    for name in path.split('.') {
        let record =
            looked_through(types, found.map_or(task.functions[task.entry.0].body.ty, |field| field.ty));
        let fields = || types.variants(record).iter().flat_map(|variant| &variant.fields);
        found = Some(fields().find(|field| field.name == name).ok_or_else(|| {
            let names: Vec<_> = fields().map(|field| format!("`{}`", field.name)).collect();
            let help = match names.is_empty() {
                true => "a path leads through the records that the lens looks into; list one from elsewhere in `types(..)`".into(),
                false => format!("it has {}", names.join(", ")),
            };
            (format!("the view has no `{path}`, as `{}` has no field `{name}`", types.name(record)), help)
        })?);
    }
    found.ok_or_else(Default::default)
}

/// The record inside any lists, maps and `Option`s.
fn looked_through(types: &Types, ty: TypeId) -> TypeId {
    let inner = match (types.is_map(ty), types.item(ty), types.variants(ty)) {
        (true, Some(entry), _) => types.variants(entry)[0].fields.get(1).map(|value| value.ty),
        (_, Some(item), _) => Some(item),
        (.., [none, some]) if none.name == "None" && some.name == "Some" => Some(some.fields[0].ty),
        _ => None,
    };
    inner.map_or(ty, |inner| looked_through(types, inner))
}
