//! Rules that only rustc can read.

use std::cell::Cell;
use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use crate::edited;

/// It has no zero.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Token(u32);

thread_local!(static ISSUED: Cell<u32> = const { Cell::new(0) });

impl Token {
    fn issue() -> Self {
        Self(ISSUED.replace(ISSUED.get() + 1))
    }
}

fn digest(words: &[String]) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(words)
}

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Session {
        token: Token,
        user: String,
        scopes: Vec<String>,
        digest: u64,
        label: Arc<str>,
        notes: HashMap<String, String>,
        expires: Option<SystemTime>,
    }

    #[on_new(
        Session,
        token = Token::issue(),
        label = format!("{:?} of {}", new.token, new.user).into(),
        notes = HashMap::from([("place".to_string(), format!("{index:02}"))]),
        digest = digest(&new.scopes),
        expires = now.checked_add(Duration::from_secs(60)),
    )]
    #[on_edit(Session, when = digest(&new.scopes) != old.digest, token = Token::issue(), digest = digest(&new.scopes))]
    fn sessions(sessions: &[Session], #[fixed] now: SystemTime) -> Vec<(String, Vec<String>)> {
        sessions.iter().map(|session| (session.user.clone(), session.scopes.clone())).collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Note {
        words: Vec<String>,
        tags: Vec<String>,
        summary: String,
        is_draft: bool,
    }

    impl Note {
        #[on_edit(Self, summary = Self::describe(new, style))]
        #[example(
            style = "!",
            source = Note { words: [], tags: ["t"], summary: "", is_draft: false },
            updated = Note { words: ["a"], summary: "[\"a\"] 1!", ..source },
        )]
        fn words(&self, #[fixed] style: &str) -> Vec<String> {
            self.words.clone()
        }

        fn describe(&self, style: &str) -> String {
            assert!(!self.is_draft, "a draft has no summary");
            format!("{:?} {}{style}", self.words, self.tags.len())
        }
    }
);

fn two_sessions() -> Vec<Session> {
    let rows = ["ann", "bo"].map(|user| (user.to_string(), vec!["read".to_string()]));
    edited(SessionsLens::new(SystemTime::UNIX_EPOCH), [], |view| view.extend(rows))
}

#[test]
fn each_new_record_gets_a_value_of_its_own_and_no_more_are_drawn() {
    let sessions = two_sessions();
    assert_eq!((sessions[0].token, sessions[1].token, ISSUED.get()), (Token(0), Token(1), 2));
    assert_eq!((&*sessions[1].label, &sessions[1].notes["place"][..]), ("Token(1) of bo", "01"));
    assert_eq!(sessions[1].expires, Some(SystemTime::UNIX_EPOCH + Duration::from_secs(60)));
}

#[test]
fn a_condition_can_be_compiled_too() {
    let updated = edited(SessionsLens::new(SystemTime::UNIX_EPOCH), two_sessions(), |view| {
        view[0].0 = "anna".into();
        view[1].1.push("write".into());
    });
    assert_eq!((updated[0].token, updated[1].token), (Token(0), Token(2)));
    assert_eq!(updated[1].digest, digest(&updated[1].scopes));
}

#[test]
fn a_rule_can_take_the_whole_record_and_its_panic_is_an_error() {
    let note =
        Note { words: vec![], tags: vec!["x".into(), "y".into()], summary: String::new(), is_draft: false };
    assert_eq!(
        edited(WordsLens::new(".".into()), note.clone(), |words| words.push("hi".into())).summary,
        "[\"hi\"] 2."
    );
    let error =
        WordsLens::new(".".into()).put(&Note { is_draft: true, ..note }, &vec!["hi".into()]).unwrap_err();
    assert_eq!(error.reason(), "leaves `summary` without a value, as its rule would panic");
}

#[test]
fn the_program_shows_them_as_they_are_written() {
    let rule = "#[on_edit(Session, when = digest(&new.scopes) != old.digest, token = Token::issue(), digest = digest(&new.scopes))]";
    assert_eq!(SessionsLens::HOBIT.lines().last(), Some(rule));
}
