//! Reads the declarations of an EXPRESS (ISO 10303-11) long form.
//!
//! Expressions are skipped: of a rule only the label is kept. Constructs that AP239 does not
//! use, such as nested aggregates and ANDOR, are refused rather than misread.

use crate::model::{Aggregate, Attribute, Declaration, Entity, Form, Schema, Select};

type Result<T> = std::result::Result<T, String>;

pub fn parse(text: &str) -> Result<Schema> {
    let tokens = tokens(text);
    let mut schema = Schema::default();
    let mut rest = tokens.as_slice();
    while let Some((&keyword, after)) = rest.split_first() {
        rest = after;
        if !["ENTITY", "TYPE", "RULE", "FUNCTION"].contains(&keyword) {
            continue;
        }
        let closing = format!("END_{keyword}");
        let end = rest.iter().position(|t| *t == closing).ok_or(format!("no {closing}"))?;
        let (body, after) = rest.split_at(end);
        rest = after;
        let clauses: Vec<&[&str]> = body.split(|t| *t == ";").filter(|c| !c.is_empty()).collect();
        let [head @ [name, ..], clauses @ ..] = clauses.as_slice() else {
            return Err(format!("an empty {keyword}"));
        };
        let named = |error| format!("{keyword} {name}: {error}");
        match keyword {
            "ENTITY" => schema.declarations.push(entity(head, clauses).map_err(named)?),
            "TYPE" => schema.declarations.push(named_type(head, clauses).map_err(named)?),
            "RULE" => schema.global_rules.push((*name).to_owned()),
            _ => {}
        }
    }
    Ok(schema)
}

fn tokens(mut text: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let through = |end: &str| text[1..].find(end).map_or(text.len(), |at| 1 + at + end.len());
        let (length, keep) = match first {
            '(' if text.starts_with("(*") => (through("*)"), false),
            '-' if text.starts_with("--") => (through("\n"), false),
            '\'' => (through("'"), true),
            c if is_word(c) => (text.find(|c| !is_word(c)).unwrap_or(text.len()), true),
            c => (c.len_utf8(), !c.is_whitespace()),
        };
        if keep {
            tokens.push(&text[..length]);
        }
        text = &text[length..];
    }
    tokens
}

/// The names in the first parenthesis after `keyword`.
fn names_after(tokens: &[&str], keyword: &str) -> Vec<String> {
    let after = tokens.iter().skip_while(|t| **t != keyword);
    let inside = after.skip_while(|t| **t != "(").skip(1).take_while(|t| **t != ")");
    inside.filter(|t| **t != ",").map(|t| (*t).to_owned()).collect()
}

fn named_type(head: &[&str], clauses: &[&[&str]]) -> Result<Declaration> {
    let (mut rules, mut excluded) = (Vec::new(), Vec::new());
    for clause in clauses {
        match clause.strip_prefix(&["WHERE"]).unwrap_or(clause) {
            [label, ":", "NOT", "(", name, "IN", "TYPEOF", "(", "SELF", ")", ")"] => {
                let entity = name.trim_matches('\'').rsplit('.').next().unwrap_or_default();
                excluded.push(((*label).to_owned(), entity.to_lowercase()));
            }
            [label, ":", ..] => rules.push((*label).to_owned()),
            other => return Err(format!("cannot read {other:?}")),
        }
    }
    let form = match head {
        [_, "=", "SELECT", ..] => Form::Select(Select {
            members: names_after(head, "SELECT"),
            excluded,
            added: Vec::new(),
        }),
        [_, "=", "ENUMERATION", ..] => Form::Enumeration(names_after(head, "OF")),
        [_, "=", base] if excluded.is_empty() => Form::Defined((*base).to_owned()),
        [_, "=", base] => {
            Form::Select(Select { members: vec![(*base).to_owned()], excluded, added: Vec::new() })
        }
        other => return Err(format!("cannot read {other:?}")),
    };
    Ok(Declaration { rules, ..Declaration::new(head[0], form) })
}

