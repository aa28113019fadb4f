#include <algorithm>

#include <fmt/format.h>

#include "metrology/limits.hpp"
#include "metrology/photometry.hpp"
#include "metrology/points.hpp"
#include "sequences/steps/steps.hpp"
#include "sequences/steps/white_field.hpp"

namespace panelqc {
namespace {

Findings evaluate_uniformity(const std::string& key, const std::vector<Shot>& shots, const PanelSpec& panel,
                             const Readings& readings) {
  const auto found = luminances(readings, shots);
  const auto [dimmest, brightest] = std::ranges::minmax(found);
  Trace map{.kind = TraceKind::luminance_map,
            .title = fmt::format("White luminance at {} points", shots.size()),
            .x = {panel.active_area.width.value},
            .y = {panel.active_area.height.value}};
  for (std::size_t i = 0; i < shots.size(); ++i) {
    map.marks.push_back({shots[i].position.x.value, shots[i].position.y.value, found[i].value});
  }
  Findings findings{
      .values = {{key, uniformity(found),
                  fmt::format("{} over {} cd/m2", format_value(brightest.value), format_value(dimmest.value))}},
      .traces = {map}};
  if (shots.size() == 13) {
    findings.notes.push_back(
        {NoteKind::condition, "Outer points", to_string(panel.method.edge_margin) + " in from the edge"});
  }
  return findings;
}

Step make_uniformity(const Fields& arguments, Setup& setup) {
  const auto& points = arguments.get("points");
  const auto shots = white_at(layout(setup.panel, points.integer(2, 1000)));
  if (shots.empty()) {
    points.fail(fmt::format("{} has no layout of {} points.", setup.panel.name, points.text()));
  }
  const auto key = fmt::format("uniformity_{}", shots.size());
  return make_step(
      {.title = key, .yields = {key}, .shots = shots, .evaluate = std::bind_front(evaluate_uniformity, key, shots)},
      setup);
}

}  // namespace

StepKind uniformity_kind() { return {.name = "uniformity", .keys = {"points"}, .make = make_uniformity}; }

}  // namespace panelqc
