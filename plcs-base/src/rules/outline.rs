//! Holds the instances of a path to the rules, before any argument is known.
//!
//! A rule is evaluated as on real instances. If it had to ask about something that only a call
//! can tell, its verdict does not count. So what is reported is broken by every call.

use super::operand::{Handle, Logical, Operand, Population};
use super::table::RULES;
use crate::calendar;
use crate::literal::Literal;
use crate::parameters::ParameterSet;
use crate::schema::{self, Form, TypeId, id};
use std::cell::Cell;

/// The value of an attribute, as far as the path tells.
#[derive(Clone, PartialEq)]
pub enum Symbol<'a> {
    Unset,
    /// Anything, or nothing.
    Unknown,
    /// Something of this type. Equal numbers stand for one value.
    Given(usize, TypeId),
    Literal(Literal<'a>),
    /// A position among the instances of the outline.
    Instance(usize),
    List(Vec<Symbol<'a>>),
}

pub struct Made<'a> {
    pub entity: TypeId,
    pub guard: ParameterSet,
    /// The attributes that are not here are unset.
    pub values: Vec<(&'static str, Symbol<'a>)>,
    /// Whether something outside the outline may refer to it.
    pub escapes: bool,
}

/// A rule that an instance breaks whenever it is made.
pub struct Breach {
    pub instance: usize,
    pub message: String,
}

struct Outline<'a> {
    instances: &'a [Made<'a>],
    /// Every value that has a handle: the instances, `Unset`, `Unknown`, and then the attributes and their members.
    symbols: Vec<&'a Symbol<'a>>,
    has_guessed: Cell<bool>,
}

pub fn breaches(instances: &[Made]) -> Vec<Breach> {
    let first: Vec<Symbol> = (0..instances.len())
        .map(Symbol::Instance)
        .chain([Symbol::Unset, Symbol::Unknown])
        .collect();
    let values = instances
        .iter()
        .flat_map(|made| &made.values)
        .flat_map(|(_, value)| [value].into_iter().chain(value.members()));
    let outline = Outline {
        instances,
        symbols: first.iter().chain(values).collect(),
        has_guessed: Cell::new(false),
    };
    let of = |instance| {
        outline.faults(instance).into_iter().map(move |message| Breach { instance, message })
    };
    (0..instances.len()).flat_map(of).collect()
}

impl<'a> Symbol<'a> {
    /// The value of an attribute that a path gives these values or members.
    pub fn of(slot: &schema::Slot, mut given: Vec<Self>) -> Self {
        match slot.domain.bounds {
            _ if given.contains(&Self::Unknown) => Self::Unknown,
            Some(_) if !given.is_empty() || !slot.optional => Self::List(given),
            _ => given.pop().unwrap_or(Self::Unset),
        }
    }

    fn members(&self) -> &[Symbol<'a>] {
        if let Self::List(members) = self { members } else { &[] }
    }
}

impl<'a> Outline<'a> {
    fn faults(&self, at: usize) -> Vec<String> {
        let (made, instance) =
            (&self.instances[at], Operand { population: self, value: Handle(at as u32) });
        let (name, lineage) = (schema::name(made.entity), schema::lineage(made.entity));
        let surely = |test: &dyn Fn() -> bool| {
            self.has_guessed.set(false);
            test() && !self.has_guessed.get()
        };
        let broken = RULES.iter().filter(|rule| {
            lineage.contains(&rule.entity) && surely(&|| (rule.holds)(instance) == Some(false))
        });
        let mut faults: Vec<String> = broken
            .map(|rule| {
                format!("the {name} always breaks the rule {}: {}", rule.name(), rule.demand)
            })
            .collect();
        for inverse in
            lineage.iter().filter_map(|&id| schema::entity(id)).flat_map(|entity| entity.inverse)
        {
            let (user, count) = (inverse.domain.base, || {
                instance.used_in(inverse.domain.base, inverse.via).count()
            });
            if let Some(bounds) =
                inverse.domain.bounds.filter(|bounds| surely(&|| !bounds.hold(count())))
            {
                faults.push(format!(
                    "the {name} must be the `{}` of {} {}, but the path does not see to that, and does not hand it back",
                    inverse.via,
                    bounds.describe(),
                    schema::name(user)
                ));
            }
        }
        if made.entity == id::CALENDAR_DATE {
            let [year, month, day] = ["year_component", "month_component", "day_component"]
                .map(|name| instance.get(made.entity, name).number().map(|value| value as i64));
            const LEAP_YEAR: i64 = 2000;
            if let Some((month, day)) = month.zip(day)
                && calendar::is_impossible(year.unwrap_or(LEAP_YEAR), month, day)
            {
                faults.push(format!(
                    "the date is never in the calendar: month {month} has no day {day}"
                ));
            }
        }
        faults
    }

