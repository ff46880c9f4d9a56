//! The race's output: tables as the heats finish, or one JSON document at the end.

use std::fs;

use serde_json::{Map, Value, json};
use sunder_lab::timer::{format_seconds, geometric_mean};

use crate::{
    heat::Outcome,
    row::{Row, Settings},
};

pub struct Finished {
    pub label: String,
    pub size: usize,
    pub outcome: Outcome,
}

impl Finished {
    /// The figures beside the times.
    fn notes(&self) -> Vec<(&'static str, f64)> {
        let Outcome { ours, speed_up, cost, scratch_bytes, notes, .. } = &self.outcome;
        let mut all = Vec::from_iter(speed_up.map(|speed_up| ("speed_up", speed_up)));
        if cost.flops > 0.0 {
            all.push(("gflops", cost.flops / ours / 1e9));
        }
        if *scratch_bytes > 0 {
            all.push(("scratch_mib", *scratch_bytes as f64 / f64::from(1 << 20)));
        }
        all.extend(notes);
        all
    }

    fn line(&self) -> String {
        let ratio = self.outcome.ratio.map_or("-".into(), |ratio| format!("{ratio:.2}x"));
        let mut line = format!("  {:<26} {ratio:>7}  sunder {:>8}", self.label, format_seconds(self.outcome.ours));
        for (name, seconds) in &self.outcome.peers {
            line += &format!("  {name} {:>8}", format_seconds(*seconds));
        }
        for (name, value) in self.notes() {
            line += &if value.abs() < 0.01 { format!("  {name} {value:.2e}") } else { format!("  {name} {value:.2}") };
        }
        line
    }

    fn to_json(&self) -> Value {
        let object = |pairs: &[(&str, f64)]| Map::from_iter(pairs.iter().map(|&(key, x)| (key.into(), x.into())));
        json!({
            "case": self.label,
            "size": self.size,
            "ratio": self.outcome.ratio,
            "seconds": self.outcome.ours,
            "peer_seconds": object(&self.outcome.peers),
            "notes": object(&self.notes()),
        })
    }
}

pub struct Report {
    as_json: bool,
    machine: Value,
    rows: Vec<Value>,
    cases: Vec<Finished>,
}

fn processor() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |key: &str| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(name, _)| name.trim() == key).map_or("?", |(_, value)| value.trim())
    };
    format!("{} (family {}, model {})", field("model name"), field("cpu family"), field("model"))
}

impl Report {
    pub fn new(settings: &Settings, as_json: bool) -> Self {
        let (processor, isa, threads) = (processor(), settings.cx.isa().name(), settings.threads);
        if !as_json {
            println!("{processor}, {isa}, threads: {threads}. Ratio: the fastest peer's time over sunder's.");
        }
        let machine = json!({ "processor": processor, "isa": isa, "threads": threads });
        Self { as_json, machine, rows: Vec::new(), cases: Vec::new() }
    }

    pub fn start_row(&self, kernel: &str, row: &Row) {
        if !self.as_json {
            println!("\n{kernel}: {}", row.name);
        }
    }

    pub fn add(&mut self, case: Finished) {
        if !self.as_json {
            println!("{}", case.line());
        }
        self.cases.push(case);
    }

    pub fn finish_row(&mut self, kernel: &str, row: &Row) {
        let cases = std::mem::take(&mut self.cases);
        let ratios: Vec<_> = cases.iter().filter_map(|case| case.outcome.ratio).collect();
        let summary = ratios.iter().copied().reduce(f64::min).map(|floor| (geometric_mean(&ratios), floor));
        if let (Some((mean, floor)), false) = (summary, self.as_json) {
            println!("  mean {mean:.2}x, floor {floor:.2}x");
        }
        self.rows.push(json!({
            "kernel": kernel,
            "row": row.name,
            "mean": summary.map(|(mean, _)| mean),
            "floor": summary.map(|(_, floor)| floor),
            "cases": Vec::from_iter(cases.iter().map(Finished::to_json)),
        }));
    }

    pub fn finish(self, missing: &[(&str, String)]) {
        for (name, reason) in missing {
            eprintln!("missing peer: {name} ({reason}); scripts/install-peers installs it");
        }
        if self.as_json {
            let missing = Vec::from_iter(missing.iter().map(|(name, _)| name));
            println!("{:#}", json!({ "machine": self.machine, "missing_peers": missing, "rows": self.rows }));
        }
    }
}
