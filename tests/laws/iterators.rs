//! Iterator chains, and the methods of vectors and slices.

use std::cmp::Reverse;

use crate::support::{edited, put, refusal};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Track {
        title: String,
        plays: u32,
        liked: bool,
    }

    #[lens]
    fn liked_titles(tracks: Vec<Track>) -> Vec<String> {
        tracks.into_iter().filter(|t| t.liked && t.plays > 2).map(|t| t.title).collect::<Vec<_>>()
    }

    #[lens]
    fn successes(results: &[Result<u8, String>]) -> Vec<u8> {
        results.iter().filter_map(|result| result.as_ref().ok()).cloned().collect()
    }

    #[lens]
    fn all_tags(posts: &[(u8, Vec<String>)]) -> Vec<String> {
        posts.iter().flat_map(|(_, tags)| tags.iter().cloned()).collect()
    }

    #[lens]
    fn owned_pets(owners: &[(String, Vec<u8>)]) -> Vec<(String, u8)> {
        owners.iter().flat_map(|(owner, pets)| pets.iter().map(move |pet| (owner.clone(), *pet))).collect()
    }

    #[lens]
    fn cells(grid: &[Vec<i32>]) -> Vec<i32> {
        grid.iter().flatten().copied().collect()
    }

    #[lens]
    fn present(slots: &[Option<u8>]) -> Vec<u8> {
        slots.iter().copied().flatten().collect()
    }

    #[lens]
    fn recipients(to: &Option<String>, copies: &[String]) -> Vec<String> {
        to.iter().chain(copies.iter()).cloned().collect()
    }

    #[lens]
    fn paired(names: &[String], scores: &[u8]) -> Vec<(String, u8)> {
        names.iter().cloned().zip(scores.iter().copied()).collect()
    }

    #[lens]
    fn numbered(tracks: &[Track]) -> Vec<(usize, String)> {
        tracks.iter().enumerate().map(|(i, track)| (i + 1, track.title.clone())).collect()
    }

    #[lens]
    fn even_places(items: &[u8]) -> Vec<u8> {
        items.iter().enumerate().filter(|&(i, _)| i % 2 == 0).map(|(_, &item)| item).collect()
    }

    #[lens]
    fn newest_first(tracks: &[Track]) -> Vec<String> {
        tracks.iter().rev().map(|track| track.title.to_owned()).collect()
    }

    #[lens]
    fn below_header(rows: &[String]) -> Vec<String> {
        rows.iter().skip(1).cloned().collect()
    }

    #[lens]
    fn podium(times: &[u32]) -> Vec<u32> {
        times.iter().take(3).copied().collect()
    }

    #[lens]
    fn until_zero(bytes: &[u8]) -> Vec<u8> {
        bytes.iter().copied().take_while(|&byte| byte != 0).collect()
    }

    #[lens]
    fn significant(digits: &[u8]) -> Vec<u8> {
        digits.iter().skip_while(|digit| **digit == 0).cloned().collect()
    }

    #[lens]
    fn first_liked(tracks: &[Track]) -> Option<String> {
        tracks.iter().find(|track| track.liked).map(|track| track.title.clone())
    }

    #[lens]
    fn first_error(results: &[Result<u8, String>]) -> Option<String> {
        results.iter().find_map(|result| result.clone().err())
    }

    #[lens]
    fn liked_count(tracks: &[Track]) -> usize {
        tracks.iter().filter(|track| track.liked).count()
    }

    #[lens]
    fn by_liking(tracks: &[Track]) -> (Vec<Track>, Vec<Track>) {
        tracks.iter().cloned().partition(|track| track.liked)
    }

    #[lens]
    fn columns(rows: &[(String, u8)]) -> (Vec<String>, Vec<u8>) {
        rows.iter().cloned().unzip()
    }

    #[lens]
    fn opener(tracks: &[Track]) -> Option<String> {
        Some(tracks.first()?.title.clone())
    }

    #[lens]
    fn latest(readings: &[i32]) -> Option<i32> {
        readings.last().copied()
    }

    #[lens]
    fn third(items: &[u8]) -> Option<u8> {
        items.get(2).cloned()
    }

    #[lens]
    fn corner(grid: &[Vec<u8>]) -> u8 {
        grid[0][1]
    }

    #[lens]
    fn tail(items: &[u8]) -> Vec<u8> {
        items[1..].to_vec()
    }

    #[lens]
    fn size(tracks: &[Track]) -> (usize, bool) {
        (tracks.len(), tracks.is_empty())
    }

    #[lens]
    fn ascending(numbers: &[i32]) -> Vec<i32> {
        let mut sorted = numbers.to_vec();
        sorted.sort();
        sorted
    }

    #[lens]
    fn chart(tracks: &[Track]) -> Vec<(String, u32)> {
        let mut ranked: Vec<&Track> = tracks.iter().collect();
        ranked.sort_by_key(|track| Reverse(track.plays));
        ranked.iter().map(|track| (track.title.clone(), track.plays)).collect()
    }

    #[lens]
    fn alphabetical(tracks: &[Track]) -> Vec<Track> {
        let mut tracks = tracks.to_owned();
        tracks.sort_by(|a, b| a.title.cmp(&b.title).then(b.plays.cmp(&a.plays)));
        tracks
    }

    #[lens]
    fn undo_stack(mut edits: Vec<String>) -> Vec<String> {
        edits.retain(|edit| !edit.is_empty());
        edits.reverse();
        edits
    }

    #[lens]
    fn statistics(samples: &[u16]) -> (Vec<u16>, u16, Option<u16>, Option<u16>) {
        (samples.to_vec(), samples.iter().sum(), samples.iter().copied().min(), samples.iter().max().copied())
    }

    #[lens]
    fn checks(samples: &[u8]) -> (bool, bool, bool, Vec<u8>) {
        (samples.iter().any(|&s| s > 7), samples.iter().all(|s| *s < 9), samples.contains(&3), samples.into())
    }
);

