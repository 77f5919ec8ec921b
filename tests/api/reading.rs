//! Matrices as people save them, and the refusal of what is ambiguous, wrong or too large.

mod doubts;
mod rings;
mod stray;

use pidlin::io::{Format, Labels, Reader};
use pidlin::{BigInt, Control, Error, FpPoly, Limit, Matrix, PrimeField, Result};

const CLEAN: [[i128; 3]; 2] = [[1, -2, 3], [40, 5, 0]];

fn read(text: &str) -> Result<Vec<Vec<i128>>> {
    Ok(Reader::new().parse(text)?.into_dense()?.to_rows())
}

fn polynomials(text: &str) -> Result<Matrix<FpPoly>> {
    Reader::new_in(PrimeField::new(7)?).parse(text)?.into_dense()
}

#[track_caller]
fn assert_clean(texts: &[&str]) {
    let mut misread = Vec::new();
    for text in texts {
        let found = read(text);
        if found != Ok(CLEAN.map(Vec::from).to_vec()) {
            misread.push(format!("{text:?} gave {found:?}"));
        }
    }
    assert!(misread.is_empty(), "{}", misread.join("\n"));
}

/// Asserts the place of the error and some words of its message, and returns its cause.
#[track_caller]
fn refused(text: &str, place: (usize, usize), words: &str) -> Error {
    let Err(Error::Input { line, column, cause, .. }) = read(text) else {
        panic!("{text:?} gave {:?}", read(text));
    };
    assert!(cause.to_string().contains(words), "{text:?} gave {cause}");
    assert_eq!((line, column), place, "{text:?} gave {cause}");
    *cause
}

#[test]
fn separators() {
    assert_clean(&[
        "1 -2 3\n40 5 0",
        "  1  -2   3  \n 40   5   0\n",
        "1\t-2\t3\n40\t5\t0\n",
        "1 -2\t3\n40\t5 0\n",
        "1,-2,3\n40,5,0\n",
        "1, -2, 3\n40,\t5,\t0\n",
        "1;-2;3\n40; 5; 0\n",
        "1,-2,3,\n40,5,0,,\n",
        "1 -2 3;\n40 5 0;\n",
        ",1,-2,3\n,40,5,0\n",
        "1\u{a0}-2\u{a0}3\n40\u{2003}5\u{2003}0",
        "sep=;\n1;-2;3\n40;5;0",
    ]);
}

#[test]
fn pasted_from_programs() {
    assert_clean(&[
        "[[1, -2, 3], [40, 5, 0]]",
        "A = [\n    [1, -2, 3],  # first\n    [40, 5, 0],\n]\n",
        "((1, -2, 3), (40, 5, 0))",
        "[[ 1 -2  3]\n [40  5  0]]",
        "[[ 1. -2.\n   3.]\n [40.  5.\n   0.]]",
        "array([[ 1, -2,  3],\n       [40,  5,  0]], dtype=int32)",
        ">>> np.array([[1, -2, 3], [40, 5, 0]])",
        "Matrix([\n[ 1, -2, 3],\n[40,  5, 0]])",
        "[ 1 -2  3]\n[40  5  0]",
        "sage: A = matrix(ZZ, [[1, -2, 3], [40, 5, 0]])",
        "matrix(ZZ, 2, 3, [1, -2, 3, 40, 5, 0])",
        "[1,-2,3;40,5,0]",
        "%1 = [1, -2, 3; 40, 5, 0]",
        "%2 = \n[ 1 -2 3]\n\n[40  5 0]\n",
        "A = [1 -2 3; 40 5 0];",
        "A = [1 -2 ...\n 3\n 40 5 0 % second\n];",
        "A =\n\n     1    -2     3\n    40     5     0\n",
        "{{1, -2, 3}, {40, 5, 0}}",
        "Out[3]= {{1, -2, 3},\n {40, 5, 0}}",
        "// note\n{\"matrix\": [[1, -2, 3], [40, 5, 0]]}",
        "The matrix (2 by 3)\n[[1, -2, 3], [40, 5, 0]]",
        "{\"rank\": 1, \"basis\": [[\"1\", \"-2\", \"3\"], [40, 5, 0]]}",
    ]);
    assert_eq!(read("[1, 2]"), Ok(vec![vec![1, 2]]));
    assert_eq!(read("[1, 2]~"), Ok(vec![vec![1], vec![2]]));
    assert_eq!(read("Mat(5)"), Ok(vec![vec![5]]));
}

