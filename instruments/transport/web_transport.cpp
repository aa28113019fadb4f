#include "instruments/transport/web_transport.hpp"

#include <curl/curl.h>
#include <fmt/format.h>

#include "core/base/files.hpp"

namespace panelqc {
namespace {

// To take fewer bytes than were offered ends the transfer.
std::size_t keep_body(char* bytes, std::size_t size, std::size_t count, void* body) {
  auto& kept = *static_cast<std::string*>(body);
  kept.append(bytes, size * count);
  return kept.size() <= mebibyte ? size * count : 0;
}

class WebTransport final : public Transport {
public:
  explicit WebTransport(WebAddress address) : address_{std::move(address)} {}
  ~WebTransport() override { curl_multi_remove_handle(transfers_.get(), request_.get()); }
  WebTransport(const WebTransport&) = delete;
  WebTransport& operator=(const WebTransport&) = delete;

  void open(Time /*deadline*/, const std::stop_token& /*stop*/) override {
    curl_slist_append(headers_.get(), "Content-Type: application/json");
    curl_slist_append(headers_.get(), "Expect:");
    if (!address_.token_file.empty()) {
      const std::string token{trim(first_line_of(address_.token_file))};
      if (token.empty()) {
        throw StationFault{coded("no_token", "{} holds no token.", address_.token_file)};
      }
      curl_slist_append(headers_.get(), ("Authorization: Bearer " + token).c_str());
    }
  }

  void write(std::string_view bytes, Time /*deadline*/) override {
    const auto set = [&](CURLoption option, auto value) { curl_easy_setopt(request_.get(), option, value); };
    const auto newline = bytes.find('\n');
    set(CURLOPT_URL, std::string{bytes.substr(0, newline)}.c_str());
    if (newline != std::string_view::npos) {
      set(CURLOPT_COPYPOSTFIELDS, std::string{bytes.substr(newline + 1)}.c_str());
    }
    set(CURLOPT_PROTOCOLS_STR, "http,https");
    set(CURLOPT_PATH_AS_IS, 1L);  // A serial of two dots must not lead to another page.
    set(CURLOPT_HTTPHEADER, headers_.get());
    set(CURLOPT_WRITEFUNCTION, keep_body);
    set(CURLOPT_WRITEDATA, &body_);
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_QUICK_EXIT, 1L);  // Otherwise giving up would wait for a name's look-up.
    curl_multi_add_handle(transfers_.get(), request_.get());
  }

  std::string read_some(Time deadline, const std::stop_token& stop) override {
    constexpr int slice_milliseconds = 20;
    for (int left = 0; RealClock{}.now() < deadline;) {
      throw_if_stopped(stop);
      curl_multi_perform(transfers_.get(), &left);
      if (const auto* const done = curl_multi_info_read(transfers_.get(), &left)) {
        return answer(done->data.result);
      }
      curl_multi_poll(transfers_.get(), nullptr, 0, slice_milliseconds, nullptr);
    }
    return {};
  }

private:
  [[nodiscard]] std::string answer(CURLcode result) const {
    if (result == CURLE_WRITE_ERROR) {
      throw StationFault{coded("web_answer_too_long", "its answer is over the limit of 1 MiB.")};
    }
    if (result != CURLE_OK) {
      throw StationFault{coded("web_unreachable", "it cannot be reached ({}).", curl_easy_strerror(result))};
    }
    long status = 0;
    curl_easy_getinfo(request_.get(), CURLINFO_RESPONSE_CODE, &status);
    return fmt::format("{}\n{}", status, body_);
  }

  WebAddress address_;
  std::string body_;
  std::shared_ptr<curl_slist> headers_{curl_slist_append(nullptr, "Accept: application/json"), curl_slist_free_all};
  std::shared_ptr<CURL> request_{curl_easy_init(), curl_easy_cleanup};
  std::shared_ptr<CURLM> transfers_{curl_multi_init(), curl_multi_cleanup};
};

}  // namespace

std::unique_ptr<Transport> make_web_transport(const WebAddress& address) {
  [[maybe_unused]] static const auto initialised = curl_global_init(CURL_GLOBAL_DEFAULT);
  return std::make_unique<WebTransport>(address);
}

}  // namespace panelqc
