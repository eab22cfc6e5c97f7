//! A result's JSON as tables, so that spreadsheets and JSON cannot differ: a summary, and a table
//! for each list of rows.

use std::collections::BTreeMap;

use serde_json::{Map, Value as Json};

use super::sheet::{Sheet, Value};

/// The lists that are a command's answer and may be empty, with the columns they start with.
const ANSWERS: [(&str, &[&str]); 4] = [
    ("add", &["product", "machine"]),
    ("options", &["add", "cost"]),
    ("plan", &["product", "machine", "time", "quantity"]),
    ("rectangles", &["products", "machines"]),
];

/// A name, a pair as `P:M`, or tools as `M+2`.
fn in_a_list(item: &Json) -> String {
    let product = item["product"].as_str().or(item["operation"].as_str());
    match (item.as_str(), product, item["machine"].as_str()) {
        (Some(name), ..) => name.to_owned(),
        (_, Some(product), Some(machine)) => format!("{product}:{machine}"),
        (_, _, Some(machine)) if item["count"].is_u64() => format!("{machine}+{}", item["count"]),
        _ => item.to_string(),
    }
}

fn scalar(json: &Json) -> Value {
    match json {
        Json::Null => Value::Empty,
        Json::Number(number) => Value::Number(number.to_string()),
        Json::String(text) => Value::text(text),
        Json::Array(items) => {
            Value::Text(items.iter().map(in_a_list).collect::<Vec<_>>().join("; "))
        }
        other => Value::Text(other.to_string()),
    }
}

/// A computed number's value and fraction. The fraction is bracketed, or a spreadsheet would make a
/// date of it.
fn number(json: &Json) -> Option<[Value; 2]> {
    let exact = json
        .get("exact")?
        .as_str()
        .filter(|exact| exact.len() <= 1000);
    Some([
        scalar(&json["value"]),
        exact.map_or(Value::Empty, |exact| Value::Text(format!("({exact})"))),
    ])
}

fn summarise(key: &str, json: &Json, rows: &mut Vec<Vec<Value>>) {
    match (number(json), json) {
        (Some([value, exact]), _) => rows.push(vec![Value::text(key), value, exact]),
        (_, Json::Object(fields)) => fields
            .iter()
            .for_each(|(field, value)| summarise(&format!("{key}.{field}"), value, rows)),
        (_, Json::Array(items)) => items.iter().for_each(|item| summarise(key, item, rows)),
        _ => rows.push(vec![Value::text(key), scalar(json), Value::Empty]),
    }
}

fn are_rows(items: &[Json]) -> bool {
    items.first().is_some_and(Json::is_object)
}

fn table(name: &str, items: &[Json]) -> Sheet {
    let mut keys: Vec<&String> = Vec::new();
    for key in items.iter().filter_map(Json::as_object).flat_map(Map::keys) {
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    // A computed number has a second column, for its fraction.
    let mut sheet = Sheet::new(name, []);
    sheet.rows.resize(1 + items.len(), Vec::new());
    for key in keys {
        let is_computed = items.iter().any(|item| number(&item[key]).is_some());
        let titles = [Value::text(key), Value::Text(format!("{key}_exact"))];
        let cells =
            |item: &Json| number(&item[key]).unwrap_or_else(|| [scalar(&item[key]), Value::Empty]);
        let column = [titles].into_iter().chain(items.iter().map(cells));
        for (row, [value, exact]) in sheet.rows.iter_mut().zip(column) {
            row.push(value);
            row.extend(is_computed.then_some(exact));
        }
    }
    sheet
}

/// A row for each period, and then a table for each of their lists, with a column for the period.
fn tables_by_period(periods: &[Json]) -> Vec<Sheet> {
    let mut rows = Vec::new();
    let mut lists = BTreeMap::<&String, Vec<Json>>::new();
    for period in periods {
        let mut row = Map::new();
        for (key, json) in period.as_object().into_iter().flatten() {
            match json {
                Json::Array(items) if are_rows(items) => {
                    for item in items {
                        let mut dated =
                            Map::from_iter([("period".to_owned(), period["name"].clone())]);
                        dated.extend(item.as_object().cloned().unwrap_or_default());
                        lists.entry(key).or_default().push(dated.into());
                    }
                }
                Json::Object(fields) if json.get("exact").is_none() => {
                    let is_plain = |json: &Json| !json[0].is_object();
                    for (field, value) in fields.iter().filter(|(_, value)| is_plain(value)) {
                        row.insert(format!("{key}.{field}"), value.clone());
                    }
                }
                _ => _ = row.insert(key.clone(), json.clone()),
            }
        }
        rows.push(Json::Object(row));
    }
    let list = |(key, items): (&String, Vec<Json>)| table(&format!("{key}_by_period"), &items);
    [table("periods", &rows)]
        .into_iter()
        .chain(lists.into_iter().map(list))
        .collect()
}

/// A set's pairs and then its tools, so that one table has all that it costs.
fn whole_set(document: &Json) -> Vec<Json> {
    let lists = ["add", "buy"]
        .into_iter()
        .filter_map(|key| document[key].as_array());
    lists.flatten().cloned().collect()
}

/// The summary comes first.
pub fn tables_of(document: &Json) -> Vec<Sheet> {
    let mut summary = Sheet::new("summary", ["key", "value", "exact"].map(Value::text));
    let mut tables = Vec::new();
    for (key, json) in document.as_object().into_iter().flatten() {
        let answer = ANSWERS.iter().find(|(name, _)| name == key);
        match json.as_array() {
            _ if key == "add" && !whole_set(document).is_empty() => {
                tables.push(table(key, &whole_set(document)))
            }
            Some(periods) if are_rows(periods) && key == "periods" => {
                tables.extend(tables_by_period(periods))
            }
            Some(items) if are_rows(items) => tables.push(table(key, items)),
            // An empty answer must not make CSV show another table instead.
            Some(_) if let Some((_, titles)) = answer => {
                tables.push(Sheet::new(key, titles.iter().copied().map(Value::text)))
            }
            _ => summarise(key, json, &mut summary.rows),
        }
    }
    tables.insert(0, summary);
    tables
}
