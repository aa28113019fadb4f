// Random shifts over several lots that share serials, played on the real store and the real rules. The model knows only
// what it did itself, and which serials each disposition says that it took.

#include <random>

#include "db/lots/lots.hpp"
#include "db/runs/golden.hpp"
#include "db/runs/records.hpp"
#include "db/sqlite/connection.hpp"
#include "db/warm_up/models.hpp"
#include "station/app/decisions.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

namespace panelqc::test {
namespace {

struct ModelRun {
  std::string id;
  std::string serial;
  std::string lot;
  std::string sequence;
  Verdict verdict{};
  Basis basis{};
  bool marked{};  // With a defect that no limit judges.
  bool doubted{};
  std::set<RulingKind> rulings;
  bool is_reference{};
  std::optional<bool> drifted;  // Only a golden check has this.
  PlantAnswer plant_answer{};
  bool is_trial{};

  [[nodiscard]] bool stands() const { return !rulings.contains(RulingKind::voided); }
};

struct ModelStock {
  std::map<Place, int> counts;
  std::map<std::string, Place> named;

  [[nodiscard]] int unnamed_in(Place place) {
    return counts[place] - static_cast<int>(std::ranges::count_if(named, [&](auto& n) { return n.second == place; }));
  }
};

struct ModelLot {
  int size{};
  std::vector<std::string> serials;
  bool is_listed{};
  bool has_own_sample{};           // One of its panels must take the sequence `cosmetic`.
  std::vector<ModelStock> stocks;  // A reversal drops the last.
  std::string alerts;              // As the MES has last heard of them.
  std::int64_t messages{};
};

class LedgerShifts {
public:
  void play(int number) {
    random_.seed(number);
    prefix_ = fmt::format("S{}-", number);
    lots_.clear();
    visits_.clear();
    model_ = 0;
    reference_.reset();
    for (int actions = 8 + pick(16); actions > 0; --actions) {
      const int action = lots_.empty() ? 0 : pick(22);
      if (action <= 1 && lots_.size() < 3) {
        open();
      } else if (action <= 10) {
        test();
      } else if (action <= 16) {
        dispose();
      } else if (action <= 18 && !visits_.empty()) {
        rule();
      } else if (action >= 20) {
        check_golden();
      } else {
        suspend();
      }
      check_lots();
    }
  }

  [[nodiscard]] std::string broken_seal() const { return verify(store_).problem; }

  std::map<std::string, long>* seen{};

private:
  int pick(std::size_t count) { return static_cast<int>(random_() % count); }
  auto& any_lot() { return *std::next(lots_.begin(), pick(lots_.size())); }

  void open() {
    ModelLot lot{.size = 2 + pick(4), .is_listed = pick(2) == 0, .has_own_sample = pick(3) == 0};
    for (int serial = pick(3); std::ssize(lot.serials) < lot.size; ++serial) {
      lot.serials.push_back(prefix_ + std::to_string(serial));
    }
    lot.stocks = {{{{Place::on_hand, lot.size}}}};
    const auto name = fmt::format("L{}{}", prefix_, lots_.size());
    std::vector<LotMethod> methods{{"incoming", "incoming"}};
    std::vector<OwnSample> own_samples;
    if (lot.has_own_sample) {
      methods.push_back({"cosmetic", "cosmetic"});
      own_samples.push_back({.sequence = "cosmetic", .fixed_sample = 1});
    }
    add_lot(store_,
            {.name = name,
             .supplier = pick(10) == 0 ? "Other" : "Acme",
             .panel = "P",
             .size = lot.size,
             .simulated = true,
             .resubmitted = pick(6) == 0,
             .listed = lot.is_listed ? lot.size : 0,
             .sequences = lot.has_own_sample ? std::vector<std::string>{"incoming", "cosmetic"}
                                             : std::vector<std::string>{"incoming"},
             .plans = {{.defect_class = DefectClass::major, .plan = {1 + pick(2), 0, 1}, .scheme = Scheme::fixed}},
             .classes = {{"lit", DefectClass::critical}},
             .allows_early_pass = true,
             .own_samples = own_samples},
            methods, lot.is_listed ? lot.serials : std::vector<std::string>{});
    lots_[name] = lot;
  }

