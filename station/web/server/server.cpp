#include "station/web/server/server.hpp"

#include <atomic>
#include <regex>

#include <fmt/format.h>

#include "core/base/files.hpp"
#include "reports/json/json.hpp"
#include "reports/json/json_parts.hpp"
#include "station/web/server/access.hpp"
#include "station/web/server/http.hpp"
#include "station/web/server/repeats.hpp"

namespace panelqc {
namespace {

constexpr std::size_t largest_body = 12 * mebibyte;
constexpr std::size_t largest_open_body = 16 * 1024UL;  // For a route that needs no token.
constexpr std::size_t longest_path = 2048;
constexpr int most_streams = 48;  // The other workers are always free for requests.
static_assert(most_streams < HttpListener::workers);

// The hash is that of the import map in index.html, which is the only script that may stand in a page.
constexpr const char* content_policy =
    "default-src 'self'; script-src 'self' 'sha256-keHWSdeVg9Ny95fDeaHhGw6zBEf9FBbhI51HxOHcJSo='; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-ancestors 'none'; base-uri 'none'";

Response refusal_of(int status, std::string_view code, const Message& message, const Json& more = Json::object()) {
  Json json{{"error", message.text}, {"code", code}, {"messages", messages_json(message, {})}};
  json.update(more);
  return {.body = dump(json, -1), .status = status};
}

// With these, a page can put the reason beside the field that is wrong.
Json field_in(const InputError& error) {
  if (!error.has_place() || error.where().line > 0) {
    return Json::object();
  }
  return {{"field", error.where().file.text()}, {"cause", json_of(error.cause(), "error")}};
}

Node node_of(const Json& json, const std::string& key, int depth = 0) {
  auto node = Node::of_text(json.is_string() ? json.get<std::string>() : "", {key});
  node.key = key;
  node.key_where = {"request"};
  if (json.is_structured()) {
    if (depth > 2) {
      node.fail(coded("request_too_deep", "this is nested too deeply."));
    }
    node.kind = json.is_array() ? Node::Kind::list : Node::Kind::map;
    for (const auto& item : json.items()) {
      if (!item.value().is_null() &&
          !(item.value().is_string() && trim(item.value().get_ref<const std::string&>()).empty())) {
        node.children.push_back(node_of(item.value(), json.is_array() ? key : item.key(), depth + 1));
      }
    }
  } else if (!json.is_string()) {
    node.scalar = json.dump();
  }
  return node;
}

Node arguments_of(const HttpExchange& exchange, const std::string& body) {
  constexpr int most_values = 1000;
  const auto bounded = [left = most_values](int /*depth*/, Json::parse_event_t /*event*/, Json& /*value*/) mutable {
    return --left > 0 ? true : throw InputError{coded("request_too_large", "the body has too many values.")};
  };
  auto json = body.empty() ? Json::object() : Json::parse(body, bounded, false);
  if (!json.is_object()) {
    throw InputError{coded("body_not_an_object", "the body must be one JSON object.")};
  }
  for (const auto& [name, value] : exchange.query()) {
    json[name] = value;
  }
  return node_of(json, "request");
}

std::string secret_in(const HttpExchange& exchange, const Names& starts) {
  const auto header = exchange.header("Authorization") + ";" + exchange.header("Cookie");
  for (const auto part : split(header, ';')) {
    for (const std::string_view start : starts) {
      if (trim(part).starts_with(start)) {
        return std::string{trim(part).substr(start.size())};
      }
    }
  }
  return {};
}

HttpHeaders headers_for(const Response& response) {
  HttpHeaders headers{{"Content-Type", response.type},
                      {"Content-Security-Policy", content_policy},
                      {"X-Content-Type-Options", "nosniff"},
                      {"Cache-Control", "no-store"}};
  if (!response.file_name.empty()) {
    headers["Content-Disposition"] = fmt::format(R"(inline; filename="{}")", response.file_name);
  }
  if (response.token) {
    headers["Set-Cookie"] =
        fmt::format("panelqc_token={}; Path=/; HttpOnly; SameSite=Strict; Max-Age=31536000", *response.token);
  } else if (response.session) {
    headers["Set-Cookie"] = fmt::format("panelqc_session={}; Path=/; HttpOnly; SameSite=Strict", *response.session);
  }
  return headers;
}

class Router {
public:
  Router(const std::vector<Route>& routes, const Settings& settings, Sessions& sessions, std::stop_token stop)
      : routes_{&routes}, settings_{&settings}, sessions_{&sessions}, stop_{std::move(stop)} {
    for (const auto& route : routes) {
      patterns_.emplace_back(route.pattern);
    }
  }

  void serve(HttpExchange& exchange) {
    auto response = answer(exchange);
    const bool streams = static_cast<bool>(response.stream);
    if (streams && ++streams_ > most_streams) {
      response = refusal_of(503, "streams", coded("too_many_streams", "too many streams are open."));
    }
    if (response.stream) {
      exchange.stream(response.status, headers_for(response), response.stream);
    } else {
      exchange.send(response.status, headers_for(response), response.body);
    }
    streams_ -= streams ? 1 : 0;
  }

private:
  static Response malformed(int status) {
    return refusal_of(status, "request", coded("request_malformed", "the request is malformed, or too large."));
  }

