//! Code that Rust never runs cannot fail `get`, and code that it runs can.

use std::path::PathBuf;

use synbit::{ErrorKind, bx};

use crate::reads;

bx! {
    #[lens]
    fn version(text: &str) -> Option<(u32, u32)> {
        let mut parts = text.split('.').map(|part| part.parse::<u32>().unwrap());
        Some((parts.next()?, parts.next()?))
    }

    #[lens]
    fn first_share(items: &[u32]) -> Vec<u32> {
        items.iter().map(|n| 10 / n).collect::<Vec<_>>().iter().map(|n| n + 1).take(1).collect()
    }

    #[lens]
    fn port(text: &str, chosen: Option<u32>) -> u32 {
        let mut parts = text.split(':').map(|part| part.parse::<u32>().unwrap());
        chosen.unwrap_or(parts.next().unwrap_or(80))
    }

    #[lens]
    fn total(items: &[u32], is_wanted: bool) -> u32 {
        let shares = items.iter().map(|n| 10 / n);
        if is_wanted { shares.sum() } else { 0 }
    }

    fn head(mut items: impl Iterator<Item = u32>) -> Option<u32> { items.next() }

    #[lens]
    fn head_share(items: &[u32]) -> Option<u32> { head(items.iter().map(|n| 10 / n)) }

    #[lens]
    fn free_id(used: &[u64]) -> Option<u64> { (0..u64::MAX).find(|id| !used.contains(id)) }

    #[lens]
    fn numbered(names: &[String]) -> Vec<(u64, String)> { (1..=u64::MAX).zip(names.iter().cloned()).collect() }

    #[lens]
    fn steps(end: u64) -> usize { (0..end).filter(|n| n % 2 == 0).count() }

    fn unset() -> PathBuf { panic!("no path is set") }

    #[lens]
    fn path(setting: &Option<PathBuf>) -> PathBuf { if let Some(path) = setting { path.clone() } else { unset() } }
}

#[test]
fn an_iterator_in_a_variable_runs_only_as_far_as_it_is_read() {
    reads(VersionLens::new(), "1.2.beta".into(), Some((1, 2)));
    assert_eq!(VersionLens::new().get(&"1.beta".into()).unwrap_err().kind(), ErrorKind::Panicked);
}

#[test]
fn collect_runs_every_item() {
    assert_eq!(FirstShareLens::new().get(&vec![1, 0]).unwrap_err().kind(), ErrorKind::Panicked);
}

#[test]
fn a_long_range_costs_only_its_start() {
    reads(FreeIdLens::new(), vec![0, 1, 3], Some(2));
    reads(NumberedLens::new(), vec!["a".into()], vec![(1, "a".into())]);
    assert_eq!(StepsLens::new().get(&u64::MAX).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn an_opaque_expression_runs_only_on_its_own_path() {
    reads(PathLens::new(), Some("a".into()), "a".into());
    assert_eq!(PathLens::new().get(&None).unwrap_err().kind(), ErrorKind::Panicked);
}

#[test]
fn an_item_that_is_read_fails_even_if_it_is_not_used() {
    reads(PortLens::new(), ("1:x".into(), Some(2)), 2);
    let error = PortLens::new().get(&("x".into(), Some(2))).unwrap_err();
    assert!(error.to_string().contains("unwrap"), "{error}");
}

#[test]
fn an_iterator_stays_lazy_in_a_branch_or_a_helper() {
    reads(TotalLens::new(), (vec![0], false), 0);
    assert!(TotalLens::new().get(&(vec![0], true)).is_err());
    reads(HeadShareLens::new(), vec![5, 0], Some(2));
}
