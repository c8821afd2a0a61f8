//! `get` and `put` beside the code that a person would write, with the memory that each allocates.

use std::collections::HashMap;

use divan::{AllocProfiler, Bencher, black_box};
use synbit::{Lens, bx};

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

const SIZES: [u32; 2] = [10_000, 100_000];

bx!(
    #[derive(Debug, Clone, PartialEq)]
    pub struct Todo {
        id: u32,
        title: String,
        done: bool,
        note: String,
    }

    #[derive(Debug, Clone, PartialEq)]
    pub struct Row {
        id: u32,
        title: String,
    }

    #[lens]
    pub fn row(todo: &Todo) -> Row {
        Row { id: todo.id, title: todo.title.clone() }
    }

    #[lens]
    pub fn open_todos(todos: &[Todo]) -> Vec<Row> {
        todos.iter().filter(|todo| !todo.done).map(row).collect()
    }

    pub struct Status {
        id: u32,
        title: String,
        is_open: bool,
    }

    #[lens]
    pub fn statuses(todos: &[Todo]) -> Vec<Status> {
        todos
            .iter()
            .map(|todo| Status { id: todo.id, title: todo.title.clone(), is_open: !todo.done })
            .collect()
    }

    #[lens]
    pub fn titles(todos: &[Todo]) -> Vec<String> {
        todos.iter().map(|todo| todo.title.clone()).collect()
    }

    #[lens]
    pub fn ids(todos: &[Todo]) -> Vec<u32> {
        match todos {
            [] => vec![],
            [first, rest @ ..] => [vec![first.id], ids(rest)].concat(),
        }
    }

    pub struct App {
        user: String,
        todos: Vec<Todo>,
        pixels: Vec<u8>,
    }

    #[lens]
    pub fn user(app: &App) -> String {
        app.user.clone()
    }

    #[lens]
    pub fn title(app: &App, #[fixed] id: u32) -> Option<String> {
        app.todos.iter().find(|todo| todo.id == id).map(|todo| todo.title.clone())
    }

    #[lens]
    pub fn title_by_position(app: &App, #[fixed] id: u32) -> Option<String> {
        let place = app.todos.iter().position(|todo| todo.id == id)?;
        Some(app.todos[place].title.clone())
    }

    #[lens]
    pub fn latest_page(app: &App) -> Vec<Row> {
        app.todos.iter().rev().skip(5000).take(50).map(row).collect()
    }

    #[lens]
    pub fn open_page(app: &App) -> Vec<Row> {
        app.todos.iter().filter(|todo| !todo.done).take(50).map(row).collect()
    }

    #[lens]
    pub fn title_in_lists(lists: &[Vec<Todo>], #[fixed] id: u32) -> Option<String> {
        lists.iter().flatten().find(|todo| todo.id == id).map(|todo| todo.title.clone())
    }

    #[lens]
    pub fn pixel(app: &App, #[fixed] place: usize) -> u8 {
        app.pixels[place]
    }

    #[lens]
    pub fn stored_title(todos: &HashMap<u32, Todo>, #[fixed] id: u32) -> Option<String> {
        todos.get(&id).map(|todo| todo.title.clone())
    }

    #[derive(Clone)]
    pub struct Customer {
        name: String,
        age: u8,
        address: (String, u32),
        note: String,
    }

    #[lens]
    pub fn form(customer: &Customer) -> (String, u8, String) {
        (customer.name.clone(), customer.age, customer.address.0.clone())
    }

    #[lens]
    pub fn evens(numbers: &[u32]) -> Vec<u32> {
        numbers.iter().copied().filter(|number| number % 2 == 0).collect()
    }

    #[lens]
    pub fn settings(text: &str) -> Vec<(String, String)> {
        let pairs =
            text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once('='));
        pairs.map(|(key, value)| (key.trim().to_string(), value.trim().to_string())).collect()
    }
);

fn todo(id: u32) -> Todo {
    Todo { id, title: format!("task {id}"), done: id.is_multiple_of(4), note: format!("note {id}") }
}

fn todos(len: u32) -> Vec<Todo> {
    (0..len).map(todo).collect()
}

