#include "tests/support/checks.hpp"

#include "core/base/files.hpp"

namespace panelqc::test {

std::string edited(const std::string& text, const std::string& from, const std::string& to) {
  const auto at = text.find(from);
  if (at == std::string::npos) {
    throw std::logic_error{"nothing to edit: " + from};
  }
  return text.substr(0, at) + to + text.substr(at + from.size());
}

std::filesystem::path shared(const std::string& name) {
  return std::filesystem::path{PANELQC_ROOT} / ".." / "shared" / name;
}

doctest::skip needs_shared_data() { return {!std::filesystem::exists(shared("edid"))}; }

std::vector<std::map<std::string, std::string>> read_tsv(const std::filesystem::path& path) {
  const auto text = read_file(path, mebibyte);
  const auto lines = split(text, '\n');
  const auto names = split(lines.front(), '\t');
  std::vector<std::map<std::string, std::string>> rows;
  for (std::size_t i = 1; i < lines.size() && !lines[i].empty(); ++i) {
    auto& row = rows.emplace_back();
    for (const auto cell : split(lines[i], '\t')) {
      row.emplace(names.at(row.size()), cell);
    }
  }
  return rows;
}

}  // namespace panelqc::test
