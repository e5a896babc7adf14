//! The columns of one template's sheet, and the cells of a call in them.

use super::book::{Heading, Kind, Sheet, Value};
use crate::cell::dates::{Precision, Stamp, Time};
use crate::cell::{numbers, text};
use crate::form::{Form, LABEL, LABEL_OF, ParameterSet, TEMPLATE};
use crate::writer::spelling::{Speller, Spelling};
use jiff::civil::Date;
use plcs_core::{Datum, Moment, Parameter, Record, ReferenceData, SchemaType, Sort, Template};
use std::collections::{BTreeMap, BTreeSet};

/// A spreadsheet keeps so many digits of a number.
const DIGITS: usize = 15;
/// A sheet that goes on in another has this much less room for its name.
const ROOM_FOR_A_COUNT: &str = "_____";

/// What the calls of a template need of their sheet.
pub struct Survey {
    form: Form,
    /// For each moment, how many times have each precision. `None` if one cell cannot hold some call's parts.
    precisions: Vec<Option<BTreeMap<Option<Precision>, usize>>>,
    /// The instances other than references that have labels.
    inner: BTreeSet<String>,
    rows: usize,
    has_empty_row: bool,
}

pub struct Layout {
    form: Form,
    columns: Vec<Column>,
}

enum Column {
    Template,
    Label,
    Parameter(usize),
    /// One of the form's moments, with the precision of its date cells. Other times are text.
    Moment(usize, Option<Precision>),
    LabelOf(String),
}

/// The value of each parameter, and whether it is the default.
pub type Arguments<'r> = Vec<Option<(&'r Datum<'r>, bool)>>;

impl Survey {
    pub fn new(template: &'static Template) -> Self {
        let form = Form::new(template);
        let parts = |moment: &Moment| -> ParameterSet {
            moment.date().into_iter().chain(moment.time().into_iter().flatten()).collect()
        };
        let is_own = |(at, moment): (usize, &Moment)| {
            let sharers =
                form.moments.iter().filter(|other| !(parts(other) & parts(moment)).is_empty());
            (sharers.count() == 1 && form.date_heading(at).is_some()).then(BTreeMap::new)
        };
        let precisions = form.moments.iter().enumerate().map(is_own).collect();
        Self { form, precisions, inner: BTreeSet::new(), rows: 0, has_empty_row: false }
    }

    pub fn note(&mut self, record: &Record) {
        let arguments = arguments(self.form.template, record);
        for (moment, counts) in self.form.moments.iter().zip(&mut self.precisions) {
            match (stamp(moment, &arguments), counts.as_mut()) {
                (Ok(Some(stamp)), Some(counts)) => {
                    *counts.entry(stamp.time.map(precision)).or_default() += 1
                }
                (Err(InParts), _) => *counts = None,
                _ => {}
            }
        }
        let inner = record.named_references().filter(|(name, _)| name.contains('['));
        self.inner.extend(inner.map(|(name, _)| name.to_owned()));
        self.has_empty_row |= arguments.iter().flatten().all(|&(_, is_default)| is_default);
        self.rows += 1;
    }

    /// Without any calls, it is that of a blank sheet.
    pub fn into_layout(self) -> Layout {
        let Self { form, precisions, inner, rows, has_empty_row } = self;
        let (template, mut columns) = (form.template, Vec::new());
        let name = [template.name(), if rows > 1_000_000 { ROOM_FOR_A_COUNT } else { "" }].concat();
        columns.extend((has_empty_row || !Sheet::can_be_named(&name)).then_some(Column::Template));
        columns.extend((rows == 0).then_some(Column::Label));
        for at in 0..template.parameters().len() {
            let has_it = |(_, (moment, _)): &(usize, (&Moment, _))| {
                moment.date().contains(&at) || moment.time().contains(&Some(at))
            };
            match form.moments.iter().zip(&precisions).enumerate().find(has_it) {
                Some((position, (moment, Some(counts)))) if moment.date()[0] == at => {
                    let commonest = counts
                        .iter()
                        .filter(|(it, _)| it.is_some())
                        .max_by_key(|(_, count)| **count);
                    let otherwise =
                        moment.time()[0].filter(|_| counts.is_empty()).map(|_| Precision::Second);
                    columns
                        .push(Column::Moment(position, commonest.map_or(otherwise, |(&it, _)| it)));
                }
                Some((_, (_, Some(_)))) => {}
                _ => columns.push(Column::Parameter(at)),
            }
        }
        let references =
            template.references().iter().map(|it| it.name().to_owned()).filter(|_| rows > 0);
        columns.extend(references.chain(inner).map(Column::LabelOf));
        Layout { form, columns }
    }
}

