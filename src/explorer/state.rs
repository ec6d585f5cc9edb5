//! An exploration in use: the selection, the request being carried out, and the result of the last.

use std::fs;
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::RwLockReadGuard;

use super::basis::Basis;
use super::exploration::Exploration;
use super::history::History;
use super::outline::{Motion, Outline};
use super::panic::Panic;
use super::recovery::{Autosave, RecoveryFile, RecoveryFolder, Snapshot};
use super::reply::{Notice, Reply};
use super::request::Request;
use super::run::Until;
use super::saved::{Mismatch, Opening};
use super::task::Task;
use super::watch::Watch;
use crate::search::{NodeId, Search, SharedSearch};
use crate::syntax::Diagnostics;

/// What a screen works with. A [`Request`] runs on a worker thread, one at a time, while the screen
/// goes on reading the search. The screen calls [`Self::wait`] to take the result in.
pub struct Explorer {
    /// Which node is selected, and which are unfolded.
    pub outline: Outline,
    work: Work,
    // The history may be away on the worker's thread, so what the screen needs of it is kept here.
    search: SharedSearch,
    basis: Basis,
    has_unsaved_work: bool,
    mismatch: Option<Mismatch>,
    /// See [`History::protected_files`].
    protected_files: Vec<PathBuf>,
    /// Notices when the problem's files change on disk.
    watch: Watch,
    /// See [`Self::tree_version`].
    tree_version: u64,
    /// What came of the last request, until the screen takes it.
    notice: Notice,
    /// `None` where no recovery file is kept: in lessons, in races and with no terminal.
    autosave: Option<Autosave>,
    /// The recovery file whose actions are being repeated. It is not written until they all are.
    recovering: Option<RecoveryFile>,
}

/// Who has the history: this thread, or the worker that is carrying out a request.
enum Work {
    Idle(Box<History>),
    Busy(Task<(Box<History>, Reply)>, Activity),
    /// A placeholder, while the history is moved from one of the other states to the next.
    Changing,
}

/// A request that is being carried out.
#[derive(Clone, Copy, Debug)]
pub struct Activity {
    pub since: Instant,
    /// Whether it is a run of more than one step, which may go on until the user stops it.
    pub is_open_ended: bool,
    /// Whether it repeats the actions of a saved file.
    pub is_replay: bool,
}

impl Activity {
    /// Whether it has lasted long enough for the user to see that it goes on. A key that comes
    /// sooner was typed ahead, and is not meant to stop it.
    pub fn is_slow(self) -> bool {
        self.since.elapsed() > Duration::from_millis(300)
    }
}

impl Explorer {
    /// Makes the start theories on the worker's thread, unless the search has them.
    pub fn new(exploration: Exploration, outline: Outline) -> Self {
        let is_fresh = !exploration.driver.search().has_started() && exploration.mismatch.is_none();
        let mut explorer = Self::idle(exploration, outline);
        if is_fresh {
            explorer.submit(Request::Start);
        }
        explorer
    }

    /// Returns with any stored tree on show, while the saved actions are repeated on the worker's
    /// thread.
    pub fn opening(opening: Opening) -> Result<Self, Diagnostics> {
        let (exploration, outline, replay) = opening.begin()?;
        let Some(replay) = replay else {
            return Ok(Self::new(exploration, outline));
        };
        let mut explorer = Self::idle(exploration, outline);
        explorer.submit(Request::Replay(replay));
        Ok(explorer)
    }

    fn idle(exploration: Exploration, outline: Outline) -> Self {
        let mismatch = exploration.mismatch.clone();
        let settled = mismatch
            .as_ref()
            .filter(|mismatch| !mismatch.is_repeating());
        let history = History::new(exploration);
        let exploration = &history.current;
        Self {
            outline,
            search: Arc::clone(exploration.driver.shared()),
            basis: exploration.basis.clone(),
            has_unsaved_work: false,
            watch: Watch::of(&exploration.basis.input),
            tree_version: 0,
            notice: settled.map_or(Notice::None, |mismatch| Notice::Message(mismatch.message())),
            protected_files: history.protected_files(),
            mismatch,
            autosave: None,
            recovering: None,
            work: Work::Idle(Box::new(history)),
        }
    }

