//! What `apply` accepts beyond `put`. The laws of every other module check it too.

use synbit::Lens;

use crate::support::{applied, declined};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Task {
        id: u32,
        title: String,
        done: bool,
        note: u8,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Row {
        id: u32,
        title: String,
        done: bool,
        length: usize,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Screen {
        query: String,
        open: Vec<Row>,
        closed: Vec<Row>,
        count: String,
    }

    fn row(task: &Task) -> Row {
        Row { id: task.id, title: task.title.trim().into(), done: task.done, length: task.title.len() }
    }

    #[lens]
    fn screen(tasks: &[Task], query: &str) -> Screen {
        let found = || tasks.iter().filter(|task| task.title.contains(query));
        Screen {
            query: query.into(),
            open: found().filter(|task| !task.done).map(row).collect(),
            closed: found().filter(|task| task.done).map(row).collect(),
            count: format!("{} left", tasks.iter().filter(|task| !task.done).count()),
        }
    }

    #[lens]
    fn searched(tasks: &[Task], query: &str) -> (String, Vec<(u32, String)>) {
        (
            query.into(),
            tasks
                .iter()
                .filter(|task| task.title.contains(query))
                .map(|task| (task.id, task.title.clone()))
                .collect(),
        )
    }

    #[lens]
    fn looped(tasks: &[Task]) -> Vec<(usize, Row)> {
        let mut rows = Vec::new();
        for (place, task) in tasks.iter().enumerate() {
            if !task.done {
                rows.push((place, row(task)));
            }
        }
        rows
    }

    #[lens]
    fn by_title(tasks: &[Task]) -> Vec<Row> {
        let mut tasks = tasks.to_vec();
        tasks.sort_by(|one, other| one.title.cmp(&other.title));
        tasks.iter().map(row).collect()
    }

    #[lens]
    fn page(tasks: &[Task], #[fixed] number: usize) -> Vec<Row> {
        tasks.iter().skip(number * 2).take(2).map(row).collect()
    }

    #[lens]
    fn next_up(tasks: &[Task]) -> Option<Row> {
        tasks.iter().find(|task| !task.done).map(row)
    }

    #[lens]
    fn unfinished(tasks: &[Task]) -> Vec<Task> {
        tasks.iter().filter(|task| !task.done).cloned().collect()
    }

    #[lens]
    fn first_row(tasks: &[Task]) -> Row {
        row(&tasks[0])
    }

    #[lens]
    fn mirrored(name: &str, steps: u32) -> (String, String, u32) {
        (name.into(), format!("Dear {name}"), steps * 5)
    }

    #[lens]
    fn boxes(age: Option<u8>, nickname: &str) -> (String, Option<String>) {
        (
            age.map(|age| age.to_string()).unwrap_or_default(),
            Some(nickname.trim().to_string()).filter(|name| !name.is_empty()),
        )
    }

    #[lens]
    fn gated(limit: u8, is_on: bool, #[fixed] allowed: bool) -> (bool, Option<u8>) {
        (is_on, if allowed && is_on { Some(limit) } else { None })
    }
);

sample!(Task: id, title, done, note);
sample!(Row: id, title, done, length);
sample!(Screen: query, open, closed, count);

laws! {
    screen: ScreenLens::new(), |(tasks, query)| screen(tasks, query), reach(0);
    looped: LoopedLens::new(), |source| looped(source), reach(0);
    by_title: ByTitleLens::new(), |source| by_title(source), reach(0);
    page: PageLens::new(1), |source| page(source, 1), reach(0);
    unfinished: UnfinishedLens::new().then(PageLens::new(0)), |source| super::page(&unfinished(source), 0), reach(0);
}

fn task(id: u32, title: &str, done: bool) -> Task {
    Task { id, title: title.into(), done, note: 10 * id as u8 }
}

fn tasks() -> Vec<Task> {
    vec![
        task(1, "pack", false),
        task(2, "call", true),
        task(3, "park", false),
        task(4, "move", false),
        task(5, "rest", false),
    ]
}

/// [`tasks`], after a change to one of them.
fn with(index: usize, change: impl FnOnce(&mut Task)) -> Vec<Task> {
    let mut tasks = tasks();
    change(&mut tasks[index]);
    tasks
}

#[test]
fn an_item_leaves_its_list() {
    let ticked = with(2, |task| task.done = true);
    assert_eq!(
        applied(ScreenLens::new(), (tasks(), "pa".into()), |screen| screen.open[1].done = true).0,
        ticked
    );
    assert_eq!(applied(LoopedLens::new(), tasks(), |rows| rows[1].1.done = true), ticked);
    assert_eq!(
        applied(NextUpLens::new(), tasks(), |row| row.as_mut().unwrap().done = true),
        with(0, |task| task.done = true)
    );
    let renamed =
        applied(ScreenLens::new(), (tasks(), "pa".into()), |screen| screen.open[0].title = " box ".into());
    assert_eq!(renamed.0, with(0, |task| task.title = "box".into()));
}

#[test]
fn a_new_search_text_changes_no_item() {
    for query in ["", "p", "zz"] {
        assert_eq!(
            applied(ScreenLens::new(), (tasks(), "pac".into()), |screen| screen.query = query.into()),
            (tasks(), query.into())
        );
        assert_eq!(
            applied(SearchedLens::new(), (tasks(), "pac".into()), |view| view.0 = query.into()),
            (tasks(), query.into())
        );
    }
}

#[test]
fn an_item_that_left_one_list_is_not_taken_for_removed_from_another() {
    let (lens, mut source) = (ScreenLens::new(), (tasks(), String::new()));
    let mut screen = lens.get(&source).unwrap();
    (screen.open[0].done, screen.closed[0].title) = (true, "ring".into());
    let _ = lens.apply(&mut source, &screen);
    assert_eq!(source.0.iter().map(|task| task.note).collect::<Vec<_>>(), [10, 20, 30, 40, 50]);
}

#[test]
fn a_new_item_needs_no_computed_values_and_may_not_show() {
    let new = Row { id: 9, title: "shop".into(), done: false, length: 0 };
    let (updated, _) =
        applied(ScreenLens::new(), (tasks(), "pa".into()), |screen| screen.open.push(new.clone()));
    assert_eq!(updated[..5], tasks());
    assert_eq!(updated[5], Task { note: 0, ..task(9, "shop", false) });
    let message = declined(PageLens::new(2), tasks(), |rows| rows.push(Row { length: 77, ..new }));
    assert!(message.starts_with("view[1].length"), "{message}");
}

#[test]
fn a_new_key_finds_its_place_but_a_drag_is_refused() {
    assert_eq!(
        applied(ByTitleLens::new(), tasks(), |rows| rows[0].title = "zip".into()),
        with(1, |task| task.title = "zip".into())
    );
    assert!(declined(ByTitleLens::new(), tasks(), |rows| rows.swap(0, 1)).contains("out of order"));
}

#[test]
fn a_page_shrinks_and_grows() {
    let ids = |tasks: Vec<Task>| tasks.iter().map(|task| (task.id, task.note)).collect::<Vec<_>>();
    assert_eq!(
        ids(applied(PageLens::new(1), tasks(), |rows| drop(rows.remove(0)))),
        [(1, 10), (2, 20), (4, 40), (5, 50)]
    );
    let new = Row { id: 9, title: String::new(), done: false, length: 0 };
    let longer = ids(applied(PageLens::new(1), tasks(), |rows| rows.push(new)));
    assert_eq!(longer, [(1, 10), (2, 20), (3, 30), (4, 40), (9, 0), (5, 50)]);
}

#[test]
fn a_stale_twin_follows_and_a_changed_one_has_to_agree() {
    assert_eq!(applied(MirroredLens::new(), ("a".into(), 1), |view| view.0 = "b".into()), ("b".into(), 1));
    assert_eq!(
        applied(MirroredLens::new(), ("a".into(), 1), |view| (view.1, view.2) = ("Dear c".into(), 13)),
        ("c".into(), 3)
    );
    declined(MirroredLens::new(), ("a".into(), 1), |view| (view.0, view.1) = ("b".into(), "Dear c".into()));
}

#[test]
fn optional_boxes_are_normalized() {
    assert_eq!(
        applied(BoxesLens::new(), (None, "a".into()), |view| *view = (" 07".into(), Some(" ".into()))),
        (Some(7), "".into())
    );
    assert!(
        declined(BoxesLens::new(), (None, "a".into()), |view| view.0 = "300".into()).starts_with("view.0")
    );
}

#[test]
fn a_value_that_could_never_show_is_refused() {
    declined(GatedLens::new(false), (1, true), |view| view.1 = Some(5));
    assert_eq!(applied(GatedLens::new(true), (1, false), |view| view.0 = true), (1, true));
}

#[test]
fn a_chain_that_ends_without_a_view_leaves_the_source_untouched() {
    let lens: Box<dyn Lens<Source = _, View = _>> = Box::new(UnfinishedLens::new().then(FirstRowLens::new()));
    let mut source = vec![task(1, "pack", false), task(2, "call", false)];
    let next = lens.apply(&mut source, &Row { done: true, ..row(&task(1, "pack", false)) }).unwrap();
    assert_eq!(next.id, 2);
    assert!(lens.apply(&mut source, &Row { done: true, ..next }).is_err());
    assert_eq!(source, [task(1, "pack", true), task(2, "call", false)]);
}
