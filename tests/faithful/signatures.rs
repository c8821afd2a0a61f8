//! The plain function judges a `put` whatever it borrows. Each lens here is misread on purpose: `max` is not
//! the one of std, so only the function itself can give these views.

use synbit::bx;

use crate::reads;

mod cmp {
    pub fn max<T>(first: T, _: T) -> T {
        first
    }
}

bx! {
    #[derive(Debug, Clone, PartialEq)]
    struct Pair { low: String, high: String }

    impl Pair {
        #[lens]
        fn lent(&self) -> &str { cmp::max(&self.low, &self.high) }

        #[lens]
        fn taken(self) -> String { cmp::max(self.low, self.high) }
    }

    #[lens]
    fn nested(pair: &Pair, #[fixed] count: usize) -> Result<(Option<&String>, Vec<&str>), &u8> {
        Ok((Some(cmp::max(&pair.low, &pair.high)), pair.high.splitn(count, ',').collect()))
    }

    #[lens]
    fn each(pairs: &[Pair]) -> impl Iterator<Item = &String> {
        pairs.iter().map(|pair| cmp::max(&pair.low, &pair.high))
    }

    #[lens]
    fn carried<T: Clone>(value: &T, low: u8, high: u8) -> (T, u8) { (value.clone(), cmp::max(low, high)) }
}

#[test]
fn each_form_of_signature_has_a_judge() {
    let pair = || Pair { low: "a".into(), high: "b".into() };
    reads(LentLens::new(), pair(), "a".into());
    reads(TakenLens::new(), pair(), "a".into());
    reads(NestedLens::new(1), pair(), Ok((Some("a".into()), vec!["b".into()])));
    reads(EachLens::new(), vec![pair()], vec!["a".into()]);
    reads(CarriedLens::new(), ('x', 1, 2), ('x', 1));
}
