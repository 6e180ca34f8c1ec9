//! Messages that wait to be shown to the user.

use crate::error::{Error, Result};

/// Says either what has been done, or why it could not be.
pub type Notification = Result<String>;

/// A queue of notifications, oldest first.
#[derive(Default)]
pub struct Notifications {
    waiting: Vec<Notification>,
}

impl Notifications {
    pub fn push(&mut self, notification: Notification) {
        self.waiting.push(notification);
    }

    pub fn inform(&mut self, text: impl Into<String>) {
        self.push(Ok(text.into()));
    }

    pub fn report(&mut self, error: Error) {
        self.push(Err(error));
    }

    /// Reports a failure, and says nothing about a success.
    pub fn report_failure(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.report(error);
        }
    }

    /// Empties the queue.
    pub fn take(&mut self) -> Vec<Notification> {
        std::mem::take(&mut self.waiting)
    }
}

impl Extend<Notification> for Notifications {
    fn extend<I: IntoIterator<Item = Notification>>(&mut self, notifications: I) {
        self.waiting.extend(notifications);
    }
}
