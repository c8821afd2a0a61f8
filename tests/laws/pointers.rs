//! Pointers, paths and durations.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use crate::support::{edited, put, refusal, strings};

/// It has no `Clone`, so only its pointer can be copied.
#[derive(Debug, PartialEq)]
struct Connection;

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Theme {
        name: Box<str>,
        sizes: Arc<[u8]>,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Window {
        title: Arc<str>,
        theme: Rc<Theme>,
        hint: Cow<'static, str>,
        link: Arc<Connection>,
    }

    #[lens]
    fn form(window: &Window) -> (String, String, Vec<u8>, String, Arc<Connection>) {
        let Window { title, theme, hint, link } = window;
        (
            title.to_string(),
            theme.name.to_string(),
            theme.sizes.to_vec(),
            hint.clone().into_owned(),
            Arc::clone(link),
        )
    }

    #[lens]
    fn names(themes: &[Arc<Theme>]) -> Vec<String> {
        themes.iter().map(|theme| String::from(&*theme.name)).collect()
    }

    #[lens]
    fn shared(text: &str) -> Arc<str> {
        Arc::from(text.trim())
    }

    #[lens]
    fn label(name: &Option<String>) -> Cow<'_, str> {
        match name {
            Some(name) => Cow::Borrowed(name),
            None => Cow::Owned("unnamed".to_string()),
        }
    }

    #[lens]
    fn shown_path(path: &Path) -> String {
        path.display().to_string()
    }

    #[lens]
    fn search_path(line: &str) -> Vec<PathBuf> {
        line.split(':').map(PathBuf::from).collect()
    }

    #[lens]
    fn millis(timeout: Duration) -> u64 {
        timeout.as_millis() as u64
    }

    #[lens]
    fn seconds(timeout: &Duration) -> f64 {
        timeout.as_secs_f64()
    }

    #[lens]
    fn clock(left: &Duration) -> (u64, u64) {
        (left.as_secs() / 60, left.as_secs() % 60)
    }

    #[lens]
    fn timeout(seconds: Option<u64>) -> Option<Duration> {
        seconds.map(Duration::from_secs)
    }
);

fn theme(name: &str) -> Theme {
    Theme { name: name.into(), sizes: [1, 2].into() }
}

#[test]
fn an_untouched_pointer_stays_the_same_allocation() {
    let old =
        Window { title: "a".into(), theme: theme("dark").into(), hint: "h".into(), link: Connection.into() };
    let mut view = FormLens::new().get(&old).unwrap();
    view.1 = "light".into();
    for new in [FormLens::new().put(&old, &view).unwrap(), put(FormLens::new(), old.clone(), view)] {
        assert_eq!((&*new.theme, &*old.theme), (&theme("light"), &theme("dark")));
        assert!(Arc::ptr_eq(&new.title, &old.title) && Arc::ptr_eq(&new.theme.sizes, &old.theme.sizes));
        assert!(matches!(new.hint, Cow::Borrowed("h")));
    }
    let new = edited(FormLens::new(), old.clone(), |view| (view.0, view.3) = ("b".into(), "i".into()));
    assert!(Rc::ptr_eq(&new.theme, &old.theme) && (&*new.title, &*new.hint) == ("b", "i"));
}

#[test]
fn shared_items_move_without_being_copied() {
    let old = vec![Arc::new(theme("a")), Arc::new(theme("b"))];
    let new = NamesLens::new().put(&old, &strings(["b", "a"])).unwrap();
    assert!(Arc::ptr_eq(&new[0], &old[1]) && Arc::ptr_eq(&new[1], &old[0]));
    let longer = edited(NamesLens::new(), old, |names| names.push("c".into()));
    assert!(longer[2].sizes.is_empty());
}

#[test]
fn a_view_can_be_a_pointer() {
    assert_eq!(put(SharedLens::new(), " a ".into(), "b".into()), " b ");
    assert_eq!(put(LabelLens::new(), None, "b".into()), Some("b".into()));
}

#[test]
fn a_path_is_its_text() {
    assert_eq!(put(ShownPathLens::new(), "a".into(), "a/".into()).as_os_str(), "a/");
    assert_eq!(
        edited(SearchPathLens::new(), "a:b".into(), |paths| paths[0].push("c")),
        format!("a{}c:b", std::path::MAIN_SEPARATOR)
    );
}

#[cfg(unix)]
#[test]
fn a_path_that_is_not_unicode_survives_an_unchanged_view() {
    use std::os::unix::ffi::OsStrExt;
    let path = PathBuf::from(std::ffi::OsStr::from_bytes(b"a\xFF"));
    assert_eq!(edited(ShownPathLens::new(), path.clone(), |_| {}), path);
}

#[test]
fn a_duration_keeps_what_its_unit_hides() {
    assert_eq!(put(MillisLens::new(), Duration::from_micros(1500), 250), Duration::from_micros(250_500));
    assert_eq!(put(SecondsLens::new(), Duration::ZERO, 0.3), Duration::from_millis(300));
    assert_eq!(put(ClockLens::new(), Duration::from_millis(61_500), (2, 30)), Duration::from_millis(150_500));
    assert_eq!(put(TimeoutLens::new(), None, Some(Duration::from_secs(9))), Some(9));
    refusal(TimeoutLens::new(), None, |timeout| *timeout = Some(Duration::from_millis(1500)));
    refusal(SecondsLens::new(), Duration::ZERO, |seconds| *seconds = -1.0);
}
