#include "station/line/job.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/encoding.hpp"
#include "station/lots.hpp"

namespace panelqc {
namespace {

std::vector<std::string> sequences_due(const Store& store, const Lot& lot, const std::string& serial) {
  auto due = lot.sequences;
  std::erase_if(due, [&](const std::string& sequence) {
    const auto last =
        store.search({.serial = serial, .lot = lot.name, .sequence = sequence, .simulated = lot.simulated}, {1});
    return !last.empty() && last[0].outcome.verdict == Verdict::pass &&
           std::ranges::count(last[0].rulings, RulingKind::voided, &Ruling::kind) == 0;
  });
  return due.empty() ? lot.sequences : due;
}

}  // namespace

Job make_job(const JobRequest& request, const Library& library, const Bench& bench, const Store& store) {
  Job job;
  if (!request.labels.lot.empty()) {
    job.lot = lot_named(store, request.labels.lot);
  }
  const auto& panel = library.panel(job.lot && request.panel.empty() ? job.lot->panel : request.panel);
  job.labels = checked(request.labels, panel);
  job.label = read_scan(one_line(request.labels.serial, "serial"), panel.label);
  if (!job.label.fits) {
    throw Refusal{"label", fmt::format("{} is no label of {}. One looks like {}.", quote(job.label.serial), panel.name,
                                       panel.label.example(123))};
  }
  if (job.lot) {
    require_in_lot(store, *job.lot, panel, job.labels.serial, bench.simulated);
  }
  for (const auto& name : job.lot&& request.sequence.empty() ? sequences_due(store, *job.lot, job.labels.serial)
                                                             : std::vector{request.sequence}) {
    job.plans.push_back(make_plan(library.sequence(name), panel, bench, {}));
  }
  job.plans.front().credit = request.credit;
  if (const auto seen = store.search({.serial = job.labels.serial, .simulated = bench.simulated}, {1}); !seen.empty()) {
    job.previous = seen.front();
  }
  if (!request.true_values.empty() && !bench.in_process()) {
    throw InputError{"sim_set needs a bench that is simulated in this process."};
  }
  if (bench.in_process()) {
    job.simulation = {true_values_of(request.true_values, panel),
                      static_cast<unsigned>(std::hash<std::string>{}(job.labels.serial))};
    job.simulation.lit_before = request.credit;
  }
  return job;
}

}  // namespace panelqc
