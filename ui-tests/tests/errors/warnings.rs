//! The warnings of lenses that compile. The one error makes the compiler's output a snapshot.

synbit::bx! {
    #[example(source = [], view = [1], updated = [(1, 1)])]
    fn ids(lines: &[(u32, u32)]) -> Vec<u32> {
        lines.iter().map(|line| line.0).collect()
    }

    #[example(source = [], view = [9, 70], updated = [(9, false), (70, true)])]
    #[example(source = [], view = [65, 31], updated = [(65, true), (31, false)])]
    fn ages(people: &[(u32, bool)]) -> Vec<u32> {
        people.iter().map(|person| person.0).collect()
    }

    #[lens]
    fn volume(side: u32) -> u32 {
        side.pow(3)
    }

    #[lens]
    #[allow(deprecated)]
    fn area(side: u32) -> u32 {
        side.pow(2)
    }
}

fn main() {
    let _ = (ids, ages, volume, area);
    compile_error!("the end");
}
