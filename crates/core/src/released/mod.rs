//! The workshop of the released Rust interface, as a thin layer over [`Plant`](crate::Plant).
//! `qualcap-driver` exports these names. Nothing inside qualcap works on them: here a product is an
//! operation too, and what varies by period shows the first.

#![warn(missing_docs)]

mod builder;
mod parts;
mod spec;
mod workshop;

pub use builder::WorkshopBuilder;
pub use parts::{Machine, Operation, OperationId, Period, Product, Step};
pub use spec::{MachineSpec, OperationSpec, PeriodSpec, ProductSpec, StepSpec};
pub use workshop::Workshop;
