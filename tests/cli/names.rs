//! Answers in the labels of the file, and in words.

use serde_json::json;

use super::{EXAMPLE, Run, answer, assert_refused, json_answer, run, save};

const COMBUSTION: &str = include_str!("../../examples/data/combustion.csv");

#[test]
fn a_basis_is_printed_in_the_labels() {
    let command = "nullspace - --form canonical --names";
    assert_eq!(answer(command, COMBUSTION), "C3H8 + 5 O2 + 3 CO2 + 4 H2O\n");
    let csv = answer(&format!("{command} --output csv"), COMBUSTION);
    assert_eq!(csv, "C3H8,O2,CO2,H2O\n1,5,3,4\n");
    assert_eq!(answer("hermite - --names", &csv), answer(command, COMBUSTION));
    let gp = answer(&format!("{command} --output gp"), COMBUSTION);
    assert_eq!(answer("hermite -", &gp), "1 5 3 4\n");
    assert_eq!(json_answer(command, COMBUSTION)["names"], json!(["C3H8", "O2", "CO2", "H2O"]));
    assert_eq!(answer(&format!("{command} --left"), "fat 2\nsalt 4"), "2 fat - salt\n");
    assert_eq!(answer(&format!("{command} --ring Q[s]"), "in,out\n1,1-s"), "(s-1) in + out\n");
    assert_refused(command, EXAMPLE, "needs a label");
    assert_refused(&format!("{command} --output mtx"), COMBUSTION, "no place");
}

#[test]
fn a_label_stays_text() {
    let text = "=SUM(A1),+up,@at,\"a,b\",fine,-1\n1,2,3,4,5,6";
    let csv = answer("hermite - --labels columns --names --output csv", text);
    assert_eq!(csv, "\"'=SUM(A1)\",'+up,'@at,\"a,b\",fine,'-1\n1,2,3,4,5,6\n");
    let names = json!(["=SUM(A1)", "+up", "@at", "a,b", "fine", "-1"]);
    assert_eq!(json_answer("hermite - --names", &csv)["names"], names);
}

#[test]
fn a_solution_and_a_certificate_are_printed_in_the_labels() {
    save("coins.csv", ",dime,quarter\ncents,10,25\n");
    let command = "solve coins.csv - --names --form canonical";
    assert_eq!(answer(command, "45"), "solution: 2 dime + quarter\nbasis:\n5 dime - 2 quarter\n");
    let Run { status, out, err } = run(command, "7");
    assert!(status == Some(1) && out.contains("cents\ncertificate_modulus: 5"), "{out}");
    assert!(err.lines().count() == 1 && err.contains("--ring Q would find one"), "{err}");
    assert!(answer("solve coins.csv - --ring Q --no-basis", "7").contains('/'));
}

#[test]
fn a_contradiction_does_not_advise_fractions() {
    save("twice.txt", "1 1 1\n2 2 2");
    let Run { status, err, .. } = run("solve twice.txt -", "1\n3");
    assert!(status == Some(1) && err.contains("contradict") && !err.contains("--ring"), "{err}");
}

#[test]
fn labels_in_another_order_get_a_note() {
    save("ordered.csv", ",up,down\nnorth,-1,1\nsouth,1,-1\n");
    for (command, text, things) in [
        ("solve", "south,1\nnorth,-1", "equations"),
        ("verify", "down,up\n1,1", "unknowns"),
        ("homology", "down,2\nup,2", "cells"),
    ] {
        let Run { status, err, .. } = run(&format!("{command} ordered.csv -"), text);
        assert!(status == Some(0) && err.contains(&format!("label their {things}")), "{err}");
    }
    assert!(answer("verify ordered.csv -", "up,down\n1,1").contains("are a basis"));
}
