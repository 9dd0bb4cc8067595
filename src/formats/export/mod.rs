//! Models and sheets for other programs.
