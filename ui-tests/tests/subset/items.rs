//! Types, `impl`s, generics and higher-order helpers.

use crate::assert_agrees;

synbit::bx! {
    use std::cmp::Ordering;
    use std::time::Duration;
    use Priority::*;

    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
    enum Priority { Low = 1, #[default] Normal, High = 10 }

    type Id = u32;
    type Pairs<T> = Vec<(Id, T)>;
    const URGENT: Priority = High;
    static NAMES: [&str; 2] = ["a", "b"];

    #[derive(Debug, Clone, PartialEq)]
    struct Task { id: Id, name: String, priority: Priority, wait: Duration, next: Option<Box<Task>> }

    #[derive(Debug, Clone, Default, PartialEq)]
    struct Row<T> { id: Id, value: T, priority: Priority, wait: Duration }

    struct Borrowed<'a> { name: &'a str }

    impl Default for Task {
        fn default() -> Self {
            Self { id: Self::FIRST, name: "new".into(), priority: Low, wait: Duration::from_secs(1), next: None }
        }
    }

    impl Task {
        const FIRST: Id = 1;

        fn new(id: Id) -> Self { Task { id, ..Default::default() } }

        fn chain(&self) -> impl Iterator<Item = Id> {
            let rest: Vec<_> = self.next.as_deref().into_iter().flat_map(Self::chain).collect();
            std::iter::once(self.id).chain(rest)
        }

        #[lens]
        fn label(&self) -> &str { Borrowed { name: &self.name }.name }
    }

    impl<T: Clone> Row<T> {
        fn map<U>(self, change: impl FnOnce(T) -> U) -> Row<U> {
            let Row { id, value, priority, wait } = self;
            Row { value: change(value), id, priority, wait }
        }
    }

    impl From<&Task> for Row<String> {
        fn from(task: &Task) -> Self {
            Row { id: task.id, value: task.name.clone(), ..Row::default() }
        }
    }

    fn keep<T: Clone, F>(items: &[T], test: &F) -> Vec<T> where F: Fn(&T) -> bool {
        match items {
            [] => Vec::new(),
            [first, rest @ ..] if test(first) => [vec![first.clone()], keep(rest, test)].concat(),
            [_, rest @ ..] => keep(rest, test),
        }
    }

    fn shout(words: impl IntoIterator<Item = impl AsRef<str>>, end: impl Into<String>) -> String {
        words.into_iter().map(|word| word.as_ref().to_uppercase()).collect::<String>() + &end.into()
    }

    #[lens]
    fn rows(tasks: &[Task]) -> Vec<Row<usize>> {
        tasks.iter().map(Row::from).map(|row| row.map(|name| name.len())).collect()
    }

    #[lens]
    fn ranks(tasks: &[Task]) -> Pairs<i64> {
        fn rank(task: &Task) -> i64 {
            match (task.priority, task.id.cmp(&Task::FIRST)) {
                (URGENT, _) => -1,
                (_, Ordering::Greater) if task.wait == Duration::ZERO => 0,
                (other, _) => other as i64,
            }
        }
        let mut sorted = tasks.to_vec();
        sorted.sort_by(|a, b| b.priority.cmp(&a.priority));
        sorted.iter().map(|task| (task.id, rank(task))).collect()
    }

    #[lens]
    fn named(tasks: &[Task], #[fixed] least: Id) -> (Vec<Id>, String) {
        let is_named = |task: &Task| NAMES.contains(&task.name.as_str());
        let kept = keep(tasks, &|task| task.id >= least && is_named(task) || *task == Task::new(3));
        (kept.iter().flat_map(Task::chain).collect(), shout(keep(&NAMES, &|name| *name != "a"), "!"))
    }

    #[lens]
    fn present<'a, T: Clone>(items: impl Iterator<Item = Option<&'a T>>) -> impl Iterator<Item = &'a T> where T: 'a {
        items.flatten()
    }
}

#[test]
fn lenses_over_declared_types_agree() {
    let task =
        |id, name: &str, priority| Task { id, name: name.into(), priority, wait: Duration::ZERO, next: None };
    let linked = Task { next: Some(Box::new(task(9, "z", Low))), ..task(2, "b", High) };
    let sources = [vec![], vec![task(1, "a", Normal), linked, Task::new(3), task(4, "é", Normal)]];
    assert_agrees(RowsLens::new(), &sources, |tasks| rows(tasks));
    assert_agrees(RanksLens::new(), &sources, |tasks| ranks(tasks));
    assert_agrees(NamedLens::new(2), &sources, |tasks| named(tasks, 2));
    assert_agrees(LabelLens::new(), &sources[1], |task| task.label().into());
}

#[test]
fn borrows_and_iterators_become_owned_values() {
    assert_agrees(PresentLens::new(), &[vec![Some('a'), None]], |items| {
        present(items.iter().map(Option::as_ref)).copied().collect()
    });
}
