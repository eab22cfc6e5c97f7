//! What is on the page: a dashboard, or in front of it the welcome or the files that are being opened.

use std::sync::{Arc, Weak};
use std::time::Duration;

use qualcap_driver::{Control, Depth, Driver, SolveError};
use qualcap_formats::Bytes;
use qualcap_formats::write::{Target, convert};
use qualcap_report::html::{File, State, welcome};
use serde::Serialize;

use crate::action::Action;
use crate::dashboard::{Dashboard, Means, explained};
use crate::examples::EXAMPLES;
use crate::opening::{Opening, Outcome, Step, Tray};

const NO_FILE: &str = "no file is open; open one first";

#[derive(Default, Serialize)]
pub(crate) struct Screen {
    revision: u64,
    opened: u64,
    views: String,
    proof: String,
    can_undo: bool,
    edited: bool,
    /// The HTML that stands in front of the dashboard, if any does.
    opening: Option<String>,
    can_review: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Download {
    Report,
    Result,
    Layout,
    Workshop(Target),
}

enum Front {
    Dashboard,
    Welcome,
    Opening(Box<Opening>),
}

pub struct Workspace {
    driver: Driver,
    time_limit: Duration,
    dashboard: Option<Dashboard>,
    front: Front,
    /// The last file that was opened from tables on the page, with how.
    reviewable: Option<(Weak<File>, Tray)>,
}

impl Workspace {
    /// Solves `state`, if there is one. Each request may then take `time_limit`.
    pub fn new(
        driver: Driver,
        state: Option<State>,
        time_limit: Duration,
    ) -> Result<Self, SolveError> {
        let means = Means {
            driver: &driver,
            control: &Control::default().with_time_limit(time_limit),
        };
        let dashboard = state
            .map(|state| Dashboard::new(state, means))
            .transpose()?;
        Ok(Self {
            driver,
            time_limit,
            dashboard,
            front: Front::Dashboard,
            reviewable: None,
        })
    }

    pub(crate) fn time_limit(&self) -> Duration {
        self.time_limit
    }

    pub(crate) fn revision(&self) -> Option<u64> {
        self.dashboard.as_ref().map(|dashboard| dashboard.revision)
    }

    fn tray_of_dashboard(&self) -> Option<&Tray> {
        let ((file, tray), dashboard) = self.reviewable.as_ref().zip(self.dashboard.as_ref())?;
        file.ptr_eq(&Arc::downgrade(&dashboard.solved.state.file))
            .then_some(tray)
    }

    pub(crate) fn screen(&self) -> Screen {
        let opening = match &self.front {
            Front::Opening(opening) => Some(opening.html()),
            Front::Dashboard if self.dashboard.is_some() => None,
            _ => Some(welcome(&EXAMPLES, self.dashboard.is_some())),
        };
        let Some(dashboard) = &self.dashboard else {
            return Screen {
                opening,
                ..Screen::default()
            };
        };
        Screen {
            revision: dashboard.revision,
            opened: dashboard.opened,
            views: dashboard.views(),
            proof: dashboard.solved.subject().proof(),
            can_undo: dashboard.can_undo(),
            edited: !dashboard.solved.state.edits.is_empty(),
            opening,
            can_review: self.tray_of_dashboard().is_some(),
        }
    }

    /// The parts of the page that the studies fill. `None` if `control` was cancelled.
    pub(crate) fn studies(&mut self, control: &Control) -> Option<String> {
        self.dashboard.as_mut()?.study_views(
            Means {
                driver: &self.driver,
                control,
            },
            self.time_limit / 4,
        )
    }

    pub(crate) fn act(
        &mut self,
        action: Action,
        opened: u64,
        control: &Control,
    ) -> Result<(), String> {
        let dashboard = self.dashboard.as_mut().ok_or(NO_FILE)?;
        if opened != dashboard.opened && !matches!(action, Action::Undo) {
            return Err("a different file has been opened since; reload this page".to_owned());
        }
        dashboard.act(
            action,
            Means {
                driver: &self.driver,
                control,
            },
        )
    }

