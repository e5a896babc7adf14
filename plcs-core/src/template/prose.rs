//! Turns a doc comment into text for a terminal.

/// The lines of a doc comment without its marks, and without its examples, which are Rust.
pub(super) fn prose(description: &str) -> Vec<String> {
    let (mut lines, mut in_code, mut in_example) = (Vec::<String>::new(), false, false);
    for line in description.lines() {
        let fence = line.trim_start().starts_with("```");
        let heading = line
            .strip_prefix('#')
            .and_then(|rest| rest.trim_start_matches('#').strip_prefix(' '))
            .filter(|_| !in_code);
        if let Some(heading) = heading {
            in_example = heading.starts_with("Example");
        }
        let repeats_blank = line.is_empty() && lines.last().is_none_or(String::is_empty);
        if !(in_code || fence || in_example || repeats_blank) {
            lines.push(heading.map_or_else(|| plain(line), |heading| plain(heading) + ":"));
        }
        in_code ^= fence;
    }
    lines.pop_if(|last| last.is_empty());
    lines
}

/// A line without the marks of code, strong text, links and escapes. A link to the web keeps its address.
fn plain(line: &str) -> String {
    let (mut text, mut rest) = (String::new(), line);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let between = |open: &str, close: &str| rest.strip_prefix(open)?.split_once(close);
        rest = if let Some((code, after)) = between("`", "`") {
            text += code;
            after
        } else if let Some((strong, after)) = between("**", "**") {
            text += &plain(strong);
            after
        } else if let Some((label, after)) = between("[", "]").filter(|(label, after)| {
            !label.contains('[') && (label.starts_with('`') || after.starts_with('('))
        }) {
            let (target, after) = after
                .strip_prefix('(')
                .and_then(|rest| rest.split_once(')'))
                .unwrap_or(("", after));
            text += &plain(label);
            text.extend(target.starts_with("http").then(|| format!(" ({target})")));
            after
        } else if first == '\\' && after.starts_with(|c: char| c.is_ascii_punctuation()) {
            text += &after[..1];
            &after[1..]
        } else {
            text.push(first);
            after
        };
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_mark_is_left() {
        let comment = "See [`a_b`], [c](d) and [e](https://e.test).\n\n# Why\n\n**Not** \\<f\\> `g[1]` [h] `\n\n# Example\n\nGone";
        assert_eq!(
            super::prose(comment),
            ["See a_b, c and e (https://e.test).", "", "Why:", "", "Not <f> g[1] [h] `"]
        );
    }
}
