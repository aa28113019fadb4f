#include "core/embedded.hpp"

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

}  // namespace panelqc
