//! Reads a document: tells what it is, finds its units of serialization, and ties up their references.

use super::elements::{Element, Elements};
use super::header;
use super::ids::Ids;
use super::instance::{Claim, Reader};
use super::loose::Loose;
use super::mapping::{capitalized, derived_text};
use super::source::Source;
use crate::graph::{Graph, Loaded};
use crate::part21::{File, Header, Positions};
use crate::report::{Code, Finding};
use crate::schema::{self, Sort, id};
use crate::store::{BROKEN, Cell, Store};
use hashbrown::HashSet;
use plcs_base::wording::excerpt;
use std::io::{self, Read};

/// As much of a document as could be read. XML of another kind or schema gets one finding.
pub(crate) fn read(input: &mut dyn Read) -> io::Result<Loaded> {
    let (source, doubt) = Source::open(input)?;
    let (mut reader, mut header) = (Reader::new(Elements::new(source)), Header::default());
    header.time_stamp = Some(String::new());
    let outcome = match doubt {
        Some(fault) if fault.is_error() => Err(fault),
        doubt => {
            reader.elements.findings.extend(doubt);
            reader.document(&mut header)
        }
    };
    if let Some(failure) = reader.elements.failure.take() {
        return Err(failure);
    }
    Ok(match outcome {
        Err(only)
            if matches!(only.code(), Code::WrongFormat | Code::OtherSchema | Code::Encoding) =>
        {
            let graph = Graph::new(Store::new(), Positions::default());
            Loaded { graph, header, findings: vec![only], whole: false }
        }
        outcome => reader.finish(header, outcome.err()),
    })
}

