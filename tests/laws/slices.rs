//! Text that is cut by position or at any of several characters, and format specifications.

use crate::support::{applied, put, refusal, strings};

synbit::bx!(
    const SEPARATORS: [char; 2] = [',', ';'];

    #[lens]
    fn month(date: &str) -> Option<u8> {
        date.get(5..7)?.parse().ok()
    }

    #[lens]
    fn year(date: &str) -> String {
        date[..4].to_string()
    }

    #[lens]
    fn domain(address: &str) -> Option<String> {
        address.find('@').map(|at| address[at + 1..].to_string())
    }

    #[lens]
    fn stem(name: &str) -> &str {
        match name.rfind('.') {
            Some(dot) => &name[..dot],
            None => name,
        }
    }

    #[lens]
    fn bracketed(line: &str) -> Option<&str> {
        let start = line.find('[')? + 1;
        let end = line[start..].find(']')? + start;
        Some(&line[start..end])
    }

    #[lens]
    fn amount(measure: &str) -> Option<u32> {
        let end = measure.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(measure.len());
        measure[..end].parse().ok()
    }

    #[lens]
    fn pieces(line: &str) -> Vec<String> {
        line.split(SEPARATORS).map(String::from).collect()
    }

    #[lens]
    fn property(line: &str) -> Option<(String, String)> {
        let (key, value) = line.split_once(['=', ':'])?;
        Some((key.trim().into(), value.trim().into()))
    }

    #[lens]
    fn command(line: &str) -> Option<String> {
        line.split(char::is_whitespace).next().map(String::from)
    }

    #[lens]
    fn window(samples: &[u8]) -> Option<Vec<u8>> {
        samples.get(1..3).map(|window| window.to_vec())
    }

    #[lens]
    fn colour(red: u8, green: u8, blue: u8) -> String {
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    #[lens]
    fn time(minutes: u16) -> String {
        format!("{:02}:{:02}", minutes / 60, minutes % 60)
    }

    #[lens]
    fn price(cents: u32) -> String {
        format!("{}.{:02}", cents / 100, cents % 100)
    }

    #[lens]
    fn row(name: &str, weight: f64, #[fixed] width: usize) -> String {
        format!("{name:.<width$}{weight:>+8.2}")
    }

    #[lens]
    fn register(value: u16) -> String {
        format!("{value:#06X}")
    }
);

const LETTERS: &[&str] = &["a", "é", "1", "20", "@", ".", "[", "]", ",", ";", "=", ":", " "];

laws! {
    month: MonthLens::new(), |source| month(source), reach(50), text(&["0", "1", "-"]);
    domain: DomainLens::new(), |source| domain(source), reach(80), text(LETTERS);
    stem: StemLens::new(), |source| stem(source).into(), reach(80), text(LETTERS);
    bracketed: BracketedLens::new(), |source| bracketed(source).map(Into::into), reach(50), text(LETTERS);
    amount: AmountLens::new(), |source| amount(source), reach(50), text(LETTERS);
    pieces: PiecesLens::new(), |source| pieces(source), reach(100), text(LETTERS);
    property: PropertyLens::new(), |source| property(source), reach(30), text(LETTERS);
    command: CommandLens::new(), |source| command(source), reach(100), text(LETTERS);
    window: WindowLens::new(), |source| window(source), reach(40);
    colour: ColourLens::new(), |&(red, green, blue)| colour(red, green, blue), reach(100);
    time: TimeLens::new(), |source| time(*source), reach(100);
    row: RowLens::new(6), |(name, weight)| row(name, *weight, 6), reach(100);
    register: RegisterLens::new(), |source| register(*source), reach(100);
}

#[test]
fn a_slice_is_replaced_where_it_stands() {
    assert_eq!(put(MonthLens::new(), "2024-11-05".into(), Some(12)), "2024-12-05");
    assert_eq!(put(MonthLens::new(), "2024-11-05".into(), Some(3)), "2024-03-05");
    assert_eq!(put(YearLens::new(), "2024-11".into(), "1999".into()), "1999-11");
    refusal(YearLens::new(), "2024-11".into(), |year| *year = "99".into());
    assert_eq!(put(WindowLens::new(), vec![1, 2, 3, 4], Some(vec![8, 9])), [1, 8, 9, 4]);
}

#[test]
fn a_found_position_moves_with_the_edit() {
    assert_eq!(put(DomainLens::new(), "ann@a.org".into(), Some("example.org".into())), "ann@example.org");
    assert_eq!(put(DomainLens::new(), "ann".into(), Some("a.org".into())), "ann@a.org");
    assert_eq!(put(StemLens::new(), "a.tar.gz".into(), "backup".into()), "backup.gz");
    assert_eq!(put(BracketedLens::new(), "x [a] y".into(), Some("long".into())), "x [long] y");
    assert_eq!(put(AmountLens::new(), "8px".into(), Some(120)), "120px");
}

#[test]
fn each_separator_stays_as_it_was() {
    assert_eq!(put(PiecesLens::new(), "a;b,c".into(), strings(["a", "B", "c", "d"])), "a;B,c;d");
    assert_eq!(put(PropertyLens::new(), "a : b=c".into(), Some(("k".into(), "v".into()))), "k : v");
    assert_eq!(put(CommandLens::new(), "ls\t-l".into(), Some("exa".into())), "exa\t-l");
}

#[test]
fn a_format_is_read_back() {
    assert_eq!(put(ColourLens::new(), (0, 0, 0), "#0aff10".into()), (10, 255, 16));
    assert_eq!(put(RowLens::new(6), ("a".into(), 1.004), "fig...   +1.00".into()), ("fig".into(), 1.004));
    assert_eq!(put(RegisterLens::new(), 0, "0x00FF".into()), 255);
    refusal(TimeLens::new(), 0, |time| *time = "01:75".into());
}

#[test]
fn apply_takes_a_format_as_it_is_typed() {
    assert_eq!(applied(TimeLens::new(), 0, |time| *time = "9:5".into()), 545);
    assert_eq!(applied(PriceLens::new(), 0, |price| *price = "4.5".into()), 450);
    assert_eq!(applied(ColourLens::new(), (0, 0, 0), |colour| *colour = "#0AFF10".into()), (10, 255, 16));
}