  // The engine has shifts of its own. These runs are written as it would leave them, which is a hundred times faster.
  void test() {
    const auto& [name, lot] = any_lot();
    constexpr std::array verdicts{Verdict::fail, Verdict::error, Verdict::aborted};
    ModelRun visit{.id = fmt::format("{:08x}", ++runs_),
                   .serial = lot.serials[pick(lot.size)],
                   .lot = pick(6) == 0 ? "" : name,
                   .sequence = pick(lot.has_own_sample ? 3 : 6) == 0 ? "cosmetic" : "incoming",
                   .verdict = pick(4) == 0 ? verdicts.at(pick(3)) : Verdict::pass,
                   .marked = pick(15) == 0,
                   .plant_answer = pick(4) == 0 ? static_cast<PlantAnswer>(pick(4)) : PlantAnswer::not_asked,
                   .is_trial = pick(10) == 0};
    visit.basis = pick(3) == 0 && visit.verdict == Verdict::pass && !visit.is_trial
                      ? static_cast<Basis>(1 + std::min(pick(4), 2))
                      : Basis::full;
    store(visit);
    settle_lots(store_);
    // The model never hears of a trial, so a trial that changed any standing would show.
    if (!visit.is_trial) {
      visits_.push_back(visit);
    }
  }

  // The reference comes first, and a third of the checks against it fail.
  void check_golden() {
    ModelRun visit{.id = fmt::format("{:08x}", ++runs_), .serial = prefix_ + "GOLD", .sequence = "drift_check"};
    const auto number = store(visit);
    visit.drifted = reference_ && pick(3) == 0;
    if (reference_) {
      add_golden_check(store_, number, *reference_, *visit.drifted ? "It has drifted." : "");
    } else {
      add_proving_run(store_, reference_.emplace(number));
      visit.rulings = {RulingKind::voided, RulingKind::scrap, RulingKind::concession};  // Nobody rules on a reference.
      visit.is_reference = true;
    }
    settle_lots(store_);
    visits_.push_back(visit);
  }

  RunNumber store(const ModelRun& visit) {
    const bool is_early = visit.basis == Basis::predicted;
    if (is_early && model_ == 0) {
      model_ = add_model(store_, {});
    }
    const auto number = store_.begin({.id = visit.id,
                                      .serial = pick(5) == 0 ? lower(visit.serial) : visit.serial,
                                      .panel = "P",
                                      .sequence = visit.sequence,
                                      .bench = prefix_,
                                      .lot = visit.lot,
                                      .simulated = true,
                                      .method = visit.sequence,
                                      .warm_up_model = is_early ? model_ : 0,
                                      .purpose = visit.is_trial ? RunPurpose::trial : RunPurpose::inspection,
                                      .plant_answer = visit.plant_answer},
                                     {});
    if (visit.verdict == Verdict::fail) {
      store_.append(
          number, std::vector<Entry>{Measurement{.key = pick(4) == 0 ? "lit" : "contrast", .verdict = Judgement::fail}},
          0s);
    }
    auto& db = store_.connection();
    db.transaction([&] {
      db.execute(
          "UPDATE runs SET verdict = ?, error = iif(?, 'Stopped', ''), basis = ?, cuts_warm_up = 1, unjudged_defect = "
          "?, "
          "measured_early = ?, finished_at = '2027' WHERE id = ?",
          visit.verdict, visit.verdict > Verdict::fail, visit.basis, visit.marked, is_early, visit.id);
      seal_run(db, static_cast<std::int64_t>(number));
    });
    return number;
  }

  void rule() {
    auto& visit = visits_[pick(visits_.size())];
    const auto kind = pick(2) == 0 ? RulingKind::voided : static_cast<RulingKind>(pick(3));
    if (visit.rulings.insert(kind).second) {
      make_ruling(store_, {kind, visit.id, "", "", "Because"}, {"Li"});
    }
  }

