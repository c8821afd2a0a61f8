//! The stored tickets, and what each version of the API shows of them.

use serde::{Deserialize, Serialize};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    pub struct Ticket {
        pub id: u32,
        pub tenant: u32,
        pub subject: String,
        pub minutes: u32,
        pub priority: u8,
        pub revision: u32,
        pub staff_note: String,
    }

    #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
    pub struct V2 {
        #[serde(default)]
        pub id: u32,
        #[serde(default)]
        pub url: String,
        pub subject: String,
        pub minutes: u32,
        pub priority: u8,
    }

    /// The first version had no priority, and sent numbers as text.
    #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
    pub struct V1 {
        #[serde(default)]
        pub id: u32,
        pub title: String,
        pub estimate: String,
    }

    #[lens(confined, read_only(id, url))]
    #[on_new(Ticket, id = greatest.id + 1, revision = 1)]
    #[on_edit(Ticket, revision = old.revision + 1)]
    pub fn v2(tickets: &[Ticket], #[fixed] tenant: u32) -> Vec<V2> {
        let shown = |ticket: &Ticket| V2 {
            id: ticket.id,
            url: format!("/tickets/{}", ticket.id),
            subject: ticket.subject.clone(),
            minutes: ticket.minutes,
            priority: ticket.priority,
        };
        tickets.iter().filter(|ticket| ticket.tenant == tenant).map(shown).collect()
    }

    #[lens]
    pub fn v1(tickets: &[V2]) -> Vec<V1> {
        let shown = |ticket: &V2| V1 {
            id: ticket.id,
            title: ticket.subject.clone(),
            estimate: ticket.minutes.to_string(),
        };
        tickets.iter().map(shown).collect()
    }
);

pub fn sample() -> Vec<Ticket> {
    let ticket = |id, tenant, subject: &str, staff_note: &str| Ticket {
        id,
        tenant,
        subject: subject.into(),
        minutes: 30,
        priority: 2,
        revision: 1,
        staff_note: staff_note.into(),
    };
    vec![
        ticket(1, 1, "No VPN", "pays late"),
        ticket(2, 2, "Mail bounces", "key account"),
        ticket(3, 1, "New desk", "ask facilities"),
    ]
}
