#![allow(warnings)]

synbit::bx! {
    #[lens(name = Named, bugdet = 5)]
    fn misspelt_option(n: u8) -> u8 { n }

    #[lens(budget = "many", key = a + b)]
    fn wrong_option(n: u8) -> u8 { n }

    #[lens(name = Named)]
    fn same_name(n: u8) -> u8 { n }

    #[example(size = 1, source = 1, veiw = 2, updated = 2)]
    #[example(size = 1, source = 1, view = 2, result = 2)]
    #[example(size = 1, source = 1, source = 2)]
    #[example(size = 1, source, view = 2, updated = 2)]
    #[example(size = 1, source = 1, view = 2, rejected = true)]
    #[example(size = 1, source = 1, view = 2)]
    #[example(size = 1, source = 1, view = 2, updated = 2, rejected)]
    #[example(source = 1, view = 2, updated = 2)]
    #[example(size = 1 source = 1)]
    fn keys(n: u8, #[fixed] size: u8) -> u8 { n }

    #[lens]
    fn unnamed(n: u8, #[fixed] (a, b): (u8, u8)) -> u8 { n }

    fn helper(#[fixed] n: u8) -> u8 {
        #[with(|view| true)]
        n
    }
}

#[synbit::lens]
struct NotAFunction;

#[synbit::lens(name = Views)]
mod views {}

#[derive(synbit::Data)]
union Bits { word: u16, bytes: [u8; 2] }

fn main() {
    let _ = (Named::new().get(&1), KeysLens::new(1).put(&1, &1));
}
