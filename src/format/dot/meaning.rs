//! The automaton that a picture shows, by the conventions of the tool that drew it.

use rustc_hash::FxHashSet;

use super::labels::{self, Listed, shown};
use super::picture::{Attributes, Edge, Picture};
use crate::base::quoting::{Token, excerpt};
use crate::base::{Budget, Error, Names, Result, State};
use crate::format::Format;
use crate::format::boolean::Labels;
use crate::format::drawing::Subject;
use crate::format::intervals;
use crate::format::request::{check_size, other_machine};
use crate::word::Automaton;

const OMEGA: &str = "drawings of ω-automata";
const MARK_IT: &str = "if it shows finite words, add the line automin=\"1 words\"";
/// How version 0.1 began, which tells its drawings where no state is initial.
const OUR_HEAD: &str = "\" {\n  rankdir=LR;\n  node [shape=circle];\n  0 [label=\"";

/// How the labels of edges are meant.
#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    /// Ours, which says that it shows a word automaton.
    Marked,
    /// Ours of version 0.1, which does not.
    Unmarked,
    /// LearnLib's and AALpy's, with an edge for each symbol.
    Learned,
    /// MONA's, with vectors of this many bits.
    Vectors(usize),
    Formulas,
    /// Ours, with a class of characters at the beginning of a list.
    Classes,
    /// Ours, with ranges such as `48–57`.
    Ranges,
    ByHand,
}

struct Reading<'a> {
    picture: &'a Picture<'a>,
    /// Whether each node is only where an arrow to an initial state begins.
    is_marker: Vec<bool>,
    /// The edges between states, with their labels.
    transitions: Vec<(&'a Edge<'a>, String)>,
}

pub(super) fn automaton(picture: &Picture, text: &str, budget: &Budget) -> Result<Automaton> {
    let reading = Reading::of(picture)?;
    let dialect = reading.dialect(text)?;
    match dialect {
        Dialect::Unmarked => reading.check_unmarked(budget)?,
        Dialect::Learned | Dialect::ByHand => reading.check_machine()?,
        Dialect::Marked
        | Dialect::Vectors(_)
        | Dialect::Formulas
        | Dialect::Classes
        | Dialect::Ranges => {}
    }
    let mut automaton = Automaton::new();
    let states = reading.add_states(&mut automaton);
    let is_ours = dialect == Dialect::Unmarked || picture.attributes.get("automin").is_some();
    if !is_ours && automaton.initial.is_empty() {
        let message = "no state is initial; expected an arrow to one from a node with shape=none";
        return Err(Error::at_line(picture.line, message));
    }
    if !is_ours && automaton.finals.is_empty() {
        let warning = "no node has shape=doublecircle, so no word is accepted";
        budget.warn(&format!("{}: {warning}", picture.line));
    }
    reading.add_transitions(dialect, &states, &mut automaton, budget)?;
    Ok(automaton)
}

fn label(attributes: &Attributes) -> String {
    attributes.get("label").map(shown).unwrap_or_default()
}

fn is_final(node: &Attributes) -> bool {
    match node.text("peripheries").parse::<usize>() {
        Ok(count) => count > 1,
        Err(_) => {
            node.is_one_of("shape", &["doublecircle", "doubleoctagon"])
                || node.is_one_of("accepting", &["true"])
        }
    }
}

fn is_hidden(attributes: &Attributes) -> bool {
    attributes.is_one_of("style", &["invis", "invisible"])
}

fn refusal(edge: &Edge, label: &str, kind: &str) -> Error {
    other_machine(edge.line, kind, &format!("the label {}", excerpt(label)))
}

