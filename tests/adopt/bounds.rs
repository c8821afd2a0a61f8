//! A lens asks of a type only what the function needs of it.

use std::borrow::Cow;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex};

use synbit::{Lens, bx};

/// It has no trait at all.
struct Socket(u8);

mod model {
    use std::cell::RefCell;
    use std::marker::PhantomData;
    use std::sync::{Mutex, Weak};

    #[derive(synbit::Data)]
    pub struct Device {
        pub control: u8,
        pub log: Mutex<Vec<u8>>,
        pub on_change: Box<dyn Fn(&str) -> usize + Send>,
        pub check: fn(u8) -> bool,
        pub parent: Weak<Self>,
        pub name: &'static str,
    }

    #[derive(synbit::Data)]
    pub struct Job<'a, T, State> {
        pub title: String,
        pub owner: &'a str,
        pub output: &'a mut Vec<u8>,
        pub result: RefCell<Option<T>>,
        pub lock: Mutex<()>,
        pub state: PhantomData<State>,
    }
}
use model::{Device, Job};

#[synbit::lens]
impl Device {
    #[lens]
    fn speed(&self) -> u8 {
        self.control >> 4
    }
}

#[test]
fn unread_fields_need_no_traits() {
    let mut device = Device {
        control: 0x13,
        log: Mutex::new(vec![5]),
        on_change: Box::new(str::len),
        check: |level| level > 0,
        parent: std::sync::Weak::new(),
        name: "fan",
    };
    SpeedLens::new().update(&mut device, |speed| *speed = 2).unwrap();
    assert_eq!(SpeedLens::new().apply(&mut device, &3), Ok(3));
    assert_eq!((device.control, (device.on_change)("ab"), device.name), (0x33, 2, "fan"));
    let error = SpeedLens::new().put(&device, &1).err().unwrap();
    assert!(error.to_string().contains("edit it in place"), "{error}");
}

#[synbit::lens]
impl<'a, T, State> Job<'a, T, State> {
    #[lens]
    fn heading(&self) -> (String, usize) {
        (self.title.clone(), self.owner.len())
    }
}

#[test]
fn a_source_may_borrow_and_have_parameters_without_bounds() {
    fn rename<T, State>(job: &mut Job<'_, T, State>) {
        HeadingLens::new().update(job, |heading| heading.0.push('!')).unwrap();
    }
    let (owner, mut output) = (String::from("ann"), vec![1]);
    let mut job = Job {
        title: "go".into(),
        owner: &owner,
        output: &mut output,
        result: Some(&owner).into(),
        lock: Mutex::new(()),
        state: PhantomData::<Socket>,
    };
    rename(&mut job);
    assert_eq!(HeadingLens::new().get(&job), Ok(("go!".into(), 3)));
    assert!(HeadingLens::new().update(&mut job, |heading| heading.1 = 9).is_err());
}

bx! {
    type Shared<T> = Arc<Mutex<T>>;

    struct Peer { name: String, socket: Socket, seen: Shared<u32> }

    #[lens]
    fn peer_names(peers: &[Peer]) -> Vec<String> {
        peers.iter().map(|peer| peer.name.clone()).collect()
    }

    #[lens]
    fn tags<T>(rows: &[(String, T)]) -> Vec<String> {
        rows.iter().map(|row| row.0.clone()).collect()
    }

    #[lens]
    fn columns<T>(board: &(Vec<(String, T)>, Vec<(String, T)>)) -> (Vec<String>, Vec<String>) {
        (tags(&board.0), tags(&board.1))
    }

    #[derive(Debug, PartialEq)]
    struct Word<'a> { text: Cow<'a, str>, tag: &'a str }

    #[lens]
    fn spelling(word: &Word<'_>) -> String {
        word.text.to_string()
    }

    #[derive(Debug, PartialEq)]
    struct Part { count: u8, note: Cow<'static, str>, extra: HashMap<String, u8>, unit: &'static str }

    #[lens]
    fn counts(parts: &[Part]) -> Vec<u8> {
        parts.iter().map(|part| part.count).collect()
    }
}

#[test]
fn items_that_cannot_be_copied_move_with_their_rows() {
    let peer = |name: &str, port| Peer { name: name.into(), socket: Socket(port), seen: Arc::default() };
    let mut peers = vec![peer("a", 1), peer("b", 2), peer("c", 3)];
    PeerNamesLens::new().update(&mut peers, |names| *names = vec!["c".into(), "a".into()]).unwrap();
    PeerNamesLens::new().update(&mut peers, |names| names[0] = "see".into()).unwrap();
    let error = PeerNamesLens::new().update(&mut peers, |names| names.push("new".into())).unwrap_err();
    assert_eq!(error.kind(), synbit::ErrorKind::MissingValue);
    assert!(error.to_string().ends_with("; add an example that shows which value it takes"), "{error}");
    let left: Vec<_> = peers.iter().map(|peer| (peer.name.as_str(), peer.socket.0)).collect();
    assert_eq!(left, [("see", 3), ("a", 1)]);

    let mut rows = vec![("x".to_string(), Socket(1)), ("y".to_string(), Socket(2))];
    TagsLens::new().update(&mut rows, |tags| tags.reverse()).unwrap();
    assert_eq!((rows[0].0.as_str(), rows[0].1.0), ("y", 2));
}

#[test]
fn a_parameter_that_may_pass_between_lists_keeps_its_bounds() {
    let mut board = (vec![("x".to_string(), 7)], vec![]);
    ColumnsLens::new().update(&mut board, |(left, right)| right.append(left)).unwrap();
    assert_eq!(board, (vec![], vec![("x".to_string(), 7)]));
}

