//! Conditions that say which arm a view belongs to.

/// A name with a space has a last name.
mod has_space {
    synbit::bx! {
        #[example(source = ("Ann", None), view = "Ann Lee", updated = ("Ann", Some("Lee")))]
        #[example(source = ("Bo", Some("Chan")), view = "Madonna", updated = ("Madonna", None))]
        #[example(source = ("Cy", None), view = "Jo Smith", updated = ("Jo", Some("Smith")))]
        pub fn has_space(first: &str, last: &Option<String>) -> String {
            match last {
                Some(last) => format!("{first} {last}"),
                None => first.to_string(),
            }
        }
    }

    #[test]
    fn holds() {
        puts!(HasSpaceLens, ("x", None::<&str>), "Ida Moe-Ek" => ("Ida", Some("Moe-Ek")));
        puts!(HasSpaceLens, ("x", Some("y")), "Cleopatr" => ("Cleopatr", None::<&str>));
    }
}

/// A line that starts with `#` is a comment.
mod comment {
    synbit::bx! {
        #[example(source = (false, "a"), view = "#note", updated = (true, "note"))]
        #[example(source = (true, "a"), view = "value", updated = (false, "value"))]
        #[example(source = (false, "b"), view = "#x", updated = (true, "x"))]
        pub fn comment(is_comment: bool, text: &str) -> String {
            if is_comment { format!("#{text}") } else { text.to_string() }
        }
    }

    #[test]
    fn holds() {
        puts!(CommentLens, (false, "p"), "#long remark" => (true, "long remark"));
        puts!(CommentLens, (false, "p"), "a#b" => (false, "a#b"));
    }
}

/// Zero stands for no limit.
mod unlimited {
    synbit::bx! {
        #[example(source = Some(5), view = 0, updated = None)]
        #[example(source = None, view = 7, updated = Some(7))]
        #[example(source = Some(3), view = 4, updated = Some(4))]
        pub fn unlimited(limit: Option<u32>) -> u32 {
            limit.unwrap_or(0)
        }
    }

    #[test]
    fn holds() {
        puts!(UnlimitedLens, Some(80), 0 => None::<u32>);
        puts!(UnlimitedLens, None::<u32>, 80 => Some(80));
    }
}

/// A value that equals the default is no longer overridden.
mod inherited {
    synbit::bx! {
        #[example(source = (12, Some(14)), view = 12, updated = (12, None))]
        #[example(source = (10, None), view = 11, updated = (10, Some(11)))]
        #[example(source = (9, Some(20)), view = 30, updated = (9, Some(30)))]
        pub fn inherited(default: u32, own: Option<u32>) -> u32 {
            own.unwrap_or(default)
        }
    }

    #[test]
    fn holds() {
        puts!(InheritedLens, (50, Some(3)), 50 => (50, None::<u32>));
        puts!(InheritedLens, (50, Some(3)), 12 => (50, Some(12)));
    }
}

/// A path from the root is absolute, and any other is relative.
mod target {
    synbit::bx! {
        #[example(source = Target::Relative("a"), view = "/etc", updated = Target::Absolute("/etc"))]
        #[example(source = Target::Absolute("/a"), view = "src/lib", updated = Target::Relative("src/lib"))]
        #[example(source = Target::Relative("b"), view = "/usr/bin", updated = Target::Absolute("/usr/bin"))]
        pub fn target(target: &Target) -> String {
            match target {
                Target::Absolute(path) => path.clone(),
                Target::Relative(path) => path.clone(),
            }
        }

        #[derive(Debug, Clone, PartialEq)]
        pub enum Target { Absolute(String), Relative(String) }
    }

    own_as_they_are!(Target);

    #[test]
    fn holds() {
        puts!(TargetLens, Target::Relative("p".into()), "/x" => Target::Absolute("/x".into()));
        puts!(TargetLens, Target::Absolute("/p".into()), "docs/a" => Target::Relative("docs/a".into()));
    }
}

/// Blank text is no nickname.
mod blank_is_none {
    synbit::bx! {
        #[example(source = Some("a"), view = "", updated = None)]
        #[example(source = None, view = "b", updated = Some("b"))]
        pub fn blank_is_none(nick: &Option<String>) -> String {
            nick.clone().unwrap_or_default()
        }
    }

    #[test]
    fn holds() {
        puts!(BlankIsNoneLens, Some("p"), "" => None::<&str>);
    }
}

/// A login with an `@` is a mail address.
mod login {
    synbit::bx! {
        #[example(source = Login::Name("a"), view = "b@x.org", updated = Login::Mail("b@x.org"))]
        #[example(source = Login::Mail("a@x"), view = "robert", updated = Login::Name("robert"))]
        #[example(source = Login::Name("c"), view = "dora", updated = Login::Name("dora"))]
        pub fn login(login: &Login) -> String {
            match login {
                Login::Name(name) => name.clone(),
                Login::Mail(mail) => mail.clone(),
            }
        }

        #[derive(Debug, Clone, PartialEq)]
        pub enum Login { Name(String), Mail(String) }
    }

    own_as_they_are!(Login);

    #[test]
    fn holds() {
        puts!(LoginLens, Login::Name("p".into()), "q@r" => Login::Mail("q@r".into()));
        puts!(LoginLens, Login::Mail("p@q".into()), "j.smith" => Login::Name("j.smith".into()));
    }
}

/// The sign chooses the side.
mod signed {
    synbit::bx! {
        #[example(source = (true, 5), view = -3, updated = (false, 3))]
        #[example(source = (false, 2), view = 8, updated = (true, 8))]
        pub fn signed(is_credit: bool, amount: i32) -> i32 {
            if is_credit { amount } else { -amount }
        }
    }

    #[test]
    fn holds() {
        puts!(SignedLens, (true, 1), -70 => (false, 70));
        puts!(SignedLens, (false, 1), 70 => (true, 70));
    }
}
