//! `sunder run mul`.

use crate::shell::Shell;

#[test]
fn an_integer_is_read_as_editors_save_it() {
    let shell = Shell::new();
    shell.write("b.txt", "-0x10");
    let forms =
        ["1234567", " \n+001234567\t\n\n", "1234\r\n  567\r\n", "123\\\n4567", "1_234_567", "0X12d\r687\u{a0}\u{1a}"];
    for text in forms.map(|form| format!("\u{feff}{form}")) {
        let encodings: [Vec<u8>; 4] = [
            text.bytes().collect(),
            text.bytes().skip(3).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        for bytes in encodings {
            shell.write("a.txt", bytes);
            assert_eq!(shell.output("run mul a.txt b.txt"), "-19753072\n", "{text:?}");
        }
    }
}

#[test]
fn products_have_their_sign_and_all_their_digits() {
    let shell = Shell::new();
    shell.write("nines", "9".repeat(30_000));
    shell.write("minus", "\u{2212}255");
    shell.write("zero", "-0");
    assert_eq!(shell.output("run mul nines nines -o square"), "");
    assert!(shell.text("square") == format!("{}8{}1\n", "9".repeat(29_999), "0".repeat(29_999)));
    assert_eq!(shell.output("run mul minus minus minus --hex"), "-0xfd02ff\n");
    assert_eq!(shell.output("run mul zero nines"), "0\n");
}

#[test]
fn a_bad_integer_is_named_with_its_place_and_leaves_the_output_alone() {
    let shell = Shell::new();
    shell.write("good.txt", "7");
    shell.write("out.txt", "old");
    let faults: [(&[u8], &str); 9] = [
        (b"", "no digits"),
        (b"-", "no digits"),
        (b"0x\n", "no digits"),
        (b"12a", "line 1, column 3: 'a' is not a decimal digit"),
        (b"0x1\r\n 2g", "line 2, column 3: 'g' is not a hexadecimal digit"),
        (b"12 34", "one integer"),
        (b"12\n-34", "line 2, column 1"),
        (b"1.5", "fraction"),
        (b"12\xff", "not text"),
    ];
    for (contents, cause) in faults {
        shell.write("bad.txt", contents);
        shell.refuses("run mul good.txt bad.txt -o out.txt", &["bad.txt", cause]);
    }
    shell.refuses("run mul good.txt missing\n.txt", &["missing\\n.txt"]);
    shell.refuses("run mul good.txt .", &[".: "]);
    shell.refuses("run mul good.txt good.txt -o missing/out.txt", &["missing/out.txt"]);
}
