//! Tests of the program as its users run it. They are one binary, which links once.

// Lets clippy know that the functions beside the tests are test code too.
#![cfg(test)]

mod architecture;
mod commands;
mod docs;
mod export;
mod fronts;
mod guidance;
mod import;
mod knowledge_base;
mod library;
mod library_jobs;
mod reports;
mod series;
mod sketch;
mod solver_files;
mod store;
mod support;
mod terminal;
mod workspace;
