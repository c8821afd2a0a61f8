//! Every method of lists, options, results and numbers.

use std::cmp::{Ordering, Reverse};

agree! { crate::lists(), items: &[i32];
    adapters -> Vec<Vec<i32>> {
        let all = || items.iter().cloned();
        vec![
            all().map(|item| item / 2).filter(|item| item % 2 == 0).collect(),
            all().filter_map(|item| item.checked_sub(1)).rev().skip(1).take(2).collect(),
            all().flat_map(|item| [item, 0]).step_by(3).collect(),
            all().flat_map(|item| (item > 1).then_some(item)).chain(std::iter::once(1)).collect(),
            all().take_while(|item| *item > 1).chain(all().skip_while(|&item| item != 0)).fuse().collect(),
            all().map_while(|item| (item > 0).then(|| item - 1)).collect(),
            all().map(|item| vec![item; 2]).flatten().collect(),
            all().map(u8::try_from).flatten().map(i32::from).collect(),
            Vec::from_iter(std::iter::repeat_n(1, items.len()).chain(std::iter::empty())),
        ]
    }
    pairs -> (Vec<(usize, i32)>, Vec<(i32, u8)>, Vec<(i64, i32)>, (Vec<i32>, Vec<i32>), (Vec<i32>, Vec<i32>)) {
        (
            items.iter().copied().enumerate().collect(),
            items.iter().copied().zip(1..).collect(),
            (5..).zip(items.to_vec()).collect(),
            std::iter::zip(items, items.iter().skip(1)).map(|(a, b)| (*a, *b)).unzip(),
            items.iter().partition(|item| **item > 1),
        )
    }
    searches -> (Vec<Option<i32>>, Option<usize>, [bool; 0]) {
        let found = vec![
            items.iter().find(|item| **item > 3).copied(),
            items.iter().find_map(|item| item.checked_mul(2)),
            items.iter().rfind(|item| **item < 3).copied(),
            items.iter().nth(2).copied(),
            items.iter().next_back().copied(),
            items.iter().copied().min(),
            items.iter().copied().max(),
            items.iter().min_by_key(|item| *item % 2).copied(),
            items.iter().max_by_key(|item| *item % 2).copied(),
            items.iter().max_by(|a, b| b.cmp(a)).copied(),
            items.iter().copied().reduce(i32::max),
            items.split_first().map(|(first, _)| *first),
            items.split_last().and_then(|(_, rest)| rest.last().copied()),
        ];
        (found, items.iter().position(|item| *item == 2), [])
    }
    tests -> Vec<bool> {
        vec![
            items.iter().any(|item| *item == 0),
            items.iter().all(|item| (1..=4).contains(item)),
            items.starts_with(&[2]) ^ items.ends_with(&[2]),
            items.strip_prefix(&[3]).is_some() | items.strip_suffix(&[7]).is_none(),
            items.iter().count() == 1 && items.contains(&4),
            items < &[3, 1][..],
            items.len().cmp(&3).is_ge() & (items.len().cmp(&1) != Ordering::Equal),
        ]
    }
    totals -> (i32, i64, i64, f64) {
        let mut mean = 0.0;
        for item in items { mean += f64::from(*item) / 4.0; }
        let wide = items.iter().map(|&item| i64::from(item));
        (items.iter().sum(), wide.clone().product::<i64>(), wide.fold(1, |total, item| total * 2 - item), mean)
    }
    slices -> Vec<i32> {
        let (front, back) = items.split_at(1);
        [back, front, &items[1..], &items[..=1], &items[1..3], &front.repeat(2)].concat()
    }
    sorting -> Vec<Vec<i32>> {
        let [mut a, mut b, mut c, mut d] = [items.to_vec(), items.to_owned(), items.into(), Vec::from(items)];
        a.sort();
        a.dedup();
        b.sort_by_key(|item| Reverse(item % 3));
        c.sort_by(|x, y| (y % 2).cmp(&(x % 2)).then_with(|| x.cmp(y)));
        d.retain(|item| *item != 0);
        d.reverse();
        d.truncate(3);
        d.insert(d.len() / 2, 5);
        let e = d.split_off(1);
        vec![a, b, c, d, e]
    }
    ranges -> Vec<u8> { (1..items.len() as u8).chain(254..=u8::MAX).chain(3..=4).collect() }
    options -> Vec<Option<i32>> {
        let (first, second) = (items.first().copied(), items.get(1).cloned());
        let mut held = first;
        vec![
            first.filter(|item| *item > 2).or(second),
            first.and(second).or_else(|| Some(-1)),
            first.xor(second),
            first.zip(second).unzip().1,
            Some(first).flatten().as_ref().map(|item| item / 2),
            Some(second.unwrap_or_default() - first.map_or(1, |item| item % 2)),
            Some(second.map_or_else(|| 0, i32::signum) + second.unwrap_or_else(|| 3) + second.unwrap_or(1)),
            first.is_some_and(|item| item > 0).then_some(second.is_none_or(|item| item == 1) as i32),
            first.ok_or("none").and_then(|item| second.ok_or_else(|| "one").map(|other| other.min(item))).ok(),
            first.iter().chain(&second).last().copied(),
            held.take(),
            held.replace(1).or(held),
        ]
    }
    unwrapping -> i32 { items.first().unwrap() / items.get(1).expect("a second item") }
    results -> (Vec<bool>, Vec<u8>, Result<Vec<u8>, i32>, Option<Vec<u8>>) {
        let byte = |item: &i32| -> Result<u8, i32> { (*item).try_into().map_err(|_| *item) };
        let last = byte(items.last().unwrap_or(&-1));
        (
            vec![last.is_ok(), last.is_err(), last.is_ok_and(|byte| byte > 3), last.is_err_and(|item| item < 0)],
            vec![
                last.unwrap_or(1) + last.unwrap_or_default() + last.unwrap_or_else(|_| 2),
                last.map_or(0, |byte| byte + 1) + last.map_or_else(|_| 1, |byte| byte),
                last.or::<()>(Ok(3)).unwrap() + last.or_else(|item| byte(&-item)).expect("small"),
                Some(last).transpose().transpose().map_or(0, |same| same.err().is_some().into()),
            ],
            items.iter().map(byte).collect(),
            items.iter().map(|item| byte(item).ok()).collect::<Option<Vec<_>>>(),
        )
    }
    integers -> Vec<Vec<i64>> {
        let each = |item: i32| vec![
            item.abs().into(), item.clamp(-1, 3).pow(3) as i64, item.saturating_add(9) as i64,
            item.saturating_sub(1) as i64, item.abs_diff(3) as i64, item.unsigned_abs().div_ceil(3) as i64,
            item.rem_euclid(3) as i64, (item as u8) as i64, (!item & 6 | 1 ^ item >> 1) as i64, (1 << (item & 3)) as i64,
            7_i32.checked_div(item).or(item.checked_rem(0)).or(item.checked_add(1)).unwrap() as i64,
            -(item.is_positive() as i64) + item.is_negative() as i64 + (item as u32).is_multiple_of(2) as i64,
            std::cmp::max(item, 2) as i64,
        ];
        items.iter().map(|item| each(*item)).collect()
    }
    float_order -> Vec<String> {
        let mut halves: Vec<f64> = items.iter().map(|&item| (item / 3) as f64 * (item % 2 * 2 - 1) as f64).collect();
        halves.sort_by(|a, b| a.partial_cmp(b).unwrap());
        halves.sort_by(|a, b| b.total_cmp(a));
        halves.iter().map(f64::to_string).collect()
    }
    floats -> Vec<(f32, f64, bool)> {
        items.iter().map(|&item| {
            let third = item as f64 / 3.0;
            let whole = third.round() + third.floor() - third.ceil() * third.trunc() + third.abs().sqrt() + third.fract();
            (item as f32 * 0.1, whole.max(-1.0), third.is_finite() && !third.is_nan())
        }).collect()
    }
}

#[test]
fn an_item_that_is_never_read_may_overflow() {
    #[synbit::lens]
    fn first_two(items: &[u8]) -> Vec<u8> {
        items.iter().map(|item| item + 1).take(2).collect()
    }
    assert_eq!(FirstTwoLens::new().get(&vec![1, 2, 255]).unwrap(), [2, 3]);
    assert!(FirstTwoLens::new().get(&vec![1, 255]).is_err());
}
