#include <algorithm>

#include <fmt/format.h>
#include <rapidcheck.h>

#include "core/base/encoding.hpp"
#include "core/base/units.hpp"
#include "tests/support/checks.hpp"

namespace panelqc::test {

using namespace std::string_literals;

TEST_CASE("a quantity is converted exactly, however it is spelt") {
  CHECK(parse_quantity("0.36 A", Unit::milliampere) == 360);
  CHECK(parse_quantity("0.303A", Unit::milliampere) == 303);
  CHECK(parse_quantity("30 min", Unit::second) == 1800);
  CHECK(parse_quantity("+3,3 v", Unit::volt) == 3.3);
  CHECK(parse_quantity("0,313", Unit::none) == 0.313);
  CHECK(parse_quantity("255 cd/m²", Unit::nit) == 255);
  CHECK(parse_quantity("1.6e-2 s", Unit::millisecond) == 16);
}

TEST_CASE("what is not a quantity of the right kind is refused with the reason") {
  CHECK_MENTIONS(error_of([] { return parse_quantity("3.3 A", Unit::volt); }), "wrong unit. Give it in V, mV");
  CHECK_MENTIONS(error_of([] { return parse_quantity("3.3", Unit::volt); }), "has no unit");
  CHECK_MENTIONS(error_of([] { return parse_quantity("500 V", Unit::none); }), "plain number");
  CHECK_MENTIONS(error_of([] { return parse_quantity("2,000 mA", Unit::ampere); }), "could be 2.000 or 2000");
  for (const auto* text : {"nan", "inf", ".inf", "1e999", "", "1.2.3"}) {
    CHECK_MENTIONS(error_of([&] { return parse_quantity(text, Unit::none); }), "not a number");
  }
}

TEST_CASE("any count of milliamperes survives being written in amperes") {
  CHECK(rc::check([] {
    const int milli = *rc::gen::inRange(0, 1'000'000);
    RC_ASSERT(parse_quantity(fmt::format("{}.{:03} A", milli / 1000, milli % 1000), Unit::milliampere) == milli);
  }));
}

TEST_CASE("text decodes to the same UTF-8 from every encoding") {
  for (const auto& saved : {"m\xC2\xB2\n"s, "\xEF\xBB\xBFm\xC2\xB2\r\n"s, "m\xB2\r"s, "\xFF\xFEm\0\xB2\0\n\0"s,
                            "\xFE\xFF\0m\0\xB2\0\n"s, "m\0\xB2\0\r\0\n\0"s}) {
    CHECK(decode_text(saved) == "m²\n");
  }
}

TEST_CASE("any bytes decode to valid UTF-8, and are safe to quote") {
  CHECK(rc::check([](const std::string& bytes) {
    RC_ASSERT(is_utf8(decode_text(bytes)));
    RC_ASSERT(is_utf8(quote(bytes)));
    RC_ASSERT(std::ranges::none_of(quote(bytes), is_control));
  }));
}

TEST_CASE("Base64 gives the examples of RFC 4648, and refuses anything else") {
  for (const auto& [bytes, text] :
       {std::pair{"", ""}, {"f", "Zg=="}, {"fo", "Zm8="}, {"foo", "Zm9v"}, {"foob", "Zm9vYg=="}}) {
    CHECK(to_base64(bytes) == text);
    CHECK(from_base64(text) == bytes);
  }
  for (const auto* text : {"Zg==Zg==", "Zm9v!", " Zm9v"}) {
    CHECK_MENTIONS(error_of([&] { return from_base64(text); }), "Base64");
  }
}

}  // namespace panelqc::test
