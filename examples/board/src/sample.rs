//! A project to start with.

use chrono::NaiveDate;

use crate::model::{Card, Lane, Project};

pub fn project() -> Project {
    let card = |id: u32, title: &str, done| Card {
        id,
        title: title.into(),
        done,
        hours: 1.5 * f64::from(id),
        cents_per_hour: 4250,
        due: NaiveDate::from_ymd_opt(2030, 3, id).unwrap_or_default(),
        ticket: format!("GARDEN-{id}"),
    };
    let lane = |name: &str, cards| Lane { name: name.into(), cards };
    let lanes = vec![
        lane(
            "Planned",
            vec![
                card(1, "Plant the hedge", false),
                card(2, "Order gravel", true),
                card(3, "Paint the shed", false),
            ],
        ),
        lane("Under way", vec![card(4, "Dig the pond", false), card(5, "Paint the fence", false)]),
        lane("To check", vec![card(6, "Lay the path", false)]),
    ];
    Project { lanes, search: String::new(), shows_done: false }
}
