//! `sunder bench`, `scale` and `tune`. Nothing here asserts a speed.

use std::{
    io::{BufRead, BufReader},
    process::Stdio,
};

use serde_json::Value;
use sunder_core::Profile;

use crate::shell::Shell;

const KARATSUBA: &str = "bigint.mul_karatsuba";

fn rows(json: &str, id: &str) -> Vec<Value> {
    let report: Value = serde_json::from_str(json).unwrap();
    let table = report["tables"].as_array().unwrap().iter().find(|table| table["id"] == id).unwrap();
    table["rows"].as_array().unwrap().clone()
}

#[test]
fn bench_checks_and_reports_what_was_chosen() {
    let shell = Shell::new();
    let table = shell.output("bench bigint --algorithm karatsuba --operation mul --sizes 50,9 --quick --json=b.json");
    assert_eq!(table.lines().filter(|line| line.contains("mul/karatsuba") && line.ends_with("checked")).count(), 2);
    assert_eq!(Vec::from_iter(rows(&shell.text("b.json"), "bench").iter().map(|row| row["size"].clone())), [9, 50]);
    let json = shell.output(&format!(
        "bench bigint --operation mul --sizes 50 --quick --against-defaults --set {KARATSUBA}=2 --json"
    ));
    let speeds = ["against", "means"].map(|id| rows(&json, id)[0]["speed"].as_f64().unwrap());
    assert!((speeds[0] / speeds[1] - 1.0).abs() < 1e-9);
    assert!(shell.output("bench --list").contains("bigint mul/karatsuba"));
}

#[test]
fn a_wrong_choice_is_refused_before_any_work() {
    let shell = Shell::new();
    shell.refuses("bench bignum", &["bignum", "bigint"]);
    shell.refuses("scale bigint --algorithm karazuba", &["karazuba", "karatsuba"]);
    shell.refuses("scale --sweep bigint.karatsuba", &["the nearest is"]);
    shell.refuses("scale --html missing/page.html", &["missing/page.html"]);
    shell.refuses("scale --json --csv", &["--csv=FILE"]);
    shell.refuses("tune bignum", &["bignum", "bigint"]);
    shell.refuses("tune --out missing/p.toml", &["missing/p.toml"]);
    shell.write("notes.txt", "My notes, and no profile.");
    shell.refuses("tune --out notes.txt", &["notes.txt", "not valid TOML"]);
    for line in ["tune --budget 0", "tune --budget nan", "scale --threads 1,0", "bench --sizes 0"] {
        shell.run(line, 2);
    }
    assert!(shell.run("bench --sizes 99999999999999", 1).1.ends_with("nothing was left to measure\n"));
}

#[test]
fn scale_writes_every_form_of_one_run() {
    let shell = Shell::new();
    let crowd = sunder_core::physical_cores() + 1;
    let (json, warnings) = shell.run(
        &format!(
            "scale bigint --operation mul --algorithm karatsuba --sizes 64,256 --threads {crowd} --quick --isa portable \
             --experiment strong,weak,span,size --sweep {KARATSUBA} --json --csv=r.csv --html r.html --title <i>&"
        ),
        0,
    );
    assert_eq!(warnings.matches("exceed the physical cores").count(), 1);
    let counts = ["strong", "weak", "span", "sizes", "exponents"].map(|id| rows(&json, id).len());
    assert_eq!(counts, [4, 4, 2, 2, 1]);
    assert_eq!(rows(&json, "exponents")[0]["bound"], "n^1.585");
    assert_eq!(shell.text("r.csv").lines().count(), 1 + counts.iter().sum::<usize>() + rows(&json, "sweep").len());
    let page = shell.text("r.html");
    assert!(page.contains("<h1>&#60;i&#62;&#38;</h1>") && page.contains("<svg") && page.contains("with portable"));
    assert!(page.contains("ignores memory bandwidth") && page.contains("exceed the physical cores"));
}

#[test]
fn tuning_one_cutoff_keeps_the_other_values() {
    let shell = Shell::new();
    let other = sunder_core::cutoffs::all().last().unwrap();
    shell.write("p.toml", format!("{} = {}\nmine.own = 5", other.name(), other.range().end()));
    let (table, progress) = shell.run(&format!("tune {KARATSUBA} --budget 1 --out p.toml --isa portable"), 0);
    assert!(table.contains(KARATSUBA) && progress.contains(&format!("[1/1] {KARATSUBA}")));
    let text = shell.text("p.toml");
    let profile: Profile = text.parse().unwrap();
    assert_eq!((profile.get(other.name()), profile.get("mine.own")), (Some(*other.range().end()), Some(5)));
    assert!(text.contains("format = 1") && text.contains("isa = \"portable\"") && text.contains("cpu = "));
}

#[test]
fn an_interrupted_tuning_leaves_the_old_file_whole() {
    let shell = Shell::new();
    shell.write("p.toml", format!("{KARATSUBA} = 41"));
    let before = shell.files();
    let mut child = shell.command("tune --out p.toml").stderr(Stdio::piped()).spawn().unwrap();
    let first_step = BufReader::new(child.stderr.take().unwrap()).lines().next();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(first_step.unwrap().unwrap().starts_with("[1/") && shell.files() == before);
}

#[test]
fn the_json_has_the_documented_fields() {
    const CASE: &str = "kernel workload size unit";
    const SCALING: &str = "threads seconds speed_up speed_up_spread efficiency efficiency_spread serial_fraction \
                           serial_fraction_spread";
    const PREDICTED: &str = "predicted_4 predicted_8 predicted_16 predicted_32 predicted_64 predicted_128";
    let columns = |id: &str| match id {
        "bench" => format!("{CASE} seconds gflops gigabytes_per_second answer"),
        "against" => format!("{CASE} seconds base_seconds speed"),
        "means" => "kernel cases speed".into(),
        "strong" | "weak" => format!("{CASE} {SCALING}"),
        "span" => format!("{CASE} work_seconds span_seconds parallelism {PREDICTED}"),
        "sizes" => format!("{CASE} seconds"),
        "exponents" => "kernel workload recurrence bound exponent fitted_exponent from_size to_size".into(),
        "crossings" => "kernel operation algorithm overtakes size unit".into(),
        "limits" => "threads peak_gflops_f64 peak_gflops_f32 bandwidth_gigabytes_per_second".into(),
        "shares" => format!("{CASE} threads gflops share_of_peak gigabytes_per_second share_of_bandwidth"),
        "sweep" => "cutoff workload size threads value seconds relative_time relative_time_spread".into(),
        _ => panic!("the table {id} is not documented"),
    };
    let keys = |object: &Value| Vec::from_iter(object.as_object().unwrap().keys().cloned()).join(" ");
    let (shell, choice) = (Shell::new(), "bigint --operation mul --sizes 40,90 --threads 1 --quick --json");
    let lines = ["bench", "bench --against-defaults", &format!("scale --sweep {KARATSUBA}")];
    for line in lines {
        let report: Value = serde_json::from_str(&shell.run(&format!("{line} {choice}"), 0).0).unwrap();
        assert_eq!(keys(&report), "format title version machine isa threads cutoffs warnings tables");
        assert_eq!(keys(&report["machine"]), "processor physical_cores logical_cores cache_bytes system");
        for table in report["tables"].as_array().unwrap() {
            assert_eq!(keys(table), "id title note rows");
            let expected = columns(table["id"].as_str().unwrap());
            table["rows"].as_array().unwrap().iter().for_each(|row| assert_eq!(keys(row), expected));
        }
    }
}