#[test]
fn line_ends_comments_and_empty_rows() {
    assert_clean(&[
        "1 -2 3\r\n40 5 0\r\n\u{1a}",
        "1 -2 3\r40 5 0\r",
        "\n\n1,-2,3\n,,\n \n40,5,0\n\n",
        "# note\n% note\n// note\n1 -2 3 # 4\n40 5 0 // (see above)\n",
        "\"1\",\"-2\",\"3\"\n\"40\",\"5\",\"0\"",
        "```\n１ -2 3\n40 5 0\n```\n",
        "'1' '-2' '3'\n\"40\" \"5\" \"0\"",
    ]);
}

#[test]
fn encodings() -> Result<()> {
    let text = "Größe,b,c\r\n1,−2,3\r\n40,5,0\r\n";
    let marked = format!("\u{feff}{text}");
    let files: [Vec<u8>; 6] = [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        b"Gr\xf6\xdfe,b,c,d\n\xe0\xe1,1,-2,3\n\xe2,40,5,0".to_vec(),
    ];
    for file in files {
        assert_eq!(Reader::<i128>::new().read(&file[..])?.into_dense()?.to_rows(), CLEAN);
    }
    // A dash of a code page must not turn a column of numbers into labels.
    assert!(Reader::<i128>::new().read(&b"\x961,2\n\x963,4"[..]).is_err());
    refused("PK\u{3}\u{4}\0\0", (1, 5), "not text");
    Ok(())
}

#[test]
fn titles_headers_and_labels() -> Result<()> {
    assert_clean(&[
        "Stoichiometry\n1 -2 3\n40 5 0",
        "Table 1: the matrix of 2024\n\n1 -2 3\n40 5 0",
        "Experiment 12\n1 -2 3\n40 5 0",
        "Title,,\nx1,x2,x3\n1,-2,3\n40,5,0",
        "r1 1 -2 3\nr2 40 5 0",
        "   a b c\nH 1 -2 3\nO 40 5 0",
        "name,a,b,c\n13dpg_c,1,-2,3\natp_c,40,5,0",
        "\"a, b\",1,-2,3\n\"c; d\",40,5,0",
        "R&amp;D,1,-2,3\nother,40,5,0",
        "first row\t1\t-2\t3\nsecond row\t40\t5\t0",
        ",a,b,c\n0,1,-2,3\n1,40,5,0",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,-2,3\n\"2\",40,5,0",
    ]);
    for (labels, text) in [
        (Labels::Both, ",0,1,2\n0,1,-2,3\n1,40,5,0"),
        (Labels::Rows, "7 1 -2 3\n8 40 5 0"),
        (Labels::Columns, "2022 2023 2024\n1 -2 3\n40 5 0"),
    ] {
        assert_eq!(
            Reader::<i128>::new().labels(labels).parse(text)?.into_dense()?.to_rows(),
            CLEAN
        );
    }
    assert!(Reader::<i128>::new().labels(Labels::None).parse("a b\n1 2").is_err());
    Ok(())
}

#[test]
fn spellings_of_numbers() {
    assert_clean(&["+1 −2 3.0\n4e1 5.000e+00 -0", "1. –2 30E-1\n040 10/2 .0"]);
    let digits = "1234567890".repeat(1000);
    let long = Reader::<BigInt>::new().parse(&format!("-{digits}.0")).unwrap();
    assert_eq!(long.into_dense().unwrap()[(0, 0)].to_string(), format!("-{digits}"));
}

#[test]
fn a_mistyped_number_is_never_a_label() {
    refused("1O 2 3\n4 5 6", (1, 1), "not a number");
    refused("l 2 3\nO 5 6", (1, 1), "not a number");
    refused("a 2 3\n4 5 6", (1, 1), "not a number");
    refused("1 2 3\nx4 5 6", (2, 1), "not a number");
    refused("1 two 3\n4 5 6", (1, 3), "not a number");
    refused("one two 3\n4 5 6", (1, 1), "not a number");
    refused("NaN 2\nNaN 5", (1, 1), "not a number");
    refused("NA,NA\n1,2", (1, 1), "not a number");
    refused("#N/A,2\n4,5", (1, 1), "not a number");
    refused("1 2 3\n4 5 6\ntotal 7 9", (3, 1), "not a number");
    refused("r1 1 2 3\nr2 4 5 6\nr3 7 8", (3, 6), "2 entries");
    refused("1,2,(3)", (1, 5), "brackets");
    refused("x^2+1 2\nx 5", (1, 1), "prime modulus");
    refused("a,b,c\nr1,NA,NA\nr2,4,5", (2, 4), "not a number");
    refused("a,b,c\nr1,,\nr2,4,5", (2, 4), "write 0");
    refused("a,b,c\n\"two\nlines\",1,2\nr2,4,5", (2, 1), "not closed");
    refused("1/0", (1, 1), "denominator is zero");
}

