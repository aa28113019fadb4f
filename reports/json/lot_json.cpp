#include "reports/json/lot_json.hpp"

#include "metrology/sampling/sampling.hpp"
#include "reports/json/json.hpp"
#include "reports/json/json_parts.hpp"
#include "reports/json/specification_json.hpp"

namespace panelqc {
namespace {

Json plan_json(const ClassPlan& p) {
  return fields_json(
      p, {{"verification_level", p.scheme == Scheme::accept_on_zero ? Json(name_of(p.verification)) : Json()}});
}

Json lot_head(const LotSummary& summary) {
  const auto& lot = summary.lot;
  return fields_json(lot, {{"decision", name_of(summary.decision)},
                           {"disposition", name_of(summary.state)},
                           {"part", or_null(lot.part)},
                           {"alert_count", summary.alerts},
                           {"deviation_count", summary.deviations},
                           {"sequences", lot.sequences},
                           {"early_pass", lot.allows_early_pass},
                           {"allow", array_of(lot.allowed_bases, name_of<Basis>)}});
}

Json lot_panel_json(const LotPanel& p) {
  return {{"serial", p.serial},          {"complete", p.complete},
          {"failed", p.failed},          {"failed_later", p.failed_later},
          {"scrapped", p.scrapped},      {"limits_not_judged", p.not_judged().size()},
          {"basis", name_of(p.basis())}, {"runs", array_of(p.first_runs, std::mem_fn(&LedgerRun::id))}};
}

Json known_panel_json(const KnownPanel& p) {
  return {{"serial", p.serial},
          {"standing", name_of(p.standing)},
          {"place", p.place ? Json(name_of(*p.place)) : Json()},
          {"failed", p.failed},
          {"take_back", p.must_come_back}};
}

Json dispositions_json(const LotStatus& status) {
  return array_of(status.dispositions, [&, index = std::size_t{0}](const Disposition& d) mutable {
    return fields_json(
        d, {{"serials", d.serials()}, {"reversed", d.is_reversed}, {"out_of_date", status.is_label_outdated(index++)}});
  });
}

Json handling_json(const LotStatus& status) {
  const auto listed = [](const ListedPanel& panel) {
    return Json{{"serial", panel.serial}, {"box", or_null(panel.box)}};
  };
  const auto& holding = status.holding;
  auto stock = Json::object();
  for (const auto name : enum_names<Place>()) {
    stock[std::string{name}] = holding.stock.count(named<Place>(std::string{name}, ""));
  }
  auto take_back = Json::array();
  for (const auto& panel : holding.known) {
    if (panel.must_come_back) {
      take_back.push_back(panel.serial);
    }
  }
  const auto reversible = status.latest_in_effect();
  auto allowed = Json::array();
  for (const auto name : enum_names<DispositionKind>()) {
    const auto [least, usual, most] = holding.allowed(named<DispositionKind>(std::string{name}, ""));
    if (most > 0) {
      allowed.push_back({{"kind", name}, {"least", least}, {"usual", usual}, {"most", most}});
    }
  }
  const auto& sort = status.sort;
  return {{"drawn", status.lists.empty() ? Json::array() : array_of(status.lists.back().drawn, listed)},
          {"to_fetch", array_of(status.to_fetch, listed)},
          {"stock", std::move(stock)},
          {"ledger", array_of(holding.known, known_panel_json)},
          {"take_back", {{"serials", std::move(take_back)}, {"untested", holding.untested_to_come_back()}}},
          {"dispositions", dispositions_json(status)},
          {"reversible", reversible ? Json(*reversible + 1) : Json()},
          {"allowed", allowed},
          {"sort", sort ? Json{{"passed", sort->passed},
                               {"failed", sort->failed},
                               {"left", sort->left},
                               {"sequences", sort->sequences},
                               {"panels", array_of(sort->panels, lot_panel_json)}}
                        : Json()},
          {"entries", array_of(status.entries, [&](const LotEntry& e) {
             return fields_json(e, {{"out_of_date", e.kind == LotEntryKind::sign_off && status.is_outdated(e)}});
           })}};
}

}  // namespace

std::string sampling_json(int lot_size, Level level, const ClassPlan& plan) {
  Json json{
      {"lot_size", lot_size}, {"level", name_of(level)}, {"code_letter", std::string(1, code_letter(lot_size, level))}};
  json.update(plan_json(plan));
  json.update(curve_json(plan.plan, lot_size));
  return dump(json);
}

std::string sampling_json(int lot_size, const ClassPlan& plan) {
  Json json{{"lot_size", lot_size}, {"code_letter", std::string(1, code_letter(lot_size, plan.verification))}};
  json.update(plan_json(plan));
  json.update(curve_json(plan.plan, lot_size));
  return dump(json);
}

std::string lot_summary_json(const LotSummary& summary) { return dump(lot_head(summary), -1); }

std::string lot_json(const LotStatus& status) {
  auto json = lot_head(status.summary());
  // An ordered object copies all its values whenever it grows, and some of these have thousands of panels.
  constexpr std::size_t room_for_fields = 64;
  json.get_ref<Json::object_t&>().reserve(room_for_fields);
  const auto& lists = status.lists;
  json["first_serial"] = lists.empty() ? Json() : Json(lists.back().first);
  json["last_serial"] = lists.empty() ? Json() : Json(lists.back().last);
  json["packing_lists"] = array_of(lists, [](const ListVersion& v) {
    return fields_json(v, {{"added", v.added}, {"removed", v.removed}});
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
  json["version"] = static_cast<std::int64_t>(status.version());
  json["left"] = status.left;
  json["classes"] = array_of(status.classes, [](const ClassStatus& c) {
    Json row{{"class", name_of(c.plan.defect_class)}};
    row.update(plan_json(c.plan));
    row.update({{"tested", c.tested}, {"defective", c.defective}, {"decision", name_of(c.decision)}});
    return row;
  });
  json["samples"] = array_of(status.own_samples, [](const OwnSampleStatus& own) {
    const auto [sample_size, accept, reject] = own.plan.plan;
    return fields_json(own.sample, {{"sample_size", sample_size},
                                    {"accept", accept},
                                    {"reject", reject},
                                    {"tested", own.tested},
                                    {"defective", own.defective},
                                    {"decision", name_of(own.decision)}});
  });
  json["grades"] = status.grades;
  json["bins"] = status.bins;
  json["panels"] = array_of(status.panels, lot_panel_json);
  auto handling = handling_json(status);
  for (const auto& field : handling.items()) {
    json[field.key()] = std::move(field.value());
  }
  json["rulings"] = array_of(status.rulings, [&](const Ruling& ruling) {
    return fields_json(ruling, {{"serial", or_null(status.serial_of(ruling))}});
  });
  return dump(json);
}

std::string overview_json(const Overview& overview) {
  const auto panel_json = [](const PanelToFetch& panel) {
    return Json{{"serial", panel.serial}, {"lot", or_null(panel.lot)}, {"standing", name_of(panel.standing)}};
  };
  const auto alerted = array_of(overview.alerted, [](const Overview::AlertedLot& lot) {
    auto json = lot_head(lot.summary);
    json["messages"] = array_of(lot.alerts, [](const Message& alert) { return json_of(alert, "alert"); });
    return json;
  });
  const auto overdue = array_of(overview.overdue, [](const OverdueRequest& each) {
    return Json{
        {"lot", each.lot}, {"supplier", each.supplier}, {"text", each.request.text.text}, {"due", each.request.due}};
  });
  return dump({{"alerted", alerted},
               {"to_dispose_of", array_of(overview.to_dispose_of, lot_head)},
               {"to_take_back", array_of(overview.to_take_back, panel_json)},
               {"to_test_again", array_of(overview.to_test_again, panel_json)},
               {"overdue", overdue},
               {"strict_inspections",
                array_of(overview.strict_inspections, [](const StrictInspection& each) { return json_of(each); })},
               {"cut", overview.is_cut}});
}

std::string panel_history_json(const PanelHistory& history) {
  const auto standings = array_of(history.standings, [](const StandingInModel& s) {
    return Json{{"panel", s.model}, {"simulated", s.simulated}, {"standing", name_of(s.standing)}};
  });
  const auto lots = array_of(history.lots, [&](const LotStatus& status) {
    auto json = lot_head(status.summary());
    const auto* const panel = status.holding.find(history.serial);
    json["place"] = panel != nullptr && panel->place ? Json(name_of(*panel->place)) : Json();
    json["take_back"] = panel != nullptr && panel->must_come_back;
    json["dispositions"] = dispositions_json(status);
    return json;
  });
  return dump({{"serial", history.serial},
               {"standings", standings},
               {"runs", array_of(history.runs, [](const RunRecord& run) { return Json::parse(run_json(run)); })},
               {"lots", lots}});
}

std::string rulings_json(const std::vector<Ruling>& rulings) { return dump({{"rulings", json_of(rulings)}}); }

}  // namespace panelqc
