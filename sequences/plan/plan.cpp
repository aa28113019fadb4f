#include "sequences/plan/plan.hpp"

#include <algorithm>
#include <cmath>

#include <boost/uuid/name_generator_sha1.hpp>
#include <boost/uuid/uuid_io.hpp>
#include <fmt/format.h>

#include "sequences/plan/includes.hpp"
#include "sequences/plan/other_limits.hpp"
#include "sequences/plan/planner.hpp"
#include "sequences/plan/station_facts.hpp"
#include "sequences/plan/syntax.hpp"
#include "sequences/step/fit.hpp"
#include "sequences/steps/climate/climate_test.hpp"

namespace panelqc {
namespace {

constexpr double most_steps_run = 1e7;  // This limit counts each round of a repeat.
constexpr std::size_t steps_made_uncounted = 5000;

// What a step inherits from around it.
struct Context {
  std::vector<const SequenceFile*> files;  // The chain of includes, innermost last.
  std::shared_ptr<const Parameters> parameters{std::make_shared<Parameters>()};
  Policy policy;
  double copies{1};
  double repeats{1};
};

// To go on after such an error would take as long as the limit is meant to prevent.
bool is_past_a_limit(const InputError& error) {
  const auto& code = error.cause().code;
  return code.starts_with("too_many_") || code == "includes_too_deep" || code == "include_cycle";
}

class Compiler {
public:
  enum class Depth { method_only, steps };

  Compiler(Plan& plan, const Parameters& overrides, Depth depth)
      : depth_{depth},
        plan_{&plan},
        overrides_{&overrides},
        planning_{plan.panel, plan.bench, expressions_, {{"max_level", Unit::none}}} {
    declare_facts(plan.stretch, planning_);
  }

  void compile_station_steps(const Node& steps) {
    const auto& bench_file = files_.add_first({plan_->bench.sources.front(), {}});
    counted_ = true;
    add_steps(steps, {.files = {&bench_file}, .policy = {.on_fail = OnFail::stop}}, plan_->items);
    errors_.throw_if_any();
    std::transform(std::next(files_.all().begin()), files_.all().end(), std::back_inserter(plan_->sources),
                   std::mem_fn(&SequenceFile::source));
    plan_->sources.insert(plan_->sources.end(), named_files_.begin(), named_files_.end());
  }

  void compile(const Source& sequence) {
    const auto& file = files_.add_first({sequence, parse_source(sequence)});
    add_file(file, {}, {}, plan_->items);
    errors_.throw_if_any();
    plan_->sequence = file.root.find("sequence")->text();
    for (const auto& [name, value] : *overrides_) {
      if (!declared_parameters_.contains(name)) {
        value.fail(coded("parameter_not_declared", "this sequence has no parameter {}. {}", quote(name),
                         suggest(name, {declared_parameters_.begin(), declared_parameters_.end()})));
      }
      plan_->parameters[name] = value.scalar;
    }
    for (const auto& used : files_.all()) {
      plan_->sources.push_back(used.source);
      method_ += canonical_text(used.root);
    }
    for (const auto& named : named_files_) {
      plan_->sources.push_back(named);
      method_ += named.text;
    }
    const boost::uuids::name_generator_sha1 fingerprint{boost::uuids::uuid{}};
    plan_->method = to_string(fingerprint(method_ + plan_->panel.content));
    plan_->panel_file = to_string(fingerprint(plan_->panel.content));
    std::vector<PlanItem> last;
    add_other_limits(plan_->items, last);
    std::ranges::move(last, std::back_inserter(plan_->items));
    std::erase_if(plan_->omissions, [this](const Note& note) { return plan_->yields.contains(note.subject); });
    if (!has_sure_lit_ && plan_->roles.contains(Role::meter)) {
      add_lit(plan_->items);
    }
  }

private:
  // Without it a dark panel would be the station's ERROR, and only after the warm-up.
  void add_lit(std::vector<PlanItem>& items) {
    for (auto item = items.begin(); item != items.end(); ++item) {
      add_lit(item->body);
      add_lit(item->otherwise);
      if (item->step.changes == Changes::power) {
        const Node no_arguments;
        item = items.insert(
            item + 1, {.step = step_kind("lit").make({no_arguments, "lit", {}}, planning_), .policy = item->policy});
        item->is_guard = true;
        plan_->yields.emplace("lit", "lit");
      }
    }
  }

