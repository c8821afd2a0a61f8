//! A board and a form that draw a view, let the widgets change it, and hand it to `apply`.

mod board;
mod form;
pub mod model;
mod sample;

use self::form::FormPanel;
use self::model::Project;

pub struct App {
    pub project: Project,
    form: FormPanel,
    /// Why the last edit of the board was refused.
    refusal: Option<synbit::Error>,
}

impl Default for App {
    fn default() -> Self {
        Self { project: sample::project(), form: FormPanel::new(1), refusal: None }
    }
}

impl App {
    pub fn show(&mut self, ui: &mut egui::Ui) {
        egui::Panel::right("form").exact_size(260.0).show(ui, |ui| self.form.show(ui, &mut self.project));
        egui::CentralPanel::default().show(ui, |ui| {
            let mut selected = self.form.id;
            if let Some(outcome) = board::show(ui, &mut self.project, &mut selected) {
                self.refusal = outcome.err();
            }
            if let Some(refusal) = &self.refusal {
                ui.colored_label(ui.visuals().error_fg_color, refusal.to_string());
            }
            if selected != self.form.id {
                self.form = FormPanel::new(selected);
            }
        });
    }
}
