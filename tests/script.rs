//! `automin run` and `automin shell`.

use serde_json::json;

use crate::support::{Folder, pipe};

/// The lines that a script prints, joined by ` | `.
#[track_caller]
fn printed(script: &str) -> String {
    let run = pipe(script, "run -").exits(0);
    run.stdout.lines().collect::<Vec<_>>().join(" | ")
}

/// Whether two automata, given as terms, have one language.
#[track_caller]
fn same(first: &str, second: &str) -> bool {
    let script = format!(
        "x = {first}\ny = {second}
         print(empty(prod(x, compl(y, labs(x)))) and empty(prod(y, compl(x, labs(y)))))"
    );
    printed(&script) == "TRUE"
}

#[test]
fn an_included_file_decides_inclusion_of_omega_languages() {
    let subset = "left = M(small)
        outside = COMPL(M(large), LABS(left))
        PRINT(small; \" is \");
        IF EMPTY(PROD(left, outside)) PRINT(\"within \"); ELSE PRINT(\"beyond \";)
        PRINT(large)";
    let main = "small = a.b*.(a+b+c)W; large = a.bW\n#subset
        spare = small; small = large; large = spare\n# subset";
    let folder = Folder::with(&[("subset", subset), ("main", main)]);
    assert_eq!(
        folder.run("run main").exits(0).stdout,
        "a.b*.(a+b+c)W is beyond a.(b)W\na.(b)W is within a.b*.(a+b+c)W\n"
    );
}

#[test]
fn an_automaton_may_be_written_with_or_without_punctuation() {
    for text in [
        "{{p} {q, r} (p, a, q) (p, b, r) (q, b, r)}",
        "{p {q r}\n p a q\n p b r\n q b r\n}",
        "{p r  p a+b r  p a q  q ~ s  s b r}",
    ] {
        assert!(same(text, "M(a+b+a.b)"), "{text}");
        assert!(!same(text, "M(a+b)"), "{text}");
    }
    let muller = "{muller p {{q, r}, {r}} (p, a, q) (q, a, r) (r, b, q)}";
    assert!(same(muller, "M(a.(a.b)W)"));
    assert!(same("{BUCHI 0 1  0 a 1  1 b 0}", "M((a.b)^ω)"));
}

#[test]
fn constructions_have_their_languages() {
    for (term, expression) in [
        ("union(M(a), M(b), M(c))", "a+b+c"),
        ("concat(M(a), clos(M(b)), M(cW))", "a.b^*cW"),
        ("refl(M(a.b*))", "b*a"),
        ("min(M(a*b*c))", "a*.b*.c"),
        ("det(M((a+b)*(a.b)W))", "(a+b)*.(a.b)W"),
        ("M(L(M(a.(b+c)*.d)))", "a.(b+c)*.d"),
        ("M((a+(x_1.<a,b>)*).aW)", "(x_1.<a,b>)*.aW"),
        ("lock(M(a.b.b.c), M(c.b.d.a))", "<a,c>.b.<b,d>.<a,c>"),
        ("par(M(a), M(b))", "a.b+b.a+<a,b>"),
        ("reduce(M(a.a*+~))", "a*"),
    ] {
        assert!(same(term, &format!("M({expression})")), "{term}");
    }
    assert_eq!(printed("print(simpl(b.b*+~))"), "b*");
}

#[test]
fn words_are_sliced_in_both_directions() {
    let script = "w = [a <a,~b> c d]
        print(len(w), w[2..3], w[3..1], w[..1].w[4..], w[2].e, w[1] == [a])";
    assert_eq!(
        printed(script),
        "4 | [<a,~b> c] | [c <a,~b> a] | [a d] | [<a,~b> e] | TRUE"
    );
}

#[test]
fn states_are_queried_and_combined() {
    let script = "m = {0 {2} 0 a 1  1 b 2  2 ~ 3}
        print(states(m) - init(m), final(m) + {9, 10}, eps(m, 2) * {3}, labs(m))
        print(next(m, 0), next(m, {0}, [a b]), prev(m, 2, [b a]), next(m, 0, b))
        print(next(prod(m, m), <0,0>, a), acc({MULLER 0 {{0}} 0 a 0}, 1), acc(M(aW), 99))";
    assert_eq!(
        printed(script),
        "{1, 2, 3} | {2, 9, 10} | {3} | [a b] | {1} | {2, 3} | {0} | {} | {<1,1>} | {0} | {}"
    );
}

#[test]
fn control_commands_run_in_either_case() {
    let script = "i = 0\nWhile i < 2 * 2 {\n i = i + 1 // count
        on i % 2 = 0 and not i > 3 or false print(\"even \";)\n print(i) }
        other = -i; list; show o; del i; i = true; SHOW(i); exit; print(0)";
    assert_eq!(
        printed(script),
        "1 | even 2 | 3 | 4 | i | other | other = -4 | i = TRUE"
    );
}

#[test]
fn output_is_redirected_and_automata_survive_files() {
    let script = "newout(log.txt) print(1) out() print(2) out(\"log.txt\") print(3) out()
        save(M(a.b), m.vtf); print(L(load(\"m.vtf\")))
        save(M(a.bW), m.ba); print(empty(prod(load(\"m.ba\"), M(a.bW))))";
    let folder = Folder::with(&[("s", script), ("log.txt", "old\n")]);
    let run = folder.run("run s --json").exits(0);
    run.reports(json!({ "output": "2\na.b\nFALSE\n" }));
    assert_eq!(folder.read("log.txt"), "1\n3\n");
    folder.run("accepts m.vtf a b").exits(0);
}

#[test]
fn an_error_names_its_line_and_symbol() {
    let deep = format!("x = {}a", "(".repeat(100_000));
    for (command, message) in [
        ("x = a + )", "syntax error: ')' not expected"),
        ("x = <>", "syntax error: '>' not expected"),
        ("x = a b", "syntax error: 'b' not expected"),
        ("x = det(a, b)", "syntax error: ',' not expected"),
        ("x = M(", "syntax error: the end of the input not expected"),
        ("x = det(n)", "type error: 'n' not expected"),
        ("n = true", "type error: 'true' not expected"),
        ("x = n + a", "type error: '+' not expected"),
        ("x = n / 0", "division by zero"),
        ("x = [a][2]", "a word of length 1 has no position 2"),
        ("x = clos(M(aW))", "Closure of a Muller-FA"),
        ("# missing", "cannot open 'missing' for input"),
        (
            &deep,
            "syntax error: '(' not expected; expected at most 100",
        ),
    ] {
        let run = pipe(format!("n = 1\n{command}"), "run -").exits(2);
        run.says(&format!("<stdin>:2: {message}"));
    }
}

#[test]
fn a_file_that_includes_itself_is_caught() {
    let folder = Folder::with(&[("one", "#two"), ("two", "\n#./one")]);
    let run = folder.run("run one").exits(2);
    run.says("two:2: './one' includes itself");
}

#[test]
fn the_budget_ends_a_script_but_not_the_shell() {
    let script = "x = 7\nwhile true {}\nprint(x)";
    assert_eq!(pipe(script, "run - --timeout 0.2").exits(3).stdout, "");
    assert_eq!(pipe(script, "shell --timeout 0.2").exits(0).stdout, "7\n");
}

#[test]
fn the_shell_joins_lines_and_keeps_variables_after_an_error() {
    let input = "x = 1 +\r\n2\nx = )\nif x = 4 {\nprint(0)\n}\nelse print(x)\nif true print(5)";
    let run = pipe(input, "shell").exits(0).says("line 3: syntax error");
    assert_eq!(run.stdout, "3\n5\n");
}

#[test]
fn what_is_printed_reads_back() {
    let odd = r#"{{"[0]"} {"q 1"} ("[0]", "a-b", "q 1") ("q 1", 0, "<x>") ("<x>", aW, "[0]")
        ("<x>", if, "q 1") ("q 1", <~"x y",z>, "q 1")}"#;
    let text = |term: &str| {
        pipe(format!("PRINT({term})"), "run -")
            .exits(0)
            .stdout
            .clone()
    };
    assert!(same(&text(odd), odd));
    assert!(same(&format!("M({})", text(&format!("L({odd})"))), odd));
    let parallel = "PAR(M(aW),M(bW))";
    let buchi = text(parallel);
    assert!(buchi.starts_with("{ BUCHI") && same(&buchi, parallel));
}
