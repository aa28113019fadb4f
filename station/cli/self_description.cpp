#include <fmt/format.h>

#include "core/base/version.hpp"
#include "station/cli/grammar.hpp"

namespace panelqc {
namespace {

void each_command(const CLI::App& app, const std::string& path,
                  const std::function<void(const CLI::App&, const std::string&)>& visit) {
  visit(app, path);
  for (const auto* command : app.get_subcommands({})) {
    each_command(*command, path + " " + command->get_name(), visit);
  }
}

std::string roff(std::string_view text) { return replace_all(replace_all(text, "\\", "\\e"), "-", "\\-"); }

}  // namespace

std::string man_page(const CLI::App& app) {
  auto page = fmt::format(
      ".TH PANELQC 1 \"\" \"panelqc {}\"\n.SH NAME\npanelqc \\- test station for LCD panels\n.SH SYNOPSIS\n.B "
      "panelqc\n.I command\n.RI [ options ]\n"
      ".SH DESCRIPTION\n{} Most commands take \\-\\-json, and \\-\\-settings for another settings file.\n.SH "
      "COMMANDS\n",
      version(), app.get_description());
  each_command(app, "panelqc", [&](const CLI::App& command, const std::string& path) {
    if (&command == &app) {
      return;
    }
    page += fmt::format(".SS {}\n{}.\n", path, roff(command.get_description()));
    for (const auto* option : command.get_options()) {
      if (const auto name = option->get_name(); name != "--help" && name != "--json" && name != "--settings") {
        page += fmt::format(".TP\n.B {}\n\\&{}{}\n", roff(name), roff(option->get_description()),
                            option->get_required() ? " (required)" : "");
      }
    }
  });
  return page + fmt::format(
                    ".SH EXIT STATUS\n{}\n.SH FILES\n./panelqc.yaml, /etc/panelqc/panelqc.yaml\n.SH SEE ALSO\nThe "
                    "manual in /usr/share/doc/panelqc.\n",
                    app.get_footer());
}

// Where nothing fits, bash completes a file's name.
std::string bash_completion(const CLI::App& app) {
  std::string cases;
  each_command(app, "", [&](const CLI::App& command, const std::string& path) {
    std::vector<std::string> flags;
    for (const auto* option : command.get_options()) {
      std::ranges::transform(option->get_lnames(), std::back_inserter(flags),
                             [](const std::string& name) { return "--" + name; });
    }
    auto next =
        command.get_name() == "run" || command.get_name() == "plan" ? shipped_names(FileKind::sequence) : Names{};
    std::ranges::transform(command.get_subcommands({}), std::back_inserter(next),
                           [](const CLI::App* sub) { return std::string_view{sub->get_name()}; });
    cases = fmt::format("    '{} '*) flags='{}' words='{}' ;;\n{}", path, fmt::join(flags, " "), fmt::join(next, " "),
                        cases);
  });
  return fmt::format(R"sh(_panelqc() {{
  local now=${{COMP_WORDS[COMP_CWORD]}} flags words
  case " ${{COMP_WORDS[*]:1:COMP_CWORD-1}} " in
{}  esac
  case ${{COMP_WORDS[COMP_CWORD-1]}} in
    --panel) words='{}' ;;
    --bench) words='{}' ;;
    -*) words= ;;
  esac
  [[ $now != -* ]] || words=$flags
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$now")
}}
complete -o default -F _panelqc panelqc
)sh",
                     cases, fmt::join(shipped_names(FileKind::panel), " "),
                     fmt::join(shipped_names(FileKind::bench), " "));
}

}  // namespace panelqc
