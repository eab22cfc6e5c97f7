//! YAML and JSON. Every use of serde_yaml, which is archived, is in this module.

mod either;
mod locate;
pub(crate) mod parts;
mod scalar;

pub(crate) use either::{Either, OrMap};
pub(crate) use locate::{Step, locate};
use qualcap_core::text::{did_you_mean, grouped, quoted};
pub use scalar::{Entries, YamlScalar};
pub(crate) use scalar::{JsonScalar, Scalar};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Code, ReadError};
use crate::source::Source;

/// The YAML scanner is quadratic in the depth of brackets.
const MOST_NESTING: usize = 64;

/// The JSON Schema of a file that is read into `T`.
pub fn schema<T: schemars::JsonSchema>(title: &str) -> String {
    let mut schema = schemars::generate::SchemaSettings::draft07()
        .into_generator()
        .into_root_schema_for::<T>();
    schema.insert("title".to_owned(), title.into());
    format!("{:#}\n", schema.as_value())
}

pub(crate) fn json<'a, T: Deserialize<'a>>(source: &'a Source) -> Result<T, ReadError> {
    serde_json::from_str(&source.text).map_err(|error| {
        let position = Some((error.line(), error.column()));
        explain(source, position, 0, &error.to_string())
    })
}

pub fn yaml<T: DeserializeOwned>(source: &Source) -> Result<T, ReadError> {
    yaml_part(source, &source.text, 0)
}

/// Reads `text`, which stands after so many lines of `source`.
pub(crate) fn yaml_part<T: DeserializeOwned>(
    source: &Source,
    text: &str,
    lines_before: usize,
) -> Result<T, ReadError> {
    if parts::values_in(text) > parts::MOST_AT_ONCE {
        let most = grouped(parts::MOST_AT_ONCE as u64);
        let fault = format!(
            "holds more than the limit of {most} values in one piece of YAML; list `products` with \
             a `-` before each, as `qualcap convert` does, or use JSON"
        );
        return Err(ReadError::past_limit(&source.name, fault));
    } else if let Some(line) = line_nested_too_deep(text).map(|line| line + lines_before) {
        let fault =
            format!("line {line} nests brackets past the limit of {MOST_NESTING}; close them");
        return Err(ReadError::past_limit(&source.name, fault));
    }
    let read = || {
        scalar::allow(text.len());
        serde_yaml::from_str(text)
    };
    either::read_yaml(read)
        .map_err(|error| explain(source, position(&error), lines_before, &error.to_string()))
}

pub(crate) fn to_yaml(value: &impl Serialize) -> String {
    serde_yaml::to_string(value).expect("plain data can be written as YAML")
}

fn position(error: &serde_yaml::Error) -> Option<(usize, usize)> {
    error.location().map(|at| (at.line(), at.column()))
}

fn line_nested_too_deep(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    let mut too_deep = |line: &str| {
        // A quote only opens where a value can start; elsewhere it is an apostrophe.
        let mut quote = None;
        let mut previous = b':';
        line.bytes().any(|byte| {
            match (quote, byte) {
                (None, b'"' | b'\'') if b":,[{-".contains(&previous) => quote = Some(byte),
                (Some(open), _) if open == byte => quote = None,
                (None, b'[' | b'{') => depth += 1,
                (None, b']' | b'}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            previous = if byte == b' ' { previous } else { byte };
            depth > MOST_NESTING
        })
    };
    let is_comment = |line: &str| line.trim_start().starts_with('#');
    let mut lines = text.lines();
    Some(1 + lines.position(|line| !is_comment(line) && too_deep(line))?)
}

/// Puts a parser's message into a planner's words, with a remedy.
fn explain(
    source: &Source,
    position: Option<(usize, usize)>,
    lines_before: usize,
    message: &str,
) -> ReadError {
    let message = position.map_or(message.to_owned(), |(line, column)| {
        message.replacen(&format!(" at line {line} column {column}"), "", 1)
    });
    let message = if let Some((path, rest)) = message.split_once("unknown field `") {
        let (key, expected) = rest.rsplit_once("`, expected ").unwrap_or((rest, ""));
        let known: Vec<_> = expected.split('`').skip(1).step_by(2).collect();
        let remedy = match key {
            "<<" => "merge keys are not supported; write the keys out".to_owned(),
            _ => did_you_mean(key, known.iter().copied())
                .unwrap_or_else(|| format!("the keys here are {}", known.join(", "))),
        };
        format!("{path}unknown key {}; {remedy}", quoted(key))
    } else if message.contains("missing field") {
        message.replace("missing field", "missing key") + "; add it"
    } else if message.contains("duplicate field") {
        message.replace("duplicate field", "repeated key") + "; remove one"
    } else if message.contains("; ") {
        message
    } else {
        let start: String = message.chars().take(300).collect();
        start.replace("a sequence", "a list such as [A, B]") + "; correct the file at that place"
    };
    let position = position.map(|(line, column)| (line + lines_before, column));
    ReadError::new(&source.name, [(position, message)]).coded(Code::Syntax)
}
