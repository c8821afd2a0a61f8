//! Values that `==` cannot tell apart.

use std::path::PathBuf;

use crate::{edited, put};

synbit::bx!(
    #[lens]
    fn path_of(jobs: &[(u8, PathBuf)], #[fixed] id: u8) -> Option<PathBuf> {
        jobs.iter().find(|job| job.0 == id).map(|job| job.1.clone())
    }

    #[lens]
    fn all_paths(groups: &[Vec<PathBuf>]) -> Vec<PathBuf> {
        groups.iter().flatten().cloned().collect()
    }

    #[lens]
    fn offset(setting: Option<f64>) -> f64 {
        setting.unwrap_or(0.0)
    }

    #[lens]
    fn widened(level: f32) -> f64 {
        f64::from(level)
    }

    #[lens]
    fn parsed(text: &str) -> Option<f64> {
        text.parse().ok()
    }

    #[lens]
    fn names(samples: &[(String, f32)]) -> Vec<String> {
        samples.iter().map(|sample| sample.0.clone()).collect()
    }

    #[lens]
    fn levels(samples: &[(String, f32)]) -> Vec<f32> {
        samples.iter().map(|sample| sample.1).collect()
    }
);

#[test]
fn an_equal_path_is_stored() {
    assert_eq!(put(PathOfLens::new(1), [(1, "a".into())], Some("a/".into()))[0].1.as_os_str(), "a/");
    assert_eq!(put(AllPathsLens::new(), [vec!["a".into()]], vec!["a/".into()])[0][0].as_os_str(), "a/");
}

#[test]
fn the_sign_of_a_zero_is_stored() {
    assert!(put(OffsetLens::new(), None, -0.0).is_some_and(f64::is_sign_negative));
    assert!(put(WidenedLens::new(), 0.0, -0.0).is_sign_negative());
    assert_eq!(put(ParsedLens::new(), "0.00", Some(-0.0)), "-0");
    assert_eq!(put(ParsedLens::new(), "0.00", Some(0.0)), "0.00");
}

#[test]
fn an_untouched_nan_keeps_its_bits() {
    const SIGNALLING: u32 = 0xff80_0001;
    let samples = vec![("a".to_string(), f32::from_bits(SIGNALLING)), ("b".to_string(), 1.0)];
    assert_eq!(
        edited(NamesLens::new(), samples.clone(), |names| names[0].push('!'))[0].1.to_bits(),
        SIGNALLING
    );
    assert_eq!(edited(LevelsLens::new(), samples, |levels| levels[1] = 2.0)[0].1.to_bits(), SIGNALLING);
}
