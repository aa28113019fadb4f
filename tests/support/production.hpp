#pragma once

#include "metrology/warm_up/model_review.hpp"
#include "station/app/inspection.hpp"
#include "tests/support/process.hpp"

namespace panelqc::test {

// `incoming` on the simulated bench, fitted to the panel.
[[nodiscard]] Plan incoming_plan(const std::string& panel, const Parameters& parameters = {});

// That unit of the simulated production, in a room that is within 1 K of 25 degC.
[[nodiscard]] sim::Options unit_options(int unit, sim::TrueValues true_values = {});

// With no database. A stop ends the run once `foresee` has returned.
[[nodiscard]] RunRecord run_unit(const Plan& plan, const sim::Options& options,
                                 const std::function<bool(const RunRecord&, EarlyLook&)>& passes,
                                 const std::stop_token& stop = {});

[[nodiscard]] WarmUpModel learn_from(std::span<const RunRecord> runs);

// A station with a database, which tests units of the simulated production.
class ProductionLine {
public:
  explicit ProductionLine(Plan planned);

  // It passes early if it may.
  RunRecord test(int unit, const std::string& lot = {}, const sim::TrueValues& true_values = {});
  // From all its full runs.
  void learn_and_approve();
  [[nodiscard]] StoredModel model() const;

  Folder folder;
  Store store{folder.path("panelqc.db"), Store::Open::or_create};
  Plan plan;

private:
  std::unique_ptr<Site> site_;
  int model_{};
};

}  // namespace panelqc::test
