//! Follows a path statement by statement, and gathers each instance's lines into one step.

mod calls;
mod entities;
mod statements;
mod values;

use super::doubts::{Doubts, Remarks, Span};
use super::model::{Action, Block, Draft, Node, Operand, Positions, Step};
use super::page::{Kind, Page, no_template, squeezed};
use plcs_core::{Catalogue, Finding};
use statements::{Says, Statement};
use std::collections::{HashMap, HashSet};

const MOST_STEPS: usize = 1000;
const MOST_STATEMENTS: usize = 3000;

struct Follower<'a, 'p> {
    text: &'a str,
    page: &'a Page,
    draft: &'a mut Draft,
    catalogue: &'a Catalogue,
    doubts: &'a mut Doubts<'p>,
    /// The comments and warnings that wait for the step that they are about.
    pending: Remarks,
    block: Option<usize>,
    /// Whether any statement has come since the last block started.
    block_has_lines: bool,
    /// The latest step that makes each entity or calls each template, by name in lower case.
    instances: HashMap<String, usize>,
    calls: HashMap<String, usize>,
    /// The entities that a value has named before any line made them. The next such line means that instance.
    awaited: HashSet<String>,
    /// What each label was bound to first, for the lines that use it before that.
    first_bound: HashMap<String, Operand>,
    /// Every label that some line binds, in lower case.
    all_labels: HashSet<String>,
    /// The first use of a parameter that there is no room for.
    overflow: Option<Span>,
}

pub fn follow(
    text: &str,
    page: &Page,
    draft: &mut Draft,
    catalogue: &Catalogue,
    doubts: &mut Doubts,
) -> Result<(), Finding> {
    let (mut statements, mut size) = (Vec::new(), 0);
    for statement in statements::read(text, &page.path) {
        size += 1 + if let Says::Call { arguments, .. } = &statement.says {
            arguments.len()
        } else {
            0
        };
        if size > MOST_STATEMENTS {
            return Err(doubts.limit(&statement.span, MOST_STATEMENTS, "lines and arguments"));
        }
        statements.push(statement);
    }
    let count = |test: fn(&Says) -> bool| statements.iter().filter(|s| test(&s.says)).count();
    let unreadable = count(|says| matches!(says, Says::Unreadable(_)));
    let readable = count(|says| !matches!(says, Says::Unreadable(_) | Says::Comment(_)));
    if page.kind == Kind::Bare && unreadable > readable {
        return Err(no_template());
    }
    let ends = closed_markers(&statements);
    let label = |statement: &Statement| match &statement.says {
        Says::Bind { label, .. } => Some(label.text.to_lowercase()),
        _ => None,
    };
    let mut follower = Follower {
        text,
        page,
        draft,
        catalogue,
        doubts,
        pending: Vec::new(),
        block: None,
        block_has_lines: false,
        instances: HashMap::new(),
        calls: HashMap::new(),
        awaited: HashSet::new(),
        first_bound: HashMap::new(),
        all_labels: statements.iter().filter_map(label).collect(),
        overflow: None,
    };
    for (statement, has_end) in statements.into_iter().zip(ends) {
        let span = statement.span.clone();
        follower.statement(statement, has_end);
        if follower.draft.steps.len() > MOST_STEPS {
            return Err(follower.doubts.limit(&span, MOST_STEPS, "instances and calls"));
        } else if let Some(span) = &follower.overflow {
            return Err(follower.doubts.limit(span, super::model::MOST_PARAMETERS, "parameters"));
        }
    }
    follower.draft.closing = std::mem::take(&mut follower.pending);
    follower.resolve_early_labels();
    (0..follower.draft.steps.len()).for_each(|step| follower.complete(step));
    // A word on a line of its own reads as an entity, so that alone makes no path.
    let counts = |step: &Step| match &step.action {
        Action::Make { entity, .. } => entity.is_ok() || !step.fields.is_empty(),
        action => matches!(action, Action::Call(_)),
    };
    if draft.steps.iter().any(counts) { Ok(()) } else { Err(no_template()) }
}

