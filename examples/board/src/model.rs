//! The project, and its two views. Nothing here writes back, but for the date's `#[put]`.

use chrono::NaiveDate;

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    pub struct Project {
        pub lanes: Vec<Lane>,
        pub search: String,
        pub shows_done: bool,
    }

    #[derive(Debug, Clone, PartialEq)]
    pub struct Lane {
        pub name: String,
        pub cards: Vec<Card>,
    }

    #[derive(Debug, Clone, PartialEq)]
    pub struct Card {
        pub id: u32,
        pub title: String,
        pub done: bool,
        pub hours: f64,
        pub cents_per_hour: u32,
        pub due: NaiveDate,
        /// No view shows it.
        pub ticket: String,
    }

    pub struct Board {
        pub search: String,
        pub shows_done: bool,
        pub columns: Vec<Column>,
    }

    pub struct Column {
        pub name: String,
        pub tiles: Vec<Tile>,
    }

    pub struct Tile {
        pub id: u32,
        pub title: String,
        pub done: bool,
    }

    /// The cards that match the search, lane by lane.
    #[lens]
    pub fn board(project: &Project) -> Board {
        let search = project.search.to_lowercase();
        let column = |lane: &Lane| Column {
            name: lane.name.clone(),
            tiles: lane
                .cards
                .iter()
                .filter(|card| project.shows_done || !card.done)
                .filter(|card| card.title.to_lowercase().contains(&search))
                .map(|card| Tile { id: card.id, title: card.title.clone(), done: card.done })
                .collect(),
        };
        Board {
            search: project.search.clone(),
            shows_done: project.shows_done,
            columns: project.lanes.iter().map(column).collect(),
        }
    }

    pub struct Form {
        pub title: String,
        pub hours: String,
        pub rate: String,
        pub due: String,
        pub total: String,
    }

    #[put(|_, text| Ok(text.trim().parse()?))]
    fn date_text(date: &NaiveDate) -> String {
        date.to_string()
    }

    /// One card, as the texts of its boxes.
    #[lens]
    pub fn form(project: &Project, #[fixed] id: u32) -> Option<Form> {
        let card = project.lanes.iter().flat_map(|lane| &lane.cards).find(|card| card.id == id)?;
        let rate = f64::from(card.cents_per_hour) / 100.0;
        Some(Form {
            title: card.title.trim().to_string(),
            hours: card.hours.to_string(),
            rate: format!("{rate:.2}"),
            due: date_text(&card.due),
            total: format!("{:.2}", card.hours * rate),
        })
    }
);
