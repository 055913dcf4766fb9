//! The types and macros with which `fields` and `environment` declare their tables of fields.
//!
//! A row gives a field's name, the format version that introduced it, and a [`FieldType`] such as
//! `Optional<Number>`. The outer part of that type says what it means to omit the field, and the
//! inner part says how its value is read and written.

use std::marker::PhantomData;

use super::field_reader::FieldReader;
use super::node::{Contents, Node};
use super::serialized::{Presence, Serialized, SerializedField};
use super::values::{Labels, ReadResult, ValueType, expected};
use crate::scene::error::FieldPath;
use crate::wording;

/// How a field is read and written, including when it is omitted.
pub(super) trait FieldType {
    /// The Rust type that stores the field.
    type Stored;

    /// `node` is `None` if the field is omitted. `Ok(None)` means that it is required but missing.
    fn read<'a>(
        node: Option<Node<'a>>,
        labels: &Labels<'_>,
    ) -> ReadResult<'a, Option<Self::Stored>>;

    fn write(stored: &Self::Stored) -> Presence<'_>;

    /// What to store if the field is unreadable, so that the rest of the scene can be checked
    /// without false errors. `None` leaves the struct's initial value.
    fn placeholder() -> Option<Self::Stored> {
        None
    }
}

/// A field that must be given.
pub(super) struct Required<V>(PhantomData<V>);

impl<V: ValueType> FieldType for Required<V> {
    type Stored = V::Value;

    fn read<'a>(node: Option<Node<'a>>, labels: &Labels<'_>) -> ReadResult<'a, Option<V::Value>> {
        node.and_then(Node::given).map(|node| V::read(node, labels)).transpose()
    }

    fn write(stored: &V::Value) -> Presence<'_> {
        Presence::Given(V::write(stored))
    }
}

/// A field that is stored as `None` if it is omitted or written as `None`.
pub(super) struct Optional<V>(PhantomData<V>);

impl<V: ValueType> FieldType for Optional<V> {
    type Stored = Option<V::Value>;

    fn read<'a>(
        node: Option<Node<'a>>,
        labels: &Labels<'_>,
    ) -> ReadResult<'a, Option<Self::Stored>> {
        Required::<V>::read(node, labels).map(Some)
    }

    fn write(stored: &Self::Stored) -> Presence<'_> {
        stored.as_ref().map_or(Presence::Unset, Required::<V>::write)
    }
}

/// A field that is empty, zero or false if it is omitted.
pub(super) struct OrDefault<V>(PhantomData<V>);

impl<V: ValueType<Value: Default + PartialEq>> FieldType for OrDefault<V> {
    type Stored = V::Value;

    fn read<'a>(node: Option<Node<'a>>, labels: &Labels<'_>) -> ReadResult<'a, Option<V::Value>> {
        Ok(Some(Required::<V>::read(node, labels)?.unwrap_or_default()))
    }

    fn write(stored: &V::Value) -> Presence<'_> {
        Presence::unless_default(V::write(stored), *stored == V::Value::default())
    }
}

/// An event's field for a setting that can be switched off. Omitting it leaves the setting as it
/// is (stored as `None`), and writing `None` switches it off (stored as `Some(None)`).
pub(super) struct Clearable<V>(PhantomData<V>);

impl<V: ValueType> FieldType for Clearable<V> {
    type Stored = Option<Option<V::Value>>;

    fn read<'a>(
        node: Option<Node<'a>>,
        labels: &Labels<'_>,
    ) -> ReadResult<'a, Option<Self::Stored>> {
        let value = Required::<V>::read(node, labels)?;
        Ok(Some(node.map(|_| value)))
    }

    fn write(stored: &Self::Stored) -> Presence<'_> {
        match stored {
            None => Presence::Absent,
            Some(None) => {
                Presence::Given(Serialized::literal("None".into(), |node| node.given().is_none()))
            }
            Some(Some(value)) => Presence::Given(V::write(value)),
        }
    }

    /// The event was meant to replace the setting, so later events are not checked against it.
    fn placeholder() -> Option<Self::Stored> {
        Some(Some(None))
    }
}

