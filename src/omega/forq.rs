//! Büchi inclusion by antichains of stems and of periods (Doveri, Ganty and Mazzocchi, "FORQ-based
//! language inclusion formal testing"). Exponential at worst.
//!
//! It is enough to test the words u·v^ω where u leads the smaller automaton to a final state and v
//! leads back to it. A stem is compared by the states that it reaches in the bigger automaton, and a
//! period by the pairs of states that it joins there, starting from those of a largest stem.

use super::Buchi;
use super::components::leads_to_accepting_cycle;
use crate::base::{Budget, Interner, Meter, Result, State, Symbol, is_within};
use crate::word::Word;

pub(super) enum Outcome {
    Holds,
    Fails(Word, Word),
    TooHard,
}

/// A word leads the bigger automaton from `origin` to `state`. If it can pass a final state on the
/// way, the link is there both with and without `accepts`. For a stem only `state` matters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Link {
    origin: u32,
    state: State,
    accepts: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    LeastStems,
    GreatestStems,
    /// Those that stay in this component of the smaller automaton.
    Periods(Option<u32>),
}

struct Node {
    state: State,
    links: usize,
    parent: Option<(usize, Symbol)>,
}

/// Words, each with its state in the smaller automaton and its links.
#[derive(Default)]
pub(super) struct Antichains {
    sets: Interner<Link>,
    signatures: Vec<u64>,
    nodes: Vec<Node>,
    of_state: rustc_hash::FxHashMap<State, Vec<usize>>,
}

impl Antichains {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// A word that leads the smaller automaton to one of `ours` and the bigger to none of `theirs`.
    pub(super) fn separating(&self, ours: &[bool], theirs: &[bool]) -> Option<Word> {
        let separates = |&node: &usize| {
            ours[self.nodes[node].state.index()]
                && !self
                    .links(node)
                    .iter()
                    .any(|link| theirs[link.state.index()])
        };
        (0..self.len()).find(separates).map(|node| self.word(node))
    }

    fn links(&self, node: usize) -> &[Link] {
        &self.sets[self.nodes[node].links]
    }

    fn word(&self, node: usize) -> Word {
        let steps = std::iter::successors(self.nodes[node].parent, |&(parent, _)| {
            self.nodes[parent].parent
        });
        let mut word: Word = steps.map(|(_, symbol)| symbol).collect();
        word.reverse();
        word
    }

    fn at(&self, state: State) -> &[usize] {
        self.of_state.get(&state).map_or(&[], Vec::as_slice)
    }
}

struct LassoSearch<'a> {
    smaller: &'a Buchi,
    bigger: &'a Buchi,
    components: Vec<Option<u32>>,
    effort: usize,
    meter: Meter<'a>,
    budget: &'a Budget,
}

/// The two are trim and have one alphabet. It gives up after about `effort` steps.
pub(super) fn compare(
    smaller: &Buchi,
    bigger: &Buchi,
    effort: usize,
    budget: &Budget,
) -> Result<Outcome> {
    let mut search = LassoSearch::new(smaller, bigger, effort, budget);
    let least = search.stems(Kind::LeastStems)?;
    let greatest = search.stems(Kind::GreatestStems)?;
    for anchor in smaller.0.final_states() {
        for &widest in greatest.at(anchor) {
            if search.effort == 0 {
                return Ok(Outcome::TooHard);
            }
            let states: Vec<_> = greatest
                .links(widest)
                .iter()
                .map(|link| link.state)
                .collect();
            let stems: Vec<_> = least
                .at(anchor)
                .iter()
                .copied()
                .filter(|&stem| is_within(least.links(stem), greatest.links(widest)))
                .collect();
            let rejected = |links: &[Link]| {
                let good = accepting_origins(&states, links)?;
                let is_good = |link: &Link| {
                    states
                        .binary_search(&link.state)
                        .is_ok_and(|origin| good[origin])
                };
                stems
                    .iter()
                    .copied()
                    .find(|&stem| !least.links(stem).iter().any(is_good))
            };
            let identity: Vec<_> = states
                .iter()
                .zip(0..)
                .map(|(&state, origin)| Link {
                    origin,
                    state,
                    accepts: false,
                })
                .collect();
            let kind = Kind::Periods(search.components[anchor.index()]);
            let (periods, found) =
                search.saturate(kind, &[anchor], &identity, |state, links| {
                    state == anchor && rejected(links).is_some()
                })?;
            if let Some((period, stem)) =
                found.and_then(|period| Some((period, rejected(periods.links(period))?)))
            {
                return Ok(Outcome::Fails(least.word(stem), periods.word(period)));
            }
        }
    }
    Ok(if search.effort == 0 {
        Outcome::TooHard
    } else {
        Outcome::Holds
    })
}

/// For each of `states`, whether it accepts the period repeated. `None` if the period leaves them.
fn accepting_origins(states: &[State], links: &[Link]) -> Option<Vec<bool>> {
    let arc = |link: &Link| {
        Some((
            link.origin,
            states.binary_search(&link.state).ok()?,
            link.accepts,
        ))
    };
    let arcs: Vec<_> = links.iter().map(arc).collect::<Option<_>>()?;
    Some(leads_to_accepting_cycle(states.len(), &arcs))
}

