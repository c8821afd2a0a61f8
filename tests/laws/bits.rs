//! Masks, shifts and bytes.

use crate::support::{put, refusal};

synbit::bx!(
    const MODE: u32 = 0b111 << 4;
    const READY: u8 = 0x80;

    #[derive(Debug, Clone, PartialEq)]
    enum Speed {
        Slow,
        Normal,
        Fast,
    }

    #[lens]
    fn mode(register: u32) -> u8 {
        ((register & MODE) >> MODE.trailing_zeros()) as u8
    }

    #[lens]
    fn bit(word: u64, #[fixed] place: u32) -> bool {
        (word >> place) & 1 == 1
    }

    #[lens]
    fn flags(status: u8) -> (bool, bool, u8) {
        (status & READY != 0, status & 0x40 == 0, status & !0xC0)
    }

    #[lens]
    fn speed(control: u8) -> Speed {
        match control >> 2 & 0b11 {
            0 => Speed::Slow,
            1 => Speed::Normal,
            _ => Speed::Fast,
        }
    }

    #[lens]
    fn packed(red: u8, green: u8, blue: u8) -> u32 {
        u32::from(red) << 16 | u32::from(green) << 8 | u32::from(blue)
    }

    #[lens]
    fn length(header: &[u8; 3]) -> u16 {
        u16::from(header[1] & 0x0F) * 256 + u16::from(header[2])
    }

    #[lens]
    fn offset(bytes: &[u8; 4]) -> i16 {
        i16::from_le_bytes([bytes[1], bytes[2]])
    }

    #[lens]
    fn octets(address: u32) -> [u8; 4] {
        address.to_be_bytes()
    }

    #[lens]
    fn signed_field(word: u16) -> i16 {
        (word as i16) << 4 >> 8
    }

    #[lens]
    fn leds(mask: u8) -> Vec<bool> {
        (0..8).map(|place| mask & (1 << place) != 0).collect()
    }

    #[lens]
    fn state(status: u8) -> String {
        if status & READY == READY { "ready".into() } else { "busy".into() }
    }
);

sample!(enum Speed: Slow, Normal, Fast);

laws! {
    mode: ModeLens::new(), |source| mode(*source), reach(100);
    bit: BitLens::new(2), |source| bit(*source, 2), reach(100);
    flags: FlagsLens::new(), |source| flags(*source), reach(100);
    speed: SpeedLens::new(), |source| speed(*source), reach(100);
    packed: PackedLens::new(), |&(red, green, blue)| packed(red, green, blue), reach(100);
    length: LengthLens::new(), length, reach(100);
    offset: OffsetLens::new(), offset, reach(100);
    octets: OctetsLens::new(), |source| octets(*source), reach(100);
    signed_field: SignedFieldLens::new(), |source| signed_field(*source), reach(100);
    leds: LedsLens::new(), |source| leds(*source), reach(100);
    state: StateLens::new(), |source| state(*source), reach(100);
}

#[test]
fn every_other_bit_stays() {
    assert_eq!(put(ModeLens::new(), 0xFFFF_FFFF, 2), 0xFFFF_FFAF);
    assert_eq!(put(BitLens::new(40), 5, true), 1 << 40 | 5);
    assert_eq!(put(SpeedLens::new(), 0xF3, Speed::Normal), 0xF7);
    assert_eq!(put(SpeedLens::new(), 0xF3, Speed::Fast), 0xFB);
    assert_eq!(put(LengthLens::new(), [9, 0xA0, 0], 0x123), [9, 0xA1, 0x23]);
    assert_eq!(put(SignedFieldLens::new(), 0xA00B, -2), 0xAFEB);
    assert_eq!(put(StateLens::new(), 0x15, "ready".into()), 0x95);
}

#[test]
fn a_value_that_spills_is_refused() {
    refusal(ModeLens::new(), 0, |mode| *mode = 8);
    refusal(PackedLens::new(), (0, 0, 0), |colour| *colour = 1 << 24);
}

#[test]
fn a_bit_that_does_not_change_stays_with_its_operand() {
    #[synbit::lens]
    fn merged(extra: u8, base: u8) -> u8 {
        extra & 0x0f | base
    }
    assert_eq!(put(MergedLens::new(), (0xf0, 0x11), 0x11), (0xf0, 0x11));
    assert_eq!(put(MergedLens::new(), (0xf0, 0x11), 0x33), (0xf2, 0x31));
}
