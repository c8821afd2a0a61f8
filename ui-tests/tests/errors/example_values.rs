#![allow(warnings)]

synbit::bx! {
    enum Plan { Free, Paid { seats: u8 } }

    #[example(source = [(1, Free), ("2", Fere)], view = [-1, 256], updated = [(1.5, Plan::Piad { seats: 1 })])]
    #[example(source = [(1, Paid { saets: 1 }), (2, Paid {})], view = [Some(1)], updated = [(1, Gold), (1,)])]
    #[example(source = [], view = [1000000000000000000000000000000000000000, 1px], updated = [])]
    #[example(source = [(1, Paid { seats: 1, seats: 2 }), (1, Plan::Free(3))], view = [], updated = [])]
    fn ids(rows: &[(u8, Plan)]) -> Vec<u8> {
        rows.iter().map(|row| row.0).collect()
    }

    #[example(source = include!("values/wrong_type.in"), view = include!("values/absent.in"), rejected)]
    #[example(source = include!("values/unclosed.in"), view = include!("values/nested.in"), rejected)]
    #[example(source = include!("values/latin1.in"), view = include!("values"), rejected)]
    fn same(numbers: Vec<u8>) -> Vec<u8> { numbers }
}

fn main() {}
