//! Types and helpers stay in their own modules.

use synbit::{Lens, bx};

mod text {
    #[synbit::share]
    const SEPARATOR: char = '=';

    #[synbit::share]
    pub type Pair<'t> = (&'t str, &'t str);

    #[synbit::share(uses(SEPARATOR, Pair))]
    pub fn pair(line: &str) -> Option<Pair<'_>> {
        #[cfg(any())]
        let line = not_compiled(line);
        line.split_once(SEPARATOR).map(|(key, value)| (key.trim(), value.trim()))
    }

    #[synbit::share]
    #[put(|_, text| Ok(text.to_lowercase()))]
    pub fn loud(word: &str) -> String {
        word.to_uppercase()
    }
}

mod columns {
    #[synbit::share]
    const SEPARATOR: char = ',';

    #[synbit::share(uses(SEPARATOR))]
    pub fn cells(value: &str) -> Vec<&str> {
        value.split(SEPARATOR).collect()
    }
}

mod settings {
    use crate::files::text::pair;

    #[synbit::lens(uses(pair, crate::files::columns::cells, crate::files::text::loud), vis = "pub(crate)")]
    fn hosts(file: &str) -> Option<Vec<String>> {
        let (_, value) = file.lines().filter_map(pair).find(|(key, _)| *key == "hosts")?;
        Some(crate::files::columns::cells(value).into_iter().map(crate::files::text::loud).collect())
    }
}

#[test]
fn each_function_brings_its_own_constant() {
    let view = Some(vec!["A".into(), "C".into()]);
    assert_eq!(
        settings::HostsLens::new().put(&"# x\nhosts = a,b\n".into(), &view).unwrap(),
        "# x\nhosts = a,c\n"
    );
}

mod shop {
    #[derive(Debug, PartialEq, synbit::Data)]
    struct Price {
        cents: u32,
        since: std::time::Duration,
    }

    #[derive(Debug, PartialEq, synbit::Data)]
    #[synbit(types(Price))]
    pub struct Ware {
        price: Price,
    }

    pub fn ware(cents: u32) -> Ware {
        Ware { price: Price { cents, since: std::time::Duration::from_secs(9) } }
    }

    #[synbit::share]
    pub trait Priced {
        fn cents(&self) -> u32;

        fn euros(&self) -> u32 {
            self.cents() / 100
        }
    }

    #[synbit::share(WarePrice, types(Ware), uses(Priced))]
    impl Priced for Ware {
        fn cents(&self) -> u32 {
            self.price.cents
        }
    }
}
use shop::Priced;

#[synbit::lens(uses(shop::WarePrice), types(shop::Ware))]
fn euros(ware: &shop::Ware) -> u32 {
    ware.euros()
}

#[test]
fn a_type_brings_a_private_one() {
    assert_eq!(EurosLens::new().put(&shop::ware(250), &7), Ok(shop::ware(750)));
}

mod tree {
    #[derive(Debug, PartialEq, synbit::Data)]
    #[synbit(types(crate::files::tree::Entry))]
    pub struct Folder {
        pub entries: Vec<Entry>,
    }

    #[derive(Debug, PartialEq, synbit::Data)]
    #[synbit(types(crate::files::tree::Folder))]
    pub enum Entry {
        File(String, u32),
        Folder(Folder),
    }

    #[synbit::share(uses(crate::files::tree::in_entry))]
    pub fn in_folder(folder: &Folder) -> Vec<String> {
        folder.entries.iter().flat_map(in_entry).collect()
    }

    #[synbit::share(uses(crate::files::tree::in_folder))]
    pub fn in_entry(entry: &Entry) -> Vec<String> {
        match entry {
            Entry::File(name, _) => vec![name.clone()],
            Entry::Folder(folder) => in_folder(folder),
        }
    }
}

#[synbit::lens(types(tree::Folder), uses(tree::in_folder))]
fn file_names(folder: &tree::Folder) -> Vec<String> {
    tree::in_folder(folder)
}

#[test]
fn items_may_list_each_other() {
    use tree::{Entry, Folder};
    let nested = |name: &str| Folder {
        entries: vec![Entry::Folder(Folder { entries: vec![Entry::File(name.into(), 4)] })],
    };
    assert_eq!(FileNamesLens::new().put(&nested("a"), &vec!["b".into()]), Ok(nested("b")));
}

bx! {
    mod layout {
        use std::ops::{Range, RangeInclusive};

        const START: usize = 1;
        pub const KIND: Range<usize> = START..START + 2;
        pub const DIGITS: RangeInclusive<u8> = b'0'..=b'9';

        pub fn kind(packet: &[u8]) -> &[u8] {
            &packet[KIND]
        }
    }

    const BODY: std::ops::RangeFrom<usize> = 3..;

    #[derive(Debug, PartialEq)]
    pub struct Packet(Vec<u8>);

    fn body(packet: &crate::files::Packet) -> Vec<u8> {
        packet.0[BODY].iter().copied().filter(|byte| layout::DIGITS.contains(byte)).collect()
    }

    #[lens]
    fn parts(packet: &Packet) -> (Vec<u8>, Vec<u8>) {
        (layout::kind(&packet.0).to_vec(), body(packet))
    }
}

#[test]
fn paths_lead_through_the_modules_of_the_block() {
    let mut packet = Packet(b"#ab1-2".to_vec());
    PartsLens::new().update(&mut packet, |view| *view = (b"xy".to_vec(), b"17".to_vec())).unwrap();
    assert_eq!(packet.0, b"#xy1-7");
}

mod blocks {
    #[derive(Debug, PartialEq, synbit::Data)]
    pub struct Comment(pub String);

    #[derive(Debug, PartialEq, synbit::Data)]
    #[synbit(types(Comment))]
    pub enum Block {
        Comment(Comment),
        Padding,
    }
}
use blocks::{Block, Comment};

#[synbit::lens(types(Block))]
fn track(block: &Block) -> Option<&str> {
    let Block::Comment(comment) = block else { return None };
    comment.0.splitn(2, ['/', '\0']).nth(1)
}

#[test]
fn a_variant_may_have_the_name_of_its_content() {
    let block = |text: &str| Block::Comment(Comment(text.into()));
    assert_eq!(TrackLens::new().put(&block("1\x009/x"), &Some("12".into())), Ok(block("1\x0012")));
}
