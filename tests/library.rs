//! The library as a guest of another program. Like `api.rs`, this breaks only if users would.

use std::sync::{Arc, Mutex};

use automin::any::{self, Algorithm, Witness};
use automin::encoding::{Encoding, Kind};
use automin::format::{self, Format, Object};
use automin::omega::{self, Condition};
use automin::reduce::{self, Method, Options};
use automin::regex::{Regex, Syntax};
use automin::solver::Solver;
use automin::synthesis::{EncodeOptions, SavedFormula, encode_automaton};
use automin::word::{self, Nfa, Simulation};
use automin::{Alphabet, Budget, Error, Event, Result, tree};

fn letters() -> Alphabet {
    ["a", "b"].into_iter().collect()
}

fn pattern(text: &str) -> Result<Nfa> {
    Regex::parse(text, Syntax::Everyday)?.to_nfa(&Budget::default())
}

fn is_refused<T>(result: Result<T>, cause: &str) -> bool {
    matches!(result, Err(Error::Input { message, .. }) if message.contains(cause))
}

#[test]
fn word_automata_are_built_from_checked_numbers() -> Result<()> {
    let budget = &Budget::default();
    let build =
        |states, start, row| Nfa::from_numbers(letters(), states, [start], [1], [row], budget);
    assert!(is_refused(build(2, 2, (0, 0, 1)), "no state 2"));
    assert!(is_refused(build(2, 0, (0, 2, 1)), "no symbol 2"));
    assert!(is_refused(build(2, 0, (0, 0, 1 << 32)), "no state"));
    assert!(is_refused(build(usize::MAX, 0, (0, 0, 1)), "limit"));
    let nfa = build(3, 0, (0, 1, 1))?;
    assert!(nfa.accepts(&["b"]) && !nfa.accepts(&["a"]));

    let simulation = Simulation::new(&nfa, budget)?;
    let [start, end, idle] = [0, 1, 2].map(|index| nfa.states().nth(index).unwrap());
    assert!(simulation.simulates(start, idle) && !simulation.simulates(start, end));

    let named = |names: [&str; 3]| word::Automaton::from(&nfa).with_state_names(names);
    assert!(is_refused(named(["p", "q", "p"]), "two states"));
    let named = named(["p", "q", "r"])?;
    let (source, symbol, target) = named.transitions().next().unwrap();
    let names = Vec::from_iter(named.state_names());
    let spelt = [
        names[source.index()],
        named.alphabet().name(symbol),
        names[target.index()],
    ];
    assert_eq!(spelt, ["p", "b", "q"]);
    Ok(())
}

#[test]
fn tree_automata_are_built_from_checked_numbers() -> Result<()> {
    let (budget, mut signature) = (&Budget::default(), tree::Signature::default());
    signature.add("a", 0)?;
    signature.add("f", 2)?;
    let build = |sets| {
        let rules = [(0, vec![], 0), (1, sets, 1)];
        tree::Automaton::from_numbers(signature.clone(), 2, [1], rules, budget)
    };
    assert!(is_refused(build(vec![vec![0]]), "takes 2"));
    assert!(is_refused(build(vec![vec![0], vec![2]]), "no state 2"));
    let combs = build(vec![vec![0], vec![1, 0, 1]])?;
    let rule = combs.transitions().last().unwrap();
    assert_eq!(
        Vec::from_iter(rule.arguments.iter().map(|set| set.len())),
        [1, 2]
    );
    assert_eq!(Vec::from_iter(combs.final_states()), [rule.target]);
    assert!(!combs.accepts(&tree::Term::parse("f(f(a,a),a)")?, budget)?);
    Ok(())
}

#[test]
fn omega_automata_are_built_from_checked_numbers_and_subtracted() -> Result<()> {
    let budget = &Budget::default();
    let build = |mark, condition| {
        let loops = [(0, 0, 0, vec![mark]), (0, 1, 0, vec![])];
        omega::Automaton::from_numbers(letters(), 1, [0], loops, condition, budget)
    };
    assert!(is_refused(build(1, Condition::buchi()), "no mark 1"));
    for text in ["1 Inf(1)", "1 Inf(!0)", "1 t t", ""] {
        assert!(is_refused(format::parse_condition(text), ""), "{text}");
    }
    let (often, all) = (
        build(0, Condition::buchi())?,
        build(0, format::parse_condition("1 t")?)?,
    );
    assert_eq!(often.condition().to_string(), "1 Inf(0)");
    assert_eq!(
        Vec::from_iter(often.marked_transitions().map(|it| it.3.len())),
        [1, 0]
    );
    let (rarely, rest) = (
        build(0, format::parse_condition("1 Fin(0)")?)?,
        all.difference(&often, budget)?,
    );
    assert!(omega::equivalence_witness(&rarely, &rest, budget)?.is_none());
    Ok(())
}

