#![allow(warnings)]

fn elsewhere(n: u8) -> u8 { n }

synbit::bx! {
    fn helper(n: u8) -> u32 { n.ilog2() }

    #[lens]
    fn several(text: &str, mut n: u8) -> (String, usize, u8, u32, bool) {
        n = loop { break n };
        let pairs = text.as_bytes().windows(2).count();
        (format!("{text:?}"), pairs, elsewhere(n), helper(n), std::net::Ipv4Addr::from(0).is_private())
    }
}

fn main() {}
