// Keeps a lens under review: if an edit or an upgrade changes what it does, a test fails.
//
// `cargo run --example snapshot` prints what the lens does with the usual edits, and its program. `cargo test` compares
// both with the files in `snapshots/`.

#[synbit::lens]
#[example(source = [("a", false), ("b", false)], view = ["b"], updated = [("a", true), ("b", false)])]
fn inbox(mails: &[(String, bool)]) -> Vec<String> {
    mails.iter().filter(|(_, archived)| !archived).map(|(subject, _)| subject.clone()).collect()
}

fn preview() -> String {
    let mails = [("Invoice", true), ("Lunch?", false), ("Minutes", false)];
    InboxLens::new().preview(&mails.map(|(subject, archived)| (subject.to_owned(), archived)).to_vec())
}

fn main() {
    println!("{}\n{}", preview(), InboxLens::HOBIT);
}

#[test]
fn inbox_edits() {
    insta::assert_snapshot!(preview());
}

#[test]
fn inbox_program() {
    insta::assert_snapshot!(InboxLens::HOBIT);
}
