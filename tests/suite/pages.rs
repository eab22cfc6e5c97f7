//! The report, and the live page in a real browser.

use std::fs;

use qualcap_tests::browser::{ALL, Browser, ENTER, RIGHT, eventually};
use qualcap_tests::cli::{qualcap, root};
use qualcap_tests::server::Server;
use qualcap_tests::sheets::{sheet, xlsx};

const HOSTILE: &str = r#"
deadline: 10
machines: [{name: "<img src=x onerror=alert(1)>"}, {name: "M'\"&amp;"}]
products:
  - {name: "</script><b>", demand: 9, qualified: ["<img src=x onerror=alert(1)>"]}
  - {name: "</svg></title>", demand: 1, qualified: ["M'\"&amp;"]}
"#;

#[test]
fn a_planner_clicks_types_undoes_uploads_and_downloads() {
    let (folder, original) = (
        tempfile::tempdir().unwrap(),
        fs::read(root().join("examples/rossi.yaml")).unwrap(),
    );
    let (server, browser) = (
        Server::start("examples/rossi.yaml"),
        Browser::start(folder.path()),
    );
    let robustness_is = |value: &str| {
        let shown = || browser.evaluate("document.getElementById('robustness')?.innerText");
        assert!(
            eventually(|| shown() == value),
            "the robustness is {}, not {value}",
            shown()
        );
    };
    browser.open(&format!("http://{}/", server.address));
    robustness_is("9.83");
    browser.click("[aria-label^='P1 on M4']");
    robustness_is("71");
    browser.sees(".tiles", "baseline 9.83");
    browser.click("#undo");
    robustness_is("9.83");

    // By keyboard alone: to the first cell, and across to M4.
    browser.open(&format!("http://{}/", server.address));
    robustness_is("9.83");
    browser.tab_to(".matrix button");
    browser.press(&format!("{} ", RIGHT.repeat(3)));
    robustness_is("71");
    browser.types(":focus", "\u{e009}z");
    robustness_is("9.83");

    browser.sees("#actions:not([aria-busy])", "P1 on M4");
    browser.click("#apply-0");
    robustness_is("71");
    // Leaving a field sends it, and its answer must not take away the cell that is being pressed.
    browser.types("#demand-2", &format!("{ALL}49"));
    browser.click_slowly("#cell-3-1");
    robustness_is("101");
    browser.sees(
        "#changes",
        "set the demand for P3 to 49 and qualify P4 on M2",
    );
    browser.types("#deadline", &format!("{ALL}40{ENTER}"));
    robustness_is("71");
    browser.click("#up-2");
    browser.sees("#findings", "No running machine is qualified for P3");
    browser.click("#up-2");
    robustness_is("71");
    for name in ["workshop.yaml", "result.xlsx", "report.html"] {
        browser.click("#downloads summary");
        browser.click(&format!("[data-download='{name}']"));
        assert!(
            eventually(|| folder.path().join(name).exists()),
            "{name} did not arrive"
        );
    }
    let saved = folder.path().join("workshop.yaml");
    qualcap(&format!("robustness {}", saved.display()), "")
        .shows(0, &["Any 71 extra units still meet the deadline of 40"]);
    assert_eq!(browser.console(), Vec::<serde_json::Value>::new());

    // What is refused changes nothing, and the browser logs only the refusal's status.
    browser.types("#deadline", &format!("{ALL}soon{ENTER}"));
    browser.sees("#message", "deadline: `soon`");
    let upload = |name: &str, text: &str| {
        fs::write(folder.path().join(name), text).unwrap();
        browser.types("#file", folder.path().join(name).to_str().unwrap());
    };
    upload("bad.csv", "product,demand,M1\nP1,many,1\n");
    browser.sees("#question", "`many`");
    browser.click("#close");
    robustness_is("71");
    assert!(
        browser
            .console()
            .iter()
            .all(|entry| entry["message"].as_str().unwrap().contains("status of 422"))
    );

    upload("hostile.yaml", HOSTILE);
    browser.sees(".matrix", "</script><b>");
    browser.sees("#actions:not([aria-busy])", "</script><b> on M'\"&amp;");
    assert_eq!(
        browser.evaluate("document.querySelectorAll('img, main script').length"),
        0
    );
    browser.click("#undo");
    robustness_is("71");

    browser.open(&format!(
        "file://{}",
        folder.path().join("report.html").display()
    ));
    browser.sees("#changes", "qualify P1 on M4");
    assert!(
        browser.console().is_empty()
            && fs::read(root().join("examples/rossi.yaml")).unwrap() == original
    );
}

/// Its column of tools has a title that says nothing, so at first each machine is one tool.
fn etch_area() -> Vec<u8> {
    xlsx(&[
        sheet(
            "Times",
            "Minutes per wafer\n\nRecipe,<i>E1</i>,E2,Notes\nGate,6,,new\nVia,4,2,\nPad,,1,",
        ),
        sheet("Tools", "Tool ID,Uptime %,Nbr\n<i>E1</i>,90,2\nE2,80,1"),
        sheet(
            "Routes",
            "Product,Step,Recipe\nA,10,Gate\nA,20,Via\nB,10,Gate\nB,20,Pad",
        ),
        sheet(
            "Starts",
            "Product,WW01,WW02,WW03\nA,900,1500,1000\nB,800,1700,900",
        ),
    ])
}

