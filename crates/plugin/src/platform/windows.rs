//! On Windows, a worker's standard input and output are pipes to the driver, and it is in a job
//! that ends it with the driver.

use std::fs::{File, OpenOptions};
use std::io::{self, Cursor, ErrorKind, Read};
use std::os::windows::io::{AsHandle, AsRawHandle, HandleOrNull, IntoRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::ptr::null;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};

use libloading::os::windows::{LOAD_WITH_ALTERED_SEARCH_PATH, Library};
use windows_sys::Win32::System::Console::{STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle};
use windows_sys::Win32::System::Diagnostics::Debug::{
    SEM_FAILCRITICALERRORS, SEM_NOGPFAULTERRORBOX, SetErrorMode,
};
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation,
    SetInformationJobObject,
};
use windows_sys::Win32::System::LibraryLoader::SetDllDirectoryW;
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, CREATE_NO_WINDOW, GetCurrentProcess, TerminateProcess,
};

use super::{Link, POLL};

const CHUNK_BYTES: usize = 1 << 16;
/// A worker that is so far ahead of the driver waits.
const MOST_CHUNKS: usize = 4;

/// A pipe has no time-out, so a thread reads it.
struct Replies {
    chunks: Receiver<Vec<u8>>,
    current: Cursor<Vec<u8>>,
    /// Closing it ends the worker, and so does the driver's end, however that comes.
    _job: Option<OwnedHandle>,
}

impl Replies {
    fn new(mut pipe: ChildStdout, job: Option<OwnedHandle>) -> Self {
        let (sender, chunks) = mpsc::sync_channel(MOST_CHUNKS);
        std::thread::spawn(move || {
            let mut buffer = vec![0; CHUNK_BYTES];
            while let Ok(length @ 1..) = pipe.read(&mut buffer) {
                if sender.send(buffer[..length].to_vec()).is_err() {
                    break;
                }
            }
        });
        Self {
            chunks,
            current: Cursor::default(),
            _job: job,
        }
    }
}

impl Read for Replies {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64 {
            self.current = match self.chunks.recv_timeout(POLL) {
                Ok(chunk) => Cursor::new(chunk),
                Err(RecvTimeoutError::Timeout) => return Err(ErrorKind::TimedOut.into()),
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
            };
        }
        self.current.read(buffer)
    }
}

/// Where no job can be had, the worker still ends when it finds its pipe closed.
fn job_for(child: &Child) -> Option<OwnedHandle> {
    // SAFETY: a job needs neither attributes nor a name, and its handle is new or null.
    let job = unsafe { HandleOrNull::from_raw_handle(CreateJobObjectW(null(), null())) };
    let job = OwnedHandle::try_from(job).ok()?;
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    let handle = job.as_raw_handle();
    let size = size_of_val(&limits) as u32;
    // SAFETY: both handles are open, and `limits` is what this class of information takes.
    let is_bound = unsafe {
        SetInformationJobObject(
            handle,
            JobObjectExtendedLimitInformation,
            (&raw const limits).cast(),
            size,
        ) != 0
            && AssignProcessToJobObject(handle, child.as_raw_handle()) != 0
    };
    is_bound.then_some(job)
}

pub(crate) fn start(mut command: Command) -> io::Result<(Child, Link)> {
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    // Away from the driver's console, it leaves Ctrl-C to the driver.
    let mut child = command
        .creation_flags(CREATE_NEW_PROCESS_GROUP | CREATE_NO_WINDOW)
        .spawn()?;
    let (requests, replies) = child
        .stdin
        .take()
        .zip(child.stdout.take())
        .ok_or(ErrorKind::BrokenPipe)?;
    let link = Link {
        incoming: Box::new(Replies::new(replies, job_for(&child))),
        outgoing: Box::new(requests),
    };
    Ok((child, link))
}

pub(crate) fn adopt() -> io::Result<Link> {
    let incoming = File::from(io::stdin().as_handle().try_clone_to_owned()?);
    let outgoing = File::from(io::stdout().as_handle().try_clone_to_owned()?);
    // A plugin may read and print through this C library, through another, or through the system.
    for (descriptor, standard) in [(0, STD_INPUT_HANDLE), (1, STD_OUTPUT_HANDLE)] {
        let nothing = OpenOptions::new()
            .read(true)
            .write(true)
            .open("NUL")?
            .into_raw_handle();
        // SAFETY: the handle is open, and is never closed.
        unsafe {
            libc::dup2(libc::open_osfhandle(nothing as isize, 0), descriptor);
            SetStdHandle(standard, nothing);
        }
    }
    // SAFETY: this only sets a flag of the process. A crash then ends it with no dialogue.
    unsafe { SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX) };
    Ok(Link {
        incoming: Box::new(incoming),
        outgoing: Box::new(outgoing),
    })
}

/// What it links is looked for beside it, and never in the working directory.
///
/// # Safety
///
/// This runs the library's code.
pub(crate) unsafe fn open_library(path: &Path) -> Result<libloading::Library, libloading::Error> {
    let path = std::path::absolute(path).unwrap_or(path.to_owned());
    // SAFETY: the name is an empty string, and the caller accepts the rest.
    unsafe {
        SetDllDirectoryW([0].as_ptr());
        Library::load_with_flags(&path, LOAD_WITH_ALTERED_SEARCH_PATH).map(Into::into)
    }
}

/// Ends the process without running a plugin's exit handlers, which could hang.
pub(crate) fn leave(code: u8) -> ! {
    // SAFETY: a process may always end itself.
    unsafe { TerminateProcess(GetCurrentProcess(), code.into()) };
    std::process::abort()
}