/// The fields of the scene, a disk or an event. Each field's errors are reported separately.
pub(super) struct Table<T: 'static> {
    /// Advice for an error message, showing what the struct looks like.
    pub(super) example: &'static str,
    /// In the order in which they are written.
    pub(super) fields: &'static [Field<T>],
}

/// One row of a [`Table`]. Most are made by [`field`].
pub(super) struct Field<T> {
    pub(super) name: &'static str,
    /// The format version that introduced this field.
    pub(super) since: usize,
    /// Reads the field into the struct. Returns false if it is required but missing.
    pub(super) read: fn(&mut FieldReader<'_>, FieldPath, &Labels<'_>, &mut T) -> bool,
    pub(super) write: fn(&T) -> Presence<'_>,
}

impl<T> Table<T> {
    /// Finds the fields of the struct `node`. Returns false if it is not a struct.
    pub(super) fn register<'a>(
        &self,
        reader: &mut FieldReader<'a>,
        path: FieldPath,
        node: Node<'a>,
    ) -> bool {
        let names = Vec::from_iter(self.fields.iter().map(|field| field.name));
        reader.register_struct(path, node, &names, self.example)
    }

    /// Reads some rows of the struct at `path`, which has been registered, into `target`.
    pub(super) fn read_rows(
        &self,
        rows: &[Field<T>],
        reader: &mut FieldReader<'_>,
        path: FieldPath,
        labels: &Labels<'_>,
        target: &mut T,
    ) {
        for field in rows {
            let path = path.at(field.name);
            if !(field.read)(reader, path, labels, target) {
                reader.report(path, format!("{path} is missing; {}", self.example));
                reader.failed.insert(path);
            }
        }
    }

    /// Reads the struct `node`. Fields that cannot be read keep their values from `initial`.
    pub(super) fn read<'a>(
        &self,
        reader: &mut FieldReader<'a>,
        path: FieldPath,
        node: Node<'a>,
        labels: &Labels<'_>,
        mut initial: T,
    ) -> T {
        self.register(reader, path, node);
        self.read_rows(self.fields, reader, path, labels, &mut initial);
        initial
    }

    pub(super) fn write<'a>(&self, source: &'a T) -> Vec<SerializedField<'a>> {
        let serialize = |&Field { name, since, write, .. }: &Field<T>| SerializedField {
            name,
            since,
            value: write(source),
        };
        self.fields.iter().map(serialize).collect()
    }
}

/// The [`Field::read`] of a field of type `F`.
pub(super) fn read_field<F: FieldType>(
    reader: &mut FieldReader<'_>,
    path: FieldPath,
    labels: &Labels<'_>,
    stored: &mut F::Stored,
) -> bool {
    let result = F::read(reader.node(path), labels);
    let is_missing = matches!(result, Ok(None));
    if let Some(value) = reader.accept(path, result).unwrap_or_else(F::placeholder) {
        *stored = value;
    }
    !is_missing
}

/// A row of a [`Table`]: `field!("name in the file", since VERSION, rust_field: FieldType)`.
macro_rules! field {
    ($name:literal, since $since:literal, $($member:ident).+: $type:ty) => {
        $crate::scene::format::table::Field {
            name: $name,
            since: $since,
            read: |reader, path, labels, target| {
                let stored = &mut target.$($member).+;
                $crate::scene::format::table::read_field::<$type>(reader, path, labels, stored)
            },
            write: |source| {
                <$type as $crate::scene::format::table::FieldType>::write(&source.$($member).+)
            },
        }
    };
}
pub(super) use field;

/// The fields of a small struct that is the value of another field, such as an arena. Unlike with
/// a [`Table`], reading stops at the first error.
pub(super) struct NestedFields<'a> {
    node: Node<'a>,
    example: &'static str,
    values: Vec<(&'a str, Node<'a>)>,
}

