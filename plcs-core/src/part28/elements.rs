//! Makes a stream of XML into elements whose names and ids have been looked up. It expands no entity and fetches nothing.

use super::ids::Ids;
use super::loose::Loose;
use super::source::Source;
use crate::report::{Code, Finding, limits};
use crate::schema::{self, TypeId};
use hashbrown::HashMap;
use plcs_base::wording::excerpt;
use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use std::io;

plcs_base::index_type! {
    /// A position among the different names that a document's elements have.
    pub struct NameId(u32);
}

/// An element whose start tag has been read.
#[derive(Clone, Copy)]
pub struct Element {
    pub name: NameId,
    pub id: Option<u64>,
    /// What its `ref` names.
    pub target: Option<u64>,
    /// Its `pos`, among the members of an aggregate.
    pub rank: Option<i32>,
    pub is_nil: bool,
    /// Whether it has no end tag.
    is_empty: bool,
}

pub struct Name {
    pub prefix: Box<str>,
    pub local: Box<str>,
    /// The entity or the type that it names, in any letter case and with or without `-wrapper` or `-value`.
    pub ty: Option<TypeId>,
}

pub struct Elements<'a> {
    xml: quick_xml::Reader<Source<'a>>,
    event: Vec<u8>,
    depth: usize,
    /// The text since the tag before the latest.
    pub text: String,
    /// Whether `text` has a tab or a line break that was not written as a reference.
    pub has_raw_break: bool,
    pub tags: Tags,
    pub findings: Vec<Finding>,
    noted: Vec<Loose>,
    /// Why the stream could not be read on.
    pub failure: Option<io::Error>,
}

/// What start tags have said.
#[derive(Default)]
pub struct Tags {
    pub names: Vec<Name>,
    name_ids: HashMap<Box<str>, NameId>,
    pub ids: Ids,
    /// The latest declaration of each prefix. They only serve to tell schemas apart, so scopes do not matter.
    pub namespaces: HashMap<Box<str>, Box<str>>,
    pub has_default_namespace: bool,
    /// The latest tag's other attributes.
    pub others: Vec<(String, String)>,
    is_qualified: bool,
}

impl<'a> Elements<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let (event, depth, text, has_raw_break, tags, findings, noted, failure) =
            Default::default();
        let xml = quick_xml::Reader::from_reader(source);
        Self { xml, event, depth, text, has_raw_break, tags, findings, noted, failure }
    }

    /// The next child of `parent`, or of the document. Whoever gets one must read it to its end.
    #[inline]
    pub fn child(&mut self, parent: Option<&Element>) -> Result<Option<Element>, Finding> {
        self.text.clear();
        self.has_raw_break = false;
        if parent.is_some_and(|parent| parent.is_empty) {
            return Ok(None);
        }
        self.next().map_err(|fault| self.locate(fault))
    }

    /// Reads an element to its end.
    pub fn skip(&mut self, element: &Element) -> Result<(), Finding> {
        while let Some(child) = self.child(Some(element))? {
            self.skip(&child)?;
        }
        Ok(())
    }

    #[inline]
    pub fn name(&self, element: &Element) -> &Name {
        &self.tags.names[element.name]
    }

    /// Where the latest start tag is.
    #[inline]
    pub fn position(&mut self) -> (u32, u32) {
        self.xml.get_mut().position()
    }

    pub fn locate(&mut self, finding: Finding) -> Finding {
        let (line, column) = self.position();
        finding.at(line, column)
    }

    #[cold]
    pub fn report(&mut self, finding: Finding) {
        let finding = self.locate(finding);
        self.findings.push(finding);
    }

    #[cold]
    pub fn note(&mut self, loose: Loose) {
        if !self.noted.contains(&loose) {
            self.noted.push(loose);
            self.report(loose.warning());
        }
    }

    fn next(&mut self) -> Result<Option<Element>, Finding> {
        loop {
            self.event.clear();
            let (tag, is_empty) = match self.xml.read_event_into(&mut self.event) {
                Ok(Event::Start(tag)) => (tag, false),
                Ok(Event::Empty(tag)) => (tag, true),
                Ok(Event::End(_)) => {
                    self.depth -= 1;
                    return Ok(None);
                }
                Ok(Event::Text(text)) => {
                    push_raw(&mut self.text, &mut self.has_raw_break, &text);
                    continue;
                }
                Ok(Event::CData(text)) => {
                    push_raw(&mut self.text, &mut self.has_raw_break, &text);
                    continue;
                }
                Ok(Event::GeneralRef(reference)) => {
                    push_reference(&mut self.text, &reference)?;
                    continue;
                }
                Ok(Event::DocType(declarations)) if declarations.contains('[') => {
                    let message =
                        "the DOCTYPE has declarations of its own, and entities are never expanded";
                    return Err(Finding::error(Code::Unsupported, message));
                }
                Ok(Event::Eof) if self.depth > 0 => return Err(cut_off()),
                Ok(Event::Eof) => return Ok(None),
                Ok(_) => continue,
                Err(error) => return Err(self.malformed(error)),
            };
            self.xml.get_mut().mark_tag(tag.len() + 2 + usize::from(is_empty));
            self.depth += usize::from(!is_empty);
            if self.depth > limits::XML_DEPTH {
                let message =
                    format!("elements are nested deeper than the limit of {}", limits::XML_DEPTH);
                return Err(Finding::error(Code::Limit, message));
            }
            let element = self.tags.element(&tag, is_empty)?;
            if std::mem::take(&mut self.tags.is_qualified) {
                self.note(Loose::Qualified);
            }
            return Ok(Some(element));
        }
    }

    #[cold]
    fn malformed(&mut self, error: quick_xml::Error) -> Finding {
        use quick_xml::errors::{Error, SyntaxError};
        let length = self.event.len();
        match error {
            Error::Io(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                let limit = limits::XML_BETWEEN_TAGS >> 20;
                Finding::error(
                    Code::Limit,
                    format!("from this tag to the next is more than the limit of {limit} MiB"),
                )
            }
            Error::Io(error) => {
                self.failure = Some(io::Error::new(error.kind(), error.to_string()));
                cut_off()
            }
            Error::Encoding(_) => Finding::error(
                Code::Encoding,
                "the file is not UTF-8, and declares no other encoding",
            ),
            Error::Syntax(fault) if fault != SyntaxError::InvalidBangMarkup => cut_off(),
            error => {
                self.xml.get_mut().mark_tag(length);
                syntax(error)
            }
        }
    }
}