  // What the bench cannot do is left out, with the reason.
  std::vector<PlanItem> steps_for(const PlanItem& item, std::vector<PlanItem>& last) {
    std::vector<PlanItem> steps;
    for (const auto& [written, keys, cycles_power] : missing_steps(*plan_, item.other_limits.value())) {
      try {
        add_item(written, {.policy = item.policy}, cycles_power ? last : steps);
      } catch (const InputError& error) {
        for (const auto& key : keys) {
          plan_->omissions.push_back({NoteKind::not_measured, key, error.cause()});
        }
      }
    }
    return steps;
  }

  // Only now is it known what the rest of the sequence judges.
  void add_other_limits(std::vector<PlanItem>& items, std::vector<PlanItem>& last) {
    for (std::ptrdiff_t at = 0; at < std::ssize(items); ++at) {
      add_other_limits(items[at].body, last);
      add_other_limits(items[at].otherwise, last);
      if (items[at].other_limits) {
        auto steps = steps_for(std::exchange(items[at], {}), last);
        items.insert(items.begin() + at, std::move_iterator{steps.begin()}, std::move_iterator{steps.end()});
      }
    }
    // Neither what they replace nor a loop around nothing is a step.
    std::erase_if(items, [](const PlanItem& item) {
      return !item.step.run && !item.steer && item.body.empty() && item.stress.empty();
    });
  }

  // A parameter comes from `with`, or else the command line, or else the including file, or else its default.
  void add_file(const SequenceFile& file, Context context, const Node& with, std::vector<PlanItem>& items) {
    const Fields fields{file.root, "the sequence", sequence_shape().keys()};
    if (const auto* order = fields.find("order")) {
      plan_->order = std::max(plan_->order, order->choice<Order>(sequence_shape()["order"].choices));
    }
    plan_->decision = std::max(plan_->decision, read_decision(fields));
    const auto own = std::make_shared<Parameters>();
    const auto outer = std::exchange(context.parameters, own);
    const auto* defaults = fields.find("params");
    Names names;
    for (const auto& entry : defaults != nullptr ? defaults->entries() : no_nodes_) {
      const auto name = Node::of_text(entry.key, entry.key_where).identifier();
      const auto* value = with.find(name);
      if (value == nullptr && overrides_->contains(name)) {
        value = &overrides_->at(name);
      }
      if (value == nullptr && outer->contains(name)) {
        value = &outer->at(name);
      }
      expansion_.add(value != nullptr ? *value : entry, entry);
      (*own)[name] = value != nullptr ? *value : entry;
      declared_parameters_.insert(name);
      names.emplace_back(entry.key);
    }
    const Fields given{with, "the parameters of " + file.source.name, names};
    context.files.push_back(&file);
    context.policy = read_policy(file.root, context.policy);
    add_steps(fields.get("steps"), context, items);
  }

  void add_steps(const Node& steps, const Context& context, std::vector<PlanItem>& items) {
    const double copies = context.copies * static_cast<double>(steps.items().size());
    steps_seen_ += steps.children.size();
    if (copies > most_steps || steps_seen_ > most_steps) {
      steps.fail(coded("too_many_steps", "written out, this sequence is over the limit of {} steps.", most_steps));
    }
    // Making steps costs far more than counting them, so a sequence that multiplies is first walked to its end.
    const bool multiplies = context.files.size() > 1 || context.copies > 1;
    if (depth_ == Depth::steps && multiplies && steps_seen_ > steps_made_uncounted && !std::exchange(counted_, true)) {
      Plan scratch;
      Compiler{scratch, *overrides_, Depth::method_only}.add_file(files_.all().front(), {}, {}, scratch.items);
    }
    if (copies * context.repeats > most_steps_run) {
      steps.fail(
          coded("too_many_repeats", "these steps would run more than the limit of {:.0f} times.", most_steps_run));
    }
    items.reserve(items.empty() && depth_ == Depth::steps ? steps.children.size() : 0);
    for (const auto& item : steps.items()) {
      expansion_.add(item, item);
      try {
        add_item(substitute(item, *context.parameters, expansion_), context, items);
      } catch (const InputError& error) {
        if (is_past_a_limit(error) || errors_.is_full()) {
          throw;
        }
        errors_.add(error);
        assume_done(item);
      }
    }
  }

