//! What a title can mean, and how surely.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    Product,
    /// A product by itself, and a step beside one.
    Operation,
    Step,
    /// "Step 2", as one of several columns.
    NumberedStep,
    /// How often a step is passed.
    Visits,
    Order,
    Machine,
    /// "Backup machine".
    OtherMachine,
    Demand,
    /// A demand beside products, and a count beside machines.
    Quantity,
    Count,
    Time,
    Rate,
    Unit,
    Speed,
    SpeedFactor,
    Availability,
    Efficiency,
    /// Time or output that is not for one unit: "hours per day", "total time".
    Capacity,
    Status,
    /// A status whose "yes" says no: "Blocked", "Not qualified".
    Exclusion,
    Cost,
    Qualifiable,
    Deadline,
    /// A column that names periods.
    Period,
    /// "WW02" or "March", as one of several columns.
    OnePeriod,
    PeriodLength,
    Note,
    RowNumber,
    Flag,
    Total,
    Average,
    /// "Max", which is a name too.
    Extreme,
    BatchSize,
    /// The number of units that a time is for.
    BaseQuantity,
    /// Set-ups, scrap and the like.
    Unmodelled,
    Attribute,
    Unknown,
}

/// How sure a meaning is, from the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    /// Only its unit speaks for it, as in "Lathe (min)".
    ByUnit,
    /// It has other words that may change the meaning.
    Loose,
    Worded,
    /// A released title.
    Synonym,
    /// The role's own name.
    Own,
}
