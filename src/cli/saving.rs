//! `--save`: keeping a command's result in the store, and saying so.

use super::ending::Failure;
use super::flags::Context;
use super::show::output::remark;
use crate::catalog::colourway::Colourway;
use crate::catalog::{Catalog, Id, Kernel};
use crate::printable::counted;
use crate::solve::Stop;
use crate::studio::{self, Design, DesignSet, saving};

pub fn save_design(context: &Context, design: &Design, name: &str) -> Result<Id, Failure> {
    let id = write(context, |catalog| {
        Ok(saving::add_design(catalog, design, name))
    })?;
    remark(&format!("saved as the variant `{id}`"));
    Ok(id)
}

/// Saves the models that are not saved yet, numbered after `name`.
pub fn save_models(context: &Context, set: &DesignSet, name: &str) -> Result<Vec<Id>, Failure> {
    let ids = write(context, |catalog| Ok(saving::add_set(catalog, set, name)))?;

    if ids.is_empty() {
        remark("every model is kept, so there is nothing new to save");
    } else {
        let quoted: Vec<String> = ids.iter().map(|id| format!("`{id}`")).collect();
        let count = counted(ids.len(), "variant");
        remark(&format!("saved {count}: {}", quoted.join(", ")));
    }
    Ok(ids)
}

pub fn save_kernel(context: &Context, kernel: &Kernel, name: &str) -> Result<Id, Failure> {
    let id = write(context, |catalog| saving::add_kernel(catalog, kernel, name))?;
    remark(&format!("saved as the kernel `{id}`"));
    Ok(id)
}

/// Adds colourways to the saved variant `id`.
pub fn save_colourways(
    context: &Context,
    id: &str,
    colourways: &[Colourway],
) -> Result<(), Failure> {
    let added = write(context, |catalog| {
        saving::add_colourways(catalog, id, colourways)
    })?;
    let count = counted(added, "colourway");
    remark(&format!("added {count} to the variant `{id}`"));
    Ok(())
}

/// The best so far is worth keeping after a time limit or Ctrl-C, so neither stops the write.
fn write<T>(
    context: &Context,
    change: impl FnOnce(&mut Catalog) -> Result<T, studio::Error>,
) -> Result<T, Failure> {
    Ok(saving::write(&context.store()?, &Stop::new(), change)?)
}
