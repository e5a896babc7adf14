//! The rules that span a whole template. Each is a function of its own.

mod values;

pub use values::is_decided;

use crate::mistakes::{Mistakes, advice};
use crate::model::{Source, Template, owner, plain};

pub fn verify(template: &Template, mistakes: &mut Mistakes) {
    every_parameter_is_used(template, mistakes);
    keys_are_parameters(template, mistakes);
    instances_are_references(template, mistakes);
    ordered_names_are_dates(template, mistakes);
    characterizations_are_on_references(template, mistakes);
    values::fit(template, mistakes);
    path_makes_something(template, mistakes);
}

fn every_parameter_is_used(template: &Template, mistakes: &mut Mistakes) {
    let values = || template.body.steps.iter().flat_map(|step| &step.values);
    let is_given = |at: usize| values().any(|given| given.value.source == Source::Parameter(at));
    for (at, parameter) in template.declared().iter().enumerate() {
        // A date is used whole, or else in each part that it always has.
        let value = parameter.inner.filter(|_| parameter.list).unwrap_or(at);
        let parts = template.parameters[value].parts().zip(plcs_base::dates::parts(parameter.ty));
        let mut unused = parts
            .filter(|&(part, declared)| !declared.optional && !is_given(part))
            .map(|(part, _)| part);
        let is_touched = (0..template.parameters.len())
            .any(|inner| owner(&template.parameters, inner) == at && is_given(inner));
        let name = match unused.next() {
            _ if is_given(at) || is_given(value) => continue,
            _ if !is_touched => plain(&parameter.ident),
            Some(part) => template.parameters[part].rust_name(),
            None => continue,
        };
        if !template.body.mentioned.contains(&plain(&parameter.ident)) {
            let message = format!(
                "the path never uses `{name}`, so its argument would be lost; give it to an \
                 attribute or a call, or remove it"
            );
            mistakes.add(&parameter.ident, message);
        }
    }
}

fn keys_are_parameters(template: &Template, mistakes: &mut Mistakes) {
    let names: Vec<String> =
        template.declared().iter().map(|parameter| plain(&parameter.ident)).collect();
    for key in template.constraints.iter().map(|constraint| &constraint.key) {
        for (at, ident) in key.iter().enumerate() {
            let name = plain(ident);
            if template.parameter_position(ident).is_none() {
                mistakes.add(
                    ident,
                    format!(
                        "the key `{name}` is not a parameter; {}",
                        advice(&name, &names, "the parameters are")
                    ),
                );
            } else if template
                .parameter_position(ident)
                .is_some_and(|at| template.parameters[at].list)
            {
                mistakes.add(
                    ident,
                    format!("`{name}` is a list, and a key holds single values; remove it"),
                );
            } else if key[..at].iter().any(|earlier| plain(earlier) == name) {
                mistakes.add(ident, format!("`{name}` is in the key twice; remove one"));
            }
        }
    }
}

fn instances_are_references(template: &Template, mistakes: &mut Mistakes) {
    let names: Vec<&str> =
        template.body.references.iter().map(|reference| &*reference.name).collect();
    for ident in template.constraints.iter().map(|constraint| &constraint.instance) {
        let name = plain(ident);
        if let Some(at) = template.reference_position(ident) {
            if !template.body.references[at].guard.is_empty() {
                mistakes.add(ident, format!("`{name}` is bound in an optional block, and a key needs an instance in every call; name another"));
            }
            continue;
        } else if template.parameter_position(ident).is_some() {
            let advice = "a constraint is about an instance that the path makes; mark its `let` with `#[reference]`, and name that";
            mistakes.add(ident, format!("`{name}` is a parameter, but {advice}"));
            continue;
        } else if template.body.mentioned.contains(&name) {
            continue;
        }
        let is_bound = template
            .body
            .steps
            .iter()
            .any(|step| step.label.as_ref().is_some_and(|label| plain(label) == name));
        let advice = if is_bound || names.is_empty() {
            "mark its `let` with `#[reference]`".to_owned()
        } else {
            advice(&name, &names, "the references are")
        };
        mistakes.add(ident, format!("the instance `{name}` is not a reference; {advice}"));
    }
}

fn ordered_names_are_dates(template: &Template, mistakes: &mut Mistakes) {
    let date = |parameter: &crate::model::Parameter| match plain(&parameter.ident) {
        name if parameter.parts().is_empty() => Some(name.strip_suffix("_year")?.to_owned()),
        name => Some(name),
    };
    let dates: Vec<String> = template.declared().iter().filter_map(date).collect();
    for [earlier, later] in &template.ordered {
        for date in
            [earlier, later].into_iter().filter(|date| template.year_position(date).is_none())
        {
            let name = plain(date);
            mistakes.add(
                date,
                format!(
                    "`{name}` is no `Date` or `Timestamp`, and there is no parameter `{name}_year`; {}",
                    advice(&name, &dates, "the dates are")
                ),
            );
        }
        if earlier == later {
            mistakes.add(later, "a date is never after itself; name another");
        }
    }
}

fn characterizations_are_on_references(template: &Template, mistakes: &mut Mistakes) {
    let names: Vec<&str> =
        template.body.references.iter().map(|reference| &*reference.name).collect();
    for added in template
        .characterizations
        .iter()
        .filter(|added| template.reference_position(&added.on).is_none())
    {
        let name = plain(&added.on);
        mistakes.add(
            &added.on,
            format!(
                "a characterization is added to a reference, and `{name}` is none; {}",
                advice(&name, &names, "the references are")
            ),
        );
    }
}

fn path_makes_something(template: &Template, mistakes: &mut Mistakes) {
    if template.body.steps.is_empty() && template.body.syntax_error.is_none() && mistakes.is_empty()
    {
        mistakes.add(&template.ident, "this path makes nothing; add an instance or a call");
    }
}

#[cfg(test)]
mod tests {
    use crate::mistakes::Mistakes;
    use quote::quote;

    fn messages(item: proc_macro2::TokenStream) -> Vec<String> {
        let mut mistakes = Mistakes::default();
        let template = crate::parse::template(quote!(), item, &mut mistakes).unwrap();
        super::verify(&template, &mut mistakes);
        mistakes.messages()
    }

    #[test]
    fn a_sound_template_has_no_mistakes() {
        let item = quote! {
            #[unique(name = "One", key(r#type), instance = place)]
            fn dock(r#type: Text) {
                #[reference]
                let place = Location { name: r#type };
            }
        };
        assert_eq!(messages(item), [""; 0]);
    }

    #[test]
    fn a_misspelt_use_is_one_mistake() {
        let found = messages(quote! { fn dock(name: Text) { Location { name: nmae }; } });
        assert_eq!(
            found,
            ["`nmae` is neither a parameter nor a `let` above; did you mean `name`?"]
        );
    }

    #[test]
    fn independent_mistakes_are_all_reported() {
        let item = quote! {
            #[unique(name = "One", key(nam), instance = place)]
            fn dock(name: Text) { Location { ..IGNORE }; }
        };
        assert_eq!(messages(item).len(), 3);
    }
}
