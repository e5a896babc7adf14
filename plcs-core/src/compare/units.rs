//! Two files as one graph of units. A unit is what is compared as a whole, and its fields are its values.

use crate::extract::{Extraction, RecordId};
use crate::graph::Graph;
use crate::identity::{Digest, Identity, Neighbours};
use crate::recognise::{Found, Share, Spot};
use crate::schema::{self, Collection, SlotId, id};
use crate::store::{Cell, InstanceId, Kind, View};
use crate::template::pattern::{NodeId, Pattern};
use crate::template::{Literal, ParameterId, ParameterSet, Template};
use crate::value::{Fixed, Given};
use hashbrown::{HashMap, HashSet};
use std::ops::{Index, Range};
use std::rc::Rc;

plcs_base::index_type! {
    /// A unit of either file. Those of the old one come first.
    pub(super) struct UnitId(u32);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Old,
    New,
}

pub(super) enum Source {
    Record(RecordId),
    /// A call with a key inside a record. Other records may share it.
    Nested(Box<Nested>),
    /// An instance that no record has.
    Instance(InstanceId),
    /// The position of a value that a record's instance has beyond its path.
    Amendment(usize),
}

pub(super) struct Nested {
    pub found: Found,
    /// The arguments that the caller's path fixes, which are in no cell of `found`.
    literals: Vec<Option<Literal>>,
}

/// How much a unit's own values say of which one it is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nature {
    /// It has an identifier or a key.
    Identified,
    /// It is a value, such as a date, or has a name.
    Telling,
    /// It is known by what refers to it.
    Anonymous,
}

pub(super) struct Unit {
    pub source: Source,
    pub class: Rc<Class>,
    pub nature: Nature,
    fields: Range<u32>,
}

/// What the units of one template or entity have in common.
#[derive(Default)]
pub(super) struct Class {
    pub name: Digest,
    pub identity: Identity,
    pub pattern: Option<&'static Pattern>,
    pub defaults: Vec<Option<Literal>>,
}

/// An argument or an attribute, or one member of it.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub at: ParameterId,
    /// Of `at`, the value and, where that counts, the member's position.
    pub value: Digest,
    pub target: Option<UnitId>,
}

/// The unit that has an instance, and which of that unit's instances it is.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub unit: UnitId,
    pub tag: Tag,
}

/// Tells the instances of one unit apart. In a loop the member counts too, since members come in any order.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Tag {
    pub node: u32,
    member: u32,
}

pub(super) struct Units<'e> {
    pub files: &'e [Extraction<'e>; 2],
    units: Vec<Unit>,
    fields: Vec<Field>,
    first_new: usize,
    places: [Vec<Option<Place>>; 2],
    /// By the template's address.
    templates: HashMap<usize, Rc<Class>>,
}

/// The field of an instance's assigned identifier. No entity has as many attributes.
const IDENTIFIER: ParameterId = ParameterId(126);
/// The fields of an amendment.
const AMENDED: ParameterId = ParameterId(0);
const AMENDMENT: ParameterId = ParameterId(1);

impl Side {
    pub const BOTH: [Self; 2] = [Self::Old, Self::New];

    pub fn other(self) -> Self {
        if self == Self::Old { Self::New } else { Self::Old }
    }
}

impl Index<UnitId> for Units<'_> {
    type Output = Unit;

    fn index(&self, unit: UnitId) -> &Unit {
        &self.units[unit]
    }
}

