//! Types with unknowns, and their unification.

use std::collections::BTreeMap;
use std::rc::Rc;

use synbit_synth::core_lang::{FloatType, IntType};

use crate::input::tokens::compact;
use crate::limits;
use crate::scope::{DataId, Head, Holder, Order, Scope, Written};

/// A type, as an index into an [`Inference`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ty(usize);

/// What an unknown type may turn out to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Any,
    Int,
    Float,
}

enum Slot {
    Unknown(Family),
    Same(Ty),
    Known(Head, Rc<[Ty]>),
}

#[derive(Default)]
pub struct Inference {
    slots: Vec<Slot>,
    /// The Rust type behind a list, where it is written out and is no `Vec`.
    holders: BTreeMap<Ty, Holder>,
}

impl Inference {
    fn push(&mut self, slot: Slot) -> Ty {
        self.slots.push(slot);
        Ty(self.slots.len() - 1)
    }

    pub fn unknown(&mut self, family: Family) -> Ty {
        self.push(Slot::Unknown(family))
    }

    pub fn make(&mut self, head: Head, arguments: &[Ty]) -> Ty {
        self.push(Slot::Known(head, arguments.into()))
    }

    /// A list that Rust holds in another way than a `Vec`.
    pub fn held(&mut self, holder: Holder, item: Ty) -> Ty {
        let list = self.make(Head::List, &[item]);
        self.holders.insert(list, holder);
        list
    }

    pub fn holder(&self, list: Ty) -> Option<Holder> {
        self.holders.get(&self.representative(list)).copied()
    }

    /// The one type that stands for all that are known to equal `ty`.
    pub fn representative(&self, mut ty: Ty) -> Ty {
        while let Slot::Same(other) = self.slots[ty.0] {
            ty = other;
        }
        ty
    }

    fn slot(&self, ty: Ty) -> &Slot {
        &self.slots[self.representative(ty).0]
    }

    pub fn head(&self, ty: Ty) -> Option<&Head> {
        match self.slot(ty) {
            Slot::Known(head, _) => Some(head),
            _ => None,
        }
    }

    /// The head, or the one that an unknown number takes if nothing else decides.
    pub fn likely_head(&self, ty: Ty) -> Option<Head> {
        match self.slot(ty) {
            Slot::Known(head, _) => Some(head.clone()),
            Slot::Unknown(Family::Int) => Some(Head::Int(IntType::I32)),
            Slot::Unknown(Family::Float) => Some(Head::Float(FloatType::F64)),
            _ => None,
        }
    }

    pub fn arguments(&self, ty: Ty) -> Rc<[Ty]> {
        match self.slot(ty) {
            Slot::Known(_, arguments) => arguments.clone(),
            _ => Rc::new([]),
        }
    }

    pub fn unify(&mut self, one: Ty, other: Ty) -> bool {
        let (one, other) = (self.representative(one), self.representative(other));
        let (older, newer) = (one.min(other), one.max(other));
        match (&self.slots[older.0], &self.slots[newer.0]) {
            _ if one == other => true,
            (Slot::Known(head, left), Slot::Known(other_head, right)) => {
                let (left, right) = (left.clone(), right.clone());
                head == other_head
                    && left.len() == right.len()
                    && left.iter().zip(right.iter()).all(|(&left, &right)| self.unify(left, right))
            }
            (Slot::Unknown(Family::Any), Slot::Unknown(Family::Int | Family::Float))
            | (Slot::Unknown(_), Slot::Known(..)) => self.bind(older, newer),
            _ => self.bind(newer, older),
        }
    }

    fn bind(&mut self, unknown: Ty, target: Ty) -> bool {
        let fits = match (&self.slots[unknown.0], &self.slots[target.0]) {
            (Slot::Unknown(Family::Any), _) => self.is_free_of(target, unknown, &mut { limits::TYPE_SIZE }),
            (Slot::Unknown(family), Slot::Unknown(other)) => family == other,
            (Slot::Unknown(Family::Int), Slot::Known(Head::Int(_), _))
            | (Slot::Unknown(Family::Float), Slot::Known(Head::Float(_), _)) => true,
            _ => false,
        };
        if fits {
            self.slots[unknown.0] = Slot::Same(target);
        }
        fits
    }

    /// Whether `ty` lacks `unknown` and has at most `room` parts.
    fn is_free_of(&self, ty: Ty, unknown: Ty, room: &mut usize) -> bool {
        *room = room.saturating_sub(1);
        match self.slot(ty) {
            Slot::Known(_, parts) => {
                *room > 0 && parts.iter().all(|&part| self.is_free_of(part, unknown, room))
            }
            _ => self.representative(ty) != unknown,
        }
    }

    /// The next type to be made, as a mark for [`Self::settle`].
    pub fn mark(&self) -> Ty {
        Ty(self.slots.len())
    }

    /// Gives every type since `mark` that is still unknown its default.
    pub fn settle(&mut self, mark: Ty) {
        for index in mark.0..self.slots.len() {
            if matches!(self.slots[index], Slot::Unknown(_)) {
                self.slots[index] =
                    Slot::Known(self.likely_head(Ty(index)).unwrap_or(Head::Tuple), Rc::new([]));
            }
        }
    }

