//! Turns a pattern into an order in which to look for its instances.
//!
//! The search has a variable for each node, then one for each parameter. It follows references
//! forwards where it can, and backwards from a shared instance only when nothing else is left.

use crate::graph::Graph;
use crate::schema::{Collection, SlotId, Sort, TypeId};
use crate::store::{Cell, Kind, Tag};
use crate::template::pattern::{IGNORED, Node, NodeId, Pattern, Term};
use crate::template::{Literal, ParameterSet, Variable};

pub(crate) type Var = usize;

pub(crate) struct Program {
    pub ops: Vec<Op>,
    /// For each variable, the op that binds it.
    pub binder: Vec<Option<usize>>,
    /// Whether it has to look outwards from an instance that other occurrences may share, or scan.
    pub loose: bool,
}

/// One choice of the search.
pub(crate) struct Op {
    pub reach: Reach,
    pub take: Take,
    /// The assignment whose item is known once this op has run.
    pub splits: Option<usize>,
    pub restrictions: Vec<Restriction>,
}

/// Where the candidates come from.
pub(crate) enum Reach {
    Root,
    /// An attribute of a node. With `default`, a value equal to it may also mean an absent argument.
    Forward {
        of: usize,
        slot: SlotId,
        default: Option<Constant>,
    },
    /// The members of an aggregate of a node, after those that `before` have taken.
    Member {
        of: usize,
        slot: SlotId,
        before: Vec<Option<Var>>,
        ordered: bool,
    },
    /// The instances that refer to a variable.
    Backward {
        anchor: Var,
        kind: Kind,
        slot: SlotId,
        pivot: Option<Pivot>,
    },
    /// Every instance of a kind.
    Scan {
        kind: Kind,
        pivot: Option<Pivot>,
    },
}

/// Among equals, the first after this node's instance is tried first; or the last before it.
#[derive(Clone, Copy)]
pub(crate) struct Pivot {
    pub node: usize,
    pub after: bool,
}

/// What is done with a candidate.
pub(crate) enum Take {
    Node { node: usize, kind: Kind, tests: Vec<(SlotId, Test)>, rivals: Vec<usize> },
    Value(Test),
}

#[derive(Clone, Copy)]
pub(crate) enum Test {
    Is(Constant),
    Bind { var: Var, ty: TypeId, wrap: Option<TypeId>, may_lack: bool },
    Same { var: Var, wrap: Option<TypeId>, default: Option<Constant> },
}

/// A literal, with its cell if it is text that the data set has.
#[derive(Clone, Copy)]
pub(crate) struct Constant {
    pub literal: Literal,
    pub cell: Option<Cell>,
}

pub(crate) struct Restriction {
    pub class: Var,
    pub library: Result<Var, &'static str>,
    pub roots: &'static [&'static str],
}

struct Compiler<'a> {
    pattern: &'a Pattern,
    graph: &'a Graph,
    given: ParameterSet,
    bound: Vec<bool>,
    /// For each node reached backwards, its anchor.
    anchors: Vec<Option<Var>>,
    forward: Vec<bool>,
    program: Program,
}

impl Program {
    /// Looks for the nodes that run when `given` are, other than those `bound` already.
    ///
    /// `None` if the data set has no instance of one of their entities.
    pub fn new(
        pattern: &Pattern,
        graph: &Graph,
        given: ParameterSet,
        root: Option<usize>,
        bound: Vec<bool>,
    ) -> Option<Self> {
        let nodes = pattern.nodes.len();
        let program = Self { ops: Vec::new(), binder: vec![None; bound.len()], loose: false };
        let mut compiler = Compiler {
            pattern,
            graph,
            given,
            bound,
            anchors: vec![None; nodes],
            forward: vec![false; nodes],
            program,
        };
        if let Some(root) = root {
            compiler.visit(root, Reach::Root)?;
        }
        while let Some((node, reach)) = compiler.next_node() {
            compiler.visit(node, reach?)?;
        }
        compiler.add_restrictions();
        Some(compiler.program)
    }
}

impl Pattern {
    pub(crate) fn var(&self, term: Term) -> Option<Var> {
        self.variable(term).map(Variable::index)
    }

    pub(crate) fn hands_back(&self, node: usize) -> bool {
        self.references().contains(&NodeId(node))
    }
}

impl Constant {
    pub fn new(graph: &Graph, literal: Literal) -> Self {
        let cell = match literal {
            Literal::Text(text) => graph.store.find_string(Tag::Text, text.as_bytes()),
            Literal::Enumeration(_, name) => {
                graph.store.find_string(Tag::Enumeration, name.as_bytes())
            }
            Literal::Integer(value) => Cell::small_integer(value),
            _ => None,
        };
        Self { literal, cell }
    }
}

