//! Views of a thousand records, and of a tree of 341.

use std::collections::{BTreeMap, HashMap};

use crate::{Mix, flip};

synbit::bx!(
    #[derive(Clone, PartialEq)]
    struct Book {
        id: u32,
        title: String,
        shelf: u32,
        cents: u32,
        is_lent: bool,
        note: String,
    }

    struct Row {
        id: u32,
        title: String,
        shelf: u32,
    }

    fn row(book: &Book) -> Row {
        Row { id: book.id, title: book.title.clone(), shelf: book.shelf }
    }

    #[lens]
    fn present(books: &[Book]) -> Vec<Row> {
        books.iter().filter(|book| !book.is_lent).map(row).collect()
    }

    #[lens]
    fn first_page(books: &[Book]) -> Vec<Row> {
        let mut shown: Vec<&Book> = books.iter().filter(|book| !book.is_lent).collect();
        shown.sort_by_key(|book| book.shelf);
        shown.into_iter().take(20).map(row).collect()
    }

    #[lens]
    fn shelves(books: &[Book]) -> BTreeMap<u32, Vec<(u32, String)>> {
        let mut shelves: BTreeMap<u32, Vec<(u32, String)>> = BTreeMap::new();
        for book in books {
            shelves.entry(book.shelf).or_default().push((book.id, book.title.clone()));
        }
        shelves
    }

    struct Price {
        id: u32,
        cents: String,
    }

    #[lens]
    fn prices(books: &[Book]) -> Vec<Price> {
        books.iter().map(|book| Price { id: book.id, cents: book.cents.to_string() }).collect()
    }

    #[lens]
    fn title(books: &[Book], #[fixed] id: u32) -> Option<String> {
        books.iter().find(|book| book.id == id).map(|book| book.title.clone())
    }

    #[lens]
    fn loans(indices: &[usize], books: &[Book]) -> Vec<String> {
        indices.iter().map(|index| books[*index].title.clone()).collect()
    }

    #[derive(Clone, PartialEq)]
    struct Folder {
        id: u32,
        name: String,
        bytes: u64,
        folders: Vec<Folder>,
    }

    struct Entry {
        id: u32,
        name: String,
        entries: Vec<Entry>,
    }

    #[lens]
    fn entry(folder: &Folder) -> Entry {
        Entry {
            id: folder.id,
            name: folder.name.clone(),
            entries: folder.folders.iter().map(entry).collect(),
        }
    }
);

fn book(id: u32) -> Book {
    let (title, note) = (format!("book {id}"), format!("note {id}"));
    Book { id, title, shelf: id * 7 % 10, cents: 500 + id, is_lent: id.is_multiple_of(4), note }
}

fn folder(id: u32, depth: u32) -> Folder {
    let folders = (1..=if depth == 0 { 0 } else { 4 }).map(|at| folder(id * 4 + at, depth - 1)).collect();
    Folder { id, name: format!("folder {id}"), bytes: id.into(), folders }
}

fn set_titles(books: &mut [Book], titles: HashMap<u32, &String>) {
    for book in books {
        titles.get(&book.id).into_iter().for_each(|title| book.title.clone_from(title));
    }
}

fn set_entry(folder: &mut Folder, entry: &Entry) {
    folder.name.clone_from(&entry.name);
    for inner in &mut folder.folders {
        set_entry(inner, entry.entries.iter().find(|own| own.id == inner.id).unwrap());
    }
}

pub fn add_to(mix: &mut Mix) {
    let books = || Vec::from_iter((0..1000).map(book));
    let rename = |rows: &mut Vec<Row>| flip(&mut rows[9].title);
    let set_rows = |books: &mut Vec<Book>, rows: &Vec<Row>| {
        set_titles(books, rows.iter().map(|row| (row.id, &row.title)).collect());
    };
    mix.add(("filter", PresentLens::new()), books(), |own| present(own), rename, set_rows);
    mix.add(("sorted page", FirstPageLens::new()), books(), |own| first_page(own), rename, set_rows);

    let add_or_remove = |rows: &mut Vec<Row>| {
        if rows.pop_if(|last| last.id == 5000).is_none() {
            rows.push(Row { id: 5000, title: "new".into(), shelf: 1 });
        }
    };
    mix.add(
        ("new row", PresentLens::new()),
        books(),
        |own| present(own),
        add_or_remove,
        |books, rows| {
            let mut left: HashMap<_, _> = rows.iter().map(|row| (row.id, row)).collect();
            books.retain_mut(|book| {
                book.is_lent
                    || left.remove(&book.id).inspect(|row| book.title.clone_from(&row.title)).is_some()
            });
            books.extend(left.into_values().map(|row| Book {
                id: row.id,
                title: row.title.clone(),
                shelf: row.shelf,
                cents: 0,
                is_lent: false,
                note: String::new(),
            }));
        },
    );

    let rename = |all: &mut BTreeMap<u32, Vec<(u32, String)>>| flip(&mut all.get_mut(&3).unwrap()[0].1);
    mix.add(
        ("groups", ShelvesLens::new()),
        books(),
        |own| shelves(own),
        rename,
        |books, all| {
            set_titles(books, all.values().flatten().map(|(id, title)| (*id, title)).collect());
        },
    );

    let reprice = |all: &mut Vec<Price>| all[9].cents = if all[9].cents == "1" { "2" } else { "1" }.into();
    mix.add(
        ("computed rows", PricesLens::new()),
        books(),
        |own| prices(own),
        reprice,
        |books, all| {
            let cents: HashMap<_, _> = all.iter().map(|price| (price.id, &price.cents)).collect();
            books.iter_mut().for_each(|book| book.cents = cents[&book.id].parse().unwrap());
        },
    );

    mix.add(
        ("find", TitleLens::new(500)),
        books(),
        |own| title(own, 500),
        |own| own.iter_mut().for_each(flip),
        |books, title| {
            books.iter_mut().find(|book| book.id == 500).unwrap().title = title.clone().unwrap();
        },
    );

    let source = (Vec::from_iter((0..1000).step_by(10)), books());
    mix.add(
        ("join", LoansLens::new()),
        source,
        |own| loans(&own.0, &own.1),
        |all| flip(&mut all[9]),
        |(indices, books), all| {
            indices.iter().zip(all).for_each(|(index, title)| books[*index].title.clone_from(title));
        },
    );

    mix.add(
        ("tree", EntryLens::new()),
        folder(0, 4),
        entry,
        |top| flip(&mut top.entries[1].entries[2].name),
        set_entry,
    );
}
