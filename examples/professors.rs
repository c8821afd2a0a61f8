//! Edits the professors of a department, and leaves its students where they are.

use synbit::bx;

bx!(
    #[derive(Debug)]
    enum Member {
        Student(String),
        Professor(String),
    }

    #[example(
        source = [Student("ann"), Professor("bo")],
        view = ["Bo", "Cy"],
        updated = [Student("ann"), Professor("Bo"), Professor("Cy")],
    )]
    fn professors(members: &[Member]) -> Vec<String> {
        members
            .iter()
            .filter_map(|member| match member {
                Member::Professor(name) => Some(name.clone()),
                Member::Student(_) => None,
            })
            .collect()
    }
);

fn main() -> Result<(), synbit::Error> {
    use Member::{Professor, Student};

    let lens = ProfessorsLens::new();
    let members = vec![Professor("Ito".into()), Student("Lee".into()), Professor("Roy".into())];
    println!("source:  {members:?}");

    let mut names = lens.get(&members)?;
    println!("view:    {names:?}");

    names[0] = "Ito-Berg".into();
    names.push("Silva".into());
    println!("edited:  {names:?}");

    println!("updated: {:?}", lens.put(&members, &names)?);
    Ok(())
}