impl Layout {
    pub fn sheet(&self, classes: &ReferenceData) -> Sheet {
        let (form, template) = (&self.form, self.form.template);
        let heading = |column: &Column| match *column {
            Column::Template => Heading::text(form.free(TEMPLATE), "The row's template."),
            Column::Label => Heading::text(
                form.free(LABEL),
                "A name for the row, by which cells of any sheet can refer to it. Its identifier will do as well.",
            ),
            Column::Parameter(at) => parameter_heading(&template.parameters()[at], classes),
            Column::Moment(at, precision) => {
                let (name, year) = (
                    form.date_heading(at).unwrap_or_default(),
                    &template.parameters()[form.moments[at].date()[0]],
                );
                let what = if form.moments[at].time()[0].is_some() {
                    "A date with its time"
                } else {
                    "A date"
                };
                let note = format!(
                    "{what}, for {} and the parts that go with it.\n{}",
                    year.name(),
                    prose(year.description())
                );
                let name = [name, precision.map_or("", Precision::suffix)].concat();
                Heading {
                    kind: Kind::Date(precision),
                    is_mandatory: year.is_mandatory(),
                    ..Heading::text(&name, &note)
                }
            }
            Column::LabelOf(ref name) => {
                let own = template.references().iter().find(|it| it.name() == name);
                let about = own.map(|it| prose(it.description())).unwrap_or_default();
                let note = format!(
                    "The name by which cells of any sheet refer to this instance of the row. A new row can do without.\n{about}"
                );
                Heading::text(&format!("{LABEL_OF}{name}"), &note)
            }
        };
        Sheet::new(template.name(), self.columns.iter().map(heading).collect())
    }

    pub fn row(&self, speller: Speller, record: &Record) -> Vec<Value> {
        let label_of = |name: &str| {
            let (_, label) = record.named_references().find(|(own, _)| *own == name)?;
            Some(speller.label(label).into_owned())
        };
        self.cells(speller, &arguments(self.form.template, record), label_of)
    }

    /// `label_of` gives the label of a reference, and for "" that of the row.
    pub fn cells(
        &self,
        speller: Speller,
        arguments: &Arguments,
        label_of: impl Fn(&str) -> Option<String>,
    ) -> Vec<Value> {
        let template = self.form.template;
        let label = |name: &str| {
            label_of(name)
                .map_or(Value::Empty, |it| Value::Text(text::kept(&it, false).into_owned()))
        };
        let cell = |column: &Column| match *column {
            Column::Template => Value::Text(template.name().to_owned()),
            Column::Label => label(""),
            Column::LabelOf(ref name) => label(name),
            Column::Parameter(at) => match arguments[at] {
                Some((value, false)) => argument_cell(speller, &template.parameters()[at], value),
                _ => Value::Empty,
            },
            Column::Moment(at, wanted) => {
                let moment = &self.form.moments[at];
                let needs_hour =
                    moment.time()[0].is_some_and(|hour| template.parameters()[hour].is_mandatory());
                stamp(moment, arguments)
                    .ok()
                    .flatten()
                    .map_or(Value::Empty, |it| date_cell(it, wanted, needs_hour))
            }
        };
        self.columns.iter().map(cell).collect()
    }
}

fn arguments<'r>(template: &Template, record: &'r Record) -> Arguments<'r> {
    let mut fields = record.fields().iter().peekable();
    let argument = |parameter: &Parameter| fields.next_if(|field| field.name() == parameter.name());
    template
        .parameters()
        .iter()
        .map(argument)
        .map(|it| it.map(|it| (it.value(), it.is_default())))
        .collect()
}

fn parameter_heading(parameter: &Parameter, classes: &ReferenceData) -> Heading {
    let ty = parameter.schema_type();
    let mut note = vec![prose(parameter.description())];
    note.extend(
        (ty.sort() == Sort::Instance)
            .then(|| format!("The identifier or the label of: {}.", ty.name())),
    );
    note.extend(parameter.is_list().then(|| "A list, with a member on each line.".to_owned()));
    note.push(match parameter.default() {
        Some(default) => format!("If it is empty: {default}"),
        None if parameter.is_mandatory() => "Mandatory.".to_owned(),
        None => "Optional.".to_owned(),
    });
    let roots = parameter.subclass_of().iter();
    let allowed: BTreeSet<&str> =
        roots.flat_map(|&root| classes.subclasses(root).into_iter().chain([root])).collect();
    let choices = allowed.into_iter().map(str::to_owned).chain(ty.values());
    Heading {
        kind: match ty.sort() {
            _ if parameter.is_list() => Kind::Text,
            _ if ty == SchemaType::DATE => Kind::Date(None),
            Sort::Integer | Sort::Real | Sort::Typed => Kind::Number,
            _ => Kind::Text,
        },
        is_mandatory: parameter.is_mandatory(),
        choices: choices.filter(|_| !parameter.is_list()).collect(),
        ..Heading::text(parameter.name(), note.join("\n").trim())
    }
}

