//! What each command prints, whole. Only built-in backends answer, so that no plugin's version
//! shows.

use qualcap_tests::cli::qualcap;

const STRANDED: &str = "{Q: [[1, 0], [0, 0], [0, 0]], N: [4, 5, 6], tau: 20}";
const STRANDED_AND_OPEN: &str = "{Q: [[1, 0], [0, 0], [0, 0]], N: [4, 5, 6]}";
const TIED: &str = "{Q: [[1, 0, 0], [0, 1, 0]], N: [6, 6], tau: 8}";
const TOO_SOON: &str = "
periods: [{name: W1, length: 10}, {name: W2, length: 10}]
machines: [{name: A}, {name: B}]
products: [{name: x, demand: 15, qualified: [A], lead_times: {B: 1}}]";
const FULL: &str = "{Q: [[1]], N: [4], tau: 6}";
const OPEN: &str = "{Q: [[1, 1], [0, 1]], N: [6, 2]}";

/// The exit code and both streams.
fn transcript(arguments: &str, input: &str) -> String {
    let outcome = qualcap(arguments, input);
    let whole = format!(
        "$ qualcap {arguments}\nexit {}\n--- standard output\n{}--- standard error\n{}",
        outcome.code, outcome.stdout, outcome.stderr
    );
    whole.replace(env!("CARGO_PKG_VERSION"), "VERSION")
}

/// The sections of a report, without its style sheet.
fn page(arguments: &str, input: &str) -> String {
    let whole = transcript(arguments, input);
    let (before, rest) = whole.split_once("<style>").unwrap();
    let lines = [before, rest.split_once("</style>").unwrap().1].concat();
    lines
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}

macro_rules! snapshots {
    ($show:ident: $($name:ident: $arguments:literal $(< $input:ident)?,)*) => {$(
        #[test]
        fn $name() {
            let shown = $show($arguments, ["", $($input)?].last().unwrap());
            insta::assert_snapshot!(shown);
        }
    )*};
}

snapshots! { transcript:
    analyze: "analyze examples/rossi.yaml",
    analyze_late: "analyze examples/rossi.yaml --deadline 10",
    analyze_without_deadline: "analyze -" < OPEN,
    analyze_one_unit_late: "analyze - --deadline 3" < FULL,
    analyze_stranded: "analyze -" < STRANDED,
    analyze_edited: "analyze examples/rossi.yaml --add P1:M4 --set-count M2=2",
    analyze_workbook: "analyze examples/litho.xlsx",
    analyze_plant: "analyze examples/fab.xlsx",
    analyze_one_period: "analyze examples/fab.xlsx --period W1",
    sensitivity_of_a_plant: "sensitivity examples/fab.xlsx",
    simulate_a_plant: "simulate examples/fab.xlsx --cv 0.1 --samples 100",
    mrz_of_a_plant: "mrz examples/fab.xlsx --facets",
    analyze_unrelated: "analyze examples/unrelated.yaml --backend microlp",
    analyze_unrelated_late: "analyze examples/unrelated.yaml --backend microlp --deadline 1",
    analyze_as_json: "analyze examples/rossi.yaml --format json",
    analyze_as_csv: "analyze examples/rossi.yaml --format csv --table machines",
    solve: "solve examples/rossi.yaml",
    robustness: "robustness examples/rossi.yaml --method mrz",
    robustness_too_low: "robustness examples/rossi.yaml --min-robustness 100",
    robustness_without_deadline: "robustness -" < OPEN,
    robustness_of_unrelated_by_rectangles: "robustness examples/unrelated.yaml --method mrz --backend microlp",
    solve_by_an_enumerator: "solve examples/unrelated.yaml --backend nourine-raynaud",
    mrz: "mrz examples/rossi.yaml",
    mrz_facets: "mrz examples/rossi.yaml --facets",
    mrz_cut_short: "mrz - --invert --limit 1" < OPEN,
    compare: "compare examples/rossi.yaml examples/rossi-alternative.yaml --scenarios examples/rossi-demands.csv",
    sensitivity: "sensitivity examples/rossi.yaml",
    simulate: "simulate examples/rossi.yaml --cv 0.2 --samples 200",
    qualify_rank: "qualify examples/rossi.yaml --backend microlp",
    qualify_rank_tied: "qualify - --backend microlp" < TIED,
    qualify_rank_stranded: "qualify - --backend microlp" < STRANDED,
    qualify_target: "qualify examples/rossi.yaml --target-robustness 100 --backend microlp",
    qualify_out_of_reach: "qualify examples/rossi.yaml --target-robustness 9999 --backend microlp",
    qualify_budget: "qualify examples/rossi.yaml --budget 2 --backend microlp",
    qualify_frontier: "qualify examples/rossi.yaml --frontier --backend microlp",
    qualify_periods: "qualify examples/fab.xlsx --meet-deadline --backend microlp",
    qualify_outages: "qualify examples/fab.xlsx --meet-deadline --survive-outage --backend microlp",
    qualify_too_soon: "qualify - --meet-deadline --backend microlp" < TOO_SOON,
    qualify_frontier_with_tools: "qualify - --frontier --tool-cost 3 --backend microlp" < TIED,
    check: "check examples/rossi.yaml --backend native",
    inspect: "inspect examples/skills.csv",
    convert: "convert examples/rossi.yaml",
    help: "--help",
    help_of_qualify: "qualify --help",
    help_of_simulate: "simulate --help",
    help_of_mrz: "mrz --help",
}

snapshots! { page:
    report: "report examples/rossi.yaml --backend microlp",
    report_of_a_plant: "report examples/fab.xlsx --backend microlp",
    report_late: "report examples/rossi.yaml --deadline 15 --backend microlp",
    report_edited: "report examples/rossi.yaml --add P1:M4 --backend microlp",
    report_without_deadline: "report - --backend microlp" < OPEN,
    report_fully_qualified: "report - --backend microlp" < FULL,
    report_tied: "report - --backend microlp" < TIED,
    report_stranded_without_deadline: "report - --backend microlp" < STRANDED_AND_OPEN,
    report_stranded: "report - --backend microlp" < STRANDED,
}

#[test]
fn backends() {
    let outcome = qualcap("backends", "");
    let built_in: Vec<_> = outcome
        .stdout
        .lines()
        .filter(|line| line.ends_with("built in"))
        .collect();
    insta::assert_snapshot!(built_in.join("\n"));
}