    /// The search, to read. Unlike a plain `read`, this does not queue behind a worker that waits
    /// to write, so a slow report can't hold up the drawing.
    pub fn search(&self) -> RwLockReadGuard<'_, Search> {
        self.search.read_recursive()
    }

    /// The search, for another thread to read.
    pub fn shared(&self) -> &SharedSearch {
        &self.search
    }

    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// A count of undos and new starts. After either, a node's number may mean another node, so
    /// whatever was remembered about nodes must be forgotten.
    pub fn tree_version(&self) -> u64 {
        self.tree_version
    }

    /// Whether nodes were expanded or pruned by hand since the last save, in the current
    /// exploration or in one that undo could bring back.
    pub fn has_unsaved_work(&self) -> bool {
        self.has_unsaved_work
    }

    /// Why the tree on show is not the live search that its file was saved from, if it is not.
    pub fn mismatch(&self) -> Option<&Mismatch> {
        self.mismatch.as_ref()
    }

    /// Whether saving there would destroy a tree that can't be made again, and so is refused.
    pub fn protects(&self, path: &Path) -> bool {
        fs::canonicalize(path).is_ok_and(|path| self.protected_files.contains(&path))
    }

    /// One of the problem's files that has changed since it was read.
    pub fn changed_file(&self) -> Option<&Path> {
        self.watch.changed()
    }

    pub fn selected(&self) -> Option<NodeId> {
        self.outline.selected(self.search().tree())
    }

    pub fn select(&mut self, node: NodeId) {
        let search = self.search.read_recursive();
        if search.tree().contains(node) {
            self.outline.select(node, search.tree());
        }
    }

    pub fn go(&mut self, motion: Motion) {
        self.outline.go(motion, self.search.read_recursive().tree());
    }

    pub fn activity(&self) -> Option<Activity> {
        if let Work::Busy(_, activity) = self.work {
            Some(activity)
        } else {
            None
        }
    }

    pub fn take_notice(&mut self) -> Notice {
        mem::take(&mut self.notice)
    }

    /// Starts on a request. It does nothing while another is being carried out.
    pub fn submit(&mut self, request: Request) {
        if let Request::Reload(_) = request {
            // A file that fails to read is not offered again until it changes again.
            self.watch = Watch::of(&self.basis.input);
        }
        self.work = match mem::replace(&mut self.work, Work::Changing) {
            Work::Idle(mut history) => {
                let is_open_ended = match request {
                    Request::Run(ref until) => !matches!(until, Until::Steps(1)),
                    ref other => matches!(other, Request::Try(_)),
                };
                let is_replay = matches!(request, Request::Replay(_));
                let outline = self.outline.clone();
                let task = Task::spawn(move |interrupt| {
                    let reply =
                        Panic::catch(|| request.carry_out(&mut history, &outline, interrupt))
                            .unwrap_or_else(|panic| Reply::with(Notice::Panicked(panic)));
                    (history, reply)
                });
                Work::Busy(
                    task,
                    Activity {
                        since: Instant::now(),
                        is_open_ended,
                        is_replay,
                    },
                )
            }
            busy => busy,
        };
    }

    /// Asks the request that is being carried out to stop. Its result still comes to
    /// [`Self::wait`].
    pub fn stop(&self) {
        if let Work::Busy(task, _) = &self.work {
            task.stop();
        }
    }

    /// Takes in the result of the request, if it comes within `timeout`. Returns whether it came.
    pub fn wait(&mut self, timeout: Duration) -> bool {
        let Work::Busy(task, _) = &self.work else {
            return false;
        };
        let Some((history, reply)) = task.wait(timeout) else {
            return false;
        };
        self.work = Work::Idle(history);
        self.take_in(reply);
        true
    }

    /// Takes back the last change. Unlike a request, this is done on the calling thread, since
    /// nodes must not vanish while they are drawn. Every report must have been told to stop.
    pub fn undo(&mut self) {
        let Work::Idle(history) = &mut self.work else {
            return;
        };
        let (message, outline) = match history.undo(&self.outline) {
            Some((what, outline)) => (format!("Undid {what}."), Some(outline)),
            None => ("There is nothing to undo.".into(), None),
        };
        self.tree_version += u64::from(outline.is_some());
        self.take_in(Reply {
            notice: Notice::Message(message.into()),
            outline,
            selection: None,
        });
    }

    /// Updates what the screen sees, after the history has changed.
    fn take_in(
        &mut self,
        Reply {
            notice,
            outline,
            selection,
        }: Reply,
    ) {
        let Work::Idle(history) = &self.work else {
            return;
        };
        if !Arc::ptr_eq(&self.search, history.current.driver.shared()) {
            self.search = Arc::clone(history.current.driver.shared());
            if self.basis.input != history.current.basis.input {
                self.watch = Watch::of(&history.current.basis.input);
            }
            self.basis = history.current.basis.clone();
            self.tree_version += 1;
        }
        self.mismatch = history.current.mismatch.clone();
        self.protected_files = history.protected_files();
        // A recovery file whose tree has not come back as it was is left alone.
        let recovered = self.recovering.take().filter(|_| self.mismatch.is_none());
        if let Some(mut outline) = outline {
            outline.hides_discarded = self.outline.hides_discarded;
            outline.fit(self.search().tree());
            self.outline = outline;
        }
        if let Some(node) = selection {
            self.select(node);
            self.outline.unfold(node);
        }
        self.notice = notice;
        self.note_unsaved_work(recovered);
    }

    /// Brings the recovery files up to date. `recovered` is the one that has just been opened.
    fn note_unsaved_work(&mut self, recovered: Option<RecoveryFile>) {
        let Work::Idle(history) = &mut self.work else {
            return;
        };
        if recovered.is_some() {
            history.current.mark_unsaved();
            self.notice =
                Notice::Message("Recovered your work. It is not saved until you use :save.".into());
        }
        let mut unsaved = history.unsaved(&self.outline).peekable();
        self.has_unsaved_work = unsaved.peek().is_some();
        let Some(autosave) = &self.autosave else {
            return;
        };
        let snapshots = unsaved
            .map(|(exploration, outline)| Snapshot::of(exploration, outline))
            .collect();
        match recovered {
            Some(file) => autosave.adopt(file, snapshots),
            None => autosave.update(snapshots),
        }
    }

    /// From here on, unsaved work by hand is kept in recovery files in this folder.
    pub fn autosave_in(&mut self, folder: &RecoveryFolder) {
        self.autosave = Some(Autosave::start(folder.clone()));
    }

    /// Says that the actions which [`Self::opening`] is repeating come from this recovery file.
    pub fn recover_from(&mut self, file: RecoveryFile) {
        self.recovering = Some(file);
    }

    /// Why the unsaved work is in no recovery file, if it should be and is not.
    pub fn autosave_failure(&self) -> Option<String> {
        self.autosave
            .as_ref()
            .filter(|_| self.has_unsaved_work)?
            .failure()
    }

    /// Returns once the recovery files are up to date.
    pub fn flush_autosave(&self) {
        self.autosave.iter().for_each(Autosave::flush);
    }

    /// Removes the recovery files and writes no more, because the user has given the work up.
    pub fn discard_autosave(&mut self) {
        if let Some(autosave) = self.autosave.take() {
            autosave.update(Vec::new());
            autosave.flush();
        }
    }
}
