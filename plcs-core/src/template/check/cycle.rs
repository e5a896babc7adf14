//! Finds a template that calls itself, directly or through others.

use crate::template::Template;
use crate::template::path::equal;
use plcs_base::flow::{Names, Wording};

/// How many templates one search visits.
const MOST: usize = 512;

/// An error if `callee` leads back to `caller`.
///
/// The search passes only through templates that stand after `caller`, so one member of a cycle reports it.
pub(super) const fn refuse(caller: &Template, callee: &'static Template) -> Option<Wording> {
    if same(callee, caller) {
        let end = "` calls itself, so its path would never end; remove this call";
        return Some(Wording::of(&["`", caller.rust_name, end]));
    }
    if !follows(callee, caller) {
        return None;
    }
    // Each template that has been reached, with the position of the one that calls it.
    let (mut reached, mut count, mut at) = ([(callee, 0); MOST], 1, 0);
    while at < count {
        let mut steps = reached[at].0.steps;
        while let [step, rest @ ..] = steps {
            steps = rest;
            let Some(next) = step.callee() else { continue };
            if same(next, caller) {
                let mut between = Names::EMPTY;
                trace(&reached, at, &mut between);
                let mut message = Wording::of(&["`", caller.rust_name, "` calls itself through "]);
                message
                    .list(between.all(), "`", "and")
                    .add(&[", so its path would never end; remove one of the calls"]);
                return Some(message);
            }
            if count < MOST && follows(next, caller) && !holds(reached.split_at(count).0, next) {
                reached[count] = (next, at);
                count += 1;
            }
        }
        at += 1;
    }
    None
}

/// The names on the way from the first template to the one at `at`.
const fn trace(reached: &[(&Template, usize)], at: usize, names: &mut Names) {
    if at > 0 {
        trace(reached, reached[at].1, names);
    }
    names.push(reached[at].0.rust_name);
}

const fn holds(mut reached: &[(&Template, usize)], template: &Template) -> bool {
    while let [(other, _), rest @ ..] = reached {
        if same(other, template) {
            return true;
        }
        reached = rest;
    }
    false
}

/// Addresses cannot be compared at compile time.
const fn same(a: &Template, b: &Template) -> bool {
    a.line == b.line && equal(a.module, b.module)
}

/// Whether `a` is in the crate of `b` and after it: by line, or by path where a macro made both.
const fn follows(a: &Template, b: &Template) -> bool {
    if a.line < b.line {
        return false;
    }
    let (mut path_a, mut path_b, mut same_crate) =
        (a.module.as_bytes(), b.module.as_bytes(), false);
    while let ([byte_a, rest_a @ ..], [byte_b, rest_b @ ..]) = (path_a, path_b) {
        if *byte_a != *byte_b {
            return same_crate && (a.line > b.line || *byte_a > *byte_b);
        }
        (path_a, path_b, same_crate) = (rest_a, rest_b, same_crate || *byte_a == b':');
    }
    same_crate && (a.line > b.line || !path_a.is_empty())
}
