#include "station/settings/inspection_plan.hpp"

#include <algorithm>

#include "core/base/encoding.hpp"
#include "formats/table/cell_numbers.hpp"
#include "metrology/sampling/sampling.hpp"
#include "sequences/plan/plan.hpp"
#include "sequences/steps/catalogue.hpp"

namespace panelqc {
namespace {

bool means_all(const Node& node) {
  const auto text = node.is_scalar() ? replace_all(lower(node.text()), " ", "") : "";
  return text == "all" || text == "100%";
}

Percent parse_aql_of_tables(const std::string& text) {
  const auto aql = parse_aql(text);
  static_cast<void>(table_plan('A', aql, Severity::normal));
  return aql;
}

ClassPlan read_sampling_rule(const Node& node) {
  ClassPlan rule{.defect_class = Node::of_text(node.key, node.key_where).choice<DefectClass>(enum_names<DefectClass>()),
                 .scheme = Scheme::all};
  if (means_all(node)) {
    return rule;
  }
  const Fields fields{node, "the sampling rule", part_shape()["sampling"]["major"].keys()};
  const auto has_just = [&](const Names& keys) {
    return node.children.size() == keys.size() &&
           std::ranges::all_of(keys, [&](auto key) { return fields.find(key) != nullptr; });
  };
  const bool of_all = fields.find("sample") != nullptr && means_all(fields.get("sample"));
  if (has_just({"accept_on_zero"})) {
    rule.scheme = Scheme::accept_on_zero;
    rule.verification = read_verification_level(fields.get("accept_on_zero"));
  } else if (has_just({"aql"})) {
    rule.scheme = Scheme::aql;
    rule.aql = fields.get("aql").parsed(parse_aql_of_tables);
  } else if (of_all && (has_just({"sample"}) || has_just({"sample", "aql"}))) {
    rule.aql = fields.find("aql") != nullptr ? fields.get("aql").parsed(parse_aql) : Percent{};
  } else if (!of_all && (has_just({"sample"}) || has_just({"sample", "accept"}))) {
    rule.scheme = Scheme::fixed;
    rule.fixed_sample = fields.get("sample").integer(1, 1'000'000);
    rule.plan.accept = fields.find("accept") != nullptr ? fields.get("accept").integer(0, rule.fixed_sample - 1) : 0;
  } else {
    node.fail_key(coded("sampling_rule_unclear",
                        "give one of aql, accept_on_zero and sample. Only a sample of a stated size has accept."));
  }
  return rule;
}

OwnSample read_own_sample(const Fields& fields, std::string sequence) {
  OwnSample own{.sequence = std::move(sequence)};
  const auto* const level = fields.find("level");
  const auto* const aql = fields.find("aql");
  const auto* const accept = fields.find("accept");
  if ((level != nullptr) == (fields.find("sample") != nullptr) ||
      (aql != nullptr && (level == nullptr || accept != nullptr))) {
    fields.node().fail(
        coded("own_sample_unclear", "give a level, with or without an aql, or else a sample of a stated size."));
  }
  if (level != nullptr) {
    own.level = level->parsed(parse_level);
  } else {
    own.fixed_sample = fields.get("sample").integer(1, 1'000'000);
  }
  own.aql = aql != nullptr ? aql->parsed(parse_aql_of_tables) : Percent{};
  own.accept = accept != nullptr ? accept->integer(0, level != nullptr ? 1000 : own.fixed_sample - 1) : 0;
  return own;
}

std::vector<OwnSample> read_own_samples(const Node& samples, const std::vector<std::string>& required) {
  std::vector<OwnSample> own;
  for (const auto& entry : samples.entries()) {
    const auto place = Node::of_text(entry.key, entry.key_where).index_in({required.begin(), required.end()});
    own.push_back(read_own_sample({entry, "the sample", part_shape()["samples"]["*"].keys()}, required[place]));
  }
  if (Lot{.sequences = required, .own_samples = own}.common_sequences().empty()) {
    samples.fail_key(coded("no_common_sequence", "at least one sequence must take the lot's own sample."));
  }
  return own;
}

class PlanReader {
public:
  PlanReader(const Source& source, const Locate& locate) : source_{&source}, locate_{&locate} {}

  [[nodiscard]] Source open(FileKind kind, const Node& name) const {
    return open_source(kind, located(kind, name), *source_);
  }

  // The standard goes into a panel file of its own, so that a lot pins it as it pins any other.
  [[nodiscard]] PanelSpec panel_with(const Node& name, const Node* standard) const {
    auto panel = load_panel(open(FileKind::panel, name));
    if (standard == nullptr) {
      return panel;
    }
    static_cast<void>(open(FileKind::standard, *standard));
    const auto quoted = [](const std::string& text) { return "'" + replace_all(text, "'", "''") + "'"; };
    return load_panel({.kind = FileKind::panel,
                       .name = source_->name + plan_panel_mark,
                       .text = fmt::format("panel: {}\nextends: {}\nstandard: {}\n", quoted(panel.name),
                                           quoted(located(FileKind::panel, name).text()), quoted(standard->text())),
                       .path = source_->path.value_or("").string() + plan_panel_mark});
  }

private:
  [[nodiscard]] Node located(FileKind kind, const Node& name) const {
    const auto path = (*locate_)(kind, name.text());
    return path == name.text() || !source_->path
               ? name
               : Node::of_text(std::filesystem::relative(path, absolute(*source_->path).parent_path()).string(),
                               name.where);
  }