/// A doc comment on one line.
fn prose(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn argument_cell(speller: Speller, parameter: &Parameter, value: &Datum) -> Value {
    let ty = parameter.schema_type();
    if let Datum::List(members) = value {
        return Value::Text(speller.list(members, ty));
    }
    match speller.value(value) {
        Spelling::Unset => Value::Empty,
        Spelling::Text(text)
            if ty == SchemaType::DATE
                && let Ok(date) = text.parse() =>
        {
            date_cell(Stamp { date: Some(date), time: None }, None, false)
        }
        Spelling::Text(text) => {
            Value::Text(text::kept(&text, parameter.is_optional()).into_owned())
        }
        Spelling::Bare(text) => match text.parse::<f64>() {
            Ok(number)
                if fits_a_cell(number) && (ty.sort() != Sort::Integer || text.len() <= DIGITS) =>
            {
                Value::Number(number)
            }
            // With an exponent, the point cannot be taken for a mark of thousands.
            Ok(number) if ty.sort() != Sort::Integer => Value::Text(format!("{number:e}")),
            _ => Value::Text(text),
        },
    }
}

fn fits_a_cell(number: f64) -> bool {
    let is_short = format!("{number:.*e}", DIGITS - 1).parse() == Ok(number);
    number.to_bits() == 0 || is_short && (1e-300..1e300).contains(&number.abs())
}

/// The parts of a date make none that one cell could give back.
struct InParts;

fn stamp(moment: &Moment, arguments: &Arguments) -> Result<Option<Stamp>, InParts> {
    let mut parts = moment.date().into_iter().chain(moment.time().into_iter().flatten());
    if parts.all(|at| arguments[at].is_none_or(|(_, is_default)| is_default)) {
        return Ok(None);
    }
    let number = |at: usize| match *arguments[at]?.0 {
        Datum::Integer(value) => Some(value as f64),
        Datum::Real(value) => Some(value),
        _ => None,
    };
    let [year, month, day] = moment.date().map(|at| number(at).unwrap_or_default());
    let date = Date::new(year as i16, month as i8, day as i8)
        .ok()
        .filter(|it| it.year() >= 1000)
        .ok_or(InParts)?;
    let time = match moment.time().map(|at| number(at?)) {
        [None, None, None] => None,
        [Some(hour), minute, second] if minute.is_some() || second.is_none() => {
            Some(Time { hour: hour as i64, minute: minute.map(|it| it as i64), second, zone: None })
        }
        _ => return Err(InParts),
    };
    let stamp = Stamp { date: Some(date), time };
    let is_ordinary = time.is_none_or(|it| {
        it.second.is_none_or(|second| second.fract() == 0.0 && second < 60.0) && it.minute.is_some()
    });
    match is_ordinary
        || Stamp::parse(&stamp_text(stamp), None, || None).is_ok_and(|read| read == stamp)
    {
        true => Ok(Some(stamp)),
        false => Err(InParts),
    }
}

fn precision(time: Time) -> Precision {
    match (time.minute, time.second) {
        (_, Some(_)) => Precision::Second,
        (Some(_), None) => Precision::Minute,
        (None, None) => Precision::Hour,
    }
}

/// A date cell if that is read back as just this in a column of the `wanted` precision, and otherwise text.
fn date_cell(stamp: Stamp, wanted: Option<Precision>, needs_hour: bool) -> Value {
    let cell = || {
        // Spreadsheets disagree about the days before this one.
        let date = stamp.date.filter(|&date| date >= jiff::civil::date(1900, 3, 1))?;
        let Some(time) = stamp.time else { return Some(Value::Date(date.into(), None)) };
        let (minute, second) = (time.minute.unwrap_or(0), time.second.unwrap_or(0.0));
        let read = Time { minute: Some(minute), second: Some(second), ..time }.to(wanted?);
        let clock = jiff::civil::Time::new(time.hour as i8, minute as i8, second as i8, 0).ok()?;
        let is_exact = read == time && second.fract() == 0.0 && (needs_hour || !time.is_midnight());
        is_exact.then(|| Value::Date(date.to_datetime(clock), Some(precision(time))))
    };
    cell().unwrap_or_else(|| Value::Text(stamp_text(stamp)))
}

fn stamp_text(Stamp { date, time }: Stamp) -> String {
    let mut text = date.map(|date| date.to_string()).unwrap_or_default();
    if let Some(Time { hour, minute, second, .. }) = time {
        text += &format!("{}{hour:02}", if minute.is_some() { ' ' } else { 'T' });
        text.extend(minute.map(|minute| format!(":{minute:02}")));
        text.extend(
            second.map(|it| format!(":{}{}", if it < 10.0 { "0" } else { "" }, numbers::spelt(it))),
        );
    }
    text
}