    /// The type for `written`. `open` gives one for each part that names none: a parameter, `_` or `impl Trait`.
    pub fn instantiate(&mut self, written: &Written, open: &mut dyn FnMut(&mut Self, &Written) -> Ty) -> Ty {
        match written {
            Written::Known(head, parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.instantiate(part, open)).collect();
                self.make(head.clone(), &parts)
            }
            Written::Held(container, list)
                if let (Written::Known(Head::List, item), None) = (&**list, written.target()) =>
            {
                let item = self.instantiate(&item[0], open);
                self.held(container.holder, item)
            }
            Written::Boxed(inner)
            | Written::Borrowed(_, inner)
            | Written::Held(_, inner)
            | Written::Alias(_, inner) => self.instantiate(inner, open),
            Written::Generic(_) | Written::Inferred | Written::Bounded(..) => open(self, written),
        }
    }

    /// The types of the fields of a tuple, a struct or a variant.
    pub fn fields(&mut self, scope: &Scope<'_>, ty: Ty, tag: usize) -> Vec<Ty> {
        let arguments = self.arguments(ty);
        let Some(&Head::Data(id)) = self.head(ty) else { return arguments.to_vec() };
        let data = scope.data(id);
        let mut open = |types: &mut Self, part: &Written| {
            let is_it = |known: &String| matches!(part, Written::Generic(name) if name == known);
            data.parameters
                .iter()
                .position(is_it)
                .map_or_else(|| types.unknown(Family::Any), |index| arguments[index])
        };
        data.variants[tag].fields.iter().map(|field| self.instantiate(&field.ty, &mut open)).collect()
    }

    /// The item of a type that `for` can run over.
    pub fn item(&self, ty: Ty) -> Option<Ty> {
        let iterable = matches!(
            self.head(ty)?,
            Head::List | Head::Map | Head::Set | &Head::Data(DataId::OPTION | DataId::RESULT)
        );
        iterable.then(|| self.arguments(ty)[0])
    }

    /// Whether the type or a part of it passes `test`.
    pub fn contains(&self, ty: Ty, test: fn(&Head) -> bool) -> bool {
        self.head(ty).is_some_and(test) || self.arguments(ty).iter().any(|&part| self.contains(part, test))
    }

    /// The order of a map or a set.
    pub fn order(&self, table: Ty) -> Order {
        match self.arguments(table).get(1).and_then(|&order| self.head(order)) {
            Some(&Head::Order(order)) => order,
            _ => Order::Hashed,
        }
    }

    /// The type as a declaration would have it, if it is known.
    pub fn written(&self, ty: Ty) -> Option<Written> {
        let parts = self.arguments(ty).iter().map(|&part| self.written(part)).collect::<Option<_>>()?;
        Some(Written::Known(self.head(ty)?.clone(), parts))
    }

    /// The type as Rust writes it. An opaque type is `as_written`, or else by its name and its arguments.
    pub fn display(&self, scope: &Scope<'_>, ty: Ty, as_written: bool) -> String {
        let (head, arguments) = match self.slot(ty) {
            Slot::Known(head, arguments) => (head, arguments),
            Slot::Unknown(Family::Int) => return "{integer}".into(),
            Slot::Unknown(Family::Float) => return "{float}".into(),
            _ => return "_".into(),
        };
        let mut parts: Vec<_> = arguments.iter().map(|&part| self.display(scope, part, as_written)).collect();
        let is_sorted = self.order(ty) == Order::Sorted;
        let name = match head {
            Head::Map => {
                let entry =
                    parts[0].strip_prefix('(').and_then(|pair| pair.strip_suffix(')')).unwrap_or("_, _");
                return format!("{}Map<{entry}>", if is_sorted { "BTree" } else { "Hash" });
            }
            Head::Set => return format!("{}Set<{}>", if is_sorted { "BTree" } else { "Hash" }, parts[0]),
            Head::Order(_) => "_",
            Head::Opaque(opaque) if as_written && !compact(&opaque.tokens).starts_with('<') => {
                return compact(&opaque.tokens);
            }
            Head::List if as_written && let Some(Holder::Array(Some(length))) = self.holder(ty) => {
                return format!("[{}; {length}]", parts[0]);
            }
            Head::List if as_written && self.holder(ty) == Some(Holder::Deque) => "VecDeque",
            Head::Tuple => {
                return format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" });
            }
            Head::Function => {
                let output = parts.pop().unwrap_or_default();
                return format!("fn({}) -> {output}", parts.join(", "));
            }
            Head::Int(int) => int.name,
            Head::Float(FloatType::F32) => "f32",
            Head::Float(FloatType::F64) => "f64",
            Head::Bool => "bool",
            Head::Char => "char",
            Head::Text => "String",
            Head::List => "Vec",
            Head::Data(id) => &scope.data(*id).name,
            Head::Opaque(opaque) => {
                let written = compact(&opaque.tokens);
                if let Some(part) = parts.last_mut() {
                    let slice =
                        part.strip_prefix("Vec<").map(|item| format!("[{}]", &item[..item.len() - 1]));
                    match slice {
                        Some(slice) if written.ends_with("]>") => *part = slice,
                        None if part == "String" && written.ends_with("str>") => *part = "str".into(),
                        _ => {}
                    }
                }
                &opaque.name
            }
            Head::Parameter(name) => name,
            Head::ParseError => "{parse error}",
        };
        if parts.is_empty() { name.into() } else { format!("{name}<{}>", parts.join(", ")) }
    }
}
