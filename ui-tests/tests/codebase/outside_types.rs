use synbit_test_model::{self as model, Account, Plan as Tier, v1, v2};

#[synbit::lens(types(Account, Tier))]
#[example(
    source = [],
    view = [("a", 1)],
    updated = [Account { name: "a", plan: Paid(1), history: Default::default(), secret: 9 }],
)]
fn seats(accounts: &[Account]) -> Vec<(String, u32)> {
    let paid = |account: &Account| match account.plan {
        Tier::Paid(seats) => Some((account.name.clone(), seats)),
        Tier::Free => None,
    };
    accounts.iter().filter_map(paid).collect()
}

#[test]
fn a_type_from_another_crate_keeps_its_private_field() {
    let paid = |name, seats, secret| {
        let mut account = Account::new(name, secret);
        account.plan = Tier::Paid(seats);
        account
    };
    let updated = SeatsLens::new().put(&vec![paid("x", 1, 5)], &vec![("x".into(), 2), ("y".into(), 3)]);
    assert_eq!(updated.unwrap(), [paid("x", 2, 5), paid("y", 3, 9)]);
}

#[synbit::lens(types(model::Tree))]
fn leftmost<T: Clone + std::fmt::Debug>(tree: &model::Tree<T>) -> T {
    match tree {
        model::Tree::Leaf(value) => value.clone(),
        model::Tree::Fork(left, _) => leftmost(left),
    }
}

#[test]
fn a_generic_recursive_type_is_named_by_its_path() {
    let tree = |left| model::Tree::Fork(model::Tree::Leaf(left).into(), model::Tree::Leaf('r').into());
    assert_eq!(LeftmostLens::new().put(&tree('a'), &'b').unwrap(), tree('b'));
}

#[synbit::lens(types(v1::User, v1::Tag, v2::User, v2::Tag))]
fn upgrade(user: &v1::User) -> v2::User {
    v2::User(v2::Tag(user.1.0))
}

#[test]
fn types_of_one_name_are_told_apart_by_their_modules() {
    let updated = UpgradeLens::new().put(&v1::User("a".into(), v1::Tag(1)), &v2::User(v2::Tag(2)));
    assert_eq!(updated.unwrap(), v1::User("a".into(), v1::Tag(2)));
}

#[synbit::lens(types(model::Account))]
mod views {
    //! Inner attributes stay where they are.
    use synbit_test_model::{self as model, Account};

    #[lens]
    pub fn plan(account: &Account) -> model::Plan {
        account.plan.clone()
    }
}

#[test]
fn a_module_lists_types_for_its_lenses_and_others_stay_opaque() {
    assert_eq!(
        views::PlanLens::new().put(&Account::new("a", 1), &Tier::Paid(2)).unwrap().plan,
        Tier::Paid(2)
    );
}

#[test]
fn all_three_macros_work_under_another_name_in_edition_2021() {
    assert_eq!(model::LeftLens::new().put(&(1, 2), &3).unwrap(), (3, 2));
    assert_eq!(
        model::HolderLens::new().put(&Account::new("a", 1), &"b".into()).unwrap(),
        Account::new("b", 1)
    );
}

#[test]
fn a_type_can_be_declared_and_listed_inside_a_function() {
    #[derive(Debug, PartialEq, synbit::Data)]
    struct Point {
        x: i8,
        y: i8,
    }

    #[synbit::lens(types(Point))]
    fn across(point: &Point) -> i8 {
        point.x
    }

    assert_eq!(AcrossLens::new().put(&Point { x: 1, y: 2 }, &3).unwrap(), Point { x: 3, y: 2 });
}
