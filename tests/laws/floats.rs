//! Float arithmetic.

use std::f32::consts::PI;

use crate::support::{applied, put, refusal};

const INCH: f64 = 25.4;

synbit::bx!(
    #[lens]
    fn cents(price: f64) -> i64 {
        (price * 100.0).round() as i64
    }

    #[lens]
    fn degrees(angle: f64) -> f64 {
        angle.to_degrees()
    }

    #[lens]
    fn half_turns(angle: f32) -> f32 {
        angle / PI
    }

    #[example(source = 0.0, view = 1.0, updated = std::f64::consts::TAU)]
    fn turns(angle: f64) -> f64 {
        angle / std::f64::consts::TAU
    }

    #[lens]
    fn inches(millimetres: f64) -> f64 {
        millimetres / INCH
    }

    #[lens]
    fn channel(level: f32) -> u8 {
        (level.clamp(0.0, 1.0) * 255.0).round() as u8
    }

    #[lens]
    fn level(channel: u8) -> f32 {
        channel as f32 / 255.0
    }

    #[lens]
    fn decibels(gain: f64) -> f64 {
        20.0 * gain.log10()
    }

    #[lens]
    fn slider(value: f64, #[fixed] low: f64, #[fixed] high: f64) -> f64 {
        (value - low) / (high - low)
    }

    #[lens]
    fn percentages(shares: &[f64]) -> Vec<String> {
        shares.iter().map(|share| format!("{:.1}%", share * 100.0)).collect()
    }

    #[lens]
    fn gross(net: f64, rate: f64) -> (f64, f64, f64) {
        (net, rate, net * (1.0 + rate))
    }

    #[lens]
    fn frequency(period: Option<f64>) -> Option<f64> {
        period.map(|period| 1.0 / period)
    }

    #[lens]
    fn whole(count: f32) -> u32 {
        count as u32
    }
);

laws! {
    cents: CentsLens::new(), |source| cents(*source), reach(100);
    degrees: DegreesLens::new(), |source| degrees(*source), reach(100);
    turns: TurnsLens::new(), |source| turns(*source), reach(100);
    inches: InchesLens::new(), |source| inches(*source), reach(100);
    decibels: DecibelsLens::new(), |source| decibels(*source), reach(100), sources(|random| random.any::<f64>().abs());
    slider: SliderLens::new(-3.0, 4.0), |source| slider(*source, -3.0, 4.0), reach(100);
    percentages: PercentagesLens::new(), |source| percentages(source), reach(100);
    gross: GrossLens::new(), |&(net, rate)| gross(net, rate), reach(100);
    frequency: FrequencyLens::new(), |source| frequency(*source), reach(100);
}

#[test]
fn the_plainest_source_is_taken() {
    assert_eq!(put(CentsLens::new(), 0.0, 435), 4.35);
    assert_eq!(put(CentsLens::new(), 4.349, 435), 4.349);
    assert_eq!(put(DegreesLens::new(), 0.0, 180.0), std::f64::consts::PI);
    assert_eq!(put(HalfTurnsLens::new(), 0.0, 1.0), PI);
    assert_eq!(put(InchesLens::new(), 0.0, 2.0), 50.8);
    assert_eq!(put(DecibelsLens::new(), 1.0, -20.0), 0.1);
    assert_eq!(
        put(PercentagesLens::new(), vec![0.12345], vec!["12.3%".into(), "7.5%".into()]),
        [0.12345, 0.075]
    );
    assert_eq!([0, 51, 255].map(|channel| put(ChannelLens::new(), 0.5, channel)), [0.0, 0.2, 1.0]);
}

#[test]
fn every_view_of_a_byte_is_reached() {
    for byte in 0..=255 {
        assert_eq!(put(LevelLens::new(), 7, level(byte)), byte);
        assert_eq!(channel(put(ChannelLens::new(), 3.0, byte)), byte);
    }
}

#[test]
fn apply_takes_the_nearest() {
    assert_eq!(applied(LevelLens::new(), 0, |level| *level = 0.501), 128);
    assert_eq!(applied(PercentagesLens::new(), vec![0.0], |texts| texts[0] = "7%".into()), [0.07]);
    assert_eq!(applied(GrossLens::new(), (1.0, 0.5), |form| form.0 = 2.0), (2.0, 0.5));
}

#[test]
fn a_refusal_names_the_float() {
    let message = refusal(WholeLens::new(), 0.0, |count| *count = 16_777_217);
    assert!(message.contains("float"), "{message}");
}
