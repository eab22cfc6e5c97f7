//! The rules that give a title its meaning. In each list of rules, the first that holds decides.

use super::content::is_date;
use super::meaning::{Meaning, Rank};
use super::measure::{Dimension, Measure};
use super::phrase::Phrase;
use super::vocabulary::{self as words, Words};

type Reading = (Meaning, Rank);

pub(super) fn read(text: &str, phrase: &Phrase, measure: Measure) -> Reading {
    if let Some((meaning, rank)) = released(phrase) {
        return (corrected_by_unit(meaning, phrase, measure), rank);
    }
    let head = phrase.head();
    let found = thing(&head)
        .or_else(|| aside(phrase, measure))
        .or_else(|| amount(phrase, measure))
        .or_else(|| remainder(&head, text));
    found.unwrap_or((Meaning::Unknown, Rank::Loose))
}

fn first_that_holds<const N: usize>(rules: [(bool, Meaning); N]) -> Option<Meaning> {
    rules
        .into_iter()
        .find(|&(holds, _)| holds)
        .map(|(_, meaning)| meaning)
}

fn released(phrase: &Phrase) -> Option<Reading> {
    let titles: [(Meaning, Words); 14] = [
        (Meaning::Product, words::PRODUCT_TITLES),
        (Meaning::Operation, words::OPERATION_TITLES),
        (Meaning::Machine, words::MACHINE_TITLES),
        (Meaning::Demand, &["demand"]),
        (Meaning::Quantity, words::QUANTITY_TITLES),
        (Meaning::SpeedFactor, &["speedfactor"]),
        (Meaning::Speed, &["speed"]),
        (Meaning::Availability, words::AVAILABILITY_TITLES),
        (Meaning::Rate, words::RATE_TITLES),
        (Meaning::Time, words::TIME_TITLES),
        (Meaning::Status, words::STATUS_TITLES),
        (Meaning::Cost, words::COST_TITLES),
        (Meaning::Qualifiable, &["qualifiable"]),
        (Meaning::Deadline, &["deadline"]),
    ];
    let squeezed = phrase.squeezed();
    if phrase.words.first().is_some_and(|first| first == "#") {
        return None;
    }
    titles.into_iter().find_map(|(meaning, titles)| {
        let is_named = matches!(
            meaning,
            Meaning::Product | Meaning::Operation | Meaning::Machine
        );
        let fits = |rest: &str| {
            matches!(rest, "" | "s") || is_named && words::NAME_ENDINGS.contains(&rest)
        };
        titles
            .iter()
            .any(|title| squeezed.strip_prefix(title).is_some_and(fits))
            .then(|| {
                let is_own = squeezed == titles[0]
                    && !matches!(meaning, Meaning::Operation | Meaning::Quantity);
                (meaning, if is_own { Rank::Own } else { Rank::Synonym })
            })
    })
}

/// A `rate (s/pc)` is a time, and a `rate ($/h)` is a price.
fn corrected_by_unit(meaning: Meaning, phrase: &Phrase, measure: Measure) -> Meaning {
    match (meaning, measure.dimension) {
        (Meaning::Rate, _) if phrase.has(words::MONEY) => Meaning::Attribute,
        (Meaning::Rate | Meaning::Speed, Dimension::TimePerUnit | Dimension::TimePerBatch) => {
            Meaning::Time
        }
        (Meaning::Time, Dimension::UnitsPerTime) if measure.unit.is_some() => Meaning::Rate,
        (Meaning::Availability, Dimension::Time | Dimension::TimePerTime) if !measure.percent => {
            Meaning::Capacity
        }
        _ => meaning,
    }
}

