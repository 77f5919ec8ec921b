//! A stray token in a valid text never changes the matrix in silence.

use pidlin::io::{Format, Named, Reader, Writer};
use pidlin::testing::seeded;
use pidlin::{BigInt, Matrix};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// None of these is part of a number, a separator or a comment, which would make another valid text.
const TOKENS: [&str; 24] = [
    "ab", " ab ", "x", "T", ".T", "?", "!", "@", "&", "=", ":", "<", "_", "(", ")", "[", "]", "{",
    "}", "\"", " mod 7", "#REF!", "\nab 7\n", ", k=2",
];

/// Templates in which `R` stands for the rows, with what parts the cells and the rows.
const STYLES: [(&str, &str, &str); 9] = [
    ("A = np.array([[R]], dtype=int)", ", ", "],\n ["),
    ("matrix(ZZ, [[R]])", ",", "], ["),
    ("[R]", " ", "]\n["),
    ("A = [R];", " ", "; "),
    ("{{R}}", ", ", "}, {"),
    ("{\"name\": \"a\", \"matrix\": [[R]]}", ",", "],["),
    ("\\begin{pmatrix}R\\end{pmatrix}", " & ", " \\\\\n"),
    ("R", "\t", "\r\n"),
    ("name,foo,bar,baz\nfirst,R", ",", "\nnext,"),
];

fn texts(a: &Matrix<BigInt>) -> Vec<String> {
    let written = Format::NAMES.iter().map(|&(_, format)| {
        let mut text = Vec::new();
        Writer::new(format).write(&mut text, a).unwrap();
        String::from_utf8(text).unwrap()
    });
    let typed = STYLES.iter().map(|(template, gap, row_gap)| {
        let row = |row: &[BigInt]| Vec::from_iter(row.iter().map(BigInt::to_string)).join(gap);
        template.replace('R', &Vec::from_iter(a.rows().map(row)).join(row_gap))
    });
    written.chain(typed).collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_stray_token_is_harmless_refused_or_noticed(
        rows in vec(vec(-12..12_i64, 3), 2..4),
        token in select(&TOKENS[..]),
        place in any::<Index>(),
    ) {
        let a = Matrix::<BigInt>::from_rows(rows)?;
        for mut text in texts(&a) {
            let read = |text: &str| Reader::<BigInt>::new().parse(text);
            prop_assert_eq!(&read(&text)?.into_dense()?, &a, "{}", text);
            text.insert_str(place.index(text.len() + 1), token);
            if let Ok(document) = read(&text) && document.notices().is_empty() {
                prop_assert_eq!(&document.into_dense()?, &a, "{}", text);
            }
        }
    }
}
