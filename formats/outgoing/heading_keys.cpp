#include "formats/outgoing/heading_keys.hpp"

#include <algorithm>

#include "core/base/unicode.hpp"

namespace panelqc {
namespace {

// A heading in lower case, in which a word of letters or of digits has a space on each side.
class HeadingWords {
public:
  explicit HeadingWords(std::string_view heading) {
    const auto kind_of = [](char c) { return (is_letter(c) ? 1 : 0) + (is_digit(c) ? 2 : 0); };
    // Neither the unit, nor CIE 1931, nor the count of a heading that is repeated is the number of a point.
    const auto plain = lower(normal_label(heading.substr(0, heading.rfind(" #"))));
    for (const char c : replace_all(replace_all(replace_all(plain, "m2", "m"), "m^2", "m"), "1931", "")) {
      const bool is_sign = kind_of(c) == 0 && static_cast<unsigned char>(c) < 0x80;
      if (text_.back() != ' ' && (is_sign || kind_of(c) != kind_of(text_.back()))) {
        text_ += ' ';
      }
      if (!is_sign) {
        text_ += c;
      }
    }
    text_ += ' ';
  }

  // A part with spaces around it matches only a whole word.
  [[nodiscard]] bool has(const Names& parts) const {
    return std::ranges::any_of(parts, [&](std::string_view part) { return contains(text_, part); });
  }
  [[nodiscard]] bool has_digits() const { return std::ranges::any_of(text_, is_digit); }

private:
  std::string text_{" "};
};

struct Meaning {
  std::string key;
  Names parts;
};

// The keys whose words the heading has, or else all of them.
std::vector<std::string> narrowed(const HeadingWords& heading, const std::vector<Meaning>& meanings) {
  std::vector<std::string> all;
  std::vector<std::string> named;
  for (const auto& [key, parts] : meanings) {
    all.push_back(key);
    if (heading.has(parts)) {
      named.push_back(key);
    }
  }
  return named.empty() ? all : named;
}

std::vector<std::string> colour_keys(const HeadingWords& heading) {
  static const std::vector<Meaning> colours{{"white", {" white ", " w ", " wei", "白", "백색"}},
                                            {"red", {" red ", " r ", " rot ", "红", "紅", "赤", "적색"}},
                                            {"green", {" green ", " g ", " gr ", "绿", "綠", "緑", "녹색"}},
                                            {"blue", {" blue ", " b ", " blau ", "蓝", "藍", "青", "청색"}}};
  std::vector<std::string> keys;
  for (const std::string axis : {"x", "y"}) {
    const bool has_axis = heading.has({" " + axis + " ", " cie" + axis + " "});
    for (const auto& [colour, parts] : colours) {
      const auto letter = colour.substr(0, 1);
      if ((has_axis && heading.has(parts)) ||
          heading.has({fmt::format(" {}{} ", letter, axis), fmt::format(" {}{} ", axis, letter), colour + axis})) {
        keys.push_back(fmt::format("{}_{}", colour, axis));
      }
    }
    if (has_axis && keys.empty()) {
      keys.push_back("white_" + axis);
    }
  }
  return keys;
}

std::vector<std::string> luminance_keys(const HeadingWords& heading) {
  if (heading.has({" red ", " green ", " blue ", "红", "紅", "绿", "綠", "蓝", "藍"})) {
    return {};
  }
  auto keys =
      narrowed(heading, {{"white_luminance", {" avg ", " ave ", "average", " mean ", " mittel", "平均", "평균"}},
                         {"centre_luminance", {"centre", "center", " mitte ", "中心", "中央", "중앙"}}});
  // A number then names one of the points.
  return keys.size() > 1 && heading.has_digits() ? std::vector<std::string>{} : keys;
}

std::vector<std::string> response_keys(const HeadingWords& heading) {
  const Names rising{" tr ", " ton ", " rise", " rising", "上升", "立上"};
  const Names falling{" tf ", " toff ", " td ", " fall", " decay", "下降", "立下"};
  if (heading.has({" gtg ", " g 2 g ", " gray to gray ", " grey to grey ", "灰阶响应", "灰階反應"})) {
    return {"grey_to_grey"};
  }
  if (heading.has(rising) != heading.has(falling)) {
    return {heading.has(rising) ? "response_rise" : "response_fall"};
  }
  if (heading.has(rising) ||
      heading.has({"response", " rt ", " trt ", "reaktion", "响应", "響應", "反應", "応答", "응답"})) {
    return {"response_total"};
  }
  return {};
}

}  // namespace

std::optional<Unit> unit_in_heading(std::string_view heading) {
  auto text = replace_all(normal_label(heading), "^", "");
  std::ranges::replace_if(
      text,
      [](char c) {
        return contains("()[],_", {&c, 1});
      },
      ' ');
  const auto parts = words(text);
  if (parts.empty()) {
    return std::nullopt;
  }
  // One bare letter is more likely a colour, as in `x W`, than a unit.
  const bool is_bare_letter =
      parts.size() > 1 && parts.back().size() == 1 && heading.ends_with(parts.back()) && is_letter(heading.back());
  const auto unit = is_bare_letter ? std::nullopt : find_unit(parts.back());
  return unit != Unit::none ? unit : std::nullopt;
}

std::vector<std::string> keys_for_heading(std::string_view heading) {
  static const std::vector<Meaning> plain{
      {"crosstalk", {"crosstalk", " cross talk ", " ct ", "串扰", "串擾", "クロストーク"}},
      {"contrast", {"contrast", "kontrast", " cr ", " c r ", "对比", "對比", "コントラスト", "명암"}},
      {"srgb", {" srgb "}},
      {"ntsc", {" ntsc ", "gamut", "色域", "色饱和", "色飽和"}},
      {"gamma", {"gamma", "伽马", "ガンマ"}},
      {"flicker", {"flicker", "闪烁", "閃爍", "フリッカ"}},
      {"idd", {" idd ", " icc ", " ivdd ", " vdd current "}},
      {"iled", {" iled ", " led current ", " backlight current ", "背光电流", "背光電流"}},
      {"pled", {" pled ", " backlight power ", "背光功"}},
      {"weight", {"weight", "gewicht", "重量"}},
      {"thickness", {"thickness", "厚"}},
      {"length", {" length ", "长度", "長度"}},
      {"width", {" width ", "宽度", "寬度"}}};
  const HeadingWords words{heading};
  const bool is_uniformity = words.has({"uniform", "homogen", "gleichm", " unif ", "均匀", "均勻", "均一", "균일"});
  if (words.has({" spec", " limit ", " lsl ", " usl ", "规格", "規格", "上限", "下限"}) ||
      (!is_uniformity && words.has({" min ", " max ", "最小", "最大"}))) {
    return {};
  }
  if (is_uniformity && words.has({" colo", " chroma", "色"})) {
    return words.has({" x ", " y "}) ? std::vector<std::string>{} : std::vector<std::string>{"colour_uniformity"};
  }
  if (is_uniformity) {
    return narrowed(words, {{"uniformity_5", {" 5 "}}, {"uniformity_9", {" 9 "}}, {"uniformity_13", {" 13 "}}});
  }
  if (words.has({" view", " angle", "视角", "視角", "視野角"})) {
    return narrowed(words, {{"view_left", {" left ", " l ", "左"}},
                            {"view_right", {" right ", " r ", "右"}},
                            {"view_up", {" up", " top ", " u ", "上"}},
                            {"view_down", {" down ", " bottom ", " lower ", " d ", "下"}}});
  }
  if (const auto found = std::ranges::find_if(plain, [&](const Meaning& each) { return words.has(each.parts); });
      found != plain.end()) {
    return {found->key};
  }
  if (auto keys = response_keys(words); !keys.empty()) {
    return keys;
  }
  if (words.has({" black ", " dark ", " gray ", " grey ", "黑", "黒", "暗", "灰"})) {
    return {};
  }
  if (unit_in_heading(heading) == Unit::nit || words.has({"luminan", "brightness", " lum ", " lv ", "leuchtdichte",
                                                          "helligkeit", "亮度", "輝度", "辉度", "휘도"})) {
    return luminance_keys(words);
  }
  return words.has_digits() ? std::vector<std::string>{} : colour_keys(words);
}

}  // namespace panelqc
