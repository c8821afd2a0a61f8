//! A closure that sees each change.

use synbit::{Error, Lens};

use crate::support::{applied, declined, edited, put};

synbit::bx!(
    #[derive(Debug, Clone)]
    struct Sheet {
        title: String,
        cell: f64,
        revision: u32,
    }

    #[lens]
    fn form(sheet: &Sheet) -> (String, f64) {
        (sheet.title.trim().into(), sheet.cell)
    }

    #[lens]
    fn title(form: &(String, f64)) -> String {
        form.0.clone()
    }
);

fn stamped() -> impl Lens<Source = Sheet, View = (String, f64)> {
    FormLens::new().after(|old, new| {
        new.revision = old.revision + 1;
        if new.title.is_empty() { Err(Error::custom("a sheet needs a title")) } else { Ok(()) }
    })
}

fn sheet() -> Sheet {
    Sheet { title: "a".into(), cell: f64::NAN, revision: 0 }
}

#[test]
fn it_runs_once_for_each_change() {
    assert_eq!(edited(stamped(), sheet(), |form| form.0 = "b".into()).revision, 1);
    assert_eq!(applied(stamped(), sheet(), |form| form.0 = " b".into()).revision, 1);
    assert_eq!(put(stamped().then(TitleLens::new()), sheet(), "b".into()).revision, 1);
    assert_eq!(applied(stamped().then(TitleLens::new()), sheet(), |title| title.push_str("b ")).revision, 1);
}

#[test]
fn it_does_not_run_without_one() {
    assert_eq!(edited(stamped(), sheet(), |_| {}).revision, 0);
    assert_eq!(applied(stamped(), sheet(), |form| form.0 = "a ".into()).revision, 0);
}

#[test]
fn its_error_is_the_edits() {
    assert_eq!(declined(stamped(), sheet(), |form| form.0 = " ".into()), "a sheet needs a title");
}
