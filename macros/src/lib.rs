//! The procedural macros of synbit.
