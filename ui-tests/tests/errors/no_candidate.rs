//! Lawful examples that the search cannot meet, and keys that name no field.

synbit::bx! {
    pub struct Person {
        name: String,
        age: u8,
    }

    #[example(source = Person { name: "a", age: 30 }, view = "b", updated = Person { name: "b", age: 30 })]
    #[example(source = Person { name: "c", age: 40 }, view = "d", updated = Person { name: "d", age: 57 })]
    pub fn name(person: &Person) -> String {
        person.name.clone()
    }

    #[example(source = [], view = ["a"], updated = [Person { name: "a", age: 20 }])]
    #[example(source = [Person { name: "a", age: 1 }], view = [], updated = [])]
    #[example(source = [], view = ["b"], updated = [Person { name: "b", age: 30 }])]
    pub fn names(people: &[Person]) -> Vec<String> {
        people.iter().map(name).collect()
    }

    #[example(source = 1, view = 3, rejected)]
    pub fn next(number: u8) -> u8 {
        number + 1
    }

    #[example(source = None, view = 7, updated = Some(7))]
    pub fn or_zero(number: Option<u8>) -> u8 {
        match number {
            #[with(|view| *view > 100)]
            Some(number) => number,
            None => 0,
        }
    }

    #[lens(budget = 1)]
    #[example(source = ([1, 2], [3]), view = [1, 2, 3, 4], updated = ([1, 2, 3], [4]))]
    pub fn append(front: &[u8], back: &[u8]) -> Vec<u8> {
        match front {
            [] => back.to_vec(),
            [first, rest @ ..] => [vec![*first], append(rest, back)].concat(),
        }
    }

    #[lens(key = nmae)]
    pub fn adults(people: Vec<Person>) -> Vec<Person> {
        people.into_iter().filter(|person| person.age >= 18).collect()
    }

    #[lens(key = name)]
    pub fn age(person: &Person) -> u8 {
        person.age
    }
}

fn main() {}
