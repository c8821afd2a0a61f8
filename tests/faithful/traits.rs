//! Methods of one name, and traits that a type implements in its own way.

use std::ops::Deref;

use synbit::bx;

use crate::reads;

bx! {
    #[derive(Debug, Clone, Copy, PartialEq)]
    struct Room { width: u32, height: u32 }

    trait Extent { fn extent(&self) -> u32; }

    impl Extent for Room { fn extent(&self) -> u32 { self.height } }

    impl Room { fn extent(&self) -> u32 { self.width } }

    fn measure(value: &impl Extent) -> u32 { value.extent() }

    fn measure_all<T: Extent>(values: &[T]) -> Vec<u32> { values.iter().map(T::extent).collect() }

    #[lens]
    fn extents(room: &Room) -> (u32, u32) { (room.extent(), Extent::extent(room)) }

    #[lens]
    fn measured(room: &Room) -> u32 { measure(room) }

    #[lens]
    fn heights(rooms: &[Room]) -> Vec<u32> { measure_all(rooms) }
}

#[test]
fn an_edit_goes_through_the_method_that_rustc_calls() {
    let room = Room { width: 1, height: 2 };
    assert_eq!(ExtentsLens::new().put(&room, &(3, 4)), Ok(Room { width: 3, height: 4 }));
    assert_eq!(MeasuredLens::new().put(&room, &9), Ok(Room { width: 1, height: 9 }));
    assert_eq!(HeightsLens::new().put(&vec![room], &vec![9]), Ok(vec![Room { width: 1, height: 9 }]));
}

bx! {
    #[derive(Debug, Clone, PartialEq)]
    enum Name { Lent(String), Owned(String) }

    impl From<&String> for Name { fn from(text: &String) -> Name { Name::Lent(text.clone()) } }

    impl From<String> for Name { fn from(text: String) -> Name { Name::Owned(text) } }

    #[lens]
    fn names(first: String, second: &str) -> (Name, Name) { ((&first).into(), Name::from(second.to_owned())) }

    #[lens]
    fn all_names(texts: Vec<String>) -> Vec<Name> { texts.into_iter().map(Name::from).collect() }

    #[lens]
    fn lent_names(texts: &[String]) -> Vec<Name> { texts.iter().map(|text| text.into()).collect() }
}

#[test]
fn a_conversion_from_a_reference_is_another_one() {
    let (lent, owned) = (|text: &str| Name::Lent(text.into()), |text: &str| Name::Owned(text.into()));
    let old = ("a".into(), "b".into());
    assert_eq!(NamesLens::new().put(&old, &(lent("c"), owned("d"))), Ok(("c".into(), "d".into())));
    assert_eq!(AllNamesLens::new().put(&vec![], &vec![owned("a")]), Ok(vec!["a".into()]));
    assert_eq!(LentNamesLens::new().put(&vec![], &vec![lent("a")]), Ok(vec!["a".into()]));
}

bx! {
    #[derive(Debug, Clone, PartialEq)]
    struct Spanned { line: u32, value: u32 }

    impl Deref for Spanned {
        type Target = u32;
        fn deref(&self) -> &u32 { &self.value }
    }

    #[lens]
    fn values(items: &[Spanned]) -> Vec<u32> { items.iter().map(|item| **item).collect() }

    #[derive(Debug, Clone, PartialEq)]
    struct Lines { path: String, items: Vec<Spanned> }

    impl Deref for Lines {
        type Target = [Spanned];
        fn deref(&self) -> &[Spanned] { &self.items }
    }

    #[lens]
    fn numbers(lines: &Lines) -> Vec<u32> { lines.iter().map(|item| item.saturating_add(1)).collect() }

    #[derive(Debug, PartialEq)]
    struct Draft { text: String, edits: u32 }

    impl Clone for Draft {
        fn clone(&self) -> Self { Draft { text: self.text.clone(), edits: 0 } }
    }

    #[lens]
    fn drafts(all: &[Draft]) -> Vec<Draft> { all.to_vec() }

    #[derive(Debug, Clone)]
    struct Key { id: u32, hits: u32 }

    impl PartialEq for Key { fn eq(&self, other: &Key) -> bool { self.id == other.id } }

    #[lens]
    fn hits(keys: &[Key], #[fixed] wanted: &Key) -> Vec<u32> {
        keys.iter().filter(|key| *key == wanted).map(|key| key.hits).collect()
    }
}

#[test]
fn an_edit_goes_through_deref() {
    let updated = ValuesLens::new().put(&vec![Spanned { line: 3, value: 1 }], &vec![5]);
    assert_eq!(updated, Ok(vec![Spanned { line: 3, value: 5 }]));
    let lines = |value| Lines { path: "a".into(), items: vec![Spanned { line: 3, value }] };
    assert_eq!(NumbersLens::new().put(&lines(1), &vec![5]), Ok(lines(4)));
}

#[test]
fn a_clone_that_changes_its_value_is_followed() {
    let draft = |edits| vec![Draft { text: "a".into(), edits }];
    reads(DraftsLens::new(), draft(4), draft(0));
    assert!(DraftsLens::new().put(&draft(4), &draft(5)).is_err());
}

#[test]
fn equality_of_its_own_is_followed() {
    let keys = vec![Key { id: 1, hits: 5 }, Key { id: 2, hits: 6 }];
    let updated = HitsLens::new(Key { id: 2, hits: 0 }).put(&keys, &vec![9]).unwrap();
    assert_eq!(updated.iter().map(|key| key.hits).collect::<Vec<_>>(), [5, 9]);
}

#[derive(Debug, Clone, synbit::Data)]
struct Word(String);

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(&other.0)
    }
}

bx! {
    #[lens(types(Word))]
    #[allow(deprecated)]
    fn same(a: &Word, b: &Word) -> bool { a == b }
}

#[test]
fn a_listed_type_may_compare_in_its_own_way() {
    reads(SameLens::new(), (Word("a".into()), Word("A".into())), true);
}
