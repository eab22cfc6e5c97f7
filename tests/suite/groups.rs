//! Groups of tools, efficiency and units of time, through every command.

use qualcap_driver::{Driver, Edit, MachineSpec, ProductSpec, Rational, TimeUnit, Workshop};
use qualcap_tests::cli::qualcap;
use qualcap_tests::{edited, exact, random};

const SHOP: &str = "
time_unit: min
deadline: 2h
machines: [{name: Etch, count: 3, efficiency: 50%}, {name: Spare}]
products:
  - {name: A, demand: 45, qualified: [Etch], times: {Etch: 2, Spare: 4}}
  - {name: B, demand: 10, qualified: [Spare], times: {Spare: 3}}
";

/// The same workshop, with each group written out as its tools.
fn tool_by_tool(shop: &Workshop) -> Workshop {
    let tools = |id| {
        (0..shop.machine(id).count())
            .map(move |tool| (id, format!("{} {tool}", shop.machine(id).name())))
    };
    let tools: Vec<_> = shop.machine_ids().flat_map(tools).collect();
    let mut builder = Workshop::builder(tools.iter().map(|(id, name)| {
        MachineSpec::new(name).availability(shop.machine(*id).availability().clone())
    }));
    for (id, product) in shop.product_ids().zip(shop.products()) {
        let own = || {
            tools
                .iter()
                .filter(|(machine, _)| product.is_qualified(*machine))
        };
        let times = own().map(|(machine, name)| {
            (
                name.as_str(),
                shop.running_time(id, *machine).unwrap() / shop.machine(*machine).efficiency(),
            )
        });
        builder.product(
            ProductSpec::new(product.name(), product.demand().clone())
                .qualified(own().map(|(_, name)| name.as_str()))
                .times(times),
        );
    }
    builder.build().unwrap()
}

#[test]
fn a_group_is_its_tools_and_an_outage_takes_one() {
    let driver = Driver::default();
    for seed in (0..160).filter(|seed| seed % 4 != 3) {
        let shop = random::with_groups(&random::workshop(seed, false), seed);
        let [grouped, written_out] =
            [&shop, &tool_by_tool(&shop)].map(|shop| driver.sensitivity(shop).unwrap().result);
        assert_eq!(
            exact(&grouped.bottleneck.makespan),
            exact(&written_out.bottleneck.makespan),
            "seed {seed}"
        );
        for outage in &grouped.outages {
            let one_tool = written_out
                .outages
                .iter()
                .find(|other| *other.machine == format!("{} 0", outage.machine))
                .unwrap();
            assert_eq!(
                exact(&outage.makespan),
                exact(&one_tool.makespan),
                "seed {seed}"
            );
        }
        assert_eq!(
            grouped.single_machine.len(),
            written_out.single_machine.len(),
            "seed {seed}"
        );
    }
}

#[test]
fn another_unit_scales_the_times_and_keeps_the_robustness() {
    for seed in (0..60).filter(|seed| seed % 4 != 3) {
        let shop = edited(
            &random::workshop(seed, seed % 2 == 0),
            Edit::SetDeadline(20.into()),
        );
        let hours = edited(&shop, Edit::SetTimeUnit(TimeUnit::Hour));
        let minutes = edited(&hours, Edit::SetTimeUnit(TimeUnit::Minute));
        let [hours, minutes] =
            [hours, minutes].map(|shop| Driver::default().figures(&shop).unwrap().result);
        assert_eq!(
            exact(&hours.makespan).map(|time| time * Rational::from(60)),
            exact(&minutes.makespan),
            "seed {seed}"
        );
        assert_eq!(
            exact(&hours.robustness),
            exact(&minutes.robustness),
            "seed {seed}"
        );
    }
}

#[test]
fn json_has_the_unit_the_count_and_the_utilisation() {
    let found = qualcap("analyze - --format json", SHOP)
        .shows(0, &[])
        .json();
    let etch = &found["machines"][0];
    assert_eq!(
        (&found["time_unit"], &found["deadline"]["exact"]),
        (&"min".into(), &"120".into())
    );
    assert_eq!(
        (
            &etch["count"],
            &etch["load"]["exact"],
            &etch["utilisation"]["exact"]
        ),
        (&3.into(), &"60".into(), &"1/2".into())
    );
    assert!(qualcap("solve examples/rossi.yaml --format json", "").json()["time_unit"].is_null());
}

#[test]
fn a_count_can_be_edited_and_a_group_taken_down() {
    qualcap("solve - --set-count Etch=2", SHOP).shows(
        0,
        &["set the number of tools in Etch to 2", "done in 90 min."],
    );
    qualcap("solve - --down Etch", SHOP).shows(1, &["No running machine is qualified for A"]);
    qualcap("sensitivity -", SHOP).shows(0, &["Etch (1 of 3) 75.0% 90"]);
    qualcap("solve -", SHOP.replace("count: 3", "count: 2.5"))
        .tells(2, &[":4:", "not a whole number"]);
}

#[test]
fn a_deadline_is_converted_to_the_unit_of_the_times() {
    qualcap("robustness - --deadline 1.5h", SHOP).shows(0, &["deadline of 90 min."]);
    qualcap("robustness - --deadline 3 --time-unit h", SHOP)
        .shows(0, &["done in 1 h.", "deadline of 3 h."]);
    qualcap("robustness examples/rossi.yaml --deadline 168h", "")
        .tells(2, &["the times have none", "--time-unit"]);
    qualcap(
        "robustness examples/rossi.yaml --deadline 2d --time-unit h",
        "",
    )
    .shows(0, &["deadline of 48 h."]);
    qualcap("solve -", SHOP.replace("time_unit: min", "")).tells(2, &["add `time_unit`"]);
}

#[test]
fn workshops_are_compared_in_one_unit() {
    let folder = tempfile::tempdir().unwrap();
    let hours = folder.path().join("hours.tsv").display().to_string();
    qualcap(&format!("convert - --time-unit h -o {hours}"), SHOP).shows(0, &[]);
    for deadline in ["", "--deadline 100"] {
        let found = qualcap(&format!("compare - {hours} {deadline} --format json"), SHOP)
            .shows(0, &[])
            .json();
        let [first, second] = [0, 1].map(|at| &found["configurations"][at]);
        assert_eq!(
            (&first["makespan"], &first["robustness"]),
            (&second["makespan"], &second["robustness"])
        );
    }
}

#[test]
fn a_grid_has_no_product_or_machine_called_after_a_field() {
    let convert = "convert - --cells time --default-demand 1";
    let with_row = qualcap(convert, "product,A,B\nx,2,3\ntool_cost,8,5").stdout;
    assert!(with_row.contains("{name: B, tool_cost: 5}"), "{with_row}");
    assert!(!with_row.contains("name: tool_cost"), "{with_row}");

    let with_column = qualcap(convert, "product,Lathe,Mill,costpertool\nx,2,,8\ny,,3,5");
    assert!(
        with_column.stderr.contains("was left out") && !with_column.stdout.contains("costpertool"),
        "{with_column:#?}"
    );
}
