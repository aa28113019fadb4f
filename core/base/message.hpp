#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <fmt/format.h>

namespace panelqc {

// An error, a deviation or a reason. Programs go by its code, and a catalogue words it for a person.
struct Message {
  std::string code;  // Empty for text that is not ours, and in what was stored before database format 6.
  std::string text;  // In English.
  std::vector<Message> arguments;
  std::vector<Message> parts;  // If it is several, one after the other. It then has the code of its cause.

  [[nodiscard]] bool empty() const { return text.empty(); }
  friend bool operator==(const Message&, const Message&) = default;
};

[[nodiscard]] inline Message verbatim(std::string_view text) { return {.text = std::string{text}}; }

// `nested` has an entry for each argument, which is null unless that is a message itself.
[[nodiscard]] Message make_message(const char* code, fmt::string_view english, fmt::format_args arguments,
                                   std::span<const Message* const> nested);

// A code stands for one wording, and keeps its meaning and the order of its arguments in every release.
// scripts/update-catalogues finds these calls.
template <class... Arguments>
[[nodiscard]] Message coded(const char* code, fmt::format_string<Arguments...> english, Arguments&&... arguments) {
  [[maybe_unused]] const auto as_message = []<class T>(const T& argument) -> const Message* {
    if constexpr (std::is_same_v<T, Message>) {
      return &argument;
    } else {
      return nullptr;
    }
  };
  const std::array<const Message*, sizeof...(Arguments)> nested{as_message(arguments)...};
  return make_message(code, english, fmt::make_format_args(arguments...), nested);
}

// `place: cause`.
[[nodiscard]] Message within(Message place, const Message& cause);
// Those that are not empty. The first is the cause.
[[nodiscard]] Message joined(const std::vector<Message>& messages, std::string_view separator = " ");

// As the database and the JSON output have it.
[[nodiscard]] std::string message_json(const Message& message);
// Nothing if that is no such JSON.
[[nodiscard]] std::optional<Message> parse_message(std::string_view json);

}  // namespace panelqc

template <>
struct fmt::formatter<panelqc::Message> : formatter<string_view> {
  auto format(const panelqc::Message& message, format_context& context) const {
    return formatter<string_view>::format(message.text, context);
  }
};