    pub(crate) fn open(&mut self, file: File, control: &Control) -> Result<Weak<File>, String> {
        let (state, means) = (
            State::new(file, Vec::new()),
            Means {
                driver: &self.driver,
                control,
            },
        );
        let file = Arc::downgrade(&state.file);
        match &mut self.dashboard {
            Some(dashboard) => dashboard.take(state, means)?,
            None => self.dashboard = Some(Dashboard::new(state, means).map_err(explained)?),
        }
        self.front = Front::Dashboard;
        Ok(file)
    }

    fn opening(&self) -> Result<&Opening, String> {
        match &self.front {
            Front::Opening(opening) => Ok(opening),
            _ => Err("no file is being opened; reload this page".to_owned()),
        }
    }

    fn solve(&mut self, Outcome { file, tray }: Outcome, control: &Control) -> Result<(), String> {
        let file = self.open(file, control)?;
        self.reviewable = tray.map(|tray| (file, tray));
        Ok(())
    }

    /// With `adds`, it joins those that are being opened.
    pub(crate) fn receive(
        &mut self,
        file: Bytes,
        adds: bool,
        control: &Control,
    ) -> Result<(), String> {
        let earlier = self
            .opening()
            .ok()
            .filter(|_| adds)
            .map(|opening| opening.tray.clone());
        let opening = earlier.unwrap_or_default().with(file).read()?;
        if opening.is_plain() {
            return self.solve(opening.outcome()?, control);
        }
        self.front = Front::Opening(opening.into());
        Ok(())
    }

    pub(crate) fn step(&mut self, step: Step, control: &Control) -> Result<(), String> {
        let front = |opening: Opening| Front::Opening(opening.into());
        self.front = match step {
            Step::Start => Front::Welcome,
            Step::Close => Front::Dashboard,
            Step::Review => front(
                self.tray_of_dashboard()
                    .ok_or("this was not opened from tables on the page")?
                    .clone()
                    .read()?,
            ),
            Step::Remove { file } => self
                .opening()?
                .without_file(file)?
                .map_or(Front::Welcome, front),
            Step::Set { setting, value } => front(self.opening()?.with_setting(&setting, &value)?),
            Step::Role {
                sheet,
                column,
                value,
            } => front(self.opening()?.with_role(sheet, column, &value)?),
            Step::TakeBack => front(self.opening()?.without_last_choice()?),
            // Solving it anew would only lose the edits.
            Step::Solve if self.tray_of_dashboard() == Some(&self.opening()?.tray) => {
                Front::Dashboard
            }
            Step::Solve => return self.solve(self.opening()?.outcome()?, control),
            Step::Example { name } => {
                let example = EXAMPLES
                    .iter()
                    .find(|example| example.file == name)
                    .ok_or("there is no such example")?;
                let opening = Tray::default()
                    .with(Bytes {
                        name,
                        content: example.content.into(),
                    })
                    .read()?;
                return self.solve(opening.outcome()?, control);
            }
        };
        Ok(())
    }

    pub(crate) fn download(
        &mut self,
        download: Download,
        control: &Control,
    ) -> Result<Vec<u8>, String> {
        if let Download::Layout = download {
            return Ok(self
                .opening()?
                .layout()
                .ok_or("these files have no layout")?
                .into());
        }
        let dashboard = self.dashboard.as_mut().ok_or(NO_FILE)?;
        if let Download::Workshop(target) = download {
            let bytes = convert(&dashboard.solved.workshop, target)?;
            return Ok(target.marked_for_excel(bytes));
        }
        let studied = dashboard.studied(
            Means {
                driver: &self.driver,
                control,
            },
            self.time_limit / 4,
        );
        let (solved, studies) = studied.ok_or("that was cancelled")?;
        match download {
            Download::Report => Ok(solved.subject().report(studies).into_bytes()),
            _ if solved.depth == Depth::Verdict => Err(
                "the margins took too long; start qualcap serve with a higher --time-limit"
                    .to_owned(),
            ),
            _ => solved.workbook(studies),
        }
    }
}