impl Reader<'_> {
    fn document(&mut self, header: &mut Header) -> Result<(), Finding> {
        let root = self.elements.child(None)?.ok_or_else(|| {
            Finding::error(Code::WrongFormat, "this is XML without any element").at(1, 1)
        })?;
        match &*self.elements.name(&root).local {
            "uos" => self.unit(&root, header)?,
            "iso_10303_28" => self.wrapper(&root, header)?,
            _ => return Err(self.other_xml(&root)),
        }
        if self.elements.child(None)?.is_some()
            || !self.elements.text.trim_matches(|c: char| c <= ' ').is_empty()
        {
            let message = "there is more after the document's end; perhaps two files were joined";
            self.elements.report(Finding::error(Code::Syntax, message));
        }
        Ok(())
    }

    fn wrapper(&mut self, root: &Element, header: &mut Header) -> Result<(), Finding> {
        let (mut has_unit, (line, column)) = (false, self.elements.position());
        while let Some(child) = self.elements.child(Some(root))? {
            match &*self.elements.name(&child).local {
                "uos" => {
                    let first = std::mem::replace(&mut has_unit, true).then(|| header.clone());
                    self.unit(&child, header)?;
                    if let Some(first) = first.filter(|first| first != header) {
                        self.elements.note(Loose::HeaderItem);
                        *header = first;
                    }
                }
                "header" | "iso_10303_28_header" => {
                    header::read(&mut self.elements, &child, header)?
                }
                "express" | "express_schema" | "configuration" | "schema_population" => {
                    self.elements.skip(&child)?
                }
                other => {
                    let message = format!(
                        "this Part 28 document has `<{}>` in the place of `<uos>`; only the mapping of the 2007 edition is read",
                        excerpt(other)
                    );
                    return Err(self.elements.locate(Finding::error(Code::WrongFormat, message)));
                }
            }
        }
        let empty = Finding::error(
            Code::WrongFormat,
            "this Part 28 document has no `<uos>`, so it holds no data",
        );
        if has_unit { Ok(()) } else { Err(empty.at(line, column)) }
    }

    /// A unit of serialization, `uos`.
    fn unit(&mut self, unit: &Element, header: &mut Header) -> Result<(), Finding> {
        let (line, column) = self.elements.position();
        let (mut namespace, mut prefix) = (self.namespace(unit), Box::<str>::default());
        let (before, unknown_before, mut is_first) = (self.store.len(), self.unknown, true);
        loop {
            let child = self.elements.child(Some(unit))?;
            self.refuse_text();
            let Some(child) = child else { break };
            let name = self.elements.name(&child);
            if name.ty.is_none() && &*name.local == "header" {
                header::read(&mut self.elements, &child, header)?;
            } else if name
                .ty
                .map_or(name.local.ends_with("-wrapper"), |ty| schema::sort(ty) != Sort::Instance)
            {
                let value = self.wrapped(&child, id::STRING, Sort::Typed)?;
                if child.id.and_then(|id| self.values.insert(id, value)).is_some()
                    || child.id.is_none()
                {
                    self.elements.note(Loose::UnusedValue);
                }
            } else {
                // The unit's own element may be the standard's, whatever its schema.
                if std::mem::take(&mut is_first)
                    && self.elements.name(&child).prefix != "exp".into()
                {
                    namespace = self.namespace(&child);
                    if is_of_other_schema(&namespace) {
                        return Err(other_schema(&namespace).at(line, column));
                    }
                }
                let own = &self.elements.name(&child).prefix;
                if *own != prefix && **own != *"exp" {
                    prefix = own.clone();
                    if self.namespace(&child) != namespace && !is_ours(&self.namespace(&child)) {
                        self.elements.note(Loose::OtherNamespace);
                    }
                }
                self.instance_or_reference(&child)?;
            }
        }
        if is_ours(&namespace) {
            return Ok(());
        } else if is_of_other_schema(&namespace)
            || (self.unknown - unknown_before) * 2 > self.store.len() - before
        {
            return Err(other_schema(&namespace).at(line, column));
        }
        let message = format!(
            "the instances are in {}, which is not AP239's; they are read as AP239's",
            described(&namespace)
        );
        self.elements
            .findings
            .push(Finding::warning(Code::LooseStructure, message).at(line, column));
        Ok(())
    }

    fn namespace(&self, element: &Element) -> String {
        let namespace = self.elements.tags.namespaces.get(&self.elements.name(element).prefix);
        namespace.map(|namespace| namespace.to_string()).unwrap_or_default()
    }

    fn other_xml(&mut self, root: &Element) -> Finding {
        let (name, namespace) = (&self.elements.name(root).local, self.namespace(root));
        let what = match &*name.to_ascii_lowercase() {
            "ifcxml" => return self.elements.locate(other_schema("ifcXML")),
            "html" => "an HTML page".to_owned(),
            "schema" => "an XML schema".to_owned(),
            "rdf" | "ontology" => "a class library in OWL".to_owned(),
            _ => format!("XML whose root is `<{}>` in {}", excerpt(name), described(&namespace)),
        };
        let message = format!(
            "this is {what}, not a Part 28 document, whose root is `<uos>` or `<iso_10303_28>`"
        );
        self.elements.locate(Finding::error(Code::WrongFormat, message))
    }

    fn finish(mut self, header: Header, fault: Option<Finding>) -> Loaded {
        let whole = fault.is_none();
        self.elements.findings.extend(fault);
        self.stand_in_for_missing(whole);
        let Reader { elements, store, positions, claims, derived, values, value_uses, .. } = self;
        let (ids, mut findings) = (elements.tags.ids, elements.findings);
        let mut file = File { store, header, positions, findings: Vec::new(), whole };
        file.resolve(|number| format!("the id `{}`", excerpt(&ids.name(number))));
        let mut graph = Graph::new(file.store, file.positions);

        let mut unused: HashSet<u64> = values.keys().copied().collect();
        for (number, slot, id) in value_uses {
            let Some(index) = graph.store.index(number) else { continue };
            unused.remove(&id);
            match (values.get(&id), graph.store.row_mut(index).get_mut(slot.index())) {
                (Some(&value), Some(cell)) => *cell = value,
                _ if !whole => {}
                _ => findings.push(graph.positions.locate(index, dangling(&ids, id))),
            }
        }
        findings
            .extend((whole && !unused.is_empty()).then(|| Loose::UnusedValue.warning().at(1, 1)));
        findings.extend(claims.iter().find_map(|claim| false_claim(&graph, claim)));
        findings.extend(
            derived.iter().find_map(|&(number, given)| false_derivation(&graph, number, given)),
        );
        ids.settle(&mut graph.store);
        findings.append(&mut file.findings);
        Loaded { graph, header: file.header, findings, whole: file.whole }
    }

    /// Adds a broken instance for each id that is not of the form `i12`, is referred to and is not there.
    fn stand_in_for_missing(&mut self, whole: bool) {
        let mut missing: Vec<(u64, (u32, u32))> =
            self.wanted.drain().filter(|(number, _)| !self.given.contains(number)).collect();
        missing.sort_unstable();
        for (number, (line, column)) in missing {
            self.elements
                .findings
                .extend(whole.then(|| dangling(&self.elements.tags.ids, number).at(line, column)));
            self.push(BROKEN, number, &[], (line, column));
        }
    }
}

