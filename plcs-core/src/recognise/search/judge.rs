//! Whether a candidate suits an op. Where it does not, the variables to blame go into `reasons`.

use super::Search;
use crate::recognise::claims::{Claim, Share};
use crate::recognise::program::{Constant, Op, Reach, Restriction, Take, Test};
use crate::schema::{self, Sort, TypeId};
use crate::store::{Cell, InstanceId, Store, View};
use crate::template::Literal;

impl Search<'_> {
    #[inline]
    pub(super) fn take(&mut self, op: &Op, candidate: Cell) -> bool {
        let graph = self.graph;
        let taken = match op.take {
            Take::Value(ref test) => self.passes(test, candidate),
            Take::Node { node, kind, ref tests, ref rivals } => {
                let Some(index) =
                    candidate.as_instance().filter(|&index| graph.store.kind(index) == kind)
                else {
                    return false;
                };
                let (row, pattern) = (graph.store.row(index), &self.pattern.nodes[node]);
                self.vars[node] = candidate;
                row.len() == pattern.slots.len()
                    && self.may_have(op, node, index)
                    && tests.iter().all(|(slot, test)| self.passes(test, row[*slot]))
                    && rivals.iter().all(|&rival| self.differs(node, rival))
            }
        };
        taken
            && op.splits.is_none_or(|node| self.may_have_item(op, node))
            && op.restrictions.iter().all(|restriction| self.is_within(restriction))
    }

    /// Whether the candidates of an op hang on an instance that other occurrences may have too.
    #[inline]
    pub(super) fn inherits(&self, op: &Op) -> bool {
        let from = match op.reach {
            Reach::Forward { of, .. } => of,
            // The items of an assignment are what its occurrences do not share.
            Reach::Member { of, .. } if op.splits != Some(of) => of,
            Reach::Backward { anchor, pivot: None, .. } => anchor,
            _ => return false,
        };
        self.reused.get(from) == Some(&true)
    }

    #[inline]
    fn may_have(&mut self, op: &Op, node: usize, index: InstanceId) -> bool {
        let pattern = &self.pattern.nodes[node];
        let inherits = self.inherits(op);
        let many = pattern.split.is_some_and(|(slot, _)| {
            self.graph.store.members(self.graph.store.row(index)[slot]).len() > 1
        });
        self.reused[node] = inherits || many;
        let claim = self.claims.get(Share { instance: index, item: None });
        if self.reused[node] || claim == Claim::Free {
            return true;
        }
        match op.reach {
            Reach::Root => false,
            Reach::Forward { .. } | Reach::Member { .. } if !pattern.is_shared() => {
                // Other systems share a date or a zone among many. Each call then makes its own.
                self.reused[node] = true;
                !(self.claims.exclusive && self.pattern.hands_back(node))
            }
            Reach::Forward { .. } | Reach::Member { .. } => true,
            _ => pattern.is_shared() && (claim == Claim::Shared || !self.claims.exclusive),
        }
    }

    #[inline]
    fn may_have_item(&mut self, op: &Op, node: usize) -> bool {
        if !self.reused[node] {
            return true;
        }
        let share = self.share(node);
        let inherits =
            matches!(op.take, Take::Node { node: taken, .. } if taken == node) && self.inherits(op);
        let free = match self.claims.get(share) {
            _ if share.item.is_none() || inherits => true,
            Claim::Free => true,
            claim => {
                self.pattern.nodes[node].is_shared()
                    && (claim == Claim::Shared || !self.claims.exclusive)
            }
        };
        if !free {
            self.reasons.extend(
                self.pattern.nodes[node].split.and_then(|(_, term)| self.pattern.var(term)),
            );
        }
        free
    }

    #[inline]
    fn differs(&mut self, node: usize, rival: usize) -> bool {
        if self.vars[node] != self.vars[rival] {
            return true;
        }
        let item = |node: usize| {
            self.pattern.nodes[node].split.and_then(|(_, term)| self.pattern.var(term))
        };
        let items = item(node).zip(item(rival));
        let other_item =
            self.reused[node] && items.is_some_and(|(a, b)| self.vars[a] != self.vars[b]);
        if !other_item {
            self.reasons.push(rival);
            self.reasons.extend(items.into_iter().flat_map(|(a, b)| [a, b]));
        }
        other_item
    }

    #[inline(always)]
    fn passes(&mut self, test: &Test, cell: Cell) -> bool {
        let store = &self.graph.store;
        match *test {
            Test::Is(ref constant) if constant.cell == Some(cell) => true,
            Test::Is(ref constant) => {
                constant.matches(store, cell) || !cell.is_set() && constant.is_zero()
            }
            Test::Bind { var, ty, wrap, may_lack } => {
                let Some(value) = unwrapped(store, cell, wrap) else { return false };
                self.vars[var] = value;
                match value.as_instance() {
                    Some(index) => self.graph.shape(index).is(ty),
                    None if value.is_set() => schema::sort(ty) != Sort::Instance,
                    None => may_lack,
                }
            }
            Test::Same { var, wrap, ref default } => {
                let same = match default {
                    Some(default) if !self.vars[var].is_set() => default.matches(store, cell),
                    _ => unwrapped(store, cell, wrap)
                        .is_some_and(|value| same_value(store, value, self.vars[var])),
                };
                if !same {
                    self.reasons.push(var);
                }
                same
            }
        }
    }

    fn is_within(&mut self, restriction: &Restriction) -> bool {
        let Restriction { class, library, roots } = *restriction;
        let store = &self.graph.store;
        let library_cell = library.map_or(Cell::UNSET, |var| self.vars[var]);
        let key = (std::ptr::from_ref(restriction).addr(), self.vars[class], library_cell);
        let within = *self.restricted.entry(key).or_insert_with(|| {
            let names = library.err().or(store.as_text(library_cell)).zip(store.as_text(key.1));
            names.is_none_or(|(library, class)| {
                self.classes.outside(library, class, roots).is_none()
            })
        });
        if !within {
            self.reasons.extend([class].into_iter().chain(library));
        }
        within
    }
}

impl Constant {
    #[inline]
    pub fn matches(&self, store: &Store, cell: Cell) -> bool {
        let inner = |ty| unwrapped(store, cell, Some(ty));
        match self.literal {
            Literal::Text(_) | Literal::Enumeration(..) => self.cell == Some(cell),
            Literal::Integer(value) => {
                self.cell == Some(cell) || store.as_integer(cell) == Some(value)
            }
            Literal::Real(value) => store.as_number(cell) == Some(value),
            Literal::TypedReal(ty, value) => {
                inner(ty).and_then(|cell| store.as_number(cell)) == Some(value)
            }
            Literal::TypedText(ty, text) => {
                inner(ty).and_then(|cell| store.as_text(cell)) == Some(text)
            }
        }
    }

    /// Other systems leave out a minute or a second that a path sets to 0.
    fn is_zero(&self) -> bool {
        matches!(self.literal, Literal::Integer(0) | Literal::Real(0.0))
    }
}

#[inline]
fn unwrapped(store: &Store, cell: Cell, wrap: Option<TypeId>) -> Option<Cell> {
    let Some(ty) = wrap.filter(|_| cell.is_set()) else { return Some(cell) };
    match store.view(cell) {
        View::Typed(name, inner) if name.eq_ignore_ascii_case(schema::name(ty)) => Some(inner),
        _ => None,
    }
}

/// A NUMBER may be written as an integer or as a real.
#[inline]
fn same_value(store: &Store, a: Cell, b: Cell) -> bool {
    a == b
        || a.tag() != b.tag() && store.as_number(a).is_some_and(|a| store.as_number(b) == Some(a))
}
