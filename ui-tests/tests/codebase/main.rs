//! The macros among other people's code: other crates, renamed imports, `cfg`, `macro_rules!` and lints.
#![deny(warnings, unused_qualifications, clippy::pedantic)]

mod hygiene;
mod outside_types;

#[synbit::lens(types(synbit_test_model::Account), uses(synbit_test_model::billing::Fees))]
fn fee(account: &synbit_test_model::Account) -> u32 {
    account.fee()
}

#[test]
fn a_shared_impl_brings_its_helpers_from_another_crate() {
    use synbit_test_model::{Account, Plan};
    let mut account = Account::new("ann", 1);
    account.plan = Plan::Paid(2);
    assert_eq!(FeeLens::new().put(&account, &15).unwrap().plan, Plan::Paid(3));
}
