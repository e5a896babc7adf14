//! Reads and writes a data set, as Part 21 or as Part 28.

use super::DataSet;
use crate::graph::{Graph, Loaded};
use crate::part21;
use crate::report::{Code, Error, Finding, Report, Severity};
use crate::schema;
use crate::system::encoding::is_xml;
use crate::system::replace::replace_file;
use crate::validate;
use plcs_base::wording::counted;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

impl DataSet {
    /// Reads a Part 21 file or, with the feature `xml`, a Part 28 one. Its contents say which.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or for the reasons of [`from_bytes`](Self::from_bytes).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let loaded = load_file(path).map_err(|source| Error::reading(path, source))?;
        let (data, findings, _) = Self::typed(loaded);
        let name: Arc<str> = path.display().to_string().into();
        data.accept(findings.into_iter().map(|finding| finding.in_file(name.clone())).collect())
    }

    /// Reads the contents of a file, as [`open`](Self::open) does.
    ///
    /// What exporters get slightly wrong is read, and listed by [`warnings`](Self::warnings).
    /// The schema's rules are left to [`validate`](Self::validate).
    ///
    /// # Errors
    ///
    /// With every fault of syntax, every dangling reference and every value of the wrong type.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (data, findings, _) = Self::parse(bytes);
        data.accept(findings)
    }

    /// As [`from_bytes`](Self::from_bytes), but `$` in a mandatory `STRING` is only a warning. This is how `plcs extract` reads.
    ///
    /// Some systems write that where a template's path says `'/IGNORE'`. [`validate`](Self::validate) still calls it an error.
    ///
    /// # Errors
    ///
    /// With every other fault of syntax, reference or type.
    pub fn from_bytes_leniently(bytes: &[u8]) -> Result<Self, Error> {
        let (data, findings, _) = Self::parse(bytes);
        let (unset, mut findings): (Vec<_>, Vec<_>) =
            findings.into_iter().partition(|finding| data.is_unset_text(finding));
        let more = unset.len().saturating_sub(1);
        findings.extend(unset.into_iter().next().map(|first| {
            let others = if more == 0 {
                String::new()
            } else {
                format!("; the file has {} like it", counted(more, "other attribute"))
            };
            first.with_severity(Severity::Warning).reworded(|message| format!("{message}{others}"))
        }));
        data.accept(findings)
    }

    /// Writes a Part 21 file, or Part 28 if the path ends in `.xml`. An existing file is replaced in one rename, or not at all.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. For XML also without the feature `xml`, and if an instance has
    /// something that XML cannot hold; `write_xml` then writes the rest.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        match path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml")) {
            true => self.save_xml(path),
            false => replace_file(path, |file| self.write(file)),
        }
    }

    /// Writes Part 28 XML to `writer`, which needs no buffer of its own.
    ///
    /// [`xml_warnings`](Self::xml_warnings) says beforehand what will be replaced or left out.
    ///
    /// # Errors
    ///
    /// As [`write`](Self::write).
    #[cfg(feature = "xml")]
    pub fn write_xml(&self, mut writer: impl io::Write) -> io::Result<()> {
        crate::part28::write(&self.graph, &self.header, &mut writer)
    }

    /// What XML cannot hold of this data set, and what a validating reader would change.
    #[cfg(feature = "xml")]
    pub fn xml_warnings(&self) -> Report {
        Report::sorted(crate::part28::losses(&self.graph, &self.header))
    }

    /// Writes Part 21 to `writer`, which needs no buffer of its own.
    ///
    /// # Errors
    ///
    /// Those of `writer`, and if `SOURCE_DATE_EPOCH` is needed and is not a number.
    pub fn write(&self, mut writer: impl io::Write) -> io::Result<()> {
        part21::write(&self.graph.store, &self.header, schema::NAME, &mut writer)
    }

    /// As much as can be read, what is wrong with its syntax and types, and whether it is all there.
    pub(crate) fn parse(bytes: &[u8]) -> (Self, Vec<Finding>, bool) {
        Self::typed(load(bytes))
    }

    #[cfg(feature = "xml")]
    fn save_xml(&self, path: &Path) -> Result<(), Error> {
        let lost = self.xml_warnings().into_iter().filter(|loss| loss.code() == Code::NotExtracted);
        let lost: Report = lost.map(|loss| loss.with_severity(Severity::Error)).collect();
        if lost.is_valid() {
            replace_file(path, |file| self.write_xml(file))
        } else {
            Err(lost.into())
        }
    }

    #[cfg(not(feature = "xml"))]
    fn save_xml(&self, _: &Path) -> Result<(), Error> {
        Err(Error::invalid([needs_feature()]))
    }

    fn typed(
        Loaded { mut graph, header, mut findings, whole }: Loaded,
    ) -> (Self, Vec<Finding>, bool) {
        findings.extend(validate::types_of_file(&mut graph, whole));
        if findings.iter().any(|finding| finding.code() == Code::Arity) {
            findings.extend(validate::later_edition(&graph));
        }
        (Self::holding(graph, header), findings, whole)
    }

    fn accept(mut self, findings: Vec<Finding>) -> Result<Self, Error> {
        let report = Report::sorted(findings);
        if !report.is_valid() {
            return Err(Error::invalid(report));
        }
        self.warnings = report.into_iter().collect();
        Ok(self)
    }

    /// Whether a finding is about `$` for mandatory text. Other systems write that where ours says `'/IGNORE'`.
    fn is_unset_text(&self, finding: &Finding) -> bool {
        let shape = finding
            .instance()
            .and_then(|number| self.graph.store.index(number))
            .map(|index| self.graph.shape(index));
        let slot = shape
            .zip(finding.attribute())
            .and_then(|(shape, name)| Some(&shape.slots[shape.slot(name)?]));
        finding.code() == Code::MissingValue && slot.is_some_and(schema::Slot::takes_ignore)
    }
}

