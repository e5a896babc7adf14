//! What may be added to a template's references: as `plcs show` lists it, or as a page's prose suggests.

use super::doubts::Doubts;
use super::model::{Addition, Characterization, Draft};
use super::names::is_name;
use super::page::{Kind, Page, Passage};
use super::types;
use plcs_base::wording::excerpt;
use plcs_core::Catalogue;

pub fn read(page: &Page, draft: &mut Draft, catalogue: &Catalogue, doubts: &mut Doubts) {
    for passage in &page.characterizations {
        let found = match page.kind {
            Kind::Shown => listed(passage, draft, catalogue),
            _ => suggested(passage, page, draft, catalogue),
        };
        match found {
            Some((on, by, about)) => draft.characterizations.push(Characterization {
                name: passage.title.clone(),
                on,
                by,
                about,
            }),
            None => {
                let message = format!(
                    "the characterization \"{}\" names no known template or entity with a reference to add it to",
                    excerpt(&passage.title)
                );
                draft.remarks.push(doubts.advise(
                    &passage.span,
                    message,
                    "it is left out".to_owned(),
                ));
            }
        }
    }
}

fn listed(
    passage: &Passage,
    draft: &Draft,
    catalogue: &Catalogue,
) -> Option<(usize, Addition, String)> {
    let [on, by, about @ ..] = &passage.lines[..] else { return None };
    let on = on.strip_prefix("On: ")?;
    let by = match by.split_once(": ")? {
        ("Template", name) => Addition::Template(catalogue.get(name)?),
        (_, name) => Addition::Entity(types::entity(name)?),
    };
    Some((draft.references.iter().position(|reference| reference.name == on)?, by, about.join(" ")))
}

/// The first template or other entity that the prose names is added to the first reference whose name or entity it names.
fn suggested(
    passage: &Passage,
    page: &Page,
    draft: &Draft,
    catalogue: &Catalogue,
) -> Option<(usize, Addition, String)> {
    let is_prose = |line: &&String| !line.starts_with("NOTE") && !line.starts_with("Figure");
    let text = Vec::from_iter(passage.lines.iter().filter(is_prose).map(String::as_str)).join(" ");
    let words = || text.split(|c| !is_name(c));
    let reference = |word: &str| {
        let is = |name: &str| {
            [word, word.trim_end_matches('s')].iter().any(|word| word.eq_ignore_ascii_case(name))
        };
        draft.references.iter().position(|reference| {
            is(&reference.name) || draft.nodes[reference.node].ty.is_some_and(|ty| is(ty.name()))
        })
    };
    // A name without an underscore may be a plain word.
    let mut names = words()
        .filter(|word| word.contains('_') && *word != page.name && reference(word).is_none());
    let by = names.find_map(|name| {
        catalogue
            .get(name)
            .map(Addition::Template)
            .or_else(|| types::entity(name).map(Addition::Entity))
    })?;
    let about = text.split_inclusive(". ").next().unwrap_or_default().trim_end();
    Some((words().find_map(reference)?, by, about.to_owned()))
}
