#include "station/specification/what_if.hpp"

#include <algorithm>

#include "db/lots/lots.hpp"
#include "db/lots/quality.hpp"
#include "db/specification/stored_results.hpp"
#include "sequences/steps/catalogue.hpp"

namespace panelqc {
namespace {

std::string model_with_runs(const Store& store, const PanelSpec& panel, RunFilter filter) {
  for (const auto& source : panel.sources) {
    filter.panel = source.kind == FileKind::panel ? parse_source(source).find("panel")->text() : panel.name;
    if (!store.search(filter, {1}).empty()) {
      return filter.panel;
    }
  }
  return panel.name;
}

std::set<std::string> failed_in(const RunRecord& run) {
  std::set<std::string> keys;
  for (const auto& measurement : run.measurements) {
    if (measurement.verdict == Judgement::fail) {
      keys.insert(measurement.key);
    }
  }
  return keys;
}

class WhatIfStudy {
public:
  WhatIfStudy(const Store& store, const PanelSpec& panel, WhatIf& found)
      : store_{store}, panel_{panel}, found_{found} {}

  void add_panel(std::span<const StoredResult> results) {
    std::set<std::string> sequences;
    bool can_tell = true;
    bool passed_before = true;
    bool passes_now = true;
    for (const auto& result : results) {
      const auto run = store_.load(result.number, false);
      const auto second = judge_again(result, run);
      note(result, run, second);
      if (sequences.insert(run.header.sequence).second) {
        can_tell = can_tell && second.why_none.empty();
        passed_before = passed_before && run.outcome.verdict == Verdict::pass;
        passes_now = passes_now && second.verdict == Verdict::pass;
      }
    }
    if (can_tell) {
      found_.before.add(passed_before);
      found_.after.add(passes_now);
    }
  }

  void decide_lots_again() {
    for (const auto& entry : altered_) {
      const auto lot = find_lot(store_, entry.first);
      if (!lot) {
        continue;
      }
      const auto alter = [&](LedgerRun& run) {
        if (const auto other = entry.second.find(RunNumber{run.number}); other != entry.second.end()) {
          run.failed.assign(other->second.begin(), other->second.end());
          run.verdict = run.failed.empty() ? Verdict::pass : Verdict::fail;
        }
      };
      const auto was = lot_in_brief(store_, *lot).decision;
      if (const auto now = lot_status_if(store_, *lot, alter).decision; now != was) {
        found_.lots.push_back({lot->name, was, now});
      }
    }
  }

private:
  SecondVerdict judge_again(const StoredResult& result, const RunRecord& run) {
    auto known = judges_.find(result.panel_files);
    if (known == judges_.end()) {
      std::function<SecondVerdict(const RunRecord&)> judge;
      try {
        judge = Rejudge{load_kept_panel(store_.load(result.number).sources, step_keys()), panel_};
      } catch (const InputError& error) {
        judge = [why = error.message()](const RunRecord& /*run*/) { return SecondVerdict{.why_none = why}; };
      }
      known = judges_.emplace(result.panel_files, std::move(judge)).first;
    }
    return known->second(run);
  }

  void note(const StoredResult& result, const RunRecord& run, const SecondVerdict& second) {
    const auto& header = run.header;
    ++found_.runs;
    if (!second.why_none.empty()) {
      if (++found_.unjudged_count <= static_cast<long>(WhatIf::most_unjudged)) {
        found_.unjudged.push_back({header.serial, header.id, second.why_none});
      }
      return;
    }
    for (const auto& key : second.unmeasured) {
      ++found_.unmeasured[key];
    }
    auto failed = failed_in(run);
    if (failed != second.failed && !header.lot.empty()) {
      altered_[header.lot][result.number] = second.failed;
    }
    if (second.verdict != run.outcome.verdict) {
      failed.insert(second.failed.begin(), second.failed.end());
      found_.changed.push_back({header.serial, header.id, header.sequence, header.lot, run.outcome.verdict,
                                second.verdict, std::move(failed)});
    }
  }

  const Store& store_;
  const PanelSpec& panel_;
  WhatIf& found_;
  std::map<std::string, std::function<SecondVerdict(const RunRecord&)>> judges_;
  // For each lot, its runs that would fail other keys than they did.
  std::map<std::string, std::map<RunNumber, std::set<std::string>>> altered_;
};

}  // namespace

WhatIf what_if(const Store& store, const PanelSpec& panel, RunFilter filter) {
  if (filter.panel.empty()) {
    filter.panel = model_with_runs(store, panel, filter);
  }
  WhatIf found{.panel = filter.panel, .simulated = means_simulated(store, filter)};
  filter.simulated = found.simulated;
  WhatIfStudy study{store, panel, found};
  each_panel_with_results(store, filter, std::bind_front(&WhatIfStudy::add_panel, &study));
  study.decide_lots_again();
  return found;
}

}  // namespace panelqc