impl<'e> Units<'e> {
    /// The records in `apart` are taken for the instances that they have.
    pub fn new(files: &'e [Extraction<'e>; 2], apart: &HashSet<(Side, RecordId)>) -> Self {
        let places = files.each_ref().map(|file| vec![None; file.graph.store.len()]);
        let (units, fields, templates) = Default::default();
        let mut all = Self { files, units, fields, first_new: usize::MAX, places, templates };
        for side in Side::BOTH {
            if side == Side::New {
                all.first_new = all.units.len();
            }
            all.add_records(side, apart);
            all.add_the_rest(side);
        }
        let (mut fields, mut occasions) = (Vec::new(), Vec::new());
        for unit in UnitId::below(all.len()) {
            let start = fields.len() as u32;
            all.push_fields(unit, &mut fields, &mut occasions);
            all.units[unit].fields = start..fields.len() as u32;
        }
        occasions.into_iter().for_each(|unit| all.units[unit].nature = Nature::Anonymous);
        all.fields = fields;
        all
    }

    pub fn len(&self) -> usize {
        self.units.len()
    }

    pub fn ids(&self, side: Side) -> impl DoubleEndedIterator<Item = UnitId> + use<> {
        let range = if side == Side::Old { 0..self.first_new } else { self.first_new..self.len() };
        range.map(UnitId::new)
    }

    pub fn side(&self, unit: UnitId) -> Side {
        if unit.index() < self.first_new { Side::Old } else { Side::New }
    }

    pub fn file(&self, side: Side) -> &'e Extraction<'e> {
        &self.files[side as usize]
    }

    pub fn graph(&self, side: Side) -> &'e Graph {
        self.file(side).graph
    }

    pub fn fields(&self, unit: UnitId) -> &[Field] {
        let Range { start, end } = self[unit].fields;
        &self.fields[start as usize..end as usize]
    }

    /// Of the fields in `mask`, or of all. `colour` says what stands for the units that they refer to.
    #[inline]
    pub fn digest(
        &self,
        unit: UnitId,
        mask: Option<ParameterSet>,
        colour: impl Fn(UnitId) -> Digest,
    ) -> Digest {
        let fields =
            self.fields(unit).iter().filter(|it| mask.is_none_or(|mask| mask.contains(it.at)));
        let values =
            fields.map(|it| it.target.map_or(it.value, |target| it.value.then(colour(target))));
        self[unit].class.name.then(values.sum::<Digest>())
    }

    /// A copy of an instance with a key has the place of its original.
    pub fn place(&self, side: Side, instance: InstanceId) -> Place {
        let place = self.places[side as usize][self.file(side).original(instance)];
        place.unwrap_or(Place { unit: UnitId(0), tag: Tag::default() })
    }

    pub fn call(&self, unit: UnitId) -> Option<(&Pattern, &Found)> {
        let found = match &self[unit].source {
            &Source::Record(record) => self.file(self.side(unit)).call_of(record).1,
            Source::Nested(nested) => &nested.found,
            Source::Instance(_) | Source::Amendment(_) => return None,
        };
        Some((self[unit].class.pattern.as_ref()?, found))
    }

    /// What a call has for a parameter, be that its default.
    pub fn argument(&self, unit: UnitId, at: ParameterId) -> Given<'e> {
        let Some((pattern, found)) = self.call(unit) else { return Given::Absent };
        let fixed = match &self[unit].source {
            Source::Nested(nested) => nested.literals[at],
            _ => None,
        };
        match found.argument(pattern.template, self.graph(self.side(unit)), at) {
            Given::Absent => {
                fixed.or(self[unit].class.defaults[at]).map(Fixed::given).unwrap_or_default()
            }
            given => given,
        }
    }

    /// The instances that a unit has to itself, each with its tag.
    pub fn instances(&self, unit: UnitId) -> impl Iterator<Item = (Tag, InstanceId)> {
        let graph = self.graph(self.side(unit));
        let one = if let Source::Instance(it) = self[unit].source {
            Some((Tag::default(), it))
        } else {
            None
        };
        self.call(unit)
            .into_iter()
            .flat_map(|(pattern, found)| own(graph, pattern, found))
            .chain(one)
    }

    pub fn instances_of_record(
        &self,
        side: Side,
        record: RecordId,
    ) -> impl Iterator<Item = InstanceId> {
        let (pattern, found) = self.file(side).call_of(record);
        own(self.graph(side), pattern, found).map(|(_, instance)| instance)
    }

    fn add_records(&mut self, side: Side, apart: &HashSet<(Side, RecordId)>) {
        let (file, graph) = (self.file(side), self.graph(side));
        // An assignment with many items is there once for each.
        let mut items = HashSet::<Share>::new();
        let is_known = |this: &Self, items: &HashSet<Share>, share: Share| match share.item {
            Some(_) => items.contains(&share),
            None => this.is_placed(side, share.instance),
        };
        let items_of = |pattern: &'static Pattern, found: &Found| -> Vec<Share> {
            let own = found
                .instances()
                .filter(|&(spot, _)| found.is_merged() && !pattern.nodes[spot].is_shared());
            own.map(|(spot, _)| found.share(pattern, graph, spot))
                .filter(|it| it.item.is_some())
                .collect()
        };
        for record in file.outermost_ids().filter(|&record| !apart.contains(&(side, record))) {
            let (pattern, found) = file.call_of(record);
            let keyed = pattern
                .template
                .keys()
                .first()
                .map(|it| pattern.references()[usize::from(it.instance)]);
            let keyed = keyed.filter(|&node| found.nodes()[node].is_set());
            if !keyed.is_some_and(|node| is_known(self, &items, found.share(pattern, graph, node)))
            {
                items.extend(items_of(pattern, found));
                self.add_call(side, pattern.template, Source::Record(record));
            }
        }
        for (pattern, found) in file.outermost_ids().map(|record| file.call_of(record)) {
            for (spot, _) in found.instances().filter(|&(spot, _)| pattern.nodes[spot].is_shared())
            {
                let share = found.share(pattern, graph, spot);
                if !is_known(self, &items, share) {
                    let call = &pattern.calls[pattern.nodes[spot].scope];
                    let literals = call.arguments.iter().map(|term| (*term)?.literal()).collect();
                    let nested = Nested { found: found.nested(pattern, call, spot).0, literals };
                    items.extend(
                        items_of(Pattern::of(call.template), &nested.found)
                            .into_iter()
                            .chain([share]),
                    );
                    self.add_call(side, call.template, Source::Nested(Box::new(nested)));
                }
            }
        }
    }

    fn is_placed(&self, side: Side, instance: InstanceId) -> bool {
        self.places[side as usize][self.file(side).original(instance)].is_some()
    }

    fn add_call(&mut self, side: Side, template: &'static Template, source: Source) {
        let class = self.templates.entry(template.address()).or_insert_with(|| {
            let pattern = Pattern::of(template);
            let name = Digest::from(template.address());
            Rc::new(Class {
                name,
                identity: Identity::new(pattern),
                defaults: pattern.defaults(),
                pattern: Some(pattern),
            })
        });
        let nature =
            if class.identity.keys.is_empty() { Nature::Anonymous } else { Nature::Identified };
        let unit = Unit { source, class: class.clone(), nature, fields: 0..0 };
        self.add(side, unit);
    }

    fn add(&mut self, side: Side, unit: Unit) {
        let (id, mut places) =
            (UnitId::new(self.len()), std::mem::take(&mut self.places[side as usize]));
        self.units.push(unit);
        for (tag, instance) in self.instances(id) {
            places[self.file(side).original(instance)].get_or_insert(Place { unit: id, tag });
        }
        self.places[side as usize] = places;
    }

    fn add_the_rest(&mut self, side: Side) {
        let (file, graph) = (self.file(side), self.graph(side));
        let amended =
            |&(_, it): &(usize, &crate::extract::Amendment)| self.is_placed(side, it.instance);
        let amendments: Vec<_> = file.amendments.iter().enumerate().filter(amended).collect();
        let mut classes = HashMap::<(Kind, bool), Rc<Class>>::new();
        for instance in graph.store.instances() {
            if !self.is_placed(side, instance) {
                let nature = nature(graph, instance);
                let is_identified = nature == Nature::Identified;
                let class = classes
                    .entry((graph.store.kind(instance), is_identified))
                    .or_insert_with(|| Rc::new(class_of(graph, instance, is_identified)));
                let source = Source::Instance(instance);
                self.add(side, Unit { source, class: class.clone(), nature, fields: 0..0 });
            }
        }
        // A plain attribute has one value, so it is known by its instance. A member is known by itself too.
        let class = |key: ParameterSet| {
            let identity = Identity { keys: vec![key], ..Identity::default() };
            Rc::new(Class { name: "amendment".into(), identity, ..Class::default() })
        };
        let plain = ParameterSet::of(AMENDED);
        let classes = [class(plain), class(plain.with(AMENDMENT))];
        for (at, amendment) in amendments {
            let is_member =
                graph.shape(amendment.instance).slots[amendment.slot].domain.bounds.is_some();
            let (source, class) = (Source::Amendment(at), classes[usize::from(is_member)].clone());
            self.add(side, Unit { source, class, nature: Nature::Identified, fields: 0..0 });
        }
    }

    /// `occasions` gains the records that this unit tells from others with their identifier.
    fn push_fields(&self, unit: UnitId, out: &mut Vec<Field>, occasions: &mut Vec<UnitId>) {
        let (side, graph) = (self.side(unit), self.graph(self.side(unit)));
        let mut push = |at: ParameterId, value: Digest, target: Option<InstanceId>| {
            let place = target.map(|target| self.place(side, target));
            let is_told = |place: &Place| {
                let identity = &self[place.unit].class.identity;
                identity.is_about_another
                    && identity.tells_apart(NodeId::new(place.tag.node as usize))
                    && !matches!(self[unit].source, Source::Amendment(_))
            };
            occasions.extend(place.filter(is_told).map(|place| place.unit));
            let value = value.then(at.index()).then(
                place.map_or(Digest::default(), |Place { tag, .. }| {
                    Digest::from(tag.node as usize).then(tag.member as usize)
                }),
            );
            out.push(Field { at, value, target: place.map(|place| place.unit) });
        };
        match self[unit].source {
            Source::Instance(instance) => {
                let slots = &graph.shape(instance).slots;
                for (slot, &cell) in SlotId::each(graph.store.row(instance)) {
                    let bounds = slots.get(slot.index()).and_then(|slot| slot.domain.bounds);
                    let is_set = bounds.is_some_and(|it| matches!(it.collection, Collection::Set));
                    let at = ParameterId::new(slot.index().min(IDENTIFIER.index() - 1));
                    let mut push = |value, target| push(at, value, target);
                    each_value(graph, cell, slot.index().into(), !is_set, &mut push);
                }
                let around = Neighbours { graph, users: graph.users() };
                if let Some((text, assignment)) = around.assigned(instance) {
                    push(
                        IDENTIFIER,
                        Digest::from(text).then(around.owner(assignment).unwrap_or("")),
                        None,
                    );
                }
            }
            Source::Amendment(at) => {
                let amendment = &self.file(side).amendments[at];
                push(AMENDED, amendment.slot.index().into(), Some(amendment.instance));
                let mut push = |value, target| push(AMENDMENT, value, target);
                each_value(graph, amendment.value, Digest::default(), false, &mut push);
            }
            Source::Record(_) | Source::Nested(_) => {
                let Some((pattern, _)) = self.call(unit) else { return };
                for (at, parameter) in ParameterId::each(pattern.template.parameters()) {
                    let argument = self.argument(unit, at);
                    let is_ordered = parameter.list && pattern.keeps_order(at);
                    for (position, member) in argument.members().iter().enumerate() {
                        let value = Digest::of_given(member, parameter.ty);
                        let target = match member {
                            Given::Instance(reference) => graph.resolve(*reference).ok(),
                            _ => None,
                        };
                        push(at, value.then(if is_ordered { position } else { 0 }), target);
                    }
                }
            }
        }
    }
}

