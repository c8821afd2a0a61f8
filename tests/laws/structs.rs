//! Records, enums, methods and helpers.

use crate::support::{edited, refusal};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq, Default)]
    struct Point {
        x: i32,
        y: i32,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Frame {
        origin: Point,
        size: (u16, u16),
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Window {
        title: String,
        frame: Frame,
        mode: Mode,
    }

    #[derive(Debug, Clone, Copy, PartialEq)]
    enum Mode {
        Normal,
        Minimized,
        Tiled(u8),
        Full { screen: u8, exclusive: bool },
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Tab {
        label: String,
        left: i32,
        wide: bool,
    }

    impl Point {
        const MARGIN: i32 = 8;

        fn new(x: i32, y: i32) -> Self {
            Self { x, y }
        }

        fn inset(&self) -> Self {
            Self::new(self.x + Self::MARGIN, self.y + Self::MARGIN)
        }
    }

    impl Window {
        fn is_visible(&self) -> bool {
            self.mode != Mode::Minimized
        }

        fn title(&self) -> &str {
            &self.title
        }
    }

    impl From<&Window> for Tab {
        fn from(window: &Window) -> Self {
            let Window { title, frame: Frame { origin, size: (width, _) }, .. } = window;
            Tab { label: title.clone(), left: origin.x, wide: *width > 5 }
        }
    }

    #[lens]
    fn geometry(window: &Window) -> (i32, i32, u16) {
        (window.frame.origin.y, window.frame.origin.x, window.frame.size.1)
    }

    #[lens]
    fn anonymous(window: &Window) -> Window {
        Window { title: String::from("untitled"), ..window.clone() }
    }

    #[lens]
    fn on_axis(Point { x, .. }: &Point) -> Point {
        Point { x: *x, ..Default::default() }
    }

    #[lens]
    fn moved_home(window: &Window) -> Window {
        let mut copy = window.clone();
        copy.frame.origin = Point::default();
        copy
    }

    #[lens(name = ContentCorner)]
    fn corner(window: &Window) -> Point {
        window.frame.origin.inset()
    }

    #[lens]
    fn tabs(windows: &[Window]) -> Vec<Tab> {
        windows.iter().filter(|window| window.is_visible()).map(Tab::from).collect()
    }

    #[lens]
    fn titles(windows: &[Window]) -> Vec<&str> {
        windows.iter().map(Window::title).collect()
    }

    #[lens]
    fn screen(window: &Window) -> Option<u8> {
        use Mode::*;
        match window.mode {
            Tiled(screen) | Full { screen, .. } => Some(screen),
            Normal | Minimized => None,
        }
    }

    #[lens]
    fn mode_name(mode: Mode) -> &'static str {
        match mode {
            Mode::Normal => "normal",
            Mode::Minimized => "minimized",
            Mode::Tiled(_) => "tiled",
            Mode::Full { exclusive: true, .. } => "exclusive",
            Mode::Full { .. } => "full",
        }
    }

    #[lens]
    fn caption(window: &Window) -> Option<String> {
        if !window.is_visible() {
            return None;
        }
        Some(window.title.clone())
    }

    fn select<T, U>(items: &[T], keep: impl Fn(&T) -> bool, show: impl Fn(&T) -> U) -> Vec<U> {
        items.iter().filter(|item| keep(item)).map(show).collect()
    }

    #[lens]
    fn visible_sizes(windows: &[Window]) -> Vec<(u16, u16)> {
        select(windows, Window::is_visible, |window| window.frame.size)
    }

    #[lens]
    fn twice(point: &Point) -> (i32, Point) {
        (point.x, point.clone())
    }
);

sample!(Point: x, y);
sample!(Frame: origin, size);
sample!(Window: title, frame, mode);
sample!(Tab: label, left, wide);
sample!(enum Mode: Normal, Minimized, Tiled(_), Full { screen, exclusive });

laws! {
    geometry: GeometryLens::new(), geometry, reach(100);
    anonymous: AnonymousLens::new(), anonymous, reach(100);
    on_axis: OnAxisLens::new(), on_axis, reach(100);
    moved_home: MovedHomeLens::new(), moved_home, reach(100);
    corner: ContentCorner::new(), corner, reach(100);
    tabs: TabsLens::new(), |s| tabs(s), reach(65);
    titles: TitlesLens::new(), |s| titles(s).into_iter().map(String::from).collect(), reach(100);
    screen: ScreenLens::new(), screen, reach(100);
    mode_name: ModeNameLens::new(), |&s| mode_name(s).into(), reach(100);
    caption: CaptionLens::new(), caption, reach(100);
    visible_sizes: VisibleSizesLens::new(), |s| visible_sizes(s), reach(100);
    twice: TwiceLens::new(), twice, reach(100);
}

fn window(x: i32, y: i32, mode: Mode) -> Window {
    Window { title: "notes".into(), frame: Frame { origin: Point { x, y }, size: (3, 4) }, mode }
}

#[test]
fn edits_of_several_fields_leave_the_others_alone() {
    let moved = edited(GeometryLens::new(), window(1, 2, Mode::Tiled(7)), |view| (view.0, view.1) = (20, 10));
    assert_eq!(moved, window(10, 20, Mode::Tiled(7)));
}

#[test]
fn an_overwritten_field_comes_back() {
    let tiled = edited(MovedHomeLens::new(), window(1, 2, Mode::Normal), |view| view.mode = Mode::Tiled(1));
    assert_eq!(tiled, window(1, 2, Mode::Tiled(1)));
}

#[test]
fn an_or_pattern_keeps_its_variant() {
    let full = |screen| window(0, 0, Mode::Full { screen, exclusive: true });
    assert_eq!(edited(ScreenLens::new(), full(1), |view| *view = Some(2)), full(2));
}

#[test]
fn a_switch_within_a_variant_keeps_its_other_fields() {
    let full = |exclusive| Mode::Full { screen: 3, exclusive };
    assert_eq!(edited(ModeNameLens::new(), full(true), |view| *view = "full".into()), full(false));
    assert_eq!(edited(ModeNameLens::new(), full(false), |view| *view = "exclusive".into()), full(true));
}

#[test]
fn refusals_name_the_place_and_the_reason() {
    let plain = window(0, 0, Mode::Normal);
    assert_eq!(
        refusal(AnonymousLens::new(), plain.clone(), |view| view.title.clear()),
        "view.title is not a value that the function can return"
    );
    assert_eq!(
        refusal(TabsLens::new(), vec![plain.clone(), plain], |view| view[1].wide = true),
        "view[1].wide no longer agrees with `width > 5`, which cannot run backwards"
    );
    assert_eq!(
        refusal(TwiceLens::new(), Point::default(), |view| view.0 = 1),
        "view.0 disagrees with view.1, which shows the same data"
    );
}
