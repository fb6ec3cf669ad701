//! The star of a pattern with assertions, by state elimination on the junctions between its rounds.
//! An empty round only adds a demand, so none is taken.

use std::collections::{BTreeMap, BTreeSet};

use regex_syntax::hir::Hir;

use super::bodies::{End, choice, is_fail, repeated, sequence};
use super::{Anchored, Case, Context, Rewriter};
use crate::base::Result;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Junction {
    /// Before the first round, with what must stand there.
    Entry(Context),
    /// After a round, with the kind of its last character and its demand on the next.
    Inner(Context, Context),
    /// After the last round, with its demand.
    Exit(Context),
}

#[derive(Default)]
struct Graph(BTreeMap<(Junction, Junction), Hir>);

impl Graph {
    fn connect(&mut self, from: Junction, label: Hir, to: Junction) {
        let older = self.0.remove(&(from, to));
        let label = choice(older.into_iter().chain([label]).collect());
        self.0.insert((from, to), label);
    }
}

/// The kinds of character that the demands of `cases` on what stands before them tell apart.
fn distinct_kinds(cases: &[Case]) -> Vec<Context> {
    let mut groups = BTreeMap::new();
    for kind in Context::KINDS {
        let profile = Vec::from_iter(cases.iter().map(|case| case.before.holds(kind)));
        let group = groups.entry(profile).or_insert(Context::NONE);
        *group = *group | kind;
    }
    groups.into_values().collect()
}

impl Rewriter {
    pub(super) fn star(&mut self, Anchored(cases): &Anchored) -> Result<Anchored> {
        let (mut graph, kinds) = (Graph::default(), distinct_kinds(cases));
        let mut pending = BTreeSet::from_iter(cases.iter().map(|c| Junction::Entry(c.before)));
        let mut inner = BTreeSet::new();
        while let Some(from) = pending.pop_first() {
            for case in cases {
                let demand = match from {
                    Junction::Entry(before) if before == case.before => Context::ANY,
                    Junction::Inner(last, demand) if case.before.holds(last) => demand,
                    _ => continue,
                };
                for (round, after) in self.tails(demand, case)? {
                    for &last in &kinds {
                        let label = self.restrict(&round, End::Last, last.class())?;
                        if is_fail(&label) || after == Context::NONE {
                            continue;
                        }
                        let to = Junction::Inner(last, after);
                        graph.connect(from, label, to);
                        if inner.insert(to) {
                            pending.insert(to);
                            graph.connect(to, Hir::empty(), Junction::Exit(after));
                        }
                    }
                }
            }
        }
        for junction in inner {
            self.eliminate(&mut graph, junction)?;
        }
        let paths = graph.0.into_iter().filter_map(|(ends, body)| match ends {
            (Junction::Entry(before), Junction::Exit(after)) => {
                Some(Anchored::between(before, body, after))
            }
            _ => None,
        });
        Ok(Anchored::union(paths.chain([Hir::empty().into()])))
    }

    fn eliminate(&mut self, graph: &mut Graph, junction: Junction) -> Result<()> {
        let around = graph.0.remove(&(junction, junction));
        let around = repeated(around.unwrap_or_else(Hir::fail), 0, None);
        let (mut into, mut out) = (Vec::new(), Vec::new());
        for ((from, to), label) in std::mem::take(&mut graph.0) {
            if to == junction {
                into.push((from, label));
            } else if from == junction {
                out.push((label, to));
            } else {
                graph.connect(from, label, to);
            }
        }
        for (from, first) in &into {
            for (last, to) in &out {
                let path = vec![self.copy(first)?, self.copy(&around)?, self.copy(last)?];
                graph.connect(*from, sequence(path), *to);
            }
        }
        Ok(())
    }
}
