//! On Unix, a worker's standard input is a socket to the driver.

use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};

use super::{Link, POLL};

fn link(socket: UnixStream) -> io::Result<Link> {
    Ok(Link {
        incoming: Box::new(socket.try_clone()?),
        outgoing: Box::new(socket),
    })
}

pub(crate) fn start(mut command: Command) -> io::Result<(Child, Link)> {
    let (ours, theirs) = UnixStream::pair()?;
    ours.set_read_timeout(Some(POLL))?;
    let link = link(ours)?;
    command
        .stdin(OwnedFd::from(theirs))
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    // Its own group keeps Ctrl-C for the driver, whose end then ends the worker.
    Ok((command.process_group(0).spawn()?, link))
}

pub(crate) fn adopt() -> io::Result<Link> {
    let socket = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
    socket.local_addr()?;
    let nothing = File::open("/dev/null")?;
    // SAFETY: both descriptors are open. A plugin that reads standard input now cannot eat a
    // request.
    unsafe { libc::dup2(nothing.as_raw_fd(), libc::STDIN_FILENO) };
    link(socket)
}

/// A missing symbol fails at once.
///
/// # Safety
///
/// This runs the library's code.
pub(crate) unsafe fn open_library(path: &Path) -> Result<libloading::Library, libloading::Error> {
    // SAFETY: the caller accepts that.
    unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }.map(Into::into)
}

/// Ends the process without running a plugin's exit handlers, which could hang.
pub(crate) fn leave(code: u8) -> ! {
    // SAFETY: _exit has no preconditions.
    unsafe { libc::_exit(code.into()) }
}
