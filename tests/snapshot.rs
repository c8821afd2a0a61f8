//! Runs the example's test, as Cargo only builds examples. Included at the root, it keeps its snapshot's name.

include!("../examples/snapshot.rs");
