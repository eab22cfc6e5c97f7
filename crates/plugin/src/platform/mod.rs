//! What differs between systems: starting a worker, talking to it, and loading a library.
//!
//! Each has `start`, which gives the driver its end of the link, `adopt`, which gives the worker
//! its own, `open_library` and `leave`.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::io::{Read, Write};
use std::time::Duration;

pub(crate) use system::{adopt, leave, open_library, start};

/// A read at the driver's end times out after this long, so that limits can be checked.
const POLL: Duration = Duration::from_millis(50);

/// One end of the link between the driver and a worker.
pub(crate) struct Link {
    pub incoming: Box<dyn Read + Send>,
    pub outgoing: Box<dyn Write + Send>,
}
