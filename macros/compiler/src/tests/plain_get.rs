//! Which functions a lens calls as they are.

use super::expand;

fn is_called_plainly(function: &str) -> bool {
    let expansion = expand(format!("#[lens] fn view{function}").parse().unwrap()).to_string();
    assert!(!expansion.contains("compile_error"), "{expansion}");
    expansion.contains("PlainGet")
}

#[test]
fn a_function_that_cannot_panic_or_multiply_is() {
    for function in [
        "(bits: &u32) -> u8 { (bits >> 8 & 31) as u8 }",
        "(pair: &(u8, u8)) -> u16 { u16::from(pair.0) * 256 + u16::from(pair.1) }",
        "(minutes: &i32) -> String { format!(\"{:02}:{:02}\", minutes / 60, minutes % 60) }",
        "(celsius: &f64) -> f64 { celsius * 1.8 + 32.0 }",
        "(names: &[String]) -> Vec<String> { let mut names = names.to_vec(); names.sort(); names }",
        "(names: &[String], #[fixed] own: &str) -> Vec<String> { names.iter().filter(|name| *name != own).cloned().collect() }",
        "(names: &[String]) -> String { names.join(\", \") }",
    ] {
        assert!(is_called_plainly(function), "{function}");
    }
}

#[test]
fn any_other_is_not() {
    for function in [
        "(pair: &(u8, u8)) -> u8 { pair.0 + pair.1 }",
        "(byte: &u8) -> u16 { u16::from(*byte) * 258 }",
        "(number: &i8, #[fixed] by: i8) -> i8 { number / by }",
        "(number: &i8) -> i8 { number / -1 }",
        "(number: &u8, #[fixed] by: u8) -> u8 { number << by }",
        "(number: &u32) -> usize { *number as usize + 1 }",
        "(bytes: &[u8]) -> u8 { bytes[2] }",
        "(all: &[f64]) -> Vec<f64> { let mut all = all.to_vec(); all.sort_by(|a, b| a.partial_cmp(b).unwrap()); all }",
        "(text: &str, #[fixed] new: &str) -> String { text.replace(\"a\", new) }",
        "(names: &[String], #[fixed] mark: &str) -> String { names.join(mark) }",
        "(ids: &[u8], #[fixed] own: &str) -> Vec<(u8, String)> { ids.iter().map(|id| (*id, own.to_string())).collect() }",
        "(pair: (u8, Vec<u8>)) -> u8 { pair.0 }",
    ] {
        assert!(!is_called_plainly(function), "{function}");
    }
}
