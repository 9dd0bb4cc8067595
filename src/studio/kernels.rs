//! Kernels: suggesting shapes for a brief, and the details that fit one.

use std::sync::Arc;

use super::design::{Design, Label};
use super::error::Error;
use super::guidance;
use super::set::{DesignSet, SetKind};
use crate::catalog::{Brief, Catalog, Id, Kernel, Kind};
use crate::design::guide::Diagnosis;
use crate::design::series::kernels::{self, Details};
use crate::model::Task;
use crate::solve::{Status, Stop};

/// How many kernels are suggested, unless another number is asked for.
pub const USUAL_COUNT: usize = 4;

/// The best few different shapes for a brief.
#[derive(Clone, Debug)]
pub struct Suggestions {
    pub status: Status,
    /// The best variant on each kernel, least penalty first.
    pub set: DesignSet,
    /// Why the brief has no variant, if that was found in time.
    pub diagnosis: Option<Diagnosis>,
}

/// Up to `count` kernels. `on_progress` is told how many there are so far.
pub fn suggest(
    task: &Arc<Task>,
    count: usize,
    stop: &Stop,
    on_progress: &mut dyn FnMut(usize),
) -> Result<Suggestions, Error> {
    let mut found = search(task, count, stop, on_progress)?;
    found.diagnosis = guidance::diagnose_if_infeasible(task, found.status, stop)?;
    Ok(found)
}

/// As [`suggest`] without the diagnosis, for a front that has the brief diagnosed already.
pub fn search(
    task: &Arc<Task>,
    count: usize,
    stop: &Stop,
    on_progress: &mut dyn FnMut(usize),
) -> Result<Suggestions, Error> {
    let mut so_far = 0;
    let found = kernels::suggest(task, count, stop, &mut |_| {
        so_far += 1;
        on_progress(so_far);
    })?;

    Ok(Suggestions {
        status: found.status,
        set: DesignSet::numbered(SetKind::Alternatives, Label::Kernel, task, &found.variants),
        diagnosis: None,
    })
}

/// The shape of `design`, as a record without a name.
pub fn kernel_of(design: &Design) -> Kernel {
    kernels::of(&design.task, &design.variant, "")
}

/// The id of the catalog's kernel that `design` is on, if there is one.
pub fn recorded_id(design: &Design) -> Option<&Id> {
    let shape = kernel_of(design).components;
    let (id, _) = design.task.catalog.kernels.iter().find(|(_, kernel)| {
        kernel.components.len() == shape.len()
            && shape.iter().all(|name| kernel.components.contains(name))
    })?;
    Some(id)
}

/// The details that fit the kernel of `design`, each with the least penalty of a variant that
/// has it.
pub fn details(design: &Design, stop: &Stop) -> Result<Details, Error> {
    // A brief names its kernel by id, so this one goes into a copy of the catalog.
    let mut catalog = Catalog::clone(&design.task.catalog);
    let id = catalog.free_id(Kind::Kernel, "picked");
    catalog.insert(id.clone(), kernel_of(design));

    let brief = Brief {
        kernel: Some(id),
        ..design.task.brief.clone()
    };
    let on_kernel = Task::new(&Arc::new(catalog), &brief)?;
    Ok(kernels::details(&on_kernel, stop)?)
}