sample!(Track: title, plays, liked);

laws! {
    liked_titles: LikedTitlesLens::new(), |s| liked_titles(s.clone()), reach(100);
    successes: SuccessesLens::new(), |s| successes(s), reach(100);
    all_tags: AllTagsLens::new(), |s| all_tags(s), reach(100);
    owned_pets: OwnedPetsLens::new(), |s| owned_pets(s), reach(100);
    cells: CellsLens::new(), |s| cells(s), reach(100);
    present: PresentLens::new(), |s| present(s), reach(100);
    recipients: RecipientsLens::new(), |(to, copies)| recipients(to, copies), reach(100);
    paired: PairedLens::new(), |(names, scores)| paired(names, scores), reach(100);
    numbered: NumberedLens::new(), |s| numbered(s), reach(100);
    even_places: EvenPlacesLens::new(), |s| even_places(s), reach(35);
    newest_first: NewestFirstLens::new(), |s| newest_first(s), reach(100);
    below_header: BelowHeaderLens::new(), |s| below_header(s), reach(100);
    podium: PodiumLens::new(), |s| podium(s), reach(70);
    until_zero: UntilZeroLens::new(), |s| until_zero(s), reach(100);
    significant: SignificantLens::new(), |s| significant(s), reach(100);
    first_liked: FirstLikedLens::new(), |s| first_liked(s), reach(100);
    first_error: FirstErrorLens::new(), |s| first_error(s), reach(100);
    liked_count: LikedCountLens::new(), |s| liked_count(s), reach(100);
    by_liking: ByLikingLens::new(), |s| by_liking(s), reach(100);
    columns: ColumnsLens::new(), |s| columns(s), reach(100);
    opener: OpenerLens::new(), |s| opener(s), reach(100);
    latest: LatestLens::new(), |s| latest(s), reach(100);
    third: ThirdLens::new(), |s| third(s), reach(100);
    corner: CornerLens::new(), |s| corner(s), reach(100);
    tail: TailLens::new(), |s| tail(s), reach(100);
    size: SizeLens::new(), |s| size(s), reach(100);
    ascending: AscendingLens::new(), |s| ascending(s), reach(100);
    chart: ChartLens::new(), |s| chart(s), reach(100);
    alphabetical: AlphabeticalLens::new(), |s| alphabetical(s), reach(100);
    undo_stack: UndoStackLens::new(), |s| undo_stack(s.clone()), reach(100);
    statistics: StatisticsLens::new(), |s| statistics(s), reach(100);
    checks: ChecksLens::new(), |s| checks(s), reach(100);
}

