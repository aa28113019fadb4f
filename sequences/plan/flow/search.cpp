#include <algorithm>
#include <cmath>

#include "sequences/plan/flow/flow.hpp"

namespace panelqc {
namespace {

// One search, with the value that each setting has given. Settings go by their numbers in the range.
class Search {
public:
  Search(const SearchRange& range, const Formula& value, Workbench& work, Block& steps)
      : range_{&range}, value_{&value}, work_{&work}, steps_{&steps} {}

  // By halving, which needs a value that only rises or only falls.
  int nearest_to(double target) {
    int low = 0;
    int high = range_->last;
    const bool is_low_under = value_at(low) < target;
    if ((value_at(low) - target) * (value_at(high) - target) > 0 && work_->bench.pretence != Pretence::rehearsal) {
      work_->journal.begin_step("search " + range_->name, 0s);
      throw StationFault{coded("target_out_of_range",
                               "the value runs from {:.6g} to {:.6g} over the range, and so never reaches {:.6g}.",
                               value_at(low), value_at(high), target)};
    }
    while (high - low > 1 && value_at(low) != target) {
      const int middle = (low + high) / 2;
      ((value_at(middle) < target) == is_low_under ? low : high) = middle;
    }
    return std::abs(value_at(low) - target) <= std::abs(value_at(high) - target) ? low : high;
  }

  // The least of a curve with one valley lies within one stride of the best setting so far.
  int least() {
    int best = 0;
    const auto consider = [&](int setting) {
      setting = std::clamp(setting, 0, range_->last);
      if (const double so_far = value_at(best); value_at(setting) < so_far) {
        best = setting;
      }
    };
    int stride = (range_->last + 3) / 4;
    for (int quarter = 1; quarter <= 4; ++quarter) {
      consider(quarter * stride);
    }
    while (stride > 1) {
      stride = (stride + 1) / 2;
      const int middle = best;
      consider(middle - stride);
      consider(middle + stride);
    }
    if (best == 0 || best == range_->last) {
      work_->journal.note(
          {NoteKind::deviation, "search",
           coded("least_at_the_end", "The search found its least at the end of the range of {}.", range_->name)});
    }
    return best;
  }

  // The steps run once more, so what is judged is a fresh value and not the luckiest of many.
  void settle_on(int setting) {
    Trace curve{.kind = TraceKind::curve,
                .title = coded("search_of", "Search of {}", range_->name),
                .x_label = with_unit(range_->name, symbol(range_->unit)),
                .y_label = std::string{symbol(value_->unit().value_or(Unit::none))}};
    for (const auto& [number, value] : values_) {
      curve.x.push_back(range_->setting(number));
      curve.y.push_back(value);
    }
    work_->journal.keep(curve);
    choose(setting);
    steps_->run();
  }

private:
  void choose(int setting) {
    work_->evidence.clear();
    work_->assign(range_->name, range_->setting(setting));
  }

  double value_at(int setting) {
    if (!values_.contains(setting)) {
      choose(setting);
      steps_->try_out();
      values_[setting] = value_->value(*work_);
    }
    return values_.at(setting);
  }

  const SearchRange* range_;
  const Formula* value_;
  Workbench* work_;
  Block* steps_;
  std::map<int, double> values_;
};

}  // namespace

SearchRange::SearchRange(const Fields& search)
    : name{search.get("name").identifier()},
      unit{written_unit(search.get("from").text()).value_or(Unit::none)},
      from{search.get("from").number(unit)} {
  constexpr double usual_settings = 256;
  constexpr double most_settings = 1e6;
  const double span = search.get("to").number(unit) - from;
  const auto* const stated = search.find("resolution");
  resolution = stated != nullptr ? stated->number(unit) : span / usual_settings;
  if (resolution <= 0 || span < resolution || span / resolution > most_settings) {
    search.node().fail(coded("search_range", "`to` must be above `from`, by 1 to a million times the resolution."));
  }
  last = static_cast<int>(span / resolution + 1e-9);
}

int SearchRange::most_rounds() const { return 4 + 2 * static_cast<int>(std::ceil(std::log2(last + 1))); }

Steering search_over(SearchRange range, const Fields& search, PlanningContext& planning) {
  Formula value{search.get("value"), planning};
  std::optional<double> target;
  if (const auto& written = search.get("target"); !same_ignoring_case(written.text(), "least")) {
    target = written.number(value.unit().value_or(Unit::none));
  }
  return [range = std::move(range), value = std::move(value), target](Workbench& work, Block& steps, Block&) {
    Search one{range, value, work, steps};
    one.settle_on(target ? one.nearest_to(*target) : one.least());
  };
}

}  // namespace panelqc
