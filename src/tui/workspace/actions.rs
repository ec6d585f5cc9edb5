//! Carrying out a command, or following a link.

use std::iter;
use std::path::{Path, PathBuf};

use super::keys::Command;
use super::pages::{self, PRESET, Subject};
use super::pane::Tab;
use super::projector::Projector;
use super::{Mode, Purpose, Workspace};
use crate::explain::{Link, Topic, audit};
use crate::explorer::{Basis, Motion, Request, Start, Until};
use crate::report::{Text, Tone, counted, text};
use crate::search::{NodeId, Verdict};
use crate::settings::{Assignment, Choices, Preset};
use crate::syntax::Source;
use crate::tui::app::Effect;
use crate::tui::theme::Look;

impl Workspace {
    /// Carries out a command. Those that are about the tree close any pages first.
    pub(super) fn execute(&mut self, command: Command, look: &mut Look) -> Effect {
        match command {
            Command::Help => self.open_page(Subject::Fixed(pages::help())),
            Command::Colon => self.start_typing(Purpose::Command, ""),
            Command::Zoom => self.is_zoomed = !self.is_zoomed,
            Command::Projector => {
                self.return_to_tree();
                self.projector = self.projector.take().is_none().then(Projector::default);
            }
            Command::Quiz => self.ask(None),
            Command::Mouse => {
                look.uses_mouse = !look.uses_mouse;
                self.say(if look.uses_mouse {
                    "The mouse works the explorer."
                } else {
                    "The mouse selects text."
                });
            }
            Command::Quit if self.pages.pop_if(|page| page.hides_tree()).is_some() => {}
            Command::Quit | Command::Interrupt => return self.quit(),
            _ => {
                let was_reading = matches!(self.mode, Mode::Pane);
                self.return_to_tree();
                let effect = self.execute_on_tree(command);
                let calls_pane = matches!(
                    command,
                    Command::Show(_) | Command::CycleTab(_) | Command::Why
                );
                if calls_pane && (was_reading || self.projector.is_some()) {
                    self.enter_pane();
                }
                return effect;
            }
        }
        Effect::None
    }

    pub(super) fn return_to_tree(&mut self) {
        self.pages.clear();
        self.mode = Mode::Tree;
    }

    /// Asks first, if work by hand would be lost, or if `--save` would be refused.
    pub(super) fn quit(&mut self) -> Effect {
        let loses_work = self.explorer.has_unsaved_work() && self.files.save_on_leaving.is_none();
        if loses_work || self.is_destination_protected() {
            self.pages.clear();
            self.mode = Mode::ConfirmingQuit;
            return Effect::None;
        }
        Effect::Quit
    }

    /// Whether `--save` names a file that the current tree may not replace.
    pub(super) fn is_destination_protected(&self) -> bool {
        let destination = self.files.save_on_leaving.as_ref();
        destination.is_some_and(|path| self.explorer.protects(path))
    }

    /// Quits once the user has chosen what to keep, and so skips a `--save` that would be refused.
    pub(super) fn quit_as_agreed(&mut self) -> Effect {
        if self.is_destination_protected() {
            self.files.save_on_leaving = None;
        }
        Effect::Quit
    }

    /// Quits, and gives up any unsaved work, which is therefore not offered at the next start.
    pub(super) fn quit_without_asking(&mut self) -> Effect {
        // With `--save`, the recovery file goes only once the saving has worked.
        if self.files.save_on_leaving.is_none() || self.is_destination_protected() {
            self.explorer.discard_autosave();
        }
        self.quit_as_agreed()
    }

    fn execute_on_tree(&mut self, command: Command) -> Effect {
        match command {
            Command::Go(motion) => self.explorer.go(motion),
            Command::Page(halves) => {
                let rows = halves.unsigned_abs() * self.tree.height().div_ceil(2);
                self.explorer.go(if halves < 0 {
                    Motion::Up(rows)
                } else {
                    Motion::Down(rows)
                });
            }
            Command::Step => self.submit(Request::Run(Until::Steps(1))),
            Command::Run => self.submit(Request::Run(Until::Solution)),
            Command::Undo => {
                self.suspend_reports();
                self.explorer.undo();
                self.take_notice();
            }
            Command::Redo => self.submit(Request::Redo),
            Command::Reload if self.files.arguments.is_empty() => {
                self.say("This problem was not opened from its files; :open FILE opens one.")
            }
            Command::Reload => self.submit(Request::Reload(self.files.arguments.clone())),
            Command::Show(tab) => self.show(tab),
            Command::CycleTab(by) => self.show(self.tab.cycled(by)),
            Command::Why => self.show(Tab::Why),
            Command::EnterPane => self.enter_pane(),
            Command::Proofs => {
                self.show(Tab::Cover);
                self.enter_pane();
            }
            Command::WhyNot => self.start_typing(Purpose::WhyNot, ""),
            Command::Warnings => self.show_warnings(),
            Command::Settings => self.open_page(Subject::Settings),
            Command::Export => self.start_typing(Purpose::Command, "export "),
            Command::Race => self.start_typing(Purpose::Command, "race "),
            Command::Audit => {
                self.open_page(Subject::Topic(Topic::View(&audit::PAGE, NodeId::ROOT)))
            }
            Command::Diagnosis => self.open_page(Subject::Topic(pages::DIAGNOSIS.clone())),
            Command::Find => self.start_typing(Purpose::Find, ""),
            Command::FindAgain { is_backwards } => self.find(is_backwards),
            Command::ToNext => {
                let next = self.explorer.search().upcoming().next();
                self.jump(next, "No theory is waiting.");
            }
            Command::HideDiscarded => {
                let hides = !self.explorer.outline.hides_discarded;
                self.explorer.outline.hides_discarded = hides;
                self.say(format!(
                    "Dropped and incomplete nodes are {}.",
                    if hides { "hidden" } else { "shown" }
                ));
            }
            _ => {
                if let Some(node) = self.explorer.selected() {
                    return self.execute_on_node(command, node);
                }
            }
        }
        Effect::None
    }

