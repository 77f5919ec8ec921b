//! The command, run as a user runs it.

#[path = "cli/inputs.rs"]
mod inputs;
#[path = "cli/names.rs"]
mod names;
#[path = "cli/rings.rs"]
mod rings;

use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use pidlin::io::Reader;
use pidlin::{BigInt, Matrix};
use serde_json::{Value, json};

const EXAMPLE: &str = "2 3 5 4\n3 -5 2 -7\n";

struct Run {
    status: Option<i32>,
    out: String,
    err: String,
}

fn start(arguments: &str, input: &str) -> Child {
    let mut child = Command::new(env!("CARGO_BIN_EXE_pidlin"))
        .args(arguments.split(' '))
        .current_dir(env!("CARGO_TARGET_TMPDIR"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that refuses its arguments ends without reading.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child
}

fn run(arguments: &str, input: &str) -> Run {
    let output = start(arguments, input).wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

/// The output of a run that succeeds and says nothing else.
#[track_caller]
fn answer(arguments: &str, input: &str) -> String {
    let Run { status, out, err } = run(arguments, input);
    assert_eq!((status, err.as_str()), (Some(0), ""));
    out
}

#[track_caller]
fn json_answer(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&answer(&format!("{arguments} --output json"), input)).unwrap()
}

#[track_caller]
fn assert_refused(arguments: &str, input: &str, words: &str) {
    let Run { status, out, err } = run(arguments, input);
    assert_eq!((status, out.as_str()), (Some(2), ""), "{err}");
    assert!(err.contains(words), "{err}");
}

/// Saves a file where the command runs.
fn save(name: &str, text: impl AsRef<[u8]>) {
    std::fs::write(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name), text).unwrap();
}

fn matrix(text: impl ToString) -> Matrix<BigInt> {
    Reader::new().parse(&text.to_string()).unwrap().into_dense().unwrap()
}

#[test]
fn every_output_format_holds_the_same_basis() {
    let canonical = "1 17 -1 -12\n0 43 -1 -31\n";
    assert_eq!(answer("nullspace - --form canonical", EXAMPLE), canonical);
    for format in ["plain", "csv", "json", "gp", "4ti2", "mtx", "sms"] {
        let basis = answer(&format!("nullspace - --output {format}"), EXAMPLE);
        assert_eq!(answer("hermite -", &basis), canonical, "{format}");
    }
}

#[test]
fn json_has_the_documented_keys() {
    assert_eq!(
        json_answer("nullspace - --form canonical", "2 4 6\n0 0 1"),
        json!({"rank": 2, "basis": [["2", "-1", "0"]]})
    );
    assert_eq!(json_answer("nullspace -", "5"), json!({"rank": 1, "basis": []}));
    assert_eq!(
        json_answer("structure -", EXAMPLE),
        json!({"rank": 2, "pivots": [0, 1], "d": "19", "s_mod_m": ["19"], "u_mod_s": ["19"]})
    );
    assert_eq!(
        json_answer("smith -", "4 0\n0 6"),
        json!({"rank": 2, "invariant_factors": ["2", "12"]})
    );
    assert_eq!(json_answer("hermite -", "4 6\n6 9"), json!({"rank": 1, "form": [["2", "3"]]}));
}

#[test]
fn several_values_are_printed_by_name() {
    let plain = "rank: 2\npivots: 0 1\nd: 19\ns_mod_m: 19\nu_mod_s: 19\n";
    assert_eq!(answer("structure -", EXAMPLE), plain);
    let gp = "rank = 1;\npivots = [0];\nd = 1;\ns_mod_m = [];\nu_mod_s = [];\n";
    assert_eq!(answer("structure - --output gp", "1 2 3"), gp);
    assert_eq!(answer("hermite - --transforms", "-3"), "form:\n3\nleft:\n-1\n");
    assert_refused("smith - --transforms --output mtx", EXAMPLE, "holds one matrix");
}

#[test]
fn transforms_give_the_forms() {
    let a = matrix("[2 4 4; -6 6 12]");
    let smith = json_answer("smith - --transforms", &a.to_string());
    assert_eq!(matrix(&smith["left"]) * &a * matrix(&smith["right"]), matrix("2 0 0\n0 6 0"));
    let hermite = json_answer("hermite - --transforms", &a.to_string());
    assert_eq!(matrix(&hermite["left"]) * &a, matrix(&hermite["form"]));
}

#[test]
fn fractions_are_cleared_by_equation_or_refused() {
    assert_eq!(answer("nullspace - --form canonical", "1/2 1/3"), "2 -3\n");
    assert_eq!(answer("nullspace - --form canonical --left", "0.5\n0.2"), "2 -5\n");
    assert!(answer("structure -", "0.5 0.2").contains("d: 5"));
    for command in ["smith -", "hermite -"] {
        assert_refused(command, "4 2\n3 0.5", "line 2, column 3: cannot read '0.5'");
    }
}

#[test]
fn polynomials_come_back_in_their_letter() {
    assert_eq!(answer("nullspace - --mod 2", "1 + D^2, 1 + D + D^2"), "D^2+D+1 D^2+1\n");
    assert_eq!(
        json_answer("smith - --mod 5", "z^2 - 1, 2z - 2")["invariant_factors"],
        json!(["z+4"])
    );
    assert_refused("nullspace - --mod 6", "x 1", "not prime");
    assert_refused("nullspace -", "x^2 1", "--mod P");
}

#[test]
fn a_sparse_file_stays_sparse() {
    let text = "100000 100000 M\n1 1 2\n1 2 -2\n0 0 0\n";
    let basis = answer("nullspace - --output mtx", text);
    assert_eq!(basis.lines().nth(1), Some("99999 100000 100000"));
    assert_eq!(answer("smith -", text), "2\n");
    assert_refused("hermite -", text, "--limit dense-entries=N");
    assert_refused("nullspace -", "1 1000000 M\n0 0 0", "--output mtx");
}

#[test]
fn a_sparse_system_is_solved_without_its_basis() {
    save("one-equation.sms", "1 200000 M\n1 2 3\n0 0 0\n");
    let solution = answer("solve one-equation.sms - --no-basis", "6");
    assert!(solution.starts_with("0 2 0 ") && solution.len() == 400_000);
    assert_eq!(run("solve one-equation.sms - --no-basis", "7").status, Some(1));
}

#[test]
fn the_extension_or_a_flag_settles_the_format() {
    let doubtful = "2 2\n2 0\n0 2\n";
    save("doubtful.mat", doubtful);
    save("doubtful.txt", doubtful);
    assert_eq!(answer("hermite doubtful.mat", ""), "2 0\n0 2\n");
    assert_eq!(
        answer("nullspace doubtful.txt --left --format plain --form canonical", ""),
        "1 -1 -1\n"
    );
    assert_refused("smith doubtful.txt", "", "doubtful.txt, line 1, column 1");
    assert_eq!(answer("smith - --labels both", "id 7\n1 5"), "5\n");
}

#[test]
fn each_file_has_its_own_format_and_labels() {
    save("years.csv", "2020,2021,2022\n1,2,3\n");
    let basis = answer("nullspace years.csv --labels columns", "");
    assert!(answer("verify years.csv - --labels columns", &basis).contains("are a basis"));
    save("square.gp", "[1,1;1,-1]");
    let solve = "solve square.gp - --no-basis";
    assert_eq!(answer(&format!("{solve} --format gp"), "3\n1"), "2 1\n");
    assert_eq!(answer(&format!("{solve} --second-labels columns"), "2020\n3\n1"), "2 1\n");
    // The first line of each may be a row or a header.
    assert_eq!(answer(solve, "2 0"), "1 1\n");
    assert_eq!(answer(solve, "1 2\n3 1"), "2 1\n");
    assert_refused("verify square.gp -", "0 2", "--second-format");
    assert!(answer("verify square.gp - --second-format 4ti2", "0 2").contains("are a basis"));
}

#[cfg(unix)]
#[test]
fn a_named_pipe_is_read_once() {
    save("beside-a-pipe.gp", "[1,1;1,-1]");
    let pipe = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("rhs.pipe");
    _ = std::fs::remove_file(&pipe);
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    std::thread::spawn(move || std::fs::write(pipe, "2 0"));
    assert_eq!(answer("solve beside-a-pipe.gp rhs.pipe --no-basis", ""), "1 1\n");
}

#[test]
fn bad_input_has_status_two() {
    assert_refused("nullspace missing.txt", "", "cannot read missing.txt");
    assert_refused("nullspace -", "# nothing\n", "holds no matrix");
    assert_refused("nullspace - --threads 0", EXAMPLE, "--threads");
    assert_refused("nullspace - --shift 1,2,3,4", EXAMPLE, "only polynomials");
    assert_refused("nullspace - --limit size=3", EXAMPLE, "dense-entries");
}

#[test]
fn limits_can_be_changed() {
    assert_refused("smith -", "1e100001", "--limit decimal-exponent=N");
    assert_eq!(answer("smith - --limit decimal-exponent=100001", "1e100001").len(), 100_003);
    assert_refused("smith - --mod 2 --limit degree=3", "x^4", "above the limit of 3");
}

#[test]
fn time_goes_to_standard_error_and_threads_change_nothing() {
    let Run { out, err, .. } = run("nullspace - --time --threads 2", EXAMPLE);
    assert_eq!(out, answer("nullspace - --threads 1", EXAMPLE));
    let seconds = err.strip_prefix("time: ").unwrap().trim_end();
    assert_eq!(format!("{:.6}", seconds.parse::<f64>().unwrap()), seconds);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = start("nullspace -", "1 20000 M\n0 0 0");
    let mut first = [0; 4];
    child.stdout.take().unwrap().read_exact(&mut first).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((&first, output.status.code(), &output.stderr[..]), (b"1 0 ", Some(0), &b""[..]));
}

#[test]
fn the_bundled_example_is_read() {
    let text = include_str!("../examples/data/combustion.csv");
    assert_eq!(answer("nullspace - --form canonical", text), "1 5 3 4\n");
}

#[test]
fn every_method_gives_the_same_lattice() {
    let canonical = answer("nullspace - --form canonical", EXAMPLE);
    let methods = "auto prime-steps invariant-factors elementary-divisors prime-shortcut smith";
    for method in methods.split(' ') {
        let command = format!("nullspace - --method {method}");
        assert_eq!(answer("hermite -", &answer(&command, EXAMPLE)), canonical, "{method}");
        assert_eq!(answer(&format!("{command} --form canonical"), EXAMPLE), canonical, "{method}");
    }
    let own_basis = "-31 -11 19 0\n18 5 -11 1\n";
    assert_eq!(answer("nullspace - --method prime-shortcut", EXAMPLE), own_basis);
    assert_refused("nullspace - --method prime-shortcut", "6 10 15", "d = 6 is not prime");
}

#[test]
fn explain_works_in_the_letter_of_the_input() {
    assert!(answer("explain -", EXAMPLE).contains("Step 1, for the invariant factor 19:"));
    let text = answer("explain - --mod 2 --method prime-steps", "D^2+1 D 1");
    assert!(text.contains("Reduced matrix") && text.contains("S/P ≅ F_2[D]/(D+1)"), "{text}");
    assert_refused("explain - --output json", EXAMPLE, "--output plain");
}

#[test]
fn verify_answers_with_its_status() {
    save("verified.txt", "1 0.5 1/2");
    assert!(answer("verify verified.txt -", "1 -2 0\n0 1 -1").contains("are a basis"));
    assert!(answer("verify verified.txt - --left", "").contains("are a basis"));
    for (basis, mut verdict) in [
        ("1 0 0", json!({"reason": "not-a-solution", "vector": 0, "equation": 0})),
        ("0 0 0", json!({"reason": "dependent", "vectors": 1, "rank": 0})),
        ("", json!({"reason": "too-few", "vectors": 0, "nullity": 2})),
        ("3 -6 0\n0 1 -1", json!({"reason": "sublattice", "index": "3"})),
    ] {
        let Run { status, out, .. } = run("verify verified.txt - --output json", basis);
        verdict["is_basis"] = false.into();
        assert_eq!((status, serde_json::from_str(&out).unwrap()), (Some(1), verdict));
    }
    assert_refused("verify verified.txt -", "1 -2", "do not fit");
    assert_refused("verify - -", EXAMPLE, "only one");
}
