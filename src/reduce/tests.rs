use super::*;
use crate::word::oracle;

fn run(nfa: &Nfa, method: Method, complete: bool) -> Reduction {
    let options = Options {
        method,
        complete,
        verify: false,
        threads: Some(1),
        ..Options::default()
    };
    reduce(nfa, &options, &Budget::unlimited()).unwrap()
}

/// All methods, but `qbf-nfa` only where the result is small enough for a quick test.
fn quick_methods(nfa: &Nfa) -> impl Iterator<Item = Method> {
    let small = run(nfa, Method::Hopcroft, false).nfa.state_count() <= 3;
    let all = Method::ALL.iter().copied();
    all.filter(move |&method| small || method != Method::QbfNfa)
}

#[test]
fn every_method_keeps_the_language_and_the_alphabet() {
    for seed in 0..60 {
        let nfa = oracle::random_nfa(seed, 4, 3);
        for method in quick_methods(&nfa) {
            let result = run(&nfa, method, false).nfa;
            assert!(
                oracle::same_language(&nfa, &result),
                "{method:?}, seed {seed}"
            );
            assert_eq!(result.alphabet(), nfa.alphabet());
            assert_eq!(result.trim(), result, "{method:?}, seed {seed}");
            assert!(result.is_deterministic() || !method.is_deterministic());
        }
    }
}

#[test]
fn hopcroft_and_brzozowski_give_the_same_automaton() {
    for seed in 0..400 {
        let (nfa, complete) = (oracle::random_nfa(seed, 9, 3), seed % 2 == 0);
        let (first, second) = (
            run(&nfa, Method::Hopcroft, complete),
            run(&nfa, Method::Brzozowski, complete),
        );
        assert!(first.is_minimal() && second.is_minimal());
        assert_eq!(first.nfa, second.nfa);
    }
}

#[test]
fn auto_is_never_above_another_method() {
    for seed in 0..40 {
        let nfa = oracle::random_nfa(seed, 5, 2);
        let smallest = quick_methods(&nfa)
            .map(|method| run(&nfa, method, false).nfa.state_count())
            .min();
        assert_eq!(
            Some(run(&nfa, Method::Auto, false).nfa.state_count()),
            smallest
        );
    }
}

#[test]
fn an_anytime_method_hands_over_when_interrupted() {
    let (nfa, budget) = (oracle::nth_from_end(30), Budget::unlimited());
    budget.interrupter().interrupt();
    for &method in Method::ALL.iter().filter(|method| method.is_anytime()) {
        let options = Options {
            method,
            verify: false,
            ..Options::default()
        };
        assert_eq!(
            reduce(&nfa, &options, &budget).unwrap().nfa.state_count(),
            31
        );
    }
}

#[test]
fn a_wrong_result_fails_the_check() {
    let (input, wrong) = (
        oracle::nfa("0", "1", "0 a 1"),
        oracle::nfa("0", "1", "0 a 1, 1 a 1"),
    );
    assert!(matches!(
        verify(&input, &wrong, Method::Hopcroft, &Budget::unlimited()),
        Err(Error::FailedCheck(_))
    ));
}

#[test]
fn a_check_that_runs_out_of_time_is_reported_as_not_done() {
    let (nfa, budget) = (
        oracle::nth_from_end(10_000),
        Budget::unlimited().with_timeout(Duration::ZERO),
    );
    assert!(!verify(&nfa, &nfa, Method::Simulation, &budget).unwrap());
}