impl<'a> Reading<'a> {
    fn of(picture: &'a Picture<'a>) -> Result<Self> {
        let looks_like_marker = picture.nodes.iter().zip(picture.ids.iter());
        let mut is_marker = Vec::from_iter(looks_like_marker.map(|(node, id)| {
            let shapes = ["none", "plaintext", "plain", "point"];
            id.starts_with("__start")
                || is_hidden(&node.attributes)
                || node.attributes.is_one_of("shape", &shapes)
        }));
        let is_plain = |edge: &Edge| matches!(label(&edge.attributes).trim(), "" | "start");
        let edges = picture.edges.iter();
        let edges = edges.filter(|edge| !(is_hidden(&edge.attributes) && is_plain(edge)));
        for edge in edges.clone() {
            is_marker[edge.target] = false;
            is_marker[edge.source] &= is_plain(edge);
        }
        let (mut transitions, mut pairs) = (Vec::new(), FxHashSet::default());
        for edge in edges.filter(|edge| !is_marker[edge.source]) {
            let markup = edge.attributes.get("label").filter(|label| label.is_html);
            let fault = if edge.attributes.is_one_of("dir", &["back", "both", "none"]) {
                "a transition must point forwards, but this edge sets `dir`"
            } else if picture.is_strict && !pairs.insert((edge.source, edge.target)) {
                "a strict graph merges this edge with an earlier one; remove `strict`"
            } else if markup.is_some_and(|label| label.text.contains('<')) {
                "labels with HTML markup, as Mealy machines and ω-automata have, are not supported"
            } else {
                transitions.push((edge, label(&edge.attributes)));
                continue;
            };
            return Err(Error::at_line(edge.line, fault));
        }
        Ok(Self {
            picture,
            is_marker,
            transitions,
        })
    }

    fn labels(&self) -> impl Iterator<Item = &str> {
        self.transitions.iter().map(|(_, label)| label.as_str())
    }

    fn dialect(&self, text: &str) -> Result<Dialect> {
        let picture = self.picture;
        if let Some(mark) = picture.attributes.get("automin") {
            let kind = match Subject::marked(&mark.text) {
                Some(Subject::Words) => return Ok(Dialect::Marked),
                Some(Subject::Formulas) => return Ok(Dialect::Formulas),
                Some(Subject::Classes) => return Ok(Dialect::Classes),
                Some(Subject::Ranges) => return Ok(Dialect::Ranges),
                Some(Subject::Omega) => OMEGA,
                None => "drawings of this kind or version",
            };
            let found = format!("automin={}", excerpt(&mark.text));
            return Err(other_machine(mark.line, kind, &found));
        }
        if picture.name == "MONA_DFA" {
            let first = labels::vectors(self.labels().next().unwrap_or_default());
            return Ok(first.map_or(Dialect::Formulas, |first| Dialect::Vectors(first[0].len())));
        }
        let is_like_ours = picture
            .nodes
            .iter()
            .zip(picture.ids.iter())
            .all(|(node, id)| {
                let is_number = |id: &str| id.parse::<usize>().is_ok();
                match id.strip_prefix("start") {
                    Some(id) => is_number(id) && is_hidden(&node.attributes),
                    None => is_number(id) && node.attributes.get("label").is_some(),
                }
            });
        let has_start = self.is_marker.contains(&true);
        Ok(
            if is_like_ours && (has_start || picture.name == "automaton" || text.contains(OUR_HEAD))
            {
                Dialect::Unmarked
            } else if picture.ids.iter().any(|id| id.starts_with("__start")) {
                Dialect::Learned
            } else {
                Dialect::ByHand
            },
        )
    }

