#pragma once

#include <set>
#include <span>

#include "core/record/record.hpp"

// How well two sides agree that have measured the same panels.
namespace panelqc {

// One side's values of one panel.
struct PanelValues {
  std::string serial;
  std::string model;
  std::string lot;
  std::map<std::string, Measurement> values;
  std::optional<Verdict> verdict;  // A supplier's table may give none.
};

// The panels are under their serials in capitals.
using ValuesByPanel = std::map<std::string, PanelValues>;

struct ValuePair {
  std::string serial;
  double theirs{};
  double ours{};
  std::optional<double> uncertainty;  // The expanded uncertainty of their difference, as far as we know it.
};

// Whether the bias lies within the uncertainty, may do so, or lies outside it with its whole interval.
enum class Explained { unknown, yes, perhaps, no };

template <>
const Names& enum_names<Explained>();

// Each interval is for 95 %.
struct Agreement {
  std::string key;
  Message label;
  std::string unit;
  std::vector<ValuePair> pairs;
  double bias{};  // The mean of theirs less ours.
  Limit bias_interval;
  Limit limits_of_agreement;  // Bland and Altman's: where the difference on a single panel lies.
  // Deming's line of theirs against ours, for errors of the same size on both sides. It takes three pairs that vary.
  std::optional<double> slope;
  std::optional<double> intercept;
  Limit slope_interval;  // It comes from the jackknife.
  std::optional<double> uncertainty;
  Explained explained{};
};

// It needs at least one pair.
[[nodiscard]] Agreement agreement_of(std::vector<ValuePair> pairs);

struct Dispute {
  std::string serial;
  Verdict theirs{};
  Verdict ours{};
  std::set<std::string> keys;  // Those that either side fails.
};

struct Correlation {
  Message theirs;  // What the other side is called.
  std::string panel;
  bool simulated{};
  int panels{};
  std::set<std::string> lots;
  std::vector<Agreement> keys;
  std::vector<Dispute> disputes;
  std::vector<std::string> matches;  // Each column of a table that was compared, as HEADING=KEY.
  std::vector<Message> guesses;
};

// Where their side gives no verdict, both sides are judged by our limits on the keys that they share.
[[nodiscard]] Correlation correlate(const ValuesByPanel& theirs, const ValuesByPanel& ours);

}  // namespace panelqc
