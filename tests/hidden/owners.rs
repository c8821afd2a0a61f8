//! Hidden data stays with its owner where the edit leaves room for a mix-up.

use std::time::Duration;

use crate::{edited, put, strings};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Job {
        id: u32,
        timeout: Duration,
        steps: Vec<String>,
        is_paused: bool,
        token: String,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Label {
        id: u32,
    }

    struct Summary {
        label: Label,
        timeout: Duration,
        steps: Vec<String>,
        step_count: usize,
    }

    #[lens]
    fn summaries(jobs: &[Job]) -> Vec<Summary> {
        let summary = |job: &Job| Summary {
            label: Label { id: job.id },
            timeout: job.timeout,
            steps: job.steps.clone(),
            step_count: job.steps.len(),
        };
        jobs.iter().map(summary).collect()
    }

    fn running(jobs: &[Job]) -> Vec<Label> {
        jobs.iter().filter(|job| !job.is_paused).map(|job| Label { id: job.id }).collect()
    }

    #[lens]
    fn queues(queues: &[Vec<Job>]) -> Vec<Vec<Label>> {
        queues.iter().map(|queue| running(queue)).collect()
    }

    #[lens]
    fn stages(jobs: &[Job]) -> Vec<(bool, Vec<u32>)> {
        let mut stages = vec![(false, Vec::new())];
        for job in jobs {
            if job.is_paused {
                stages.push((true, vec![job.id]));
            } else {
                stages.last_mut().unwrap().1.push(job.id);
            }
        }
        stages
    }

    #[lens]
    fn podium(runners: &[(String, u32)]) -> Vec<String> {
        let (mut lines, mut place) = (Vec::new(), 0);
        for (name, _) in runners {
            place += 1;
            lines.push(format!("#{place} {name}"));
        }
        lines
    }

    #[lens]
    fn lamp(is_powered: bool, is_on: bool) -> u8 {
        match (is_powered, is_on) {
            (false, false) => 0,
            (false, true) => 1,
            (true, false) => 0,
            (true, true) => 2,
        }
    }

    #[example(source = "ls -l\n", view = [(false, ["ls", "-l"])], updated = "; ls -l\n")]
    fn commands(text: &str) -> Vec<(bool, Vec<String>)> {
        let mut commands = Vec::new();
        for line in text.lines() {
            let is_off = line.starts_with(';');
            let start = if is_off { line.find(char::is_alphabetic).unwrap_or(line.len()) } else { 0 };
            commands.push((!is_off, line[start..].split_whitespace().map(String::from).collect()));
        }
        commands
    }
);

fn job(id: u32) -> Job {
    let (timeout, token) = (Duration::from_secs(id.into()), format!("token {id}"));
    Job { id, timeout, steps: strings(["build"]), is_paused: false, token }
}

fn paused(id: u32) -> Job {
    Job { is_paused: true, ..job(id) }
}

fn labels<const N: usize>(ids: [u32; N]) -> Vec<Label> {
    ids.map(|id| Label { id }).into()
}

#[test]
fn a_nested_id_decides_though_all_else_has_changed() {
    let updated = edited(SummariesLens::new(), [job(1), job(2)], |view| {
        view.remove(0);
        view[0].timeout = Duration::from_secs(1);
    });
    assert_eq!(updated, [Job { timeout: Duration::from_secs(1), ..job(2) }]);
}

#[test]
fn a_queue_stays_when_its_only_job_leaves() {
    let (lens, source) = (QueuesLens::new(), [vec![job(1), paused(2)], vec![paused(3)]]);
    assert_eq!(put(lens, source, vec![labels([]), labels([1])]), [vec![paused(2)], vec![paused(3), job(1)]]);
}

#[test]
fn a_queue_stays_when_its_only_job_joins_another() {
    let source = [vec![job(1), paused(2)], vec![job(3), paused(4)], vec![]];
    let updated = put(QueuesLens::new(), source, vec![labels([]), labels([3, 1]), labels([]), labels([])]);
    let mut ids: Vec<_> = updated.concat().iter().map(|job| job.token.clone()).collect();
    ids.sort();
    assert_eq!(ids, ["token 1", "token 2", "token 3", "token 4"]);
}

#[test]
fn the_members_of_a_removed_heading_join_the_group_before() {
    assert_eq!(put(StagesLens::new(), [paused(1), job(2)], vec![(false, vec![2])]), [job(2)]);
}

#[test]
fn a_counted_number_does_not_say_which_row_it_is() {
    let runner = |name: &str, seconds| (name.to_string(), seconds);
    let source = [runner("Ann", 61), runner("Bo", 75)];
    assert_eq!(put(PodiumLens::new(), source, strings(["#1 Bo"])), [runner("Bo", 75)]);
}

#[test]
fn a_switch_takes_the_arm_that_changes_least() {
    assert_eq!(LampLens::new().put(&(true, true), &0), Ok((true, false)));
}

#[test]
fn a_taught_mark_leaves_the_spacing_of_its_line() {
    assert_eq!(
        put(CommandsLens::new(), "bind  x\tcut\n", vec![(false, strings(["bind", "x", "cut"]))]),
        "; bind  x\tcut\n"
    );
}
