//! Rules for the fields of a variant.

use synbit::Lens;

use crate::edited;

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    enum State {
        Open,
        Done { at: u64, by: String },
        Parked { reason: String, since: u64 },
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Task {
        serial: u32,
        title: String,
        state: State,
        revision: u32,
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Shown {
        Open,
        Done,
        Parked(String),
    }

    #[on_new(Task, serial = greatest.serial + 1, revision = 1)]
    #[on_edit(Task, revision = old.revision + 1)]
    #[on_new(State::Done, at = now, by = format!("user {now}"))]
    #[on_new(State, since = now)]
    #[on_edit(State::Parked, when = new.reason.len() > old.reason.len(), since = now)]
    fn tasks(tasks: &[Task], #[fixed] now: u64) -> Vec<(String, Shown)> {
        let shown = |state: &State| match state {
            State::Open => Shown::Open,
            State::Done { .. } => Shown::Done,
            State::Parked { reason, .. } => Shown::Parked(reason.clone()),
        };
        tasks.iter().map(|task| (task.title.clone(), shown(&task.state))).collect()
    }

    #[on_new(Task, serial = 99)]
    #[on_edit(Task, revision = old.revision + 1)]
    #[on_new(State::Done, at = 5)]
    fn ticks(tasks: &[Task]) -> Vec<(String, bool)> {
        tasks.iter().map(|task| (task.title.clone(), matches!(task.state, State::Done { .. }))).collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Shape {
        Circle(u32, u8),
        Label(String),
    }

    #[on_new(Shape::Circle, 1 = 255)]
    fn sizes(shapes: &[Shape]) -> Vec<Result<u32, String>> {
        let size = |shape: &Shape| match shape {
            Shape::Circle(radius, _) => Ok(*radius),
            Shape::Label(text) => Err(text.clone()),
        };
        shapes.iter().map(size).collect()
    }
);

fn task(state: State, revision: u32) -> Task {
    Task { serial: 4, title: "pack".into(), state, revision }
}

fn done(at: u64) -> State {
    State::Done { at, by: format!("user {at}") }
}

fn parked(reason: &str, since: u64) -> State {
    State::Parked { reason: reason.into(), since }
}

#[test]
fn a_switch_makes_a_new_variant_in_an_old_record() {
    assert_eq!(
        edited(TasksLens::new(70), [task(State::Open, 2)], |view| view[0].1 = Shown::Done),
        [task(done(70), 3)]
    );
    assert_eq!(
        edited(TasksLens::new(70), [task(done(1), 2)], |view| view[0].1 = Shown::Open),
        [task(State::Open, 3)]
    );
    let park = |view: &mut Vec<(String, Shown)>| view[0].1 = Shown::Parked("rain".into());
    assert_eq!(edited(TasksLens::new(70), [task(done(1), 2)], park), [task(parked("rain", 70), 3)]);
}

#[test]
fn a_ticked_box_makes_no_new_record() {
    let ticked = edited(TicksLens::new(), [task(State::Open, 2)], |view| view[0].1 = true);
    assert_eq!(ticked, [task(State::Done { at: 5, by: String::new() }, 3)]);
    assert_eq!(edited(TicksLens::new(), ticked, |view| view[0].1 = false), [task(State::Open, 4)]);
}

#[test]
fn a_variant_that_stays_keeps_its_fields() {
    let updated = edited(TasksLens::new(70), [task(done(1), 2)], |view| view[0].0.push('!'));
    assert_eq!(updated[0].state, done(1));
    for (reason, since) in [("ice", 1), ("heavy rain", 70)] {
        let updated = edited(TasksLens::new(70), [task(parked("rain", 1), 2)], |view| {
            view[0].1 = Shown::Parked(reason.into())
        });
        assert_eq!(updated[0].state, parked(reason, since));
    }
}

#[test]
fn a_new_record_has_a_new_variant() {
    let updated = TasksLens::new(70).put(&vec![], &vec![("pack".into(), Shown::Done)]).unwrap();
    assert_eq!(updated, [Task { serial: 1, ..task(done(70), 1) }]);
}

#[test]
fn an_item_can_be_the_variant_itself() {
    let mut shapes = vec![Shape::Label("a".into()), Shape::Circle(1, 7)];
    SizesLens::new().apply(&mut shapes, &vec![Ok(9), Ok(2), Ok(30)]).unwrap();
    assert_eq!(shapes, [Shape::Circle(9, 255), Shape::Circle(2, 7), Shape::Circle(30, 255)]);
}
