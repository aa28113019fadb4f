#include "reports/wording/wording.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>

#include <fmt/chrono.h>
#include <fmt/format.h>

#include "core/base/catalogue.hpp"
#include "core/base/encoding.hpp"
#include "metrology/limits/limits.hpp"

namespace panelqc {
namespace {

Message limits_not_met(long failed, long judged) {
  if (judged == 1) {
    return "1 of 1 limit judged is not met.";
  }
  return failed == 1 ? coded("one_limit_not_met", "1 of {} limits judged is not met.", judged)
                     : coded("limits_not_met", "{} of {} limits judged are not met.", failed, judged);
}

Message marginal_values(const RunRecord& run) {
  const auto count = std::ranges::count_if(run.measurements, &Measurement::marginal);
  if (count == 0) {
    return {};
  }
  if (run.header.decision == Decision::guarded) {
    return count == 1 ? "1 is marginal, which the guarded rule fails."
                      : coded("marginal_and_failed", "{} are marginal, which the guarded rule fails.", count);
  }
  return count == 1 ? "1 is marginal." : coded("marginal_count", "{} are marginal.", count);
}

}  // namespace

std::string pretty_unit(std::string_view unit) {
  return replace_all(replace_all(unit == "deg" ? "°" : unit, "cd/m2", "cd/m²"), "degC", "°C");
}

std::string clock_time(Seconds time) {
  const auto seconds = std::lround(time.count());
  return seconds < 3600 ? fmt::format("{}:{:02}", seconds / 60, seconds % 60)
                        : fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

Message endurance(const RunRecord& run) {
  return coded("rounds_done", "{} of {} {}", run.endured.rounds, run.endured.of, run.endured.unit);
}

Message limits_not_judged(std::size_t count) {
  return count == 1 ? "1 limit of the panel was not judged."
                    : coded("limits_not_judged", "{} limits of the panel were not judged.", count);
}

std::string lot_line(const LotStatus& status) {
  auto line =
      fmt::format("Lot {} is {}, with {} left to test.", status.lot.name, name_of(status.decision), status.left);
  if (const auto& sort = status.sort) {
    line += fmt::format(" Sort: {} passed, {} failed, {} left to test.", sort->passed, sort->failed, sort->left);
  }
  for (const auto& alert : status.alerts) {
    line += "\nAlert: " + MessageCatalogue::of_terminal().word(alert);
  }
  return line;
}

Message standing_in_brief(const LotStatus& status) {
  return coded("signed_as", "Signed as {} and {}, with {} tested, {} defective and {} on hand.",
               name_of(status.decision), name_of(status.state()), status.all_panels().size(),
               std::ranges::count(status.holding.known, Standing::failed, &KnownPanel::standing),
               status.holding.stock.count(Place::on_hand));
}

std::string verdict_in_full(const RunRecord& run) {
  const auto& outcome = run.outcome;
  return fmt::format("{}{}{}", run.header.purpose == RunPurpose::trial ? "TRIAL " : "", name_of(outcome.verdict),
                     outcome.basis == Basis::full ? "" : " (" + name_of(outcome.basis) + ")");
}

std::string bounds_text(const Limit& limit) {
  if (limit.min && limit.max) {
    return fmt::format("{} … {}", format_bound(limit.min), format_bound(limit.max));
  }
  if (limit.min) {
    return "≥ " + format_bound(limit.min);
  }
  return limit.max ? "≤ " + format_bound(limit.max) : "–";
}

std::string bins_text(const std::map<std::string, std::string>& bins) {
  std::string text;
  for (const auto& [set, bin] : bins) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", set, bin);
  }
  return text;
}

std::string in_words(Standing standing) {
  return standing == Standing::without_result ? "no result" : name_of(standing);
}
std::string in_words(Place place) { return place == Place::on_hand ? "on hand" : name_of(place); }

Message summary(const RunRecord& run) {
  const auto count = [&](Judgement verdict) {
    return std::ranges::count(run.measurements, verdict, &Measurement::verdict);
  };
  const auto failed = count(Judgement::fail);
  const auto judged = failed + count(Judgement::pass);
  constexpr std::array bases{"", "Its warm-up was credited from an ageing rack.", "Its warm-up was shortened.",
                             "This is an early pass."};
  const auto* const basis = bases.at(static_cast<std::size_t>(run.outcome.basis));
  if (run.outcome.has_unjudged_defect &&
      (run.outcome.verdict == Verdict::error || run.outcome.verdict == Verdict::aborted)) {
    return "The run has no verdict, but it saw something wrong. The panel is suspect until an engineer rules.";
  }
  switch (run.outcome.verdict) {
    case Verdict::pass:
      return joined({basis,
                     judged == 1 ? "The one limit that was judged is met."
                                 : coded("all_limits_met", "All {} limits that were judged are met.", judged),
                     marginal_values(run), limits_not_judged(run.not_judged),
                     run.outcome.has_unjudged_defect
                         ? "It has a defect that no limit judges, so it is suspect until an engineer rules."
                         : ""});
    case Verdict::fail:
      return joined({run.outcome.measured_early ? "" : basis, limits_not_met(failed, judged), marginal_values(run)});
    case Verdict::error:
      return "The station could not tell. This is no finding against the panel.";
    case Verdict::aborted:
      break;
  }
  return "The run was stopped before its end. This is no finding against the panel.";
}

std::vector<Measurement> failures_first(const RunRecord& run) {
  auto rows = run.measurements;
  std::stable_partition(rows.begin(), rows.end(), [](const Measurement& m) { return m.verdict == Judgement::fail; });
  return rows;
}

std::string local_time_text(std::string_view moment) {
  std::tm utc{};
  if (::strptime(std::string{moment}.c_str(), "%Y-%m-%dT%H:%M:%S", &utc) == nullptr) {
    return std::string{moment};
  }
  const auto time = ::timegm(&utc);
  std::tm local{};
  ::localtime_r(&time, &local);
  const auto minutes = std::abs(local.tm_gmtoff) / 60;
  return fmt::format("{:%Y-%m-%d %H:%M:%S} {}{:02}:{:02}", local, local.tm_gmtoff < 0 ? '-' : '+', minutes / 60,
                     minutes % 60);
}

std::string fixed(std::optional<double> value, int decimals) {
  return value ? fmt::format("{:.{}f}", *value, decimals) : "–";
}

std::string xml_escaped(std::string_view text) {
  auto valid = is_utf8(text) ? std::string{text} : decode_text(text);
  std::ranges::replace_if(valid, is_control, ' ');
  for (const auto& [from, to] : {std::pair{"&", "&amp;"},
                                 {"<", "&lt;"},
                                 {">", "&gt;"},
                                 {"\"", "&quot;"},
                                 {"\xEF\xBF\xBE", " "},
                                 {"\xEF\xBF\xBF", " "}}) {
    valid = replace_all(valid, from, to);
  }
  return valid;
}

std::string_view sign_of(Verdict verdict) {
  return std::array{"✓", "✗", "!", "–"}.at(static_cast<std::size_t>(verdict));
}

}  // namespace panelqc
