#include "core/panel/bus.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/base/text.hpp"

namespace panelqc {
namespace {

bool begins_with_any(const Bytes& written, const std::vector<Bytes>& starts) {
  return std::ranges::any_of(starts, [&](const Bytes& start) {
    return start.size() <= written.size() && std::equal(start.begin(), start.end(), written.begin());
  });
}

}  // namespace

bool BusSpec::is_volatile(const Bytes& written) const {
  return begins_with_any(written, volatile_commands) && !burns(written);
}

bool BusSpec::burns(const Bytes& written) const { return begins_with_any(written, one_time_commands); }

std::optional<Bytes> parse_bus_bytes(std::string_view text) {
  Bytes bytes;
  const auto plain = replace_all(lower(text), ",", " ");
  for (auto word : words(plain)) {
    word.remove_prefix(word.starts_with("0x") ? 2 : 0);
    word.remove_suffix(word.ends_with('h') ? 1 : 0);
    if (word.size() != 2 || word.find_first_not_of("0123456789abcdef") != std::string_view::npos) {
      return std::nullopt;
    }
    bytes.push_back(static_cast<std::uint8_t>(parse_integer(word, 16).value_or(0)));
  }
  return bytes;
}

bool is_what_nobody_answers(const Bytes& read) {
  return read == Bytes(read.size(), 0x00) || read == Bytes(read.size(), 0xFF);
}

std::string spaced_hex(const Bytes& bytes) { return fmt::format("{:02X}", fmt::join(bytes, " ")); }

}  // namespace panelqc
