//! `Option`, `Result` and `bool`.

use crate::support::{put, refusal};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Contact {
        name: String,
        nickname: Option<String>,
        phone: Option<Phone>,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Phone {
        number: u32,
        extension: Option<u8>,
    }

    #[lens]
    fn number(contact: &Contact) -> Option<u32> {
        contact.phone.as_ref().map(|phone| phone.number)
    }

    #[lens]
    fn extension(contact: &Contact) -> Option<u8> {
        contact.phone.as_ref().and_then(|phone| phone.extension)
    }

    #[lens]
    fn dial(contact: &Contact) -> Option<(u32, u8)> {
        let phone = contact.phone.as_ref()?;
        Some((phone.number, phone.extension?))
    }

    #[lens]
    fn real_nickname(contact: &Contact) -> Option<String> {
        contact.nickname.clone().filter(|nickname| !nickname.is_empty())
    }

    #[lens]
    fn shown_name(contact: &Contact) -> &str {
        contact.nickname.as_deref().unwrap_or(&contact.name)
    }

    #[lens]
    fn nickname_field(contact: &Contact) -> String {
        contact.nickname.clone().unwrap_or_default()
    }

    #[lens]
    fn flags(contact: &Contact) -> (bool, bool) {
        (contact.phone.is_some(), contact.nickname.is_none())
    }

    #[lens]
    fn has_low_extension(contact: &Contact) -> bool {
        matches!(contact.phone, Some(Phone { extension: Some(1..=5), .. }))
    }

    #[lens]
    fn timeout(enabled: bool, seconds: u32) -> Option<u32> {
        enabled.then(|| seconds * 2)
    }

    #[lens]
    fn positive(n: i32) -> Option<i32> {
        (n > 0).then_some(n)
    }

    #[lens]
    fn layered(flag: Option<u8>, file: Option<u8>) -> u8 {
        flag.or(file).unwrap_or(4)
    }

    #[lens]
    fn both(left: Option<u8>, right: Option<String>) -> Option<(u8, String)> {
        left.zip(right)
    }

    #[lens]
    fn required(contact: &Contact) -> Result<u32, String> {
        let phone = contact.phone.as_ref().ok_or("no phone")?;
        Ok(phone.number)
    }

    #[lens]
    fn expected(contact: &Contact) -> u32 {
        contact.phone.as_ref().expect("a phone").number
    }

    #[lens]
    fn payload(reply: &Result<(u8, String), u16>) -> Option<String> {
        reply.as_ref().ok().map(|(_, body)| body.clone())
    }

    #[lens]
    fn shifted(reply: Result<u8, u16>) -> Result<u8, u32> {
        reply.map(|n| n + 1).map_err(u32::from)
    }

    #[lens]
    fn validated(reply: Result<i8, String>) -> Result<i8, String> {
        reply.and_then(|n| if n >= 0 { Ok(n) } else { Err("negative".to_owned()) })
    }

    #[lens]
    fn lenient(first: Result<u8, String>, second: Result<u8, String>) -> (u8, u8) {
        (first.unwrap_or(1), second.unwrap_or_default())
    }

    #[lens]
    fn all_answers(answers: &[Option<u8>]) -> Option<Vec<u8>> {
        answers.iter().copied().collect()
    }
);

sample!(Contact: name, nickname, phone);
sample!(Phone: number, extension);

laws! {
    number: NumberLens::new(), number, reach(100);
    extension: ExtensionLens::new(), extension, reach(100);
    dial: DialLens::new(), dial, reach(100);
    real_nickname: RealNicknameLens::new(), real_nickname, reach(100);
    shown_name: ShownNameLens::new(), |s| shown_name(s).into(), reach(100);
    nickname_field: NicknameFieldLens::new(), nickname_field, reach(100);
    flags: FlagsLens::new(), flags, reach(100);
    has_low_extension: HasLowExtensionLens::new(), has_low_extension, reach(100);
    timeout: TimeoutLens::new(), |&(enabled, seconds)| timeout(enabled, seconds), reach(100);
    positive: PositiveLens::new(), |&s| positive(s), reach(70);
    layered: LayeredLens::new(), |&(flag, file)| layered(flag, file), reach(100);
    both: BothLens::new(), |(left, right)| both(*left, right.clone()), reach(100);
    required: RequiredLens::new(), required, reach(100);
    expected: ExpectedLens::new(), expected, reach(100);
    payload: PayloadLens::new(), payload, reach(100);
    shifted: ShiftedLens::new(), |&s| shifted(s), reach(100);
    validated: ValidatedLens::new(), |s| validated(s.clone()), reach(100);
    lenient: LenientLens::new(), |(first, second)| lenient(first.clone(), second.clone()), reach(100);
    all_answers: AllAnswersLens::new(), |s| all_answers(s), reach(40);
}

fn contact(nickname: Option<&str>, phone: Option<(u32, Option<u8>)>) -> Contact {
    let phone = phone.map(|(number, extension)| Phone { number, extension });
    Contact { name: "Ada".into(), nickname: nickname.map(String::from), phone }
}

#[test]
fn clearing_an_inner_option_keeps_the_outer_one() {
    let (full, bare) = (contact(None, Some((5, Some(1)))), contact(None, Some((5, None))));
    assert_eq!(put(ExtensionLens::new(), full.clone(), None), bare);
    assert_eq!(put(DialLens::new(), full, None), bare);
}

#[test]
fn a_new_some_has_zeros_for_its_hidden_parts() {
    assert_eq!(put(ExtensionLens::new(), contact(None, None), Some(2)), contact(None, Some((0, Some(2)))));
}

#[test]
fn an_edit_goes_to_the_value_that_was_shown() {
    assert_eq!(put(ShownNameLens::new(), contact(Some("A"), None), "B".into()), contact(Some("B"), None));
    assert_eq!(put(ShownNameLens::new(), contact(None, None), "B".into()).name, "B");
    assert_eq!(put(LayeredLens::new(), (None, Some(1)), 2), (None, Some(2)));
}

#[test]
fn switching_off_keeps_the_value_behind_the_switch() {
    assert_eq!(put(TimeoutLens::new(), (true, 30), None), (false, 30));
}

#[test]
fn refusals_name_the_place_and_the_reason() {
    assert_eq!(
        refusal(PositiveLens::new(), 1, |view| *view = Some(-1)),
        "view would need `n > 0` to change, and `put` does not alter what a condition reads"
    );
    assert_eq!(
        refusal(RequiredLens::new(), contact(None, None), |view| *view = Err("busy".into())),
        "view is not a value that the function can return"
    );
    assert_eq!(refusal(ExpectedLens::new(), contact(None, None), |_| ()), "the function panics: a phone");
}