    fn execute_on_node(&mut self, command: Command, node: NodeId) -> Effect {
        let shared = self.explorer.shared().clone();
        let search = shared.read_recursive();
        let tree = search.tree();
        let outline = &mut self.explorer.outline;
        match command {
            Command::Expand if tree.is_expandable(node) => self.submit(Request::Expand(node)),
            Command::Expand if tree.children(node).next().is_none() => {
                self.say(format!("{node} has no children."))
            }
            Command::Expand if outline.is_unfolded(node) => outline.fold(node),
            Command::Expand => outline.unfold(node),
            Command::Prune => self.submit(Request::Prune(node)),
            Command::StartHere => {
                let basis = self
                    .explorer
                    .basis()
                    .starting_from(tree.theory(node), search.setup());
                self.restart(basis, format!("Started again from {node}.").into());
            }
            Command::ReverseDirection => match self
                .explorer
                .basis()
                .catalogue
                .partner(search.setup().settings.steps)
            {
                Some(partner) => {
                    let mut basis = self
                        .explorer
                        .basis()
                        .starting_from(tree.theory(node), search.setup());
                    basis.choices.assign(Assignment::steps(partner));
                    let way = if partner.is_upward { "up" } else { "down" };
                    self.restart(
                        basis,
                        text![
                            format!("Going {way} from {node} with "),
                            Tone::Code.of(partner),
                            "."
                        ],
                    );
                }
                None => self.say(format!(
                    "steps={} has no partner that goes the other way.",
                    search.setup().settings.steps
                )),
            },
            Command::Mark if outline.marked.take() == Some(node) => self.say("No node is marked."),
            Command::Mark => {
                outline.marked = Some(node);
                self.say(text![
                    format!("Marked {node}. Select another node and press "),
                    Tone::Code.of("c"),
                    "."
                ]);
            }
            Command::Compare => match outline.marked.or(tree.parent_below_root(node)) {
                Some(other) => self.open_page(Subject::Topic(Topic::Compare(other, node))),
                None => self.say(text!["Mark a node with ", Tone::Code.of("m"), " first."]),
            },
            Command::Children if search.is_record() && tree.refined_at(node).is_none() => {
                self.say(format!("No children of {node} are stored in this record."))
            }
            Command::Children => {
                if tree.refined_at(node).is_none() {
                    self.submit(Request::Expand(node));
                }
                self.open_page(Subject::Topic(Topic::children(node)));
            }
            Command::ToSolution => {
                let reached = search.solutions().iter().rev().copied();
                let is_solution =
                    |&node: &NodeId| tree.judgement(node).verdict() == Verdict::Solution;
                let next = reached
                    .clone()
                    .skip_while(|&other| other != node)
                    .nth(1)
                    .or(reached.clone().next());
                self.jump(
                    next.or_else(|| tree.nodes().find(is_solution)),
                    "There is no solution in the tree yet.",
                );
            }
            Command::ToTwin => self.submit(Request::Twin(node)),
            Command::Copy => {
                let clauses = search.setup().text(tree.theory(node));
                self.say(format!(
                    "Copied {} of {node} as Prolog.",
                    counted(clauses.len(), "clause")
                ));
                return Effect::Copy(clauses.iter().map(|clause| format!("{clause}\n")).collect());
            }
            _ => {}
        }
        Effect::None
    }

    fn show(&mut self, tab: Tab) {
        if std::mem::replace(&mut self.tab, tab) != tab {
            self.pane.reader.set_filter("");
        }
    }

    fn enter_pane(&mut self) {
        self.mode = Mode::Pane;
        self.pane.reader.seek_cursor();
    }

    /// Selects the node, or says `otherwise` if there is none.
    fn jump(&mut self, node: Option<NodeId>, otherwise: &str) {
        match node {
            Some(node) => self.explorer.select(node),
            None => self.say(otherwise),
        }
    }

