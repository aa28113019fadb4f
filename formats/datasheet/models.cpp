#include "formats/datasheet/models.hpp"

#include <algorithm>
#include <set>

#include "formats/datasheet/spec_tables.hpp"

namespace panelqc {
namespace {

bool is_model_name(const std::string& word) {
  return word.size() >= 6 && word.size() <= 30 && says(word, R"(^[a-z]{1,5}-?\d{2,}[a-z0-9.-]*$)") &&
         !says(word, "^(note|cie|page|fig)");
}

// For each page, the model that was last named as the subject.
std::map<int, std::string> subjects_of_pages(std::span<const PrintedLine> lines) {
  std::map<int, std::string> subjects;
  std::string subject;
  for (const auto& line : lines) {
    const auto named =
        groups_of(R"(^(?:(?:model|module|part|product) ?(?:no\.?|name|number)?|型号|型號) ?:? ?(\S+))", line.plain);
    if (!named.empty() && is_model_name(named[1])) {
      subject = named[1];
    }
    subjects[line.page] = subject;
  }
  return subjects;
}

// A group of the columns Min, Typ and Max, under the name of its model.
struct ColumnGroup {
  std::string model;
  double begin{};
  double end{};
};

std::vector<ColumnGroup> groups_under(const PrintedLine& names, const PrintedLine& heading) {
  std::vector<ColumnGroup> groups;
  for (const auto& word : heading.words) {
    if (word.text.starts_with("min")) {
      groups.push_back({.begin = word.begin - (heading.has_cells ? 0 : 3)});
    } else if (word.text.starts_with("max") && !groups.empty()) {
      groups.back().end = word.end + (heading.has_cells ? 0 : 2);
    }
  }
  std::vector<PrintedWord> models;
  std::ranges::copy_if(names.words, std::back_inserter(models),
                       [](const PrintedWord& word) { return is_model_name(word.text); });
  if (groups.size() < 2 || groups.size() != models.size()) {
    return {};
  }
  for (std::size_t at = 0; at < groups.size(); ++at) {
    groups[at].model = models[at].text;
  }
  return groups;
}

std::set<std::string> models_with_tables(std::span<const PrintedLine> lines) {
  const auto subjects = subjects_of_pages(lines);
  std::set<std::string> of_chapters;
  std::map<std::string, std::set<std::string>> of_rows;  // The models of one family begin alike.
  for (const auto& table : spec_tables(lines)) {
    for (const auto& row : table.lines) {
      if (says(row.label, "contrast|对比|對比") && !subjects.at(row.printed->page).empty()) {
        of_chapters.insert(subjects.at(row.printed->page));
      }
      for (const auto& word : row.printed->words) {
        if (row.has_values() && !row.printed->by_ocr && is_model_name(word.text)) {
          of_rows[word.text.substr(0, 5)].insert(word.text);
        }
      }
    }
  }
  auto models = of_chapters.size() > 1 ? of_chapters : std::set<std::string>{};
  for (const auto& family : of_rows) {
    if (family.second.size() > 1) {
      models.insert(family.second.begin(), family.second.end());
    }
  }
  for (std::size_t at = 1; at < lines.size(); ++at) {
    for (const auto& group : groups_under(lines[at - 1], lines[at])) {
      models.insert(group.model);
    }
  }
  return models;
}

PrintedLine without_others(PrintedLine line, std::span<const ColumnGroup> groups, const std::string& model) {
  std::erase_if(line.words, [&](const PrintedWord& word) {
    return std::ranges::any_of(groups, [&](const ColumnGroup& group) {
      return group.model != model && word.middle() >= group.begin && word.middle() <= group.end;
    });
  });
  for (double number = 0; auto& cell : line.has_cells ? std::span{line.words} : std::span<PrintedWord>{}) {
    cell.begin = cell.end = number++;
  }
  return line;
}

}  // namespace

std::vector<PrintedLine> lines_of_model(const Datasheet& sheet, const std::string& model) {
  const auto models = models_with_tables(sheet.lines);
  const auto chosen = lower(model);
  if (models.size() < 2) {
    return sheet.lines;
  }
  if (!models.contains(chosen)) {
    throw InputError{{sheet.name},
                     coded("which_model", "this datasheet is of several models. Say which one is meant: {}.",
                           upper(fmt::format("{}", fmt::join(models, ", "))))};
  }
  const auto subjects = subjects_of_pages(sheet.lines);
  const bool has_a_chapter = std::ranges::any_of(subjects, [&](const auto& page) { return page.second == chosen; });
  const auto is_other = [&](const std::string& name) { return name != chosen && models.contains(name); };
  std::vector<PrintedLine> lines;
  std::vector<ColumnGroup> groups;
  for (std::size_t at = 0; at < sheet.lines.size(); ++at) {
    const auto& line = sheet.lines[at];
    if (at > 0 && (line.page != sheet.lines[at - 1].page || says(line.plain, R"(\bmin.*\bmax)"))) {
      groups = groups_under(sheet.lines[at - 1], line);
    }
    const bool is_of_another = (has_a_chapter && is_other(subjects.at(line.page))) ||
                               (std::ranges::any_of(line.words, is_other, &PrintedWord::text) &&
                                std::ranges::count(line.words, chosen, &PrintedWord::text) == 0);
    if (auto own = without_others(line, groups, chosen); !is_of_another && !own.words.empty()) {
      lines.push_back(std::move(own));
    }
  }
  return lines;
}

}  // namespace panelqc
