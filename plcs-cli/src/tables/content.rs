//! Tells what kind of input a file is, from its extension or else from what it holds, and decodes it.

use super::Options;
use super::delimited::SEPARATORS;
use crate::files::Input;
use encoding_rs::Encoding;
use plcs_core::__private::decode;
use plcs_core::{Code, Finding};
use std::borrow::Cow;
use std::path::Path;

pub enum Content<'a> {
    Calls(Cow<'a, str>),
    Delimited(Cow<'a, str>),
    Json(Cow<'a, str>),
    Workbook(&'a [u8]),
}

impl Content<'_> {
    pub fn size(&self) -> usize {
        match self {
            Self::Calls(text) | Self::Delimited(text) | Self::Json(text) => text.len(),
            Self::Workbook(bytes) => bytes.len(),
        }
    }
}

/// The warning says that the encoding is a guess.
pub fn identify<'a>(
    input: &'a Input,
    options: &Options,
) -> Result<(Content<'a>, Option<Finding>), Finding> {
    let extension = Path::new(&input.name).extension().and_then(|extension| extension.to_str());
    let extension = extension.unwrap_or_default().to_ascii_lowercase();
    let refuse = |message: &str, help: &str| {
        Err(Finding::error(Code::WrongFormat, message).with_help(help.to_owned()))
    };
    match input.bytes[..] {
        [b'P', b'K', 3, 4, ..] => return Ok((Content::Workbook(&input.bytes), None)),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            let stream: Vec<u8> = b"EncryptedPackage".iter().flat_map(|&byte| [byte, 0]).collect();
            return match input.bytes.windows(stream.len()).any(|window| window == stream) {
                true => {
                    refuse("the workbook is protected by a password", "save a copy without one")
                }
                false => refuse(
                    "this is a binary Microsoft Office file, such as an .xls workbook, which is \
                     not read",
                    "save it as .xlsx or CSV",
                ),
            };
        }
        _ => {}
    }
    let (text, warning) = decoded(&input.bytes, options.encoding)?;
    let start = text.trim_start();
    if start.starts_with("ISO-10303-21") {
        let help = "`--into` adds to such a file, and `plcs extract` reads it";
        return refuse("this is a Part 21 file, not calls", help);
    }
    let content = match &*extension {
        "calls" => Content::Calls(text),
        "csv" | "tsv" | "tab" => Content::Delimited(text),
        "json" | "jsonl" | "ndjson" => Content::Json(text),
        _ if start.starts_with('<') => {
            return refuse("this is HTML or XML, which is not read", "save it as .xlsx or CSV");
        }
        _ if start.starts_with(['{', '[']) => Content::Json(text),
        _ if is_table(start, options.template.is_some()) => Content::Delimited(text),
        "xlsx" | "xlsm" | "xls" | "ods" => {
            let what =
                if start.is_empty() { "the file is empty" } else { "this is text, not a workbook" };
            return refuse(what, "save it again as .xlsx or CSV");
        }
        _ => Content::Calls(text),
    };
    Ok((content, warning))
}

/// Takes the labels of the WHATWG Encoding Standard, and Windows' numbers for code pages.
pub fn encoding_named(name: &str) -> Result<&'static Encoding, String> {
    let name = name.to_ascii_lowercase();
    let number = name.trim_start_matches("cp").trim_start_matches("windows-");
    let label = match number {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        _ => format!("windows-{number}"),
    };
    [name, label]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or_else(|| {
            "try windows-1250 to windows-1258, shift_jis, gbk, big5 or euc-kr".to_owned()
        })
}

fn decoded<'a>(
    bytes: &'a [u8],
    encoding: Option<&'static Encoding>,
) -> Result<(Cow<'a, str>, Option<Finding>), Finding> {
    let (text, guess) = decode(bytes)?;
    let Some(guess) = guess else { return Ok((text, None)) };
    if let Some(encoding) = encoding {
        let (text, used, damaged) = encoding.decode(bytes);
        let message = format!("the file is neither UTF-8 nor {}", used.name());
        return if damaged {
            Err(Finding::error(Code::Encoding, message))
        } else {
            Ok((text, None))
        };
    }
    // Western languages have an accent here and there. Other scripts have whole words of high bytes.
    let foreign = |line: &[u8]| {
        str::from_utf8(line).is_err() && line.split(u8::is_ascii).any(|run| run.len() >= 4)
    };
    let help = "name its code page, as in `--encoding windows-1251`, or save it as UTF-8";
    match bytes.split(|&byte| byte == b'\n').position(foreign) {
        Some(line) => {
            let message =
                "the file is not UTF-8, and its code page does not look like Windows-1252";
            Err(Finding::error(Code::Encoding, message)
                .at(line as u32 + 1, 1)
                .with_help(help.to_owned()))
        }
        None => Ok((text, Some(guess.with_help(format!("if letters come out wrong, {help}"))))),
    }
}

/// Every line of a calls file that has a separator in it also has some of the notation's marks.
fn is_table(start: &str, has_template: bool) -> bool {
    if start.starts_with(['/', '%', '^']) || start.starts_with("--") {
        return false;
    }
    let lines = || {
        let start = &start[..start.floor_char_boundary(1 << 16)];
        start.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).take(50)
    };
    let is_plain = |line: &str| !["=", "--", "->", "'"].iter().any(|mark| line.contains(mark));
    lines().any(|line| is_plain(line) && line.contains(SEPARATORS.map(char::from)))
        || has_template && !start.is_empty() && lines().all(is_plain)
}
