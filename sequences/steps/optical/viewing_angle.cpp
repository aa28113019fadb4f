#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "metrology/optics/photometry.hpp"
#include "sequences/steps/common/budgets.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

struct Side {
  std::string_view name;
  bool horizontal{};
  double sign{};

  [[nodiscard]] std::string key() const { return fmt::format("view_{}", name); }
  [[nodiscard]] Direction at(double degrees) const {
    return {{horizontal ? sign * degrees : 0}, {horizontal ? 0 : sign * degrees}};
  }
};

constexpr std::array sides =
    std::to_array<Side>({{"left", true, -1}, {"right", true, 1}, {"up", false, 1}, {"down", false, -1}});

// Seen from the side the meter's spot stretches, and it must stay on the active area.
double furthest(const Side& side, const PanelSpec& panel, const Bench& bench) {
  const auto room = side.horizontal ? panel.active_area.width : panel.active_area.height;
  const double overhang = std::acos(std::min(bench.find(Role::meter)->spot / room, 1.0)) * 180 / std::numbers::pi;
  return std::floor(std::min(overhang, bench.find(Role::tilt)->tilt.reach.value));
}

Value contrast_from(Workbench& work, const Side& side, double degrees) {
  const auto centre = work.panel.centre();
  const auto stated = work.panel.limit(fmt::format("contrast_{}", side.name));
  const auto limit = stated.bounded() ? stated : Limit{.min = work.panel.method.view_contrast};
  // Whichever is on the screen comes first.
  std::optional<Darkness> black;
  if (work.optics.wanted() == Pattern::black()) {
    black = work.optics.measure_black(centre, side.at(degrees));
  }
  const auto white = work.optics.measure({Pattern::white(), centre, side.at(degrees)}).luminance;
  if (!black) {
    black = work.optics.measure_black(centre, side.at(degrees));
  }
  const double ratio = contrast_ratio(white, black->luminance);
  const Value contrast{.key = fmt::format("contrast_{}", side.name),
                       .value = ratio,
                       .detail = coded("at_angle", "at {} deg", degrees),
                       .limit = limit,
                       .budget = ratio_budget(ratio, white, black->luminance)};
  return black->is_upper_bound ? as_lower_bound(contrast, limit, black->luminance) : contrast;
}

// Outwards until the contrast is too low, and then by halves. Within the last degree it is taken to fall geometrically.
Value search(Workbench& work, const Side& side, std::map<double, double>& curve) {
  constexpr double stride = 10;
  const double wanted = work.panel.method.view_contrast;
  const double reach = furthest(side, work.panel, work.bench);
  const auto good_at = [&](double degrees) {
    return (curve[side.sign * degrees] = contrast_from(work, side, degrees).value) >= wanted;
  };
  double inside = 0;
  double outside = 0;
  for (; good_at(outside); outside = std::min(outside + stride, reach)) {
    inside = outside;
    if (inside == reach) {
      return {side.key(), reach, "at least this: the bench can look no further"};
    }
  }
  while (outside - inside > 1) {
    const double middle = std::floor((inside + outside) / 2);
    (good_at(middle) ? inside : outside) = middle;
  }
  const double near = curve[side.sign * inside];
  const double angle =
      outside == 0 ? 0
                   : std::lerp(inside, outside, std::log(near / wanted) / std::log(near / curve[side.sign * outside]));
  return {.key = side.key(), .value = angle, .budget = {{Term::angle, angle}}};
}

std::string key_of_both_sides(bool horizontal) { return horizontal ? "view_horizontal" : "view_vertical"; }

// A side that has no budget is one at which the bench could look no further.
Value sum_of(const Value& first, const Value& second, const std::string& key, const PanelSpec& panel) {
  Value sum{.key = key, .value = first.value + second.value, .budget = first.budget};
  sum.budget.insert(sum.budget.end(), second.budget.begin(), second.budget.end());
  if (first.budget.empty() || second.budget.empty()) {
    sum.detail = "at least this: the bench can look no further";
    if (sum.value < panel.limit(key).min) {
      throw StationFault{coded("sum_out_of_reach",
                               "{} is at least {:.0f} deg, but the bench cannot look far enough to settle its limit.",
                               key, sum.value)};
    }
  }
  return sum;
}

