"""Benchmarks of Croquis. docs/performance.md says how to run them."""
