#![deny(warnings)]

synbit::bx! {
    #[lens]
    fn only(pair: (u8, u8)) -> u8 {
        match pair {
            #[by(|_, view| (*view, 0))]
            (first, _) => first,
        }
    }

    fn is_set(limit: Option<u8>) -> bool {
        match limit {
            #[with(|view| *view)]
            Some(_) => true,
            None => false,
        }
    }

    #[lens]
    fn only_read(limits: &[Option<u8>]) -> Vec<Option<u8>> {
        limits.iter().copied().filter(|limit| is_set(*limit)).collect()
    }
}

fn main() {
    let _: u8 = "the warnings fail no build, and show here only beside an error";
}
