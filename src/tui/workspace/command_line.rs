//! The commands that are typed after `:`.

use std::path::PathBuf;
use std::sync::Arc;

use itertools::Itertools;

use super::Workspace;
use super::keys::Command;
use super::pages::{PRESET, Subject};
use crate::explain::question::Kind;
use crate::explain::{Context, Learners, Report};
use crate::explorer::{Opening, Request, Until};
use crate::export::{self, Format, Part, Scope};
use crate::report::{Text, Tone, text};
use crate::search::NodeId;
use crate::settings::{Assignment, Choices, Value};
use crate::syntax::most_alike;
use crate::tui::app::{Effect, Screen};
use crate::tui::theme::{Look, Theme};
use crate::tui::{Gallery, race};

/// Carries out a command on its argument. The error says what is wrong with the argument.
type Handler = fn(&mut Workspace, &str, &mut Look) -> Result<Effect, String>;

struct LineCommand {
    /// Separated by spaces. The first is the one that the help gives.
    names: &'static str,
    /// As the help writes it. In square brackets, it may be left out.
    argument: &'static str,
    help: &'static str,
    handler: Handler,
}

const fn command(
    names: &'static str,
    argument: &'static str,
    help: &'static str,
    handler: Handler,
) -> LineCommand {
    LineCommand {
        names,
        argument,
        help,
        handler,
    }
}

const COMMANDS: &[LineCommand] = &[
    command("run step", "[N]", "Run for N steps", run),
    command(
        "until",
        "CONDITION",
        "Run until a new node matches, as in cost<40, depth=3, incomplete or [A|B]",
        until,
    ),
    command("goto", "N", "Select node #N", goto),
    command("set", "KEY=VALUE …", "Start again with these settings", set),
    command(
        "preset",
        "NAME",
        "Start again with a preset",
        |workspace, name, _| {
            workspace.choose_preset(
                workspace
                    .explorer
                    .basis()
                    .catalogue
                    .preset(name)
                    .map_err(|error| error.to_string())?,
            );
            Ok(Effect::None)
        },
    ),
    command(
        "start theory",
        "[THEORY]",
        "Start again from a theory, or from the problem's own",
        |workspace, theory, _| {
            workspace.start_from(workspace.explorer.basis().clone(), theory);
            Ok(Effect::None)
        },
    ),
    command(
        "whynot why",
        "THEORY",
        "Why the search has not returned a theory",
        |workspace, theory, _| {
            workspace.submit(Request::WhyNot(theory.into()));
            Ok(Effect::None)
        },
    ),
    command(
        "race",
        "SETTINGS [vs SETTINGS …]",
        "Race these settings against a preset or KEY=VALUE …",
        |workspace, rivals, _| {
            let problem = Arc::clone(&workspace.explorer.search().setup().problem);
            race::open(workspace.explorer.basis(), &problem, rivals).map(Effect::Open)
        },
    ),
    command(
        "ask quiz",
        "[KIND]",
        "Be asked a question: next, cover, survives or refinement",
        |workspace, kind, _| {
            let kind = (!kind.is_empty()).then(|| Kind::parse(kind)).transpose();
            workspace.ask(kind.map_err(|expected| format!("a question is {expected}"))?);
            Ok(Effect::None)
        },
    ),
    command(
        "relate",
        "C. D.",
        "Two clauses under the six orderings of generality",
        |workspace, clauses, _| {
            workspace.return_to_tree();
            workspace.submit(Request::Relate(clauses.into()));
            Ok(Effect::None)
        },
    ),
    command("audit", "", "Audit the operator", |workspace, _, look| {
        Ok(workspace.execute(Command::Audit, look))
    }),
    command(
        "save w write",
        "[FILE]",
        "Save the exploration",
        |workspace, file, _| {
            workspace.submit(Request::Save(destination(workspace, file)?));
            Ok(Effect::None)
        },
    ),
    command(
        "export",
        "[subtree|path] [SIZE] FILE",
        "Export as .svg, .html, .tex, .dot or .json",
        export,
    ),
    command("wq", "[FILE]", "Save it and quit", save_and_quit),
    command(
        "open",
        "[PROBLEM]",
        "Open another problem or a saved exploration; with none, the gallery",
        open,
    ),
    command(
        "reload",
        "",
        "Reload the problem from its files",
        |workspace, _, look| Ok(workspace.execute(Command::Reload, look)),
    ),
    command(
        "theme",
        "NAME",
        "Colours: auto, dark, light or mono",
        |_, name, look| {
            look.theme = Theme::parse(name).map_err(|expected| format!("a theme is {expected}"))?;
            Ok(Effect::None)
        },
    ),
    command(
        "ascii",
        "",
        "Draw in plain ASCII, or stop doing so",
        |_, _, look| {
            look.is_ascii = !look.is_ascii;
            Ok(Effect::None)
        },
    ),
    command(
        "mouse",
        "",
        "Let go of the mouse, or take it back",
        |workspace, _, look| Ok(workspace.execute(Command::Mouse, look)),
    ),
    command("help", "", "This help", |workspace, _, look| {
        Ok(workspace.execute(Command::Help, look))
    }),
    command("quit q", "", "Quit", |workspace, _, _| Ok(workspace.quit())),
    command("q!", "", "Quit without asking", |workspace, _, _| {
        Ok(workspace.quit_without_asking())
    }),
];

