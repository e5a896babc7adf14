//! Writes a page's words as comments and strings that stay text, for the compiler and for rustdoc.

use super::layout::{MAX_WIDTH, wrapped};
use crate::import::page::{Paragraph, squeezed};

/// Deep blocks still get some words on a line.
const NARROWEST: usize = 40;

pub fn string(text: &str) -> String {
    // `Debug` escapes quotes, backslashes, and all that cannot be seen.
    format!("{text:?}")
}

/// The lines of `//` comments.
pub fn comments(remarks: &[String], indent: usize) -> Vec<String> {
    let lines = remarks.iter().flat_map(|remark| {
        // They do no harm in a line comment, but would once an author comments the code out.
        let text = visible(remark).replace("*/", "* /").replace("/*", "/ *");
        wrapped(text.split(' '), room(indent + "// ".len()))
    });
    lines.map(|line| format!("// {line}").trim_end().to_owned()).collect()
}

/// The lines of a doc comment. If the text `is_markdown`, its escapes are kept.
pub fn documentation(paragraphs: &[Paragraph], is_markdown: bool, indent: usize) -> Vec<String> {
    let (mut lines, width) = (Vec::new(), room(indent + "/// ".len()));
    for (at, paragraph) in paragraphs.iter().enumerate() {
        let in_list = matches!(paragraphs[..=at], [.., Paragraph::Item(_), Paragraph::Item(_)]);
        lines.extend((at > 0 && !in_list).then(|| "///".to_owned()));
        let (text, first, other, width) = match paragraph {
            Paragraph::Plain(text) => (text, "", "", width),
            Paragraph::Item(text) => (text, "- ", "  ", width - 2),
            Paragraph::Heading(text) => (text, "# ", "", usize::MAX),
        };
        let text = wrapped(words(&visible(text), is_markdown), width);
        let lead = |at| if at == 0 { first } else { other };
        lines.extend(text.iter().enumerate().map(|(at, line)| format!("/// {}{line}", lead(at))));
    }
    lines
}

fn room(used: usize) -> usize {
    MAX_WIDTH.saturating_sub(used).max(NARROWEST)
}

/// Spells out the characters that cannot be seen, such as those that turn the text around.
fn visible(text: &str) -> String {
    let is_hidden = |c: char| {
        c.is_control()
            || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}')
    };
    let shown = |c: char| if is_hidden(c) { format!("U+{:04X}", u32::from(c)) } else { c.into() };
    squeezed(text).chars().map(shown).collect()
}

/// The escaped pieces between which a line may break.
fn words(text: &str, is_markdown: bool) -> Vec<String> {
    let ticks = text.matches('`').count();
    let has_code = ticks.is_multiple_of(2) && !text.contains("``") && !text.contains("\\`");
    let (mut words, mut in_code) = (Vec::<String>::new(), false);
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        // At the start of a line these would open a list, a heading or a rule.
        let digits = word.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_number = digits != word && matches!(digits, "." | ")");
        let is_mark = is_number || word.starts_with(['-', '+', '#', '=', ':']);
        let joins = in_code || is_mark;
        let mut escaped = String::new();
        if !in_code && !word.contains('`') && word.contains("://") {
            // rustdoc warns of a bare address, and a link to it is not ours to make.
            escaped = format!("`{word}`");
        } else if has_code {
            for (at, part) in word.split('`').enumerate() {
                in_code ^= at > 0;
                escaped.extend((at > 0).then_some('`'));
                escaped += &if in_code { part.to_owned() } else { escape(part, is_markdown) };
            }
        } else {
            escaped = escape(word, is_markdown);
        }
        match words.last_mut() {
            Some(last) if joins => last.extend([" ", &escaped]),
            None if is_number => words.push(format!("{}\\{digits}", &word[..word.len() - 1])),
            None if is_mark && !escaped.starts_with('`') => words.push(format!("\\{escaped}")),
            _ => words.push(escaped),
        }
    }
    words
}

fn escape(text: &str, is_markdown: bool) -> String {
    let (mut escaped, mut before, mut rest) = (String::new(), ' ', text.chars().peekable());
    while let Some(c) = rest.next() {
        let after = rest.peek().copied().unwrap_or(' ');
        match c {
            '\\' if is_markdown && after.is_ascii_punctuation() => {
                escaped.extend([c].into_iter().chain(rest.next()))
            }
            '_' if before.is_alphanumeric() && after.is_alphanumeric() => escaped.push(c),
            '&' if after == ' ' => escaped.push(c),
            ':' if after == '/' => escaped.push_str("&#58;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '~' | '|' | '&' => {
                escaped.extend(['\\', c])
            }
            _ => escaped.push(c),
        }
        before = c;
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    fn doc(text: &str) -> String {
        documentation(&[Paragraph::Plain(text.to_owned())], false, 0).join("\n")
    }

    #[test]
    fn markup_stays_text() {
        assert_eq!(doc("```rust"), r"/// \`\`\`rust");
        assert_eq!(doc("[a_b] <i> _c_ *d*"), r"/// \[a_b\] \<i\> \_c\_ \*d\*");
        assert_eq!(doc("see `a [b]` at http://x.test/"), "/// see `a [b]` at `http://x.test/`");
        assert_eq!(doc("1. first"), r"/// 1\. first");
        assert_eq!(doc("a\u{202E}b\u{7}\rc"), "/// aU+202EbU+0007 c");
    }

    #[test]
    fn no_line_starts_with_a_mark() {
        let text = doc(&"word - 12. # ".repeat(60));
        assert!(
            text.lines().count() > 5 && text.lines().all(|line| line.starts_with("/// word")),
            "{text}"
        );
    }
}