#[test]
fn what_is_ambiguous_names_the_way_out() -> Result<()> {
    for (text, place, way_out) in [
        ("1,234\n5,678", (1, 1), "'csv'"),
        ("1 1,234 5\n6 7 8", (1, 1), "one separator"),
        ("1;2,5\n3;4", (1, 3), "1234.5"),
        ("7,\"1,234\"", (1, 4), "1234.5"),
        ("7;1\u{a0}234", (1, 3), "without spaces"),
        ("7;1.234\n1;2", (1, 3), "remove it"),
        ("a,b,c\n1,2,\n4,5,", (2, 5), "write 0"),
        ("1 2; 3 4", (1, 1), "[ ]"),
        ("1,,3\n4,5,6", (1, 3), "write 0"),
        ("1\t2\t3\n\t5\t6", (2, 1), "write 0"),
        ("[[1,,3]]", (1, 5), "write 0"),
        ("2 2\n1 2\n3 4", (1, 1), "'plain' or '4ti2'"),
        ("x 2 3", (1, 1), "set labels"),
        ("a b\n0 5 6\n1 7 8", (2, 1), "set labels"),
    ] {
        assert!(matches!(refused(text, place, way_out), Error::Ambiguous { .. }), "{text:?}");
    }
    let shape = |format, text| Reader::<i128>::new().format(format).parse(text).map(|a| a.shape());
    assert_eq!(shape(Format::Csv, "1,234\n5,678")?, (2, 2));
    assert_eq!(shape(Format::Plain, "2 2\n1 2\n3 4")?, (3, 2));
    assert_eq!(shape(Format::FourTiTwo, "2 2\n1 2\n3 4")?, (2, 2));
    Ok(())
}

#[test]
fn broken_rows_and_brackets() {
    refused("1 2 3\n4 5 6 7", (2, 7), "4 entries, but the first has 3");
    refused("1,2,3\n4,5,", (2, 3), "write 0");
    refused("[[1, 2], [3, 4]", (1, 1), "not closed");
    refused("[[1, 2}, [3, 4]]", (1, 7), "no partner");
    refused("[[1, 2], [3, [4]]]", (1, 14), "expected an entry");
    refused("[[1 ... 2]\n [3 ... 4]]", (1, 5), "printed in part");
    refused("transpose([1, 2; 3, 4])", (1, 1), "not evaluated");
    refused("np.array([[1, 2]]).T", (1, 19), "'.T' is not understood");
    refused("matrix(ZZ, 2, 2, [1, 2, 3])", (1, 7), "declared shape");
    refused("x^2 1\n1 0", (1, 1), "prime modulus");
}

#[test]
fn fractions_are_exact_and_cleared_by_rows() -> Result<()> {
    let document = Reader::<i128>::new().parse("0.1 1/3 2\n1.5e-2 -0.25 0\n7 14 21")?;
    let by_rows = document.clone().clear_denominators()?.into_dense()?;
    assert_eq!(by_rows.to_rows(), [[3, 10, 60], [3, -50, 0], [7, 14, 21]]);
    let by_columns = document.transpose().clear_denominators()?.into_sparse()?.to_dense()?;
    assert_eq!(by_columns.to_rows(), [[20, 3, 1400], [4, -3, 168], [2, 0, 21]]);
    refused("4 2\n3 0.5", (2, 3), "'0.5': not an integer");
    Ok(())
}

#[test]
fn polynomials_with_spaces_labels_and_any_letter() -> Result<()> {
    let clean = Matrix::from_rows_in(PrimeField::new(7)?, [["3x^2+6x", "1"], ["x", "2x^3+1"]])?;
    for text in [
        "3x^2 - x, 1\nx, 2*x**3 + 8",
        "3x^2 - x\t1\nx\t2 x^3 + 1",
        "3*D^2 - D  1.0\nD  2 * D ^ 3 + 1",
        "[3*z^2 + 6*z           1]\n[          z   2*z^3 + 1]",
        "[3*x^2 - x, 1; x, 2*x^3 + 1]",
        "{{-x + 3 x^2, 1}, {x, 1 + 2 x^3}}",
        ",c1,c2\nr1,3x^2−x,1\nr2,x,2x^3+1",
    ] {
        assert_eq!(polynomials(text).as_ref(), Ok(&clean), "{text:?}");
    }
    assert_eq!(polynomials("x -1")?.shape(), (1, 2));
    assert_eq!(polynomials("2e+1 2e+10")?, polynomials("2x+1 2x+3")?);
    assert_eq!(polynomials("x 1e+02")?, polynomials("x 100")?);
    for text in ["1e+05 3", "5,2\n-2E-10,3"] {
        let error = polynomials(text).unwrap_err().to_string();
        assert!(error.contains("may be a number or a polynomial"), "{text:?} gave {error}");
    }
    assert!(polynomials("x2 x3\nx 1").is_err());
    let mixed = polynomials("x 1\n1 D").unwrap_err().to_string();
    assert!(mixed.starts_with("line 2, column 3") && mixed.contains("'x' and 'D'"), "{mixed}");
    Ok(())
}

