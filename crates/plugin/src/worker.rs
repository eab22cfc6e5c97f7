//! The process that a plugin runs in.

use std::io;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::mpsc;

use crate::abi;
use crate::library::{INTERRUPTED, Loaded};
use crate::platform::{self, Link, leave};
use crate::wire::{self, Reply, Request};

pub(crate) const ARGUMENT: &str = "--plugin-worker";

/// If this process was started as a plugin's worker, serves the plugin and never returns. A program
/// that wants to be its own worker calls this first in `main`.
pub fn serve_if_worker() {
    let mut arguments = std::env::args_os().skip(1);
    let is_worker = arguments.next().is_some_and(|first| first == ARGUMENT);
    if is_worker && let Some(path) = arguments.next() {
        become_worker(Path::new(&path));
    }
}

/// For a process that was started as a worker, and has found the plugin among its arguments itself.
pub fn become_worker(library: &Path) -> ! {
    leave(serve(library).is_err().into())
}

fn serve(path: &Path) -> io::Result<()> {
    let Link {
        mut incoming,
        mut outgoing,
    } = platform::adopt()?;

    // However the driver ends, its end of the link closes, and this thread sees that whatever the
    // plugin is doing.
    let (forward, requests) = mpsc::channel();
    std::thread::spawn(move || {
        while let Ok(request) = wire::receive(&mut incoming) {
            INTERRUPTED.store(matches!(request, Request::Interrupt), Ordering::Relaxed);
            let _ = forward.send(request);
        }
        leave(0)
    });
    let mut send = |reply: Reply| wire::send(&mut outgoing, &reply).unwrap_or_else(|_| leave(0));
    let plugin = Loaded::open(path).map_err(|reason| {
        send(Reply::Failed(abi::FAILED, reason));
        io::ErrorKind::InvalidData
    })?;
    send(Reply::Ready(
        wire::RELEASE.to_owned(),
        plugin.0.capabilities,
    ));
    for request in requests {
        let reply = match request {
            Request::Solve(program, limit, options) => plugin.solve(&program, limit, &options),
            Request::Enumerate(matrix) => plugin.enumerate(&matrix, &mut send),
            Request::Interrupt => continue,
        };
        send(reply);
    }
    Ok(())
}
