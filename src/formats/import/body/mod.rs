//! Bodies from the measurement files of pattern programs.

pub mod garmentcode;
mod measurements;
pub mod seamly;

#[cfg(test)]
mod tests;