  // Otherwise each later step that builds on a faulty one would be an error of its own.
  void assume_done(const Node& item) {
    if (same_ignoring_case(item.scalar, "power_on") || same_ignoring_case(item.key, "power_on")) {
      planning_.is_powered = true;
    }
    if (same_ignoring_case(item.key, "name") || same_ignoring_case(item.key, "key")) {
      planning_.declared.try_emplace(lower(item.scalar));
    }
    for (const auto& child : item.children) {
      if (same_ignoring_case(item.key, "yields")) {
        planning_.declared.try_emplace(lower(child.key));
      }
      assume_done(child);
    }
  }

  void add_item(const Node& item, Context context, std::vector<PlanItem>& items) {
    auto call = read_call(item);
    call.name.key = "step";
    const auto& kind = kinds_[call.name.index_in(kind_names_)];
    const auto arguments = as_map(std::move(call.arguments), kind);
    const Fields fields{arguments, "the step " + quote(kind.name), sequence_shape()["steps"][kind.name].keys()};
    context.policy = read_policy(arguments, item.is_map() ? read_policy(item, context.policy) : context.policy);

    planning_.file = context.files.empty() ? nullptr : &context.files.back()->source;
    if (planning_.stretch != Stretch::sequence && !kind.serves_station) {
      call.name.fail(
          coded("not_a_station_step", "{} belongs in a sequence. Before and after it, the panel is off.", kind.name));
    }

    if (kind.name == "repeat") {
      PlanItem repeated{.times = fields.get("times").integer(1, static_cast<int>(most_steps_run))};
      context.repeats *= repeated.times;
      add_steps(fields.get("steps"), context, repeated.body);
      items.push_back(std::move(repeated));
    } else if (kind.name == "for_each") {
      add_each(fields, context, items);
    } else if (kind.name == "if") {
      items.push_back(branch(fields, context));
    } else if (kind.name == "while") {
      items.push_back(loop(fields, context));
    } else if (kind.name == "search") {
      items.push_back(search(fields, context));
    } else if (kind.name == "endure") {
      items.push_back(endurance(fields, context));
    } else if (kind.name == "climate_test") {
      items.push_back(climate_test(call.name, fields, context));
    } else if (kind.name == "include") {
      const auto* with = fields.find("with");
      add_file(files_.included(fields.get("file"), context.files), context, with != nullptr ? *with : Node{}, items);
    } else {
      add_step_if_it_can_be_done(kind, call.name, fields, context, items);
    }
    if (!kind.states_its_arguments && kind.name != "include") {
      method_ += canonical_text(arguments);
    }
  }

  // A fault in the word itself does not keep the steps inside it from being checked.
  void set_steering(PlanItem& item, const std::function<Steering()>& make) {
    if (depth_ == Depth::steps) {
      errors_.attempt([&] { item.steer = make(); });
    }
  }

  // Returns what is known after those steps, and leaves what is known as it was before them.
  PlanningContext add_branch(const Node* steps, const Context& context, std::vector<PlanItem>& items) {
    const auto before = planning_;
    if (steps != nullptr) {
      ++branches_;
      add_steps(*steps, context, items);
      --branches_;
    }
    auto after = planning_;
    planning_.declared = before.declared;
    planning_.texts = before.texts;
    planning_.is_powered = before.is_powered;
    return after;
  }

  // Later steps can count only on what both branches do.
  PlanItem branch(const Fields& fields, const Context& context) {
    PlanItem item{.step = {.title = "if"}};
    set_steering(item, [&] { return branch_on({fields.get("when"), planning_}); });
    const auto one = add_branch(&fields.get("then"), context, item.body);
    const auto other = add_branch(fields.find("else"), context, item.otherwise);
    planning_.declared = one.declared;
    planning_.texts = one.texts;
    std::erase_if(planning_.declared, [&](const auto& entry) { return !other.declared.contains(entry.first); });
    std::erase_if(planning_.texts, [&](const auto& entry) { return !other.texts.contains(entry.first); });
    for (auto& [name, unit] : planning_.declared) {
      if (unit != other.declared.at(name)) {
        unit.reset();
      }
    }
    planning_.is_powered = one.is_powered && other.is_powered;
    return item;
  }