/// Removes a tenth of the items and changes a third of the others.
fn edited<T>(items: Vec<T>, change: impl Fn(&mut T)) -> Vec<T> {
    let mut kept: Vec<_> =
        items.into_iter().zip(0..).filter(|(_, at)| at % 10 != 1).map(|(item, _)| item).collect();
    kept.iter_mut().step_by(3).for_each(change);
    kept
}

fn edited_rows(todos: &[Todo]) -> Vec<Row> {
    edited(open_todos(todos), |row| row.title.push('!'))
}

/// It handles edits and removals only, and checks no law.
fn hand_written_put(todos: &[Todo], rows: &[Row]) -> Vec<Todo> {
    let titles: HashMap<_, _> = rows.iter().map(|row| (row.id, &row.title)).collect();
    let update = |todo: &Todo| {
        let title = if todo.done { &todo.title } else { titles.get(&todo.id)? };
        Some(Todo { title: title.clone(), note: todo.note.clone(), ..*todo })
    };
    todos.iter().filter_map(update).collect()
}

#[divan::bench(args = SIZES)]
fn records_get_by_hand(bencher: Bencher, len: u32) {
    let source = todos(len);
    bencher.bench(|| black_box(open_todos(&source)).len());
}

#[divan::bench(args = SIZES)]
fn records_get_lens(bencher: Bencher, len: u32) {
    let source = todos(len);
    bencher.bench(|| OpenTodosLens::new().get(&source).unwrap().len());
}

#[divan::bench(args = SIZES)]
fn records_put_by_hand(bencher: Bencher, len: u32) {
    let source = todos(len);
    let view = edited_rows(&source);
    bencher.bench(|| black_box(hand_written_put(&source, &view)).len());
}

#[divan::bench(args = SIZES)]
fn records_put_lens(bencher: Bencher, len: u32) {
    let source = todos(len);
    let view = edited_rows(&source);
    assert_eq!(OpenTodosLens::new().put(&source, &view).unwrap(), hand_written_put(&source, &view));
    bencher.bench(|| OpenTodosLens::new().put(&source, &view).unwrap().len());
}

#[divan::bench(args = SIZES)]
fn put_of_a_computed_field(bencher: Bencher, len: u32) {
    let source = todos(len);
    let view = edited(statuses(&source), |status| status.is_open ^= true);
    bencher.bench(|| StatusesLens::new().put(&source, &view).unwrap().len());
}

#[divan::bench(args = SIZES)]
fn put_without_a_key(bencher: Bencher, len: u32) {
    let source = todos(len);
    let view = edited(titles(&source), |title| title.push('!'));
    bencher.bench(|| TitlesLens::new().put(&source, &view).unwrap().len());
}

#[divan::bench(args = SIZES)]
fn put_through_recursion(bencher: Bencher, len: u32) {
    let (source, view) = (todos(len), edited((0..len).collect(), |id| *id += len));
    bencher.bench(|| IdsLens::new().put(&source, &view).unwrap().len());
}

#[divan::bench(args = [1, 10], sample_count = 5)]
fn put_into_megabytes_of_text(bencher: Bencher, megabytes: usize) {
    let line = |number: usize| {
        if number.is_multiple_of(5) {
            format!("# section {number:014}\n")
        } else {
            format!("key{number:06} = value {number:06}\n")
        }
    };
    let source: String = (0..megabytes * 40_000).map(line).collect();
    let view = edited(settings(&source), |(_, value)| value.push('!'));
    bencher.bench(|| SettingsLens::new().put(&source, &view).unwrap().len());
}

#[divan::bench(sample_count = 5)]
fn put_into_a_million_numbers(bencher: Bencher) {
    let source: Vec<_> = (0..1_000_000).collect();
    let view = edited(evens(&source), |number| *number += 2_000_000);
    bencher.bench(|| EvensLens::new().put(&source, &view).unwrap().len());
}

#[divan::bench(args = [100_000, 1_000_000], sample_count = 5)]
fn put_of_reversed_items(bencher: Bencher, len: u32) {
    let source = todos(len);
    let view = titles(&source).into_iter().rev().collect();
    bencher.bench(|| TitlesLens::new().put(&source, &view).unwrap().len());
}

#[divan::bench_group(sample_size = 1000, sample_count = 1000)]
mod nested_form {
    use super::{Bencher, Customer, FormLens, black_box, form};

    fn customer() -> Customer {
        Customer { name: "Ada".into(), age: 36, address: ("Leeds".into(), 4), note: "regular".into() }
    }

