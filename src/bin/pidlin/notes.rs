//! The lines on standard error that start with `note:`.

use std::io::{IsTerminal, Write};

use pidlin::io::Notice;

pub fn note(text: &str) {
    _ = writeln!(std::io::stderr(), "note: {}", text.replace(char::is_control, " "));
}

/// Says in words what a person who looks at the rows might miss.
pub fn note_on_a_terminal(text: &str) {
    if std::io::stdout().is_terminal() || std::io::stderr().is_terminal() {
        note(text);
    }
}

/// Says in one line what the reader assumed about a file, whose flags start with `prefix`.
pub fn note_assumptions(file: &str, notices: &[Notice], shape: (usize, usize), prefix: &str) {
    let told = |notice: &Notice| {
        let flag = notice.setting().map_or(String::new(), |(name, value)| {
            let prefix = if name == "ring" { "--" } else { prefix };
            format!(" ({prefix}{name} {value} changes that)")
        });
        format!("line {}: {}{flag}; ", notice.line(), notice.reason())
    };
    if !notices.is_empty() {
        let (told, (rows, cols)) = (String::from_iter(notices.iter().map(told)), shape);
        note(&format!("{file}, {told}the matrix read is {rows}×{cols}"));
    }
}

/// Warns if two files seem to list the same `things` in another order. Lists that have neither end
/// in common are rather two sets of names for them.
pub fn note_other_order(things: &str, first: Option<&[String]>, second: Option<&[String]>) {
    if let (Some(first @ [start, .., end]), Some(second)) = (first, second)
        && first != second
        && first.len() == second.len()
        && (second.contains(start) || second.contains(end))
    {
        note(&format!("two files label their {things} differently; they were matched by position"));
    }
}
