//! Works out what is asked of each node, given how it is reached.

use super::constant::Constant;
use super::step::{
    Argument, Attribute, Branch, BranchId, Class, ClassRule, Clock, Form, Gathering, Layout,
    Moment, Special, Step, Want,
};
use super::tree::{Reach, Tree};
use super::{Program, Role};
use crate::graph::Graph;
use crate::recognise::claims::Demand;
use crate::schema::{Collection, SlotId, Sort, id};
use crate::store::Kind;
use crate::system::memo::Memo;
use crate::template::pattern::{Fill, IGNORED, Node, NodeId, Pattern, Term};
use crate::template::{Chronology, Literal, ParameterId, ParameterSet, Variable, Zone, zone_of};
use plcs_base::notation::NULL;
use std::cmp::Reverse;

struct Compiler<'a> {
    pattern: &'a Pattern,
    graph: &'a Graph,
    tree: &'a Tree,
    least: ParameterSet,
    blocks: &'a [ParameterSet],
    /// The head of each branch.
    heads: &'a [NodeId],
}

/// All of a program that does not depend on the data set.
struct Outline {
    tree: Tree,
    heads: Vec<NodeId>,
    /// Without steps and lists.
    program: Program,
}

pub(super) fn program(
    pattern: &Pattern,
    graph: &Graph,
    root: NodeId,
    least: ParameterSet,
) -> Program {
    static OUTLINES: Memo<(usize, NodeId, ParameterSet), Outline> = Memo::new();
    let key = (pattern.template.address(), root, least);
    let Outline { tree, heads, program } =
        OUTLINES.get(key, || outline(pattern, graph, root, least));
    let compiler = Compiler { pattern, graph, tree, least, blocks: program.blocks, heads };
    Program {
        steps: NodeId::below(pattern.nodes.len()).map(|id| compiler.step(id)).collect(),
        lists: compiler.lists(program.branches),
        arguments: program.arguments.clone(),
        ..*program
    }
}

fn outline(pattern: &Pattern, graph: &Graph, root: NodeId, least: ParameterSet) -> Outline {
    let tree = Tree::new(pattern, root, least);
    let mut blocks: Vec<ParameterSet> =
        pattern.nodes.iter().filter_map(|node| Some(node.guard? | least)).collect();
    blocks.retain(|&guard| guard != least);
    blocks.sort_unstable();
    blocks.dedup();
    let is_head = |&id: &NodeId| {
        matches!(
            tree.reach[id],
            Some(Reach::Tight { .. } | Reach::Loose { .. } | Reach::Member { .. })
        )
    };
    let heads: Vec<NodeId> = tree.order.iter().copied().filter(is_head).collect();
    let compiler = Compiler { pattern, graph, tree: &tree, least, blocks: &blocks, heads: &heads };
    let branches: Vec<Branch> = heads.iter().map(|&head| compiler.branch(head)).collect();
    let chronology = Chronology::new(pattern);
    let nodes = pattern.nodes.len();
    let program = Program {
        root,
        least,
        steps: Vec::new(),
        lists: Vec::new(),
        loose: compiler.loose(&branches, &chronology).leak(),
        roles: compiler.roles(&branches, &chronology).leak(),
        arguments: nodes..nodes + pattern.template.parameters.len(),
        order: tree.order.clone().leak(),
        blocks: blocks.leak(),
        branches: branches.leak(),
        chronology: Box::leak(Box::new(chronology)),
    };
    Outline { tree, heads, program }
}

