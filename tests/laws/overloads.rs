//! The user's own `Display`, `FromStr` and operators run backwards through their `impl`s.

use std::fmt;
use std::ops::{Add, Index, Mul, Neg};
use std::str::FromStr;

use crate::support::{put, refusal, strings};

synbit::bx!(
    #[derive(Debug, Clone, Copy, PartialEq)]
    enum Level {
        Quiet,
        Loud,
        Custom(u8),
    }

    impl fmt::Display for Level {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            match self {
                Level::Quiet => f.write_str("quiet"),
                Self::Loud => write!(f, "loud"),
                Level::Custom(step) => step.fmt(f),
            }
        }
    }

    impl FromStr for Level {
        type Err = String;

        fn from_str(text: &str) -> Result<Self, Self::Err> {
            match text {
                "quiet" => Ok(Self::Quiet),
                "loud" => Ok(Self::Loud),
                _ => text.parse().map(Self::Custom).map_err(|_| format!("no such level: {text}")),
            }
        }
    }

    #[lens]
    fn level_setting(line: &str) -> Option<Level> {
        line.strip_prefix("level=")?.parse().ok()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Board {
        width: usize,
        cells: Vec<u8>,
    }

    impl Index<(usize, usize)> for Board {
        type Output = u8;

        fn index(&self, (x, y): (usize, usize)) -> &u8 {
            &self.cells[y * self.width + x]
        }
    }

    #[lens]
    fn corner(board: &Board) -> u8 {
        board[(0, 1)]
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Release {
        major: u8,
        minor: u8,
        tag: Option<String>,
        build: u8,
    }

    impl fmt::Display for Release {
        fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
            if self.major == 255 {
                return writeln!(out, "nightly");
            }
            write!(out, "{}.{}", self.major, self.minor)?;
            if let Some(tag) = &self.tag {
                write!(out, "-{tag}")?;
            }
            Ok(())
        }
    }

    #[lens]
    fn level_names(levels: &[Level]) -> Vec<String> {
        levels.iter().map(|level| level.to_string()).collect()
    }

    #[lens]
    fn banner(release: &Release, level: Level) -> String {
        format!("v{release} ({level})")
    }

    #[derive(Debug, Clone, Copy, PartialEq)]
    struct Point(i32, i32);

    impl Add for Point {
        type Output = Self;

        fn add(self, other: Self) -> Self::Output {
            Point(self.0 + other.0, self.1 + other.1)
        }
    }

    impl Mul<i32> for Point {
        type Output = Point;

        fn mul(self, factor: i32) -> Self::Output {
            Point(self.0 * factor, self.1 * factor)
        }
    }

    impl Neg for Point {
        type Output = Point;

        fn neg(self) -> Point {
            self * -1
        }
    }

    #[lens]
    fn on_screen(at: Point) -> Point {
        -at * 2 + Point(10, 20)
    }
);

sample!(enum Level: Quiet, Loud, Custom(step));
sample!(Release: major, minor, tag, build);

laws! {
    level_names: LevelNamesLens::new(), |source| level_names(source), reach(100);
    banner: BannerLens::new(), |source| banner(&source.0, source.1), reach(90);
}

#[test]
fn a_printed_value_is_read_back() {
    let levels = put(LevelNamesLens::new(), vec![Level::Quiet], strings(["loud", "7", "quiet"]));
    assert_eq!(levels, [Level::Loud, Level::Custom(7), Level::Quiet]);
    refusal(LevelNamesLens::new(), levels, |names| names[0] = "deafening".into());

    let release = Release { major: 1, minor: 2, tag: None, build: 9 };
    let edited = put(BannerLens::new(), (release, Level::Loud), "v1.10-rc (3)".into());
    assert_eq!(edited, (Release { major: 1, minor: 10, tag: Some("rc".into()), build: 9 }, Level::Custom(3)));
}

#[test]
fn an_operator_runs_back_through_its_impl() {
    assert_eq!(put(OnScreenLens::new(), Point(0, 0), Point(4, 30)), Point(3, -5));
}

#[test]
fn a_parsed_value_is_written_as_its_impl_reads_it() {
    assert_eq!(put(LevelSettingLens::new(), "level=quiet".into(), Some(Level::Loud)), "level=loud");
    assert_eq!(put(LevelSettingLens::new(), "level=quiet".into(), Some(Level::Custom(3))), "level=3");
}

#[test]
fn an_index_runs_back_through_its_impl() {
    assert_eq!(put(CornerLens::new(), Board { width: 2, cells: vec![1, 2, 3, 4] }, 9).cells, [1, 2, 9, 4]);
}
