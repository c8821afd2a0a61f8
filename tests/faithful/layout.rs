//! Values that are packed, large, or larger than they look.

use synbit::{ErrorKind, bx};

#[derive(Clone, Copy, synbit::Data)]
#[repr(C, packed)]
struct Frame {
    kind: u8,
    words: [u32; 2],
    size: u64,
}

bx! {
    #[lens(types(Frame))]
    fn size(frame: &Frame) -> u64 { frame.size }

    struct Page { number: u32, data: [u8; 1 << 17], next: Vec<Page> }

    #[lens]
    fn number(page: &Page) -> u32 { page.number }

    #[lens]
    fn square(items: &[u64]) -> Vec<Vec<u64>> { items.iter().map(|_| items.to_vec()).collect() }

    #[lens]
    fn copies(text: &str, count: usize) -> Vec<String> { vec![text.to_owned(); count] }
}

#[test]
fn a_packed_struct_is_read_by_copy() {
    let Frame { kind, words, size } =
        SizeLens::new().put(&Frame { kind: 1, words: [2, 3], size: 4 }, &9).unwrap();
    assert_eq!((kind, words, size), (1, [2, 3], 9));
}

#[test]
fn a_recursive_type_may_hold_a_large_array() {
    let page = |next| vec![Page { number: 0, data: [7; 1 << 17], next }];
    let book = (0..50).fold(Vec::new(), |next, _| page(next));
    let updated = NumberLens::new().put(&book[0], &3).unwrap();
    assert_eq!((updated.number, updated.next[0].data[9]), (3, 7));
}

#[test]
fn a_view_that_would_not_fit_in_memory_is_an_error() {
    assert_eq!(SquareLens::new().get(&vec![0; 20_000]).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(CopiesLens::new().get(&("a".repeat(1 << 20), 1 << 20)).unwrap_err().kind(), ErrorKind::Limit);
}
