//! `moonshell docs`: a reference from an app's declarations, in Markdown or as a [man page](super::man).

use std::rc::Rc;
use std::sync::Arc;

use clap::{Arg, ArgAction, ArgMatches, Command};

use super::common::{app_argument, builder_without_user_settings, sandbox_flag, value};
use super::markdown::Markdown;
use crate::cli::report::print;
use crate::cli::run::load;
use crate::command::{Found, Module, Opt, Scope, Vocabulary};
use crate::engine::Engine;
use crate::help::{Layout, choices_of_options};
use crate::script::{Fault, HelpRenderer};
use crate::text::Text;

pub(super) fn definition() -> Command {
    let man = Arg::new("man").long("man").action(ArgAction::SetTrue).help("Prints a man page instead");
    Command::new("docs")
        .about(
            "Prints a Markdown reference of an app's modules and commands. Hidden ones and the built-ins are left out.",
        )
        .args([app_argument(), man, sandbox_flag()])
}

pub(super) fn run(matches: &ArgMatches) -> Result<i32, Fault> {
    let shell = load(builder_without_user_settings(value(matches, "APP")).sandbox(matches.get_flag("sandbox")))?;
    print(&shell.engine.block_on(reference(shell.engine.clone(), matches.get_flag("man")))?)
}

async fn reference(engine: Rc<Engine>, as_man_page: bool) -> Result<String, Fault> {
    let (runtime, load) = (&engine.runtime, engine.runtime.live());
    let (context, registry, theme) =
        (engine.background_context(&runtime.background), load.registry(), runtime.background.theme());
    let vocabulary = Vocabulary { registry: registry.clone(), ..Vocabulary::default() };
    let renderer = HelpRenderer { runtime, context: &context, load: &load, vocabulary: &vocabulary };
    let layout = Layout { theme: &theme, width: 0 };
    if as_man_page {
        return super::man::page(&renderer, &layout).await;
    }
    let mut writer = Writer { renderer, layout, page: Markdown::default() };
    writer.page.heading(1, &registry.name);
    writer.page.paragraph(&registry.description);
    if !registry.version.is_empty() {
        writer.page.paragraph(&format!("Version {}", registry.version));
    }
    writer.shared_options("Every command takes these options:", &registry.options);
    if registry.globals.visible().next().is_some() {
        writer.page.heading(2, if registry.modules.is_empty() { "Commands" } else { "Global commands" });
        writer.commands(None, &registry.globals).await?;
    }
    for module in registry.modules.iter() {
        writer.page.heading(2, &format!("Module {}", module.name));
        writer.page.paragraph(&module.description);
        writer.page.words("Aliases:", &module.aliases);
        writer.shared_options("Every command of this module takes these options:", &module.options);
        writer.commands(Some(module), &module.commands).await?;
    }
    Ok(writer.page.finish())
}

struct Writer<'a> {
    renderer: HelpRenderer<'a>,
    layout: Layout<'a>,
    page: Markdown,
}

impl Writer<'_> {
    fn shared_options(&mut self, introduction: &str, options: &[Arc<Opt>]) {
        if options.iter().any(|option| !option.hidden) {
            self.page.paragraph(introduction);
            self.options(options);
        }
    }

    fn options(&mut self, options: &[Arc<Opt>]) {
        self.table("Option", self.layout.option_rows(&options.iter().map(Arc::as_ref).collect::<Vec<_>>()));
    }

    fn table(&mut self, kind: &str, rows: Vec<(Text, Text)>) {
        self.page.table(kind, rows.iter().map(|(name, about)| (name.plain().to_owned(), about.plain().to_owned())));
    }

    async fn commands(&mut self, module: Option<&Arc<Module>>, scope: &Scope) -> Result<(), Fault> {
        for path in Found::paths(scope) {
            self.command(&Found { module, path, builtin: false }).await?;
        }
        Ok(())
    }

    async fn command(&mut self, found: &Found<'_>) -> Result<(), Fault> {
        let Some(command) = found.path.last() else { return Ok(()) };
        self.page.heading(2 + found.path.len(), &found.name());
        self.page.paragraph(self.layout.about(command).plain());
        if !command.category.is_empty() {
            self.page.paragraph(&format!("Category: {}", command.category));
        }
        let default = self.layout.usage(&found.path, &found.inherited(&self.renderer.vocabulary.registry));
        let usage = self.renderer.usage(found).await?;
        // The tables say the rest of a default usage, but one that the app has edited is given whole.
        let synopsis = default.plain().lines().next().and_then(|line| line.strip_prefix("Usage: "));
        self.page.block(synopsis.filter(|_| usage.plain() == default.plain()).unwrap_or(usage.plain()));
        self.page.words("Aliases:", &command.aliases);
        let params = self.layout.param_rows(command);
        if params.iter().any(|(_, description)| !description.is_empty()) {
            self.table("Parameter", params);
        }
        self.options(&command.options);
        let options: Vec<_> = found.path.iter().flat_map(|command| &command.options).map(Arc::as_ref).collect();
        choices_of_options(&found.path, &options).iter().for_each(|choice| self.page.paragraph(choice));
        if !command.examples.is_empty() {
            self.page.paragraph("Examples:");
            self.page.block(&command.examples.join("\n"));
        }
        Ok(())
    }
}
