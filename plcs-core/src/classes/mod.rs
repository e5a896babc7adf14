//! Reference data: libraries of classes, and whether a class is within a restriction.

#[cfg(feature = "owl")]
mod doctype;
mod hierarchy;
#[cfg(feature = "owl")]
mod owl;
mod table;
mod usage;
#[cfg(feature = "owl")]
mod xml;

use crate::report::{Code, Error, Finding, limits};
use hierarchy::Hierarchy;
use plcs_base::classes::{self as standard, units};
use plcs_base::wording::{did_you_mean, excerpt, listed};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::{Arc, OnceLock};

/// The library of the standard classes.
pub(crate) const STANDARD: &str = "urn:plcs:rdl:std";

/// The class libraries against which classes are looked up.
///
/// It always holds an early release of `urn:plcs:rdl:std`, of 724 classes, and [our units](crate::standard_classes). Loading adds libraries,
/// or classes to one that is held. Imports are never fetched: load each file that is needed.
///
/// ```
/// use plcs_core::{DataSet, ReferenceData};
///
/// let mut classes = ReferenceData::new();
/// classes.load_bytes(b"library,class,parent\nurn:plcs:rdl:std,Furlong,Unit\n")?;
/// assert!(classes.contains("urn:plcs:rdl:std", "Furlong"));
///
/// DataSet::new().set_reference_data(classes);
/// # Ok::<(), plcs_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ReferenceData {
    /// For each library, each class with its parents. A parent's library is `None` if it is not stated.
    libraries: Arc<BTreeMap<String, BTreeMap<String, Parents>>>,
    /// The libraries of each file that has a name.
    files: Arc<BTreeMap<String, BTreeSet<String>>>,
    /// Made when it is first asked.
    hierarchy: Arc<OnceLock<Hierarchy>>,
}

type Parents = Vec<(Option<String>, String)>;

/// A class that a file declares, with one of its parents.
struct Declaration {
    library: String,
    class: String,
    parent: Option<(Option<String>, String)>,
}

/// A class of a library.
type Class<'a> = (&'a str, &'a str);

