//! Views as applications write them, with several features together.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::time::Duration;

use synbit::Lens;

use crate::{edited, strings};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Track {
        path: PathBuf,
        title: String,
        artist: String,
        length: Duration,
        plays: u32,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Playlist {
        name: String,
        owner: u64,
        tracks: Vec<Track>,
    }

    struct Listing {
        name: String,
        size: usize,
        songs: Vec<(String, Duration)>,
    }

    #[lens]
    fn sidebar(lists: &[Playlist]) -> Vec<Listing> {
        lists
            .iter()
            .filter(|list| !list.name.starts_with('.'))
            .map(|list| Listing {
                name: list.name.clone(),
                size: list.tracks.len(),
                songs: list
                    .tracks
                    .iter()
                    .map(|t| (format!("{} - {}", t.artist, t.title), t.length))
                    .collect(),
            })
            .collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Payment {
        Card { holder: String, token: String, label: String },
        Invoice { holder: String, terms: u16, label: String },
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Customer {
        id: u32,
        name: String,
        payments: Vec<Payment>,
        risk: u8,
    }

    #[lens]
    fn wallets(customers: &BTreeMap<String, Customer>) -> BTreeMap<String, Vec<String>> {
        let mut out = BTreeMap::new();
        for (mail, customer) in customers {
            let labels = customer.payments.iter().map(|payment| match payment {
                Payment::Card { label, .. } | Payment::Invoice { label, .. } => label.clone(),
            });
            out.insert(mail.clone(), labels.collect());
        }
        out
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Comment {
        id: u64,
        body: String,
        address: String,
        is_deleted: bool,
        replies: Vec<Comment>,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Post {
        id: u64,
        body: String,
        replies: Vec<Post>,
    }

    #[lens]
    fn thread(comments: &[Comment]) -> Vec<Post> {
        let mut posts = Vec::new();
        for c in comments {
            if c.is_deleted {
                continue;
            }
            posts.push(Post { id: c.id, body: c.body.trim().to_string(), replies: thread(&c.replies) });
        }
        posts
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Shift {
        day: u8,
        person: String,
        hours: u8,
        wage: u32,
    }

    #[lens]
    fn roster(shifts: &[Shift]) -> Vec<Vec<(String, u8)>> {
        (0..3u8)
            .map(|day| shifts.iter().filter(|s| s.day == day).map(|s| (s.person.clone(), s.hours)).collect())
            .collect()
    }

    #[lens]
    fn hosts(text: &str) -> Vec<(String, Vec<String>)> {
        text.lines()
            .filter_map(|line| {
                let line = line.split('#').next()?;
                let mut words = line.split_whitespace();
                let address = words.next()?.to_string();
                Some((address, words.map(String::from).collect()))
            })
            .collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Account {
        login: String,
        hash: Vec<u8>,
        roles: Vec<String>,
        last_seen: Option<Duration>,
    }

    struct Member {
        login: String,
        is_admin: bool,
    }

    #[lens]
    fn members(accounts: &[Account]) -> Vec<Member> {
        let mut rows: Vec<Member> = accounts
            .iter()
            .map(|a| Member { login: a.login.clone(), is_admin: a.roles.iter().any(|role| role == "admin") })
            .collect();
        rows.sort_by(|a, b| a.login.cmp(&b.login));
        rows
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Tab {
        url: String,
        history: Vec<String>,
        is_pinned: bool,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Window {
        tabs: Vec<Tab>,
        closed: Vec<Tab>,
        width: u32,
    }

    struct Strip {
        pinned: Vec<String>,
        others: Vec<String>,
    }

    #[lens]
    fn strips(windows: &[Window]) -> Vec<Strip> {
        windows
            .iter()
            .map(|w| Strip {
                pinned: w.tabs.iter().filter(|t| t.is_pinned).map(|t| t.url.clone()).collect(),
                others: w.tabs.iter().filter(|t| !t.is_pinned).map(|t| t.url.clone()).collect(),
            })
            .collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Line {
        sku: String,
        quantity: u32,
        cents: u64,
        gift_note: Option<String>,
    }

    struct Basket {
        rows: Vec<(String, u32)>,
        total: u64,
    }

    #[lens]
    fn basket(lines: &[Line]) -> Basket {
        Basket {
            rows: lines.iter().filter(|l| l.quantity > 0).map(|l| (l.sku.clone(), l.quantity)).collect(),
            total: lines.iter().map(|l| l.cents * u64::from(l.quantity)).sum(),
        }
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Service {
        image: String,
        env: HashMap<String, String>,
        replicas: u8,
    }

    #[lens]
    fn public_env(services: &[Service]) -> Vec<(String, BTreeMap<String, String>)> {
        services
            .iter()
            .map(|s| {
                let env = s
                    .env
                    .iter()
                    .filter(|(k, _)| !k.ends_with("_SECRET"))
                    .map(|(k, v)| (k.clone(), v.clone()));
                (s.image.clone(), env.collect())
            })
            .collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Block {
        Heading { text: String, anchor: String },
        Paragraph { text: String, author: u32 },
        Image { alt: String, bytes: Vec<u8> },
    }

    #[lens]
    fn contents(blocks: &[Block]) -> Vec<String> {
        let mut number = 0;
        let mut out = vec![];
        for block in blocks {
            if let Block::Heading { text, .. } = block {
                number += 1;
                out.push(format!("{number}. {text}"));
            }
        }
        out
    }
);

fn applied<L: Lens>(lens: L, mut source: L::Source, edit: impl FnOnce(&mut L::View)) -> L::Source {
    let mut view = lens.get(&source).unwrap();
    edit(&mut view);
    lens.apply(&mut source, &view).expect("the edit is accepted");
    source
}

#[test]
fn a_song_keeps_its_file_in_another_playlist_and_under_another_title() {
    let track = |title: &str, seconds| Track {
        path: format!("/music/{seconds}.ogg").into(),
        title: title.into(),
        artist: "Nina".into(),
        length: Duration::from_secs(seconds),
        plays: seconds as u32 / 10,
    };
    let list = |name: &str, owner, tracks| Playlist { name: name.into(), owner, tracks };
    let queue = list(".queue", 0, vec![track("Lilac", 99)]);
    let source = vec![
        list("Morning", 1, vec![track("Sinnerman", 600), track("Feeling God", 170)]),
        queue.clone(),
        list("Night", 2, vec![]),
    ];
    let updated = applied(SidebarLens::new(), source, |view| {
        let song = view[0].songs.remove(0);
        view[1].songs.push(song);
        view[0].songs[0].0 = "Nina - Feeling Good".into();
        view[1].name = "Late night".into();
    });
    let wanted = [
        list("Morning", 1, vec![track("Feeling Good", 170)]),
        queue,
        list("Late night", 2, vec![track("Sinnerman", 600)]),
    ];
    assert_eq!(updated, wanted);
}

#[test]
fn a_payment_keeps_its_token_when_its_neighbour_goes_and_its_label_is_corrected() {
    let card =
        |label: &str| Payment::Card { holder: "Ann".into(), token: "tok_1".into(), label: label.into() };
    let invoice = Payment::Invoice { holder: "Ann Ltd".into(), terms: 30, label: "Office".into() };
    let customer = |payments| {
        BTreeMap::from([("a@x".to_string(), Customer { id: 7, name: "Ann".into(), payments, risk: 2 })])
    };
    let updated = edited(WalletsLens::new(), customer(vec![invoice, card("Privat Visa")]), |view| {
        view.insert("a@x".into(), vec!["Private Visa".into()]);
    });
    assert_eq!(updated, customer(vec![card("Private Visa")]));
}

#[test]
fn a_reply_takes_its_deleted_replies_to_another_level() {
    let comment = |id, body: &str, replies| Comment {
        id,
        body: body.into(),
        address: format!("10.0.0.{id}"),
        is_deleted: body.is_empty(),
        replies,
    };
    let reply = |body| comment(2, body, vec![comment(3, "", vec![comment(4, "below", vec![])])]);
    let source = vec![comment(1, "first ", vec![reply("off topic"), comment(5, "", vec![])])];
    let updated = edited(ThreadLens::new(), source, |view| {
        let moved = view[0].replies.remove(0);
        view.push(Post { body: "a topic".into(), ..moved });
    });
    assert_eq!(updated, [comment(1, "first ", vec![comment(5, "", vec![])]), reply("a topic")]);
}

#[test]
fn a_shift_keeps_its_wage_on_another_day() {
    let shift = |day, person: &str, hours, wage| Shift { day, person: person.into(), hours, wage };
    let source = vec![shift(0, "Ann", 8, 21), shift(1, "Bo", 8, 19), shift(6, "Cy", 4, 30)];
    let mut updated = edited(RosterLens::new(), source, |view| {
        let moved = view[0].remove(0);
        view[2].push(moved);
        view[1][0].1 = 6;
    });
    updated.sort_by_key(|shift| shift.wage);
    assert_eq!(updated, [shift(1, "Bo", 6, 19), shift(2, "Ann", 8, 21), shift(6, "Cy", 4, 30)]);
}

#[test]
fn a_host_keeps_its_comment_when_its_address_changes_and_the_line_before_goes() {
    let source = "# local\n10.0.0.1  old  # retired\n10.0.0.2  db db.lan  # ask Bo\n";
    let updated = edited(HostsLens::new(), source, |view| {
        view.remove(0);
        view[0].0 = "10.0.1.7".into();
    });
    assert_eq!(updated, "# local\n10.0.1.7  db db.lan  # ask Bo\n");
}

#[test]
fn an_account_keeps_its_hash_when_a_corrected_login_sorts_elsewhere() {
    let account = |login: &str, hash, role| Account {
        login: login.into(),
        hash: vec![hash; 4],
        roles: strings([role]),
        last_seen: Some(Duration::from_secs(hash.into())),
    };
    let source =
        vec![account("maria", 1, "ops"), account("katherine", 2, "dev"), account("dmitri", 3, "admin")];
    let updated = applied(MembersLens::new(), source, |view| {
        view[1].login = "catherine".into();
        view.remove(2);
    });
    assert_eq!(updated, [account("catherine", 2, "dev"), account("dmitri", 3, "admin")]);
}

#[test]
fn a_tab_keeps_its_history_when_it_is_pinned_in_another_window() {
    let tab =
        |url: &str, is_pinned| Tab { url: url.into(), history: vec![format!("{url}/login")], is_pinned };
    let window = |width, tabs| Window { tabs, closed: vec![tab("gone.org", false)], width };
    let source = vec![window(800, vec![tab("mail.org", false)]), window(600, vec![tab("news.org", false)])];
    let updated = edited(StripsLens::new(), source, |view| {
        let url = view[0].others.remove(0);
        view[1].pinned.push(url);
    });
    assert_eq!(updated[0], window(800, vec![]));
    let mut second = updated[1].clone();
    second.tabs.sort_by_key(|tab| !tab.is_pinned);
    assert_eq!(
        (updated.len(), second),
        (2, window(600, vec![tab("mail.org", true), tab("news.org", false)]))
    );
}

#[test]
fn a_line_keeps_its_price_when_its_quantity_takes_that_of_a_removed_one() {
    let line = |sku: &str, quantity, cents| Line {
        sku: sku.into(),
        quantity,
        cents,
        gift_note: Some(sku.to_uppercase()),
    };
    let source = vec![line("tea", 2, 450), line("saved", 0, 99), line("cup", 1, 1200), line("pot", 3, 3000)];
    let updated =
        applied(BasketLens::new(), source, |view| view.rows = vec![("cup".into(), 2), ("pot".into(), 0)]);
    assert_eq!(updated, [line("saved", 0, 99), line("cup", 2, 1200), line("pot", 0, 3000)]);
}

#[test]
fn a_service_keeps_its_secret_through_a_new_tag_and_a_new_order() {
    let service = |image: &str, host: &str, secret: &str, replicas| Service {
        image: image.into(),
        env: [("HOST", host), ("LOG", "info"), ("DB_SECRET", secret)]
            .map(|(k, v)| (k.into(), v.into()))
            .into(),
        replicas,
    };
    let source = vec![service("api:1.4", "api.lan", "s1", 3), service("web:2.0", "web.lan", "s2", 1)];
    let updated = edited(PublicEnvLens::new(), source, |view| {
        view[0].0 = "api:1.5".into();
        view.swap(0, 1);
    });
    assert_eq!(updated, [service("web:2.0", "web.lan", "s2", 1), service("api:1.5", "api.lan", "s1", 3)]);
}

#[test]
fn a_heading_keeps_its_anchor_when_its_number_changes() {
    let heading = |text: &str, anchor: &str| Block::Heading { text: text.into(), anchor: anchor.into() };
    let body = [
        Block::Paragraph { text: "Hello.".into(), author: 4 },
        Block::Image { alt: "map".into(), bytes: vec![1] },
    ];
    let source =
        [&[heading("Preface", "pre")], &body[..], &[heading("Instalation", "setup"), heading("Use", "use")]]
            .concat();
    let updated = edited(ContentsLens::new(), source, |view| *view = strings(["1. Installation", "2. Use"]));
    assert_eq!(updated, [&body[..], &[heading("Installation", "setup"), heading("Use", "use")]].concat());
}

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Body {
        id: u32,
        place: [i32; 3],
    }

    #[lens]
    fn heights(bodies: &[Body]) -> Vec<(u32, i32)> {
        bodies.iter().map(|body| (body.id, body.place[2])).collect()
    }
);

#[test]
fn a_record_whose_hidden_parts_are_all_nested_can_replace_another() {
    let body = |id, place| Body { id, place };
    let source = vec![body(7, [7, 4, 6]), body(5, [7, 8, 7]), body(0, [4, 7, 9]), body(4, [9, 5, 9])];
    let updated = edited(HeightsLens::new(), source, |view| *view = vec![(7, 6), (1, 4), (8, 113), (2, 7)]);
    assert_eq!(updated, [body(7, [7, 4, 6]), body(1, [0, 0, 4]), body(8, [0, 0, 113]), body(2, [7, 8, 7])]);
}
