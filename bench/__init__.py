"""Benchmarks of Croquis. docs/maintainers/performance.md says how to run them."""
