//! `moonshell docs --man`: a man page from an app's declarations.

use std::sync::Arc;

use super::roff::Roff;
use crate::command::{Found, Module, Opt, Scope};
use crate::help::{Layout, choices_of_options, module_prefix, program_description};
use crate::script::{Fault, HelpRenderer};
use crate::text::Text;

const SETTINGS: &str =
    "Values for the options, in TOML. Those of a module or a command stand in a section of its name.";

const STATUSES: [(&str, &str); 8] = [
    ("0", "Success."),
    ("1", "The command failed. A command may also choose another status."),
    ("2", "Bad syntax or usage."),
    ("3", "The program did not load."),
    ("124", "The command timed out."),
    ("126", "The command is unavailable, or was refused."),
    ("127", "There is no such command."),
    ("130", "The command was cancelled."),
];

pub(super) async fn page(renderer: &HelpRenderer<'_>, layout: &Layout<'_>) -> Result<String, Fault> {
    let (registry, program) = (&renderer.vocabulary.registry, renderer.program_name());
    let page = Roff::new(&program, format!("{} {}", registry.name, registry.version).trim_end());
    let mut writer = Writer { renderer, layout, program, page };
    writer.introduction();
    if registry.globals.visible().next().is_some() {
        writer.page.section("COMMANDS");
        writer.commands(None, &registry.globals).await?;
    }
    for module in registry.modules.iter().filter(|module| module.commands.visible().next().is_some()) {
        writer.page.section(&format!("{} COMMANDS", module.name.to_uppercase()));
        writer.page.paragraph(&module.description);
        writer.aliases(&module.aliases);
        writer.options("Each of these commands takes:", &module.options);
        writer.commands(Some(module), &module.commands).await?;
    }
    if let Some((file, place)) = renderer.settings_file_in_general() {
        writer.page.section("FILES");
        writer.page.definitions([(file.as_str(), format!("{SETTINGS} {place}").as_str())]);
    }
    writer.page.section("EXIT STATUS");
    writer.page.definitions(STATUSES);
    Ok(writer.page.finish())
}

struct Writer<'a> {
    renderer: &'a HelpRenderer<'a>,
    layout: &'a Layout<'a>,
    program: String,
    page: Roff,
}

impl Writer<'_> {
    fn introduction(&mut self) {
        let registry = &self.renderer.vocabulary.registry;
        let description = program_description(registry);
        self.page.section("NAME");
        self.page.name(&self.program, description.trim().lines().next().unwrap_or(&registry.name));
        self.page.section("SYNOPSIS");
        self.page.synopsis(&self.program, "[options] <command> [arguments]");
        self.page.section("DESCRIPTION");
        self.page.paragraph(description);
        self.page.paragraph("With no command, it opens a prompt, or runs the lines that are piped in.");
        self.page.section("OPTIONS");
        self.rows("", &self.layout.program_option_rows(registry));
    }

    fn rows(&mut self, introduction: &str, rows: &[(Text, Text)]) {
        if !rows.is_empty() {
            self.page.paragraph(introduction);
            self.page.definitions(rows.iter().map(|(name, description)| (name.plain(), description.plain())));
        }
    }

    fn options(&mut self, introduction: &str, options: &[Arc<Opt>]) {
        self.rows(introduction, &self.layout.option_rows(&options.iter().map(Arc::as_ref).collect::<Vec<_>>()));
    }

    fn aliases(&mut self, aliases: &[String]) {
        if !aliases.is_empty() {
            self.page.paragraph(&format!("Aliases: {}", aliases.join(", ")));
        }
    }

    async fn commands(&mut self, module: Option<&Arc<Module>>, scope: &Scope) -> Result<(), Fault> {
        for path in Found::paths(scope) {
            self.command(&Found { module, path, builtin: false }).await?;
        }
        Ok(())
    }

    async fn command(&mut self, found: &Found<'_>) -> Result<(), Fault> {
        let Some(command) = found.path.last() else { return Ok(()) };
        let registry = &self.renderer.vocabulary.registry;
        let prefix = found.module.and_then(|module| module_prefix(registry, module));
        let name = prefix.map_or_else(|| found.name(), |module| format!("{module} {}", found.name()));
        self.page.subsection(&name);
        let inherited = found.inherited(registry);
        let usage = self.renderer.usage(found).await?;
        // The lists below say the rest of a default usage, but one that the app has edited is given whole.
        if usage.plain() == self.layout.usage(&found.path, &inherited).plain() {
            let own = found.path.iter().flat_map(|command| &command.options).map(Arc::as_ref);
            let synopsis = self.layout.synopsis(&found.path, &own.chain(inherited).collect::<Vec<_>>());
            let arguments = synopsis.plain().splitn(found.path.len() + 1, ' ').nth(found.path.len());
            self.page.synopsis(&format!("{} {name}", self.program), arguments.unwrap_or_default());
        } else {
            self.page.paragraph(usage.plain());
        }
        self.page.paragraph(self.layout.about(command).plain());
        self.aliases(&command.aliases);
        let params = self.layout.param_rows(command);
        if params.iter().any(|(_, description)| !description.is_empty()) {
            self.rows("", &params);
        }
        self.options("", &command.options);
        let options: Vec<_> = found.path.iter().flat_map(|command| &command.options).map(Arc::as_ref).collect();
        choices_of_options(&found.path, &options).iter().for_each(|choice| self.page.paragraph(choice));
        if !command.examples.is_empty() {
            self.page.paragraph("Examples:");
            self.page.block(&command.examples.join("\n"));
        }
        Ok(())
    }
}
