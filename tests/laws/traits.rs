//! Traits of the block, defaults of listed types, and lenses on an `impl`.

use synbit::Lens;

use crate::support::put;

#[derive(Debug, Clone, PartialEq, Default, synbit::Data)]
struct Request {
    path: String,
    retries: u8,
    tags: Vec<String>,
}

#[synbit::lens]
impl Request {
    const ROOT: &str = "/api/";

    #[lens]
    fn endpoint(&self) -> Option<&str> {
        self.path.strip_prefix(Self::ROOT)
    }

    #[lens(name = Attempts)]
    #[example(source = Request { ..Default::default() }, view = 3, updated = Request { retries: 2, ..Default::default() })]
    fn attempts(&self) -> u8 {
        self.retries + 1
    }

    /// No lens calls it, so it may be any Rust.
    fn clear(&mut self) {
        while self.tags.pop().is_some() {}
    }
}

synbit::bx!(
    trait Scaled {
        const STEP: u32 = 10;
        const OFFSET: u32;

        fn raw(&self) -> u32;

        fn scaled(&self) -> u32 {
            self.raw() * Self::STEP + Self::OFFSET
        }
    }

    trait Doubled {
        fn doubled(&self) -> u32;
    }

    impl<T: Scaled> Doubled for T {
        fn doubled(&self) -> u32 {
            self.scaled() * 2
        }
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Gauge(u32, u32);

    impl Gauge {
        // The trait's own code cannot see this one.
        fn raw(&self) -> u32 {
            self.1
        }
    }

    impl Scaled for Gauge {
        const OFFSET: u32 = 1;

        fn raw(&self) -> u32 {
            self.0
        }
    }

    impl Scaled for u32 {
        const STEP: u32 = 2;
        const OFFSET: u32 = 0;

        fn raw(&self) -> u32 {
            *self
        }
    }

    fn reading<T: Scaled>(sensor: &T) -> u32 {
        sensor.scaled() + T::STEP
    }

    #[lens]
    fn readings(gauge: &Gauge, plain: u32) -> (u32, u32) {
        (reading(gauge), plain.doubled())
    }
);

#[test]
fn provided_methods_and_constants_belong_to_each_impl() {
    assert_eq!(put(ReadingsLens::new(), (Gauge(1, 7), 1), (41, 20)), (Gauge(3, 7), 5));
}

#[test]
fn methods_get_lenses_where_they_stand() {
    let mut request = Request { path: "/api/a".into(), retries: 0, tags: vec!["t".into()] };
    EndpointLens::new().update(&mut request, |endpoint| *endpoint = Some("b".into())).unwrap();
    Attempts::new().update(&mut request, |attempts| *attempts += 4).unwrap();
    request.clear();
    assert_eq!(request, Request { path: "/api/b".into(), retries: 4, tags: vec![] });
}
