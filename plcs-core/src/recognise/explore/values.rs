//! Whether one value is what a node asks for.

use super::{Explorer, Way};
use crate::classes::STANDARD;
use crate::recognise::evidence::{Deviation, Evidence};
use crate::recognise::program::{Argument, Constant, Want, unwrapped};
use crate::schema::{self, Sort, TypeId};
use crate::store::{Cell, InstanceId, Store, View};
use crate::template::Literal;

impl Explorer<'_> {
    /// `holder` is the instance that has the value.
    #[inline]
    pub fn value(&mut self, want: &Want, holder: InstanceId, value: Cell, reused: bool) -> bool {
        match *want {
            Want::Is(ref constant) => {
                constant.cell == Some(value) || self.literal(constant, holder, value)
            }
            Want::Argument(ref argument) => self.argument(argument, holder, value),
            Want::Follow(node) => value
                .as_instance()
                .is_some_and(|next| self.node(node, next, Way { reused, item: None })),
            Want::Same(node) => value.as_instance().is_some() && self.bind(node.variable(), value),
        }
    }

    fn literal(&mut self, constant: &Constant, holder: InstanceId, value: Cell) -> bool {
        let store = &self.population.graph.store;
        match constant.literal {
            _ if constant.matches(store, value) => true,
            // Other systems leave out a minute or a second that a path sets to 0.
            _ if !value.is_set() => constant.is_zero(),
            Literal::TypedReal(ty, number)
                if other_measure(store, value, ty).is_some()
                    && store.as_number(value) == Some(number) =>
            {
                self.note(Deviation::Measure, holder);
                true
            }
            _ => false,
        }
    }

    #[inline]
    fn argument(&mut self, argument: &Argument, holder: InstanceId, value: Cell) -> bool {
        let (graph, variable) = (self.population.graph, argument.variable);
        let store = &graph.store;
        if !value.is_set() || value == Cell::DERIVED {
            return argument.may_lack && self.bind(variable, Cell::UNSET);
        }
        let plain = match argument.wrap {
            None | Some(schema::id::REAL) => value,
            Some(ty) => match (unwrapped(store, value, ty), other_measure(store, value, ty)) {
                (Some(plain), _) => plain,
                (None, Some(plain)) => {
                    self.note(Deviation::Measure, holder);
                    plain
                }
                (None, None) => return false,
            },
        };
        let is_of_its_type = match plain.as_instance() {
            Some(instance) => graph.shape(instance).is(argument.ty),
            None if argument.wrap.is_some() && argument.ty == schema::id::INTEGER => {
                store.as_number(plain).is_some_and(|number| number as i64 as f64 == number)
            }
            None => schema::sort(argument.ty) != Sort::Instance,
        };
        let class = argument.classes.as_ref().and_then(|rule| Some((rule, store.as_text(plain)?)));
        if !is_of_its_type
            || class.is_some_and(|(rule, class)| self.judge(rule, STANDARD, class).is_none())
        {
            return false;
        } else if !argument.default.as_ref().is_some_and(|default| default.matches(store, value)) {
            return self.bind(variable, plain);
        }
        self.weigh(Evidence::Default, 1);
        match (argument.may_lack, argument.implies_default) {
            (false, _) => self.bind(variable, plain),
            (true, true) => self.bind(variable, Cell::UNSET),
            // A callee's default stands here whether the argument is that or is absent. Its other uses tell.
            (true, false) => {
                let mut trial = self.trial(None);
                for value in [Cell::UNSET, plain] {
                    self.attempt(&mut trial, None, |this| this.bind(variable, value));
                }
                self.conclude(trial, None, 0)
            }
        }
    }
}

/// The number in a measure, where the path has a number of the type `ty`.
fn other_measure(store: &Store, value: Cell, ty: TypeId) -> Option<Cell> {
    let View::Typed(_, inner) = store.view(value) else { return None };
    (schema::sort(ty) == Sort::Real && store.as_number(inner).is_some()).then_some(inner)
}
