//! Colourways.
