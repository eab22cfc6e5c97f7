//! What the names of periods say: whether they are of one series, and in which order they come.

use super::names::stem;
use super::phrase::Phrase;
use super::vocabulary::{CALENDAR, WEEKDAYS};

fn month_of_word(word: &str) -> Option<usize> {
    CALENDAR.iter().position(|names| names.contains(&word))
}

/// From 0, if a name holds a month's.
pub(crate) fn month(name: &str) -> Option<usize> {
    Phrase::new(name)
        .words
        .iter()
        .find_map(|word| month_of_word(word))
}

/// What the names of one series share: `w #` for `W12`, and `@ #` for `Jan 26`.
pub(crate) fn pattern(name: &str) -> String {
    let is_weekday =
        |word: &str| word.len() > 2 && WEEKDAYS.iter().any(|day| day.starts_with(word));
    let words = Phrase::new(name).head().words;
    let general = words.iter().map(|word| match word {
        _ if word.starts_with(char::is_numeric) => "#",
        _ if month_of_word(word).is_some() || is_weekday(word) => "@",
        _ => word,
    });
    general.collect::<Vec<_>>().join(" ")
}

/// What two spellings of one period or step share, as `W01` and `w1` do.
pub(crate) fn spelling(name: &str) -> Vec<String> {
    let words = Phrase::new(name).words.into_iter();
    words
        .map(|word| word.trim_start_matches('0').to_owned())
        .collect()
}

/// Each run of digits.
pub(crate) fn numbers(name: &str) -> Vec<u64> {
    let runs = name.split(|c: char| !c.is_ascii_digit());
    runs.filter_map(|digits| digits.parse().ok()).collect()
}

/// Whether names are dates from the year down, and some lie far further apart than others.
pub(crate) fn are_uneven_dates(names: &[&str]) -> bool {
    let day = |name: &&str| match numbers(name)[..] {
        [year @ 1900..=9999, month, day, ..] => {
            Some(365.25 * year as f64 + 30.44 * month as f64 + day as f64)
        }
        _ => None,
    };
    let days: Vec<_> = names.iter().map_while(day).collect();
    let gaps = days.windows(2).map(|pair| pair[1] - pair[0]);
    // Months differ, and working days skip a weekend.
    gaps.clone().fold(0.0, f64::max) > 1.5 * gaps.fold(f64::INFINITY, f64::min) + 5.0
}

/// Rows may come in any order, so periods that are numbered alike, or dated from the year down, go
/// by their numbers, and months by the calendar. Numbers that run on over the end of a year stay as
/// they came.
pub(crate) fn put_in_order<T>(named: &mut [(String, T)]) {
    if let Some(months) = named
        .iter()
        .map(|(name, _)| bare_month(name))
        .collect::<Option<Vec<_>>>()
    {
        let after = |month: usize| (1..=12).find(|gap| months.contains(&((month + 12 - gap) % 12)));
        let first = months
            .iter()
            .rev()
            .copied()
            .max_by_key(|&month| after(month))
            .unwrap_or(0);
        return named
            .sort_by_cached_key(|(name, _)| month(name).map(|month| (month + 12 - first) % 12));
    }
    let all: Vec<_> = named.iter().map(|(name, _)| numbers(name)).collect();
    let letters = |name: &str| (stem(name), name.replace(char::is_numeric, ""));
    let are_alike = named
        .iter()
        .all(|(name, _)| letters(name) == letters(&named[0].0));
    let are_plain = all
        .iter()
        .all(|numbers| matches!(numbers[..], [_] | [1900..=9999, _, ..]));
    let is_new_year =
        |pair: &[Vec<u64>]| matches!((&pair[0][..], &pair[1][..]), ([12 | 52 | 53], [1]));
    let wraps = all.windows(2).any(is_new_year) && all.last() < all.first();
    if are_alike && are_plain && !wraps {
        named.sort_by_cached_key(|(name, _)| numbers(name));
    }
}

fn bare_month(name: &str) -> Option<usize> {
    month(name).filter(|_| pattern(name) == "@")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ordered(names: &str) -> String {
        let mut named: Vec<_> = names.split(' ').map(|name| (name.to_owned(), ())).collect();
        put_in_order(&mut named);
        named
            .into_iter()
            .map(|(name, ())| name)
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn numbered_and_dated_periods_go_by_their_numbers() {
        assert_eq!(ordered("W10 W2 W1"), "W1 W2 W10");
        assert_eq!(ordered("2027-01 2026-12"), "2026-12 2027-01");
    }

    #[test]
    fn months_start_after_their_longest_gap() {
        assert_eq!(ordered("Feb Mär Jan"), "Jan Feb Mär");
        assert_eq!(ordered("Jan Nov Dec"), "Nov Dec Jan");
    }

    #[test]
    fn other_periods_stay_as_they_came() {
        for names in ["WW51 WW52 WW01 WW02", "28/2/26 7/3/26"] {
            assert_eq!(ordered(names), names);
        }
    }
}
