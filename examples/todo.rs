//! A screen shows the open to-dos. Finished ones, and every note, survive whatever the screen does.

use synbit::{Lens, bx};

bx!(
    #[derive(Debug)]
    struct Todo {
        id: u32,
        title: String,
        done: bool,
        note: String,
    }

    struct Row {
        id: u32,
        title: String,
    }

    #[lens]
    fn open_todos(todos: &[Todo]) -> Vec<Row> {
        todos
            .iter()
            .filter(|todo| !todo.done)
            .map(|todo| Row { id: todo.id, title: todo.title.clone() })
            .collect()
    }
);

fn print(heading: &str, todos: &[Todo]) {
    println!("{heading}");
    for todo in todos {
        println!("  {todo:?}");
    }
}

fn main() -> Result<(), synbit::Error> {
    let todo = |id, title: &str, done, note: &str| Todo { id, title: title.into(), done, note: note.into() };
    let mut todos = vec![
        todo(1, "book a van", false, "ask for a ramp"),
        todo(2, "buy boxes", true, "twenty"),
        todo(3, "pack", false, "kitchen last"),
    ];
    print("before:", &todos);

    OpenTodosLens::new().update(&mut todos, |rows| {
        rows.swap(0, 1);
        rows[0].title = "pack everything".into();
        rows.push(Row { id: 4, title: "return the keys".into() });
    })?;
    print("after a reorder, a rename and an addition:", &todos);
    Ok(())
}
