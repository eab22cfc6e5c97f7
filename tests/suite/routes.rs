//! The live page's routes, as version 1 had them, and what they refuse. Programs may call them, so
//! they stay.

use qualcap_tests::browser::eventually;
use qualcap_tests::cli::{Folder, qualcap};
use qualcap_tests::server::{JSON, Response, Server};
use serde_json::json;

#[test]
fn the_page_and_its_script_are_served() {
    let server = Server::start("examples/rossi.yaml");
    for (path, kind) in [("/", "text/html"), ("/live.js", "text/javascript")] {
        let response = server.get(path);
        assert!(
            response.status == 200 && response.head.contains(kind),
            "{path}: {}",
            response.head
        );
    }
}

#[test]
fn the_screen_has_its_keys() {
    let screen = Server::start("examples/rossi.yaml").get("/screen").json();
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
            server.act(change.clone()).json()["revision"],
            revision,
            "{change}"
        );
    }
    assert_eq!(server.get("/screen").json()["edited"], false);
}

#[test]
fn sorting_finding_and_paging_change_nothing() {
    let server = Server::start("examples/rossi.yaml");
    let (find, page) = (
        json!({"do": "find", "axis": 0, "value": "P1"}),
        json!({"do": "page", "axis": 1, "page": 0}),
    );
    for action in [json!({"do": "sort"}), find, page] {
        assert_eq!(server.act(action).json()["revision"], 0);
    }
}

#[test]
fn a_change_that_cannot_be_made_is_unprocessable() {
    assert_eq!(
        Server::start("examples/rossi.yaml")
            .act(json!({"do": "undo"}))
            .status,
        422
    );
}

#[test]
fn studies_are_for_the_current_revision_only() {
    let server = Server::start("examples/rossi.yaml");
    assert!(
        server
            .get("/studies?revision=0")
            .body
            .contains("What to qualify next")
    );
    assert_eq!(server.get("/studies?revision=9").status, 205);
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
        let response = server.get(&format!("/download/{name}"));
        assert!(
            response
                .head
                .contains(&format!("attachment; filename={name}"))
                && !response.body.is_empty(),
            "{name}"
        );
    }
    assert_eq!(server.get("/download/other.txt").status, 404);
}

