//! Tests and case changes on characters and text. All are read-only.

use super::{Fault, Operands, Primitive, flag, table};
use crate::value::Value;

table! { CHARACTERS:
    IS_ALPHABETIC = Primitive::reading(|x| test(x, |c| c.is_alphabetic()));
    IS_ALPHANUMERIC = Primitive::reading(|x| test(x, |c| c.is_alphanumeric()));
    IS_NUMERIC = Primitive::reading(|x| test(x, |c| c.is_numeric()));
    IS_WHITESPACE = Primitive::reading(|x| test(x, |c| c.is_whitespace()));
    IS_UPPERCASE = Primitive::reading(|x| test(x, |c| c.is_uppercase()));
    IS_LOWERCASE = Primitive::reading(|x| test(x, |c| c.is_lowercase()));
    IS_ASCII_DIGIT = Primitive::reading(|x| test(x, char::is_ascii_digit));
    IS_ASCII_HEXDIGIT = Primitive::reading(|x| test(x, char::is_ascii_hexdigit));
    IS_ASCII_ALPHABETIC = Primitive::reading(|x| test(x, char::is_ascii_alphabetic));
    IS_ASCII_ALPHANUMERIC = Primitive::reading(|x| test(x, char::is_ascii_alphanumeric));
    IS_ASCII_WHITESPACE = Primitive::reading(|x| test(x, char::is_ascii_whitespace));
    IS_ASCII_UPPERCASE = Primitive::reading(|x| test(x, char::is_ascii_uppercase));
    IS_ASCII_LOWERCASE = Primitive::reading(|x| test(x, char::is_ascii_lowercase));
    IS_ASCII_PUNCTUATION = Primitive::reading(|x| test(x, char::is_ascii_punctuation));

    TO_UPPERCASE = Primitive::reading(|x| x.string(&x.pattern(0).to_uppercase()));
    TO_LOWERCASE = Primitive::reading(|x| x.string(&x.pattern(0).to_lowercase()));
    TO_ASCII_UPPERCASE = Primitive::reading(|x| recase(x, char::to_ascii_uppercase));
    TO_ASCII_LOWERCASE = Primitive::reading(|x| recase(x, char::to_ascii_lowercase));
    EQ_IGNORE_ASCII_CASE = Primitive::reading(|x| flag(x.pattern(0).eq_ignore_ascii_case(x.pattern(1))));
}

fn test<'a>(x: &Operands<'_, 'a>, holds: fn(&char) -> bool) -> Result<Value<'a>, Fault> {
    flag(x.values[0].char().is_some_and(|letter| holds(&letter)))
}

fn recase<'a>(x: &Operands<'_, 'a>, change: fn(&char) -> char) -> Result<Value<'a>, Fault> {
    match x.values[0].char() {
        Some(letter) => Ok(Value::from_char(change(&letter))),
        None => x.string(&x.text(0).chars().map(|letter| change(&letter)).collect::<String>()),
    }
}
