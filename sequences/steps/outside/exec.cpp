#include <algorithm>
#include <cmath>

#include <nlohmann/json.hpp>

#include "sequences/steps/common/own_key.hpp"
#include "sequences/steps/outside/requests.hpp"
#include "sequences/steps/steps.hpp"

// docs/test-engineer/programs.md has the protocol.
namespace panelqc {
namespace {

constexpr int protocol_version = 1;

struct ProgramStep {
  Program program;
  Seconds timeout{};
  Stretch stretch{};
  bool closes_input{};
  std::vector<OwnKey> keys;
  std::vector<std::string> texts;
};

std::string first_line(const Workbench& work) {
  nlohmann::json json{{"protocol", protocol_version}, {"variables", work.variables}};
  for (const auto& [name, text] : work.docket.texts) {
    json[name] = text.empty() ? nlohmann::json() : nlohmann::json(text);
  }
  for (const auto& [name, text] : work.texts) {
    if (!work.docket.texts.contains(name)) {
      json["variables"][name] = text;
    }
  }
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

// One run of the program, from its start to its end. Its values count only once it has ended well.
class Conversation {
public:
  Conversation(const ProgramStep& step, Workbench& work)
      : step_{&step},
        work_{&work},
        requests_{step.program, step.stretch, work},
        wire_{work.equipment.wire_to(
            "exec", ProgramAddress{.program = step.program, .is_a_step = true, .closes_input = step.closes_input})} {}

  Findings hold() {
    wire_->open(deadline(), work_->stop);
    say(first_line(*work_));
    while (const auto line = next_line()) {
      if (!trim(*line).empty()) {
        hear(*line);
      }
    }
    for (const auto& name : step_->texts) {
      if (!given_.contains(name)) {
        throw StationFault{coded("key_not_given", "it gave no {}.", name)};
      }
    }
    return std::move(findings_);
  }

private:
  [[nodiscard]] Time deadline() const { return began_ + step_->timeout + requests_.time_asking(); }

  // A program that takes no input must not keep the station from a stop for long.
  void say(const std::string& line) { wire_->write(line + '\n', std::min<Time>(deadline(), work_->clock.now() + 2s)); }

  // Returns nothing once the program has ended.
  std::optional<std::string> next_line() {
    constexpr std::size_t longest_line = 65536;
    constexpr std::size_t most_lines = 100'000;
    if (++lines_ > most_lines) {
      throw StationFault{coded("program_floods", "it wrote more than the limit of {} lines.", most_lines)};
    }
    while (!contains(unread_, "\n") && !unread_.ends_with(ProgramAddress::end_mark)) {
      if (unread_.size() > longest_line) {
        throw StationFault{coded("program_line_too_long", "it wrote a line over the limit of {} bytes.", longest_line)};
      }
      require_in_time();
      const auto bytes = wire_->read_some(std::min<Time>(deadline(), work_->clock.now() + 1s), work_->stop);
      if (bytes.empty()) {
        work_->journal.tick();
      }
      unread_ += bytes;
    }
    if (unread_.front() == ProgramAddress::end_mark) {
      return std::nullopt;
    }
    const auto end = std::min(unread_.find('\n'), unread_.size() - 1);
    auto line = unread_.substr(0, end);
    unread_.erase(0, unread_[end] == '\n' ? end + 1 : end);
    return line;
  }

  void require_in_time() const {
    if (work_->clock.now() >= deadline()) {
      throw StationFault{coded("program_too_slow",
                               "it had not ended after {}. It must flush each line. If it reads its input to the end, "
                               "write close_input: true in its step.",
                               to_string(step_->timeout))};
    }
  }

  void hear(const std::string& line) {
    const bool is_text = line.find('\0') == std::string::npos;
    const auto message = nlohmann::json::parse(is_text ? line : "", nullptr, false);
    if (message.is_object() && message.contains("key")) {
      take_value(message, line);
    } else if (message.is_object() && message.size() == 1) {
      require_in_time();
      const auto answer = requests_.serve(message.begin().key(), message.front());
      if (!step_->closes_input) {
        say(answer);
      }
    } else {
      throw StationFault{coded(
          "program_rubbish",
          "it wrote {}, which is no value and no request. Anything else belongs on its standard error.", quote(line))};
    }
  }

  void take_value(const nlohmann::json& message, const std::string& line) {
    constexpr double overload = 9e37;  // An instrument says this where it has no value.
    const auto name = message["key"].is_string() ? lower(message["key"].get<std::string>()) : "";
    const auto key = std::ranges::find(step_->keys, name, &OwnKey::name);
    const bool is_text = std::ranges::count(step_->texts, name) > 0;
    if ((key == step_->keys.end() && !is_text) || !given_.insert(name).second) {
      throw StationFault{coded("program_key_unwanted",
                               "it wrote {}. It must give each key under `yields` once, and no other.", quote(line))};
    }
    const auto value = message.find("value");
    const bool is_there = value != message.end();
    if (is_there && is_text && value->is_string()) {
      work_->assign_text(name, value->get<std::string>());
    } else if (is_there && !is_text && value->is_number() && std::abs(value->get<double>()) < overload) {
      require_its_unit(message, *key, line);
      findings_.values.push_back(key->with(value->get<double>()));
    } else {
      throw StationFault{
          coded("program_value_missing", "it wrote {}, which has no value that can be used.", quote(line))};
    }
  }

  // A program need not name a unit. If it does, 0.31 m must not be judged as 0.31 mm.
  static void require_its_unit(const nlohmann::json& message, const OwnKey& key, const std::string& line) {
    const auto unit = message.find("unit");
    if (unit == message.end() || unit->is_null()) {
      return;
    }
    const auto written = unit->is_string() ? unit->get<std::string>() : unit->dump();
    if (written != symbol(key.unit) && find_unit(written) != key.unit) {
      throw StationFault{coded("program_unit_differs", "it wrote {}, but that is not the unit of {} under `yields`.",
                               quote(line), key.name)};
    }
  }

  const ProgramStep* step_;
  Workbench* work_;
  Time began_{work_->clock.now()};
  Requests requests_;
  std::unique_ptr<Transport> wire_;
  std::string unread_;
  std::size_t lines_{};
  std::set<std::string> given_;
  Findings findings_;
};

// A rehearsal starts no program, and takes each value to be a good one.
Findings pretend(const ProgramStep& step, const Workbench& work) {
  Findings findings;
  for (const auto& key : step.keys) {
    const auto limit = key.limit.value_or(work.panel.limit(key.name));
    findings.values.push_back(key.with(limit.typ.value_or(limit.min.value_or(limit.max.value_or(1)))));
  }
  return findings;
}

std::vector<Node> one_or_more(const Node* node) {
  if (node == nullptr) {
    return {};
  }
  return node->is_list() ? node->items() : std::vector{*node};
}

Program program_of(const Fields& arguments, const Source& from) {
  return read_program(one_or_more(&arguments.get("run")), one_or_more(arguments.find("files")), from);
}

// Nobody knows what the program will ask for, so the instruments for patterns and readings are made ready.
void add_instruments(const Fields& arguments, const PlanningContext& planning, Step& step) {
  const auto& bench = planning.bench;
  if (planning.is_powered) {
    step.needs = Needs::warm_panel;
  }
  for (const auto& name : one_or_more(arguments.find("uses"))) {
    const auto& config = bench.instruments[name.index_in(names_of(bench.instruments))];
    if (bench.pretence != Pretence::rehearsal) {
      step.instruments.push_back(config.name);
    }
    if (!is_auxiliary(config.role)) {
      step.roles.push_back(config.role);
    }
  }
}

Step make_exec(const Fields& arguments, PlanningContext& planning) {
  ProgramStep run{.program = program_of(arguments, *planning.file),
                  .timeout = arguments.find("timeout") != nullptr ? read_duration(arguments.get("timeout")) : 30s,
                  .stretch = planning.stretch,
                  .closes_input = arguments.flag("close_input")};
  Step step{.title = "exec " + run.program.name, .needs = Needs::nothing, .estimate = 1s, .freedom = Freedom::once};
  add_instruments(arguments, planning, step);
  const auto* const yields = arguments.find("yields");
  for (const auto& entry : yields != nullptr ? yields->entries() : std::vector<Node>{}) {
    const auto name = Node::of_text(entry.key, entry.key_where).identifier();
    if (entry.is_scalar() && entry.index_in({"text"}) == 0) {
      planning.declare_text(run.texts.emplace_back(name));
      continue;
    }
    const Fields fields{entry, "the key " + quote(name), {"unit", "min", "typ", "max"}};
    const auto& key = run.keys.emplace_back(name, fields, std::nullopt, planning);
    step.yields.push_back(name);
    step.deviations.insert(step.deviations.end(), key.deviations.begin(), key.deviations.end());
  }
  step.run = [run = std::move(run)](Workbench& work) {
    if (work.bench.pretence == Pretence::rehearsal) {
      return pretend(run, work);
    }
    work.equipment.end_turn();
    return Conversation{run, work}.hold();
  };
  return step;
}

}  // namespace

StepKind exec_kind() {
  return {
      .name = "exec",
      .purpose = "Runs a program of your own, and judges the values that it gives.",
      .arguments = {{"run", "The program and its arguments, as a list. A path counts from this file's folder."},
                    {"timeout", "How long it may take, without the operator's answers. The default is 30 s."},
                    {"yields", "Its keys, each with any `unit`, `min`, `typ` and `max`, or with the word `text`."},
                    {"uses", "The instruments that it asks for, besides the generator, the meter and the supplies."},
                    {"files", "Further files whose content a lot pins, such as the modules that it imports."},
                    {"close_input", "`true` if it reads its input to the end. Its requests then get no answers."}},
      .make = make_exec,
      .addition = Addition::never,
      .files = [](const Fields& arguments, const Source& from) { return program_of(arguments, from).files; },
      .serves_station = true};
}

}  // namespace panelqc
