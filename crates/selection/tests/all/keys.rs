//! Every operation on keys, on every pattern, type and context.

use proptest::{prelude::*, sample};
use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa},
    guarded::{Edge, Guarded},
    keys::{Pattern, Sample, check_selected, check_sorted, fingerprint, order, stable_order},
    property::{any_context, config},
};
use sunder_selection::*;

/// Keys against a guard page, and their order by std.
struct Case<T> {
    keys: Guarded<T>,
    original: Vec<T>,
    sorted: Vec<T>,
    order: Vec<usize>,
    fingerprint: u64,
    label: String,
}

fn equal<T: Sample>(a: &[T], b: &[T]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| order(a, b).is_eq())
}

impl<T: Sample + Key> Case<T> {
    fn new(pattern: Pattern, len: usize, edge: Edge, rng: &mut Rng) -> Self {
        let original: Vec<T> = pattern.keys(len, rng);
        let order = stable_order(&original);
        let sorted = order.iter().map(|&position| original[position]).collect();
        let (keys, label) = (Guarded::new(&original, edge), format!("{len} {} {pattern:?}", T::NAME));
        Self { keys, sorted, order, fingerprint: fingerprint(&original), original, label }
    }

    fn fresh(&mut self) -> &mut [T] {
        self.keys.copy_from_slice(&self.original);
        &mut self.keys
    }

    fn sort(&mut self, cx: &Context) {
        sort_with(self.fresh(), cx);
        check_sorted(&self.keys, self.fingerprint).expect(&self.label);
    }

    fn select(&mut self, rank: usize, cx: &Context) {
        let key = select_with(self.fresh(), rank, cx).unwrap();
        check_selected(&self.keys, rank, self.fingerprint).expect(&self.label);
        assert!(equal(&[key], &[self.sorted[rank]]), "{}", self.label);
    }

    fn select_many(&mut self, ranks: &[usize], cx: &Context) {
        select_many_with(self.fresh(), ranks, cx).unwrap();
        for &rank in ranks {
            check_selected(&self.keys, rank, self.fingerprint).expect(&self.label);
        }
    }

    fn ends(&mut self, count: usize, cx: &Context) {
        let (least, greatest) =
            (self.sorted[..count].to_vec(), Vec::from_iter(self.sorted.iter().rev().take(count).copied()));
        assert!(equal(bottom_k_with(self.fresh(), count, cx).unwrap(), &least), "{}", self.label);
        assert!(equal(top_k_with(self.fresh(), count, cx).unwrap(), &greatest), "{}", self.label);
        assert_eq!(fingerprint(&self.keys), self.fingerprint, "{}", self.label);
    }

    fn partition(&mut self, pivot: T, cx: &Context) {
        let equals = partition_with(self.fresh(), pivot, cx);
        let side = |at: usize| (at >= equals.end).cmp(&(at < equals.start));
        assert!(self.keys.iter().enumerate().all(|(at, key)| order(key, &pivot) == side(at)), "{}", self.label);
        assert_eq!(fingerprint(&self.keys), self.fingerprint, "{}", self.label);
    }

    fn extremes(&mut self, cx: &Context) {
        let greatest = self.sorted[self.sorted.len() - 1];
        let first_greatest = self.original.iter().position(|key| order(key, &greatest).is_eq());
        assert_eq!(argmin_with(self.fresh(), cx), Ok(self.order[0]), "{}", self.label);
        assert_eq!(argmax_with(&self.keys, cx).ok(), first_greatest, "{}", self.label);
    }

