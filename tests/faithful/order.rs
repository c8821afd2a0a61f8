//! The order of evaluation, and the ends of the number types.

use synbit::bx;

use crate::reads;

bx! {
    #[lens]
    fn balance(opening: i8, changes: &[i8]) -> i8 {
        let mut total = opening;
        for change in changes {
            total += change;
        }
        total
    }

    #[lens]
    fn swap_remove(mut items: Vec<u32>) -> Vec<u32> {
        items[0] = items.pop().unwrap();
        items
    }

    #[lens]
    fn wide(a: u128, b: u128) -> (Option<u128>, u128, u128) { (a.checked_add(b), a / b, !a) }

    #[lens]
    fn wrapped(n: i8, by: i8) -> i8 { n.rem_euclid(by) }

    #[lens]
    fn is_signed(n: u128) -> bool { matches!(n, 0..=0x7fff_ffff_ffff_ffff_ffff_ffff_ffff_ffff) }

    #[lens]
    #[allow(deprecated)]
    fn next_byte(step: u8) -> u32 { std::iter::once::<u8>(200).map(|n| (if step > 0 { n * n } else { n }) as u32).sum() }

    #[lens]
    fn numbered(flags: &[bool]) -> Vec<(i8, bool)> { (-100..).zip(flags.iter().copied()).collect() }
}

#[test]
fn a_loop_adds_from_the_left() {
    let lens = BalanceLens::new();
    reads(lens, (-100, vec![100, 100]), 100);
    assert!(lens.get(&(100, vec![100, -100])).is_err());
    assert_eq!(lens.put(&(1, vec![2, 3]), &10), Ok((5, vec![2, 3])));
    assert!(lens.put(&(0, vec![100, -100]), &100).is_err());
}

#[test]
fn the_right_side_of_an_assignment_comes_first() {
    reads(SwapRemoveLens::new(), vec![1, 2, 3], vec![3, 2]);
}

#[test]
fn each_type_computes_up_to_its_ends() {
    reads(WideLens::new(), (u128::MAX, 2), (None, u128::MAX / 2, 0));
    reads(IsSignedLens::new(), u128::MAX / 2, true);
    reads(IsSignedLens::new(), u128::MAX, false);
    reads(WrappedLens::new(), (-1, i8::MIN), 127);
}

#[test]
fn an_open_range_ends_with_its_type() {
    reads(NumberedLens::new(), vec![true; 226], numbered(&[true; 226]));
    assert!(NumberedLens::new().get(&vec![true; 227]).is_err());
}

#[test]
fn a_turbofish_decides_the_width_of_a_literal() {
    reads(NextByteLens::new(), 0, 200);
    assert_eq!(
        NextByteLens::new().get(&1).unwrap_err().to_string(),
        "the function panics: arithmetic overflow, or division by zero"
    );
}

#[test]
fn the_pass_that_breaks_still_computes_its_state() {
    #[synbit::lens]
    fn shares(parts: &[u8]) -> Vec<u8> {
        let (mut shown, mut _share) = (Vec::new(), 0);
        for &part in parts {
            shown.push(part);
            _share = 100 / part;
            if part < 5 {
                break;
            }
        }
        shown
    }
    assert_eq!(SharesLens::new().get(&vec![9, 2, 0]), Ok(vec![9, 2]));
    assert_eq!(
        SharesLens::new().get(&vec![9, 0]).map_err(|error| error.kind()),
        Err(synbit::ErrorKind::Panicked)
    );
}
