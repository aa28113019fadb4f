#include "formats/datasheet/draft.hpp"

#include <algorithm>
#include <filesystem>

#include "core/panel/panel_shape.hpp"
#include "formats/datasheet/drafting.hpp"
#include "formats/datasheet/models.hpp"

namespace panelqc {
namespace {

// Empty where there is no doubt.
Message doubt_about(const Key& key, const Limit& limit) {
  const auto is_real = [&](std::optional<double> bound) { return !bound || key.real.holds(*bound); };
  if ((limit.typ && !limit.holds(*limit.typ)) || (limit.max && limit.min > limit.max)) {
    return coded("draft_out_of_order", "its minimum, typical and maximum are not in that order");
  }
  if (!is_real(limit.typ) || !is_real(limit.max) || (!is_real(limit.min) && limit.min != 0.0)) {
    return coded("draft_not_real", "no real panel has such a value of {}", key.name);
  }
  if (!limit.typ && !(limit.min && limit.max) && key.better != (limit.min ? Better::more : Better::less) &&
      key.nature == Nature::optical) {
    return coded("draft_lone_value", "its one value may have slipped into another column");
  }
  return {};
}

class Drafter {
public:
  Drafter(Draft& draft, const KeyCatalogue& keys) : draft_{&draft}, keys_{&keys} {}

  void add_limit(const Candidate& candidate) {
    PanelSpec panel;
    if (const auto form = candidate.method.find("uniformity"); form != candidate.method.end()) {
      panel.method.uniformity =
          Node::of_text(form->second, {}).choice<UniformityForm>(panel_shape()["method"]["uniformity"].choices);
    }
    const auto key = keys_->find(candidate.key, panel);
    if (!key) {
      return leave_out(candidate, coded("draft_row_unknown", "it is no row that panelqc knows"));
    }
    if (key->points > 0 && !panel.has_layout(key->points)) {
      return leave_out(candidate, coded("draft_layout_unknown", "only the drawing says where its points are"));
    }
    const auto converted = [&](std::optional<double> bound) {
      return bound ? std::optional{convert(*bound, candidate.unit, key->unit)} : bound;
    };
    const Limit limit{converted(candidate.limit.min), converted(candidate.limit.typ), converted(candidate.limit.max)};
    if (const auto doubt = doubt_about(*key, limit); !doubt.empty()) {
      return leave_out(candidate, doubt);
    }
    for (const auto& [name, value] : candidate.method) {
      if (draft_->fields.try_emplace("method." + name, DraftedField{value, candidate.from}).first->second.value !=
          value) {
        return leave_out(candidate, coded("draft_other_method", "another row has another {}", name));
      }
    }
    draft_->limits.push_back({*key, limit, candidate.from});
  }

private:
  void leave_out(const Candidate& candidate, const Message& why) { draft_->left_out.push_back({candidate.from, why}); }

  Draft* draft_;
  const KeyCatalogue* keys_;
};

std::vector<Candidate> candidates_in_tables(std::span<const PrintedLine> lines, const SheetFacts& facts, Draft& draft) {
  std::vector<Candidate> candidates;
  for (const auto& table : spec_tables(lines)) {
    TableReading reading{table, facts};
    for (const auto read :
         {read_colours, read_supplies, read_timings, read_outline, read_labelled_rows, read_viewing_angles}) {
      read(reading);
    }
    for (auto& row : reading.rows) {
      if (!row.is_taken && !table.is_absolute) {
        reading.leave_out(row, coded("draft_row_unknown", "it is no row that panelqc knows"));
      }
    }
    std::ranges::move(reading.candidates, std::back_inserter(candidates));
    std::ranges::move(reading.left_out, std::back_inserter(draft.left_out));
  }
  return candidates;
}

// A table says more than a summary does.
void add_unless_in_a_table(std::vector<Candidate> of_prose, std::vector<Candidate>& all) {
  std::erase_if(of_prose, [&](const Candidate& one) { return std::ranges::count(all, one.key, &Candidate::key) > 0; });
  std::ranges::move(of_prose, std::back_inserter(all));
}

// Keeps one of each key on which the sheet agrees with itself.
std::vector<Candidate> undisputed(const std::vector<Candidate>& all, Draft& draft) {
  std::vector<Candidate> kept;
  for (const auto& candidate : all) {
    const auto differs = [&](const Candidate& other) {
      return other.key == candidate.key && (other.limit != candidate.limit || other.unit != candidate.unit);
    };
    if (std::ranges::any_of(all, differs)) {
      draft.left_out.push_back(
          {candidate.from,
           coded("draft_stated_twice", "the datasheet has another value for {} elsewhere", candidate.key)});
    } else if (std::ranges::count(kept, candidate.key, &Candidate::key) == 0) {
      kept.push_back(candidate);
    }
  }
  return kept;
}

}  // namespace

std::string limit_yaml(const Limit& limit, Unit unit) {
  std::vector<std::string> bounds;
  for (const auto& [name, bound] : {std::pair{"min", limit.min}, {"typ", limit.typ}, {"max", limit.max}}) {
    if (bound) {
      bounds.push_back(fmt::format("{}: {}", name, with_unit(fmt::format("{:.10g}", *bound), symbol(unit))));
    }
  }
  return fmt::format("{}", fmt::join(bounds, ", "));
}

Draft draft_panel(const Datasheet& sheet, const KeyCatalogue& keys, const std::string& model) {
  const auto lines = lines_of_model(sheet, model);
  Draft draft{.name = model.empty() ? std::filesystem::path{sheet.name}.stem().string() : model,
              .left_out = sheet.unread};
  const auto prose = with_tall_rows_joined(lines);
  const auto facts = read_general_facts(prose, draft);
  auto candidates = candidates_in_tables(lines, facts, draft);
  add_unless_in_a_table(outline_in_prose(prose, facts), candidates);
  add_unless_in_a_table(ratings_in_prose(lines), candidates);
  Drafter drafter{draft, keys};
  Agreed of_other_sections;
  for (const auto& candidate : undisputed(candidates, draft)) {
    if (contains(candidate.key, ".")) {
      of_other_sections[candidate.key] = candidate;
    } else {
      drafter.add_limit(candidate);
    }
  }
  draft_supplies(of_other_sections, facts, draft);
  draft_timings(of_other_sections, facts, draft);
  if (draft.limits.empty() && !draft.pixels) {
    const auto nothing =
        coded("no_table_of_limits", "no table of a panel's limits was found here, by its text or by OCR");
    throw InputError{{sheet.name},
                     coded("datasheet_gives_nothing", "{}. You can type the file yourself.",
                           sheet.unread.empty() ? nothing : sheet.unread.front().why)};
  }
  std::ranges::stable_sort(draft.left_out, {}, [](const LeftOutRow& row) { return row.from.page; });
  return draft;
}

}  // namespace panelqc
