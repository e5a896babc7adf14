//! Words a compile error at compile time, where nothing can be allocated or formatted.

use crate::schema::{self, Sort, TypeId, id};

/// Enough to list the parameters of the largest template.
const CAPACITY: usize = 4000;

pub struct Wording {
    bytes: [u8; CAPACITY],
    len: usize,
}

/// Names to list. There is room for all the parameters or references of a template.
pub struct Names {
    names: [&'static str; 256],
    len: usize,
}

/// The candidate nearest to a name among those offered so far.
pub struct Nearest {
    name: &'static str,
    pub best: Option<&'static str>,
    distance: usize,
}

impl Wording {
    pub const fn of(parts: &[&str]) -> Self {
        let mut message = Self { bytes: [0; CAPACITY], len: 0 };
        message.add(parts);
        message
    }

    /// A part that does not fit is left out whole, so the text stays UTF-8.
    pub const fn add(&mut self, parts: &[&str]) -> &mut Self {
        let mut i = 0;
        while i < parts.len() {
            let part = parts[i].as_bytes();
            if self.len + part.len() <= CAPACITY {
                self.bytes
                    .split_at_mut(self.len)
                    .1
                    .split_at_mut(part.len())
                    .0
                    .copy_from_slice(part);
                self.len += part.len();
            }
            i += 1;
        }
        self
    }

    pub const fn number(&mut self, value: i64) -> &mut Self {
        if value < 0 {
            self.add(&["-"]);
        }
        let (value, mut unit) = (value.unsigned_abs(), 1);
        while value / unit >= 10 {
            unit *= 10;
        }
        while unit > 0 {
            self.add(&["0123456789".split_at((value / unit % 10) as usize).1.split_at(1).0]);
            unit /= 10;
        }
        self
    }

    /// "a, b and c", each between two of `quote`, with `last` in the place of "and".
    pub const fn list(&mut self, names: &[&str], quote: &str, last: &str) -> &mut Self {
        let mut i = 0;
        while i < names.len() {
            self.separator(i, names.len(), last).add(&[quote, names[i], quote]);
            i += 1;
        }
        self
    }

    /// "did you mean `x`?", or else `introduction` and all the names.
    pub const fn advise(
        &mut self,
        near: Option<&str>,
        introduction: &str,
        known: &[&str],
    ) -> &mut Self {
        match near {
            Some(near) => self.add(&["did you mean `", near, "`?"]),
            None if known.is_empty() => self.add(&[introduction, "none"]),
            None => self.add(&[introduction]).list(known, "`", "and"),
        }
    }

    /// The type as a parameter declares it.
    pub const fn rust_type(&mut self, ty: TypeId) -> &mut Self {
        let simple = match ty {
            id::STRING => "Text",
            id::CLASS_NAME => "ClassName",
            id::INTEGER => "i64",
            id::REAL | id::NUMBER => "f64",
            id::BOOLEAN => "bool",
            _ if matches!(schema::sort(ty), Sort::Instance) => {
                return self.add(&["Ref<"]).camel(schema::name(ty)).add(&[">"]);
            }
            _ => return self.camel(schema::name(ty)),
        };
        self.add(&[simple])
    }

    /// A name of the schema in UpperCamelCase.
    pub const fn camel(&mut self, name: &str) -> &mut Self {
        let (mut bytes, mut starts_word) = (name.as_bytes(), true);
        while let [byte, rest @ ..] = bytes {
            let letter =
                if starts_word { byte.to_ascii_uppercase() } else { byte.to_ascii_lowercase() };
            (bytes, starts_word) = (rest, letter == b'_');
            if !starts_word && let Ok(letter) = str::from_utf8(&[letter]) {
                self.add(&[letter]);
            }
        }
        self
    }

    /// What stands before item `at` of `count`: nothing, a comma or `last`.
    pub const fn separator(&mut self, at: usize, count: usize, last: &str) -> &mut Self {
        match at {
            0 => self,
            _ if at + 1 == count => self.add(&[" ", last, " "]),
            _ => self.add(&[", "]),
        }
    }

    /// Fails the build. The compiler points at the caller, which has the span of the user's tokens.
    #[track_caller]
    pub const fn fail(&self) -> ! {
        panic!("{}", self.as_str())
    }

    pub const fn as_str(&self) -> &str {
        match str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => "this template has a mistake",
        }
    }
}

impl Names {
    pub const EMPTY: Self = Self { names: [""; 256], len: 0 };

    pub const fn push(&mut self, name: &'static str) {
        if self.len < self.names.len() {
            self.names[self.len] = name;
            self.len += 1;
        }
    }

    pub const fn all(&self) -> &[&'static str] {
        self.names.split_at(self.len).0
    }
}

impl Nearest {
    pub const fn to(name: &'static str) -> Self {
        let reach = name.len() / 3;
        Self { name, best: None, distance: if reach > 1 { reach + 1 } else { 2 } }
    }

    pub const fn offer(&mut self, candidate: &'static str) {
        let distance = distance(self.name.as_bytes(), candidate.as_bytes());
        if distance < self.distance {
            (self.best, self.distance) = (Some(candidate), distance);
        }
    }
}

/// Edits between two names, letter case aside. Words added in front, as in `loc_org_id`, count as one.
const fn distance(name: &[u8], candidate: &[u8]) -> usize {
    const LONGEST: usize = 63;
    if let Some(extra) = candidate.len().checked_sub(name.len())
        && let ([.., b'_'], tail) = candidate.split_at(extra)
        && tail.eq_ignore_ascii_case(name)
    {
        return 1;
    }
    if candidate.len() > LONGEST || name.len().abs_diff(candidate.len()) > name.len() / 3 + 1 {
        return usize::MAX;
    }
    // Three rows of the table, since swapping two letters is one edit.
    let (mut rows, mut i) = ([[0; LONGEST + 1]; 3], 0);
    while i <= name.len() {
        let mut j = 0;
        while j <= candidate.len() {
            rows[i % 3][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let differs = !name[i - 1].eq_ignore_ascii_case(&candidate[j - 1]);
                let (above, left) = (rows[(i - 1) % 3][j], rows[i % 3][j - 1]);
                let best =
                    least(rows[(i - 1) % 3][j - 1] + differs as usize, least(above, left) + 1);
                let swapped = i > 1
                    && j > 1
                    && name[i - 1] == candidate[j - 2]
                    && name[i - 2] == candidate[j - 1];
                if swapped { least(best, rows[(i - 2) % 3][j - 2] + 1) } else { best }
            };
            j += 1;
        }
        i += 1;
    }
    rows[name.len() % 3][candidate.len()]
}

const fn least(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_are_spelt_as_the_crate_declares_them() {
        for ty in schema::all().filter(|&ty| !schema::is_simple(ty)) {
            assert_eq!(
                Wording::of(&[]).camel(schema::name(ty)).as_str(),
                schema::get(ty).rust_name
            );
        }
    }

    #[test]
    fn numbers_are_written_whole() {
        for value in [0, 9, 10, -13, i64::MIN, i64::MAX] {
            assert_eq!(Wording::of(&[]).number(value).as_str(), value.to_string());
        }
    }

    #[test]
    fn the_distance_is_that_of_the_macro() {
        for (a, b) in [("yaer", "year"), ("cateogry", "category"), ("mont", "month"), ("id", "to")]
        {
            assert_eq!(distance(a.as_bytes(), b.as_bytes()), strsim::osa_distance(a, b));
        }
    }
}
