//! The uniqueness constraints, in DEXlib's sentences or as `plcs show` lists them.

use super::Kind;
use super::sections::Line;
use crate::import::doubts::Span;
use crate::import::names::{is_name, split_name};

const HEADING: &str = "Unique constraint:";

pub struct Unique {
    pub name: String,
    pub span: Span,
    /// `None` where the constraint is not on parameters.
    pub key: Option<Vec<String>>,
    pub instance: Option<String>,
    /// Only `plcs show` says so.
    pub is_shared: bool,
    /// What the page adds to the key and the instance; all of its words, if it lacks either.
    pub comment: String,
}

pub fn read(lines: &[&Line], kind: Kind) -> Vec<Unique> {
    let lines: Vec<&Line> = lines.iter().copied().filter(|line| !line.text.is_empty()).collect();
    // Where the headings are lost, a constraint starts with its sentence.
    let mut has_sentence = lines.first().is_some_and(|line| is_sentence(line));
    let entries = lines.chunk_by(|_, next| {
        let starts = next.text.starts_with(HEADING) || has_sentence && is_sentence(next);
        has_sentence = has_sentence && !starts || is_sentence(next);
        !starts
    });
    entries.filter_map(|entry| constraint(entry, kind)).collect()
}

fn is_sentence(line: &Line) -> bool {
    ["Each instance of", "There shall be"].iter().any(|start| line.text.starts_with(start))
}

fn constraint(entry: &[&Line], kind: Kind) -> Option<Unique> {
    let name = entry[0].text.strip_prefix(HEADING).map(str::trim);
    let sentences = entry[usize::from(name.is_some())..].iter().map(|line| &*line.text);
    let body = sentences.collect::<Vec<_>>().join(" ");
    let after = |marks: &[&str]| marks.iter().find_map(|mark| Some(body.split_once(mark)?.1));
    let key = after(&["Key:", "namely:", "parameters:"]).map(|list| {
        let list = [".", "Instance:", "The instance"]
            .iter()
            .fold(list, |list, end| list.split(end).next().unwrap_or_default());
        let names = list.split(|c| !is_name(c)).filter(|name| !name.is_empty());
        names.filter(|&name| kind == Kind::Shown || name != "and").map(str::to_owned).collect()
    });
    let instance = after(&["Instance:", "parameter:"])
        .map(|rest| split_name(rest.trim_start_matches([' ', '^'])))
        .filter(|(name, _)| !name.is_empty());
    let comment = match (&key, instance) {
        (Some(_), Some((_, rest))) => rest.trim_start_matches(['.', ' ']),
        (None, None) if name.is_none() => return None,
        _ => &body,
    };
    let is_shared = kind == Kind::Shown && comment == "Shared";
    Some(Unique {
        is_shared,
        name: match name.filter(|name| !name.is_empty()) {
            Some(name) => name.to_owned(),
            None => format!("Unique {}", instance.map_or("instance", |(name, _)| name)),
        },
        span: entry[0].span.clone(),
        key,
        instance: instance.map(|(name, _)| name.to_owned()),
        comment: if is_shared { "" } else { comment }.to_owned(),
    })
}
