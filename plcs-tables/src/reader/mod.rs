//! Expands inputs of every kind into one data set.

mod classes;
mod expanded;
mod input;

pub use classes::load_classes;
pub use expanded::Expanded;
pub use input::Input;

use crate::cell::dates::{DateOrder, TimeZone};
use crate::cell::numbers::DecimalMark;
use crate::feed::Feeder;
use crate::feed::call::Conventions;
use crate::feed::places::Places;
use crate::feed::progress::{Meter, Progress};
use crate::form::Forms;
use crate::formats;
use crate::formats::content::{self, Content};
use crate::formats::encoding::Encoding;
use plcs_core::{Catalogue, DataSet, Expansion, Finding, Report, Template};
use std::fmt;

/// Reads tables, JSON and calls files as calls of a catalogue's templates.
///
/// Each option has the name of the flag of `plcs expand` that sets it, and the help of a finding
/// speaks of it as that flag: `--date-order` is [`date_order`](Self::date_order).
///
/// ```
/// use plcs_core::DataSet;
/// use plcs_tables::{DecimalMark, Input, Reader};
/// use plcs_templates::oasis::representing_organization;
///
/// let catalogue = plcs_templates::catalogue();
/// let reader = Reader::new(&catalogue)
///     .template(&representing_organization::TEMPLATE)
///     .ignore_column("Notes")
///     .decimal_mark(DecimalMark::Comma);
/// let rows = "Org id;Org id class name;Notes\nCarrick Depot;Organization_name;new\n";
/// let data = reader.expand(DataSet::new(), &[Input::new("export.csv", rows)]).into_data()?;
/// assert_eq!(representing_organization::find(&data).len(), 1);
/// # Ok::<(), plcs_core::Error>(())
/// ```
#[must_use = "a reader does nothing until `expand` is called"]
pub struct Reader<'a> {
    catalogue: &'a Catalogue,
    template: Option<&'static Template>,
    ignored: Vec<String>,
    conventions: Conventions,
    encoding: Option<Encoding>,
    skips_existing: bool,
    observer: Option<Box<dyn Fn(Progress) + Send + Sync + 'a>>,
}

impl<'a> Reader<'a> {
    /// A reader that finds templates in `catalogue`, and works out from each input how it is written.
    pub fn new(catalogue: &'a Catalogue) -> Self {
        Self {
            catalogue,
            template: None,
            ignored: Vec::new(),
            conventions: Conventions::default(),
            encoding: None,
            skips_existing: false,
            observer: None,
        }
    }

    /// Sets the template of rows that name none. It need not be in the catalogue.
    ///
    /// A table that is named after another template, and whose headings fit that one better, keeps
    /// its own.
    pub fn template(mut self, template: &'static Template) -> Self {
        self.template = Some(template);
        self
    }

    /// Passes over one more column, or key of JSON. A column without a heading goes by its letter.
    pub fn ignore_column(mut self, heading: impl Into<String>) -> Self {
        self.ignored.push(heading.into());
        self
    }

    /// Says how to read a date such as `03/04/2010`, which is otherwise an error unless other dates
    /// in its column show the order.
    pub fn date_order(mut self, order: DateOrder) -> Self {
        self.conventions.date_order = Some(order);
        self
    }

    /// Says how to read a number such as `1,234`, which is otherwise an error unless other numbers
    /// in its column show the mark.
    pub fn decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.conventions.decimal_mark = Some(mark);
        self
    }

    /// Gives the zone of times that name none. Without it, such a time is an error where a template
    /// takes a zone, and is taken as it stands where the template fixes one.
    pub fn time_zone(mut self, zone: TimeZone) -> Self {
        self.conventions.time_zone = Some(zone);
        self
    }

    /// Names the code page of all text that has no byte-order mark. Otherwise text that is not Unicode
    /// is taken for Windows-1252 with a warning, or refused if it does not look like that.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Leaves out the calls whose records the data set has already. See [`Expansion::skip_existing`].
    pub fn skip_existing(mut self) -> Self {
        self.skips_existing = true;
        self
    }

    /// Has `observer` told, from time to time, how far an expansion has come.
    pub fn on_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'a) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// Adds the calls of all the inputs to `data`, which may be new or read from a file, and
    /// validates the whole.
    ///
    /// The inputs share their labels, and may come in any order. Every independent fault is found
    /// in the one run.
    pub fn expand<'i>(&self, data: DataSet, inputs: &'i [Input]) -> Expanded<'i> {
        let (contents, mut findings) = self.identify(inputs);
        let observer = self.observer.as_deref().map(|observer| observer as _);
        let meter =
            Meter::start(observer, contents.iter().map(|(_, content)| content.size()).sum());
        let mut expansion = Expansion::new(data, self.catalogue);
        if let Some(zone) = self.conventions.time_zone {
            expansion.set_time_zone(zone.minutes());
        }
        if self.skips_existing {
            expansion.skip_existing();
        }
        if observer.is_some() {
            expansion.on_progress(|bytes| meter.advance(bytes));
        }
        let mut feeder = Feeder {
            forms: Forms::new(self.catalogue, self.template, &self.ignored),
            conventions: self.conventions,
            meter: &meter,
            places: Places::default(),
            started: 0,
            inferred: Vec::new(),
        };
        for (name, content) in &contents {
            findings.extend(formats::feed(&mut feeder, &mut expansion, name, content));
        }
        meter.tell(Progress::Checking);
        let finished = expansion.finish_with_summary();

        let found =
            finished.as_ref().map_or_else(|error| error.findings(), |(data, _)| data.warnings());
        findings.extend(found.iter().map(|finding| feeder.places.settle(finding.clone())));
        let (report, sheets) = (Report::from_iter(findings), feeder.places.sheets);
        let inferred = feeder.inferred;
        let made = finished.ok().filter(|_| report.is_valid());
        Expanded { made, report, sheets, contents, inferred }
    }

    /// The inputs that can be read, by name, and what is wrong with any of them as a whole.
    fn identify<'i>(&self, inputs: &'i [Input]) -> (Vec<(&'i str, Content<'i>)>, Vec<Finding>) {
        let (mut contents, mut findings) = (Vec::new(), Vec::new());
        for Input { name, bytes } in inputs {
            let finding =
                match content::identify(name, bytes, self.encoding, self.template.is_some()) {
                    Ok((content, warning)) => {
                        contents.push((name.as_str(), content));
                        warning
                    }
                    Err(fault) => Some(fault),
                };
            findings.extend(finding.map(|finding| finding.in_file(name.as_str())));
        }
        (contents, findings)
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("template", &self.template.map(Template::name))
            .field("ignored", &self.ignored)
            .field("conventions", &self.conventions)
            .field("encoding", &self.encoding)
            .finish_non_exhaustive()
    }
}
