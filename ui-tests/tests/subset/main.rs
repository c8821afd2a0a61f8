//! Whatever the macro accepts means what it means to rustc: each lens's `get` is held against its function.
#![allow(clippy::all, reason = "these functions are written in every way that Rust allows")]

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use synbit::Lens;

/// A test for each function, whose one parameter takes each of `sources`.
macro_rules! agree {
    ($sources:expr, $parameter:ident: $ty:ty; $($name:ident -> $view:ty $body:block)*) => {$(
        #[test]
        fn $name() {
            synbit::bx! {
                #[lens]
                #[allow(deprecated)]
                fn view($parameter: $ty) -> $view $body
            }
            crate::assert_agrees(ViewLens::new(), &$sources, |source| view(source));
        }
    )*};
}

/// `get` equals the function, fails where that panics, and an unchanged view changes nothing.
fn assert_agrees<L: Lens>(lens: L, sources: &[L::Source], plain: impl Fn(&L::Source) -> L::View)
where
    L::Source: Debug + PartialEq,
    L::View: Debug + PartialEq,
{
    for source in sources {
        let (name, view) = (std::any::type_name::<L>(), lens.get(source));
        let expected = catch_unwind(AssertUnwindSafe(|| plain(source))).ok();
        assert_eq!(view.as_ref().ok(), expected.as_ref(), "{name} on {source:?}: {view:?}");
        if let Ok(view) = view {
            assert_eq!(lens.put(source, &view).as_ref(), Ok(source), "{name}");
        }
    }
}

mod control;
mod items;
mod methods;
mod text;

fn lists() -> Vec<Vec<i32>> {
    vec![vec![], vec![0], vec![4], vec![3, 1, 2], vec![2, 2, -5, 0, 8, 7], vec![i32::MAX, 1, -1, 9]]
}
