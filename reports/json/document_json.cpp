#include "reports/json/document_json.hpp"

namespace panelqc {
namespace {

Json facts_json(const std::vector<Fact>& facts) {
  return array_of(facts, [](const Fact& fact) { return Json{{"name", fact.name.text}, {"text", fact.text}}; });
}

Json section_json(const Section& section) {
  const auto cells = [](const Table::Row& row) {
    return array_of(row.cells, [](const Table::Cell& cell) {
      return cell.small.empty() ? cell.text.text : fmt::format("{} ({})", cell.text, cell.small);
    });
  };
  const auto chart = [](const Drawing& drawing) {
    return Json{{"title", drawing.title.text}, {"svg", to_svg(drawing)}, {"caption", drawing.caption.text}};
  };
  return {{"heading", section.heading.text},
          {"columns", array_of(section.table.columns, [](const Table::Column& column) { return column.heading.text; })},
          {"rows", array_of(section.table.rows, cells)},
          {"stands_out",
           array_of(section.table.rows, [](const Table::Row& row) { return row.judgement == Judgement::fail; })},
          {"facts", facts_json(section.facts)},
          {"charts", array_of(section.charts, chart)},
          {"hint", section.hint.text}};
}

}  // namespace

Json json_of(const Document& document) {
  return {{"summary", document.summary.text},
          {"remarks", facts_json(document.remarks)},
          {"identity", facts_json(document.identity)},
          {"sections", array_of(document.sections, section_json)}};
}

}  // namespace panelqc