  PlanItem loop(const Fields& fields, Context context) {
    PlanItem item{.step = {.title = "while"}};
    const int most_rounds = fields.get("at_most").integer(1, static_cast<int>(most_steps_run));
    set_steering(item, [&] { return loop_while({fields.get("when"), planning_}, most_rounds); });
    context.repeats *= most_rounds;
    static_cast<void>(add_branch(&fields.get("steps"), context, item.body));
    return item;
  }

  [[nodiscard]] bool gives_cosmetic_keys(const std::vector<PlanItem>& items) const {
    const auto is_cosmetic = [&](const std::string& key) {
      return plan_->panel.key(key).value_or(Key{}).nature == Nature::cosmetic;
    };
    return std::ranges::any_of(items, [&](const PlanItem& item) {
      return std::ranges::any_of(item.step.yields, is_cosmetic) || gives_cosmetic_keys(item.body) ||
             gives_cosmetic_keys(item.otherwise);
    });
  }

  PlanItem search(const Fields& fields, Context context) {
    const SearchRange range{fields};
    PlanItem item{.step = {.title = "search " + range.name}};
    planning_.declared[range.name] = range.unit;
    context.repeats *= range.most_rounds();
    add_steps(fields.get("steps"), context, item.body);
    if (gives_cosmetic_keys(item.body)) {
      fields.node().fail(
          coded("search_for_defects", "a search forgets what its trials find, so it cannot look for defects."));
    }
    set_steering(item, [&] { return search_over(range, fields, planning_); });
    return item;
  }

  void add_each(const Fields& fields, Context context, std::vector<PlanItem>& items) {
    const auto name = fields.get("name").identifier();
    const auto values = values_of(fields.get("in"));
    for (const auto& inherited : *context.parameters) {
      expansion_.add(inherited.second, fields.node());
    }
    const auto own = std::make_shared<Parameters>(*context.parameters);
    context.parameters = own;
    context.copies *= static_cast<double>(values.size());
    for (const auto& value : values) {
      expansion_.add(value, value);
      (*own)[name] = value;
      add_steps(fields.get("steps"), context, items);
    }
  }

  // A method that the datasheet does not limit never keeps a panel from being tested.
  void add_step_if_it_can_be_done(const StepKind& kind, const Node& name, const Fields& fields, const Context& context,
                                  std::vector<PlanItem>& items) {
    try {
      add_step(kind, name, fields, context, items);
    } catch (const InputError& error) {
      const auto is_its_limit = [&](const PanelLimit& row) { return row.key.step == kind.name && row.limit.bounded(); };
      if (!kind.only_informs || !is_beyond_the_bench(error) || std::ranges::any_of(plan_->panel.limits, is_its_limit)) {
        throw;
      }
      for (const auto& key : kind.keys) {
        plan_->omissions.push_back({NoteKind::not_measured, key.name, error.cause()});
      }
    }
  }

  void add_step(const StepKind& kind, const Node& name, const Fields& fields, const Context& context,
                std::vector<PlanItem>& items) {
    for (auto& file : kind.files != nullptr ? kind.files(fields, *planning_.file) : std::vector<Source>{}) {
      if (std::ranges::count(named_files_, file.name, &Source::name) == 0) {
        named_files_.push_back(std::move(file));
      }
    }
    if (depth_ == Depth::method_only) {
      return;
    }
    if (kind.name == "other_limits") {
      admit({.title = "other_limits"}, name, context);
      items.push_back({.policy = context.policy, .other_limits = fields.node()});
      return;
    }
    auto step = kind.make(fields, planning_);
    plan_->proves_bench = plan_->proves_bench || kind.name == "prove";
    // The meter is what tells whether the room is dark, and whether the panel still lights on another rail.
    if ((step.needs == Needs::warm_panel || step.changes == Changes::drive) &&
        plan_->bench.find(Role::meter) != nullptr && plan_->bench.probe_at({})) {
      plan_->roles.insert({Role::meter, Role::stage, Role::tilt});
    }
    admit(step, name, context);
    items.push_back({.step = std::move(step), .policy = context.policy});
  }

