//! The largest inputs that are read. `docs/formats.md` lists them for users.

/// Bytes in one input, counted after decompression.
pub(crate) const FILE_BYTES: usize = 2 << 30;

/// States in one automaton.
pub(crate) const STATES: usize = 100_000_000;

/// Transitions in one automaton.
pub(crate) const TRANSITIONS: usize = 2_000_000_000;

/// Symbols in the alphabet of a sample file.
pub(crate) const SAMPLE_SYMBOLS: usize = 65_536;

/// Letters in all the words up to some length, when an automaton labels them as samples.
pub(crate) const LISTED_LETTERS: usize = 10_000_000;

/// Variables, and clauses, in a formula that is built from its predicted size.
pub(crate) const ENCODED_SIZE: usize = 50_000_000;

/// Letters in all the first samples of the counterexample-guided loop.
pub(crate) const FIRST_SAMPLE_LETTERS: usize = 1_000_000;

/// Letters in the random samples of an automaton, if every word had the greatest length.
pub(crate) const DRAWN_LETTERS: usize = 500_000_000;

/// Symbols and operators in a regular expression, with its repetitions written out.
pub(crate) const EXPRESSION_SIZE: usize = 2_000_000;

/// Groups, operators and classes inside one another in an everyday pattern.
pub(crate) const PATTERN_NESTING: u32 = 250;

/// Parentheses inside one another in an expression of OCaml-Flat.
pub(crate) const FLAT_NESTING: usize = 10_000;

/// Characters in a class that all become symbols.
pub(crate) const CLASS_LETTERS: usize = 256;

/// Lists and objects inside one another in OCaml-Flat's JSON.
pub(crate) const JSON_NESTING: usize = 32;
