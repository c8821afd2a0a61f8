//! The lanes, with a search box above them.

use egui::{Button, Checkbox, Role, Ui, WidgetInfo};
use synbit::{Error, Lens};

use crate::model::{BoardLens, Project, Tile};

/// Draws the board. If the user has edited it, gives the outcome of storing that.
pub fn show(ui: &mut Ui, project: &mut Project, selected: &mut u32) -> Option<Result<(), Error>> {
    let lens = BoardLens::new();
    let mut board = match lens.get(project) {
        Ok(board) => board,
        Err(error) => return Some(Err(error)),
    };
    let (mut is_edited, mut moved) = (false, None);
    ui.horizontal(|ui| {
        let label = ui.label("Search");
        is_edited |= ui.text_edit_singleline(&mut board.search).labelled_by(label.id).changed();
        is_edited |= ui.checkbox(&mut board.shows_done, "Show finished cards").changed();
    });
    ui.separator();
    let count = board.columns.len();
    ui.columns(count, |lanes| {
        for (lane, (ui, column)) in lanes.iter_mut().zip(&mut board.columns).enumerate() {
            ui.heading(&column.name);
            let neighbours = [lane.checked_sub(1), Some(lane + 1).filter(|next| *next < count)];
            for (place, tile) in column.tiles.iter_mut().enumerate() {
                let was_done = tile.done;
                let target = ui.group(|ui| show_tile(ui, tile, neighbours, selected)).inner;
                moved = moved.or(target.map(|target| (lane, place, target)));
                is_edited |= tile.done != was_done;
            }
        }
    });
    if let Some((lane, place, target)) = moved {
        let tile = board.columns[lane].tiles.remove(place);
        board.columns[target].tiles.push(tile);
    }
    (is_edited || moved.is_some()).then(|| lens.apply(project, &board).map(drop))
}

/// Gives the one of the `neighbours` that the user has sent the tile to.
fn show_tile(
    ui: &mut Ui,
    tile: &mut Tile,
    neighbours: [Option<usize>; 2],
    selected: &mut u32,
) -> Option<usize> {
    ui.set_width(ui.available_width());
    ui.selectable_value(selected, tile.id, &tile.title);
    let row = ui.horizontal(|ui| {
        let tick = ui.add(Checkbox::new(&mut tile.done, "Done"));
        tick.widget_info(|| {
            WidgetInfo::selected(Role::CheckBox, true, tile.done, format!("Finish {}", tile.title))
        });
        let mut target = None;
        for ((arrow, side), lane) in [("«", "left"), ("»", "right")].into_iter().zip(neighbours) {
            let button = ui.add_enabled(lane.is_some(), Button::new(arrow));
            button.widget_info(|| {
                WidgetInfo::labeled(Role::Button, lane.is_some(), format!("Move {} {side}", tile.title))
            });
            target = target.or(lane.filter(|_| button.clicked()));
        }
        target
    });
    row.inner
}
