//! `serde_json::Value` in sources and views.

use serde_json::{Value, json};
use synbit::{Lens, bx};

bx! {
    #[lens]
    fn theme(settings: &serde_json::Value) -> Option<String> {
        settings.get("editor")?.get("theme")?.as_str().map(String::from)
    }

    #[lens]
    fn ports(settings: &Value) -> Vec<u64> {
        let servers = settings["servers"].as_array();
        servers.map(|all| all.iter().filter_map(|server| server["port"].as_u64()).collect()).unwrap_or_default()
    }

    #[lens]
    fn leaves(value: &Value) -> (Option<i64>, Option<f64>, bool) {
        (value.pointer("/at/0").and_then(Value::as_i64), value["at"][1].as_f64(), value["on"].as_bool().unwrap_or(false))
    }

    #[lens]
    fn users(list: &Value) -> Vec<String> {
        let all = list.as_array().into_iter().flatten();
        all.filter(|one| one["kind"] == "user" && one.get("state").and_then(Value::as_str) == Some("on")).filter_map(|one| one["name"].as_str()).map(String::from).collect()
    }

    #[lens]
    fn scripts(package: &Value) -> Vec<(String, String)> {
        match &package["scripts"] {
            Value::Object(all) => all.iter().filter_map(|(name, line)| Some((name.clone(), line.as_str()?.to_string()))).collect(),
            _ => Vec::new(),
        }
    }

    #[lens]
    fn size(shape: &Value) -> Option<(u64, u64)> {
        if shape["box"]["kind"] != "rectangle" {
            return None;
        }
        Some((shape.get("box")?.get("wide")?.as_u64()?, shape["box"]["high"].as_u64()?))
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Note { title: String, stars: u8, due: Option<f64>, tags: Vec<String>, secret: String }

    #[lens]
    fn as_json(note: &Note) -> Value {
        json!({ "title": note.title, "meta": { "stars": note.stars, "due": note.due }, "tags": note.tags, "v": [1, null] })
    }
}

#[test]
fn a_member_is_changed_added_and_removed() {
    let put = |source: Value, theme: Option<&str>| ThemeLens::new().put(&source, &theme.map(String::from));
    let settings = json!({ "editor": { "theme": "a", "tabs": 2 }, "v": 1.5 });
    assert_eq!(
        put(settings.clone(), Some("b")),
        Ok(json!({ "editor": { "theme": "b", "tabs": 2 }, "v": 1.5 }))
    );
    assert_eq!(put(settings, None), Ok(json!({ "editor": { "tabs": 2 }, "v": 1.5 })));
    assert_eq!(put(json!({ "v": 1 }), Some("b")), Ok(json!({ "editor": { "theme": "b" }, "v": 1 })));
    assert!(put(json!({ "editor": ["kept"] }), Some("b")).is_err());
}

#[test]
fn the_items_of_an_array_keep_their_unknown_members() {
    let mut settings =
        json!({ "servers": [{ "port": 80, "host": "a" }, { "socket": "s" }, { "port": 443, "host": "b" }] });
    PortsLens::new().update(&mut settings, |ports| *ports = vec![443, 22]).unwrap();
    assert_eq!(
        settings,
        json!({ "servers": [{ "socket": "s" }, { "port": 443, "host": "b" }, { "port": 22 }] })
    );
}

#[test]
fn numbers_keep_their_kind_while_they_can() {
    let (lens, value) = (LeavesLens::new(), json!({ "at": [1, 2] }));
    assert_eq!(lens.put(&value, &(Some(-4), Some(3.0), true)), Ok(json!({ "at": [-4, 3], "on": true })));
    assert_eq!(lens.put(&value, &(Some(1), Some(2.5), false)), Ok(json!({ "at": [1, 2.5] })));
    assert!(lens.put(&value, &(Some(1), Some(f64::NAN), false)).is_err());
    assert_eq!(lens.get(&json!({ "at": [u64::MAX] })), Ok((None, None, false)));
}

#[test]
fn a_new_object_passes_its_filter() {
    let list = UsersLens::new().put(&json!([{ "kind": "bot", "name": "x" }]), &vec!["b".into()]);
    assert_eq!(
        list,
        Ok(json!([{ "kind": "bot", "name": "x" }, { "kind": "user", "state": "on", "name": "b" }]))
    );
}

#[test]
fn an_object_is_a_map() {
    let mut package = json!({ "scripts": { "a": "one", "b": 2, "c": "three" } });
    ScriptsLens::new().update(&mut package, |all| all[1] = ("d".into(), "four".into())).unwrap();
    assert_eq!(package, json!({ "scripts": { "a": "one", "b": 2, "d": "four" } }));
}

#[test]
fn a_view_is_written_with_the_macro() {
    let note = Note { title: "a".into(), stars: 1, due: None, tags: vec![], secret: "s".into() };
    let mut view = AsJsonLens::new().get(&note).unwrap();
    assert_eq!(view, as_json(&note));
    (view["meta"], view["tags"]) = (json!({ "due": 0.5, "stars": 2 }), json!(["x"]));
    let edited = Note { stars: 2, due: Some(0.5), tags: vec!["x".into()], ..note.clone() };
    assert_eq!(AsJsonLens::new().put(&note, &view), Ok(edited));
    for (member, wrong) in
        [("title", json!(1)), ("secret", json!("t")), ("meta", json!({ "due": null, "stars": 256 }))]
    {
        let mut view = view.clone();
        view[member] = wrong;
        assert!(AsJsonLens::new().put(&note, &view).is_err(), "{view}");
    }
}

#[test]
fn paths_may_share_their_first_steps() {
    let shape = |wide, high| json!({ "box": { "kind": "rectangle", "wide": wide, "high": high } });
    assert_eq!(SizeLens::new().put(&shape(1, 2), &Some((3, 4))), Ok(shape(3, 4)));
    assert_eq!(SizeLens::new().put(&json!({}), &Some((3, 4))), Ok(shape(3, 4)));
}

#[test]
fn a_number_that_is_unset_leaves_its_array_in_place() {
    assert_eq!(
        LeavesLens::new().put(&json!({ "at": [1, 2] }), &(None, Some(2.0), false)),
        Ok(json!({ "at": [null, 2] }))
    );
}
