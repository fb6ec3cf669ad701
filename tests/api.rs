//! The library as an outside program uses it. A change that breaks this file breaks users.

use std::time::Duration;

use automin::encoding::{Encoding, Kind};
use automin::format::{self, Format, Object};
use automin::reduce::{self, Method, Options};
use automin::regex::{Regex, Syntax};
use automin::solver::Solver;
use automin::synthesis::{self, EncodeOptions, IdentifyOptions};
use automin::word::{self, Nfa, Samples};
use automin::{Budget, Error, Resource, Result, certificate, grammar, omega, tree};

fn written(object: &Object, format: Format, budget: &Budget) -> Result<String> {
    let mut bytes = Vec::new();
    object.write(format, &mut bytes, budget)?;
    Ok(String::from_utf8(bytes).unwrap())
}

fn ends_in_a(budget: &Budget) -> Result<Nfa> {
    Regex::parse("(a|b)*a", Syntax::Everyday)?.to_nfa(budget)
}

#[test]
fn an_automaton_is_built_inspected_written_and_read() -> Result<()> {
    let (budget, mut automaton) = (Budget::default(), word::Automaton::new());
    automaton.add_initial("p");
    automaton.add_transition("p", "a", "q");
    automaton.add_final("q");
    let nfa = automaton.to_nfa(&budget)?;
    let names: Vec<&str> = nfa.alphabet().names().collect();
    let spelled = nfa
        .transitions()
        .map(|(p, a, q)| (p.index(), names[a.index()], q.index()));
    assert_eq!(Vec::from_iter(spelled), [(0, "a", 1)]);

    let document = format::parse(
        &written(&Object::from(&nfa), Format::Mata, &budget)?,
        &budget,
    )?;
    assert_eq!(document.format, Format::Mata);
    let (read, bigger) = (document.into_nfa(&budget)?, ends_in_a(&budget)?);
    assert_eq!(word::equivalence_witness(&nfa, &read, &budget)?, None);
    assert_eq!(
        word::Algorithm::Congruence.inclusion_witness(&nfa, &bigger, &budget)?,
        None
    );
    assert_eq!(word::universality_witness(&nfa, &budget)?, Some(vec![]));
    assert_eq!(
        word::emptiness_witness(&nfa.intersection(&bigger, &budget)?).unwrap(),
        ["a"]
    );
    Ok(())
}

#[test]
fn every_method_reduces_and_a_certificate_proves_the_bound() -> Result<()> {
    let budget = Budget::default();
    let (nfa, mut options) = (ends_in_a(&budget)?, Options::default());
    for &method in Method::ALL {
        options.method = method.to_string().parse()?;
        assert!(
            reduce::reduce(&nfa, &options, &budget)?.verified,
            "{method}"
        );
    }
    options.method = Method::SatNfa;
    options.certificate = true;
    options.synthesis.encoding = Some(Encoding::PrefixTree);
    options.synthesis.solver = Some(Solver::named("cadical")?);
    let reduction = reduce::reduce(&nfa, &options, &budget)?;
    assert!(reduction.is_minimal() && reduction.statistics.unwrap().iterations > 0);

    let mut bytes = Vec::new();
    format::write_certificate(&reduction.certificate.unwrap(), &mut bytes)?;
    let evidence = format::parse_certificate(str::from_utf8(&bytes).unwrap(), &budget)?;
    let options = certificate::Options::default();
    let found = certificate::verify(&nfa, &reduction.nfa, Some(&evidence), &options, &budget)?;
    assert_eq!(
        (found.holds, found.minimal, found.lower_bound),
        (true, true, Some(2))
    );
    Ok(())
}

