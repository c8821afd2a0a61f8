//! Every wrong field is reported, at its place in the caller's view.

use synbit::{Error, Lens};

use crate::{AllLens, ApiLens, all, applied, places, tickets};

#[test]
fn wrong_fields_of_several_rows_come_in_the_order_of_the_view() {
    let error = applied(ApiLens::new(), |rows| {
        rows.swap(0, 3);
        (rows[0].hours, rows[1].title, rows[2].url) = ("300".into(), "Post".into(), "/".into());
        rows[3].hours.clear();
    });
    assert_eq!(places(&error.unwrap_err()), ["view[0].hours", "view[2].url", "view[3].hours"]);
}

#[test]
fn put_reports_them_too() {
    let mut rows = all(&tickets());
    (rows[1].hours, rows[2].hours) = ("x".into(), "y".into());
    assert_eq!(
        places(&AllLens::new().put(&tickets(), &rows).unwrap_err()),
        ["view[1].hours", "view[2].hours"]
    );
}

#[test]
fn a_closure_names_its_own_place() {
    let lens = AllLens::new().after(|_, _| Err(Error::custom("is taken").at("view[0].title")));
    let error = applied(lens, |rows| rows[0].title = "Mail".into()).unwrap_err();
    assert_eq!(error.all().map(Error::to_string).collect::<Vec<_>>(), ["view[0].title is taken"]);
}

#[test]
fn a_text_that_names_no_variant_lists_those_that_it_could() {
    synbit::bx! {
        #[derive(Debug)]
        enum Stage { Open, Held, Done }

        #[lens]
        fn stage_name(stage: &Stage) -> String {
            match stage { Stage::Open => "open", Stage::Held => "held", Stage::Done => "done" }.to_string()
        }
    }
    let error = StageNameLens::new().put(&Stage::Held, &"closed".into()).unwrap_err();
    assert_eq!(error.to_string(), r#"view is not one of "open", "held", "done""#);
}