  const Source* source_;
  const Locate* locate_;
};

}  // namespace

const Shape& part_shape() {
  static const std::vector<Shape> rule{
      {"aql",
       "In percent, for a plan of MIL-STD-105E. With `sample: all`, the share of the lot that may be defective."},
      {"accept_on_zero", "A verification level of MIL-STD-1916, from I to VII."},
      {"sample", "A fixed count of panels, or `all`."},
      {"accept", "How many of a fixed sample may be defective. The default is none."}};
  static const Shape shape{
      "part",
      "A part file is the inspection plan for one part from one supplier.",
      {{"part", "Your own part number. It is required."},
       {"supplier", "It is required, and must be on the settings' list if there is one."},
       {"panel", "A panel's name, or the path of its file. It is required."},
       {"sequences", "Those that the sample must pass. The default is `incoming`."},
       {"samples",
        "Sequences that only a few panels take, each under its name with a sample of its own.",
        {{"*",
          "",
          {{"level", "An inspection level, such as S-2. By itself it gives the size of the sample."},
           {"aql", "With a level, it gives a plan of MIL-STD-105E."},
           {"sample", "In place of a level, a fixed count of panels."},
           {"accept", "Without an AQL, how many may fail. The default is none."}}}}},
       {"standard", "A cosmetic standard, in place of the panel's own."},
       {"early_pass", "Whether its lots allow an early pass. The default is `false`."},
       {"allow", "The bases that its lots allow besides a full warm-up: `credited`, `shortened` or both."},
       {"level", "The inspection level for the rules that have an AQL. The default is II."},
       {"sampling",
        "A rule for at least one class of defect. The word `all` is short for `{sample: all}`.",
        {{"critical", "", Shape::each(names_of(rule))},
         {"major", "The rule for that class. `critical` and `minor` take the same.", rule},
         {"minor", "", Shape::each(names_of(rule))}}},
       {"classes", "Keys whose class is not the usual one, as in `contrast: minor`.", {{"*"}}}}};
  return shape;
}

InspectionPlan load_inspection_plan(const Source& source, const Suppliers& suppliers, const Locate& locate) {
  const auto root = parse_source(source);
  InputErrors errors;
  const Fields fields{root, "the inspection plan", part_shape().keys(), errors};
  const PlanReader reader{source, locate};
  InspectionPlan plan{.text = source.text, .file = source.name};
  errors.attempt([&] { plan.part = required_name(fields.get("part").text(), "part number"); });
  errors.attempt([&] { plan.early_pass = fields.flag("early_pass"); });
  errors.attempt([&] {
    if (const auto* bases = fields.find("allow")) {
      for (const auto& basis : bases->is_list() ? bases->items() : std::vector{*bases}) {
        plan.bases.insert(read_allowed_basis(basis));
      }
    }
  });
  errors.attempt([&] { plan.supplier = suppliers.require(fields.get("supplier")); });
  errors.attempt(
      [&] { plan.level = fields.find("level") != nullptr ? fields.get("level").parsed(parse_level) : plan.level; });
  errors.attempt([&] {
    for (const auto& entry : fields.get("sampling").entries()) {
      errors.attempt([&] { plan.rules.push_back(read_sampling_rule(entry)); });
    }
    if (fields.get("sampling").children.empty()) {
      fields.get("sampling").fail_key(coded("sampling_missing", "give a rule for at least one class of defect."));
    }
  });
  std::ranges::sort(plan.rules, {}, &ClassPlan::defect_class);
  errors.attempt([&] {
    plan.panel = reader.panel_with(fields.get("panel"), fields.find("standard"));
    const auto names =
        fields.find("sequences") != nullptr ? fields.get("sequences") : Node::of_text("incoming", root.where);
    std::vector<std::string> required;
    for (const auto& name : names.is_list() ? names.items() : std::vector{names}) {
      required.push_back(
          method_of(plan.sequences.emplace_back(reader.open(FileKind::sequence, name)), plan.panel).sequence);
    }
    if (const auto* samples = fields.find("samples")) {
      plan.own_samples = read_own_samples(*samples, required);
    }
    for (const auto& entry :
         fields.find("classes") != nullptr ? fields.get("classes").entries() : std::vector<Node>{}) {
      plan.classes[Node::of_text(entry.key, entry.key_where).identifier()] =
          entry.choice<DefectClass>(enum_names<DefectClass>());
    }
  });
  errors.throw_if_any();
  return plan;
}

Percent parse_aql(std::string_view text) {
  const auto value = parse_cell(trim(replace_all(text, "%", "")));
  if (!value || *value < 0 || *value >= 100) {
    throw InputError{coded("not_an_aql", "{} is no AQL. Write a percentage, such as 0.65.", quote(text))};
  }
  return {*value};
}

Basis read_allowed_basis(const Node& node) {
  return node.index_in({"credited", "shortened"}) == 0 ? Basis::credited : Basis::shortened;
}

Level parse_level(const std::string& text) {
  const bool lacks_dash = text.size() == 2 && is_digit(text[1]);
  return text.empty() ? Level::two : named<Level>(lacks_dash ? fmt::format("{}-{}", text[0], text[1]) : text, "level");
}

VerificationLevel read_verification_level(const Node& node) {
  const auto bare = replace_all(replace_all(replace_all(upper(node.text()), "VL", ""), "-", ""), " ", "");
  const auto level = Node::of_text(bare, node.where);
  return parse_integer(bare) ? VerificationLevel{level.integer(1, 7) - 1}
                             : level.choice<VerificationLevel>(enum_names<VerificationLevel>());
}

}  // namespace panelqc
