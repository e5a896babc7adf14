//! Compares data sets as graphs: numbers, and the order of instances and members, do not count.

use plcs_core::{DataSet, Instance, Value};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// Rounds in which each instance takes in the marks of its neighbours. No template is deeper.
const ROUNDS: usize = 12;

#[track_caller]
pub fn assert_same_graph(a: &DataSet, b: &DataSet) {
    assert!(same_graph(a, b), "the graphs differ:\n{}\n{}", text(a), text(b));
}

pub fn same_graph(a: &DataSet, b: &DataSet) -> bool {
    marks(a) == marks(b)
}

/// The data set as a Part 21 file.
pub fn text(data: &DataSet) -> String {
    let mut bytes = Vec::new();
    data.write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn marks(data: &DataSet) -> Vec<u64> {
    let mut marks: HashMap<u64, u64> =
        data.instances().map(|instance| (instance.number(), 0)).collect();
    for _ in 0..ROUNDS {
        marks =
            data.instances().map(|instance| (instance.number(), mark(instance, &marks))).collect();
    }
    sorted(marks.into_values())
}

fn mark(instance: Instance, marks: &HashMap<u64, u64>) -> u64 {
    let values: Vec<u64> =
        instance.attributes().map(|(_, value)| value_mark(value, marks)).collect();
    let users = sorted(
        instance.referrers().map(|(user, attribute)| hash((marks[&user.number()], attribute))),
    );
    hash((instance.entities(), values, users))
}

fn value_mark(value: Value, marks: &HashMap<u64, u64>) -> u64 {
    match value {
        Value::Instance(instance) => marks[&instance.number()],
        Value::List(list) => hash(sorted(list.iter().map(|member| value_mark(member, marks)))),
        Value::Typed(typed) => hash((typed.type_name(), value_mark(typed.value(), marks))),
        _ => hash(
            value.as_number().map_or_else(|| format!("{value:?}"), |number| number.to_string()),
        ),
    }
}

fn sorted(marks: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut marks: Vec<u64> = marks.collect();
    marks.sort_unstable();
    marks
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[test]
fn one_moved_reference_makes_another_graph() {
    let file = |item: u32| {
        let body = format!(
            "#1=ORGANIZATION($,'A');#2=ORGANIZATION($,'B');#3=IDENTIFICATION_ASSIGNMENT('x','r',$,(#{item}));"
        );
        crate::samples::open(&body)
    };
    assert!(same_graph(&file(1), &file(1)));
    assert!(!same_graph(&file(1), &file(2)));
}
