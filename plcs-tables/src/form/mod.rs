//! What the names in a table mean: headings for each template, and the names of files and sheets.

mod set;

pub use set::ParameterSet;

use crate::cell::dates::Precision;
use plcs_base::wording::{excerpt, nearest};
use plcs_core::{Catalogue, Code, Finding, Moment, Template};
use std::cell::OnceCell;
use std::collections::{BTreeMap, HashSet};

/// The headings that are not parameters. The second of each pair is for templates that have taken the first.
pub const TEMPLATE: [&str; 2] = ["template", "plcs:template"];
pub const LABEL: [&str; 2] = ["label", "plcs:label"];

/// Starts the heading of a column with labels for one reference.
pub const LABEL_OF: &str = "label of ";

/// The headings of a table of instances that no template explains.
pub const INSTANCES: [&str; 4] = ["label", "entity", "attribute", "value"];

/// Starts the label of the example row in a blank workbook.
pub const EXAMPLE: &str = "example ";

/// Excel cuts the name of a sheet to this many characters.
pub const SHEET_NAME: usize = 31;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Parameter(usize),
    /// A date, perhaps with its time, for one of the form's moments.
    Date(usize),
    /// The time of one of the form's moments, perhaps with its date.
    Time(usize),
    Label,
    /// A label for the reference that the heading names.
    LabelOf,
    Template,
    Ignored,
}

/// The headings that a template's table may have.
pub struct Form {
    pub template: &'static Template,
    pub moments: Vec<Moment>,
    /// By their squeezed names, each with its usual spelling.
    headings: BTreeMap<String, (String, Role)>,
}

pub struct Forms<'a> {
    catalogue: &'a Catalogue,
    /// For rows that name no template. It need not be in the catalogue.
    stated: Option<&'static Template>,
    ignored: Vec<String>,
    /// Made on first use, so that calls files pay nothing for them.
    forms: OnceCell<BTreeMap<&'static str, Form>>,
    headings: OnceCell<HashSet<String>>,
}

impl<'a> Forms<'a> {
    pub fn new(
        catalogue: &'a Catalogue,
        stated: Option<&'static Template>,
        ignored: &[String],
    ) -> Self {
        let ignored = ignored.iter().map(|heading| squeezed(heading)).collect();
        Self { catalogue, stated, ignored, forms: OnceCell::new(), headings: OnceCell::new() }
    }

    /// The template that the caller gave for rows that name none.
    pub fn stated(&self) -> Option<&Form> {
        self.all().get(self.stated?.name())
    }

    /// The template that a cell names.
    pub fn named(&self, name: &str) -> Result<&Form, Finding> {
        let found = self.catalogue.find(name).map(|template| &self.all()[template.name()]);
        found.or_else(|fault| self.spelt(name).ok_or(fault))
    }

    /// The template in a file's or a sheet's name, such as `Fleet - Representing part (2).csv`.
    pub fn titled(&self, title: &str) -> Option<&Form> {
        let mut pieces = title.split(['.', '(']).flat_map(|piece| piece.split(" - "));
        pieces.find_map(|piece| self.spelt(piece)).or_else(|| {
            let start = (title.chars().count() == SHEET_NAME).then(|| squeezed(title))?;
            let mut longer = self
                .all()
                .values()
                .filter(|form| squeezed(form.template.name()).starts_with(&start));
            longer.next().filter(|_| longer.next().is_none())
        })
    }

    pub fn any_has(&self, heading: &str) -> bool {
        let all = || self.all().values().flat_map(|form| form.headings.keys().cloned()).collect();
        self.headings.get_or_init(all).contains(&squeezed(heading))
    }

    pub fn ignores(&self, heading: &str) -> bool {
        !self.ignored.is_empty() && self.ignored.contains(&squeezed(heading))
    }

    /// The only template that has the most of these headings, if that is nearly all of them and
    /// they give all that it needs.
    pub fn fitting<'h>(&self, headings: impl Iterator<Item = &'h str>) -> Option<&Form> {
        let headings: Vec<&str> = headings.filter(|heading| !self.ignores(heading)).collect();
        let known = |form: &Form| headings.iter().filter(|heading| form.is_own(heading)).count();
        let most = self.all().values().map(known).max()?;
        let is_complete = |form: &&Form| {
            let roles = headings.iter().filter_map(|heading| form.role(heading));
            let reached = roles.fold(ParameterSet::EMPTY, |all, role| all | form.reach(role));
            let mut parameters = form.template.parameters().iter().enumerate();
            parameters.all(|(at, parameter)| !parameter.is_mandatory() || reached.contains(at))
        };
        let mut best = self.all().values().filter(|form| known(form) == most).filter(is_complete);
        best.next().filter(|_| most > 1 && most * 2 > headings.len() && best.next().is_none())
    }

    /// The error for rows that have no template, with the one that their headings suggest.
    pub fn no_template<'h>(
        &self,
        headings: impl Iterator<Item = &'h str> + Clone,
        how: &str,
    ) -> Finding {
        let fit = |form: &&Form| {
            let known = headings.clone().filter(|heading| form.is_own(heading)).count();
            (known, std::cmp::Reverse(form.template.parameters().len()))
        };
        let name = self.all().values().max_by_key(fit).filter(|form| fit(form).0 > 1);
        let name = name.map_or("NAME", |form| form.template.name());
        Finding::error(Code::UnknownTemplate, "nothing says which template this is for")
            .with_help(format!("give `--template {name}`, {how}"))
    }

    fn spelt(&self, name: &str) -> Option<&Form> {
        let name = squeezed(name);
        self.all().values().find(|Form { template, .. }| {
            let names = [Some(template.name()), Some(template.rust_name()), template.short_name()];
            names.into_iter().flatten().any(|other| squeezed(other) == name)
        })
    }

    fn all(&self) -> &BTreeMap<&'static str, Form> {
        let templates = || self.catalogue.iter().chain(self.stated);
        self.forms.get_or_init(|| templates().map(|t| (t.name(), Form::new(t))).collect())
    }
}

