//! Tests and case changes on characters and text. All are read-only.

use super::definition::{reading, table};
use super::operands::{Fault, Operands, flag};
use crate::core::value::Value;

table! { CHARACTERS:
    IS_ALPHABETIC = reading(|x| test(x, |c| c.is_alphabetic()));
    IS_ALPHANUMERIC = reading(|x| test(x, |c| c.is_alphanumeric()));
    IS_NUMERIC = reading(|x| test(x, |c| c.is_numeric()));
    IS_WHITESPACE = reading(|x| test(x, |c| c.is_whitespace()));
    IS_UPPERCASE = reading(|x| test(x, |c| c.is_uppercase()));
    IS_LOWERCASE = reading(|x| test(x, |c| c.is_lowercase()));
    IS_ASCII_DIGIT = reading(|x| test(x, char::is_ascii_digit));
    IS_ASCII_HEXDIGIT = reading(|x| test(x, char::is_ascii_hexdigit));
    IS_ASCII_ALPHABETIC = reading(|x| test(x, char::is_ascii_alphabetic));
    IS_ASCII_ALPHANUMERIC = reading(|x| test(x, char::is_ascii_alphanumeric));
    IS_ASCII_WHITESPACE = reading(|x| test(x, char::is_ascii_whitespace));
    IS_ASCII_UPPERCASE = reading(|x| test(x, char::is_ascii_uppercase));
    IS_ASCII_LOWERCASE = reading(|x| test(x, char::is_ascii_lowercase));
    IS_ASCII_PUNCTUATION = reading(|x| test(x, char::is_ascii_punctuation));

    TO_UPPERCASE = reading(|x| x.string(&x.pattern(0).to_uppercase()));
    TO_LOWERCASE = reading(|x| x.string(&x.pattern(0).to_lowercase()));
    TO_ASCII_UPPERCASE = reading(|x| recase(x, char::to_ascii_uppercase));
    TO_ASCII_LOWERCASE = reading(|x| recase(x, char::to_ascii_lowercase));
    EQ_IGNORE_ASCII_CASE = reading(|x| flag(x.pattern(0).eq_ignore_ascii_case(x.pattern(1))));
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