#[test]
fn a_planner_drops_a_workbook_corrects_a_role_and_mends_a_week_by_keyboard() {
    let folder = tempfile::tempdir().unwrap();
    let workbook = folder.path().join("etch.xlsx");
    fs::write(&workbook, etch_area()).unwrap();
    let (server, browser) = (Server::start(""), Browser::start(folder.path()));
    let press = |selector: &str, keys: &str| {
        browser.tab_to(selector);
        browser.press(keys);
    };
    browser.open(&format!("http://{}/", server.address));
    browser.sees("#opening", "Drop a workbook here");
    browser.drop_files(&[&workbook]);

    browser.sees("#ready", "2 machines, 4 qualified pairs");
    // A closed menu sends its first letter's choice at once, and is redrawn before the next.
    press("[aria-label^='Role of Nbr']", &format!("{ENTER}cou{ENTER}"));
    browser.sees("#ready", "2 machines (3 tools)");
    press("#setting-deadline", &format!("168 h{ENTER}"));
    browser.sees("#ready label", "Deadline");
    press("#layout", ENTER);
    assert!(eventually(|| folder.path().join("layout.yaml").exists()));
    press("#solve", ENTER);

    // 3,200 wafers of 6 minutes, on two tools that are up for 90% of 10,080.
    browser.sees(
        "#verdict h1",
        "WW02: <i>E1</i> runs at 105.8%. The deadline is missed",
    );
    browser.sees("#actions:not([aria-busy])", "Add 1 tool to");
    let is_on_first_screen = |id| {
        browser.evaluate(&format!(
            "document.getElementById('{id}').getBoundingClientRect().bottom <= 900"
        ))
    };
    assert_eq!(
        ["verdict", "usage", "actions", "risk"].map(is_on_first_screen),
        [true; 4]
    );
    press("#period-0", ENTER);
    browser.sees("#verdict h1", "WW01: ");
    browser.click(".heat .over");
    browser.sees("#verdict h1", "WW02: ");
    press("#tool-0", ENTER);
    browser.sees("#verdict h1", "The deadline is met");
    assert_eq!(
        browser.evaluate("document.querySelectorAll('.heat .over, .name i, h1 i').length"),
        0
    );

    browser.types("#demand-0", &format!("{ALL}9,000{ENTER}"));
    browser.sees("#changes", "set the demand for A to 9000 in WW02");
    assert_eq!(
        browser.evaluate("document.getElementById('verdict').getBoundingClientRect().top >= 0"),
        true
    );
    assert_eq!(browser.console(), Vec::<serde_json::Value>::new());

    let arguments = format!(
        "analyze {0}/etch.xlsx --layout {0}/layout.yaml --deadline 168h",
        folder.path().display()
    );
    qualcap(&arguments, "").shows(0, &["105.8% on <i>E1</i>"]);
}

#[test]
fn the_report_holds_every_view_and_needs_nothing_else() {
    let report = qualcap("report examples/rossi.yaml", "");
    report.shows(
        0,
        &[
            "with room for any 9.83 extra units",
            "4 products that cannot use 1 other machine",
            "exactly 1141/24",
            "exactly 59/6",
        ],
    );
    report.shows(0, &["robustness 9.83", "strands P3", "P1 on M4", "1141/6"]);
    assert_eq!(report.stdout.matches("class=\"limit top").count(), 1);
    let hostile = qualcap("report -", HOSTILE);
    for foreign in [
        "<script",
        "<img",
        "<b></b>",
        "</svg></title>",
        "http:",
        "https:",
    ] {
        assert!(!hostile.stdout.contains(foreign), "{foreign}");
    }
    for (workshop, code, words) in [
        (
            "{Q: [[1, 0], [0, 1]], N: [9, 1], tau: 6}",
            0,
            "cheapest way to meet the deadline",
        ),
        (
            "{Q: [[1, 0], [0, 0]], N: [9, 1], tau: 6}",
            1,
            "cannot be made",
        ),
        ("{Q: [[1]], N: [0]}", 0, "can be done in 0"),
        ("{Q: [[1]], N: [0], tau: 0}", 0, "nothing to spare"),
        (
            "{Q: [[1, 0, 0], [0, 1, 0]], N: [5, 5], tau: 6}",
            0,
            "No single addition helps",
        ),
    ] {
        let page = qualcap("report -", workshop)
            .shows(code, &[words])
            .stdout
            .clone();
        assert!(
            !page.contains("NaN") && !page.contains("inf%"),
            "{workshop}"
        );
    }
    qualcap("report examples/rossi.yaml -o report.pdf", "").tells(2, &["-o report.html"]);
    qualcap("analyze -", &report.stdout).tells(2, &["this is a web page"]);
}

#[test]
fn a_large_report_is_a_summary() {
    let rows = (0..3000).map(|row| {
        (0..60)
            .map(|column| u8::from(column == row % 60 || column == row % 7))
            .collect::<Vec<_>>()
    });
    let report = qualcap(
        "report -",
        format!(
            "{{Q: {:?}, N: {:?}, tau: 60}}",
            rows.collect::<Vec<_>>(),
            [1; 3000]
        ),
    );
    report.shows(
        0,
        &[
            "1 to 24 of 3,000 products",
            "1 to 32 of 60 machines",
            "Not shown: 48 more machines",
        ],
    );
    assert!(report.stdout.len() < 300_000);
}
