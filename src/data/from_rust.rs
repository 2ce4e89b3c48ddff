//! A host's value as data: what its JSON would hold, except that a styled text keeps its styles.

use std::cell::RefCell;

use serde::ser::{self, Error as _, Serialize};
use serde_json::Error;

use super::{Data, MAX_DEPTH};
use crate::text::Text;

impl Data {
    /// The data, and the order of the fields if the value is a struct or a list of them.
    pub fn from_rust(value: &impl Serialize) -> Result<(Self, Vec<&'static str>), String> {
        let orders = Orders::default();
        let data = value.serialize(Serializer { depth: 0, orders: &orders }).map_err(|error| error.to_string())?;
        let [own, of_items] = orders.into_inner();
        let order = if matches!(data, Self::List(_)) { of_items } else { own };
        Ok((data, order))
    }
}

/// The names of struct fields as they first came, at the top and one level down.
type Orders = RefCell<[Vec<&'static str>; 2]>;

#[derive(Clone, Copy)]
struct Serializer<'a> {
    depth: usize,
    orders: &'a Orders,
}

/// A list or a record that is being filled.
struct Compound<'a> {
    inner: Serializer<'a>,
    /// The name of the enum variant that it is the content of.
    variant: Option<&'static str>,
    keys: Vec<String>,
    values: Vec<Data>,
}

impl<'a> Serializer<'a> {
    fn open(self, variant: Option<&'static str>) -> Result<Compound<'a>, Error> {
        if self.depth == MAX_DEPTH {
            return Err(Error::custom(format!("the value nests deeper than the limit of {MAX_DEPTH} levels")));
        }
        Ok(Compound { inner: Self { depth: self.depth + 1, ..self }, variant, keys: Vec::new(), values: Vec::new() })
    }
}

impl Compound<'_> {
    fn note(&self, field: &'static str) {
        let mut orders = self.inner.orders.borrow_mut();
        let Some(order) = orders.get_mut(self.inner.depth - 1).filter(|_| self.variant.is_none()) else { return };
        // Most records have the fields of the one before, and need no search.
        if order.get(self.keys.len()) != Some(&field) && !order.contains(&field) {
            order.push(field);
        }
    }

    fn add(&mut self, key: Option<&'static str>, value: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        key.into_iter().for_each(|field| self.note(field));
        self.keys.extend(key.map(str::to_owned));
        self.values.push(value.serialize(self.inner)?);
        Ok(())
    }

    fn list(self) -> Result<Data, Error> {
        Ok(tagged(self.variant, Data::List(self.values)))
    }

    fn record(self) -> Result<Data, Error> {
        // Of a key that comes twice the last counts, as in JSON.
        let fields: std::collections::BTreeMap<_, _> = self.keys.into_iter().zip(self.values).collect();
        Ok(tagged(self.variant, Data::Record(fields.into_iter().collect())))
    }
}

fn tagged(variant: Option<&str>, content: Data) -> Data {
    match variant {
        Some(name) => Data::Record(vec![(name.to_owned(), content)]),
        None => content,
    }
}

macro_rules! integers {
    ($($method:ident $type:ty),*) => {$(
        fn $method(self, integer: $type) -> Result<Data, Error> {
            let fitting = i64::try_from(integer).map(Data::Integer).ok().or(u64::try_from(integer).map(Data::Unsigned).ok());
            Ok(fitting.unwrap_or_else(|| Data::Text(integer.to_string().into())))
        }
    )*};
}

impl<'a> ser::Serializer for Serializer<'a> {
    type Ok = Data;
    type Error = Error;
    type SerializeSeq = Compound<'a>;
    type SerializeTuple = Compound<'a>;
    type SerializeTupleStruct = Compound<'a>;
    type SerializeTupleVariant = Compound<'a>;
    type SerializeMap = Compound<'a>;
    type SerializeStruct = Compound<'a>;
    type SerializeStructVariant = Compound<'a>;

    integers!(serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128);
    integers!(serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128);

    fn serialize_bool(self, boolean: bool) -> Result<Data, Error> {
        Ok(Data::Boolean(boolean))
    }

    fn serialize_f32(self, float: f32) -> Result<Data, Error> {
        self.serialize_f64(float.into())
    }

    fn serialize_f64(self, float: f64) -> Result<Data, Error> {
        Ok(Data::Float(float))
    }

    fn serialize_char(self, character: char) -> Result<Data, Error> {
        Ok(Data::Text(character.to_string().into()))
    }

    fn serialize_str(self, text: &str) -> Result<Data, Error> {
        Ok(Data::Text(text.into()))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<Data, Error> {
        Ok(Data::from_bytes(bytes.to_vec()))
    }

    fn serialize_none(self) -> Result<Data, Error> {
        Ok(Data::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Data, Error> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<Data, Error> {
        Ok(Data::Null)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<Data, Error> {
        Ok(Data::Null)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<Data, Error> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &'static str, value: &T) -> Result<Data, Error> {
        if name == Text::SERDE_NAME {
            return serde_json::from_value(serde_json::to_value(value)?).map(Data::Text);
        }
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<Data, Error> {
        Ok(tagged(Some(variant), value.serialize(self.open(None)?.inner)?))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'a>, Error> {
        self.open(None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'a>, Error> {
        self.open(None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Compound<'a>, Error> {
        self.open(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Compound<'a>, Error> {
        self.open(Some(name))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Compound<'a>, Error> {
        self.open(None)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Compound<'a>, Error> {
        self.open(None)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Compound<'a>, Error> {
        self.open(Some(name))
    }
}

/// serde has a trait for each kind of compound, which differ only in their names.
macro_rules! compound {
    ($trait:ident, $method:ident $(, $key:ident)?; $end:ident) => {
        impl ser::$trait for Compound<'_> {
            type Ok = Data;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Result<(), Error> {
                self.add(None$(.or(Some($key)))?, value)
            }

            fn end(self) -> Result<Data, Error> {
                self.$end()
            }
        }
    };
}

compound!(SerializeSeq, serialize_element; list);
compound!(SerializeTuple, serialize_element; list);
compound!(SerializeTupleStruct, serialize_field; list);
compound!(SerializeTupleVariant, serialize_field; list);
compound!(SerializeStruct, serialize_field, key; record);
compound!(SerializeStructVariant, serialize_field, key; record);

impl ser::SerializeMap for Compound<'_> {
    type Ok = Data;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.keys.push(key.serialize(self.inner)?.inline().plain().to_owned());
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.add(None, value)
    }

    fn end(self) -> Result<Data, Error> {
        self.record()
    }
}