    pub(super) fn find(&mut self, is_backwards: bool) {
        match self.input_history.query.clone() {
            Some(query) => self.submit(Request::Find {
                query,
                is_backwards,
            }),
            None => self.start_typing(Purpose::Find, ""),
        }
    }

    fn show_warnings(&mut self) {
        let report = self
            .warnings
            .report(&self.explorer.search(), &self.explorer.basis().catalogue);
        match report {
            Some(report) => self.open_page(Subject::Fixed(report)),
            None => self.say("There are no warnings about this problem."),
        }
    }

    /// Opens a line of a report.
    pub(in crate::tui) fn follow(&mut self, link: Link) {
        match link {
            Link::Node(node) => {
                self.return_to_tree();
                self.explorer.select(node);
            }
            Link::Open(topic) => self.open_page(Subject::Topic(topic)),
            Link::Switch(topic) => {
                self.pages.pop();
                self.open_page(Subject::Topic(topic));
            }
            _ if self.explorer.activity().is_some() => self.say_busy(),
            Link::Set(assignments) => self.assign(assignments),
            Link::Try(repaired) => self.submit(Request::Try(repaired)),
            Link::Explore {
                theory,
                assignments,
            } => {
                let mut basis = self.explorer.basis().clone();
                basis.choices.extend(assignments);
                self.start_from(basis, &theory);
            }
            Link::Setting(name) => match self.setting(name) {
                (_, options) if options.len() == 2 => self.cycle_setting(name, 1),
                _ if name == PRESET => self.start_typing(Purpose::Command, "preset "),
                _ => self.start_typing(Purpose::Command, &format!("set {name}=")),
            },
        }
    }

    /// The value of a setting or of the preset, and its possible values if they are a list of
    /// words.
    pub(super) fn setting(&self, name: &str) -> (String, Vec<String>) {
        let catalogue = &self.explorer.basis().catalogue;
        match catalogue.key(name) {
            Ok(key) => (
                key.get(&self.explorer.search().setup().settings),
                key.options.clone(),
            ),
            Err(_) => (
                pages::preset(&self.explorer).to_string(),
                catalogue.presets().map(|it| it.to_string()).collect(),
            ),
        }
    }

    /// Starts again with the setting's next word or whole number, or with -1 its previous.
    pub(super) fn cycle_setting(&mut self, name: &str, by: isize) {
        let (value, options) = self.setting(name);
        let value = match (
            options.iter().position(|option| *option == value),
            value.parse::<usize>(),
        ) {
            (Some(here), _) => {
                options[(here as isize + by).rem_euclid(options.len() as isize) as usize].clone()
            }
            (None, Ok(number)) => number.saturating_add_signed(by).to_string(),
            (None, Err(_)) => return,
        };
        let catalogue = &self.explorer.basis().catalogue;
        match (catalogue.preset(&value), catalogue.assignment(name, &value)) {
            (Ok(preset), _) if name == PRESET => self.choose_preset(preset),
            (_, Ok(assignment)) => self.assign(vec![assignment]),
            (_, Err(error)) => self.say(error.to_string()),
        }
    }

    pub(super) fn assign(&mut self, assignments: Vec<Assignment>) {
        let message = text![
            "Started again with ",
            Tone::Code.of(itertools::join(&assignments, " ")),
            "."
        ];
        let mut basis = self.explorer.basis().clone();
        basis.choices.extend(assignments);
        self.restart(basis, message);
    }

    pub(super) fn choose_preset(&mut self, preset: Preset) {
        let choices = Choices {
            preset: Some(preset),
            assignments: Vec::new(),
        };
        let message = text!["Started again with the preset ", Tone::Code.of(preset), "."];
        self.restart(
            Basis {
                choices,
                ..self.explorer.basis().clone()
            },
            message,
        );
    }

    /// Starts again from a theory given as Prolog. If that is empty, it starts from the problem's
    /// own.
    pub(super) fn start_from(&mut self, basis: Basis, theory: &str) {
        let start = (!theory.is_empty()).then(|| Start::Written(Source::new("theory", theory)));
        self.restart(Basis { start, ..basis }, "Started again.".into());
    }

    fn restart(&mut self, basis: Basis, message: Text) {
        self.submit(Request::Restart(basis, message));
    }

    /// Where a plain `:save` writes: the file last saved or opened, unless its tree would be lost,
    /// or else a name that no file has.
    pub(super) fn save_path(&self) -> PathBuf {
        // The name may come from a saved file, which must not choose the folder.
        let name = Path::new(&self.explorer.basis().input.name)
            .file_name()
            .and_then(|name| name.to_str())
            .unwrap_or("exploration");
        let numbered = (2..).map(|number| format!("{name}-{number}.json"));
        let mut unused = iter::once(format!("{name}.json"))
            .chain(numbered)
            .map(PathBuf::from)
            .filter(|path| !path.exists());
        let last = self
            .files
            .saved_at
            .clone()
            .filter(|path| !self.explorer.protects(path));
        last.or_else(|| unused.next()).unwrap_or_default()
    }
}
