//! Series on a kernel.
