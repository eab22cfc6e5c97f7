//! The named form, with a line for each machine, operation and product. YAML's flow style and JSON
//! differ only in quotes.

use qualcap_core::{MachineId, Period, Product, ProductId, Rational, Step, Workshop};

use super::{prefers_rates, spelt};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Yaml,
    Json,
}

/// Keys with their values as written. One with no value is left out.
type Fields = Vec<(&'static str, Option<String>)>;

fn joined(items: impl Iterator<Item = String>, separator: &str) -> String {
    items.collect::<Vec<_>>().join(separator)
}

pub(super) fn write(workshop: &Workshop, syntax: Syntax) -> String {
    let writer = Writer { workshop, syntax };
    let deadline = workshop
        .deadline()
        .filter(|_| workshop.periods().is_empty());
    let operations = workshop
        .operations()
        .iter()
        .filter(|_| workshop.has_routes());
    let top = writer.fields(vec![
        ("version", Some("1".to_owned())),
        (
            "time_unit",
            workshop
                .time_unit()
                .map(|unit| writer.text(&unit.to_string())),
        ),
        (
            "quantity_unit",
            workshop.quantity_unit().map(|unit| writer.text(unit)),
        ),
        ("deadline", deadline.map(|deadline| writer.number(deadline))),
        (
            "periods",
            writer.lines(
                workshop
                    .periods()
                    .iter()
                    .map(|period| writer.period(period)),
            ),
        ),
        (
            "machines",
            writer.lines(workshop.machine_ids().map(|id| writer.machine(id))),
        ),
        (
            "operations",
            writer.lines(operations.map(|operation| writer.operation(operation))),
        ),
        (
            "products",
            writer.lines(workshop.product_ids().map(|id| writer.product(id))),
        ),
    ]);
    match syntax {
        Syntax::Json => format!("{{\n  {}\n}}\n", joined(top, ",\n  ")),
        Syntax::Yaml => joined(top, "\n").replace(": \n", ":\n") + "\n",
    }
}

struct Writer<'a> {
    workshop: &'a Workshop,
    syntax: Syntax,
}