  void require_first_endurance(const Fields& fields, const Context& context) const {
    if (plan_->endurance.of > 0 || context.repeats > 1 || branches_ > 0) {
      fields.node().fail(
          coded("endures_twice", "a sequence can endure only once, so that an interrupted run knows where to go on."));
    }
  }

  // Days of work should not end at one lost reply, so its own steps have the most retries.
  PlanItem climate_test(const Node& name, const Fields& fields, Context context) {
    constexpr Policy patient{.retries = 5};
    require_first_endurance(fields, context);
    const auto [rounds, unit, recovery, round] = plan_climate_test(fields, plan_->panel);
    plan_->endurance = {.of = rounds, .unit = unit};
    PlanItem item{.times = rounds,
                  .body = {{.step = recovery, .policy = patient}},
                  .stress = {{.step = round, .policy = patient}},
                  .check_every = rounds,
                  .stays_in_stress = true};
    context.repeats = 2;
    add_steps(fields.get("steps"), context, item.body);
    if (depth_ == Depth::steps) {
      admit(recovery, name, {});
      admit(round, name, {.repeats = static_cast<double>(rounds)});
    }
    return item;
  }

  PlanItem endurance(const Fields& fields, Context context) {
    require_first_endurance(fields, context);
    PlanItem item{.times = fields.get("times").integer(1, static_cast<int>(most_steps_run))};
    item.check_every = fields.get("check_every").integer(1, static_cast<int>(most_steps_run));
    plan_->endurance = {.of = item.times, .unit = fields.text_or("unit", "rounds")};
    context.repeats = 1 + std::ceil(1.0 * item.times / item.check_every);
    add_steps(fields.get("steps"), context, item.body);
    context.repeats = item.times;
    add_steps(fields.get("stress"), context, item.stress);
    return item;
  }

  void admit(const Step& step, const Node& name, const Context& context) {
    if (step.needs != Needs::nothing && !planning_.is_powered) {
      name.fail(coded("needs_power", "{} needs the panel on. Put power_on before it.", step.title));
    }
    check_step_fits(step, name.where, plan_->panel, plan_->bench);
    if (step.changes == Changes::power) {
      check_power_fits(name.where, plan_->panel, plan_->bench);
      plan_->powers_panel = planning_.is_powered = true;
    }
    plan_->roles.insert(step.roles.begin(), step.roles.end());
    plan_->instruments.insert(step.instruments.begin(), step.instruments.end());
    if (!step.points.empty()) {
      plan_->roles.insert({Role::stage, Role::tilt});
    }
    for (const auto& key : step.yields) {
      const auto known = plan_->panel.key(key);
      planning_.declared.try_emplace(key, known ? known->unit : Unit::none);
      plan_->yields.emplace(key, step.title);
      has_sure_lit_ = has_sure_lit_ || (key == "lit" && branches_ == 0);
    }
    plan_->omissions.insert(plan_->omissions.end(), step.omissions.begin(), step.omissions.end());
    plan_->deviations.insert(plan_->deviations.end(), step.deviations.begin(), step.deviations.end());
    plan_->estimate += step.estimate * context.repeats;
    room_may_change_ = room_may_change_ || (step.changes == Changes::room && plan_->powers_panel);
    std::ranges::for_each(step.patterns, std::bind_front(&Compiler::expect_to_read, this));
    for (const auto& shot : step.shots) {
      expect_to_read(shot.pattern);
    }
  }

  void expect_to_read(const Pattern& pattern) {
    constexpr std::size_t most_patterns = 16;
    auto& patterns = plan_->patterns;
    if (!room_may_change_ && pattern.is_plain() && patterns.size() < most_patterns &&
        std::ranges::count(patterns, pattern) == 0) {
      patterns.push_back(pattern);
    }
  }

