#include <cmath>

#include "db/lots/lots.hpp"
#include "metrology/sampling/operating_curve.hpp"
#include "station/app/decisions.hpp"
#include "station/app/lots.hpp"
#include "station/line/job.hpp"
#include "tests/specification/quality_station.hpp"

namespace panelqc::test {
namespace {

double ways(int of, int chosen) {
  double count = chosen >= 0 && chosen <= of ? 1 : 0;
  for (int i = 1; i <= chosen; ++i) {
    count *= static_cast<double>(of - chosen + i) / i;
  }
  return count;
}

// Function on a sample at level II, and warm optics on a few. It takes each panel as the console does.
struct SplitPlan : QualityStation {
  SplitPlan() {
    folder.write("library/function.yaml", "sequence: function\nsteps: [power_on, lit, edid]");
    folder.write("library/part.yaml",
                 "part: 47\nsupplier: AUO\npanel: P\nsequences: [function, incoming]\nsamples: {incoming: {level: S-2, "
                 "aql: 1.5}}\nsampling: {major: {aql: 0.65}}");
    library.emplace(folder.path("library"));
    static_cast<void>(
        panelqc::open_lot(store, {.name = "L1", .size = "1000", .simulated = true}, library->plan("47", "")));
  }

  Job job_for(const std::string& serial, const std::vector<std::string>& under_way = {}) {
    return make_job({.applicant = {.scan = serial, .lot = "L1", .on_doubt = OnDoubt::warn}, .under_way = under_way},
                    *library, bench, store);
  }

  // Returns the time that the slot was taken.
  Seconds take(const std::string& serial, double contrast = 600) {
    const auto job = job_for(serial);
    const auto site =
        open_site(bench, &job.plans.front().panel, {.specimen = {.true_values = {{"contrast", contrast}}}}, {});
    Nobody nobody;
    Seconds time = 15s;
    for (const auto& plan : job.plans) {
      time += inspect(plan, job.labels, {*site, nobody, store}).outcome.station_time;
    }
    return time;
  }

  [[nodiscard]] LotStatus status() const { return lot_status(store, lot_named(store, "L1")); }

  Store store{folder.path("panelqc.db"), Store::Open::or_create};
  std::optional<Library> library;
  Bench bench{load_bench(open_source(FileKind::bench, "sim")).in_slot(1)};
};

}  // namespace

TEST_CASE("operating curves follow the binomial and the hypergeometric closed forms") {
  for (const SamplingPlan plan : {SamplingPlan{80, 1, 2}, {8, 0, 1}, {125, 7, 8}, {32, 1, 4}}) {
    for (const auto& point : operating_curve(plan, 200)) {
      const double share = point.defective / 200.0;
      double binomial = 0;
      double hypergeometric = 0;
      for (int found = 0; found < plan.reject; ++found) {
        binomial +=
            ways(plan.sample_size, found) * std::pow(share, found) * std::pow(1 - share, plan.sample_size - found);
        hypergeometric += ways(point.defective, found) * ways(200 - point.defective, plan.sample_size - found) /
                          ways(200, plan.sample_size);
      }
      CHECK(point.of_process == doctest::Approx(binomial).epsilon(1e-9));
      CHECK(point.of_lot == doctest::Approx(hypergeometric).epsilon(1e-9));
    }
  }
  CHECK(quality_accepted({8, 0, 1}, 0.1).value == about(100 * (1 - std::pow(0.1, 1.0 / 8))));
  // Table X-J-1 of MIL-STD-105E has 0.444 and 4.78 for this plan, the first by an approximation.
  CHECK(quality_accepted({80, 1, 2}, 0.1).value == about(4.78, 0.002));
  CHECK(operating_curve({2, 2, 3}, 2).back().of_lot == 1);
  CHECK(operating_curve({1250, 21, 22}, 1'000'000'000).back().of_lot < 0.02);
}

TEST_CASE_FIXTURE(SplitPlan, "a lot of 1,000 is decided in under 8 hours on one slot, as was foreseen") {
  Seconds time{};
  int panels = 0;
  while (status().decision == Acceptance::open) {
    time += take(fmt::format("S{}", ++panels));
    REQUIRE(panels <= 80);
  }
  const auto lot = status();
  CHECK(lot.decision == Acceptance::accepted);
  CHECK(lot.own_samples.at(0).tested == 8);
  CHECK(std::ranges::count(*lot.runs, "incoming", &LedgerRun::sequence) == 8);
  CHECK(std::ranges::count(*lot.runs, Basis::full, &LedgerRun::basis) == std::ssize(*lot.runs));
  CHECK_FALSE(lot.not_judged.contains("contrast"));
  MESSAGE((time / 1h), " hours for ", panels, " panels");
  CHECK(time < 8h);
  const auto foreseen = json({"sampling", "--part", "47", "--lot-size", "1000"});
  CHECK(foreseen["hours"].get<double>() == about(time / 1h, 0.05));
  CHECK(foreseen["hours_on_one_sample"] > 40);
}

TEST_CASE_FIXTURE(SplitPlan,
                  "one failure in the small sample rejects the lot, and its sort then tests each panel in full") {
  CHECK(job_for("S1", std::vector<std::string>(7, "incoming")).plans.size() == 2);
  CHECK(job_for("S1", std::vector<std::string>(8, "incoming")).plans.size() == 1);
  take("S1", 400);
  CHECK(status().decision == Acceptance::rejected);
  CHECK(json({"lot", "list"})[0]["decision"] == "REJECTED");
  take("S2");
  CHECK(status().own_samples.at(0).tested == 1);

  static_cast<void>(dispose_of(store, {"L1", DispositionKind::sort, "", "Needed"}, {"Li"}));
  CHECK(status().sort.value().passed == 0);
  CHECK(job_for("S3").plans.size() == 2);
  take("S2");
  CHECK(status().sort.value().passed == 1);
}

TEST_CASE_FIXTURE(QualityStation, "a sequence's own sample is checked with its plan") {
  const auto error_for = [&](const std::string& samples) {
    folder.write(
        "part.yaml",
        "part: 47\nsupplier: AUO\npanel: P\nsequences: [brief, quick]\nsampling: {major: all}\nsamples: " + samples);
    return cli({"check", "part.yaml"}).err;
  };
  CHECK_MENTIONS(error_for("{quikc: {sample: 5}}"), "Did you mean \"quick\"?");
  CHECK_MENTIONS(error_for("{quick: {sample: 5, level: S-2}}"), "part.yaml:6");
  CHECK_MENTIONS(error_for("{quick: {level: S-2, aql: 0.7}}"), "no AQL of 0.7");
  CHECK_MENTIONS(error_for("{quick: {sample: 5}, brief: {sample: 5}}"), "at least one sequence");
}

}  // namespace panelqc::test
