#include "tests/bench/quick_panels.hpp"

#include <numeric>
#include <random>

#include "instruments/sim/panel/targets.hpp"
#include "metrology/limits/limits.hpp"
#include "metrology/optics/points.hpp"
#include "metrology/statistics/statistics.hpp"

namespace panelqc::test {
namespace {

using Values = std::map<std::string, double>;

class Physics {
public:
  Physics(const PanelSpec& spec, const sim::Options& options)
      : spec_{&spec}, model_{sim::build_panel(spec, options.true_values, 2ms, options.unit)} {}

  [[nodiscard]] double white(Seconds lit_for) const { return light(Pattern::white(), spec_->centre(), lit_for).y; }

  // The currents come first, then the tour, the response and the angles.
  [[nodiscard]] Values values(Seconds from) const {
    Values found;
    add_currents(drift(from + 2s), found);
    add_tour(from + 3s, found);
    constexpr double ten_to_ninety = 1.5207;  // In time constants: ln(10)^(2/3) - ln(10/9)^(2/3).
    found["response_total"] = ten_to_ninety * (model_.to_black + model_.to_white) / 1ms * drift(from + 18s).slowness;
    for (int at = 0; const auto* side : {"left", "right", "up", "down"}) {
      found[std::string{"view_"} + side] = model_.view.at(at).value * drift(from + 28s + at * 10s).view;
      ++at;
    }
    return found;
  }

private:
  [[nodiscard]] sim::Drift drift(Seconds lit_for) const {
    return model_.warming.drift(model_.warming.after({}, true, lit_for), lit_for);
  }

  [[nodiscard]] sim::Tristimulus light(const Pattern& pattern, Position point, Seconds lit_for) const {
    const auto now = drift(lit_for);
    return model_.light(sim::picture_of(pattern), point, {}, now) * now.light;
  }

  void add_currents(const sim::Drift& now, Values& found) const {
    const double vdd = spec_->vdd().nominal.value;
    found["idd"] = 1000 * vdd / model_.vdd_loads.front().load.value * now.logic_current;
    found["pdd"] = found["idd"] * vdd / 1000;
    found["pled"] = model_.backlight_power.value * now.backlight_power;
    found["power_total"] = found["pdd"] + found["pled"];
  }

  void add_tour(Seconds time, Values& found) const {
    const auto read = [&](const Pattern& pattern, Position point) { return light(pattern, point, time += 500ms); };
    for (const auto& pattern : {Pattern::white(), Pattern::red(), Pattern::green(), Pattern::blue()}) {
      const auto [x, y, z] = read(pattern, spec_->centre());
      found[pattern.name + "_x"] = x / (x + y + z);
      found[pattern.name + "_y"] = y / (x + y + z);
    }
    const double centre = read(Pattern::white(), spec_->centre()).y;
    found["contrast"] = centre / read(Pattern::black(), spec_->centre()).y;
    found["crosstalk"] = 100 * model_.crosstalk * drift(time).crosstalk;
    for (const int count : {13, 5}) {
      std::vector<double> lights;
      std::ranges::transform(layout(*spec_, count), std::back_inserter(lights),
                             [&](Position point) { return read(Pattern::white(), point).y; });
      found["uniformity_" + std::to_string(count)] = std::ranges::max(lights) / std::ranges::min(lights);
      found["white_luminance"] = std::reduce(lights.begin(), lights.end()) / count;
    }
  }

  const PanelSpec* spec_;
  sim::PanelModel model_;
};

}  // namespace

QuickPanels::QuickPanels(const Plan& plan) : plan_{&plan} {
  std::map<std::string, panelqc::Process> repeats;
  for (unsigned seed = 1; seed <= 30; ++seed) {
    typical_ = run_unit(plan, {.seed = seed});
    for (const auto& measurement : typical_.measurements) {
      repeats[measurement.key].add(measurement.value);
    }
  }
  // A supply's rounding is the same each time for one panel, but not from panel to panel.
  for (const auto& [key, values] : repeats) {
    noise_[key] = std::max(values.sigma_overall(), 3e-4 * values.mean());
  }
}

RunRecord QuickPanels::run(const sim::Options& options) const {
  const Physics physics{plan_->panel, options};
  std::mt19937_64 random{options.seed};
  const auto noise = [&](double deviation) { return std::normal_distribution{0.0, deviation}(random); };
  RunRecord run;
  double white = physics.white(typical_.looks.front().from) * (1 + noise(2e-4));
  for (const auto& usual : typical_.looks) {
    auto& look = run.looks.emplace_back(EarlyLook{usual.number, usual.from, usual.to});
    const double before = std::exchange(white, physics.white(usual.to) * (1 + noise(2e-4)));
    look.change = {100 * (white / before - 1)};
    for (const auto& [key, value] : physics.values(usual.from)) {
      look.values.push_back({key, value + noise(noise_.at(key)), typical_.find(key)->uncertainty});
    }
  }
  for (const auto& [key, value] : physics.values(plan_->panel.method.warm_up - 3s)) {
    auto& m = run.measurements.emplace_back(*typical_.find(key));
    m.value = value + noise(noise_.at(key));
    const auto decided = decide(m.value, m.limit, m.uncertainty, Decision::simple);
    m.verdict = decided.verdict;
    m.marginal = decided.marginal;
  }
  return run;
}

}  // namespace panelqc::test
