#pragma once

#include "db/lots/lots.hpp"
#include "station/app/inspection.hpp"
#include "station/settings/library.hpp"

namespace panelqc {

// What the operator has chosen and scanned.
struct JobRequest {
  Applicant applicant;
  std::string panel;  // These two are needed only outside a lot that was opened.
  std::string sequence;
  Seconds credit{};
  Parameters true_values;
  std::optional<int> unit;             // The number of a simulated panel in its production, or 0 for a typical one.
  std::vector<std::string> under_way;  // The sequences that other slots are about to finish for the same lot.
};

// One panel's visit to a slot.
struct Job {
  enum class Purpose { inspection, by_hand };

  Purpose purpose{};
  Labels labels;
  ScannedLabel label;
  std::optional<Lot> lot;
  std::vector<Plan> plans;
  std::optional<RunRecord> previous;  // The panel's latest run, which makes this a retest.
  bool must_be_kept_apart{};          // The panel must be kept from the good ones, even if it passes now.
  Specimen specimen;
  std::shared_ptr<void> keeps_signed_in;  // Whoever started the job stays signed in while this lasts.
};

// In a lot it runs each sequence that the panel needs and has not passed last time, or all if it has passed them. So
// a job that passes leaves none failed. Throws InputError, and has touched nothing.
[[nodiscard]] Job make_job(const JobRequest& request, const Library& library, const Bench& bench, Store& store);

// A commissioning or a golden run, as the applicant's purpose says. `known` has values as `KEY=VALUE; KEY=VALUE`.
[[nodiscard]] Job make_proving_job(const JobRequest& request, const std::string& known, const Library& library,
                                   const Bench& bench, Store& store);

// It lights a panel of that model for an engineer to look at and read by hand. Nothing is judged or stored.
[[nodiscard]] Job make_job_by_hand(const PanelSpec& panel, const Bench& bench, Store& store, const Credentials& by);

}  // namespace panelqc
