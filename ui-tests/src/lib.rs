//! Tests of synbit's macros as a user meets them. They are all under `tests/`.
