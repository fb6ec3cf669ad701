//! The nodes and edges of a graph in DOT, each with the attributes that hold for it.

use graphviz_rust::dot_structures::{
    Attribute, EdgeTy, Graph, GraphAttributes, Id, Stmt, Subgraph, Vertex,
};

use super::tokens::{Name, Skeleton};
use crate::base::{Budget, Error, Names, Result};

/// The attributes that bear on the meaning.
const KEYS: [&str; 8] = [
    "label",
    "shape",
    "style",
    "peripheries",
    "dir",
    "accepting",
    "automin",
    "alphabet",
];

#[derive(Clone, Copy, Default)]
pub(super) struct Attributes<'a>([Option<&'a Name<'a>>; KEYS.len()]);

impl<'a> Attributes<'a> {
    pub(super) fn get(&self, key: &str) -> Option<&'a Name<'a>> {
        self.0[KEYS.iter().position(|known| *known == key)?]
    }

    /// The value, which is empty if there is none.
    pub(super) fn text(&self, key: &str) -> &'a str {
        self.get(key).map_or("", |value| &value.text)
    }

    pub(super) fn is_one_of(&self, key: &str, values: &[&str]) -> bool {
        let mut parts = self.text(key).split(',').map(str::trim);
        parts.any(|part| values.iter().any(|value| value.eq_ignore_ascii_case(part)))
    }
}

pub(super) struct Node<'a> {
    pub(super) line: usize,
    pub(super) attributes: Attributes<'a>,
}

pub(super) struct Edge<'a> {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) line: usize,
    pub(super) attributes: Attributes<'a>,
}

#[derive(Default)]
pub(super) struct Picture<'a> {
    pub(super) name: &'a str,
    pub(super) line: usize,
    pub(super) is_strict: bool,
    pub(super) attributes: Attributes<'a>,
    /// The name of each node.
    pub(super) ids: Names,
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) edges: Vec<Edge<'a>>,
    names: &'a [Name<'a>],
    /// The line of the last name that was read.
    last_line: usize,
}

/// What a graph or subgraph has set so far, for itself and for its later nodes and edges.
#[derive(Clone, Copy, Default)]
struct Scope<'a> {
    graph: Attributes<'a>,
    node: Attributes<'a>,
    edge: Attributes<'a>,
}

impl<'a> Picture<'a> {
    pub(super) fn of(skeleton: &'a Skeleton<'a>, budget: &Budget) -> Result<Self> {
        let mut picture = Self {
            line: skeleton.line,
            names: &skeleton.names,
            ..Self::default()
        };
        let mut scope = Scope::default();
        for (line, part) in &skeleton.parts {
            budget.reserve(part.len().saturating_mul(200))?;
            budget.check()?;
            let graph = graphviz_rust::parse(part).map_err(|report| malformed(*line, &report))?;
            let Graph::DiGraph { id, strict, stmts } = graph else {
                let message = "an undirected graph is no automaton; expected a digraph";
                return Err(Error::at_line(*line, message));
            };
            picture.is_strict |= strict;
            picture.last_line = *line;
            if !matches!(id, Id::Anonymous(_)) {
                picture.name = &picture.resolve(&id)?.text;
            }
            picture.statements(&stmts, &mut scope, budget)?;
        }
        picture.attributes = scope.graph;
        Ok(picture)
    }

    /// Each name was replaced by its number, so any other is a keyword that the parser let pass.
    fn resolve(&mut self, id: &Id) -> Result<&'a Name<'a>> {
        let number = id.to_string().parse::<usize>().ok();
        let name = number.and_then(|number| self.names.get(number));
        let name = name.ok_or_else(|| {
            let message =
                format!("the keyword `{id}` is out of place; quote it to use it as a name");
            Error::at_line(self.last_line, message)
        })?;
        self.last_line = name.line;
        Ok(name)
    }

