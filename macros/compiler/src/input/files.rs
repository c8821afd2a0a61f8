//! Files that examples include.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::{Expr, LitStr};

use crate::diagnostic::{Diagnostic, Result};
use crate::limits;

/// The files that one expansion has read.
#[derive(Default)]
pub struct Files {
    read: RefCell<BTreeMap<String, LitStr>>,
    parsed: RefCell<BTreeMap<String, Rc<Expr>>>,
}

impl Files {
    pub fn bytes(&self, name: &LitStr) -> Result<Vec<u8>> {
        let fail = |reason: &dyn std::fmt::Display| {
            Diagnostic::new(name.span(), format!("cannot read `{}`: {reason}", name.value()))
        };
        // An editor may not tell where the source file is. The real build does, so this error waits for it.
        let folder =
            source_folder(name).ok_or_else(|| fail(&"the source file has no path").yielding_to_rustc())?;
        let path = folder.join(name.value());
        let missing = |error: std::io::Error| {
            fail(if error.kind() == ErrorKind::NotFound { &"there is no such file" } else { &error })
                .help("the path is relative to this source file")
        };
        let metadata = std::fs::metadata(&path).map_err(missing)?;
        if !metadata.is_file() || metadata.len() > limits::FILE_BYTES {
            let reason = format!("it is not a file within the limit of {} bytes", limits::FILE_BYTES);
            return Err(fail(&reason).help("use a smaller example"));
        }
        let bytes = std::fs::read(&path).map_err(missing)?;
        self.read.borrow_mut().insert(name.value(), name.clone());
        Ok(bytes)
    }

    pub fn text(&self, name: &LitStr) -> Result<String> {
        String::from_utf8(self.bytes(name)?).map_err(|_| {
            Diagnostic::new(name.span(), format!("`{}` is not UTF-8", name.value())).help("save it as UTF-8")
        })
    }

    pub fn expression(&self, name: &LitStr) -> Result<Rc<Expr>> {
        if let Some(expr) = self.parsed.borrow().get(&name.value()) {
            return Ok(expr.clone());
        }
        let fail = |error: &dyn std::fmt::Display| {
            Diagnostic::new(name.span(), format!("`{}` is not a Rust expression: {error}", name.value()))
                .help("the file holds one value, written as it would be in the example")
        };
        let tokens: TokenStream = self.text(name)?.parse().map_err(|error| fail(&error))?;
        super::check_size(tokens.clone()).map_err(|error| error.moved_to(name.span()))?;
        let expr = Rc::new(syn::parse2::<Expr>(tokens).map_err(|error| fail(&error))?);
        self.parsed.borrow_mut().insert(name.value(), expr.clone());
        Ok(expr)
    }

    /// Code that makes Cargo rebuild when one of the files changes.
    pub fn dependencies(&self) -> TokenStream {
        let track = |name: &LitStr| quote_spanned!(name.span()=> const _: &[::core::primitive::u8] = ::core::include_bytes!(#name););
        self.read.borrow().values().map(track).collect()
    }
}

fn source_folder(name: &LitStr) -> Option<PathBuf> {
    let file = proc_macro::is_available().then(|| name.span().unwrap().local_file())??;
    file.parent().map(Path::to_path_buf)
}
