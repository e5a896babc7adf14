//! Reads a class library from OWL, as RDF/XML or Turtle. `owl:imports` is not followed.

use super::{Declaration, split_urn};
use crate::{Code, Finding};
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedOrBlankNode, Term, Triple};

const OWL: &str = "http://www.w3.org/2002/07/owl#";

pub(super) fn read(text: &str) -> Result<Vec<Declaration>, Vec<Finding>> {
    let start = text.trim_start();
    // N-Triples start with `<` too, but an IRI has no space in it and is not followed by a tag.
    let first_tag = start.split('>').next().unwrap_or_default();
    let is_xml = start.starts_with('<') && first_tag.contains(char::is_whitespace);
    let triples = if is_xml { from_xml(start) } else { from_turtle(text) };
    Ok(triples.map_err(|fault| vec![fault])?.iter().filter_map(declaration).collect())
}

fn from_xml(text: &str) -> Result<Vec<Triple>, Finding> {
    // The text is decoded already, so an encoding that the declaration names no longer holds.
    let body = text
        .strip_prefix("<?xml")
        .and_then(|rest| rest.split_once("?>"))
        .map_or(text, |(_, body)| body);
    let mut parser = oxrdfxml::RdfXmlParser::new().lenient().for_slice(body);
    parser.by_ref().collect::<Result<_, _>>().map_err(|error| {
        let read = (text.len() - body.len() + parser.buffer_position() as usize).min(text.len());
        let line = memchr::memchr_iter(b'\n', &text.as_bytes()[..read]).count() as u32 + 1;
        Finding::error(Code::Syntax, format!("this is not well-formed RDF/XML: {error}"))
            .at(line, 1)
    })
}

fn from_turtle(text: &str) -> Result<Vec<Triple>, Finding> {
    oxttl::TurtleParser::new().for_slice(text).collect::<Result<_, _>>().map_err(|error| {
        let start = error.location().start;
        Finding::error(Code::Syntax, format!("this is not well-formed Turtle: {}", error.message()))
            .at(start.line as u32 + 1, start.column as u32 + 1)
    })
}

fn declaration(triple: &Triple) -> Option<Declaration> {
    let (NamedOrBlankNode::NamedNode(subject), Term::NamedNode(object)) =
        (&triple.subject, &triple.object)
    else {
        return None;
    };
    let in_owl = |iri: &str, name| iri.strip_prefix(OWL) == Some(name);
    let parent = if triple.predicate == rdfs::SUB_CLASS_OF
        || in_owl(triple.predicate.as_str(), "equivalentClass")
    {
        split_urn(object.as_str()).filter(|_| !in_owl(object.as_str(), "Thing"))
    } else if triple.predicate == rdf::TYPE
        && (in_owl(object.as_str(), "Class") || *object == rdfs::CLASS)
    {
        None
    } else {
        return None;
    };
    let (library, class) = split_urn(subject.as_str())?;
    let parent = parent.map(|(library, name)| (Some(library.to_owned()), name.to_owned()));
    Some(Declaration { library: library.to_owned(), class: class.to_owned(), parent })
}
