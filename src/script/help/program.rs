//! The page of `APP --help`.

use super::HelpRenderer;
use crate::help::Layout;
use crate::script::app::WHOLE_APP;
use crate::script::value::Fault;
use crate::text::Text;

impl HelpRenderer<'_> {
    /// The word that starts the app in the user's own shell.
    pub fn program_name(&self) -> String {
        let of_app = || crate::command::typed_name(&self.vocabulary.registry.name);
        self.runtime.options.sources.program_name().unwrap_or_else(of_app)
    }

    /// The settings file that this run reads.
    fn settings_file(&self) -> Option<String> {
        #[cfg(feature = "toml")]
        if let Some(config) = &self.load.settings().config {
            let sources = &self.runtime.options.sources;
            // Inside the program, it is no file that the user could edit.
            if sources.is_only_packed()
                && matches!(config, crate::script::app::Config::Named(path) if path.is_relative())
            {
                return None;
            }
            let (_, path) = config.locate(&self.vocabulary.registry.name, sources)?;
            return Some(path.display().to_string());
        }
        None
    }

    /// The settings file as a manual names it, and where that is.
    #[cfg(feature = "cli")]
    pub fn settings_file_in_general(&self) -> Option<(String, &'static str)> {
        #[cfg(feature = "toml")]
        if let Some(config) = &self.load.settings().config {
            return Some(config.describe(&self.vocabulary.registry.name));
        }
        None
    }

    /// A module's edits apply to its part of the page, and the app's to the whole.
    pub async fn program_page(&self) -> Result<Text, Fault> {
        let (registry, theme) = (&self.vocabulary.registry, self.context.session().theme());
        let layout = Layout { theme: &theme, width: self.context.width() };
        let home = registry.home.as_ref().and_then(|home| registry.modules.get(home));
        let is_reachable = |name: &str| home.is_none_or(|home| home.commands.get(name).is_none());
        let mut globals: Vec<_> = registry.globals.visible().filter(|global| is_reachable(&global.name)).collect();
        let mut blocks = Vec::new();
        // To whoever runs an app with one module, its commands and the global ones are one list.
        if registry.modules.len() != 1 {
            blocks.push(layout.program_commands(registry, None, &std::mem::take(&mut globals)));
        }
        for module in registry.modules.iter() {
            let commands: Vec<_> = module.commands.visible().chain(globals.drain(..)).collect();
            blocks.push(self.edited(module.id, layout.program_commands(registry, Some(module), &commands)).await?);
        }
        let (settings, is_bundle) = (self.settings_file(), self.runtime.options.sources.bundle().is_some());
        let page = layout.program_page(&self.program_name(), registry, &blocks, settings.as_deref(), is_bundle);
        self.edited(WHOLE_APP, page).await
    }
}
