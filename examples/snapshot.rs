// Keeps a synthesized program under review: if an edit or an upgrade changes a choice, a test fails.
//
// `cargo run --example snapshot` prints the program. `cargo test` compares it with the file in `snapshots/`.

#[synbit::lens]
#[example(source = [("a", false), ("b", false)], view = ["b"], updated = [("a", true), ("b", false)])]
fn inbox(mails: &[(String, bool)]) -> Vec<String> {
    mails.iter().filter(|(_, archived)| !archived).map(|(subject, _)| subject.clone()).collect()
}

fn main() {
    println!("{}", InboxLens::HOBIT);
}

#[test]
fn inbox_program() {
    insta::assert_snapshot!(InboxLens::HOBIT);
}