fn track(title: &str, plays: u32, liked: bool) -> Track {
    Track { title: title.into(), plays, liked }
}

#[test]
fn a_new_item_gets_values_that_pass_the_filter() {
    assert_eq!(put(LikedTitlesLens::new(), vec![], vec!["a".into()]), [track("a", 3, true)]);
}

#[test]
fn find_edits_appends_and_removes_every_match() {
    let lens = FirstLikedLens::new();
    let [a, b, c] = [track("a", 1, false), track("b", 2, true), track("c", 3, true)];
    let all = vec![a.clone(), b, c.clone()];
    assert_eq!(put(lens, all.clone(), Some("x".into())), [a.clone(), track("x", 2, true), c]);
    assert_eq!(put(lens, vec![a.clone()], Some("x".into())), [a.clone(), track("x", 0, true)]);
    assert_eq!(put(lens, all, None), [a]);
}

#[test]
fn a_sorted_source_keeps_its_order_and_new_items_go_last() {
    assert_eq!(put(AscendingLens::new(), vec![5, 1, 3], vec![0, 1, 5]), [5, 1, 0]);
    let tracks = vec![track("a", 1, true), track("b", 2, false)];
    let view = vec![("a".into(), 9), ("b".into(), 2)];
    assert_eq!(put(ChartLens::new(), tracks, view), [track("a", 9, true), track("b", 2, false)]);
}

#[test]
fn hidden_fields_follow_their_item_through_rev_and_enumerate() {
    let tracks = vec![track("a", 1, true), track("b", 2, false)];
    assert_eq!(edited(NewestFirstLens::new(), tracks.clone(), |view| view.truncate(1)), tracks[1..]);
    assert_eq!(put(NumberedLens::new(), tracks.clone(), vec![(1, "b".into())]), tracks[1..]);
}

#[test]
fn flattened_items_stay_in_their_groups() {
    assert_eq!(
        put(CellsLens::new(), vec![vec![1, 2], vec![], vec![3]], vec![2, 3]),
        [vec![2], vec![], vec![3]]
    );
}

#[test]
fn what_lies_outside_a_window_stays() {
    assert_eq!(put(UntilZeroLens::new(), vec![1, 0, 9], vec![4, 5]), [4, 5, 0, 9]);
    assert_eq!(put(SignificantLens::new(), vec![0, 0, 7], vec![1, 0]), [0, 0, 1, 0]);
    let (names, scores) = put(PairedLens::new(), (vec!["a".into()], vec![1, 2]), vec![("b".into(), 5)]);
    assert_eq!((names, scores), (vec!["b".into()], vec![5, 2]));
}

#[test]
fn refusals_name_the_place_and_the_reason() {
    assert_eq!(
        refusal(UndoStackLens::new(), vec!["a".into()], |view| view.push(String::new())),
        "view[1] would no longer pass the filter"
    );
    assert_eq!(refusal(AscendingLens::new(), vec![1, 2], |view| view.push(0)), "view[2] is out of order");
    assert_eq!(
        refusal(UntilZeroLens::new(), vec![1, 2], |view| view[1] = 0),
        "view[1] would end the `take_while`"
    );
    assert_eq!(
        refusal(PodiumLens::new(), vec![1, 2, 3], |view| view.push(4)),
        "view has more items than it can show"
    );
    assert_eq!(
        refusal(StatisticsLens::new(), vec![1, 2], |view| view.1 = 4),
        "view.1 no longer agrees with `samples.sum()`, which cannot run backwards"
    );
}
