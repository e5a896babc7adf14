//! Every entity, and many combinations of two, goes to XML and back with seeded values.

use crate::graph::Graph;
use crate::part21::{self, Header, Positions};
use crate::schema::{self, Slot, Sort, TypeId, id};
use crate::store::{Cell, InstanceId, Store, Tag};

struct Dice(u64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % count
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())]
    }
}

#[test]
fn every_entity_comes_back_as_it_was() {
    for seed in 0..3 {
        let graph = population(&mut Dice(seed));
        assert!(
            graph
                .shapes
                .iter()
                .filter(|shape| shape.entity.is_some() && shape.fault.is_none())
                .count()
                > 430
        );
        assert!(
            graph.store.instances().filter(|&index| graph.shape(index).entity.is_none()).count()
                > 30
        );
        let mut xml = Vec::new();
        super::write(&graph, &Header::default(), &mut xml).unwrap();
        let read = super::read(&mut &*xml).unwrap();
        assert_eq!(read.findings, []);
        let [before, after] = [&graph, &read.graph].map(lines);
        assert_eq!(before.len(), after.len());
        before.iter().zip(after).for_each(|(before, after)| assert_eq!(*before, after));
    }
}

fn lines(graph: &Graph) -> Vec<String> {
    let mut out = Vec::new();
    part21::write(&graph.store, &Header::default(), "", &mut out).unwrap();
    String::from_utf8(out)
        .unwrap()
        .lines()
        .filter(|line| line.starts_with('#'))
        .map(str::to_owned)
        .collect()
}

fn population(dice: &mut Dice) -> Graph {
    let mut graph = Graph::new(Store::new(), Positions::default());
    let entities: Vec<TypeId> = schema::all().filter(|&ty| schema::entity(ty).is_some()).collect();
    // What is abstract, or does not go together, is refused.
    entities.iter().for_each(|&entity| _ = graph.insert_blank(&[entity]));
    for &one in &entities {
        let kin = entities
            .iter()
            .copied()
            .filter(|&other| schema::lineage(other)[0] == schema::lineage(one)[0]);
        let _ = graph.insert_blank(&[one, dice.pick(&kin.collect::<Vec<_>>())]);
    }
    for index in graph.store.instances() {
        for (at, slot) in graph.shape(index).slots.clone().iter().enumerate() {
            if slot.derived || slot.optional && dice.below(3) == 0 {
                continue;
            }
            let count = slot.domain.bounds.map_or(1, |bounds| bounds.min as usize + dice.below(3));
            let members: Vec<Cell> =
                (0..count).map(|_| value(&mut graph, slot, slot.domain.base, dice)).collect();
            graph.store.row_mut(index)[at] =
                if slot.domain.bounds.is_some() { graph.store.list(&members) } else { members[0] };
        }
    }
    graph
}

fn value(graph: &mut Graph, slot: &Slot, ty: TypeId, dice: &mut Dice) -> Cell {
    let pieces = [
        "", " ", "a", "/IGNORE", "<b>", "&amp;", "]]>", "\"'", "\r\n", "\t", "é😀", "\u{85}", "007",
    ];
    let integers = [0, -1, 12, i64::MIN, i64::MAX];
    match schema::sort(ty) {
        Sort::Text => {
            graph.store.string(Tag::Text, &[dice.pick(&pieces), dice.pick(&pieces)].concat())
        }
        Sort::Integer => graph.store.integer(dice.pick(&integers)),
        Sort::Real if ty == id::ANY_NUMBER_VALUE && dice.below(3) == 0 => {
            graph.store.integer(dice.pick(&integers))
        }
        Sort::Real => {
            graph.store.real(dice.pick(&[0.0, -0.0, 12.0, 0.1, -2.5e-9, 1e21, 5e-324, f64::MAX]))
        }
        Sort::Typed => {
            let own = dice.pick(schema::value_types(ty));
            let inner = value(graph, slot, own, dice);
            graph.store.typed(&schema::name(own).to_uppercase(), inner)
        }
        Sort::Instance => {
            let fit: Vec<InstanceId> =
                graph.store.instances().filter(|&index| graph.shape(index).is(ty)).collect();
            assert!(!fit.is_empty(), "{}", slot.name);
            Cell::instance(dice.pick(&fit))
        }
        _ => graph.store.string(Tag::Enumeration, dice.pick(schema::values(ty))),
    }
}
