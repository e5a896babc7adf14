//! Decodes text that may be in a code page.

use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use plcs_core::files::decode;
use plcs_core::{Code, Finding};
use std::borrow::Cow;

/// The code page of text that is not Unicode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(Page);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Page {
    Web(&'static encoding_rs::Encoding),
    /// By its number.
    Dos(u16),
}

impl Encoding {
    /// The encoding with a label of the WHATWG Encoding Standard, such as `shift_jis`, or with
    /// Windows' number for it, as in `cp1251` or `cp850`. Letter case does not matter.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let number = name.trim_start_matches("cp").trim_start_matches("windows-");
        let dos =
            number.trim_start_matches("ibm").trim_start_matches("dos").trim_start_matches('-');
        let dos = dos.parse().ok().filter(|number| DECODING_TABLE_CP_MAP.get(number).is_some());
        let web = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
            .or_else(|| codepage::to_encoding_no_replacement(number.parse().ok()?));
        web.map(Page::Web).or(dos.map(Page::Dos)).map(Self)
    }
}

/// Only a byte-order mark overrules a named encoding. The warning says that the encoding is a guess.
pub fn decoded<'a>(
    bytes: &'a [u8],
    encoding: Option<Encoding>,
) -> Result<(Cow<'a, str>, Option<Finding>), Finding> {
    let (text, guess) = decode(bytes)?;
    if let Some(Encoding(Page::Dos(number))) = encoding {
        let table = DECODING_TABLE_CP_MAP.get(&number);
        let fault =
            || Finding::error(Code::Encoding, format!("the file is not in code page {number}"));
        return match encoding_rs::Encoding::for_bom(bytes) {
            Some(_) => Ok((text, None)),
            None => Ok((
                table
                    .and_then(|table| table.decode_string_checked(bytes))
                    .ok_or_else(fault)?
                    .into(),
                None,
            )),
        };
    } else if let Some(Encoding(Page::Web(encoding))) = encoding {
        let (text, used, damaged) = encoding.decode(bytes);
        let message = format!("the file is not in {}", used.name());
        return if damaged {
            Err(Finding::error(Code::Encoding, message))
        } else {
            Ok((text, None))
        };
    }
    let Some(guess) = guess else { return Ok((text, None)) };
    // Western languages have an accent here and there. Other scripts have whole words of high bytes.
    let foreign = |line: &[u8]| {
        str::from_utf8(line).is_err() && line.split(u8::is_ascii).any(|run| run.len() >= 4)
    };
    if let Some(line) = bytes.split(|&byte| byte == b'\n').position(is_dos) {
        let message = "the file is read as Windows-1252, but its code page looks like one of DOS";
        let help = "name it, as in `--encoding cp850` or `--encoding cp437`, or save it as UTF-8";
        return Ok((
            text,
            Some(
                Finding::warning(Code::Encoding, message)
                    .at(line as u32 + 1, 1)
                    .with_help(help.to_owned()),
            ),
        ));
    }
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

/// Whether a word has a byte in it that is a letter for DOS, and nothing or punctuation for Windows.
fn is_dos(line: &[u8]) -> bool {
    let is_letter = |three: &[u8]| {
        three[0].is_ascii_alphabetic()
            && matches!(three[1], 0x81..=0x84 | 0x86..=0x89 | 0x8B | 0x8D | 0x8F | 0x90 | 0x94 | 0x9B | 0x9D)
            && three[2].is_ascii_lowercase()
    };
    str::from_utf8(line).is_err() && line.windows(3).any(is_letter)
}
