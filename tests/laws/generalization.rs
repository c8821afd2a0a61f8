//! Recursions for which the first arm, split or fit that comes to hand is the wrong one.

use crate::support::put;

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    enum Formula {
        Number(u8),
        Sum(Box<Formula>, Box<Formula>),
        Negation(Box<Formula>),
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Instruction {
        Push(u8),
        Add,
        Negate,
    }

    #[lens]
    fn postfix(formula: &Formula) -> Vec<Instruction> {
        match formula {
            Formula::Number(number) => vec![Instruction::Push(*number)],
            Formula::Sum(a, b) => [postfix(a), postfix(b), vec![Instruction::Add]].concat(),
            Formula::Negation(a) => [postfix(a), vec![Instruction::Negate]].concat(),
        }
    }

    #[lens]
    fn all_but_last(items: &[u8]) -> Vec<u8> {
        match items {
            [] | [_] => vec![],
            [first, rest @ ..] => [vec![*first], all_but_last(rest)].concat(),
        }
    }

    #[lens]
    fn smaller(a: u8, b: u8) -> u8 {
        match (a, b) {
            (0, _) | (_, 0) => 0,
            _ => smaller(a - 1, b - 1) + 1,
        }
    }

    #[example(source = (2, 3), view = 7, updated = (2, 5))]
    #[example(source = (2, 3), view = 1, updated = (1, 0))]
    fn carried_over(from: u8, to: u8) -> u8 {
        if from == 0 { to } else { carried_over(from - 1, to + 1) }
    }

    #[example(source = [None, Some(2)], view = [1, 2], updated = [Some(1), Some(2)])]
    fn seated(seats: &[Option<u8>]) -> Vec<u8> {
        match seats {
            [] => vec![],
            [Some(guest), rest @ ..] => [vec![*guest], seated(rest)].concat(),
            [None, rest @ ..] => seated(rest),
        }
    }

    #[example(source = [], view = [1, 2], updated = [[1], [2]])]
    fn joined(groups: &[Vec<u8>]) -> Vec<u8> {
        match groups {
            [] => vec![],
            [group, rest @ ..] => [group.clone(), joined(rest)].concat(),
        }
    }

    #[lens]
    fn lefts(pairs: &[(u8, u8)]) -> Vec<u8> {
        if pairs.is_empty() {
            return vec![];
        }
        [vec![pairs[0].0], lefts(&pairs[1..])].concat()
    }
);

sample!(enum Formula: Number(_), Sum(_, _), Negation(_));
sample!(enum Instruction: Push(_), Add, Negate);

laws! {
    postfix: PostfixLens::new(), postfix, reach(95);
    all_but_last: AllButLastLens::new(), |s| all_but_last(s), reach(100);
    smaller: SmallerLens::new(), |&(a, b)| smaller(a, b), reach(100);
    carried_over: CarriedOverLens::new(), |&(from, to)| carried_over(from, to), reach(100);
    seated: SeatedLens::new(), |s| seated(s), reach(100);
    joined: JoinedLens::new(), |s| joined(s), reach(100);
    lefts: LeftsLens::new(), |s| lefts(s), reach(100);
}

#[test]
fn empty_seats_fill_first_and_then_the_row_grows() {
    assert_eq!(put(SeatedLens::new(), vec![None], vec![4, 5]), [Some(4), Some(5)]);
}

#[test]
fn each_new_item_gets_a_group_of_its_own() {
    assert_eq!(put(JoinedLens::new(), vec![vec![1, 2]], vec![1, 2, 3, 4]), [vec![1, 2], vec![3], vec![4]]);
}

#[test]
fn indexing_the_head_and_the_tail_is_a_pattern() {
    assert!(
        LeftsLens::HOBIT.contains("[first, rest @ ..] => [first.0] ++ lefts(rest)"),
        "{}",
        LeftsLens::HOBIT
    );
}