impl<'a> NestedFields<'a> {
    /// Fails if `node` is not a struct, or has an unknown or repeated field.
    pub(super) fn new(
        node: Node<'a>,
        known: &[&str],
        example: &'static str,
    ) -> ReadResult<'a, Self> {
        let Some(Contents::Fields(fields)) = node.contents() else {
            return Err(expected(node, example));
        };
        let mut values: Vec<(&str, Node<'_>)> = Vec::new();
        for (name, value) in fields {
            if !known.contains(&name) {
                let (quoted, advice) = (wording::quoted(name), wording::suggestion(name, known));
                return Err((value, format!("there is no field {quoted}; {advice}")));
            }
            if values.iter().any(|&(earlier, _)| earlier == name) {
                return Err((value, format!("`{name}` is given twice; keep one")));
            }
            values.extend(value.given().map(|value| (name, value)));
        }
        Ok(Self { node, example, values })
    }

    pub(super) fn read<F: FieldType>(
        &self,
        name: &str,
        labels: &Labels<'_>,
    ) -> ReadResult<'a, F::Stored> {
        let value = self.values.iter().find(|field| field.0 == name).map(|field| field.1);
        F::read(value, labels)?
            .ok_or_else(|| (self.node, format!("`{name}` is missing; expected {}", self.example)))
    }
}

/// Declares a [`ValueType`] for a small struct. Each row is `since VERSION, field: FieldType;`,
/// and a field has the same name in the file as in Rust.
macro_rules! struct_value {
    ($(#[$doc:meta])* $marker:ident for $struct:ident, $example:literal {
        $(since $since:literal, $field:ident: $type:ty;)+
    }) => {
        $(#[$doc])*
        pub(super) struct $marker;

        const _: () = {
            use $crate::scene::format::{node::Node, serialized::*, table::*, values::*};

            impl ValueType for $marker {
                type Value = $struct;

                fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, $struct> {
                    let fields = NestedFields::new(node, &[$(stringify!($field)),+], $example)?;
                    Ok($struct { $($field: fields.read::<$type>(stringify!($field), labels)?),+ })
                }

                fn write(value: &$struct) -> Serialized<'_> {
                    Serialized::Struct(vec![$(SerializedField {
                        name: stringify!($field),
                        since: $since,
                        value: <$type>::write(&value.$field),
                    }),+])
                }
            }
        };
    };
}
pub(super) use struct_value;

/// Declares a [`ValueType`] for an enum whose variants have named fields. Each variant gives its
/// version, its name, an example for error messages, and rows as in [`struct_value`].
macro_rules! enum_value {
    ($(#[$doc:meta])* $marker:ident for $enum:ident, $noun:literal {
        $(since $variant_since:literal, $variant:ident, $example:literal {
            $(since $since:literal, $field:ident: $type:ty;)+
        })+
    }) => {
        $(#[$doc])*
        pub(super) struct $marker;

        const _: () = {
            use $crate::scene::format::{node::Node, serialized::*, table::*, values::*};

            impl ValueType for $marker {
                type Value = $enum;

                fn read<'a>(node: Node<'a>, labels: &Labels<'_>) -> ReadResult<'a, $enum> {
                    let name = node.struct_name();
                    $(if name.eq_ignore_ascii_case(stringify!($variant)) {
                        let fields = NestedFields::new(node, &[$(stringify!($field)),+], $example)?;
                        return Ok($enum::$variant {
                            $($field: fields.read::<$type>(stringify!($field), labels)?),+
                        });
                    })+
                    let advice = $crate::wording::suggestion(name, &[$(stringify!($variant)),+]);
                    let name = $crate::wording::quoted(name);
                    Err((node, format!("there is no {} {name}; {advice}", $noun)))
                }

                fn write(value: &$enum) -> Serialized<'_> {
                    match value {
                        $($enum::$variant { $($field),+ } => Serialized::Variant {
                            name: stringify!($variant),
                            since: $variant_since,
                            fields: vec![$(SerializedField {
                                name: stringify!($field),
                                since: $since,
                                value: <$type>::write($field),
                            }),+],
                        },)+
                    }
                }
            }
        };
    };
}
pub(super) use enum_value;