Findings search_all_sides(Workbench& work) {
  Findings findings;
  for (const bool horizontal : {true, false}) {
    std::map<double, double> curve;
    for (const auto& side : sides) {
      if (side.horizontal == horizontal) {
        findings.values.push_back(search(work, side, curve));
      }
    }
    if (const auto key = key_of_both_sides(horizontal); work.panel.states(key)) {
      findings.values.push_back(sum_of(findings.values.rbegin()[1], findings.values.back(), key, work.panel));
    }
    const double wanted = work.panel.method.view_contrast;
    Trace trace{.kind = TraceKind::log_curve,
                .title = horizontal ? "Contrast from left and right" : "Contrast from below and above",
                .x_label = horizontal ? "Angle to the right (°)" : "Angle upwards (°)",
                .y_label = "Contrast ratio",
                .marks = {{.y = wanted, .label = fmt::format("CR {}", wanted)}}};
    for (const auto& [angle, contrast] : curve) {
      trace.x.push_back(angle);
      trace.y.push_back(contrast);
    }
    findings.traces.push_back(std::move(trace));
  }
  return findings;
}

std::optional<double> stated_angle(const Side& side, const PanelSpec& panel) {
  const auto angle = panel.method.view_angle;
  return angle && panel.states(fmt::format("contrast_{}", side.name)) ? angle->value : panel.limit(side.key()).min;
}

Findings check_at_limits(Workbench& work) {
  Findings findings;
  for (const auto& side : sides) {
    if (const auto angle = stated_angle(side, work.panel)) {
      findings.values.push_back(contrast_from(work, side, *angle));
    }
  }
  return findings;
}

Step make_viewing_angle(const Fields& arguments, PlanningContext& planning) {
  const auto* method = arguments.find("method");
  const bool searches = method == nullptr || method->index_in({"search", "at_limit"}) == 0;
  Step step{.title = "viewing_angle",
            .needs = Needs::warm_panel,
            .roles = {Role::meter, Role::tilt},
            .points = {planning.panel.centre()},
            .estimate = searches ? 60s : 15s,
            .freedom = Freedom::movable,
            .patterns = {Pattern::black()}};
  const bool equipped = planning.bench.find(Role::meter) != nullptr && planning.bench.find(Role::tilt) != nullptr;
  for (const auto& side : sides) {
    const auto least = stated_angle(side, planning.panel);
    if (equipped && least > furthest(side, planning.panel, planning.bench)) {
      arguments.node().fail(coded("angle_out_of_reach",
                                  "{} needs {} deg, but the tilt's reach and the meter's spot ({}) allow only {}.",
                                  side.key(), least.value_or(0), to_string(planning.bench.where),
                                  furthest(side, planning.panel, planning.bench)));
    }
    if (searches) {
      step.yields.push_back(side.key());
    } else if (least) {
      step.yields.push_back(fmt::format("contrast_{}", side.name));
      step.omissions.push_back(
          {NoteKind::not_measured, side.key(),
           coded("contrast_at_angle_only", "only the contrast at the datasheet's angle was checked")});
    }
  }
  for (const bool horizontal : {true, false}) {
    if (searches && planning.panel.states(key_of_both_sides(horizontal))) {
      step.yields.push_back(key_of_both_sides(horizontal));
    }
  }
  step.run = [searches](Workbench& work) {
    auto findings = searches ? search_all_sides(work) : check_at_limits(work);
    work.optics.aim(centre_white(work.panel));
    return findings;
  };
  return step;
}

std::vector<Key> viewing_angle_keys() {
  std::vector<Key> keys;
  for (const auto& side : sides) {
    keys.push_back({side.key(), fmt::format("Viewing angle, {}", side.name), Unit::degree, Nature::optical,
                    Better::more, between(1, 90)});
    keys.push_back({fmt::format("contrast_{}", side.name), fmt::format("Contrast at the angle, {}", side.name),
                    Unit::none, Nature::optical, Better::more, between(1, 1e7)});
  }
  for (const bool horizontal : {true, false}) {
    keys.push_back(
        {.name = key_of_both_sides(horizontal),
         .label = horizontal ? "Viewing angle, left and right together" : "Viewing angle, up and down together",
         .unit = Unit::degree,
         .nature = Nature::optical,
         .better = Better::more,
         .real = between(2, 180)});
  }
  return keys;
}

std::vector<Node> viewing_method_for(const Key& key, const Node& given) {
  if (key.unit != Unit::degree) {
    return {Node::of_text("at_limit", given.where).as_entry("method")};
  }
  const auto* angles = given.find("angles");
  return angles != nullptr ? std::vector{angles->as_entry("method")} : std::vector<Node>{};
}

}  // namespace

StepKind viewing_angle_kind() {
  return {.name = "viewing_angle",
          .purpose = "Turns the panel, and measures the contrast from four sides.",
          .arguments = {{"method",
                         "`search`, the default, finds each angle. `at_limit` only measures the contrast at the "
                         "datasheet's least angle."}},
          .keys = viewing_angle_keys(),
          .make = make_viewing_angle,
          .arguments_for = viewing_method_for};
}

}  // namespace panelqc
