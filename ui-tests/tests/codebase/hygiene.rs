use std::time::Duration;

use synbit::{Lens, bx};

macro_rules! projection {
    ($(#[$attribute:meta])* $visibility:vis $name:ident: $pair:ty => $part:ty, $index:tt, $($item:item)*) => {
        synbit::bx! {
            $($item)*
            $(#[$attribute])*
            $visibility fn $name(pair: &$pair) -> $part {
                pair.$index
            }
        }
    };
}

projection!(#[lens] pub second: Pair => u64, 1, pub struct Pair(String, u64););

#[test]
fn a_macro_can_write_the_block_and_a_type_needs_no_traits() {
    let Pair(first, second) = SecondLens::new().put(&Pair("a".into(), 1), &2).unwrap();
    assert_eq!((first.as_str(), second), ("a", 2));
}

bx! {
    #[derive(Debug, PartialEq)]
    struct Settings {
        #[cfg(not(test))]
        absent: Missing,
        #[cfg(test)]
        level: u8,
    }

    #[cfg(not(test))]
    fn offset() -> u8 { unknown() }

    #[cfg(test)]
    fn offset() -> u8 { 10 }

    #[lens]
    #[cfg(not(test))]
    fn level(settings: &Missing) -> u8 { loop {} }

    #[lens]
    #[cfg(test)]
    fn level(settings: &Settings) -> u8 {
        settings.level + offset()
    }
}

#[test]
fn only_what_cfg_keeps_is_read() {
    assert_eq!(LevelLens::new().put(&Settings { level: 1 }, &15).unwrap(), Settings { level: 5 });
}

bx! {
    use Shade::Dark;

    #[derive(Debug, PartialEq)]
    enum Shade { Light, Dark }

    fn seven() -> u8 { 7 }

    #[example(source = [], view = [1], updated = include!("values/updated.in"))]
    fn firsts(pairs: &[(u8, u8)]) -> Vec<u8> {
        pairs.iter().map(|pair| pair.0).collect()
    }

    #[example(source = [], view = [1], updated = [(1, Dark, Duration::from_secs(3))])]
    fn numbers(rows: &[(u8, Shade, Duration)]) -> Vec<u8> {
        rows.iter().map(|row| row.0).collect()
    }
}

#[test]
fn items_that_only_examples_use_are_not_dead() {
    assert_eq!(FirstsLens::new().put(&vec![], &vec![2]).unwrap(), [(2, 7)]);
    assert_eq!(NumbersLens::new().put(&vec![], &vec![2]).unwrap(), [(2, Dark, Duration::from_secs(3))]);
}

#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types)]
mod shadowed {
    struct Ok;
    struct Some;
    struct str;
    mod core {}
    mod synbit {}

    ::synbit::bx! {
        pub enum Size { Small { value: u8, encoder: u8 } }

        #[lens]
        pub fn value(source: &Size, #[fixed] fixed: u8) -> u8 {
            let Size::Small { value, .. } = source;
            *value + fixed
        }
    }
}

#[test]
fn no_name_in_scope_is_relied_on() {
    let size = shadowed::Size::Small { value: 1, encoder: 2 };
    let shadowed::Size::Small { value, encoder } = shadowed::ValueLens::new(10).put(&size, &13).unwrap();
    assert_eq!((value, encoder), (3, 2));
}

#[test]
fn a_lens_has_the_usual_traits() {
    fn stateless<L: Lens + Copy + Default + std::fmt::Debug + Send + Sync>() -> String {
        format!("{:?}", L::default())
    }
    static SHIFTED: shadowed::ValueLens = shadowed::ValueLens::new(1);
    assert_eq!(stateless::<FirstsLens>(), "FirstsLens");
    assert_eq!(SHIFTED.clone().get(&shadowed::Size::Small { value: 1, encoder: 0 }).unwrap(), 2);
}
