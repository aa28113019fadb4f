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

std::string read_webhook(const Node* node) {
  if (node == nullptr) {
    return {};
  }
  const auto parts = split(node->text(), '/');
  if (parts.size() < 3 || (parts[0] != "http:" && parts[0] != "https:") || parts[2].empty() ||
      contains(parts[2], "@") || contains(node->text(), " ")) {
    node->fail("a webhook is http:// or https://, a host and a path. Its secret goes into webhook_token.");
  }
  return node->text();
}

std::map<std::string, std::string> read_flags(const Fields& fields, const std::filesystem::path& folder) {
  std::map<std::string, std::string> flags;
  for (const auto& [key, flag] : {std::pair{"bench", "--bench"}, {"database", "--db"}, {"reports", "--reports"}}) {
    if (const auto* node = fields.find(key)) {
      const bool is_shipped = flag == std::string_view{"--bench"} && !exists(folder / node->text()) &&
                              find_shipped(FileKind::bench, node->text());
      flags[flag] = is_shipped ? node->text() : (folder / node->text()).string();
    }
  }
  if (const auto* listen = fields.find("listen")) {
    flags["--listen"] = listen->text();
  }
  if (const auto* port = fields.find("port")) {
    flags["--port"] = std::to_string(port->integer(0, 65535));
  }
  return flags;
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
  std::filesystem::path file = path;
  for (const auto* usual : {"panelqc.yaml", "/etc/panelqc/panelqc.yaml"}) {
    std::error_code ignored;
    file = file.empty() && std::filesystem::exists(usual, ignored) ? usual : file;
  }
  if (file.empty()) {
    return {};
  }
  const auto root = parse_yaml(decode_text(read_file(file, mebibyte)), file.string());
  const Fields fields{root,
                      "the settings",
                      {"bench", "database", "reports", "listen", "port", "plant", "webhook", "webhook_token",
                       "drop_folder", "company", "logo", "library", "view_token", "operate_token", "hosts"}};
  Settings settings{.flags = read_flags(fields, file.parent_path()),
                    .branding = {fields.text_or("company", "")},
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
  settings.plant = fields.text_or("plant", "");
  settings.webhook = read_webhook(fields.find("webhook"));
  settings.webhook_token = fields.text_or("webhook_token", "");
  if (const auto* folder = fields.find("drop_folder")) {
    settings.drop_folder = file.parent_path() / folder->text();
  }
  return settings;
}

}  // namespace panelqc
