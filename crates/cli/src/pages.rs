//! What `report` and `serve` share.

use std::path::Path;
use std::time::Duration;

use qualcap_report::html::{File, State};

use crate::input::{Baseline, Input, Read, STANDARD_INPUT};

/// For each of a report's studies, and for each request to the live page.
pub const TIME_LIMIT: Duration = Duration::from_secs(30);

/// A page is handed round, so it names the file without its folders.
fn label(file: &Path) -> String {
    let name = file.file_name().filter(|&name| name != "-");
    name.map_or(STANDARD_INPUT.into(), |name| {
        name.to_string_lossy().into_owned()
    })
}

/// The file as it was read, with the what-if edits apart.
pub fn state(
    input: &Input,
    Read {
        workshop,
        source,
        before,
    }: Read,
) -> State {
    let Baseline { workshop, edits } = before.unwrap_or(Baseline {
        workshop,
        edits: Vec::new(),
    });
    State::new(
        File {
            name: label(&input.files.file),
            workshop,
            source,
        },
        edits,
    )
}
