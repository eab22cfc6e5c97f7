//! Why a sheet or a column has its role.

use crate::message::Message;
use crate::setting::Setting;

/// A way in which the user gives a role.
#[derive(Clone, Default, PartialEq)]
pub(crate) enum Reason {
    /// Nothing has been decided.
    #[default]
    Open,
    Chosen(Setting),
    /// A clause such as "it is hidden". With no role, it says why none could be given.
    Found(Message),
}

impl Reason {
    pub fn is_chosen(&self) -> bool {
        matches!(self, Self::Chosen(_))
    }

    pub fn message(&self) -> Message {
        match self {
            Self::Open => Message::default(),
            Self::Chosen(setting) => setting.mention().then(" says so"),
            Self::Found(clause) => clause.clone(),
        }
    }
}

impl From<Setting> for Reason {
    fn from(setting: Setting) -> Self {
        Self::Chosen(setting)
    }
}

impl<T: Into<Message>> From<T> for Reason {
    fn from(clause: T) -> Self {
        Self::Found(clause.into())
    }
}
