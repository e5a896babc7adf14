//! Rewrites our files the way other systems would have written them.

use crate::samples::file;
use std::collections::BTreeMap;

/// The instances of a file that we wrote, each as the text after its `=`. No text of them has a `#` in it.
#[derive(Clone)]
pub struct Foreign(Vec<(u64, String)>);

impl Foreign {
    pub fn of(text: &str) -> Self {
        let instances = text.lines().filter_map(|line| line.strip_prefix('#')?.split_once('='));
        Self(instances.map(|(number, rest)| (number.parse().unwrap(), rest.to_owned())).collect())
    }

    pub fn text(&self) -> String {
        file(
            &self
                .0
                .iter()
                .map(|(number, rest)| format!("#{number}={rest}"))
                .collect::<Vec<_>>()
                .join("\n"),
        )
    }

    /// In another order, and with numbers that say nothing of either order.
    pub fn shuffled(self, seed: u64) -> Self {
        let mut shuffled = self.redirected(|number| scattered(number, seed));
        shuffled.0.iter_mut().for_each(|(number, _)| *number = scattered(*number, seed));
        shuffled.0.sort_by_key(|&(number, _)| scattered(number / 2, seed));
        shuffled
    }

    /// The file once without each of its assignments, and once with each of its classes renamed; with what was changed.
    pub fn damaged(&self) -> impl Iterator<Item = (&str, Self)> {
        self.0.iter().enumerate().filter_map(|(at, (number, rest))| {
            let mut damaged = self.clone();
            match rest.split_once('(')?.0 {
                "EXTERNAL_CLASS" => damaged.0[at].1 = rest.replacen("','", "','Other_", 1),
                entity if entity.ends_with("_ASSIGNMENT") => damaged.remove(*number),
                _ => return None,
            }
            Some((&**rest, damaged))
        })
    }

    /// Assignments that say the same, and that have the same said of them, become one with many items.
    pub fn merged(mut self) -> Self {
        for entity in [
            "ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT(",
            "IDENTIFICATION_ASSIGNMENT(",
            "CLASSIFICATION_ASSIGNMENT(",
        ] {
            let mut groups = BTreeMap::<(String, String), Vec<u64>>::new();
            for (number, rest) in self.0.iter().filter(|(_, rest)| rest.starts_with(entity)) {
                let (before, _, after) = items(rest);
                groups
                    .entry((format!("{before}{after}"), self.said_of(*number)))
                    .or_default()
                    .push(*number);
            }
            for group in groups.into_values().filter(|group| group.len() > 1) {
                self = self.merging(&group);
            }
        }
        self
    }

    /// Each use of a class gets a class and a library of its own.
    pub fn with_unshared_classes(mut self) -> Self {
        let all: BTreeMap<u64, String> = self.0.iter().cloned().collect();
        let (mut next, mut copies) = (all.keys().max().unwrap() + 1, Vec::new());
        for (_, rest) in
            self.0.iter_mut().filter(|(_, rest)| rest.starts_with("CLASSIFICATION_ASSIGNMENT("))
        {
            let class = references(rest)[0];
            if let [library] = references(&all[&class])[..] {
                *rest = redirect(rest, |number| if number == class { next } else { number });
                copies.extend([
                    (next, redirect(&all[&class], |_| next + 1)),
                    (next + 1, all[&library].clone()),
                ]);
                next += 2;
            }
        }
        self.0.retain(|(_, rest)| !rest.starts_with("EXTERNAL_CLASS"));
        self.0.append(&mut copies);
        self
    }

    fn merging(mut self, group: &[u64]) -> Self {
        let all_items: Vec<&str> = self
            .0
            .iter()
            .filter(|(number, _)| group.contains(number))
            .map(|(_, rest)| items(rest).1)
            .collect();
        let all_items = all_items.join(",");
        for (_, rest) in self.0.iter_mut().filter(|(number, _)| *number == group[0]) {
            *rest = format!("{}{all_items}{}", items(rest).0, items(rest).2);
        }
        group[1..].iter().for_each(|&number| self.remove(number));
        self
    }

    /// Removes an instance, from aggregates too, and whatever cannot do without it.
    fn remove(&mut self, removed: u64) {
        self.0.retain(|(number, _)| *number != removed);
        let mut orphans = Vec::new();
        for (number, rest) in
            self.0.iter_mut().filter(|(_, rest)| references(rest).contains(&removed))
        {
            let (before, all, after) =
                if rest.contains(",(#") { items(rest) } else { (&**rest, "", "") };
            let kept: Vec<&str> =
                all.split(',').filter(|item| *item != format!("#{removed}")).collect();
            let is_emptied = kept.is_empty();
            *rest = format!("{before}{}{after}", kept.join(","));
            orphans.extend((is_emptied || references(rest).contains(&removed)).then_some(*number));
        }
        orphans.into_iter().for_each(|number| self.remove(number));
    }

    fn said_of(&self, subject: u64) -> String {
        let users = self.0.iter().filter(|(_, rest)| references(rest).contains(&subject));
        let mut said: Vec<String> = users
            .map(|(number, rest)| {
                format!("{}{}[{}]", items(rest).0, items(rest).2, self.said_of(*number))
            })
            .collect();
        said.sort();
        said.concat()
    }

    fn redirected(mut self, to: impl Fn(u64) -> u64) -> Self {
        self.0.iter_mut().for_each(|(_, rest)| *rest = redirect(rest, &to));
        self
    }
}

/// The number that an instance has once its file is shuffled.
pub fn scattered(number: u64, seed: u64) -> u64 {
    number
        .wrapping_add(seed)
        .wrapping_mul(0x9E37_79B9_7F4A_7C15)
        .rotate_left(23)
        .wrapping_mul(0xD134_2543_DE82_EF95)
}

/// The text before an assignment's items, the items, and the text after them.
fn items(rest: &str) -> (&str, &str, &str) {
    let start = rest.rfind(",(#").unwrap() + 2;
    let end = start + rest[start..].find(')').unwrap();
    (&rest[..start], &rest[start..end], &rest[end..])
}

fn numbered(part: &str) -> (u64, &str) {
    let (digits, after) = part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap());
    (digits.parse().unwrap(), after)
}

fn references(rest: &str) -> Vec<u64> {
    rest.split('#').skip(1).map(|part| numbered(part).0).collect()
}

fn redirect(rest: &str, to: impl Fn(u64) -> u64) -> String {
    let mut parts = rest.split('#');
    let head = parts.next().unwrap().to_owned();
    parts.map(numbered).fold(head, |text, (number, after)| format!("{text}#{}{after}", to(number)))
}
