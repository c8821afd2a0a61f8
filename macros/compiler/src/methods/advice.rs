//! The supported way to write what an unsupported method is usually for.

pub fn advice(method: &str) -> Option<&'static str> {
    Some(match method {
        "for_each" | "try_for_each" | "scan" | "try_fold" | "inspect" => "write a `for` loop",
        "retain_mut" | "swap" | "drain" | "by_ref" | "swap_remove" => {
            "build a new value, as with `iter().filter(..).map(..).collect()`, in place of changing this one"
        }
        "sort_unstable_by" | "sort_unstable_by_key" => {
            "use `sort_by` or `sort_by_key`, which say where items with equal keys go"
        }
        "windows" => "write a recursive function that matches on `[a, b, rest @ ..]`",
        "char_indices" | "match_indices" => "use `find`, `split_once` or `chars`",
        "binary_search" | "binary_search_by" | "binary_search_by_key" | "rposition" => {
            "use `position` or `find`"
        }
        "wrapping_mul" => "use the operator, or `checked_mul`",
        "from_ne_bytes" | "to_ne_bytes" => "name the byte order, with the `be` or the `le` method",
        "partial_cmp" | "total_cmp" => "compare with `<`, `==` and `>`",
        _ => return None,
    })
}
