//! The thread that keeps one explorer's recovery files up to date, so that no key waits for a disk.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::{io, thread};

use parking_lot::Mutex;

use super::folder::{RecoveryFile, RecoveryFolder};
use super::snapshot::Snapshot;
use crate::explorer::files::write_atomically;

/// The explorer's handle on the thread. Dropping it leaves the files as they were last updated.
pub struct Autosave {
    messages: Sender<Message>,
    /// Why the last update failed, if it did.
    failure: Arc<Mutex<Option<String>>>,
}

enum Message {
    Update(Vec<Snapshot>),
    Adopt(RecoveryFile, Vec<Snapshot>),
    /// Asks for an answer once all the earlier messages have been dealt with.
    Flush(Sender<()>),
}

impl Autosave {
    pub fn start(folder: RecoveryFolder) -> Self {
        let (messages, inbox) = mpsc::channel();
        let failure = Arc::default();
        let writer = Writer {
            folder,
            slots: Vec::new(),
            failure: Arc::clone(&failure),
        };
        thread::spawn(move || writer.serve(&inbox));
        Self { messages, failure }
    }

    /// Makes the files hold these explorations, one each. With none, it removes the files.
    pub fn update(&self, unsaved: Vec<Snapshot>) {
        _ = self.messages.send(Message::Update(unsaved));
    }

    /// As [`Self::update`], where the first exploration has been opened from `file`, and stays in
    /// it.
    pub fn adopt(&self, file: RecoveryFile, unsaved: Vec<Snapshot>) {
        _ = self.messages.send(Message::Adopt(file, unsaved));
    }

    /// Returns once every update is on the disk, or has failed.
    pub fn flush(&self) {
        let (done, answer) = mpsc::channel();
        _ = self.messages.send(Message::Flush(done));
        _ = answer.recv();
    }

    pub fn failure(&self) -> Option<String> {
        self.failure.lock().clone()
    }
}

struct Writer {
    folder: RecoveryFolder,
    /// One for each exploration with unsaved work, the oldest first.
    slots: Vec<Slot>,
    failure: Arc<Mutex<Option<String>>>,
}

struct Slot {
    file: RecoveryFile,
    /// What this thread last wrote to the file.
    written: Option<Snapshot>,
}

impl Writer {
    fn serve(mut self, inbox: &Receiver<Message>) {
        while let Ok(first) = inbox.recv() {
            // Of the updates that came during the last write, only the latest matters.
            let mut latest = None;
            let mut waiting = Vec::new();
            for message in std::iter::once(first).chain(inbox.try_iter()) {
                match message {
                    Message::Update(unsaved) => latest = Some(unsaved),
                    Message::Adopt(file, unsaved) => {
                        self.slots.insert(
                            0,
                            Slot {
                                file,
                                written: None,
                            },
                        );
                        latest = Some(unsaved);
                    }
                    Message::Flush(done) => waiting.push(done),
                }
            }
            if let Some(unsaved) = latest {
                let failure = self
                    .write(unsaved)
                    .err()
                    .map(|error| self.folder.explain(&error));
                *self.failure.lock() = failure;
            }
            waiting.into_iter().for_each(|done| _ = done.send(()));
        }
    }

    fn write(&mut self, unsaved: Vec<Snapshot>) -> io::Result<()> {
        let count = unsaved.len();
        for (index, snapshot) in unsaved.into_iter().enumerate() {
            if index == self.slots.len() {
                self.slots.push(Slot {
                    file: self.folder.reserve()?,
                    written: None,
                });
            }
            let slot = &mut self.slots[index];
            if !slot
                .written
                .as_ref()
                .is_some_and(|written| written.has_same_work(&snapshot))
            {
                write_atomically(slot.file.path(), &snapshot.to_bytes()?)?;
                slot.written = Some(snapshot);
            }
        }
        self.slots
            .drain(count..)
            .try_for_each(|slot| slot.file.remove())
    }
}
