// Random shifts, played on the real engine, store and lot rules, against a model that knows only what it did itself.

#include <random>

#include "db/lots/lots.hpp"
#include "station/app/decisions.hpp"
#include "station/app/inspection.hpp"
#include "station/app/lots.hpp"
#include "station/around/station_steps.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

enum class Truth { good, heavy, washed_out, dark };  // No defect, a minor, a major and a critical one.
enum class Mishap { none, abort, meter_fault, crash, wider_limits, other_sequence };

// The operator stands in for an MES. The step after the test fails for each panel that does not pass.
constexpr const char* station_steps = R"(
before: [{ask: {text: On hold, answer: yes_no, name: held}}, {if: {when: held == 1, then: [{refuse: It is held.}]}}]
after: [{check: {value: good, min: 1}}]
)";

// What the model remembers of one scan.
struct Visit {
  std::string id;
  std::string serial;
  bool counts{};  // By the lot's method, of its supplier, and not voided.
  bool whole{};
  Truth found{};
  bool scrapped{};
};

struct ModelPanel {
  std::set<Truth> found;
  bool whole{};
  bool scrapped{};
};

std::vector<ModelPanel> panels_seen(const std::vector<Visit>& visits) {
  std::vector<std::string> order;
  std::vector<ModelPanel> panels;
  for (const auto& visit : visits) {
    if (!visit.counts || (!visit.whole && visit.found == Truth::good)) {
      continue;
    }
    if (std::ranges::count(order, visit.serial) == 0) {
      order.push_back(visit.serial);
      panels.emplace_back();
    }
    auto& panel = panels[std::ranges::find(order, visit.serial) - order.begin()];
    panel.found.insert(panel.whole ? Truth::good : visit.found);
    panel.whole = panel.whole || visit.whole;
    panel.scrapped = panel.scrapped || visit.scrapped;
  }
  return panels;
}

// Even if every panel of the sample that is not known to be free of a class had it, the lot would not be rejected.
bool model_may_accept(const Lot& lot, const std::vector<ModelPanel>& panels) {
  if (std::ssize(panels) > lot.size ||
      std::ranges::any_of(panels, [](const auto& p) { return p.found.contains(Truth::dark); })) {
    return false;
  }
  return std::ranges::all_of(lot.plans, [&](const ClassPlan& of_class) {
    const auto is_defective = [&](const ModelPanel& p) {
      return of_class.defect_class == DefectClass::minor
                 ? p.found.contains(Truth::heavy)
                 : p.found.contains(Truth::washed_out) || (lot.plans.size() == 1 && p.found.contains(Truth::heavy));
    };
    auto sample = panels;
    const auto gone =
        std::erase_if(sample, [&](const ModelPanel& p) { return p.scrapped && !p.whole && !is_defective(p); });
    sample.resize(std::min<std::size_t>(of_class.plan.sample_size, lot.size - gone));
    const auto doubtful =
        std::ranges::count_if(sample, [&](const ModelPanel& p) { return !p.whole || is_defective(p); });
    return !sample.empty() && doubtful < of_class.plan.reject;
  });
}

struct Plans {
  Plan usual;
  Plan wider;
  Plan other;
};

class Shifts final : Site, Operator {
public:
  void play(int number) {
    serials_ = fmt::format("S{}-", number);
    lot_ = open("L" + serials_, "Acme");
    visits_.clear();
    truths_.clear();
    foreign_ = pick(8) == 0 ? serials_ + "0" : "";
    if (!foreign_.empty()) {
      truths_[foreign_] = Truth::good;
      REQUIRE(inspect_panel(foreign_, open("F" + serials_, "Other").name, Mishap::none).outcome.verdict ==
              Verdict::pass);
    }
    for (int events = 2 + pick(7); events > 0; --events) {
      const int event = pick(10);
      if (event == 0) {
        restart();
      } else if (event <= 2 && !visits_.empty()) {
        rule_on(visits_[pick(static_cast<int>(visits_.size()))]);
      } else if (event == 3 && pick(2) == 0) {
        scan_held_panel();
      } else {
        scan();
      }
      check_lot();
    }
    ++decisions[lot_status(*store_, lot_).decision];
  }

  std::map<Acceptance, int> decisions;
  std::map<Verdict, int> verdicts;

private:
  int pick(int count) { return static_cast<int>(random_() % count); }

