#include "station/quality/lot_effort.hpp"

#include <algorithm>

#include "metrology/sampling/sampling.hpp"
#include "station/forecast/forecast.hpp"
#include "station/settings/library.hpp"

namespace panelqc {

LotEffort effort_of(const InspectionPlan& plan, int lot_size, Severity severity, const Bench& bench, Seconds handling) {
  LotEffort effort{.lot = {.supplier = plan.supplier,
                           .panel = plan.panel.name,
                           .size = lot_size,
                           .level = plan.level,
                           .part = plan.part,
                           .own_samples = plan.own_samples},
                   .bench = bench.name,
                   .slots = static_cast<int>(bench.each_slot().size())};
  auto& lot = effort.lot;
  int largest_sample = 0;
  for (auto rule : plan.rules) {
    rule.severity = rule.is_switched() ? severity : Severity::normal;
    rule.plan = plan_for(lot, rule);
    lot.plans.push_back(rule);
    largest_sample = std::max(largest_sample, rule.plan.sample_size);
  }
  for (const auto& source : plan.sequences) {
    const auto name = sequence_name(source);
    const auto own = std::ranges::find(lot.own_samples, name, &OwnSample::sequence);
    const bool is_common = own == lot.own_samples.end();
    // A panel is put in once, however many sequences it takes.
    const auto to_change_it = is_common ? std::exchange(handling, 0s) : 0s;
    const double an_hour = forecast(source, plan.panel, bench.in_slot(1), {}).rate(effort.slots, to_change_it);
    effort.sequences.push_back(
        {name, is_common ? largest_sample : plan_for(lot, *own).sample_size, Seconds{1h} / an_hour});
  }
  return effort;
}

}  // namespace panelqc
