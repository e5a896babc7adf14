//! Writes an extraction's records as a calls file.

use super::Extraction;
use super::record::{Field, Record, Subject};
use crate::schema;
use crate::system::parallel;
use crate::template::Parameter;
use crate::value::{Datum, Label};
use plcs_base::notation::{exact, quoted};
use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

/// How many calls are formatted at a time.
const BLOCK: usize = 128;
/// A call with more arguments has a line for each.
const ON_ONE_LINE: usize = 4;

impl Extraction<'_> {
    /// Writes a calls file that `plcs expand` turns back into the same instances.
    ///
    /// # Errors
    ///
    /// Those of `writer`.
    pub fn write_calls(&self, writer: impl Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, writer);
        self.new_instances().try_for_each(|record| self.write_record(&mut out, &record))?;
        let blocks: Vec<_> = self.order.chunks(BLOCK).collect();
        let format = |at: usize, text: &mut Vec<u8>| {
            text.clear();
            // Writing to memory does not fail.
            blocks[at].iter().for_each(|&call| _ = self.write_record(text, &self.record(call)));
        };
        parallel::in_order(blocks.len(), format, |text| out.write_all(text))?;
        self.further_values().try_for_each(|record| self.write_record(&mut out, &record))?;
        out.flush()
    }

    fn write_record(&self, out: &mut impl Write, record: &Record) -> io::Result<()> {
        let mut named = record.binds.iter().filter(|bind| bind.is_named);
        match &record.subject {
            Subject::Call(template) => {
                write!(out, "/{}(", template.name)?;
                self.write_arguments(out, &record.fields)?;
                writeln!(out, ")/")?;
                named.try_for_each(|bind| {
                    writeln!(
                        out,
                        "%^{} = ${}.{}%",
                        self.spelt(bind.label),
                        template.name,
                        bind.name
                    )
                })
            }
            Subject::Entity(name) => {
                writeln!(out, "{name}")?;
                named
                    .try_for_each(|bind| writeln!(out, "%^{} = {name}%", self.spelt(bind.label)))?;
                self.write_attributes(out, name, &record.fields)
            }
            Subject::Instance(label) => {
                self.write_attributes(out, &format!("^{}", self.spelt(*label)), &record.fields)
            }
        }
    }

    fn write_arguments(&self, out: &mut impl Write, fields: &[Field]) -> io::Result<()> {
        let given = fields.iter().filter(|field| !field.is_default);
        let (first, later) =
            if given.clone().count() > ON_ONE_LINE { ("\n    ", ",\n    ") } else { ("", ", ") };
        for (at, field) in given.enumerate() {
            for text in [if at == 0 { first } else { later }, field.name, "="] {
                out.write_all(text.as_bytes())?;
            }
            self.write_value(out, &field.value, field.parameter)?;
        }
        Ok(())
    }

    fn write_attributes(
        &self,
        out: &mut impl Write,
        owner: &str,
        fields: &[Field],
    ) -> io::Result<()> {
        for Field { name, value, .. } in fields {
            let (arrow, values) = match value {
                Datum::List(members) if !members.is_empty() => ("->", &members[..]),
                Datum::List(_) | Datum::Instance(_) => ("->", std::slice::from_ref(value)),
                _ => ("=", std::slice::from_ref(value)),
            };
            for value in values {
                write!(out, "{owner}.{name} {arrow} ")?;
                self.write_value(out, value, None)?;
                writeln!(out)?;
            }
        }
        Ok(())
    }

    fn write_value(
        &self,
        out: &mut impl Write,
        value: &Datum,
        parameter: Option<&Parameter>,
    ) -> io::Result<()> {
        let mut digits = itoa::Buffer::new();
        let text: Cow<str> = match value {
            Datum::Unset => return out.write_all(b"$"),
            Datum::List(members) => {
                out.write_all(b"(")?;
                for (at, member) in members.iter().enumerate() {
                    out.write_all(if at == 0 { b"" } else { b", " })?;
                    self.write_value(out, member, None)?;
                }
                return out.write_all(b")");
            }
            &Datum::Instance(label) if self.is_readable => self.readable_label(label),
            Datum::Instance(label) if self.stems.contains_key(&label.number) => {
                return write!(out, "^{}", self.spelt(*label));
            }
            Datum::Text(text) => Cow::Borrowed(text),
            Datum::Integer(value) => digits.format(*value).into(),
            _ => value.to_string().into(),
        };
        if parameter.is_some_and(|parameter| parameter.reads_as_absent(&text)) {
            out.write_all(exact(&text).as_bytes())
        } else if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'\'') {
            [b"'", text.as_bytes(), b"'"].iter().try_for_each(|bytes| out.write_all(bytes))
        } else {
            out.write_all(quoted(&text).as_bytes())
        }
    }

    /// `asset_12`, `asset_12_copy1`, or `"GB-340 C"`.
    fn spelt(&self, label @ Label { number, copy }: Label) -> String {
        if self.is_readable {
            return format!("\"{}\"", self.readable_label(label));
        }
        let entity = || {
            let instance = self.graph.store.index(number);
            let entity = instance.and_then(|instance| self.graph.shape(instance).leaves().next());
            entity.map_or("instance", schema::name).to_lowercase()
        };
        let stem = self.stems.get(&number).cloned().unwrap_or_else(entity);
        if copy == 0 { format!("{stem}_{number}") } else { format!("{stem}_{number}_copy{copy}") }
    }
}
