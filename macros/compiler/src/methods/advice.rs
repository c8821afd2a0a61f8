//! The supported way to write what an unsupported method is usually for.

pub fn advice(method: &str) -> Option<&'static str> {
    Some(match method {
        "for_each" | "try_for_each" | "scan" | "try_fold" | "inspect" => "write a `for` loop",
        "retain_mut" | "drain" | "by_ref" | "swap_remove" => {
            "build a new value, as with `iter().filter(..).map(..).collect()`, in place of changing this one"
        }
        "windows" => "write a recursive function that matches on `[a, b, rest @ ..]`",
        "match_indices" => "use `find` or `split_once`",
        "wrapping_mul" => "use the operator, or `checked_mul`",
        "from_ne_bytes" | "to_ne_bytes" => "name the byte order, with the `be` or the `le` method",
        "partial_cmp" | "total_cmp" => "compare with `<`, `==` and `>`",
        _ => return None,
    })
}
