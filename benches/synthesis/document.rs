//! A field guide as a document, before and after an edit, written as a Rust expression.

/// Each query can make only the edits that its view shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Edit {
    Retitle,
    /// An attribute goes in before a section's title.
    Label,
    DropLastFigure,
    ResizeFigure,
    AddFigure,
    AddEmptySection,
    AddTitledSection,
}

fn element(tag: &str, children: &[String]) -> String {
    format!("element({tag:?}, vec![{}])", children.join(", "))
}

fn with_text(tag: &str, text: &str) -> String {
    element(tag, &[format!("text({text:?})")])
}

fn attribute(name: &str, value: &str) -> String {
    format!("attribute({name:?}, {value:?})")
}

fn figure(title: &str, width: &str) -> String {
    let image = element("image", &[attribute("source", "plate.png")]);
    element("figure", &[attribute("width", width), with_text("title", title), image])
}

fn family(name: &str, edits: &[Edit], is_last: bool) -> String {
    let makes = |edit| is_last && edits.contains(&edit);
    let species = |kind: &str, more: &[String]| {
        let own = [with_text("title", &format!("{kind} {name}")), with_text("p", "Seen all year.")];
        element("section", &[&own, more].concat())
    };
    let mut parts = vec![attribute("id", name)];
    parts.extend(makes(Edit::Label).then(|| attribute("status", "draft")));
    parts.push(with_text("title", &if makes(Edit::Retitle) { format!("More {name}") } else { name.into() }));
    parts.push(with_text("p", "How to tell them apart."));
    parts.push(figure("In flight", if makes(Edit::ResizeFigure) { "640" } else { "320" }));
    parts.push(species("Common", &Vec::from_iter(makes(Edit::AddFigure).then(|| element("figure", &[])))));
    parts.push(species("Lesser", &[]));
    parts.push(species(
        "Great",
        &Vec::from_iter((!makes(Edit::DropLastFigure)).then(|| figure("Nest", "200"))),
    ));
    element("section", &parts)
}

/// A guide with two families of birds for each unit of `scale`; the edits apply to the last.
pub fn guide(scale: usize, edits: &[Edit]) -> String {
    let mut parts = vec![with_text("title", "Birds of the marsh")];
    let families = 2 * scale;
    parts.extend((1..=families).map(|number| family(&format!("waders {number}"), edits, number == families)));
    parts.extend(edits.contains(&Edit::AddEmptySection).then(|| element("section", &[])));
    parts.extend(
        edits.contains(&Edit::AddTitledSection).then(|| element("section", &[with_text("title", "Index")])),
    );
    element("book", &parts)
}