    /// Version 0.1 drew formulas like symbols, and ω-automata with their condition in the name.
    fn check_unmarked(&self, budget: &Budget) -> Result<()> {
        let Picture { name, line, .. } = *self.picture;
        let condition = name.rsplit_once(": ").map_or("", |(_, last)| last);
        if matches!(condition, "t" | "f") || has_condition(condition) {
            return Err(other_machine(line, OMEGA, &excerpt(condition)));
        }
        let names = self
            .picture
            .nodes
            .iter()
            .map(|node| label(&node.attributes));
        let names = Vec::from_iter(names.filter(|name| !name.is_empty()));
        let is_from_ba = |name: &String| name.starts_with('[') && name.ends_with(']');
        if !names.is_empty() && names.iter().all(is_from_ba) {
            let found = format!("the states of a .ba file; {MARK_IT}");
            return Err(other_machine(line, OMEGA, &found));
        }
        let is_formula = |label: &str| label == "true" || labels::is_negation(label);
        let has_lists = self.labels().any(|it| it == "false" || it.contains(", "));
        let formula = self.transitions.iter().find(|(_, label)| is_formula(label));
        if let (Some((edge, label)), false) = (formula, has_lists) {
            return Err(refusal(edge, label, labels::BOOLEAN));
        }
        budget.warn(&format!(
            "{line}: this drawing does not say what it shows, and is read as finite words over \
             plain symbols; automin 0.1 drew Büchi automata and Boolean variables alike; {MARK_IT}"
        ));
        Ok(())
    }

    /// Refuses the drawings of machines that are not finite automata.
    fn check_machine(&self) -> Result<()> {
        let picture = self.picture;
        let title = label(&picture.attributes);
        let is_spot = |index: usize| is_hidden(&picture.nodes[index].attributes);
        if has_condition(&title) || picture.ids.find("I").is_some_and(is_spot) {
            return Err(other_machine(picture.line, OMEGA, "Spot's conventions"));
        }
        let has_finals = picture.nodes.iter().any(|node| is_final(&node.attributes));
        for node in &picture.nodes {
            let name = label(&node.attributes);
            let is_record = node.attributes.is_one_of("shape", &["record", "mrecord"]);
            if is_record && name.contains('|') || !has_finals && name.contains(['|', '/']) {
                let found = format!("the state {}", excerpt(&name));
                return Err(other_machine(node.line, "Moore machines", &found));
            }
        }
        let all_pairs = |mark| self.labels().all(|label| pair(label, mark).is_some());
        let (all_slashes, all_colons) = (all_pairs('/'), all_pairs(':'));
        let is_fraction = |text: &str| text.contains('.') && text.trim().parse::<f64>().is_ok();
        for (edge, label) in &self.transitions {
            let (output, weight) = (pair(label, '/'), pair(label, ':'));
            let kind = if ["/ push(", "/ pop(", "/ ('", "→", "->"]
                .iter()
                .any(|operation| label.len() > 3 && label.contains(operation))
            {
                "pushdown automata and Turing machines"
            } else if weight.is_some_and(is_fraction) || !has_finals && is_fraction(label) {
                "probabilities, as in Markov chains and decision processes,"
            } else if has_finals && output.is_some_and(is_fraction) {
                "weights"
            } else if all_slashes || output.is_some() && (!has_finals || label.contains(" / ")) {
                "outputs, as in Mealy machines and transducers,"
            } else if all_colons {
                "transducers"
            } else {
                continue;
            };
            return Err(refusal(edge, label, kind));
        }
        Ok(())
    }

    /// Gives the state of each node. States are called by their labels, if those tell them apart.
    fn add_states(&self, automaton: &mut Automaton) -> Vec<Option<State>> {
        let picture = self.picture;
        let (mut names, mut ids, mut states) = (Names::default(), Names::default(), Vec::new());
        for (index, node) in picture.nodes.iter().enumerate() {
            let id = picture.ids.name(index);
            let state = (!self.is_marker[index]).then(|| {
                match node.attributes.get("label").filter(|it| it.text != "\\N") {
                    Some(label) => names.intern(&labels::with_invisibles(&shown(label))),
                    None => names.intern(id),
                };
                State::new(ids.intern(id))
            });
            automaton
                .finals
                .extend(state.filter(|_| is_final(&node.attributes)));
            states.push(state);
        }
        automaton.states = if names.len() == ids.len() { names } else { ids };
        let entries = picture.edges.iter();
        let entries = entries.filter(|it| self.is_marker[it.source] && !is_hidden(&it.attributes));
        automaton.initial = entries.filter_map(|edge| states[edge.target]).collect();
        states
    }