impl LineCommand {
    /// Whether it must wait until the present request has ended.
    fn needs_the_search(&self) -> bool {
        !matches!(
            self.name(),
            "goto" | "theme" | "ascii" | "mouse" | "help" | "quit" | "q!"
        )
    }

    fn names(&self) -> impl Iterator<Item = &'static str> {
        self.names.split(' ')
    }

    fn name(&self) -> &'static str {
        self.names().next().unwrap_or_default()
    }

    fn usage(&self) -> Text {
        Tone::Code.of(format!(":{} {}", self.name(), self.argument).trim_end())
    }
}

/// A line's first word, and the rest.
fn split(line: &str) -> (&str, &str) {
    line.split_once(' ')
        .map_or((line, ""), |(name, argument)| (name, argument.trim()))
}

/// Adds the commands to the help.
pub fn describe(report: &mut Report) {
    report.heading("Commands").table("lw");
    COMMANDS
        .iter()
        .for_each(|command| _ = report.row([command.usage().padded(16), command.help.into()]));
}

impl Workspace {
    /// Carries out what was typed after `:`. A bare number selects that node.
    pub(super) fn run_line(&mut self, line: &str, look: &mut Look) -> Effect {
        let is_node = line.trim_start_matches('#').parse::<u32>().is_ok();
        let (name, argument) = if is_node { ("goto", line) } else { split(line) };
        let outcome = match COMMANDS
            .iter()
            .find(|command| command.names().any(|known| known == name))
        {
            Some(command) if self.is_replaying() && command.needs_the_search() => {
                self.say_busy();
                Ok(Effect::None)
            }
            Some(command)
                if argument.is_empty() && command.argument.starts_with(char::is_alphabetic) =>
            {
                Err(format!("it is written {}", command.usage()))
            }
            Some(command) => (command.handler)(self, argument, look),
            None => {
                let nearest = most_alike(name, COMMANDS, |command| command.name())
                    .map_or("", LineCommand::name);
                Err(format!(
                    "there is no command `{name}`; the nearest is `{nearest}`"
                ))
            }
        };
        outcome.unwrap_or_else(|mistake| {
            self.say_refused(&mistake);
            Effect::None
        })
    }

    /// What can come next in a command that is being typed.
    pub(super) fn guidance(&self, line: &str) -> Text {
        let (name, argument) = split(line);
        let key = if name == PRESET {
            name
        } else {
            argument.rsplit(' ').next().unwrap_or_default()
        };
        let (key, has_value) = key
            .split_once('=')
            .map_or((key, name == PRESET), |(key, _)| (key, true));
        let commands = COMMANDS
            .iter()
            .filter(|command| command.names().any(|known| known.starts_with(name)));
        let words = match (name, commands.clone().exactly_one()) {
            ("set" | PRESET, _)
                if has_value
                    && (key == PRESET
                        || self
                            .explorer
                            .basis()
                            .catalogue
                            .keys()
                            .iter()
                            .any(|known| known.name == key)) =>
            {
                let (value, options) = self.setting(key);
                format!("now {value}  {}", options.join(" "))
            }
            ("set", _) => self
                .explorer
                .basis()
                .catalogue
                .keys()
                .iter()
                .map(|key| key.name)
                .filter(|name| name.starts_with(key))
                .join(" "),
            (_, Ok(command)) => return text![command.usage(), "  ", Tone::Quiet.of(command.help)],
            _ => commands.map(LineCommand::name).join(" "),
        };
        Tone::Quiet.of(words)
    }
}

fn run(workspace: &mut Workspace, argument: &str, look: &mut Look) -> Result<Effect, String> {
    match split(argument) {
        ("", _) => Ok(start_run(workspace, Until::Solution)),
        ("until", condition) => until(workspace, condition, look),
        _ => Ok(start_run(
            workspace,
            Until::Steps(
                argument
                    .parse()
                    .map_err(|_| "a number of steps is needed")?,
            ),
        )),
    }
}

