//! Compares the values of a file with a template's literals, and with each other.

use crate::schema::{self, TypeId};
use crate::store::{Cell, Store, Tag, View};
use crate::template::Literal;

/// A literal, with its cell if that is the only one that can hold it and the data set has it.
#[derive(Clone, Copy)]
pub(crate) struct Constant {
    pub literal: Literal,
    pub cell: Option<Cell>,
}

impl Constant {
    pub fn new(store: &Store, literal: Literal) -> Self {
        let cell = match literal {
            Literal::Text(text) => store.find_string(Tag::Text, text.as_bytes()),
            Literal::Enumeration(_, name) => store.find_string(Tag::Enumeration, name.as_bytes()),
            Literal::Integer(value) => Cell::small_integer(value),
            _ => None,
        };
        Self { literal, cell }
    }

    #[inline]
    pub fn matches(&self, store: &Store, cell: Cell) -> bool {
        let inner = |ty| unwrapped(store, cell, ty);
        match self.literal {
            _ if self.cell == Some(cell) => true,
            Literal::Text(_) | Literal::Enumeration(..) => false,
            Literal::Integer(value) => store.as_integer(cell) == Some(value),
            Literal::Real(value) => store.as_number(cell) == Some(value),
            Literal::TypedReal(ty, value) => {
                inner(ty).and_then(|cell| store.as_number(cell)) == Some(value)
            }
            Literal::TypedText(ty, text) => {
                inner(ty).and_then(|cell| store.as_text(cell)) == Some(text)
            }
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.literal, Literal::Integer(0) | Literal::Real(0.0))
    }
}

/// The value inside the name of the type `ty`.
#[inline]
pub(crate) fn unwrapped(store: &Store, cell: Cell, ty: TypeId) -> Option<Cell> {
    match store.view(cell) {
        View::Typed(name, inner) if name.eq_ignore_ascii_case(schema::name(ty)) => Some(inner),
        _ => None,
    }
}

/// A NUMBER may be written as an integer or as a real.
#[inline]
pub(crate) fn same_value(store: &Store, a: Cell, b: Cell) -> bool {
    a == b
        || match (store.view(a), store.view(b)) {
            (View::Integer(a), View::Real(b)) | (View::Real(b), View::Integer(a)) => a as f64 == b,
            (View::Typed(of_a, a), View::Typed(of_b, b)) => of_a == of_b && same_value(store, a, b),
            _ => false,
        }
}
