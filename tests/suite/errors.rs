//! Errors have parts, and each front end words the remedy for itself.

use std::time::Duration;

use qualcap_driver::{
    Control, Driver, ErrorKind, FaultKind, Method, ReadError, ReadOptions, Remedy, Setting, Stopped,
};
use qualcap_tests::cli::qualcap;
use qualcap_tests::server::Server;
use qualcap_tests::yaml;

/// Its numbers could be times or rates.
const GRID: &str = "product,demand,M1,M2\nA,10,2,3\n";

fn refusal(options: &ReadOptions, text: &str) -> ReadError {
    options.read_from(text.as_bytes(), "shop.csv").unwrap_err()
}

#[test]
fn a_fault_has_its_place_and_the_settings_that_would_settle_it() {
    let error = refusal(&ReadOptions::default(), GRID);
    let [fault] = error.faults() else {
        panic!("{error}")
    };
    assert_eq!(
        (fault.kind(), fault.place()),
        (FaultKind::Settings, "shop.csv, row 2, column C")
    );
    assert_eq!(
        fault.settings().collect::<Vec<_>>(),
        [
            (Setting::Cells, Some("time")),
            (Setting::Cells, Some("rate"))
        ]
    );
}

#[test]
fn a_missing_file_is_told_from_a_wrong_one() {
    let options = ReadOptions::default();
    let errors = [
        options.read("no such file.csv").unwrap_err(),
        refusal(&options, "product,demand,M1\nA,-1,x\n"),
    ];
    assert_eq!(
        errors.map(|error| error.faults()[0].kind()),
        [FaultKind::Unreadable, FaultKind::Content]
    );
}

#[test]
fn the_library_names_its_own_options() {
    let message = refusal(&ReadOptions::default(), GRID).to_string();
    assert!(
        message.contains("`cells` as \"time\"") && !message.contains("--"),
        "{message}"
    );
}

#[test]
fn a_programs_wording_reaches_errors_and_warnings() {
    let mut options = ReadOptions::default();
    options.wording = Some(|setting, value| format!("{}={value:?}", setting.name()));
    assert!(
        refusal(&options, GRID)
            .to_string()
            .contains("cells=Some(\"time\")")
    );
    let loaded = options
        .read_from(&b"product,demand,M1\nGrav\xfcre,1,x\n"[..], "shop.csv")
        .unwrap();
    assert!(
        loaded.warnings[0].ends_with("encoding=None"),
        "{:?}",
        loaded.warnings
    );
}

#[test]
fn the_command_line_names_a_flag() {
    qualcap("solve -", GRID).tells(2, &["pass --cells time or --cells rate"]);
}

#[test]
fn the_live_page_names_a_field_of_its_form() {
    let response = Server::start("examples/rossi.yaml")
        .request("POST /open?name=shop.csv", "", GRID)
        .body;
    assert!(response.contains("“Numbers in a grid: time”"), "{response}");
}

#[test]
fn a_question_that_needs_a_deadline_says_so_by_its_remedy() {
    let (driver, shop) = (Driver::default(), yaml("{Q: [[1]], N: [1]}"));
    let error = driver
        .under(&Control::default())
        .robustness(&shop, Method::Flow)
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.remedy()),
        (ErrorKind::Invalid, Some(Remedy::GiveDeadline))
    );
    assert_eq!(
        error.worded(|_| "type one".to_owned()),
        "this needs a deadline; type one"
    );
}

#[test]
fn the_limit_of_one_call_leaves_the_driver_free() {
    let (driver, shop) = (Driver::default(), yaml("{Q: [[1]], N: [1]}"));
    let error = driver
        .under(&Control::default().with_time_limit(Duration::ZERO))
        .solve(&shop)
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Stopped(Stopped::TimeLimit));
    assert!(driver.solve(&shop).is_ok());
}

#[test]
fn each_kind_of_fault_has_its_code() {
    let usual = ReadOptions::default();
    let nested = "[".repeat(100);
    for (code, name, text) in [
        ("syntax", "a.yaml", "products: [{"),
        ("invalid", "a.yaml", "{Q: [[1]], N: [-1]}"),
        ("undecided", "a.csv", "product,demand,M1,M2\nA,6,2,3"),
        ("content", "a.csv", "product,machine,demand\nA,M1,-5"),
        ("limit", "a.yaml", &nested),
    ] {
        assert_eq!(
            usual.read_from(text.as_bytes(), name).unwrap_err().faults()[0].code(),
            code,
            "{text}"
        );
    }
    let missing = usual.read("no such file.yaml").unwrap_err();
    assert_eq!(missing.faults()[0].code(), "unreadable");
}

/// The last has a name that reads like a remedy.
#[test]
fn every_fix_settles_its_fault() {
    for text in [
        "product,demand,M1,M2\nA,6,2,3",
        "product;machine;demand\nA;M1;1,250",
        "product,machine,demand\nA “x”; pass --sheet,M1,5\nTotal,M1,5",
    ] {
        let fixes = refusal(&ReadOptions::default(), text).faults()[0].fixes();
        assert_eq!(fixes.len(), 2, "{text}: {fixes:?}");
        for fix in fixes {
            let mut options = ReadOptions::default();
            options.apply(&fix).unwrap();
            assert!(
                options.read_from(text.as_bytes(), "a.csv").is_ok(),
                "{fix:?}"
            );
        }
    }
}
