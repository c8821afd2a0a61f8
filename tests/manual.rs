//! The pages for users link to each other both in the repository and in rustdoc.

use std::fs;

#[test]
fn each_link_between_pages_has_a_twin_for_rustdoc() {
    let (pages, twins) = (include_str!("../src/manual/mod.rs"), include_str!("../src/manual/links.md"));
    let files: Vec<_> =
        pages.split('"').filter(|word| word.ends_with(".md") && *word != "links.md").collect();
    assert!(files.contains(&"guide.md"));
    for file in files {
        let page = fs::read_to_string(format!("{}/docs/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let inline =
            page.split("](").skip(1).find(|rest| rest.split(')').next().is_some_and(|to| to.contains(".md")));
        assert!(inline.is_none(), "{file} links to a page inline, where it needs a reference");
        for (label, _) in
            page.lines().filter(|line| line.starts_with('[')).filter_map(|line| line.split_once("]: "))
        {
            assert!(twins.contains(&format!("{label}]: crate::manual::")), "{label}] of {file} has no twin");
        }
    }
}
