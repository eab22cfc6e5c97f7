//! Sends a result to standard output or, atomically, to a file.

use std::fs;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use qualcap_core::text::printable;
use qualcap_driver::Answer;
use serde::Serialize;

use crate::args::{Format, Options};
use crate::exit::Failure;
use crate::text::Page;

#[derive(Clone, Copy, Serialize)]
pub struct Timing {
    pub read: f64,
    pub solve: f64,
}

#[derive(Serialize)]
struct Document<'a, T> {
    schema_version: u32,
    #[serde(flatten)]
    answer: &'a Answer<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    timing: Option<Timing>,
}

/// Writes to standard error, where a closed pipe is no reason to stop.
pub fn tell(kind: &str, message: &str) {
    for line in message.lines() {
        let _ = writeln!(io::stderr(), "{kind}: {}", printable(line));
    }
}

/// Refuses an output file that is `input`, under any name.
pub fn protect(options: &Options, input: &Path) -> Result<(), Failure> {
    let input = if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
    match (options.output.as_deref().and_then(|path| path.canonicalize().ok()), input.canonicalize()) {
        (Some(output), Ok(input)) if output == input && output.is_file() => Err(Failure::bad_input(format!(
            "{}: the result would overwrite this input; give -o another file",
            input.display()
        ))),
        _ => Ok(()),
    }
}

pub fn print<T: Serialize>(
    options: &Options,
    answer: &Answer<T>,
    timing: Option<Timing>,
    render: impl FnOnce(&mut Page),
) -> Result<(), Failure> {
    let file = options.output.as_deref().filter(|&path| path != Path::new("-"));
    let named_json = file.and_then(Path::extension).is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
    let format = options.format.unwrap_or(if named_json { Format::Json } else { Format::Text });
    let timing = timing.filter(|_| options.timing);
    answer.warnings.iter().for_each(|warning| tell("warning", warning));
    if let Some(Timing { read, solve }) = timing.filter(|_| format == Format::Text) {
        tell("timing", &format!("read {read:.4} s, solve {solve:.4} s"));
    }
    let write = |sink: &mut dyn Write| {
        let mut sink = BufWriter::new(sink);
        if format == Format::Json {
            serde_json::to_writer_pretty(&mut sink, &Document { schema_version: 1, answer, timing })?;
            writeln!(sink)?;
        } else {
            let mut page = Page::new(options.all);
            render(&mut page);
            sink.write_all(page.finish().as_bytes())?;
        }
        sink.flush()
    };
    let written = match file {
        Some(path) => replace(path, write),
        None => write(&mut io::stdout().lock()),
    };
    match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            let place = file.map_or("standard output".into(), Path::to_string_lossy);
            Err(Failure::bad_input(format!(
                "{place}: cannot be written: {}; check the folder and its free space",
                error.kind()
            )))
        }
        _ => Ok(()),
    }
}

/// Writes beside the file and renames, so that it is never seen half written. Devices and pipes are written directly.
fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return write(&mut fs::OpenOptions::new().write(true).open(path)?);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let mut draft = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    write(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|error| error.error)
}