    fn positions(&mut self, rank: usize, cx: &Context) {
        let mut found = vec![usize::MAX; self.order.len()];
        argsort_with(&mut found, self.fresh(), cx).unwrap();
        assert!(found == self.order, "{}", self.label);

        argselect_with(&mut found, &self.keys, rank, cx).unwrap();
        let mut expected = self.order.clone();
        for positions in [&mut found, &mut expected] {
            positions[..rank].sort_unstable();
            positions[rank + 1..].sort_unstable();
        }
        assert!(found == expected, "{}", self.label);

        let mut values: Vec<_> = (0..found.len()).collect();
        sort_pairs_with(&mut self.keys, &mut values, cx).unwrap();
        assert!(
            values == self.order && self.keys.iter().map(|key| key.bits()).eq(self.sorted.iter().map(|key| key.bits()))
        );
    }

    fn search(&mut self, count: usize, rng: &mut Rng, cx: &Context) {
        self.keys.copy_from_slice(&self.sorted);
        let queries =
            [T::AWKWARD, &Pattern::Random.keys(count, rng), &self.original[..count.min(self.keys.len())]].concat();
        let (mut lower, mut upper) = (vec![usize::MAX; queries.len()], vec![usize::MAX; queries.len()]);
        lower_bounds_with(&mut lower, &self.keys, &queries, cx).unwrap();
        upper_bounds_with(&mut upper, &self.keys, &queries, cx).unwrap();
        for (i, query) in queries.iter().enumerate() {
            let start = self.sorted.partition_point(|key| order(key, query).is_lt());
            let end = self.sorted.partition_point(|key| order(key, query).is_le());
            assert_eq!(
                (lower[i]..upper[i], equal_range(&self.keys, *query)),
                (start..end, start..end),
                "{}",
                self.label
            );
        }
    }

    fn everything(&mut self, rng: &mut Rng, cx: &Context) {
        let len = self.keys.len();
        self.sort(cx);
        self.search(rng.within(0..=50), rng, cx);
        self.partition(rng.pick(T::AWKWARD), cx);
        self.ends(rng.log_uniform(0..=len), cx);
        let Some(last) = len.checked_sub(1) else { return };
        for rank in [len / 2, rng.log_uniform(0..=last), last - rng.log_uniform(0..=last)] {
            self.select(rank, cx);
        }
        self.select_many(&Vec::from_iter((0..rng.log_uniform(0..=12)).map(|_| rng.within(0..=last))), cx);
        self.partition(rng.pick(&self.original), cx);
        self.extremes(cx);
        self.positions(rng.within(0..=last), cx);
    }
}

fn every_length<T: Sample + Key>() {
    let mut rng = Rng::new(1);
    for len in 0..=530 {
        let other = rng.pick(&Pattern::ALL);
        for (pattern, edge) in [(Pattern::AnyBits, Edge::BOTH[len / 16 % 2]), (other, Edge::BOTH[1 - len / 16 % 2])] {
            let mut case = Case::<T>::new(pattern, len, edge, &mut rng);
            each_isa(|cx| if len <= 70 { case.everything(&mut rng, cx) } else { case.sort(cx) });
        }
    }
}

#[test]
fn every_short_length_stays_inside_its_slice() {
    for_each_key!(every_length());
}

fn every_tail<T: Sample + Key>() {
    let mut rng = Rng::new(2);
    for len in 9000..9016 {
        for (pattern, edge) in [(Pattern::AnyBits, Edge::End), (Pattern::NearlyReversed, Edge::BOTH[len % 2])] {
            let mut case = Case::<T>::new(pattern, len, edge, &mut rng);
            each_isa(|cx| {
                case.sort(cx);
                case.select(rng.log_uniform(0..=len - 1), cx);
            });
        }
    }
}

fn every_counted_tail<T: Sample + Key>() {
    let mut rng = Rng::new(6);
    for len in 9000..9128 {
        let keys = Vec::from_iter((0..len).map(|_| T::spread(rng.below(2) << 63)));
        each_isa(|cx| {
            let mut sorted = Guarded::new(&keys, Edge::End);
            sort_with(&mut sorted, cx);
            check_sorted(&sorted, fingerprint(&keys)).unwrap();
        });
    }
}

#[test]
fn counting_a_few_values_stays_inside_the_slice() {
    every_counted_tail::<u32>();
    every_counted_tail::<f64>();
}

