//! `sunder run` on `.npy` files. `scripts/check-numpy` compares far more cases with NumPy itself.

use crate::shell::Shell;

fn npy_with_header(header: &str, data: &[u8]) -> Vec<u8> {
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

/// A file as NumPy writes it, with `values` in the order of the file.
fn npy(descr: &str, fortran: bool, shape: &str, values: &[f64]) -> Vec<u8> {
    let element = |&value: &f64| {
        let mut bytes = match &descr[1..] {
            "f8" | "c16" => value.to_le_bytes().to_vec(),
            "f4" | "c8" => (value as f32).to_le_bytes().to_vec(),
            integer => (value as i128).to_le_bytes()[..integer[1..].parse().unwrap()].to_vec(),
        };
        if descr.starts_with('>') {
            bytes.reverse();
        }
        bytes
    };
    let order = if fortran { "True" } else { "False" };
    let dictionary = format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': {shape}, }}");
    npy_with_header(&format!("{dictionary:<117}\n"), &Vec::from_iter(values.iter().flat_map(element)))
}

fn vector(descr: &str, values: &[f64]) -> Vec<u8> {
    npy(descr, false, &format!("({},)", values.len()), values)
}

#[cfg(feature = "fft")]
#[test]
fn a_bad_file_is_named_with_its_cause() {
    let shell = Shell::new();
    let header = |descr: &str, shape: &str| {
        npy_with_header(&format!("{{'descr': {descr}, 'fortran_order': False, 'shape': {shape}}}\n"), &[0; 16])
    };
    let faults = [
        (Vec::new(), "empty"),
        (b"1 2 3\n".to_vec(), "not a .npy file"),
        (b"PK\x03\x04....".to_vec(), ".npz"),
        (b"\x93NUMPY\x09\x00".to_vec(), "version 9.0"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff".to_vec(), "4294967295 bytes long"),
        (vector("<f8", &[1.0])[..40].to_vec(), "ends inside its header"),
        (header("'<f8'", "(3,)"), "claims 24 bytes, (3,) of float64, but the file holds 16"),
        (header("'<f8'", "(1000000, 1000000)"), "claims 8000000000000 bytes"),
        (header("'<f8'", "(4294967296, 4294967296)"), "too large"),
        (header("'<f8'", "(-1,)"), "'shape'"),
        (header("'<f8'", "(99999999999999999999999,)"), "'shape'"),
        (header("'|O'", "(2,)"), "the type '|O'"),
        (header("[('x', '<f8')]", "(2,)"), "records"),
        (header(&"(".repeat(5000), "(2,)"), "records"),
        (npy_with_header("{'descr' '<f8'", &[]), "damaged"),
        (vector("<f8", &[]), "no points"),
    ];
    for (contents, cause) in faults {
        shell.write("bad.npy", contents);
        shell.refuses("run fft bad.npy -o out.npy", &["bad.npy", cause]);
    }
}

#[cfg(feature = "fft")]
#[test]
fn transforms_are_complex_real_and_along_axes() {
    let shell = Shell::new();
    let numbers = |line: &str| shell.output(line).replace("-0.0j", "+0.0j");
    shell.write("x.npy", vector(">i4", &[1.0, 2.0, 3.0, 4.0]));
    assert_eq!(numbers("run fft x.npy"), "10.0+0.0j\n-2.0+2.0j\n-2.0+0.0j\n-2.0-2.0j\n");
    shell.output("run fft x.npy --real -o half.npy");
    assert_eq!(numbers("run fft half.npy --real --inverse"), "1.0\n2.0\n3.0\n4.0\n");
    shell.refuses("run fft half.npy --real", &["half.npy", "complex128"]);
    shell.refuses("run fft half.npy --real --inverse --length 6", &["half.npy", "4 or 5"]);

    shell.write("m.npy", npy(">c8", true, "(2, 2)", &[1.0, 1.0, 3.0, 0.0, 2.0, 0.0, 5.0, 0.0]));
    assert_eq!(numbers("run fft m.npy"), "11.0+1.0j -3.0+1.0j\n-5.0+1.0j 1.0+1.0j\n");
    assert_eq!(numbers("run fft m.npy --inverse --axes -1"), "1.5+0.5j -0.5+0.5j\n4.0+0.0j -1.0+0.0j\n");
    shell.refuses("run fft m.npy --axes 2", &["m.npy", "no axis 2"]);
    shell.refuses("run fft m.npy --axes 0,-2", &["m.npy", "repeated"]);
}

#[cfg(feature = "matrix")]
#[test]
fn matrices_multiply_in_either_order_and_byte_order() {
    let shell = Shell::new();
    shell.write("b.npy", npy("<f4", false, "(3, 2)", &[1.0, 0.0, 0.0, 1.0, 2.0, 2.0]));
    for (descr, result) in [("<f8", "<f8"), (">f8", "<f8"), (">f4", "<f4"), (">i2", "<f4"), ("<u8", "<f8")] {
        for (fortran, values) in [(false, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]), (true, [1.0, 4.0, 2.0, 5.0, 3.0, 6.0])] {
            shell.write("a.npy", npy(descr, fortran, "(2, 3)", &values));
            shell.output("run matmul a.npy b.npy -o c.npy");
            assert_eq!(shell.read("c.npy"), npy(result, false, "(2, 2)", &[7.0, 8.0, 16.0, 17.0]));
        }
    }
    shell.output("run matmul a.npy b.npy -o c.csv");
    assert_eq!(shell.text("c.csv"), "7.0,8.0\n16.0,17.0\n");
    shell.refuses("run matmul a.npy a.npy -o c.npy", &["a.npy (2, 3) times a.npy (2, 3)", "3 columns", "2 rows"]);

    shell.write("stack.npy", npy("<f8", false, "(2, 1, 2)", &[1.0, 2.0, 3.0, 4.0]));
    shell.write("v.npy", vector("<f8", &[10.0, 1.0]));
    assert_eq!(shell.output("run matmul stack.npy v.npy"), "12.0\n34.0\n");
    shell.write("tall.npy", npy("<f8", false, "(3000000000, 0)", &[]));
    shell.write("wide.npy", npy("<f8", false, "(0, 3000000000)", &[]));
    shell.refuses("run matmul tall.npy wide.npy", &["cannot allocate"]);
}

#[cfg(all(feature = "matrix", target_os = "linux"))]
#[test]
fn a_result_beyond_a_memory_cap_is_refused() {
    let mut shell = Shell::new();
    shell.write("column.npy", npy("<f8", false, "(20000, 1)", &[1.0; 20000]));
    shell.write("row.npy", npy("<f8", false, "(1, 20000)", &[1.0; 20000]));
    shell.memory_cap_kib = Some(1 << 20);
    shell.refuses("run matmul column.npy row.npy -o c.npy", &["cannot allocate 3200000000 bytes"]);
}

#[cfg(feature = "matrix")]
#[test]
fn an_integer_product_is_exact_or_refused() {
    let shell = Shell::new();
    shell.write("a.npy", vector("<i8", &[314_159_265.0]));
    assert_eq!(shell.output("run matmul a.npy a.npy"), "98696043785340225\n");
    shell.write("small.npy", vector("|i1", &[-3.0, 4.0]));
    shell.write("byte.npy", vector("|u1", &[100.0, 2.0]));
    shell.output("run matmul small.npy byte.npy -o c.npy");
    assert_eq!(shell.read("c.npy"), npy("<i2", false, "()", &[-292.0]));
    shell.refuses("run matmul byte.npy byte.npy", &["byte.npy", "10004 does not fit uint8"]);
    for (descr, value) in [("<i8", 2f64.powi(32)), ("<u8", 2f64.powi(63))] {
        shell.write("large.npy", vector(descr, &[value]));
        shell.refuses("run matmul large.npy large.npy", &["large.npy"]);
    }
}

#[cfg(feature = "selection")]
#[test]
fn sorting_keeps_the_type_and_puts_nans_last() {
    let shell = Shell::new();
    shell.write("x.npy", vector(">f4", &[-f64::NAN, f64::INFINITY, 1.0, f64::NEG_INFINITY, -1.5]));
    assert_eq!(shell.output("run sort x.npy"), "-inf\n-1.5\n1.0\ninf\nnan\n");
    shell.write("m.npy", npy(">i2", true, "(2, 3)", &[3.0, 0.0, -1.0, 5.0, 2.0, 1.0]));
    assert_eq!(shell.output("run sort m.npy"), "-1 2 3\n0 1 5\n");
    assert_eq!(shell.output("run sort m.npy --axis 0"), "0 -1 1\n3 5 2\n");
    shell.output("run sort m.npy --flat -o m.npy");
    assert_eq!(shell.read("m.npy"), vector("<i2", &[-1.0, 0.0, 1.0, 2.0, 3.0, 5.0]));
    shell.write("z.npy", npy("<c8", false, "(1,)", &[1.0, 2.0]));
    shell.refuses("run sort z.npy", &["z.npy", "complex64"]);
}

#[cfg(feature = "selection")]
#[test]
fn medians_and_quantiles_follow_numpy() {
    let shell = Shell::new();
    shell.write("bytes.npy", vector("|i1", &[-85.0, -56.0]));
    assert_eq!(shell.output("run median bytes.npy"), "-70.5\n");
    shell.write("m.npy", npy("<f8", false, "(2, 3)", &[f64::INFINITY, 5.0, 4.0, 1.0, f64::NAN, 2.0]));
    assert_eq!(shell.output("run median m.npy"), "nan\n");
    assert_eq!(shell.output("run median m.npy --axis -1 --skip-nan"), "5.0\n1.5\n");
    assert_eq!(shell.output("run quantiles m.npy -q 0,0.25 --axis 1 --skip-nan"), "4.0 1.0\n4.5 1.25\n");
    shell.write("wide.npy", npy_with_header("{'descr': '<u8', 'fortran_order': False, 'shape': (1L,)}", &[0xff; 8]));
    assert_eq!(shell.output("run quantiles wide.npy -q 0.5 --method lower"), format!("{}\n", u64::MAX));
    shell.run("run quantiles m.npy -q 1.5", 2);
    shell.write("empty.npy", vector("<f8", &[]));
    shell.refuses("run median empty.npy", &["empty.npy", "no values"]);
}

#[cfg(all(unix, feature = "selection"))]
#[test]
fn a_pipe_is_read_as_far_as_it_goes() {
    use std::{io::Write, process::Stdio};

    let shell = Shell::new();
    for (shape, expected) in [("(3,)", "2.0\n"), ("(1000000000000,)", "but the file holds 24\n")] {
        let mut command = shell.command("run median /dev/stdin");
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(&npy("<f8", false, shape, &[3.0, 1.0, 2.0])).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!([output.stdout, output.stderr].concat().ends_with(expected.as_bytes()));
    }
}
