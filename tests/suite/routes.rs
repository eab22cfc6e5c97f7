//! The live page's routes, as version 1 had them, and what they refuse. Programs may call them, so
//! they stay.

use qualcap_tests::cli::qualcap;
use qualcap_tests::server::Server;
use serde_json::{Value, json};

const JSON: &str = "Content-Type: application/json\r\n";

struct Response {
    status: u16,
    head: String,
    body: String,
}

fn ask(server: &Server, request: &str, headers: &str, body: &str) -> Response {
    let response = server.ask(request, headers, body.as_bytes());
    let (head, body) = response.split_once("\r\n\r\n").unwrap();
    Response {
        status: head.split(' ').nth(1).unwrap().parse().unwrap(),
        head: head.to_lowercase(),
        body: body.to_owned(),
    }
}

fn get(server: &Server, path: &str) -> Response {
    ask(server, &format!("GET {path}"), "", "")
}

#[track_caller]
fn screen(response: Response) -> Value {
    assert_eq!(response.status, 200, "{}", response.body);
    serde_json::from_str(&response.body).unwrap()
}

fn act(server: &Server, action: Value) -> Response {
    let opened = screen(get(server, "/screen"))["opened"].clone();
    ask(
        server,
        "POST /act",
        JSON,
        &json!({"opened": opened, "action": action}).to_string(),
    )
}

#[test]
fn the_page_and_its_script_are_served() {
    let server = Server::start("examples/rossi.yaml");
    for (path, kind) in [("/", "text/html"), ("/live.js", "text/javascript")] {
        let response = get(&server, path);
        assert!(
            response.status == 200 && response.head.contains(kind),
            "{path}: {}",
            response.head
        );
    }
}

#[test]
fn the_screen_has_its_keys() {
    let screen = screen(get(&Server::start("examples/rossi.yaml"), "/screen"));
    assert_eq!(
        [&screen["revision"], &screen["can_undo"], &screen["edited"]],
        [&json!(0), &json!(false), &json!(false)]
    );
    assert!(
        screen["opened"].is_u64() && screen["views"].is_string() && screen["proof"].is_string()
    );
}

#[test]
fn each_change_is_a_revision() {
    let server = Server::start("examples/rossi.yaml");
    let changes = [
        json!({"do": "toggle", "product": 0, "machine": 3}),
        json!({"do": "apply", "pairs": [[1, 0], [1, 1], [1, 2], [1, 3]]}),
        json!({"do": "switch", "machine": 2}),
        json!({"do": "demand", "product": 0, "value": "7"}),
        json!({"do": "deadline", "value": "80"}),
        json!({"do": "undo"}),
        json!({"do": "reset"}),
    ];
    for (revision, change) in (1..).zip(changes) {
        assert_eq!(
            screen(act(&server, change.clone()))["revision"],
            revision,
            "{change}"
        );
    }
    assert_eq!(screen(get(&server, "/screen"))["edited"], false);
}

#[test]
fn sorting_finding_and_paging_change_nothing() {
    let server = Server::start("examples/rossi.yaml");
    let (find, page) = (
        json!({"do": "find", "axis": 0, "value": "P1"}),
        json!({"do": "page", "axis": 1, "page": 0}),
    );
    for action in [json!({"do": "sort"}), find, page] {
        assert_eq!(screen(act(&server, action))["revision"], 0);
    }
}

#[test]
fn a_change_that_cannot_be_made_is_unprocessable() {
    assert_eq!(
        act(&Server::start("examples/rossi.yaml"), json!({"do": "undo"})).status,
        422
    );
}

#[test]
fn studies_are_for_the_current_revision_only() {
    let server = Server::start("examples/rossi.yaml");
    assert!(
        get(&server, "/studies?revision=0")
            .body
            .contains("What to qualify next")
    );
    assert_eq!(get(&server, "/studies?revision=9").status, 205);
}

#[test]
fn four_files_can_be_downloaded() {
    let server = Server::start("examples/rossi.yaml");
    for name in [
        "report.html",
        "workshop.yaml",
        "workshop.csv",
        "workshop.xlsx",
    ] {
        let response = get(&server, &format!("/download/{name}"));
        assert!(
            response
                .head
                .contains(&format!("attachment; filename={name}"))
                && !response.body.is_empty(),
            "{name}"
        );
    }
    assert_eq!(get(&server, "/download/other.txt").status, 404);
}