impl Writer<'_> {
    fn text(&self, text: &str) -> String {
        let is_reserved = ["null", "true", "false", "yes", "no", "on", "off", "y", "n"]
            .contains(&text.to_lowercase().as_str());
        let is_plain = text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
        if self.syntax == Syntax::Yaml && is_plain && !is_reserved {
            return text.to_owned();
        }
        // These escapes mean the same in both; YAML would fold or refuse the characters themselves.
        let escaped = text.chars().map(|c| match c {
            '"' | '\\' => format!("\\{c}"),
            _ if c.is_control()
                || matches!(
                    c,
                    '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
                ) =>
            {
                format!("\\u{:04x}", u32::from(c))
            }
            _ => c.to_string(),
        });
        format!("\"{}\"", escaped.collect::<String>())
    }

    fn number(&self, value: &Rational) -> String {
        match spelt(value) {
            fraction if self.syntax == Syntax::Json && fraction.contains('/') => {
                self.text(&fraction)
            }
            plain => plain,
        }
    }

    fn unless_one(&self, value: &Rational) -> Option<String> {
        (*value != Rational::ONE).then(|| self.number(value))
    }

    fn fields(&self, fields: Fields) -> impl Iterator<Item = String> {
        let given = fields
            .into_iter()
            .filter_map(|(key, value)| Some((key, value?)));
        given.map(|(key, value)| format!("{}: {value}", self.text(key)))
    }

    fn map(&self, fields: Fields) -> String {
        format!("{{{}}}", joined(self.fields(fields), ", "))
    }

    /// `None` if there are no items.
    fn lines(&self, items: impl Iterator<Item = Fields>) -> Option<String> {
        let mut lines = items.map(|fields| self.map(fields)).peekable();
        lines.peek()?;
        Some(match self.syntax {
            Syntax::Json => format!("[\n    {}\n  ]", joined(lines, ",\n    ")),
            Syntax::Yaml => format!("\n  - {}", joined(lines, "\n  - ")),
        })
    }

    fn by_name<'n>(&self, entries: impl Iterator<Item = (&'n str, Rational)>) -> String {
        let entries =
            entries.map(|(name, value)| format!("{}: {}", self.text(name), self.number(&value)));
        format!("{{{}}}", joined(entries, ", "))
    }

    fn by_machine(
        &self,
        entries: &[(MachineId, Rational)],
        shown: fn(&Rational) -> Rational,
    ) -> String {
        self.by_name(
            entries
                .iter()
                .map(|(id, value)| (&**self.workshop.machine(*id).name(), shown(value))),
        )
    }

    /// `None` unless the value differs between periods.
    fn by_period(&self, value: impl Fn(&Period) -> Rational) -> Option<String> {
        let periods = self.workshop.periods();
        let varies = periods
            .windows(2)
            .any(|pair| value(&pair[0]) != value(&pair[1]));
        varies.then(|| {
            self.by_name(
                periods
                    .iter()
                    .map(|period| (&**period.name(), value(period))),
            )
        })
    }

    fn machines(&self, ids: &[MachineId]) -> String {
        let names = ids
            .iter()
            .map(|&id| self.text(self.workshop.machine(id).name()));
        format!("[{}]", joined(names, ", "))
    }

    fn period(&self, period: &Period) -> Fields {
        vec![
            ("name", Some(self.text(period.name()))),
            ("length", period.length().map(|length| self.number(length))),
        ]
    }

    fn machine(&self, id: MachineId) -> Fields {
        let machine = self.workshop.machine(id);
        let availabilities = self.by_period(|period| period.availability(id).clone());
        let counts = self.by_period(|period| period.count(id).into());
        vec![
            ("name", Some(self.text(machine.name()))),
            ("speed", self.unless_one(machine.speed())),
            (
                "availability",
                availabilities.or(self.unless_one(machine.availability())),
            ),
            ("count", counts.or(self.unless_one(&machine.count().into()))),
            ("efficiency", self.unless_one(machine.efficiency())),
            (
                "tool_cost",
                machine.tool_cost().map(|cost| self.number(cost)),
            ),
        ]
    }

    fn operation(&self, operation: &Product) -> Fields {
        [
            vec![("name", Some(self.text(operation.name())))],
            self.pairs(operation),
        ]
        .concat()
    }

    fn product(&self, id: ProductId) -> Fields {
        let product = self.workshop.product(id);
        let demands = self.by_period(|period| period.demand(id).clone());
        let mut fields = vec![
            ("name", Some(self.text(product.name()))),
            ("demand", demands.or(Some(self.number(product.demand())))),
        ];
        if self.workshop.has_routes() {
            let steps = self.workshop.route(id).iter().map(|step| self.step(step));
            fields.push(("route", Some(format!("[{}]", joined(steps, ", ")))));
        } else {
            fields.extend(self.pairs(product));
        }
        fields
    }

    fn step(&self, step: &Step) -> String {
        let name = self.text(self.workshop.operation(step.operation()).name());
        match (
            self.unless_one(step.visits()),
            self.unless_one(step.yield_share()),
        ) {
            (None, None) => name,
            (visits, share) => self.map(vec![
                ("operation", Some(name)),
                ("visits", visits),
                ("yield", share),
            ]),
        }
    }

    fn pairs(&self, product: &Product) -> Fields {
        let paces = match product.times() {
            Some(times) if prefers_rates(times.iter().map(|(_, time)| time)) => {
                ("rates", Some(self.by_machine(times, Rational::recip)))
            }
            times => (
                "times",
                times.map(|times| self.by_machine(times, Rational::clone)),
            ),
        };
        let if_any = |entries: &[_]| {
            (!entries.is_empty()).then(|| self.by_machine(entries, Rational::clone))
        };
        vec![
            ("speed_factor", self.unless_one(product.speed_factor())),
            ("qualified", Some(self.machines(product.qualified()))),
            (
                "qualifiable",
                product.qualifiable().map(|ids| self.machines(ids)),
            ),
            paces,
            ("costs", if_any(product.costs())),
            ("lead_times", if_any(product.lead_times())),
        ]
    }
}
