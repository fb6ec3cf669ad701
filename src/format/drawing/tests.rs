use super::*;
use crate::word::{Automaton, oracle};

#[test]
fn nodes_and_texts_lie_inside_the_picture_and_apart() {
    for seed in 0..100 {
        let graph = Graph::of_word(&Automaton::from(&oracle::random_nfa(seed, 7, 3))).unwrap();
        let layout = Layout::layered(&graph).unwrap();
        let names = layout.nodes.iter().map(|place| &place.name);
        let labels = names.chain(layout.arrows.iter().map(|route| &route.label));
        let texts = Vec::from_iter(labels.flat_map(layout::Label::placed_lines));
        assert_eq!(texts.len(), graph.nodes.len() + graph.arrows.len());
        let mut points = layout.arrows.iter().flat_map(|route| &route.curve);
        assert!(points.all(|(x, y)| x.is_finite() && y.is_finite()));
        for (index, &((x, y), _)) in texts.iter().enumerate() {
            assert!(0.0 < x && x < layout.size.0 && 0.0 < y && y < layout.size.1);
            for ((u, v), _) in &texts[..index] {
                assert!(
                    (x - u).abs() > 16.0 || (y - v).abs() >= layout::LINE_HEIGHT,
                    "{seed}"
                );
            }
        }
    }
}

#[test]
fn names_stay_text() {
    let mut automaton = Automaton::new();
    automaton.add_transition("<b>&", "\\x{%", "q");
    for (format, expected) in [
        (Format::Svg, ">&lt;b&gt;&amp;<"),
        (Format::Tikz, r"{\symbol{92}x\symbol{123}\symbol{37}}"),
    ] {
        let mut bytes = Vec::new();
        crate::format::write(&Object::Word(automaton.clone()), format, &mut bytes).unwrap();
        assert!(String::from_utf8(bytes).unwrap().contains(expected));
    }
}
