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

/// The days since 1 March of the year 0. `None` for what is no date, or is more than a million years away.
pub fn day_number(year: i64, month: i64, day: i64) -> Option<i64> {
    let is_date = year.unsigned_abs() < 1_000_000
        && (1..=12).contains(&month)
        && (1..=days_in_month(year, month)).contains(&day);
    // With March first, the leap day is the last of its year.
    is_date.then(|| {
        first_of_march(year - i64::from(month < 3)) + (153 * ((month + 9) % 12) + 2) / 5 + day - 1
    })
}

/// The year, the month and the day of a `day_number`.
pub fn date(number: i64) -> [i64; 3] {
    let mut year = (number * 400).div_euclid(146_097) + 1;
    while first_of_march(year) > number {
        year -= 1;
    }
    let in_year = number - first_of_march(year);
    let since_march = (5 * in_year + 2) / 153;
    [year + since_march / 10, (since_march + 2) % 12 + 1, in_year - (153 * since_march + 2) / 5 + 1]
}

fn first_of_march(year: i64) -> i64 {
    365 * year + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_are_numbered_one_after_another() {
        let mut next = day_number(-5, 1, 1).unwrap();
        for (year, month) in (-5..2405).flat_map(|year| (1..=12).map(move |month| (year, month))) {
            for day in 1..=days_in_month(year, month) {
                assert_eq!(
                    (day_number(year, month, day), date(next)),
                    (Some(next), [year, month, day])
                );
                next += 1;
            }
        }
        assert_eq!([day_number(2023, 2, 29), day_number(i64::MIN, 1, 1)], [None; 2]);
    }
}
