//! Containers and values of other crates.

use chrono::{Datelike, NaiveDate};
use indexmap::{IndexMap, IndexSet};
use serde_json::{Map, Value, json};
use smallvec::{SmallVec, smallvec};
use synbit::Lens;

type Tags = IndexSet<String>;

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Column {
        width: u16,
        visible: bool,
    }

    #[lens(types(IndexMap as HashMap))]
    fn widths(columns: &IndexMap<String, Column>) -> Vec<(String, u16)> {
        columns
            .iter()
            .filter(|(_, column)| column.visible)
            .map(|(name, column)| (name.clone(), column.width))
            .collect()
    }

    #[lens(types(IndexMap as HashMap))]
    fn by_name(pairs: &[(String, u8)]) -> IndexMap<String, u8> {
        pairs.iter().cloned().collect()
    }

    #[lens(types(Tags as HashSet<String>))]
    fn tag_line(tags: &Tags) -> String {
        tags.iter().cloned().collect::<Vec<_>>().join(" ")
    }

    #[lens(types(SmallVec as Vec))]
    fn evens(numbers: &SmallVec<[u8; 4]>) -> SmallVec<[u8; 2]> {
        numbers.iter().copied().filter(|number| number % 2 == 0).collect()
    }

    #[put(|_, text| Ok(text.as_deref().map_or(Value::Null, Value::from)))]
    fn text_of(value: &Value) -> Option<String> {
        value.as_str().map(String::from)
    }

    #[read_only]
    fn is_text(value: &Value) -> bool {
        value.is_string()
    }

    #[lens(types(Map as HashMap))]
    fn texts(object: &Map<String, Value>) -> Vec<(String, Option<String>)> {
        object
            .iter()
            .filter(|(_, value)| is_text(value))
            .map(|(key, value)| (key.clone(), text_of(value)))
            .collect()
    }

    #[put(|old, part| {
        let mut whole = old.cloned().unwrap_or_default();
        *whole.pointer_mut(pointer).ok_or("there is no such part")? = part.clone().unwrap_or_default();
        Ok(whole)
    })]
    fn part_at(whole: &Value, pointer: &str) -> Option<Value> {
        whole.pointer(pointer).cloned()
    }

    #[lens]
    fn server(config: &Value) -> (Option<Value>, Option<Value>) {
        (part_at(config, "/server/host"), part_at(config, "/server/port"))
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Event {
        id: u32,
        day: NaiveDate,
        seats: u8,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Line {
        id: u32,
        day: String,
        weekday: String,
    }

    #[put(|_, text| Ok(text.parse()?))]
    fn day_text(day: NaiveDate) -> String {
        day.to_string()
    }

    #[read_only]
    fn weekday(day: &NaiveDate) -> String {
        day.weekday().to_string()
    }

    #[lens]
    #[allow(clippy::unnecessary_sort_by, reason = "the comparison is what is tested")]
    fn agenda(events: &[Event], #[fixed] today: NaiveDate) -> Vec<Line> {
        let mut coming: Vec<_> = events.iter().filter(|event| event.day >= today).collect();
        coming.sort_by(|one, other| one.day.cmp(&other.day));
        coming
            .iter()
            .map(|event| Line { id: event.id, day: day_text(event.day), weekday: weekday(&event.day) })
            .collect()
    }

    #[example(
        year = 2030,
        source = [],
        view = [(1, "2030-01-02")],
        updated = [Event { id: 1, day: day(1, 2), seats: 10 }],
    )]
    fn days(events: &[Event], #[fixed] year: i32) -> Vec<(u32, String)> {
        events.iter().filter(|_| year > 0).map(|event| (event.id, day_text(event.day))).collect()
    }
);

fn day(month: u32, day: u32) -> NaiveDate {
    NaiveDate::from_ymd_opt(2030, month, day).unwrap()
}

fn edited<L: Lens>(lens: L, mut source: L::Source, edit: impl FnOnce(&mut L::View)) -> L::Source {
    lens.update(&mut source, edit).unwrap();
    source
}

#[test]
fn an_index_map_keeps_its_order() {
    let column = |name: &str, width, visible| (name.to_owned(), Column { width, visible });
    let columns = [column("z", 1, true), column("m", 2, false), column("a", 3, true)].into();
    let updated = edited(WidthsLens::new(), columns, |widths| {
        widths.reverse();
        widths[0].1 = 9;
    });
    assert_eq!(Vec::from_iter(updated), [column("a", 9, true), column("m", 2, false), column("z", 1, true)]);
    let pairs = vec![("z".to_owned(), 1), ("a".to_owned(), 2)];
    assert_eq!(
        edited(ByNameLens::new(), pairs, |map| map["z"] = 5),
        [("z".to_owned(), 5), ("a".to_owned(), 2)]
    );
    assert_eq!(
        Vec::from_iter(edited(TagLineLens::new(), ["z".into()].into(), |line| *line = "z b a".into())),
        ["z", "b", "a"]
    );
}

#[test]
fn a_small_vector_acts_as_a_vector() {
    assert_eq!(
        edited(EvensLens::new(), smallvec![1, 2, 3], |evens| evens.extend([4, 6]))[..],
        [1, 2, 3, 4, 6]
    );
}

#[test]
fn json_keeps_what_is_not_shown() {
    let object = |value: Value| value.as_object().unwrap().clone();
    let updated = edited(TextsLens::new(), object(json!({"a": "x", "b": [1]})), |texts| {
        texts[0].1 = Some("y".into());
        texts.push(("c".into(), Some("z".into())));
    });
    assert_eq!(updated, object(json!({"a": "y", "b": [1], "c": "z"})));
    let config = json!({"server": {"host": "a", "port": 1, "key": "k"}});
    let updated = edited(ServerLens::new(), config, |server| *server = (Some(json!("b")), Some(json!(2))));
    assert_eq!(updated, json!({"server": {"host": "b", "port": 2, "key": "k"}}));
}

#[test]
fn a_date_is_typed_and_its_row_moves() {
    let event = |id, day| Event { id, day, seats: id as u8 };
    let (lens, mut events) =
        (AgendaLens::new(day(2, 1)), vec![event(1, day(3, 1)), event(2, day(1, 1)), event(3, day(2, 1))]);
    let mut lines = lens.get(&events).unwrap();
    lines[0].day = "2030-4-1".into();
    let shown = lens.apply(&mut events, &lines).unwrap();
    assert_eq!(shown[1], Line { id: 3, day: "2030-04-01".into(), weekday: "Mon".into() });
    assert_eq!(events, [event(1, day(3, 1)), event(2, day(1, 1)), event(3, day(4, 1))]);
    lines[0].day = "2030-02-30".into();
    assert_eq!(lens.apply(&mut events, &lines).unwrap_err().place(), Some("view[0].day"));
}

#[test]
fn an_example_teaches_past_a_compiled_helper() {
    assert_eq!(
        edited(DaysLens::new(1), vec![], |days| days.push((7, "2030-05-06".into()))),
        [Event { id: 7, day: day(5, 6), seats: 10 }]
    );
}
