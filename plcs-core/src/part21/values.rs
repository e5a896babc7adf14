//! Spells values as an exchange file has them.

use crate::store::{Cell, Store, Tag, View};

/// One value as a file has it.
pub(crate) fn value_text(store: &Store, cell: Cell) -> String {
    let mut out = Vec::new();
    push_value(&mut out, store, cell);
    String::from_utf8_lossy(&out).into_owned()
}

pub(super) fn row_text(store: &Store, row: &[Cell]) -> String {
    let mut out = Vec::new();
    push_row(&mut out, store, row);
    String::from_utf8_lossy(&out).into_owned()
}

/// The shortest digits that read back to the same bits, with the point that Part 21 asks for.
pub(crate) fn real_text(value: f64) -> String {
    let shortest = format!("{value:?}");
    let (digits, exponent) = shortest.split_once('e').unwrap_or((&shortest, ""));
    let digits = digits.strip_suffix(".0").unwrap_or(digits);
    let point = if digits.contains('.') { "" } else { "." };
    format!("{digits}{point}{}{exponent}", if exponent.is_empty() { "" } else { "E" })
}

#[inline]
pub(super) fn push_row(out: &mut Vec<u8>, store: &Store, row: &[Cell]) {
    out.push(b'(');
    for &cell in row {
        match cell.tag() {
            Tag::Text if cell == Cell::IGNORE => out.extend_from_slice(b"'/IGNORE'"),
            Tag::Instance => push_reference(out, store.number(cell.target())),
            Tag::OneInstance => {
                out.push(b'(');
                push_reference(out, store.number(cell.target()));
                out.push(b')');
            }
            _ => push_value(out, store, cell),
        }
        out.push(b',');
    }
    if !row.is_empty() {
        out.pop();
    }
    out.push(b')');
}

/// Recurses no deeper than the limit on nesting.
fn push_value(out: &mut Vec<u8>, store: &Store, cell: Cell) {
    let mut between = |mark: u8, text: &str| {
        out.push(mark);
        out.extend_from_slice(text.as_bytes());
        out.push(mark);
    };
    match store.view(cell) {
        View::Enumeration(name) => between(b'.', name),
        View::Binary(digits) => between(b'"', digits),
        View::Unset => out.push(b'$'),
        View::Derived => out.push(b'*'),
        View::Integer(value) => out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes()),
        View::Real(value) => out.extend_from_slice(real_text(value).as_bytes()),
        View::Text(text) => push_text(out, text),
        View::Typed(name, inner) => {
            out.extend_from_slice(name.as_bytes());
            push_row(out, store, &[inner]);
        }
        View::List(members) => push_row(out, store, &members),
        View::Instance(index) => push_reference(out, store.number(index)),
        View::Dangling(number) => push_reference(out, number),
    }
}

#[inline(always)]
pub(super) fn push_reference(out: &mut Vec<u8>, number: u64) {
    out.push(b'#');
    if !(1..100_000_000).contains(&number) {
        return out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    }
    // Most values are these numbers. Their eight digits are worked out side by side in one word:
    // as two halves, four pairs and then bytes, with each division a multiplication and a shift.
    let halves = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((halves * 10_486) >> 20) & 0x7F_0000_007F;
    let pairs = hundreds | ((halves - hundreds * 100) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    let digits = tens | ((pairs - tens * 10) << 8);
    let (zeros, start) = (digits.trailing_zeros() as usize / 8, out.len());
    out.extend_from_slice(&((digits | 0x3030_3030_3030_3030) >> (zeros * 8)).to_le_bytes());
    out.truncate(start + 8 - zeros);
}

pub(super) fn push_text(out: &mut Vec<u8>, text: &str) {
    out.push(b'\'');
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'\'' && byte != b'\\') {
        out.extend_from_slice(text.as_bytes());
    } else {
        push_escaped(out, text);
    }
    out.push(b'\'');
}

fn push_escaped(out: &mut Vec<u8>, text: &str) {
    // How many hexadecimal digits each character of the open directive has.
    let mut open = 0;
    for c in text.chars() {
        let digits = match c {
            ' '..='~' => 0,
            '\0'..='\u{FFFF}' => 4,
            _ => 8,
        };
        if digits != open && open != 0 {
            out.extend_from_slice(b"\\X0\\");
        }
        if digits != open && digits != 0 {
            out.extend_from_slice(if digits == 4 { b"\\X2\\" } else { b"\\X4\\" });
        }
        open = digits;
        match c {
            '\'' | '\\' => out.extend([c as u8; 2]),
            ' '..='~' => out.push(c as u8),
            _ => out.extend(
                (0..digits).rev().map(|at| b"0123456789ABCDEF"[c as usize >> (at * 4) & 15]),
            ),
        }
    }
    if open != 0 {
        out.extend_from_slice(b"\\X0\\");
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn references_have_their_digits_at_every_length() {
        let edges = (0..20).flat_map(|power| {
            [10u64.pow(power) - 1, 10u64.pow(power), 12_345_678_901_234_567_890 / 10u64.pow(power)]
        });
        for number in edges.chain((0..10_000).map(|half| half * 10_001)).chain([u64::MAX]) {
            let mut out = b"(".to_vec();
            super::push_reference(&mut out, number);
            assert_eq!(out, format!("(#{number}").as_bytes());
        }
    }

    #[test]
    fn reals_always_have_a_point() {
        let texts = [200.0, 2.5, -0.0, 2e-9, 1.5e300, 1e16].map(super::real_text);
        assert_eq!(texts, ["200.", "2.5", "-0.", "2.E-9", "1.5E300", "1.E16"]);
    }
}
