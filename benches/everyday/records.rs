//! Views of one number or one record, where fixed costs count.

use std::collections::HashMap;

use crate::{Mix, flip};

synbit::bx!(
    #[lens]
    fn gain(register: &u32) -> u8 {
        ((register >> 4) & 0x3f) as u8
    }

    #[lens]
    fn checksum(frame: &[u8]) -> u16 {
        u16::from_be_bytes([frame[6], frame[7]])
    }

    #[lens]
    fn fahrenheit(celsius: &f64) -> f64 {
        celsius * 1.8 + 32.0
    }

    #[derive(Clone, PartialEq)]
    struct Guest {
        name: String,
        phone: Option<String>,
        nights: u32,
        token: String,
    }

    struct Form {
        name: String,
        phone: String,
        nights: String,
    }

    #[lens]
    fn form(guest: &Guest) -> Form {
        let phone = guest.phone.clone().unwrap_or_default();
        Form { name: guest.name.clone(), phone, nights: guest.nights.to_string() }
    }

    #[lens]
    fn locale(headers: &HashMap<String, String>) -> Option<String> {
        headers.get("h7").cloned()
    }

    #[derive(Clone, PartialEq)]
    enum Payment {
        Cash,
        Card { holder: String, number: u64 },
    }

    #[derive(Clone, PartialEq)]
    struct Order {
        cents: u64,
        payment: Payment,
        guest: Guest,
    }

    #[lens]
    fn receipt(order: &Order) -> (u64, Option<String>) {
        let holder = match &order.payment {
            Payment::Card { holder, .. } => Some(holder.clone()),
            Payment::Cash => None,
        };
        (order.cents / 100, holder)
    }

    #[lens]
    fn clock(minutes: &u32) -> String {
        format!("{:02}:{:02}", minutes / 60, minutes % 60)
    }
);

pub fn add_to(mix: &mut Mix) {
    let set_gain = |register: &mut u32, gain: &u8| *register = *register & !0x3f0 | u32::from(*gain) << 4;
    mix.add(("bit field", GainLens::new()), 0xbeef, gain, |gain| *gain ^= 1, set_gain);

    let set_checksum = |frame: &mut Vec<u8>, sum: &u16| frame[6..8].copy_from_slice(&sum.to_be_bytes());
    mix.add(
        ("header", ChecksumLens::new()),
        vec![9; 1500],
        |own| checksum(own),
        |sum| *sum ^= 1,
        set_checksum,
    );

    let set_degrees = |celsius: &mut f64, degrees: &f64| *celsius = (degrees - 32.0) / 1.8;
    mix.add(("unit", FahrenheitLens::new()), 10.0, fahrenheit, |own| *own = 118.0 - *own, set_degrees);

    let guest = Guest { name: "Ann".into(), phone: Some("555".into()), nights: 3, token: "t".repeat(60) };
    mix.add(
        ("form", FormLens::new()),
        guest.clone(),
        form,
        |form| flip(&mut form.name),
        |guest, form| {
            guest.name = form.name.clone();
            guest.phone = Some(form.phone.clone());
            guest.nights = form.nights.parse().unwrap();
        },
    );

    let headers = (0..50).map(|number| (format!("h{number}"), format!("value {number}"))).collect();
    mix.add(
        ("map entry", LocaleLens::new()),
        headers,
        locale,
        |own| own.iter_mut().for_each(flip),
        |headers, own| {
            headers.insert("h7".into(), own.clone().unwrap());
        },
    );

    let order = Order { cents: 1250, payment: Payment::Card { holder: "Ann".into(), number: 4 }, guest };
    mix.add(
        ("variant", ReceiptLens::new()),
        order,
        receipt,
        |own| own.0 ^= 1,
        |order, (units, name)| {
            order.cents = units * 100 + order.cents % 100;
            match (&mut order.payment, name) {
                (Payment::Card { holder, .. }, Some(name)) => *holder = name.clone(),
                (payment, _) => *payment = Payment::Cash,
            }
        },
    );

    let other_time = |time: &mut String| *time = if time == "09:30" { "10:45" } else { "09:30" }.into();
    mix.add(("format", ClockLens::new()), 570, clock, other_time, |minutes, time| {
        let (hours, rest) = time.split_once(':').unwrap();
        *minutes = hours.parse::<u32>().unwrap() * 60 + rest.parse::<u32>().unwrap();
    });
}
