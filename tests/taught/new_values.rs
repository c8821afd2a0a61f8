//! Rules for the hidden parts of a new value.

/// The slug is the title in lower case, with dashes.
mod slug {
    synbit::bx! {
        #[example(source = [], view = ["Hello World"], updated = [("Hello World", "hello-world")])]
        #[example(source = [], view = ["A Short Note"], updated = [("A Short Note", "a-short-note")])]
        #[example(source = [("Old", "x")], view = ["Old", "News"], updated = [("Old", "x"), ("News", "news")])]
        pub fn slug(rows: &[(String, String)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(SlugLens, [("Kept", "k")], ["Tea For Two", "Kept"] => [("Tea For Two", "tea-for-two"), ("Kept", "k")]);
    }
}

/// The address is made of the name.
mod address {
    synbit::bx! {
        #[example(source = [], view = ["Ann"], updated = [("Ann", "ann@example.com")])]
        #[example(source = [], view = ["Robert"], updated = [("Robert", "robert@example.com")])]
        #[example(source = [], view = ["eve"], updated = [("eve", "eve@example.com")])]
        pub fn address(rows: &[(String, String)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(AddressLens, vec![], ["Mia"] => [("Mia", "mia@example.com")]);
    }
}

/// The kind of a file is what follows its last dot.
mod extension {
    synbit::bx! {
        #[example(source = [], view = ["a.txt"], updated = [("a.txt", "txt")])]
        #[example(source = [], view = ["photo.old.png"], updated = [("photo.old.png", "png")])]
        #[example(source = [], view = ["main.rs"], updated = [("main.rs", "rs")])]
        pub fn extension(rows: &[(String, String)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(ExtensionLens, vec![], ["site.tar.gz"] => [("site.tar.gz", "gz")]);
    }
}

/// A contact is filed under its first letter, in upper case.
mod initial {
    synbit::bx! {
        #[example(source = [], view = ["ann"], updated = [("ann", "A")])]
        #[example(source = [], view = ["Bob"], updated = [("Bob", "B")])]
        #[example(source = [], view = ["carl", "dora"], updated = [("carl", "C"), ("dora", "D")])]
        pub fn initial(rows: &[(String, String)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(InitialLens, vec![], ["zoe"] => [("zoe", "Z")]);
    }
}

/// A new note counts its words.
mod word_count {
    synbit::bx! {
        #[example(source = [], view = ["buy some milk"], updated = [("buy some milk", 3)])]
        #[example(source = [], view = ["call"], updated = [("call", 1)])]
        #[example(source = [], view = ["feed the old grey cat"], updated = [("feed the old grey cat", 5)])]
        pub fn word_count(rows: &[(String, usize)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(WordCountLens, vec![], ["two words"] => [("two words", 2)]);
    }
}

/// The gross price is a fifth more.
mod gross {
    synbit::bx! {
        #[example(source = [], view = [100], updated = [(100, 120)])]
        #[example(source = [], view = [50], updated = [(50, 60)])]
        #[example(source = [], view = [35, 10], updated = [(35, 42), (10, 12)])]
        pub fn gross(rows: &[(u32, u32)]) -> Vec<u32> {
            rows.iter().map(|row| row.0).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(GrossLens, vec![], [200, 15] => [(200, 240), (15, 18)]);
    }
}

/// A booking lasts from its start to its end.
mod duration {
    synbit::bx! {
        #[example(source = [], view = [(9, 12)], updated = [(9, 12, 3)])]
        #[example(source = [], view = [(14, 15)], updated = [(14, 15, 1)])]
        #[example(source = [], view = [(8, 18)], updated = [(8, 18, 10)])]
        pub fn duration(bookings: &[(u32, u32, u32)]) -> Vec<(u32, u32)> {
            bookings.iter().map(|booking| (booking.0, booking.1)).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(DurationLens, vec![], [(20, 24)] => [(20, 24, 4)]);
    }
}

/// The longer side is kept beside the two.
mod longer_side {
    synbit::bx! {
        #[example(source = [], view = [(30, 40)], updated = [(30, 40, 40)])]
        #[example(source = [], view = [(90, 20)], updated = [(90, 20, 90)])]
        #[example(source = [], view = [(15, 65)], updated = [(15, 65, 65)])]
        pub fn longer_side(sizes: &[(u32, u32, u32)]) -> Vec<(u32, u32)> {
            sizes.iter().map(|size| (size.0, size.1)).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(LongerSideLens, vec![], [(7, 3), (2, 8)] => [(7, 3, 7), (2, 8, 8)]);
    }
}

/// A display name joins two others.
mod full_name {
    synbit::bx! {
        #[example(source = [], view = [("Ann", "Lee")], updated = [("Ann", "Lee", "Lee, Ann")])]
        #[example(source = [], view = [("Bo", "Chan")], updated = [("Bo", "Chan", "Chan, Bo")])]
        pub fn full_name(people: &[(String, String, String)]) -> Vec<(String, String)> {
            people.iter().map(|person| (person.0.clone(), person.1.clone())).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(FullNameLens, vec![], [("Ida", "Moe")] => [("Ida", "Moe", "Moe, Ida")]);
    }
}

/// A task with an exclamation mark is urgent.
mod urgent {
    synbit::bx! {
        #[example(source = [], view = ["pay rent!", "read"], updated = [("pay rent!", true), ("read", false)])]
        #[example(source = [], view = ["water the plants"], updated = [("water the plants", false)])]
        #[example(source = [], view = ["go! now"], updated = [("go! now", true)])]
        pub fn urgent(rows: &[(String, bool)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(UrgentLens, vec![], ["a long one, now!", "no"] => [("a long one, now!", true), ("no", false)]);
    }
}

/// A link is secure if it starts with `https`.
mod secure {
    synbit::bx! {
        #[example(
            source = [],
            view = ["https://a.org", "http://b.org"],
            updated = [("https://a.org", true), ("http://b.org", false)],
        )]
        #[example(source = [], view = ["https://docs.rs/x"], updated = [("https://docs.rs/x", true)])]
        #[example(source = [], view = ["http://example.com/https"], updated = [("http://example.com/https", false)])]
        pub fn secure(rows: &[(String, bool)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(SecureLens, vec![], ["https://z.io", "http://zz.net/a"]
            => [("https://z.io", true), ("http://zz.net/a", false)]);
    }
}

/// A negative amount is a debit.
mod side {
    synbit::bx! {
        #[example(source = [], view = [-5, 20], updated = [(-5, "debit"), (20, "credit")])]
        #[example(source = [], view = [0], updated = [(0, "credit")])]
        #[example(source = [], view = [-80], updated = [(-80, "debit")])]
        pub fn side(rows: &[(i32, String)]) -> Vec<i32> {
            rows.iter().map(|row| row.0).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(SideLens, vec![], [-1, 2] => [(-1, "debit"), (2, "credit")]);
    }
}

/// A new word knows its length.
mod length {
    synbit::bx! {
        #[example(source = [], view = ["abc"], updated = [("abc", 3)])]
        #[example(source = [], view = ["hello", ""], updated = [("hello", 5), ("", 0)])]
        #[example(source = [], view = ["abcdefgh"], updated = [("abcdefgh", 8)])]
        pub fn length(rows: &[(String, u32)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(LengthLens, vec![], ["four"] => [("four", 4)]);
    }
}

/// The variable of a setting is its name in upper case.
mod variable {
    synbit::bx! {
        #[example(source = [], view = ["log.level"], updated = [("log.level", "APP_LOG_LEVEL")])]
        #[example(source = [], view = ["port"], updated = [("port", "APP_PORT")])]
        #[example(source = [], view = ["db.pool.size"], updated = [("db.pool.size", "APP_DB_POOL_SIZE")])]
        pub fn variable(rows: &[(String, String)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(VariableLens, vec![], ["a.b"] => [("a.b", "APP_A_B")]);
    }
}

/// The domain is what follows the `@`.
mod domain {
    synbit::bx! {
        #[example(source = [], view = ["a@x.org"], updated = [("a@x.org", "x.org")])]
        #[example(source = [], view = ["bob@mail.net"], updated = [("bob@mail.net", "mail.net")])]
        pub fn domain(rows: &[(String, String)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(DomainLens, vec![], ["c.d@e.f.g"] => [("c.d@e.f.g", "e.f.g")]);
    }
}

/// A second unit is kept.
mod fahrenheit {
    synbit::bx! {
        #[example(source = [], view = [0.0], updated = [(0.0, 32.0)])]
        #[example(source = [], view = [100.0], updated = [(100.0, 212.0)])]
        #[example(source = [], view = [20.0], updated = [(20.0, 68.0)])]
        pub fn fahrenheit(rows: &[(f64, f64)]) -> Vec<f64> {
            rows.iter().map(|row| row.0).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(FahrenheitLens, vec![], [10.0] => [(10.0, 50.0)]);
    }
}

/// A float times a count.
mod subtotal {
    synbit::bx! {
        #[example(source = [], view = [(2, 1.5)], updated = [(2, 1.5, 3.0)])]
        #[example(source = [], view = [(4, 2.25)], updated = [(4, 2.25, 9.0)])]
        #[example(source = [], view = [(1, 8.0)], updated = [(1, 8.0, 8.0)])]
        pub fn subtotal(lines: &[(u32, f64, f64)]) -> Vec<(u32, f64)> {
            lines.iter().map(|line| (line.0, line.1)).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(SubtotalLens, vec![], [(3, 0.5)] => [(3, 0.5, 1.5)]);
    }
}

/// Even numbers are marked.
mod even {
    synbit::bx! {
        #[example(source = [], view = [2, 3], updated = [(2, true), (3, false)])]
        #[example(source = [], view = [7, 10], updated = [(7, false), (10, true)])]
        #[example(source = [], view = [4, 15], updated = [(4, true), (15, false)])]
        pub fn even(rows: &[(u32, bool)]) -> Vec<u32> {
            rows.iter().map(|row| row.0).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(EvenLens, vec![], [100, 101] => [(100, true), (101, false)]);
    }
}

/// A threshold, between two numbers that the examples show.
mod adult {
    synbit::bx! {
        #[example(source = [], view = [31, 7], updated = [(31, true), (7, false)])]
        #[example(source = [], view = [18], updated = [(18, true)])]
        #[example(source = [], view = [17], updated = [(17, false)])]
        pub fn adult(rows: &[(u32, bool)]) -> Vec<u32> {
            rows.iter().map(|row| row.0).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(AdultLens, vec![], [19, 16] => [(19, true), (16, false)]);
    }
}

/// An optional label is made of the name.
mod labelled {
    synbit::bx! {
        #[example(source = [], view = ["ab"], updated = [("ab", Some("AB"))])]
        #[example(source = [], view = ["xyz"], updated = [("xyz", Some("XYZ"))])]
        pub fn labelled(rows: &[(String, Option<String>)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(LabelledLens, vec![], ["q"] => [("q", Some("Q"))]);
    }
}
