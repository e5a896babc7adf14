//! Writes the hierarchy of `urn:plcs:rdl:std`, sorted for binary search.

use std::collections::BTreeMap;

pub fn table(tsv: &str) -> Result<String, String> {
    let mut classes: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (index, line) in tsv.lines().enumerate().skip(1) {
        let (class, parent) = line
            .split_once('\t')
            .ok_or(format!("line {} of the class list has no tab", index + 1))?;
        classes.entry(class).or_default().push(parent);
        classes.entry(parent).or_default();
    }
    let names: Vec<&str> = classes.keys().copied().collect();
    let mut out = format!(
        "/// Each class with the positions of its parents.\n\
         pub(crate) static CLASSES: [(&str, &[u16]); {}] = [\n",
        names.len()
    );
    for (class, parents) in &classes {
        let parents: Vec<usize> =
            parents.iter().filter_map(|p| names.binary_search(p).ok()).collect();
        out += &format!("    ({class:?}, &{parents:?}),\n");
    }
    Ok(out + "];\n")
}
