//! The tuner, the experiments and the reports on a workload of the test's own. Nothing here asserts a speed.

use std::{hint::black_box, time::Duration};

use sunder_core::{Context, Cutoff, Profile, cutoffs::Kind};
use sunder_lab::{
    Cost, Growth, Lab, Probe, Problem, Workload,
    report::{Cell, Report, Table},
    tune::{Verdict, tune},
};

const SPLIT: Cutoff = Cutoff::new("sum.split", Kind::Crossover, "terms", 2..=64, 16);
const GRAIN: Cutoff = Cutoff::new("sum.threads", Kind::Grain, "terms", 2..=1 << 20, 64);
const MARKUP: &str = "<b id=\"x\">a,&b</b>";

/// The sum of the numbers below `size`, to which `error` is added.
struct Sum {
    size: usize,
    error: usize,
    total: usize,
}

fn sum(size: usize, _: &Context) -> Sum {
    Sum { size, error: 0, total: 0 }
}

impl Problem for Sum {
    fn solve(&mut self, cx: &Context) {
        let part = |from: usize, to| (from..to).map(black_box).sum::<usize>();
        let middle = self.size / 2;
        let (a, b) = cx.join_if(self.size >= cx.cutoff(&GRAIN), || part(0, middle), || part(middle, self.size));
        self.total = a + b + self.error;
    }

    fn check(&self) -> Result<(), String> {
        if 2 * self.total == self.size * (self.size - 1) { Ok(()) } else { Err("a wrong sum".into()) }
    }

    fn spoil(&mut self) {
        self.total += 1;
    }

    fn cost(&self) -> Cost {
        Cost::bytes(8 * self.size)
    }
}

fn workloads() -> [Workload; 1] {
    let linear = Growth::Recurrence { parts: 2, shrink: 2, combine: 0 };
    [Workload::new(MARKUP, "sum", MARKUP, sum).by_name(MARKUP, linear).with_sizes(&[64, 256, 1024]).parallel_at(4096)]
}

fn lab() -> Lab<'static> {
    Lab::new(Context::new()).quick().with_threads(&[2])
}

fn numbers(table: &Table, key: &str) -> Vec<f64> {
    table.column(key).unwrap().into_iter().filter_map(Cell::number).collect()
}

#[test]
fn scaling_has_one_thread_as_its_base() {
    let (strong, weak) = (lab().strong_scaling(&workloads()).unwrap(), lab().weak_scaling(&workloads()).unwrap());
    for table in [&strong, &weak] {
        assert_eq!(numbers(table, "threads"), [1.0, 2.0]);
        let speed_ups = numbers(table, "speed_up");
        assert_eq!(numbers(table, "efficiency"), [1.0, speed_ups[1] / 2.0]);
        assert_eq!(numbers(table, "serial_fraction").len(), 1);
    }
    let sizes = numbers(&lab().with_sizes(&[4096]).weak_scaling(&workloads()).unwrap(), "size");
    assert_eq!(sizes, [2048.0, 4096.0]);
}

#[test]
fn too_many_threads_and_absurd_sizes_give_warnings() {
    let crowded = lab().with_threads(&[sunder_core::physical_cores() + 1]).with_sizes(&[100, usize::MAX]);
    let table = crowded.strong_scaling(&workloads()).unwrap();
    assert_eq!(numbers(&table, "size"), [100.0; 2]);
    assert!(table.warnings()[0].contains("left out") && table.warnings()[1].contains("exceed the physical cores"));
}

#[test]
fn a_computation_without_forks_predicts_no_speed_up() {
    let table = lab().with_sizes(&[50]).work_and_span(&workloads()).unwrap();
    assert_eq!(numbers(&table, "work_seconds"), numbers(&table, "span_seconds"));
    assert!(numbers(&table, "predicted_128")[0] <= 1.0);
}

