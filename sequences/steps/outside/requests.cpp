#include "sequences/steps/outside/requests.hpp"

#include <algorithm>
#include <cstdlib>

#include <nlohmann/json.hpp>

#include "core/base/encoding.hpp"
#include "core/base/files.hpp"
#include "formats/picture/codecs.hpp"
#include "metrology/imaging/common/images.hpp"
#include "sequences/step/fit.hpp"
#include "sequences/steps/catalogue.hpp"
#include "sequences/steps/common/questions.hpp"

namespace panelqc {
namespace {

constexpr const char* plain_answer = "{\"ok\":true}";
constexpr const char* answer_variable = "answer_for_the_program";

Node node_of(const nlohmann::json& json, const Location& where, int depth = 0) {
  constexpr int deepest = 6;
  if (depth > deepest) {
    throw StationFault{
        coded("program_request_too_deep", "its request is nested deeper than the limit of {}.", deepest)};
  }
  if (json.is_primitive()) {
    return Node::of_text(json.is_string() ? json.get<std::string>() : json.dump(), where);
  }
  Node node{.kind = json.is_array() ? Node::Kind::list : Node::Kind::map, .where = where};
  for (const auto& item : json.items()) {
    auto& child = node.children.emplace_back(node_of(item.value(), where, depth + 1));
    child.key = json.is_array() ? "" : item.key();
    child.key_where = where;
  }
  return node;
}

bool gives_an_answer(std::string_view step, const Node& arguments) {
  if (step == "ask") {
    return arguments.find("answer") != nullptr && !same_ignoring_case(arguments.find("answer")->text(), "enter");
  }
  return step == "read" || step == "input" || (step == "send" && arguments.find("as") != nullptr);
}

}  // namespace

Requests::Requests(const Program& program, Stretch stretch, Workbench& work)
    : program_{&program},
      work_{&work},
      planning_{.panel = work.panel, .bench = work.bench, .expressions = work.expressions, .stretch = stretch},
      where_{"its request"} {}

Requests::~Requests() {
  std::error_code ignored;
  std::filesystem::remove_all(scratch_, ignored);
}

std::string Requests::serve(const std::string& word, const nlohmann::json& argument) {
  static const Names words{"show", "read", "ask", "send", "switch", "input", "refuse", "attach", "photograph"};
  try {
    auto node = node_of(argument, where_);
    node.key = word;
    if (std::ranges::count(words, word) == 0) {
      throw StationFault{coded("unknown_request", "it asked for {}. {}", quote(word), suggest(word, words))};
    }
    if (word == "attach") {
      attach(node.text());
      return plain_answer;
    }
    if (word == "refuse" && planning_.stretch == Stretch::before) {
      throw Refusal{coded("panel_refused", "The station refuses this panel: {}", one_line(node.text(), "reason"))};
    }
    return word == "photograph" ? photograph(node) : run_as_step(step_kind(word), std::move(node));
  } catch (const Refusal&) {
    throw;
  } catch (const InputError& error) {
    throw StationFault{error.message()};
  }
}

std::string Requests::run_as_step(const StepKind& kind, Node arguments) {
  if (!arguments.is_map()) {
    arguments.key = kind.name == "read" ? "what" : kind.arguments.front().name;
    arguments = {.kind = Node::Kind::map, .where = where_, .children = {std::move(arguments)}};
  }
  // `handling` would switch the panel off and on.
  auto keys = names_of(kind.arguments);
  std::erase_if(keys, [](std::string_view key) { return key == "name" || key == "handling"; });
  const Fields allowed{arguments, std::string{kind.name}, keys};
  const bool is_answered = gives_an_answer(kind.name, arguments);
  if (is_answered) {
    arguments.children.push_back(Node::of_text(answer_variable, where_).as_entry("name"));
    keys.emplace_back("name");
  }
  const auto step = kind.make({arguments, std::string{kind.name}, keys}, planning_);
  require_ready_for(step);

  auto& work = *work_;
  const auto began = work.clock.now();
  for (const auto& note : step.run(work).notes) {
    work.journal.note(note);
  }
  if (step.changes == Changes::room) {
    work.optics.forget_room_light();
  }
  if (kind.name == "ask") {
    time_asking_ += work.clock.now() - began;
    work.memory<UnconfirmedNumbers>().erase(answer_variable);
  }
  if (!is_answered) {
    return plain_answer;
  }
  const auto number = work.variables.extract(answer_variable);
  const auto text = work.texts.extract(answer_variable);
  return nlohmann::json{{"value", number ? nlohmann::json(number.mapped()) : nlohmann::json(text.mapped())}}.dump();
}

void Requests::require_ready_for(const Step& step) const {
  if (step.needs != Needs::nothing && !work_->power.is_on()) {
    throw StationFault{coded("needs_power", "{} needs the panel on. Put power_on before it.", step.title)};
  }
  check_step_fits(step, where_, work_->panel, work_->bench);
  auto needed = step.instruments;
  for (const auto role : step.roles) {
    needed.push_back(work_->bench.find(role)->name);
  }
  for (const auto& name : needed) {
    if (!work_->equipment.is_open(name)) {
      throw StationFault{coded("instrument_not_declared", "it asked for {0}. Write uses: [{0}] in its step.", name)};
    }
  }
}

// A recording may come from anywhere, so its replay reads no file of ours.
void Requests::attach(const std::string& file) {
  constexpr int most_attachments = 20;
  if (++attachments_ > most_attachments) {
    throw StationFault{coded("too_many_attachments", "it may attach {} files at most.", most_attachments)};
  }
  if (work_->bench.pretence == Pretence::replay) {
    return;
  }
  const auto path = program_->folder / file;
  // A pipe or a device could keep the station waiting while the panel is on.
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
    throw StationFault{coded("nothing_to_attach", "it asked to attach {}, which is no file.", quote(file))};
  }
  work_->journal.keep(
      Attachment{one_line(path.filename().string(), "attachment's name"), read_file(path, largest_attachment)});
}

// The picture has one value for each of the panel's pixels, in proportion to its light.
std::string Requests::photograph(const Node& pattern) {
  constexpr double level_of_nearly_all = 50'000;
  const Names patterns{"white", "grey", "red", "green", "blue"};
  const std::string name{patterns[pattern.index_in(patterns)]};
  require_ready_for({.title = "photograph", .roles = {Role::camera}});
  if (!camera_) {
    auto folder = (std::filesystem::temp_directory_path() / "panelqc-XXXXXX").string();
    if (::mkdtemp(folder.data()) == nullptr) {
      throw StationFault{coded("no_scratch_folder", "cannot make a folder for it: {}.", last_system_error())};
    }
    scratch_ = folder;
    camera_.emplace(*work_);
  }
  auto light = name == "white" ? camera_->white() : camera_->take(name);
  if (const auto flaw = camera_->finish(); !flaw.empty()) {
    throw StationFault{flaw};
  }
  cv::Mat levels;
  light.convertTo(levels, CV_16U, level_of_nearly_all / quantile_of(light, 0.99));
  const auto file = scratch_ / (name + ".png");
  write_file(file, as_png(levels));
  return nlohmann::json{{"file", file.string()}}.dump();
}

}  // namespace panelqc
