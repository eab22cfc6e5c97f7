//! Seeded mutations of a sample for each parser. Nothing may panic. `QUALCAP_FUZZ_ROUNDS` makes the run longer.

use qualcap_driver::{Cells, ReadOptions};
use qualcap_tests::random;
use rand::RngExt;

const SAMPLES: [(&str, &str); 8] = [
    ("a.yaml", include_str!("../../examples/unrelated.yaml")),
    ("a", include_str!("../../examples/rossi-matrix.yaml")),
    ("a.json", r#"{"Q": [[1, 0]], "T": [[1, 1]], "V": [[2, "1/3"]], "N": [1.5]}"#),
    ("a.csv", include_str!("../../examples/skills.csv")),
    ("a", "part;tool;time;status;cost;qty\nA;M1;1,5;yes;;1.250\nA;M2;2;no;3;\nB;M2;\"0\";x;;4\n"),
    ("a.fjs", "2 3 1.5\n2 2 1 4 2 4 1 1 6\n1 1 3 0\n"),
    ("a.cxt", "B\n\n2\n2\n\na\nb\nc\nd\nX.\n.x\n"),
    ("a", "1 0 1\n0 1 1\n"),
];
const PIECES: [&str; 20] = [
    "0",
    "1",
    "-",
    ",",
    ";",
    "\"",
    "\n",
    "\r",
    " ",
    "\t",
    "é",
    "1e39",
    "18446744073709551615",
    "n/a",
    "speed",
    "Total",
    "%",
    "/",
    "[",
    "sep=",
];

#[test]
fn no_parser_panics() {
    let rounds = std::env::var("QUALCAP_FUZZ_ROUNDS").map_or(8000, |rounds| rounds.parse().unwrap());
    let mut accepted = [0; SAMPLES.len()];
    for seed in 0..rounds {
        let (rng, sample) = (&mut random::rng(seed), seed as usize % SAMPLES.len());
        let mut bytes = SAMPLES[sample].1.as_bytes().to_vec();
        for _ in 0..rng.random_range(1..4) {
            let start = rng.random_range(0..=bytes.len());
            let end = bytes.len().min(start + [0, 1, 3, 40][rng.random_range(0..4)]);
            let piece = if rng.random_bool(0.1) {
                vec![rng.random()]
            } else {
                PIECES[rng.random_range(0..PIECES.len())].into()
            };
            bytes.splice(start..end, piece);
        }
        let mut options = ReadOptions::default();
        (options.demand_optional, options.transpose, options.cells) =
            (true, rng.random_bool(0.1), rng.random_bool(0.1).then_some(Cells::Rate));
        let outcome = std::panic::catch_unwind(|| options.read_from(&bytes[..], SAMPLES[sample].0).is_ok());
        accepted[sample] +=
            usize::from(outcome.unwrap_or_else(|_| panic!("seed {seed}: {:?}", String::from_utf8_lossy(&bytes))));
    }
    assert!(!accepted.contains(&0), "the mutations never reach the end of a parser: {accepted:?}");
}