  void suspend() {
    if (model_ != 0) {
      add_model_ruling(store_, std::exchange(model_, 0),
                       {ModelState::suspended, "", verbatim("Missed"), visits_.back().id});
      settle_lots(store_);
      std::ranges::for_each(visits_, [](ModelRun& visit) { visit.doubted = visit.basis == Basis::predicted; });
    }
  }

  void dispose() {
    auto& [name, lot] = any_lot();
    const auto kind = pick(2) == 0 ? DispositionKind::release : static_cast<DispositionKind>(pick(8));
    DispositionRequest request{name, kind, "", "Because"};
    if (kind != DispositionKind::reversal) {
      request.quantity = pick(2) == 0 ? std::to_string(1 + pick(lot.size)) : "";
      request.serials.assign(pick(4) == 0 ? 1 : 0, lot.serials[pick(lot.size)]);
    }
    try {
      follow(lot, dispose_of(store_, request, {"Li"}));
      ++(*seen)[name_of(kind)];
    } catch (const Refusal&) {
      ++(*seen)["refusal"];
    }
  }

  void follow(ModelLot& lot, const LotStatus& status) {
    const auto& made = status.dispositions.back();
    if (made.kind == DispositionKind::reversal) {
      lot.stocks.pop_back();
      return;
    }
    const std::map<DispositionKind, Place> places{{DispositionKind::release, Place::released},
                                                  {DispositionKind::concession, Place::conceded},
                                                  {DispositionKind::return_to_supplier, Place::returned},
                                                  {DispositionKind::scrap, Place::scrapped}};
    const auto to = places.contains(made.kind) ? places.at(made.kind) : Place::on_hand;
    auto stock = lot.stocks.back();
    int moved = 0;
    for (const auto& [serial, from, quantity] : made.panels) {
      REQUIRE(from < Place::returned);
      REQUIRE((stock.counts[from] -= quantity) >= 0);
      moved += quantity;
      if (!serial.empty()) {
        REQUIRE(
            (from == Place::on_hand || stock.named.try_emplace(upper(serial), from).first->second != Place::returned));
        REQUIRE((to != Place::released || model_standing(upper(serial)) <= Standing::good));
        stock.named[upper(serial)] = to;
      } else if (from == Place::on_hand && to != Place::on_hand) {
        // An untested panel that a hold has named is still one of the untested rest, and may leave with it.
        std::erase_if(stock.named, [&](const auto& named) {
          return named.second == Place::on_hand && model_standing(named.first) == Standing::untested;
        });
      }
    }
    REQUIRE(moved == made.quantity);
    stock.counts[to] += moved;
    lot.stocks.push_back(made.kind == DispositionKind::cancel ? ModelStock{} : stock);
  }

  // Whether a failed check comes before any good one, going either way from that visit.
  [[nodiscard]] bool was_on_drifted_bench(const ModelRun& visit) const {
    const auto is_check = [](const ModelRun& other) { return other.is_reference || (other.drifted && other.stands()); };
    const auto here = visits_.begin() + (&visit - visits_.data());
    const auto next = std::find_if(here, visits_.end(), is_check);
    const auto last = std::find_if(std::make_reverse_iterator(here), visits_.rend(), is_check);
    return (next != visits_.end() && *next->drifted) || (last != visits_.rend() && *last->drifted);
  }

