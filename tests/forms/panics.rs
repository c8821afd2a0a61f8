//! A panic in the user's `Clone` or `Hash` leaves the source as it was, wherever it strikes.

use std::cell::Cell;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use synbit::Lens;

thread_local!(static CALLS_LEFT: Cell<Option<usize>> = const { Cell::new(None) });

#[derive(Debug, PartialEq, Eq)]
struct Badge(u8);

fn spend_a_call() {
    if CALLS_LEFT.replace(CALLS_LEFT.get().and_then(|left| left.checked_sub(1))) == Some(0) {
        resume_unwind(Box::new(()));
    }
}

impl Clone for Badge {
    fn clone(&self) -> Self {
        spend_a_call();
        Self(self.0)
    }
}

impl Hash for Badge {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        spend_a_call();
        self.0.hash(hasher);
    }
}

type Desk = (String, HashMap<Badge, u32>);

synbit::bx! {
    #[lens]
    fn seats(desks: &[(String, HashMap<Badge, u32>)], #[fixed] badge: Badge) -> Vec<(String, Option<u32>)> {
        desks.iter().map(|desk| (desk.0.clone(), desk.1.get(&badge).copied())).collect()
    }
}

#[test]
fn an_edit_is_stored_whole_or_not_at_all() {
    let desk = |name: &str, seats: &[(u8, u32)]| -> Desk {
        (name.into(), seats.iter().map(|&(badge, seat)| (Badge(badge), seat)).collect())
    };
    let old = vec![desk("north", &[(1, 5), (2, 6)]), desk("south", &[(1, 7)]), desk("east", &[])];
    let new = vec![desk("south", &[(1, 8)]), desk("north", &[(2, 6)]), desk("east", &[(1, 9)])];
    let (lens, view) = (SeatsLens::new(Badge(1)), seats(&new, Badge(1)));
    for calls in 0.. {
        let mut source = old.clone();
        CALLS_LEFT.set(Some(calls));
        let outcome = catch_unwind(AssertUnwindSafe(|| lens.apply(&mut source, &view)));
        let has_panicked = CALLS_LEFT.take().is_none();
        assert_eq!(&source, if matches!(outcome, Ok(Ok(_))) { &new } else { &old }, "after {calls} calls");
        if !has_panicked {
            return assert!(calls > 5 && source == new);
        }
    }
}
