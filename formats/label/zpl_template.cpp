#include "formats/label/zpl_template.hpp"

#include <algorithm>

#include <fmt/format.h>

// From Zebra's ZPL II programming guide. A field's data runs from ^FD to the next command. After ^FH, a mark and two
// hexadecimal digits in it stand for one byte.
namespace panelqc {
namespace {

constexpr char usual_hex_mark = '_';

std::string as_zpl_data(std::string text, std::string_view commands, char hex_mark) {
  if (contains(commands, "^BC")) {
    text = replace_all(text, ">", ">0");  // In Code 128, this sign and the next character change the subset.
  } else if (contains(commands, "^FB")) {
    text = replace_all(text, "\\", "\\\\");  // In a block of text, a backslash can begin a new line.
  }
  std::string data;
  for (const char byte : text) {
    const bool is_special = byte == '^' || byte == '~' || byte == hex_mark || is_control(byte);
    data += is_special ? fmt::format("{}{:02X}", hex_mark, static_cast<unsigned char>(byte)) : std::string{byte};
  }
  return data;
}

std::optional<char> hex_mark_in(std::string_view commands) {
  const auto at = commands.find("^FH");
  if (at == std::string_view::npos) {
    return std::nullopt;
  }
  const auto rest = trim(commands.substr(at + 3));
  return rest.empty() || rest.front() == '^' ? usual_hex_mark : rest.front();
}

}  // namespace

ZplTemplate::ZplTemplate(const Source& source, const Names& known) {
  const std::string_view text = source.text;
  const auto capitals = upper(text);
  const auto fail = [&](std::size_t at, const Message& cause) {
    throw InputError{{source.name, 1 + static_cast<int>(std::ranges::count(text.substr(0, at), '\n'))}, cause};
  };
  const auto require_no_gap = [&](std::size_t from, std::size_t to) {
    for (const auto& name : TextTemplate{text.substr(from, to - from)}.names()) {
      fail(capitals.find("{" + upper(name), from),
           coded("gap_outside_field", "{{{}}} must stand between ^FD and ^FS.", name));
    }
  };
  if (!contains(capitals, "^XA") || !contains(capitals, "^XZ")) {
    fail(0, coded("not_zpl", "a label in ZPL begins with ^XA and ends with ^XZ."));
  }
  std::size_t done = 0;
  for (auto start = capitals.find("^FD"); start != std::string::npos; start = capitals.find("^FD", done)) {
    const auto end = std::min(text.find('^', start + 1), text.size());
    require_no_gap(done, start);
    std::string commands{text.substr(done, start - done)};
    std::string data{text.substr(start + 3, end - start - 3)};
    const auto hex_mark = hex_mark_in(commands);
    const auto names = TextTemplate{data}.names();
    for (const auto& name : names) {
      if (std::ranges::count(known, name) == 0) {
        fail(start, coded("unknown_gap", "{} is no value. {}", quote(name), suggest(name, known)));
      }
    }
    // The template's own text must not change its meaning by the mark that is added.
    const char mark = hex_mark.value_or(contains(TextTemplate{data}.fill([](auto) { return 0.0; }), "_") ? '`' : '_');
    if (!hex_mark && !names.empty()) {
      commands += mark == usual_hex_mark ? "^FH" : fmt::format("^FH{}", mark);
    }
    fields_.push_back({commands, TextTemplate{data}, mark});
    done = end;
  }
  require_no_gap(done, text.size());
  rest_ = text.substr(done);
}

std::string ZplTemplate::fill(const TextTemplate::Lookup& lookup) const {
  std::string label;
  for (const auto& field : fields_) {
    const auto escape = [&](const std::string& text) {
      return as_zpl_data(text, upper(field.commands), field.hex_mark);
    };
    label += field.commands + "^FD" + field.data.fill(lookup, escape);
  }
  return label + rest_;
}

}  // namespace panelqc
