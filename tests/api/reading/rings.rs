//! The names of rings, and entries over each of them.

use pidlin::io::{Element, Reader, Ring};
use pidlin::{BigInt, BigRational, FpPoly, GaloisField, Gf, Poly, PrimeField, Result};

/// The rows of `text`, scaled to have no denominators.
fn rows<R: Element>(context: R::Context, text: &str) -> Result<String> {
    let a = Reader::<R>::new_in(context).parse(text)?.clear_denominators()?.into_dense()?;
    let row = |row: &[R]| Vec::from_iter(row.iter().map(R::to_string)).join(" ");
    Ok(Vec::from_iter(a.rows().map(row)).join("; "))
}

#[test]
fn rings_have_several_names_and_display_one_of_them() -> Result<()> {
    for (names, shown) in [
        (&["Z", "ZZ", "Integers()"][..], "Z"),
        (&["Q", "QQ"], "Q"),
        (&["Q[x]", "QQ['s']"], "Q[x]"),
        (&["Z/12", "Z/12Z", "Zmod(12)", "Integers(12)", "Z/(2^2*3)"], "Z/12"),
        (&["GF(7)", "F_7", "FiniteField(7)", "GF(2^3-1)"], "GF(7)"),
        (&["GF(7)[x]", "F_7[t]", "(Z/7)[x]"], "F_7[x]"),
        (&["GF(4, a^2+a+1)", "GF(2^2,a^2+a+1)"], "GF(2^2, a^2+a+1)"),
        (&["GF(2^89-1)[x]"], "GF(618970019642690137449562111)[x]"),
    ] {
        for name in names {
            assert_eq!(name.parse::<Ring>()?.to_string(), shown);
            assert_eq!(name.parse::<Ring>()?, shown.parse()?);
        }
    }
    for (name, minimal, words) in [
        ("R", None, "Q[x]"),
        ("Z[x]", None, "no PID"),
        ("Z/1", None, "at least 2"),
        ("GF(6)", None, "not prime"),
        ("GF(256)", None, "degree 8"),
        ("GF(8)", Some("a^2+a+1"), "degree 3"),
        ("GF(4)", Some("a^2+1"), "reducible"),
        ("Q", Some("a^2+1"), "no finite field"),
    ] {
        let error = Ring::new(name, minimal).unwrap_err().to_string();
        assert!(error.contains(words), "{name} gave {error}");
    }
    Ok(())
}

#[test]
fn entries_may_be_expressions_and_quotients() -> Result<()> {
    let over_q = |text| rows::<Poly<BigRational>>((), text);
    assert_eq!(rows::<BigRational>((), "0.5 -2/6 2^-2")?, "1/2 -1/3 1/4");
    assert_eq!(over_q("(s+1)^2*(s-1/2), 0.5")?, "x^3+3/2*x^2-1/2 1/2");
    for text in [
        "1/(s+1) s^-1",
        "1 / (s + 1), 1/(s)",
        "[1/(s + 1)   1/s]",
        "((1/(s+1), (s)^(-1)),)",
        "G,u,v\nout,1/(s+1),1/s",
        "\\begin{pmatrix} \\frac{1}{s + 1} & s^{-1} \\end{pmatrix}",
        "matrix(QQ['s'], 1, 2, [1/(s+1), 1/s])",
    ] {
        assert_eq!(over_q(text)?, "x x+1", "{text}");
    }
    assert_eq!(over_q("[(s+1), (s-1)]")?, "x+1 x-1");
    assert_eq!(over_q("(s, 1)\n(2, s)")?, "x 1; 2 x");
    assert_eq!(over_q(",u,v\nC,1,2\nH,3,4")?, "1 2; 3 4");
    assert!(over_q("1,(3)\n4,5").is_err());

    let (four, seven) = (GaloisField::extension(2, "a^2+a+1")?, PrimeField::new(7)?);
    assert_eq!(rows::<Gf>(four.clone(), "a^2  a + 3")?, "a+1 a+1");
    assert_eq!(rows::<Poly<Gf>>(four.clone(), "(D+a)*(D+1) a")?, "x^2+(a+1)*x+a a");
    let eight = Reader::<Gf>::new_in(GaloisField::extension(2, "a^3+a+1")?);
    assert_eq!(eight.parse("matrix(GF(8, a^3 + a + 1), [[a]])")?.notices(), []);
    assert_eq!(eight.parse("matrix(GF(8, a^3+a^2+1), [[a]])")?.notices().len(), 1);
    assert!(rows::<Gf>(four, "matrix(Zmod(4), [[1]])").is_err());
    assert_eq!(rows::<Gf>(seven.into(), "[Mod(8, 7), 1/2, -1]")?, "1 4 6");
    assert!(rows::<FpPoly>(seven, "[Mod(1, 5)*x]").is_err());
    assert_eq!(Reader::<BigInt>::new().modulo(12).parse("[Mod(5, 12)]")?.notices(), []);
    Ok(())
}
