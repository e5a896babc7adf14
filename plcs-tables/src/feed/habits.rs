//! What a column shows of how its dates and numbers are written.

use crate::cell::dates::{self, DateOrder};
use crate::cell::numbers::{self, DecimalMark};
use crate::cell::{Cell, text};

/// What the values of a column show of how they are written.
#[derive(Clone, Copy, Default)]
pub struct Habits {
    day_first: bool,
    month_first: bool,
    decimal_point: bool,
    decimal_comma: bool,
    /// Whether `1.234` is in doubt even if the column has no decimal comma.
    pub doubts_points: bool,
}

impl Habits {
    pub fn note(&mut self, cell: &Cell) {
        // Most cells show nothing, and this tells so faster than reading them.
        let may_show = |text: &&str| {
            text.as_bytes().windows(3).any(|three| {
                three[0].is_ascii_digit()
                    && b".,/-".contains(&three[1])
                    && three[2].is_ascii_digit()
            })
        };
        let Some(text) = cell.as_text().filter(may_show) else { return };
        text.split([';', '\n']).for_each(|member| self.note_one(&text::tidy(member)));
    }

    fn note_one(&mut self, text: &str) {
        let (order, mark) = (dates::order_shown(text), numbers::mark_shown(text));
        self.day_first |= order == Some(DateOrder::DayFirst);
        self.month_first |= order == Some(DateOrder::MonthFirst);
        self.decimal_point |= mark == Some(DecimalMark::Point);
        self.decimal_comma |= mark == Some(DecimalMark::Comma);
    }

    pub fn order(self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (true, false) => Some(DateOrder::DayFirst),
            (false, true) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    pub fn mark(self, number: &str) -> Option<DecimalMark> {
        match (self.decimal_point, self.decimal_comma) {
            (true, false) => Some(DecimalMark::Point),
            (false, true) => Some(DecimalMark::Comma),
            (false, false) if !self.doubts_points && !number.contains(',') => {
                Some(DecimalMark::Point)
            }
            _ => None,
        }
    }
}
