//! Saves the selected design, the models of a series, or a kernel.

use super::briefs::{self, AfterSaving};
use crate::catalog::Catalog;
use crate::studio::{Design, DesignSet, kernels, saving};
use crate::tui::app::App;
use crate::tui::dialog::{Prompt, typed};

const SAVING_HELP: &str =
    "Saved variants are in the catalog, and can be compared, held and reported.";

/// Asks for a name, and saves the selected design under it.
pub fn save(app: &mut App) -> Result<(), String> {
    let design = app.selected_design()?;
    if design.saved.is_some() {
        return Err(format!("{} is already saved", design.name()));
    }
    save_design(app, design);
    Ok(())
}

fn save_design(app: &mut App, design: Design) {
    let title = "Save the variant as";
    let prompt = Prompt::new(title, SAVING_HELP, design.full_name(), move |app, name| {
        typed::check_name(name)?;
        let mut catalog = Catalog::clone(&app.history.catalog);
        saving::add_design(&mut catalog, &design, name);
        app.commit(format!("Saved {name}"), catalog)
    });
    app.open(prompt);
}

/// Asks for one name, and saves the models numbered after it. A single model gets no number.
pub fn save_models(app: &mut App, models: DesignSet) {
    if let [only] = models.designs.as_slice() {
        save_design(app, only.clone());
        return;
    }

    let title = "Save the models as";
    let prompt = Prompt::new(title, SAVING_HELP, briefs::title(app), move |app, name| {
        let mut catalog = Catalog::clone(&app.history.catalog);
        saving::add_set(&mut catalog, &models, name);
        app.commit(format!("Saved {name}"), catalog)
    });
    app.open(prompt);
}

/// Asks for a name, and saves the kernel of the selected design under it.
pub fn name_kernel(app: &mut App) -> Result<(), String> {
    let kernel = kernels::kernel_of(&app.selected_design()?);
    if kernel.components.is_empty() {
        return Err("The variant has no shape groups to make a kernel of".to_owned());
    }
    briefs::name_kernel(app, kernel, AfterSaving::LeaveBrief);
    Ok(())
}
