//! Long, deep and runaway values, on a small stack.

use synbit::ErrorKind;

const LONG: u32 = 200_000;
const DEEP: u32 = 50_000;

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Reading {
        id: u32,
        valid: bool,
        sensor: String,
    }

    struct Reply {
        votes: u32,
        author: u32,
        next: Option<Box<Reply>>,
    }

    #[lens]
    fn valid_ids(readings: &[Reading]) -> Vec<u32> {
        readings.iter().filter(|reading| reading.valid).map(|reading| reading.id).collect()
    }

    #[lens]
    fn ranked(mut scores: Vec<u32>) -> Vec<u32> {
        scores.sort();
        scores
    }

    #[lens]
    fn successors(numbers: &[u32]) -> Vec<u32> {
        let [first, rest @ ..] = numbers else { return vec![] };
        [vec![first + 1], successors(rest)].concat()
    }

    #[lens]
    fn flipped(numbers: &[u32]) -> Vec<u32> {
        pour(numbers, vec![])
    }

    fn pour(from: &[u32], into: Vec<u32>) -> Vec<u32> {
        match from {
            [] => into,
            [top, rest @ ..] => pour(rest, [vec![*top], into].concat()),
        }
    }

    #[lens]
    fn cells(text: &str) -> Vec<Vec<String>> {
        text.lines().map(|line| line.split(',').map(String::from).collect()).collect()
    }

    #[lens]
    fn votes(reply: &Reply) -> Vec<u32> {
        let mut all = vec![reply.votes];
        if let Some(next) = &reply.next {
            all.extend(votes(next));
        }
        all
    }

    #[lens]
    fn count(items: &[u8]) -> usize {
        items.len()
    }

    #[lens]
    fn orbit(n: u8) -> u8 {
        if n == 0 { 0 } else { orbit(n) }
    }
);

/// The derived `Drop` would recurse.
impl Drop for Reply {
    fn drop(&mut self) {
        while let Some(mut next) = self.next.take() {
            self.next = next.next.take();
        }
    }
}

fn on_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn hidden_data_follows_a_long_reversed_list() {
    on_small_stack(|| {
        let reading = |id| Reading { id, valid: true, sensor: id.to_string() };
        let updated = ValidIdsLens::new().put(&(0..LONG).map(reading).collect(), &(0..LONG).rev().collect());
        assert!(updated.unwrap().into_iter().eq((0..LONG).rev().map(reading)));
    });
}

#[test]
fn a_long_sorted_list_keeps_its_order() {
    on_small_stack(|| {
        let updated = RankedLens::new().put(&(0..LONG).rev().collect(), &(1..LONG).collect());
        assert!(updated.unwrap().into_iter().eq((1..LONG).rev()));
    });
}

#[test]
fn recursion_follows_a_long_list() {
    on_small_stack(|| {
        let updated = SuccessorsLens::new().put(&vec![0; LONG as usize], &(1..=2 * LONG).collect());
        assert!(updated.unwrap().into_iter().eq(0..2 * LONG));
    });
}

#[test]
fn an_accumulator_takes_a_long_list() {
    on_small_stack(|| {
        let updated = FlippedLens::new().put(&vec![0; LONG as usize], &(0..LONG).collect());
        assert!(updated.unwrap().into_iter().eq((0..LONG).rev()));
    });
}

#[test]
fn one_cell_of_a_ten_megabyte_text_changes() {
    on_small_stack(|| {
        let rows = format!("{},b\r\n", "é".repeat(48)).repeat(100_000);
        let text = format!("{rows}last,old");
        let mut view = CellsLens::new().get(&text).unwrap();
        view[100_000][1] = "new".into();
        assert!(CellsLens::new().put(&text, &view).unwrap() == rows + "last,new");
    });
}

#[test]
fn a_deep_value_converts_both_ways() {
    on_small_stack(|| {
        let thread = (0..DEEP).fold(None, |next, author| Some(Box::new(Reply { votes: 0, author, next })));
        let updated = VotesLens::new().put(&thread.unwrap(), &(0..DEEP).collect()).unwrap();
        let replies = std::iter::successors(Some(&updated), |reply| reply.next.as_deref());
        assert!(replies.map(|reply| (reply.votes, reply.author)).eq((0..DEEP).zip((0..DEEP).rev())));
    });
}

#[test]
fn a_runaway_put_meets_a_limit() {
    on_small_stack(|| {
        assert_eq!(CountLens::new().put(&vec![], &usize::MAX).unwrap_err().kind(), ErrorKind::Limit)
    });
}

#[test]
fn an_endless_get_meets_a_limit() {
    on_small_stack(|| assert_eq!(OrbitLens::new().get(&1).unwrap_err().kind(), ErrorKind::Limit));
}

#[test]
fn a_loop_that_could_take_new_items_for_ever_ends() {
    #[synbit::lens]
    fn groups(marks: &[u8], least: u8) -> Vec<u8> {
        let mut all: Vec<Vec<u8>> = Vec::new();
        for &mark in marks {
            if mark < least {
                all.push(vec![]);
            } else if let Some(last) = all.last_mut() {
                last.push(0);
            }
        }
        all.into_iter().rev().flatten().collect()
    }
    for source in [(vec![], 0), (vec![], 5), (vec![1, 9], 5), (vec![9, 9], 5)] {
        match GroupsLens::new().put(&source, &vec![0, 0, 0]) {
            Ok((marks, least)) => {
                assert!(groups(&marks, least) == [0, 0, 0] && marks.len() < 10, "{marks:?}")
            }
            Err(error) => assert!(!error.to_string().contains("nested calls"), "{error}"),
        }
    }
}

#[test]
fn a_recursion_can_pad_with_many_items_that_it_skips() {
    #[synbit::lens]
    fn after(cells: &[u8], #[fixed] skipped: usize) -> Vec<u8> {
        match cells {
            [] => vec![],
            [_, rest @ ..] if skipped > 0 => after(rest, skipped - 1),
            [cell, rest @ ..] => [vec![*cell], after(rest, 0)].concat(),
        }
    }
    assert_eq!(AfterLens::new(500).put(&vec![], &vec![7]), Ok([vec![0; 500], vec![7]].concat()));
}
