//! Mutation, loops and early exits.

agree! { crate::lists(), items: &[i32];
    push_under_if -> Vec<i32> {
        let mut out = vec![1];
        if items.len() > 1 { out.push(items[1]); }
        if let Some(last) = items.last() { out.insert(0, *last) } else { out.clear() }
        out.extend(items.iter().rev());
        out
    }
    two_accumulators -> (Vec<i32>, String, usize) {
        let (mut small, mut text) = (Vec::new(), String::from(">"));
        let mut count = 0;
        for &item in items {
            if item == 0 { continue; }
            count += 1;
            if item < 3 { small.push(item); } else { text.push_str(&item.to_string()); text.push(' '); }
        }
        (small, text, count)
    }
    nested_loops -> (Vec<(i32, i32)>, Vec<Vec<i32>>) {
        let mut pairs = vec![];
        let mut rows = vec![];
        for a in items {
            let mut row = Vec::new();
            for b in items.iter().filter(|b| *b < a) {
                pairs.push((*a, *b));
                row.push(*b);
            }
            rows.push(row);
        }
        (pairs, rows)
    }
    several_pushes -> Vec<i32> {
        let mut out = Vec::with_capacity(items.len());
        for item in items {
            if *item > 1 { out.push(0); }
            out.push(*item);
            if *item < 0 { out.extend([1, 2]); }
        }
        out
    }
    for_each -> Vec<i32> {
        let mut out = Vec::new();
        items.iter().for_each(|item| out.push(item / 2));
        out
    }
    search -> Option<usize> {
        for (index, item) in items.iter().enumerate() {
            if *item == 2 { return Some(index); }
        }
        None
    }
    search_for_a_flag -> bool {
        for item in items { if *item < 0 { return false; } }
        !items.is_empty()
    }
    push_or_fail -> Result<Vec<u8>, String> {
        let mut out = Vec::new();
        for item in items {
            out.push(u8::try_from(*item).map_err(|_| format!("bad {item}"))?);
        }
        Ok(out)
    }
    leading_break -> Vec<i32> {
        let mut out = Vec::new();
        for item in items {
            if *item <= 0 { break; }
            out.push(item - 1);
        }
        out
    }
    running_state -> (Vec<i32>, i32) {
        let mut seen = Vec::new();
        let mut best = i32::MIN;
        'all: for item in items {
            if seen.contains(item) { continue 'all; }
            if seen.len() == 3 { break; }
            if *item == 4 { return (vec![], 4); }
            best = best.max(*item);
            seen.push(*item);
        }
        (seen, best)
    }
    state_inside_a_gathering_loop -> (Vec<i32>, usize) {
        let (mut out, mut rounds) = (Vec::new(), 0);
        for limit in 0..3 {
            for item in items {
                out.push(*item);
                rounds += 1;
                if *item == limit { break; }
            }
        }
        (out, rounds)
    }
    separators -> String {
        let mut text = String::new();
        for item in items {
            if !text.is_empty() { text += ", "; }
            text += &format!("<{}>", item);
        }
        text
    }
    written_lines -> String {
        use std::fmt::Write;
        let mut text = String::new();
        for item in items { writeln!(text, "{item}").unwrap(); }
        let _ = write!(&mut text, "end");
        text
    }
    fields_of_a_variable -> (Vec<i32>, (i32, bool)) {
        let mut both = (Vec::new(), (0, false));
        for item in items { both.0.push(*item); }
        both.1.0 -= 2;
        both.1.1 |= items.len() == 1;
        both
    }
    set_by_index -> Vec<i32> {
        let mut copy = items.to_vec();
        copy[0] = 7;
        copy[1] += 1;
        copy
    }
    late_value -> i32 {
        let sign;
        match items.first() {
            Some(1..) => sign = 1,
            Some(..-1) => sign = -1,
            _ => sign = 0,
        }
        sign * 2
    }
    many_exits -> Option<i32> {
        let mut total = 0;
        if items.len() > 0 { if items[0] == 0 { return None; } total += 1; }
        if items.len() > 1 { total += items.get(2)?; }
        if items.len() > 2 { if items[2] == 2 { return Some(9); } total *= 2; }
        if items.len() > 3 { total -= items.get(4)?; }
        if items.len() > 0 { if items[0] == 4 { return Some(total); } total += 1; }
        if items.len() > 1 { total += items.get(5)?; }
        if items.len() > 2 { if items[2] == 7 { return None; } total *= 2; }
        Some(total)
    }
    order_of_operands -> Option<(Option<i32>, i32, Vec<i32>)> {
        let mut rest = items.iter().copied();
        Some((rest.next(), rest.find(|item| *item != 1)?, rest.collect()))
    }
    let_chains -> i32 {
        if let [first, rest @ ..] = items && *first > 0 && let Some(next) = rest.first() { first - next } else { -1 }
    }
    let_else_and_alternatives -> i32 {
        let ([only] | [_, only, ..]) = items else { return 0 };
        match (only, items.len()) {
            (0 | 4, _) | (_, 3) => 1,
            (n @ 1..=2, len) if len > 3 => *n + 5,
            _ => unreachable!(),
        }
    }
    assertions -> i32 {
        assert!(!items.is_empty(), "no items");
        assert_ne!(items[0], 4);
        if items[0] == 0 { panic!("zero"); }
        items[0] + 1
    }
    closures_capture_values -> Vec<i32> {
        let mut offset = items.len() as i32;
        let shift = move |item: &i32| { if *item < 0 { return 0; } item - offset };
        offset += 1;
        items.iter().map(shift).chain(Some(offset)).collect()
    }
    moved_out -> (Vec<i32>, Vec<i32>, Option<i32>) {
        let (mut front, mut back) = (items.to_vec(), vec![5, 6]);
        let last = front.pop();
        front.append(&mut back);
        front.remove(0);
        (front, back, last)
    }
}
