#include "station/web/server.hpp"

#include <fmt/format.h>
#include <httplib.h>

#include "core/base/clock.hpp"
#include "core/base/descriptor.hpp"
#include "core/base/files.hpp"
#include "reports/json/json.hpp"
#include "reports/json/json_parts.hpp"

namespace panelqc {
namespace {

constexpr std::size_t largest_head = 16 * 1024UL;
constexpr std::size_t largest_body = 12 * mebibyte;
constexpr std::size_t workers = 64;
constexpr int most_streams = 48;  // The other workers are always free for requests.

// The library bounds neither a request's headers nor how slowly they come.
class BoundedStream final : public httplib::Stream {
public:
  explicit BoundedStream(httplib::Stream& socket) : socket_{&socket} {}

  void expect_body() { left_ = largest_body; }

  ssize_t read(char* data, std::size_t size) override {
    const auto count = left_ > 0 && RealClock{}.now() < deadline_ ? socket_->read(data, std::min(size, left_)) : -1;
    left_ -= std::max<ssize_t>(count, 0);
    return count;
  }

  ssize_t write(const char* data, std::size_t size) override { return socket_->write(data, size); }
  bool is_readable() const override { return socket_->is_readable(); }
  bool is_writable() const override { return socket_->is_writable(); }
  void get_remote_ip_and_port(std::string& ip, int& port) const override { socket_->get_remote_ip_and_port(ip, port); }
  void get_local_ip_and_port(std::string& ip, int& port) const override { socket_->get_local_ip_and_port(ip, port); }
  socket_t socket() const override { return socket_->socket(); }

private:
  httplib::Stream* socket_;
  std::size_t left_{largest_head};
  Time deadline_{RealClock{}.now() + 15s};
};

void refuse(httplib::Response& response, int status, std::string_view code, std::string_view message) {
  response.status = status;
  response.set_content(flat_json({{"error", message}, {"code", code}}), "application/json");
}

Node node_of(const Json& json, const std::string& key, int depth = 0) {
  auto node = Node::of_text(json.is_string() ? json.get<std::string>() : "", {key});
  node.key = key;
  node.key_where = {"request"};
  if (json.is_structured()) {
    if (depth > 1) {
      node.fail("this is nested too deeply.");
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

Node arguments_of(const httplib::Request& request) {
  constexpr int most_values = 1000;
  const auto bounded = [left = most_values](int /*depth*/, Json::parse_event_t /*event*/, Json& /*value*/) mutable {
    return --left > 0 ? true : throw InputError{"the body has too many values."};
  };
  auto json = request.body.empty() ? Json::object() : Json::parse(request.body, bounded, false);
  if (!json.is_object()) {
    throw InputError{"the body must be one JSON object."};
  }
  for (const auto& [name, value] : request.params) {
    json[name] = value;
  }
  return node_of(json, "request");
}

std::string token_in(const httplib::Request& request) {
  const auto header = request.get_header_value("Authorization") + ";" + request.get_header_value("Cookie");
  for (const auto part : split(header, ';')) {
    for (const std::string_view start : {"Bearer ", "panelqc_token="}) {
      if (trim(part).starts_with(start)) {
        return std::string{trim(part).substr(start.size())};
      }
    }
  }
  return {};
}

// Before any of the body is read. Returns whether it may go on.
bool admit(const httplib::Request& request, httplib::Response& response, const std::vector<Route>& routes,
           const Settings& settings) {
  const bool posts = request.method == "POST";
  const auto length = request.get_header_value<std::uint64_t>("Content-Length");
  const auto route = std::ranges::find_if(
      routes, [&](const Route& r) { return r.needs == Rights::none && r.pattern == request.path; });
  const bool is_open = route != routes.end() && length < largest_head;
  if (!is_from_our_page(request.get_header_value("Host"), request.get_header_value("Origin"), settings)) {
    refuse(response, 403, "origin", "this Host or Origin is not the station's.");
  } else if (!posts && request.method != "GET") {
    refuse(response, 405, "method", "only GET and POST are served.");
  } else if (length > largest_body) {
    refuse(response, 413, "size", "a body can be 12 MiB at most.");
  } else if (!is_open && rights_of(token_in(request), settings.tokens) == Rights::none) {
    refuse(response, 401, "token", "this needs a token.");
  } else if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
             (length > 0 && !request.get_header_value("Content-Type").starts_with("application/json"))) {
    refuse(response, 415, "type", "a body must be plain application/json, with its Content-Length.");
  } else {
    return true;
  }
  return false;
}

void send(Response answer, httplib::Response& response, std::atomic<int>& streams) {
  response.status = answer.status;
  if (!answer.file_name.empty()) {
    response.set_header("Content-Disposition", fmt::format(R"(inline; filename="{}")", answer.file_name));
  }
  if (answer.token) {
    response.set_header(
        "Set-Cookie",
        fmt::format("panelqc_token={}; Path=/; HttpOnly; SameSite=Strict; Max-Age=31536000", *answer.token));
  }
  if (!answer.stream) {
    return response.set_content(answer.body, answer.type);
  }
  if (++streams > most_streams) {
    --streams;
    return refuse(response, 503, "streams", "too many streams are open.");
  }
  // One that fails half-way lacks its last chunk, which is how its client can tell.
  const auto provide = [stream = std::move(answer.stream)](std::size_t /*offset*/, httplib::DataSink& sink) {
    try {
      stream([&](std::string_view bytes) {
        if (!bytes.empty() && !sink.write(bytes.data(), bytes.size())) {
          throw Stopped{};
        }
      });
    } catch (const std::exception&) {
      return false;
    }
    sink.done();
    return true;
  };
  response.set_chunked_content_provider(answer.type, provide, [&streams](bool /*success*/) { --streams; });
}

}  // namespace

std::string media_type(std::string_view file_name) {
  const std::map<std::string_view, std::string> types{
      {"html", "text/html; charset=utf-8"},
      {"css", "text/css"},
      {"js", "text/javascript"},
      {"json", "application/json"},
      {"csv", "text/csv; charset=utf-8"},
      {"xml", "application/xml"},
      {"pdf", "application/pdf"},
      {"xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}};
  return types.at(split(file_name, '.').back());
}

// One request to a connection, so that the unread body of a refused one can never pass for another.
class WebServer::Listener final : public httplib::Server {
public:
  void deepen_backlog() { ::listen(svr_sock_, SOMAXCONN); }

  // Unlike `stop`, it works before the loop has begun too.
  void close() {
    if (const auto socket = svr_sock_.exchange(INVALID_SOCKET); socket != INVALID_SOCKET) {
      ::shutdown(socket, SHUT_RDWR);
      closed_ = Descriptor{socket};
    }
  }

  std::atomic<int> streams;

private:
  bool process_and_close_socket(socket_t socket) override {
    const Descriptor owner{socket};
    return httplib::detail::process_client_socket(socket, 5, 0, 5, 0, [this](httplib::Stream& plain) {
      BoundedStream stream{plain};
      bool closed = false;
      return process_request(stream, true, closed, [&](httplib::Request& request) {
        stream.expect_body();
        request.ranges.clear();
        request.headers.erase("Accept-Encoding");
        if (!request.has_header("Content-Length")) {
          request.set_header("Content-Length", "0");
        }
      });
    });
  }

  Descriptor closed_;
};

WebServer::WebServer(const std::string& host, int port, const Settings& settings)
    : settings_{&settings}, listener_{std::make_unique<Listener>()} {
  if (!is_loopback(host) && !settings.tokens.any()) {
    throw InputError{fmt::format("to listen on {}, set operate_token or view_token in the settings.", quote(host))};
  }
  // The library's own choice would let a second station share the port.
  listener_->set_socket_options([](socket_t socket) {
    const int yes = 1;
    ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  listener_->set_tcp_nodelay(true);
  const int bound = port == 0 ? listener_->bind_to_any_port(host) : port;
  if (bound < 0 || (port != 0 && !listener_->bind_to_port(host, port))) {
    throw StationFault{
        fmt::format("cannot listen on {} port {}: {}. Choose another with --port.", host, port, last_system_error())};
  }
  listener_->deepen_backlog();
  url_ = fmt::format("http://{}:{}/", contains(host, ":") ? "[" + host + "]" : host, bound);
}

WebServer::~WebServer() = default;

void WebServer::serve(const std::vector<Route>& routes, const std::stop_token& stop) {
  using Handled = httplib::Server::HandlerResponse;
  listener_->new_task_queue = [] { return new httplib::ThreadPool{workers}; };
  listener_->set_default_headers({{"Content-Security-Policy",
                                   "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
                                   "frame-ancestors 'none'; base-uri 'none'"},
                                  {"X-Content-Type-Options", "nosniff"},
                                  {"Cache-Control", "no-store"}});
  listener_->set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& response) {
    return admit(request, response, routes, *settings_) ? Handled::Unhandled : Handled::Handled;
  });
  for (const auto& route : routes) {
    const auto handle = [&](const httplib::Request& request, httplib::Response& response) {
      try {
        const auto rights = rights_of(token_in(request), settings_->tokens);
        if (rights < route.needs) {
          return refuse(response, 403, "rights", "this token may only view.");
        }
        send(route.handle({arguments_of(request), {request.matches.begin() + 1, request.matches.end()}, rights, stop}),
             response, listener_->streams);
      } catch (const Refusal& refusal) {
        refuse(response, 409, refusal.code, refusal.what());
      } catch (const InputError& error) {
        refuse(response, 400, "input", error.what());
      } catch (const std::exception& fault) {
        refuse(response, 500, "station", fault.what());
      }
    };
    route.method == Route::Method::get ? listener_->Get(route.pattern, handle)
                                       : listener_->Post(route.pattern, httplib::Server::Handler{handle});
  }
  listener_->set_error_handler(
      httplib::Server::Handler{[](const httplib::Request& /*request*/, httplib::Response& response) {
        if (response.body.empty()) {
          refuse(response, response.status, "request",
                 response.status == 404 ? "there is no such route." : "the request is malformed, or too large.");
        }
      }});
  const std::stop_callback close{stop, [this] { listener_->close(); }};
  listener_->listen_after_bind();
}

}  // namespace panelqc
