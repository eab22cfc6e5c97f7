//! The host's side of the interface, inside the worker: loads a library and calls it.

use std::error::Error;
use std::ffi::{CString, c_void};
use std::path::Path;
use std::slice::from_raw_parts;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use qualcap_core::lp::{Column, LinearProgram, LpSolution, LpStatus};
use qualcap_core::mrz::BitMatrix;

use crate::wire::Reply;
use crate::{abi, platform};

pub(crate) struct Loaded(pub abi::Table);

/// Whether the driver has asked the present solve to end.
pub(crate) static INTERRUPTED: AtomicBool = AtomicBool::new(false);

extern "C" fn interrupted() -> i32 {
    INTERRUPTED.load(Ordering::Relaxed).into()
}

fn outcome(values: &mut [f64]) -> abi::Outcome {
    abi::Outcome {
        size: size_of::<abi::Outcome>(),
        objective: f64::NAN,
        bound: f64::NEG_INFINITY,
        values: values.as_mut_ptr(),
        message: [0; 512],
    }
}

fn failure(status: i32, outcome: &abi::Outcome) -> Reply {
    let text = String::from_utf8_lossy(
        outcome
            .message
            .split(|&byte| byte == 0)
            .next()
            .unwrap_or_default(),
    );
    Reply::Failed(
        status,
        if text.is_empty() {
            format!("it returned the status {status}")
        } else {
            text.into_owned()
        },
    )
}

impl Loaded {
    pub fn open(path: &Path) -> Result<Self, String> {
        // SAFETY: loading runs foreign code, which is what this process is for.
        let library = unsafe { platform::open_library(path) }.map_err(|error| {
            let reason = error
                .source()
                .map_or(error.to_string(), ToString::to_string);
            format!(
                "it cannot be loaded as a library ({reason}); rebuild it, or install what it \
                     links"
            )
        })?;
        // Never unloaded: thread-local destructors outlive dlclose.
        let library = Box::leak(Box::new(library));
        // SAFETY: this is the symbol's type in the header.
        let init = unsafe {
            library
                .get::<unsafe extern "C" fn(u32, *mut abi::Table) -> i32>(b"qualcap_plugin_init\0")
        };
        let init = init.map_err(
            |_| "it does not export qualcap_plugin_init; build it against qualcap_plugin.h",
        )?;
        // A plugin of a later version may fill a longer table before its version can be seen.
        let empty = || abi::Table {
            size: size_of::<abi::Table>(),
            abi_version: 0,
            capabilities: 0,
            solve: None,
            enumerate: None,
        };
        let mut room: [abi::Table; 16] = std::array::from_fn(|_| empty());
        // SAFETY: the table is valid for the call.
        let status = unsafe { init(abi::VERSION, room.as_mut_ptr()) };
        let [table, ..] = room;
        let offers = |capability| table.capabilities & capability != 0;
        if status != 0 {
            Err(format!(
                "it refused to start, with the status {status}; see its own documentation"
            ))
        } else if table.abi_version != abi::VERSION {
            Err(format!(
                "it has ABI version {}, and this qualcap speaks version {}; rebuild it against \
                 this qualcap_plugin.h",
                table.abi_version,
                abi::VERSION
            ))
        } else if offers(abi::LP) && table.solve.is_none()
            || offers(abi::RECTANGLES) && table.enumerate.is_none()
        {
            Err(
                "it declares a capability and gives no function for it; fill in the table"
                    .to_owned(),
            )
        } else {
            Ok(Self(table))
        }
    }

