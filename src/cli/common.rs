//! What all commands share: flags, output, and exit statuses.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use signal_hook::consts::SIGINT;

use crate::catalog::{
    Amount, Brief, Catalog, Change, ComponentName, Id, Key, Kind, Mistake, Record,
};
use crate::design::{Deviation, Request};
use crate::formats::text::{self, Sources};
use crate::model::Task;
use crate::printable;
use crate::solve::{Engine, Status, Stop};
use crate::store::Store;

pub type Outcome = Result<Exit, Failure>;

/// How a command that ran to its end exits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Done = 0,
    /// It found errors, and has reported them.
    Faults = 1,
    Infeasible = 3,
    OutOfTime = 4,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Exit {
        match status {
            Status::Optimal | Status::Feasible => Exit::Done,
            Status::Infeasible => Exit::Infeasible,
            Status::Unknown => Exit::OutOfTime,
        }
    }
}

#[derive(Debug)]
pub enum Failure {
    Error(String),
    Usage(String),
    /// Whoever read the output has gone.
    ClosedPipe,
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure::Error(error.to_string())
    }
}

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Options for all commands")]
pub struct Context {
    /// The store's folder [default: $CROQUIS_STORE, else the platform's data folder]
    #[arg(long, global = true, value_name = "DIR")]
    pub store: Option<PathBuf>,
    /// Read this text knowledge base alone, and touch no store
    #[arg(long, global = true, value_name = "PATH")]
    pub kb: Option<PathBuf>,
    /// Print JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Log to standard error; twice for more
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    pub verbose: u8,
}

impl Context {
    /// The catalog of `--kb`, or else of the store.
    pub fn catalog(&self) -> Result<Arc<Catalog>, Failure> {
        let catalog = match &self.kb {
            None => self.store()?.load()?,
            Some(path) => {
                let sources = Sources::at(path)?;
                sources
                    .notes
                    .iter()
                    .for_each(|text| note(&text.to_string()));
                Arc::new(text::load(&sources)?)
            }
        };
        // Freeing a large catalog record by record would only hold up the exit, after Ctrl-C too.
        std::mem::forget(Arc::clone(&catalog));
        Ok(catalog)
    }

    /// The store, for a command that writes to it.
    pub fn store(&self) -> Result<Store, Failure> {
        if self.kb.is_some() {
            return Err(Failure::Usage(
                "this needs the store, and --kb touches no store".into(),
            ));
        }
        Ok(Store::locate(self.store.as_deref())?)
    }

    /// Adds `record` to the store under an id made from its name, and says so.
    pub fn save(&self, record: impl Into<Record>) -> Result<Id, Failure> {
        let (store, record) = (self.store()?, record.into());
        let kind = record.kind();
        let wanted = Id::slug(record.name()).unwrap_or(kind.word().into());
        let id = store.load()?.free_id(kind, &wanted);
        let key = Key {
            kind,
            id: id.clone(),
        };
        store.apply(&[Change {
            key,
            before: None,
            after: Some(record),
            index: usize::MAX,
        }])?;
        note(&format!("saved as the {} `{id}`", kind.word()));
        Ok(id)
    }

    pub fn log_level(&self) -> tracing::Level {
        if self.verbose > 1 {
            tracing::Level::DEBUG
        } else {
            tracing::Level::INFO
        }
    }

    pub fn log_to_stderr(&self) {
        if self.verbose > 0 {
            let log = tracing_subscriber::fmt()
                .with_writer(io::stderr)
                .with_max_level(self.log_level());
            // It fails only when a program that calls this one has set up its own logging.
            let _ = log.log_internal_errors(false).try_init();
        }
    }
}

/// Writes `bytes` to standard output as they are.
pub fn print_bytes(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(bytes)
        .and_then(|()| out.flush())
        .map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Error(format!("cannot write the output: {error}")),
        })
}

/// Writes `text` and a line end to standard output, with control characters defused.
pub fn print(text: &str) -> Result<(), Failure> {
    print_bytes(format!("{}\n", printable::lines(text.trim_end_matches('\n'))).as_bytes())
}

pub fn print_json(value: &serde_json::Value) -> Result<(), Failure> {
    // JSON leaves DEL and the C1 controls as they are, and a terminal may obey them.
    let escaped = |c: char| format!("\\u{:04x}", u32::from(c));
    let mut text = format!("{value:#}\n");
    if let Some(start) = text.find(|c| ('\u{7f}'..='\u{9f}').contains(&c)) {
        for c in text.split_off(start).chars() {
            if ('\u{7f}'..='\u{9f}').contains(&c) {
                text.push_str(&escaped(c))
            } else {
                text.push(c)
            }
        }
    }
    print_bytes(text.as_bytes())
}

/// Tells the user something on standard error, apart from the command's result.
pub fn note(text: &str) {
    // With standard error closed there is nobody to tell.
    let _ = writeln!(io::stderr(), "note: {}", printable::lines(text));
}

