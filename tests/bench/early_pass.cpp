#include <atomic>
#include <mutex>
#include <random>
#include <thread>

#include <fmt/format.h>

#include "instruments/sim/panel/specimen.hpp"
#include "metrology/limits/limits.hpp"
#include "tests/bench/bench.hpp"
#include "tests/bench/quick_panels.hpp"
#include "tests/support/production.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/shift.hpp"

namespace panelqc::test {
namespace {

constexpr int runs_to_learn = 50;
constexpr int lot_size = sim::Specimen::panels_in_a_lot;
constexpr Seconds handling = 30s;

void on_two_threads(int count, const std::function<void(int)>& action) {
  std::atomic next{0};
  const auto work = [&] {
    for (int number = next++; number < count; number = next++) {
      action(number);
    }
  };
  const std::jthread other{work};
  work();
}

std::unique_ptr<ProductionLine> line_that_has_learnt(Plan plan) {
  auto line = std::make_unique<ProductionLine>(std::move(plan));
  for (int unit = 1; unit <= runs_to_learn; ++unit) {
    line->test(unit);
  }
  line->learn_and_approve();
  return line;
}

std::string lot_of(int unit) { return fmt::format("L{}", (unit - 1) / lot_size); }

Plan without_touch(const std::string& panel) {
  auto plan = incoming_plan(panel);
  std::erase_if(plan.items, [](const PlanItem& item) { return item.step.title == "touch"; });
  std::erase_if(plan.yields, [](const auto& yield) { return yield.second == "touch"; });
  return plan;
}

// A suspended model is learnt anew at once, from the full runs that there are.
std::string rate_of(Plan plan, int panels) {
  const auto line = line_that_has_learnt(std::move(plan));
  Seconds time{};
  std::array<int, 4> by_look{};
  int audits = 0;
  int suspensions = 0;
  for (int unit = lot_size + 1; unit <= lot_size + panels; ++unit) {
    const auto run = line->test(unit, lot_of(unit));
    time += run.outcome.station_time + handling;
    ++by_look.at(run.outcome.is_early_pass() ? run.looks.size() : 0);
    audits += run.header.audit != Audit::none ? 1 : 0;
    if (line->model().state() == ModelState::suspended) {
      ++suspensions;
      line->learn_and_approve();
    }
  }
  return fmt::format(
      "{:5.1f} panels an hour: {} passed at the three looks, {} audits, {} others in full, {} suspensions",
      panels * (1h / time), fmt::join(std::span{by_look}.subspan(1), "/"), audits, by_look[0] - audits, suspensions);
}

// One of the values that drift is put within 3 % of one of its limits, on either side, where any panel can have that.
sim::TrueValues near_a_limit(const PanelSpec& panel, const WarmUpModel& model, int unit) {
  const auto& fits = model.looks.front().fits;
  for (std::mt19937_64 random{static_cast<std::uint64_t>(unit)};;) {
    const auto& fit = fits[random() % fits.size()];
    const auto bound = fit.limit.min && (!fit.limit.max || random() % 2 == 0) ? fit.limit.min : fit.limit.max;
    sim::TrueValues values{{fit.key, bound.value() * std::uniform_real_distribution{0.97, 1.03}(random)}};
    if (error_of([&] { return sim::build_panel(panel, values, 2ms, unit); }) == "no error") {
      return values;
    }
  }
}

struct Tally {
  long panels{};
  long bad{};
  long early{};
  long failing{};  // Of those, by the full method.
  long clearly{};  // By more than its uncertainty.

