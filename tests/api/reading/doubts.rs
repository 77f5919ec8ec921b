//! Spellings that have misled readers: each is read, refused by name, or read with a notice.

use pidlin::io::{Document, Labels, Reader};

use super::{CLEAN, assert_clean, read};

fn document(text: &str) -> Document<i128> {
    Reader::new().parse(text).unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

#[test]
fn more_programs_are_understood() {
    assert_clean(&[
        "Mat([1,40;-2,5;3,0]~)",
        "Mat([[1,-2,3],[40,5,0]]~)",
        "[1 40; -2 5; 3 0].'",
        "Matrix A: [1 -2 3]\n          [40 5 0]",
        "matrix(ZZ, [1,-2,3,40,5,0], ncols=3)",
        "matrix(ZZ, 2, [1,-2,3,40,5,0], sparse=True)",
        "M := Matrix(Integers(), 2, 3, [1,-2,3,40,5,0]);",
        "sympy.Matrix(np.array([[1,-2,3],[40,5,0]], np.int64))",
        "array([[1.0,-2.,3],[4e1,5,0]], dtype=int)",
        "array([[1,-2,3],[40,5,0]], shape=(2, 3), dtype = object)",
        "In [2]: a\nOut[2]: \narray([[ 1, -2,  3],\n       [40,  5,  0]])",
        "[[np.int64(1), -np.float64(2.0), Fraction(6, 2)], [40, Integer(5), (0)]]",
        "⎡1   -2  3⎤\n⎢         ⎥\n⎣40  5   0⎦",
        "[ 1 -2| 3]\n[-----+--]\n[40  5| 0]",
        "i1 : matrix {{1, -2, 3}, {40, 5, 0}}",
        "| 1 -2 3 |\n| 40 5 0 |",
        "ZZ[1 -2 3; 40 5 0]",
        "2×3 Matrix{Int64}:\n  1  -2  3\n 40   5  0",
        "{{1, -2, 3}, {40, 5, 0}} // MatrixForm",
        "MatrixForm[{{1, -2, 3}, {40, 5, 0}}]",
        "[[1 -2 3]\n[40 5 0]\n]",
        "[[1 -2 3]; [40 5 0]]",
        "[[1, -2, 3]\n, [40, 5, 0]]",
        "$$A = \\begin{bmatrix} 1 & -2 & \\frac{6}{2} \\\\ 40 & 5 & 0 \\\\ \\end{bmatrix}.$$",
        "\\left(\\begin{array}{rr|r}\n1 & -2 & 3 \\\\ \\hline % note\n40 & 5 & 0\n\\end{array}\\right)",
        "     [,1] [,2] [,3]\n[1,]    1   -2    3\n[2,]   40    5    0",
        "| | a | b | c |\n|---|--:|--:|--:|\n| r | 1 | -2 | 3 |\n| s | 40 | 5 | 0 |",
        "    foo  bar  baz\n7     1   -2    3\n9    40    5    0",
        "    0  1  2\n0   1 -2  3\n1  40  5  0",
        "a,note,b,c\n1,dry (20 C),-2,3\n40,wet,5,0",
        "a,b,c,note\n1,-2,3\n40,5,0,checked (twice)",
        "1 -2 3 carbon\n40 5 0 oxygen",
        "day,a,b,c\n2024-01-05,1,-2,3\n2024-01-06,40,5,0",
        "name,a,b,c\nitem #1,1,-2,3\nfat % dry,40,5,0",
        ",a,b,c\n#1,1,-2,3\n#2,40,5,0",
        "% fat\t1\t-2\t3\nsalt\t40\t5\t0",
        "1 -2 3\n# 7 8 9\n5*2^3 5 0",
        "{\"note\": \"the \\\"basis\\\": [[9]]\", \"result\": {\"matrix\": [[1,-2,3],[40,5,0]],}}",
        "{\"shape\": [2, 3], \"data\": [1, -2, 3, 40, 5, 0]}",
    ]);
}

#[test]
fn what_is_not_understood_is_named() {
    for (text, words) in [
        ("[[1, 2], [3, 4]] * 2", "'* 2'"),
        ("-[1 2; 3 4]", "'-'"),
        ("A = 2 * [1 2]\n[3 4]", "'A = 2 *'"),
        ("transpose {{1, 2}, {3, 4}}", "'transpose'"),
        ("{{1, 2}, {3, 4}} // Inverse", "'// Inverse'"),
        ("[1 2; 3 4]^2", "bracket"),
        ("array([1, 2, 3, 4]).reshape(2, 2)", "'.reshape(2, 2)'"),
        ("array([[1, 2]], dtype=bool)", "'dtype=bool'"),
        ("matrix(ZZ, [[1, 2]], transposed=True)", "'transposed=True'"),
        ("Matrix([[1, 2]], 7)", "'7'"),
        ("Mat([1, 2] * 3)", "'* 3)'"),
        ("matrix(c(1, 2, 3, 4), 2, 2)", "list of rows"),
        ("[[1, 2]~, [3, 4]~]", "'~'"),
        ("[[1 2] [3 4]; [5 6] [7 8]]", "blocks"),
        ("[[int(2.5), 1]]", "not evaluated"),
        ("[[mpz(2.5), 1]]", "not evaluated"),
        ("[[np.int64(25e-1), 1]]", "not evaluated"),
        ("np.array([[1, 2.5]], dtype=int)", "would round '2.5'"),
        ("np.array([[Fraction(1, 2)]], np.uint8)", "np.uint8 would round"),
        ("[Mod(1, 7), 2]", "Z/7"),
        ("matrix(Zmod(12), [[1, 2]])", "Zmod(12)"),
        ("{\"modulus\": 7, \"matrix\": [[1]]}", "Z/7"),
        ("{\"matrix\": [[1]]}\n{\"matrix\": [[2]]}", "follows"),
        ("{\"matrix\": [[1, 2]], \"shape\": [2, 2]}", "declared shape"),
        ("2 \\begin{pmatrix} 1 \\end{pmatrix}", "'2'"),
        ("\\begin{pmatrix} 1 & 2 \\end{pmatrix}^{-1}", "'^{-1}'"),
        ("[ 2   ]\n[x   1]\n[     ]\n[1   2]", "several lines"),
        ("[ 2   2]\n[x   x ]", "several lines"),
        ("a,b\n1,#NV\n2,#NV", "#NV"),
        ("a,b\n1,=A2+1\n2,=A3+1", "=A2+1"),
        ("# name: A\n# type: diagonal matrix\n1\n2", "Octave"),
        (",10,20\n3,1,2\n17,4,5", "labels to 'both'"),
        ("intmat m[1][2] = 1,2;", "known way"),
        ("   a\n0  1\n\n[9 rows x 1 columns]", "footer"),
        ("1,2\n#WERT!,3\n4,5", "#WERT!"),
        ("1,2\n####,3\n4,5", "####"),
        ("value\n1,234\n2,345", "thousands"),
        ("1 x\n2 y", "not a number"),
    ] {
        let error = read(text).expect_err(text).to_string();
        assert!(error.contains(words), "{text:?} gave {error}");
    }
}

#[test]
fn a_guess_leaves_a_notice_whose_setting_gives_the_other_reading() {
    for (text, words, labels) in [
        ("0,1,2\n1,-2,3\n40,5,0", "first row", Some(Labels::Columns)),
        ("2020 2021 2022\n1 -2 3\n40 5 0", "first row", Some(Labels::Columns)),
        ("element,0,1,2\ncarbon,1,-2,3\niron,40,5,0", "first row", Some(Labels::Both)),
        ("color,10,20,50\nred,1,-2,3\nblue,40,5,0", "first row", Some(Labels::Both)),
        ("id,a,b,c\n17,1,-2,3\n4,40,5,0", "first column", Some(Labels::Both)),
        ("Title\n#,a,b,c\n1,1,-2,3\n2,40,5,0", "first column", Some(Labels::Both)),
        ("a,b,c\n17,1,-2,3\n4,40,5,0", "one cell short", Some(Labels::Both)),
        (",2020,2022\nsalt,1,2", "empty corner", None),
        ("name,a\nsalt,1\nsugar,2\nTotal,3", "'Total'", None),
        ("name,a\nsalt,l\nsugar,2", "2 lines", None),
        ("name,a,b\n# of atoms,1,2\nmass,3,4", "read as a row", None),
        ("fat 1 2\n% protein 3 4\nsalt 5 6", "as a comment", None),
        ("inequalities\n1 2 3\n4 5 6", "'inequalities'", None),
        ("1 2 mod\n3 4 mod", "'mod'", None),
        ("a,b\n1,EUR 5\n2,EUR 7", "'EUR 5'", None),
        ("name,a,b\n,-,%\nsalt,1,2", "',-,%'", None),
        ("1 200\t2", "thousands", None),
        ("1.000\t2", "thousands", None),
        ("2 2  1 0 0 1", "shape", None),
        ("[1; 4;; 2; 5]", "Julia", None),
        (
            "| 7 | 9 | 4 |\n|---|---|---|\n| 1 | -2 | 3 |\n| 40 | 5 | 0 |",
            "first row",
            Some(Labels::Columns),
        ),
        (",A,A,B\n,1,2,1\nu,1,-2,3", "without a label", None),
        ("1,50\n3,00", "decimals", None),
        ("1. 1 -2 3\n2. 40 5 0", "first column", Some(Labels::Rows)),
        ("\"3\" 1 -2 3\n\"17\" 40 5 0", "first column", Some(Labels::Rows)),
        ("x 1\nx 2", "'x'", None),
        ("3 3 3\n1 1 5\n2 2 6\n3 1 7", "by position", None),
        ("0.33333333 1", "rounded", None),
        ("1.23457E+11 1", "rounded", None),
        ("12345678901234567168.0", "rounded", None),
        ("[[1, 2], [3, 4]] % 7", "'% 7'", None),
        ("[[1 2], [3 4]]", "side by side", None),
        ("[[1, 2] [3, 4]]", "side by side", None),
        ("[1, 2,\n 3, 4]", "joined", None),
        ("Matrix([1, 2, 3])", "SymPy", None),
        ("matrix(QQ, [[2]])", "QQ", None),
        ("Solve modulo 7\n[[1, 2]]", "title", None),
        ("{\"matrix\": [[1, 2]], \"transpose\": true}", "\"transpose\"", None),
        ("{\"matrix\": [[1, 2]], \"rhs\": [3]}", "\"rhs\"", None),
        ("{\"form\": []}", "width", None),
    ] {
        let found = document(text);
        let [notice] = found.notices() else { panic!("{text:?} gave {:?}", found.notices()) };
        assert!(notice.to_string().contains(words), "{text:?} gave {notice}");
        let advised = notice.setting().filter(|setting| setting.0 == "labels");
        assert_eq!(advised.map(|setting| setting.1.parse().unwrap()), labels, "{text:?}");
        if let Some(labels) = labels {
            let other = Reader::<i128>::new().labels(labels).parse(text).unwrap();
            assert_eq!(other.notices(), []);
            assert_eq!(other.into_dense().unwrap().to_rows(), CLEAN, "{text:?}");
        }
    }
}

#[test]
fn a_clean_text_leaves_no_notice() {
    for text in [
        "0 1 2\n3 4 5",
        "ans =\n\n 1 2 3\n 2 5 6",
        "My matrix\n4 2 3\n1 5 6",
        "(1 2)(3 4)",
        "1,2,3\n4,5,6\n7,8,9",
        "0.5 0.0625 1e-3\n1.5e3 2.000000000000000000e+02 0.1",
        "Stoichiometry\n\nelement,C3H8,O2\ncarbon,3,0\nhydrogen,8,0",
        "a,b,c\n1,2,3\n2,5,6",
        "r1 1 2 3\nr2 4 5 6",
        "fat,1,2,3\nsalt,4,5,6",
        "C,1,3,6\nH,4,8,12",
        "array([[0.5]], dtype=np.longdouble)",
        ",0,1\nNa,1,2\nO,3,4",
        "a,b,element\n1,2,carbon\n3,4,oxygen",
        "# 2 3\n1,2,3 # first\n# 7,8,9\n4,5,6",
        "import numpy as np\nA = np.array([[1, 2],\n [3, 4]])  # the matrix",
        "A = [1 2\n 3 4];",
        "%1 = [1, 2; 3, 4]",
        "{\"name\": \"run 7\", \"tags\": [\"a\"], \"rank\": 2, \"matrix\": [[1]]}",
    ] {
        assert_eq!(document(text).notices(), [], "{text:?}");
    }
}

#[test]
fn labels_are_kept_and_follow_a_transpose() {
    for text in [
        "Title\nelement,\"a, \"\"b\"\"\",c\nH,1,2\nO2 gas,3,4",
        "\"a, \"\"b\"\"\";element;c\n1;H;2\n3;O2 gas;4",
        "{\"index\": [\"H\", \"O2 gas\"], \"columns\": [\"a, \\\"b\\\"\", \"\\u0063\"], \"data\": [[1,2],[3,4]]}",
    ] {
        let flipped = document(text).transpose();
        assert_eq!(flipped.row_labels().unwrap(), ["a, \"b\"", "c"], "{text:?}");
        assert_eq!(flipped.column_labels().unwrap(), ["H", "O2 gas"], "{text:?}");
    }
    let bare = document("Title\n1 2 3");
    assert_eq!((bare.row_labels(), bare.column_labels()), (None, None));
}

#[test]
fn separate_cells_are_placed_and_located() {
    let cells = |texts: [&str; 2]| {
        Reader::<i128>::new().parse_cells((2, 3), [(1, 2, texts[0]), (0, 1, texts[1])])
    };
    assert_eq!(
        cells([" −4", "2.0"]).unwrap().into_dense().unwrap().to_rows(),
        [[0, 2, 0], [0, 0, -4]]
    );
    let fraction = cells(["1/2", "2"]).unwrap().into_dense().unwrap_err();
    assert!(fraction.to_string().starts_with("line 2, column 3"), "{fraction}");
    assert!(cells(["1", ""]).unwrap_err().to_string().starts_with("line 1, column 2"));
    assert!(Reader::<i128>::new().parse_cells((1, 1), [(1, 0, "1")]).is_err());
}
