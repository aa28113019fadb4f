#include "station/app/reporting.hpp"

#include <algorithm>
#include <cstdio>
#include <set>

#include <fmt/format.h>
#include <unistd.h>

#include "core/base/clock.hpp"
#include "core/base/files.hpp"
#include "core/scan/scan.hpp"
#include "db/lots/lots.hpp"
#include "db/lots/quality.hpp"
#include "sequences/plan/plan.hpp"
#include "sequences/steps/catalogue.hpp"
#include "station/app/lots.hpp"
#include "station/safety/log.hpp"
#include "station/specification/correlating.hpp"

namespace panelqc {

namespace {

LotEvidence evidence_for(const Store& store, const LotStatus& status) {
  constexpr int most_with_pictures = 40;
  const auto& lot = status.lot;
  const RunFilter filter{.panel = lot.panel, .lot = lot.name, .simulated = lot.simulated};
  LotEvidence evidence{.quality = quality_of(store, filter), .correlations = correlations_of(store, lot)};
  if (const auto file = pinned_file(store, lot, lot.sequences.front(), FileKind::panel)) {
    const auto panel = load_panel(*file);
    evidence.pages = panel.pages;
    for (const auto& rule : panel.standard.rules) {
      evidence.pages.try_emplace(rule.key.name, panel.standard.name);
    }
    // A count of defects has no capability, and a standard has dozens.
    std::erase_if(evidence.quality.keys, [&](const KeyStatistics& key) {
      return key.failed == 0 && panel.key(key.key).value_or(Key{}).nature == Nature::cosmetic;
    });
  }
  std::set<std::string> first_runs;
  std::set<std::string> failed_later;
  for (const auto& panel : status.all_panels()) {
    std::ranges::transform(panel.first_runs, std::inserter(first_runs, first_runs.end()), &LedgerRun::id);
    if (!panel.failed_later.empty()) {
      failed_later.insert(upper(panel.serial));
    }
  }
  int with_pictures = 0;
  store.each_run(filter, [&](RunNumber number, const RunRecord& run) {
    const auto& header = run.header;
    const bool failed = run.outcome.verdict == Verdict::fail;
    const bool is_retest = failed && failed_later.contains(upper(header.serial)) &&
                           lot.is_its_method(header.sequence, header.method) &&
                           std::ranges::count(run.rulings, RulingKind::voided, &Ruling::kind) == 0;
    if (is_retest || first_runs.contains(header.id)) {
      evidence.runs.push_back(store.load(number, failed && ++with_pictures <= most_with_pictures));
    }
  });
  return evidence;
}

}  // namespace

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
  } catch (const std::exception& fault) {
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
  const auto status = lot_status(store, lot_named(store, name));
  return lot_document(status, evidence_for(store, status));
}

std::string lot_workbook(const Store& store, const std::string& name, const Branding& branding) {
  const auto status = lot_status(store, lot_named(store, name));
  std::string bytes;
  export_lot(status, evidence_for(store, status), branding.words(), [&](std::string_view piece) { bytes += piece; });
  return bytes;
}

std::size_t disposition_to_label(const LotStatus& status, const std::string& number) {
  const auto count = static_cast<int>(status.dispositions.size());
  if (count == 0) {
    throw InputError{coded("no_disposition", "lot {} has no disposition yet, so there is nothing to label.",
                           quote(status.lot.name))};
  }
  const auto latest = static_cast<int>(status.latest_in_effect().value_or(count - 1)) + 1;
  return (number.empty() ? latest : Node::of_text(number, {"number"}).integer(1, count)) - 1;
}

Document box_label(const Store& store, const std::string& name, const std::string& number) {
  const auto status = lot_status(store, lot_named(store, name));
  return label_document(status, disposition_to_label(status, number));
}

RunFilter checked(RunFilter filter) {
  filter.serial = serial_to_search(filter.serial);
  filter.verdict = filter.verdict.empty() ? "" : name_of(named<Verdict>(filter.verdict, "verdict"));
  filter.from = filter.from.empty() ? "" : first_second_of(Node::of_text(filter.from, {"from"}).date());
  filter.to = filter.to.empty() ? "" : last_second_of(Node::of_text(filter.to, {"to"}).date());
  return filter;
}

}  // namespace panelqc