  static Plans plans_with(const std::string& on_fail) {
    Rig rig;
    rig.bench = plain_bench() + station_steps;
    rig.sequence = sequence_of(
        "[power_on, {ask: {text: W, answer: number, unit: g, name: w}}, {check: {key: weight, value: w, on_fail: " +
        on_fail + "}}, contrast]");
    Plans plans{rig.plan()};
    const auto panel = std::exchange(rig.panel, edited(rig.panel, "contrast: {min: 500", "contrast: {min: 300"));
    plans.wider = rig.plan();
    rig.panel = panel;
    rig.sequence = sequence_of("[power_on, lit]");
    plans.other = rig.plan();
    return plans;
  }

  Lot open(const std::string& name, const std::string& supplier) {
    if (supplier == "Acme") {
      stops_on_weight_ = pick(2) == 0;
    }
    const auto& plan = plans().usual;
    const std::vector<std::vector<std::string>> aqls{{"10"}, {"4", "minor=10"}, {"6.5", "minor=6.5"}};
    const bool full = pick(4) == 0;
    return open_lot(*store_,
                    {.name = name,
                     .supplier = supplier + name,
                     .size = std::array{"2", "3", "8", "20"}.at(pick(4)),
                     .sequences = {plan.sources.front()},
                     .aqls = full ? std::vector<std::string>{"34", "minor=50"} : aqls[pick(3)],
                     .full = full,
                     .simulated = true},
                    plan.panel)
        .lot;
  }

  const Plans& plans() const { return stops_on_weight_ ? stopping_ : going_on_; }

  void restart() {
    store_.reset();
    store_.emplace(folder_.path("q.db"), Store::Open::existing);
  }

  RunRecord inspect_panel(const std::string& serial, const std::string& lot, Mishap mishap) {
    const auto& plan = mishap == Mishap::wider_limits     ? plans().wider
                       : mishap == Mishap::other_sequence ? plans().other
                                                          : plans().usual;
    truth_ = truths_.at(serial);
    bench_.emplace(plan.panel, plan.bench,
                   sim::Options{{{"contrast", truth_ == Truth::washed_out ? 450 : 600}}, 1, true});
    std::stop_source stop;
    bool in_contrast = false;
    bench_->intercept([&](auto, std::string_view command, const auto& carry_out) {
      if (command.starts_with("MES") && (truth_ == Truth::dark || (in_contrast && mishap == Mishap::meter_fault))) {
        return sim::Reply{truth_ == Truth::dark ? "OK04,P1,0,-99999999,-99999999,-99999999,+0.00,-99999999\r"
                                                : "ER99\r"};
      }
      return carry_out();
    });
    const auto show = [&](const Progress& progress) {
      in_contrast = in_contrast || progress.step.text == "readings";
      if (in_contrast && mishap == Mishap::abort) {
        stop.request_stop();
      } else if (in_contrast && mishap == Mishap::crash) {
        throw Mishap{Mishap::crash};  // No std::exception, so nothing catches it, and the run is never finished.
      }
    };
    try {
      const Station station{*this, *this, *store_, show, stop.get_token()};
      const auto labels = run_before(plan, {serial, lot}, station);
      auto run = inspect(plan, labels, station);
      const auto after_fault = run_after(plan, labels, {&run, 1}, run.outcome, false, station);
      CHECK(after_fault.empty() == (run.outcome.verdict == Verdict::pass));
      CHECK(store_->search({}, {1}).at(0).outcome.verdict == run.outcome.verdict);
      return run;
    } catch (const Mishap&) {
      restart();
      settle_lot(*store_, lot_);
      return store_->search({}, {1}).at(0);
    }
  }

