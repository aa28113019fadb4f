#include "station/settings.hpp"

#include <algorithm>

#include "core/encoding.hpp"
#include "core/files.hpp"

namespace panelqc {
namespace {

std::string read_token(const Node* node) {
  constexpr std::size_t shortest = 16;
  const auto is_plain = [](char c) { return is_letter(c) || is_digit(c) || contains("-_.+/=", {&c, 1}); };
  if (node != nullptr && (node->text().size() < shortest || !std::ranges::all_of(node->text(), is_plain))) {
    node->fail("a token needs 16 or more letters and digits. `openssl rand -hex 16` makes one.");
  }
  return node != nullptr ? node->text() : "";
}

std::string read_logo(const Node& node, const std::filesystem::path& folder) {
  auto bytes = read_file(folder / node.text(), mebibyte);
  if (!is_png(bytes)) {
    node.fail("the logo must be a PNG file.");
  }
  return bytes;
}

}  // namespace

Settings load_settings(const std::string& path) {
  const std::filesystem::path file = path.empty() ? "panelqc.yaml" : path;
  if (path.empty() && !exists(file)) {
    return {};
  }
  const auto root = parse_yaml(decode_text(read_file(file, mebibyte)), file.string());
  const Fields fields{root, "the settings", {"company", "logo", "library", "view_token", "operate_token", "hosts"}};
  Settings settings{.branding = {fields.text_or("company", "")},
                    .tokens = {read_token(fields.find("view_token")), read_token(fields.find("operate_token"))}};
  if (settings.tokens.any() && settings.tokens.view == settings.tokens.operate) {
    fields.get("view_token").fail("the two tokens must differ.");
  }
  if (const auto* logo = fields.find("logo")) {
    settings.branding.logo = read_logo(*logo, file.parent_path());
  }
  if (const auto* library = fields.find("library")) {
    settings.library = file.parent_path() / library->text();
    if (!is_directory(settings.library)) {
      library->fail("there is no such folder.");
    }
  }
  if (const auto* hosts = fields.find("hosts")) {
    std::ranges::transform(hosts->items(), std::back_inserter(settings.hosts),
                           [](const Node& host) { return lower(host.text()); });
  }
  return settings;
}

}  // namespace panelqc
