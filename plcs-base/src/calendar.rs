//! The Gregorian calendar.

/// How many days a month of the Gregorian calendar has.
pub const fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// Whether the day and the month are each in range, and yet the month has no such day.
pub const fn is_impossible(year: i64, month: i64, day: i64) -> bool {
    month >= 1 && month <= 12 && day <= 31 && day > days_in_month(year, month)
}

/// Why a date for which `is_impossible` holds is no date.
pub fn explain(year: i64, month: i64, day: i64) -> String {
    let name = match month {
        2 => "February",
        4 => "April",
        6 => "June",
        9 => "September",
        _ => "November",
    };
    format!("{day} {name} {year} is not a date: that month has {} days", days_in_month(year, month))
}
