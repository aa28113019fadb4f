#pragma once

#include <map>

#include <CLI/CLI.hpp>

#include "station/cli/common/commands.hpp"

namespace panelqc {

using Command = Exit (*)(const Options&);

// Every command and flag. Parsing fills the options.
struct Grammar {
  Grammar();

  CLI::App app{"Inspects LCD panels against their datasheets.", "panelqc"};
  Options options;
  std::string settings_file;
  std::map<const CLI::App*, Command> commands;
};

// Both are written from the grammar, so that neither can fall behind it.
[[nodiscard]] std::string man_page(const CLI::App& app);
[[nodiscard]] std::string bash_completion(const CLI::App& app);

}  // namespace panelqc