#[test]
fn declared_formats() {
    assert_clean(&[
        "2 3\n1 -2 3\n40 5 0\n",
        "2 3\n1 -2 3 40\n5 0\n",
        "2 3 M\n2 1 40\n1 1 1\n1 2 -2\n1 3 3\n2 2 5\n0 0 0\n",
        "%%MatrixMarket matrix array real general\n% note\n2 3\n1\n4e1\n-2\n5\n3.0\n0\n",
        "  %%matrixmarket  MATRIX Coordinate integer general\n\n2 3 6\n1 1 1\n1 2 -2\n1 3 3\n\
         2 1 30\n2 2 5\n2 1 10",
    ]);
    let market = |rest: &str| read(&format!("%%MatrixMarket matrix {rest}")).unwrap();
    assert_eq!(market("coordinate pattern symmetric\n2 2 2\n1 1\n2 1"), [[1, 1], [1, 0]]);
    assert_eq!(market("coordinate integer skew-symmetric\n2 2 1\n2 1 5"), [[0, -5], [5, 0]]);
    assert_eq!(market("array integer symmetric\n2 2\n1\n2\n3"), [[1, 2], [2, 3]]);
    let skew = market("array real skew-symmetric\n3 3\n1\n2\n3");
    assert_eq!(skew, [[0, -1, -2], [1, 0, -3], [2, 3, 0]]);
}

#[test]
fn broken_declarations() {
    let market = |rest: &str| format!("%%MatrixMarket matrix {rest}");
    refused(&market("coordinate complex general\n1 1 1\n1 1 1 0"), (1, 16), "integer|real");
    refused(&market("coordinate integer general\n2 2 2\n1 1 1"), (3, 6), "but 1 follow");
    refused(&market("coordinate integer general\n2 2 1\n1 1 1\n2 2 1"), (4, 1), "more follow");
    refused(&market("coordinate integer general\n2 2 1\n0 1 1"), (3, 1), "not in 1 to 2");
    refused(&market("coordinate integer symmetric\n2 2 2\n1 2 1\n2 1 1"), (4, 1), "one triangle");
    refused(&market("coordinate integer skew-symmetric\n2 2 1\n1 1 1"), (3, 1), "zero diagonal");
    refused(&market("array integer symmetric\n2 3"), (2, 1), "not square");
    refused("2 2 M\n1 3 1\n0 0 0", (2, 3), "column 3");
    refused("2 2 M\n1 1 1", (2, 6), "cut short");
    refused("2 3\n1 2 3\n4 5", (1, 1), "4ti2");
}

#[test]
fn limits_refuse_at_once_and_can_be_raised() {
    let limit_of = |error| match error {
        Error::Input { cause, .. } => match *cause {
            Error::LimitExceeded { limit, .. } => limit,
            other => panic!("{other}"),
        },
        other => panic!("{other}"),
    };
    let nested = format!("{}1{}", "[".repeat(100_000), "]".repeat(100_000));
    for (text, limit) in [
        ("1e999999999", Limit::DecimalExponent),
        ("1 1e-99999999999999999999999", Limit::DecimalExponent),
        ("99999999999 2 M\n0 0 0", Limit::Dimension),
        ("%%MatrixMarket matrix array real general\n40000000 40000000", Limit::DenseEntries),
        (&nested, Limit::Nesting),
    ] {
        assert_eq!(limit_of(read(text).unwrap_err()), limit);
    }
    assert_eq!(limit_of(polynomials("x^99999999999").unwrap_err()), Limit::Degree);

    let strict = Control::new().limit(Limit::DenseEntries, 100_000);
    let many_long = strict.run(|| polynomials(&"x^50000 ".repeat(1000)));
    assert_eq!(limit_of(many_long.unwrap_err()), Limit::DenseEntries);

    let generous = Control::new().limit(Limit::DecimalExponent, 200_000);
    assert!(generous.run(|| Reader::<BigInt>::new().parse("1e100001")).is_ok());
}

#[test]
fn errors_name_the_file() {
    let missing = Reader::<i128>::new().read_file("no/such/file.txt").unwrap_err();
    assert!(matches!(missing, Error::Unreadable { kind: std::io::ErrorKind::NotFound, .. }));
    assert!(missing.to_string().contains("no/such/file.txt"));
}
