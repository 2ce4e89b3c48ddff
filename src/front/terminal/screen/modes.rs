//! The terminal's modes, and putting them back for another program, another job, or good.

use super::live::SHOW_CURSOR;
use super::{Screen, ScreenUser};
use crate::os::signals::SUSPEND;
use crate::os::stream::STDIN;
use crate::os::terminal::{Settings, restore_at_exit};

/// Unlike the code that ends [`Feature::FullScreen`], it does not move the cursor, so it can be repeated.
const FIRST_SCREEN: &str = "\x1b[?47l";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::front::terminal) enum Mode {
    /// As the terminal was found.
    #[default]
    Found,
    /// Between prompts: keys wait unseen for whoever reads them next.
    Quiet,
    /// For a script that reads keys, which Ctrl-C has to stop even while it reads none.
    Raw,
    /// For questions.
    Keys,
}

/// Something that is switched on and off by escape codes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::front::terminal) enum Feature {
    Paste,
    Mouse,
    Focus,
    FullScreen,
}

impl Feature {
    fn code(self, on: bool) -> String {
        let numbers: &[u16] = match self {
            Self::Paste => &[2004],
            Self::Mouse => &[1000, 1002, 1006],
            Self::Focus => &[1004],
            Self::FullScreen => &[1049],
        };
        numbers.iter().map(|number| format!("\x1b[?{number}{}", if on { 'h' } else { 'l' })).collect()
    }
}

#[derive(Default)]
pub(super) struct Modes {
    /// Read when they are first changed: a run that asks nothing never touches them, and may be in the background.
    found: Option<Settings>,
    mode: Mode,
    features: Vec<Feature>,
    had_pointer: bool,
    had_full_screen: bool,
}

impl Screen {
    pub fn set_modes(&mut self, mode: Mode, features: &[Feature]) {
        let features = if self.dumb { &[] } else { features };
        if (self.modes.mode, &self.modes.features[..]) == (mode, features) {
            return;
        }
        let before = std::mem::replace(&mut self.modes.features, features.to_vec());
        before.iter().filter(|had| !features.contains(had)).for_each(|had| self.queue(&had.code(false)));
        self.modes.found = self.modes.found.or_else(Settings::current);
        self.modes.mode = mode;
        self.modes.had_pointer |= features.contains(&Feature::Mouse) || features.contains(&Feature::Focus);
        self.modes.had_full_screen |= features.contains(&Feature::FullScreen);
        self.apply_mode();
        features.iter().filter(|wanted| !before.contains(wanted)).for_each(|wanted| self.queue(&wanted.code(true)));
        self.flush();
        let off = features.iter().chain([&Feature::Paste]).map(|feature| feature.code(false)).collect::<String>();
        let reset = if self.dumb { String::new() } else { off + SHOW_CURSOR };
        restore_at_exit(self.modes.found.filter(|_| mode != Mode::Found).map(|found| (found, self.device, reset)));
    }

    /// Ctrl-C drops the output that the terminal has not read yet, and with it perhaps the codes that end a feature.
    pub fn repeat_modes(&mut self) {
        if self.modes.had_full_screen && !self.modes.features.contains(&Feature::FullScreen) {
            self.send(FIRST_SCREEN);
        }
        if self.modes.had_pointer {
            let codes =
                [Feature::Mouse, Feature::Focus].map(|feature| feature.code(self.modes.features.contains(&feature)));
            self.send(&codes.concat());
        }
    }

    fn apply_mode(&self) {
        let Some(found) = self.modes.found else { return };
        let settings = match self.modes.mode {
            Mode::Found => found,
            Mode::Quiet => found.quiet(),
            Mode::Raw => found.quiet().untranslated(),
            Mode::Keys => found.quiet().untranslated().without_signals(),
        };
        if self.modes.features.is_empty() { settings } else { settings.with_reports() }.apply();
    }

    pub(super) fn release_modes(&mut self) {
        if STDIN.is_in_background() {
            // The settings are another job's now, and changing them would stop this one.
            self.modes = Modes::default();
            restore_at_exit(None);
        }
        self.set_modes(Mode::Found, &[]);
    }

    /// Whether the terminal showed typed text when it was found. Under an editor's shell buffer, the editor does.
    pub fn echoed(&self) -> bool {
        self.modes.found.is_none_or(|found| found.echoes())
    }

    /// Hands the terminal back to the user's shell, and takes it up again after `fg`.
    pub fn suspend(&mut self, whole_group: bool) {
        let Some(suspend) = SUSPEND else {
            return self.print(b"Ctrl-Z does nothing: this system cannot suspend a program\n");
        };
        if matches!(self.user, ScreenUser::Program | ScreenUser::Gone) {
            return suspend(whole_group);
        }
        let mut features = self.modes.features.clone();
        if self.user == ScreenUser::Editor {
            features.push(Feature::Paste);
        }
        let settings = Settings::current().filter(|_| self.modes.mode != Mode::Found);
        let was_drawn = self.live.drawn.is_some();
        self.erase();
        self.end_row();
        features.iter().for_each(|feature| self.queue(&feature.code(false)));
        self.flush();
        if let Some(found) = self.modes.found.filter(|_| settings.is_some() && !STDIN.is_in_background()) {
            found.apply();
        }
        suspend(whole_group);
        // After `bg` this stops the process again, until `fg`.
        settings.inspect(Settings::apply);
        features.iter().for_each(|feature| self.queue(&feature.code(true)));
        if was_drawn && !self.device.is_in_background() {
            self.draw();
        }
        self.flush();
    }

    /// After a stop that could not be caught, the user's shell has put its own settings in place.
    pub fn continued(&mut self) {
        let disturbed = || Settings::current().is_some_and(|settings| settings.reads_lines());
        if self.modes.mode != Mode::Found && !STDIN.is_in_background() && disturbed() {
            self.apply_mode();
            self.stop_editor();
        }
    }
}
