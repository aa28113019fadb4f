#include "station/quality/new_panel.hpp"

#include <algorithm>
#include <mutex>

#include "core/base/files.hpp"
#include "formats/datasheet/draft_file.hpp"
#include "reports/documents/documents.hpp"
#include "sequences/plan/station_facts.hpp"
#include "sequences/run/engine.hpp"
#include "sequences/steps/catalogue.hpp"
#include "station/site/planning.hpp"

namespace panelqc {
namespace {

class RehearsalLog final : public Observer, public Operator {
public:
  void keep(const Entry& entry) override { run.add(entry); }
  void commit() override {}
  void show(const Progress& /*progress*/) override {}
  std::string ask(const Question& /*question*/, const std::stop_token& /*stop*/) override { return {}; }

  RunRecord run;
};

std::string file_name_of(const NewPanel& panel) { return file_stem(panel.name) + ".yaml"; }

// The file can name a shipped one, and no other.
PanelSpec load_entries(const NewPanel& panel, const PanelText& text) {
  InputErrors errors;
  PanelSpec loaded;
  errors.attempt([&] {
    loaded = load_panel({.kind = FileKind::panel,
                         .name = file_name_of(panel),
                         .text = text.yaml,
                         .bundle = std::make_shared<const std::vector<Source>>()},
                        step_keys(), errors);
  });
  if (!errors.any()) {
    return loaded;
  }
  const auto& first = errors.all().front();
  const auto path = text.paths.find(first.where().line);
  throw path != text.paths.end() ? InputError{{path->second}, first.cause()} : InputError{first.cause()};
}

RunRecord run_typical(const PanelSpec& panel, const std::stop_token& stop) {
  const auto bench = load_bench(find_shipped(FileKind::bench, "sim").value());
  const auto plan = plan_for(find_shipped(FileKind::sequence, "incoming").value(), panel, bench, {});
  SimulatedClock clock;
  RehearsalLog log;
  log.run.header = {.serial = "typical",
                    .panel = panel.name,
                    .sequence = "incoming",
                    .bench = "sim",
                    .started_at = utc_now(),
                    .simulated = true};
  log.run.outcome = run_plan(plan, rehearsal_access(plan.panel, plan.bench, clock, log), log, stop, utc_now());
  return std::move(log.run);
}

void require_finished(const NewPanel& panel) {
  if (const auto open = std::ranges::find(panel.entries, false, &DraftEntry::is_confirmed);
      open != panel.entries.end()) {
    throw InputError{{open->path},
                     coded("entry_unconfirmed", "compare this value with the datasheet, and confirm it.")};
  }
  if (const auto missing = missing_from(panel.entries); !missing.empty()) {
    throw InputError{{missing.front().path}, missing.front().question};
  }
}

}  // namespace

RehearsedPanel rehearse_draft(const NewPanel& panel, const std::stop_token& stop) {
  const auto text = panel_text(panel.name, panel.entries, FileState::draft);
  return {text.yaml, run_typical(load_entries(panel, text), stop)};
}

Revision add_to_library(Store& store, const Settings& settings, const NewPanel& panel, const ApprovalRequest& request,
                        const Credentials& by) {
  static std::mutex one_at_a_time;
  const std::scoped_lock lock{one_at_a_time};
  static_cast<void>(signed_by(store, by, Action::approve_file));
  if (settings.library.empty()) {
    throw Refusal{coded("no_library", "the station has no library. Name a folder under library in its settings.")};
  }
  const auto file = settings.library / file_name_of(panel);
  const Library before{settings.library, settings.suppliers};
  const auto has_its_name = [&](const PanelSpec& other) { return same_ignoring_case(other.name, panel.name); };
  if (exists(file) || std::ranges::any_of(before.panels(), has_its_name)) {
    throw InputError{{"name"}, coded("model_exists", "the library has a model or a file of that name already.")};
  }
  require_finished(panel);
  const auto text = panel_text(panel.name, panel.entries, FileState::checked);
  if (const auto run = run_typical(load_entries(panel, text), {}); run.outcome.verdict != Verdict::pass) {
    throw Refusal{coded("typical_does_not_pass",
                        "a typical simulated panel does not pass by this file. Rehearse it, and see why.")};
  }
  write_file(file, text.yaml);
  try {
    return approve_file(store, controlled_file(Library{settings.library, settings.suppliers}, panel.name), request, by);
  } catch (...) {
    std::filesystem::remove(file);
    throw;
  }
}

}  // namespace panelqc