    pub fn solve(
        &self,
        program: &LinearProgram,
        limit: Option<Duration>,
        options: &[(String, String)],
    ) -> Reply {
        let Some(solve) = self.0.solve else {
            return Reply::Failed(abi::UNSUPPORTED, "it solves no linear programs".to_owned());
        };
        let per_column =
            |field: fn(&Column) -> f64| program.columns().iter().map(field).collect::<Vec<_>>();
        let cost = per_column(|c| c.cost);
        let lower = per_column(|c| c.lower);
        let upper = per_column(|c| c.upper);
        let integer: Vec<_> = program
            .columns()
            .iter()
            .map(|column| u8::from(column.integer))
            .collect();
        let (row_lower, row_upper): (Vec<_>, Vec<_>) = program
            .rows()
            .iter()
            .map(|row| (row.lower, row.upper))
            .unzip();
        let (entry_column, entry_value): (Vec<_>, Vec<_>) = program
            .rows()
            .iter()
            .flat_map(|row| row.entries.iter().copied())
            .unzip();
        let mut row_start = vec![0];
        program
            .rows()
            .iter()
            .for_each(|row| row_start.push(row_start[row_start.len() - 1] + row.entries.len()));
        let texts = options.iter().map(|(name, value)| {
            CString::new(name.as_str())
                .ok()
                .zip(CString::new(value.as_str()).ok())
        });
        let Some(texts) = texts.collect::<Option<Vec<_>>>() else {
            return Reply::Failed(
                abi::BAD_OPTION,
                "an option holds a NUL character; remove it".to_owned(),
            );
        };
        let (names, settings): (Vec<_>, Vec<_>) = texts
            .iter()
            .map(|(name, value)| (name.as_ptr(), value.as_ptr()))
            .unzip();
        let raw = abi::Program {
            size: size_of::<abi::Program>(),
            columns: cost.len(),
            rows: row_lower.len(),
            cost: cost.as_ptr(),
            lower: lower.as_ptr(),
            upper: upper.as_ptr(),
            integer: integer.as_ptr(),
            row_lower: row_lower.as_ptr(),
            row_upper: row_upper.as_ptr(),
            row_start: row_start.as_ptr(),
            entry_column: entry_column.as_ptr(),
            entry_value: entry_value.as_ptr(),
            start: program.start().map_or(std::ptr::null(), <[f64]>::as_ptr),
            time_limit: limit.map_or(f64::INFINITY, |limit| limit.as_secs_f64()),
            options: texts.len(),
            option_name: names.as_ptr(),
            option_value: settings.as_ptr(),
            interrupted,
        };
        let mut values = vec![f64::NAN; cost.len()];
        let mut outcome = outcome(&mut values);
        // SAFETY: every array has the length that the header gives, and outlives the call.
        Reply::Solved(match unsafe { solve(&raw, &mut outcome) } {
            abi::OK => LpSolution::optimal(outcome.objective, values),
            abi::FEASIBLE => LpSolution::feasible(outcome.objective, outcome.bound, values),
            abi::INFEASIBLE => LpSolution::without_point(LpStatus::Infeasible),
            abi::UNBOUNDED => LpSolution::without_point(LpStatus::Unbounded),
            abi::LIMIT => LpSolution::without_point(LpStatus::Limit),
            status => return failure(status, &outcome),
        })
    }

    /// Sends each rectangle, and returns the closing reply.
    pub fn enumerate(&self, matrix: &BitMatrix, send: &mut dyn FnMut(Reply)) -> Reply {
        struct Sink<'a>(usize, usize, &'a mut dyn FnMut(Reply));

        unsafe extern "C" fn visit(
            context: *mut c_void,
            rows: *const u64,
            columns: *const u64,
        ) -> i32 {
            // SAFETY: the context is the sink below, and the plugin passes bit sets of the matrix's
            // size.
            unsafe {
                let Sink(height, width, send) = &mut *context.cast::<Sink<'_>>();
                send(Reply::Rectangle(
                    from_raw_parts(rows, *height).to_vec(),
                    from_raw_parts(columns, *width).to_vec(),
                ));
            }
            0
        }

        let Some(enumerate) = self.0.enumerate else {
            return Reply::Failed(abi::UNSUPPORTED, "it lists no rectangles".to_owned());
        };
        let words: Vec<_> = (0..matrix.rows())
            .flat_map(|row| matrix.row(row))
            .copied()
            .collect();
        let raw = abi::Matrix {
            size: size_of::<abi::Matrix>(),
            rows: matrix.rows(),
            columns: matrix.columns(),
            words: words.as_ptr(),
        };
        let mut sink = Sink(
            matrix.rows().div_ceil(64),
            matrix.columns().div_ceil(64),
            send,
        );
        let mut outcome = outcome(&mut []);
        // SAFETY: the matrix and the sink outlive the call.
        match unsafe { enumerate(&raw, visit, (&raw mut sink).cast(), &mut outcome) } {
            abi::OK => Reply::Done,
            status => failure(status, &outcome),
        }
    }
}
