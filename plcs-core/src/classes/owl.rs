//! Reads a class library from OWL, as RDF/XML or Turtle. `owl:imports` is not followed.

use super::{Declaration, doctype, first_line, split_urn, xml};
use crate::report::{Code, Finding};
use hashbrown::{HashMap, HashSet};
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{Term, Triple};
use percent_encoding::percent_decode_str;

const OWL: &str = "http://www.w3.org/2002/07/owl#";
const IDENTIFIERS: [&str; 2] =
    ["http://purl.org/dc/elements/1.1/identifier", "http://purl.org/dc/terms/identifier"];
/// The base of a file that states none.
const NO_BASE: &str = "file:///this-file";
/// Bytes of one IRI.
const IRI: usize = 4096;

pub(super) fn read(
    text: &str,
    default_library: Option<&str>,
) -> Result<Vec<Declaration>, Vec<Finding>> {
    if let Some(syntax) = other_syntax(text) {
        let message = format!(
            "this is OWL's {syntax} syntax, which is not read; save it as RDF/XML or Turtle"
        );
        return Err(vec![Finding::error(Code::Unsupported, message).at(1, 1)]);
    }
    // N-Triples start with `<` too, but an IRI has no space in it.
    let first_tag = text.trim_start().strip_prefix('<').and_then(|rest| rest.split('>').next());
    let is_xml = first_tag
        .is_some_and(|tag| tag.starts_with(['?', '!']) || tag.contains(char::is_whitespace));
    let mut ontology = Ontology::default();
    let read = if is_xml { ontology.read_xml(text) } else { ontology.read_turtle(text) };
    read.and_then(|()| ontology.declarations(default_library)).map_err(|fault| vec![fault])
}

fn other_syntax(text: &str) -> Option<&'static str> {
    let first = first_line(text);
    let rest = first.strip_prefix("prefix").or_else(|| first.strip_prefix("ontology"))?;
    // Turtle has `PREFIX : <…>`, with a space before the colon.
    rest.starts_with(':')
        .then_some("Manchester")
        .or(rest.trim_start().starts_with('(').then_some("functional"))
}

/// The statements that bear on the hierarchy.
#[derive(Default)]
struct Ontology {
    name: Option<String>,
    /// Each class's IRI, with something that it is under.
    classes: Vec<(String, Option<Term>)>,
    equivalents: Vec<(String, String)>,
    /// What leads from a blank node to the members of its intersection.
    intersections: HashMap<Term, Vec<Term>>,
    /// The URN that a class gives as its identifier.
    identifiers: HashMap<String, String>,
}

impl Ontology {
    fn read_xml(&mut self, text: &str) -> Result<(), Finding> {
        let text = &*doctype::simplified(text)?;
        let prepared = xml::prepared(text)?;
        let parser = oxrdfxml::RdfXmlParser::new().lenient();
        let mut parser =
            parser.clone().with_base_iri(NO_BASE).unwrap_or(parser).for_slice(&prepared);
        let malformed =
            |error| Finding::error(Code::Syntax, format!("this is not RDF/XML: {error}"));
        let read = parser.try_for_each(|triple| self.add(triple.map_err(malformed)?));
        read.map_err(|fault| xml::locate(fault, text, parser.buffer_position() as usize))
    }

    fn read_turtle(&mut self, text: &str) -> Result<(), Finding> {
        let parser = oxttl::TurtleParser::new();
        let mut parser = parser.clone().with_base_iri(NO_BASE).unwrap_or(parser).for_slice(text);
        parser.try_for_each(|triple| {
            self.add(triple.map_err(|error| {
                let (start, message) = (error.location().start, error.message());
                Finding::error(Code::Syntax, format!("this is not well-formed Turtle: {message}"))
                    .at(start.line as u32 + 1, start.column as u32 + 1)
            })?)
        })
    }

