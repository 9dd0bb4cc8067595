//! Designs six dresses on one kernel and prints their line sheet: `cargo run --example series`.
//! With a file's name, such as `dresses.pdf`, it writes the sheet there instead.

use std::time::Duration;

use croquis::{Catalog, Error, Search};

fn main() -> Result<(), Error> {
    let brief = Catalog::bundled()?.brief("day-dress")?;

    // Keep the models apart, so that no two look alike. If time runs out, the search gives the best
    // series that it has found.
    let search = Search::new()
        .distance(3)
        .time_limit(Duration::from_secs(10));
    let series = brief.series(6, &search)?;

    let sheet = series.line_sheet()?;
    match std::env::args_os().nth(1) {
        Some(path) => sheet.save(path)?,
        None => println!("{sheet}"),
    }
    Ok(())
}
