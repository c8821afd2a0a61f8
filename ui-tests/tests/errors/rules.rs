//! Stated rules, and options for forms, that name the wrong thing.

synbit::bx! {
    struct Member { id: u32, mail: String, verified: bool }

    #[on_new(Membre, id = 1)]
    fn no_such_type(members: &[Member]) -> Vec<String> {
        members.iter().map(|member| member.mail.clone()).collect()
    }

    #[on_new(Member, number = 1)]
    fn no_such_field(members: &[Member]) -> Vec<String> {
        members.iter().map(|member| member.mail.clone()).collect()
    }

    #[on_edit(Member, mail = String::new())]
    fn shown_field(members: &[Member]) -> Vec<String> {
        members.iter().map(|member| member.mail.clone()).collect()
    }

    #[on_new(Member, id = old.id + 1)]
    fn old_of_a_new_record(members: &[Member]) -> Vec<String> {
        members.iter().map(|member| member.mail.clone()).collect()
    }

    #[on_edit(Member, verified = 0)]
    fn wrong_type(members: &[Member]) -> Vec<String> {
        members.iter().map(|member| member.mail.clone()).collect()
    }

    #[on_edit(Member, verified = false)]
    #[example(source = Member { id: 1, mail: "a", verified: true }, updated = Member { mail: "b", ..source })]
    fn contradicted(member: &Member) -> String {
        member.mail.clone()
    }
}

fn main() {}

synbit::bx! {
    struct Line { price: u32 }
    struct Order { note: String, lines: Vec<Line> }

    #[lens(read_only(lines.prize, note), local(note))]
    fn wrong_paths(order: &Order) -> Order {
        Order { note: order.note.clone(), lines: order.lines.iter().map(|line| Line { price: line.price }).collect() }
    }
}
