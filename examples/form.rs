//! A flat form over a nested record, with converted and computed fields.

use synbit::{Lens, bx};

bx!(
    #[derive(Debug)]
    struct Booking {
        guest: Guest,
        starts_at_minute: u16,
        seats: u8,
        payment_token: String,
    }

    #[derive(Debug)]
    struct Guest {
        name: String,
        phone: Option<String>,
    }

    #[derive(Debug)]
    struct Form {
        name: String,
        phone: String,
        hour: u16,
        minute: u16,
        seats: u8,
        needs_deposit: bool,
    }

    #[example(
        source = Booking { guest: Guest { name: "A", phone: Some("1") }, starts_at_minute: 0, seats: 1, payment_token: "t" },
        view = Form { name: "A", phone: "", hour: 0, minute: 0, seats: 1, needs_deposit: false },
        updated = Booking { guest: Guest { name: "A", phone: None }, starts_at_minute: 0, seats: 1, payment_token: "t" },
    )]
    fn form(booking: &Booking) -> Form {
        Form {
            name: booking.guest.name.clone(),
            phone: booking.guest.phone.clone().unwrap_or_default(),
            hour: booking.starts_at_minute / 60,
            minute: booking.starts_at_minute % 60,
            seats: booking.seats,
            needs_deposit: booking.seats > 6,
        }
    }
);

fn main() -> Result<(), synbit::Error> {
    let lens = FormLens::new();
    let guest = Guest { name: "Noor".into(), phone: Some("555 0100".into()) };
    let mut booking = Booking { guest, starts_at_minute: 1110, seats: 2, payment_token: "tok_1".into() };
    println!("booking: {booking:?}");
    println!("form:    {:?}", lens.get(&booking)?);

    lens.update(&mut booking, |form| {
        form.hour = 20;
        form.phone.clear();
    })?;
    println!("saved:   {booking:?}");

    let mistakes: [fn(&mut Form); 2] = [|form| form.minute = 75, |form| form.seats = 8];
    for mistake in mistakes {
        if let Err(error) = lens.update(&mut booking, mistake) {
            println!("refused: {error}");
        }
    }
    Ok(())
}
