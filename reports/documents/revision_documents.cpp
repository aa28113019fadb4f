#include <algorithm>

#include <fmt/format.h>

#include "core/base/version.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

constexpr std::size_t most_listed = 200;

Message kind_in_words(FileKind kind) {
  if (kind == FileKind::panel) {
    return "Panel file";
  }
  return kind == FileKind::part ? "Inspection plan" : capitalised(name_of(kind));
}

Message state_in_words(const FileStanding& file) {
  if (file.revisions.empty()) {
    return "Not approved";
  }
  return file.is_approved() ? "Approved" : "Changed since its approval";
}

Message listed_of(std::size_t count) {
  return count > most_listed ? coded("first_of_many", "These are the first {} of {}.", most_listed, count) : Message{};
}

template <class Item>
std::span<const Item> first_listed(const std::vector<Item>& items) {
  return std::span{items}.first(std::min(items.size(), most_listed));
}

Section edits_section(const RevisionReview& review) {
  auto edits = review.edits;
  std::stable_partition(edits.begin(), edits.end(), std::mem_fn(&Edit::is_wider));
  Table table{{{"Field"}, {"Was"}, {"Is now"}, {"Limit", Table::Style::term}}};
  for (const auto& [place, was, now, is_wider] : first_listed(edits)) {
    table.rows.push_back({{place, was.empty() ? "–" : was, now.empty() ? "–" : now, is_wider ? "WIDER" : ""},
                          is_wider ? std::optional{Judgement::fail} : std::nullopt});
  }
  return {.heading = "What has changed", .table = table, .hint = listed_of(edits.size())};
}

std::string yield_text(const Yield& yield) {
  return fmt::format("{} % ({} / {})", fixed(yield.percent(), 1), yield.passed, yield.panels);
}

Message what_if_summary(const WhatIf& what_if) {
  if (what_if.runs == 0) {
    return coded("nothing_to_rejudge", "No run of {} has a result here.", what_if.panel);
  }
  return coded("rejudged", "{} in all, of which {} would have another verdict, and {} cannot be judged again.",
               what_if.runs, what_if.changed.size(), what_if.unjudged_count);
}

void add_what_if(const WhatIf& what_if, Document& document) {
  using enum Table::Style;
  Section yields{.heading = coded("what_if_of", "What it would have done to {}", what_if.panel),
                 .facts = {Fact::ours("Runs", what_if_summary(what_if))}};
  if (what_if.before.panels > 0) {
    yields.facts.push_back({"First-pass yield before", yield_text(what_if.before)});
    yields.facts.push_back({"First-pass yield after", yield_text(what_if.after)});
  }
  for (const auto& [key, runs] : what_if.unmeasured) {
    yields.facts.push_back(
        Fact::ours("Not measured", coded("new_limit_unmeasured", "{} runs have no value of {}.", runs, key)));
  }
  document.add(std::move(yields));
  Table lots{{{"Lot"}, {"Was", term}, {"Would be", term}}};
  for (const auto& [name, was, now] : first_listed(what_if.lots)) {
    lots.rows.push_back({{name, name_of(was), name_of(now)}});
  }
  document.add({.heading = "Lots with another decision", .table = lots, .hint = listed_of(what_if.lots.size())});
  Table runs{{{"Serial"}, {"Lot"}, {"Sequence"}, {"Was", term}, {"Would be", term}, {"Keys"}}};
  for (const auto& run : first_listed(what_if.changed)) {
    runs.rows.push_back({{run.serial, run.lot, run.sequence, name_of(run.was), name_of(run.now),
                          fmt::to_string(fmt::join(run.keys, ", "))}});
  }
  document.add({.heading = "Runs with another verdict", .table = runs, .hint = listed_of(what_if.changed.size())});
  Table unjudged{{{"Serial"}, {"Run"}, {"Why", term}}};
  for (const auto& [serial, id, why] : first_listed(what_if.unjudged)) {
    unjudged.rows.push_back({{serial, id.substr(0, 8), why}});
  }
  document.add(
      {.heading = "Runs that cannot be judged again", .table = unjudged, .hint = listed_of(what_if.unjudged_count)});
}

Message review_summary(const RevisionReview& review) {
  if (review.is_approved()) {
    return coded("is_revision", "This is the approved revision {}.", review.revisions.front().number);
  }
  if (review.compared_with.empty()) {
    return "This would be its first revision, so there is nothing to compare it with.";
  }
  return coded("edits_counted", "Changes since {}: {}. Limits that got wider: {}.", review.compared_with,
               review.edits.size(), std::ranges::count_if(review.edits, &Edit::is_wider));
}

}  // namespace

Section revisions_section(std::span<const Revision> revisions) {
  using enum Table::Style;
  Table table{{{"Kind", term}, {"Name"}, {"Revision", value}, {"Document number"}, {"Approved by"}, {"Reason"}}};
  for (const auto& each : revisions) {
    table.rows.push_back({{kind_in_words(each.kind),
                           each.name,
                           fmt::to_string(each.number),
                           each.document,
                           {each.by, local_time_text(each.at).substr(0, 10)},
                           each.reason}});
  }
  return {.heading = "Approved revisions", .table = table};
}

Document revisions_document(std::span<const FileStanding> files, const ApprovalRule& rule) {
  using enum Table::Style;
  Document document{.title = "Revisions",
                    .summary = rule.is_required ? "This station tests only by approved files."
                                                : "This station tests by any file, approved or not.",
                    .footer = fmt::format("panelqc {}", version())};
  if (!rule.at.empty()) {
    document.remarks.push_back({"Decided", fmt::format("{}, {}: {}", rule.by, local_time_text(rule.at), rule.reason)});
  }
  Table table{{{"Kind", term}, {"Name"}, {"Status", term}, {"Revision", number}, {"Document number"}, {"Approved by"}}};
  for (const auto& file : files) {
    const auto latest = file.revisions.empty() ? Revision{} : file.revisions.front();
    table.rows.push_back({{kind_in_words(file.kind), file.name, state_in_words(file),
                           file.revisions.empty() ? "" : fmt::to_string(latest.number), latest.document, latest.by}});
  }
  document.add({.heading = "Files", .table = table});
  return document;
}

Document review_document(const RevisionReview& review) {
  Document document{.title = "Review of a revision",
                    .subject = verbatim(review.name),
                    .simulated = std::ranges::any_of(review.what_ifs, &WhatIf::simulated),
                    .summary = review_summary(review),
                    .footer = fmt::format("panelqc {}", version())};
  document.identify({Fact::ours("Kind", kind_in_words(review.kind)),
                     {"Name", review.name},
                     {"File", review.file},
                     Fact::ours("Status", state_in_words(review)),
                     {"Content", review.digest.substr(0, 12)}});
  document.add(edits_section(review));
  for (const auto& what_if : review.what_ifs) {
    add_what_if(what_if, document);
  }
  document.add(revisions_section(review.revisions));
  return document;
}

Document what_if_document(const WhatIf& what_if) {
  Document document{.title = "What a new limit would do",
                    .subject = verbatim(what_if.panel),
                    .simulated = what_if.simulated,
                    .summary = "No stored result has been changed.",
                    .footer = fmt::format("panelqc {}", version())};
  add_what_if(what_if, document);
  return document;
}

}  // namespace panelqc
