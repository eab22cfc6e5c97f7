//! Messages as data. Each front end has its own name for a setting: a flag, a form's field, a
//! keyword. So a message keeps the settings that it names, and its remedy, apart from its text.

use std::fmt;

use crate::setting::{Setting, Wording};

/// Joins texts, mentions and other messages.
macro_rules! message {
    ($($part:expr),+ $(,)?) => {
        $crate::message::Message::default()$(.then($part))+
    };
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Message(Vec<Part>);

#[derive(Clone, Debug, PartialEq)]
enum Part {
    Text(String),
    Mention(Mention),
    /// What follows is the remedy.
    Remedy,
}

/// A setting, as a message names it.
#[derive(Clone, Debug, PartialEq)]
pub struct Mention {
    pub setting: Setting,
    pub value: Option<String>,
    /// Whether the value only shows the form, as `TITLE=demand` does.
    pub is_example: bool,
}

impl Setting {
    fn mentioned(self, value: Option<String>, is_example: bool) -> Message {
        let setting = self;
        Message(vec![Part::Mention(Mention {
            setting,
            value,
            is_example,
        })])
    }

    pub(crate) fn mention(self) -> Message {
        self.mentioned(None, false)
    }

    /// With a value that can be applied. Titles match whatever their spacing, so line breaks can
    /// go.
    pub(crate) fn with(self, value: impl fmt::Display) -> Message {
        let value = value.to_string();
        let words: Vec<_> = value.split_whitespace().collect();
        self.mentioned(Some(words.join(" ")), false)
    }

    /// With a value that the user has to complete.
    pub(crate) fn such_as(self, form: impl fmt::Display) -> Message {
        self.mentioned(Some(form.to_string()), true)
    }
}

impl<T: fmt::Display> From<T> for Message {
    fn from(text: T) -> Self {
        Self(vec![Part::Text(text.to_string())])
    }
}

impl From<&Message> for Message {
    fn from(message: &Message) -> Self {
        message.clone()
    }
}

impl Message {
    pub fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// The same with what to do about it.
    pub fn remedy(mut self, remedy: impl Into<Self>) -> Self {
        self.0.push(Part::Remedy);
        self.then(remedy)
    }

    /// With `separator` between them.
    pub fn joined(messages: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        let messages = messages.into_iter().map(Into::into);
        messages
            .reduce(|all: Self, next| all.then(separator).then(next))
            .unwrap_or_default()
    }

    pub fn mentions(&self) -> impl Iterator<Item = &Mention> {
        self.0.iter().filter_map(|part| match part {
            Part::Mention(mention) => Some(mention),
            Part::Text(_) | Part::Remedy => None,
        })
    }

    pub fn worded(&self, wording: Wording) -> String {
        let word = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Mention(mention) => wording(mention.setting, mention.value.as_deref()),
            Part::Remedy => "; ".to_owned(),
        };
        self.0.iter().map(word).collect()
    }

    pub fn without_remedy(&self) -> Self {
        let problem = self.0.iter().take_while(|part| **part != Part::Remedy);
        Self(problem.cloned().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::setting::in_library_terms;

    fn doubt() -> Message {
        let remedy = message![
            "pass ",
            Setting::Column.with("Run\n time=time"),
            ", or ",
            Setting::Transpose.mention()
        ];
        message!["`a; “b”` is odd"].remedy(remedy)
    }

    #[test]
    fn each_setting_is_worded_in_its_place() {
        assert_eq!(
            doubt().worded(in_library_terms),
            "`a; “b”` is odd; pass `columns` as \"Run time=time\", or `transpose`"
        );
    }

    #[test]
    fn no_text_is_taken_for_the_start_of_the_remedy() {
        assert_eq!(
            doubt().without_remedy().worded(in_library_terms),
            "`a; “b”` is odd"
        );
    }
}
