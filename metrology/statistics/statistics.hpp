#pragma once

#include <deque>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "core/base/units.hpp"
#include "metrology/ledger/standing.hpp"

namespace panelqc {

// One value of each panel, in the order of testing. It takes the same memory for any number of them.
class Process {
public:
  void add(double value);
  // Adds all the values of a later stretch, each times that factor.
  void append(const Process& later, double factor = 1);

  [[nodiscard]] long count() const { return count_; }
  [[nodiscard]] double mean() const { return mean_; }
  // This sigma comes from the mean moving range. Both sigmas are zero for fewer than two values.
  [[nodiscard]] double sigma_within() const;
  [[nodiscard]] double sigma_overall() const;

  // A capability is taken to the nearer limit, or to the only one. There is none without a limit, or without any
  // spread.
  [[nodiscard]] std::optional<double> cpk(const Limit& limit) const { return capability(limit, sigma_within()); }
  [[nodiscard]] std::optional<double> ppk(const Limit& limit) const { return capability(limit, sigma_overall()); }

private:
  [[nodiscard]] std::optional<double> capability(const Limit& limit, double sigma) const;

  long count_{};
  double mean_{};
  double squares_{};
  double ranges_{};
  double first_{};
  double last_{};
};

// Western Electric's rules, all on one side of the mean: 1 is a point beyond three sigma, 2 is two of three beyond two,
// 3 is four of five beyond one, and 4 is eight in a row. For each value, the first rule that it completes, or 0.
[[nodiscard]] std::vector<int> broken_rules(std::span<const double> values, double mean, double sigma);

struct Yield {
  long panels{};
  long passed{};

  void add(bool has_passed) {
    ++panels;
    passed += has_passed ? 1 : 0;
  }
  [[nodiscard]] std::optional<double> percent() const;
  // Wilson's 95 % interval, in percent.
  [[nodiscard]] Limit interval() const;
};

// The values of a key that were judged by one limit.
struct UnderLimit {
  Limit limit;
  Process process;
  std::string first_serial;
};

struct KeyStatistics {
  static constexpr std::size_t most_recent = 2000;

  std::string panel;
  std::string key;
  Message label;
  std::string unit;
  Limit limit;  // The limit of the latest value.
  long failed{};
  Process process;
  std::map<std::string, Process> by_supplier;
  std::deque<double> recent;  // The latest values, for the charts.
  std::deque<std::string> recent_serials;
  std::vector<UnderLimit> by_limit;       // Each limit that the key has had, in the order of their first use.
  std::deque<std::size_t> recent_limits;  // For each recent value, the place of its limit in that list.

  [[nodiscard]] bool mixes_limits() const { return by_limit.size() > 1; }
  // One for each of the recent values.
  [[nodiscard]] std::vector<int> signals() const;
};

struct SupplierStatistics {
  Yield yield;
  long lots_accepted{};
  long lots_rejected{};
};

// Statistics over the first result of each panel in each sequence.
struct Quality {
  bool simulated{};
  long runs{};
  long errors{};  // The errors include the runs that were voided.
  long aborted{};
  Yield yield;
  std::map<Standing, long> standings;  // How many of those panels have each standing today, by all their runs.
  std::map<std::string, SupplierStatistics> suppliers;
  std::vector<KeyStatistics> keys;

  [[nodiscard]] std::optional<double> error_percent() const { return Yield{runs, errors}.percent(); }
  // The count for each key that has failed, the commonest first.
  [[nodiscard]] std::vector<std::pair<std::string, long>> pareto() const;
};

}  // namespace panelqc
