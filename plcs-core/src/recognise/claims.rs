//! Which instances the occurrences found so far account for.

use crate::store::InstanceId;
use hashbrown::HashMap;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    #[default]
    Free,
    /// By a nested call with a constraint, which other occurrences may make too.
    Shared,
    Owned,
}

/// An instance; or, of an assignment with many items, the part that concerns one of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Share {
    pub instance: InstanceId,
    pub item: Option<InstanceId>,
}

#[derive(Default)]
pub(crate) struct Claims {
    /// Grows as instances are claimed.
    instances: Vec<Claim>,
    items: HashMap<Share, Claim>,
    /// Whether every instance is to be explained just once, by whichever template.
    pub exclusive: bool,
}

impl Claims {
    pub fn exclusive() -> Self {
        Self { exclusive: true, ..Self::default() }
    }

    #[inline]
    pub fn get(&self, share: Share) -> Claim {
        let claim = match share.item {
            None => self.instances.get(share.instance.index()),
            Some(_) => self.items.get(&share),
        };
        claim.copied().unwrap_or_default()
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
