//! The commands over each ring.

use serde_json::json;

use super::{Run, answer, assert_refused, json_answer, run, save};

const GF4: &str = "--ring GF(4) --minpoly a^2+a+1";

#[test]
fn rank_determinant_cokernel_and_reduce() {
    assert_eq!(json_answer("rank -", "1/2 1 3\n1 2 6"), json!({"rank": 1}));
    assert_eq!(json_answer("determinant -", "[1 2; 3 4]"), json!({"determinant": "-2"}));
    assert_refused("determinant -", "1 2 3", "not square");
    assert_refused("determinant -", "1/2", "--ring Q");
    let relations = "[2 0; 0 6; 0 0]";
    assert_eq!(answer("cokernel -", relations), "Z/2 ⊕ Z/6 ⊕ Z\n");
    let group = json!({"free_rank": 0, "invariant_factors": ["2", "6"]});
    assert_eq!(json_answer("cokernel - --left", relations), group);
    assert_eq!(answer("cokernel -", "100000 100000 M\n1 1 2\n0 0 0"), "Z/2 ⊕ Z^99999\n");
    let reduced = json_answer("lll - --delta 0.75", "1001 1000\n1000 999\n2001 1999");
    assert!(reduced["rank"] == 2 && !reduced["basis"].to_string().contains("99"), "{reduced}");
}

#[test]
fn values_over_fields_and_their_polynomials() {
    assert_eq!(answer("determinant - --ring Q", "1/2 1\n0 0.2"), "1/10\n");
    assert_eq!(answer(&format!("rank - {GF4}"), "[1, a; a, a+1]"), "1\n");
    assert_eq!(answer("rank - --ring GF(3)", "[1 2; 2 1]"), "1\n");
    let a = "[t^3-t^2, t^2-t; 2t^3, t^4-t; t, 2t^3-2t^2]";
    assert_eq!(answer("smith - --ring Q[x]", a), "t t^2-t\n");
    assert_eq!(answer("cokernel - --ring Q[x]", "2s-3"), "Q[s]/(s-3/2)\n");
    assert_eq!(answer("nullspace - --ring Q[x] --form canonical", "1/(s+1), -2"), "s+1 1/2\n");
    assert_eq!(answer("determinant - --mod 2^89-1", "[x 1; 2^89-2 x]"), "x^2+1\n");
    let clash = "cokernel - --ring GF(4)[t] --minpoly x^2+x+1";
    assert_eq!(answer(clash, "t^2+x"), "GF(2^2, x^2+x+1)[t]/(t^2+x)\n");
    assert_eq!(answer("determinant - --mod 2^64", "-1"), "18446744073709551615\n");
    assert_refused("rank - --mod 1", "1", "above 1");
    assert_refused("rank - --ring GF(4)", "1", "--minpoly");
    assert_refused("rank - --ring Q --mod 7", "1", "--ring or --mod");
}

#[test]
fn every_ring_has_nullspaces_that_verify_and_an_explanation() {
    let polynomials = "[x^2+1, x, 3; x, 1, x+2]";
    for (k, (ring, text)) in [
        ("--ring Q", "[1/2, 3, 5; 1, 0, 7]"),
        ("--ring GF(7)", "[2, 3, 5; 1, 0, 6]"),
        (GF4, "[a, 1, a+1]"),
        ("--ring Q[x]", polynomials),
        ("--ring GF(7)[x]", polynomials),
        ("--ring GF(2^89-1)[x]", polynomials),
        ("--ring GF(2^2)[x] --minpoly a^2+a+1", "[x+a, a*x^2, 1]"),
    ]
    .into_iter()
    .enumerate()
    {
        let file = format!("ring-{k}.gp");
        save(&file, text);
        for format in ["plain", "csv", "json", "gp", "4ti2", "mtx", "sms"] {
            let basis = answer(&format!("nullspace {file} {ring} --output {format}"), "");
            assert!(answer(&format!("verify {file} - {ring}"), &basis).contains("are a basis"));
        }
        assert_eq!(run(&format!("verify {file} - {ring}"), "1 0 0").status, Some(1));
        assert!(answer(&format!("explain {file} {ring}"), "").contains("Reduced matrix"));
    }
}

#[test]
fn a_composite_modulus_means_residues() {
    let kernel = json!({"basis": [["4"]], "invariant_factors": ["2"]});
    assert_eq!(json_answer("nullspace - --mod 8", "2"), kernel);
    assert_eq!(answer("nullspace - --ring Z/8", "matrix(Zmod(8), [[2]])"), "4\n");
    assert_eq!(answer("hermite - --mod 12", "[4 1]"), "4 1\n0 3\n");
    let diagonal = "[8 0 0; 0 -5 0; 0 0 24]";
    assert_eq!(answer("smith - --mod 12", diagonal), "1 4\n");
    assert_eq!(answer("rank - --mod 12", diagonal), "2\n");
    assert_eq!(answer("cokernel - --mod 12", "[8; 0]"), "Z/4 ⊕ Z/12\n");
    assert_eq!(answer("determinant - --mod 12", "-5"), "7\n");
    assert_refused("structure - --mod 12", "1 2", "not defined over Z/12");
    assert_refused("nullspace - --mod 12", "1/2 1", "not an integer");

    save("residues.gp", "[6 0; 0 1]");
    assert_eq!(answer("solve residues.gp - --mod 10", "4\n3"), "solution: 4 3\nbasis:\n5 0\n");
    let Run { status, err, .. } = run("solve residues.gp - --mod 10", "3\n3");
    assert!(status == Some(1) && err.contains("modulo 10"), "{err}");
    assert!(answer("verify residues.gp - --mod 12", "[6 0; 4 12]").contains("generate all"));
    for (vectors, words) in
        [("[4 0]", "index 2"), ("", "index 6"), ("[2 0; 2 1]", "vector 2 fails equation 2")]
    {
        let Run { status, out, .. } = run("verify residues.gp - --mod 12", vectors);
        assert!(status == Some(1) && out.contains(words), "{out}");
    }
}

#[test]
fn homology_of_the_projective_plane() {
    save("d1.csv", ",up,down\nnorth,-1,1\nsouth,1,-1\n");
    save("d2.gp", "[2; 2]");
    assert_eq!(answer("homology d1.csv d2.gp", ""), "H0 = Z\nH1 = Z/2\nH2 = 0\n");
    let group = json!({"free_rank": 1, "invariant_factors": []});
    assert_eq!(
        json_answer("homology d1.csv d2.gp --ring GF(2)", ""),
        json!({"groups": [group, group, group]})
    );
    let cycle = answer("homology d1.csv d2.gp --cycles 1 --names", "");
    assert!(["up + down\n", "-up - down\n"].contains(&cycle.as_str()), "{cycle}");
    assert_eq!(answer("homology - --left", "[0 3]"), "H0 = Z/3 ⊕ Z\nH1 = 0\n");
    assert_refused("homology d1.csv -", "[1; 2]", "zero");
    assert_refused("homology d1.csv --cycles 2", "", "H0 to H1");
}

#[test]
fn a_large_sparse_basis_is_verified() {
    save("wide.sms", "100000 100000 M\n1 1 2\n1 2 -2\n0 0 0\n");
    let basis = answer("nullspace wide.sms --output sms", "");
    assert!(answer("verify wide.sms -", &basis).contains("are a basis"));
}
