//! The plans that one-line calls and convolutions keep, most recently used last.
//!
//! Transforms only ever try its lock, and plan for themselves if it is taken, so that neither contention nor a `fork`
//! can stall them.

use std::{
    any::Any,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use sunder_core::{
    Context, Isa, Result,
    cutoffs::fft::{BLOCK, FOUR_STEP, RADER, STRIP, THREADS},
};

use crate::{Float, Plan, RealPlan};

const MOST_PLANS: usize = 32;
/// How often to try the lock, which is only ever held for a search of the list.
const ATTEMPTS: usize = 200;

/// All that a plan of one type depends on.
#[derive(PartialEq)]
struct Key(usize, Isa, [usize; 5]);

struct Entry {
    key: Key,
    bytes: usize,
    plan: Arc<dyn Any + Send + Sync>,
}

static PLANS: Mutex<Vec<Entry>> = Mutex::new(Vec::new());
static LIMIT: AtomicUsize = AtomicUsize::new(256 << 20);

/// Frees the cached plans. [`release`](crate::release) also frees the pool of scratch.
pub fn clear() {
    locked().clear();
}

/// Bounds the bytes of the cached plans' tables. The default is 256 MiB; there are never more than 32 plans.
pub fn set_limit(bytes: usize) {
    LIMIT.store(bytes, Relaxed);
    evict(&mut locked());
}

/// The bytes of the cached plans' tables.
pub fn bytes() -> usize {
    total_bytes(&locked())
}

pub(crate) fn complex<T: Float>(len: usize, cx: &Context) -> Result<Arc<Plan<T>>> {
    find_or_plan(len, cx, || Plan::new_with(len, cx), Plan::table_bytes)
}

pub(crate) fn real<T: Float>(len: usize, cx: &Context) -> Result<Arc<RealPlan<T>>> {
    find_or_plan(len, cx, || RealPlan::new_with(len, cx), RealPlan::table_bytes)
}

fn find_or_plan<P: Any + Send + Sync>(
    len: usize,
    cx: &Context,
    plan: impl FnOnce() -> Result<P>,
    bytes: fn(&P) -> usize,
) -> Result<Arc<P>> {
    let key = Key(len, cx.isa(), [&RADER, &BLOCK, &FOUR_STEP, &STRIP, &THREADS].map(|cutoff| cx.cutoff(cutoff)));
    if let Some(found) = find(&key, <dyn Any>::is::<P>).and_then(|plan| plan.downcast().ok()) {
        return Ok(found);
    }
    let plan = Arc::new(plan()?);
    keep(Entry { key, bytes: bytes(&plan), plan: plan.clone() });
    Ok(plan)
}

fn find(key: &Key, has_type: fn(&dyn Any) -> bool) -> Option<Arc<dyn Any + Send + Sync>> {
    let mut plans = try_locked()?;
    let index = plans.iter().rposition(|entry| entry.key == *key && has_type(&*entry.plan))?;
    plans[index..].rotate_left(1);
    plans.last().map(|entry| entry.plan.clone())
}

fn keep(entry: Entry) {
    if entry.bytes <= LIMIT.load(Relaxed)
        && let Some(mut plans) = try_locked()
    {
        plans.push(entry);
        evict(&mut plans);
    }
}

fn evict(plans: &mut Vec<Entry>) {
    while plans.len() > MOST_PLANS || total_bytes(plans) > LIMIT.load(Relaxed) {
        plans.remove(0);
    }
}

fn total_bytes(plans: &[Entry]) -> usize {
    plans.iter().map(|entry| entry.bytes).sum()
}

fn try_locked() -> Option<MutexGuard<'static, Vec<Entry>>> {
    (0..ATTEMPTS).find_map(|_| PLANS.try_lock().inspect_err(|_| std::hint::spin_loop()).ok())
}

fn locked() -> MutexGuard<'static, Vec<Entry>> {
    PLANS.lock().unwrap_or_else(PoisonError::into_inner)
}
