//! Which instances the occurrences found so far account for.

use crate::store::InstanceId;
use hashbrown::HashMap;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    #[default]
    Free,
    /// By an occurrence that cannot be written as a call. Smaller calls may still have it.
    Spoken,
    /// By a nested call with a constraint, which other occurrences may make too.
    Shared,
    Owned,
}

/// An instance; or, of an assignment with many items, the part that concerns one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Share {
    pub instance: InstanceId,
    pub item: Option<InstanceId>,
}

/// What a node asks of an instance that others may have claimed.
#[derive(Clone, Copy)]
pub(super) enum Demand {
    /// That nobody has it.
    Sole,
    /// That nobody owns it: the node is a shared one.
    Unowned,
    /// Nothing. Other systems share a date or a zone among many records, and each call then makes its own.
    Nothing,
}

#[derive(Default)]
pub(super) struct Claims {
    /// Grows as instances are claimed.
    instances: Vec<Claim>,
    items: HashMap<Share, Claim>,
    /// Whether what is only spoken for is out of reach too.
    pub strict: bool,
}

impl Claims {
    #[inline]
    pub fn get(&self, share: Share) -> Claim {
        let claim = match share.item {
            None => self.instances.get(share.instance.index()),
            Some(_) => self.items.get(&share),
        };
        claim.copied().unwrap_or_default()
    }

    #[inline]
    pub fn is_free(&self, share: Share) -> bool {
        self.get(share) <= if self.strict { Claim::Free } else { Claim::Spoken }
    }

    /// Whether any of some instances is free as a whole.
    #[inline]
    pub fn has_free(&self, instances: std::ops::Range<usize>) -> bool {
        let most = if self.strict { Claim::Free } else { Claim::Spoken };
        self.instances
            .get(instances)
            .is_none_or(|claims| claims.iter().fold(false, |any, &it| any | (it <= most)))
    }

    /// `None` if the demand is not met. Otherwise whether others have the instance, and so all that hangs on it.
    #[inline]
    pub fn admit(&self, share: Share, demand: Demand) -> Option<bool> {
        match demand {
            _ if self.is_free(share) => Some(share.item.is_some()),
            Demand::Sole => None,
            Demand::Unowned => (self.get(share) != Claim::Owned).then_some(share.item.is_some()),
            Demand::Nothing => Some(true),
        }
    }

    #[inline]
    pub fn add(&mut self, share: Share, claim: Claim) {
        let held = match share.item {
            None => {
                let at = share.instance.index();
                if at >= self.instances.len() {
                    self.instances.resize((at + 1).next_multiple_of(4096), Claim::Free);
                }
                &mut self.instances[at]
            }
            Some(_) => self.items.entry(share).or_default(),
        };
        *held = claim.max(*held);
    }
}
