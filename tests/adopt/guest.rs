//! The user's items mean what they meant.
#![deny(warnings)]

use synbit::bx;

#[derive(Debug, PartialEq, synbit::Data)]
struct Shelf {
    rows: i32,
    spare: i32,
}

macro_rules! sized {
    ($owner:ty, $per_row:expr, $least:expr) => {
        #[synbit::lens]
        impl $owner {
            fn unsold(&self) -> (i32, i32, i32) {
                (self.spare * $per_row, $least.abs(), $per_row)
            }

            #[lens]
            fn bottles(&self) -> i32 {
                self.rows * $per_row
            }
        }
    };
}
sized!(Shelf, 4 + 2, -3_i32);

#[test]
fn a_fragment_keeps_its_precedence() {
    assert_eq!(Shelf { rows: 0, spare: 2 }.unsold(), (12, 3, 6));
    assert_eq!(BottlesLens::new().put(&Shelf { rows: 1, spare: 2 }, &18), Ok(Shelf { rows: 3, spare: 2 }));
}

macro_rules! table {
    ($name:ident) => {
        pub mod $name {
            #[derive(Debug, PartialEq, synbit::Data)]
            pub struct Row(pub u8, pub u8);
        }
    };
}
table!(north);
table!(south);

#[synbit::lens(types(north::Row, south::Row))]
fn firsts(rows: &(north::Row, south::Row)) -> (u8, u8) {
    (rows.0.0, rows.1.0)
}

#[test]
fn one_macro_may_derive_twice() {
    let rows = FirstsLens::new().put(&(north::Row(1, 2), south::Row(3, 4)), &(5, 6));
    assert_eq!(rows, Ok((north::Row(5, 2), south::Row(6, 4))));
}

trait Counted {
    fn count(&self) -> i32;
}

#[synbit::lens]
impl Counted for Shelf {
    #[cfg_attr(test, lens(name = SpareLens), inline)]
    #[cfg_attr(any(), example(source = 1, view = 2, rejected))]
    fn count(&self) -> i32 {
        if cfg!(test) { self.spare } else { self.rows }
    }
}

#[test]
fn attributes_may_be_conditional_in_the_impl_of_a_trait() {
    assert_eq!(SpareLens::new().put(&Shelf { rows: 1, spare: 2 }, &5), Ok(Shelf { rows: 1, spare: 5 }));
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Band {
    High,
}

#[derive(Debug, PartialEq, synbit::Data)]
struct Radio {
    bits: u8,
    band: Band,
}

impl Default for Radio {
    fn default() -> Self {
        Self { bits: 0x21, band: Band::High }
    }
}

#[synbit::lens]
impl Radio {
    fn new() -> Self {
        Self::default()
    }

    #[lens]
    fn gain(&self) -> u8 {
        self.bits >> 4
    }
}

#[test]
fn a_constructor_that_no_lens_calls_is_left_alone() {
    assert_eq!(GainLens::new().put(&Radio::new(), &7), Ok(Radio { bits: 0x71, band: Band::High }));
}

bx! {
    #[derive(Debug, PartialEq)]
    struct Job<T> { code: T, #[cfg(any())] trace: u8, tries: u8 }

    #[example(source = [], view = [1], updated = [Job { code: 1, #[cfg(any())] trace: 0, tries: 3 }])]
    fn codes(jobs: &[Job<u8>]) -> Vec<u8> {
        jobs.iter().map(|job| job.code).collect()
    }
}

#[test]
fn an_example_may_have_conditions() {
    assert_eq!(CodesLens::new().put(&vec![], &vec![8]), Ok(vec![Job { code: 8, tries: 3 }]));
}