/// A title that names products, machines or the like, and says nothing more.
fn thing(phrase: &Phrase) -> Option<Reading> {
    let things = [
        (Meaning::Step, words::STEP),
        (Meaning::Machine, words::MACHINE),
        (Meaning::Operation, words::OPERATION),
        (Meaning::Product, words::PRODUCT),
        (Meaning::Order, words::ORDER),
    ];
    let is_count = phrase.position(words::COUNT) == Some(0)
        && phrase.words.len() > 1
        && phrase.has(words::MACHINE);
    let is_amount = phrase.has(words::QUANTITY)
        || phrase.has(words::PERHAPS_DEMAND)
        || phrase.has(&["required"]);
    if is_count
        || is_amount
            && phrase
                .words
                .last()
                .is_some_and(|last| last.ends_with('s') || last == "required")
    {
        return None;
    }
    for (meaning, list) in things.into_iter().filter(|(_, list)| phrase.has(list)) {
        // The steps of operations, and the orders of products.
        let owner: Words = match meaning {
            Meaning::Step => words::OPERATION,
            Meaning::Operation => words::ROUTING_SHEET,
            Meaning::Order => words::ORDER_KINDS,
            _ => &[],
        };
        if phrase.is_made_of(&[list, owner, words::IDENTIFIER, words::NEUTRAL]) {
            return Some((meaning, Rank::Worded));
        } else if phrase.is_made_of(&[list, words::GROUP, words::IDENTIFIER, words::NEUTRAL]) {
            return Some((meaning, Rank::Loose));
        }
    }
    if phrase.has(words::SECOND_CHOICE)
        && phrase.is_made_of(&[words::MACHINE, words::IDENTIFIER, words::SECOND_CHOICE])
    {
        return Some((Meaning::OtherMachine, Rank::Worded));
    }
    // A corner such as "Product / Machine" names the rows first.
    let is_corner = phrase.is_made_of(&[words::PRODUCT, words::OPERATION, words::MACHINE, &["/"]]);
    let first = things
        .into_iter()
        .find(|(_, list)| phrase.position(list) == Some(0));
    first
        .filter(|_| is_corner)
        .map(|(meaning, _)| (meaning, Rank::Worded))
}

/// Words that outweigh any amount in the same title, as "lead" does in "lead time".
fn aside(phrase: &Phrase, measure: Measure) -> Option<Reading> {
    let has = |list| phrase.has(list);
    let is_numbered_step = phrase
        .words
        .get(1)
        .is_some_and(|word| word.starts_with(char::is_numeric))
        && (phrase.position(words::STEP) == Some(0)
            || phrase.position(&["op", "operation"]) == Some(0));
    let is_output = has(&["yield"]) && measure.dimension == Dimension::UnitsPerTime;
    let meaning = first_that_holds([
        (is_numbered_step, Meaning::NumberedStep),
        (has(words::NOTE), Meaning::Note),
        (
            has(words::VISITS)
                && phrase.is_made_of(&[
                    words::VISITS,
                    words::COUNT,
                    words::PER,
                    words::PIECES,
                    &["of"],
                ]),
            Meaning::Visits,
        ),
        (
            phrase.head().squeezed() == "periodlength",
            Meaning::PeriodLength,
        ),
        (has(words::MONEY) && has(words::QUALIFYING), Meaning::Cost),
        (has(words::MONEY), Meaning::Attribute),
        (
            has(words::BASE_QUANTITY) || phrase.words == ["per"],
            Meaning::BaseQuantity,
        ),
        (has(words::BATCH_SIZE), Meaning::BatchSize),
        (
            has(words::NEGATION) && (has(words::STATUS) || has(words::AVAILABILITY)),
            Meaning::Exclusion,
        ),
        (
            phrase.is_made_of(&[words::EXCLUDED, words::EXCLUDED_BESIDE]) && has(words::EXCLUDED),
            Meaning::Exclusion,
        ),
        (has(words::UNMODELLED) && !is_output, Meaning::Unmodelled),
        (has(words::OTHER_AMOUNTS), Meaning::Attribute),
    ]);
    Some((meaning?, Rank::Worded))
}