  void scan() {
    const auto serial = serials_ + std::to_string(pick(std::min(lot_.size + 1, 6)));
    // Now and then the same serial comes again on a panel that has got worse, or has been repaired.
    if (!truths_.contains(serial) || pick(8) == 0) {
      truths_[serial] = pick(3) > 0 ? Truth::good : static_cast<Truth>(pick(4));
    }
    const auto mishap = pick(3) > 0 ? Mishap::none : static_cast<Mishap>(pick(6));
    const auto run = inspect_panel(serial, lot_.name, mishap);
    const bool cut_short = mishap >= Mishap::abort && mishap <= Mishap::crash;
    const bool stops = truth_ == Truth::dark || (truth_ == Truth::heavy && stops_on_weight_);
    const auto found = truth_ == Truth::washed_out && cut_short ? Truth::good : truth_;
    const bool by_the_method = mishap <= Mishap::crash;
    visits_.push_back({run.header.id, serial, by_the_method && serial != foreign_, !cut_short && !stops, found});
    ++verdicts[run.outcome.verdict];
    if (by_the_method) {
      CHECK((run.outcome.verdict == Verdict::pass) == (truth_ == Truth::good && !cut_short));
      CHECK((run.outcome.verdict == Verdict::fail) == (found != Truth::good));
    }
  }

  // The model keeps no visit, so the lot must stand as if the panel had never come.
  void scan_held_panel() {
    const auto serial = serials_ + std::to_string(pick(std::min(lot_.size + 1, 6)));
    truths_.try_emplace(serial, Truth::good);
    is_held_ = true;
    CHECK_THROWS_AS(inspect_panel(serial, lot_.name, Mishap::none), Refusal);
    is_held_ = false;
  }

  void rule_on(Visit& visit) {
    const auto kind = static_cast<RulingKind>(pick(3));
    if (ruled_.insert(visit.id + name_of(kind)).second) {
      make_ruling(*store_, {kind, visit.id, "", "", "Because"}, {"Li"});
      visit.counts = visit.counts && kind != RulingKind::voided;
      visit.scrapped = visit.scrapped || kind == RulingKind::scrap;
    }
  }

  void check_lot() {
    const auto standing = lot_status(*store_, lot_).decision;
    const auto panels = panels_seen(visits_);
    const bool all_good =
        std::ranges::all_of(panels, [](const ModelPanel& p) { return p.whole && p.found == std::set{Truth::good}; });
    const bool enough =
        std::ranges::all_of(lot_.plans, [&](const ClassPlan& p) { return p.plan.sample_size <= std::ssize(panels); });
    CHECK((standing != Acceptance::accepted || model_may_accept(lot_, panels)));
    CHECK((standing != Acceptance::rejected || !all_good));
    CHECK((standing == Acceptance::accepted || !all_good || !enough || std::ssize(panels) > lot_.size));
  }

  BenchAccess access(int /*slot*/, const PanelSpec& /*panel*/, Operator& person) override {
    return {bench_->connector(clock_), clock_, person};
  }

  std::string ask(const Question& question, const std::stop_token& /*stop*/) override {
    if (contains(question.text.text, "On hold")) {
      return is_held_ ? "yes" : "no";
    }
    const auto* const weight = truth_ == Truth::heavy ? "380" : "340";
    return question.topic == topic::confirm ? "yes" : weight;
  }

  std::mt19937 random_{1};
  Folder folder_{"/dev/shm"};  // Thousands of runs would spend their time waiting for the disk.
  std::optional<Store> store_{std::in_place, folder_.path("q.db"), Store::Open::or_create};
  Plans going_on_{plans_with("continue")};
  Plans stopping_{plans_with("stop")};
  bool stops_on_weight_{};
  bool is_held_{};
  SimulatedClock clock_;
  std::optional<sim::SimulatedBench> bench_;
  Lot lot_;
  std::string serials_;
  std::string foreign_;
  std::map<std::string, Truth> truths_;
  Truth truth_{};
  std::vector<Visit> visits_;
  std::set<std::string> ruled_;
};

}  // namespace

TEST_CASE("in random shifts, no lot is accepted and no panel passes that the model refuses") {
  const auto* const asked = std::getenv("PANELQC_SHIFTS");
  Shifts shifts;
  for (int number = 0; number < (asked != nullptr ? std::stoi(asked) : 1000); ++number) {
    CAPTURE(number);
    shifts.play(number);
  }
  auto& lots = shifts.decisions;
  auto& runs = shifts.verdicts;
  MESSAGE(lots[Acceptance::accepted], " accepted, ", lots[Acceptance::rejected], " rejected and ",
          lots[Acceptance::open], " open; ", runs[Verdict::pass], " PASS, ", runs[Verdict::fail], " FAIL, ",
          runs[Verdict::error], " ERROR and ", runs[Verdict::aborted], " ABORTED");
  CHECK(lots.size() == 3);
}

}  // namespace panelqc::test
