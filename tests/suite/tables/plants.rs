//! Routes and periods in each form that tables give them, against the plant written out by hand.

use qualcap_driver::Workshop;
use qualcap_tests::cli::{Folder, qualcap};
use qualcap_tests::yaml;

const PLANT: &str = "
time_unit: h
periods: [{name: W1, length: 168}, {name: W2, length: 168}]
machines:
  - {name: Etch, count: 3, availability: {W1: 90%, W2: 60%}}
  - {name: Spare}
operations:
  - {name: Gate, qualified: [Etch], times: {Etch: 0.2}}
  - {name: Via, qualified: [Etch, Spare], times: {Etch: 0.1, Spare: 0.1}}
products:
  - {name: MCU, demand: {W1: 500, W2: 650}, route: [{operation: Gate, visits: 2, yield: 98%}, Via]}
  - {name: Radio, demand: {W1: 0, W2: 900}, route: [Via, Via]}";

const PAIRS: &str = "Recipe,Tool,Time (h)\nGate,Etch,0.2\nVia,Etch,0.1\nVia,Spare,0.1";
const ROUTES: &str = "Product,Step,Operation,Visits,Yield\nMCU,10,Gate,2,98%\nMCU,20,Via,,\n\
                      Radio,10,Via,1,\nRadio,20,Via,1,";
const ACROSS: &str = "Product,W1,W2,Total\nMCU,500,650,1150\nRadio,0,900,900";
const DOWN: &str = "Product,Week,Qty\nMCU,W2,650\nMCU,W1,500\nRadio,W2,900";
const TOOLS: &str = "Tool,Week,Count,Availability\nEtch,W1,3,90%\nEtch,W2,3,60%\nSpare,W1,1,1\n\
                     Spare,W2,1,1";
const WHOLE: &str = "pairs.csv --routes routes.csv --demand demand.csv --machines tools.csv";

fn tables() -> Folder {
    Folder::with(&[
        ("pairs.csv", PAIRS),
        ("routes.csv", ROUTES),
        ("demand.csv", ACROSS),
        ("tools.csv", TOOLS),
    ])
}

#[track_caller]
fn read(folder: &Folder, arguments: &str) -> Workshop {
    yaml(
        &folder
            .run(&format!("convert {arguments}"))
            .shows(0, &[])
            .stdout,
    )
}

#[test]
fn periods_may_stand_across_or_down() {
    let folder = tables();
    for demand in [ACROSS, DOWN] {
        folder.write("demand.csv", demand);
        assert_eq!(
            read(&folder, &format!("{WHOLE} --deadline 168")),
            yaml(PLANT)
        );
    }
}

#[test]
fn a_period_column_adds_up_unless_each_is_to_be_planned() {
    let folder = tables();
    folder.write("demand.csv", DOWN);
    let files = "pairs.csv --routes routes.csv --demand demand.csv";
    let summed = read(&folder, files);
    assert!(summed.periods().is_empty() && *summed.products()[0].demand() == 1150.into());
    assert_eq!(
        read(&folder, &format!("{files} --by-period"))
            .periods()
            .len(),
        2
    );
}

#[test]
fn working_hours_may_differ_by_period() {
    let folder = tables();
    folder.write(
        "tools.csv",
        "Tool,Week,Hours\nEtch,W1,168\nEtch,W2,84\nSpare,W1,42\nSpare,W2,42",
    );
    let expected = PLANT
        .replace(
            "count: 3, availability: {W1: 90%, W2: 60%}",
            "availability: {W1: 1, W2: 0.5}",
        )
        .replace("{name: Spare}", "{name: Spare, availability: 0.25}");
    assert_eq!(read(&folder, WHOLE), yaml(&expected));
}

#[test]
fn one_routing_table_gives_each_step_an_operation() {
    let expected = yaml(
        "
operations:
  - {name: A/1, qualified: [M1], times: {M1: 1}}
  - {name: A/2, qualified: [M2], times: {M2: 2}}
  - {name: B/1, qualified: [M1], times: {M1: 3}}
products: [{name: A, demand: 10, route: [A/1, A/2]}, {name: B, demand: 5, route: [B/1]}]",
    );
    for (table, flags) in [
        (
            "Product,Step,Machine,Time,Demand\nA,1,M1,1,10\nA,2,M2,2,10\nB,1,M1,3,5",
            "",
        ),
        (
            "Product,Machine,Time,Demand\nA,M1,1,10\nA,M2,2,10\nB,M1,3,5",
            "--rows steps",
        ),
        (
            "Product,Step,Demand,M1,M2\nA,1,10,1,\nA,2,10,,2\nB,1,5,3,",
            "--cells time",
        ),
    ] {
        let written = qualcap(&format!("convert - {flags}"), table);
        assert_eq!(yaml(&written.shows(0, &[]).stdout), expected, "{table}");
    }
}

#[test]
fn a_plant_is_written_and_read_back_whole() {
    let folder = Folder::with(&[("plant.yaml", PLANT)]);
    for file in ["copy.yaml", "copy.json", "copy.xlsx"] {
        folder
            .run(&format!("convert plant.yaml -o {file}"))
            .shows(0, &[]);
        assert_eq!(read(&folder, file), yaml(PLANT), "{file}");
    }
    folder
        .run("convert plant.yaml -o copy.csv")
        .tells(2, &["take several tables"]);
    folder
        .run("convert plant.yaml -o copy.lp")
        .tells(2, &["choose it with --period"]);
}

#[test]
fn a_fault_in_a_table_has_its_place_and_remedy() {
    let many_weeks: String = (0..=1000).map(|week| format!("MCU,W{week},1\n")).collect();
    let mut messages = String::new();
    for (file, text) in [
        ("routes.csv", ROUTES.replace("20,Via,,", "20,Vai,,")),
        ("routes.csv", ROUTES.replace("98%", "0")),
        ("demand.csv", ACROSS.replace("Radio", "Sensor")),
        ("demand.csv", ACROSS.replace("W2", "W3")),
        ("demand.csv", format!("Product,Week,Qty\n{many_weeks}")),
    ] {
        let folder = tables();
        folder.write(file, &text);
        messages += &folder.run(&format!("solve {WHOLE}")).tells(2, &[]).stderr;
    }
    insta::assert_snapshot!(messages);
}

#[test]
fn a_fault_in_a_document_has_its_place_and_remedy() {
    let mut messages = String::new();
    for (right, wrong) in [
        ("[Via, Via]", "[Via, Vai]"),
        (", route: [Via, Via]", ""),
        ("[Via, Via]", "[]"),
        ("yield: 98%", "yield: 0"),
        ("{W1: 500, W2: 650}", "{W1: 500, W3: 650}"),
        ("{W1: 90%, W2: 60%}", "{W1: 90%}"),
    ] {
        messages += &qualcap("solve -", PLANT.replace(right, wrong))
            .tells(2, &[])
            .stderr;
    }
    insta::assert_snapshot!(messages);
}
