#include "station/app/reporting.hpp"

#include <cstdio>

#include <fmt/format.h>
#include <unistd.h>

#include "core/base/files.hpp"
#include "db/lots/lots.hpp"
#include "db/lots/quality.hpp"
#include "sequences/steps/catalogue.hpp"
#include "station/app/log.hpp"

namespace panelqc {

std::string render(const Document& document, std::string_view name, const Branding& branding) {
  return lower(name).ends_with(".pdf") ? to_pdf(document, branding) : to_html(document, branding);
}

std::vector<std::filesystem::path> write_reports(const Document& document, const std::filesystem::path& stem,
                                                 const Branding& branding) {
  std::vector<std::filesystem::path> paths;
  for (const auto* extension : {".html", ".pdf"}) {
    write_file(paths.emplace_back(stem.string() + extension), render(document, extension, branding));
  }
  return paths;
}

std::vector<std::filesystem::path> write_run_reports(const RunRecord& run, const std::filesystem::path& folder,
                                                     const Branding& branding) {
  try {
    return write_reports(run_document(run, step_keys()), folder / file_stem(run.header), branding);
  } catch (const StationFault& fault) {
    print_error(fmt::format("{} `panelqc report {}` makes it again.\n", fault.what(), run.header.id));
    return {};
  }
}

void require_writable(const std::filesystem::path& folder) {
  std::error_code error;
  create_directories(folder, error);
  if (error || ::access(folder.c_str(), W_OK) != 0) {
    throw InputError{
        {folder.string()},
        coded("reports_unwritable", "cannot write reports here: {}.", error ? error.message() : last_system_error())};
  }
}

Document lot_report(const Store& store, const std::string& name) {
  const auto lot = lot_named(store, name);
  return lot_document(lot_status(store, lot),
                      quality_of(store, {.panel = lot.panel, .lot = lot.name, .simulated = lot.simulated}));
}

RunFilter checked(RunFilter filter) {
  filter.verdict = filter.verdict.empty() ? "" : name_of(named<Verdict>(filter.verdict, "verdict"));
  filter.from = filter.from.empty() ? "" : Node::of_text(filter.from, {"from"}).date();
  filter.to = filter.to.empty() ? "" : Node::of_text(filter.to, {"to"}).date();
  return filter;
}

}  // namespace panelqc
