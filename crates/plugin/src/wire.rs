//! Messages between the driver and a worker: postcard, behind a length. They are private and may
//! change freely.

use std::io::{self, Read, Write};
use std::time::Duration;

use qualcap_core::lp::{LinearProgram, LpSolution};
use qualcap_core::mrz::BitMatrix;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The driver and its worker must be the same release.
pub(crate) const RELEASE: &str = env!("CARGO_PKG_VERSION");

#[derive(Serialize, Deserialize)]
pub(crate) enum Request {
    Solve(LinearProgram, Option<Duration>, Vec<(String, String)>),
    Enumerate(BitMatrix),
    /// Asks the solve in progress to end. It has no reply of its own.
    Interrupt,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Reply {
    /// The worker's release and the plugin's capabilities.
    Ready(String, u32),
    /// A status of the C interface, and a message.
    Failed(i32, String),
    Solved(LpSolution),
    Rectangle(Vec<u64>, Vec<u64>),
    Done,
}

pub(crate) fn send(mut sink: impl Write, message: &impl Serialize) -> io::Result<()> {
    let body = postcard::to_stdvec(message).map_err(io::Error::other)?;
    sink.write_all(&[&(body.len() as u64).to_le_bytes(), &body[..]].concat())
}

pub(crate) fn receive<T: DeserializeOwned>(mut source: impl Read) -> io::Result<T> {
    let mut length = [0; 8];
    let mut body = Vec::new();
    source.read_exact(&mut length)?;
    source
        .take(u64::from_le_bytes(length))
        .read_to_end(&mut body)?;
    postcard::from_bytes(&body).map_err(io::Error::other)
}