#[test]
fn automata_of_any_kind_share_their_classes_and_refuse_to_mix() -> Result<()> {
    let budget = &Budget::default();
    let [word, digit] = [pattern(r"\w")?, pattern("[0-9]")?].map(any::Automaton::Word);
    let rest = word.difference(&digit, budget)?;
    let accepts = |name: &str| rest.accepts(&Witness::Word(vec![name.into()]), budget);
    assert!(accepts("ж")? && !accepts("7")?);
    assert_eq!(
        digit.inclusion_witness(&word, Algorithm::default(), budget)?,
        None
    );
    let buchi = any::Automaton::of(format::parse("[p]\na,[p]->[p]\n", budget)?, budget)?;
    assert!(matches!(word.union(&buchi, budget), Err(Error::Usage(_))));
    assert!(matches!(
        buchi.emptiness_witness(budget)?,
        Some(Witness::Lasso { .. })
    ));
    Ok(())
}

#[test]
fn the_lists_hold_names_that_parse() -> Result<()> {
    for &format in Format::ALL {
        assert_eq!(format.name().parse::<Format>()?, format);
    }
    for &encoding in Encoding::ALL {
        assert_eq!(encoding.name().parse::<Encoding>()?, encoding);
    }
    assert!(
        Method::ALL
            .iter()
            .all(|method| !method.summary().is_empty())
    );
    Algorithm::names().try_for_each(|name| name.parse::<Algorithm>().map(drop))
}

#[test]
fn a_formula_of_an_automaton_is_solved_saved_and_decoded() -> Result<()> {
    let (budget, nfa, mut options) = (
        &Budget::default(),
        pattern("(a|b)*a")?,
        EncodeOptions::default(),
    );
    (options.kind, options.encoding) = (Kind::Nfa, Encoding::AllWords);
    let formula = |states| encode_automaton(&nfa, 4, states, &options, budget);
    let solver = Solver::named("expansion")?;
    assert!(formula(1)?.solve(&solver, budget)?.is_none());
    let found = formula(2)?.solve(&solver, budget)?.unwrap();
    assert!(word::equivalence_witness(&nfa, &found, budget)?.is_none());

    let mut text = Vec::new();
    formula(2)?.write_qcir(&mut text)?;
    let saved = SavedFormula::parse(str::from_utf8(&text).unwrap(), budget)?;
    assert!(saved.decode("s cnf 0\n", budget)?.is_none());
    assert!(matches!(
        saved.decode("s cnf 1\nV -1 0\n", budget),
        Err(Error::Solver { .. })
    ));
    Ok(())
}

#[test]
fn errors_name_options_and_not_flags() -> Result<()> {
    let (budget, nfa, mut options) = (&Budget::default(), pattern("a")?, Options::default());
    options.complete = true;
    let errors = [
        reduce::reduce(&nfa, &options, budget).unwrap_err(),
        Solver::named("none").unwrap_err(),
        Object::from(&nfa)
            .write(Format::Fado, &mut Vec::new(), budget)
            .unwrap_err(),
        Regex::parse(r"\0", Syntax::Everyday).unwrap_err(),
    ];
    for text in errors.map(|error| error.to_string()) {
        assert!(text.contains("option `") && !text.contains("--"), "{text}");
    }
    Ok(())
}

#[test]
fn a_host_hears_warnings_and_counts_memory_from_its_own() -> Result<()> {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&heard);
    let budget =
        Budget::default().with_warner(move |text| sink.lock().unwrap().push(text.to_owned()));
    Regex::parse_lines("# note\n", &Default::default(), &budget)?;
    assert!(heard.lock().unwrap()[0].contains("no comments"));

    let held = std::hint::black_box(vec![1u8; 600 << 20]);
    let build = |budget| Nfa::from_numbers(letters(), 1 << 17, [], [], [], &budget);
    assert!(build(Budget::unlimited().with_memory(held.len())).is_err());
    build(Budget::unlimited().with_added_memory(held.len())).map(drop)
}

#[test]
fn an_observer_may_use_the_library() -> Result<()> {
    let budget = Budget::default().with_observer(|event| {
        if matches!(event, Event::Bounds { .. }) {
            let inner = reduce::reduce(
                &pattern("a|a").unwrap(),
                &Options::default(),
                &Budget::default(),
            );
            assert!(inner.unwrap().is_minimal());
        }
    });
    let reduction = reduce::reduce(&pattern("(a|b)*a(a|b)")?, &Options::default(), &budget)?;
    assert_eq!(reduction.nfa.state_count(), 3);
    Ok(())
}
