//! The table of monomorphic types.

use std::ops::Index;

use super::{DataKind, FloatType, IntType, TypeId};

/// A type with no references, boxes or free parameters.
#[derive(Debug, Clone, PartialEq)]
pub enum Type {
    /// An integer type.
    Int(IntType),
    /// `f32` or `f64`.
    Float(FloatType),
    /// `char`.
    Char,
    /// `String` or `str`.
    Text,
    /// A `Vec`, a slice or an iterator.
    List(TypeId),
    /// A tuple, a struct or an enum; `bool`, `Option` and `Result` are enums.
    Data(DataType),
    /// A type that is only moved and compared, by its name as written.
    Opaque(String),
    /// A type parameter of the lens. It is opaque, and no example's value can stand for it.
    Parameter(String),
}

/// A tuple, a struct or an enum.
#[derive(Debug, Clone, PartialEq)]
pub struct DataType {
    /// The name with its arguments, as in `Option<u32>`. Empty for a tuple.
    pub name: String,
    /// Which of the three it is.
    pub kind: DataKind,
    /// A value's tag is an index here. A tuple or a struct has one variant, named as the struct.
    pub variants: Vec<Variant>,
}

/// One constructor.
#[derive(Debug, Clone, PartialEq)]
pub struct Variant {
    /// Its name, without the enum's.
    pub name: String,
    /// Its fields, in the order of their declaration.
    pub fields: Vec<Field>,
}

/// One field of a constructor.
#[derive(Debug, Clone, PartialEq)]
pub struct Field {
    /// Its name, or its number (`"0"`) if it has none.
    pub name: String,
    /// Its type.
    pub ty: TypeId,
}

/// Every type of a task. Equal types have one id.
#[derive(Debug, Clone)]
pub struct Types(Vec<Type>);

impl Default for Types {
    fn default() -> Self {
        let mut types = Self(Vec::new());
        types.enumeration("bool".into(), [("false", None), ("true", None)]);
        types.tuple(&[]);
        types.intern(Type::Int(IntType::USIZE));
        types.intern(Type::Text);
        types
    }
}

impl Types {
    /// `bool`: `false` has the tag 0, `true` the tag 1.
    pub const BOOL: TypeId = TypeId(0);
    /// `()`.
    pub const UNIT: TypeId = TypeId(1);
    /// `usize`.
    pub const USIZE: TypeId = TypeId(2);
    /// `String`.
    pub const TEXT: TypeId = TypeId(3);

    const COMPILED: &str = "fn";

    /// The id of `ty`, which is added if it is new.
    pub fn intern(&mut self, ty: Type) -> TypeId {
        match self.0.iter().position(|known| *known == ty) {
            Some(index) => TypeId(index as u32),
            None => self.push(ty),
        }
    }

    /// Reserves the id of a struct or an enum, so that its fields can refer to it. [`Self::define`] follows.
    pub fn declare(&mut self, name: String, kind: DataKind) -> TypeId {
        self.push(Type::Data(DataType { name, kind, variants: Vec::new() }))
    }

    /// Gives a declared type its variants.
    pub fn define(&mut self, id: TypeId, variants: Vec<Variant>) {
        if let Type::Data(data) = &mut self.0[id.0 as usize] {
            data.variants = variants;
        }
    }

    /// The type of a map whose entries are those of the list type `entries`. It is a list with an id of its own.
    pub fn map(&mut self, entries: TypeId) -> TypeId {
        self.push(self[entries].clone())
    }

    /// Whether [`Self::map`] has made the type.
    pub fn is_map(&self, id: TypeId) -> bool {
        self.item(id).is_some_and(|entry| (0..id.0).any(|other| self.item(TypeId(other)) == Some(entry)))
    }

    /// The type of the literal that names a compiled function.
    pub fn compiled(&mut self) -> TypeId {
        self.intern(Type::Opaque(Self::COMPILED.into()))
    }

    pub(crate) fn is_compiled(&self, id: TypeId) -> bool {
        matches!(&self[id], Type::Opaque(name) if name == Self::COMPILED)
    }

    /// The tuple of `items`.
    pub fn tuple(&mut self, items: &[TypeId]) -> TypeId {
        let fields = items.iter().enumerate().map(|(at, &ty)| Field { name: at.to_string(), ty }).collect();
        let variants = vec![Variant { name: String::new(), fields }];
        self.intern(Type::Data(DataType { name: String::new(), kind: DataKind::Tuple, variants }))
    }

    /// `Option<item>`: `None` has the tag 0, `Some` the tag 1.
    pub fn option(&mut self, item: TypeId) -> TypeId {
        self.enumeration(format!("Option<{}>", self.name(item)), [("None", None), ("Some", Some(item))])
    }

    /// `Result<ok, error>`: `Ok` has the tag 0, `Err` the tag 1.
    pub fn result(&mut self, ok: TypeId, error: TypeId) -> TypeId {
        let name = format!("Result<{}, {}>", self.name(ok), self.name(error));
        self.enumeration(name, [("Ok", Some(ok)), ("Err", Some(error))])
    }

    /// The type as Rust writes it.
    pub fn name(&self, id: TypeId) -> String {
        match &self[id] {
            Type::Int(int) => int.name.into(),
            Type::Float(FloatType::F32) => "f32".into(),
            Type::Float(FloatType::F64) => "f64".into(),
            Type::Char => "char".into(),
            Type::Text => "String".into(),
            Type::List(item) => format!("Vec<{}>", self.name(*item)),
            Type::Data(data) if data.kind == DataKind::Tuple => {
                let items: Vec<_> = data.variants[0].fields.iter().map(|field| self.name(field.ty)).collect();
                format!("({}{})", items.join(", "), if items.len() == 1 { "," } else { "" })
            }
            Type::Data(DataType { name, .. }) | Type::Opaque(name) | Type::Parameter(name) => name.clone(),
        }
    }

    /// The variants of a tuple, a struct or an enum. Other types have none.
    pub fn variants(&self, id: TypeId) -> &[Variant] {
        match &self[id] {
            Type::Data(data) => &data.variants,
            _ => &[],
        }
    }

    /// The item type of a list.
    pub fn item(&self, id: TypeId) -> Option<TypeId> {
        match self[id] {
            Type::List(item) => Some(item),
            _ => None,
        }
    }

    /// All types, in the order of their ids.
    pub fn all(&self) -> &[Type] {
        &self.0
    }

    fn enumeration(&mut self, name: String, variants: [(&str, Option<TypeId>); 2]) -> TypeId {
        let variant = |(name, field): (&str, Option<TypeId>)| Variant {
            name: name.into(),
            fields: field.map(|ty| Field { name: "0".into(), ty }).into_iter().collect(),
        };
        self.intern(Type::Data(DataType {
            name,
            kind: DataKind::Enum,
            variants: variants.map(variant).into(),
        }))
    }

    fn push(&mut self, ty: Type) -> TypeId {
        self.0.push(ty);
        TypeId(self.0.len() as u32 - 1)
    }
}

impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.0[id.0 as usize]
    }
}