/// As much as can be read of a file of either format. Its types are not checked yet.
pub(crate) fn load(bytes: &[u8]) -> Loaded {
    match is_xml(bytes).then(|| read_xml(&mut { bytes })) {
        Some(Ok(loaded)) => loaded,
        // Reading from memory does not fail.
        _ => of_part21(part21::read(bytes, Some(schema::NAME))),
    }
}

/// XML is read as a stream, since it is several times the size.
fn load_file(path: &Path) -> io::Result<Loaded> {
    let (mut file, mut bytes) = (std::fs::File::open(path)?, Vec::new());
    (&mut file).take(4096).read_to_end(&mut bytes)?;
    if is_xml(&bytes) {
        return read_xml(&mut bytes.chain(file));
    }
    file.read_to_end(&mut bytes).map(|_| load(&bytes))
}

fn of_part21(file: part21::File) -> Loaded {
    let part21::File { store, header, positions, findings, whole } = file;
    Loaded { graph: Graph::new(store, positions), header, findings, whole }
}

#[cfg(feature = "xml")]
use crate::part28::read as read_xml;

#[cfg(not(feature = "xml"))]
fn read_xml(_: &mut dyn Read) -> io::Result<Loaded> {
    Ok(Loaded { findings: vec![needs_feature().at(1, 1)], ..of_part21(part21::read(b"", None)) })
}

#[cfg(not(feature = "xml"))]
fn needs_feature() -> Finding {
    Finding::error(Code::WrongFormat, "XML (ISO 10303-28) needs the feature `xml` of plcs-core")
}

#[cfg(all(test, not(feature = "xml")))]
mod tests {
    use super::*;

    #[test]
    fn without_the_feature_the_error_names_it() {
        for error in
            [DataSet::from_bytes(b"<uos/>").unwrap_err(), DataSet::new().save("a.xml").unwrap_err()]
        {
            assert!(error.to_string().contains("the feature `xml`"), "{error}");
        }
    }
}
