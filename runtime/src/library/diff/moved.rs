//! Which items of a reordered list have moved.

/// The most `origins` that are still in their old order. The others have moved past them.
pub(crate) fn unmoved(origins: impl Iterator<Item = usize>) -> Vec<usize> {
    // Each origin with the one before it in its run, and for each length the run that ends lowest.
    let (mut links, mut ends) = (Vec::<(usize, Option<usize>)>::new(), Vec::<usize>::new());
    for origin in origins {
        let len = ends.partition_point(|&end| links[end].0 < origin);
        links.push((origin, len.checked_sub(1).map(|shorter| ends[shorter])));
        match ends.get_mut(len) {
            Some(end) => *end = links.len() - 1,
            None => ends.push(links.len() - 1),
        }
    }
    let run = std::iter::successors(ends.last().copied(), |&link| links[link].1);
    let mut run: Vec<_> = run.map(|link| links[link].0).collect();
    run.reverse();
    run
}
