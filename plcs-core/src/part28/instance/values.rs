//! Reads an attribute's element. Text that is not of its type stays text, for validation to report.

use super::Reader;
use crate::part28::elements::Element;
use crate::part28::loose::Loose;
use crate::part28::mapping::{is_allowed, is_decimal};
use crate::report::{Code, Finding, limits};
use crate::schema::{self, Form, Slot, Sort, TypeId};
use crate::store::{Cell, Tag};
use plcs_base::wording::excerpt;

impl Reader<'_> {
    #[inline]
    pub(super) fn value(&mut self, element: &Element, slot: &Slot) -> Result<Cell, Finding> {
        let (ty, is_aggregate) = (slot.domain.base, slot.domain.bounds.is_some());
        if !self.elements.tags.others.is_empty() {
            self.elements.note(Loose::OtherMarkup);
        }
        if let Some(target) = element.target {
            if is_aggregate || !matches!(schema::get(ty).form, Form::Select(_)) {
                self.elements.note(Loose::RefOnAttribute);
            }
            let reference = self.reference(target);
            self.nothing_in(element)?;
            return Ok(if is_aggregate { self.store.list(&[reference]) } else { reference });
        } else if element.is_nil {
            return self.nothing_in(element).map(|()| Cell::UNSET);
        }
        let Some(first) = self.elements.child(Some(element))? else {
            return Ok(if is_aggregate { self.bare_members(slot) } else { self.scalar(ty) });
        };
        let only = self.member(&first, slot)?;
        let mut next = self.elements.child(Some(element))?;
        if next.is_none() {
            self.refuse_text();
            return Ok(if is_aggregate { self.store.list(&[only]) } else { only });
        }
        let mut members = vec![(first.rank, only)];
        while let Some(child) = next {
            members.push((child.rank, self.member(&child, slot)?));
            next = self.elements.child(Some(element))?;
        }
        self.refuse_text();
        if members.iter().all(|(rank, _)| rank.is_some()) {
            members.sort_by_key(|&(rank, _)| rank);
        }
        Ok(self.store.list(&members.into_iter().map(|(_, cell)| cell).collect::<Vec<_>>()))
    }

    /// Reads an element inside an attribute's.
    #[inline]
    fn member(&mut self, element: &Element, slot: &Slot) -> Result<Cell, Finding> {
        self.refuse_text();
        if slot.sort != Sort::Instance {
            return self.wrapped(element, slot.domain.base, slot.sort);
        }
        match self.elements.name(element).ty {
            // A select's wrapper holds what the attribute itself could.
            Some(ty) if schema::entity(ty).is_none() && schema::sort(ty) == Sort::Instance => {
                self.value(element, &Slot { domain: schema::Domain::one(ty), ..slot.clone() })
            }
            _ => self.instance_or_reference(element),
        }
    }

    /// Reads a wrapper where a value of type `ty` is wanted. In a select, the wrapper says which type it is.
    pub fn wrapped(&mut self, element: &Element, ty: TypeId, sort: Sort) -> Result<Cell, Finding> {
        let name = self.elements.name(element);
        let own = name.ty.filter(|&own| schema::sort(own) != Sort::Instance);
        if own.is_none() && !name.local.ends_with("-wrapper") || element.target.is_some() {
            let message = format!(
                "`<{}>` stands where a value or its wrapper is needed",
                excerpt(&name.local)
            );
            self.elements.report(Finding::error(Code::WrongType, message));
            return self.elements.skip(element).map(|()| Cell::IGNORE);
        }
        if let Some(child) = self.elements.child(Some(element))? {
            self.refuse_text();
            let inner = self.wrapped(&child, ty, sort)?;
            return self.nothing_in(element).map(|()| inner);
        }
        Ok(match own.filter(|_| sort == Sort::Typed) {
            _ if element.is_nil => Cell::UNSET,
            Some(own) => {
                let inner = self.scalar(own);
                self.store.typed(&schema::name(own).to_ascii_uppercase(), inner)
            }
            None => self.scalar(ty),
        })
    }

    /// An aggregate whose element has only text: numbers between spaces, or nothing.
    fn bare_members(&mut self, slot: &Slot) -> Cell {
        let text = std::mem::take(&mut self.elements.text);
        let words: Vec<&str> = match slot.sort {
            Sort::Text if !text.trim().is_empty() => {
                self.elements.note(Loose::BareMember);
                vec![&text]
            }
            _ => text.split_whitespace().collect(),
        };
        let mut members = Vec::new();
        for word in words {
            word.clone_into(&mut self.elements.text);
            members.push(self.scalar(slot.domain.base));
        }
        self.store.list(&members)
    }

    /// The text that has just been read, as a value of type `ty`.
    #[inline]
    pub(super) fn scalar(&mut self, ty: TypeId) -> Cell {
        let (text, sort) = (self.elements.text.trim_ascii(), schema::sort(ty));
        let cell = match sort {
            Sort::Text if self.elements.text == plcs_base::notation::IGNORE => return Cell::IGNORE,
            Sort::Text => None,
            _ if text.is_empty() => {
                self.elements.note(Loose::EmptyValue);
                return Cell::UNSET;
            }
            Sort::Integer => text.parse().ok().map(|value| self.store.integer(value)),
            Sort::Real => self.number(ty),
            Sort::Boolean | Sort::Logical | Sort::Enumeration => self.word(ty),
            _ => None,
        };
        cell.unwrap_or_else(|| self.text())
    }

    fn text(&mut self) -> Cell {
        if self.elements.text.len() > limits::STRING {
            self.elements.report(Finding::error(Code::Limit, limits::long_string()));
            return Cell::IGNORE;
        } else if self.elements.has_raw_break {
            let is_forbidden = self.elements.text.contains(|c| !is_allowed(c));
            self.elements.note(if is_forbidden { Loose::Control } else { Loose::LineBreak });
        }
        self.store.string(Tag::Text, &self.elements.text)
    }

    fn number(&mut self, ty: TypeId) -> Option<Cell> {
        let text = self.elements.text.trim_ascii();
        if let Some(whole) = text.parse().ok().filter(|_| is_decimal(ty)) {
            return Some(self.store.integer(whole));
        }
        let (digits, has_exponent) =
            text.split_once(['e', 'E']).map_or((text, false), |(digits, _)| (digits, true));
        let is_held = |value: &f64| {
            value.is_finite() && (*value != 0.0 || digits.bytes().all(|byte| byte <= b'0'))
        };
        let value = text.parse().ok().filter(is_held)?;
        if is_decimal(ty) && (has_exponent || !digits.contains('.')) {
            self.elements.note(if has_exponent { Loose::Exponent } else { Loose::Rounded });
        }
        Some(self.store.real(value))
    }

    fn word(&mut self, ty: TypeId) -> Option<Cell> {
        let text = self.elements.text.trim_ascii();
        let word = match text {
            "1" => "true",
            "0" => "false",
            word => word,
        };
        let value = schema::value_named(ty, word)?;
        if text.bytes().any(|byte| byte.is_ascii_uppercase()) {
            self.elements.note(Loose::LetterCase);
        }
        Some(self.store.string(Tag::Enumeration, value))
    }
}
