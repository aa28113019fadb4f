#include "reports/json/quality_json.hpp"

#include "metrology/sampling/sampling.hpp"
#include "reports/charts/quality_charts.hpp"
#include "reports/json/json.hpp"
#include "reports/json/json_parts.hpp"

namespace panelqc {
namespace {

Json plan_json(const ClassPlan& p) {
  return {{"scheme", name_of(p.scheme)},
          {"verification_level", p.scheme == Scheme::accept_on_zero ? Json(name_of(p.verification)) : Json()},
          {"aql", p.aql.value},
          {"severity", name_of(p.severity)},
          {"sample_size", p.plan.sample_size},
          {"accept", p.plan.accept},
          {"reject", p.plan.reject}};
}

LotSummary summary_of(const LotStatus& status) {
  return {status.lot, status.standing, static_cast<int>(status.alerts.size()),
          static_cast<int>(status.deviations.size()), status.stock.state};
}

Json lot_head(const LotSummary& summary) {
  const auto& lot = summary.lot;
  return {{"lot", lot.name},
          {"decision", name_of(summary.standing)},
          {"disposition", name_of(summary.state)},
          {"part", or_null(lot.part)},
          {"alert_count", summary.alerts},
          {"deviation_count", summary.deviations},
          {"supplier", lot.supplier},
          {"panel", lot.panel},
          {"size", lot.size},
          {"purchase_order", or_null(lot.purchase_order)},
          {"sequences", lot.sequences},
          {"level", lot.level ? Json(name_of(*lot.level)) : Json()},
          {"listed", lot.listed},
          {"simulated", lot.simulated},
          {"resubmitted", lot.resubmitted},
          {"early_pass", lot.allows_early_pass},
          {"opened_at", lot.opened_at},
          {"opened_by", or_null(lot.opened_by)},
          {"severity_reason", or_null(lot.severity_reason)}};
}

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

Json key_json(const KeyStatistics& key, bool in_detail, bool with_charts) {
  const auto signals = key.signals();
  auto json = with_process(
      with_limit({{"panel", key.panel}, {"key", key.key}, {"label", key.label}, {"unit", key.unit}}, key.limit),
      key.process, key.limit);
  json.update({{"failed", key.failed},
               {"signals", std::ranges::count_if(signals, std::identity{})},
               {"lcl", key.process.mean() - 3 * key.process.sigma_within()},
               {"ucl", key.process.mean() + 3 * key.process.sigma_within()}});
  json["suppliers"] = array_of(key.by_supplier, [&](const auto& entry) {
    return with_process({{"supplier", entry.first}}, entry.second, key.limit);
  });
  for (std::size_t i = 0; in_detail && i < signals.size(); ++i) {
    json["points"].push_back({{"serial", key.recent_serials[i]},
                              {"value", key.recent[i]},
                              {"rule", signals[i] > 0 ? Json(signals[i]) : Json()}});
  }
  if (in_detail && with_charts) {
    json.update({{"control_chart", to_svg(control_chart(key))}, {"histogram", to_svg(histogram(key))}});
  }
  return json;
}

Json lot_panel_json(const LotPanel& p) {
  return {{"serial", p.serial},
          {"complete", p.complete},
          {"failed", p.failed},
          {"failed_later", p.failed_later},
          {"scrapped", p.scrapped},
          {"limits_not_judged", p.not_judged.size()},
          {"runs", array_of(p.first_runs, std::mem_fn(&LotRun::id))}};
}

Json handling_json(const LotStatus& status) {
  const auto listed = [](const ListedPanel& panel) {
    return Json{{"serial", panel.serial}, {"box", or_null(panel.box)}};
  };
  const auto& [state, on_hand, released, conceded, returned, scrapped] = status.stock;
  auto allowed = Json::array();
  for (const auto name : enum_names<DispositionKind>()) {
    const auto [least, usual, most] =
        allowed_quantities(status.stock, named<DispositionKind>(std::string{name}, ""), status.grounds());
    if (most > 0) {
      allowed.push_back({{"kind", name}, {"least", least}, {"usual", usual}, {"most", most}});
    }
  }
  const auto& sort = status.sort;
  return {
      {"drawn", status.lists.empty() ? Json::array() : array_of(status.lists.back().drawn, listed)},
      {"to_fetch", array_of(status.to_fetch, listed)},
      {"stock",
       {{"on_hand", on_hand},
        {"released", released},
        {"conceded", conceded},
        {"returned", returned},
        {"scrapped", scrapped}}},
      {"dispositions", array_of(status.dispositions,
                                [](const Disposition& d) {
                                  return Json{{"kind", name_of(d.kind)},
                                              {"quantity", d.quantity},
                                              {"by", d.by},
                                              {"reason", d.reason},
                                              {"at", d.at}};
                                })},
      {"allowed", allowed},
      {"sort", sort ? Json{{"passed", sort->passed},
                           {"failed", sort->failed},
                           {"left", sort->left},
                           {"panels", array_of(sort->panels, lot_panel_json)}}
                    : Json()},
      {"entries", array_of(status.entries, [](const LotEntry& e) {
         return Json{{"kind", name_of(e.kind)}, {"text", e.text}, {"due", or_null(e.due)}, {"by", e.by}, {"at", e.at}};
       })}};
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

std::string sampling_json(int lot_size, Level level, const ClassPlan& plan) {
  Json json{
      {"lot_size", lot_size}, {"level", name_of(level)}, {"code_letter", std::string(1, code_letter(lot_size, level))}};
  json.update(plan_json(plan));
  return dump(json);
}

std::string sampling_json(int lot_size, const ClassPlan& plan) {
  Json json{{"lot_size", lot_size}, {"code_letter", std::string(1, code_letter(lot_size, plan.verification))}};
  json.update(plan_json(plan));
  return dump(json);
}

std::string scorecard_json(const Scorecard& card,
                           const std::function<std::vector<Drawing>(const SupplierScore&)>& charts) {
  const auto suppliers = array_of(card.suppliers, [&](const SupplierScore& score) {
    auto json = with_score({{"supplier", score.supplier},
                            {"requests_open", score.requests_open},
                            {"requests_overdue", score.requests_overdue}},
                           score.total);
    json["months"] = array_of(score.months, [](const auto& month) {
      return with_score({{"month", month.first}}, month.second);
    });
    json["pareto"] = array_of(score.pareto, [](const auto& entry) {
      return Json{{"key", entry.first}, {"failed", entry.second}};
    });
    if (charts) {
      json["charts"] = array_of(charts(score), [](const Drawing& chart) {
        return Json{{"title", chart.title}, {"svg", to_svg(chart)}};
      });
    }
    return json;
  });
  return dump({{"simulated", card.simulated}, {"suppliers", suppliers}});
}

std::string lot_summary_json(const LotSummary& summary) { return dump(lot_head(summary), -1); }

std::string lot_json(const LotStatus& status) {
  auto json = lot_head(summary_of(status));
  const auto& lists = status.lists;
  json["first_serial"] = lists.empty() ? Json() : Json(lists.back().first);
  json["last_serial"] = lists.empty() ? Json() : Json(lists.back().last);
  json["packing_lists"] = array_of(lists, [](const ListVersion& v) {
    return Json{{"file", v.file},
                {"listed", v.listed},
                {"first", v.first},
                {"last", v.last},
                {"guesses", v.guesses},
                {"by", or_null(v.by)},
                {"reason", or_null(v.reason)},
                {"at", v.at},
                {"size_before", v.size_before},
                {"added", v.added},
                {"removed", v.removed}};
  });
  json["alerts"] = array_of(status.alerts, [](const Message& alert) { return alert.text; });
  json["messages"] = array_of(status.alerts, [](const Message& alert) { return json_of(alert, "alert"); });
  for (const auto& deviation : status.deviations) {
    json["messages"].push_back(json_of(deviation.message, "deviation"));
  }
  json["deviations"] = array_of(status.deviations, [](const LotDeviation& d) {
    return Json{{"text", d.message.text}, {"code", or_null(d.message.code)}, {"runs", d.runs}};
  });
  json["not_judged"] = status.not_judged;
  json["left"] = status.left;
  json["classes"] = array_of(status.classes, [](const ClassStatus& c) {
    Json row{{"class", name_of(c.plan.defect_class)}};
    row.update(plan_json(c.plan));
    row.update({{"tested", c.tested}, {"defective", c.defective}, {"decision", name_of(c.standing)}});
    return row;
  });
  json["panels"] = array_of(status.panels, lot_panel_json);
  json.update(handling_json(status));
  json["rulings"] = json_of(status.rulings);
  return dump(json);
}

std::string panel_history_json(const std::string& serial, const std::vector<RunRecord>& runs,
                               const std::vector<LotStatus>& lots) {
  return dump({{"serial", serial},
               {"runs", array_of(runs, [](const RunRecord& run) { return Json::parse(run_json(run)); })},
               {"lots", array_of(lots, [](const LotStatus& status) {
                  auto json = lot_head(summary_of(status));
                  json["dispositions"] = handling_json(status)["dispositions"];
                  return json;
                })}});
}

std::string rulings_json(const std::vector<Ruling>& rulings) { return dump({{"rulings", json_of(rulings)}}); }

std::string quality_json(const Quality& quality, bool in_detail, bool with_charts) {
  auto json = yield_json(quality.yield);
  json.update({{"simulated", quality.simulated},
               {"runs", quality.runs},
               {"errors", quality.errors},
               {"aborted", quality.aborted},
               {"error_percent", or_null(quality.error_percent())}});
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
      array_of(quality.keys, [&](const KeyStatistics& key) { return key_json(key, in_detail, with_charts); });
  if (with_charts && !json["pareto"].empty()) {
    json["pareto_chart"] = to_svg(pareto_chart(quality));
  }
  return dump(json);
}

std::string gauge_json(const GaugeStudy& study, bool simulated, const std::vector<std::string>& guesses) {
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
               {"guesses", guesses},
               {"parts", study.parts},
               {"appraisers", study.appraisers},
               {"trials", study.trials},
               {"gauge_percent", study.gauge().study_percent},
               {"distinct_categories", study.categories ? Json(*study.categories) : Json()},
               {"interaction_pooled", study.pooled},
               {"anova", anova},
               {"components", components}});
}

}  // namespace panelqc
