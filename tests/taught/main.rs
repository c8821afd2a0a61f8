//! Rules that the defaults do not give. Each is taught by at most three examples, and tried on edits that none of
//! them shows. The synthesis benchmark times the same modules.

/// Checks one `put`, whose values are written as those of an example are.
macro_rules! puts {
    ($lens:ident $(($($fixed:expr),*))?, $source:expr, $view:expr => $updated:expr) => {
        let lens = $lens::new($($($fixed),*)?);
        let updated = synbit::Lens::put(&lens, &$crate::Own::own($source), &$crate::Own::own($view));
        assert_eq!(updated, Ok($crate::Own::own($updated)), "{}", $lens::HOBIT);
    };
}

/// Lets a tuple of a struct's fields stand for the struct.
macro_rules! record {
    ($name:ident { $($field:ident: $ty:ty),* }) => {
        #[allow(non_camel_case_types)]
        impl<$($field: $crate::Own<$ty>),*> $crate::Own<$name> for ($($field,)*) {
            fn own(self) -> $name {
                let ($($field,)*) = self;
                $name { $($field: $field.own()),* }
            }
        }
    };
}

macro_rules! own_as_they_are {
    ($($ty:ty),*) => {$(impl $crate::Own<$ty> for $ty {
        fn own(self) -> $ty {
            self
        }
    })*};
}

mod conditions;
mod derived;
mod flags;
mod new_values;
mod surroundings;
mod upkeep;
mod ways;

/// A literal that stands for a `T`: a `&str` for a `String`, an array for a `Vec`.
trait Own<T> {
    fn own(self) -> T;
}

own_as_they_are!(bool, u8, u16, u32, u64, usize, i32, i64, f64);

impl Own<String> for &str {
    fn own(self) -> String {
        self.into()
    }
}

impl<A: Own<T>, T, const N: usize> Own<Vec<T>> for [A; N] {
    fn own(self) -> Vec<T> {
        self.map(Own::own).into()
    }
}

impl<T> Own<Vec<T>> for Vec<T> {
    fn own(self) -> Self {
        self
    }
}

impl<A: Own<T>, T> Own<Option<T>> for Option<A> {
    fn own(self) -> Option<T> {
        self.map(Own::own)
    }
}

impl<A: Own<T>, B: Own<U>, T, U> Own<(T, U)> for (A, B) {
    fn own(self) -> (T, U) {
        (self.0.own(), self.1.own())
    }
}

impl<A: Own<T>, B: Own<U>, C: Own<V>, T, U, V> Own<(T, U, V)> for (A, B, C) {
    fn own(self) -> (T, U, V) {
        (self.0.own(), self.1.own(), self.2.own())
    }
}