    fn add(&mut self, Triple { subject, predicate, object }: Triple) -> Result<(), Finding> {
        let subject = Term::from(subject);
        if [iri(&subject), Some(predicate.as_str()), iri(&object)]
            .iter()
            .flatten()
            .any(|iri| iri.len() > IRI)
        {
            let message = format!("an IRI is longer than the limit of {IRI} bytes");
            return Err(Finding::error(Code::Limit, message));
        }
        let relation = predicate.as_str().strip_prefix(OWL).unwrap_or_default();
        let Some(class) = iri(&subject).map(str::to_owned) else {
            if relation == "intersectionOf" || predicate == rdf::FIRST || predicate == rdf::REST {
                self.intersections.entry(subject).or_default().push(object);
            }
            return Ok(());
        };
        match &object {
            Term::NamedNode(ty) if predicate == rdf::TYPE => match ty.as_str().strip_prefix(OWL) {
                Some("Ontology") => _ = self.name.get_or_insert(class),
                Some("Class") => self.classes.push((class, None)),
                _ => self.classes.extend((*ty == rdfs::CLASS).then_some((class, None))),
            },
            Term::NamedNode(other) if relation == "equivalentClass" => {
                self.equivalents.push((class, other.as_str().to_owned()));
            }
            Term::Literal(name) if IDENTIFIERS.contains(&predicate.as_str()) => {
                let (name, local) =
                    (name.value().trim(), |iri| split_urn(iri).map(|(_, class)| unescaped(class)));
                if name.starts_with("urn:") && name.len() <= IRI && local(name) == local(&class) {
                    self.identifiers.insert(class.clone(), name.to_owned());
                }
            }
            _ if predicate == rdfs::SUB_CLASS_OF
                || matches!(relation, "equivalentClass" | "intersectionOf") =>
            {
                self.classes.push((class, Some(object)));
            }
            _ => {}
        }
        Ok(())
    }

    fn declarations(mut self, default_library: Option<&str>) -> Result<Vec<Declaration>, Finding> {
        let mut links = Vec::new();
        for (class, above) in std::mem::take(&mut self.classes) {
            let mut pending = Vec::from_iter(above);
            while let Some(term) = pending.pop() {
                links.extend(iri(&term).map(|parent| (class.clone(), Some(parent.to_owned()))));
                pending.extend(self.intersections.remove(&term).unwrap_or_default());
            }
            links.push((class, None));
        }
        for (one, other) in std::mem::take(&mut self.equivalents) {
            if split_urn(&one).map(|(library, _)| library)
                == split_urn(&other).map(|(library, _)| library)
            {
                links.push((other.clone(), Some(one.clone())));
            }
            links.push((one, Some(other)));
        }
        let stated = self.name.as_deref().filter(|name| !name.starts_with("file:"));
        let own = stated.map(|name| name.trim_end_matches(['#', ':', '/'])).or(default_library);
        let named = |iri: &str| {
            let iri = self.identifiers.get(iri).map_or(iri, String::as_str);
            let (library, class) =
                split_urn(iri).filter(|_| !iri.starts_with("http://www.w3.org/"))?;
            let library = if library.starts_with("file:") { own } else { Some(library) };
            Some((library.map(str::to_owned), unescaped(class)))
        };
        let mut declarations = Vec::new();
        for (class, parent) in &links {
            let Some((library, class)) = named(class) else { continue };
            let library = library.ok_or_else(|| {
                Finding::error(
                    Code::MissingValue,
                    "the file names no library; give it a base such as urn:plcs:rdl:std",
                )
            })?;
            declarations.push(Declaration {
                library,
                class,
                parent: parent.as_deref().and_then(named),
            });
        }
        // Editors declare each imported class that a file mentions. That does not load its library.
        let defined = declarations.iter().filter(|declaration| declaration.parent.is_some());
        let mut defined: HashSet<String> =
            defined.map(|declaration| declaration.library.clone()).collect();
        if !defined.is_empty() {
            defined.extend(own.map(str::to_owned));
            declarations.retain(|declaration| defined.contains(&declaration.library));
        }
        Ok(declarations)
    }
}

/// Escapes that do not spell UTF-8 stay as they are.
fn unescaped(name: &str) -> String {
    percent_decode_str(name).decode_utf8().map_or_else(|_| name.to_owned(), String::from)
}

fn iri(term: &Term) -> Option<&str> {
    if let Term::NamedNode(node) = term { Some(node.as_str()) } else { None }
}
