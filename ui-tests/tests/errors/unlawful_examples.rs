//! Examples that no lens could meet.

synbit::bx! {
    #[example(source = [(1, 2)], view = [5, 6], updated = [(5, 2), (77, 0)])]
    #[example(source = [(1, 2)], view = [5, 6], updated = [(5, 2)])]
    #[example(source = [(1, 2)], view = [1], updated = [(1, 3)])]
    #[example(source = [(8, 2)], view = [8], rejected)]
    #[example(source = [], view = [1], updated = [(1, 2)])]
    #[example(source = [], view = [1], updated = [(1, 3)])]
    #[example(source = [], view = [1], rejected)]
    #[example(source = [], view = [200 + 100], rejected)]
    pub fn firsts(pairs: &[(u8, u8)]) -> Vec<u8> {
        pairs.iter().map(|pair| pair.0).collect()
    }

    #[example(source = [], view = 2, updated = [2])]
    #[example(source = [1], view = 2, updated = [])]
    pub fn head(items: &[u8]) -> u8 {
        *items.first().expect("there is an item")
    }

    #[example(source = 1, view = 2, updated = 2)]
    #[example(source = 2, view = 3, updated = 3)]
    pub fn spin(n: u8) -> u8 {
        if n == 0 { 0 } else { spin(n) + 1 }
    }

    #[example(
        source = "",
        view = "the quick brown fox jumps over the lazy dog, and then it runs far away into the dark woods again",
        updated = "the quick brown fox jumps over the lazy cat, and then it runs far away into the dark woods again",
    )]
    pub fn trimmed(text: &str) -> String {
        text.trim().to_string()
    }
}

fn main() {}
