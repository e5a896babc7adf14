//! Finds the table in a grid: its row of headings, and its template.

use super::Feeder;
use super::header::{SEARCHED, best_row, template_column};
use super::instances::Columns;
use super::rows::Table;
use crate::cell::{Broken, Grid};
use crate::form::{Form, INSTANCES, TEMPLATE, squeezed};
use plcs_core::{Code, Expansion, Finding, Template};
use std::ops::ControlFlow;
use std::path::Path;

/// Sheets with these names are passed over without a warning, unless they hold a table.
const NOTES: [&str; 8] =
    ["notes", "note", "readme", "instructions", "help", "about", "cover", "legend"];

pub struct Source<'s> {
    pub file: &'s str,
    pub sheet: Option<&'s str>,
    /// Whether the file has no other sheet that could be the table.
    pub alone: bool,
    pub hidden: bool,
}

/// A table whose template nothing names, and whose headings fit only one.
#[derive(Clone, Debug)]
pub struct Inferred {
    file: String,
    sheet: Option<String>,
    template: &'static Template,
}

impl Inferred {
    /// The name of the input.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The sheet, if the input is a workbook.
    pub fn sheet(&self) -> Option<&str> {
        self.sheet.as_deref()
    }

    /// The template that its rows were read as.
    pub fn template(&self) -> &'static Template {
        self.template
    }
}

impl Feeder<'_> {
    /// Returns whether the grid was taken for a table.
    pub fn add_sheet(
        &mut self,
        expansion: &mut Expansion,
        grid: &dyn Grid,
        source: &Source,
    ) -> bool {
        self.started += 1;
        let id = expansion.add_table(source.file, source.sheet);
        let file = Path::new(source.file).file_name().and_then(|name| name.to_str());
        let by_sheet = source.sheet.and_then(|name| self.forms.titled(name));
        let by_name = by_sheet.or_else(|| self.forms.titled(file?));
        // The option wins, but not over a table that is named after a template and fits it better.
        let forms = [by_name, self.forms.stated()];
        let fit =
            |form: &&Form| best_row(grid, |heading| form.is_own(heading)).map(|row| row.score);
        let form = forms.into_iter().flatten().max_by_key(fit);

        let is_open = by_sheet.is_none() && !source.hidden && (form.is_none() || !source.alone);
        let own = is_open
            .then(|| best_row(grid, |heading| INSTANCES.contains(&&*squeezed(heading))))
            .flatten();
        if let Some((columns, header)) =
            own.and_then(|header| Some((Columns::of(&header, &self.forms)?, header)))
        {
            self.places.sheets.add(source.file, source.sheet, header.headings);
            columns.feed(expansion, id, grid);
            return true;
        }

        let general = best_row(grid, |heading| self.forms.any_has(heading));
        let column = general.as_ref().and_then(|header| template_column(header, form));
        let column = column.filter(|_| !self.forms.ignores(TEMPLATE[0]));
        // The option does not win over one of several sheets whose headings fit another.
        let is_open = form.is_none() || by_name.is_none() && !source.alone;
        let inferred = general.as_ref().filter(|_| is_open && column.is_none() && !source.hidden);
        let inferred = inferred.and_then(|header| {
            self.forms.fitting(header.headings.values().map(|heading| &**heading))
        });
        let inferred =
            inferred.filter(|inferred| form.is_none_or(|form| fit(&form) < fit(inferred)));
        self.inferred.extend(inferred.map(|form| Inferred {
            file: source.file.to_owned(),
            sheet: source.sheet.map(str::to_owned),
            template: form.template,
        }));
        let form = inferred.or(form);
        let is_table = general.as_ref().is_some_and(|header| match header.score {
            0 => false,
            1 => header.headings.len() == 1 && form.is_some_and(|form| fit(&form) == Some(1)),
            _ => true,
        });
        let header = match form {
            Some(form) if column.is_none() => {
                best_row(grid, |heading| form.role(heading).is_some())
            }
            _ => general,
        };
        let headings = header.as_ref().map(|header| header.headings.clone());
        self.places.sheets.add(source.file, source.sheet, headings.unwrap_or_default());

        let mut report = |row, finding| expansion.report(id, row, 0, finding);
        let is_meant = is_table || by_sheet.is_some();
        if source.hidden || !source.alone && !is_meant {
            let is_notes = source.sheet.is_some_and(|name| NOTES.contains(&&*squeezed(name)));
            let why = match source.hidden {
                true => is_meant.then_some("it is hidden"),
                false => {
                    (!is_notes).then_some("neither its name nor its headings are a template's")
                }
            };
            if let Some(why) = why {
                report(
                    0,
                    Finding::warning(
                        Code::Unsupported,
                        format!("the sheet is not read, since {why}"),
                    ),
                );
            }
            return false;
        }
        let fault = match header {
            Some(header) if column.is_some() || form.is_some() && header.score > 0 => {
                if let Some(row) = self.table_above(grid, header.row) {
                    let message = format!(
                        "this looks like another table, but the rows above the headings in row {} \
                         are not read",
                        header.row
                    );
                    let help = "give each table a sheet or a file of its own".to_owned();
                    report(row, Finding::warning(Code::Ambiguous, message).with_help(help));
                }
                Table::new(self, id, grid, &header, form, column).feed(expansion);
                return true;
            }
            None => {
                Finding::error(Code::WrongFormat, "there are no headings and no rows: it is empty")
            }
            Some(header) => match form {
                Some(form) => {
                    let name = form.template.name();
                    let message = format!(
                        "none of the first {SEARCHED} rows has headings that are parameters of \
                         {name}"
                    );
                    Finding::error(Code::WrongFormat, message)
                        .with_help(format!("`plcs show {name} --format csv` prints them"))
                }
                None => {
                    let named = if source.sheet.is_some() { "sheet" } else { "file" };
                    let how =
                        format!("add a `template` column, or name the {named} after the template");
                    self.forms.no_template(header.headings.values().map(|heading| &**heading), &how)
                }
            },
        };
        match grid.scan(&mut |_| ControlFlow::Continue(())) {
            Err(Broken(row, column, cause)) => expansion.report(id, row, column, cause),
            Ok(()) => report(0, fault),
        }
        true
    }

    /// A row of headings that has rows of its own between it and row `headings`.
    fn table_above(&self, grid: &dyn Grid, headings: u32) -> Option<u32> {
        let (mut candidate, mut found) = (None, None);
        let _ = grid.scan(&mut |line| {
            if line.number >= headings {
                return ControlFlow::Break(());
            }
            found = found.or(candidate);
            let texts = line.cells.iter().filter_map(|(_, cell)| cell.as_text());
            let known = texts.filter(|text| self.forms.any_has(text)).count();
            candidate = (known > 1 && known * 2 > line.cells.len()).then_some(line.number);
            ControlFlow::Continue(())
        });
        found
    }
}
