//! Finds the name that a user probably meant, and words lists for messages.

/// The candidate nearest to `name`, if one is near enough to be worth naming.
///
/// Letter case does not count. A candidate that holds the whole name as its first or last words
/// is near too: `loc_org_id` for `org_id`.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.is_empty() || name.len() > 200 {
        return None;
    }
    let name = name.to_lowercase();
    let (head, tail) = (format!("{name}_"), format!("_{name}"));
    let reach = (name.chars().count() / 3).clamp(1, 4);
    let score = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let longer = candidate.len().abs_diff(name.len());
        if candidate.ends_with(&tail) || candidate.starts_with(&head) {
            return Some((longer.min(2), longer));
        }
        let may_be_near = longer <= reach * 2 && least_distance(&name, &candidate) <= reach;
        let distance = may_be_near.then(|| strsim::osa_distance(&name, &candidate))?;
        (distance <= reach).then_some((distance, usize::MAX))
    };
    let scored =
        candidates.into_iter().filter_map(|candidate| Some((score(candidate)?, candidate)));
    scored.min_by_key(|&(score, _)| score).map(|(_, candidate)| candidate)
}

/// How many edits the counts of letters alone call for. It rules out most candidates at a fraction of the cost.
fn least_distance(one: &str, other: &str) -> usize {
    let mut counts = [0isize; 32];
    one.chars().for_each(|c| counts[c as usize % 32] += 1);
    other.chars().for_each(|c| counts[c as usize % 32] -= 1);
    let surplus = |sign: isize| counts.iter().map(|count| (count * sign).max(0)).sum::<isize>();
    surplus(1).max(surplus(-1)).unsigned_abs()
}

/// "did you mean `x`?", if there is a near name.
pub fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(name, known).map(|near| format!("did you mean `{near}`?"))
}

/// "a, b and c", with `last` in the place of "and".
pub fn listed<T: AsRef<str>>(items: impl IntoIterator<Item = T>, last: &str) -> String {
    let items: Vec<T> = items.into_iter().collect();
    let words: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match words.split_last() {
        Some((end, rest)) if !rest.is_empty() => format!("{} {last} {end}", rest.join(", ")),
        _ => words.concat(),
    }
}

/// "`a`, `b` and `c`".
pub fn listed_as_code<T: AsRef<str>>(names: impl IntoIterator<Item = T>, last: &str) -> String {
    listed(names.into_iter().map(|name| format!("`{}`", name.as_ref())), last)
}

/// A user's text made fit for a message: on one line, and of bounded length.
pub fn excerpt(text: &str) -> String {
    let mut out = String::new();
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == 80 => return out + "...",
            c if c.is_control() => out.extend(c.escape_default()),
            c => out.push(c),
        }
    }
    out
}

/// Whether `name` is a slip of the finger from `meant`: a letter off, or in another case. Other digits are no slip.
pub fn is_slip(name: &str, meant: &str) -> bool {
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
    name != meant
        && name.len().abs_diff(meant.len()) <= 4
        && digits(name) == digits(meant)
        && strsim::osa_distance(&name.to_lowercase(), &meant.to_lowercase())
            <= usize::from(meant.len() > 4)
}

/// "a product" or "an asset".
pub fn with_article(name: &str) -> String {
    let starts_with_vowel = name.starts_with(|c: char| "aeiouAEIOU".contains(c));
    format!("{} {name}", if starts_with_vowel { "an" } else { "a" })
}

/// "1 call" or "2 calls".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A heading after a blank line, and names under it on lines that fit a terminal. Nothing if there are no names.
pub fn paragraph(heading: &str, names: &[impl AsRef<str>]) -> String {
    const WIDTH: usize = 96;
    let (mut text, mut used) = (format!("\n{heading}"), WIDTH);
    for name in names.iter().map(AsRef::as_ref) {
        let breaks = used + name.len() + 2 > WIDTH;
        used = if breaks { 0 } else { used } + name.len() + 2;
        text.extend([if breaks { "\n  " } else { " " }, name, ","]);
    }
    text.strip_suffix(',')
        .filter(|_| !names.is_empty())
        .map_or(String::new(), |text| format!("{text}\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_what_is_near() {
        let names =
            ["category", "loc_id", "loc_org_id", "loc_org_id_class_name", "loc_id_class_name"];
        assert_eq!(nearest("cateogry", names), Some("category"));
        assert_eq!(nearest("org_id", names), Some("loc_org_id"));
        assert_eq!(nearest("org_id_class_name", names), Some("loc_org_id_class_name"));
        assert_eq!(nearest("colour", names), None);
    }

    #[test]
    fn the_counts_of_letters_never_overstate_a_distance() {
        let words = ["", "part", "prat", "parts", "trap", "größe", "grosse", "organization"];
        for (one, other) in words.iter().flat_map(|one| words.map(|other| (one, other))) {
            assert!(
                least_distance(one, other) <= strsim::osa_distance(one, other),
                "{one} {other}"
            );
        }
        assert_eq!(least_distance("part", "organization"), 9);
    }
}
