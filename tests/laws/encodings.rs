//! Values that stand inside others: the parts of a path, text in bytes, digits of another radix, wrapped numbers.

use std::num::Wrapping;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::support::{put, refusal};

#[derive(Debug, Clone, PartialEq)]
struct Badge(u8);

synbit::bx!(
    #[lens]
    fn kind(file: &Path) -> Option<String> {
        file.extension().map(|kind| kind.to_string_lossy().into_owned())
    }

    #[lens]
    fn title(file: &Path) -> &str {
        file.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
    }

    #[lens]
    fn leaf(file: &str) -> Option<&str> {
        Path::new(file).file_name()?.to_str()
    }

    #[lens]
    fn folder(file: &Path) -> Option<PathBuf> {
        file.parent().map(Path::to_path_buf)
    }

    #[lens]
    fn payload(frame: &[u8]) -> Option<&str> {
        std::str::from_utf8(frame.get(1..)?).ok()
    }

    #[lens]
    fn printed(bytes: &[u8]) -> String {
        String::from_utf8_lossy(bytes).to_string()
    }

    #[lens]
    fn green(colour: &str) -> Option<u8> {
        u8::from_str_radix(colour.get(3..5)?, 16).ok()
    }

    #[lens]
    fn permissions(text: &str) -> Option<i16> {
        i16::from_str_radix(text, 8).ok()
    }

    #[lens]
    fn ticks(clock: &(Wrapping<u8>, u8)) -> u8 {
        clock.0.0
    }

    #[lens]
    fn badges(shared: &[Arc<Badge>]) -> Vec<&Badge> {
        shared.iter().map(|badge| badge.as_ref()).collect()
    }

    #[lens]
    fn colours(image: &[u8]) -> Vec<(u8, u8)> {
        image.chunks_exact(3).map(|pixel| (pixel[0], pixel[1])).collect()
    }

    #[lens]
    fn rows(cells: &[u8]) -> Vec<Vec<u8>> {
        cells.chunks(2).map(|row| row.to_vec()).collect()
    }

    #[lens]
    fn reading(frame: &[u8; 5]) -> f32 {
        f32::from_be_bytes([frame[1], frame[2], frame[3], frame[4]])
    }

    #[lens]
    fn patience(secs: f64) -> Duration {
        Duration::from_secs_f64(secs)
    }

    #[lens]
    fn target(request: &str) -> Option<&str> {
        request.split_ascii_whitespace().nth(1)
    }

    #[lens]
    fn halves(name: &str) -> Vec<&str> {
        name.rsplitn(2, "::").collect()
    }

    #[example(source = (1.0, 6.0), view = 7.0, updated = (4.0, 6.0))]
    fn middle(left: f64, width: f64) -> f64 {
        left + width / 2.0
    }
);

const NAMES: &[&str] = &["a", "b.c", ".d", "/", "/", ".", ".."];

laws! {
    leaf: LeafLens::new(), |source| leaf(source).map(String::from), text(NAMES), reach(60);
    payload: PayloadLens::new(), |source| payload(source).map(String::from), reach(30);
    colours: ColoursLens::new(), |source| colours(source), reach(100);
    rows: RowsLens::new(), |source| rows(source), reach(100);
    printed: PrintedLens::new(), |source| printed(source), reach(40);
    permissions: PermissionsLens::new(), |source| permissions(source), text(&["0", "7", "12", "-", "9"]), reach(50);
}

fn some(text: &str) -> Option<String> {
    Some(text.into())
}

#[test]
fn one_part_of_a_path_changes_and_the_others_stay() {
    let text = |path: PathBuf| path.display().to_string();
    assert_eq!(text(put(KindLens::new(), "notes.d/plan.tar.gz".into(), some("xz"))), "notes.d/plan.tar.xz");
    assert_eq!(text(put(KindLens::new(), "notes.d/plan".into(), some("md"))), "notes.d/plan.md");
    assert_eq!(text(put(KindLens::new(), "notes/plan.md".into(), None)), "notes/plan");
    assert_eq!(
        text(put(TitleLens::new(), "./notes//plan.md".into(), "v2.draft".into())),
        "./notes//v2.draft.md"
    );
    assert_eq!(
        text(put(FolderLens::new(), "notes/plan.md".into(), Some("/srv/old".into()))),
        "/srv/old/plan.md"
    );
    assert_eq!(text(put(FolderLens::new(), "plan.md".into(), Some("old".into()))), "old/plan.md");
    assert_eq!(put(LeafLens::new(), "notes/plan.md/".into(), some("x")), "notes/x/");
}

#[test]
fn a_part_that_would_change_another_is_refused() {
    refusal(KindLens::new(), "plan.md".into(), |kind| *kind = some("a/b"));
    refusal(KindLens::new(), "plan.md".into(), |kind| *kind = some("tar.gz"));
    refusal(TitleLens::new(), "notes/plan.md".into(), |title| *title = "old/plan".into());
    refusal(TitleLens::new(), "notes/plan.md".into(), String::clear);
    refusal(LeafLens::new(), "notes/plan".into(), |leaf| *leaf = None);
}

#[test]
fn text_goes_back_into_its_bytes() {
    assert_eq!(put(PayloadLens::new(), vec![9, b'a'], some("é")), [9, 0xc3, 0xa9]);
    assert_eq!(put(PrintedLens::new(), vec![b'a', 0xff], "ok".into()), b"ok");
    assert!(refusal(PrintedLens::new(), vec![b'a', 0xff], |text| text.push('b')).contains("would lose"));
}

#[test]
fn digits_keep_their_width_and_their_case() {
    assert_eq!(put(GreenLens::new(), "#12AB56".into(), Some(12)), "#120C56");
    assert_eq!(put(PermissionsLens::new(), "0644".into(), Some(0o755)), "0755");
    assert_eq!(put(PermissionsLens::new(), "7".into(), Some(-8)), "-10");
}

#[test]
fn wrappers_and_pointers_are_made_again() {
    assert_eq!(put(TicksLens::new(), (Wrapping(1), 2), 9), (Wrapping(9), 2));
    assert_eq!(put(BadgesLens::new(), vec![Arc::new(Badge(1))], vec![Badge(2)]), [Arc::new(Badge(2))]);
}

#[test]
fn an_example_says_which_float_takes_the_change() {
    assert_eq!(put(MiddleLens::new(), (0.0, 3.0), 10.0), (8.5, 3.0));
}

#[test]
fn a_chunk_takes_its_hidden_items_along() {
    let image = vec![1, 2, 70, 3, 4, 80, 99];
    assert_eq!(
        put(ColoursLens::new(), image.clone(), vec![(3, 4), (5, 6), (1, 2)]),
        [3, 4, 80, 5, 6, 0, 1, 2, 70, 99]
    );
    assert_eq!(put(ColoursLens::new(), image, vec![(3, 9)]), [3, 9, 80, 99]);
    refusal(RowsLens::new(), vec![1, 2, 3], |rows| rows.reverse());
}

#[test]
fn a_float_goes_back_into_bytes_and_a_duration_into_seconds() {
    assert_eq!(put(ReadingLens::new(), [7; 5], -2.0), [7, 0xc0, 0, 0, 0]);
    assert_eq!(put(PatienceLens::new(), 1.0, Duration::from_millis(300)), 0.3);
}

#[test]
fn the_other_pieces_of_a_text_stay() {
    assert_eq!(put(TargetLens::new(), "GET \t/a  x".into(), some("/b")), "GET \t/b  x");
    assert_eq!(put(HalvesLens::new(), "a::b::c".into(), vec!["d".into(), "a::b".into()]), "a::b::d");
}
