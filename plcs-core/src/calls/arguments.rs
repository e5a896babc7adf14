//! Gathers the arguments of one call, with where each stands and what is wrong with them.

use super::places::Place;
use crate::argument::Given;
use crate::{Code, Finding, Parameter, Template};
use plcs_base::wording::{excerpt, nearest};

pub(super) struct Arguments<'v> {
    pub template: &'static Template,
    pub place: Place,
    pub values: Vec<Given<'v>>,
    pub places: Vec<Option<Place>>,
    pub faults: Vec<(Place, Finding)>,
    /// Those that could not be read, and those that a misspelt name probably meant.
    excused: u128,
    /// The parameter after the last one named. Arguments mostly come in order.
    next: usize,
}

impl<'v> Arguments<'v> {
    pub fn new(template: &'static Template, place: Place) -> Self {
        let count = template.parameters.len();
        let (values, places) = (vec![Given::Absent; count], vec![None; count]);
        Self { template, place, values, places, faults: Vec::new(), excused: 0, next: 0 }
    }

    /// The parameter of this name. If there is none, that is a fault at `place`.
    #[inline]
    pub fn position(&mut self, name: &str, place: Place) -> Option<usize> {
        let template = self.template;
        let in_order = template.parameters.get(self.next).is_some_and(|next| next.name == name);
        let position = in_order.then_some(self.next).or_else(|| template.parameter_position(name));
        match position {
            Some(at) => self.next = at + 1,
            None => {
                let (fault, meant) = unknown_parameter(template, name);
                self.faults.push((place, fault));
                meant.into_iter().for_each(|at| self.excused |= 1 << at);
            }
        }
        position
    }

    /// `Err(None)` is a value whose fault has been reported already.
    #[inline]
    pub fn set(&mut self, at: usize, place: Place, value: Result<Given<'v>, Option<Finding>>) {
        let name = self.template.parameters[at].name;
        if self.places[at].replace(place).is_some() {
            let fault = Finding::error(Code::Repeated, format!("`{name}` is given twice"));
            return self.faults.push((place, fault));
        }
        match value {
            Ok(value) => self.values[at] = value,
            Err(fault) => {
                self.excused |= 1 << at;
                self.faults.extend(fault.map(|fault| (place, fault.about(name))));
            }
        }
    }

    /// `None` if the call can run. Otherwise the arguments that have no value but count as given,
    /// so that their absence is not reported too.
    pub fn refused(&self) -> Option<u128> {
        let lacking = crate::template::pattern::bits(self.excused)
            .filter(|&at| self.values[at] == Given::Absent);
        (self.excused != 0 || !self.faults.is_empty())
            .then(|| lacking.fold(0, |all, at| all | 1 << at))
    }
}

/// The error, and the position of the parameter that was probably meant.
fn unknown_parameter(template: &Template, name: &str) -> (Finding, Option<usize>) {
    let near = nearest(name, template.parameters.iter().map(Parameter::name));
    let help = near.map_or_else(
        || format!("`plcs show {}` lists them", template.name),
        |near| format!("did you mean `{near}`?"),
    );
    let finding = Finding::error(
        Code::UnknownArgument,
        format!("{} has no parameter `{}`", template.name, excerpt(name)),
    );
    (finding.with_help(help), near.and_then(|near| template.parameter_position(near)))
}
