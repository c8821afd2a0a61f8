//! Finds the name under which the user's crate depends on `synbit`.

use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use quote::quote;
use toml::de::{DeTable, DeValue};

const PACKAGE: &str = "synbit";

pub fn facade_path() -> TokenStream {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let is_build_script =
        std::env::var("CARGO_CRATE_NAME").is_ok_and(|name| name.starts_with("build_script_"));
    let name = alias(&folder, is_build_script).as_deref().unwrap_or(PACKAGE).replace('-', "_");
    let spellings = [name.clone(), format!("r#{name}"), PACKAGE.into()];
    let name = spellings.iter().find_map(|name| syn::parse_str::<syn::Ident>(name).ok());
    quote!(::#name)
}

fn alias(folder: &Path, is_build_script: bool) -> Option<String> {
    let read = |folder: &Path| std::fs::read_to_string(folder.join("Cargo.toml")).ok();
    let text = read(folder)?;
    let manifest = parse(&text)?;
    // Only an inherited dependency needs the manifest of the workspace.
    let root = || {
        let root =
            folder.join(at(&manifest, &["package", "workspace"]).and_then(DeValue::as_str).unwrap_or(""));
        root.ancestors()
            .filter_map(read)
            .find(|text| parse(text).is_some_and(|own| own.get("workspace").is_some()))
    };
    let root = dependencies(&manifest, is_build_script)
        .any(|(_, entry)| entry.get("workspace").is_some())
        .then(root)
        .flatten();
    alias_in(&manifest, &parse(root.as_deref().unwrap_or(""))?, is_build_script)
}

fn parse(text: &str) -> Option<DeValue<'_>> {
    Some(DeValue::Table(DeTable::parse(text).ok()?.into_inner()))
}

fn at<'v, 't>(value: &'v DeValue<'t>, path: &[&str]) -> Option<&'v DeValue<'t>> {
    path.iter().try_fold(value, |value, key| Some(value.get(*key)?.get_ref()))
}

fn entries<'v, 't>(table: Option<&'v DeValue<'t>>) -> impl Iterator<Item = (&'v str, &'v DeValue<'t>)> {
    table
        .and_then(DeValue::as_table)
        .into_iter()
        .flatten()
        .map(|(key, value)| (key.get_ref().as_ref(), value.get_ref()))
}

/// The dependencies that the crate being built may have, the surest first.
fn dependencies<'v, 't>(
    manifest: &'v DeValue<'t>,
    is_build_script: bool,
) -> impl Iterator<Item = (&'v str, &'v DeValue<'t>)> {
    let lists: &[&str] = match is_build_script {
        true => &["build-dependencies", "build_dependencies"],
        false => &["dependencies", "dev-dependencies", "dev_dependencies"],
    };
    lists.iter().flat_map(move |list| {
        let targets = entries(at(manifest, &["target"])).map(|(_, target)| target);
        std::iter::once(manifest).chain(targets).flat_map(move |scope| entries(at(scope, &[list])))
    })
}

/// The key of the dependency on the package. One that is inherited has its package in the workspace's `root`.
fn alias_in(manifest: &DeValue<'_>, root: &DeValue<'_>, is_build_script: bool) -> Option<String> {
    dependencies(manifest, is_build_script).find_map(|(key, entry)| {
        let inherited = entry.get("workspace").and(at(root, &["workspace", "dependencies", key]));
        let package = at(inherited.unwrap_or(entry), &["package"]).and_then(DeValue::as_str);
        (package.unwrap_or(key) == PACKAGE).then(|| key.to_string())
    })
}

#[test]
fn a_renamed_dependency_is_found_in_each_form() {
    let root = parse("[workspace.dependencies]\nshared = { package = 'synbit', path = '.' }").unwrap();
    let cases = [
        ("[dependencies]\nbx = { package = 'synbit', version = '0.1' }", Some("bx")),
        ("[dev-dependencies.my-lenses]\npackage = 'synbit'", Some("my-lenses")),
        ("[target.'cfg(unix)'.dependencies]\nbx.package = 'synbit'", Some("bx")),
        ("[dependencies]\nserde = '1'\nshared.workspace = true", Some("shared")),
        ("[dependencies.synbit]\nversion = '0.1'", Some("synbit")),
        ("[dependencies]\nshared = '1'", None),
        ("[features]\nsynbit = ['dep:bx']\n[dependencies]\nbx.package = 'synbit'", Some("bx")),
        ("[package.metadata]\nsince = 2024-05-01\n[dependencies]\nbx.package = 'synbit'", Some("bx")),
        ("\u{feff}[dev_dependencies]\nbx = {\n  package = 'synbit',\n}", Some("bx")),
        ("[build-dependencies]\nsynbit = '0.1'\n[target.x.dependencies]\nbx.package = 'synbit'", Some("bx")),
    ];
    for (manifest, alias) in cases {
        assert_eq!(alias_in(&parse(manifest).unwrap(), &root, false).as_deref(), alias, "{manifest}");
    }
}
