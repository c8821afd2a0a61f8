//! What a client may write, `merge`, and errors for forms.

mod access;
mod errors;
mod handlers;
mod merge;
mod panics;
mod stale;

use synbit::Lens;

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    pub struct Ticket {
        id: u32,
        tenant: u32,
        title: String,
        hours: u8,
        open: bool,
        note: String,
    }

    #[derive(Debug, Clone, PartialEq)]
    pub struct Row {
        id: u32,
        url: String,
        tenant: u32,
        title: String,
        hours: String,
        open: bool,
    }

    fn row(ticket: &Ticket) -> Row {
        Row {
            id: ticket.id,
            url: format!("/tickets/{}", ticket.id),
            tenant: ticket.tenant,
            title: ticket.title.clone(),
            hours: ticket.hours.to_string(),
            open: ticket.open,
        }
    }

    #[lens]
    fn all(tickets: &[Ticket]) -> Vec<Row> {
        tickets.iter().map(row).collect()
    }

    #[lens(read_only(id, url))]
    #[on_new(Ticket, id = greatest.id + 1)]
    fn api(tickets: &[Ticket]) -> Vec<Row> {
        tickets.iter().filter(|ticket| ticket.open).map(row).collect()
    }

    #[lens(read_only(id))]
    fn queue(tickets: &[Ticket]) -> Vec<Row> {
        tickets.iter().filter(|ticket| ticket.open).map(row).collect()
    }

    #[lens(confined, read_only(id))]
    #[on_new(Ticket, id = greatest.id + 1)]
    fn own(tickets: &[Ticket], #[fixed] me: u32) -> Vec<Row> {
        tickets.iter().filter(|ticket| ticket.tenant == me).map(row).collect()
    }

    #[lens]
    fn titles(rows: &[Row]) -> Vec<(String, String)> {
        rows.iter().map(|row| (row.url.clone(), row.title.clone())).collect()
    }
);

fn ticket(id: u32, tenant: u32, title: &str) -> Ticket {
    Ticket { id, tenant, title: title.into(), hours: 2, open: true, note: format!("secret {id}") }
}

fn tickets() -> Vec<Ticket> {
    vec![ticket(3, 1, "VPN"), ticket(5, 2, "Mail"), ticket(8, 1, "Desk"), ticket(9, 1, "Lamp")]
}

/// The tickets after `apply` of an edit. An error has to leave them alone.
fn applied<L: Lens<Source = Vec<Ticket>>>(
    lens: L,
    edit: impl FnOnce(&mut L::View),
) -> Result<Vec<Ticket>, synbit::Error> {
    let mut source = tickets();
    let mut view = lens.get(&source)?;
    edit(&mut view);
    let outcome = lens.apply(&mut source, &view);
    assert!(outcome.is_ok() || source == tickets());
    outcome.map(|_| source)
}

fn places(error: &synbit::Error) -> Vec<&str> {
    error.all().filter_map(synbit::Error::place).collect()
}
