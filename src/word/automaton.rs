//! The editable automaton, with names and empty moves, that files are read into.

use super::{Edge, Nfa};
use crate::base::{Alphabet, Budget, Groups, Names, Resource, Result, State, Symbol, limits};

/// A word automaton as people write it: with named states and empty moves.
///
/// ```
/// use automin::{Budget, word::Automaton};
///
/// let mut automaton = Automaton::new();
/// automaton.add_initial("start");
/// automaton.add_transition("start", "a", "middle");
/// automaton.add_empty_move("middle", "end");
/// automaton.add_final("end");
/// assert!(automaton.to_nfa(&Budget::default())?.accepts(&["a"]));
/// # Ok::<(), automin::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub(crate) name: Option<String>,
    pub(crate) alphabet: Alphabet,
    pub(crate) states: Names,
    /// The constant of a Timbuk file, which is the leaf when the words are taken for trees.
    pub(crate) constant: Option<String>,
    /// Whether that file declared no symbols, as those of libvata's tree automata may.
    pub(crate) has_empty_ops: bool,
    // These lists keep the order of the file, and may repeat an entry.
    pub(crate) initial: Vec<State>,
    pub(crate) finals: Vec<State>,
    pub(crate) transitions: Vec<(State, Symbol, State)>,
    pub(crate) empty_moves: Vec<(State, State)>,
}

impl Automaton {
    /// An automaton with no states and no symbols.
    pub fn new() -> Self {
        Self::default()
    }

    /// Declares a state, unless it exists. Its number carries over to [`to_nfa`](Self::to_nfa).
    #[inline]
    pub fn add_state(&mut self, name: &str) -> State {
        State::new(self.states.intern(name))
    }

    /// Declares a symbol, unless it exists.
    #[inline]
    pub fn add_symbol(&mut self, name: &str) -> Symbol {
        if self.alphabet.has_classes() {
            self.single_out(name);
        }
        self.alphabet.intern(name)
    }

    /// Makes a state initial, declaring it if need be.
    pub fn add_initial(&mut self, state: &str) {
        let state = self.add_state(state);
        self.initial.push(state);
    }

    /// Makes a state final, declaring it if need be.
    pub fn add_final(&mut self, state: &str) {
        let state = self.add_state(state);
        self.finals.push(state);
    }

    /// Adds a transition, declaring its states and its symbol if need be.
    #[inline]
    pub fn add_transition(&mut self, source: &str, symbol: &str, target: &str) {
        let transition = (
            self.add_state(source),
            self.add_symbol(symbol),
            self.add_state(target),
        );
        self.transitions.push(transition);
    }

    /// Adds a transition that reads no symbol.
    pub fn add_empty_move(&mut self, source: &str, target: &str) {
        let empty_move = (self.add_state(source), self.add_state(target));
        self.empty_moves.push(empty_move);
    }

    /// The names of the states, each at the index of its state.
    pub fn state_names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.states.iter()
    }

    /// The only initial state, or else the number that a new one would have, and the states to
    /// which that one needs empty moves.
    pub(crate) fn single_start(&self) -> (State, &[State]) {
        match self.initial[..] {
            [first, ref others @ ..] if others.iter().all(|&other| other == first) => (first, &[]),
            _ => (State::new(self.states.len()), &self.initial),
        }
    }

    /// Like [`to_nfa`](Self::to_nfa), but keeps the names.
    ///
    /// # Errors
    ///
    /// [`Error::Exhausted`](crate::Error::Exhausted) when the budget ends.
    pub fn without_empty_moves(&self, budget: &Budget) -> Result<Self> {
        Ok(Self {
            name: self.name.clone(),
            states: self.states.clone(),
            constant: self.constant.clone(),
            ..Self::from(&self.to_nfa(budget)?)
        })
    }

    /// The same states and language without empty moves.
    ///
    /// A state takes over the transitions and the finality of all that its empty moves reach.
    ///
    /// # Errors
    ///
    /// [`Error::Exhausted`](crate::Error::Exhausted) when the budget ends.
    pub fn to_nfa(&self, budget: &Budget) -> Result<Nfa> {
        budget.reserve(self.transitions.len() * size_of::<Edge>())?;
        let (initial, finals) = (self.initial.iter().copied(), self.finals.iter().copied());
        let direct = Nfa::new(
            self.alphabet.clone(),
            self.states.len(),
            initial,
            finals,
            &self.transitions,
        );
        if self.empty_moves.is_empty() {
            Ok(direct)
        } else {
            self.close_under_empty_moves(&direct, budget)
        }
    }

    fn close_under_empty_moves(&self, direct: &Nfa, budget: &Budget) -> Result<Nfa> {
        let count = direct.state_count();
        let moves = Groups::by_key(
            count,
            self.empty_moves
                .iter()
                .map(|&(source, target)| (source.index(), target)),
        );
        let (mut edges, mut is_final) = (Groups::default(), vec![false; count]);
        let (mut reached_from, mut stack, mut own) = (vec![None; count], Vec::new(), Vec::new());
        let mut meter = budget.meter();
        for source in direct.states() {
            reached_from[source.index()] = Some(source);
            stack.push(source);
            own.clear();
            while let Some(state) = stack.pop() {
                meter.tick(direct.edges(state).len() + moves[state.index()].len())?;
                is_final[source.index()] |= direct.is_final(state);
                own.extend_from_slice(direct.edges(state));
                for &next in &moves[state.index()] {
                    if reached_from[next.index()].replace(source) != Some(source) {
                        stack.push(next);
                    }
                }
            }
            own.sort_unstable();
            own.dedup();
            edges.push(&own);
            if edges.items().len() > limits::TRANSITIONS {
                return Err(Resource::Memory.into());
            }
        }
        Ok(Nfa::from_sorted(
            self.alphabet.clone(),
            edges,
            self.initial.clone(),
            is_final,
        ))
    }
}

impl From<&Nfa> for Automaton {
    /// Names the states `q0`, `q1` and so on.
    fn from(nfa: &Nfa) -> Self {
        Self {
            constant: None,
            has_empty_ops: false,
            name: None,
            alphabet: nfa.alphabet().clone(),
            states: Names::counting("q", nfa.state_count()),
            initial: nfa.initial_states().to_vec(),
            finals: nfa.final_states().collect(),
            transitions: nfa.transitions().collect(),
            empty_moves: Vec::new(),
        }
    }
}
