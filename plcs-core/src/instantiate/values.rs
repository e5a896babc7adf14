//! Turns the arguments of a call into cells, one for each parameter, the inner ones too.

use crate::graph::Graph;
use crate::report::{Code, Finding};
use crate::store::Cell;
use crate::template::{ParameterId, ParameterSet, Template};
use crate::value::{Fixed, Given, date_fields};
use plcs_base::dates;
use plcs_base::wording::listed_as_code;

/// The arguments of a call, one for each declared parameter.
#[derive(Clone, Copy)]
pub(crate) struct Arguments<'a> {
    pub values: &'a [Given<'a>],
    /// If the caller has found a fault, the arguments that it could not read.
    /// The others are still checked, but the call fails.
    pub refused: Option<ParameterSet>,
}

/// Puts each argument or its default into `cells`. Returns those that are wrong or missing.
pub(super) fn store(
    template: &Template,
    arguments: Arguments,
    defaults: &[Cell],
    graph: &mut Graph,
    cells: &mut [Cell],
    findings: &mut Vec<Finding>,
) -> ParameterSet {
    let (mut refused, mut missing) = (arguments.refused.unwrap_or_default(), ParameterSet::EMPTY);
    for (at, (parameter, value)) in
        ParameterId::each(template.parameters().iter().zip(arguments.values))
    {
        let stored = if parameter.list {
            list(graph, value, parameter.ty)
        } else {
            graph.intern(value, parameter.ty)
        };
        cells[at] = stored.unwrap_or_else(|fault| {
            findings.push(fault.about(parameter.name));
            refused.insert(at);
            Cell::UNSET
        });
        if !cells[at].is_set() && !refused.contains(at) {
            cells[at] = defaults[at];
            if parameter.is_mandatory() {
                missing.insert(at);
            }
        }
        if parameter.inner.is_some() {
            open(template, at, 0, graph, cells);
        }
    }
    findings.extend(lacking(template, missing));
    (refused | missing).iter().fold(ParameterSet::EMPTY, |all, at| all | template.family(at))
}

/// Fills the inner parameters of a date, or those of a list with the member at `position`, or else the last.
pub(super) fn open(
    template: &Template,
    at: ParameterId,
    position: usize,
    graph: &mut Graph,
    cells: &mut [Cell],
) {
    let parameter = &template.parameters[at];
    if let Some(member) = parameter.member() {
        let members = graph.store.members(cells[at]);
        cells[member] = members.get(position).or(members.last()).copied().unwrap_or(Cell::UNSET);
        return open(template, member, 0, graph, cells);
    }
    let text = graph.store.as_text(cells[at]).filter(|_| dates::is_dated(parameter.ty));
    let literals = text
        .and_then(|text| date_fields(text, parameter.ty).ok())
        .map_or([None; 9], |fields| fields.literals());
    for (part, literal) in parameter.parts().zip(literals) {
        cells[part] = literal
            .map_or(Cell::UNSET, |literal| literal.cell(graph, template.parameters[part].ty));
    }
}

/// An empty one is unset.
fn list(graph: &mut Graph, value: &Given, ty: crate::schema::TypeId) -> Result<Cell, Finding> {
    let members = value.members().iter().map(|member| match graph.intern(member, ty)? {
        Cell::UNSET => Err(Finding::error(Code::MissingValue, "a member of the list has no value")),
        cell => Ok(cell),
    });
    let members: Vec<Cell> = members.collect::<Result<_, _>>()?;
    Ok(if members.is_empty() { Cell::UNSET } else { graph.store.list(&members) })
}

fn lacking(template: &Template, missing: ParameterSet) -> Option<Finding> {
    let first = template.names(missing).next()?;
    let names = listed_as_code(template.names(missing), "and");
    let plural = if missing.len() == 1 { "" } else { "s" };
    let message = format!("{} is missing the mandatory argument{plural} {names}", template.name);
    Some(Finding::error(Code::MissingArgument, message).on_attribute(first))
}
