//! Gives the members of an aggregate to the terms that the path has for it. It may have further ones.

use super::{Explorer, Way};
use crate::recognise::claims::Share;
use crate::recognise::frame::Fact;
use crate::recognise::program::{PRESENT, Want};
use crate::recognise::solve::KEPT;
use crate::store::{Cell, InstanceId};
use crate::template::pattern::NodeId;

#[derive(Clone, Copy)]
struct Aggregate<'m> {
    holder: InstanceId,
    members: &'m [Cell],
    is_ordered: bool,
    reused: bool,
}

impl Explorer<'_> {
    pub(super) fn members(
        &mut self,
        id: NodeId,
        wants: &[Want],
        is_ordered: bool,
        holder: InstanceId,
        list: Cell,
        way: Way,
    ) -> bool {
        let members = self.population.graph.store.members(list);
        match (wants, &members[..], way.item) {
            ([want], _, Some(item)) => self.value(want, holder, Cell::instance(item), way.reused),
            ([want], &[member], None) => self.value(want, holder, member, way.reused),
            ([want], [_, _, ..], None) if self.pattern.nodes[id].split.is_some() => {
                self.offer.facts.push(Fact(self.program.merged(), PRESENT));
                let (mut trial, demand) = (self.trial(None), self.program.steps[id].demand);
                for &member in members.iter() {
                    let share = Share { instance: holder, item: member.as_instance() };
                    if way.reused || self.claims.admit(share, demand).is_some() {
                        self.attempt(&mut trial, None, |this| {
                            this.value(want, holder, member, way.reused)
                        });
                    }
                }
                self.conclude(trial, None, 0)
            }
            _ => self.each_want(
                wants,
                Aggregate { holder, members: &members, is_ordered, reused: way.reused },
                &mut Vec::new(),
            ),
        }
    }

    /// Whether a further member refers to this one, which is then a part of that, as a limit is of a range.
    fn is_inside_another(&self, member: Cell, members: &[Cell]) -> bool {
        let (users, store) = (self.population.users, &self.population.graph.store);
        // In a large aggregate the search would be quadratic.
        member.as_instance().filter(|_| members.len() <= KEPT).is_some_and(|instance| {
            users.of(instance).iter().map(|found| found.user()).any(|user| {
                store.row(user).contains(&member) && members.contains(&Cell::instance(user))
            })
        })
    }

    /// `taken` has the positions of the members that earlier terms have. Recurses once for each term.
    fn each_want(&mut self, wants: &[Want], aggregate: Aggregate, taken: &mut Vec<usize>) -> bool {
        let Aggregate { holder, members, is_ordered, reused } = aggregate;
        let [want, rest @ ..] = wants else { return true };
        let may_lack = |want: &Want| matches!(want, Want::Argument(argument) if argument.may_lack);
        let left = members.len().saturating_sub(taken.len());
        // A set holds once what two terms both give it.
        let may_repeat = !is_ordered && left < wants.iter().filter(|want| !may_lack(want)).count();
        let positions = if is_ordered {
            taken.len()..members.len().min(taken.len() + 1)
        } else {
            0..members.len()
        };
        let mut trial = self.trial(None);
        for at in positions {
            let is_new = !taken.contains(&at);
            let Some(budget) = self.solver.budget.checked_sub(1) else { break };
            self.solver.budget = budget;
            if (is_new || may_repeat)
                && !(matches!(want, Want::Follow(_))
                    && left > wants.len()
                    && self.is_inside_another(members[at], members))
            {
                taken.extend(is_new.then_some(at));
                self.attempt(&mut trial, None, |this| {
                    this.value(want, holder, members[at], reused)
                        && this.each_want(rest, aggregate, taken)
                });
                taken.truncate(taken.len() - usize::from(is_new));
            }
        }
        let none_fits = trial.only.is_none() && trial.readings.is_empty();
        if may_lack(want) && (left < wants.len() || none_fits) {
            self.attempt(&mut trial, None, |this| {
                this.value(want, holder, Cell::UNSET, reused)
                    && this.each_want(rest, aggregate, taken)
            });
        }
        self.conclude(trial, None, 0)
    }
}