  [[nodiscard]] Standing model_standing(const std::string& serial) const {
    bool failed = false;
    bool marked = false;
    bool failed_elsewhere = false;
    std::set<std::string> begun;
    std::set<std::string> passed;
    std::map<std::string, Basis> doubted;  // By sequence, with the weakest basis that lifts the doubt.
    for (const auto& visit : visits_) {
      failed = failed || (visit.serial == serial && visit.rulings.contains(RulingKind::scrap));
      if (visit.serial != serial || !visit.stands()) {
        continue;
      }
      failed = failed || visit.verdict == Verdict::fail;
      if (visit.plant_answer >= PlantAnswer::clear) {
        failed_elsewhere = visit.plant_answer == PlantAnswer::failed;
      }
      marked = marked || (visit.marked && !visit.rulings.contains(RulingKind::concession));
      begun.insert(visit.sequence);
      if (visit.verdict == Verdict::pass) {
        passed.insert(visit.sequence);
      }
      if (visit.verdict != Verdict::pass) {
        continue;
      }
      if (doubted.contains(visit.sequence) && visit.basis <= doubted.at(visit.sequence)) {
        doubted.erase(visit.sequence);
      }
      if (visit.doubted || was_on_drifted_bench(visit)) {
        const auto needed = visit.basis == Basis::predicted ? Basis::full : visit.basis;
        auto& weakest = doubted.try_emplace(visit.sequence, needed).first->second;
        weakest = std::min(weakest, needed);
      }
    }
    failed = failed || failed_elsewhere;
    if (failed || marked || !doubted.empty()) {
      return failed ? Standing::failed : Standing::suspect;
    }
    if (begun.empty()) {
      return Standing::untested;
    }
    return begun == passed ? Standing::good : Standing::without_result;
  }

  [[nodiscard]] bool has_visit(const std::string& serial, const std::function<bool(const ModelRun&)>& matches) const {
    return std::ranges::any_of(visits_,
                               [&](const ModelRun& visit) { return visit.serial == serial && matches(visit); });
  }

  // A bad panel that no disposition has named must be in an alert, unless it can be somewhere else than in use.
  void check_releases(const std::string& name, const ModelLot& lot, const LotStatus& status) {
    auto stock = lot.stocks.back();
    const auto alert = std::ranges::find(status.alerts, "take_back", &Message::code);
    int room = 0;
    for (const auto place : {Place::on_hand, Place::conceded, Place::returned, Place::scrapped}) {
      room += stock.unnamed_in(place);
    }
    for (const auto& serial : lot.serials) {
      const bool is_ours =
          lot.is_listed || stock.named.contains(serial) ||
          has_visit(serial, [&](const ModelRun& visit) { return visit.lot == name && visit.stands(); });
      const bool is_conceded = has_visit(serial, [](const ModelRun& v) {
        return v.verdict == Verdict::fail && v.rulings.contains(RulingKind::concession);
      });
      const bool is_alerted = alert != status.alerts.end() && contains(upper(alert->text), serial);
      if (!is_ours || model_standing(serial) < Standing::suspect || is_conceded || is_alerted) {
        (*seen)["panel to take back"] += is_alerted ? 1 : 0;
      } else if (stock.named.contains(serial)) {
        REQUIRE(stock.named[serial] != Place::released);
      } else {
        REQUIRE((--room >= 0 || stock.counts[Place::released] == 0));
      }
    }
    const auto is_take_back = [](const Message& message) { return message.code.starts_with("take_back"); };
    const bool has_concessions = std::ranges::any_of(status.holding.known, &KnownPanel::is_conceded);
    if (stock.counts[Place::released] > 0 && status.decision != Acceptance::accepted && !status.sort &&
        !has_concessions) {
      REQUIRE(std::ranges::any_of(status.alerts, is_take_back));
    }
  }

  // A lot is accepted only once a panel has had the rare sequence. Where one has failed it, a sort asks it of all.
  void check_own_sample(const std::string& name, const ModelLot& lot, const LotStatus& status) {
    const auto in_it = [&](Verdict verdict) {
      return [&name, verdict](const ModelRun& v) {
        return v.lot == name && v.sequence == "cosmetic" && v.stands() && v.verdict == verdict;
      };
    };
    if (lot.has_own_sample && status.decision == Acceptance::accepted) {
      REQUIRE(std::ranges::any_of(visits_, in_it(Verdict::pass)));
      ++(*seen)["lot accepted with its own sample"];
    }
    const auto counts_and_failed = [&](const LotPanel& panel) {
      return has_visit(upper(panel.serial), in_it(Verdict::fail));
    };
    const bool is_for_one_supplier = std::ranges::count(status.alerts, "runs_of_other_supplier", &Message::code) == 0;
    if (lot.has_own_sample && status.sort && is_for_one_supplier &&
        std::ranges::any_of(status.sort->panels, counts_and_failed)) {
      for (const auto& panel : status.holding.known) {
        REQUIRE((!panel.has_passed || has_visit(upper(panel.serial), in_it(Verdict::pass))));
      }
    }
  }

