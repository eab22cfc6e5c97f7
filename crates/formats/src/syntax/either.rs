//! A value that may be a scalar or a map, such as a demand that is one number or one for each
//! period.
//!
//! serde_yaml gives a scalar's own text only to a reader that asks for a scalar. So a document with
//! such maps is read twice: first to learn which values are maps, and then for its content.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt;
use std::marker::PhantomData;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::scalar::{JsonScalar, YamlScalar};

pub(crate) enum Either<S, M> {
    Scalar(S),
    Map(Box<M>),
}

impl<S: JsonSchema, M: JsonSchema> JsonSchema for Either<S, M> {
    fn schema_name() -> Cow<'static, str> {
        "Either".into()
    }

    fn inline_schema() -> bool {
        true
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        schemars::json_schema!({"anyOf": [generator.subschema_for::<S>(), generator.subschema_for::<M>()]})
    }
}

/// A scalar that a map may stand in place of.
pub(crate) trait OrMap<'de>: Deserialize<'de> {
    fn or_map<D: Deserializer<'de>, M: Deserialize<'de>>(
        from: D,
    ) -> Result<Either<Self, M>, D::Error>;
}

impl<'de, S: OrMap<'de>, M: Deserialize<'de>> Deserialize<'de> for Either<S, M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        S::or_map(deserializer)
    }
}

impl<'de> OrMap<'de> for JsonScalar<'de> {
    fn or_map<D: Deserializer<'de>, M: Deserialize<'de>>(
        from: D,
    ) -> Result<Either<Self, M>, D::Error> {
        let raw = <&RawValue>::deserialize(from)?.get();
        if !raw.starts_with('{') {
            return Self::of_raw(raw).map(Either::Scalar);
        }
        // A position within the piece would pass for one in the file.
        serde_json::from_str(raw).map(Either::Map).map_err(|error| {
            let position = format!(" at line {} column {}", error.line(), error.column());
            D::Error::custom(error.to_string().replace(&position, ""))
        })
    }
}

#[derive(Default)]
struct Shapes {
    is_learning: bool,
    /// For each value that may be a map, in the order of the document.
    are_maps: VecDeque<bool>,
}

thread_local! {
    static SHAPES: RefCell<Shapes> = RefCell::default();
}

/// Reads a YAML document as if it had no such maps, and again if it turns out to have some.
pub(super) fn read_yaml<T, E>(read: impl Fn() -> Result<T, E>) -> Result<T, E> {
    SHAPES.take();
    let error = match read() {
        Ok(document) => return Ok(document),
        Err(error) => error,
    };
    SHAPES.with_borrow_mut(|shapes| shapes.is_learning = true);
    // A fault ends this reading and the next at the same place.
    drop(read());
    SHAPES.with_borrow_mut(|shapes| shapes.is_learning = false);
    if SHAPES.with_borrow(|shapes| shapes.are_maps.contains(&true)) {
        read()
    } else {
        Err(error)
    }
}

impl<'de> OrMap<'de> for YamlScalar {
    fn or_map<D: Deserializer<'de>, M: Deserialize<'de>>(
        from: D,
    ) -> Result<Either<Self, M>, D::Error> {
        if SHAPES.with_borrow(|shapes| shapes.is_learning) {
            from.deserialize_any(Learner(PhantomData))
        } else if SHAPES.with_borrow_mut(|shapes| shapes.are_maps.pop_front()) == Some(true) {
            Box::deserialize(from).map(Either::Map)
        } else {
            Self::deserialize(from).map(Either::Scalar)
        }
    }
}

struct Learner<M>(PhantomData<M>);

impl<M> Learner<M> {
    fn scalar<E>(self) -> Result<Either<YamlScalar, M>, E> {
        SHAPES.with_borrow_mut(|shapes| shapes.are_maps.push_back(false));
        Ok(Either::Scalar(YamlScalar(String::new())))
    }
}

macro_rules! visit_as_scalar {
    ($($method:ident($($kind:ty)?)),*) => {$(
        fn $method<E: Error>(self $(, _: $kind)?) -> Result<Self::Value, E> {
            self.scalar()
        }
    )*};
}

impl<'de, M: Deserialize<'de>> Visitor<'de> for Learner<M> {
    type Value = Either<YamlScalar, M>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a single value or a map")
    }

    visit_as_scalar!(
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_i128(i128),
        visit_u128(u128),
        visit_f64(f64),
        visit_str(&str),
        visit_unit()
    );

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        SHAPES.with_borrow_mut(|shapes| shapes.are_maps.push_back(true));
        Box::deserialize(MapAccessDeserializer::new(map)).map(Either::Map)
    }
}
