//! Parses a statement at a time. Positions are byte offsets into the text.

use crate::wording::excerpt;
use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone)]
pub struct Parser<'a> {
    text: &'a str,
    /// Where the next statement starts, or the space before it.
    pub at: usize,
    /// How many the last call had. Calls come in runs of one template.
    last_arguments: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub at: usize,
}

#[derive(Debug)]
pub enum Statement<'a> {
    /// `-- text`, between statements.
    Comment(Word<'a>),
    /// `/template(name=value, ...)/`
    Call { template: Word<'a>, arguments: Vec<(Word<'a>, Value<'a>)> },
    /// `Entity`, or `Entity+Entity` for a complex instance.
    Entity(Word<'a>),
    /// `Entity.attribute = value` or `^label.attribute -> value`
    Set { owner: Word<'a>, owner_is_label: bool, attribute: Word<'a>, value: Value<'a> },
    /// `%^label = value%`. An entity's name is a bare value.
    Bind { label: Word<'a>, value: Value<'a> },
    /// What could not be parsed, with the template that it calls or the label that it binds, if known.
    Broken { fault: Fault, template: Option<Word<'a>>, label: Option<Word<'a>> },
}

#[derive(Debug)]
pub struct Fault {
    pub message: String,
    pub span: Range<usize>,
}

#[derive(Debug)]
pub struct Value<'a> {
    pub form: Form<'a>,
    pub span: Range<usize>,
}

#[derive(Debug)]
pub enum Form<'a> {
    /// `'text'`
    Quoted(Cow<'a, str>),
    /// `E'text'`, with backslash escapes. It never means "absent".
    Exact(String),
    /// `5`, `/NULL`, `.EXACT.`, `ANY_NUMBER_VALUE(5)`, `#93`, `@93`, `()`
    Bare(&'a str),
    /// `@name`, or `@date.part`
    Parameter(&'a str),
    /// `^label`, or `^label.reference` with its dot.
    Label(&'a str),
    /// `$template.reference`, or `$template.Entity[2]` with its brackets.
    Reference { template: Word<'a>, name: Word<'a> },
    /// `('a', ^b)` as an argument. If it reads as a bare value too, it comes with that.
    List(Vec<Value<'a>>, Option<&'a str>),
    /// `$`
    Unset,
}

type Parsed<T> = Result<T, Fault>;

impl Word<'_> {
    pub fn span(self) -> Range<usize> {
        self.at..self.at + self.text.len()
    }
}

impl<'a> Iterator for Parser<'a> {
    type Item = Statement<'a>;

    fn next(&mut self) -> Option<Statement<'a>> {
        self.take_while(is_space);
        let start = self.at;
        if self.eat("--") {
            return Some(Statement::Comment(self.take_while(|c| c != '\n' && c != '\r')));
        }
        self.rest().chars().next()?;
        let (mut template, mut label) = (None, None);
        let statement = if self.eat("%") {
            self.binding(&mut label)
        } else {
            self.call_or_entity_line(&mut template)
        };
        Some(statement.unwrap_or_else(|fault| {
            self.at = fault.span.start.max(start);
            self.recover(start, template.is_some());
            Statement::Broken { fault, template, label }
        }))
    }
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, last_arguments: 0 }
    }

    fn call_or_entity_line(&mut self, template: &mut Option<Word<'a>>) -> Parsed<Statement<'a>> {
        let slash = self.eat("/");
        let owner_is_label = !slash && self.eat("^");
        self.skip_space();
        let name = match owner_is_label && self.rest().starts_with('"') {
            true => self.label()?,
            false => self.take_while(|c| is_name(c) || c == '+'),
        };
        if name.text.is_empty() {
            return Err(self.expected(if slash {
                "a template's name"
            } else {
                "a call, an entity's name or a binding"
            }));
        }
        // A page may have its slash at the end of the comment above.
        if slash
            || !owner_is_label && self.rest().trim_start_matches([' ', '\u{A0}']).starts_with('(')
        {
            *template = Some(name);
            return Ok(Statement::Call { template: name, arguments: self.arguments()? });
        }
        if !self.eat(".") {
            let after = self.rest().trim_start_matches(|c| is_space(c) && c != '\n' && c != '\r');
            if owner_is_label
                || !(after.is_empty()
                    || after.starts_with(['\n', '\r', '%', '/'])
                    || after.starts_with("--"))
            {
                let message = format!(
                    "`{}` starts no call, entity line or binding; a comment starts with `--`",
                    excerpt(name.text)
                );
                return Err(Fault { message, span: name.span() });
            }
            return Ok(Statement::Entity(name));
        }
        let attribute = self.name("an attribute's name")?;
        self.skip_space();
        if !self.eat("=") && !self.eat("->") {
            return Err(self.expected("`=` or `->`"));
        }
        Ok(Statement::Set { owner: name, owner_is_label, attribute, value: self.value()? })
    }

    fn arguments(&mut self) -> Parsed<Vec<(Word<'a>, Value<'a>)>> {
        self.expect("(", "`(`")?;
        let mut arguments = Vec::with_capacity(self.last_arguments);
        loop {
            self.skip_space();
            if self.eat(")") {
                self.expect("/", "`/` after the `)` of a call")?;
                self.last_arguments = arguments.len().min(128);
                return Ok(arguments);
            }
            let name = self.name("an argument's name or `)/`")?;
            self.expect("=", "`=` after the argument's name")?;
            arguments.push((name, self.argument()?));
            self.skip_space();
            // The pages leave out some commas at the ends of lines.
            self.eat(",");
        }
    }

    #[inline]
    fn argument(&mut self) -> Parsed<Value<'a>> {
        self.skip_space();
        if !self.rest().starts_with('(') {
            return self.value();
        }
        let (start, mut bare) = (self.at, self.clone());
        let text = bare.bare().ok();
        match (self.members(), text) {
            (Ok(members), _) => Ok(Value {
                form: Form::List(members, text.filter(|_| bare.at == self.at)),
                span: start..self.at,
            }),
            (Err(_), Some(text)) => {
                self.at = bare.at;
                Ok(Value { form: Form::Bare(text), span: start..self.at })
            }
            (Err(fault), None) => Err(fault),
        }
    }

    fn members(&mut self) -> Parsed<Vec<Value<'a>>> {
        let mut members = Vec::new();
        self.at += 1;
        self.skip_space();
        while !self.eat(")") {
            members.push(self.value()?);
            self.skip_space();
            if !self.eat(",") && !self.rest().starts_with(')') {
                return Err(self.expected("`,` or the `)` that ends a list"));
            }
            self.skip_space();
        }
        Ok(members)
    }

    fn binding(&mut self, label: &mut Option<Word<'a>>) -> Parsed<Statement<'a>> {
        self.expect("^", "`^` and a label")?;
        let label = *label.insert(self.label()?);
        self.expect("=", "`=`")?;
        let value = self.value()?;
        self.take_while(|c| c == ' ' || c == '\t' || c == '\u{A0}');
        if !self.eat("%") {
            return Err(self.expected("the `%` that ends a binding"));
        }
        Ok(Statement::Bind { label, value })
    }

    #[inline]
    fn value(&mut self) -> Parsed<Value<'a>> {
        self.skip_space();
        let start = self.at;
        let form = match self.rest().as_bytes() {
            [b'\'', ..] => Form::Quoted(self.string()?),
            [b'E', b'\'', ..] => {
                self.at += 1;
                let escaped = self.string()?;
                let message =
                    r"in an E'...' string a backslash starts one of \\ \n \r \t \u{...}".to_owned();
                Form::Exact(unescape(&escaped).ok_or(Fault { message, span: start..self.at })?)
            }
            [b'^', b'"', ..] => {
                self.at += 1;
                Form::Label(self.label()?.text)
            }
            [b'^', ..] => {
                self.at += 1;
                self.name("a label")?;
                self.take_while(|c| is_name(c) || c == '.' || c == '-');
                Form::Label(&self.text[start + 1..self.at])
            }
            [b'$', ..] => {
                self.at += 1;
                let template = self.take_while(is_name);
                if template.text.is_empty() {
                    Form::Unset
                } else if self.eat(".") {
                    Form::Reference {
                        template,
                        name: self.take_while(|c| is_name(c) || c == '[' || c == ']'),
                    }
                } else {
                    return Err(self.expected("`.` and a reference's name"));
                }
            }
            [b'@', next, ..] if next.is_ascii_alphabetic() || *next == b'_' => {
                self.at += 1;
                Form::Parameter(self.take_while(|c| is_name(c) || c == '.').text)
            }
            _ => Form::Bare(self.bare()?),
        };
        Ok(Value { form, span: start..self.at })
    }

    /// A name, or any words between quotation marks.
    fn label(&mut self) -> Parsed<Word<'a>> {
        if !self.eat("\"") {
            return self.name("a label");
        }
        let label = self.take_while(|c| !matches!(c, '"' | '\n' | '\r'));
        if self.eat("\"") { Ok(label) } else { Err(self.expected("the `\"` that ends a label")) }
    }

    fn bare(&mut self) -> Parsed<&'a str> {
        let start = self.at;
        if let Some(quote) = self.rest().chars().next().filter(|c| "\"‘’“”`´".contains(*c))
        {
            let message = format!("text goes between plain apostrophes ('), not {quote}");
            return Err(Fault { message, span: start..start + quote.len_utf8() });
        }
        self.take_while(|c| !is_space(c) && !",()%'=".contains(c));
        if self.eat("(") {
            self.take_while(|c| !"()'\n".contains(c));
            if self.rest().starts_with('\'') {
                self.string()?;
            }
            self.expect(")", "`)`")?;
        }
        if self.at == start || self.rest().starts_with('=') {
            self.at = start;
            return Err(self.expected("a value"));
        }
        Ok(&self.text[start..self.at])
    }

    #[inline]
    fn string(&mut self) -> Parsed<Cow<'a, str>> {
        let (start, mut doubled) = (self.at, false);
        let unclosed = || Fault {
            message: "this text has no closing apostrophe".to_owned(),
            span: start..start + 1,
        };
        loop {
            self.at += 1;
            self.at += memchr::memchr(b'\'', self.rest().as_bytes()).ok_or_else(unclosed)? + 1;
            if !self.rest().starts_with('\'') {
                break;
            }
            doubled = true;
        }
        let text = &self.text[start + 1..self.at - 1];
        let has_break = text.bytes().any(|byte| byte == b'\n' || byte == b'\r');
        // A lost apostrophe shows in what follows the next one.
        if self.rest().chars().next().is_some_and(|c| !is_space(c) && !",)%".contains(c))
            && !self.rest().starts_with("--")
        {
            let message =
                "this apostrophe ends the text too early; write one inside text as two: ''"
                    .to_owned();
            return Err(if has_break || text.ends_with('=') {
                unclosed()
            } else {
                Fault { message, span: self.at - 1..self.at }
            });
        }
        Ok(if doubled || has_break {
            text.replace("''", "'").replace("\r\n", "\n").into()
        } else {
            text.into()
        })
    }

    /// Moves past the end of a broken call, or to the next line.
    fn recover(&mut self, start: usize, in_call: bool) {
        let at_line_start = self.text[start..self.at]
            .trim_end_matches([' ', '\t', '\u{A0}'])
            .ends_with(['\n', '\r']);
        let mut fresh = self.at > start && at_line_start;
        while !self.rest().is_empty() {
            if fresh && (!in_call || self.rest().starts_with(['/', '%'])) {
                return;
            }
            let line = self.take_while(|c| c != '\n' && c != '\r').text;
            self.take_while(is_space);
            if line.contains(")/") || line.trim_end().ends_with(')') {
                return;
            }
            fresh = true;
        }
    }

    #[inline]
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline]
    fn eat(&mut self, token: &str) -> bool {
        let found = self.text.as_bytes()[self.at..].starts_with(token.as_bytes());
        self.at += if found { token.len() } else { 0 };
        found
    }

    #[inline]
    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> Word<'a> {
        let (at, rest) = (self.at, self.rest());
        let mut len =
            rest.bytes().take_while(|&byte| byte.is_ascii() && wanted(byte.into())).count();
        if rest.as_bytes().get(len).is_some_and(|byte| !byte.is_ascii()) {
            len += rest[len..].find(|c| !wanted(c)).unwrap_or(rest.len() - len);
        }
        self.at += len;
        Word { text: &rest[..len], at }
    }

    #[inline]
    fn skip_space(&mut self) {
        while matches!(self.text.as_bytes().get(self.at), Some(..=b' ' | b'-' | 0x80..)) {
            self.take_while(is_space);
            if !self.eat("--") {
                return;
            }
            self.take_while(|c| c != '\n' && c != '\r');
        }
    }

    #[inline]
    fn name(&mut self, what: &str) -> Parsed<Word<'a>> {
        Some(self.take_while(is_name))
            .filter(|name| !name.text.is_empty())
            .ok_or_else(|| self.expected(what))
    }

    #[inline]
    fn expect(&mut self, token: &str, what: &str) -> Parsed<()> {
        let before = self.at;
        self.skip_space();
        // A `/` that starts a line and a name belongs to the next call.
        let next_call = token == "/"
            && self.text[before..self.at].contains('\n')
            && self.rest().chars().nth(1).is_some_and(is_name);
        if !next_call && self.eat(token) {
            return Ok(());
        }
        self.at = before;
        self.take_while(|c| c == ' ');
        Err(self.expected(what))
    }

    #[cold]
    fn expected(&self, what: &str) -> Fault {
        let sample: String = self.rest().chars().take_while(|&c| !is_space(c)).take(24).collect();
        let found = match self.rest().chars().next() {
            None => "the end of the file".to_owned(),
            Some(_) if sample.is_empty() => "the end of the line".to_owned(),
            Some(_) => format!("`{}`", excerpt(&sample)),
        };
        Fault {
            message: format!("expected {what}, but found {found}"),
            span: self.at..self.at + sample.len(),
        }
    }
}

/// Spaces of every width, and what else comes along unseen when text is pasted or files are joined.
#[inline]
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}

#[inline]
fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (c, after) = match escape.split_at_checked(1)? {
            ("\\", after) => ('\\', after),
            ("n", after) => ('\n', after),
            ("r", after) => ('\r', after),
            ("t", after) => ('\t', after),
            ("u", after) => {
                let (digits, after) = after.strip_prefix('{')?.split_once('}')?;
                (char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, after)
            }
            _ => return None,
        };
        text.push_str(plain);
        text.push(c);
        rest = after;
    }
    Some(text + rest)
}
