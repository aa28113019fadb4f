#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "core/base/version.hpp"
#include "reports/documents/lot_sections.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

std::string some_of(const std::vector<std::string>& serials, std::size_t most_shown = 10) {
  const auto shown = std::span{serials}.first(std::min(serials.size(), most_shown));
  return fmt::format("{}{}", fmt::join(shown, ", "),
                     serials.size() > most_shown ? fmt::format(" and {} more", serials.size() - most_shown) : "");
}

}  // namespace

Section rulings_section(const LotStatus& status) {
  Table table{{{"Ruling", Table::Style::term}, {"On", Table::Style::term}, {"Serial"}, {"By"}, {"When"}, {"Reason"}}};
  for (const auto& r : status.rulings) {
    table.rows.push_back({{capitalised(name_of(r.kind)),
                           r.run_id.empty() ? "The lot" : coded("run_named", "Run {}", r.run_id.substr(0, 8)),
                           status.serial_of(r), r.by, local_time_text(r.at), r.reason}});
  }
  return {.heading = "Concessions, scrap and voided runs", .table = table};
}

Section corrections_section(const std::vector<ListVersion>& lists) {
  Table table{{{"When"}, {"By"}, {"Reason"}, {"Added"}, {"Removed"}, {"Size"}}};
  for (const auto& v : lists) {
    if (!v.reason.empty()) {
      table.rows.push_back({{local_time_text(v.at), v.by, v.reason, some_of(v.added), some_of(v.removed),
                             v.listed == v.size_before ? fmt::to_string(v.listed)
                                                       : fmt::format("{}, was {}", v.listed, v.size_before)}});
    }
  }
  return {.heading = table.rows.empty() ? "Packing list" : "Corrections of the packing list", .table = table};
}

Section draw_section(const LotStatus& status) {
  std::map<std::string, Names> by_box;
  for (const auto& [serial, box] : status.to_fetch) {
    by_box[box].emplace_back(serial);
  }
  Table table{{{"Box"}, {"Serials"}}};
  for (auto& [box, serials] : by_box) {
    std::ranges::sort(serials);
    table.rows.push_back({{box.empty() ? "–" : box, fmt::to_string(fmt::join(serials, ", "))}});
  }
  return {.heading = "Boxes to open", .table = table};
}

Section dispositions_section(const LotStatus& status) {
  Section section{.heading = "Disposition",
                  .table = {{{"Disposition", Table::Style::term},
                             {"Quantity", Table::Style::number},
                             {"Serials"},
                             {"By"},
                             {"When"},
                             {"Reason"}}}};
  for (const auto& d : status.dispositions) {
    section.table.rows.push_back({{{capitalised(name_of(d.kind)), d.is_reversed ? "reversed" : ""},
                                   std::to_string(d.quantity),
                                   some_of(d.serials(), 3),
                                   d.by,
                                   local_time_text(d.at),
                                   d.reason}});
  }
  if (const auto& sort = status.sort) {
    section.facts.push_back(Fact::ours(
        "Sort, with the sample",
        coded("sort_tally", "{} passed, {} failed, {} left to test", sort->passed, sort->failed, sort->left)));
  }
  if (!status.dispositions.empty()) {
    section.facts.push_back({"Still on hand", std::to_string(status.holding.stock.count(Place::on_hand))});
  }
  return section;
}

Section corrective_action_section(const LotStatus& status) {
  Section section{"Corrective action"};
  for (const auto& entry : status.entries) {
    if (entry.kind != LotEntryKind::sign_off) {
      section.facts.push_back({entry.kind == LotEntryKind::request
                                   ? coded("request_due_by", "Request, due by {}", entry.due)
                                   : "Supplier's answer",
                               fmt::format("{} ({}, {})", entry.text, entry.by, local_time_text(entry.at))});
    }
  }
  for (const auto& request : open_requests(status.entries)) {
    section.facts.push_back(
        Fact::ours(coded("answer_due_by", "Answer, due by {}", request.due),
                   "None yet. Please state the root cause, the containment and the corrective action."));
  }
  return section;
}

Section sign_off_section(const LotStatus& status) {
  Section section{"Sign-off"};
  const LotEntry* latest = nullptr;
  for (const auto& entry : status.entries) {
    if (entry.kind == LotEntryKind::sign_off) {
      latest = &entry;
      section.facts.push_back(Fact::ours(fmt::format("{}, {}", entry.by, local_time_text(entry.at)), entry.text));
    }
  }
  if (latest == nullptr || status.is_outdated(*latest)) {
    section.facts.push_back(Fact::ours(
        "Quality engineer", latest == nullptr ? "Not signed yet." : "The lot has changed since it was signed."));
  }
  return section;
}

std::string label_word(const LotStatus& status, std::size_t index) {
  constexpr std::array words{"HOLD",  "RELEASED", "CONCESSION", "SORT 100 %", "RETURN TO SUPPLIER",
                             "SCRAP", "CANCELLED"};
  return status.is_label_outdated(index) ? "OUT OF DATE"
                                         : words.at(static_cast<std::size_t>(status.dispositions.at(index).kind));
}

// The colours of a stamp do not print on a label, so the word is simply large.
Document label_document(const LotStatus& status, std::size_t index) {
  constexpr std::size_t most_serials = 200;
  const auto& lot = status.lot;
  const auto& disposition = status.dispositions.at(index);
  const bool is_outdated = status.is_label_outdated(index);
  const auto word = label_word(status, index);
  Drawing face{.title = word, .width = 740, .height = 300};
  face.add(Path{.points = corners({6, 6}, {734, 294}), .width = 10, .closed = true});
  face.add(Label{.at = {370, 115}, .text = word, .size = word.size() > 10 ? 58.0 : 100.0, .ink = 1, .bold = true});
  face.add(Label{.at = {370, 230},
                 .text = coded("panels_of", "{} of {} panels", disposition.quantity, lot.size),
                 .size = 44,
                 .ink = 1});
  Document document{.title = "Box label",
                    .subject = lot_title(lot),
                    .simulated = lot.simulated,
                    .summary = lot_title(lot),
                    .remarks = {{"Reason", disposition.reason}},
                    .code = "LOT " + lot.name,
                    .footer = fmt::format("panelqc {}", version()),
                    .sections = {{.diagram = face}}};
  if (is_outdated) {
    document.remarks = {
        Fact::ours("Do not use this label", "The lot has changed since this disposition. See its report.")};
    std::ranges::transform(status.alerts, std::back_inserter(document.remarks),
                           [](const Message& alert) { return Fact::ours("Alert", alert); });
  } else if (const auto serials = disposition.serials(); !serials.empty()) {
    document.sections.front().facts = {{"Serials", some_of(serials, most_serials)}};
    if (const auto untested = disposition.quantity - std::ssize(serials); untested > 0) {
      document.sections.front().facts.push_back({"Untested panels", std::to_string(untested)});
    }
  }
  document.identify({{"Part number", lot.part}, {"Supplier", lot.supplier}, {"Model", lot.panel}});
  each_detail(lot, [&](const Field& field, const std::string& text) {
    document.identify({{std::string{field.label}, text}});
  });
  document.identify({{"By", disposition.by}, {"When", local_time_text(disposition.at)}});
  return document;
}

}  // namespace panelqc
