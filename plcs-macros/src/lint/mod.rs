//! The lints that a template's own text decides. Each is a function of its own, and gives warnings.

mod rules;
mod twins;

use crate::model::{Extent, Literal, Source, Target, Template, owner, plain};
use crate::schema::id;
use plcs_base::lints::{self, KEY_IN_BLOCK, MISSPELT_CLASS};

pub struct Lint {
    pub name: &'static str,
    pub message: String,
    pub extent: Extent,
    /// A step and one of its values, if it counts only where the callee takes that for a class.
    pub if_class: Option<(usize, usize)>,
}

/// With those that the author allows. The template has no mistakes.
pub fn lints(template: &Template) -> Vec<Lint> {
    [
        misspelt_classes(template),
        rules::broken(template),
        keys_in_blocks(template),
        twins::twin_blocks(template),
    ]
    .into_iter()
    .flatten()
    .collect()
}

impl Lint {
    fn new(name: &'static str, extent: Extent, message: String) -> Self {
        Self { name, message, extent, if_class: None }
    }
}

fn misspelt_classes(template: &Template) -> Vec<Lint> {
    let lint = |class: &str, extent| {
        Some(Lint::new(MISSPELT_CLASS, extent, lints::misspelt_class(class)?))
    };
    let mut all = Vec::new();
    for parameter in template.declared().iter().filter(|parameter| parameter.ty == id::CLASS_NAME) {
        for (literal, extent) in parameter.default.iter().chain(&parameter.example) {
            if let Literal::Text(class) = literal {
                all.extend(lint(class, *extent));
            }
        }
        all.extend(
            parameter.named_classes.iter().filter_map(|(class, extent)| lint(class, *extent)),
        );
    }
    for (at, step) in template.body.steps.iter().enumerate() {
        for (position, given) in step.values.iter().enumerate() {
            let Source::Literal(Literal::Text(class)) = &given.value.source else { continue };
            match step.target {
                Target::Call(_) => all.extend(
                    lint(class, given.value.extent)
                        .map(|lint| Lint { if_class: Some((at, position)), ..lint }),
                ),
                Target::Entity { id: id::EXTERNAL_CLASS, .. } if given.name == "name" => {
                    all.extend(lint(class, given.value.extent))
                }
                _ => {}
            }
        }
    }
    all
}

fn keys_in_blocks(template: &Template) -> Vec<Lint> {
    let lint = |ident: &syn::Ident| {
        let at =
            template.parameter_position(ident).filter(|&at| !template.parameters[at].optional)?;
        let is_its = |source: &Source| matches!(*source, Source::Parameter(own) if owner(&template.parameters, own) == at);
        let mut uses = template
            .body
            .steps
            .iter()
            .filter(|step| step.values.iter().any(|given| is_its(&given.value.source)));
        let message = format!(
            "the key `{}` is written only in an optional block or a loop, so a file may not show it, and its duplicates are not found",
            plain(ident)
        );
        uses.all(|step| !step.guard.is_empty())
            .then(|| Lint::new(KEY_IN_BLOCK, Extent::of(ident), message))
    };
    template.constraints.iter().flat_map(|constraint| &constraint.key).filter_map(lint).collect()
}
