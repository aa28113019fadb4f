#include "core/base/embedded.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace panelqc {

std::string_view embedded_text(std::string_view path) {
  const auto files = embedded_files();
  const auto found = std::ranges::find(files, path, &EmbeddedFile::path);
  if (found == files.end()) {
    throw std::logic_error{std::string{path} + " was not built into this program"};
  }
  return found->text;
}

std::vector<std::string> embedded_texts_in(std::string_view folder) {
  std::vector<std::string> texts;
  for (const auto& file : embedded_files()) {
    if (file.path.starts_with(folder)) {
      texts.emplace_back(file.text);
    }
  }
  return texts;
}

}  // namespace panelqc
