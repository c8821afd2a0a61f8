//! The boxes of the selected card.

use egui::Ui;
use synbit::{Error, Lens};

use crate::model::{Form, FormLens, Project};

/// A box: its label, its place in the view, and its text there.
type Field = (&'static str, &'static str, fn(&mut Form) -> &mut String);

const FIELDS: [Field; 4] = [
    ("Title", "view.title", |form| &mut form.title),
    ("Hours", "view.hours", |form| &mut form.hours),
    ("Rate", "view.rate", |form| &mut form.rate),
    ("Due", "view.due", |form| &mut form.due),
];

pub struct FormPanel {
    pub id: u32,
    /// A box shows what was typed, and not its normal form, while it has the focus or an error.
    drafts: [Option<Draft>; FIELDS.len()],
}

struct Draft {
    text: String,
    error: Option<Error>,
}

impl FormPanel {
    pub fn new(id: u32) -> Self {
        Self { id, drafts: Default::default() }
    }

    pub fn show(&mut self, ui: &mut Ui, project: &mut Project) {
        let lens = FormLens::new(self.id);
        ui.heading("Card");
        for ((label, place, field), draft) in FIELDS.into_iter().zip(&mut self.drafts) {
            let Ok(Some(mut form)) = lens.get(project) else { return };
            let mut text =
                draft.as_ref().map_or_else(|| field(&mut form).clone(), |draft| draft.text.clone());
            let caption = ui.label(label);
            let response = ui.text_edit_singleline(&mut text).labelled_by(caption.id);
            if response.changed() {
                field(&mut form).clone_from(&text);
                *draft = Some(Draft { text, error: lens.apply(project, &Some(form)).err() });
            }
            match draft.as_ref().and_then(|draft| draft.error.as_ref()) {
                Some(error) => {
                    let subject = if error.place() == Some(place) { label } else { "The card" };
                    ui.colored_label(ui.visuals().error_fg_color, format!("{subject} {}", error.reason()));
                }
                None if !response.has_focus() => *draft = None,
                None => {}
            }
        }
        if let Ok(Some(form)) = lens.get(project) {
            ui.separator();
            ui.strong(format!("Total: {}", form.total));
        }
    }
}
