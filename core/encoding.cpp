#include "core/encoding.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <boost/beast/core/detail/base64.hpp>
#include <fmt/format.h>
#include <iconv.h>

#include "core/errors.hpp"
#include "core/text.hpp"

namespace panelqc {
namespace {

struct Converted {
  std::string text;
  bool clean{true};  // Otherwise U+FFFD stands for each byte that the encoding does not allow.
};

Converted to_utf8(std::string_view bytes, const char* encoding) {
  Converted result;
  std::string input{bytes};
  char* in = input.data();
  std::size_t in_left = input.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  while (in_left > 0) {
    std::array<char, 4096> block{};
    char* out = block.data();
    std::size_t out_left = block.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    result.text.append(block.data(), out);
    if (out == block.data() && in_left > 0) {
      result.text += "\uFFFD";
      result.clean = false;
      std::advance(in, 1);
      --in_left;
    }
  }
  iconv_close(converter);
  return result;
}

// Without a byte-order mark, UTF-16 shows in the zero half of its first, ASCII, characters.
std::optional<const char*> utf16_order(std::string_view bytes) {
  if (bytes.size() < 4) {
    return std::nullopt;
  }
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0)) {
    return "UTF-16LE";
  }
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0)) {
    return "UTF-16BE";
  }
  return std::nullopt;
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  return std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; }) || to_utf8(bytes, "UTF-8").clean;
}

std::string decode_text(std::string_view bytes) {
  std::string text;
  if (const auto order = utf16_order(bytes)) {
    text = to_utf8(bytes, *order).text;
  } else {
    text = is_utf8(bytes) ? std::string{bytes} : to_utf8(bytes, "WINDOWS-1252").text;
  }
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> plain{
      {{"\uFEFF", ""}, {"\r\n", "\n"}, {"\r", "\n"}, {"\x1A", ""}, {"\u00A0", " "}, {"\u202F", " "}, {"\u2212", "-"}}};
  for (const auto& [from, to] : plain) {
    if (contains(text, from)) {
      text = replace_all(text, from, to);
    }
  }
  return text;
}

std::string one_line(std::string_view bytes, std::string_view what) {
  constexpr std::size_t longest = 200;
  std::string text{trim(decode_text(bytes))};
  if (text.size() > longest || std::ranges::any_of(text, is_control)) {
    throw InputError{fmt::format("the {} {} must be one line of at most {} bytes.", what, quote(text), longest)};
  }
  return text;
}

std::string required_line(std::string_view bytes, std::string_view what) {
  auto text = one_line(bytes, what);
  if (text.empty()) {
    throw InputError{fmt::format("the {} is empty.", what)};
  }
  return text;
}

std::string to_base64(std::string_view bytes) {
  std::string text(boost::beast::detail::base64::encoded_size(bytes.size()), 0);
  boost::beast::detail::base64::encode(text.data(), bytes.data(), bytes.size());
  return text;
}

std::string from_base64(std::string_view text) {
  std::string bytes(text.size(), 0);
  const auto [written, read] = boost::beast::detail::base64::decode(bytes.data(), text.data(), text.size());
  if (text.find_first_not_of('=', read) != std::string_view::npos) {
    throw InputError{"a file was not sent in Base64."};
  }
  return bytes.substr(0, written);
}

}  // namespace panelqc
