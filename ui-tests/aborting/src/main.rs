//! Run it with `--profile aborting`, in which a panic ends the process and an overflow wraps.

use synbit::{ErrorKind, Lens};

synbit::bx!(
    #[lens]
    fn sum(pair: &(u8, u8)) -> u8 {
        pair.0 + pair.1
    }

    #[lens]
    fn wide_sum(pair: &(u8, u8)) -> u16 {
        u16::from(pair.0) * 256 + u16::from(pair.1)
    }

    #[lens]
    fn shifted(number: &u8, #[fixed] by: u8) -> u8 {
        number >> by
    }

    #[lens]
    fn third(bytes: &[u8]) -> u8 {
        bytes[2]
    }

    #[lens]
    fn ranked(scores: &[f64]) -> Vec<f64> {
        let mut scores = scores.to_vec();
        scores.sort_by(|a, b| a.partial_cmp(b).unwrap());
        scores
    }
);

fn main() {
    let errors = [
        SumLens::new().get(&(200, 100)).err(),
        ShiftedLens::new(8).get(&1).err(),
        ThirdLens::new().update(&mut vec![1, 2], |byte| *byte = 7).err(),
        RankedLens::new().get(&vec![1.0, f64::NAN]).err(),
    ];
    assert_eq!(errors.map(|error| error.map(|own| own.kind())), [Some(ErrorKind::Panicked); 4]);
    assert_eq!(WideSumLens::new().get(&(255, 255)), Ok(u16::MAX));
    assert_eq!(SumLens::new().put(&(200, 100), &250).map(|pair| sum(&pair)), Ok(250));
}
