//! An old client edits a record through version 1 of an API, and loses nothing that version 2 added.

use synbit::{Lens, bx};

bx!(
    #[derive(Debug)]
    struct UserV2 {
        given_name: String,
        family_name: String,
        emails: Vec<Email>,
        status: Status,
    }

    #[derive(Debug)]
    struct Email {
        address: String,
        primary: bool,
    }

    #[derive(Debug)]
    enum Status {
        Active,
        Invited,
        Suspended { reason: String },
    }

    #[derive(Debug)]
    struct UserV1 {
        name: String,
        email: Option<String>,
        active: bool,
    }

    #[example(
        source = UserV2 { given_name: "A", family_name: "B", emails: [], status: Active },
        view = UserV1 { name: "A van C", email: None, active: false },
        updated = UserV2 {
            given_name: "A",
            family_name: "van C",
            emails: [],
            status: Suspended { reason: "set through version 1" },
        },
    )]
    fn downgrade(user: &UserV2) -> UserV1 {
        UserV1 {
            name: format!("{} {}", user.given_name, user.family_name),
            email: user.emails.iter().find(|email| email.primary).map(|email| email.address.clone()),
            active: matches!(user.status, Status::Active),
        }
    }
);

fn main() -> Result<(), synbit::Error> {
    let lens = DowngradeLens::new();
    let email = |address: &str, primary| Email { address: address.into(), primary };
    let mut user = UserV2 {
        given_name: "Mary Ann".into(),
        family_name: "Okafor".into(),
        emails: vec![email("old@example.com", false), email("mary@example.com", true)],
        status: Status::Active,
    };
    println!("stored: {user:#?}");
    println!("served: {:#?}", lens.get(&user)?);

    lens.update(&mut user, |old| {
        old.name = "Mary Ann Reyes".into();
        old.email = Some("reyes@example.com".into());
        old.active = false;
    })?;
    println!("stored after the old client's edit: {user:#?}");
    Ok(())
}
