//! Reads the statements of a path with the parser of calls files, and mends what is only misspelt.

use crate::import::doubts::{self, Span};
use crate::import::names::{is_name, split_name};
use crate::import::page::{is_space, squeezed};
use plcs_base::notation::{self, Fault, Form, Parser};

const QUOTES: [char; 8] = ['\'', '"', '‘', '’', '“', '”', '`', '´'];

pub struct Statement {
    pub span: Span,
    pub says: Says,
    /// What the parser made of it, if it is mended or unreadable.
    pub fault: Option<Fault>,
}

pub enum Says {
    Comment(String),
    Call {
        template: Name,
        arguments: Vec<(Name, Value)>,
    },
    Entity(Name),
    Set {
        owner: Name,
        owner_is_label: bool,
        attribute: Name,
        value: Value,
    },
    Bind {
        label: Name,
        value: Value,
    },
    /// With the label that it was to bind.
    Unreadable(Option<String>),
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

pub struct Value {
    pub span: Span,
    pub spelling: Spelling,
}

/// As the parser's `Form`, but owned, since a mended statement is parsed from a text of its own.
pub enum Spelling {
    Quoted(String),
    Exact(String),
    Bare(String),
    Parameter(String),
    Label(String),
    Reference(String, String),
    Unset,
}

pub fn read(text: &str, path: &Span) -> impl Iterator<Item = Statement> {
    let text = &text[..path.end];
    let mut parser = Parser::new(text);
    parser.at = path.start;
    std::iter::from_fn(move || {
        let start = text.len() - text[parser.at..].trim_start_matches(is_space).len();
        let parsed = parser.next()?;
        let notation::Statement::Broken { fault, template, label } = parsed else {
            if let notation::Statement::Comment(comment) = parsed {
                let kept = without_statement(comment.text);
                parser.at = if comment.text[kept.len()..].contains('%') {
                    comment.at + kept.len()
                } else {
                    parser.at
                };
                return Some(Statement {
                    span: start..parser.at,
                    says: Says::Comment(squeezed(kept)),
                    fault: None,
                });
            }
            return Some(Statement {
                span: start..parser.at,
                says: owned(parsed, None),
                fault: None,
            });
        };
        let rest = &text[start..];
        let first_line = rest.split(['\n', '\r']).next().unwrap_or_default();
        let is_call = rest.starts_with('/')
            || first_line.contains('=')
            || first_line.trim_end().ends_with('(');
        let mended = match template.filter(|_| is_call) {
            Some(template) => {
                parser.at = end_of_call(text, template.span().end);
                let name = Name { text: template.text.to_owned(), span: template.span() };
                mend_call(text, name, parser.at)
            }
            None => {
                parser.at = start + first_line.len();
                mend_line(first_line, start..parser.at)
            }
        };
        let says = mended.unwrap_or(Says::Unreadable(label.map(|label| label.text.to_owned())));
        // The parser may have looked past the line for what it missed.
        let span = if fault.span.start < parser.at { fault.span.clone() } else { start..parser.at };
        Some(Statement { span: start..parser.at, says, fault: Some(Fault { span, ..fault }) })
    })
}

/// Some copies lose the break after a comment, and break the next statement before its first link.
fn without_statement(comment: &str) -> &str {
    let comment = comment.trim_end_matches(is_space);
    match (comment.strip_suffix('/'), comment.rfind("%^")) {
        (Some(rest), _) if rest.is_empty() || rest.ends_with(is_space) => rest,
        (_, Some(at)) if comment.ends_with('=') => &comment[..at],
        _ => comment,
    }
}

/// `whole` stands for the place of every part, if the statement was parsed from another text.
fn owned(statement: notation::Statement, whole: Option<&Span>) -> Says {
    let place = |span: Span| whole.cloned().unwrap_or(span);
    let name = |word: notation::Word| Name { text: word.text.to_owned(), span: place(word.span()) };
    let value = |value: notation::Value| Value {
        span: place(value.span),
        spelling: match value.form {
            Form::Quoted(text) => Spelling::Quoted(text.into()),
            Form::Exact(text) => Spelling::Exact(text),
            Form::Bare(text) => Spelling::Bare(text.into()),
            Form::Parameter(name) => Spelling::Parameter(name.into()),
            Form::Label(label) => Spelling::Label(label.into()),
            Form::Reference { template, name } => {
                Spelling::Reference(template.text.into(), name.text.into())
            }
            Form::List(_, bare) => Spelling::Bare(bare.unwrap_or("(...)").into()),
            Form::Unset => Spelling::Unset,
        },
    };
    match statement {
        notation::Statement::Call { template, arguments } => Says::Call {
            template: name(template),
            arguments: arguments
                .into_iter()
                .map(|(key, given)| (name(key), value(given)))
                .collect(),
        },
        notation::Statement::Entity(entity) => Says::Entity(name(entity)),
        notation::Statement::Set { owner, owner_is_label, attribute, value: given } => Says::Set {
            owner: name(owner),
            owner_is_label,
            attribute: name(attribute),
            value: value(given),
        },
        notation::Statement::Bind { label, value: given } => {
            Says::Bind { label: name(label), value: value(given) }
        }
        notation::Statement::Comment(_) | notation::Statement::Broken { .. } => {
            Says::Unreadable(None)
        }
    }
}

/// The one statement that a text holds.
fn parse_alone(text: &str, span: &Span) -> Option<Says> {
    let mut parser = Parser::new(text);
    let says = owned(parser.next()?, Some(span));
    let is_all = parser.all(|rest| matches!(rest, notation::Statement::Comment(_)));
    (is_all && !matches!(says, Says::Unreadable(_))).then_some(says)
}

/// Tries plain apostrophes, a plain arrow, and the mark that a line's end has lost.
fn mend_line(line: &str, span: Span) -> Option<Says> {
    let line = line.trim_end_matches(is_space).replace(QUOTES, "'").replace('→', "->");
    ["", "%", "'"].iter().find_map(|end| parse_alone(&format!("{line}{end}"), &span))
}

/// A call ends with the line that closes it, or before the next statement.
fn end_of_call(text: &str, from: usize) -> usize {
    let mut end = from;
    for span in doubts::lines(&text[from..]) {
        let line = text[from..][span.clone()].trim_matches(is_space);
        let (name, rest) = split_name(line);
        let starts = line.starts_with(['/', '%'])
            || !name.is_empty() && (rest.is_empty() || rest.starts_with('.'));
        if span.start > 0 && starts {
            break;
        } else if !line.is_empty() && !line.starts_with("--") {
            end = from + span.end;
        }
        if line.contains(")/") || line.ends_with(')') {
            break;
        }
    }
    end
}

/// Reads each `name=value` on its own, so that one garbled argument does not cost the others.
fn mend_call(text: &str, template: Name, end: usize) -> Option<Says> {
    let (from, body) = (template.span.end, &text[template.span.end..end]);
    let keys: Vec<(Span, usize)> = body
        .match_indices('=')
        .filter_map(|(equals, _)| {
            let before = body[..equals].trim_end_matches(is_space);
            let start = before.trim_end_matches(is_name).len();
            let lead = body[..start].trim_end_matches(|c| is_space(c) && c != '\n' && c != '\r');
            let is_key = start < before.len() && lead.ends_with(['(', ',', '\n', '\r']);
            is_key.then_some((start..before.len(), equals + 1))
        })
        .collect();
    let is_frame = |c| is_space(c) || "(),/".contains(c);
    if !body[..keys.first().map_or(body.len(), |(key, _)| key.start)].chars().all(is_frame) {
        return None;
    }
    let arguments = keys.iter().enumerate().map(|(at, (key, start))| {
        let value = match keys.get(at + 1) {
            Some((next, _)) => &body[*start..next.start],
            None => {
                let last = body[*start..].trim_end_matches(|c| is_space(c) || c == '/');
                last.strip_suffix(')').unwrap_or(last)
            }
        };
        let span = from + start..from + start + value.len();
        let value = value.trim_matches(|c| is_space(c) || c == ',');
        let spelling = match parse_alone(&format!("%^value = {value}%"), &span) {
            Some(Says::Bind { value, .. }) => value.spelling,
            _ if value.contains(")/") || value.contains(['\n', '\r']) => return None,
            _ => Spelling::Quoted(value.trim_matches(QUOTES).to_owned()),
        };
        let name =
            Name { text: body[key.clone()].to_owned(), span: from + key.start..from + key.end };
        Some((name, Value { span, spelling }))
    });
    Some(Says::Call { arguments: arguments.collect::<Option<_>>()?, template })
}
