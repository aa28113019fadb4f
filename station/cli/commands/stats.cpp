#include "core/base/files.hpp"
#include "db/lots/quality.hpp"
#include "db/lots/scorecard.hpp"
#include "metrology/statistics/gauge_file.hpp"
#include "reports/json/quality_json.hpp"
#include "sequences/steps/catalogue.hpp"
#include "station/app/reporting.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/output.hpp"

namespace panelqc {

Exit stats_command(const Options& options) {
  const bool in_detail = !options.key.empty();
  const auto quality = quality_of({options.db, Store::Open::to_read}, checked(options.filter), options.key);
  if (in_detail && quality.keys.empty()) {
    throw InputError{coded("key_never_measured", "none of these runs has measured {}.", quote(options.key))};
  }
  return publish(quality_document(quality, in_detail), quality_json(quality, in_detail), options);
}

Exit scorecard_command(const Options& options) {
  const auto card = scorecard_of({options.db, Store::Open::to_read}, checked(options.filter),
                                 std::bind_front(&Suppliers::listed_as, &options.settings.suppliers));
  return publish(scorecard_document(card, step_keys()), scorecard_json(card), options);
}

Exit gauge_command(const Options& options) {
  if (options.path.empty() == options.key.empty()) {
    throw InputError{coded("gauge_input_missing", "name either a file, or the --key to take from stored runs.")};
  }
  bool simulated = false;
  Interpreted<std::vector<Trial>> trials;
  if (options.path.empty()) {
    const Store store{options.db, Store::Open::to_read};
    trials.value = trials_of(store, checked(options.filter), options.key);
    simulated = means_simulated(store, checked(options.filter));
  } else {
    trials = read_trials({options.path, read_file(options.path, largest_table_file), options.hints});
    print_guesses(options.path, trials.guesses);
  }
  const auto study = study_gauge(trials.value);
  return publish(gauge_document(study, simulated), gauge_json(study, simulated, trials.guesses), options);
}

}  // namespace panelqc
