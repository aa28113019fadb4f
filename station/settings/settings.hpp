#pragma once

#include <filesystem>
#include <map>

#include "reports/model/document.hpp"
#include "station/settings/suppliers.hpp"

namespace panelqc {

struct Tokens {
  std::string view;
  std::string operate;

  [[nodiscard]] bool any() const { return !view.empty() || !operate.empty(); }
};

// What belongs to one station, and not to its bench.
struct Settings {
  std::map<std::string, std::string> flags;  // What stands for each flag that is not typed, such as --bench.
  Branding branding;
  std::filesystem::path library;  // A folder of panels and sequences, or empty.
  Tokens tokens;
  std::vector<std::string> hosts;  // Further names by which the console may be called.
  std::string plant;
  std::string webhook;
  std::string webhook_token;
  std::filesystem::path drop_folder;
  Suppliers suppliers;
  std::filesystem::path file;  // Where these were read from, if anywhere.
  std::filesystem::path logo_file;
  Seconds sign_out_after{30min};  // How long a session lasts while nothing is done in the console.
};

// Returns the name of a catalogue, or `en`. Throws InputError.
[[nodiscard]] std::string read_language(const Node& node);

// With no path, from panelqc.yaml here or else in /etc/panelqc, if there is one. Their time zone becomes the
// process's. Throws InputError.
[[nodiscard]] Settings load_settings(const std::string& path);

}  // namespace panelqc
