//! Finds the templates of a catalogue that cannot work, or cannot be read back.
//!
//! The compiler sees one template's own text. Here its callees are written out, and there are other templates.

mod classes;
mod rules;
mod shape;

use crate::report::{Code, Finding, Report};
use crate::template::pattern::Pattern;
use crate::template::{Catalogue, Template};
use hashbrown::HashMap;
use plcs_base::lints;

/// A lint's name and its message.
type Lint = (&'static str, String);

impl Catalogue {
    /// What `plcs lint` prints: a warning for each template that cannot work as it is written, or cannot be read back.
    ///
    /// Each finding names its template, and has the lint's name as its [rule](Finding::rule). They are the
    /// compiler's lints, and those that need a template's callees or the other templates.
    /// `#[plcs_template(allow(name))]` silences one.
    pub fn lint(&self) -> Report {
        let (mut known, mut findings) = (HashMap::new(), Vec::new());
        let mut shapes = HashMap::<u64, Vec<&'static Template>>::new();
        for template in self.iter() {
            let mut all = own(template, &mut known).to_vec();
            // A callee's faults are reported once, for the callee.
            template
                .callees()
                .for_each(|callee| all.retain(|lint| !own(callee, &mut known).contains(lint)));
            all.extend(self.names_taken(template));
            let twins = shapes.entry(shape::of(Pattern::of(template))).or_default();
            if let Some(twin) =
                twins.iter().find(|twin| !twin.allowed.contains(&lints::TWIN_TEMPLATES))
            {
                let message = format!(
                    "it makes the same instances as {}, so no file can say which was called; give one of them a class",
                    twin.name
                );
                all.push((lints::TWIN_TEMPLATES, message));
            }
            twins.push(template);
            let reported = all.into_iter().filter(|(name, _)| !template.allowed.contains(name));
            findings.extend(reported.map(|(name, message)| {
                Finding::warning(Code::Lint, format!("in {}, {message}", template.name))
                    .of_rule(name)
                    .with_help(lints::allowance(name))
            }));
        }
        findings.into_iter().collect()
    }

    fn names_taken(&self, template: &'static Template) -> Vec<Lint> {
        let same = |a: &str, b: &str| a.eq_ignore_ascii_case(b);
        let hidden = self
            .hidden
            .iter()
            .filter(|other| !other.is(template) && same(other.name, template.name));
        let mut all: Vec<String> = hidden
            .map(|other| {
                format!("the name is also that of {}, which calls can then not name", other.module)
            })
            .collect();
        if let Some(short) = template.short_name {
            // Of two with one short name, the later is told.
            let has_it = |other: &&Template| {
                same(other.name, short)
                    || same(other.rust_name, short)
                    || other.name < template.name
                        && other.short_name.is_some_and(|own| same(own, short))
            };
            let others = self.iter().filter(|other| !other.is(template)).filter(has_it);
            all.extend(
                others.map(|other| format!("the short name `{short}` also names {}", other.name)),
            );
        }
        all.into_iter().map(|message| (lints::NAME_TAKEN, message)).collect()
    }
}

/// The lints of one template with its callees written out. `known` has them by address.
fn own<'k>(template: &'static Template, known: &'k mut HashMap<usize, Vec<Lint>>) -> &'k [Lint] {
    known.entry(template.address()).or_insert_with(|| {
        let pattern = Pattern::of(template);
        let of_the_macro = template.lints.iter().map(|&(name, message)| (name, message.to_owned()));
        let found = [
            classes::misspelt(pattern),
            classes::unmet(pattern),
            rules::broken(pattern),
            shape::pieces(pattern),
        ];
        let mut all: Vec<Lint> = Vec::new();
        for lint in of_the_macro.chain(found.into_iter().flatten()) {
            all.extend((!all.contains(&lint)).then_some(lint));
        }
        all
    })
}
