//! Files as programs save them, which a reader could take for another matrix.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::Value;

use super::{EXAMPLE, Run, answer, assert_refused, run, save};

/// Each case has the `matrix` that was meant, or words of its `notice` or its `error`.
#[test]
fn saved_files_are_read_refused_or_flagged() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("inputs.json")).unwrap();
    for case in cases {
        let text = |key: &str| case[key].as_str();
        let file = text("file").unwrap();
        save(file, text("text").unwrap());
        // The form with its transform tells every matrix from every other.
        let command = |file| format!("hermite {file} --transforms {}", text("flags").unwrap_or(""));
        let Run { status, out, err } = run(command(file).trim(), "");
        assert_eq!(status, Some(if text("error").is_some() { 2 } else { 0 }), "{file}: {err}");
        match text("error").or(text("notice")) {
            Some(words) => assert!(err.contains(words), "{file}: {err}"),
            None => assert_eq!(err, "", "{file}"),
        }
        if text("notice").is_some() {
            assert!(err.lines().count() == 1 && err.contains("the matrix read is "), "{err}");
        }
        if !case["matrix"].is_null() {
            assert_eq!(out, answer(command("-").trim(), &case["matrix"].to_string()), "{file}");
        }
    }
}

#[test]
fn gzip_is_unpacked_within_a_limit() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(b"2 2\n2 0\n0 4\n").unwrap();
    let packed = encoder.finish().unwrap();
    save("packed.mat.gz", &packed);
    assert_eq!(answer("smith packed.mat.gz --limit unpacked-bytes=12", ""), "2 4\n");
    assert_refused("smith packed.mat.gz --limit unpacked-bytes=11", "", "unpacked-bytes=N");
    save("cut.gz", &packed[..packed.len() - 5]);
    assert_refused("smith cut.gz", "", "cannot unpack cut.gz");
}

#[test]
fn limits_before_and_after_the_command_both_hold() {
    let command = "--limit degree=3 smith - --mod 2 --limit nesting=1";
    assert_refused(command, "x^4", "the degree");
    assert_refused(command, "[[x]]", "the depth");
    assert_eq!(answer("--limit degree=3 smith - --mod 2 --limit degree=4", "x^4"), "x^4\n");
}

#[test]
fn an_empty_answer_reads_back_with_its_width() {
    save("unit.txt", "1 0 0\n0 1 0\n0 0 1");
    for format in ["json", "gp", "4ti2", "mtx", "sms"] {
        for command in ["hermite -", "reduce -", "nullspace unit.txt", "nullspace unit.txt --mod 6"]
        {
            let empty = answer(&format!("{command} --output {format}"), "0 0 0");
            assert_eq!(answer(&format!("cokernel - --left --format {format}"), &empty), "Z^3\n");
        }
    }
    for b in ["1 2 3", "1/2 2 3"] {
        let solved = run("solve unit.txt - --output json", b).out;
        assert_eq!(answer("cokernel - --left", &solved), "Z^3\n", "{solved}");
    }
}

#[test]
fn a_name_in_gp_does_not_capture_the_variable() {
    let text = answer("structure - --mod 5 --output gp", "d^2 d 1");
    assert!(text.contains("u_mod_s = [d^2];\n") && text.ends_with("d = d^2;\n"), "{text}");
    assert!(answer("structure - --output gp", EXAMPLE).ends_with("u_mod_s = [19];\n"));
}
