//! Writes a tree automaton, with the extension only if some argument is not a single state.

use std::borrow::Cow;
use std::io;

use super::{ALL_STATES, PRODUCT_HEADER, VERSION};
use crate::base::State;
use crate::format::keywords;
use crate::format::printer::Printer;
use crate::format::quoting::spell;
use crate::tree::{Automaton, SetId};

pub(in crate::format) fn write_timbuk(automaton: &Automaton, out: &mut Printer) -> io::Result<()> {
    Writer::new(automaton).timbuk(out)
}

pub(in crate::format) fn write_nta(automaton: &Automaton, out: &mut Printer) -> io::Result<()> {
    Writer::new(automaton).nta(out)
}

fn spelled(name: &str) -> Cow<'_, str> {
    spell(name, |name| {
        name == ALL_STATES || name.starts_with('*') || keywords::is_reserved(name)
    })
}

struct Writer<'a> {
    automaton: &'a Automaton,
    states: Vec<Cow<'a, str>>,
    symbols: Vec<Cow<'a, str>>,
    /// How each set is written as an argument. Empty for one that no rule has.
    arguments: Vec<String>,
    /// The sets that need a declaration.
    named: Vec<SetId>,
    has_products: bool,
}

impl<'a> Writer<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        let states: Vec<_> = match &automaton.state_names {
            Some(names) => names.iter().map(spelled).collect(),
            None => automaton
                .states()
                .map(|state| format!("q{}", state.index()).into())
                .collect(),
        };
        let mut is_used = vec![false; automaton.sets.len()];
        for (_, arguments, _) in automaton.all_rules() {
            arguments
                .iter()
                .for_each(|&set| is_used[set as usize] = true);
        }
        let is_taken = |name: &str| {
            automaton
                .state_names
                .as_ref()
                .is_some_and(|names| names.find(name).is_some())
        };
        let (mut named, mut has_products, mut number) = (Vec::new(), false, 0_usize);
        let mut arguments = vec![String::new(); is_used.len()];
        for (index, set) in automaton
            .sets
            .iter()
            .enumerate()
            .filter(|&(index, _)| is_used[index])
        {
            has_products |= set.len() != 1;
            arguments[index] = match set {
                [state] => states[state.index()].to_string(),
                _ if set.len() == states.len() => ALL_STATES.to_owned(),
                _ => loop {
                    let name = format!("S{number}");
                    number += 1;
                    if !is_taken(&name) {
                        named.push(index as SetId);
                        break name;
                    }
                },
            };
        }
        let symbols = automaton
            .signature
            .symbols()
            .map(|(name, _)| spelled(name))
            .collect();
        Self {
            automaton,
            states,
            symbols,
            arguments,
            named,
            has_products,
        }
    }

    fn state(&self, state: State) -> &str {
        &self.states[state.index()]
    }

    fn finals(&self) -> impl Iterator<Item = &str> {
        let finals = self
            .automaton
            .states()
            .filter(|&state| self.automaton.is_final(state));
        finals.map(|state| self.state(state))
    }

    fn ranked_symbols(&self) -> impl Iterator<Item = String> {
        let symbols = self.symbols.iter().zip(self.automaton.signature.symbols());
        symbols.map(|(name, (_, arity))| format!("{name}:{arity}"))
    }

    fn members(&self, set: SetId) -> impl Iterator<Item = &str> {
        self.automaton
            .set(set)
            .iter()
            .map(|&state| self.state(state))
    }

    #[inline]
    fn tuple(&self, sets: &[SetId], separator: &str, out: &mut Printer) -> io::Result<()> {
        let mut before = "(";
        for &set in sets {
            out.print([before, &self.arguments[set as usize]])?;
            before = separator;
        }
        out.print([if sets.is_empty() { "" } else { ")" }])
    }

    fn timbuk(&self, out: &mut Printer) -> io::Result<()> {
        if self.has_products {
            out.list(PRODUCT_HEADER, [VERSION])?;
        }
        out.list("Ops", self.ranked_symbols())?;
        out.list(
            "\nAutomaton",
            [spelled(self.automaton.name.as_deref().unwrap_or("A"))],
        )?;
        out.list("States", &self.states)?;
        out.list("Final States", self.finals())?;
        out.print(["Transitions\n"])?;
        for &set in &self.named {
            let members: Vec<_> = self.members(set).collect();
            out.print([
                &self.arguments[set as usize],
                " = (",
                &members.join(","),
                ")\n",
            ])?;
        }
        for (symbol, arguments, target) in self.automaton.all_rules() {
            out.print([&self.symbols[symbol.index()]])?;
            self.tuple(arguments, ",", out)?;
            out.print([" -> ", self.state(target), "\n"])?;
        }
        Ok(())
    }

    fn nta(&self, out: &mut Printer) -> io::Result<()> {
        if self.has_products {
            out.list("@NTA-product\n%Version", [VERSION])?;
        } else {
            out.print(["@NTA\n"])?;
        }
        if let Some(name) = &self.automaton.name {
            out.list("%Name", [spelled(name)])?;
        }
        out.list("%Alphabet", self.ranked_symbols())?;
        out.list("%States", &self.states)?;
        out.list("%Root", self.finals())?;
        for &set in &self.named {
            out.print(["%Set "])?;
            out.list(&self.arguments[set as usize], self.members(set))?;
        }
        for (symbol, arguments, target) in self.automaton.all_rules() {
            out.print([self.state(target), " ", &self.symbols[symbol.index()], " "])?;
            self.tuple(arguments, " ", out)?;
            out.print([if arguments.is_empty() { "()\n" } else { "\n" }])?;
        }
        Ok(())
    }
}