#[test]
fn an_upload_is_read_as_its_query_says() {
    let server = Server::start("examples/rossi.yaml");
    let query = "name=grid.csv&cells=time&decimal=comma&totals=skip&sheet=&transpose=false";
    let opened = server
        .request(
            &format!("POST /open?{query}"),
            "",
            "product;demand;M1\nA;10;1,250\n",
        )
        .json();
    assert!(
        opened["views"]
            .as_str()
            .unwrap()
            .contains(r#"<strong id="makespan">12.5<"#),
        "{opened}"
    );
}

fn toggle_from(server: &Server, header: &str) -> Response {
    let opened = server.get("/screen").json()["opened"].clone();
    let body = json!({"opened": opened, "action": {"do": "toggle", "product": 0, "machine": 3}});
    server.request(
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
    assert_eq!(server.get("/screen").json()["revision"], 0);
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
        server
            .act(json!({"do": "switch", "machine": 4}))
            .body
            .contains("no such product or machine")
    );
    let stale = json!({"opened": 0, "action": {"do": "switch", "machine": 0}});
    assert!(
        server
            .request("POST /act", JSON, &stale.to_string())
            .body
            .contains("a different file")
    );
}

#[test]
fn no_name_opens_a_file() {
    let server = Server::start("examples/rossi.yaml");
    assert_eq!(server.get("/download/..%2FCargo.toml").status, 404);
    assert!(
        server
            .request("POST /open?name=examples/unrelated.yaml", "", "")
            .body
            .contains("there is no workshop here")
    );
}

#[test]
fn an_upload_past_the_limit_is_refused() {
    let server = Server::start("examples/rossi.yaml");
    assert_eq!(
        server
            .request("POST /open?name=large.csv", "", &" ".repeat((32 << 20) + 1))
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
    assert_eq!(server.get("/screen").status, 200);
}

#[test]
fn a_plant_opens_on_its_first_missed_period_and_edits_that_one() {
    let server = Server::start("examples/fab.xlsx");
    let views = |response: Response| response.json()["views"].as_str().unwrap().to_owned();
    assert!(views(server.get("/screen")).contains("<h1>W5: "));
    assert!(views(server.act(json!({"do": "period", "period": 0}))).contains("<h1>W1: "));
    server
        .act(json!({"do": "demand", "product": 0, "value": "7"}))
        .json();
    let saved = server.get("/download/workshop.yaml").body;
    assert!(saved.contains("{W1: 7, W2: 2650,"), "{saved}");
}

#[test]
fn a_port_forward_is_served_with_its_own_origin_only() {
    let server = Server::start("examples/rossi.yaml");
    let from = |origin: &str| {
        let request = format!(
            "GET /screen HTTP/1.1\r\nHost: localhost:9000\r\nOrigin: {origin}\r\nConnection: close\r\n\r\n"
        );
        server.raw(request.as_bytes())
    };
    assert!(from("http://localhost:9000").starts_with("HTTP/1.1 200"));
    for foreign in [
        "http://localhost:9001",
        "http://other.invalid:9000",
        "http://localhost.invalid:9000",
    ] {
        assert!(from(foreign).starts_with("HTTP/1.1 403"), "{foreign}");
    }
}

/// The workshop's file after some actions.
fn saved_after(actions: &[serde_json::Value]) -> String {
    let server = Server::start("examples/rossi.yaml");
    for action in actions {
        server.act(action.clone()).json();
    }
    server.get("/download/workshop.yaml").body
}

#[test]
fn tools_availability_and_grouped_digits_can_be_typed() {
    let saved = saved_after(&[
        json!({"do": "count", "machine": 0, "value": "3"}),
        json!({"do": "availability", "machine": 1, "value": "87,5 %"}),
        json!({"do": "demand", "product": 0, "value": "9,000"}),
        json!({"do": "deadline", "value": "1,250.5"}),
    ]);
    for value in [
        "count: 3",
        "availability: 0.875",
        "demand: 9000",
        "deadline: 1250.5",
    ] {
        assert!(saved.contains(value), "{value}: {saved}");
    }
}

#[test]
fn scaling_is_of_the_baseline_and_moves_typed_demands_too() {
    let saved = saved_after(&[
        json!({"do": "scale", "value": "50%"}),
        json!({"do": "demand", "product": 0, "value": "10"}),
        json!({"do": "scale", "value": "200"}),
    ]);
    assert!(
        saved.contains("P1, demand: 40,") && saved.contains("P2, demand: 44,"),
        "{saved}"
    );
}

#[test]
fn the_deadline_can_be_taken_away_and_given_again() {
    let deadline = |value| json!({"do": "deadline", "value": value});
    assert!(!saved_after(&[deadline("60"), deadline("")]).contains("deadline"));
    assert!(saved_after(&[deadline(""), deadline("70")]).contains("deadline: 70"));
}

#[test]
fn slow_studies_show_progress_and_can_be_cancelled() {
    // Each of its machines is taken down in turn, which takes far longer than a request.
    let pairs = (0..30_000).flat_map(|product| {
        [1, 7, 31].map(|step| (product, (product + step * (product / 3001 + 1)) % 3001))
    });
    let rows: String = pairs
        .map(|(product, machine)| {
            format!("P{product},M{machine},{}\n", 1 + (product * machine) % 97)
        })
        .collect();
    let folder = Folder::with(&[("large.csv", &format!("product,machine,time\n{rows}"))]);
    let server = Server::start(&format!(
        "{}/large.csv --default-demand 1 --time-limit 4000",
        folder.path().display()
    ));
    std::thread::scope(|scope| {
        let studies = scope.spawn(|| server.get("/studies?revision=0").status);
        assert!(eventually(
            || server.get("/progress").json()["task"].is_string()
        ));
        assert_eq!(server.post("/cancel", &json!({})).status, 200);
        assert_eq!(studies.join().unwrap(), 204);
    });
}

#[test]
fn a_percentage_with_a_sign_is_a_change() {
    let scaled = |value| saved_after(&[json!({"do": "scale", "value": value})]);
    assert_eq!(
        [scaled("+10%"), scaled("-10")],
        [scaled("110%"), scaled("90")]
    );
}

#[test]
fn the_verdict_on_one_period_names_the_others_that_are_missed() {
    let server = Server::start("examples/fab.xlsx");
    assert!(
        server
            .get("/screen")
            .body
            .contains(" W6 is missed too.</h1>")
    );
    assert!(
        server
            .act(json!({"do": "period", "period": 0}))
            .body
            .contains(" But W5 and W6 are missed.</h1>")
    );
}
