//! Scalars as they were typed, so that decimals stay exact and names such as `007` stay whole.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::{Deserialize, Deserializer, Error, MapAccess};
use serde_json::value::RawValue;

pub(crate) trait Scalar {
    fn text(&self) -> &str;
}

thread_local! {
    /// The text that the YAML document being read may still produce. Aliases could otherwise
    /// multiply it without bound.
    static ALLOWANCE: Cell<usize> = const { Cell::new(0) };
}

/// Starts the allowance for a document of so many bytes.
pub(super) fn allow(bytes: usize) {
    ALLOWANCE.set((16 * bytes + (1 << 20)).min(bytes + (32 << 20)));
}

/// The raw text of a YAML scalar.
pub struct YamlScalar(pub String);

impl JsonSchema for YamlScalar {
    fn schema_name() -> Cow<'static, str> {
        "Scalar".into()
    }

    fn inline_schema() -> bool {
        true
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        schemars::json_schema!({"type": ["string", "number", "boolean"]})
    }
}

impl Scalar for YamlScalar {
    fn text(&self) -> &str {
        &self.0
    }
}

impl<'de> Deserialize<'de> for YamlScalar {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let left = ALLOWANCE.get().checked_sub(text.len() + 1);
        ALLOWANCE.set(left.ok_or_else(|| {
            D::Error::custom(
                "aliases expand past the limit of 16 times the file's size, or 32 MB; write the \
                 lists out",
            )
        })?);
        Ok(Self(text))
    }
}

/// A JSON string, or the raw text of a number or boolean.
pub(crate) struct JsonScalar<'a>(Cow<'a, str>);

impl Scalar for JsonScalar<'_> {
    fn text(&self) -> &str {
        &self.0
    }
}

impl<'a> JsonScalar<'a> {
    pub(super) fn of_raw<E: Error>(raw: &'a str) -> Result<Self, E> {
        match raw.as_bytes().first() {
            Some(b'[' | b'{' | b'n') => Err(E::custom(
                "a name or a number belongs here; write a single value",
            )),
            Some(b'"') if raw.contains('\\') => serde_json::from_str::<String>(raw)
                .map(|text| Self(text.into()))
                .map_err(E::custom),
            Some(b'"') => Ok(Self(raw[1..raw.len() - 1].into())),
            _ => Ok(Self(raw.into())),
        }
    }
}

impl<'de> Deserialize<'de> for JsonScalar<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::of_raw(<&RawValue>::deserialize(deserializer)?.get())
    }
}

/// A map from names to values that keeps repeated keys, so that they can be reported.
#[derive(JsonSchema)]
#[schemars(
    inline,
    with = "std::collections::BTreeMap<String, S>",
    description = ""
)]
pub struct Entries<S>(pub Vec<(String, S)>);

impl<'de, S: Deserialize<'de>> Deserialize<'de> for Entries<S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor<S>(PhantomData<S>);

        impl<'de, S: Deserialize<'de>> serde::de::Visitor<'de> for Visitor<S> {
            type Value = Entries<S>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("names with values, such as {M1: 2, M2: 3}")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose())
                    .collect::<Result<_, _>>()
                    .map(Entries)
            }
        }
        deserializer.deserialize_map(Visitor(PhantomData))
    }
}
