#include <fmt/format.h>
#include <httplib.h>

#include "station/plant/couriers.hpp"

namespace panelqc {

// A secret may be anywhere in the URL, so no message has any of it.
void post_to_webhook(const std::string& url, const std::string& token, const std::string& key,
                     const std::string& body) {
  const auto path_at = std::min(url.find_first_of("/?", url.find("//") + 2), url.size());
  const auto path = url.substr(path_at);
  httplib::Client client{url.substr(0, path_at)};
  client.set_connection_timeout(10);
  client.set_read_timeout(30);
  client.set_url_encode(false);
  if (!token.empty()) {
    client.set_bearer_token_auth(token);
  }
  const auto result =
      client.Post(path.starts_with('/') ? path : "/" + path, {{"Idempotency-Key", key}}, body, "application/json");
  if (!result) {
    throw StationFault{fmt::format("the webhook cannot be reached ({}).", to_string(result.error()))};
  }
  if (result->status / 100 != 2) {
    throw StationFault{fmt::format("the webhook answered {} to {}.", result->status, key)};
  }
}

}  // namespace panelqc
