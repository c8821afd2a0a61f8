//! Request handlers and forms that use several options together.

use std::collections::{BTreeMap, HashMap};

use synbit::{ErrorKind, Lens};

use crate::places;

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Account {
        id: u64,
        mail: String,
        is_admin: bool,
        api_key: String,
        age: u8,
        postcode: Option<u32>,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Profile {
        id: u64,
        mail: String,
        role: String,
        api_key: String,
    }

    #[put(|_, typed| Ok(typed.clone()))]
    fn hint(key: &str) -> String {
        key.chars().take(3).collect()
    }

    #[lens(read_only(id, role), write_only(api_key))]
    fn profile(account: &Account) -> Profile {
        let role = if account.is_admin { "admin" } else { "member" };
        Profile {
            id: account.id,
            mail: account.mail.clone(),
            role: role.into(),
            api_key: hint(&account.api_key),
        }
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Signup {
        age: String,
        postcode: String,
        tab: u8,
    }

    #[lens(local(tab))]
    fn signup(account: &Account) -> Signup {
        let postcode = account.postcode.map(|code| format!("{code:05}")).unwrap_or_default();
        Signup { age: account.age.to_string(), postcode, tab: 0 }
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Item {
        id: u32,
        sku: String,
        cents: u32,
        count: u32,
        cost: u32,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Line {
        id: u32,
        sku: String,
        cents: u32,
        count: u32,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Cart {
        lines: Vec<Line>,
        total: u32,
    }

    #[lens(read_only(lines.cents, lines.sku))]
    fn cart(items: &[Item]) -> Cart {
        let mut cart = Cart { lines: Vec::new(), total: 0 };
        for item in items {
            cart.total += item.cents * item.count;
            cart.lines.push(Line {
                id: item.id,
                sku: item.sku.clone(),
                cents: item.cents,
                count: item.count,
            });
        }
        cart
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Note {
        owner: String,
        body: String,
        is_deleted: bool,
        edits: u32,
    }

    #[lens(confined)]
    #[on_edit(Note, edits = old.edits + 1)]
    fn notes(all: &BTreeMap<u32, Note>, #[fixed] me: &str) -> BTreeMap<u32, String> {
        all.iter()
            .filter(|(_, note)| note.owner == me && !note.is_deleted)
            .map(|(id, note)| (*id, note.body.clone()))
            .collect()
    }

    #[lens]
    fn preferences(all: &HashMap<String, String>) -> (Option<String>, Option<u16>) {
        (all.get("theme").cloned(), all.get("width").and_then(|width| width.parse().ok()))
    }

    #[derive(Debug, Clone, Copy, PartialEq)]
    enum Stage {
        Draft,
        Review,
        Live,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Post {
        id: u32,
        stage: Stage,
        score: u32,
        author: String,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Listed {
        id: u32,
        stage: String,
        score: u32,
    }

    #[lens(confined, read_only(id))]
    fn unpublished(posts: &[Post]) -> Vec<Listed> {
        let name = |stage| match stage {
            Stage::Draft => "draft",
            Stage::Review => "review",
            Stage::Live => "live",
        };
        let mut rows: Vec<_> = posts
            .iter()
            .filter(|post| post.stage != Stage::Live)
            .map(|post| Listed { id: post.id, stage: name(post.stage).to_string(), score: post.score })
            .collect();
        rows.sort_by_key(|row| std::cmp::Reverse(row.score));
        rows
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Server {
        host: String,
        port: u16,
    }

    #[lens(read_only(host))]
    fn server(line: &str) -> Option<Server> {
        let (host, port) = line.split('#').next()?.trim().rsplit_once(':')?;
        Some(Server { host: host.to_string(), port: port.parse().ok()? })
    }

    #[lens]
    fn tag_field(tags: &[String]) -> (String, usize) {
        (tags.join(", "), tags.len())
    }

    #[lens]
    fn shifts(week: &[(u8, Vec<(String, u8)>)]) -> Vec<Vec<String>> {
        week.iter().map(|(_, staff)| staff.iter().map(|(name, _)| name.clone()).collect()).collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Rights {
        can_read: bool,
        can_write: bool,
        is_owner: bool,
    }

    #[lens(read_only(is_owner))]
    fn rights(bits: &u8) -> Rights {
        Rights { can_read: bits & 1 != 0, can_write: bits & 2 != 0, is_owner: bits & 0x80 != 0 }
    }
);

/// What `apply` makes of `source` for an edit, or the places of its errors.
fn sent<L: Lens<Source: Clone>>(
    lens: L,
    source: &L::Source,
    edit: impl FnOnce(&mut L::View),
) -> Result<L::Source, String> {
    let (mut source, mut view) = (source.clone(), lens.get(source).unwrap());
    edit(&mut view);
    lens.apply(&mut source, &view).map(|_| source).map_err(|error| places(&error).join(" "))
}

type Edit<'e, V> = &'e dyn Fn(&mut V);

/// What `merge` makes of two edits that have started from the view of `source`.
fn merged<L: Lens<Source: Clone, View: Clone>>(
    lens: L,
    source: &L::Source,
    edits: [Edit<'_, L::View>; 2],
) -> Result<L::Source, ErrorKind> {
    let (mut source, base) = (source.clone(), lens.get(source).unwrap());
    for edit in edits {
        let mut view = base.clone();
        edit(&mut view);
        lens.merge(&mut source, &base, &view).map_err(|error| error.kind())?;
    }
    Ok(source)
}

fn account() -> Account {
    Account {
        id: 4,
        mail: "a@b.org".into(),
        is_admin: false,
        api_key: "key-123456".into(),
        age: 30,
        postcode: None,
    }
}

#[test]
fn a_profile_takes_a_new_key_and_no_new_role() {
    let stored = sent(ProfileLens::new(), &account(), |own| own.api_key = "new-98765".into());
    assert_eq!(stored, Ok(Account { api_key: "new-98765".into(), ..account() }));
    let stored = sent(ProfileLens::new(), &account(), |own| own.mail = "c@b.org".into());
    assert_eq!(stored, Ok(Account { mail: "c@b.org".into(), ..account() }));
    let stored = sent(ProfileLens::new(), &account(), |own| (own.id, own.role) = (1, "admin".into()));
    assert_eq!(stored, Err("view.id view.role".into()));
}

#[test]
fn a_form_with_a_tab_reports_both_numbers() {
    let fill = |age: &str, postcode: &str| Signup { age: age.into(), postcode: postcode.into(), tab: 2 };
    let stored = sent(SignupLens::new(), &account(), |own| *own = fill("31", "01234"));
    assert_eq!(stored, Ok(Account { age: 31, postcode: Some(1234), ..account() }));
    assert_eq!(
        sent(SignupLens::new(), &account(), |own| *own = fill("300", "x")),
        Err("view.age view.postcode".into())
    );
}

#[test]
fn a_cart_keeps_its_prices() {
    let item = |id, count| Item { id, sku: format!("s{id}"), cents: 100 * id, count, cost: 7 };
    let items = vec![item(1, 1), item(2, 1)];
    assert_eq!(sent(CartLens::new(), &items, |own| own.lines[1].count = 3), Ok(vec![item(1, 1), item(2, 3)]));
    assert_eq!(
        sent(CartLens::new(), &items, |own| own.lines[1].cents = 1),
        Err("view.lines[1].cents".into())
    );
    assert!(sent(CartLens::new(), &items, |own| own.total = 1).is_err());
    let both =
        merged(CartLens::new(), &items, [&|own| _ = own.lines.remove(0), &|own| own.lines[1].count = 5]);
    assert_eq!(both, Ok(vec![item(2, 5)]));
}

#[test]
fn a_note_cannot_take_the_key_of_anothers() {
    let note = |owner: &str, body: &str, edits| Note {
        owner: owner.into(),
        body: body.into(),
        is_deleted: false,
        edits,
    };
    let (all, lens) = (BTreeMap::from([(1, note("ann", "a", 0)), (2, note("bo", "b", 0))]), || {
        NotesLens::new("ann".into())
    });
    assert!(sent(lens(), &all, |own| _ = own.insert(2, "mine".into())).is_err());
    let stored = sent(lens(), &all, |own| own.extend([(1, "z".into()), (3, "c".into())]));
    assert_eq!(
        stored,
        Ok([(1, note("ann", "z", 1)), (2, note("bo", "b", 0)), (3, note("ann", "c", 0))].into())
    );
}

#[test]
fn two_devices_set_different_preferences() {
    let all = |pairs: &[(&str, &str)]| {
        HashMap::from_iter(pairs.iter().map(|&(key, value)| (key.to_string(), value.to_string())))
    };
    let (old, lens) = (all(&[("theme", "light"), ("seen", "yes")]), PreferencesLens::new());
    assert_eq!(
        merged(lens, &old, [&|own| own.0 = None, &|own| own.1 = Some(80)]),
        Ok(all(&[("seen", "yes"), ("width", "80")]))
    );
    assert_eq!(
        merged(lens, &old, [&|own| own.0 = None, &|own| own.0 = Some("dark".into())]),
        Err(ErrorKind::Conflict)
    );
}

#[test]
fn an_editor_ranks_posts_and_cannot_publish() {
    let post = |id, stage, score| Post { id, stage, score, author: format!("author {id}") };
    let (posts, lens) = (
        vec![post(1, Stage::Draft, 5), post(2, Stage::Live, 7), post(3, Stage::Draft, 9)],
        UnpublishedLens::new(),
    );
    let both = merged(lens, &posts, [&|own| own[1].score = 20, &|own| own[0].stage = "review".into()]);
    assert_eq!(both, Ok(vec![post(1, Stage::Draft, 20), post(2, Stage::Live, 7), post(3, Stage::Review, 9)]));
    assert!(sent(lens, &posts, |own| own[0].stage = "live".into()).is_err());
    assert_eq!(sent(lens, &posts, |own| own[1].stage = "done".into()), Err("view[1].stage".into()));
}

#[test]
fn a_field_of_a_text_can_be_read_only() {
    let line = "db.local:5432  # primary".to_string();
    let stored = sent(ServerLens::new(), &line, |own| own.iter_mut().for_each(|own| own.port = 6000));
    assert_eq!(stored.as_deref(), Ok("db.local:6000  # primary"));
    assert!(
        sent(ServerLens::new(), &line, |own| own.iter_mut().for_each(|own| own.host = "other".into()))
            .is_err()
    );
}

#[test]
fn a_count_beside_a_text_goes_stale() {
    let stored = sent(TagFieldLens::new(), &vec!["a".into(), "b".into()], |own| own.0 = "a, b, c".into());
    assert_eq!(stored, Ok(["a", "b", "c"].map(String::from).into()));
}

#[test]
fn rows_without_keys_merge_across_lists() {
    let week = |days: [&[(&str, u8)]; 2]| {
        let staff = |day: &[(&str, u8)]| day.iter().map(|&(name, hours)| (name.to_string(), hours)).collect();
        vec![(1, staff(days[0])), (2, staff(days[1]))]
    };
    let old = week([&[("Ann", 8), ("Bo", 4)], &[("Cy", 6)]]);
    let both =
        merged(ShiftsLens::new(), &old, [&|own| _ = own[0].remove(0), &|own| own[1].push("Di".into())]);
    assert_eq!(both, Ok(week([&[("Bo", 4)], &[("Cy", 6), ("Di", 0)]])));
}

#[test]
fn one_bit_can_be_read_only() {
    let both = merged(RightsLens::new(), &0x11, [&|own| own.can_write = true, &|own| own.can_read = false]);
    assert_eq!(both, Ok(0x12));
    assert_eq!(sent(RightsLens::new(), &0x11, |own| own.is_owner = true), Err("view.is_owner".into()));
}