fn own<'f>(
    graph: &'f Graph,
    pattern: &'f Pattern,
    found: &'f Found,
) -> impl Iterator<Item = (Tag, InstanceId)> {
    let mut counts = HashMap::<Digest, usize>::new();
    let member = |round| {
        let cells = found.values(Some(round))[found.nodes().len()..].iter();
        let around = Neighbours { graph, users: graph.users() };
        let digest = |&cell: &Cell| match cell.as_instance() {
            Some(instance) => {
                Digest::from(&*around.words(instance)).then(Digest::of_instance(graph, instance))
            }
            None => Digest::of_cell(&graph.store, cell),
        };
        let own = cells.zip(found.arguments()).filter(|(own, outer)| own != outer);
        own.map(|(cell, _)| digest(cell)).fold(Digest::default(), Digest::then)
    };
    let tag = move |Spot { node, round }| {
        let Some(member) = round.map(member).map(|member| member.then(node.index())) else {
            return Tag { node: node.index() as u32, member: 0 };
        };
        let count = counts.entry(member).and_modify(|count| *count += 1).or_insert(0);
        Tag { node: node.index() as u32, member: member.then(*count).bits() as u32 }
    };
    let own = found.instances().filter(|&(spot, _)| !pattern.nodes[spot].is_shared());
    own.scan(tag, |tag, (spot, instance)| Some((tag(spot), instance)))
}

