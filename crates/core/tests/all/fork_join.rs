use std::{
    collections::HashSet,
    panic::catch_unwind,
    sync::{
        Barrier,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    thread,
    time::Duration,
};

use rayon::ThreadPoolBuilder;
use sunder_core::{Context, Error, ErrorKind};

fn threads_used(cx: &Context) -> HashSet<thread::ThreadId> {
    let task = |_| {
        thread::sleep(Duration::from_micros(200));
        thread::current().id()
    };
    cx.map(64, task).into_iter().collect()
}

#[test]
fn a_budget_of_one_stays_on_the_calling_thread() {
    assert_eq!(threads_used(&Context::new().with_threads(1)), HashSet::from([thread::current().id()]));
}

#[test]
fn a_budget_holds_inside_a_larger_pool() {
    let pool = ThreadPoolBuilder::new().num_threads(6).build().unwrap();
    assert!(pool.install(|| threads_used(&Context::new().with_threads(2))).len() <= 2);
}

#[test]
fn without_a_budget_the_callers_pool_is_used() {
    let pool = ThreadPoolBuilder::new().num_threads(3).thread_name(|_| "caller".into()).build().unwrap();
    let names = pool.install(|| Context::new().map(32, |_| thread::current().name().map(str::to_owned)));
    assert_eq!(names, vec![Some("caller".to_owned()); 32]);
}

#[test]
fn both_branches_of_a_join_run_at_once() {
    let meeting = Barrier::new(2);
    let (a, b) = Context::new().with_threads(2).join(|| meeting.wait().is_leader(), || meeting.wait().is_leader());
    assert_ne!(a, b);
}

#[test]
fn a_caller_outside_any_pool_computes_and_counts_against_the_budget() {
    for budget in [2, 3] {
        let meeting = Barrier::new(budget);
        let meet = |_| (meeting.wait(), thread::current().id()).1;
        let used = HashSet::<_>::from_iter(Context::new().with_threads(budget).map(budget, meet));
        assert!(used.len() == budget && used.contains(&thread::current().id()), "{used:?}");
    }
    assert!(threads_used(&Context::new().with_threads(2)).len() <= 2);
}

#[test]
fn a_smaller_budget_holds_inside_a_larger_one() {
    let inner = Context::new().with_threads(2);
    let counts = Context::new().with_threads(6).map(3, |_| threads_used(&inner).len());
    assert!(counts.iter().all(|&count| count <= 2), "{counts:?}");
}

#[test]
fn a_call_ends_while_the_pool_is_busy() {
    let (cx, all_busy, done) = (Context::new().with_threads(7), Barrier::new(8), Barrier::new(8));
    thread::scope(|scope| {
        scope.spawn(|| cx.map(7, |_| (all_busy.wait(), done.wait())));
        all_busy.wait();
        assert_eq!(cx.map(100, |i| i), Vec::from_iter(0..100));
        done.wait();
    });
}

#[test]
fn a_panic_in_any_branch_reaches_the_caller_after_all_others_have_ended() {
    for (threads, guilty) in [(0, 0), (2, 0), (2, 15), (5, 7)] {
        let ended = AtomicUsize::new(0);
        let task = |i| {
            assert_ne!(i, guilty, "the guilty branch");
            thread::sleep(Duration::from_micros(300));
            ended.fetch_add(1, Relaxed);
        };
        let cx = Context::new().with_threads(threads);
        let panic = catch_unwind(|| cx.for_each(16, task)).unwrap_err();
        assert!(panic.downcast_ref::<String>().unwrap().contains("the guilty branch"));
        assert_eq!(ended.load(Relaxed), if cx.threads() == 1 { guilty } else { 15 });
    }
}

#[test]
fn chunks_cover_each_item_once() {
    for (len, chunk_len) in [(0, 3), (1, 3), (9, 3), (100, 7), (5, usize::MAX)] {
        let mut items = vec![0; len];
        let mark = |i: usize, chunk: &mut [usize]| chunk.iter_mut().for_each(|item| *item += i + 1);
        Context::new().with_threads(5).for_each_chunk(&mut items, chunk_len, mark);
        assert_eq!(items, Vec::from_iter((0..len).map(|i| i / chunk_len + 1)));
    }
}

#[test]
fn the_lowest_failure_is_reported() {
    let task = |i| if i % 10 == 7 { Err(Error::new(ErrorKind::Parse, "bad").at(i)) } else { Ok(()) };
    assert_eq!(Context::new().with_threads(5).try_for_each(50, task).unwrap_err().to_string(), "bad at position 7");
}

#[test]
fn span_counts_a_chain_whole_and_a_fork_by_its_longer_branch() {
    let nap = Duration::from_millis(2);
    let chain = Context::new().work_and_span(|_| (0..4).for_each(|_| thread::sleep(nap)));
    assert_eq!(chain.span, chain.work);
    // A sleep is never short, so these bounds hold however busy the machine is.
    let fan = Context::new().work_and_span(|cx| cx.for_each(8, |_| thread::sleep(nap)));
    assert!(fan.span >= nap && fan.work - fan.span >= 7 * nap, "{fan:?}");
}
