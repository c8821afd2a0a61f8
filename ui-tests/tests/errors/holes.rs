#![allow(warnings)]

synbit::bx! {
    #[lens]
    fn arity(n: Option<u8>) -> bool {
        match n {
            #[by(|view| Some(1))]
            Some(_) => true,
            None => false,
        }
    }

    #[lens]
    fn wrong_type(n: Option<u8>) -> bool {
        match n {
            #[by(|_, _| 1)]
            Some(_) => true,
            None => false,
        }
    }

    #[lens]
    fn leaves(n: Option<u8>) -> bool {
        let value = match n {
            #[with(|view| *view > 1)]
            Some(value) => value,
            None => return false,
        };
        value > 3
    }
}

fn main() {}
