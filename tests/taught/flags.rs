//! Conditions that an example makes editable.

/// The box adds a role, or takes it away.
mod role {
    synbit::bx! {
        #[example(source = ["dev"], view = true, updated = ["dev", "admin"])]
        #[example(source = ["ops", "admin", "qa"], view = false, updated = ["ops", "qa"])]
        pub fn role(roles: &[String]) -> bool {
            roles.iter().any(|role| role == "admin")
        }
    }

    #[test]
    fn holds() {
        puts!(RoleLens, ["p", "q"], true => ["p", "q", "admin"]);
        puts!(RoleLens, ["admin", "r", "admin"], false => ["r"]);
    }
}

/// The same for `contains`.
mod starred {
    synbit::bx! {
        #[example(id = 4, source = [9, 2], view = true, updated = [9, 2, 4])]
        #[example(id = 9, source = [9, 2], view = false, updated = [2])]
        pub fn starred(ids: &[u32], #[fixed] id: u32) -> bool {
            ids.contains(&id)
        }
    }

    #[test]
    fn holds() {
        puts!(StarredLens(7), Vec::new(), true => [7]);
        puts!(StarredLens(7), [1, 7, 3], false => [1, 3]);
    }
}

/// The dot comes and goes, and the name stays the user's.
mod dot_file {
    synbit::bx! {
        #[example(source = "rc", view = true, updated = ".rc")]
        #[example(source = ".git", view = false, updated = "git")]
        pub fn dot_file(name: &str) -> bool {
            name.starts_with('.')
        }
    }

    #[test]
    fn holds() {
        puts!(DotFileLens, "notes", true => ".notes");
        puts!(DotFileLens, ".notes", false => "notes");
    }
}
