#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/text.hpp"
#include "core/yaml/yaml.hpp"

namespace panelqc {

enum class FileKind { panel, sequence, bench, driver, standard, part, correction, program, label };

// A kind's name is also the first key of such a file. A correction, a program and a label are no YAML.
[[nodiscard]] std::string_view to_string(FileKind kind);

// A panel, sequence, bench or driver file, shipped or the user's own.
struct Source {
  FileKind kind{};
  std::string name;
  std::string text;
  std::optional<std::filesystem::path> path;  // None for a shipped file.
  // A file out of a recording finds the recording's other files here, and not on the disk.
  std::shared_ptr<const std::vector<Source>> bundle;
};

// An inspection plan that names a standard makes a panel file of its own. Its name is the plan's with this ending.
inline constexpr const char* plan_panel_mark = " (panel)";

[[nodiscard]] Names shipped_names(FileKind kind);
[[nodiscard]] std::optional<Source> find_shipped(FileKind kind, std::string_view wanted);

// A file of that path if there is one, and otherwise the shipped file of that name.
[[nodiscard]] Source open_source(FileKind kind, std::string_view name_or_path);

// Opens a file that `from` mentions. A relative path counts from the folder of `from`.
[[nodiscard]] Source open_source(FileKind kind, const Node& reference, const Source& from);

// Opens a file of whatever kind its first key says.
[[nodiscard]] Source open_any_source(std::string_view name_or_path);

[[nodiscard]] bool same_file(const Source& a, const Source& b);

// Throws InputError unless it is of the kind that was asked for.
[[nodiscard]] Node parse_source(const Source& source);

}  // namespace panelqc
