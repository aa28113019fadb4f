#pragma once

#include <filesystem>

#include "reports/document.hpp"

namespace panelqc {

struct Tokens {
  std::string view;
  std::string operate;

  [[nodiscard]] bool any() const { return !view.empty() || !operate.empty(); }
};

// What belongs to one station, and not to its bench.
struct Settings {
  Branding branding;
  std::filesystem::path library;  // A folder of panels and sequences, or empty.
  Tokens tokens;
  std::vector<std::string> hosts;  // Further names by which the console may be called.
};

// With no path, from panelqc.yaml if there is one. Throws InputError.
[[nodiscard]] Settings load_settings(const std::string& path);

}  // namespace panelqc
