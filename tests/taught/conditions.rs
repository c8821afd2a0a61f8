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
            match limit {
                Some(limit) => limit,
                None => 0,
            }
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
