//! Gathers the arguments of one call, with where each stands and what is wrong with them.

use super::places::Place;
use crate::report::{Code, Finding};
use crate::template::{Parameter, ParameterId, ParameterSet, Template};
use crate::value::Given;
use plcs_base::wording::{excerpt, nearest};

pub(super) struct Arguments<'v> {
    pub template: &'static Template,
    pub place: Place,
    pub values: Vec<Given<'v>>,
    pub places: Vec<Option<Place>>,
    pub faults: Vec<(Place, Finding)>,
    /// Those that could not be read, and those that a misspelt name probably meant.
    excused: ParameterSet,
    /// The parameter after the last one named. Arguments mostly come in order.
    next: ParameterId,
}

impl<'v> Arguments<'v> {
    pub fn new(template: &'static Template, place: Place) -> Self {
        let count = template.declared;
        let (values, places) = (vec![Given::Absent; count], vec![None; count]);
        Self {
            template,
            place,
            values,
            places,
            faults: Vec::new(),
            excused: ParameterSet::EMPTY,
            next: ParameterId(0),
        }
    }

    /// The parameter of this name. If there is none, that is a fault at `place`.
    #[inline]
    pub fn position(&mut self, name: &str, place: Place) -> Option<ParameterId> {
        let template = self.template;
        let in_order =
            template.parameters().get(self.next.index()).is_some_and(|next| next.name == name);
        let position = in_order.then_some(self.next).or_else(|| template.parameter_named(name));
        match position {
            Some(at) => self.next = ParameterId(at.0 + 1),
            None => {
                let (fault, meant) = unknown_parameter(template, name);
                self.faults.push((place, fault));
                meant.into_iter().for_each(|at| self.excused.insert(at));
            }
        }
        position
    }

    /// A list gains the value, or its members. `Err(None)` is a value whose fault has been reported already.
    #[inline]
    pub fn set(
        &mut self,
        at: ParameterId,
        place: Place,
        value: Result<Given<'v>, Option<Finding>>,
    ) {
        let name = self.template.parameters[at].name;
        let is_list = self.template.parameters[at].list;
        if self.places[at].replace(place).is_some() && !is_list {
            let fault = Finding::error(Code::Repeated, format!("`{name}` is given twice"));
            return self.faults.push((place, fault));
        }
        match value {
            Ok(value) if is_list && let Given::List(members) = &mut self.values[at] => {
                members.extend_from_slice(value.members())
            }
            Ok(value) if is_list => self.values[at] = Given::list(value.members().iter().cloned()),
            Ok(value) => self.values[at] = value,
            Err(fault) => {
                self.excused.insert(at);
                self.faults.extend(fault.map(|fault| (place, fault.about(name))));
            }
        }
    }

    /// `None` if the call can run. Otherwise the arguments that have no value but count as given,
    /// so that their absence is not reported too.
    pub fn refused(&self) -> Option<ParameterSet> {
        let lacking = self.excused.iter().filter(|&at| self.values[at] == Given::Absent);
        (!self.excused.is_empty() || !self.faults.is_empty()).then(|| lacking.collect())
    }
}

/// The error, and the position of the parameter that was probably meant.
fn unknown_parameter(template: &Template, name: &str) -> (Finding, Option<ParameterId>) {
    let near = nearest(name, template.parameters().iter().map(Parameter::name));
    let help = near.map_or_else(
        || format!("`plcs show {}` lists them", template.name),
        |near| format!("did you mean `{near}`?"),
    );
    let finding = Finding::error(
        Code::UnknownArgument,
        format!("{} has no parameter `{}`", template.name, excerpt(name)),
    );
    (finding.with_help(help), near.and_then(|near| template.parameter_named(near)))
}
