//! Arithmetic, conversions and conditions.

use crate::support::{put, refusal};

synbit::bx!(
    const EPOCH: i16 = 1900;

    #[lens]
    fn year(since_epoch: i16) -> i16 {
        EPOCH + since_epoch
    }

    #[lens]
    fn zero_based(line: u32) -> u32 {
        line - 1
    }

    #[lens]
    fn remaining(used: u8) -> u8 {
        100 - used
    }

    #[lens]
    fn fahrenheit(celsius: i32) -> i32 {
        celsius * 9 / 5 + 32
    }

    #[lens]
    fn scaled(amount: i64, #[fixed] factor: i64, #[fixed] offset: i64) -> i64 {
        factor * amount - offset
    }

    #[lens]
    fn grid_place(index: u32, #[fixed] width: u32) -> (u32, u32) {
        (index % width, index / width)
    }

    #[lens]
    fn signed_digits(number: i8) -> (i8, i8) {
        (number / 10, number % 10)
    }

    #[lens]
    fn duration(seconds: u64) -> (u64, u64, u64) {
        let minutes = seconds / 60;
        (minutes / 60, minutes % 60, seconds % 60)
    }

    #[lens]
    fn mirrored(x: i8, hidden: bool) -> (i8, bool) {
        (-x, !hidden)
    }

    #[lens]
    fn widened(a: u8, b: i16, c: u32) -> (u64, i64, i64) {
        (a as u64, i64::from(b), c.into())
    }

    #[lens]
    fn narrowed(wide: u32) -> Option<u8> {
        u8::try_from(wide).ok()
    }

    #[lens]
    fn total(net: u16, tax: u16) -> u16 {
        net + tax
    }

    #[example(source = (5, 1), view = 9, updated = (8, 1))]
    fn total_with_same_tax(net: u16, tax: u16) -> u16 {
        net + tax
    }

    #[lens]
    fn span(start: u32, len: u32) -> (u32, u32) {
        (start, start + len)
    }

    #[lens]
    fn start_and_length(start: i32, end: i32) -> (i32, i32) {
        (start, end - start)
    }

    #[lens]
    fn guarded(n: u8) -> (Option<u8>, u8) {
        (n.checked_sub(3), n.saturating_add(2))
    }

    #[lens]
    fn magnitude(n: i32) -> (bool, i32) {
        if n < 0 { (true, -n) } else { (false, n) }
    }

    #[lens]
    fn grade(score: u8) -> char {
        match score {
            0..=2 => 'F',
            3 | 4 => 'C',
            n if n < 8 => 'B',
            _ => 'A',
        }
    }

    #[lens]
    fn volume(level: i32) -> i32 {
        level.clamp(0, 7)
    }

    #[lens]
    fn bounds(a: i32, b: i32) -> ((i32, i32), i32, i32, bool) {
        ((a, b), a.min(b), std::cmp::max(a, b), a != b && a <= 5)
    }

    #[lens]
    fn rectangle(width: f64, height: f64) -> (f64, f64, f64) {
        (width, height, (width * height / 2.0 - 0.5).round())
    }
);

laws! {
    year: YearLens::new(), |&s| year(s), reach(100);
    zero_based: ZeroBasedLens::new(), |&s| zero_based(s), reach(100);
    remaining: RemainingLens::new(), |&s| remaining(s), reach(100);
    fahrenheit: FahrenheitLens::new(), |&s| fahrenheit(s), reach(100);
    scaled: ScaledLens::new(-3, 7), |&s| scaled(s, -3, 7), reach(100);
    grid_place: GridPlaceLens::new(4), |&s| grid_place(s, 4), reach(100);
    signed_digits: SignedDigitsLens::new(), |&s| signed_digits(s), reach(100);
    duration: DurationLens::new(), |&s| duration(s), reach(100);
    mirrored: MirroredLens::new(), |&(x, hidden)| mirrored(x, hidden), reach(100);
    widened: WidenedLens::new(), |&(a, b, c)| widened(a, b, c), reach(100);
    narrowed: NarrowedLens::new(), |&s| narrowed(s), reach(100);
    total: TotalLens::new(), |&(net, tax)| total(net, tax), reach(100);
    span: SpanLens::new(), |&(start, len)| span(start, len), reach(100);
    start_and_length: StartAndLengthLens::new(), |&(start, end)| start_and_length(start, end), reach(100);
    guarded: GuardedLens::new(), |&s| guarded(s), reach(100);
    magnitude: MagnitudeLens::new(), |&s| magnitude(s), reach(100);
    grade: GradeLens::new(), |&s| grade(s), reach(100);
    volume: VolumeLens::new(), |&s| volume(s), reach(100);
    bounds: BoundsLens::new(), |&(a, b)| bounds(a, b), reach(100);
    rectangle: RectangleLens::new(), |&(width, height)| rectangle(width, height), reach(100);
}

#[test]
fn a_sum_keeps_its_first_operand_unless_an_example_says_otherwise() {
    assert_eq!(put(TotalLens::new(), (10, 2), 15), (10, 5));
    assert_eq!(put(TotalLens::new(), (10, 2), 7), (7, 0));
    assert_eq!(put(TotalWithSameTaxLens::new(), (10, 2), 15), (13, 2));
}

#[test]
fn several_uses_of_one_number_merge() {
    assert_eq!(put(DurationLens::new(), 59, (2, 3, 59)), 2 * 3600 + 3 * 60 + 59);
    assert_eq!(put(SpanLens::new(), (2, 5), (4, 7)), (4, 3));
}

#[test]
fn a_match_stays_in_its_arm_while_it_can() {
    assert_eq!(put(VolumeLens::new(), 99, 7), 99);
    assert_eq!(put(VolumeLens::new(), 99, 3), 3);
}

#[test]
fn a_division_by_a_fixed_zero_is_an_error() {
    assert_eq!(GridPlaceLens::new(0).get(&1).unwrap_err().kind(), synbit::ErrorKind::Panicked);
}

#[test]
fn refusals_name_the_place_and_the_reason() {
    assert_eq!(
        refusal(ScaledLens::new(2, 0), 1, |view| *view = 3),
        "view is not a number that the arithmetic can give"
    );
    assert_eq!(
        refusal(GridPlaceLens::new(4), 1, |view| view.0 = 4),
        "view.0 is not a number that the arithmetic can give"
    );
    assert_eq!(
        refusal(WidenedLens::new(), (0, 0, 0), |view| view.2 = -1),
        "view.2 does not fit the type of the source"
    );
    assert_eq!(
        refusal(RectangleLens::new(), (2.0, 3.0), |view| view.2 = 9.0),
        "view.2 no longer agrees with `width * height`, which cannot run backwards"
    );
    assert_eq!(
        refusal(GradeLens::new(), 0, |view| *view = 'E'),
        "view is not a value that the function can return"
    );
}
