#include <cmath>

#include <fmt/format.h>

#include "sequences/step/fit.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// Black has no colour to speak of.
bool looks_like(const Light& seen, const Light& expected, Luminance white) {
  if (expected.luminance < white / 50) {
    return seen.luminance < expected.luminance * 2 + white / 1000;
  }
  return std::abs(seen.luminance / expected.luminance - 1) < 0.15 &&
         std::hypot(seen.colour.x - expected.colour.x, seen.colour.y - expected.colour.y) < 0.02;
}

// The colours are first sent as video, to learn how they look on this panel. Then the video is a grey that is none of
// them.
Findings run_self_test(Workbench& work) {
  const auto& test = work.panel.self_test.value();
  const auto read = [&](const Pattern& pattern) {
    return work.optics.read_unrecorded({pattern, work.panel.centre()}).light;
  };
  const auto white = read(Pattern::white()).luminance;
  std::vector<std::pair<std::string, Light>> missing;
  for (const auto& colour : test.colours) {
    missing.emplace_back(colour.name, read(colour));
  }
  const auto grey = Pattern::grey(work.panel.max_level() / 2, work.panel.max_level());
  const auto video = read(grey);

  work.power.raise_aside(signals::self_test, work.stop);
  bool took_over = false;
  for (const auto end = work.clock.now() + 2 * test.cycle; !missing.empty() && work.clock.now() < end;
       work.wait(200ms)) {
    const auto seen = read(grey);
    took_over = took_over || !looks_like(seen, video, white);
    std::erase_if(missing, [&](const auto& colour) { return looks_like(seen, colour.second, white); });
  }
  work.power.lower_aside(signals::self_test);
  work.optics.settle_again();
  if (!took_over) {
    throw StationFault{coded("self_test_unseen",
                             "the panel went on showing its video. Check the wire to its self-test pin. Some panels "
                             "test themselves only with no video, which the station cannot light.")};
  }
  std::vector<std::string> problems;
  std::ranges::transform(missing, std::back_inserter(problems),
                         [](const auto& colour) { return "no " + colour.first; });
  return {
      .values = {count_of("self_test", problems, fmt::format("shows {}", fmt::join(names_of(test.colours), ", ")))}};
}

Step make_self_test(const Fields& arguments, PlanningContext& planning) {
  const auto& panel = planning.panel;
  const auto& bench = planning.bench;
  if (!panel.self_test) {
    return omitted_step("self_test", {});
  }
  if (!bench.pins.contains(signals::self_test) && !panel.states("self_test")) {
    return omitted_step("self_test", {{NoteKind::not_measured, "self_test",
                                       coded("self_test_unwired", "the bench has no pin called self_test")}});
  }
  require_wiring(bench.pins.contains(signals::self_test), "the pin self_test", arguments, bench);
  check_pin_fits(signals::self_test, bench.pins.at(signals::self_test), panel, bench);
  return {.title = "self_test",
          .roles = {Role::meter},
          .points = {panel.centre()},
          .yields = {"self_test"},
          .estimate = panel.self_test->cycle,
          .freedom = Freedom::once,
          .run = run_self_test};
}

}  // namespace

StepKind self_test_kind() {
  return {.name = "self_test",
          .purpose =
              "Raises the self-test pin, if the panel has one and the bench is wired to it, and looks for each colour.",
          .keys = only_on([](const PanelSpec& panel) { return panel.self_test.has_value(); },
                          {count_key("self_test", "Colours missing from the self-test")}),
          .make = make_self_test};
}

}  // namespace panelqc