fn until(workspace: &mut Workspace, condition: &str, _: &mut Look) -> Result<Effect, String> {
    let query = workspace.query(condition)?;
    Ok(start_run(workspace, Until::Match(query)))
}

fn start_run(workspace: &mut Workspace, until: Until) -> Effect {
    workspace.return_to_tree();
    workspace.submit(Request::Run(until));
    Effect::None
}

fn goto(workspace: &mut Workspace, argument: &str, _: &mut Look) -> Result<Effect, String> {
    let node = argument.trim_start_matches('#').parse().ok().map(NodeId);
    let size = workspace.explorer.search().tree().size();
    let node = node
        .filter(|node| (1..=size).contains(&node.0))
        .ok_or(format!("the nodes are #1 to #{size}"))?;
    workspace.return_to_tree();
    workspace.explorer.select(node);
    Ok(Effect::None)
}

fn set(workspace: &mut Workspace, argument: &str, _: &mut Look) -> Result<Effect, String> {
    if argument.is_empty() {
        workspace.open_page(Subject::Settings);
        return Ok(Effect::None);
    }
    let joined = argument.split('=').map(str::trim).join("=");
    let assignments: Result<Vec<Assignment>, _> = joined
        .split_whitespace()
        .map(|text| workspace.explorer.basis().catalogue.parse(text))
        .collect();
    workspace.assign(assignments.map_err(|error| error.to_string())?);
    Ok(Effect::None)
}

/// The path, with a leading `~/` replaced by the user's home.
fn expanded(file: &str) -> PathBuf {
    file.strip_prefix("~/")
        .zip(std::env::home_dir())
        .map_or_else(|| file.into(), |(rest, home)| home.join(rest))
}

/// The file that a command may write. With no name, it is that of a plain `:save`.
fn destination(workspace: &Workspace, file: &str) -> Result<PathBuf, String> {
    match file {
        _ if workspace.is_scripted => Err("a lesson can't write files".into()),
        "" => Ok(workspace.save_path()),
        _ => Ok(expanded(file)),
    }
}

fn open(workspace: &mut Workspace, name: &str, _: &mut Look) -> Result<Effect, String> {
    if workspace.explorer.has_unsaved_work() && workspace.files.save_on_leaving.is_none() {
        return Err("your work by hand would be lost; :save keeps it, and u undoes it".into());
    }
    workspace
        .leave()
        .map_err(|_| "this exploration could not be saved")?;
    if name.is_empty() {
        return Ok(Effect::Replace(Box::new(Gallery::new(
            workspace.catalogue(),
            Choices::default(),
            None,
        ))));
    }
    match Opening::find_with(&[expanded(name)], &workspace.catalogue())
        .and_then(|opening| Workspace::open_at_once(opening, None))
    {
        Ok(opened) => return Ok(Effect::Replace(Box::new(opened))),
        Err(refusal) => workspace.refuse(&refusal),
    }
    Ok(Effect::None)
}

/// Exports the tree, or the subtree or the path of the selected node.
fn export(workspace: &mut Workspace, mut argument: &str, _: &mut Look) -> Result<Effect, String> {
    let mut scope = Scope {
        hides_discarded: workspace.explorer.outline.hides_discarded,
        ..Scope::default()
    };
    let selected = workspace.explorer.selected().ok_or("the tree is empty")?;
    loop {
        let (word, rest) = split(argument);
        match (word, word.parse()) {
            ("", _) => return Err("name a file, such as tree.svg".into()),
            ("tree", _) => scope.part = Part::Tree,
            ("subtree", _) => scope.part = Part::Subtree(selected),
            ("path", _) => scope.part = Part::Path(selected),
            (_, Ok(size)) => scope.size = Some(size),
            (_, Err(_)) => break,
        }
        argument = rest;
    }
    let path = destination(workspace, argument)?;
    let write = move |context: &mut Context<'_>| {
        export::to_file(context, &path, Format::of_path(&path)?, scope)
    };
    workspace.submit(Request::Read(Box::new(write)));
    Ok(Effect::None)
}

/// Saves and quits, but stays open if the file can't be written.
fn save_and_quit(workspace: &mut Workspace, file: &str, _: &mut Look) -> Result<Effect, String> {
    match workspace.save_now(Request::Save(destination(workspace, file)?)) {
        Ok(()) => Ok(workspace.quit_as_agreed()),
        Err(refusal) => {
            workspace.refuse(&refusal);
            Ok(Effect::None)
        }
    }
}
