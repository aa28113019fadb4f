#include "metrology/sampling/sampling.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "core/base/errors.hpp"

namespace panelqc {
namespace {

// Only the arrows of the tightened table lead to S.
constexpr std::string_view letters = "ABCDEFGHJKLMNPQRS";
constexpr std::array sample_sizes{2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800, 1250, 2000, 3150};
constexpr std::array aqls{0.010, 0.015, 0.025, 0.040, 0.065, 0.10, 0.15, 0.25,
                          0.40,  0.65,  1.0,   1.5,   2.5,   4.0,  6.5,  10.0};
constexpr int last_row = 15;

// A step down the letters equals a step up the AQLs, so a plan's numbers depend only on the sum of row and column.
struct Diagonals {
  int zero{};   // The place of the plans that accept on 0 and reject on 1.
  int first{};  // The place of the first of `numbers`. The places between the two hold arrows.
  std::vector<std::pair<int, int>> numbers;
};

Diagonals diagonals(Severity severity) {
  if (severity == Severity::tightened) {
    return {15, 18, {{1, 2}, {2, 3}, {3, 4}, {5, 6}, {8, 9}, {12, 13}, {18, 19}}};
  }
  if (severity == Severity::reduced) {
    return {14, 17, {{0, 2}, {1, 3}, {1, 4}, {2, 5}, {3, 6}, {5, 8}, {7, 10}, {10, 13}}};
  }
  return {14, 17, {{1, 2}, {2, 3}, {3, 4}, {5, 6}, {7, 8}, {10, 11}, {14, 15}, {21, 22}}};
}

// The row that the arrows lead to.
int follow_arrows(int row, int column, Severity severity) {
  const auto [zero, first, numbers] = diagonals(severity);
  const int diagonal = row + column;
  if (diagonal >= first) {
    return std::min(row, first + static_cast<int>(numbers.size()) - 1 - column);
  }
  const bool tightened = severity == Severity::tightened;
  const int up = zero - column;
  const int down = first - column;
  const bool points_up = diagonal <= zero || (diagonal == zero + 1 && !tightened);
  // An arrow that would leave the table points the other way. The tightened one has no plan in row A.
  const bool room_above = up >= (tightened ? 1 : 0);
  const bool room_below = down <= last_row + (tightened ? 1 : 0);
  return (points_up && room_above) || !room_below ? up : down;
}

std::optional<Severity> after_spell(Severity severity, const std::vector<Acceptance>& spell) {
  constexpr std::ptrdiff_t five = 5;
  const auto lately = std::count(spell.end() - std::min(five, std::ssize(spell)), spell.end(), Acceptance::rejected);
  if (severity == Severity::normal) {
    return lately >= 2 ? Severity::tightened : Severity::normal;
  }
  if (severity == Severity::reduced) {
    return spell.back() == Acceptance::accepted ? Severity::reduced : Severity::normal;
  }
  if (std::ranges::count(spell, Acceptance::rejected) >= five) {
    return std::nullopt;
  }
  return std::ssize(spell) >= five && lately == 0 ? Severity::normal : Severity::tightened;
}

}  // namespace

char code_letter(int lot_size, Level level) {
  constexpr std::array largest{8, 15, 25, 50, 90, 150, 280, 500, 1200, 3200, 10'000, 35'000, 150'000, 500'000};
  constexpr std::array<std::string_view, 7> by_level{"AAAABBBBCCCCDDD", "AAABBBCCCDDDEEE", "AABBCCDDEEFFGGH",
                                                     "AABCCDEEFGGHJJK", "AABCCDEFGHJKLMN", "ABCDEFGHJKLMNPQ",
                                                     "BCDEFGHJKLMNPQR"};
  return by_level.at(static_cast<std::size_t>(level)).at(std::ranges::lower_bound(largest, lot_size) - largest.begin());
}

SamplingPlan table_plan(char letter, Percent aql, Severity severity) {
  const auto column = static_cast<int>(std::ranges::find(aqls, aql.value) - aqls.begin());
  if (column == std::ssize(aqls)) {
    throw InputError{
        coded("no_such_aql", "the tables have no AQL of {}. Choose from: {}.", aql.value, fmt::join(aqls, ", "))};
  }
  const int row = follow_arrows(static_cast<int>(letters.find(letter)), column, severity);
  const auto [zero, first, numbers] = diagonals(severity);
  const auto [accept, reject] = row + column == zero ? std::pair{0, 1} : numbers.at(row + column - first);
  return {sample_sizes.at(severity == Severity::reduced ? std::max(row - 2, 0) : row), accept, reject};
}

SamplingPlan sampling_plan(int lot_size, Level level, Percent aql, Severity severity) {
  auto plan = table_plan(code_letter(lot_size, level), aql, severity);
  plan.sample_size = std::min(plan.sample_size, lot_size);
  return plan;
}

// Each level up puts the change from A to B off by one range of lot sizes.
char code_letter(int lot_size, VerificationLevel level) {
  constexpr std::array largest{170, 288, 544, 960, 1632, 3072, 5440, 9216, 17'408, 30'720};
  const auto range = static_cast<int>(std::ranges::lower_bound(largest, lot_size) - largest.begin());
  return letters.at(std::clamp(range - static_cast<int>(level), 0, 4));
}

// Tightened inspection is one level up and reduced one down, with the code letter of the stated level.
SamplingPlan sampling_plan(int lot_size, VerificationLevel level, Severity severity) {
  using Levels = std::array<int, 9>;  // R, I to VII, and T.
  constexpr std::array by_letter{
      Levels{3, 5, 12, 32, 80, 192, 512, 1280, 3072}, Levels{3, 6, 16, 40, 96, 256, 640, 1536, 4096},
      Levels{3, 8, 20, 48, 128, 320, 768, 2048, 5120}, Levels{4, 10, 24, 64, 160, 384, 1024, 2560, 6144},
      Levels{5, 12, 32, 80, 192, 512, 1280, 3072, 8192}};
  const int column =
      1 + static_cast<int>(level) + (severity == Severity::tightened ? 1 : 0) - (severity == Severity::reduced ? 1 : 0);
  return {std::min(by_letter.at(letters.find(code_letter(lot_size, level))).at(column), lot_size), 0, 1};
}

SamplingPlan plan_for(const Lot& lot, const ClassPlan& rule) {
  switch (rule.scheme) {
    case Scheme::aql:
      return sampling_plan(lot.size, lot.level.value_or(Level::two), rule.aql, rule.severity);
    case Scheme::accept_on_zero:
      return sampling_plan(lot.size, rule.verification, rule.severity);
    case Scheme::fixed: {
      // A lot smaller than the sample must not be accepted with every panel defective.
      const int sample = std::min(rule.fixed_sample, lot.size);
      const int accept = std::min(rule.plan.accept, sample - 1);
      return {sample, accept, accept + 1};
    }
    case Scheme::all:
      break;
  }
  // With every panel inspected, the AQL is simply the share that may be defective.
  const auto accept = static_cast<int>(std::floor(lot.size * rule.aql.value / 100 + 1e-9));
  return {lot.size, accept, accept + 1};
}

SamplingPlan plan_for(const Lot& lot, const OwnSample& sample) {
  if (sample.level && sample.aql > Percent{}) {
    const bool is_tightened = std::ranges::count(lot.plans, Severity::tightened, &ClassPlan::severity) > 0;
    return sampling_plan(lot.size, *sample.level, sample.aql, is_tightened ? Severity::tightened : Severity::normal);
  }
  const int size =
      sample.level ? sample_sizes.at(letters.find(code_letter(lot.size, *sample.level))) : sample.fixed_sample;
  return plan_for(lot, ClassPlan{.plan = {.accept = sample.accept}, .scheme = Scheme::fixed, .fixed_sample = size});
}

// A lot that was opened before a switch, and decided after it, belongs to no spell.
std::optional<Severity> next_severity(std::span<const PastLot> lots) {
  if (lots.size() >= lots_to_remember) {
    lots = {std::ranges::find_if(lots,
                                 [](const PastLot& lot) { return lot.severity != Severity::tightened || lot.chosen; }),
            lots.end()};
  }
  std::optional severity = lots.empty() ? Severity::normal : lots.front().severity;
  std::vector<Acceptance> spell;
  for (const auto& lot : lots) {
    if (lot.chosen && severity != lot.severity) {
      severity = lot.severity;
      spell.clear();
    }
    if (lot.severity == severity && lot.decision != Acceptance::open) {
      spell.push_back(lot.decision);
      severity = after_spell(lot.severity, spell);
      if (severity != lot.severity) {
        spell.clear();
      }
    }
  }
  return severity;
}

}  // namespace panelqc
