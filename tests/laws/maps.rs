//! Maps and sets.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use crate::support::{applied, edited, keyed, put, refusal, strings};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Account {
        name: String,
        active: bool,
        pin: u16,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Row {
        number: u32,
        name: String,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Registry {
        accounts: HashMap<u32, Account>,
        // Neither of these could be opened.
        labels: HashMap<&'static str, u8>,
        hooks: BTreeMap<u8, [&'static str; 2]>,
    }

    #[lens]
    fn account_name(registry: &Registry, #[fixed] number: u32) -> Option<String> {
        registry.accounts.get(&number).map(|account| account.name.clone())
    }

    #[lens]
    fn setting(
        sections: &BTreeMap<String, HashMap<String, String>>,
        #[fixed] section: &str,
    ) -> Option<String> {
        sections.get(section)?.get("fig").cloned()
    }

    #[lens]
    fn sorted_rows(accounts: &HashMap<u32, Account>) -> Vec<Row> {
        let mut rows: Vec<_> = accounts
            .iter()
            .map(|(number, account)| Row { number: *number, name: account.name.clone() })
            .collect();
        rows.sort_by_key(|row| row.number);
        rows
    }

    #[lens]
    fn unsorted_keys(stock: &HashMap<u32, u8>) -> Vec<u32> {
        stock.keys().copied().collect()
    }

    #[lens]
    fn active_names(accounts: &BTreeMap<u32, Account>) -> BTreeMap<u32, String> {
        accounts
            .iter()
            .filter(|(_, account)| account.active)
            .map(|(number, account)| (*number, account.name.clone()))
            .collect()
    }

    #[lens]
    fn amounts(stock: &BTreeMap<String, u32>) -> Vec<u32> {
        stock.values().copied().collect()
    }

    #[lens]
    fn products(stock: &BTreeMap<String, u32>) -> Vec<String> {
        stock.keys().cloned().collect()
    }

    #[lens]
    fn pins(accounts: &[Account]) -> HashMap<String, u16> {
        let mut pins = HashMap::new();
        for account in accounts {
            pins.insert(account.name.clone(), account.pin);
        }
        pins
    }

    #[lens]
    fn public(headers: &HashMap<String, String>) -> HashMap<String, String> {
        let mut public = headers.clone();
        public.remove("kiwi");
        public.retain(|name, _| !name.starts_with('L'));
        public
    }

    #[lens]
    fn with_host(headers: &BTreeMap<String, String>, host: &str) -> BTreeMap<String, String> {
        let mut all = headers.clone();
        all.insert("host".to_string(), host.to_string());
        all
    }

    #[lens]
    fn as_map(account: &Account) -> HashMap<String, String> {
        HashMap::from([
            ("name".to_string(), account.name.clone()),
            ("pin".to_string(), account.pin.to_string()),
        ])
    }

    #[lens]
    fn by_state(accounts: &[Account]) -> HashMap<bool, Vec<String>> {
        let mut groups: HashMap<bool, Vec<String>> = HashMap::new();
        for account in accounts {
            groups.entry(account.active).or_default().push(account.name.clone());
        }
        groups
    }

    #[lens]
    fn tally(words: &[String]) -> (Vec<String>, BTreeMap<String, u32>) {
        let mut counts = BTreeMap::new();
        for word in words {
            *counts.entry(word.clone()).or_insert(0) += 1;
        }
        (words.to_vec(), counts)
    }

    #[lens]
    fn checklist(chosen: &HashSet<String>, #[fixed] options: &[String]) -> Vec<(String, bool)> {
        options.iter().map(|option| (option.clone(), chosen.contains(option))).collect()
    }

    #[lens]
    fn tag_line(tags: &BTreeSet<String>) -> String {
        tags.iter().cloned().collect::<Vec<_>>().join(",")
    }

    #[lens]
    fn volume(levels: &HashMap<String, u8>) -> u8 {
        *levels.get("fig").unwrap_or(&5)
    }

    #[lens]
    fn indexed(levels: &BTreeMap<u8, (u8, u8)>) -> u8 {
        levels[&1].0
    }

    #[example(source = [], view = [(1, "a")], updated = [(1, Account { name: "a", active: false, pin: 1234 })])]
    fn taught(accounts: &HashMap<u32, Account>) -> HashMap<u32, String> {
        accounts.iter().map(|(&number, account)| (number, account.name.clone())).collect()
    }
);

sample!(Account: name, active, pin);
sample!(Row: number, name);

laws! {
    setting: SettingLens::new("kiwi".into()), |source| setting(source, "kiwi"), reach(100);
    sorted_rows: SortedRowsLens::new(), sorted_rows, reach(100);
    active_names: ActiveNamesLens::new(), active_names, reach(60);
    pins: PinsLens::new(), |source| pins(source), reach(100);
    public: PublicLens::new(), public, reach(100);
    with_host: WithHostLens::new(), |(headers, host)| with_host(headers, host), reach(100);
    as_map: AsMapLens::new(), as_map, reach(100);
    by_state: ByStateLens::new(), |source| by_state(source), reach(100);
    tally: TallyLens::new(), |source| tally(source), reach(100);
    volume: VolumeLens::new(), volume, reach(100);
    indexed: IndexedLens::new(), indexed, reach(100), sources(|random| [(1, random.any()), random.any()].into());
    taught: TaughtLens::new(), taught, reach(100);
}

fn account(name: &str, active: bool, pin: u16) -> Account {
    Account { name: name.into(), active, pin }
}

fn accounts<C: FromIterator<(u32, Account)>>() -> C {
    [(1, account("ann", true, 11)), (2, account("bo", false, 22)), (3, account("cy", true, 33))]
        .into_iter()
        .collect()
}

#[test]
fn one_entry_changes_and_the_others_stay() {
    let registry =
        Registry { accounts: accounts(), labels: [("a", 1)].into(), hooks: [(1, ["b", "c"])].into() };
    let mut wanted = registry.clone();
    wanted.accounts.insert(2, account("bob", false, 22));
    assert_eq!(put(AccountNameLens::new(2), registry.clone(), Some("bob".into())), wanted);
    wanted.accounts.remove(&2);
    assert_eq!(put(AccountNameLens::new(2), registry, None), wanted);
}

#[test]
fn a_nested_lookup_makes_its_section_and_leaves_it() {
    let (lens, section) = (SettingLens::new("net".into()), |entries: &[(&'static str, &str)]| {
        keyed::<HashMap<_, String>, _>(entries.to_vec())
    });
    assert_eq!(put(&lens, BTreeMap::new(), Some("1".into())), keyed([("net", section(&[("fig", "1")]))]));
    let both = keyed([("net", section(&[("fig", "1"), ("other", "2")]))]);
    assert_eq!(put(&lens, both, None), keyed([("net", section(&[("other", "2")]))]));
}

#[test]
fn the_key_of_a_map_is_the_key_of_its_rows() {
    let swapped = edited(SortedRowsLens::new(), accounts(), |rows| {
        (rows[0].name, rows[2].name) = ("cy".into(), "ann".into());
        rows.remove(1);
    });
    assert_eq!(swapped, [(1, account("cy", true, 11)), (3, account("ann", true, 33))].into());
    assert!(
        refusal(SortedRowsLens::new(), accounts(), |rows| rows[2].number = 2)
            .contains("key of another entry")
    );
}

#[test]
fn a_hidden_entry_is_not_overwritten() {
    let message = refusal(ActiveNamesLens::new(), accounts(), |names| drop(names.insert(2, "new".into())));
    assert!(message.contains("key of another entry"), "{message}");
    let renamed = edited(ActiveNamesLens::new(), accounts(), |names| drop(names.insert(3, "cyd".into())));
    assert_eq!((&renamed[&2], &renamed[&3]), (&account("bo", false, 22), &account("cyd", true, 33)));
}

#[test]
fn a_view_in_hash_order_reads_back_or_is_refused() {
    let (lens, stock) = (UnsortedKeysLens::new(), (0..20).map(|key| (key, 7)).collect());
    let mut keys = unsorted_keys(&stock);
    keys.remove(3);
    assert_eq!(unsorted_keys(&lens.put(&stock, &keys).unwrap()), keys);
    keys.reverse();
    assert!(lens.put(&stock, &keys).unwrap_err().to_string().contains("order"));
}

#[test]
fn keys_and_values_keep_each_other() {
    let stock = || keyed::<BTreeMap<_, u32>, _>([("fig", 1_u32), ("kiwi", 2)]);
    assert_eq!(put(AmountsLens::new(), stock(), vec![1, 5]), keyed([("fig", 1_u32), ("kiwi", 5)]));
    assert_eq!(put(AmountsLens::new(), stock(), vec![2, 1]), keyed([("fig", 2_u32), ("kiwi", 1)]));
    assert_eq!(
        put(ProductsLens::new(), stock(), strings(["fig", "kiwis"])),
        keyed([("fig", 1_u32), ("kiwis", 2)])
    );
    let renamed = applied(ProductsLens::new(), stock(), |names| names[0] = "plum".into());
    assert_eq!(renamed, keyed([("plum", 1_u32), ("kiwi", 2)]));
}

#[test]
fn a_map_that_a_loop_fills_keeps_the_order_of_its_items() {
    let source = vec![account("zed", true, 1), account("ann", false, 2)];
    let updated = put(PinsLens::new(), source, keyed([("ann", 3_u16), ("zed", 1), ("bo", 4)]));
    assert_eq!(updated, [account("zed", true, 1), account("ann", false, 3), account("bo", false, 4)]);
}

#[test]
fn removed_entries_are_hidden_data() {
    let headers = keyed([("kiwi", "1"), ("Lang", "2"), ("a", "3")]);
    assert_eq!(
        put(PublicLens::new(), headers, keyed([("b", "4")])),
        keyed([("kiwi", "1"), ("Lang", "2"), ("b", "4")])
    );
}

#[test]
fn an_inserted_entry_goes_back_to_where_it_came_from() {
    let updated = put(
        WithHostLens::new(),
        (keyed([("a", "1")]), "x".into()),
        keyed([("a", "1"), ("host", "y"), ("z", "2")]),
    );
    assert_eq!(updated, (keyed([("a", "1"), ("z", "2")]), "y".into()));
    assert_eq!(
        put(AsMapLens::new(), account("a", true, 1), keyed([("pin", "2"), ("name", "b")])),
        account("b", true, 2)
    );
}

#[test]
fn an_item_moves_between_groups() {
    let source = vec![account("ann", true, 1), account("bo", true, 2)];
    let updated =
        put(ByStateLens::new(), source, [(true, strings(["bo"])), (false, strings(["ann"]))].into());
    assert_eq!(updated, [account("ann", false, 1), account("bo", true, 2)]);
}

#[test]
fn membership_is_a_row_of_boxes() {
    let lens = ChecklistLens::new(strings(["a", "b"]));
    let chosen = put(lens, ["a".into(), "z".into()].into(), keyed([("a", false), ("b", true)]));
    assert_eq!(chosen, ["b".into(), "z".into()].into());
    assert_eq!(put(TagLineLens::new(), BTreeSet::new(), "a,b".into()), ["a".into(), "b".into()].into());
    assert_eq!(
        applied(TagLineLens::new(), ["m".into()].into(), |line| *line = "m,b".into()),
        ["b".into(), "m".into()].into()
    );
}

#[test]
fn an_example_writes_a_map_as_a_list() {
    assert_eq!(
        put(TaughtLens::new(), HashMap::new(), [(5, "e".into())].into()),
        [(5, account("e", false, 1234))].into()
    );
}
