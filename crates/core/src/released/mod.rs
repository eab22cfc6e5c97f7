//! The workshop of the released Rust interface, as a thin layer over [`Plant`](crate::Plant).
//! `qualcap-driver` exports these names. Nothing inside qualcap works on them: here a product is an
//! operation too, and what varies by period shows the first.

#![warn(missing_docs)]

/// Methods that are those of the same name on one of `self`'s fields.
macro_rules! forward {
    ($field:ident: $($(#[$doc:meta])+ fn $name:ident($($argument:ident: $kind:ty),*) -> $result:ty;)+) => {$(
        $(#[$doc])+
        pub fn $name(&self, $($argument: $kind),*) -> $result {
            self.$field.$name($($argument),*)
        }
    )+};
}

mod builder;
mod parts;
mod spec;
mod workshop;

pub use builder::WorkshopBuilder;
pub use parts::{Machine, Operation, OperationId, Period, Product, Step};
pub use spec::{MachineSpec, OperationSpec, PeriodSpec, ProductSpec, StepSpec};
pub use workshop::Workshop;