  Depth depth_;
  Plan* plan_;
  const Parameters* overrides_;
  Expressions expressions_;
  PlanningContext planning_;
  const std::vector<StepKind>& kinds_{sequence_words()};
  const Names kind_names_{names_of(kinds_)};
  SequenceFiles files_;
  std::vector<Source> named_files_;  // Programs and labels.
  InputErrors errors_;
  int branches_{};  // How many the step in hand stands in.
  bool has_sure_lit_{};
  Expansion expansion_;
  std::set<std::string> declared_parameters_;
  std::size_t steps_seen_{};
  bool counted_{};
  std::string method_;
  bool room_may_change_{};
  const std::vector<Node> no_nodes_;
};

void collect_warm_ups(const std::vector<PlanItem>& items, std::vector<WarmUpRule>& rules) {
  for (const auto& item : items) {
    if (item.step.warm_up) {
      rules.push_back(*item.step.warm_up);
    }
    collect_warm_ups(item.body, rules);
    collect_warm_ups(item.stress, rules);
    collect_warm_ups(item.otherwise, rules);
  }
}

// A method's fingerprint leaves the length of a warm-up out, so a parameter can cut it and still count for a lot.
bool cuts_warm_up(const Plan& plan, const Source& sequence) {
  std::vector<WarmUpRule> rules;
  collect_warm_ups(plan.items, rules);
  const auto is_short = [&](const WarmUpRule& rule) { return rule.is_shorter_than({plan.panel.method.warm_up}); };
  if (std::ranges::none_of(rules, is_short)) {
    return false;
  }
  Plan as_written{.panel = plan.panel, .bench = plan.bench};
  try {
    Compiler{as_written, {}, Compiler::Depth::steps}.compile(sequence);
  } catch (const InputError&) {
    return true;
  }
  std::vector<WarmUpRule> written;
  collect_warm_ups(as_written.items, written);
  return !std::ranges::equal(rules, written, [&](const WarmUpRule& rule, const WarmUpRule& usual) {
    return !is_short(rule) || !rule.is_shorter_than(usual);
  });
}

std::shared_ptr<const Plan> station_plan(Stretch stretch, const Plan& whole) {
  const auto& steps = stretch == Stretch::before ? whole.bench.before : whole.bench.after;
  if (steps.is_null() || whole.bench.pretence != Pretence::none) {
    return nullptr;
  }
  const auto plan = std::make_shared<Plan>(Plan{.panel = whole.panel, .bench = whole.bench, .stretch = stretch});
  const Parameters none;
  Compiler{*plan, none, Compiler::Depth::steps}.compile_station_steps(steps);
  return plan;
}

}  // namespace

LotMethod method_of(const Source& sequence, const PanelSpec& panel) {
  Plan plan{.panel = panel};
  Compiler{plan, {}, Compiler::Depth::method_only}.compile(sequence);
  plan.sources.insert(plan.sources.end(), panel.sources.begin(), panel.sources.end());
  return {plan.sequence, plan.method, plan.sources};
}

Plan make_plan(const Source& sequence, PanelSpec panel, Bench bench, const Parameters& overrides, Order order) {
  Plan plan{.panel = std::move(panel), .bench = std::move(bench), .order = order};
  plan.decision = std::max(plan.panel.decision, plan.bench.decision);
  InputErrors errors;
  errors.attempt([&] { Compiler{plan, overrides, Compiler::Depth::steps}.compile(sequence); });
  errors.attempt([&] { plan.before = station_plan(Stretch::before, plan); });
  errors.attempt([&] { plan.after = station_plan(Stretch::after, plan); });
  errors.throw_if_any();
  if (plan.proves_bench) {
    plan.decision = Decision::simple;  // A guard band protects a panel's buyer, and says nothing of a bench.
  }
  plan.cuts_warm_up = !overrides.empty() && cuts_warm_up(plan, sequence);
  if (plan.order == Order::planned) {
    reorder(plan.items, plan.panel, plan.bench);
  }
  plan.sources.insert(plan.sources.end(), plan.panel.sources.begin(), plan.panel.sources.end());
  plan.sources.insert(plan.sources.end(), plan.bench.sources.begin(), plan.bench.sources.end());
  for (const auto& station : {plan.before, plan.after}) {
    if (station) {
      plan.sources.insert(plan.sources.end(), station->sources.begin(), station->sources.end());
    }
  }
  return plan;
}

}  // namespace panelqc
