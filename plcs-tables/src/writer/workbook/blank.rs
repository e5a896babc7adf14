//! A workbook to fill in, with a sheet for each template and for what its references need.

use super::book::Book;
use super::layout::Survey;
use crate::form::EXAMPLE;
use crate::writer::spelling::Speller;
use plcs_core::{
    Catalogue, Datum, Parameter, Reference, ReferenceData, SchemaType, Sort, Template,
};
use std::io::{self, Write};

/// Where a select admits one of these, it makes a more telling sheet than others.
const FAMILIAR: [&str; 4] = ["Part", "Organization", "Location", "Activity_actual"];

/// Writes a workbook to fill in, as `plcs show NAME... --format xlsx` does.
///
/// It has a sheet for each of `templates`, and for the templates of `catalogue` that make what they refer to.
/// Each sheet has an example row, and drop-down lists of the `classes` that its parameters allow.
///
/// # Errors
///
/// If `writer` fails. With [`io::ErrorKind::InvalidInput`] if there are no templates.
pub fn write_blank_xlsx(
    writer: impl Write,
    templates: &[&'static Template],
    catalogue: &Catalogue,
    classes: &ReferenceData,
) -> io::Result<()> {
    if templates.is_empty() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "a workbook needs a template"));
    }
    let (mut book, mut sheets, mut all) = (Book::new(), Vec::new(), Vec::new());
    templates.iter().for_each(|&template| add(&mut all, template));
    while let Some(&template) = all.get(sheets.len()) {
        let mut texts: Vec<Vec<String>> =
            template.parameters().iter().map(Parameter::example_or_stand_in).collect();
        for (parameter, text) in template.parameters().iter().zip(&mut texts) {
            // A reference that is optional gets a sheet only in the templates that were asked for.
            if parameter.schema_type().sort() == Sort::Instance
                && (!text.is_empty() || sheets.len() < templates.len())
            {
                let provider = provider(parameter.schema_type(), template, &all, catalogue);
                provider.into_iter().for_each(|(template, _)| add(&mut all, template));
                let label = provider
                    .map(|(template, it)| format!("{EXAMPLE}{}.{}", template.name(), it.name()));
                *text = Vec::from_iter(label.filter(|_| !text.is_empty()));
            }
        }
        let values: Vec<Option<Datum>> =
            template.parameters().iter().zip(&texts).map(example).collect();
        let layout = Survey::new(template).into_layout();
        let mut sheet = layout.sheet(classes);
        let arguments =
            values.iter().map(|value| value.as_ref().map(|value| (value, false))).collect();
        let label = |_: &str| Some(format!("{EXAMPLE}{}", template.name()));
        book.add_row(&mut sheet, layout.cells(Speller::default(), &arguments, label))?;
        sheets.push(sheet);
    }
    book.save(writer, sheets.into_iter())
}

fn add(all: &mut Vec<&'static Template>, template: &'static Template) {
    all.extend(all.iter().all(|other| other.name() != template.name()).then_some(template));
}

fn example<'t>((parameter, texts): (&Parameter, &'t Vec<String>)) -> Option<Datum<'t>> {
    let one = |text: &'t String| {
        Datum::parse(text, parameter.schema_type()).unwrap_or(Datum::Text(text.into()))
    };
    let first = texts.first()?;
    Some(if parameter.is_list() {
        Datum::List(texts.iter().map(one).collect())
    } else {
        one(first)
    })
}

/// The template that best makes an instance of `ty` for `user`, with the reference to that.
fn provider(
    ty: SchemaType,
    user: &Template,
    chosen: &[&'static Template],
    catalogue: &Catalogue,
) -> Option<(&'static Template, &'static Reference)> {
    let needs = |template: &Template| {
        let references =
            template.parameters().iter().filter(|it| it.schema_type().sort() == Sort::Instance);
        references.filter(|it| it.is_mandatory()).map(Parameter::schema_type).collect::<Vec<_>>()
    };
    let makes = |template: &Template, ty: SchemaType| {
        template.references().iter().any(|it| is_admitted(ty, it))
    };
    let position =
        |template: &Template| chosen.iter().position(|other| other.name() == template.name());
    // A further one that needs the like of what it makes, or any that needs what the user makes, would go round in a circle.
    let is_basic = |template: &&'static Template| {
        let is_circular =
            |need| makes(user, need) || position(template).is_none() && makes(template, need);
        template.name() != user.name() && !needs(template).into_iter().any(is_circular)
    };
    let offers =
        chosen.iter().copied().chain(catalogue.iter()).filter(is_basic).flat_map(|template| {
            template
                .references()
                .iter()
                .filter(|it| is_admitted(ty, it))
                .map(move |it| (template, it))
        });
    offers.min_by_key(|&(template, reference)| {
        (
            position(template).unwrap_or(usize::MAX),
            // DEXlib calls the templates so that are there to make something.
            !template.name().starts_with("representing"),
            FAMILIAR
                .iter()
                .position(|&name| template.references().iter().any(|it| it.type_name() == name))
                .unwrap_or(usize::MAX),
            template.references().iter().position(|it| it.name() == reference.name()),
            needs(template).len(),
            template.parameters().len(),
        )
    })
}

fn is_admitted(ty: SchemaType, reference: &Reference) -> bool {
    !reference.is_optional()
        && SchemaType::named(reference.type_name()).is_some_and(|entity| ty.admits(entity))
}
