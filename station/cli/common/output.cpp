#include "station/cli/common/output.hpp"

#include <fmt/format.h>

#include "core/base/files.hpp"
#include "reports/json/json.hpp"
#include "station/app/reporting.hpp"
#include "station/app/settings.hpp"
#include "station/cli/common/console.hpp"

namespace panelqc {

void refuse_to_overwrite_database(const Options& options) {
  if (std::error_code ignored; std::filesystem::equivalent(options.output, options.db, ignored)) {
    throw InputError{{options.output},
                     coded("output_is_database", "this is the database itself. Nothing was written.")};
  }
}

std::vector<std::filesystem::path> write_document(const Document& document, const std::string& stem,
                                                  const Options& options) {
  refuse_to_overwrite_database(options);
  const auto& branding = options.settings.branding;
  if (options.output.empty()) {
    return write_reports(document, std::filesystem::path{options.reports} / stem, branding);
  }
  write_file(options.output, render(document, options.output, branding));
  return {options.output};
}

std::string paths_text(const std::vector<std::filesystem::path>& paths, bool as_json) {
  Names names;
  for (const auto& path : paths) {
    names.emplace_back(path.native());
  }
  return (as_json ? list_json("files", names) : fmt::format("{}", fmt::join(names, "\n"))) + "\n";
}

Exit publish(const Document& document, const std::string& json, const Options& options) {
  const auto written = options.output.empty() ? "" : paths_text(write_document(document, "", options), false);
  print(options.json ? json + "\n" : to_text(document) + written);
  return Exit::pass;
}

}  // namespace panelqc