#[test]
fn passes_in_place_stay_inside_their_slice() {
    every_tail::<f32>();
    every_tail::<u64>();
}

fn every_pattern<T: Sample + Key>() {
    let mut rng = Rng::new(3);
    for pattern in Pattern::ALL {
        let mut case = Case::<T>::new(pattern, rng.within(600..=1200), rng.pick(&Edge::BOTH), &mut rng);
        let mut turn = rng.below(5);
        each_context(|cx| {
            case.sort(cx);
            turn += 1;
            if turn.is_multiple_of(5) {
                case.everything(&mut rng, cx);
            }
        });
    }
}

#[test]
fn every_pattern_in_every_context() {
    for_each_key!(every_pattern());
}

#[test]
fn long_inputs_are_shared_between_threads() {
    let mut rng = Rng::new(4);
    for pattern in Pattern::ALL {
        let mut narrow = Case::<u32>::new(pattern, 50_001, Edge::End, &mut rng);
        let mut wide = Case::<f64>::new(pattern, 30_001, Edge::Start, &mut rng);
        each_isa(|cx| {
            let cx = cx.clone().with_threads(rng.pick(&[1, 2, 5])).with_cutoff("selection.pass_threads", 8000).unwrap();
            narrow.sort(&cx);
            wide.sort(&cx);
            for rank in [1, 15_000, 29_999] {
                narrow.select(rank, &cx);
                wide.select(rank, &cx);
            }
        });
    }
}

#[test]
fn two_threads_mend_outliers_that_belong_to_the_other_half() {
    let mut rng = Rng::new(5);
    for _ in 0..200 {
        let len = rng.within(600..=3000);
        let mut keys = Vec::from_iter(0..len as u32);
        for _ in 0..rng.within(1..=3) {
            let start = rng.within(0..=len - 1);
            let stretch = start..len.min(start + rng.log_uniform(1..=len / 4));
            let (step, values) = (rng.log_uniform(1..=8), rng.pick(&[0..=len / 3, 0..=len, 2 * len / 3..=len]));
            stretch.step_by(step).for_each(|at| keys[at] = rng.within(values.clone()) as u32);
        }
        each_isa(|cx| {
            let mut sorted = Guarded::new(&keys, Edge::End);
            sort_with(&mut sorted, &cx.clone().with_threads(2).with_cutoff("selection.pass_threads", 500).unwrap());
            check_sorted(&sorted, fingerprint(&keys)).unwrap();
        });
    }
}

#[test]
fn duplicates_need_no_deep_stack() {
    let on_small_stack = || {
        each_isa(|cx| {
            for odd_one in [0, 1] {
                let mut keys = vec![0u32; 100_001];
                keys[777] = odd_one;
                assert_eq!(median_with(&keys, Nan::Skip, cx), Ok(0.0));
                assert_eq!(select_with(&mut keys.clone(), 50_000, cx), Ok(0));
                assert_eq!(generic::select_with(&mut keys.clone(), 50_000, u32::cmp, cx), Ok(&mut 0));
                sort_with(&mut keys, cx);
                assert_eq!(keys[99_999..], [0, odd_one]);
            }
        });
    };
    std::thread::Builder::new().stack_size(192 << 10).spawn(on_small_stack).unwrap().join().unwrap();
}

fn soak<T: Sample + Key>(pattern: Pattern, rng: &mut Rng, cx: &Context) {
    let len = rng.log_uniform(0..=12_000);
    Case::<T>::new(pattern, len, rng.pick(&Edge::BOTH), rng).everything(rng, cx);
    crate::quantiles::agree_with_sorting(&pattern.keys::<T>(len + 1, rng), rng, cx);
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn soak_keys(pattern in sample::select(&Pattern::ALL), stream: u64, cx in any_context()) {
        let rng = &mut Rng::new(stream);
        for_each_key!(soak(pattern, rng, &cx));
    }
}
