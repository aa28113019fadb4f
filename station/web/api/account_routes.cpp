#include "db/accounts/accounts.hpp"
#include "reports/json/json.hpp"
#include "station/web/api/api.hpp"

namespace panelqc {
namespace {

// With nothing at all, it signs out: the person if there is one, and otherwise the browser.
Response post_sign_in(Line& line, const Request& request) {
  const auto fields = request.takes({"token", "name", "password", "badge"});
  if (const auto token = fields.text_or("token", ""); !token.empty()) {
    return sign_in_by_token(line.settings, token);
  }
  if (request.arguments.children.empty()) {
    line.sessions.close(request.session);
    return request.caller.account ? Response{.body = "{}", .session = ""} : Response{.body = "{}", .token = ""};
  }
  auto store = line.store();
  const auto account = sign_in(store, request.credentials("name"));
  line.sessions.close(request.session);
  return {.body = account_json(account), .session = line.sessions.open(account)};
}

Response list_accounts(const Line& line, const Request& /*request*/) {
  return {accounts_json(all_accounts(line.store()))};
}

Response post_account(const Line& line, const Request& request) {
  const auto f = request.takes_signed({"name", "new", "role", "enabled", "new_password", "new_badge", "version"});
  const auto flag = [&](const char* key) {
    return f.find(key) != nullptr ? std::optional{f.get(key).boolean()} : std::nullopt;
  };
  const AccountChange change{.name = f.text_or("name", ""),
                             .is_new = flag("new").value_or(false),
                             .role = f.find("role") != nullptr
                                         ? std::optional{named<AccountRole>(f.get("role").text(), "role")}
                                         : std::nullopt,
                             .enabled = flag("enabled"),
                             .password = f.text_or("new_password", ""),
                             .badge = f.text_or("new_badge", ""),
                             .version = whole_number(f, "version")};
  auto store = line.store();
  return {account_json(change_account(store, change, request.credentials()))};
}

}  // namespace

Response sign_in_by_token(const Settings& settings, const std::string& token) {
  if (!settings.tokens.any() || rights_of(token, settings.tokens) == Rights::none) {
    throw Refusal{coded("wrong_token", "that is not a token of this station.")};
  }
  return {.body = "{}", .token = token};
}

std::vector<Route> account_routes(Line& line) {
  using enum Route::Method;
  return {{post, "/api/sign-in", Rights::none, std::bind_front(post_sign_in, std::ref(line))},
          {get, "/api/accounts", Rights::operate, std::bind_front(list_accounts, std::cref(line))},
          {post, "/api/accounts", Rights::operate, std::bind_front(post_account, std::cref(line))}};
}

}  // namespace panelqc
