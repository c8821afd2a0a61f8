//! The manual. Start with the [`guide`].

// The first definition of a link counts, so those of `links.md` take the place of a page's own.
macro_rules! pages {
    ($($name:ident: $file:literal, $summary:literal;)*) => {$(
        #[doc = $summary]
        #[doc = ""]
        #[doc = include_str!("links.md")]
        #[doc = include_str!(concat!("../../docs/", $file))]
        pub mod $name {}
    )*};
}

pages! {
    guide: "guide.md", "A form, a filtered list, an API version, a config file, and how to test a lens.";
    examples: "examples.md", "When to state a rule, and when to teach it.";
    subset: "subset.md", "Each construct, its way back, and what examples can choose.";
    readers: "readers.md", "Editing a text or bytes through the function that reads them.";
    helpers: "helpers.md", "Code that the macro cannot read, inside a lens.";
    apply: "apply.md", "The edits of a user interface that `put` refuses.";
    forms: "forms.md", "What a client may write, `merge`, and an error for each wrong field.";
    hidden_data: "hidden-data.md", "What survives an edit, and the few edits that remove it.";
    faithfulness: "faithfulness.md", "How a lens is held to its compiled function.";
    errors: "errors.md", "Each compile error with its remedy, and the macro's limits.";
    performance: "performance.md", "Figures with their methods, and the limits at run time.";
    upgrading: "upgrading.md", "Which snapshots change, and why.";
}
