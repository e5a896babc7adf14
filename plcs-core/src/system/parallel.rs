//! Puts a second core to work. The results never depend on whether there is one.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, mpsc};
use std::thread;

/// Runs both closures: side by side, if they work on enough `instances` to be worth a thread and one can be had.
pub(crate) fn join<A: Send, B>(
    instances: usize,
    a: impl Fn() -> A + Sync,
    b: impl FnOnce() -> B,
) -> (A, B) {
    thread::scope(|scope| {
        let other = (instances > 20_000)
            .then(|| thread::Builder::new().spawn_scoped(scope, &a).ok())
            .flatten();
        let b = b();
        (
            other.map_or_else(&a, |other| {
                other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }),
            b,
        )
    })
}

/// The results of `job` for `0..count`, in order. Two threads take the next job in turn, as for [`join`].
pub(crate) fn map<T: Send>(
    instances: usize,
    count: usize,
    job: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let work = || {
        let turns = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        turns.take_while(|&at| at < count).map(|at| (at, job(at))).collect::<Vec<_>>()
    };
    let (mut all, more) = join(instances, work, work);
    all.extend(more);
    all.sort_unstable_by_key(|&(at, _)| at);
    all.into_iter().map(|(_, result)| result).collect()
}

/// Hands each item to `consume`, until that fails. After the first `batch`, another thread works out the items ahead.
pub(crate) fn ahead<T: Send, E>(
    mut items: impl Iterator<Item = T> + Send,
    batch: usize,
    mut consume: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    let mut count = 0;
    items.by_ref().take(batch).inspect(|_| count += 1).try_for_each(&mut consume)?;
    if count < batch {
        return Ok(());
    }
    let items = Mutex::new(items);
    let next_batch = || {
        let batch: Vec<T> =
            items.lock().map(|mut items| items.by_ref().take(batch).collect()).unwrap_or_default();
        (!batch.is_empty()).then_some(batch)
    };
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(2);
        let produce =
            move || std::iter::from_fn(next_batch).all(|batch| sender.send(batch).is_ok());
        let _ = thread::Builder::new().spawn_scoped(scope, produce);
        // If there was no thread to be had, nothing is received and the items are still there.
        receiver.into_iter().chain(std::iter::from_fn(next_batch)).flatten().try_for_each(consume)
    })
}

/// Lets `fill` make blocks `0..count`, and hands each to `consume` in order, until that fails.
///
/// Another thread fills two blocks in three, since this one also consumes. Buffers are used again,
/// which saves the page faults of new ones.
pub(crate) fn in_order<E>(
    count: usize,
    fill: impl Fn(usize, &mut Vec<u8>) + Sync,
    mut consume: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    let is_shared = |block: &usize| !block.is_multiple_of(3);
    thread::scope(|scope| {
        let ((sender, filled), (returner, spare)) = (mpsc::sync_channel(6), mpsc::channel());
        let fill = &fill;
        let produce = move || {
            (0..count).filter(is_shared).all(|block| {
                let mut buffer = spare.try_recv().unwrap_or_default();
                fill(block, &mut buffer);
                sender.send(buffer).is_ok()
            })
        };
        // Without a thread the sender is dropped here, and every block is filled below.
        drop((count > 4).then(|| thread::Builder::new().spawn_scoped(scope, produce)));
        let mut own = Vec::new();
        for block in 0..count {
            if let Some(buffer) = is_shared(&block).then(|| filled.recv().ok()).flatten() {
                consume(&buffer)?;
                let _ = returner.send(buffer);
            } else {
                fill(block, &mut own);
                consume(&own)?;
            }
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn blocks_come_in_order_and_a_failure_stops_them() {
        for (count, stop) in [(0, 9), (4, 9), (200, 255), (200, 50)] {
            let mut seen = Vec::new();
            let outcome = super::in_order(
                count.into(),
                |block, out| *out = vec![block as u8],
                |block| {
                    seen.extend(block.iter().filter(|&&n| n != stop));
                    if block == [stop] { Err(()) } else { Ok(()) }
                },
            );
            assert_eq!(
                (outcome.is_err(), seen),
                (stop < count, (0..count.min(stop)).collect::<Vec<u8>>())
            );
        }
    }

    #[test]
    fn items_come_in_order_and_a_failure_stops_them() {
        for (len, stop) in [(0, 9), (3, 9), (4, 9), (1000, 2000), (1000, 2), (1000, 500)] {
            let mut seen = Vec::new();
            let outcome = super::ahead(0..len, 4, |n| {
                if n == stop {
                    Err(n)
                } else {
                    seen.push(n);
                    Ok(())
                }
            });
            assert_eq!((outcome.is_err(), seen), (stop < len, (0..len.min(stop)).collect()));
        }
    }
}
