//! Types, as far as the evaluator needs them: for new values, for ranges and for messages.

/// An index into a program's types.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub u32);

/// The way from a value to one of its parts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    /// A tag and the index of a field.
    Field(u32, u32),
    Item(u32),
    /// 0 is the last item.
    ItemFromEnd(u32),
    /// The list without this many items in front and this many at the end.
    Between(u32, u32),
}

/// A monomorphic type.
#[derive(Debug, Clone, Copy)]
pub enum Type<'a> {
    Int(IntType),
    Float(FloatType),
    Char,
    Text,
    List(TypeId),
    /// The number is the tag of the type's zero.
    Data(DataKind, u32, &'a [Variant<'a>]),
    Opaque(&'a str),
}

/// A constructor's name, and the names and types of its fields.
#[derive(Debug, Clone, Copy)]
pub struct Variant<'a>(pub &'a str, pub &'a [(&'a str, TypeId)]);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DataKind {
    Tuple,
    Struct,
    Enum,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FloatType {
    F32,
    F64,
}

/// An integer type. The `max` of `u128` is `i128::MAX`; larger values are `Huge`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct IntType {
    pub name: &'static str,
    pub min: i128,
    pub max: i128,
}

macro_rules! int_types {
    ($($constant:ident $int:ident),*) => {
        impl IntType {
            pub const U128: Self = Self { name: "u128", min: 0, max: i128::MAX };
            $(pub const $constant: Self =
                Self { name: stringify!($int), min: $int::MIN as i128, max: $int::MAX as i128 };)*

            /// The integer type of this name.
            pub fn named(name: &str) -> Option<Self> {
                [Self::U128, $(Self::$constant),*].into_iter().find(|int| int.name == name)
            }
        }
    };
}

int_types!(U8 u8, U16 u16, U32 u32, U64 u64, USIZE usize, I8 i8, I16 i16, I32 i32, I64 i64, I128 i128, ISIZE isize);

impl IntType {
    pub fn holds(self, number: i128) -> bool {
        self.min <= number && number <= self.max
    }
}

impl<'a> Type<'a> {
    /// The fields of the constructor with this tag.
    pub fn fields(self, tag: u32) -> &'a [(&'a str, TypeId)] {
        match self {
            Type::Data(_, _, variants) => variants.get(tag as usize).map_or(&[], |variant| variant.1),
            _ => &[],
        }
    }

    /// The name of a field in the place of an error. The content of a `Some` goes by the place of its `Option`.
    pub(crate) fn field_name(self, tag: u32, index: u32) -> Option<&'a str> {
        match (self, self.fields(tag)) {
            (Type::Data(_, _, [_, _, ..]), [("0", _)]) => None,
            (_, fields) => fields.get(index as usize).map(|field| field.0),
        }
    }
}
