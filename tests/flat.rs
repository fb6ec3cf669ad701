//! Expressions, grammars and exercises, on the examples of the thesis on OCaml-Flat.

use serde_json::json;

use crate::support::{Folder, pipe};

#[test]
fn the_thesis_grammars_and_exercise_give_its_answers() {
    let grammar = |rules| {
        format!(
            "{{kind: 'context free grammar', alphabet: ['0','1'], variables: ['F','P','S'], initial: 'S', rules: [{rules}]}}"
        )
    };
    let folder = Folder::with(&[
        ("g", &grammar("'F->1|1F', 'P->0', 'S->0F|0P'")),
        ("nested", &grammar("'S -> 0S1 | ~'")),
        (
            "e",
            "{kind: 'exercise', inside: ['','a','b','bb','bbbb'], outside: ['aa','ab','bba','c']}",
        ),
    ]);
    let check = |command, code, report| folder.run(command).exits(code).reports(report);
    check(
        "accepts g 011 --trace --json",
        0,
        json!({"trace": [["S"], ["0", "F"], ["0", "1", "F"], ["0", "1", "1"]]}),
    );
    check(
        "words g --max-length 3 --json",
        0,
        json!({"words": [["0", "0"], ["0", "1"], ["0", "1", "1"]]}),
    );
    check(
        "check --regex a*|bc --exercise e --json",
        1,
        json!({"wrongly_rejected": [["b"], ["b", "b"], ["b", "b", "b", "b"]], "wrongly_accepted": [["a", "a"]]}),
    );
    check(
        "check --regex (01)* --reference nested --json",
        1,
        json!({"witness": ["0", "0", "1", "1"]}),
    );
    check(
        "include nested --regex 0*1* --json",
        0,
        json!({"holds": true}),
    );
    folder.run("convert g --as regex -o r.json").exits(0);
    folder.run("equiv r.json --regex 00|01+").exits(0);
    folder.run("reduce nested").exits(2).says("not regular");
    pipe("{a:".repeat(100_000), "stats -")
        .exits(2)
        .says("nesting");
}