#[test]
fn samples_are_identified_encoded_and_solved() -> Result<()> {
    let (budget, mut samples) = (Budget::default(), Samples::new(["a"]));
    for length in 0..4 {
        samples.add(&vec!["a"; length], length % 2 == 0)?;
    }
    let found = synthesis::identify(&samples, &IdentifyOptions::default(), &budget)?;
    assert_eq!((found.nfa.state_count(), found.lower_bound), (2, 2));

    let mut options = EncodeOptions::default();
    for (kind, encoding, solver) in [
        (Kind::Dfa, Encoding::PrefixTree, "cadical"),
        (Kind::Nfa, Encoding::Paths, "varisat"),
        (Kind::Nfa, Encoding::Binary, "expansion"),
    ] {
        (options.kind, options.encoding) = (kind, encoding);
        let solver = Solver::named(solver)?;
        let encode = |states| synthesis::encode(&samples, states, &options, &budget);
        assert!(matches!(encode(0), Err(Error::Usage(_))));
        assert_eq!(encode(1)?.solve(&solver, &budget)?, None);
        let (formula, mut text) = (encode(2)?, Vec::new());
        assert!(formula.solve(&solver, &budget)?.unwrap().accepts(&["a"; 4]));
        formula.write(&mut text)?;
        let header = format!(
            "p cnf {} {}\n",
            formula.variable_count(),
            formula.clause_count()
        );
        assert!(String::from_utf8_lossy(&text).contains(&header));
    }
    Ok(())
}

#[test]
fn trees_infinite_words_and_grammars_have_the_same_questions() -> Result<()> {
    let (budget, options) = (&Budget::default(), &Options::default());
    let text =
        "Ops a:0 f:2\nAutomaton A\nStates p q\nFinal States q\nTransitions\na -> p\nf(p,p) -> q\n";
    let pair = format::parse(text, budget)?.into_tree(budget)?;
    let twice = reduce::reduce_tree(&pair.union(&pair, budget)?, options, budget)?.automaton;
    let both = twice.intersection(&pair, budget)?;
    assert!(both.accepts(&tree::Term::parse("f(a, a)")?, budget)?);
    assert!(tree::equivalence_witness(&pair, &both, budget)?.is_none());
    let rejected = tree::Algorithm::Determinization.universality_witness(&pair, budget)?;
    assert!(!pair.accepts(&rejected.unwrap(), budget)?);

    let buchi = format::parse("[p]\na,[p]->[q]\na,[q]->[p]\n[q]\n", budget)?.into_omega()?;
    let reduced = reduce::reduce_omega(&buchi, options, budget)?.automaton;
    assert_eq!(omega::equivalence_witness(&buchi, &reduced, budget)?, None);
    let lasso = omega::emptiness_witness(&buchi.intersection(&reduced, budget)?, budget)?;
    assert_eq!(lasso.unwrap().period, ["a"]);

    let grammar = grammar::Grammar::parse("S", &["S"], &["S -> bSa | a"])?;
    assert_eq!(grammar.words(3, budget)?.count(), 2);
    assert_eq!(
        grammar.inclusion_witness(&ends_in_a(budget)?, budget)?,
        None
    );
    Ok(())
}

#[test]
fn an_ended_budget_stops_a_writers_conversion_but_not_the_writing() -> Result<()> {
    let ended = Budget::default().with_timeout(Duration::ZERO);
    let mut chain = word::Automaton::new();
    for state in 0..300 {
        chain.add_empty_move(&state.to_string(), &(state + 1).to_string());
    }
    let plain = Object::from(&chain.to_nfa(&Budget::default())?);
    written(&plain, Format::Ba, &ended)?;
    let stopped = written(&Object::Word(chain), Format::Ba, &ended);
    assert!(matches!(
        stopped,
        Err(Error::Exhausted {
            resource: Resource::Time,
            ..
        })
    ));
    Ok(())
}

/// Values cross threads.
const _: () = {
    const fn crosses<T: Send + Sync + 'static>() {}
    crosses::<(
        Budget,
        Error,
        automin::Interrupter,
        format::Document,
        Samples,
    )>();
    crosses::<(
        Options,
        reduce::Reduction,
        synthesis::Formula,
        tree::Term,
        word::Dfa,
    )>();
};
