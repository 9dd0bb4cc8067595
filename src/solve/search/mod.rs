//! The searches that are bounded by the linear relaxation.
//!
//! Two are exact: branch and bound in [`tree`], and L-class enumeration in [`lclass`]. Two only
//! look for good solutions: diving in [`dive`], and large neighbourhood search in
//! [`neighbourhood`].

mod dive;
pub mod lclass;
pub mod neighbourhood;
mod score;
pub mod tree;