/// A warning if a reference's element is not named after the entity of its target.
fn false_claim(graph: &Graph, &Claim { target, entity }: &Claim) -> Option<Finding> {
    let index = graph.store.index(target)?;
    let shape = graph.shape(index);
    (shape.entity != Some(entity)
        && shape.has_layout()
        && !(shape.entity.is_none() && shape.is(entity)))
    .then(|| {
        let (claimed, own) = (capitalized(schema::name(entity)), graph.entity_name(index));
        let message = format!("a reference to this {own} calls it {claimed}; only the id is read");
        graph.positions.locate(index, Finding::warning(Code::LooseStructure, message))
    })
}

/// A warning if a derived attribute was given another value than the schema gives it.
fn false_derivation(graph: &Graph, number: u64, given: Cell) -> Option<Finding> {
    let index = graph.store.index(number)?;
    let (given, derived) = (graph.store.as_text(given)?, derived_text(graph, index));
    (given != derived && !plcs_base::notation::is_placeholder(given)).then(|| {
        let message = format!(
            "{} derives a value as '{}', so '{}' is not kept",
            graph.entity_name(index),
            excerpt(derived),
            excerpt(given)
        );
        graph.positions.locate(index, Finding::warning(Code::DerivedAttribute, message))
    })
}

fn dangling(ids: &Ids, number: u64) -> Finding {
    let message = format!(
        "nothing in the file has the id `{}` that is referred to here",
        excerpt(&ids.name(number))
    );
    Finding::error(Code::DanglingReference, message)
}

fn is_ours(namespace: &str) -> bool {
    let lower = namespace.to_ascii_lowercase();
    lower.contains("ap239")
        || lower.contains("plcs")
        || lower.split(|c: char| !c.is_ascii_alphabetic()).any(|word| word.starts_with("dex"))
}

/// Whether a namespace names a well-known schema other than ours.
fn is_of_other_schema(namespace: &str) -> bool {
    let lower = namespace.to_ascii_lowercase();
    let is_protocol = |rest: &str| {
        rest.starts_with('2') && rest.bytes().take(3).filter(u8::is_ascii_digit).count() == 3
    };
    let mut words = lower.split(|c: char| !c.is_ascii_alphanumeric());
    !lower.contains("ap239")
        && words.any(|word| {
            word.starts_with("ifc")
                || word == "automotive"
                || word.strip_prefix("ap").is_some_and(is_protocol)
        })
}

fn other_schema(namespace: &str) -> Finding {
    let message = match namespace.to_ascii_lowercase().contains("ifc") {
        true => "this is ifcXML, which is for the schema IFC, not AP239".to_owned(),
        false => format!(
            "this Part 28 document is for another schema than AP239, in {}",
            described(namespace)
        ),
    };
    Finding::error(Code::OtherSchema, message)
        .with_help("XML can be read only with its schema".to_owned())
}

fn described(namespace: &str) -> String {
    match namespace {
        "" => "no namespace".to_owned(),
        _ => format!("the namespace {}", excerpt(namespace)),
    }
}
