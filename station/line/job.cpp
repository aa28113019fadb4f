#include "station/line/job.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/base/encoding.hpp"
#include "station/app/admission.hpp"
#include "station/app/lots.hpp"

namespace panelqc {
namespace {

std::vector<std::string> sequences_due(const Store& store, const Lot& lot, const std::string& serial) {
  auto due = lot.sequences;
  std::erase_if(due, [&](const std::string& sequence) {
    const auto last =
        store.search({.serial = serial, .lot = lot.name, .sequence = sequence, .simulated = lot.simulated}, {1});
    return !last.empty() && last[0].outcome.verdict == Verdict::pass &&
           lot.is_its_method(sequence, last[0].header.method) &&
           std::ranges::count(last[0].rulings, RulingKind::voided, &Ruling::kind) == 0;
  });
  return due.empty() ? lot.sequences : due;
}

void require_drawn(const LotStatus& status, const std::string& serial) {
  const auto is_it = [&](const auto& panel) { return same_ignoring_case(panel.serial, serial); };
  if (!status.to_fetch.empty() && std::ranges::none_of(status.to_fetch, is_it) &&
      std::ranges::none_of(status.panels, is_it)) {
    throw Refusal{coded("not_drawn", "{} was not drawn for the sample. The next one is {}.", quote(serial),
                        status.to_fetch.front().serial)};
  }
}

// A scanner types into whatever has the focus.
void require_a_name(const Labels& labels, const PanelSpec& panel) {
  const auto& name = labels.operator_name;
  const bool has_rule = !panel.label.patterns.empty() || !panel.label.part_numbers.empty();
  if (!name.empty() && ((has_rule && read_scan(name, panel.label).fits) ||
                        (labels.serial.size() > 5 && contains(upper(name), upper(labels.serial))))) {
    throw Refusal{coded("operator", "the operator's name, {}, is a panel's label.", quote(name))};
  }
}

}  // namespace

Job make_job(const JobRequest& request, const Library& library, const Bench& bench, const Store& store) {
  Job job;
  if (!request.labels.lot.empty()) {
    job.lot = lot_named(store, request.labels.lot);
  }
  const auto pinned = [&](const std::string& sequence, FileKind kind) {
    return job.lot ? pinned_file(store, *job.lot, sequence, kind) : std::nullopt;
  };
  const auto model = job.lot && request.panel.empty() ? job.lot->panel : request.panel;
  const auto panel_file = job.lot && same_ignoring_case(job.lot->panel, model)
                              ? pinned(job.lot->sequences.front(), FileKind::panel)
                              : std::nullopt;
  const auto panel = panel_file ? load_panel(*panel_file) : library.panel(model);
  job.labels = checked(request.labels, panel);
  require_a_name(job.labels, panel);
  job.label = read_scan(one_line(request.labels.serial, "serial"), panel.label);
  if (!job.label.fits) {
    throw Refusal{coded("label", "{} is no label of {}. One looks like {}.", quote(job.label.serial), panel.name,
                        panel.label.example(123))};
  }
  if (job.lot) {
    require_in_lot(store, *job.lot, panel, job.labels.serial, bench.simulated);
    if (const auto refusal = why_not_of_lot(store, *job.lot, job.labels.serial)) {
      throw Refusal{*refusal};
    }
    require_drawn(lot_status(store, *job.lot), job.labels.serial);
  }
  for (const auto& name : job.lot&& request.sequence.empty() ? sequences_due(store, *job.lot, job.labels.serial)
                                                             : std::vector{request.sequence}) {
    const auto source = pinned(name, FileKind::sequence);
    job.plans.push_back(make_plan(source ? *source : library.sequence(name), panel, bench, {}));
    job.plans.back().looks = job.lot && job.lot->allows_early_pass ? Looks::to_pass_early : Looks::where_free;
  }
  job.plans.front().credit = request.credit;
  if (const auto seen = store.search({.serial = job.labels.serial, .simulated = bench.simulated}, {1}); !seen.empty()) {
    job.previous = seen.front();
  }
  if (!request.true_values.empty() && !bench.in_process()) {
    throw InputError{coded("sim_set_on_real_bench", "sim_set needs a bench that is simulated in this process.")};
  }
  if (bench.in_process()) {
    job.simulation = {true_values_of(request.true_values, panel),
                      static_cast<unsigned>(std::hash<std::string>{}(job.labels.serial))};
    job.simulation.lit_before = request.credit;
  }
  return job;
}

}  // namespace panelqc
