//! A plugin as the driver sees it: a backend behind a worker process that is kept between calls,
//! and replaced after a crash or a time-out.

use std::ffi::OsString;
use std::io::{self, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use qualcap_core::lp::{LinearProgram, LpSolution, LpSolver, SolveOptions};
use qualcap_core::mrz::{BitMatrix, RectangleEnumerator, Visitor};
use qualcap_core::text::printable;
use qualcap_core::{BackendError, Control, Stopped};

use crate::platform::{self, Link};
use crate::wire::{self, Reply, Request};
use crate::{abi, worker};

const LOADING: Duration = Duration::from_secs(10);
/// How long a solver has to hand in what it has, past its time limit and after an interruption.
const GRACE: Duration = Duration::from_secs(1);
const GRACE_WHEN_INTERRUPTED: Duration = Duration::from_secs(3);

/// What starts a worker, once a flag and the plugin's path have been added.
#[derive(Clone, Debug)]
pub struct WorkerCommand {
    pub executable: PathBuf,
    pub arguments: Vec<OsString>,
}

impl From<&PathBuf> for WorkerCommand {
    fn from(executable: &PathBuf) -> Self {
        Self {
            executable: executable.clone(),
            arguments: Vec::new(),
        }
    }
}

pub struct Plugin {
    command: WorkerCommand,
    library: PathBuf,
    capabilities: u32,
    worker: Mutex<Option<Worker>>,
}

impl Plugin {
    /// Starts a worker for `library`.
    pub fn load(command: impl Into<WorkerCommand>, library: &Path) -> Result<Self, BackendError> {
        let command = command.into();
        let (worker, capabilities) = Worker::start(&command, library)?;
        Ok(Self {
            command,
            library: library.into(),
            capabilities,
            worker: Mutex::new(Some(worker)),
        })
    }

    pub fn solves_programs(&self) -> bool {
        self.capabilities & abi::LP != 0
    }

    pub fn lists_rectangles(&self) -> bool {
        self.capabilities & abi::RECTANGLES != 0
    }

    /// Passes replies to `take` until it returns a result, and whether the worker is then ready for
    /// more.
    fn call<T>(
        &self,
        request: &Request,
        control: &Control,
        mut take: impl FnMut(Reply) -> Option<(Result<T, BackendError>, bool)>,
    ) -> Result<T, BackendError> {
        let mut slot = self.worker.lock().unwrap_or_else(PoisonError::into_inner);
        let mut worker = slot.take().map_or_else(
            || Worker::start(&self.command, &self.library).map(|started| started.0),
            Ok,
        )?;
        wire::send(&mut worker.link.outgoing, request).map_err(|_| worker.cause_of_death())?;
        loop {
            if let Some((result, ready)) = take(worker.receive(control)?) {
                *slot = ready.then_some(worker);
                return result;
            }
        }
    }
}

fn refusal(reply: Reply) -> BackendError {
    let Reply::Failed(status, message) = reply else {
        return BackendError::Failed("its worker answered out of turn".to_owned());
    };
    let message = printable(&message).into_owned();
    match status {
        abi::UNSUPPORTED => BackendError::Unsupported(message),
        abi::BAD_OPTION => BackendError::BadOption(message),
        _ => BackendError::Failed(message),
    }
}

impl LpSolver for Plugin {
    fn solve(
        &self,
        program: &LinearProgram,
        options: &SolveOptions,
    ) -> Result<LpSolution, BackendError> {
        if program.has_integers() && !self.solves_integers() {
            return Err(BackendError::Unsupported(
                "it solves no integer programs".to_owned(),
            ));
        }
        if let Some(answer) = program.screen()? {
            return Ok(answer);
        }
        let request = Request::Solve(
            program.clone(),
            options.control.remaining(),
            options.options.clone(),
        );
        self.call(&request, &options.control, |reply| match reply {
            Reply::Solved(solution) => Some((Ok(solution), true)),
            other => Some((Err(refusal(other)), false)),
        })
    }

    fn solves_integers(&self) -> bool {
        self.capabilities & abi::MILP != 0
    }
}

impl RectangleEnumerator for Plugin {
    fn enumerate(
        &self,
        matrix: &BitMatrix,
        control: &Control,
        visit: &mut Visitor<'_>,
    ) -> Result<(), BackendError> {
        self.call(
            &Request::Enumerate(matrix.clone()),
            control,
            |reply| match (reply, control.check()) {
                (Reply::Done, _) => Some((Ok(()), true)),
                (Reply::Rectangle(..), Err(why)) => Some((Err(why.into()), false)),
                (Reply::Rectangle(rows, columns), _) => {
                    visit(&rows, &columns).is_break().then_some((Ok(()), false))
                }
                (other, _) => Some((Err(refusal(other)), false)),
            },
        )
    }
}

struct Worker {
    child: Child,
    link: Link,
}

impl Worker {
    fn start(
        WorkerCommand {
            executable,
            arguments,
        }: &WorkerCommand,
        library: &Path,
    ) -> Result<(Self, u32), BackendError> {
        let mut command = Command::new(executable);
        command.args(arguments).arg(worker::ARGUMENT).arg(library);
        let (child, mut link) = platform::start(command).map_err(|error| {
            BackendError::Failed(format!(
                "its worker {} did not start: {error}",
                executable.display()
            ))
        })?;
        link.incoming = Box::new(BufReader::new(link.incoming));
        let mut worker = Self { child, link };
        match worker.receive(&Control::default().with_time_limit(LOADING)) {
            Ok(Reply::Ready(release, capabilities)) if release == wire::RELEASE => {
                Ok((worker, capabilities))
            }
            Ok(Reply::Ready(release, _)) => Err(BackendError::Failed(format!(
                "its worker is qualcap {release}; use one of release {}",
                wire::RELEASE
            ))),
            Ok(other) => Err(refusal(other)),
            Err(BackendError::Stopped(_)) => Err(BackendError::Failed(format!(
                "it did not load within {} s",
                LOADING.as_secs()
            ))),
            Err(error) => Err(error),
        }
    }

    fn receive(&mut self, control: &Control) -> Result<Reply, BackendError> {
        let mut waiting = Waiting {
            link: &mut self.link,
            control,
            since: Instant::now(),
            overdue: None,
            stopped: None,
        };
        let received = wire::receive(&mut waiting);
        let stopped = waiting.stopped;
        received.map_err(|_| stopped.map_or_else(|| self.cause_of_death(), BackendError::from))
    }

    fn cause_of_death(&mut self) -> BackendError {
        let _ = self.child.kill();
        BackendError::Failed(self.child.wait().map_or("it crashed".to_owned(), |status| {
            format!("it crashed ({status})")
        }))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Reads from a worker for as long as the control allows.
struct Waiting<'a> {
    link: &'a mut Link,
    control: &'a Control,
    since: Instant,
    overdue: Option<Instant>,
    stopped: Option<Stopped>,
}

impl Read for Waiting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.link.incoming.read(buffer) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => {}
                other => return other,
            }
            let Err(why) = self.control.report(
                "seconds in the solver",
                self.since.elapsed().as_secs(),
                None,
            ) else {
                continue;
            };
            if why == Stopped::Cancelled && self.overdue.is_none() {
                wire::send(&mut self.link.outgoing, &Request::Interrupt)?;
            }
            let grace = if why == Stopped::Cancelled {
                GRACE_WHEN_INTERRUPTED
            } else {
                GRACE
            };
            if self.overdue.get_or_insert_with(Instant::now).elapsed() > grace {
                self.stopped = Some(why);
                return Err(ErrorKind::TimedOut.into());
            }
        }
    }
}