  void add(const RunRecord& run, bool is_early) {
    const auto fails = [&](bool with_doubt) {
      return std::ranges::any_of(
                 run.measurements,
                 [&](const Measurement& m) { return m.verdict == Judgement::fail && (with_doubt || !m.marginal); })
                 ? 1
                 : 0;
    };
    ++panels;
    bad += fails(true);
    if (is_early) {
      ++early;
      failing += fails(true);
      clearly += fails(false);
    }
  }
};

// Each panel has its full run, and the model says afterwards what it would have done. One model meets every lot, and no
// audit stops it.
void count_escapes(const PanelSpec& panel, int panels,
                   const std::function<RunRecord(const sim::Options&)>& run_in_full) {
  std::vector<RunRecord> first;
  for (int unit = 1; unit <= runs_to_learn; ++unit) {
    first.push_back(run_in_full(unit_options(unit)));
  }
  auto model = learn_from(first);
  model.runs.clear();
  std::mutex mutex;
  std::map<std::string, Tally> tallies;
  const int stride = std::max(100'000 / panels, 1);
  on_two_threads(panels, [&](int number) {
    const int unit = lot_size + 1 + number * stride;
    const bool is_near = number % 5 == 0;
    const auto run = run_in_full(unit_options(unit, is_near ? near_a_limit(panel, model, unit) : sim::TrueValues{}));
    const bool is_early = rehearse(model, {&run, 1}).front().passes_at != nullptr;
    const std::scoped_lock lock{mutex};
    tallies[sim::Specimen{unit}.late_loss() > 0 ? "that turn late"
            : is_near                           ? "near a limit"
                                                : "others"]
        .add(run, is_early);
  });
  for (const auto& [kind, tally] : tallies) {
    fmt::print("  {:>6} {:<15} {:>5} bad. {:>5} passed early, of which {} fail, and {} clearly.\n", tally.panels, kind,
               tally.bad, tally.early, tally.failing, tally.clearly);
  }
}

}  // namespace

void bench_early_rates() {
  const int panels = panels_wanted(2 * lot_size);
  fmt::print("{} panels on one slot, after {} full runs of another lot. The budget is 20 an hour with LEDs.\n", panels,
             runs_to_learn);
  auto names = five_panels();
  names.emplace_back("B101UAT02.2, no touch");
  std::vector<std::string> lines(names.size());
  on_two_threads(static_cast<int>(names.size()), [&](int at) {
    lines[at] = rate_of(at < 5 ? incoming_plan(names[at]) : without_touch("B101UAT02.2"), panels);
  });
  for (std::size_t at = 0; at < names.size(); ++at) {
    fmt::print("  {:<22}{}\n", names[at], lines[at]);
  }
}

void bench_early_slots() {
  fmt::print("An eight-hour shift on one meter with early passes, until it tests 55 panels an hour.\n");
  for (int slots = 1; slots <= 8; ++slots) {
    Shift shift{.bench = rack_of(slots), .length = 28h / slots, .handling = handling, .first_unit = 1};
    std::vector<RunRecord> runs;
    std::ranges::transform(shift.work(), std::back_inserter(runs), &Shift::Visit::run);
    const auto model = learn_from(std::span{runs}.first(runs_to_learn));
    shift.length = 8h;
    shift.first_unit = lot_size + 1;
    shift.model = &model;
    const auto visits = shift.work();
    const auto done = std::ranges::count_if(visits, [&](const Shift::Visit& visit) {
      return visit.began + visit.run.outcome.station_time <= Time{shift.length};
    });
    const auto early =
        std::ranges::count_if(visits, [](const Shift::Visit& visit) { return visit.run.outcome.is_early_pass(); });
    const double rate = static_cast<double>(done) * (1h / shift.length);
    fmt::print("  {} slots  {:.1f} panels an hour. {} of {} passed early.\n", slots, rate, early, visits.size());
    if (rate >= 55) {
      return;
    }
  }
}

void bench_early_risk() {
  const int panels = panels_wanted(100'000);
  const auto plan = incoming_plan("B140RTN02.1");
  const QuickPanels quick{plan};
  fmt::print(
      "Early passes that the full method fails. The budget is 100 per million that it clearly does.\n"
      "{} panels, straight from their physics:\n",
      panels);
  count_escapes(plan.panel, panels, std::bind_front(&QuickPanels::run, &quick));
  fmt::print("{} panels, through the drivers:\n", panels / 100);
  count_escapes(plan.panel, panels / 100, std::bind_front(run_unit, std::cref(plan)));
}

void bench_early_change() {
  constexpr int most_panels = 150;
  fmt::print("The panels of a changed lot that are tested until its model is suspended, of {} at most.\n", most_panels);
  const std::vector<std::tuple<std::string, double, int>> changes{{"drift", 2, 0},      {"drift", 1.5, 0},
                                                                  {"slow_drift", 4, 0}, {"slow_drift", 2, 0},
                                                                  {"drift", 2, 10},     {"slow_drift", 4, 10}};
  on_two_threads(static_cast<int>(changes.size()), [&](int at) {
    const auto& [key, factor, unchanged] = changes[at];
    const auto line = line_that_has_learnt(incoming_plan("B140RTN02.1"));
    int changed = -unchanged;
    int early = 0;
    for (int unit = lot_size + 1; changed < most_panels && line->model().state() == ModelState::approved; ++unit) {
      const auto run = line->test(unit, "L", {{key, ++changed > 0 ? factor : 1}});
      early += changed > 0 && run.outcome.is_early_pass() ? 1 : 0;
    }
    fmt::print("  {} times {}, from panel {} of the lot: {} after {}, of which {} passed early\n", key, factor,
               unchanged + 1, name_of(line->model().state()), changed, early);
  });
}

}  // namespace panelqc::test
