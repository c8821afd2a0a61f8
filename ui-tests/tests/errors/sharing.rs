mod units {
    #[derive(synbit::Data)]
    pub struct Mass(pub u32);

    impl Mass {
        pub fn kilos(&self) -> u32 {
            self.0 / KILO
        }
    }

    const KILO: u32 = 1000;

    pub fn plain(grams: u32) -> u32 {
        grams
    }

    #[synbit::share]
    pub fn kilos(grams: u32) -> u32 {
        grams / KILO
    }

    #[synbit::share]
    impl Mass {}

    #[synbit::share]
    pub struct Length;

    #[synbit::share(name = Other)]
    pub const GRAM: u32 = 1;
}

#[synbit::lens(types(units::Mass), uses(units::kilos))]
fn all(mass: &units::Mass) -> (u32, u32, u32) {
    (mass.kilos(), units::plain(mass.0), units::kilos(mass.0))
}

fn main() {}