fn amount(phrase: &Phrase, measure: Measure) -> Option<Reading> {
    let (has, head) = (|list| phrase.has(list), phrase.head());
    let is_timed = measure.is_of_a_time() || has(words::TIME) && !has(&["uptime"]);
    let is_rate = measure.dimension == Dimension::UnitsPerTime;
    let is_for_one_unit = measure.dimension == Dimension::TimePerUnit;
    let counts_machines =
        has(words::MACHINE) && !phrase.is_numbered() && (has(words::COUNT) || has(words::QUANTITY));
    let is_required = has(words::REQUIRED) && !is_timed;
    let is_of_products =
        has(words::QUANTITY) || head.is_made_of(&[words::REQUIRED, words::PLANNED]);
    let may_be_demand =
        has(words::PERHAPS_DEMAND) && head.is_made_of(&[words::PERHAPS_DEMAND, words::PLANNED]);
    let meaning = first_that_holds([
        (has(&["deadline"]), Meaning::Deadline),
        (
            phrase.is_made_of(&[words::UNIT, &["of", "measure"]]) && !has(words::QUANTITY),
            Meaning::Unit,
        ),
        (
            measure.dimension == Dimension::TimePerTime,
            Meaning::Capacity,
        ),
        (has(words::EFFICIENCY), Meaning::Efficiency),
        (
            counts_machines && !is_timed && !is_rate || has(words::FLEET),
            Meaning::Count,
        ),
        (
            has(words::AVAILABILITY) && has(words::PRODUCT),
            Meaning::Attribute,
        ),
        (
            has(words::AVAILABILITY) && (is_timed || has(words::CAPACITY)) && !measure.percent,
            Meaning::Capacity,
        ),
        (
            has(words::AVAILABILITY) && !has(words::QUANTITY),
            Meaning::Availability,
        ),
        (
            has(words::DEMAND) && !is_timed || is_required && is_of_products,
            Meaning::Demand,
        ),
        (
            has(words::OPEN) && head.is_made_of(&[words::OPEN, words::QUANTITY, words::PLANNED]),
            Meaning::Demand,
        ),
        (is_required, Meaning::Attribute),
        (
            has(words::CAPACITY) && (!is_rate || measure.unit.is_none() || has(&["shifts"])),
            Meaning::Capacity,
        ),
        (has(words::SPEED) && !is_rate && !is_timed, Meaning::Speed),
        (
            is_rate || has(words::RATE) && !is_for_one_unit && !measure.percent,
            Meaning::Rate,
        ),
        (is_timed && has(words::QUALIFYING), Meaning::Attribute),
        (
            is_timed && has(words::WORKING) && measure.dimension == Dimension::Time,
            Meaning::Capacity,
        ),
        (
            is_timed && has(words::TOTAL) && !is_for_one_unit,
            Meaning::Capacity,
        ),
        (
            is_timed || head.is_made_of(&[words::TIME_INITIALS]),
            Meaning::Time,
        ),
        (has(words::QUANTITY) || may_be_demand, Meaning::Quantity),
        (
            phrase.is_made_of(&[&["count", "headcount"]]),
            Meaning::Count,
        ),
    ])?;
    Some((meaning, rank_of_amount(meaning, phrase, measure)))
}

fn rank_of_amount(meaning: Meaning, phrase: &Phrase, measure: Measure) -> Rank {
    let has = |list| phrase.has(list);
    let is_summary =
        has(words::TOTAL) || has(words::AVERAGE) || phrase.position(words::EXTREME) == Some(0);
    let is_unit_alone = phrase.words.len() == 1 && measure.unit.is_some();
    let says_time = has(words::TIME)
        || has(words::PROCESSING)
        || is_unit_alone
        || !matches!(measure.dimension, Dimension::Time | Dimension::None);
    let is_plain_quantity =
        has(words::QUANTITY) && phrase.head().is_made_of(&[words::QUANTITY, words::PLANNED]);
    match meaning {
        Meaning::Time if !says_time => Rank::ByUnit,
        Meaning::Quantity if !is_plain_quantity => Rank::Loose,
        _ if is_summary => Rank::Loose,
        _ => Rank::Worded,
    }
}

fn remainder(phrase: &Phrase, text: &str) -> Option<Reading> {
    let has = |list| phrase.has(list);
    let starts_with = |list| phrase.position(list) == Some(0);
    let is_month_or_day = (starts_with(words::MONTHS) || starts_with(words::WEEKDAYS))
        && phrase.words[1..]
            .iter()
            .all(|word| word.starts_with(char::is_numeric));
    let is_period = phrase.is_numbered() && has(words::PERIOD) || is_month_or_day || is_date(text);
    let is_row_number =
        has(words::ROW_NUMBER) && phrase.is_made_of(&[words::ROW_NUMBER, &["s", "num", "number"]]);
    let describes = [
        words::ATTRIBUTE,
        words::GROUP,
        words::IDENTIFIER,
        words::STATUS,
        &["count"],
    ]
    .into_iter()
    .any(has);
    let meaning = first_that_holds([
        (starts_with(&["unnamed"]), Meaning::RowNumber),
        (is_period, Meaning::OnePeriod),
        (phrase.is_numbered(), Meaning::Unknown),
        (is_row_number, Meaning::RowNumber),
        (
            has(words::TOTAL) || starts_with(&["#", "count", "num", "number", "no"]),
            Meaning::Total,
        ),
        (has(words::AVERAGE), Meaning::Average),
        (phrase.is_made_of(&[words::EXTREME]), Meaning::Extreme),
        (
            has(words::STATUS) && !has(words::ORDER) && !has(words::ATTRIBUTE),
            Meaning::Status,
        ),
        (has(words::FLAG) || text.ends_with('?'), Meaning::Flag),
        (
            has(words::PERIOD) && phrase.is_made_of(&[words::PERIOD, words::IDENTIFIER]),
            Meaning::Period,
        ),
        (
            describes || has(words::PERIOD) && starts_with(&["last", "next", "this", "previous"]),
            Meaning::Attribute,
        ),
    ]);
    meaning
        .filter(|&meaning| meaning != Meaning::Unknown)
        .map(|meaning| (meaning, Rank::Worded))
}
