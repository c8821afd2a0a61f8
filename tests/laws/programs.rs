//! The text of some synthesized programs, so that a change in a choice or in its wording is reviewed.

use insta::assert_snapshot;

#[test]
fn programs_are_stable() {
    assert_snapshot!("keyed_at_two_depths", crate::alignment::LeafletsLens::HOBIT);
    assert_snapshot!("loop_with_continue", crate::loops::ClicksOnScreenLens::HOBIT);
    assert_snapshot!("escaping", crate::recursion::EscapeLens::HOBIT);
    assert_snapshot!("config_file", crate::saved_text::HostsLens::HOBIT);
    assert_snapshot!("written_holes", crate::codebase::RetriesLens::HOBIT);
}
