//! Lower bounds from the linear relaxation, in which a variable may lie anywhere from 0 to 1.
//!
//! [`relaxation`] is what a search talks to. It solves the linear program with [`simplex`], in
//! floating point, and has [`certificate`] prove the result again in integers. [`cuts`] tightens
//! the relaxation with further rows.

pub mod certificate;
pub mod cuts;
pub mod relaxation;
mod simplex;

pub use simplex::Basis;
