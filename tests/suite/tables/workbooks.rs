//! Workbooks are read as they are seen.

use qualcap_driver::ReadOptions;
use qualcap_tests::cli::qualcap;
use qualcap_tests::sheets::{archive, load, ods_cell, ods_of, sheet, workbook};
use qualcap_tests::yaml;
use rust_xlsxwriter::{Format, Formula, Worksheet};

/// A workbook of one sheet, after `change`.
fn changed(text: &str, change: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut book = workbook(&[sheet("Shop", text)]);
    change(book.worksheet_from_index(0).unwrap());
    book.save_to_buffer().unwrap()
}

#[test]
fn hidden_rows_and_columns_are_read_with_a_warning() {
    let book = changed("product,demand,M1,M2\nA,2,x,x\nB,4,x,x", |sheet| {
        sheet
            .set_row_hidden(2)
            .unwrap()
            .set_column_hidden(3)
            .unwrap();
    });
    qualcap("solve -", book).shows(0, &["done in 3."]).tells(
        0,
        &[
            "hidden rows were read like the others: 3",
            "hidden columns were read like the others: D",
        ],
    );
}

#[test]
fn merged_titles_and_headings_are_no_data() {
    let book = changed("\nproduct,demand,M1\n\nA,2,x", |sheet| {
        sheet
            .merge_range(0, 0, 0, 2, "Product", &Format::new())
            .unwrap();
        sheet
            .merge_range(2, 0, 2, 2, "Small parts", &Format::new())
            .unwrap();
    });
    assert_eq!(
        load(book, &ReadOptions::default()).workshop,
        yaml("products: [{name: A, demand: 2, qualified: [M1]}]")
    );
}

#[test]
fn a_time_of_day_format_shows_a_duration() {
    let book = changed("part,tool,qty,time (min)\nA,M1,3,", |sheet| {
        sheet
            .write_with_format(
                1,
                3,
                80.0 / 86_400.0,
                &Format::new().set_num_format("mm:ss"),
            )
            .unwrap();
    });
    qualcap("solve -", book).shows(0, &["done in 4 min."]);
}

#[test]
fn a_percentage_format_is_not_divided_again() {
    let book = changed("part,tool,qty,Uptime %\nA,M1,3,50\nA,M2,3,", |sheet| {
        sheet
            .write_with_format(2, 3, 0.25, &Format::new().set_num_format("0%"))
            .unwrap();
    });
    qualcap("solve -", book).shows(0, &["done in 4."]);
}

#[test]
fn a_formulas_zero_beside_computed_ones_is_taken_with_a_warning() {
    let book = changed("product,demand,M1\nA,,x\nB,,x", |sheet| {
        sheet
            .write(1, 1, Formula::new("=1+1").set_result("2"))
            .unwrap()
            .write(2, 1, Formula::new("=1-1"))
            .unwrap();
    });
    qualcap("solve -", book)
        .shows(0, &["done in 2."])
        .tells(0, &["row 3, column B: `0` is a formula's saved value"]);
}

#[test]
fn a_typed_number_keeps_all_its_digits() {
    let book = changed("product,demand,M1\nA,0.30000000000000004,x", |_| {});
    assert_eq!(
        load(book, &ReadOptions::default()).workshop,
        yaml("products: [{name: A, demand: 0.30000000000000004, qualified: [M1]}]")
    );
}

#[test]
fn an_ods_cell_shows_neither_its_comment_nor_what_it_covers() {
    let titles = ["product", "demand", "time", "machine"]
        .map(ods_cell)
        .concat();
    let name = "<table:table-cell \
                table:number-rows-spanned='2'><office:annotation><text:p>ask</text:p></office:\
                annotation><text:p>R<text:s/>&amp; D</text:p></table:table-cell>";
    let covered = "<table:covered-table-cell><text:p>old</text:p></table:covered-table-cell>";
    let rest = |machine| {
        format!(
            "{}<table:table-cell office:time-value='PT01H30M00S'/>{}",
            ods_cell("2"),
            ods_cell(machine)
        )
    };
    let rows = [
        titles,
        format!("{name}{}", rest("M1")),
        format!("{covered}{}", rest("M2")),
    ];
    let rows = rows
        .map(|cells| format!("<table:table-row>{cells}</table:table-row>"))
        .concat();
    assert_eq!(
        load(
            ods_of(&format!(
                "<table:table table:name='Shop'>{rows}</table:table>"
            )),
            &ReadOptions::default()
        )
        .workshop,
        yaml(
            "{time_unit: h, products: [{name: R & D, demand: 2, qualified: [M1, M2], times: {M1: \
             1.5, M2: 1.5}}]}"
        )
    );
}

#[test]
fn an_archive_that_unpacks_past_the_limit_is_refused() {
    let mut bomb = archive([("xl/workbook.xml", &b"x"[..])]);
    let directory = bomb
        .windows(4)
        .position(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    bomb[directory + 27] = 0x7f;
    qualcap("solve -", bomb).tells(2, &["unpacks to more than the limit"]);
}
