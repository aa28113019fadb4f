#include <algorithm>

#include <nlohmann/json.hpp>

#include "sequences/step/formula.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

std::string percent_encoded(const std::string& text) {
  std::string encoded;
  for (const char byte : text) {
    const bool is_plain = is_letter(byte) || is_digit(byte) || byte == '-' || byte == '_' || byte == '.';
    encoded += is_plain ? std::string{byte} : fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  return encoded;
}

// By its variable, where each value stands in the answer.
using AnswerFields = std::map<std::string, std::string>;

AnswerFields read_answer_fields(const Node* node) {
  AnswerFields fields;
  if (node != nullptr) {
    for (const auto& entry : node->is_scalar() ? std::vector{*node} : node->children) {
      fields[(node->is_map() ? Node::of_text(entry.key, entry.key_where) : entry).identifier()] = entry.text();
    }
  }
  return fields;
}

// Returns null if there is nothing at that path, such as `data.allowed`.
const nlohmann::json* field_of(const nlohmann::json& answer, const std::string& path) {
  const auto* json = &answer;
  for (const auto part : split(path, '.')) {
    const auto found = json->find(part);
    if (found == json->end()) {
      return nullptr;
    }
    json = &*found;
  }
  return json;
}

class WebRequest {
public:
  WebRequest(const Fields& arguments, PlanningContext& planning)
      : url_{arguments.get("url"), planning},
        numbers_{read_answer_fields(arguments.find("numbers"))},
        texts_{read_answer_fields(arguments.find("texts"))},
        timeout_{arguments.find("timeout") != nullptr ? read_duration(arguments.get("timeout")) : 10s} {
    read_server(arguments.get("url"));
    if (const auto* body = arguments.find("post")) {
      body_.emplace();
      for (const auto& entry : body->entries()) {
        body_->push_back({entry.key, Phrase{entry, planning}});
      }
    }
    if (const auto* file = arguments.find("token_file")) {
      address_.token_file = std::filesystem::path{planning.file->name}.parent_path() / file->text();
    }
    if (const auto* status = arguments.find("status")) {
      status_ = status->identifier();
      planning.declared[status_] = Unit::none;
    }
    for (const auto& entry : numbers_) {
      planning.declared[entry.first] = std::nullopt;
    }
    for (const auto& entry : texts_) {
      planning.declare_text(entry.first);
    }
  }

  Findings operator()(Workbench& work) const {
    try {
      return ask(work);
    } catch (const StationFault& fault) {
      throw StationFault{within(verbatim(server_), fault.message())};
    }
  }

private:
  struct BodyField {
    std::string name;
    Phrase value;
  };

  // A secret may be anywhere else in the URL, so messages name only the server.
  void read_server(const Node& url) {
    const auto parts = split(url.text(), '/');
    const auto scheme = lower(parts.front());
    if (parts.size() < 3 || (scheme != "http:" && scheme != "https:") || parts[2].empty() || contains(parts[2], "{") ||
        std::ranges::any_of(url.text(), is_control)) {
      url.fail(
          coded("not_a_url",
                "write a URL such as http://mes.example/panels/{{serial}}, with no variable in its server's name."));
    }
    server_ = split(split(parts[2], '@').back(), '?').front();
  }

  // A field that is one gap for a number, or that is a number itself, is sent as one.
  [[nodiscard]] std::string request(const Workbench& work) const {
    auto url = url_.text(work, percent_encoded);
    if (!body_) {
      return url;
    }
    auto json = nlohmann::json::object();
    for (const auto& field : *body_) {
      bool has_text = false;
      const auto text = field.value.text(work, [&](const std::string& part) {
        has_text = true;
        return part;
      });
      const auto parsed = nlohmann::json::parse(has_text ? "" : text, nullptr, false);
      json[field.name] = parsed.is_number() || parsed.is_boolean() ? parsed : nlohmann::json(text);
    }
    return url + "\n" + json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }

  [[nodiscard]] std::string exchange(Workbench& work) const {
    const auto wire = work.equipment.wire_to("http", address_);
    const auto deadline = work.clock.now() + timeout_;
    wire->open(deadline, work.stop);
    wire->write(request(work), deadline);
    auto answer = wire->read_some(deadline, work.stop);
    if (answer.empty()) {
      throw StationFault{coded("web_silent", "no answer within {}.", to_string(timeout_))};
    }
    return answer;
  }

  [[nodiscard]] Findings ask(Workbench& work) const {
    const bool is_rehearsal = work.bench.pretence == Pretence::rehearsal;
    const auto answer = is_rehearsal ? "200\n" : exchange(work);
    const int status = parse_integer(answer.substr(0, answer.find('\n'))).value_or(0);
    if (!status_.empty()) {
      work.assign(status_, status);
    } else if (status / 100 != 2) {
      throw StationFault{coded("web_refused", "it answered with the status {}.", status)};
    }
    const auto json = nlohmann::json::parse(answer.substr(answer.find('\n') + 1), nullptr, false);
    for (const auto& [name, path] : numbers_) {
      const auto* const field = field_of(json, path);
      if (field != nullptr && (field->is_number() || field->is_boolean())) {
        work.assign(name, field->is_number() ? field->get<double>() : static_cast<double>(field->get<bool>()));
      } else if (is_rehearsal) {
        work.assign(name, 1);
      } else if (status / 100 == 2) {
        throw StationFault{
            coded("web_field_missing", "its answer has no number, true or false under {}.", quote(path))};
      } else {
        work.variables.erase(name);
      }
    }
    for (const auto& [name, path] : texts_) {
      const auto* const field = field_of(json, path);
      const bool is_there = field != nullptr && field->is_primitive() && !field->is_null();
      work.assign_text(name, !is_there ? "" : field->is_string() ? field->get<std::string>() : field->dump());
    }
    return {.notes = {{NoteKind::condition, server_, verbatim(fmt::format("HTTP {}", status))}}};
  }

  Phrase url_;
  AnswerFields numbers_;
  AnswerFields texts_;
  Seconds timeout_;
  std::string server_;
  std::optional<std::vector<BodyField>> body_;
  WebAddress address_;
  std::string status_;
};

Step make_http(const Fields& arguments, PlanningContext& planning) {
  return {.title = "http", .needs = Needs::nothing, .freedom = Freedom::once, .run = WebRequest{arguments, planning}};
}

}  // namespace

StepKind http_kind() {
  return {
      .name = "http",
      .purpose = "Asks a web server, such as the MES, and puts fields of its JSON answer into variables.",
      .arguments = {{"url", "`{name}` in it stands for a variable."},
                    {"post", "Fields to post as JSON, which may have such gaps too. Without it the request is a GET."},
                    {"numbers",
                     "The fields that are numbers, or true or false. Give a list of names, or by each variable a path "
                     "such as `data.ok`."},
                    {"texts", "The same for texts. One that is missing is empty."},
                    {"status",
                     "The variable for the status. Without one, any status but a success is a station fault."},
                    {"token_file", "A file that holds a bearer token."},
                    {"timeout", "The default is 10 s."}},
      .make = make_http,
      .serves_station = true};
}

}  // namespace panelqc
