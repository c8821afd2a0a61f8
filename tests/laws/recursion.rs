//! Written recursion over lists, trees and numbers.

use crate::support::{edited, put};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    enum Tree {
        Leaf,
        Node(Box<Tree>, (u8, String), Box<Tree>),
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Shape {
        Tip,
        Fork(Box<Shape>, u8, Box<Shape>),
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Folder {
        name: String,
        hidden: bool,
        children: Vec<Folder>,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Entry {
        name: String,
        children: Vec<Entry>,
    }

    #[lens]
    fn shape(tree: &Tree) -> Shape {
        match tree {
            Tree::Leaf => Shape::Tip,
            Tree::Node(left, (key, _), right) => {
                Shape::Fork(Box::new(shape(left)), *key, Box::new(shape(right)))
            }
        }
    }

    #[lens]
    fn mirror(tree: Tree) -> Tree {
        if let Tree::Node(left, entry, right) = tree {
            Tree::Node(Box::new(mirror(*right)), entry, Box::new(mirror(*left)))
        } else {
            Tree::Leaf
        }
    }

    #[lens]
    fn in_order(tree: &Tree) -> Vec<u8> {
        let Tree::Node(left, entry, right) = tree else { return Vec::new() };
        let mut keys = in_order(left);
        keys.push(entry.0);
        keys.extend(in_order(right));
        keys
    }

    #[lens]
    fn search(tree: &Tree, #[fixed] wanted: u8) -> Option<String> {
        match tree {
            Tree::Leaf => None,
            Tree::Node(left, (key, _), _) if wanted < *key => search(left, wanted),
            Tree::Node(_, (key, _), right) if wanted > *key => search(right, wanted),
            Tree::Node(_, (_, value), _) => Some(value.clone()),
        }
    }

    #[lens]
    fn listing(folder: &Folder) -> Entry {
        let children = folder.children.iter().filter(|child| !child.hidden).map(listing).collect();
        Entry { name: folder.name.clone(), children }
    }

    #[lens]
    fn evens(items: &[u8]) -> Vec<u8> {
        match items.split_first() {
            Some((first, rest)) => std::iter::once(*first).chain(odds(rest)).collect(),
            None => vec![],
        }
    }

    fn odds(items: &[u8]) -> Vec<u8> {
        if items.is_empty() { vec![] } else { evens(&items[1..]) }
    }

    #[lens]
    fn separate(results: &[Result<u8, char>]) -> (Vec<u8>, Vec<char>) {
        let [first, rest @ ..] = results else { return (vec![], vec![]) };
        let (mut values, mut errors) = separate(rest);
        match first {
            Ok(value) => values.insert(0, *value),
            Err(error) => errors.insert(0, *error),
        }
        (values, errors)
    }

    #[lens]
    fn pairs(items: &[u8]) -> Vec<(u8, u8)> {
        match items {
            [a, b, rest @ ..] => {
                let mut all = vec![(*a, *b)];
                all.extend(pairs(rest));
                all
            }
            _ => Vec::new(),
        }
    }

    #[lens]
    pub fn escape(text: &[char]) -> Vec<char> {
        match text {
            [] => vec![],
            ['\n', rest @ ..] => [vec!['\\', 'n'], escape(rest)].concat(),
            [special @ ('"' | '\\'), rest @ ..] => [vec!['\\', *special], escape(rest)].concat(),
            [plain, rest @ ..] => [vec![*plain], escape(rest)].concat(),
        }
    }

    #[lens]
    fn unescape(text: &[char]) -> Vec<char> {
        match text {
            [] => vec![],
            ['\\', letter, rest @ ..] | [letter, rest @ ..] => [vec![*letter], unescape(rest)].concat(),
        }
    }

    #[lens]
    fn backwards(items: &[u8]) -> Vec<u8> {
        fn onto(mut done: Vec<u8>, items: &[u8]) -> Vec<u8> {
            let [first, rest @ ..] = items else { return done };
            done.insert(0, *first);
            onto(done, rest)
        }
        onto(Vec::new(), items)
    }

    #[lens]
    fn keys(entries: &[(u8, char)]) -> Vec<u8> {
        match entries {
            [] => vec![],
            [rest @ .., (key, _)] => {
                let mut keys = keys(rest);
                keys.push(*key);
                keys
            }
        }
    }

    #[lens]
    fn firsts(entries: &[(u8, char)]) -> Vec<u8> {
        match entries {
            [] => vec![],
            [(key, _), rest @ ..] => [vec![*key], firsts(rest)].concat(),
        }
    }

    #[lens]
    fn bits(number: u8) -> Vec<u8> {
        if number == 0 { vec![] } else { [vec![number % 2], bits(number / 2)].concat() }
    }

    #[example(source = ([(1, 'a'), (2, 'b'), (3, 'c')], 2), view = 'a', updated = ([(1, 'a'), (2, 'b'), (3, 'c')], 1))]
    #[example(source = ([(1, 'a'), (2, 'b'), (3, 'c')], 2), view = 'c', updated = ([(1, 'a'), (2, 'b'), (3, 'c')], 3))]
    fn lookup(table: &[(u8, char)], key: u8) -> char {
        let [(found, value), rest @ ..] = table else { panic!("no such key") };
        if *found == key { *value } else { lookup(rest, key) }
    }

    #[example(source = ([1, 2, 3, 4], [5]), view = [6, 2], updated = ([6], [2]))]
    #[example(source = ([1, 2, 3, 4], [5, 6]), view = [6, 2, 3], updated = ([6], [2, 3]))]
    #[example(source = ([1], [2, 3]), view = [4, 5, 6, 7], updated = ([4, 5], [6, 7]))]
    fn append(front: &[u8], back: &[u8]) -> Vec<u8> {
        match front {
            [] => back.to_vec(),
            [first, rest @ ..] => [vec![*first], append(rest, back)].concat(),
        }
    }
);

sample!(enum Tree: Leaf, Node(_, _, _));
sample!(enum Shape: Tip, Fork(_, _, _));
sample!(Folder: name, hidden, children);
sample!(Entry: name, children);

laws! {
    shape: ShapeLens::new(), shape, reach(100);
    mirror: MirrorLens::new(), |s| mirror(s.clone()), reach(100);
    in_order: InOrderLens::new(), in_order, reach(100);
    search: SearchLens::new(4), |s| search(s, 4), reach(100);
    listing: ListingLens::new(), listing, reach(100);
    evens: EvensLens::new(), |s| evens(s), reach(100);
    separate: SeparateLens::new(), |s| separate(s), reach(100);
    pairs: PairsLens::new(), |s| pairs(s), reach(100);
    escape: EscapeLens::new(), |s| escape(s), reach(100);
    unescape: UnescapeLens::new(), |s| unescape(s), reach(100);
    backwards: BackwardsLens::new(), |s| backwards(s), reach(100);
    keys: KeysLens::new(), |s| keys(s), reach(100);
    append: AppendLens::new(), |(front, back)| append(front, back), reach(100);
    bits: BitsLens::new(), |&s| bits(s), reach(100);
}

fn node(left: Tree, key: u8, value: &str, right: Tree) -> Tree {
    Tree::Node(Box::new(left), (key, value.into()), Box::new(right))
}

fn single(key: u8, value: &str) -> Tree {
    node(Tree::Leaf, key, value, Tree::Leaf)
}

#[test]
fn written_recursion_pairs_items_by_position() {
    assert_eq!(put(FirstsLens::new(), vec![(1, 'a'), (2, 'b')], vec![2]), [(2, 'a')]);
    assert_eq!(put(EvensLens::new(), vec![1, 2, 3, 4], vec![7, 8]), [7, 2, 8, 4]);
}

#[test]
fn a_flattened_tree_keeps_its_shape() {
    let tree = |[a, b, c]: [u8; 3]| node(single(a, "left"), b, "top", single(c, "right"));
    assert_eq!(put(InOrderLens::new(), tree([1, 2, 3]), vec![4, 5, 6]), tree([4, 5, 6]));
}

#[test]
fn a_search_tree_grows_where_the_search_ended() {
    let grown = put(SearchLens::new(2), single(5, "five"), Some("two".into()));
    assert_eq!(grown, node(single(2, "two"), 5, "five", Tree::Leaf));
}

#[test]
fn hidden_children_stay_in_their_folder_when_it_moves() {
    let folder = |name: &str, hidden, children| Folder { name: name.into(), hidden, children };
    let [docs, code] =
        [folder("docs", false, vec![]), folder("code", false, vec![folder(".git", true, vec![])])];
    let root = folder("/", false, vec![docs.clone(), code.clone()]);
    assert_eq!(edited(ListingLens::new(), root, |view| view.children.reverse()).children, [code, docs]);
}

#[test]
fn two_results_keep_their_interleaving() {
    let updated = put(SeparateLens::new(), vec![Ok(1), Err('a'), Ok(2)], (vec![5, 6], vec!['z']));
    assert_eq!(updated, [Ok(5), Err('z'), Ok(6)]);
}

#[test]
fn a_leftover_item_survives() {
    assert_eq!(put(PairsLens::new(), vec![1, 2, 9], vec![(3, 4)]), [3, 4, 9]);
    assert_eq!(put(PairsLens::new(), vec![1, 2, 9], vec![]), [9]);
}

#[test]
fn a_needless_escape_survives_an_edit_elsewhere() {
    assert_eq!(put(UnescapeLens::new(), vec!['\\', 'a', 'b'], vec!['a', 'c']), ['\\', 'a', 'c']);
}

#[test]
fn examples_move_the_key_of_a_lookup() {
    let table = vec![(7, 'x'), (8, 'y'), (9, 'z')];
    assert_eq!(put(LookupLens::new(), (table.clone(), 9), 'x'), (table, 7));
}

#[test]
fn examples_keep_the_length_of_the_second_list() {
    assert_eq!(put(AppendLens::new(), (vec![1], vec![2, 3]), vec![9, 8, 7, 6]), (vec![9, 8], vec![7, 6]));
}
