#include "core/base/catalogue.hpp"

#include <algorithm>
#include <cstdlib>
#include <iomanip>
#include <sstream>

#include "core/base/embedded.hpp"

namespace panelqc {
namespace {

constexpr std::string_view catalogue_folder = "core/locale/";

}  // namespace

// A fuzzy entry was made for an older wording, so it is not used.
MessageCatalogue::MessageCatalogue(std::string_view po_text) {
  std::map<std::string, std::string> entry;
  std::string keyword;
  const auto finish_entry = [&] {
    if (!entry["msgctxt"].empty() && !entry["msgstr"].empty() && !entry.contains("fuzzy")) {
      entries_[entry["msgctxt"]] = entry["msgstr"];
    }
    entry.clear();
  };
  for (const auto line : split(po_text, '\n')) {
    if (line.empty()) {
      finish_entry();
    } else if (line.starts_with('#')) {
      entry[line.starts_with("#,") && contains(line, "fuzzy") ? "fuzzy" : "comment"] = line;
    } else {
      std::istringstream stream{std::string{line}};
      std::string text;
      (line.starts_with('"') ? stream : stream >> keyword) >> std::quoted(text);
      entry[keyword] += text;
    }
  }
  finish_entry();
}

Names MessageCatalogue::languages() {
  Names names;
  for (const auto& file : embedded_files()) {
    if (file.path.starts_with(catalogue_folder)) {
      names.push_back(split(file.path.substr(catalogue_folder.size()), '.').front());
    }
  }
  return names;
}

MessageCatalogue MessageCatalogue::for_languages(std::string_view languages) {
  for (const auto entry : split(languages, ':')) {
    const auto language = split(entry, '.').front();
    if (language.starts_with("en")) {
      break;
    }
    if (std::ranges::count(MessageCatalogue::languages(), language) > 0) {
      return MessageCatalogue{embedded_text(fmt::format("{}{}.po", catalogue_folder, language))};
    }
  }
  return {};
}

const MessageCatalogue& MessageCatalogue::of_terminal() {
  static const char* const chosen = std::getenv("LANGUAGE");
  static const auto catalogue = for_languages(chosen != nullptr ? chosen : "");
  return catalogue;
}

std::string MessageCatalogue::word(const Message& message) const {
  std::string text;
  for (const auto& part : message.parts) {
    text += word(part);
  }
  const auto found = entries_.find(message.code);
  if (!message.parts.empty() || found == entries_.end()) {
    return message.parts.empty() ? message.text : text;
  }
  // In one pass, so that braces in an argument stay text.
  for (std::string_view rest = found->second; !rest.empty();) {
    const bool is_gap = rest.size() >= 3 && rest[0] == '{' && is_digit(rest[1]) && rest[2] == '}';
    const auto index = is_gap ? static_cast<std::size_t>(rest[1] - '0') : message.arguments.size();
    text +=
        index < message.arguments.size() ? word(message.arguments[index]) : std::string{rest.substr(0, is_gap ? 0 : 1)};
    rest.remove_prefix(is_gap ? 3 : 1);
  }
  return text;
}

}  // namespace panelqc
