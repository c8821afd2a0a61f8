//! Finds the name under which the user's crate depends on `synbit`.

use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use toml_span::Value;

const PACKAGE: &str = "synbit";

pub fn facade_path() -> TokenStream {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let name = format_ident!("{}", alias(&folder).as_deref().unwrap_or(PACKAGE).replace('-', "_"));
    quote!(::#name)
}

fn alias(folder: &Path) -> Option<String> {
    let read = |folder: &Path| std::fs::read_to_string(folder.join("Cargo.toml")).ok();
    let text = read(folder)?;
    // The usual case needs no parsing.
    if text.lines().any(|line| line.split([' ', '=', '.']).next() == Some(PACKAGE)) {
        return None;
    }
    let manifest = toml_span::parse(&text).ok()?;
    let root = folder.join(manifest.pointer("/package/workspace").and_then(Value::as_str).unwrap_or(""));
    let is_root = |text: &String| toml_span::parse(text).is_ok_and(|own| own.has_key("workspace"));
    let root = root.ancestors().filter_map(read).find(is_root).unwrap_or_default();
    alias_in(&manifest, &toml_span::parse(&root).ok()?)
}

/// The key of the dependency on the package. One that is inherited has its package in the workspace's `root`.
fn alias_in(manifest: &Value<'_>, root: &Value<'_>) -> Option<String> {
    let targets =
        manifest.pointer("/target").and_then(Value::as_table).into_iter().flat_map(|table| table.values());
    let lists = std::iter::once(manifest).chain(targets).flat_map(|scope| {
        ["/dependencies", "/dev-dependencies", "/build-dependencies"]
            .map(|list| scope.pointer(list)?.as_table())
    });
    lists.flatten().flatten().find_map(|(key, entry)| {
        let inherited =
            entry.pointer("/workspace").and(root.pointer(&format!("/workspace/dependencies/{key}")));
        let package = inherited.unwrap_or(entry).pointer("/package").and_then(Value::as_str);
        (package.unwrap_or(&key.name) == PACKAGE).then(|| key.name.to_string())
    })
}

#[test]
fn a_renamed_dependency_is_found_in_each_form() {
    let root =
        toml_span::parse("[workspace.dependencies]\nshared = { package = 'synbit', path = '.' }").unwrap();
    let cases = [
        ("[dependencies]\nbx = { package = 'synbit', version = '0.1' }", Some("bx")),
        ("[dev-dependencies.my-lenses]\npackage = 'synbit'", Some("my-lenses")),
        ("[target.'cfg(unix)'.dependencies]\nbx.package = 'synbit'", Some("bx")),
        ("[dependencies]\nserde = '1'\nshared.workspace = true", Some("shared")),
        ("[dependencies.synbit]\nversion = '0.1'", Some("synbit")),
        ("[dependencies]\nshared = '1'", None),
    ];
    for (manifest, alias) in cases {
        assert_eq!(alias_in(&toml_span::parse(manifest).unwrap(), &root).as_deref(), alias, "{manifest}");
    }
}
