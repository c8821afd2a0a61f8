//! Drives the application as a user would, and looks at the data behind it.

use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use synbit_board::App;
use synbit_board::model::Project;

fn start() -> (Harness<'static, App>, Project) {
    let harness = Harness::builder()
        .with_size([900.0, 500.0])
        .build_ui_state(|ui, app: &mut App| app.show(ui), App::default());
    (harness, App::default().project)
}

fn click(harness: &mut Harness<'_, App>, label: &str) {
    harness.get_by_label(label).click();
    harness.run();
}

/// Replaces the text of a box, one key at a time.
fn retype(harness: &mut Harness<'_, App>, label: &str, text: &str) {
    harness.get_by_label(label).focus();
    harness.run();
    harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
    harness.key_press(Key::Backspace);
    harness.run();
    for letter in text.chars() {
        harness.get_by_label(label).type_text(&letter.to_string());
        harness.run();
    }
}

#[test]
fn a_ticked_card_leaves_the_board_and_stays_in_the_project() {
    let (mut harness, mut wanted) = start();
    click(&mut harness, "Finish Paint the shed");
    wanted.lanes[0].cards[2].done = true;
    assert_eq!(harness.state().project, wanted);
    assert!(harness.query_by_label("Paint the shed").is_none());
    click(&mut harness, "Show finished cards");
    assert!(harness.query_by_label("Paint the shed").is_some());
    assert_eq!(harness.state().project.lanes, wanted.lanes);
}

#[test]
fn a_found_card_moves_with_its_hidden_data() {
    let (mut harness, mut wanted) = start();
    retype(&mut harness, "Search", "paint");
    assert!(harness.query_by_label("Dig the pond").is_none());
    click(&mut harness, "Move Paint the shed right");
    retype(&mut harness, "Search", "");
    let card = wanted.lanes[0].cards.remove(2);
    wanted.lanes[1].cards.push(card);
    assert_eq!(harness.state().project, wanted);
}

#[test]
fn numbers_are_stored_as_they_are_typed() {
    let (mut harness, mut wanted) = start();
    click(&mut harness, "Dig the pond");
    retype(&mut harness, "Hours", "2.");
    assert_eq!(harness.get_by_label("Hours").value().as_deref(), Some("2."));
    retype(&mut harness, "Rate", "4.35");
    (wanted.lanes[1].cards[0].hours, wanted.lanes[1].cards[0].cents_per_hour) = (2.0, 435);
    assert_eq!(harness.state().project, wanted);
    assert_eq!(harness.get_by_label("Hours").value().as_deref(), Some("2"));
    assert!(harness.query_by_label("Total: 8.70").is_some());
}

#[test]
fn an_error_shows_at_its_field_and_stores_nothing() {
    let (mut harness, mut wanted) = start();
    retype(&mut harness, "Hours", "many");
    retype(&mut harness, "Due", "2030-13-01");
    assert!(harness.query_by_label("Hours is not a number").is_some());
    assert!(harness.query_by_label_contains("Due cannot be stored").is_some());
    assert_eq!(harness.state().project, wanted);
    retype(&mut harness, "Due", "2031-1-9");
    wanted.lanes[0].cards[0].due = "2031-01-09".parse().unwrap();
    assert_eq!(harness.state().project, wanted);
    assert!(harness.query_by_label_contains("Due cannot").is_none());
}
