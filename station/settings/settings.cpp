#include "station/settings/settings.hpp"

#include <algorithm>

#include "core/base/clock.hpp"
#include "core/base/encoding.hpp"
#include "core/base/files.hpp"
#include "db/plant/sync.hpp"

namespace panelqc {
namespace {

constexpr std::size_t shortest_token = 16;

std::string read_token(const Node* node) {
  const auto is_plain = [](char c) { return is_letter(c) || is_digit(c) || contains("-_.+/=", {&c, 1}); };
  if (node != nullptr && (node->text().size() < shortest_token || !std::ranges::all_of(node->text(), is_plain))) {
    node->fail(
        coded("token_too_short", "a token needs 16 or more letters and digits. `openssl rand -hex 16` makes one."));
  }
  return node != nullptr ? node->text() : "";
}

std::string read_webhook(const Node* node) {
  if (node == nullptr) {
    return {};
  }
  const auto parts = split(node->text(), '/');
  const auto host = parts.size() < 3 ? "" : split(parts[2], '?').front();
  const auto port =
      !contains(host, ":") || host.ends_with(']') ? 1 : parse_integer(split(host, ':').back()).value_or(0);
  if (host.empty() || (parts[0] != "http:" && parts[0] != "https:") || port < 1 || port > 65535 ||
      contains(host, "@") || contains(node->text(), " ")) {
    node->fail(coded("webhook_malformed",
                     "a webhook is http:// or https://, a host and a path. Its secret goes into webhook_token."));
  }
  return node->text();
}

std::string read_plant(const Node* node) {
  if (node == nullptr) {
    return {};
  }
  node->parsed(check_plant_url);
  return node->text();
}

// YAML joins an indented line to the value above it, which would print a secret as part of the company's name.
void require_single_lines(const Node& root) {
  for (const auto& entry : root.entries()) {
    if (std::ranges::any_of(entry.scalar, is_control) || contains(entry.scalar, " plant:") ||
        contains(entry.scalar, "_token:")) {
      entry.fail(
          coded("setting_runs_on",
                "this value runs into the next line. Start each setting at the left, with a space after its colon."));
    }
  }
}

// A mistyped line is quoted whole, and may hold a secret. Only a first word that is too short for a token is safe.
std::string without_secrets(const std::string& message) {
  for (auto opening = message.find('"'); opening != std::string::npos;) {
    const auto end = message.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", opening + 1);
    const auto word = message.substr(opening + 1, end - opening - 1);
    if (end == std::string::npos || message[end] != '"' || word.size() >= shortest_token) {
      return message.substr(0, opening + 1) +
             (word.size() < shortest_token && contains(": ", message.substr(std::min(end, message.size()), 1)) ? word
                                                                                                               : "") +
             "..." + message.substr(message.rfind('"'));
    }
    opening = message.find('"', end + 1);
  }
  return message;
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
    node.fail(coded("logo_not_png", "the logo must be a PNG file."));
  }
  return bytes;
}

Settings read_settings(const std::filesystem::path& file) {
  const auto root = parse_yaml(decode_text(read_file(file, mebibyte)), file.string());
  const Fields fields{root,
                      "the settings",
                      {"bench", "database", "reports", "listen", "port", "plant", "webhook", "webhook_token",
                       "drop_folder", "company", "logo", "library", "view_token", "operate_token", "hosts", "suppliers",
                       "sign_out_after", "language", "time_zone"}};
  require_single_lines(root);
  Settings settings{.flags = read_flags(fields, file.parent_path()),
                    .branding = {fields.text_or("company", "")},
                    .tokens = {read_token(fields.find("view_token")), read_token(fields.find("operate_token"))},
                    .file = file};
  if (settings.tokens.any() && settings.tokens.view == settings.tokens.operate) {
    fields.get("view_token").fail(coded("tokens_alike", "the two tokens must differ."));
  }
  if (const auto* logo = fields.find("logo")) {
    settings.branding.logo = read_logo(*logo, file.parent_path());
    settings.logo_file = file.parent_path() / logo->text();
  }
  if (const auto* library = fields.find("library")) {
    settings.library = file.parent_path() / library->text();
    if (!is_directory(settings.library)) {
      library->fail(coded("no_such_folder", "there is no such folder."));
    }
  }
  if (const auto* hosts = fields.find("hosts")) {
    std::ranges::transform(hosts->items(), std::back_inserter(settings.hosts),
                           [](const Node& host) { return lower(host.text()); });
  }
  if (const auto* suppliers = fields.find("suppliers")) {
    settings.suppliers = Suppliers{*suppliers};
  }
  if (const auto* language = fields.find("language")) {
    settings.branding.language = read_language(*language);
  }
  if (const auto* zone = fields.find("time_zone"); zone != nullptr && !use_time_zone(zone->text())) {
    zone->fail(coded("no_such_time_zone", "this computer knows no such time zone. One looks like Asia/Shanghai."));
  }
  settings.sign_out_after = fields.positive<Seconds>("sign_out_after").value_or(settings.sign_out_after);
  settings.plant = read_plant(fields.find("plant"));
  settings.webhook = read_webhook(fields.find("webhook"));
  settings.webhook_token = fields.text_or("webhook_token", "");
  if (const auto* folder = fields.find("drop_folder")) {
    settings.drop_folder = file.parent_path() / folder->text();
  }
  return settings;
}

}  // namespace

std::string read_language(const Node& node) {
  auto languages = MessageCatalogue::languages();
  languages.emplace_back("en");
  return std::string{languages[Node::of_text(replace_all(node.text(), "-", "_"), node.where).index_in(languages)]};
}

Settings load_settings(const std::string& path) {
  std::filesystem::path file = path;
  for (const auto* usual : {"panelqc.yaml", "/etc/panelqc/panelqc.yaml"}) {
    std::error_code ignored;
    if (file.empty() && std::filesystem::exists(usual, ignored)) {
      file = usual;
    }
  }
  try {
    return file.empty() ? Settings{} : read_settings(file);
  } catch (const InputError& error) {
    throw InputError{coded("settings_invalid", "{}", without_secrets(error.what()))};
  }
}

}  // namespace panelqc