#[test]
fn a_sweep_stays_in_the_range_and_includes_the_value_in_force() {
    let values = numbers(&lab().sweep(&Probe::new(SPLIT, &[2, 60], sum)).unwrap(), "value");
    assert!(values.is_sorted() && values.contains(&16.0) && values[0] >= 2.0 && values[values.len() - 1] <= 64.0);
}

#[test]
fn a_wrong_answer_stops_every_experiment() {
    let wrong = [Workload::new("own", "sum", "terms", |size, cx| Sum { error: 1, ..sum(size, cx) }).with_sizes(&[9])];
    let errors = [
        lab().bench(&wrong).err(),
        lab().strong_scaling(&wrong).err(),
        lab().weak_scaling(&wrong).err(),
        lab().with_sizes(&[9]).work_and_span(&wrong).err(),
        lab().growth(&wrong).err(),
        lab().sweep_on(&SPLIT, &wrong).err(),
    ];
    assert!(errors.iter().all(|error| error.as_ref().unwrap().to_string().contains("own sum gave a wrong answer")));
}

#[test]
fn text_from_users_stays_text_in_every_form() {
    let mut report = Report::new(MARKUP, &Context::new().with_value(&SPLIT, 5).unwrap());
    lab().growth(&workloads()).unwrap().into_iter().for_each(|table| report.push(table));
    report.push(lab().strong_scaling(&workloads()).unwrap());

    let page = report.to_html();
    assert!(!page.contains("<b id") && !page.contains("</b>") && page.contains("&#60;b id=&#34;x&#34;&#62;a,&#38;b"));
    assert_eq!(page.matches("<svg").count(), 2);
    assert!(!page.contains("<script") && !page.contains("src=") && page.contains("sum.split = 5"));

    let json: serde_json::Value = serde_json::from_str(&report.to_json()).unwrap();
    assert_eq!((&json["title"], &json["tables"][0]["rows"][0]["kernel"]), (&MARKUP.into(), &MARKUP.into()));
    assert_eq!(json["tables"][1]["rows"][0]["recurrence"], "2 T(n/2) + 1");
    assert!(report.to_csv().lines().nth(1).unwrap().starts_with("sizes,\"<b id=\"\"x\"\">a,&b</b>\","));
}

#[test]
fn the_tuner_takes_grains_last_and_says_what_it_skipped() {
    let unused = Cutoff::new("sum.unused", Kind::Block, "terms", 1..=9, 3);
    let probes = [
        Probe::new(GRAIN, &[2, 99], sum),
        Probe::new(unused, &[9], sum).only_if(|_| false),
        Probe::new(SPLIT, &[2, 60], sum),
    ];
    let (cx, mut order) = (Context::new().with_threads(1).with_value(&SPLIT, 50).unwrap(), Vec::new());
    let tuning = tune(&probes, &cx, Duration::ZERO, |progress| order.push(progress.cutoff.name())).unwrap();
    assert_eq!(order, ["sum.unused", "sum.split", "sum.threads"]);
    let verdicts = Vec::from_iter(tuning.findings.iter().map(|finding| finding.verdict));
    assert_eq!(verdicts, [Verdict::Unused, Verdict::OutOfTime, Verdict::OneThread]);
    assert_eq!((tuning.context.cutoff(&SPLIT), tuning.table().warnings().len()), (50, 1));
}

#[test]
fn a_tuned_value_is_saved_beside_the_others_and_loads_again() {
    let tuning = tune(&[Probe::new(SPLIT, &[2, 6], sum)], &Context::new(), Duration::from_secs(60), |_| ()).unwrap();
    let text = tuning.merged_into("other.cutoff = 7".parse().unwrap()).to_string();
    let loaded = text.parse::<Profile>().unwrap().declaring(&SPLIT).unwrap();
    assert_eq!((loaded.get("sum.split"), loaded.get("other.cutoff")), (Some(tuning.findings[0].new), Some(7)));
    assert!(text.contains(&sunder_core::processor_name()));
}