impl Follower<'_, '_> {
    fn statement(&mut self, Statement { span, says, fault }: Statement, has_end: bool) {
        let source = squeezed(&self.text[span.clone()]);
        if let Some(fault) = fault {
            let help = match says {
                Says::Unreadable(_) => "it is left out",
                _ => "it is read as it seems to be meant; compare it with the page",
            };
            let remark = self.doubts.advise(&fault.span, fault.message, help.to_owned());
            self.pending.extend([remark, format!("The page has: {source}")]);
        }
        self.block_has_lines |= !matches!(says, Says::Comment(_));
        match says {
            Says::Comment(text) => self.comment(text, span, has_end),
            Says::Call { template, arguments } => self.call(&template, arguments),
            Says::Entity(name) if self.awaited.remove(&name.text.to_lowercase()) => {}
            Says::Entity(name) => drop(self.make(&name)),
            Says::Set { owner, owner_is_label, attribute, value } => {
                self.set(&owner, owner_is_label, &attribute, value, &span)
            }
            Says::Bind { label, value } => self.bind(&label, value),
            // Prose that has lost its dashes takes nothing from the path.
            Says::Unreadable(_)
                if !source.contains(['=', '%', '^', '@', '>']) && !source.starts_with('/') => {}
            Says::Unreadable(label) => {
                self.gap(&span);
                let unbound = |label: String| (label.to_lowercase(), Operand::Unbound(label));
                self.draft.labels.extend(label.map(unbound));
            }
        }
    }

    fn comment(&mut self, text: String, span: Span, has_end: bool) {
        let unclosed = self.block.filter(|&block| !self.draft.blocks[block].has_end);
        let marker = marker(&text);
        // DEXlib marks no end, but starts whatever comes next with a comment.
        if let Some(block) = unclosed.filter(|_| self.block_has_lines || marker.is_some()) {
            self.block = self.draft.blocks[block].outer;
        }
        match marker {
            Some(Marker::Start(subject)) => {
                // Above an `if let`, a bare list of its parameters says nothing.
                self.pending.extend((!has_end).then(|| text.clone()));
                self.draft.blocks.push(Block { span, subject, has_end, outer: self.block });
                self.block = Some(self.draft.blocks.len() - 1);
                self.block_has_lines = false;
            }
            Some(Marker::End) => self.block = self.block.and_then(|at| self.draft.blocks[at].outer),
            None => self.pending.extend((!text.is_empty()).then_some(text)),
        }
    }

    fn add_step(&mut self, span: &Span, action: Action) -> usize {
        self.draft.steps.push(Step {
            span: span.clone(),
            action,
            fields: Vec::new(),
            block: self.block,
            guard: Positions::new(),
            nodes: Vec::new(),
            remarks: std::mem::take(&mut self.pending),
        });
        self.draft.steps.len() - 1
    }

    fn add_node(&mut self, node: Node) -> usize {
        let at = self.draft.nodes.len();
        self.draft.steps[node.step].nodes.push(at);
        self.draft.nodes.push(node);
        at
    }

    /// Without the statement the template would make something else, so it must not compile.
    fn gap(&mut self, span: &Span) {
        self.add_step(span, Action::Gap(self.doubts.line(span)));
    }

    fn warn(&mut self, span: &Span, message: String, help: impl Into<Option<String>>) {
        let remark = self.doubts.advise(span, message, help);
        self.pending.push(remark);
    }
}

enum Marker {
    /// With what follows the word `optional`.
    Start(String),
    End,
}

fn marker(comment: &str) -> Option<Marker> {
    let inside = comment.strip_prefix('[')?.split(']').next()?.trim().to_lowercase();
    if inside.starts_with("end optional") || inside == "end for each" {
        return Some(Marker::End);
    }
    let subject = inside.strip_prefix("optional").or(inside.strip_prefix("for each "))?;
    Some(Marker::Start(subject.trim_start_matches("ly ").trim_matches([' ', ':']).to_owned()))
}

/// For each statement, whether it starts a block that an end marker closes.
fn closed_markers(statements: &[Statement]) -> Vec<bool> {
    let (mut closed, mut open) = (vec![false; statements.len()], Vec::new());
    for (at, statement) in statements.iter().enumerate() {
        let Says::Comment(text) = &statement.says else { continue };
        match marker(text) {
            Some(Marker::Start(_)) => open.push(at),
            Some(Marker::End) => open.pop().into_iter().for_each(|start| closed[start] = true),
            None => {}
        }
    }
    closed
}
