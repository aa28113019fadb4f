#include <set>

#include <fmt/format.h>

#include "core/base/files.hpp"
#include "tests/support/checks.hpp"

namespace panelqc::test {
namespace {

// Each part of the text that stands between those two marks.
std::vector<std::string> parts_between(const std::string& text, std::string_view opening, char closing) {
  std::vector<std::string> parts;
  for (auto at = text.find(opening); at != std::string::npos; at = text.find(opening, at)) {
    at += opening.size();
    parts.push_back(text.substr(at, text.find(closing, at) - at));
  }
  return parts;
}

std::set<std::string> anchors_in(const std::filesystem::path& page) {
  std::set<std::string> anchors;
  for (const auto& heading : parts_between(read_file(page, mebibyte), "## ", '\n')) {
    auto anchor = replace_all(lower(heading), " ", "-");
    std::erase_if(anchor, [](char c) { return c == '\'' || c == ','; });
    anchors.insert(anchor);
  }
  return anchors;
}

// Empty for anything but C++.
std::string source_of(const std::filesystem::path& file) {
  return file.extension() == ".cpp" || file.extension() == ".hpp" ? read_file(file, mebibyte) : "";
}

using FolderGraph = std::map<std::string, std::set<std::string>>;

// The file's folder, cut off one level below where it parts from the other file's.
std::string folder_towards(std::string_view file, std::string_view other) {
  const auto common = std::ranges::mismatch(file, other).in1 - file.begin();
  return std::string{file.substr(0, std::min(file.find('/', common), file.rfind('/')))};
}

FolderGraph folder_includes() {
  const std::filesystem::path root{PANELQC_ROOT};
  FolderGraph graph;
  for (const auto* layer : {"core", "metrology", "formats", "instruments", "sequences", "db", "reports", "station"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator{root / layer}) {
      const auto file = entry.path().lexically_relative(root).string();
      for (const auto& header : parts_between(source_of(entry), "#include \"", '"')) {
        if (const auto from = folder_towards(file, header), to = folder_towards(header, file); from != to) {
          graph[from].insert(to);
        }
      }
    }
  }
  return graph;
}

}  // namespace

TEST_CASE("each layer includes only those that the architecture allows it") {
  const std::filesystem::path root{PANELQC_ROOT};
  for (const auto& row : std::vector<Names>{{"core"},
                                            {"metrology", "core"},
                                            {"formats", "core", "metrology"},
                                            {"instruments", "core", "metrology", "formats"},
                                            {"sequences", "core", "metrology", "formats", "instruments"},
                                            {"db", "core", "metrology"},
                                            {"reports", "core", "metrology"}}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator{root / row.front()}) {
      const auto file = entry.path().lexically_relative(root).string();
      for (const auto& header : parts_between(source_of(entry), "#include \"", '"')) {
        INFO(file, " includes ", header);
        CHECK(std::ranges::count(row, split(header, '/').front()) == 1);
        CHECK((!header.starts_with("instruments/sim/") || file.starts_with("instruments/sim/")));
      }
    }
  }
}

TEST_CASE("the station meets the simulator in one file, besides the command that serves it") {
  const std::filesystem::path root{PANELQC_ROOT};
  std::set<std::string> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator{root / "station"}) {
    if (contains(source_of(entry), "#include \"instruments/sim/")) {
      files.insert(entry.path().filename());
    }
  }
  CHECK(files == std::set<std::string>{"sim.cpp", "simulated_site.cpp"});
}

TEST_CASE("no folder has more than 25 files") {
  std::map<std::string, int> counts;
  for (const auto* top :
       {"core", "metrology", "formats", "instruments", "sequences", "db", "reports", "station", "tests", "docs"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator{std::filesystem::path{PANELQC_ROOT} / top}) {
      counts[entry.path().parent_path()] += entry.is_regular_file() ? 1 : 0;
    }
  }
  for (const auto& folder : counts) {
    CHECK_MESSAGE(folder.second <= 25, folder.first);
  }
}

TEST_CASE("no folders include each other, at any depth") {
  auto graph = folder_includes();
  CHECK(graph.at("sequences/plan").contains("sequences/step"));
  // A folder that includes none of those that are left is in no cycle.
  for (std::size_t before = 0; before != graph.size();) {
    before = graph.size();
    std::erase_if(graph, [&](const auto& folder) {
      return std::ranges::none_of(folder.second, [&](const auto& other) { return graph.contains(other); });
    });
  }
  for (const auto& folder : graph) {
    FAIL_CHECK(fmt::format("{} includes {}", folder.first, fmt::join(folder.second, ", ")));
  }
}

TEST_CASE("each link in the manual leads somewhere") {
  std::vector<std::filesystem::path> pages{PANELQC_ROOT "/README.md"};
  std::ranges::copy_if(std::filesystem::recursive_directory_iterator{PANELQC_ROOT "/docs"}, std::back_inserter(pages),
                       [](const auto& entry) { return entry.path().extension() == ".md"; });
  for (const auto& page : pages) {
    // The other pair of brackets before a parenthesis is a lambda's.
    for (const auto& link : parts_between(replace_all(read_file(page, mebibyte), "](const ", ""), "](", ')')) {
      INFO(page.string(), " links to ", link);
      const auto parts = split(link, '#');
      const auto target = parts.front().empty() ? page : page.parent_path() / parts.front();
      CHECK((link.starts_with("https://") ||
             (exists(target) && (parts.size() == 1 || anchors_in(target).contains(std::string{parts[1]})))));
    }
  }
}

}  // namespace panelqc::test
