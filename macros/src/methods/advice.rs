//! The supported way to write what an unsupported method is usually for.

pub fn advice(method: &str) -> Option<&'static str> {
    Some(match method {
        "for_each" | "try_for_each" | "scan" | "try_fold" | "inspect" => "write a `for` loop",
        "iter_mut" | "as_mut" | "get_mut" | "first_mut" | "last_mut" | "retain_mut" | "swap" | "drain"
        | "by_ref" => "build a new value, as with `iter().map(..).collect()`, in place of changing this one",
        "sort_unstable_by" | "sort_unstable_by_key" => {
            "use `sort_by` or `sort_by_key`, which say where items with equal keys go"
        }
        "windows" | "chunks" | "chunks_exact" => {
            "write a recursive function that matches on `[a, b, rest @ ..]`"
        }
        "find" | "rfind" | "split_at" | "get" | "char_indices" | "truncate" => {
            "take text apart with `split_once`, `strip_prefix`, `strip_suffix` or `chars`"
        }
        "split_ascii_whitespace" => "use `split_whitespace`",
        "rsplitn" => "use `rsplit_once`",
        "wrapping_add" | "wrapping_sub" | "wrapping_mul" => "use the operator, or the `checked_` method",
        "partial_cmp" | "total_cmp" => "compare with `<`, `==` and `>`",
        _ => return None,
    })
}
