//! Answers in the labels of the file.

/// A vector as a sum of labels: `C3H8 + 5 O2 - (x+1) u`.
pub fn combination(terms: impl IntoIterator<Item = (usize, String)>, names: &[String]) -> String {
    let mut sum = String::new();
    for (j, coefficient) in terms.into_iter().filter(|term| term.1 != "0") {
        let unsigned = coefficient.strip_prefix('-').unwrap_or(&coefficient);
        let is_sum = unsigned.contains(['+', '-']);
        sum += match (sum.is_empty(), !is_sum && unsigned.len() < coefficient.len()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        match unsigned {
            "1" => {}
            _ if is_sum => sum.extend(["(", &coefficient, ") "]),
            _ => sum.extend([unsigned, " "]),
        }
        // A label such as `H+` or `2020` must not read as part of the sum.
        let name = printable(&names[j]);
        let is_plain = name.starts_with(|c: char| !"+-".contains(c))
            && name.parse::<f64>().is_err()
            && ![" + ", " - "].iter().any(|sign| name.contains(sign));
        sum.extend(if is_plain { ["", &name, ""] } else { ["[", &name, "]"] });
    }
    if sum.is_empty() { "0".to_owned() } else { sum }
}

/// A line of CSV. An apostrophe keeps a label from being taken for a formula or an entry.
pub fn csv_header(names: &[String], variable: Option<char>) -> String {
    let cell = |name: &String| {
        let name = printable(name);
        let is_entry =
            name.parse::<f64>().is_ok() || name.parse().ok().is_some_and(|c| Some(c) == variable);
        let guard =
            if is_entry || name.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        if name.contains([',', ';', '"', '#', '%', '/', '\\', '|', '[', '(', '{'])
            || name.is_empty()
        {
            format!("\"{guard}{}\"", name.replace('"', "\"\""))
        } else {
            format!("{guard}{name}")
        }
    };
    Vec::from_iter(names.iter().map(cell)).join(",")
}

/// A list of strings, for JSON and PARI/GP.
pub fn quoted_list(names: &[String]) -> String {
    serde_json::Value::from_iter(names.iter().map(|name| printable(name))).to_string()
}

/// The label without characters that would steer a terminal or end a line.
fn printable(name: &str) -> String {
    name.replace(char::is_control, " ")
}