impl Form {
    pub fn new(template: &'static Template) -> Self {
        let (moments, mut headings) = (template.moments(), BTreeMap::new());
        let mut add = |name: &str, role| {
            headings.entry(squeezed(name)).or_insert((name.to_owned(), role));
        };
        let parameters = || template.parameters().iter().enumerate();
        parameters().for_each(|(at, parameter)| add(parameter.name(), Role::Parameter(at)));
        parameters().for_each(|(at, parameter)| add(parameter.rust_name(), Role::Parameter(at)));
        TEMPLATE.iter().for_each(|name| add(name, Role::Template));
        LABEL.iter().for_each(|name| add(name, Role::Label));
        for (at, moment) in moments.iter().enumerate() {
            let year = template.parameters()[moment.date()[0]].name().to_lowercase();
            let stem = year.strip_suffix("year").or(year.strip_prefix("year")).unwrap_or(&year);
            let stem = stem.trim_matches('_');
            let bare = stem.strip_suffix("date").unwrap_or(stem).trim_end_matches('_');
            let ending = |word| format!("{bare}_{word}").trim_start_matches('_').to_owned();
            for name in [stem.to_owned(), ending("date"), ending("date_time"), ending("timestamp")]
            {
                if !name.is_empty() {
                    add(&name, Role::Date(at));
                }
            }
            if moment.time()[0].is_some() {
                add(&ending("time"), Role::Time(at));
            }
        }
        Self { template, moments, headings }
    }

    pub fn role(&self, heading: &str) -> Option<Role> {
        let exact = self.template.parameters().iter().position(|p| p.name() == heading);
        let known = |name| Some(self.headings.get(&squeezed(name))?.1);
        let date =
            || known(Precision::of_heading(heading).0).filter(|it| matches!(it, Role::Date(_)));
        let label = || heading.starts_with(LABEL_OF).then_some(Role::LabelOf);
        exact.map(Role::Parameter).or_else(|| known(heading)).or_else(date).or_else(label)
    }

    /// The shortest heading for one of its moments, if any is free.
    pub fn date_heading(&self, moment: usize) -> Option<&str> {
        let own = self.headings.values().filter(|(_, role)| *role == Role::Date(moment));
        own.map(|(name, _)| &**name).min_by_key(|name| name.len())
    }

    /// Whether the heading is for the template's parameters.
    pub fn is_own(&self, heading: &str) -> bool {
        !matches!(self.role(heading), None | Some(Role::Label | Role::LabelOf | Role::Template))
    }

    /// The first of `TEMPLATE` or `LABEL`, unless a parameter has that name.
    pub fn free(&self, [usual, other]: [&'static str; 2]) -> &'static str {
        if self.is_own(usual) { other } else { usual }
    }

    /// The parameters that a column can fill.
    pub fn reach(&self, role: Role) -> ParameterSet {
        match role {
            Role::Parameter(at) => ParameterSet::only(at),
            Role::Date(at) | Role::Time(at) => {
                let moment = &self.moments[at];
                let clock = moment.time().into_iter().flatten().chain(moment.zone().parameters());
                moment.date().into_iter().chain(clock).collect()
            }
            _ => ParameterSet::EMPTY,
        }
    }

    /// The error for a heading or a key, and the role that was probably meant.
    pub fn unknown(&self, heading: &str) -> (Finding, Option<Role>) {
        let joined = heading.split_whitespace().collect::<Vec<_>>().join("_");
        let near = nearest(&joined, self.headings.values().map(|(name, _)| &**name));
        let (name, heading) = (self.template.name(), excerpt(heading));
        let first = match near {
            Some(near) => format!("did you mean `{near}`? If not,"),
            None => format!("`plcs show {name}` lists them, and"),
        };
        let finding =
            Finding::error(Code::UnknownArgument, format!("{name} has no parameter `{heading}`"))
                .with_help(format!("{first} `--ignore-column {heading:?}` passes over it"));
        (finding, near.and_then(|near| self.role(near)))
    }
}

/// A name without its letter case, spaces and punctuation. One that has nothing else stays as it is.
pub fn squeezed(name: &str) -> String {
    let letters: String =
        name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    if letters.is_empty() { name.trim().to_owned() } else { letters }
}
