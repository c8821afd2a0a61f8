//! `preview` shows what a lens does, its rules included.

synbit::bx! {
    #[derive(Debug, Clone, PartialEq)]
    enum Stage { Open, Packed, Sent { carrier: String } }

    #[derive(Debug, Clone, PartialEq)]
    struct Line { id: u32, ware: String, count: u32, stage: Stage, gone: bool, note: String, edits: u32 }

    #[derive(Debug, Clone, PartialEq)]
    struct Row { id: u32, ware: String, many: bool, stage: Stage }

    #[on_new(Line, note = "unchecked".to_string())]
    #[on_edit(Line, edits = old.edits + 1)]
    fn rows(lines: &[Line]) -> Vec<Row> {
        let row = |line: &Line| Row { id: line.id, ware: line.ware.clone(), many: line.count > 9, stage: line.stage.clone() };
        lines.iter().filter(|line| !line.gone).map(row).collect()
    }
}

fn line(id: u32, ware: &str, gone: bool) -> Line {
    Line { id, ware: ware.into(), count: 1, stage: Stage::Open, gone, note: "top shelf".into(), edits: 0 }
}

#[test]
fn each_usual_edit_is_listed_with_its_effect() {
    let lines = vec![line(1, "tea", true), line(2, "jam", false), line(3, "rye", false)];
    insta::assert_snapshot!(RowsLens::new().preview(&lines));
}

#[test]
fn an_empty_list_can_be_previewed() {
    insta::assert_snapshot!(RowsLens::new().preview(&Vec::new()));
}
