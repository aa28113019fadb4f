#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <ostream>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include "core/base/errors.hpp"
#include "core/record/record.hpp"

#define CHECK_MENTIONS(text, part)                                                      \
  do {                                                                                  \
    const std::string whole_text{text};                                                 \
    CHECK_MESSAGE(::panelqc::contains(whole_text, part), "the text was: ", whole_text); \
  } while (false)

namespace panelqc {

inline std::ostream& operator<<(std::ostream& out, Verdict verdict) { return out << name_of(verdict); }
inline std::ostream& operator<<(std::ostream& out, Judgement verdict) { return out << name_of(verdict); }

}  // namespace panelqc

namespace panelqc::test {

// Within that fraction of the expected value.
[[nodiscard]] inline doctest::Approx about(double expected, double fraction = 1e-9) {
  return doctest::Approx(expected).epsilon(fraction).scale(0);
}

// What the action throws, or "no error".
template <class Error = InputError, class Action>
[[nodiscard]] std::string error_of(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

// The text with its one `from` replaced. It is a fault of the test if there is none.
[[nodiscard]] std::string edited(const std::string& text, const std::string& from, const std::string& to);

// Other people's data, which lies beside the project and is not part of it.
[[nodiscard]] std::filesystem::path shared(const std::string& name);
[[nodiscard]] doctest::skip needs_shared_data();
[[nodiscard]] std::vector<std::map<std::string, std::string>> read_tsv(const std::filesystem::path& path);

}  // namespace panelqc::test
