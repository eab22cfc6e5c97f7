//! A file's first fault, as one question with a button for each answer.

use qualcap_core::text::quoted;
use qualcap_driver::{ReadError, Setting};

use super::settings::offer;
use super::shown;

/// What messages write where the user has to fill in a title.
const ANY_TITLE: &str = "TITLE=";
const MOST_ANSWERS: usize = 8;

pub(super) struct Question {
    pub place: String,
    pub text: String,
    pub answers: Vec<Answer>,
    /// Whether a further table could settle it.
    pub wants_table: bool,
    /// Everything that the reader said, if that is more than the question.
    pub in_full: Vec<String>,
}

#[derive(PartialEq)]
pub(super) struct Answer {
    pub label: String,
    pub setting: &'static str,
    pub value: String,
}

fn label(setting: Setting, value: &str) -> Option<String> {
    Some(match (setting, value.rsplit_once('=')) {
        (Setting::Sheet, _) => format!("Use {}", quoted(value)),
        (Setting::Column | Setting::SheetRole, _) if value.starts_with(ANY_TITLE) => return None,
        (Setting::Column | Setting::SheetRole, Some((title, "ignore"))) => {
            format!("Leave {} out", quoted(title))
        }
        (Setting::Column | Setting::SheetRole, Some((title, role))) => {
            format!("Read {} as {}", quoted(title), role.replace('_', " "))
        }
        _ => {
            let offer = offer(setting)?;
            let known = offer.choices.iter().find(|(choice, _)| *choice == value);
            known.map_or(format!("{}: {value}", offer.label), |(_, words)| {
                (*words).to_owned()
            })
        }
    })
}

/// The values that a message suggests, or else all that its settings can have.
fn answers<'a>(
    settings: impl Iterator<Item = (Setting, Option<&'a str>)>,
    sheets: &[&'a str],
) -> Vec<Answer> {
    let mut answers = Vec::new();
    for (setting, suggested) in settings {
        let values = match (suggested, offer(setting)) {
            (Some(value), _) => vec![value],
            (None, Some(offer)) => offer.choices.iter().map(|(value, _)| *value).collect(),
            (None, None) if setting == Setting::Sheet => sheets.to_vec(),
            (None, None) => Vec::new(),
        };
        for value in values {
            let answer = label(setting, value).map(|label| Answer {
                label: shown(&label),
                setting: setting.name(),
                value: value.to_owned(),
            });
            answers.extend(answer.filter(|answer| !answers.contains(answer)));
        }
    }
    answers.truncate(MOST_ANSWERS);
    answers
}

impl Question {
    /// `sheets` are those that could hold the qualifications.
    pub fn new(error: &ReadError, sheets: &[&str]) -> Option<Self> {
        let fault = error.faults().first()?;
        let (message, answers) = (fault.message(), answers(fault.settings(), sheets));
        // The buttons stand for the remedy, which is the clause that names the first setting.
        let remedy = message
            .find('“')
            .and_then(|setting| message[..setting].rfind("; "));
        let text = &message[..remedy
            .filter(|_| !answers.is_empty())
            .unwrap_or(message.len())];
        let is_all = error.faults().len() == 1 && text == message;
        Some(Self {
            place: shown(fault.place()),
            text: shown(text),
            answers,
            wants_table: fault.settings().any(|(setting, _)| {
                matches!(
                    setting,
                    Setting::Demand | Setting::Machines | Setting::Routes
                )
            }),
            in_full: error
                .to_string()
                .lines()
                .filter(|_| !is_all)
                .map(str::to_owned)
                .collect(),
        })
    }
}