#[test]
fn a_borrowed_cow_becomes_owned() {
    let line = String::from("colour noun");
    let mut word = Word { text: line[..6].into(), tag: &line[7..] };
    SpellingLens::new().update(&mut word, |text| *text = "color".into()).unwrap();
    assert_eq!(word, Word { text: "color".into(), tag: "noun" });
}

#[test]
fn the_containers_of_a_new_item_are_empty() {
    let part = |count, unit| Part { count, note: "".into(), extra: HashMap::new(), unit };
    assert_eq!(
        CountsLens::new().put(&vec![part(1, "kg")], &vec![1, 2]),
        Ok(vec![part(1, "kg"), part(2, "")])
    );
}

mod fault {
    #[derive(Debug)]
    pub enum Error {
        Empty,
    }
    pub type Result<T> = std::result::Result<T, Error>;
}

bx! {
    #[lens]
    fn first_word(words: &[String]) -> fault::Result<&str> {
        Ok(words.first().ok_or(fault::Error::Empty)?.as_str())
    }

    #[lens]
    fn port(text: &str) -> std::io::Result<u16> {
        text.parse().map_err(|_| std::io::Error::other("no port"))
    }

    #[lens]
    fn last_word(words: &[String]) -> Result<String, Box<dyn std::error::Error>> {
        Ok(words.last().ok_or("no word")?.clone())
    }
}

#[test]
fn an_error_needs_neither_clone_nor_equality() {
    let words = vec!["a".to_string(), "b".to_string()];
    assert_eq!(FirstWordLens::new().put(&words, &Ok("x".into())).unwrap(), ["x", "b"]);
    assert_eq!(LastWordLens::new().put(&words, &Ok("x".into())).unwrap(), ["a", "x"]);
    assert!(matches!(FirstWordLens::new().get(&vec![]), Ok(Err(fault::Error::Empty))));

    let (lens, text) = (PortLens::new(), "eighty".to_string());
    let view = lens.get(&text).unwrap();
    assert_eq!(view.as_ref().unwrap_err().to_string(), "no port");
    assert_eq!(lens.put(&text, &view).unwrap(), text);
    assert_eq!(lens.put(&"80".into(), &Ok(81)).unwrap(), "81");
}

mod report {
    #[derive(Debug)]
    pub struct Report(pub String);

    impl From<std::num::ParseIntError> for Report {
        fn from(error: std::num::ParseIntError) -> Self {
            Self(error.to_string())
        }
    }
}
use report::Report;

macro_rules! ensure {
    ($condition:expr, $text:literal) => {
        if !$condition {
            return Err(Report(format!($text)));
        }
    };
}

#[synbit::lens]
fn header(lines: &[(String, String)], #[fixed] name: &str) -> Result<u8, Report> {
    let (_, text) = lines.iter().find(|line| line.0 == name).ok_or_else(|| Report(format!("no {name}")))?;
    let number = text.trim().parse()?;
    ensure!(number < 100, "{number} is too large");
    Ok(number)
}

#[test]
fn an_error_that_the_macro_cannot_read_comes_from_the_function() {
    let (lens, line) =
        (HeaderLens::new("Age".into()), |text: &str| vec![("Age".to_string(), text.to_string())]);
    for source in [vec![], line("x"), line("200")] {
        let view = lens.get(&source).unwrap();
        assert_eq!(view.as_ref().unwrap_err().0, header(&source, "Age").unwrap_err().0);
        assert_eq!(lens.put(&source, &view).unwrap(), source);
    }
    assert_eq!(lens.put(&vec![], &Ok(5)).unwrap(), line("5"));
    assert_eq!(lens.put(&line(" 7"), &Ok(8)).unwrap(), line(" 8"));
    assert!(lens.put(&line("7"), &Ok(100)).is_err());
    assert!(lens.put(&line("7"), &Err(Report("no Age".into()))).is_err());
}

bx! {
    struct Tree { name: String, lock: Mutex<u8>, inside: Vec<Tree> }

    #[lens]
    fn first_child(tree: &Tree) -> Option<String> {
        tree.inside.first().map(|child| child.name.clone())
    }

    struct Server<T> { sessions: HashMap<String, (u8, Socket)>, state: Arc<Mutex<T>> }

    #[lens]
    fn retries(server: &Server<Socket>) -> Option<u8> {
        server.sessions.get("ann").map(|session| session.0)
    }

    #[derive(Debug)]
    enum Failure { Number(std::num::ParseIntError) }

    #[lens]
    fn amount(text: &str) -> Result<u8, Failure> {
        text.trim().parse().map_err(Failure::Number)
    }
}

#[test]
fn trees_and_maps_may_hold_what_cannot_be_copied() {
    let node = |name: &str, inside| Tree { name: name.into(), lock: Mutex::new(1), inside };
    let mut tree = node("a", vec![node("b", vec![])]);
    FirstChildLens::new().update(&mut tree, |name| *name = Some("c".into())).unwrap();
    assert_eq!(tree.inside[0].name, "c");

    let mut server =
        Server { sessions: [("ann".to_string(), (1, Socket(2)))].into(), state: Arc::new(Socket(0).into()) };
    RetriesLens::new().update(&mut server, |count| *count = Some(5)).unwrap();
    assert_eq!((server.sessions["ann"].0, server.sessions["ann"].1.0), (5, 2));
}

#[test]
fn a_declared_error_may_wrap_that_of_parse() {
    assert!(
        matches!(AmountLens::new().get(&"x".into()), Ok(Err(Failure::Number(cause))) if cause.to_string().contains("digit"))
    );
    assert_eq!(AmountLens::new().put(&" 1".into(), &Ok(20)).unwrap(), " 20");
}
