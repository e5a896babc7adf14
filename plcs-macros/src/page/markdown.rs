//! Puts an author's text into Markdown so that it stays text.

use std::fmt::Write;

/// A word longer than this may be broken, so that it cannot push a table off the page.
const LONGEST_WORD: usize = 24;

/// Text that means nothing to Markdown or HTML, on one line.
pub fn text(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_text(&mut out, text);
    out
}

pub fn push_text(out: &mut String, text: &str) {
    let mut previous = ' ';
    for c in text.chars() {
        match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' | ' ' | '=' | ',' | '/' | '@' | '(' | ')' => {
                out.push(c);
            }
            // After a letter or a digit it cannot open an emphasis.
            '_' if previous.is_ascii_alphanumeric() => out.push(c),
            _ if c.is_control() => out.push(' '),
            _ => _ = write!(out, "&#{};", u32::from(c)),
        }
        previous = c;
    }
}

/// Text as code. A long name can be broken between its words.
pub fn code(name: &str) -> String {
    let mut out = "<code>".to_owned();
    let (mut start, mut previous) = (0, ' ');
    if name.len() > LONGEST_WORD {
        for (at, c) in name.char_indices() {
            let starts_word =
                matches!(previous, '_' | ':' | '/') || previous.is_lowercase() && c.is_uppercase();
            if at - start >= if starts_word { LONGEST_WORD / 3 } else { LONGEST_WORD } {
                push_text(&mut out, &name[start..at]);
                out += "<wbr>";
                start = at;
            }
            previous = c;
        }
    }
    push_text(&mut out, &name[start..]);
    out + "</code>"
}

/// A doc comment as paragraphs of one line each. Code spans, emphasis and links still work;
/// HTML is shown as written, and a code block becomes lines of code that are no doctest.
pub fn paragraphs(comment: &str) -> Vec<String> {
    let mut paragraphs = Vec::new();
    let (mut fences, mut prose, mut block) = (Fences::default(), String::new(), Vec::new());
    for line in comment.lines() {
        let was_open = fences.is_open();
        let is_code = fences.is_code(line);
        let (line, title) = (line.trim(), heading(line));
        if !prose.is_empty() && (is_code || line.is_empty() || title.is_some() || is_item(line)) {
            paragraphs.push(inline(&std::mem::take(&mut prose)));
        }
        match (was_open, fences.is_open(), title) {
            (true, true, _) => block.extend((!line.is_empty()).then(|| code(line))),
            (true, false, _) => paragraphs.push(std::mem::take(&mut block).join("<br>")),
            (false, true, _) => {}
            (false, false, Some(title)) => paragraphs.push(inline(title)),
            (false, false, None) => prose.extend([if prose.is_empty() { "" } else { " " }, line]),
        }
    }
    paragraphs.extend([inline(&prose), block.join("<br>")]);
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs
}

/// A doc comment as the content of a table's cell.
pub fn cell(comment: &str) -> String {
    paragraphs(comment).join("<br>").replace('|', "\\|")
}

/// The title, if the line is a heading.
pub fn heading(line: &str) -> Option<&str> {
    let marked = line.trim_start();
    let title = marked.strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')?;
    (line.len() - marked.len() < 4).then_some(title.trim())
}

/// Follows the fenced code blocks of a doc comment, line by line.
#[derive(Default)]
pub struct Fences {
    open: String,
}

impl Fences {
    /// Whether the next line is a fence or lies between two.
    pub fn is_code(&mut self, line: &str) -> bool {
        let line = line.trim();
        let Some(mark @ ('`' | '~')) = line.chars().next() else { return self.is_open() };
        let rest = line.trim_start_matches(mark);
        let fence = &line[..line.len() - rest.len()];
        if self.is_open() {
            if rest.is_empty() && fence.starts_with(&self.open) {
                self.open.clear();
            }
            return true;
        }
        if fence.len() >= 3 && !(mark == '`' && rest.contains('`')) {
            fence.clone_into(&mut self.open);
        }
        self.is_open()
    }

    /// The fence that ends the open block, or nothing.
    pub fn closing(self) -> String {
        self.open
    }

    fn is_open(&self) -> bool {
        !self.open.is_empty()
    }
}

fn is_item(line: &str) -> bool {
    let numbered = line.trim_start_matches(|c: char| c.is_ascii_digit());
    line.starts_with("- ")
        || line.starts_with("* ")
        || numbered.len() < line.len() && numbered.starts_with(". ")
}

/// Disarms what could reach beyond the paragraph: a tag, a lone backtick, a last backslash.
fn inline(paragraph: &str) -> String {
    let (mut out, mut rest) = (String::new(), paragraph);
    while let Some(at) = rest.find(['`', '<', '\\']) {
        out += &rest[..at];
        rest = &rest[at..];
        let kept = match rest.as_bytes() {
            [b'`', ..] => code_span(rest),
            [b'\\', next, ..] if next.is_ascii_punctuation() => Some(2),
            _ if rest.starts_with("<http://") || rest.starts_with("<https://") => {
                rest.find(['>', ' ']).filter(|&end| rest.as_bytes()[end] == b'>')
            }
            _ => None,
        };
        let length = kept.unwrap_or(backticks(rest).max(1));
        match kept {
            Some(_) => out += &rest[..length],
            None => push_text(&mut out, &rest[..length]),
        }
        rest = &rest[length..];
    }
    out + rest
}

/// The length of the code span that `text` starts with, if it is closed.
fn code_span(text: &str) -> Option<usize> {
    let opening = backticks(text);
    let mut end = opening;
    loop {
        end += text[end..].find('`')?;
        let closing = backticks(&text[end..]);
        end += closing;
        if closing == opening {
            return Some(end);
        }
    }
}

fn backticks(text: &str) -> usize {
    text.len() - text.trim_start_matches('`').len()
}
