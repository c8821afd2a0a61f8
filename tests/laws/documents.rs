//! Queries over a tree of elements.

use crate::sample::Random;
use crate::support::{edited, put};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    enum Node {
        Text(String),
        Element { tag: String, attributes: Vec<(String, String)>, children: Vec<Node> },
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Link {
        target: String,
        label: String,
    }

    impl Node {
        fn children(&self) -> &[Node] {
            match self {
                Node::Element { children, .. } => children,
                Node::Text(_) => &[],
            }
        }

        fn is(&self, name: &str) -> bool {
            matches!(self, Node::Element { tag, .. } if tag == name)
        }

        fn attribute(&self, name: &str) -> Option<&str> {
            let Node::Element { attributes, .. } = self else { return None };
            attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
        }

        fn text(&self) -> Option<&str> {
            match self.children() {
                [Node::Text(text)] => Some(text),
                _ => None,
            }
        }
    }

    #[lens]
    fn menu(page: &[Node]) -> Vec<Link> {
        page.iter()
            .filter(|node| node.is("nav"))
            .flat_map(|nav| nav.children())
            .filter(|node| node.is("a"))
            .filter_map(|a| Some(Link { target: a.attribute("href")?.to_string(), label: a.text()?.to_string() }))
            .collect()
    }

    #[lens]
    fn headings(nodes: &[Node]) -> Vec<String> {
        let mut found = Vec::new();
        for node in nodes {
            if node.is("h1") {
                found.extend(node.text().map(String::from));
            } else {
                found.extend(headings(node.children()));
            }
        }
        found
    }

    #[lens]
    fn sanitized(nodes: &[Node]) -> Vec<Node> {
        nodes
            .iter()
            .filter(|node| !node.is("script"))
            .map(|node| match node {
                Node::Text(text) => Node::Text(text.clone()),
                Node::Element { tag, children, .. } => {
                    Node::Element { tag: tag.clone(), attributes: vec![], children: sanitized(children) }
                }
            })
            .collect()
    }
);

sample!(enum Node: Text(_), Element { tag, attributes, children });
sample!(Link: target, label);

fn element(tag: &str, attributes: &[(&str, &str)], children: Vec<Node>) -> Node {
    let attributes = attributes.iter().map(|&(key, value)| (key.into(), value.into())).collect();
    Node::Element { tag: tag.into(), attributes, children }
}

fn leaf(tag: &str, attributes: &[(&str, &str)], text: &str) -> Node {
    element(tag, attributes, vec![Node::Text(text.into())])
}

fn page(random: &mut Random) -> Vec<Node> {
    random.list(|random| {
        let [word, target]: [String; 2] = [random.any(), random.any()];
        match random.below(5) {
            0 => Node::Text(word),
            1 | 2 => {
                leaf(random.pick(&["a", "a", "h1", "script"]), &[("rel", "me"), ("href", &target)], &word)
            }
            _ => element(random.pick(&["nav", "div"]), &[], page(random)),
        }
    })
}

laws! {
    menu: MenuLens::new(), |s| menu(s), reach(100), sources(page);
    headings: HeadingsLens::new(), |s| headings(s), reach(100), sources(page);
    sanitized: SanitizedLens::new(), |s| sanitized(s), reach(100), sources(page);
}

#[test]
fn links_keep_their_other_attributes_when_they_move() {
    let [home, shop] =
        [leaf("a", &[("href", "/")], "Home"), leaf("a", &[("id", "s"), ("href", "/shop")], "Shop")];
    let nav = |first: &Node, last: &Node| {
        vec![element("nav", &[], vec![first.clone(), Node::Text("|".into()), last.clone()])]
    };
    assert_eq!(edited(MenuLens::new(), nav(&home, &shop), |view| view.reverse()), nav(&shop, &home));
}

#[test]
fn a_new_link_gets_only_the_elements_that_the_query_asks_for() {
    let updated = put(MenuLens::new(), vec![], vec![Link { target: "/".into(), label: "Home".into() }]);
    assert_eq!(updated, [element("nav", &[], vec![leaf("a", &[("href", "/")], "Home")])]);
}

#[test]
fn a_deep_heading_is_edited_where_it_stands() {
    let page =
        |title| vec![element("div", &[], vec![leaf("p", &[], "x"), leaf("h1", &[("id", "t")], title)])];
    assert_eq!(put(HeadingsLens::new(), page("Old"), vec!["New".into()]), page("New"));
}

#[test]
fn removing_a_heading_leaves_its_neighbours() {
    let page = vec![element("div", &[], vec![leaf("p", &[], "x"), leaf("h1", &[], "Old")])];
    assert_eq!(put(HeadingsLens::new(), page, vec![]), [element("div", &[], vec![leaf("p", &[], "x")])]);
}

#[test]
fn stripped_scripts_and_attributes_come_back() {
    let page = |text| vec![leaf("script", &[], "go()"), leaf("p", &[("class", "lead")], text)];
    assert_eq!(put(SanitizedLens::new(), page("a"), vec![leaf("p", &[], "b")]), page("b"));
}
