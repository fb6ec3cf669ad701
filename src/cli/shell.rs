//! The interactive loop of `automin shell`: line editing, history and completion.

use std::cell::Cell;
use std::env;
use std::io::{self, BufRead, ErrorKind, IsTerminal, Write};
use std::path::PathBuf;

use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use super::{exit::Exit, session::Session, signals};
use crate::base::{Error, Result};
use crate::script::{self, Flow, Interpreter};

pub(super) fn run(session: &Session) -> Result<Exit> {
    let console = &session.console;
    let mut source = Source::open()?;
    let interactive = matches!(source, Source::Terminal(_));
    if interactive {
        console.summary("FADELA. HELP lists the commands; EXIT or Ctrl-D leaves.");
    }
    let mid_line = Cell::new(false);
    let mut out = Screen(session, &mid_line);
    let warn = |text: &str| console.warning(text);
    let mut interpreter = Interpreter::new(&mut out, &warn);
    let timeout = session.budget.remaining();
    let mut line = 1;
    while let Some(text) = source.commands(interpreter.variable_names())? {
        signals::forgive();
        let outcome = interpreter.run(&text, line, &session.budget.restarted(timeout));
        line += text.lines().count();
        console.end_progress();
        // The prompt would overwrite an unfinished line.
        if interactive && mid_line.take() {
            session.answer("")?;
        }
        match outcome {
            Ok(Flow::Continue) => {}
            Ok(Flow::Exit) => break,
            Err(Error::Io { source, .. }) if source.kind() == ErrorKind::BrokenPipe => break,
            Err(error) => console.error(&error),
        }
    }
    Ok(Exit::Done)
}

/// Standard output, and whether its last line is unfinished.
struct Screen<'a>(&'a Session, &'a Cell<bool>);

impl Write for Screen<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.console.end_progress();
        self.1.set(!bytes.ends_with(b"\n"));
        io::stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

enum Source {
    Terminal(Box<Editor<Completion, DefaultHistory>>),
    Pipe,
}

impl Source {
    fn open() -> Result<Self> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Pipe);
        }
        let config = Config::builder().completion_type(CompletionType::List);
        let mut editor = Editor::with_config(config.build()).map_err(input_error)?;
        if let Some(path) = history_file() {
            // There is no file before the first session.
            let _ = editor.load_history(&path);
        }
        Ok(Self::Terminal(Box::new(editor)))
    }

    /// Reads lines until they end with a whole command. Gives nothing at the end of the input.
    fn commands(&mut self, variables: Vec<String>) -> Result<Option<String>> {
        if let Self::Terminal(editor) = self {
            editor.set_helper(Some(Completion { variables }));
        }
        let (mut text, mut braces) = (String::new(), 0);
        loop {
            let prompt = if text.is_empty() {
                "fadela> "
            } else {
                "   ...> "
            };
            match signals::exit_at_once_during(|| self.line(prompt)) {
                Ok(line) => {
                    braces += script::open_braces(&line);
                    text.extend([line.as_str(), "\n"]);
                    let patient = !line.trim().is_empty();
                    if braces <= 0 && !script::is_unfinished(&text, patient) {
                        break;
                    }
                }
                Err(ReadlineError::Interrupted) => (text, braces) = (String::new(), 0),
                Err(ReadlineError::Eof) if text.is_empty() => return Ok(None),
                Err(ReadlineError::Eof) => break,
                Err(error) => return Err(input_error(error)),
            }
        }
        if let Self::Terminal(editor) = self {
            // A history that cannot be kept is no reason to refuse a command.
            let _ = editor.add_history_entry(text.trim_end());
            let _ = history_file().map(|path| editor.append_history(&path));
        }
        Ok(Some(text))
    }

    fn line(&mut self, prompt: &str) -> rustyline::Result<String> {
        if let Self::Terminal(editor) = self {
            return editor.readline(prompt);
        }
        let mut bytes = Vec::new();
        if io::stdin().lock().read_until(b'\n', &mut bytes)? == 0 {
            return Err(ReadlineError::Eof);
        }
        let advice = "the shell reads only UTF-8; `automin run -` takes other encodings";
        let line = String::from_utf8(bytes)
            .ok()
            .filter(|line| !line.contains('\0'));
        let line = line.ok_or_else(|| io::Error::new(ErrorKind::InvalidData, advice))?;
        Ok(line
            .trim_matches(['\u{feff}', '\r', '\n'])
            .replace('\r', "\n"))
    }
}

fn input_error(error: ReadlineError) -> Error {
    Error::io("standard input", io::Error::other(error))
}

fn history_file() -> Option<PathBuf> {
    match env::var_os("AUTOMIN_HISTORY") {
        Some(path) => (!path.is_empty()).then(|| path.into()),
        None => Some(env::home_dir()?.join(".automin_history")),
    }
}

struct Completion {
    variables: Vec<String>,
}

impl Completer for Completion {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = &line[..position];
        let start = match typed.rfind('#') {
            _ if typed.matches('"').count() % 2 == 1 => 0,
            Some(sign) => sign + 1,
            None => return Ok(script::completions(typed, &self.variables)),
        };
        let name = &typed[start..];
        let (offset, files) = FilenameCompleter::new().complete_path(name, name.len())?;
        let names = files.into_iter().map(|file| file.replacement);
        Ok((start + offset, names.collect()))
    }
}

impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Completion {}

impl rustyline::validate::Validator for Completion {}

impl rustyline::Helper for Completion {}
