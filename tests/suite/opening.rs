//! Opening files on the live page, over plain requests.

use std::fs;

use qualcap_tests::cli::{Folder, qualcap, root};
use qualcap_tests::server::Server;
use serde_json::{Value, json};

const GRID: &str = "product,demand,M1,M2\nA,10,2,4\n";
const TABLES: [(&str, &str); 3] = [
    ("orders.csv", "part,qty,Extra\nA,30,1\nB,10,1\n"),
    ("matrix.csv", "part,L1,L2\nA,x,\nB,x,x\n"),
    ("lines.csv", "machine,Extra\nL1,3\nL2,1\n"),
];

fn send(server: &Server, name: &str, text: &str) -> Value {
    server
        .request(&format!("POST /files?name={name}&adds=true"), "", text)
        .json()
}

fn step(server: &Server, step: Value) -> Value {
    server.post("/step", &step).json()
}

fn opening(screen: &Value) -> &str {
    screen["opening"].as_str().unwrap()
}

fn makespan(screen: &Value) -> &str {
    let (_, rest) = screen["views"]
        .as_str()
        .unwrap()
        .split_once(r#"id="makespan">"#)
        .unwrap();
    rest.split('<').next().unwrap()
}

/// With `Extra` as the count in one table, and left out in the other.
fn with_three_tables() -> Server {
    let server = Server::start("");
    for (name, text) in TABLES {
        send(&server, name, text);
    }
    step(
        &server,
        json!({"do": "role", "sheet": 2, "value": "machines"}),
    );
    step(
        &server,
        json!({"do": "role", "sheet": 2, "column": 1, "value": "count"}),
    );
    step(
        &server,
        json!({"do": "role", "sheet": 0, "column": 2, "value": "ignore"}),
    );
    server
}

#[test]
fn with_no_file_there_is_a_welcome_and_nothing_to_change() {
    let server = Server::start("");
    assert!(opening(&server.get("/screen").json()).contains("Drop a workbook here"));
    assert_eq!(server.act(json!({"do": "reset"})).status, 422);
    assert_eq!(server.get("/download/report.html").status, 422);
}

#[test]
fn a_flag_about_a_file_needs_one() {
    qualcap("serve --deadline 5", "").tells(2, &["<FILE>"]);
}

#[test]
fn the_examples_are_those_of_the_manual_and_open() {
    let server = Server::start("");
    for file in fs::read_dir(root().join("crates/workspace/assets/examples")).unwrap() {
        let name = file.as_ref().unwrap().file_name().into_string().unwrap();
        assert!(
            fs::read(file.unwrap().path()).unwrap()
                == fs::read(root().join("examples").join(&name)).unwrap(),
            "{name}"
        );
        let screen = step(&server, json!({"do": "example", "name": name}));
        assert!(screen["opening"].is_null() && screen["views"].as_str().unwrap().contains(&name));
    }
}

#[test]
fn a_doubt_is_one_question_with_a_button_for_each_answer() {
    let server = Server::start("");
    let asked = send(&server, "grid.csv", GRID);
    assert_eq!(opening(&asked).matches(r#"id="answer-"#).count(), 2);
    assert!(!opening(&asked).contains("--cells") && !opening(&asked).contains(r#"id="solve""#));

    step(
        &server,
        json!({"do": "set", "setting": "cells", "value": "rate"}),
    );
    step(&server, json!({"do": "take_back"}));
    step(
        &server,
        json!({"do": "set", "setting": "cells", "value": "time"}),
    );
    assert_eq!(makespan(&step(&server, json!({"do": "solve"}))), "13.34");
}

#[test]
fn no_setting_names_a_file() {
    let server = Server::start("");
    send(&server, "grid.csv", GRID);
    let demand = json!({"do": "set", "setting": "demand", "value": "examples/rossi-demands.csv"});
    assert_eq!(server.post("/step", &demand).status, 422);
}

#[test]
fn several_tables_are_read_together_and_a_role_is_for_one_of_them() {
    assert_eq!(
        makespan(&step(&with_three_tables(), json!({"do": "solve"}))),
        "10"
    );
}

#[test]
fn their_layout_serves_the_command_line_and_the_page() {
    let layout = with_three_tables().get("/download/layout.yaml").body;
    let folder = Folder::with(&TABLES);
    folder.write("layout.yaml", &layout);
    folder
        .run("solve matrix.csv --demand orders.csv --machines lines.csv --layout layout.yaml")
        .shows(0, &["done in 10."]);

    let server = Server::start("");
    for (name, text) in TABLES.into_iter().chain([("layout.yaml", layout.as_str())]) {
        send(&server, name, text);
    }
    assert_eq!(makespan(&step(&server, json!({"do": "solve"}))), "10");
}

#[test]
fn roles_can_be_reviewed_after_solving() {
    let server = with_three_tables();
    step(&server, json!({"do": "solve"}));
    step(&server, json!({"do": "review"}));
    step(
        &server,
        json!({"do": "role", "sheet": 2, "value": "ignore"}),
    );
    assert_eq!(makespan(&step(&server, json!({"do": "solve"}))), "30");
}

#[test]
fn a_review_that_changes_nothing_keeps_the_edits() {
    let server = with_three_tables();
    step(&server, json!({"do": "solve"}));
    server.act(json!({"do": "scale", "value": "200"})).json();
    step(&server, json!({"do": "review"}));
    assert_eq!(makespan(&step(&server, json!({"do": "solve"}))), "20");
}

#[test]
fn weeks_that_are_added_up_are_offered_apart() {
    let server = Server::start("");
    send(&server, "matrix.csv", "part,L1\nA,x\n");
    let read = send(&server, "demand.csv", "part,week,qty\nA,W1,3\nA,W2,4\n");
    assert!(opening(&read).contains(r#"id="by-period""#));
    step(
        &server,
        json!({"do": "set", "setting": "by_period", "value": "true"}),
    );
    assert_eq!(makespan(&step(&server, json!({"do": "solve"}))), "4");
}