  // A stop does not wait for the database, unless only an account could allow it.
  [[nodiscard]] Caller identify(const HttpExchange& exchange, const std::string& session) const {
    const auto token = secret_in(exchange, {"Bearer ", "panelqc_token="});
    const auto path = exchange.path();
    for (std::size_t i = 0; i < patterns_.size() && path.size() <= longest_path; ++i) {
      if ((*routes_)[i].needs == Rights::stop && std::regex_match(path, patterns_[i]) &&
          rights_of(token, settings_->tokens) == Rights::operate) {
        return {Rights::stop};
      }
    }
    return sessions_->identify(token, session, exchange.method() == "POST");
  }

  // Before any of the body is read.
  [[nodiscard]] std::optional<Response> refusal_by_head(const HttpExchange& exchange, Rights rights) const {
    const auto length = exchange.body_length();
    const bool is_open = length < largest_open_body && std::ranges::any_of(*routes_, [&](const Route& route) {
                           return route.needs == Rights::none && route.pattern == exchange.path();
                         });
    if (!is_from_our_page(exchange.header("Host"), exchange.header("Origin"), *settings_)) {
      return refusal_of(403, "origin", coded("foreign_origin", "this Host or Origin is not the station's."));
    }
    if (exchange.method() != "POST" && exchange.method() != "GET") {
      return refusal_of(405, "method", coded("method_not_served", "only GET and POST are served."));
    }
    if (length > largest_body) {
      return refusal_of(413, "size", coded("body_too_large", "a body can be 12 MiB at most."));
    }
    if (!is_open && rights == Rights::none) {
      return refusal_of(401, "token", coded("token_needed", "this needs a token."));
    }
    if (!(exchange.header("Transfer-Encoding") + exchange.header("Content-Encoding")).empty() ||
        (length > 0 && !exchange.header("Content-Type").starts_with("application/json"))) {
      return refusal_of(415, "type",
                        coded("body_not_plain", "a body must be plain application/json, with its Content-Length."));
    }
    return exchange.path().size() > longest_path ? std::optional{malformed(414)} : std::nullopt;
  }

  Response answer(HttpExchange& exchange) {
    if (!exchange.is_well_formed()) {
      return malformed(400);
    }
    const auto session = secret_in(exchange, {"panelqc_session="});
    const auto caller = identify(exchange, session);
    if (auto refusal = refusal_by_head(exchange, caller.rights)) {
      return *std::move(refusal);
    }
    const auto method = exchange.method() == "GET" ? Route::Method::get : Route::Method::post;
    const auto path = exchange.path();
    for (std::size_t i = 0; i < patterns_.size(); ++i) {
      if (std::smatch groups; (*routes_)[i].method == method && std::regex_match(path, groups, patterns_[i])) {
        return follow(
            (*routes_)[i], exchange,
            {.path = {groups.begin() + 1, groups.end()}, .caller = caller, .session = session, .closing = stop_});
      }
    }
    return refusal_of(404, "request", coded("no_such_route", "there is no such route."));
  }

  Response follow(const Route& route, HttpExchange& exchange, Request request) {
    if (request.caller.rights == Rights::stop && route.needs == Rights::operate) {
      return refusal_of(401, "sign_in", coded("not_signed_in", "nobody is signed in."));
    }
    if (request.caller.rights < route.needs) {
      return refusal_of(403, "rights", coded("may_only_view", "this token may only view."));
    }
    const auto body = exchange.read_body();
    if (!body) {
      return malformed(400);
    }
    try {
      request.arguments = arguments_of(exchange, *body);
      const auto key = exchange.header("Idempotency-Key");
      if (key.empty() || route.method == Route::Method::get) {
        return route.handle(request);
      }
      return repeats_.once(key, exchange.path() + *body, [&] { return route.handle(request); });
    } catch (const Denial& denial) {
      return refusal_of(403, denial.message().code, denial.message());
    } catch (const Refusal& refusal) {
      return refusal_of(409, refusal.message().code, refusal.message(), field_in(refusal));
    } catch (const InputError& error) {
      return refusal_of(400, "input", error.message(), field_in(error));
    } catch (const std::exception& fault) {
      return refusal_of(500, "station", message_of(fault));
    }
  }

  const std::vector<Route>* routes_;
  const Settings* settings_;
  Sessions* sessions_;
  std::stop_token stop_;
  std::vector<std::regex> patterns_;
  std::atomic<int> streams_;
  Repeats repeats_;
};

}  // namespace

std::string media_type(std::string_view file_name) {
  const std::map<std::string_view, std::string> types{
      {"html", "text/html; charset=utf-8"},
      {"css", "text/css"},
      {"js", "text/javascript"},
      {"mjs", "text/javascript"},
      {"json", "application/json"},
      {"csv", "text/csv; charset=utf-8"},
      {"xml", "application/xml"},
      {"pdf", "application/pdf"},
      {"xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}};
  return types.at(split(file_name, '.').back());
}

WebServer::WebServer(const std::string& host, int port, const Settings& settings) : settings_{&settings} {
  if (!is_loopback(host) && !settings.tokens.any()) {
    throw InputError{coded("token_needed_to_listen",
                           "to listen on {}, set operate_token or view_token in the settings.", quote(host))};
  }
  listener_ = std::make_unique<HttpListener>(host, port);
  url_ = fmt::format("http://{}:{}/", contains(host, ":") ? "[" + host + "]" : host, listener_->port());
}

WebServer::~WebServer() = default;

void WebServer::serve(const std::vector<Route>& routes, Sessions& sessions, const std::stop_token& stop) {
  Router router{routes, *settings_, sessions, stop};
  listener_->serve(std::bind_front(&Router::serve, &router), stop);
}

}  // namespace panelqc