/// The stems that reach the fewest states of `bigger`, as far as `effort` steps find them.
pub(super) fn least_stems(
    smaller: &Buchi,
    bigger: &Buchi,
    effort: usize,
    budget: &Budget,
) -> Result<Antichains> {
    LassoSearch::new(smaller, bigger, effort, budget).stems(Kind::LeastStems)
}

impl<'a> LassoSearch<'a> {
    fn new(smaller: &'a Buchi, bigger: &'a Buchi, effort: usize, budget: &'a Budget) -> Self {
        Self {
            smaller,
            bigger,
            components: smaller.cyclic_components(),
            effort,
            meter: budget.meter(),
            budget,
        }
    }

    fn stems(&mut self, kind: Kind) -> Result<Antichains> {
        let link = |&state| Link {
            origin: 0,
            state,
            accepts: false,
        };
        let start: Vec<_> = self.bigger.0.initial_states().iter().map(link).collect();
        Ok(self
            .saturate(kind, self.smaller.0.initial_states(), &start, |_, _| false)?
            .0)
    }

    /// The antichains of the words from `starts`, breadth-first, until one `stops` the search.
    /// Periods are not empty. When the effort is spent, the antichains are left unfinished.
    fn saturate(
        &mut self,
        kind: Kind,
        starts: &[State],
        links: &[Link],
        stops: impl Fn(State, &[Link]) -> bool,
    ) -> Result<(Antichains, Option<usize>)> {
        let (mut found, mut next) = (Antichains::default(), Vec::new());
        let is_period = matches!(kind, Kind::Periods(_));
        let links = self.number(&mut found, links)?;
        for &state in starts {
            found
                .of_state
                .entry(state)
                .or_default()
                .extend((!is_period).then_some(found.nodes.len()));
            found.nodes.push(Node {
                state,
                links,
                parent: None,
            });
        }
        let mut parent = 0;
        while parent < found.nodes.len() && self.effort > 0 {
            let state = found.nodes[parent].state;
            let is_live = (is_period && parent < starts.len()) || found.at(state).contains(&parent);
            for run in self
                .smaller
                .0
                .edges(state)
                .chunk_by(|a, b| a.symbol == b.symbol)
                .filter(|_| is_live)
            {
                let symbol = run[0].symbol;
                next.clear();
                for link in found.links(parent) {
                    for edge in self.bigger.0.post(link.state, symbol) {
                        next.push(Link {
                            state: edge.target,
                            ..*link
                        });
                        if is_period && self.bigger.0.is_final(edge.target) {
                            next.push(Link {
                                origin: link.origin,
                                state: edge.target,
                                accepts: true,
                            });
                        }
                    }
                }
                next.sort_unstable();
                next.dedup();
                let links = self.number(&mut found, &next)?;
                for state in run.iter().map(|edge| edge.target) {
                    let stays = !is_period || kind == Kind::Periods(self.components[state.index()]);
                    let node = Node {
                        state,
                        links,
                        parent: Some((parent, symbol)),
                    };
                    if stays && self.enter(&mut found, node, kind)? && stops(state, &next) {
                        let last = found.nodes.len() - 1;
                        return Ok((found, Some(last)));
                    }
                }
            }
            parent += 1;
        }
        Ok((found, None))
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.effort = self.effort.saturating_sub(work);
        self.meter.tick(work)
    }

    fn number(&mut self, found: &mut Antichains, links: &[Link]) -> Result<usize> {
        self.spend(8 + 4 * links.len())?;
        let set = found.sets.intern(links, self.budget)?;
        if set == found.signatures.len() {
            let bit = |link: &Link| {
                1 << ((link.state.index()
                    + 7 * link.origin as usize
                    + 31 * usize::from(link.accepts))
                    % 64)
            };
            found.signatures.push(
                links
                    .iter()
                    .fold(0, |signature, link| signature | bit(link)),
            );
        }
        Ok(set)
    }

    fn enter(&mut self, found: &mut Antichains, node: Node, kind: Kind) -> Result<bool> {
        let Antichains {
            sets,
            signatures,
            nodes,
            of_state,
        } = found;
        let antichain = of_state.entry(node.state).or_default();
        self.spend(1 + 4 * antichain.len())?;
        let supersedes = |first: usize, second: usize| {
            let (small, big) = if kind == Kind::GreatestStems {
                (second, first)
            } else {
                (first, second)
            };
            small == big
                || (signatures[small] & !signatures[big] == 0
                    && is_within(&sets[small], &sets[big]))
        };
        if antichain
            .iter()
            .any(|&other| supersedes(nodes[other].links, node.links))
        {
            return Ok(false);
        }
        antichain.retain(|&other| !supersedes(node.links, nodes[other].links));
        antichain.push(nodes.len());
        nodes.push(node);
        Ok(true)
    }
}
