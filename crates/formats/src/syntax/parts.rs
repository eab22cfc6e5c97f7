//! Splits a large YAML document. The parser holds a whole document in memory, at about 200 bytes
//! for each value, so a long list in block style is given to it a part at a time.

/// The most values, counted generously, that the parser is given at once.
pub(crate) const MOST_AT_ONCE: usize = 6_000_000;
const PART_BYTES: usize = 1 << 20;

/// A document by itself, with one piece of the list.
pub(crate) struct Part {
    pub text: String,
    /// What turns the part's line numbers into the file's.
    pub lines_before: usize,
}

/// At least as many as the names, numbers, lists and maps in `text`, but for a small factor.
pub(crate) fn values_in(text: &str) -> usize {
    let is_item = |pair: &[u8]| match pair {
        [b'\n', next] => *next != b'\n',
        [b':' | b'-' | b'?', next] => *next == b' ',
        _ => b",[]{}".contains(&pair[0]),
    };
    text.as_bytes()
        .windows(2)
        .filter(|pair| is_item(pair))
        .count()
}

struct Line<'a> {
    /// From 0.
    number: usize,
    start: usize,
    text: &'a str,
}

/// The lines that are neither blank nor comments.
fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let numbered = text
        .split_inclusive('\n')
        .enumerate()
        .scan(0, |start, (number, text)| {
            let line = Line {
                number,
                start: *start,
                text,
            };
            *start += text.len();
            Some(line)
        });
    numbered.filter(|line| !line.text.trim().is_empty() && !line.text.trim_start().starts_with('#'))
}

/// A document whose top-level list `key` is in block style.
pub(crate) struct Split<'a> {
    text: &'a str,
    key: &'a str,
    opening: Line<'a>,
    /// The first line of each part.
    starts: Vec<Line<'a>>,
    end: usize,
}

impl<'a> Split<'a> {
    pub fn new(text: &'a str, key: &'a str) -> Option<Self> {
        let mut lines = lines(text);
        let opening = lines.find(|line| {
            let content = line.text.split('#').next().unwrap_or_default();
            content.trim_end().strip_suffix(':') == Some(key)
        })?;
        let first = lines
            .next()
            .filter(|line| line.text.trim_start().starts_with('-'))?;
        let item_mark = &first.text[..=first.text.find('-')?];
        let mut split = Self {
            text,
            key,
            opening,
            starts: vec![first],
            end: text.len(),
        };
        for line in lines {
            let is_item = line
                .text
                .strip_prefix(item_mark)
                .is_some_and(|rest| rest.starts_with(char::is_whitespace));
            if !is_item && !line.text.starts_with(' ') {
                split.end = line.start;
                break;
            } else if is_item
                && split
                    .starts
                    .last()
                    .is_some_and(|last| line.start - last.start > PART_BYTES)
            {
                split.starts.push(line);
            }
        }
        Some(split)
    }

    /// The document with the list emptied. Its lines keep their numbers.
    pub fn rest(&self) -> Part {
        let before = &self.text[..self.opening.start];
        let list = &self.text[self.opening.start..self.end];
        let breaks = "\n".repeat(list.matches('\n').count());
        let text = format!("{before}{}: []{breaks}{}", self.key, &self.text[self.end..]);
        Part {
            text,
            lines_before: 0,
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = Part> {
        let ends = self.starts[1..]
            .iter()
            .map(|line| line.start)
            .chain([self.end]);
        self.starts.iter().zip(ends).map(|(first, end)| Part {
            text: format!("{}:\n{}", self.key, &self.text[first.start..end]),
            lines_before: first.number - 1,
        })
    }
}
