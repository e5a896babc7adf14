//! Writes the path: its steps, their `let`s and the `if let` blocks around them.

use super::layout::{self, INDENT};
use super::{Writer, pair, prose};
use crate::import::model::{Action, Operand, Positions, Step};
use crate::import::names::{identifier, plain, upper_camel};

impl Writer<'_> {
    /// Gives a Rust name to each reference, and to each other instance that a step is given.
    pub(super) fn name_instances(&mut self) {
        let draft = self.draft;
        for reference in &draft.references {
            let ident = match draft.parameter(&reference.name) {
                Some(at) if self.may_shadow(at, reference.node) => self.parameters[at].clone(),
                _ => self.scope.fresh(&reference.name),
            };
            self.nodes[reference.node].get_or_insert_with(|| ident.clone());
            self.references.push(ident);
        }
        // A name that nothing binds must not come to mean something.
        let values =
            draft.steps.iter().flat_map(|step| &step.fields).flat_map(|field| &field.values);
        for value in values {
            if let Operand::Unbound(label) = value {
                self.scope.fresh(label);
            }
        }
        let mut is_used = vec![false; draft.nodes.len()];
        draft.steps.iter().flat_map(Step::inputs).for_each(|node| is_used[node] = true);
        for step in &draft.steps {
            if let Action::Push(holder) = step.action {
                is_used[holder] = true;
            }
        }
        for (at, node) in draft.nodes.iter().enumerate() {
            let is_wanted = is_used[at] || node.label.is_some() || node.taken.is_some();
            if is_wanted && self.nodes[at].is_none() {
                let name = node.label.as_deref().or(node.taken.as_deref().map(plain));
                let name = name.or(node.ty.map(|ty| ty.name())).unwrap_or("instance");
                self.nodes[at] = Some(self.scope.fresh(name));
            }
        }
    }

    pub(super) fn body(&mut self) {
        let (draft, mut open) = (self.draft, Vec::<Positions>::new());
        let (lists, own_names) =
            (draft.chosen(|parameter| parameter.is_list), self.parameters.clone());
        for (position, step) in draft.order.iter().map(|&at| &draft.steps[at]).enumerate() {
            while open.pop_if(|guard| !guard.is_subset(&step.guard)).is_some() {
                self.put(INDENT * (open.len() + 1), ["}".to_owned()]);
            }
            let outer = open.last().cloned().unwrap_or_default();
            (&lists - &outer)
                .into_iter()
                .for_each(|list| self.parameters[list].clone_from(&own_names[list]));
            self.lines.extend((position > 0).then(String::new));
            let indent = INDENT * (open.len() + 1);
            self.comment(&step.remarks, indent);
            let added = &step.guard - &outer;
            let asked = &added - &lists;
            if !asked.is_empty() {
                let names: Vec<String> =
                    asked.iter().map(|&at| self.parameters[at].clone()).collect();
                self.put(indent, [layout::condition(&names, indent)]);
                open.push(&outer | &asked);
            }
            for list in &added & &lists {
                self.parameters[list] =
                    self.scope.fresh(plain(&own_names[list]).strip_suffix('s').unwrap_or("member"));
                self.put(
                    INDENT * (open.len() + 1),
                    [format!("for {} in {} {{", self.parameters[list], own_names[list])],
                );
                open.push(step.guard.clone());
            }
            self.step(step, INDENT * (open.len() + 1));
        }
        (1..=open.len()).rev().for_each(|depth| self.put(INDENT * depth, ["}".to_owned()]));
        self.comment(&draft.closing, INDENT);
    }

    /// Whether no step after the one that makes `node` needs the parameter.
    fn may_shadow(&self, parameter: usize, node: usize) -> bool {
        let draft = self.draft;
        let later = draft.order.iter().skip_while(|&&step| step != draft.nodes[node].step).skip(1);
        later
            .map(|&at| &draft.steps[at])
            .all(|step| !step.parameters().contains(&parameter) && !step.guard.contains(&parameter))
    }

    fn step(&mut self, step: &Step, indent: usize) {
        let fields: Vec<layout::Field> = step
            .fields
            .iter()
            .map(|field| layout::Field {
                comments: prose::comments(&field.remarks, indent + INDENT),
                name: field.name.clone(),
                values: field
                    .values
                    .iter()
                    .map(|value| match value {
                        Operand::Parameter(at) => self.parameters[*at].clone(),
                        Operand::Part(at, part) => format!("{}.{part}", self.parameters[*at]),
                        Operand::Node(node) => self.nodes[*node].clone().unwrap_or_default(),
                        Operand::Literal(text) => self.imports.literal(text, field.ty),
                        Operand::Unset => "None".to_owned(),
                        Operand::Unbound(label) => identifier(label),
                    })
                    .collect(),
            })
            .collect();
        match &step.action {
            Action::Push(holder) => {
                let holder = self.nodes[*holder].clone().unwrap_or_default();
                self.put(
                    indent,
                    fields.iter().map(|field| {
                        format!("{holder}.{}.push({});", field.name, field.values.concat())
                    }),
                );
            }
            Action::Gap(line) => self.put(indent, [format!("todo!(\"page line {line}\");")]),
            Action::Make { entity, ignore } => {
                let name = entity
                    .as_ref()
                    .map_or_else(|name| upper_camel(name), |ty| self.imports.name(*ty));
                let binding = self.binding(step.nodes[0], indent);
                self.put(
                    indent,
                    [layout::structure(binding.as_deref(), &name, &fields, *ignore, indent)],
                );
                self.aliases(step.nodes[0], indent);
            }
            Action::Call(callee) => {
                let name = callee
                    .as_ref()
                    .map_or_else(|name| identifier(name), |known| self.imports.callee(known));
                let short = callee.as_ref().ok().and_then(|known| known.short_name());
                let call =
                    (!step.nodes.is_empty()).then(|| self.scope.fresh(short.unwrap_or("call")));
                let binding = call.as_ref().map(|call| format!("let {call} ="));
                self.put(
                    indent,
                    [layout::structure(binding.as_deref(), &name, &fields, false, indent)],
                );
                for &node in &step.nodes {
                    let (Some(call), Some(taken)) = (&call, &self.draft.nodes[node].taken) else {
                        continue;
                    };
                    let binding = self.binding(node, indent).unwrap_or_default();
                    self.put(
                        indent,
                        [layout::assignment(&binding, &format!("{call}.{taken};"), indent)],
                    );
                    self.aliases(node, indent);
                }
            }
        }
    }

    /// The `let a =` of a node that has a name. If it is a reference, what marks it so is written.
    fn binding(&mut self, node: usize, indent: usize) -> Option<String> {
        match self.draft.references.iter().position(|reference| reference.node == node) {
            Some(at) => Some(self.reference(at, self.draft.nodes[node].taken.is_some(), indent)),
            None => self.nodes[node].as_ref().map(|name| format!("let {name} =")),
        }
    }

    /// The further references to a node.
    fn aliases(&mut self, node: usize, indent: usize) {
        let (draft, name) = (self.draft, self.nodes[node].clone().unwrap_or_default());
        for at in
            (0..draft.references.len()).filter(|&at| draft.references[at].node == node).skip(1)
        {
            let binding = self.reference(at, true, indent);
            self.put(indent, [layout::assignment(&binding, &format!("{name};"), indent)]);
        }
    }

    fn reference(&mut self, at: usize, states_type: bool, indent: usize) -> String {
        let (reference, ident) = (&self.draft.references[at], self.references[at].clone());
        let own = self.draft.nodes[reference.node].ty;
        let ty = reference.ty.or(own);
        let otherwise = ty.map_or("The instance.".to_owned(), |ty| format!("The `{}`.", ty.name()));
        self.document(&reference.description, otherwise, indent);
        let renamed = (reference.name != plain(&ident)).then(|| pair("name", &reference.name));
        self.put(indent, [layout::attribute("reference", renamed.as_slice(), indent)]);
        match ty.filter(|_| states_type || ty != own) {
            Some(ty) => layout::typed_binding(&ident, &self.imports.ty(ty), indent),
            None => format!("let {ident} ="),
        }
    }
}