    /// The symbol, and a note that the answer is a guess if the path does not fix it.
    fn fixed(&self, value: Handle) -> &'a Symbol<'a> {
        let symbol = self.symbols[value.0 as usize];
        if matches!(symbol, Symbol::Unknown | Symbol::Given(..)) {
            self.has_guessed.set(true);
        }
        symbol
    }

    fn handle(&self, symbol: &Symbol) -> Handle {
        self.symbols
            .iter()
            .position(|other| std::ptr::addr_eq(*other, symbol))
            .map_or(self.unset(), |at| Handle(at as u32))
    }

    fn literal(&self, value: Handle) -> Option<Literal<'a>> {
        if let Symbol::Literal(literal) = self.fixed(value) { Some(*literal) } else { None }
    }
}

impl Population for Outline<'_> {
    fn unset(&self) -> Handle {
        Handle(self.instances.len() as u32)
    }

    fn get(&self, value: Handle, of: TypeId, attribute: &str) -> Handle {
        match *self.symbols[value.0 as usize] {
            Symbol::Instance(at) if schema::lineage(self.instances[at].entity).contains(&of) => {
                let found = self.instances[at].values.iter().find(|(name, _)| *name == attribute);
                found.map_or(self.unset(), |(_, symbol)| self.handle(symbol))
            }
            Symbol::Unknown | Symbol::Given(..) => Handle(self.unset().0 + 1),
            _ => self.unset(),
        }
    }

    fn exists(&self, value: Handle) -> bool {
        matches!(self.symbols[value.0 as usize], Symbol::Given(..))
            || *self.fixed(value) != Symbol::Unset
    }

    fn is(&self, value: Handle, ty: TypeId) -> Logical {
        match *self.symbols[value.0 as usize] {
            Symbol::Given(_, declared)
                if matches!(schema::get(ty).form, Form::Entity(_))
                    && schema::lineage(declared).contains(&ty) =>
            {
                Some(true)
            }
            _ => match *self.fixed(value) {
                Symbol::Instance(at) => {
                    Some(schema::admits(ty, schema::lineage(self.instances[at].entity)))
                }
                _ => None,
            },
        }
    }

    fn same(&self, value: Handle, other: Handle) -> Logical {
        let [one, two] = [value, other].map(|handle| self.symbols[handle.0 as usize]);
        if matches!(one, Symbol::Given(..) | Symbol::Instance(_)) && one == two {
            return Some(true);
        }
        // Two steps may find one shared instance.
        self.has_guessed.set(true);
        None
    }

    fn text(&self, value: Handle) -> Option<&str> {
        if let Literal::Text(text) = self.literal(value)? { Some(text) } else { None }
    }

    fn number(&self, value: Handle) -> Option<f64> {
        match self.literal(value)? {
            Literal::Integer(number) => Some(number as f64),
            Literal::Real(number) | Literal::TypedReal(_, number) => Some(number),
            _ => None,
        }
    }

    fn enumeration(&self, value: Handle) -> Option<&str> {
        if let Literal::Enumeration(_, name) = self.literal(value)? { Some(name) } else { None }
    }

    fn members(&self, value: Handle) -> Option<Vec<Handle>> {
        let Symbol::List(members) = self.fixed(value) else { return None };
        Some(members.iter().map(|member| self.handle(member)).collect())
    }

    fn used_in(&self, value: Handle, entity: TypeId, attribute: &str) -> Vec<Handle> {
        let target @ &Symbol::Instance(at) = self.fixed(value) else { return Vec::new() };
        let (own, mut users) = (&self.instances[at], Vec::new());
        let mut is_open = own.escapes;
        for (user, made) in (0..)
            .zip(self.instances)
            .filter(|(_, made)| schema::lineage(made.entity).contains(&entity))
        {
            let Some((_, symbol)) = made.values.iter().find(|(name, _)| *name == attribute) else {
                continue;
            };
            let refers = symbol == target || symbol.members().contains(target);
            is_open |= *symbol == Symbol::Unknown || refers && !own.guard.contains_all(made.guard);
            users.extend(refers.then_some(Handle(user)));
        }
        self.has_guessed.set(self.has_guessed.get() || is_open);
        users
    }

    fn links(&self, _: Handle, _: Handle) -> usize {
        self.has_guessed.set(true);
        0
    }
}
