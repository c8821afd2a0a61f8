//! Names that mean something else than they seem to.

use synbit::{ErrorKind, bx};

use crate::reads;

mod cmp {
    pub fn max(_: u32, second: u32) -> u32 {
        second
    }
}

fn once(item: u32) -> std::vec::IntoIter<u32> {
    vec![item, item].into_iter()
}

mod eu {
    pub const RATE: u32 = 20;
}

bx! {
    const RATE: u32 = 7;

    #[lens]
    #[allow(deprecated)]
    fn later(a: u32, b: u32) -> u32 { cmp::max(a, b) }

    #[lens]
    fn copies(n: u32) -> Vec<u32> { once(n).collect() }

    #[lens]
    fn taxed(n: u32) -> u32 {
        use eu::*;
        n + RATE
    }
}

#[test]
fn a_function_or_constant_from_outside_is_not_taken_for_a_known_one() {
    reads(LaterLens::new(), (9, 1), 1);
    reads(CopiesLens::new(), 3, vec![3, 3]);
    reads(TaxedLens::new(), 1, 21);
}

#[test]
fn a_put_that_only_the_misread_function_would_allow_is_refused() {
    assert_eq!(TaxedLens::new().put(&1, &30).unwrap_err().kind(), ErrorKind::Refused);
}

mod own_macro {
    macro_rules! format {
        ($template:literal, $value:expr) => {
            $value.to_string()
        };
    }

    synbit::bx! {
        #[lens]
        fn label(n: u32) -> String { format!("#{}", n) }
    }

    #[test]
    fn a_macro_from_outside_is_not_taken_for_the_one_of_std() {
        crate::reads(LabelLens::new(), 4, "4".into());
    }
}

mod own_trait {
    trait Padded {
        fn trim(&self) -> &str;
    }

    impl Padded for String {
        fn trim(&self) -> &str {
            self.trim_matches('_')
        }
    }

    synbit::bx! {
        #[lens]
        fn bare(text: String) -> String { text.trim().to_owned() }
    }

    #[test]
    fn a_trait_from_outside_is_found_out() {
        let lens = BareLens::new();
        assert!(
            lens.put(&" a".into(), &"b".into()).unwrap_err().to_string().contains("differently from rustc")
        );
        assert_eq!(lens.get(&"_a".into()).is_err(), cfg!(debug_assertions));
    }
}

macro_rules! with_offset {
    ($name:ident, $body:expr) => {
        bx! {
            #[lens]
            fn shifted($name: u32) -> u32 {
                let n = 100;
                $body + n
            }
        }
    };
}

with_offset!(n, n);

#[test]
fn macro_rules_keeps_its_variables_apart() {
    reads(ShiftedLens::new(), 1, 101);
    assert_eq!(ShiftedLens::new().put(&1, &105), Ok(5));
}

bx! {
    #[lens]
    fn features(first: u32) -> Vec<u32> { vec![first, #[cfg(any())] 2, #[cfg(all())] 3] }

    #[cfg_attr(all(), cfg(any()))]
    const STEP: u32 = 1;
    #[cfg_attr(any(), cfg(any()))]
    const STEP: u32 = 2;

    #[lens]
    fn stepped(n: u32) -> u32 { n + STEP }

    #[lens]
    fn small(n: u32) -> u32 {
        debug_assert!(n < 10);
        n
    }
}

#[test]
fn conditions_hold_inside_macros_and_behind_cfg_attr() {
    assert_eq!(FeaturesLens::new().put(&1, &vec![5, 3]), Ok(5));
    assert_eq!(SteppedLens::new().put(&1, &9), Ok(7));
    assert_eq!(SmallLens::new().get(&10).is_err(), cfg!(debug_assertions));
}

mod old {
    #[derive(Clone, PartialEq)]
    pub struct Code(pub u8);
}

mod new {
    #[derive(Debug, Clone, PartialEq)]
    pub struct Code(pub u16);

    impl From<super::old::Code> for Code {
        fn from(code: super::old::Code) -> Self {
            Self(code.0.into())
        }
    }
}

#[synbit::lens]
fn renewed(code: &old::Code) -> new::Code {
    code.clone().into()
}

#[test]
fn two_opaque_types_of_one_name_are_converted() {
    assert_eq!(RenewedLens::new().get(&old::Code(7)), Ok(new::Code(7)));
}
