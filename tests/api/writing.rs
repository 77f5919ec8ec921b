//! What is written is read back, and no damage to it makes a reader panic.

use pidlin::io::{Element, Format, Reader, Writer};
use pidlin::testing::{
    field_elements, integers, matrices, polynomials, polynomials_over, rationals, seeded,
};
use pidlin::{
    BigInt, BigRational, Error, FpPoly, GaloisField, Matrix, Poly, PrimeField, SparseMatrix,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

const FORMATS: [Format; 7] = [
    Format::Plain,
    Format::Csv,
    Format::Json,
    Format::Gp,
    Format::FourTiTwo,
    Format::MatrixMarket,
    Format::Sms,
];

/// What the readers give a meaning to, and some that they do not.
const TOKENS: &str = "0|1|2|-3|999999999999|.|e|/|x|^|*|+|-|−|é|\u{a0}| |\t|\n|\r|,|;|[|]|{|}|(|)|\"|'|\
                      #|%|\\|~|=|:|M|...|ab|Mat|matrix|\"basis\":|symmetric|\u{feff}";

fn field() -> PrimeField {
    PrimeField::new(65537).unwrap()
}

fn galois() -> GaloisField {
    GaloisField::extension(3, "a^2+1").unwrap()
}

fn written<R: Element>(format: Format, a: &Matrix<R>) -> String {
    let (writer, mut dense, mut sparse) = (Writer::new(format), Vec::new(), Vec::new());
    writer.write(&mut dense, a).unwrap();
    writer.write_sparse(&mut sparse, &a.to_sparse()).unwrap();
    assert_eq!(dense, sparse);
    String::from_utf8(dense).unwrap()
}

fn assert_round_trips<R: Element>(a: &Matrix<R>) {
    for format in FORMATS {
        let (text, reader) = (written(format, a), Reader::<R>::new_in(a.context().clone()));
        let told = reader.clone().format(format).parse(&text).unwrap().into_dense().unwrap();
        let is_bare = matches!(format, Format::Plain | Format::Csv | Format::Json);
        // Bare rows cannot show the shape of a matrix without entries.
        assert!(told == *a || (is_bare && a.entries().is_empty() && told.entries().is_empty()));
        match reader.parse(&text) {
            Ok(found) => assert_eq!(found.into_dense().unwrap(), told, "{text}"),
            Err(Error::Input { cause, .. }) => assert!(matches!(*cause, Error::Ambiguous { .. })),
            Err(other) => panic!("{other}"),
        }
    }
}

/// Reading either succeeds, or names a place inside the text.
fn assert_is_handled<R: Element>(context: R::Context, bytes: &[u8]) {
    for format in FORMATS.map(Some).into_iter().chain([None]) {
        match Reader::<R>::new_in(context.clone()).format(format).read(bytes) {
            Ok(document) => {
                let shape = document.shape();
                let a = document.clear_denominators().and_then(|cleared| cleared.into_sparse());
                assert_eq!(a.map(|a| a.shape()), Ok(shape));
            }
            Err(Error::Input { line, column, .. }) => assert!(line + column <= bytes.len() + 2),
            Err(other) => panic!("{other}"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn integers_round_trip(a in matrices((), integers(70), 4, 4)) {
        assert_round_trips(&a);
    }

    #[test]
    fn polynomials_round_trip(a in matrices(field(), polynomials(field(), 2), 3, 4)) {
        assert_round_trips(&a);
    }

    #[test]
    fn rationals_and_their_polynomials_round_trip(
        a in matrices((), rationals(20), 3, 3),
        b in matrices((), polynomials_over((), rationals(5), 2), 3, 3),
    ) {
        assert_round_trips(&a);
        assert_round_trips(&b);
    }

    #[test]
    fn finite_fields_and_their_polynomials_round_trip(
        a in matrices(galois(), field_elements(galois()), 3, 3),
        b in matrices(galois(), polynomials_over(galois(), field_elements(galois()), 2), 3, 3),
    ) {
        assert_round_trips(&a);
        assert_round_trips(&b);
    }

    #[test]
    fn elements_are_written_as_displayed(n in integers(2500), f in polynomials(field(), 5), e in 0..80_u32) {
        for n in [n, BigInt::from(10).pow(e)] {
            prop_assert_eq!(written(Format::Plain, &Matrix::<BigInt>::from_rows([[&n]])?), format!("{n}\n"));
        }
        let a = Matrix::<FpPoly>::from_rows_in(field(), [[&f]])?;
        prop_assert_eq!(written(Format::Plain, &a), format!("{f}\n"));
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn damaged_files_are_handled(
        a in matrices((), integers(3), 3, 3),
        format in select(&FORMATS[..]),
        edits in vec((any::<Index>(), 0..3_usize, select(Vec::from_iter(TOKENS.split('|')))), 0..6),
    ) {
        let mut bytes = written(format, &a).into_bytes();
        for (place, length, token) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), token.bytes());
        }
        assert_is_handled::<BigInt>((), &bytes);
        assert_is_handled::<FpPoly>(field(), &bytes);
    }

    #[test]
    fn any_text_is_handled(tokens in vec(select(Vec::from_iter(TOKENS.split('|'))), 0..12)) {
        assert_is_handled::<BigInt>((), tokens.concat().as_bytes());
        assert_is_handled::<FpPoly>(field(), tokens.concat().as_bytes());
    }
}

#[test]
fn each_format_is_spelled_as_other_programs_expect() {
    let a = Matrix::<i128>::from_rows([[0, -2], [3, 0]]).unwrap();
    let expected = [
        "0 -2\n3 0\n",
        "0,-2\n3,0\n",
        "[[\"0\",\"-2\"],\n[\"3\",\"0\"]]\n",
        "[0,-2;3,0]\n",
        "2 2\n0 -2\n3 0\n",
        "%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 2 -2\n2 1 3\n",
        "2 2 M\n1 2 -2\n2 1 3\n0 0 0\n",
    ];
    assert_eq!(FORMATS.map(|format| written(format, &a)), expected);
}

#[test]
fn the_banner_of_matrix_market_tells_the_kind_of_entry() {
    for (entry, kind) in [("-3", "integer"), ("1/2", "rational"), ("3x", "polynomial")] {
        let a = Matrix::<Poly<BigRational>>::from_rows([["1", entry]]).unwrap();
        assert!(written(Format::MatrixMarket, &a).contains(&format!("coordinate {kind} general")));
    }
}

#[test]
fn rows_longer_than_the_buffer_are_whole() {
    let cols = 200_000;
    let a = SparseMatrix::<i128>::from_triplets(2, cols, [(0, 1, 7), (1, cols - 1, 8)]).unwrap();
    let mut text = Vec::new();
    Writer::new(Format::Csv).write_sparse(&mut text, &a).unwrap();
    let expected = format!("0,7{}\n{}8\n", ",0".repeat(cols - 2), "0,".repeat(cols - 1));
    assert!(text == expected.as_bytes());
}