fn entity(head: &[&str], clauses: &[&[&str]]) -> Result<Declaration> {
    let count = |words: &[&str]| head.iter().filter(|t| words.contains(t)).count();
    if count(&["ONEOF"]) > 1 || count(&["AND", "ANDOR"]) > 0 {
        return Err("only a single ONEOF is supported".to_owned());
    }
    let mut entity = Entity {
        is_abstract: head.contains(&"ABSTRACT"),
        supertypes: names_after(head, "SUBTYPE"),
        one_of: names_after(head, "ONEOF"),
        ..Entity::default()
    };
    let (mut rules, mut section) = (Vec::new(), "");
    for &(mut clause) in clauses {
        if let [keyword @ ("DERIVE" | "INVERSE" | "UNIQUE" | "WHERE"), rest @ ..] = clause {
            (section, clause) = (keyword, rest);
        }
        match (section, clause) {
            ("", ["SELF", "\\", _, ".", rest @ ..]) => entity.narrowed.push(attribute(rest)?),
            ("", _) => entity.attributes.push(attribute(clause)?),
            ("DERIVE", ["SELF", "\\", _, ".", name, ..]) => entity.derived.push((*name).to_owned()),
            // A new derived attribute has no place in a file.
            ("DERIVE", _) => {}
            ("INVERSE", [rest @ .., "FOR", via]) => {
                entity.inverse.push((attribute(rest)?, (*via).to_owned()));
            }
            ("UNIQUE", [label, ":", names @ ..]) => {
                let names = names.split(|t| *t == ",").filter_map(|name| name.last());
                entity.unique.push(((*label).to_owned(), names.map(|n| (*n).to_owned()).collect()));
            }
            ("WHERE", [label, ":", ..]) => rules.push((*label).to_owned()),
            _ => return Err(format!("cannot read {clause:?}")),
        }
    }
    Ok(Declaration { rules, ..Declaration::new(head[0], Form::Entity(entity)) })
}

fn attribute(clause: &[&str]) -> Result<Attribute> {
    let unreadable = || format!("cannot read {clause:?}");
    let [name, ":", domain @ ..] = clause else { return Err(unreadable()) };
    let optional = domain.first() == Some(&"OPTIONAL");
    let bound = |text: &str| text.parse::<u32>().map_err(|_| unreadable());
    let (base, aggregate) = match &domain[usize::from(optional)..] {
        [base] => (base, None),
        [kind, "OF", base] => (base, Some((kind, 0, None))),
        [kind @ "ARRAY", "[", low, ":", high, "]", "OF", base] => {
            let size = bound(high)? + 1 - bound(low)?;
            (base, Some((kind, size, Some(size))))
        }
        [kind, "[", low, ":", "?", "]", "OF", base] => (base, Some((kind, bound(low)?, None))),
        [kind, "[", low, ":", high, "]", "OF", base] => {
            (base, Some((kind, bound(low)?, Some(bound(high)?))))
        }
        _ => return Err(unreadable()),
    };
    let aggregate =
        aggregate.map(|(kind, min, max)| Aggregate { kind: (*kind).to_owned(), min, max });
    Ok(Attribute { name: (*name).to_owned(), optional, base: (*base).to_owned(), aggregate })
}

#[cfg(test)]
mod tests {
    use super::parse;

    const ZOO: &str = "SCHEMA zoo; (* ENTITY Ghost; *)
        TYPE kept = SELECT (Animal); END_TYPE;
        TYPE tame = kept; WHERE wr1 : NOT ('ZOO.WOLF' IN TYPEOF(SELF)); END_TYPE;
        ENTITY Animal ABSTRACT SUPERTYPE OF (ONEOF (Wolf, Goat));
          name : STRING; friends : OPTIONAL SET [1:?] OF Animal; END_ENTITY;
        ENTITY Goat SUBTYPE OF (Animal); SELF\\Animal.friends : SET [2:3] OF Goat; END_ENTITY;
        ENTITY Wolf SUBTYPE OF (Animal); DERIVE SELF\\Animal.name : STRING := 'a;b';
          WHERE WR1 : TRUE; END_ENTITY; END_SCHEMA;";

    #[test]
    fn inheritance_narrows_derives_and_excludes() {
        let mut schema = parse(ZOO).unwrap();
        schema.index().unwrap();
        let goat = schema.slots("Goat");
        assert_eq!((goat[1].attribute.base.as_str(), goat[1].attribute.optional), ("Goat", false));
        assert!(schema.slots("Wolf")[0].derived && !goat[0].derived);
        assert_eq!(schema.get("Wolf").rules, ["WR1"]);
        assert_eq!(schema.extent("tame"), [schema.id("Animal"), schema.id("Goat")].into());
    }

    #[test]
    fn what_is_not_supported_is_refused() {
        assert!(parse("ENTITY A; b : LIST OF LIST OF REAL; END_ENTITY;").is_err());
        assert!(parse("ENTITY A; b : Missing; END_ENTITY;").unwrap().index().is_err());
    }
}
