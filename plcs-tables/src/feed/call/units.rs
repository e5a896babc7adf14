//! Holds a currency's sign, or a unit's name beside a number, against the call's unit.

use super::Call;
use crate::cell::currency;
use plcs_base::wording::excerpt;
use plcs_core::{Code, Entry, Finding};

/// A number that came with a mark.
pub struct Marked {
    parameter: usize,
    column: u32,
    mark: String,
    /// Whether someone wrote it. Otherwise it is only the cell's format.
    is_typed: bool,
    /// The value of a cell that shows it as a percentage.
    percentage: Option<f64>,
}

impl Marked {
    pub fn new(parameter: usize, column: u32, mark: &str, is_typed: bool) -> Self {
        Self { parameter, column, mark: mark.to_owned(), is_typed, percentage: None }
    }

    pub fn percentage(parameter: usize, column: u32, value: f64) -> Self {
        Self { percentage: Some(value), ..Self::new(parameter, column, "%", false) }
    }
}

impl Call<'_> {
    /// The parameter with the unit of a number: `book_value_unit` for `book_value`, or else the template's one unit.
    pub(super) fn unit_of(&self, at: usize) -> Option<usize> {
        let parameters = self.form.template.parameters();
        let named =
            |name: &str| parameters.iter().position(|p| p.name().eq_ignore_ascii_case(name));
        let name = parameters[at].name();
        let stem = name.strip_suffix("_value").unwrap_or(name);
        [
            format!("{name}_unit"),
            format!("{stem}_unit"),
            "unit".to_owned(),
            "unit_class_name".to_owned(),
        ]
        .iter()
        .find_map(|name| named(name))
    }

    pub(super) fn check_marks(&mut self) {
        for Marked { parameter: number, column, mark, is_typed, percentage } in
            std::mem::take(&mut self.marked)
        {
            let Some(at) = self.unit_of(number) else { continue };
            let parameter = &self.form.template.parameters()[at];
            let given = self.values.iter().find(|value| value.parameter == at);
            let unit = match given.map(|value| &value.entry) {
                Some(Entry::Text(unit) | Entry::Exact(unit)) => unit.to_string(),
                _ => match parameter.default() {
                    Some(default) => default,
                    // That the unit is missing is a fault of its own.
                    None => continue,
                },
            };
            let unit = unit.trim_matches('\'');
            if let Some(fraction) = percentage {
                let own = self.values.iter_mut().filter(|value| {
                    value.parameter == number && value.column == column && unit == "Percent"
                });
                // Through text, since multiplying would make 7.000000000000001 of 0.07.
                own.for_each(|own| own.entry = format!("{fraction}e2").parse::<f64>().ok().into());
                continue;
            } else if currency::agrees(&mark, unit) || !is_typed && !currency::is_currency(unit) {
                continue;
            }
            let message = format!(
                "the number is marked {}, which is not known to mean its `{}`, {}",
                excerpt(&mark),
                parameter.name(),
                excerpt(unit)
            );
            let finding = match is_typed {
                true => Finding::error(Code::WrongType, message).with_help(
                    "write the number alone, and its unit in the unit's column".to_owned(),
                ),
                false => Finding::warning(Code::Ambiguous, message)
                    .with_help("correct the unit, or the cell's format".to_owned()),
            };
            self.findings.push((column, finding));
        }
    }
}
