//! Serialisation: decimal text in formats for people, and bytes, least significant first, in the others.

use std::{fmt, marker::PhantomData};

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{self, SeqAccess, Visitor},
};

use crate::{Integer, Natural};

struct NumberVisitor<T>(PhantomData<T>);

macro_rules! serde_number {
    ($type:ty, $to_bytes:ident, $from_bytes:ident) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                if serializer.is_human_readable() {
                    serializer.collect_str(self)
                } else {
                    serializer.serialize_bytes(&self.$to_bytes())
                }
            }
        }

        /// Formats for people may also give a plain integer.
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let visitor = NumberVisitor::<Self>(PhantomData);
                if deserializer.is_human_readable() {
                    deserializer.deserialize_any(visitor)
                } else {
                    deserializer.deserialize_byte_buf(visitor)
                }
            }
        }

        impl<'de> Visitor<'de> for NumberVisitor<$type> {
            type Value = $type;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("an integer, its decimal digits or its bytes")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<$type, E> {
                text.parse().map_err(E::custom)
            }

            fn visit_u64<E: de::Error>(self, value: u64) -> Result<$type, E> {
                Ok(value.into())
            }

            fn visit_i64<E: de::Error>(self, value: i64) -> Result<$type, E> {
                self.visit_str(&value.to_string())
            }

            fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<$type, E> {
                Ok(<$type>::$from_bytes(bytes))
            }

            /// For formats that have no type for bytes.
            fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<$type, A::Error> {
                let bytes = std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<Vec<u8>, _>>()?;
                self.visit_bytes(&bytes)
            }
        }
    };
}

serde_number!(Natural, to_bytes_le, from_bytes_le);
serde_number!(Integer, to_signed_bytes_le, from_signed_bytes_le);
