//! Lower bounds from the linear relaxation, in which a variable may lie anywhere from 0 to 1.
//!
//! [`relaxation`] is what a search talks to. It solves the linear program with [`simplex`], in
//! floating point, and has [`certificate`] prove the result again in integers. [`cuts`] tightens
//! the relaxation with further rows, and [`lazy_rows`] decides which rows the simplex holds.

pub mod certificate;
pub mod cuts;
mod lazy_rows;
pub mod relaxation;
mod simplex;

pub use simplex::Basis;
