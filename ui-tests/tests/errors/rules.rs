//! Stated rules that name the wrong thing.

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
