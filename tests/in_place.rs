//! `update` writes what has changed and leaves the rest where it lies, which the addresses of buffers show.

use synbit::{Lens, bx};

#[derive(Debug, Clone, PartialEq, synbit::Data)]
struct Account {
    name: String,
    avatar: Vec<u8>,
}

bx! {
    #[derive(Debug, Clone, PartialEq)]
    struct Todo { id: u32, title: String, attachment: Vec<u8> }

    #[derive(Debug, Clone, PartialEq)]
    struct Row { id: u32, title: String }

    #[derive(Debug, Clone, PartialEq)]
    struct App { todos: Vec<Todo>, limit: u8, pixels: Vec<u8> }

    #[lens]
    fn rows(app: &App) -> Vec<Row> {
        app.todos.iter().map(|todo| Row { id: todo.id, title: todo.title.clone() }).collect()
    }

    #[lens]
    fn todos(app: &App) -> Vec<Todo> { app.todos.clone() }

    #[lens]
    fn first_title(todos: &[Todo]) -> String { todos[0].title.clone() }

    #[lens(types(Account))]
    fn name(account: &Option<Box<Account>>) -> Option<String> { account.as_ref().map(|account| account.name.clone()) }

    #[derive(Debug, Clone, PartialEq)]
    enum Job { Waiting { name: String, log: Vec<String> }, Done { name: String, log: Vec<String> } }

    #[lens]
    fn state(job: &Job) -> (bool, String) {
        match job {
            Job::Waiting { name, .. } => (false, name.clone()),
            Job::Done { name, .. } => (true, name.clone()),
        }
    }
}

/// Not the one of std, so the judge turns down edits that the evaluator has accepted.
mod cmp {
    pub fn min(limit: u8, _: u8) -> u8 {
        limit / 2
    }
}

bx! {
    #[lens]
    fn limited(ids: &[(u32, String)], limit: u8) -> (Vec<u32>, bool) {
        (ids.iter().map(|item| item.0).collect(), cmp::min(limit, 9) as usize >= ids.len())
    }
}

fn app() -> App {
    let todo = |id| Todo { id, title: format!("task {id}"), attachment: vec![id as u8; 4] };
    App { todos: (1..=4).map(todo).collect(), limit: 9, pixels: vec![7; 100] }
}

fn attachments(app: &App) -> Vec<*const u8> {
    app.todos.iter().map(|todo| todo.attachment.as_ptr()).collect()
}

#[test]
fn items_are_moved_and_edited_without_a_copy() {
    let mut app = app();
    let (before, pixels, title) = (attachments(&app), app.pixels.as_ptr(), app.todos[3].title.as_ptr());
    let edit = |rows: &mut Vec<Row>| {
        rows.swap(0, 3);
        rows.remove(1);
        rows[2].title = "last".into();
        rows.push(Row { id: 9, title: "new".into() });
    };
    RowsLens::new().update(&mut app, edit).unwrap();
    let titles: Vec<_> = app.todos.iter().map(|todo| todo.title.as_str()).collect();
    assert_eq!(titles, ["task 4", "task 3", "last", "new"]);
    assert_eq!(attachments(&app)[..3], [before[3], before[2], before[0]]);
    assert_eq!((app.pixels.as_ptr(), app.todos[0].title.as_ptr()), (pixels, title));
}

#[test]
fn a_chain_leaves_the_rest_of_its_source_alone() {
    let mut app = app();
    let pixels = app.pixels.as_ptr();
    let lens: Box<dyn Lens<Source = App, View = String>> =
        Box::new(TodosLens::new().then(FirstTitleLens::new()));
    lens.update(&mut app, |title| title.push('!')).unwrap();
    assert_eq!((app.todos[0].title.as_str(), app.pixels.as_ptr()), ("task 1!", pixels));
}

#[test]
fn a_listed_type_is_edited_in_place() {
    let mut account = Some(Box::new(Account { name: "ada".into(), avatar: vec![1, 2] }));
    let avatar = account.as_ref().map(|account| account.avatar.as_ptr());
    NameLens::new().update(&mut account, |name| *name = Some("grace".into())).unwrap();
    let account = account.unwrap();
    assert_eq!((account.name.as_str(), Some(account.avatar.as_ptr())), ("grace", avatar));
}

#[test]
fn an_unopened_field_follows_a_switch() {
    let mut job = Job::Waiting { name: "backup".into(), log: vec!["queued".into()] };
    StateLens::new().update(&mut job, |(is_done, _)| *is_done = true).unwrap();
    assert_eq!(job, Job::Done { name: "backup".into(), log: vec!["queued".into()] });
}

#[test]
fn an_edit_that_the_judge_turns_down_is_undone() {
    let old = (vec![(1, "a".to_owned()), (2, "b".to_owned()), (3, "c".to_owned())], 6);
    let mut source = old.clone();
    let outcome = LimitedLens::new().update(&mut source, |(ids, _)| *ids = vec![3, 7, 8, 1]);
    assert!(outcome.unwrap_err().to_string().contains("differently from rustc"));
    assert_eq!(source, old);
}