impl Tags {
    #[inline]
    fn element(&mut self, tag: &BytesStart, is_empty: bool) -> Result<Element, Finding> {
        let name = match self.name_ids.get(tag.name().as_ref()) {
            Some(&name) => name,
            None => self.add_name(tag.name().as_ref())?,
        };
        let mut element =
            Element { name, id: None, target: None, rank: None, is_nil: false, is_empty };
        self.others.clear();
        if tag.attributes_raw().is_empty() {
            return Ok(element);
        }
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(syntax)?;
            match attribute.key.as_ref() {
                "ref" if element.target.is_none() && !attribute.value.contains('&') => {
                    element.target = Some(self.ids.number(&attribute.value));
                }
                "xsi:nil" if attribute.value == "true" => element.is_nil = true,
                key => {
                    let value =
                        attribute.normalized_value(XmlVersion::Implicit1_0).map_err(syntax)?;
                    self.attribute(&mut element, key, &value)?;
                }
            }
        }
        Ok(element)
    }

    fn attribute(&mut self, element: &mut Element, key: &str, value: &str) -> Result<(), Finding> {
        match key.split_once(':').unwrap_or(("", key)) {
            ("xmlns", prefix) => self.declare(prefix, value)?,
            ("", "xmlns") => self.declare("", value)?,
            ("xml", _) | (_, "cType" | "itemType" | "arraySize" | "path" | "schemaLocation") => {}
            (prefix, local @ ("id" | "ref")) => {
                self.is_qualified |= !prefix.is_empty();
                let own = if local == "id" { &mut element.id } else { &mut element.target };
                if own.replace(self.ids.number(value)).is_some() {
                    return Err(syntax(format!("a tag has `{local}` twice")));
                }
            }
            (_, "nil") => element.is_nil = matches!(value.trim(), "true" | "1"),
            (_, "pos") if let Ok(rank) = value.trim().parse() => element.rank = Some(rank),
            (_, "href" | "proxy") => {
                let message = format!(
                    "`{}` stands for an instance that is elsewhere, and nothing is ever fetched",
                    excerpt(key)
                );
                return Err(Finding::error(Code::Unsupported, message));
            }
            (_, local) if self.others.len() < limits::NAME => {
                self.others.push((local.to_owned(), value.to_owned()))
            }
            _ => return Err(past_limit()),
        }
        Ok(())
    }

    fn declare(&mut self, prefix: &str, namespace: &str) -> Result<(), Finding> {
        if prefix.is_empty() {
            self.has_default_namespace = !namespace.is_empty();
        }
        self.namespaces.insert(prefix.into(), namespace.into());
        if self.namespaces.len() > limits::ENTITY_NAMES { Err(past_limit()) } else { Ok(()) }
    }

    #[cold]
    fn add_name(&mut self, name: &str) -> Result<NameId, Finding> {
        if self.names.len() >= limits::ENTITY_NAMES || name.len() > limits::NAME {
            return Err(past_limit());
        }
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let ty = schema::find(local.trim_end_matches("-wrapper").trim_end_matches("-value"));
        self.name_ids.insert(name.into(), NameId::new(self.names.len()));
        self.names.push(Name { prefix: prefix.into(), local: local.into(), ty });
        Ok(NameId::new(self.names.len() - 1))
    }
}

/// Adds text as it stands in the file, where any kind of line end is a line feed.
#[inline]
fn push_raw(text: &mut String, has_break: &mut bool, raw: &str) {
    if raw.bytes().all(|byte| byte >= b' ') {
        return text.push_str(raw);
    }
    *has_break = true;
    match raw.contains('\r') {
        true => text.push_str(&raw.replace("\r\n", "\n").replace('\r', "\n")),
        false => text.push_str(raw),
    }
}

fn push_reference(text: &mut String, reference: &BytesRef) -> Result<(), Finding> {
    match (reference.resolve_char_ref().map_err(syntax)?, resolve_xml_entity(reference)) {
        (Some(c), _) => text.push(c),
        (_, Some(known)) => text.push_str(known),
        _ => {
            let message = format!(
                "`&{};` is none of XML's own entities, and no other is expanded",
                excerpt(reference)
            );
            return Err(Finding::error(Code::Unsupported, message));
        }
    }
    Ok(())
}

fn syntax(cause: impl std::fmt::Display) -> Finding {
    let cause = cause.to_string();
    Finding::error(
        Code::Syntax,
        format!("this is not well-formed XML: {}", &cause[..cause.floor_char_boundary(200)]),
    )
}

fn cut_off() -> Finding {
    Finding::error(Code::CutOff, "the file ends inside an element; it has been cut off")
}

fn past_limit() -> Finding {
    let message = format!(
        "the file is past a limit: {} different names, or {} bytes in one name or attributes in one tag",
        limits::ENTITY_NAMES,
        limits::NAME
    );
    Finding::error(Code::Limit, message)
}
