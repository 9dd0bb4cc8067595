//! The flags that say how long and how hard to search, and the stops that Ctrl-C sets.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use signal_hook::consts::SIGINT;

use super::values::seconds;
use crate::design::{Deviation, Request};
use crate::solve::{Engine, Stop};
use crate::studio::series;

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
    gap: Deviation,
    /// Stop after this long, with the best so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// The method: both together, the splr loop, or L-class enumeration
    #[arg(long, default_value = "auto", value_parser = engine())]
    engine: Engine,
}

fn engine() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(["auto", "relax", "lclass"]).map(|word| match word.as_str() {
        "relax" => Engine::Relax,
        "lclass" => Engine::LClass,
        _ => Engine::Auto,
    })
}

impl Search {
    /// Starts the clock. From now Ctrl-C ends the search, and a second one the program.
    pub fn start(&self) -> Stop {
        interruptible(self.time_limit)
    }

    pub fn for_variants(&self, variants: usize, distance: usize) -> Request {
        Request {
            variants,
            distance,
            engine: self.engine,
            deviation: self.gap,
            ..Request::default()
        }
    }

    pub fn for_series(&self, models: Option<usize>, distance: Option<usize>) -> series::Request {
        series::Request {
            models,
            distance,
            engine: self.engine,
            deviation: self.gap,
            ..series::Request::default()
        }
    }
}

/// A stop that Ctrl-C sets, or the end of `time_limit`. A second Ctrl-C ends the program.
pub fn interruptible(time_limit: Option<Duration>) -> Stop {
    let stop = Stop::new();
    let hooked = signal_hook::flag::register_conditional_default(SIGINT, stop.switch())
        .and_then(|_| signal_hook::flag::register(SIGINT, stop.switch()));
    if let Err(error) = hooked {
        tracing::warn!(%error, "Ctrl-C will end the program without the best so far");
    }

    match time_limit {
        Some(time) => stop.within(time),
        None => stop,
    }
}

/// The stop for colouring and drawing what a search has found.
///
/// The search's own stop may be due already, and its best so far still deserves a whole sheet or
/// document. So this one has no time limit, and waits for a Ctrl-C of its own.
pub fn finishing_stop() -> Stop {
    interruptible(None)
}