impl Compiler<'_> {
    fn step(&self, id: NodeId) -> Step {
        let (node, reach) = (&self.pattern.nodes[id], self.tree.reach[id]);
        let is_forward = matches!(reach, Some(Reach::Forward { .. }));
        let attributes = SlotId::each(&node.slots).filter(|_| reach.is_some());
        let branches: Vec<BranchId> =
            self.branches_on(id).filter(|&branch| !self.is_repeated(self.heads[branch])).collect();
        let special =
            self.class(id).map(Special::Class).or_else(|| self.moment(id).map(Special::Moment));
        Step {
            parent: self.tree.parent(id),
            demand: match reach {
                Some(Reach::Root) => Demand::Sole,
                _ if is_forward
                    && (node.is_shared() || !self.pattern.references().contains(&id)) =>
                {
                    Demand::Nothing
                }
                _ if node.is_shared() => Demand::Unowned,
                _ => Demand::Sole,
            },
            layouts: self.layouts(node),
            attributes: attributes
                .filter_map(|(slot, fill)| {
                    Some(Attribute { slot, form: self.form(id, slot, fill)? })
                })
                .collect(),
            is_hub: is_forward && (node.is_shared() || !branches.is_empty()),
            special: special.unwrap_or(Special::Plain),
            branches,
        }
    }

    fn layouts(&self, node: &Node) -> Vec<Layout> {
        let kinds = Kind::each(&self.graph.shapes)
            .filter(|(_, shape)| shape.is(node.entity) && shape.has_layout());
        let layouts = kinds.filter_map(|(kind, shape)| {
            let slots = match shape.entity == Some(node.entity) {
                true => None,
                false => Some(
                    node.slots
                        .iter()
                        .map(|fill| shape.slot_of(node.entity, fill.slot.name))
                        .collect::<Option<_>>()?,
                ),
            };
            Some(Layout { kind, width: shape.slots.len(), slots })
        });
        let mut layouts: Vec<Layout> = layouts.collect();
        layouts.sort_by_key(|layout| layout.slots.is_some());
        layouts
    }

    /// `None` if nothing is asked of the attribute.
    fn form(&self, id: NodeId, slot: SlotId, fill: &Fill) -> Option<Form> {
        let is_ordered = fill.slot.domain.bounds.map(|bounds| bounds.collection != Collection::Set);
        let is_anchor = self.anchor(id).is_some_and(|(_, through)| through == slot);
        // Any value may stand for '/IGNORE', unless the literals are all that a template can be told by.
        let is_lenient = !self.pattern.template.parameters.is_empty();
        // What a list or a block adds is looked for later, among the members that are left.
        let is_fixed = |&term: &Term| {
            !self.pattern.is_pushed(id, term) && self.pattern.list_of(term).is_none()
        };
        let terms: Vec<Term> = fill.terms.iter().copied().filter(is_fixed).collect();
        let want = |at: usize| match terms[at] {
            Term::Fixed(literal) => Want::Is(Constant::new(&self.graph.store, literal)),
            Term::Parameter { at, default, wrap } => {
                Want::Argument(self.argument(id, at, default, wrap))
            }
            term @ Term::Node(next) => {
                match self.tree.reach[next] == Some(Reach::Forward { from: id, slot }) {
                    true if !terms[..at].contains(&term) => Want::Follow(next),
                    _ => Want::Same(next),
                }
            }
        };
        match (&terms[..], is_ordered) {
            ([], _) => None,
            ([_], None | Some(false)) if is_anchor => None,
            (&[term], None) if term == IGNORED && is_lenient => {
                (!fill.slot.optional).then_some(Form::Ignored)
            }
            (_, None) => Some(Form::One(want(0))),
            (terms, Some(is_ordered)) => {
                Some(Form::Members { wants: (0..terms.len()).map(want).collect(), is_ordered })
            }
        }
    }

    fn argument(
        &self,
        id: NodeId,
        at: ParameterId,
        callees_default: Option<Literal>,
        wrap: Option<crate::schema::TypeId>,
    ) -> Argument {
        let (pattern, parameter) = (self.pattern, &self.pattern.template.parameters[at]);
        let default = callees_default.or(parameter.default.map(|default| default.wrapped(wrap)));
        let is_named_class = |node: &Node| {
            pattern.class_of(node).is_some_and(|(name, _)| name.parameter() == Some(at))
        };
        Argument {
            variable: Variable::new(pattern.nodes.len() + at.index()),
            ty: parameter.ty,
            wrap,
            may_lack: parameter.optional && !self.guard(id).contains(at),
            default: default.map(|literal| Constant::new(&self.graph.store, literal)),
            implies_default: pattern.implied_default(at).is_some(),
            classes: (parameter.ty == id::CLASS_NAME && !pattern.nodes.iter().any(is_named_class))
                .then(|| self.class_rule(id, at)),
        }
    }

    fn class_rule(&self, id: NodeId, class: ParameterId) -> ClassRule {
        let mut rule = ClassRule::default();
        for call in self.pattern.calls.iter().filter(|call| call.nodes.contains(&id.index())) {
            let given = call.template.parameters.iter().zip(&call.arguments);
            for (parameter, _) in
                given.filter(|(_, term)| term.and_then(Term::parameter) == Some(class))
            {
                rule.restrictions.extend(Some(parameter.classes).filter(|roots| !roots.is_empty()));
                rule.usually.extend(parameter.usually);
            }
        }
        rule.restrictions.dedup();
        rule
    }

    fn class(&self, id: NodeId) -> Option<Class> {
        let node = &self.pattern.nodes[id];
        let (name, library) = self.pattern.class_of(node)?;
        let Term::Node(library_node) = node.term("external_source")? else { return None };
        let rule = name.parameter().map(|class| self.class_rule(id, class)).unwrap_or_default();
        Some(Class { name, library, library_node, rule, is_optional: self.guard(id) != self.least })
    }

    fn moment(&self, id: NodeId) -> Option<Moment> {
        let nodes = &self.pattern.nodes;
        let is_bare = |at: NodeId| {
            self.branches_on(at).next().is_none() && !self.pattern.references().contains(&at)
        };
        let part = |of: NodeId, name| match nodes[of].term(name)? {
            Term::Node(part) => {
                Some(part).filter(|&part| is_bare(part) && self.tree.parent(part) == Some(of))
            }
            _ => None,
        };
        let may_be_another_entity = is_bare(id) && self.tree.parent(id).is_some();
        if nodes[id].entity == id::CALENDAR_DATE {
            return may_be_another_entity.then_some(Moment { date: id, clock: Clock::Unused });
        } else if nodes[id].entity != id::DATE_TIME {
            return None;
        }
        let (date, time) = (part(id, "date_component")?, part(id, "time_component")?);
        let zone = part(time, "zone")?;
        let Some(Zone::Fixed(ahead)) = zone_of(&nodes[zone]) else { return None };
        match nodes[time].parameters().is_empty() {
            true => may_be_another_entity.then_some(Moment { date, clock: Clock::Unused }),
            false => Some(Moment { date, clock: Clock::InZone { time, zone, ahead } }),
        }
    }

    fn branch(&self, head: NodeId) -> Branch {
        let (pattern, nodes) = (self.pattern, self.tree.below(head));
        let guard = self.guard(head);
        let starts_block =
            guard != self.tree.parent(head).map_or(self.least, |parent| self.guard(parent));
        let is_class = |&branch: &BranchId| {
            pattern.nodes[self.heads[branch]].entity == id::CLASSIFICATION_ASSIGNMENT
        };
        // An organization is known only by its identifier, so that cannot be left out of one that is there.
        let names_its_anchor = self.tree.parent(head).is_some_and(|anchor| {
            matches!(self.tree.reach[anchor], Some(Reach::Forward { from, .. }) if self.heads.contains(&from) && self.holds_placeholder(from))
        });
        Branch {
            head,
            anchor: self.anchor(head),
            holder: if let Some(Reach::Member { holder, slot }) = self.tree.reach[head] {
                Some((holder, slot))
            } else {
                None
            },
            is_repeated: self.is_repeated(head),
            outdone_by: BranchId::each(self.heads)
                .filter(|&(_, &other)| self.outdoes(other, head))
                .map(|(id, _)| id)
                .collect(),
            block: self.block(guard).filter(|_| starts_block),
            parameters: nodes
                .iter()
                .fold(ParameterSet::EMPTY, |all, &id| all | self.own_parameters(id)),
            literals: self.literals(head),
            signature: self.branches_on(head).find(is_class),
            is_omissible: !starts_block && !names_its_anchor && self.holds_placeholder(head),
            nodes,
        }
    }

    fn literals(&self, head: NodeId) -> usize {
        self.tree.below(head).iter().map(|&id| self.pattern.nodes[id].literals()).sum()
    }

    /// Whether a head is in a loop that what it is reached from is outside of.
    fn is_repeated(&self, head: NodeId) -> bool {
        let repeats = |id: NodeId| self.pattern.template.loop_of(self.guard(id) - self.least);
        repeats(head).is_some() && self.tree.parent(head).and_then(repeats).is_none()
    }

    fn outdoes(&self, repeated: NodeId, head: NodeId) -> bool {
        self.is_repeated(repeated)
            && self.pattern.nodes[repeated].entity == self.pattern.nodes[head].entity
            && self.tree.reach[repeated] == self.tree.reach[head]
            && self.literals(repeated) > self.literals(head)
    }

    fn lists(&self, branches: &[Branch]) -> Vec<Gathering> {
        let pattern = self.pattern;
        let gathering = |(list, member)| {
            let is_its = |&id: &BranchId| {
                branches[id].is_repeated && pattern.nodes[branches[id].head].repeats == Some(list)
            };
            let mut aggregates = Vec::new();
            for &id in &self.tree.order {
                for (slot, fill) in SlotId::each(&pattern.nodes[id].slots) {
                    if let Some(&Term::Parameter { wrap, .. }) =
                        fill.terms.iter().find(|term| term.parameter() == Some(list))
                    {
                        aggregates.push((
                            id,
                            slot,
                            Want::Argument(Argument {
                                may_lack: false,
                                ..self.argument(id, member, None, wrap)
                            }),
                        ));
                    }
                }
            }
            Gathering {
                list,
                family: pattern.template.family(list),
                heads: BranchId::below(branches.len()).filter(is_its).collect(),
                aggregates,
            }
        };
        let mut all: Vec<Gathering> = pattern.template.lists().map(gathering).collect();
        all.sort_by_key(|gathering| {
            Reverse(gathering.heads.first().map(|&id| branches[id].literals))
        });
        all
    }

    /// Whether an assignment says nothing but `'/NULL'` when the arguments are the defaults.
    fn holds_placeholder(&self, head: NodeId) -> bool {
        let (pattern, nodes) = (self.pattern, self.tree.below(head));
        let default = |term: Term| {
            term.literal().or_else(|| pattern.template.parameters[term.parameter()?].default)
        };
        let values = nodes
            .iter()
            .map(|&id| &pattern.nodes[id])
            .filter(|node| !node.is_reference_data())
            .flat_map(|node| &node.slots);
        let mut values = values
            .filter(|fill| fill.slot.sort != Sort::Instance)
            .flat_map(|fill| &fill.terms)
            .filter(|&&term| term != IGNORED)
            .peekable();
        let parameters = nodes.iter().flat_map(|&id| self.own_parameters(id).iter());
        pattern.nodes[head].is_assignment()
            && values.peek().is_some()
            && values.all(|&term| default(term) == Some(Literal::Text(NULL)))
            && !nodes.iter().any(|id| pattern.references().contains(id))
            && parameters.into_iter().all(|at| !pattern.template.parameters[at].is_mandatory())
    }

    /// Each after those that it hangs on. One whose dates are tied to known ones comes early, and so does one that says much.
    fn loose(&self, branches: &[Branch], chronology: &Chronology) -> Vec<BranchId> {
        let is_loose = |&id: &BranchId| {
            self.tree.parent(branches[id].head).is_none() && !branches[id].is_repeated
        };
        let (mut left, mut sorted): (Vec<BranchId>, Vec<BranchId>) =
            (BranchId::below(branches.len()).filter(is_loose).collect(), Vec::new());
        let mut known = self.tree.below(self.tree.order[0]);
        while !left.is_empty() {
            let parameters = known
                .iter()
                .fold(ParameterSet::EMPTY, |all, &id| all | self.pattern.nodes[id].parameters());
            let rank = |&at: &usize| {
                let branch = &branches[left[at]];
                let is_unknown = |(anchor, _): (Variable, SlotId)| match anchor
                    .index()
                    .checked_sub(self.pattern.nodes.len())
                {
                    Some(parameter) => !parameters.contains(ParameterId::new(parameter)),
                    None => !known.contains(&NodeId::new(anchor.index())),
                };
                let is_tied = chronology.tie(branch.parameters, parameters).is_some();
                (
                    branch.anchor.is_some_and(is_unknown),
                    !is_tied,
                    Reverse(branch.literals),
                    self.guard(branch.head).len(),
                )
            };
            let next = left.remove((0..left.len()).min_by_key(rank).unwrap_or(0));
            known.extend(&branches[next].nodes);
            sorted.push(next);
        }
        sorted
    }

    fn roles(&self, branches: &[Branch], chronology: &Chronology) -> Vec<Role> {
        let (pattern, first_argument) = (self.pattern, self.pattern.nodes.len());
        let first_block = first_argument + pattern.template.parameters.len();
        let mut roles = vec![Role::default(); first_block + self.blocks.len()];
        let arguments =
            |parameters: ParameterSet| parameters.iter().map(|at| first_argument + at.index());
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for &id in &self.tree.order {
            roles[id].rivals = self
                .tree
                .order
                .iter()
                .copied()
                .filter(|&other| self.are_rivals(id, other))
                .collect();
            if roles[id].rivals.iter().any(|&other| other > id) {
                groups
                    .push(roles[id].rivals.iter().chain([&id]).map(|node| node.index()).collect());
            }
            let (node, anchor) =
                (&pattern.nodes[id], self.anchor(id).map(|(anchor, _)| anchor.index()));
            let others = node
                .terms()
                .filter_map(|term| if let Term::Node(other) = term { Some(other) } else { None });
            let joined = others.filter(|&other| {
                self.tree.parent(other) != Some(id) && Some(other.index()) != anchor
            });
            groups.extend(joined.map(|other| vec![other.index()]));
        }
        let uses =
            |at| self.tree.order.iter().filter(|&&id| self.own_parameters(id).contains(at)).count();
        let repeated =
            ParameterId::below(pattern.template.parameters.len()).filter(|&at| uses(at) > 1);
        groups.extend(repeated.map(|at| vec![first_argument + at.index()]));
        groups.extend(
            (first_block..)
                .zip(self.blocks)
                .map(|(block, &guard)| arguments(guard).chain([block]).collect()),
        );
        groups.extend(
            chronology.orders().iter().map(|order| arguments(order.parameters()).collect()),
        );
        // Groups that share a bit are merely solved together.
        for (group, bit) in groups.iter().zip((0..u64::BITS).cycle()) {
            group.iter().for_each(|&variable| roles[variable].links |= 1 << bit);
        }
        for (id, branch) in
            BranchId::each(branches).filter(|(_, branch)| self.tree.parent(branch.head).is_none())
        {
            if let Some((anchor, _)) =
                branch.anchor.filter(|_| branch.block.is_none() && !branch.is_omissible)
            {
                roles[anchor].needs.push(id);
            }
        }
        roles
    }

    /// Whether two nodes must have different instances.
    fn are_rivals(&self, a: NodeId, b: NodeId) -> bool {
        let (pattern, [one, other]) = (self.pattern, [a, b].map(|id| &self.pattern.nodes[id]));
        let is_forward = |id: NodeId| matches!(self.tree.reach[id], Some(Reach::Forward { .. }));
        let is_member = |id: NodeId| matches!(self.tree.reach[id], Some(Reach::Member { .. }));
        let may_be_shared = (is_forward(a) || is_forward(b))
            && !is_member(a)
            && !is_member(b)
            && ![a, b].iter().any(|id| pattern.references().contains(id));
        let item = |node: &Node| node.split.and_then(|(_, term)| pattern.variable(term));
        let in_two_shared_calls = one.scope != other.scope && one.is_shared() && other.is_shared();
        a != b
            && one.entity == other.entity
            && match one.split.and(other.split) {
                // One assignment may have the items of both.
                Some(_) => item(one) == item(other) && !in_two_shared_calls,
                None => one.scope == other.scope && !may_be_shared,
            }
    }

    fn anchor(&self, id: NodeId) -> Option<(Variable, SlotId)> {
        match self.tree.reach[id]? {
            Reach::Tight { anchor, slot } => Some((anchor.variable(), slot)),
            Reach::Loose { anchor } => anchor,
            Reach::Root | Reach::Forward { .. } | Reach::Member { .. } => None,
        }
    }

    fn branches_on(&self, anchor: NodeId) -> impl Iterator<Item = BranchId> {
        BranchId::below(self.heads.len())
            .filter(move |&id| self.tree.parent(self.heads[id]) == Some(anchor))
    }

    /// The parameters that a node gives values to, which are not what it hangs on.
    fn own_parameters(&self, id: NodeId) -> ParameterSet {
        let anchor = self
            .anchor(id)
            .and_then(|(anchor, _)| anchor.index().checked_sub(self.pattern.nodes.len()));
        self.pattern.nodes[id].parameters() - anchor.map(ParameterId::new).into_iter().collect()
    }

    fn guard(&self, id: NodeId) -> ParameterSet {
        self.pattern.nodes[id].guard.unwrap_or_default() | self.least
    }

    fn block(&self, guard: ParameterSet) -> Option<Variable> {
        let first = self.pattern.nodes.len() + self.pattern.template.parameters.len();
        self.blocks.iter().position(|&other| other == guard).map(|at| Variable::new(first + at))
    }
}
