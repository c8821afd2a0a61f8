#![allow(warnings)]

fn elsewhere(n: u8) -> u8 { n }

synbit::bx! {
    fn helper(n: u8) -> u32 { n.ilog2() }

    #[lens]
    fn several(text: &str, mut n: u8) -> (String, usize, u8, u32, bool) {
        while n > 9 { n -= 1; }
        let pairs = text.as_bytes().windows(2).count();
        (format!("{text:?}"), pairs, elsewhere(n), helper(n), text.parse::<std::net::IpAddr>().is_ok())
    }
}

fn main() {}
