//! CSV, workbooks and JSON to and from PLCS data sets. A row is one call of a template, and its
//! columns are the parameters.
//!
//! A [`Reader`] expands [`Input`]s into a [`DataSet`](plcs_core::DataSet), as `plcs expand` does.
//! [`write_xlsx`], [`write_json`] and [`write_csv`] write an [`Extraction`](plcs_core::Extraction) in forms that
//! it reads back.
//!
//! ```
//! use plcs_core::{DataSet, Extraction};
//! use plcs_tables::{Input, Reader};
//!
//! # let folder = tempfile::tempdir()?;
//! # std::env::set_current_dir(&folder)?;
//! std::fs::write(
//!     "representing_organization.csv",
//!     "org_id,org_id_class_name\nCarrick Depot,Organization_name\n",
//! )?;
//!
//! let catalogue = plcs_templates::catalogue();
//! let inputs = [Input::open("representing_organization.csv")?];
//! let data = Reader::new(&catalogue).expand(DataSet::new(), &inputs).into_data()?;
//!
//! let mut json = Vec::new();
//! plcs_tables::write_json(&mut json, &Extraction::new(&data, &catalogue))?;
//! assert!(String::from_utf8(json)?.contains(r#""org_id":"Carrick Depot""#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The layers, from the bottom. Each uses only those before it.
//
//   cell     a value as a file holds it, and how dates, numbers and text are written
//   form     what headings, keys and the names of sheets mean for each template
//   feed     cells to the rows of an expansion, and findings back to cells
//   formats  the bytes of each kind of file to cells
//   reader   the public face of reading
//   writer   extractions to workbooks, JSON Lines and CSV
mod cell;
mod feed;
mod form;
mod formats;
mod reader;
mod writer;

pub use cell::dates::{DateOrder, TimeZone};
pub use cell::numbers::DecimalMark;
pub use feed::progress::Progress;
pub use feed::sheet::Inferred;
pub use formats::encoding::Encoding;
pub use reader::{Expanded, Input, Reader, load_classes};
pub use writer::{
    sole_template, write_blank_csv, write_blank_xlsx, write_csv, write_json, write_xlsx,
};

/// The code in the manual is compiled.
#[cfg(doctest)]
#[doc = include_str!("../../docs/tables.md")]
struct Manual;
