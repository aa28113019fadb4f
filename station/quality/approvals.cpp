#include "station/quality/approvals.hpp"

#include <algorithm>

#include "core/base/clock.hpp"
#include "core/base/encoding.hpp"
#include "db/specification/revisions.hpp"
#include "station/specification/what_if.hpp"

namespace panelqc {
namespace {

FileStanding standing_of_file(const Store& store, const ControlledFile& file) {
  return {file.kind, file.name, file.sources.front().name, file.digest, revisions_of(store, file.kind, file.name)};
}

std::vector<Clause> clauses_of(const Source& source, bool is_first) {
  const auto name = std::filesystem::path{source.name}.filename().string();
  if (source.kind != FileKind::program && source.kind != FileKind::label) {
    return clauses_in(parse_source(source), is_first ? "" : name);
  }
  const bool is_text = is_utf8(source.text) && source.text.find('\0') == std::string::npos;
  return clauses_in_text(name, is_text ? source.text : "SHA-256 " + sha256_of(source.text));
}

// A panel is compared by what its files say together, so it is no change to move a limit from one to another.
std::vector<Clause> clauses_of(FileKind kind, const std::vector<Source>& sources) {
  if (kind == FileKind::panel) {
    return clauses_in(*load_kept_panel(sources, step_keys()).tree);
  }
  std::vector<Clause> clauses;
  for (const auto& source : sources) {
    std::ranges::move(clauses_of(source, &source == sources.data()), std::back_inserter(clauses));
  }
  return clauses;
}

// A first revision is held against the shipped file that it replaces or extends, so that no wider limit slips in with
// it.
std::optional<ControlledFile> shipped_original_of(const ControlledFile& file, const Library& library) {
  for (const auto& source : file.sources) {
    const auto shipped = source.kind == file.kind && (&source == file.sources.data() || file.kind == FileKind::panel)
                             ? find_shipped(file.kind, parse_source(source).find(to_string(file.kind))->text())
                             : std::nullopt;
    if (shipped && controlled_file(*shipped, library).digest != file.digest) {
      return controlled_file(*shipped, library);
    }
  }
  return std::nullopt;
}

// Each has that very standard in it, and a plan's panel stands for its model.
std::vector<PanelSpec> panels_limited_by(const ControlledFile& file, const Library& library) {
  if (file.kind == FileKind::panel) {
    return {load_kept_panel(file.sources, step_keys())};
  }
  std::map<std::string, PanelSpec> by_model;
  const auto try_on = [&](const PanelSpec& panel) {
    if (file.kind == FileKind::standard && same_ignoring_case(panel.standard.name, file.name)) {
      auto sources = panel.sources;
      std::ranges::find(sources, FileKind::standard, &Source::kind)->text = file.sources.front().text;
      by_model.insert_or_assign(panel.name, load_kept_panel(sources, step_keys()));
    }
  };
  std::ranges::for_each(library.panels(), try_on);
  std::ranges::for_each(library.plans(), try_on, &InspectionPlan::panel);
  std::vector<PanelSpec> panels;
  panels.reserve(by_model.size());
  for (auto& [model, panel] : by_model) {
    panels.push_back(std::move(panel));
  }
  return panels;
}

std::string reason_for_approval(const Store& store, const std::string& text) {
  refuse_badge_within(store, text);
  return required_line(text, "reason");
}

}  // namespace

std::vector<FileStanding> standings_in(const Store& store, const Library& library) {
  std::vector<FileStanding> standings;
  for (const auto& file : controlled_files(library)) {
    standings.push_back(standing_of_file(store, file));
  }
  std::ranges::stable_sort(standings, {}, [](const FileStanding& each) {
    return std::tuple{each.revisions.empty(), each.is_approved(), find_shipped(each.kind, each.name).has_value(),
                      each.kind};
  });
  return standings;
}

RevisionReview review_of(const Store& store, const ControlledFile& file, const Library& library) {
  RevisionReview review{standing_of_file(store, file)};
  if (review.is_approved()) {
    return review;
  }
  std::vector<Source> before;
  if (!review.revisions.empty()) {
    review.compared_with = coded("revision_numbered", "revision {}", review.revisions.front().number);
    before = sources_of(store, review.revisions.front());
  } else if (const auto shipped = shipped_original_of(file, library)) {
    review.compared_with = coded("the_shipped", "the shipped {}", shipped->name);
    before = shipped->sources;
  }
  if (!before.empty()) {
    review.edits = edits_between(clauses_of(file.kind, before), clauses_of(file.kind, file.sources));
  }
  for (const auto& panel : panels_limited_by(file, library)) {
    if (auto found = what_if(store, panel, {}); found.runs > 0) {
      review.what_ifs.push_back(std::move(found));
    }
  }
  return review;
}

Revision approve_file(Store& store, const ControlledFile& file, const ApprovalRequest& request, const Credentials& by) {
  const auto approver = required_line(signed_by(store, by, Action::approve_file).name, "name of who decides");
  const auto standing = standing_of_file(store, file);
  const auto count = static_cast<int>(standing.revisions.size());
  if (!file.digest.starts_with(lower(request.seen)) || request.revisions_seen.value_or(count) != count) {
    throw Refusal{coded("revision_changed", "{} has changed since you looked at it.", file.name)};
  }
  if (standing.is_approved()) {
    throw Refusal{coded("approved_already", "this is revision {} already.", count)};
  }
  if (file.kind == FileKind::panel && load_kept_panel(file.sources, step_keys()).is_draft) {
    throw Refusal{coded("draft_not_approvable", "a draft cannot be approved. Check it, and take its mark off.")};
  }
  refuse_badge_within(store, request.document);
  Revision revision{file.kind,
                    file.name,
                    count + 1,
                    file.digest,
                    one_line(request.document, "document number"),
                    approver,
                    reason_for_approval(store, request.reason),
                    utc_now()};
  if (revision.document.empty() && count > 0) {
    revision.document = standing.revisions.front().document;
  }
  add_revision(store, revision, file.sources);
  return revision;
}

void set_approval_rule(Store& store, bool is_required, const std::string& reason, const Credentials& by) {
  const auto signer = signed_by(store, by, is_required ? Action::require_approvals : Action::lift_approvals);
  const ApprovalRule rule{is_required, required_line(signer.name, "name of who decides"),
                          reason_for_approval(store, reason), utc_now()};
  if (approval_rule(store).is_required != is_required) {
    add_approval_rule(store, rule);
  }
}

}  // namespace panelqc
