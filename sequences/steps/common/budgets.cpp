#include "sequences/steps/common/budgets.hpp"

#include <cmath>

namespace panelqc {
namespace {

// Where the supply sets the LEDs' current, their light and their power follow its error.
void add_led_current(const PanelSpec& panel, double value, std::vector<Contribution>& budget) {
  if (panel.backlight.drive == BacklightDrive::constant_current) {
    const double current = panel.vled().current_limit.value;
    budget.push_back({Term::set_current, current, value / current, signals::vled});
  }
}

}  // namespace

std::vector<Contribution> luminance_budget(const PanelSpec& panel, Luminance luminance) {
  std::vector<Contribution> budget{{Term::luminance, luminance.value}};
  add_led_current(panel, luminance.value, budget);
  return budget;
}

std::vector<Contribution> ratio_budget(double value, Luminance a, Luminance b) {
  return {{Term::linearity, 1, value * std::log10(a / b) / 3},
          {Term::repeatability, a.value, value / a.value},
          {Term::repeatability, b.value, value / b.value}};
}

std::vector<Contribution> power_budget(const PanelSpec& panel, const std::string& rail, Load load) {
  std::vector<Contribution> budget{{Term::voltage, load.voltage.value, load.current.value, rail},
                                   {Term::current, load.current.value, load.voltage.value, rail}};
  if (rail == signals::vled) {
    add_led_current(panel, load.power().value, budget);
  }
  return budget;
}

}  // namespace panelqc