  void check_lots() {
    for (auto& entry : lots_) {
      const auto& name = entry.first;
      auto& lot = entry.second;
      CAPTURE(name);
      const auto status = lot_status(store_, lot_named(store_, name));
      int total = 0;
      for (const auto place : {Place::on_hand, Place::released, Place::conceded, Place::returned, Place::scrapped}) {
        REQUIRE(status.holding.stock.count(place) == lot.stocks.back().counts[place]);
        REQUIRE(std::ranges::count(status.holding.known, place, &KnownPanel::place) <=
                status.holding.stock.count(place));
        total += status.holding.stock.count(place);
      }
      REQUIRE(total == (status.state() == LotState::cancelled ? 0 : lot.size));
      for (const auto& panel : status.holding.known) {
        REQUIRE(name_of(panel.standing) == name_of(model_standing(upper(panel.serial))));
      }
      check_releases(name, lot, status);
      check_own_sample(name, lot, status);
      check_what_is_written_down(name, lot, status);
    }
  }

  void check_what_is_written_down(const std::string& name, ModelLot& lot, const LotStatus& status) {
    std::int64_t messages = 0;
    store_.connection().each_row(
        "SELECT decision, state, alerts, (SELECT count(*) FROM events WHERE kind = 'decision' AND subject = l.number) "
        "FROM lots l JOIN lot_results r ON r.lot = name JOIN lot_states s ON s.lot = l.number "
        "JOIN lot_remark_counts c ON c.lot = l.number WHERE name = ?",
        [&](Row& row) {
          REQUIRE(row.text() == name_of(status.decision));
          REQUIRE(row.text() == name_of(status.state()));
          REQUIRE(row.integer() == std::ssize(status.alerts));
          messages = row.integer();
        },
        name);
    const auto alerts = joined(status.alerts).text;
    REQUIRE((alerts == lot.alerts || status.holding.stock.in_use() == 0 || messages > lot.messages));
    lot.alerts = alerts;
    lot.messages = messages;
  }

  std::mt19937 random_;
  Folder folder_{"/dev/shm"};  // Thousands of runs would spend their time waiting for the disk.
  Store store_{folder_.path("q.db"), Store::Open::or_create};
  std::string prefix_;
  std::map<std::string, ModelLot> lots_;
  std::vector<ModelRun> visits_;
  std::optional<RunNumber> reference_;
  int model_{};
  int runs_{};
};

}  // namespace

TEST_CASE("in random shifts over several lots, stock adds up, and no bad panel is released in silence") {
  constexpr int in_one_database = 20;
  const auto* const asked = std::getenv("PANELQC_SHIFTS");
  const auto* const from = std::getenv("PANELQC_FIRST_SHIFT");  // So that several processes can share them.
  std::map<std::string, long> seen;
  for (int first = from != nullptr ? std::stoi(from) : 0; first < (asked != nullptr ? std::stoi(asked) : 400);
       first += in_one_database) {
    LedgerShifts shifts;
    shifts.seen = &seen;
    for (int number = first; number < first + in_one_database; ++number) {
      CAPTURE(number);
      shifts.play(number);
    }
    REQUIRE(shifts.broken_seal() == "");
  }
  for (const auto& entry : seen) {
    MESSAGE(entry.first, ": ", entry.second);
    CHECK(entry.second > 0);
  }
  CHECK(seen.size() == enum_names<DispositionKind>().size() + 3);
}

}  // namespace panelqc::test
