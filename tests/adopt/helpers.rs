//! What a compiled helper can count on.

use std::cell::RefCell;

use synbit::bx;

thread_local! {
    static SEEN: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn descend(levels: u32) -> u32 {
    let frame = std::hint::black_box([1_u8; 1024]);
    if levels == 0 { 0 } else { descend(levels - 1) + u32::from(std::hint::black_box(&frame)[0]) }
}

bx! {
    #[read_only]
    fn is_short(name: &str) -> bool {
        SEEN.with_borrow_mut(|seen| seen.push(name.into()));
        name.len() < 6
    }

    #[put(|_, text| Ok(text.to_lowercase()))]
    fn shouted(name: &str) -> String {
        SEEN.with_borrow_mut(|seen| seen.push(name.into()));
        name.to_uppercase()
    }

    #[lens]
    fn short_names(rows: &[(String, bool)]) -> Vec<String> {
        rows.iter().filter(|row| !row.1 && is_short(row.0.trim())).map(|row| shouted(&row.0)).collect()
    }

    #[lens]
    fn by_hidden_name(rows: &[(String, u8)]) -> Vec<u8> {
        rows.iter().filter(|row| is_short(&row.0)).map(|row| row.1).collect()
    }

    #[read_only]
    fn depth(levels: u32) -> u32 {
        descend(levels)
    }

    #[lens]
    fn measured(maze: &(String, u32)) -> (String, u32) {
        (maze.0.clone(), depth(maze.1))
    }
}

#[test]
fn it_sees_no_placeholder() {
    let rows = ShortNamesLens::new().put(&vec![("ash".into(), false)], &vec!["ASH".into(), "ELM".into()]);
    assert_eq!(rows, Ok(vec![("ash".into(), false), ("elm".into(), false)]));
    assert!(SEEN.take().iter().all(|name| name == "ash" || name == "elm"));
}

#[test]
fn it_judges_a_hidden_value_that_is_stored() {
    assert_eq!(ByHiddenNameLens::new().put(&vec![], &vec![4]), Ok(vec![(String::new(), 4)]));
}

#[test]
fn it_has_the_stack_of_its_thread() {
    let work = || MeasuredLens::new().put(&("a".into(), 20_000), &("b".into(), 20_000));
    let thread = std::thread::Builder::new().stack_size(128 << 20).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), Ok(("b".into(), 20_000)));
}

bx! {
    #[read_only]
    fn is_address(word: &str) -> bool {
        word.parse::<std::net::IpAddr>().is_ok()
    }

    #[example(source = "peers\n", view = ["192.0.2.7"], updated = "peers\n  192.0.2.7\n")]
    fn peers(text: &str) -> Vec<String> {
        text.lines().map(str::trim).filter(|line| is_address(line)).map(String::from).collect()
    }

    #[read_only]
    fn initial(name: &str) -> char {
        name.chars().next().unwrap_or(' ')
    }

    #[example(source = [("bean", 1), ("leek", 2)], view = ["bean", "beet"], updated = [("bean", 1), ("leek", 2), ("beet", 9)])]
    fn under_b(plants: &[(String, u8)]) -> Vec<String> {
        plants.iter().filter(|plant| initial(&plant.0) == 'b').map(|plant| plant.0.clone()).collect()
    }
}

#[test]
fn an_example_teaches_through_a_condition() {
    assert_eq!(PeersLens::new().put(&"# none\n".into(), &vec!["::1".into()]).unwrap(), "# none\n  ::1\n");
    assert_eq!(UnderBLens::new().put(&vec![], &vec!["basil".into()]), Ok(vec![("basil".into(), 9)]));
}