    #[divan::bench]
    fn get_by_hand(bencher: Bencher) {
        let source = customer();
        bencher.bench(|| form(black_box(&source)));
    }

    #[divan::bench]
    fn get_lens(bencher: Bencher) {
        let source = customer();
        bencher.bench(|| FormLens::new().get(black_box(&source)));
    }

    #[divan::bench]
    fn put_by_hand(bencher: Bencher) {
        let (source, view) = (customer(), ("Ida".to_owned(), 37, "York".to_owned()));
        bencher.bench(|| {
            let (old, (name, age, town)) = (black_box(&source), black_box(&view).clone());
            Customer { name, age, address: (town, old.address.1), note: old.note.clone() }
        });
    }

    #[divan::bench]
    fn put_lens(bencher: Bencher) {
        let (source, view) = (customer(), ("Ida".into(), 37, "York".into()));
        bencher.bench(|| FormLens::new().put(black_box(&source), &view));
    }
}

/// About 20 MB.
fn app() -> App {
    App { user: "a".into(), todos: todos(100_000), pixels: vec![0; 10_000_000] }
}

fn flip(text: &mut String) {
    *text = if text == "a" { "b" } else { "a" }.into();
}

#[divan::bench]
fn large_state_get(bencher: Bencher) {
    let source = app();
    bencher.bench(|| UserLens::new().get(black_box(&source)));
}

#[divan::bench]
fn large_state_update(bencher: Bencher) {
    let mut source = app();
    bencher.bench_local(|| UserLens::new().update(black_box(&mut source), flip));
}

#[divan::bench]
fn one_item_update_by_hand(bencher: Bencher) {
    let mut source = app();
    bencher.bench_local(|| {
        black_box(&mut source)
            .todos
            .iter_mut()
            .find(|todo| todo.id == 50_000)
            .map(|todo| flip(&mut todo.title))
    });
}

#[divan::bench]
fn one_item_update_lens(bencher: Bencher) {
    let mut source = app();
    bencher.bench_local(|| {
        TitleLens::new(50_000).update(black_box(&mut source), |title| title.iter_mut().for_each(flip))
    });
}

#[divan::bench]
fn one_item_update_by_position(bencher: Bencher) {
    let (lens, mut source) = (TitleByPositionLens::new(50_000), app());
    bencher.bench_local(|| lens.update(&mut source, |title| title.iter_mut().for_each(flip)).unwrap());
}

#[divan::bench]
fn one_item_update_in_a_thousand_lists(bencher: Bencher) {
    let (lens, mut source) =
        (TitleInListsLens::new(50_000), todos(100_000).chunks(100).map(Vec::from).collect());
    bencher.bench_local(|| lens.update(&mut source, |title| title.iter_mut().for_each(flip)).unwrap());
}

#[divan::bench]
fn page_update(bencher: Bencher) {
    let mut source = app();
    bencher
        .bench_local(|| LatestPageLens::new().update(&mut source, |rows| flip(&mut rows[7].title)).unwrap());
}

#[divan::bench]
fn page_update_behind_a_filter(bencher: Bencher) {
    let mut source = app();
    bencher.bench_local(|| OpenPageLens::new().update(&mut source, |rows| flip(&mut rows[7].title)).unwrap());
}

#[divan::bench]
fn one_byte_update(bencher: Bencher) {
    let mut source = app();
    bencher.bench_local(|| PixelLens::new(5_000_000).update(black_box(&mut source), |byte| *byte ^= 1));
}

fn million_entries() -> HashMap<u32, Todo> {
    (0..1_000_000).map(|id| (id, todo(id))).collect()
}

#[divan::bench]
fn one_entry_update_by_hand(bencher: Bencher) {
    let mut source = million_entries();
    bencher.bench_local(|| black_box(&mut source).get_mut(&500_000).map(|todo| flip(&mut todo.title)));
}

#[divan::bench]
fn one_entry_update_lens(bencher: Bencher) {
    let (lens, mut source) = (StoredTitleLens::new(500_000), million_entries());
    bencher.bench_local(|| lens.update(black_box(&mut source), |title| title.iter_mut().for_each(flip)));
}

fn main() {
    divan::Divan::default().max_time(std::time::Duration::from_secs(3)).config_with_args().main();
}
