//! Options, reasons, conflicts and repairs.