    fn add_transitions(
        &self,
        dialect: Dialect,
        states: &[Option<State>],
        automaton: &mut Automaton,
        budget: &Budget,
    ) -> Result<()> {
        let (picture, mut meter) = (self.picture, budget.meter());
        let alphabet = picture.attributes.get("alphabet");
        if let (Dialect::Marked | Dialect::Classes | Dialect::Ranges, Some(list)) =
            (dialect, alphabet)
        {
            let symbols = symbols(dialect, &shown(list));
            let symbols = symbols.map_err(|kind| other_machine(list.line, kind, "`alphabet`"))?;
            for symbol in symbols.iter().flatten() {
                automaton.add_symbol(symbol);
            }
        }
        let (mut lines, mut has_warned) = (Vec::new(), false);
        for (edge, label) in &self.transitions {
            let [source, target] = [edge.source, edge.target]
                .map(|node| states[node].expect("no transition touches a marker"));
            if label.is_empty() && dialect != Dialect::Vectors(0) {
                let message = "this edge has no label; write ε for an empty move";
                return Err(Error::at_line(edge.line, message));
            }
            if dialect == Dialect::Learned && label.contains(',') && !has_warned {
                has_warned = true;
                let (line, label) = (edge.line, excerpt(label));
                budget.warn(&format!("{line}: {label} is one symbol, as in LearnLib"));
            }
            meter.tick(label.len())?;
            for symbol in symbols(dialect, label).map_err(|kind| refusal(edge, label, kind))? {
                match symbol.map(|name| automaton.add_symbol(&name)) {
                    Some(symbol) => automaton.transitions.push((source, symbol, target)),
                    None => automaton.empty_moves.push((source, target)),
                }
            }
            lines.resize(automaton.alphabet.len(), edge.line);
            check_size(automaton, edge.line)?;
        }
        let mut boolean = match dialect {
            Dialect::Classes => return intervals::resolve_drawn(automaton, picture.line, budget),
            Dialect::Formulas => Labels::new(Format::Mata),
            Dialect::Vectors(width) => {
                let (mut vectors, width) = (Labels::new(Format::Vtf), width.to_string());
                vectors.key("symbol-vars", &[Token::plain(&width)], picture.line)?;
                vectors
            }
            _ => return Ok(()),
        };
        boolean.lines = lines;
        boolean.resolve(automaton, picture.line, budget)
    }
}

fn symbols(dialect: Dialect, label: &str) -> Listed {
    match dialect {
        Dialect::Marked => labels::marked(label),
        Dialect::Classes => labels::with_classes(label),
        Dialect::Ranges => labels::with_ranges(label),
        Dialect::Unmarked => labels::unmarked(label),
        Dialect::ByHand => labels::by_hand(label),
        Dialect::Learned => Ok(vec![(label != "ε").then(|| label.to_owned())]),
        Dialect::Vectors(_) => {
            let vectors =
                labels::vectors(label).ok_or("labels other than vectors of 0, 1 and X")?;
            Ok(vectors.into_iter().map(Some).collect())
        }
        Dialect::Formulas => Ok(Vec::from_iter(label.split(", ").map(|text| match text {
            "ε" => None,
            "true" | "false" => Some(format!("\\{text}")),
            _ => Some(text.replace('~', "!")),
        }))),
    }
}

fn has_condition(title: &str) -> bool {
    let words = ["Inf(", "Fin(", "Büchi", "Buchi", "Rabin", "Streett"];
    words.iter().any(|word| title.contains(word))
}

/// What follows `mark`, if there is something on both sides of it.
fn pair(label: &str, mark: char) -> Option<&str> {
    let (left, right) = label.rsplit_once(mark)?;
    (!left.is_empty() && !right.is_empty()).then_some(right)
}