#[test]
fn an_upload_is_read_as_its_query_says() {
    let server = Server::start("examples/rossi.yaml");
    let query = "name=grid.csv&cells=time&decimal=comma&totals=skip&sheet=&transpose=false";
    let opened = screen(ask(
        &server,
        &format!("POST /open?{query}"),
        "",
        "product;demand;M1\nA;10;1,250\n",
    ));
    assert!(
        opened["views"]
            .as_str()
            .unwrap()
            .contains(r#"<strong id="makespan">12.5<"#),
        "{opened}"
    );
}

fn toggle_from(server: &Server, header: &str) -> Response {
    let opened = screen(get(server, "/screen"))["opened"].clone();
    let body = json!({"opened": opened, "action": {"do": "toggle", "product": 0, "machine": 3}});
    ask(
        server,
        "POST /act",
        &format!("{JSON}{header}\r\n"),
        &body.to_string(),
    )
}

#[test]
fn only_this_computer_is_served() {
    let server = Server::start("examples/rossi.yaml");
    let response =
        server.raw(b"GET / HTTP/1.1\r\nHost: other.invalid\r\nConnection: close\r\n\r\n");
    assert!(server.address.starts_with("127.0.0.1:"));
    assert!(response.starts_with("HTTP/1.1 403"), "{response}");
}

#[test]
fn only_its_own_page_may_change_anything() {
    let server = Server::start("examples/rossi.yaml");
    for foreign in [
        "Origin: http://other.invalid",
        "Origin: null",
        "Origin: http://127.0.0.1:1",
        "Sec-Fetch-Site: cross-site",
    ] {
        assert_eq!(toggle_from(&server, foreign).status, 403, "{foreign}");
    }
    assert_eq!(screen(get(&server, "/screen"))["revision"], 0);
    assert!(
        toggle_from(&server, &format!("Origin: http://{}", server.address))
            .body
            .contains("any 71 extra")
    );
}

#[test]
fn an_action_for_another_file_is_refused() {
    let server = Server::start("examples/rossi.yaml");
    assert!(
        act(&server, json!({"do": "switch", "machine": 4}))
            .body
            .contains("no such product or machine")
    );
    let stale = json!({"opened": 0, "action": {"do": "switch", "machine": 0}});
    assert!(
        ask(&server, "POST /act", JSON, &stale.to_string())
            .body
            .contains("a different file")
    );
}

#[test]
fn no_name_opens_a_file() {
    let server = Server::start("examples/rossi.yaml");
    assert_eq!(get(&server, "/download/..%2FCargo.toml").status, 404);
    assert!(
        ask(&server, "POST /open?name=examples/unrelated.yaml", "", "")
            .body
            .contains("there is no workshop here")
    );
}

#[test]
fn an_upload_past_the_limit_is_refused() {
    let server = Server::start("examples/rossi.yaml");
    assert_eq!(
        ask(
            &server,
            "POST /open?name=large.csv",
            "",
            &" ".repeat((32 << 20) + 1)
        )
        .status,
        413
    );
}

#[test]
fn a_request_that_never_ends_is_dropped() {
    let server = Server::start("examples/rossi.yaml --time-limit 1");
    let without_body = format!(
        "POST /open HTTP/1.1\r\nHost: {}\r\nContent-Length: 9\r\n\r\n",
        server.address
    );
    assert!(
        server
            .raw(without_body.as_bytes())
            .starts_with("HTTP/1.1 408")
    );
    assert_eq!(server.raw(b"GET / HTTP/1.1\r\n"), "");
}

#[test]
fn a_port_that_is_taken_is_said_to_be() {
    let server = Server::start("examples/rossi.yaml");
    let port = server.address.rsplit(':').next().unwrap();
    qualcap(&format!("serve examples/rossi.yaml --port {port}"), "")
        .tells(2, &["choose another with --port"]);
}

#[test]
fn a_time_limit_may_be_longer_than_any_clock() {
    let server = Server::start("examples/rossi.yaml --time-limit 1e19");
    assert_eq!(get(&server, "/screen").status, 200);
}

#[test]
fn a_plant_opens_on_its_first_missed_period_and_edits_that_one() {
    let server = Server::start("examples/fab.xlsx");
    let views = |response| screen(response)["views"].as_str().unwrap().to_owned();
    assert!(views(get(&server, "/screen")).contains("<h1>W5: "));
    assert!(views(act(&server, json!({"do": "period", "period": 0}))).contains("<h1>W1: "));
    screen(act(
        &server,
        json!({"do": "demand", "product": 0, "value": "7"}),
    ));
    let saved = get(&server, "/download/workshop.yaml").body;
    assert!(saved.contains("{W1: 7, W2: 2650,"), "{saved}");
}
