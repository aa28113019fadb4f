#include <algorithm>

#include <fmt/format.h>

#include "core/base/files.hpp"
#include "core/panel/panel_shape.hpp"
#include "instruments/bench/bench_shape.hpp"
#include "reports/json/json_parts.hpp"
#include "sequences/plan/parameters.hpp"
#include "sequences/plan/syntax.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/output.hpp"
#include "station/settings/inspection_plan.hpp"

namespace panelqc {
namespace {

// Draft 7. `properties` says nothing of a value that is no map, so a short form such as `wait: 2 s` passes.
Json schema_of(const Shape& shape, int depth = 0) {
  if (depth > 1 && holds_steps(shape.name)) {
    return {{"$ref", "#/properties/steps"}};
  }
  auto schema = Json::object();
  for (const auto& child : shape.children) {
    const std::string name{child.name};
    auto& place = name == "*" ? schema["additionalProperties"]
                              : schema[name.starts_with('^') ? "patternProperties" : "properties"][name];
    place = schema_of(child, depth + 1);
  }
  if (!shape.children.empty() && !schema.contains("additionalProperties")) {
    schema["additionalProperties"] = false;
  }
  if (!shape.meaning.empty()) {
    schema["description"] = shape.meaning;
  }
  if (!shape.choices.empty()) {
    // Text with a dollar sign is a parameter, and a driver can be a file.
    const Json other{{"type", "string"}, {"pattern", shape.name == "driver" ? "\\.|^example-" : "\\$"}};
    schema["anyOf"] = {Json{{"enum", shape.choices}}, other, Json{{"type", "object"}}};
  }
  if (shape.is_list) {
    const auto item = schema;
    schema = shape.choices.empty() ? item : Json{{"type", "array"}};
    schema["items"] = item;
  }
  return schema;
}

Shape panel_shape_with_keys() {
  auto shape = panel_shape();
  auto names = names_of(step_keys().keys());
  std::ranges::transform(step_keys().families(), std::back_inserter(names), &KeyFamily::names);
  auto& limits = *std::ranges::find(shape.children, "limits", &Shape::name);
  limits.children = Shape::each(names, limits["*"].children);
  return shape;
}

Json whole_schema(const Shape& shape) {
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
              {"title", fmt::format("A {} file of panelqc", shape.name)},
              {"type", "object"},
              {"required", Names{shape.name}}};
  schema.update(schema_of(shape));
  if (shape.name == "panel") {
    auto& limits = schema["properties"]["limits"];
    limits["additionalProperties"] = limits["properties"]["contrast"];
    limits["additionalProperties"].update({{"type", "object"}, {"required", Names{"unit"}}});
  }
  return schema;
}

class SchemaCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("KIND", &kind_, "Only this one", {.choices = {"panel", "sequence", "bench", "standard", "part"}});
    flags.output("A folder to write them into");
  }

  Exit run(const Context& context) override {
    auto all = Json::object();
    std::vector<std::filesystem::path> written;
    const auto panel = panel_shape_with_keys();
    for (const auto* shape : {&panel, &sequence_shape(), &bench_shape(), &standard_shape(), &part_shape()}) {
      const std::string name{shape->name};
      if (kind_.empty() || kind_ == name) {
        all[name] = whole_schema(*shape);
      }
      if (all.contains(name) && !context.output.empty()) {
        write_file(written.emplace_back(std::filesystem::path{context.output} / (name + ".schema.json")),
                   dump(all[name]) + "\n");
      }
    }
    print(written.empty() ? dump(kind_.empty() ? all : all.front()) + "\n" : paths_text(written, context.json));
    return Exit::pass;
  }

private:
  std::string kind_;
};

}  // namespace

CommandKind schema_command() {
  return {"schema", "Print JSON Schemas of the YAML files, for an editor", std::make_shared<SchemaCommand>()};
}

}  // namespace panelqc
