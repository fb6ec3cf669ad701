//! The keywords of Timbuk, which the names of tree automata avoid in every format.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keyword {
    Ops,
    Automaton,
    States,
    Final,
    Transitions,
}

pub(super) const KEYWORDS: [(&str, Keyword); 5] = [
    ("Ops", Keyword::Ops),
    ("Automaton", Keyword::Automaton),
    ("States", Keyword::States),
    ("Final", Keyword::Final),
    ("Transitions", Keyword::Transitions),
];

impl Keyword {
    pub(super) fn find(word: &str) -> Option<Self> {
        let row = KEYWORDS.iter().find(|row| row.0.eq_ignore_ascii_case(word));
        row.map(|row| row.1)
    }
}

pub(super) fn is_reserved(name: &str) -> bool {
    name.contains(',') || name.contains("->") || Keyword::find(name).is_some()
}