impl ReferenceData {
    /// Only the built-in standard classes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the classes of a file: a table of classes and parents or, with the feature `owl`,
    /// OWL as RDF/XML or Turtle.
    ///
    /// A file that does not name its library is for the one that it is named after:
    /// `uk_defence.tsv` is for `urn:plcs:rdl:uk_defence`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is malformed or declares no class. Nothing is then added.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|source| Error::reading(path, source))?;
        self.load_named(&path.display().to_string(), &bytes)
    }

    /// As [`load`](Self::load), from a file's name and its contents.
    ///
    /// # Errors
    ///
    /// If the contents are malformed or declare no class.
    pub fn load_named(&mut self, name: &str, bytes: &[u8]) -> Result<(), Error> {
        let stem = Path::new(name).file_stem().map(|stem| stem.to_string_lossy());
        let libraries = self
            .add(bytes, stem.map(|stem| table::library_named_after(&stem)).as_deref())
            .map_err(|faults| {
                Error::invalid(faults.into_iter().map(|fault| fault.in_file(name)))
            })?;
        Arc::make_mut(&mut self.files).entry(name.to_owned()).or_default().extend(libraries);
        Ok(())
    }

    /// As [`load`](Self::load), from a file's contents. They must then name their library.
    ///
    /// # Errors
    ///
    /// If the contents are malformed or declare no class.
    pub fn load_bytes(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.add(bytes, None).map(drop).map_err(Error::invalid)
    }

    /// Whether `library` is held and has `class`.
    pub fn contains(&self, library: &str, class: &str) -> bool {
        self.lists(library, class) || library == STANDARD && units::parent(class).is_some()
    }

    /// As `contains`, without our units.
    fn lists(&self, library: &str, class: &str) -> bool {
        self.has_loaded(library, class) || library == STANDARD && standard::find(class).is_some()
    }

    /// The standard class that one of our units is under, unless a loaded library has the name.
    fn unit(&self, library: &str, class: &str) -> Option<&'static str> {
        self.find(library, class).is_none().then(|| units::parent(class)).flatten()
    }

    /// The names of the classes of any library that are `class` or under it, in order.
    pub fn subclasses(&self, class: &str) -> Vec<&str> {
        let loaded = self
            .libraries
            .iter()
            .flat_map(|(library, classes)| classes.keys().map(move |name| (&**library, &**name)));
        let built_in = standard::names().chain(units::all().map(|(unit, _)| unit));
        let all = built_in.map(|name| (STANDARD, name)).chain(loaded);
        let within = all.filter(|&(library, name)| self.is_within(library, name, &[class]));
        within.map(|(_, name)| name).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// An error if the class is known and under none of `roots`. Our units refuse no call, so for them it is a warning.
    pub(crate) fn outside(&self, library: &str, class: &str, roots: &[&str]) -> Option<Finding> {
        let unit =
            self.unit(library, class).filter(|_| library == STANDARD && !roots.contains(&class));
        self.is_outside(library, unit.unwrap_or(class), roots).then(|| {
            let message =
                format!("the class `{class}` is not {} or a subclass", listed(roots, "or"));
            if unit.is_some() {
                Finding::warning(Code::ClassRestriction, message)
            } else {
                Finding::error(Code::ClassRestriction, message)
            }
        })
    }

    /// Whether the class is known to be under none of `roots`. Of many, neither this nor `is_within` is known.
    pub(crate) fn is_outside(&self, library: &str, class: &str, roots: &[&str]) -> bool {
        let Some(found) = self.find(library, class).filter(|_| !roots.is_empty()) else {
            return false;
        };
        // The library that we do not hold may put a standard class's name under a root of its own.
        let judgeable =
            self.holds(library) || roots.iter().all(|root| self.find(library, root).is_some());
        judgeable && self.is_under(found, roots) == Some(false)
    }

    /// Whether the class is one of `roots`, or is known to be under one.
    pub(crate) fn is_within(&self, library: &str, class: &str, roots: &[&str]) -> bool {
        let is_under = |found| self.is_under(found, roots) == Some(true);
        roots.contains(&class)
            || !roots.is_empty()
                && self
                    .find(library, self.unit(library, class).unwrap_or(class))
                    .is_some_and(is_under)
    }

    /// Whether a file that the user loaded has the class.
    pub(crate) fn has_loaded(&self, library: &str, class: &str) -> bool {
        self.libraries.get(library).is_some_and(|classes| classes.contains_key(class))
    }

    /// A warning if the class is missing from a library that is held, or is a slip of the finger from a standard one.
    ///
    /// `earlier` counts such warnings. Looking for the nearest name costs a pass over the library, so only the first get one.
    pub(crate) fn missing(
        &self,
        library: &str,
        class: &str,
        earlier: &mut usize,
    ) -> Option<Finding> {
        if self.knows(library, class) {
            return None;
        }
        let size = self.libraries.get(library).map_or(0, BTreeMap::len) + standard::names().count();
        let (library, help) = if !self.holds(library) {
            (STANDARD, did_you_mean(class, [standard::meant_by(class)?]))
        } else if *earlier > (limits::COMPARISONS / size).max(10) {
            (library, None)
        } else {
            *earlier += 1;
            let loaded =
                [library, STANDARD].into_iter().filter_map(|library| self.libraries.get(library));
            // Any three letters are near some currency.
            let is_telling = |unit: &&str| unit.len() > 3 || unit.eq_ignore_ascii_case(class);
            let names = loaded.flat_map(|classes| classes.keys().map(String::as_str));
            (
                library,
                did_you_mean(
                    class,
                    names
                        .chain(standard::names())
                        .chain(units::all().map(|(unit, _)| unit).filter(is_telling)),
                ),
            )
        };
        let message = format!("the class `{}` is not in {}", excerpt(class), excerpt(library));
        Some(Finding::warning(Code::UnknownClass, message).with_help(help))
    }

    /// Whether the class is in `library`, or else a standard one.
    pub(crate) fn knows(&self, library: &str, class: &str) -> bool {
        self.find(library, class).is_some() || units::parent(class).is_some()
    }

    /// Whether nothing has been loaded.
    pub(crate) fn is_bare(&self) -> bool {
        self.libraries.is_empty()
    }

    pub(crate) fn was_loaded(&self, library: &str) -> bool {
        self.libraries.contains_key(library)
    }

    pub(crate) fn holds(&self, library: &str) -> bool {
        library == STANDARD || self.was_loaded(library)
    }

    fn find<'a>(&self, library: &'a str, class: &'a str) -> Option<Class<'a>> {
        [library, STANDARD]
            .into_iter()
            .find(|library| self.lists(library, class))
            .map(|library| (library, class))
    }

    /// `None` if an ancestor is in a library that is not held, so that there is no telling.
    fn is_under(&self, class: Class, roots: &[&str]) -> Option<bool> {
        static BUILT_IN: OnceLock<Hierarchy> = OnceLock::new();
        let hierarchy = if self.is_bare() { &BUILT_IN } else { &*self.hierarchy };
        hierarchy.get_or_init(|| Hierarchy::new(self)).is_under(class, roots)
    }

    /// Gives the libraries that it has added to.
    fn add(
        &mut self,
        bytes: &[u8],
        library: Option<&str>,
    ) -> Result<BTreeSet<String>, Vec<Finding>> {
        let text = decode(bytes).map_err(|fault| vec![fault])?;
        let declarations =
            if is_owl(&text) { read_owl(&text, library) } else { table::read(&text, library) }?;
        if declarations.is_empty() {
            return Err(vec![Finding::error(Code::WrongFormat, "the file declares no class")]);
        }
        let added: BTreeSet<&String> =
            declarations.iter().map(|declared| &declared.library).collect();
        let added = added.into_iter().cloned().collect();
        self.hierarchy = Arc::default();
        let libraries = Arc::make_mut(&mut self.libraries);
        for Declaration { library, class, parent } in declarations {
            let own = parent.as_ref().filter(|(stated, name)| {
                stated.as_ref().is_none_or(|stated| *stated == library)
                    && standard::find(name).is_none()
            });
            let classes = libraries.entry(library.clone()).or_default();
            // A topmost class need not have a row of its own.
            if let Some((_, name)) = own {
                classes.entry(name.clone()).or_default();
            }
            classes.entry(class).or_default().extend(parent);
        }
        Ok(added)
    }
}

fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Finding> {
    #[cfg(feature = "owl")]
    if let Some(text) = xml::as_declared(bytes) {
        return text;
    }
    crate::system::encoding::decode(bytes).map(|(text, _)| text)
}

/// Without comments and blank lines, and in lower case.
fn first_line(text: &str) -> String {
    let mut lines = text.split(['\n', '\r']).map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
    first.unwrap_or_default().to_ascii_lowercase()
}

fn is_owl(text: &str) -> bool {
    let first = first_line(text);
    let starts = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start));
    // A table's title may start with a bracket or with one of these words, but has no IRI.
    starts(&["<", "@prefix", "@base", "_:", "ontology("])
        || starts(&["prefix", "base", "ontology:"]) && first.contains('<')
        || starts(&["["]) && text.contains("://www.w3.org/")
}

#[cfg(feature = "owl")]
use owl::read as read_owl;

#[cfg(not(feature = "owl"))]
fn read_owl(_: &str, _: Option<&str>) -> Result<Vec<Declaration>, Vec<Finding>> {
    Err(vec![Finding::error(Code::Unsupported, "reading OWL needs the feature `owl` of plcs-core")])
}

/// Splits `urn:plcs:rdl:std:Unit` or `urn:plcs:rdl:std#Unit` into the library and the class.
fn split_urn(name: &str) -> Option<(&str, &str)> {
    let (library, class) = name.rsplit_once('#').or_else(|| name.rsplit_once([':', '/']))?;
    (!class.is_empty()).then_some((library.trim_end_matches(':'), class))
}
