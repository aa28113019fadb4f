#include "reports/json/specification_json.hpp"

namespace panelqc {
namespace {

Json standing_json(const FileStanding& file) {
  return {{"kind", name_of(file.kind)},
          {"name", file.name},
          {"file", file.file},
          {"digest", file.digest},
          {"state", file.state()},
          {"revisions", array_of(file.revisions, [](const Revision& each) { return fields_json(each); })}};
}

Json first_pass_json(const Yield& yield) {
  return {{"panels", yield.panels}, {"passed", yield.passed}, {"yield_percent", or_null(yield.percent())}};
}

Json agreement_json(const Agreement& key) {
  return {{"key", key.key},
          {"unit", key.unit},
          {"pairs", key.pairs.size()},
          {"bias", key.bias},
          {"bias_low", or_null(key.bias_interval.min)},
          {"bias_high", or_null(key.bias_interval.max)},
          {"agreement_low", or_null(key.limits_of_agreement.min)},
          {"agreement_high", or_null(key.limits_of_agreement.max)},
          {"slope", or_null(key.slope)},
          {"slope_low", or_null(key.slope_interval.min)},
          {"slope_high", or_null(key.slope_interval.max)},
          {"intercept", or_null(key.intercept)},
          {"uncertainty", or_null(key.uncertainty)},
          {"explained", name_of(key.explained)},
          {"values", array_of(key.pairs, [](const ValuePair& pair) {
             return Json{{"serial", pair.serial}, {"theirs", pair.theirs}, {"ours", pair.ours}};
           })}};
}

}  // namespace

Json json_of(std::span<const FileStanding> files, const ApprovalRule& rule) {
  return fields_json(rule, {{"files", array_of(files, standing_json)}});
}

Json json_of(const RevisionReview& review) {
  auto json = standing_json(review);
  json["compared_with"] = or_null(review.compared_with.text);
  json["changes"] = array_of(review.edits, [](const Edit& edit) {
    return Json{
        {"place", edit.place}, {"was", or_null(edit.was)}, {"now", or_null(edit.now)}, {"wider", edit.is_wider}};
  });
  json["what_if"] = array_of(review.what_ifs, [](const WhatIf& each) { return json_of(each); });
  return json;
}

Json json_of(const WhatIf& what_if) {
  const auto changed_run = [](const WhatIf::ChangedRun& run) {
    return Json{{"serial", run.serial},     {"was", name_of(run.was)}, {"now", name_of(run.now)}, {"run", run.id},
                {"sequence", run.sequence}, {"lot", or_null(run.lot)}, {"keys", run.keys}};
  };
  const auto changed_lot = [](const WhatIf::ChangedLot& lot) {
    return Json{{"lot", lot.name}, {"was", name_of(lot.was)}, {"now", name_of(lot.now)}};
  };
  const auto unjudged = [](const WhatIf::UnjudgedRun& run) {
    return Json{{"serial", run.serial}, {"run", run.id}, {"code", run.why.code}, {"why", run.why.text}};
  };
  return {{"panel", what_if.panel},
          {"simulated", what_if.simulated},
          {"runs", what_if.runs},
          {"before", first_pass_json(what_if.before)},
          {"after", first_pass_json(what_if.after)},
          {"not_measured", what_if.unmeasured},
          {"cannot_judge_count", what_if.unjudged_count},
          {"cannot_judge", array_of(what_if.unjudged, unjudged)},
          {"lots", array_of(what_if.lots, changed_lot)},
          {"changed", array_of(what_if.changed, changed_run)}};
}

Json json_of(const Correlation& correlation) {
  const auto dispute = [](const Dispute& each) {
    return Json{
        {"serial", each.serial}, {"theirs", name_of(each.theirs)}, {"ours", name_of(each.ours)}, {"keys", each.keys}};
  };
  return {{"theirs", correlation.theirs.text},
          {"panel", correlation.panel},
          {"simulated", correlation.simulated},
          {"panels", correlation.panels},
          {"lots", correlation.lots},
          {"matches", correlation.matches},
          {"guesses", texts_of(correlation.guesses)},
          {"disputes", array_of(correlation.disputes, dispute)},
          {"keys", array_of(correlation.keys, agreement_json)}};
}

Json curve_json(const SamplingPlan& plan, int lot_size) {
  const auto point_json = [](const CurvePoint& point) {
    return Json{{"defective", point.defective},
                {"percent", point.share.value},
                {"lot", point.of_lot},
                {"process", point.of_process}};
  };
  return {{"percent_at_95", quality_accepted(plan, 0.95).value},
          {"percent_at_50", quality_accepted(plan, 0.5).value},
          {"percent_at_10", quality_accepted(plan, 0.1).value},
          {"curve", array_of(operating_curve(plan, lot_size), point_json)}};
}

Json json_of(const LotEffort& effort) {
  const auto& lot = effort.lot;
  const auto sample_json = [&](const NamedSample& sample) {
    Json json{{"name", sample.name.text},
              {"sample_size", sample.plan.sample_size},
              {"accept", sample.plan.accept},
              {"reject", sample.plan.reject}};
    json.update(curve_json(sample.plan, lot.size));
    return json;
  };
  const auto sequence_json = [](const LotEffort::Sequence& each) {
    return Json{{"sequence", each.name}, {"panels", each.panels}, {"seconds_each", each.each.count()}};
  };
  return {{"part", lot.part},
          {"supplier", lot.supplier},
          {"lot_size", lot.size},
          {"slots", effort.slots},
          {"hours", effort.total() / 1h},
          {"hours_on_one_sample", effort.total_on_one_sample() / 1h},
          {"sequences", array_of(effort.sequences, sequence_json)},
          {"samples", array_of(samples_of(lot), sample_json)}};
}

Json json_of(const PlantView& plant) {
  const auto station_json = [](const StationAtPlant& each) {
    return Json{{"station", each.id},
                {"bench", or_null(each.bench)},
                {"simulated", each.simulated},
                {"last_contact", or_null(each.last_contact)},
                {"last_run", or_null(each.last_run)},
                {"runs", each.runs},
                {"yield_percent", or_null(each.first_results.percent())},
                {"error_percent", or_null(Yield{each.runs, each.errors}.percent())}};
  };
  const auto alerted_json = [](const AlertedLotAtPlant& each) {
    return Json{{"lot", each.name},          {"bench", each.station},       {"supplier", each.supplier},
                {"panel", each.panel},       {"simulated", each.simulated}, {"decision", each.decision},
                {"alerts", each.alerts.text}};
  };
  const auto supplier_json = [](const SupplierAtPlant& each) {
    return Json{{"supplier", each.name},          {"simulated", each.simulated}, {"lots_accepted", each.accepted},
                {"lots_rejected", each.rejected}, {"lots_open", each.open},      {"received", each.received}};
  };
  return {{"stations", array_of(plant.stations, station_json)},
          {"lots", array_of(plant.lots, alerted_json)},
          {"suppliers", array_of(plant.suppliers, supplier_json)}};
}

Json json_of(const std::string& serial, std::span<const EventAtPlant> events) {
  const auto event_json = [](const EventAtPlant& each) {
    return Json{{"at", each.at},
                {"bench", each.station},
                {"what", each.what},
                {"panel", each.panel},
                {"sequence", or_null(each.sequence)},
                {"lot", or_null(each.lot)},
                {"by", or_null(each.by)},
                {"detail", or_null(each.detail)},
                {"run", or_null(each.run)},
                {"simulated", each.simulated},
                {"trial", each.is_trial}};
  };
  return {{"serial", serial}, {"events", array_of(events, event_json)}};
}

}  // namespace panelqc
