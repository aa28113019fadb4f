#pragma once

#include <span>

#include "core/record/draft.hpp"

namespace panelqc {

// In the order in which the file has them.
[[nodiscard]] std::vector<DraftEntry> entries_of(const Draft& draft);

[[nodiscard]] std::vector<MissingValue> missing_from(std::span<const DraftEntry> entries);

enum class FileState { draft, checked };

struct PanelText {
  std::string yaml;
  std::map<int, std::string> paths;  // The entry on each line that has one.
};

// Each value has its row of the datasheet beside it. Throws InputError, with the entry's path in place of a file, for a
// path or a value that is not one.
[[nodiscard]] PanelText panel_text(const std::string& name, std::span<const DraftEntry> entries, FileState state);

// The same as a draft, followed by what is missing and what was left out.
[[nodiscard]] std::string draft_yaml(const Draft& draft);

}  // namespace panelqc