impl Compiler<'_> {
    fn next_node(&self) -> Option<(usize, Option<Reach>)> {
        let pattern = self.pattern;
        let open = || {
            (0..pattern.nodes.len())
                .filter(|&node| !self.bound[node] && pattern.nodes[node].runs(self.given))
        };
        let anchored = |node: usize, tight: bool| {
            SlotId::each(&pattern.nodes[node].slots)
                .filter(|(_, fill)| fill.slot.sort == Sort::Instance)
                .find_map(|(slot, fill)| {
                    let present = fill.terms.iter().filter(|&&term| {
                        pattern.presence(Some(term)).is_some_and(|p| self.given.contains_all(p))
                    });
                    let mut anchors = present
                        .filter_map(|&term| pattern.var(term))
                        .filter(|&var| self.bound[var]);
                    anchors
                        .find(|&var| self.is_tight(node, var) == tight)
                        .map(|anchor| (node, Some((anchor, slot))))
                })
        };
        let (node, anchor) = (open().find_map(|node| anchored(node, true)))
            .or_else(|| open().find_map(|node| anchored(node, false)))
            .or_else(|| {
                open().min_by_key(|&node| pattern.nodes[node].is_shared()).map(|node| (node, None))
            })?;
        let reach = self.graph.find_kind(pattern.nodes[node].entity).map(|kind| match anchor {
            Some((anchor, slot)) if self.is_tight(node, anchor) => {
                Reach::Backward { anchor, kind, slot, pivot: None }
            }
            Some((anchor, slot)) => Reach::Backward { anchor, kind, slot, pivot: self.pivot(node) },
            None => Reach::Scan { kind, pivot: self.pivot(node) },
        });
        Some((node, reach))
    }

    /// Whether `anchor` is made by the same call as `node`, so that no other occurrence competes for its users.
    fn is_tight(&self, node: usize, anchor: Var) -> bool {
        self.pattern
            .nodes
            .get(anchor)
            .is_some_and(|anchor| anchor.scope == self.pattern.nodes[node].scope)
    }

    /// The known node that is made nearest to `node`, in its own scope or else in one around it.
    fn pivot(&self, node: usize) -> Option<Pivot> {
        let mut scope = self.pattern.nodes[node].scope;
        loop {
            let nodes = &self.pattern.nodes;
            let known = (0..node)
                .rev()
                .chain(node..nodes.len())
                .filter(|&other| self.bound[other] && nodes[other].scope == scope);
            // An assignment may have been merged with others, and then stands anywhere.
            let nearest = known.min_by_key(|&other| nodes[other].split.is_some());
            if nearest.is_some() || scope == crate::template::pattern::CallId::OUTERMOST {
                return nearest.map(|other| Pivot { node: other, after: other < node });
            }
            scope = self.pattern.calls[scope].outer;
        }
    }

    /// Binds a node, and all that it refers to. Recurses no deeper than the template's own chains of references.
    fn visit(&mut self, at: usize, reach: Reach) -> Option<()> {
        let node = &self.pattern.nodes[at];
        let kind = self.graph.find_kind(node.entity)?;
        let via = if let Reach::Backward { anchor, slot, .. } = reach {
            Some((slot, anchor))
        } else {
            None
        };
        self.anchors[at] = via.map(|(_, anchor)| anchor);
        self.forward[at] = matches!(reach, Reach::Forward { .. } | Reach::Member { .. });
        self.program.loose |= !node.is_shared()
            && !self.forward[at]
            && !matches!(reach, Reach::Root)
            && via.is_none_or(|(_, anchor)| !self.is_tight(at, anchor));
        let rivals = self.rivals(at);
        self.bind(at);
        // Any value may stand for '/IGNORE', unless the literals are all that a template can be told by.
        let lenient = !self.pattern.template.parameters.is_empty();
        let (mut tests, mut later) = (Vec::new(), Vec::new());
        for (slot, fill) in SlotId::each(&node.slots) {
            let ordered =
                fill.slot.domain.bounds.is_some_and(|bounds| bounds.collection != Collection::Set);
            for (position, &term) in fill.terms.iter().enumerate() {
                let var = self.pattern.var(term);
                if term == IGNORED && lenient && fill.slot.domain.bounds.is_none()
                    || !ordered && var.is_some() && var.map(|var| (slot, var)) == via
                {
                    continue;
                }
                let chooses =
                    matches!(term, Term::Node(_) | Term::Parameter { default: Some(_), .. })
                        && var.is_some_and(|var| !self.bound[var]);
                if fill.slot.domain.bounds.is_some() {
                    let before =
                        fill.terms[..position].iter().map(|&term| self.pattern.var(term)).collect();
                    later.push((term, Reach::Member { of: at, slot, before, ordered }));
                } else if chooses {
                    let default = self.default_of(term).filter(|_| self.may_lack(term));
                    later.push((term, Reach::Forward { of: at, slot, default }));
                } else {
                    tests.push((slot, self.test(term)));
                }
            }
        }
        let split = node.split.map(|(slot, _)| slot);
        let is_split =
            |reach: &Reach| matches!(*reach, Reach::Member { slot, .. } if Some(slot) == split);
        let splits =
            (split.is_some() && !later.iter().any(|(_, reach)| is_split(reach))).then_some(at);
        self.push(reach, Take::Node { node: at, kind, tests, rivals }, splits);
        later.sort_by_key(|(_, reach)| !is_split(reach));
        for (term, reach) in later {
            let splits = is_split(&reach).then_some(at);
            match term {
                Term::Node(NodeId(next)) if !self.bound[next] => {
                    let op = self.program.ops.len();
                    self.visit(next, reach)?;
                    self.program.ops[op].splits = splits.or(self.program.ops[op].splits);
                }
                _ => {
                    let test = self.test(term);
                    self.push(reach, Take::Value(test), splits);
                }
            }
        }
        Some(())
    }

    /// The known nodes that must not have the same instance as `at`, or the same item of it.
    fn rivals(&self, at: usize) -> Vec<usize> {
        let (pattern, node) = (self.pattern, &self.pattern.nodes[at]);
        let item = |node: &Node| node.split.and_then(|(_, term)| pattern.var(term));
        let foreign = |at: usize, var: Option<Var>| var.is_none_or(|var| !self.is_tight(at, var));
        let is_rival = |&other: &usize| {
            let rival = &pattern.nodes[other];
            let same_call = rival.scope == node.scope
                || !(rival.is_shared() && node.is_shared())
                    && self.anchors[at].is_some()
                    && self.anchors[at] == self.anchors[other];
            let may_coincide = match node.split {
                Some(_) => {
                    item(node) == item(rival)
                        || foreign(at, item(node)) && foreign(other, item(rival))
                }
                None => {
                    !(self.forward[at] || self.forward[other])
                        || pattern.hands_back(at)
                        || pattern.hands_back(other)
                }
            };
            self.bound[other] && rival.entity == node.entity && same_call && may_coincide
        };
        (0..pattern.nodes.len()).filter(is_rival).collect()
    }

    fn test(&mut self, term: Term) -> Test {
        match term {
            Term::Fixed(literal) => Test::Is(Constant::new(self.graph, literal)),
            Term::Node(NodeId(var)) => Test::Same { var, wrap: None, default: None },
            Term::Parameter { at, wrap, .. } => {
                let var = self.pattern.nodes.len() + at.index();
                if self.bound[var] {
                    return Test::Same { var, wrap, default: self.default_of(term) };
                }
                self.bind(var);
                Test::Bind {
                    var,
                    ty: self.pattern.template.parameters[at].ty,
                    wrap,
                    may_lack: self.may_lack(term),
                }
            }
        }
    }

    fn may_lack(&self, term: Term) -> bool {
        term.parameter().is_some_and(|at| {
            self.pattern.template.parameters[at].optional && !self.given.contains(at)
        })
    }

    fn default_of(&self, term: Term) -> Option<Constant> {
        let Term::Parameter { default, .. } = term else { return None };
        default.map(|literal| Constant::new(self.graph, literal))
    }

    fn bind(&mut self, var: Var) {
        self.bound[var] = true;
        self.program.binder[var] = Some(self.program.ops.len());
    }

    fn push(&mut self, reach: Reach, take: Take, splits: Option<usize>) {
        self.program.ops.push(Op { reach, take, splits, restrictions: Vec::new() });
    }

    /// Each restriction is tested by the op that completes its class and its library.
    fn add_restrictions(&mut self) {
        let pattern = self.pattern;
        for call in pattern
            .calls
            .iter()
            .filter(|call| call.guard.is_some_and(|guard| self.given.contains_all(guard)))
        {
            for (parameter, &argument) in call.template.parameters.iter().zip(&call.arguments) {
                let Some(term @ Term::Parameter { .. }) =
                    argument.filter(|_| !parameter.classes.is_empty())
                else {
                    continue;
                };
                for library in pattern.libraries_of(call, term) {
                    let fixed =
                        if let Term::Fixed(Literal::Text(name)) = library { name } else { "" };
                    let (Some(class), library) =
                        (pattern.var(term), pattern.var(library).ok_or(fixed))
                    else {
                        continue;
                    };
                    let binder = &self.program.binder;
                    let Some(op) = binder[class].max(library.ok().and_then(|var| binder[var]))
                    else {
                        continue;
                    };
                    let known = &mut self.program.ops[op].restrictions;
                    if !known.iter().any(|r| {
                        (r.class, r.library, r.roots) == (class, library, parameter.classes)
                    }) {
                        known.push(Restriction { class, library, roots: parameter.classes });
                    }
                }
            }
        }
    }
}
