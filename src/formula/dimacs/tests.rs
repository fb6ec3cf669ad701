use super::*;

fn read(text: &str) -> Result<Formula> {
    parse(text, &Budget::unlimited())
}

fn written(formula: &Formula) -> String {
    let mut bytes = Vec::new();
    write(formula, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn layout_and_letter_case_do_not_matter() {
    let clean = "c note\np cnf 4 3\ne 1 0\na 2 3 0\n1 -2 0\n0\n3 4 0\n";
    let untidy =
        "\r\nC note\r\nP  CNF\t4 3\r\nE 1 0\r\n a 2 3 0\r\n\r\n1\r\n-2 0 0 3 4 0\r\n%\r\n0";
    assert_eq!(written(&read(clean).unwrap()), clean);
    assert_eq!(written(&read(untidy).unwrap()), clean);
}

#[test]
fn a_comment_stays_a_comment() {
    let mut formula = read("p cnf 0 0").unwrap();
    formula.comments.push("x\n0".into());
    assert_eq!(written(&formula), "c x\nc 0\np cnf 0 0\n");
}

#[test]
fn faults_name_their_line_and_cause() {
    for (text, expected) in [
        ("", "line 1: the file ends without the header"),
        ("c\n1 0", "line 2: expected the header"),
        ("é", "line 1: expected the header"),
        ("p cnf 1", "line 1: the header must be"),
        ("p cnf -1 1", "line 1: the header must be"),
        (
            "p cnf 9999999999 1",
            "line 1: the header declares 9999999999",
        ),
        ("p cnf 1 0\np cnf 1 0", "line 2: a second header"),
        ("p cnf 1 1\n-2 0", "line 2: literal -2 is beyond"),
        ("p cnf 1 1\n99999999999999999999 0", "line 2: literal 9"),
        ("p cnf 1 1\n1 x 0", "line 2: expected a literal"),
        ("p cnf 1 1\n1\n\n", "line 2: the last clause does not end"),
        ("p cnf 1 9999999999\n1 0", "line 1: the header declares 9"),
        ("p cnf 1 1\n1 0\n1 0", "line 3: more clauses"),
        ("p cnf 1 1\n1 0\ne 1 0", "line 3: a quantifier after"),
        ("p cnf 1 0\ne 1 0\na 1 0", "line 3: variable 1 is already"),
        ("p cnf 1 0\ne -1 0", "line 2: a quantifier takes variables"),
        ("p cnf 1 0\ne 1", "line 2: a quantifier line must end"),
        ("p cnf 2 0\ne 1 0 2", "line 2: text after the 0"),
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{text:?} gave {message}");
    }
}

#[test]
fn normalising_binds_free_variables_and_merges_blocks() {
    let text = "p cnf 6 2\na 1 0\ne 2 0\na 3 0\ne 4 0\n2 -2 6 0\n5 4 4 -3 1 0\n";
    assert_eq!(
        written(&read(text).unwrap().normalized()),
        "p cnf 6 1\ne 5 0\na 1 3 0\ne 4 0\n1 -3 4 5 0\n"
    );
}
