//! Binary formats.

use crate::check;

synbit::bx! {
    #[derive(Debug, Clone, PartialEq)]
    struct Field { tag: u8, text: String }

    fn fields(body: &[u8]) -> Option<Vec<Field>> {
        if body.is_empty() {
            return Some(Vec::new());
        }
        let len = u16::from_be_bytes([*body.get(1)?, *body.get(2)?]) as usize;
        let text = String::from_utf8(body.get(3..3 + len)?.to_vec()).ok()?;
        let mut all = vec![Field { tag: body[0], text }];
        all.extend(fields(&body[3 + len..])?);
        Some(all)
    }

    /// A version, the length of the body, the body, and a trailer.
    #[lens]
    fn packet(bytes: &[u8]) -> Option<Vec<Field>> {
        let len = *bytes.get(1)? as usize;
        fields(bytes.get(2..2 + len)?)
    }
}

#[test]
fn tag_length_value() {
    let framed = |body: &[u8]| [&[7, body.len() as u8], body, &[0xfe]].concat();
    let edit =
        |change: fn(&mut Vec<Field>)| move |view: &mut Option<Vec<Field>>| change(view.as_mut().unwrap());
    check(
        PacketLens::new(),
        framed(b"\x01\0\x03ann\x02\0\x02hi"),
        &[
            (&edit(|all| all[0].text = "annika".into()), framed(b"\x01\0\x06annika\x02\0\x02hi")),
            (&edit(|all| all[1] = Field { tag: 9, text: String::new() }), framed(b"\x01\0\x03ann\x09\0\0")),
            (&edit(|all| drop(all.remove(0))), framed(b"\x02\0\x02hi")),
            (
                &edit(|all| all.push(Field { tag: 3, text: "x".into() })),
                framed(b"\x01\0\x03ann\x02\0\x02hi\x03\0\x01x"),
            ),
            (&edit(|all| all.swap(0, 1)), framed(b"\x02\0\x02hi\x01\0\x03ann")),
        ],
    );
}
