#include "reports/json/quality_json.hpp"

#include "reports/charts/quality_charts.hpp"
#include "reports/json/json.hpp"
#include "reports/json/json_parts.hpp"

namespace panelqc {
namespace {

Json yield_json(const Yield& yield) {
  const auto [low, percent, high] = yield.interval();
  return {{"panels", yield.panels},
          {"passed", yield.passed},
          {"yield_percent", or_null(percent)},
          {"yield_low", or_null(low)},
          {"yield_high", or_null(high)}};
}

Json with_process(Json json, const Process& process, const Limit& limit) {
  const auto spread = [&](double sigma) { return process.count() > 1 ? Json(sigma) : Json(); };
  json.update({{"count", process.count()},
               {"mean", process.mean()},
               {"sigma_within", spread(process.sigma_within())},
               {"sigma_overall", spread(process.sigma_overall())},
               {"cpk", or_null(process.cpk(limit))},
               {"ppk", or_null(process.ppk(limit))}});
  return json;
}

Json key_json(const KeyStatistics& key, bool in_detail, const MessageCatalogue* chart_words) {
  const auto signals = key.signals();
  auto json = with_process(with_limit({{"panel", key.panel},
                                       {"key", key.key},
                                       {"label", key.label.text},
                                       {"label_message", wording_json(key.label)},
                                       {"unit", key.unit}},
                                      key.limit),
                           key.process, key.limit);
  json.update({{"failed", key.failed},
               {"signals", std::ranges::count_if(signals, std::identity{})},
               {"lcl", key.process.mean() - 3 * key.process.sigma_within()},
               {"ucl", key.process.mean() + 3 * key.process.sigma_within()}});
  json["suppliers"] = array_of(key.by_supplier, [&](const auto& entry) {
    return with_process({{"supplier", entry.first}}, entry.second, key.limit);
  });
  json["limits"] = array_of(key.by_limit, [](const UnderLimit& each) {
    return with_process(with_limit({{"first_serial", each.first_serial}}, each.limit), each.process, each.limit);
  });
  for (std::size_t i = 0; in_detail && i < signals.size(); ++i) {
    json["points"].push_back({{"serial", key.recent_serials[i]},
                              {"value", key.recent[i]},
                              {"rule", signals[i] > 0 ? Json(signals[i]) : Json()}});
  }
  if (in_detail && chart_words != nullptr) {
    json.update({{"control_chart", to_svg(translated(control_chart(key), *chart_words))},
                 {"histogram", to_svg(translated(histogram(key), *chart_words))}});
  }
  return json;
}

Json with_score(Json json, const Score& score) {
  const auto [low, rate, high] = score.per_million();
  json.update({{"lots_accepted", score.lots_accepted},
               {"lots_rejected", score.lots_rejected},
               {"lots_open", score.lots_open},
               {"acceptance_percent", or_null(score.acceptance_percent())},
               {"received", score.received},
               {"tested", score.tested},
               {"defective", score.defective},
               {"dppm", or_null(rate)},
               {"dppm_low", or_null(low)},
               {"dppm_high", or_null(high)}});
  return json;
}

}  // namespace

Json json_of(const StrictInspection& inspection) {
  return {{"supplier", inspection.supplier},
          {"panel", inspection.panel},
          {"inspection", inspection.is_discontinued ? "discontinued" : "tightened"}};
}

std::string scorecard_json(const Scorecard& card,
                           const std::function<std::vector<Drawing>(const SupplierScore&)>& charts) {
  const auto suppliers = array_of(card.suppliers, [&](const SupplierScore& score) {
    auto json = with_score({{"supplier", score.supplier},
                            {"requests_open", score.requests_open},
                            {"requests_overdue", score.requests_overdue}},
                           score.total);
    json["strict_inspections"] =
        array_of(score.strict_inspections, [](const StrictInspection& each) { return json_of(each); });
    json["months"] = array_of(score.months, [](const auto& month) {
      return with_score({{"month", month.first}}, month.second);
    });
    json["pareto"] = array_of(score.pareto, [](const auto& entry) {
      return Json{{"key", entry.first}, {"failed", entry.second}};
    });
    if (charts) {
      json["charts"] = array_of(charts(score), [](const Drawing& chart) {
        return Json{{"title", chart.title.text}, {"svg", to_svg(chart)}};
      });
    }
    return json;
  });
  return dump({{"simulated", card.simulated}, {"suppliers", suppliers}});
}

std::string quality_json(const Quality& quality, bool in_detail, const MessageCatalogue* chart_words) {
  auto json = yield_json(quality.yield);
  json.update({{"simulated", quality.simulated},
               {"runs", quality.runs},
               {"errors", quality.errors},
               {"aborted", quality.aborted},
               {"error_percent", or_null(quality.error_percent())}});
  for (const auto name : enum_names<Standing>()) {
    json["standings"][std::string{name}] = 0;
  }
  for (const auto& [standing, panels] : quality.standings) {
    json["standings"][name_of(standing)] = panels;
  }
  json["suppliers"] = array_of(quality.suppliers, [](const auto& entry) {
    Json row{{"supplier", entry.first},
             {"lots_accepted", entry.second.lots_accepted},
             {"lots_rejected", entry.second.lots_rejected}};
    row.update(yield_json(entry.second.yield));
    return row;
  });
  json["pareto"] = array_of(quality.pareto(), [](const auto& entry) {
    return Json{{"key", entry.first}, {"failed", entry.second}};
  });
  json["keys"] =
      array_of(quality.keys, [&](const KeyStatistics& key) { return key_json(key, in_detail, chart_words); });
  json["limits_changed"] = std::ranges::any_of(quality.keys, &KeyStatistics::mixes_limits);
  if (chart_words != nullptr && !json["pareto"].empty()) {
    json["pareto_chart"] = to_svg(translated(pareto_chart(quality), *chart_words));
  }
  return dump(json);
}

std::string gauge_json(const GaugeStudy& study, bool simulated, const std::vector<Message>& guesses) {
  const auto anova = array_of(study.anova, [](const AnovaRow& r) {
    return Json{{"source", r.source},    {"df", r.freedom},   {"ss", r.squares},
                {"ms", r.mean_square()}, {"f", or_null(r.f)}, {"p", or_null(r.p)}};
  });
  const auto components = array_of(study.components, [](const Variation& c) {
    return Json{{"source", c.source},
                {"variance", c.variance},
                {"sigma", c.sigma},
                {"study_percent", c.study_percent},
                {"contribution_percent", c.contribution_percent}};
  });
  return dump({{"simulated", simulated},
               {"guesses", texts_of(guesses)},
               {"how_read", wording_json(joined(guesses))},
               {"parts", study.parts},
               {"appraisers", study.appraisers},
               {"appraiser_names", study.appraiser_names},
               {"trials", study.trials},
               {"gauge_percent", study.gauge().study_percent},
               {"distinct_categories", study.categories ? Json(*study.categories) : Json()},
               {"interaction_pooled", study.pooled},
               {"anova", anova},
               {"components", components}});
}

}  // namespace panelqc
