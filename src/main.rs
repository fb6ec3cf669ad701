//! The `automin` command line.

fn main() {}
