#pragma once

#include <nlohmann/json.hpp>

#include "core/record/record.hpp"

namespace panelqc {

// For the files that build JSON documents.

using Json = nlohmann::ordered_json;

// An instrument's reply may not be UTF-8.
[[nodiscard]] inline std::string dump(const Json& json, int indent = 2) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

[[nodiscard]] inline Json or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }
[[nodiscard]] inline Json or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

template <class Items, class Convert>
[[nodiscard]] Json array_of(const Items& items, Convert convert) {
  auto array = Json::array();
  for (const auto& item : items) {
    array.push_back(convert(item));
  }
  return array;
}

[[nodiscard]] Json with_limit(Json json, const Limit& limit);
[[nodiscard]] Json json_of(const Measurement& m);
[[nodiscard]] Json json_of(const EarlyLook& look);
[[nodiscard]] Json json_of(const std::vector<Ruling>& rulings);

[[nodiscard]] Json json_of(const Message& message, std::string_view kind);
// The error, the deviations, the history and the retries, with what it takes to word them in another language.
[[nodiscard]] Json messages_json(const Message& error, const std::vector<Note>& notes);

}  // namespace panelqc