/// Changes to a brief for one run.
#[derive(clap::Args, Debug, Default)]
#[command(next_help_heading = "Changes to the brief, for this run")]
pub struct Terms {
    /// Require a component, as assortment.group.component (repeatable)
    #[arg(long, value_name = "NAME")]
    pub pin: Vec<String>,
    /// Forbid a component (repeatable)
    #[arg(long, value_name = "NAME")]
    pub ban: Vec<String>,
    /// Set a limit, such as cost=60 (repeatable)
    #[arg(long, value_name = "RESOURCE=AMOUNT", value_parser = setting)]
    pub limit: Vec<(Id, Amount)>,
    /// Set a floor, such as comfort=12 (repeatable)
    #[arg(long, value_name = "INDICATOR=AMOUNT", value_parser = setting)]
    pub floor: Vec<(Id, Amount)>,
    /// Give a rule another weight (repeatable)
    #[arg(long, value_name = "RULE=AMOUNT", value_parser = setting)]
    pub weight: Vec<(Id, Amount)>,
    /// Design for this body
    #[arg(long, value_name = "ID")]
    pub body: Option<String>,
    /// Fill the shape groups from this kernel
    #[arg(long, value_name = "ID")]
    pub kernel: Option<String>,
    /// Keep a garment as in a saved variant (repeatable)
    #[arg(long, value_name = "GARMENT=VARIANT", value_parser = pair)]
    pub hold: Vec<(Id, Id)>,
}

/// A brief's id, or the stem of the file that it was imported from, such as `busybox-1.18.0`.
pub fn brief_id(text: &str) -> Result<String, std::convert::Infallible> {
    let slug = Id::slug(text).filter(|_| Id::parse(text, 1).is_err());
    Ok(slug.as_deref().unwrap_or(text).to_owned())
}

fn pair(text: &str) -> Result<(Id, Id), String> {
    let (key, value) = text
        .split_once('=')
        .ok_or("expected a name, `=` and a value")?;
    Ok((Id::parse(key.trim(), 1)?, value.trim().into()))
}

/// Reads `name=amount`.
pub fn setting(text: &str) -> Result<(Id, Amount), String> {
    let (key, value) = pair(text)?;
    Ok((
        key,
        Amount::typed(&value).map_err(|error| error.to_string())?,
    ))
}

impl Terms {
    /// The task of the brief `id` with these changes.
    pub fn task(&self, catalog: &Arc<Catalog>, id: &str) -> Result<Task, Failure> {
        let stored = catalog
            .briefs
            .get(id)
            .ok_or_else(|| catalog.unknown(Kind::Brief, id))?;
        let mut brief = Brief::clone(stored);
        for (list, names) in [(&mut brief.pin, &self.pin), (&mut brief.ban, &self.ban)] {
            for name in names {
                let name = component_name(catalog, &brief.garments, name)?;
                if !list.contains(&name) {
                    list.push(name);
                }
            }
        }
        brief.limit.extend(self.limit.iter().cloned());
        brief.floor.extend(self.floor.iter().cloned());
        brief.weights.extend(self.weight.iter().cloned());
        brief.hold.extend(self.hold.iter().cloned());
        brief.body = self.body.as_deref().map(Id::from).or(brief.body);
        brief.kernel = self.kernel.as_deref().map(Id::from).or(brief.kernel);
        Ok(Task::new(catalog, &brief)?)
    }
}

/// The component that `text` names. The garment may be left out when only one could be meant.
pub fn component_name(
    catalog: &Catalog,
    garments: &[Id],
    text: &str,
) -> Result<ComponentName, Mistake> {
    if let Ok(name) = text.parse() {
        return Ok(name);
    }
    let on = |garment: &Id, id: &str| ComponentName {
        garment: garment.clone(),
        component: id.into(),
    };
    let offering = |id: &str| -> Vec<_> {
        garments
            .iter()
            .map(|g| on(g, id))
            .filter(|name| catalog.fault_of(name).is_none())
            .collect()
    };
    let nearest = catalog.unknown(Kind::Component, text);
    match offering(nearest.suggestion.as_deref().unwrap_or_default()).as_slice() {
        [only] if *only.component == *text => Ok(only.clone()),
        [first, ..] => Err(Mistake {
            suggestion: Some(first.to_string()),
            ..Mistake::new(format!(
                "`{text}` is not of the form `assortment.group.component`"
            ))
        }),
        [] => Err(Mistake::new(format!(
            "no garment of the brief offers `{text}`"
        ))),
    }
}

/// How long and how hard to search.
#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Search")]
pub struct Search {
    /// Stop once the penalty is within this of the bound: a share (5%) or a weight (3)
    #[arg(
        long,
        value_name = "GAP",
        default_value = "0",
        hide_default_value = true
    )]
    pub gap: Deviation,
    /// Stop after this long, with the best so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// The method: both together, the splr loop, or L-class enumeration
    #[arg(long, default_value = "auto", value_parser = engine())]
    pub engine: Engine,
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    match text.replace(',', ".").parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, 0 or more".to_owned()),
    }
}

fn engine() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(["auto", "relax", "lclass"]).map(|word| match word.as_str() {
        "relax" => Engine::Relax,
        "lclass" => Engine::LClass,
        _ => Engine::Auto,
    })
}

/// Reads a count of 1 or more.
pub fn positive(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|&count| count > 0)
        .ok_or_else(|| "expected a whole number, 1 or more".to_owned())
}

impl Search {
    /// Starts the clock. From now Ctrl-C ends the search, and a second one the program.
    pub fn start(&self) -> Stop {
        interruptible(self.time_limit)
    }

    pub fn request(&self, variants: usize, distance: usize) -> Request {
        Request {
            variants,
            distance,
            engine: self.engine,
            deviation: self.gap,
            ..Request::default()
        }
    }
}

/// A stop that Ctrl-C sets, or the end of `time_limit`.
pub fn interruptible(time_limit: Option<Duration>) -> Stop {
    let stop = Stop::new();
    let hooked = signal_hook::flag::register_conditional_default(SIGINT, stop.switch())
        .and_then(|_| signal_hook::flag::register(SIGINT, stop.switch()));
    if let Err(error) = hooked {
        tracing::warn!(%error, "Ctrl-C will end the program without the best so far");
    }
    time_limit.map_or(stop.clone(), |time| stop.within(time))
}