    fn with(
        &mut self,
        mut attributes: Attributes<'a>,
        list: &[Attribute],
    ) -> Result<Attributes<'a>> {
        for Attribute(key, value) in list {
            let key = &self.resolve(key)?.text;
            if let Some(at) = KEYS.iter().position(|own| own.eq_ignore_ascii_case(key)) {
                attributes.0[at] = Some(self.resolve(value)?);
            }
        }
        Ok(attributes)
    }

    fn node(&mut self, id: &Id, scope: &Scope<'a>) -> Result<(usize, usize)> {
        let name = self.resolve(id)?;
        let (index, line) = (self.ids.intern(&name.text), name.line);
        if index == self.nodes.len() {
            let attributes = scope.node;
            self.nodes.push(Node { line, attributes });
        }
        Ok((index, line))
    }

    /// Gives the nodes that the statements name, each with its line.
    fn statements(
        &mut self,
        statements: &[Stmt],
        scope: &mut Scope<'a>,
        budget: &Budget,
    ) -> Result<Vec<(usize, usize)>> {
        let mut named = Vec::new();
        for statement in statements {
            match statement {
                Stmt::Attribute(one) => {
                    scope.graph = self.with(scope.graph, std::slice::from_ref(one))?;
                }
                Stmt::GAttribute(GraphAttributes::Graph(list)) => {
                    scope.graph = self.with(scope.graph, list)?;
                }
                Stmt::GAttribute(GraphAttributes::Node(list)) => {
                    scope.node = self.with(scope.node, list)?;
                }
                Stmt::GAttribute(GraphAttributes::Edge(list)) => {
                    scope.edge = self.with(scope.edge, list)?;
                }
                Stmt::Subgraph(inner) => named.extend(self.subgraph(inner, *scope, budget)?),
                Stmt::Node(node) => {
                    let (index, line) = self.node(&node.id.0, scope)?;
                    let own = self.nodes[index].attributes;
                    self.nodes[index].attributes = self.with(own, &node.attributes)?;
                    named.push((index, line));
                }
                Stmt::Edge(edge) => {
                    let chain = match &edge.ty {
                        EdgeTy::Pair(source, target) => vec![source, target],
                        EdgeTy::Chain(chain) => chain.iter().collect(),
                    };
                    let attributes = self.with(scope.edge, &edge.attributes)?;
                    let mut sources = Vec::new();
                    for vertex in chain {
                        let targets = match vertex {
                            Vertex::N(id) => vec![self.node(&id.0, scope)?],
                            Vertex::S(inner) => self.subgraph(inner, *scope, budget)?,
                        };
                        self.join(&sources, &targets, attributes, budget)?;
                        named.extend(&targets);
                        sources = targets;
                    }
                }
            }
        }
        Ok(named)
    }

    fn subgraph(
        &mut self,
        subgraph: &Subgraph,
        mut scope: Scope<'a>,
        budget: &Budget,
    ) -> Result<Vec<(usize, usize)>> {
        self.statements(&subgraph.stmts, &mut scope, budget)
    }

    fn join(
        &mut self,
        sources: &[(usize, usize)],
        targets: &[(usize, usize)],
        attributes: Attributes<'a>,
        budget: &Budget,
    ) -> Result<()> {
        for &(source, line) in sources {
            if sources.len() > 1 {
                budget.reserve(sources.len() * targets.len() * size_of::<Edge>())?;
            }
            self.edges.extend(targets.iter().map(|&(target, _)| Edge {
                source,
                target,
                line,
                attributes,
            }));
        }
        Ok(())
    }
}

/// The parser's report begins with ` --> line:column`.
fn malformed(first_line: usize, report: &str) -> Error {
    let place = report.trim_start_matches([' ', '-', '>']).split(':').next();
    let line = place.and_then(|line| line.parse().ok()).unwrap_or(1);
    let message = "malformed DOT; expected a node, an edge or attributes, as in `p -> q [label=a]`";
    Error::at_line(first_line + line - 1, message)
}
