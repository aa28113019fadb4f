#include "core/files.hpp"

#include <array>
#include <cerrno>
#include <fstream>

#include <fmt/format.h>

#include "core/errors.hpp"

namespace panelqc {

std::string read_file(const std::filesystem::path& path, std::size_t limit) {
  const Location where{path.string()};
  std::ifstream file{path, std::ios::binary};
  std::error_code no_size;
  const auto size = std::filesystem::file_size(path, no_size);
  bool too_long = !no_size && size > limit;
  std::string bytes;
  // Pipes and sysfs files do not know their size, so the limit is checked while reading too.
  for (std::array<char, 65536> block{}; file && !too_long; too_long = bytes.size() > limit) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), file.gcount());
  }
  if (too_long) {
    throw InputError{where, fmt::format("this file is over the limit of {} MiB.", limit / mebibyte)};
  }
  if (!file.eof()) {
    throw InputError{where, fmt::format("cannot read this file: {}.", last_system_error())};
  }
  return bytes;
}

std::string first_line_of(const std::filesystem::path& path) {
  std::ifstream file{path};
  std::string line;
  std::getline(file, line);
  return line;
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  std::error_code error;
  if (path.has_parent_path()) {
    std::filesystem::create_directories(path.parent_path(), error);
  }
  const auto partial = path.string() + ".part";
  std::ofstream file{partial, std::ios::binary};
  file << bytes;
  file.close();
  if (file) {
    std::filesystem::rename(partial, path, error);
  }
  if (!file || error) {
    const auto cause = error ? error.message() : last_system_error();
    std::filesystem::remove(partial, error);
    throw StationFault{fmt::format("{}: cannot write this file: {}.", path.string(), cause)};
  }
}

std::string last_system_error() { return std::generic_category().message(errno); }

}  // namespace panelqc
