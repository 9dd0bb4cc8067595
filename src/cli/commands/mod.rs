//! One file for each command: its arguments, its calls to the studio, and its own output.

pub mod backups;
pub mod check;
pub mod colourways;
pub mod export;
pub mod import;
pub mod kernels;
pub mod list;
pub mod manual;
pub mod options;
pub mod report;
pub mod series;
pub mod sketch;
pub mod solve;
pub mod tradeoff;
pub mod workspace;
