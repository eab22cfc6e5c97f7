//! Phrases that messages in every crate share.

use std::borrow::Cow;

use crate::Rational;

/// Makes users' text safe for a terminal: control and direction-changing characters become escapes.
pub fn printable(text: &str) -> Cow<'_, str> {
    let unsafe_char =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(unsafe_char) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if unsafe_char(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    Cow::Owned(safe)
}

/// Users' text inside a message: quoted, printable and of bounded length.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}

/// "did you mean `x`?" for the candidate that `wrong` is most likely a slip for.
pub fn did_you_mean<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let wrong = wrong.trim().to_lowercase();
    let allowed = wrong.chars().count().div_ceil(3).min(4);
    candidates
        .into_iter()
        .filter(|candidate| {
            wrong.len() <= 100 && candidate.len().abs_diff(wrong.len()) <= 2 * allowed
        })
        .map(|candidate| {
            (
                strsim::osa_distance(&wrong, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| format!("did you mean {}?", quoted(candidate)))
}

/// "A, B and C", or "A, B and 5 more" when there are more than `most`.
pub fn list<T: AsRef<str>>(names: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<String> = names
        .by_ref()
        .take(most)
        .map(|name| printable(name.as_ref()).into_owned())
        .collect();
    let rest = names.count();
    if rest > 0 {
        shown.push(format!("{} more", grouped(rest as u64)));
    }
    match shown.split_last() {
        None => "none".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, first)) => format!("{} and {last}", first.join(", ")),
    }
}

/// 1234567 as "1,234,567".
pub fn grouped(number: u64) -> String {
    grouped_digits(&number.to_string())
}

/// The same for digits of any length.
pub fn grouped_digits(digits: &str) -> String {
    let mut text = String::new();
    for (at, digit) in digits.chars().enumerate() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// "1 product" or "1,208 products".
pub fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count as u64),
        if count == 1 { "" } else { "s" }
    )
}

/// "Etch (3 tools)" for a group, and just the name for one tool.
pub fn with_count(machine: &str, count: u32) -> String {
    if count == 1 {
        printable(machine).into_owned()
    } else {
        format!("{} ({count} tools)", printable(machine))
    }
}

/// What an outage takes away: "Etch (1 of 3)" for a group, and just the name for one tool.
pub fn one_tool_of(machine: &str, count: u32) -> String {
    if count == 1 {
        printable(machine).into_owned()
    } else {
        format!("{} (1 of {count})", printable(machine))
    }
}

/// A float for people: two decimals, or three significant digits where that would hide it.
pub fn rounded(value: f64) -> String {
    let size = value.abs();
    if size != 0.0 && !(1e-4..1e15).contains(&size) {
        return format!("{value:.2e}");
    }
    let decimals = if size == 0.0 || size >= 1.0 {
        2
    } else {
        (2.0 - size.log10().floor()) as usize
    };
    format!("{value:.decimals$}")
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}

/// A number as it can be typed back in: a decimal if it has one, else a fraction.
pub fn typed(value: &Rational) -> String {
    value.to_decimal().unwrap_or_else(|| value.to_string())
}

/// A share of 1 as a percentage that shows 0% and 100% only when it is just that.
pub fn percent(share: f64) -> String {
    match share * 100.0 {
        p if p > 0.0 && p < 0.05 => "<0.1%".to_owned(),
        p if (99.95..100.0).contains(&p) => ">99.9%".to_owned(),
        p => format!("{}%", format!("{p:.1}").trim_end_matches(".0")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_what_a_terminal_would_obey() {
        assert_eq!(
            printable("a\u{1b}[2J\u{202e}\né"),
            "a\\u{1b}[2J\\u{202e}\\né"
        );
    }

    #[test]
    fn suggests_only_near_names() {
        assert_eq!(
            did_you_mean("dedline", ["demand", "deadline"]).unwrap(),
            "did you mean `deadline`?"
        );
        assert_eq!(did_you_mean("colour", ["demand", "deadline"]), None);
    }

    #[test]
    fn phrases() {
        assert_eq!(list(["A", "B", "C"], 3), "A, B and C");
        assert_eq!(list(["A", "B", "C", "D"], 2), "A, B and 2 more");
        assert_eq!(counted(1_002_030, "pair"), "1,002,030 pairs");
        assert_eq!(
            [47.5416, 100.0, 0.0, 0.012345, 3e-9].map(rounded),
            ["47.54", "100", "0", "0.0123", "3.00e-9"]
        );
        assert_eq!(
            [0.0689, 1.0, 0.99999, 1e-9].map(percent),
            ["6.9%", "100%", ">99.9%", "<0.1%"]
        );
    }
}
