//! Methods of `serde_json::Value`, here `Json`. `Members` is its map, and `Number` its number.

use super::Table;

pub const VALUE: Table = table! {
    get(self, key: K) -> Option<Json> { key._within_json(self) };
    _index(self, key: K) -> Json { self.get(key).unwrap_or(Json::Null) };
    // One step of a JSON pointer that is a number.
    _step(self, key: String, index: usize) -> Option<Json> {
        match self { Json::Array(items) => items.get(index), Json::Object(members) => members.get(key), _ => None }
    };

    as_bool(self) -> Option<bool> { match self { Json::Bool(flag) => Some(flag), _ => None } };
    as_str(self) -> Option<String> { match self { Json::String(text) => Some(text), _ => None } };
    as_array(self) -> Option<Vec<Json>> { match self { Json::Array(items) => Some(items), _ => None } };
    as_object(self) -> Option<Members> { match self { Json::Object(members) => Some(members), _ => None } };
    as_number(self) -> Option<Number> { match self { Json::Number(number) => Some(number), _ => None } };
    as_null(self) -> Option<()> { match self { Json::Null => Some(()), _ => None } };
    // With its first arm, `None` removes the member, and does not push the number out of range.
    as_u64(self) -> Option<u64> {
        match self { Json::Absent => None, Json::Number(Number::Whole(whole)) if whole >= 0 => Some(whole as u64), _ => None }
    };
    as_i64(self) -> Option<i64> {
        match self {
            Json::Absent => None,
            Json::Number(Number::Whole(whole)) if whole <= 9223372036854775807 => Some(whole as i64),
            _ => None,
        }
    };
    as_f64(self) -> Option<f64> {
        match self {
            Json::Number(Number::Float(float)) => Some(float),
            Json::Number(Number::Whole(whole)) => Some(whole as f64),
            _ => None,
        }
    };

    is_null(self) -> bool { matches!(self, Json::Null | Json::Absent) };
    is_boolean(self) -> bool { matches!(self, Json::Bool(_)) };
    is_string(self) -> bool { matches!(self, Json::String(_)) };
    is_array(self) -> bool { matches!(self, Json::Array(_)) };
    is_object(self) -> bool { matches!(self, Json::Object(_)) };
    is_number(self) -> bool { matches!(self, Json::Number(_)) };
    is_u64(self) -> bool { self.as_u64().is_some() };
    is_i64(self) -> bool { self.as_i64().is_some() };
    is_f64(self) -> bool { matches!(self, Json::Number(Number::Float(_))) };
    take(self) -> Json { self } becomes { Json::Null };

    from_iter(items: Vec<A>) -> Json { items._to_json() };
    _to_json(self) -> Json { self };
    _equals_json(self, json: Json) -> bool { json == self };
    // An object is equal to the same members in any order.
    _object(members: Vec<(String, Json)>) -> Json { Json::Object(members.collect()) };
};

pub const NUMBER: Table = table! {
    as_u64(self) -> Option<u64> { self._to_json().as_u64() };
    as_i64(self) -> Option<i64> { self._to_json().as_i64() };
    as_f64(self) -> Option<f64> { self._to_json().as_f64() };
    is_u64(self) -> bool { self._to_json().is_u64() };
    is_i64(self) -> bool { self._to_json().is_i64() };
    is_f64(self) -> bool { self._to_json().is_f64() };
    _to_json(self) -> Json { Json::Number(self) };
};

// What other types are to a `Json`: a key, a value, and something to compare with.

pub const TEXT: Table = table! {
    _within_json(self, json: Json) -> Option<Json> { match json { Json::Object(members) => members.get(self), _ => None } };
    _to_json(self) -> Json { Json::String(self) };
    _equals_json(self, json: Json) -> bool { match json { Json::String(text) => text == self, _ => false } };
};

pub const INT: Table = table! {
    _within_json(self, json: Json) -> Option<Json> { match json { Json::Array(items) => items.get(self as usize), _ => None } };
    _to_json(self) -> Json { Json::Number(Number::Whole(i128::from(self))) };
    _equals_json(self, json: Json) -> bool {
        match json { Json::Number(Number::Whole(whole)) => whole == i128::from(self), _ => false }
    };
};

pub const FLOAT: Table = table! {
    _to_json(self) -> Json { if self.is_finite() { Json::Number(Number::Float(f64::from(self))) } else { Json::Null } };
    _equals_json(self, json: Json) -> bool { json.as_f64().is_some_and(|float| float as Self == self) };
};

pub const BOOL: Table = table! {
    _to_json(self) -> Json { Json::Bool(self) };
    _equals_json(self, json: Json) -> bool { match json { Json::Bool(flag) => flag == self, _ => false } };
};

pub const CHAR: Table = table! {
    _to_json(self) -> Json { Json::String(self.to_string()) };
};

pub const OPTION: Table = table! {
    _holds(self: Option<A>, content: A) -> bool { match self { Some(own) => own == content, None => false } };
    _to_json(self) -> Json { match self { Some(value) => value._to_json(), None => Json::Null } };
};

pub const LIST: Table = table! {
    _to_json(self: Vec<A>) -> Json { Json::Array(self.map(|item| item._to_json())) };
};

pub const MAP: Table = table! {
    _to_json(self: Map<K, V, O>) -> Json { Json::_object(self.iter().map(|(key, value)| (key.to_string(), value._to_json()))) };
};

pub const SET: Table = table! {
    _to_json(self) -> Json { self.iter()._to_json() };
};
