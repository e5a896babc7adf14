//! Times the compiler: 200 templates against 200 structs with serde, and a cold build with one template.

use crate::measure::{in_turns, measure};
use crate::{Result, root, scratch};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const COUNT: usize = 200;

const FIELDS: [(&str, &str); 10] = [
    ("code", "String"),
    ("owner", "String"),
    ("role", "String"),
    ("name", "String"),
    ("remark", "Option<String>"),
    ("year", "i64"),
    ("month", "i64"),
    ("day", "i64"),
    ("date_role", "String"),
    ("vehicle", "u64"),
];

const IMPORTS: &str =
    "use plcs_core::ap239::*;\nuse plcs_core::prelude::*;\nuse plcs_templates::oasis::*;\n";

/// Two instances and four calls, one of them optional.
const PATH: &str = r#"
    #[reference]
    let location = Location { name, ..IGNORE };
    assigning_identification { items: location, id: code, id_class_name: "Location_identification_code", org_id: owner };
    let stay = LocationAssignment { entity_for_location: vehicle, location_for_assignment: location, ..IGNORE };
    assigning_reference_data { items: stay, class_name: role };
    assigning_calendar_date { items: stay, date_class_name: date_role, year, month, day };
    if let Some(remark) = remark {
        assigning_descriptor { descr: remark, is_assigned_to: location };
    }
"#;

const ONE_TEMPLATE: &str = "use plcs_core::{ap239::Location, prelude::*};
#[plcs_template]
pub fn place(name: Text) { Location { name, ..IGNORE }; }
";

pub fn run() -> Result {
    let fields = |visibility: &str, reference: &str| -> String {
        let field = |(name, ty): (&str, &str)| {
            format!("/// The {name}.\n{visibility} {name}: {},\n", ty.replace("u64", reference))
        };
        FIELDS.map(field).concat()
    };
    let template = |n| {
        let unique = r#"#[unique(name = "One", key(code, owner), instance = location)]"#;
        format!(
            "/// A stay.\n#[plcs_template]\n{unique}\npub fn stay_{n}({}) {{{PATH}}}\n",
            fields("", "Ref<ProductAsRealized>")
        )
    };
    let structure = |n| {
        format!(
            "/// A stay.\n#[derive(serde::Serialize, serde::Deserialize)]\npub struct Stay{n} \
             {{{}}}\n",
            fields("pub", "u64")
        )
    };
    let ours = |name: &str| format!("{name} = {{ path = {:?} }}\n", root().join(name));
    let crates = [
        write_crate(
            "templates",
            &(ours("plcs-core") + &ours("plcs-templates")),
            IMPORTS.to_owned() + &(0..COUNT).map(template).collect::<String>(),
        )?,
        write_crate(
            "structs",
            "serde = { version = \"1\", features = [\"derive\"] }",
            (0..COUNT).map(structure).collect(),
        )?,
    ];
    let mut checks = crates.each_ref().map(|folder| cargo(folder, "check"));
    checks.iter_mut().try_for_each(|check| measure(check).map(drop))?;
    let touch = |at: usize| {
        Ok(fs::File::options()
            .append(true)
            .open(crates[at].join("src/lib.rs"))?
            .set_modified(std::time::SystemTime::now())?)
    };
    let times = in_turns(&mut checks, 5, touch)?;
    let [templates, structs] = [times[0].seconds, times[1].seconds];
    println!(
        "`cargo check` of {COUNT} templates takes {templates:.2} s, and of {COUNT} structs with \
         serde {structs:.2} s: {:.2} times.",
        templates / structs
    );

    let one = write_crate("one", &ours("plcs-core"), ONE_TEMPLATE.to_owned())?;
    let tree =
        String::from_utf8(cargo(&one, "tree --prefix none --edges normal,build").output()?.stdout)?;
    let dependencies: BTreeSet<&str> =
        tree.lines().skip(1).filter_map(|line| line.split(" (").next()).collect();
    measure(&mut cargo(&one, "fetch"))?;
    measure(&mut cargo(&one, "clean"))?;
    let cold = measure(&mut cargo(&one, "build"))?.seconds;
    println!(
        "A cold debug build of a crate with one template takes {cold:.1} s, with {} dependencies, \
         ours included.",
        dependencies.len()
    );
    Ok(())
}

fn write_crate(name: &str, dependencies: &str, source: String) -> Result<PathBuf> {
    let folder = scratch(name)?;
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("src/lib.rs"), source)?;
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    fs::write(
        folder.join("Cargo.toml"),
        format!(
            "[workspace]\n[package]\nname = \"{name}\"\nedition = \
             \"2024\"\n[dependencies]\n{dependencies}\n"
        ),
    )?;
    Ok(folder)
}

fn cargo(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command
        .args(line.split(' '))
        .current_dir(folder)
        .env("CARGO_INCREMENTAL", "0")
        .env_remove("CARGO_TARGET_DIR");
    command
}
