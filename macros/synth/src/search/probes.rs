//! Makes up edits that no example shows: from one small source to the view of another.

use std::collections::BTreeMap;
use std::rc::Rc;

use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Evaluator, Limits};

use super::Search;
use crate::core_lang::{Literal, Type, TypeId, Types};
use crate::examples::Edit;
use crate::limits::{EXAMPLE, PROBE_SIZE, PROBES};
use crate::values::{each_part, parts, size};

/// Written out here, as the lens must not change with a crate's version or the machine's word size.
struct Rng(u64);

impl Rng {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

struct Generator<'g, 'a> {
    types: &'g Types,
    runtime_types: &'a [synbit_runtime::program::Type<'a>],
    arena: &'a Arena,
    /// Some values of each type, from the examples and the code.
    pool: BTreeMap<TypeId, Vec<Value<'a>>>,
    rng: Rng,
    /// The nodes that the value under way may still take.
    room: usize,
}

impl<'a> Search<'_, 'a> {
    pub(super) fn probes(&mut self) -> Rc<[Edit<'a>]> {
        if self.probes.is_none() {
            self.probes = Some(self.make_probes().into());
        }
        self.probes.clone().unwrap_or_default()
    }

    fn make_probes(&self) -> Vec<Edit<'a>> {
        let (task, arena) = (self.sketch.task, self.sketch.arena);
        let mut generator = Generator {
            types: &task.types,
            runtime_types: self.program.types,
            arena,
            pool: self.pool(),
            rng: Rng(0),
            room: 0,
        };
        let (source_type, fixed) = match self.examples.first() {
            Some(edit) => (edit.source_type, edit.fixed.clone()),
            None => {
                let params = task.functions[task.entry.0].params.iter().zip(&task.fixed);
                (
                    task.source_type,
                    params
                        .filter(|(_, fixed)| **fixed)
                        .map(|(param, _)| generator.small(param.ty, None))
                        .collect(),
                )
            }
        };
        let models: Vec<_> = self
            .examples
            .iter()
            .filter(|edit| edit.source_type == source_type)
            .flat_map(|edit| [Some(edit.source), edit.updated])
            .flatten()
            .collect();
        let with_view = |attempt: usize| {
            let source = generator.small(source_type, models.get(attempt % (models.len() + 1)).copied());
            let mut evaluator = Evaluator::new(
                self.program,
                self.opaques,
                arena,
                Limits { steps: 2000, depth: 200, ..EXAMPLE },
            );
            let view = evaluator.get_lens(&fixed, source).ok()?;
            Some((source, view, evaluator.steps() + size(view)))
        };
        let sources: Vec<_> = (0..4 * PROBES).filter_map(with_view).take(PROBES).collect();
        let edits = sources.iter().zip(sources.iter().cycle().skip(1)).enumerate();
        let probe = |(index, (from, to)): (usize, (&(_, _, usize), &(_, _, usize)))| Edit {
            index,
            fixed: fixed.clone(),
            source: from.0,
            view: to.1,
            updated: Some(to.0),
            source_type,
            steps: from.2 + to.2,
        };
        edits.map(probe).collect()
    }

    fn pool(&self) -> BTreeMap<TypeId, Vec<Value<'a>>> {
        const PER_TYPE: usize = 24;
        let mut pool = BTreeMap::<_, Vec<Value<'a>>>::new();
        let mut add = |value: Value<'a>, ty| {
            let values = pool.entry(ty).or_default();
            if values.len() < PER_TYPE && !values.iter().any(|known| known.equals(value)) {
                values.push(value);
            }
        };
        for (literal, ty) in &self.literals.0 {
            match literal {
                Literal::Int(number) => add(Value::from_int(*number), *ty),
                Literal::Text(text) => add(Value::Text(self.sketch.arena.alloc_str(text)), *ty),
                _ => {}
            }
        }
        for edit in &self.examples {
            each_part(edit.updated.unwrap_or(edit.source), edit.source_type, self.sketch.types, &mut add);
        }
        pool
    }
}

impl<'a> Generator<'_, 'a> {
    fn small(&mut self, ty: TypeId, model: Option<Value<'a>>) -> Value<'a> {
        self.room = PROBE_SIZE;
        self.value(ty, model)
    }

    /// A value like `model`, but with other lists and numbers; without a model, any value.
    fn value(&mut self, ty: TypeId, model: Option<Value<'a>>) -> Value<'a> {
        self.room = self.room.saturating_sub(1);
        let pooled = self
            .pool
            .get(&ty)
            .filter(|_| model.is_none())
            .and_then(|values| values.get(self.rng.below(values.len())))
            .copied();
        let model = model.or(pooled);
        match &self.types[ty] {
            Type::List(item) => self.list(*item, model),
            Type::Data(data) => {
                let tag = match (model.and_then(Value::data), self.runtime_types[ty.0 as usize]) {
                    (Some((tag, _)), _) if self.room > 0 && self.rng.below(8) > 0 => tag,
                    (_, synbit_runtime::program::Type::Data(_, zero, _)) if self.room == 0 => zero,
                    (_, synbit_runtime::program::Type::Data(..)) => {
                        self.rng.below(data.variants.len()) as u32
                    }
                    _ => return Value::Absent(ty),
                };
                let models = model
                    .filter(|model| model.data().is_some_and(|data| data.0 == tag))
                    .map_or(Vec::new(), |model| parts(model, ty, self.types));
                let fields = data.variants[tag as usize].fields.iter().enumerate();
                let fields: Vec<_> = fields
                    .map(|(index, field)| self.value(field.ty, models.get(index).map(|part| part.1)))
                    .collect();
                Value::Data(tag, self.arena.alloc_slice_copy(&fields))
            }
            Type::Int(_) if model.is_none() || self.rng.below(3) == 0 => Value::from_len(self.rng.below(6)),
            Type::Text => model.unwrap_or_else(|| Value::Text(["a", "b", "c"][self.rng.below(3)])),
            Type::Float(_) => model.unwrap_or(Value::Float(1.0)),
            _ => model.unwrap_or_else(|| Value::from_char(['a', 'b', 'c'][self.rng.below(3)])),
        }
    }

    /// Some of the model's items in their order, and perhaps a few more.
    fn list(&mut self, item: TypeId, model: Option<Value<'a>>) -> Value<'a> {
        let mut models: Vec<_> = model.iter().flat_map(|list| list.iter().take(8)).map(Some).collect();
        if self.rng.below(3) > 0 {
            models.retain(|_| self.rng.below(3) > 0);
            models.extend(std::iter::repeat_n(None, self.rng.below(4)));
        }
        let items: Vec<_> =
            models.into_iter().map_while(|model| (self.room > 0).then(|| self.value(item, model))).collect();
        Value::list(&items, self.arena)
    }
}
