use super::*;
use plcs_base::schema::SlotId;

fn kind(store: &mut Store, name: &str) -> Kind {
    store.add_kind(KindName::Simple(name.into()))
}

#[test]
fn equal_values_have_equal_cells() {
    let mut store = Store::new();
    let mut cells = || {
        let text = store.string(Tag::Text, "A");
        [
            text,
            store.string(Tag::Enumeration, "A"),
            store.typed("T", text),
            store.real(1.0),
            store.integer(1),
            store.integer(1 << 40),
        ]
    };
    let (first, again) = (cells(), cells());
    assert_eq!(first, again);
    assert_eq!(first.iter().collect::<std::collections::BTreeSet<_>>().len(), first.len());
}

#[test]
fn references_by_number_become_positions_or_dangle() {
    let mut store = Store::new();
    let kind = kind(&mut store, "A");
    for (number, refers_to) in [(70, 1 << 40), (1 << 40, 70), (70, 5)] {
        let reference = store.unresolved(refers_to);
        let made = store.push(kind, &[reference]);
        store.numbers.push(made, number);
    }
    assert_eq!(store.resolve(), [(InstanceId(2), InstanceId(0))]);
    let values: Vec<View> = store.instances().map(|at| store.view(store.row(at)[0])).collect();
    assert!(matches!(
        values[..],
        [View::Instance(InstanceId(1)), View::Instance(InstanceId(0)), View::Dangling(5)]
    ));
}

#[test]
fn users_are_found_by_kind_and_attribute() {
    let mut store = Store::new();
    let (a, b) = (kind(&mut store, "A"), kind(&mut store, "B"));
    let target = store.push(a, &[]);
    let (one, list) = (Cell::instance(target), store.list(&[Cell::UNSET, Cell::instance(target)]));
    let made = [(b, [one, Cell::UNSET]), (a, [one, one]), (b, [list, one])]
        .map(|(kind, row)| store.push(kind, &row));
    let users = Users::new(&store, store.len());
    let found: Vec<InstanceId> =
        users.through(target, b, SlotId(0)).map(|at| users.at(at)).collect();
    assert_eq!(found, [made[0], made[2]]);
}

#[test]
fn rolling_back_frees_the_numbers() {
    let mut store = Store::new();
    let kind = kind(&mut store, "A");
    let (kept, mark) = (store.push(kind, &[Cell::IGNORE]), store.mark());
    store.push(kind, &[Cell::DERIVED]);
    store.roll_back(mark);
    assert_eq!((store.index(1), store.index(2)), (Some(kept), None));
    let next = store.push(kind, &[]);
    assert_eq!((store.number(next), store.row(next)), (2, &[][..]));
}
