#include <fmt/format.h>

#include "instruments/bench/drivers.hpp"

// Any instrument that answers *IDN?, from IEEE 488.2 and SCPI 1999. All its other commands are the engineer's.
namespace panelqc {
namespace {

class AnyScpi final : public Instrument {
public:
  explicit AnyScpi(const DriverContext& context) : link_{context.make_link()}, patience_{context.config.timeout} {
    link_.set_handshake([this](const std::stop_token& stop) { return handshake(stop); });
  }

  std::string open(const std::stop_token& stop) override {
    link_.get_in_step(stop);
    return link_.identity();
  }

  std::string raw(std::string_view command, const std::stop_token& stop) override {
    link_.ask(fmt::format("{}\n", command), patience_, stop);
    auto reply = contains(command, "?") ? next_line() : "";
    if (const auto error = next_error(stop)) {
      link_.fail(coded("command_refused", "it refused a command, with {}.", quote(*error)));
    }
    return reply;
  }

private:
  std::string next_line() { return std::string{trim(link_.read_until("\n"))}; }

  // After a fault, whatever comes before the known identity is a late reply.
  std::string handshake(const std::stop_token& stop) {
    constexpr int deepest_error_queue = 32;
    link_.ask("*IDN?\n", patience_, stop);
    auto identity = next_line();
    while (!link_.identity().empty() && identity != link_.identity()) {
      identity = next_line();
    }
    if (link_.identity().empty()) {
      // Many small instruments have no error queue, and do not answer.
      link_.ask("SYST:ERR?\n", patience_, stop);
      const auto entry = link_.read_until_quiet(300ms);
      has_error_queue_ = contains(entry, ",") && parse_integer(trim(split(entry, ',').front()));
    }
    for (int old = 0; next_error(stop); ++old) {
      if (old == deepest_error_queue) {
        link_.fail(coded("error_queue_endless", "its error queue never empties."));
      }
    }
    return identity;
  }

  std::optional<std::string> next_error(const std::stop_token& stop) {
    if (!has_error_queue_) {
      return std::nullopt;
    }
    link_.ask("SYST:ERR?\n", patience_, stop);
    const auto entry = next_line();
    return contains(entry, ",") && parse_integer(split(entry, ',').front()) == 0 ? std::nullopt : std::optional{entry};
  }

  Link link_;
  Seconds patience_;
  bool has_error_queue_{};
};

}  // namespace

Driver any_scpi() {
  return {
      .name = "scpi", .role = Role::instrument, .make = make_driver<AnyScpi>, .port = 5025, .own_keys = {"timeout"}};
}

}  // namespace panelqc