/// `$` and `'/IGNORE'` both say nothing. It recurses no deeper than the limit on nesting.
fn each_value(
    graph: &Graph,
    cell: Cell,
    path: Digest,
    is_ordered: bool,
    push: &mut dyn FnMut(Digest, Option<InstanceId>),
) {
    match graph.store.view(cell) {
        _ if cell == Cell::UNSET || cell == Cell::IGNORE => {}
        View::List(members) => {
            for (at, &member) in members.iter().enumerate() {
                each_value(graph, member, path.then(if is_ordered { at } else { 0 }), true, push);
            }
        }
        View::Typed(name, inner) if inner != Cell::IGNORE => {
            each_value(graph, inner, path.then(name), true, push)
        }
        _ => push(path.then(Digest::of_cell(&graph.store, cell)), cell.as_instance()),
    }
}

fn nature(graph: &Graph, instance: InstanceId) -> Nature {
    let (around, shape) = (Neighbours { graph, users: graph.users() }, graph.shape(instance));
    let is_telling = |&cell: &Cell| match graph.store.view(cell) {
        View::Text(text) => !plcs_base::notation::spells_absent(text),
        View::Integer(_) | View::Real(_) | View::Enumeration(_) | View::Typed(..) => true,
        _ => false,
    };
    // Versions, views and times are known by what they are of.
    let known_by_parts = [id::PRODUCT_VERSION, id::PRODUCT_VIEW_DEFINITION, id::DATE_TIME];
    if around.assigned(instance).is_some() || around.own(instance, "id").is_some() {
        Nature::Identified
    } else if graph.store.row(instance).iter().any(is_telling)
        || known_by_parts.iter().any(|&ty| shape.is(ty))
    {
        Nature::Telling
    } else {
        Nature::Anonymous
    }
}

fn class_of(graph: &Graph, instance: InstanceId, is_identified: bool) -> Class {
    let shape = graph.shape(instance);
    let is_of = |slot: &schema::Slot| {
        slot.is_mandatory() && slot.sort == schema::Sort::Instance && slot.domain.bounds.is_none()
    };
    let of = ParameterSet::matching(&shape.slots, is_of);
    let key = of.with(IDENTIFIER) | ParameterSet::matching(&shape.slots, |slot| slot.name == "id");
    let about = |slot: &schema::Slot| slot.is_mandatory() && slot.sort == schema::Sort::Instance;
    let hint = Some(ParameterSet::matching(&shape.slots, about))
        .filter(|of| !of.is_empty() && !is_identified);
    Class {
        name: Digest::from(&*graph.entity_name(instance))
            .then(shape.user_defined().unwrap_or_default()),
        identity: Identity {
            keys: Vec::from_iter(is_identified.then_some(key)),
            hints: Vec::from_iter(hint),
            ..Identity::default()
        },
        ..Class::default()
    }
}
